//! The plan of a lexer.

pub(crate) mod keywords;

use regc_thompson::LimitError;

use self::keywords::Keywords;
use super::Planning;
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::scan::table::ScanTable;
use super::scan::{Form, Role, Scanner};
use crate::base::options::Kernel;
use crate::dfa::MinDfa;
use crate::dfa::overrun::{Series, can_pile_up};
use crate::source::Lexer;

#[derive(Debug)]
pub(crate) struct Lexing {
    pub(crate) symbols: Symbols,
    pub(crate) scanner: Scanner,
    pub(crate) keywords: Option<Keywords>,
    pub(crate) guard: Option<Guard>,
}

/// The kernel `backing_up` takes over where scans read far in vain, which keeps lexing linear.
#[derive(Debug)]
pub(crate) struct Guard {
    /// Its table, unless the scanner has one.
    pub(crate) table: Option<ScanTable>,
}

impl Lexing {
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: MinDfa,
    ) -> Result<Self, LimitError> {
        let (dfa, keywords) = match planning.options.kernel {
            Some(Kernel::Match) => (dfa, None),
            _ => Keywords::take_out(planning, lexer, dfa)?,
        };
        let (scanner, alphabet) =
            (Scanner::new(planning, Role::Lexer, dfa)?, planning.program.alphabet());
        let test = |budget: &mut _| can_pile_up(&scanner.dfa, alphabet, Series::Tokens, budget);
        let guard = match (planning.budget.attempt(usize::MAX, 20, test), &scanner.form) {
            (Some(false), _) => None,
            (_, Form::Table(_)) => Some(Guard { table: None }),
            _ => Some(Guard {
                table: Some(ScanTable::new(planning, &scanner.dfa, Role::Lexer, 1, false)?),
            }),
        };
        Ok(Self { symbols: Symbols::new(planning), scanner, keywords, guard })
    }

    /// The DFA with all the rules.
    pub(crate) fn whole_dfa(&self) -> &MinDfa {
        self.keywords.as_ref().map_or(&self.scanner.dfa, |keywords| &keywords.whole)
    }

    pub(super) fn outline(&self) -> Choice {
        let guard = self.guard.as_ref().map(|guard| {
            Choice::new(
                "guard",
                "backing_up",
                "it keeps lexing linear where scans read far in vain",
            )
            .sized(guard.table.as_ref().map_or(0, ScanTable::bytes))
        });
        self.scanner
            .outline()
            .with(self.keywords.as_ref().map(Keywords::outline))
            .with(guard)
            .with([self.symbols.outline()])
    }
}
