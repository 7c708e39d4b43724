//! The plan of a lexer.

pub(crate) mod keywords;

use regc_thompson::LimitError;

use self::keywords::Keywords;
use super::Planning;
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::scan::{Role, Scanner};
use crate::base::options::Kernel;
use crate::dfa::MinDfa;
use crate::source::Lexer;

#[derive(Debug)]
pub(crate) struct Lexing {
    pub(crate) symbols: Symbols,
    pub(crate) scanner: Scanner,
    pub(crate) keywords: Option<Keywords>,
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
        Ok(Self {
            symbols: Symbols::new(planning),
            scanner: Scanner::new(planning, Role::Lexer, dfa)?,
            keywords,
        })
    }

    /// The DFA with all the rules.
    pub(crate) fn whole_dfa(&self) -> &MinDfa {
        self.keywords.as_ref().map_or(&self.scanner.dfa, |keywords| &keywords.whole)
    }

    pub(super) fn outline(&self) -> Choice {
        self.scanner
            .outline()
            .with(self.keywords.as_ref().map(Keywords::outline))
            .with([self.symbols.outline()])
    }
}
