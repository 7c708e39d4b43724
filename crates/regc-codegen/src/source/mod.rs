//! Reading sources: patterns, automaton files and lexer files.

mod automaton;
mod decode;
mod lexer;
mod pattern_file;
pub(crate) mod program;
pub(crate) mod read;

pub use automaton::Automaton;
pub(crate) use automaton::is_epsilon;
pub use lexer::{Lexer, LexerRule, Rule, Rules};

use regc_thompson::syntax::{self, Pattern};
use regc_thompson::{Budget, Diagnostic, Expr, SetTable};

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

impl Reading<'_> {
    /// Parses a pattern, and keeps its notes.
    fn pattern(&mut self, text: &str, lines: bool) -> Result<Content, Diagnostic> {
        let options = syntax::Options {
            syntax: self.options.syntax,
            bytes: self.options.bytes,
            ignore_case: false,
            lines,
        };
        let mut pattern = syntax::parse(text, options, self.sets, self.budget)?;
        self.notes.append(&mut pattern.notes);
        Ok(Content::Pattern(pattern))
    }
}
