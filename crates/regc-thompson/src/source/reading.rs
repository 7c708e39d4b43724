//! The state that every reader works with, and the parsing of patterns on their behalf.

use super::options::ReadOptions;
use crate::syntax::{self, Pattern, Syntax};
use crate::{Budget, Diagnostic, SetTable, Span};

/// The most members of a set, whose numbers have 16 bits.
const MOST_MEMBERS: usize = u16::MAX as usize;
/// The length in bytes from which a pattern is too long to be an answer to an exercise.
const LONG_PATTERN: usize = 300;

/// One source that is being read.
pub(super) struct Reading<'a> {
    /// The text that spans point into.
    pub(super) text: &'a str,
    pub(super) options: &'a ReadOptions,
    /// The sets of symbols that expressions refer to. The sources of one command share them.
    pub(super) sets: &'a mut SetTable,
    pub(super) budget: &'a mut Budget,
    /// The warnings and notes so far.
    pub(super) notes: Vec<Diagnostic>,
}

impl Reading<'_> {
    /// Returns the options for a piece that is never in textbook syntax: the pattern of a lexer
    /// rule, or a class on an edge.
    pub(super) fn regex_options(&self) -> syntax::Options {
        let ReadOptions { syntax, bytes, .. } = *self.options;
        let syntax = if syntax.is_regex_like() { syntax } else { Syntax::RegexOrFancy };
        syntax::Options { syntax, bytes, is_one_of_many: true, ..Default::default() }
    }

    /// Returns the options for a pattern in the syntax that the user chose.
    fn chosen_options(&self) -> syntax::Options {
        let ReadOptions { syntax, bytes, plus_repeats, .. } = *self.options;
        // One bit for each ASCII character of Σ.
        let symbols = self.options.alphabet.as_ref().map_or(0, |sigma| {
            sigma.iter().take_while(|&symbol| symbol < 0x80).map(|symbol| 1 << symbol).sum()
        });
        syntax::Options { syntax, bytes, plus_repeats, symbols, ..Default::default() }
    }

    /// Parses `text` as one pattern, and keeps its notes.
    pub(super) fn pattern(&mut self, text: &str) -> Result<Pattern, Diagnostic> {
        self.parse(text, self.chosen_options())
    }

    /// Parses the whole text as one pattern, under the flags of the options.
    pub(super) fn flagged_pattern(&mut self) -> Result<Pattern, Diagnostic> {
        if self.options.flags.is_empty() {
            return self.pattern(self.text);
        }
        let prefix = format!("(?{})", self.options.flags);
        let unshift = |span: &mut Span| {
            *span = span.start.saturating_sub(prefix.len())..span.end.saturating_sub(prefix.len());
        };
        let mut outcome = self.pattern(&format!("{prefix}{}", self.text));
        self.notes.iter_mut().flat_map(|note| &mut note.span).for_each(unshift);
        match &mut outcome {
            Ok(Pattern { largest_repeat, boundary, reference, .. }) => {
                let repeat = largest_repeat.iter_mut().map(|repeat| &mut repeat.span);
                repeat.chain(boundary).chain(reference).for_each(unshift);
            }
            Err(error) => error.span.iter_mut().for_each(unshift),
        }
        outcome
    }

    /// Parses `text` as a pattern with one alternative on each line, and keeps its notes.
    pub(super) fn alternatives(&mut self, text: &str) -> Result<Pattern, Diagnostic> {
        self.parse(text, syntax::Options { lines: true, ..self.chosen_options() })
    }

    /// Parses the set whose `members` are at those places of the text, and keeps its notes.
    pub(super) fn set(&mut self, members: Vec<Span>) -> Result<Pattern, Diagnostic> {
        if let Some(surplus) = members.get(MOST_MEMBERS) {
            let error = Diagnostic::error(format!("a set has at most {MOST_MEMBERS} members"));
            return Err(error.at(surplus.clone()).help("split it into several sets"));
        }
        let options = self.chosen_options();
        let mut pattern = syntax::parse_set(self.text, members, options, self.sets, self.budget)?;
        self.notes.append(&mut pattern.notes);
        Ok(pattern)
    }

    fn parse(&mut self, text: &str, options: syntax::Options) -> Result<Pattern, Diagnostic> {
        let mut pattern = syntax::parse(text, options, self.sets, self.budget)
            .map_err(|error| self.with_course_hint(error, text, options))?;
        // Regex syntax simplifies as it reads, so that `0|1` is one edge. Textbook syntax does not.
        if self.options.keeps_shape && pattern.syntax == Syntax::Regex && is_common_notation(text) {
            let options = syntax::Options { syntax: Syntax::Textbook, ..options };
            if let Ok(as_written) = syntax::parse(text, options, self.sets, self.budget) {
                pattern = Pattern { notes: pattern.notes, ..as_written };
            }
        }
        self.notes.append(&mut pattern.notes);
        Ok(pattern)
    }

    /// Adds a hint to `error` if the syntax was guessed and course syntax would take `text`.
    fn with_course_hint(
        &mut self,
        error: Diagnostic,
        text: &str,
        options: syntax::Options,
    ) -> Diagnostic {
        let could_help = options.syntax == Syntax::Auto
            && text.len() < LONG_PATTERN
            && !text.contains("(?")
            && !error.help.concat().contains("--syntax course");
        let course = syntax::Options { syntax: Syntax::Course, ..options };
        if could_help && syntax::parse(text, course, &mut SetTable::default(), self.budget).is_ok()
        {
            error.help("if this is a course's notation, pass `--syntax course`")
        } else {
            error
        }
    }
}

/// Whether `text` has the same language in regex and in textbook syntax, if both take it.
fn is_common_notation(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "()[]{}|*+?,-_\n".contains(c))
        && !["+?", "}?"].iter().any(|lazy| text.contains(lazy))
}
