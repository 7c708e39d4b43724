//! Reading sources: patterns, automaton files and lexer files.

mod automaton;
mod decode;
mod lexer;
mod pattern_file;
pub(crate) mod program;
pub(crate) mod read;

pub use automaton::Automaton;
pub(crate) use automaton::is_epsilon;
pub(crate) use lexer::Enumeration;
pub use lexer::{Lexer, LexerRule, Rule, Rules, TokenRule};

use regc_thompson::syntax::{self, Pattern};
use regc_thompson::{Budget, Diagnostic, Expr, SetTable, Span};

use crate::base::diagnostics::Document;
use crate::base::options::Options;

/// What a source says.
#[derive(Debug)]
pub enum Content {
    /// An expression.
    Pattern(Pattern),
    /// States and edges.
    Automaton(Automaton),
    /// Lexer rules.
    Lexer(Lexer),
}

impl Content {
    pub(crate) fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Pattern(pattern) => vec![&mut pattern.expr],
            Self::Automaton(automaton) => {
                automaton.edges.iter_mut().map(|edge| &mut edge.1).collect()
            }
            Self::Lexer(lexer) => lexer
                .rules
                .iter_mut()
                .flat_map(|rule| [&mut rule.expr].into_iter().chain(&mut rule.followed_by))
                .collect(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) document: Document,
    pub(crate) content: Content,
}

/// What every reader works with.
struct Reading<'a> {
    text: &'a str,
    options: &'a Options,
    sets: &'a mut SetTable,
    budget: &'a mut Budget,
    notes: Vec<Diagnostic>,
}

/// The most members of a set, whose numbers have 16 bits.
const MOST_MEMBERS: usize = u16::MAX as usize;

impl Reading<'_> {
    fn syntax_options(&self, lines: bool) -> syntax::Options {
        let Options { syntax, bytes, .. } = *self.options;
        syntax::Options { syntax, bytes, lines, ..Default::default() }
    }

    /// Parses a pattern, and keeps its notes.
    fn pattern(&mut self, text: &str, lines: bool) -> Result<Content, Diagnostic> {
        let pattern = syntax::parse(text, self.syntax_options(lines), self.sets, self.budget)?;
        Ok(self.noted(pattern))
    }

    /// The same for the set whose `members` are at those places.
    fn set(&mut self, members: Vec<Span>) -> Result<Content, Diagnostic> {
        if let Some(surplus) = members.get(MOST_MEMBERS) {
            let error = Diagnostic::error(format!("a set has at most {MOST_MEMBERS} members"));
            return Err(error.at(surplus.clone()).help("split it into several sets"));
        }
        let options = self.syntax_options(false);
        let pattern = syntax::parse_set(self.text, members, options, self.sets, self.budget)?;
        Ok(self.noted(pattern))
    }

    fn noted(&mut self, mut pattern: Pattern) -> Content {
        self.notes.append(&mut pattern.notes);
        Content::Pattern(pattern)
    }
}
