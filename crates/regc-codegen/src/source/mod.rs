//! Reading sources: patterns, automaton files and lexer files.

pub(crate) mod automaton;
mod decode;
pub(crate) mod foreign;
pub(crate) mod kind;
mod lexer;
pub(crate) mod pattern_file;
pub(crate) mod program;
pub(crate) mod read;

pub use automaton::Automaton;
pub(crate) use automaton::is_epsilon;
pub(crate) use lexer::Enumeration;
pub use lexer::{Lexer, LexerRule, Rule, Rules, TokenRule};

use regc_thompson::syntax::{self, Pattern, Syntax};
use regc_thompson::{Budget, Diagnostic, Expr, SetTable, Span, SymbolSet};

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
    /// Σ, as far as the options say what it is.
    fn given_alphabet(&self) -> Option<SymbolSet> {
        let text = self.options.alphabet.as_deref();
        text.and_then(|text| program::read_alphabet(text, &mut Budget::default()).ok())
            .or_else(|| self.options.expected_symbols.clone())
    }

    fn syntax_options(&self, lines: bool) -> syntax::Options {
        let Options { syntax, bytes, plus_repeats, .. } = *self.options;
        let symbols = self.given_alphabet().map_or(0, |sigma| {
            sigma.iter().take_while(|&symbol| symbol < 0x80).map(|symbol| 1 << symbol).sum()
        });
        syntax::Options { syntax, bytes, lines, plus_repeats, symbols, ..Default::default() }
    }

    /// Parses a pattern, and keeps its notes.
    fn pattern(&mut self, text: &str, lines: bool) -> Result<Content, Diagnostic> {
        let options = self.syntax_options(lines);
        let mut pattern = syntax::parse(text, options, self.sets, self.budget)
            .map_err(|error| self.with_course_hint(error, text, options))?;
        // Regex syntax simplifies as it reads, so that `0|1` is one edge.
        if self.options.keeps_shape && pattern.syntax == Syntax::Regex && is_common_notation(text) {
            let options = syntax::Options { syntax: Syntax::Textbook, ..options };
            if let Ok(twin) = syntax::parse(text, options, self.sets, self.budget) {
                pattern = Pattern { notes: pattern.notes, ..twin };
            }
        }
        Ok(self.noted(pattern))
    }

    /// `error`, which points to course syntax if the syntax was guessed and that one takes `text`.
    fn with_course_hint(
        &mut self,
        error: Diagnostic,
        text: &str,
        options: syntax::Options,
    ) -> Diagnostic {
        let is_open = options.syntax == Syntax::Auto
            && text.len() < 300
            && !error.help.concat().contains("--syntax course");
        let options = syntax::Options { syntax: Syntax::Course, ..options };
        match is_open
            && !text.contains("(?")
            && syntax::parse(text, options, &mut SetTable::default(), self.budget).is_ok()
        {
            true => error.help("if this is a course's notation, pass `--syntax course`"),
            false => error,
        }
    }

    /// Parses the set whose `members` are at those places, and keeps its notes.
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

/// Whether `text` has the same language in regex and in textbook syntax, if both take it.
fn is_common_notation(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "()[]{}|*+?,-_\n".contains(c))
        && !["+?", "}?"].iter().any(|lazy| text.contains(lazy))
}
