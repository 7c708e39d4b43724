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
//! The order of planning matters. Errors need the DFA with all the rules. Runs need the DFA without
//! keywords, since only there do all words belong to one rule.

pub(crate) mod errors;
pub(crate) mod keywords;
pub(crate) mod runs;

use regc_thompson::{Id, LimitError, RuleId};

use self::errors::Errors;
use self::keywords::Keywords;
use self::runs::Runs;
use super::Planning;
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::scan::table::ScanTable;
use super::scan::{Form, Role, Scanner};
use crate::base::options::{Api, Kernel};
use crate::dfa::MinDfa;
use crate::dfa::overrun::{Overruns, Series};
use crate::source::Lexer;

/// The work, in millions of steps, that may go into proving that a lexer needs no guard.
const GUARD_TEST_MILLION_STEPS: u64 = 20;

/// All the choices for one lexer.
#[derive(Debug)]
pub(crate) struct Lexing {
    /// How the input is read as classes.
    pub(crate) symbols: Symbols,
    /// The DFA that finds the longest match, without the rules that `keywords` has taken out.
    pub(crate) scanner: Scanner,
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
        let errors = if lexer.is_derived() { Some(Errors::new(planning, &dfa)?) } else { None };
        let mut keywords = None;
        let mut runs = None;
        // `--kernel match` asks for the plain automaton.
        if planning.options.kernel != Some(Kernel::Match) {
            keywords = Keywords::take_out(planning, lexer, &mut dfa)?;
            runs = Runs::new(planning, lexer, &dfa, keywords.as_ref())?;
        }
        let scanner = Scanner::new(planning, Role::Lexer, dfa)?;
        let guard = Guard::if_needed(planning, lexer, &scanner.dfa);

        let takes_steps = guard.is_some() || planning.options.wants(Api::Buffered);
        let mut step_table = None;
        if takes_steps && !matches!(scanner.form, Form::Table(_)) {
            step_table = Some(ScanTable::new(planning, &scanner.dfa, Role::Lexer, 1, false)?);
        }
        let symbols = Symbols::new(planning);
        Ok(Self { symbols, scanner, keywords, runs, guard, step_table, errors })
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
            .with(self.keywords.as_ref().map(Keywords::outline))
            .with(self.runs.as_ref().map(Runs::outline))
            .with(table_user.map(|choice| choice.sized(table_bytes)))
            .with(self.errors.as_ref().map(|errors| errors.scanner.outline()))
            .with([self.symbols.outline()])
    }
}

/// The test after a scan that turns to a slower scan with a memo if the overrun was long.
#[derive(Debug)]
pub(crate) struct Guard {
    pub(crate) memo: Memo,
    /// The labels of the scans whose overrun has no bound, with 0 for no match. The guard measures
    /// the overrun only after these.
    pub(crate) labels: Vec<usize>,
    /// The capacity that `looking_ahead` needs: one earlier scan for each state from which a scan
    /// can read on for ever, and one more.
    most_scans: usize,
}

/// The runtime module that a guard turns to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Memo {
    /// It remembers the states that lead to no match.
    BackingUp,
    /// It remembers whole scans. With trailing context of unbounded length, a scan that reads far
    /// past its token may also succeed.
    LookingAhead,
}

impl Guard {
    /// Returns a guard, unless the scans of `dfa` are proved to take linear time without one.
    fn if_needed(planning: &mut Planning, lexer: &Lexer, dfa: &MinDfa) -> Option<Self> {
        let has_endless_context = |rule: RuleId| lexer.rules[rule.index()].reads_far_ahead();
        let overruns = Overruns::new(dfa, planning.program.alphabet(), has_endless_context);
        let can_be_quadratic =
            planning.budget.attempt(usize::MAX, GUARD_TEST_MILLION_STEPS, |budget| {
                overruns.can_be_quadratic(Series::Tokens, budget)
            });
        if can_be_quadratic == Some(false) {
            return None;
        }
        let mut labels = vec![0];
        labels.extend(overruns.rules().iter().map(|rule| rule.index() + 1));
        Some(Self {
            memo: if overruns.has_endless_context() { Memo::LookingAhead } else { Memo::BackingUp },
            labels,
            most_scans: overruns.endless_count() + 1,
        })
    }

    fn outline(&self) -> Choice {
        match self.memo {
            Memo::BackingUp => {
                let reason = "it keeps lexing linear where scans read far past their tokens";
                Choice::new("guard", "backing_up", reason)
            }
            Memo::LookingAhead => {
                let reason = format!(
                    "it keeps lexing linear where trailing context is long; up to {} scans",
                    self.most_scans
                );
                Choice::new("guard", "looking_ahead", reason)
            }
        }
    }
}
