//! The plan of a lexer.
//!
//! A lexer is a DFA that finds the longest match at the start of each token. The other parts of the
//! plan are optional, and none of them changes a token:
//!
//! | part | what it is for |
//! |---|---|
//! | [`Keywords`] | Takes keywords out of the DFA, and looks them up in a hash table instead |
//! | [`Runs`] | Finds words, white space and single signs without the DFA |
//! | [`Guard`] | Keeps the time linear where scans read far past their tokens |
//! | [`Errors`] | Gives the errors of a derived lexer the spans that they have in logos |
//!
//! A look-behind of several symbols gives each mode several entries, and adds the DFA that selects
//! one by the text before the token ([`HistoryTables`]).
//!
//! The order of planning matters. Errors need the DFA with all the rules. Runs need the DFA without
//! keywords, since only there do all words belong to one rule.

pub(crate) mod errors;
pub(crate) mod guard;
pub(crate) mod keywords;
pub(crate) mod runs;

use regc_thompson::LimitError;

use self::errors::Errors;
use self::guard::Guard;
use self::keywords::Keywords;
use self::runs::Runs;
use super::Planning;
use super::look_around::HistoryTables;
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::scan::table::ScanTable;
use super::scan::{Form, Role, Scanner};
use crate::base::options::{Api, Kernel};
use crate::dfa::MinDfa;
use crate::source::Lexer;

/// All the choices for one lexer.
#[derive(Debug)]
pub(crate) struct Lexing {
    /// How the input is read as classes.
    pub(crate) symbols: Symbols,
    /// The DFA that finds the longest match, without the rules that `keywords` has taken out.
    pub(crate) scanner: Scanner,
    /// The entries that `scanner` has for each mode.
    pub(crate) entries_per_mode: usize,
    /// What selects one of those, unless it makes no difference.
    pub(crate) history: Option<HistoryTables>,
    pub(crate) keywords: Option<Keywords>,
    pub(crate) runs: Option<Runs>,
    pub(crate) guard: Option<Guard>,
    /// The DFA of `scanner` again, as a table. A guard and a buffered stream take one step at a
    /// time, which direct code cannot. It is `None` if there is neither, or if `scanner` is a
    /// table.
    pub(crate) step_table: Option<ScanTable>,
    /// It is `Some` exactly for a derived lexer.
    pub(crate) errors: Option<Errors>,
}

impl Lexing {
    /// Plans `lexer`, whose rules `dfa` matches.
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        mut dfa: MinDfa,
    ) -> Result<Self, LimitError> {
        let errors =
            if lexer.is_derived() { Some(Errors::new(planning, lexer, &dfa)?) } else { None };
        let entries_per_mode = dfa.starts().len() / lexer.modes.len();
        let mut modes = dfa.starts().chunks(entries_per_mode);
        let do_entries_differ =
            modes.any(|entries| entries.iter().any(|entry| *entry != entries[0]));
        let history = planning.program.nfa.history().filter(|_| do_entries_differ);
        let history =
            history.map(|history| HistoryTables::new(history, planning.program.alphabet()));
        let mut keywords = None;
        let mut runs = None;
        // `--kernel match` asks for the plain automaton.
        if planning.options.kernel != Some(Kernel::Match) {
            keywords = Keywords::take_out(planning, lexer, &mut dfa)?;
            // Only a scan moves the history on. If it cannot skip, it must not fall behind, or each
            // call of `state` would have to catch up.
            if history.as_ref().is_none_or(|history| history.reach.is_some()) {
                runs = Runs::new(planning, lexer, &dfa, keywords.as_ref())?;
            }
        }
        let scanner = Scanner::new(planning, Role::Lexer, dfa)?;
        let guard = Guard::if_needed(planning, lexer, &scanner.dfa);

        let takes_steps = guard.is_some() || planning.options.wants(Api::Buffered);
        let mut step_table = None;
        if takes_steps && !matches!(scanner.form, Form::Table(_)) {
            step_table = Some(ScanTable::new(planning, &scanner.dfa, Role::Lexer, 1, false)?);
        }
        let symbols = Symbols::new(planning);
        Ok(Self {
            symbols,
            scanner,
            entries_per_mode,
            history,
            keywords,
            runs,
            guard,
            step_table,
            errors,
        })
    }

    /// Returns the number of earlier scans that the runtime module `looking_ahead` must be able to
    /// remember.
    pub(crate) fn most_scans(&self) -> usize {
        self.guard.as_ref().map_or(0, |guard| guard.most_scans)
    }

    /// Returns the DFA with all the rules, keywords included.
    pub(crate) fn whole_dfa(&self) -> &MinDfa {
        self.keywords.as_ref().map_or(&self.scanner.dfa, |keywords| &keywords.whole_dfa)
    }

    pub(super) fn outline(&self) -> Choice {
        // The bytes of the table are listed once: with the guard, if there is one.
        let table_bytes = self.step_table.as_ref().map_or(0, ScanTable::bytes);
        let table_user = match &self.guard {
            Some(guard) => Some(guard.outline()),
            None if self.step_table.is_some() => {
                let reason = "it follows an unfinished token from one chunk to the next";
                Some(Choice::new("chunks", "table", reason))
            }
            None => None,
        };
        self.scanner
            .outline()
            .with(self.history.as_ref().map(HistoryTables::outline))
            .with(self.keywords.as_ref().map(Keywords::outline))
            .with(self.runs.as_ref().map(Runs::outline))
            .with(table_user.map(|choice| choice.sized(table_bytes)))
            .with(self.errors.as_ref().map(|errors| errors.scanner.outline()))
            .with([self.symbols.outline()])
    }
}
