//! The plan of a lexer.

pub(crate) mod errors;
pub(crate) mod keywords;
pub(crate) mod runs;

use regc_thompson::{Id, LimitError};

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

#[derive(Debug)]
pub(crate) struct Lexing {
    pub(crate) symbols: Symbols,
    pub(crate) scanner: Scanner,
    pub(crate) keywords: Option<Keywords>,
    pub(crate) runs: Option<Runs>,
    pub(crate) guard: Option<Guard>,
    /// The automaton again, where the scanner is no table and a guard or a buffered stream must take
    /// one step at a time.
    pub(crate) table: Option<ScanTable>,
    /// For a derived lexer.
    pub(crate) errors: Option<Errors>,
}

/// A kernel that takes over where scans read far past their tokens, which keeps lexing linear.
#[derive(Debug)]
pub(crate) struct Guard {
    /// Whether it is `looking_ahead`, for trailing context that has no bound, or `backing_up`.
    pub(crate) looks_ahead: bool,
    /// The labels of the scans that can read far, with 0 for no match. Only these are tested.
    pub(crate) labels: Vec<usize>,
    /// The earlier scans that `looking_ahead` needs room for.
    scans: usize,
}

impl Lexing {
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: MinDfa,
    ) -> Result<Self, LimitError> {
        let errors = lexer.is_derived().then(|| Errors::new(planning, &dfa)).transpose()?;
        let (dfa, keywords) = match planning.options.kernel {
            Some(Kernel::Match) => (dfa, None),
            _ => Keywords::take_out(planning, lexer, dfa)?,
        };
        let runs = match planning.options.kernel {
            Some(Kernel::Match) => None,
            _ => Runs::new(planning, lexer, &dfa, keywords.as_ref())?,
        };
        let (scanner, alphabet) =
            (Scanner::new(planning, Role::Lexer, dfa)?, planning.program.alphabet());
        let overruns = Overruns::new(&scanner.dfa, alphabet, |rule| {
            lexer.rules[rule.index()]
                .followed_by
                .as_ref()
                .is_some_and(|context| context.length_bounds().1.is_none())
        });
        let test = |budget: &mut _| overruns.can_pile_up(Series::Tokens, budget);
        let guard = if planning.budget.attempt(usize::MAX, 20, test).unwrap_or(true) {
            Some(Guard {
                looks_ahead: overruns.has_endless_context(),
                labels: [0]
                    .into_iter()
                    .chain(overruns.rules().iter().map(|rule| rule.index() + 1))
                    .collect(),
                scans: overruns.endless_count() + 1,
            })
        } else {
            None
        };
        let takes_steps = guard.is_some() || planning.options.wants(Api::Buffered);
        let table = match scanner.form {
            Form::Table(_) => None,
            _ if takes_steps => {
                Some(ScanTable::new(planning, &scanner.dfa, Role::Lexer, 1, false)?)
            }
            _ => None,
        };
        Ok(Self { symbols: Symbols::new(planning), scanner, keywords, runs, guard, table, errors })
    }

    /// The most earlier scans that are worth carrying along.
    pub(crate) fn most_scans(&self) -> usize {
        self.guard.as_ref().map_or(0, |guard| guard.scans)
    }

    /// The DFA with all the rules.
    pub(crate) fn whole_dfa(&self) -> &MinDfa {
        self.keywords.as_ref().map_or(&self.scanner.dfa, |keywords| &keywords.whole)
    }

    pub(super) fn outline(&self) -> Choice {
        let table_bytes = self.table.as_ref().map_or(0, ScanTable::bytes);
        let guard = self.guard.as_ref().map(|guard| {
            let (name, reason) = if guard.looks_ahead {
                (
                    "looking_ahead",
                    format!(
                        "it keeps lexing linear where trailing context is long; up to {} scans",
                        guard.scans
                    ),
                )
            } else {
                ("backing_up", "it keeps lexing linear where scans read far in vain".into())
            };
            Choice::new("guard", name, reason).sized(table_bytes)
        });
        // Where there is a guard, the table is its own.
        let chunks = (self.table.is_some() && guard.is_none()).then(|| {
            let reason = "it follows an unfinished token from one chunk to the next";
            Choice::new("chunks", "table", reason).sized(table_bytes)
        });
        self.scanner
            .outline()
            .with(self.keywords.as_ref().map(Keywords::outline))
            .with(self.runs.as_ref().map(Runs::outline))
            .with(guard)
            .with(chunks)
            .with(self.errors.as_ref().map(|errors| errors.scanner.outline()))
            .with([self.symbols.outline()])
    }
}
