//! The syntaxes, and the rule that chooses among them.

mod ascii_case;
mod auto;
mod brackets;
mod habits;
mod hints;
mod regex;
mod regex_errors;
mod textbook;
mod word_list;
#[rustfmt::skip]
#[allow(clippy::all, unused)]
mod token_lexer;

pub use brackets::class_length;
pub use regex::parse_class;

use crate::{Budget, Diagnostic, Expr, SetTable, Span};

/// The notation that a pattern is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Textbook syntax if the pattern has its signs, such as `∪` or `ε`; otherwise regex syntax.
    #[default]
    Auto,
    /// Exactly the `regex` crate's.
    Regex,
    /// `(ab∪ε)*`, with `∩`, `∖` and `¬`. White space is layout.
    Textbook,
    /// Textbook syntax in which `+` is union and `!` is the empty string.
    Jflap,
    /// Textbook syntax and what else students write: `+` or `U` for union, `eps`, powers, brackets as
    /// parentheses, italics and LaTeX.
    Course,
}

/// How to read a pattern.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The notation.
    pub syntax: Syntax,
    /// Whether the pattern may match invalid UTF-8.
    pub bytes: bool,
    /// Whether a pattern in regex syntax starts out as if under `(?i)`.
    pub ignore_case: bool,
    /// The same for the letters of ASCII alone.
    pub ignore_ascii_case: bool,
    /// Whether each non-empty line is one alternative.
    pub lines: bool,
    /// For course syntax: whether each `+` means "one or more", even before an operand.
    pub plus_repeats: bool,
    /// For course syntax: a bit for each character of ASCII in the alphabet, or 0 if that is not known.
    pub symbols: u128,
}

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The expression.
    pub expr: Expr,
    /// The syntax that it was read in; never [`Syntax::Auto`].
    pub syntax: Syntax,
    /// The number of groups, with group 0.
    pub group_count: usize,
    /// The named groups, with their numbers.
    pub group_names: Vec<(usize, String)>,
    /// The counted repetition that is the likeliest cause of a huge automaton, and how much it weighs.
    pub largest_repeat: Option<(u32, Span)>,
    /// The first word boundary.
    pub boundary: Option<Span>,
    /// Where each member is, if the expression is an [`Expr::set_of`].
    pub members: Option<Vec<Span>>,
    /// Warnings and notes.
    pub notes: Vec<Diagnostic>,
}

/// What a parser reads into.
struct Target<'a> {
    pattern: Pattern,
    sets: &'a mut SetTable,
    budget: &'a mut Budget,
    /// Where the text being parsed begins in the whole source.
    offset: usize,
}

impl<'a> Target<'a> {
    fn new(
        text: &str,
        options: Options,
        sets: &'a mut SetTable,
        budget: &'a mut Budget,
    ) -> Result<Self, Diagnostic> {
        budget.spend(8 * text.len())?;
        budget.hold(size_of::<Expr>() * text.len())?;
        let (syntax, notes) = match options.syntax {
            Syntax::Auto => auto::choose(text),
            given => (given, Vec::new()),
        };
        let pattern = Pattern {
            expr: Expr::Nothing,
            syntax,
            group_count: 1,
            group_names: Vec::new(),
            largest_repeat: None,
            boundary: None,
            members: None,
            notes,
        };
        Ok(Self { pattern, sets, budget, offset: 0 })
    }

    fn saw_repeat(&mut self, count: u32, span: Span) {
        if self.pattern.largest_repeat.as_ref().is_none_or(|largest| count > largest.0) {
            self.pattern.largest_repeat =
                Some((count, span.start + self.offset..span.end + self.offset));
        }
    }

    /// Keeps the first note of each kind, so that a long pattern gives few.
    fn note(&mut self, note: Diagnostic) {
        if self.pattern.notes.iter().all(|known| known.message != note.message) {
            self.pattern.notes.push(note.shifted(self.offset));
        }
    }
}

/// Parses `text`, and adds the symbol sets that it mentions to `sets`.
pub fn parse(
    text: &str,
    options: Options,
    sets: &mut SetTable,
    budget: &mut Budget,
) -> Result<Pattern, Diagnostic> {
    let mut target = Target::new(text, options, sets, budget)?;
    let syntax = target.pattern.syntax;
    let mut regex_reader = regex::Reader::new(options);
    let (mut alternatives, mut words) = (Vec::new(), word_list::WordList::new(text, options));
    for line in text.split(|c| options.lines && c == '\n') {
        let is_blank =
            if syntax == Syntax::Regex { line.is_empty() } else { line.trim().is_empty() };
        if !(options.lines && is_blank || syntax == Syntax::Regex && words.takes(line)) {
            words.flush(&mut alternatives, &mut target)?;
            let parsed = match syntax {
                Syntax::Regex => regex_reader.parse(line, &mut target),
                _ => textbook::parse(line, options, &mut target),
            };
            alternatives.push(parsed.map_err(|error| error.shifted(target.offset))?);
        }
        target.offset += line.len() + 1;
    }
    words.flush(&mut alternatives, &mut target)?;
    if !alternatives.is_empty() {
        target.pattern.expr = Expr::joined(alternatives, Expr::Union);
    }
    Ok(target.pattern)
}

/// Parses the set whose `members` are at those places in `text`.
pub fn parse_set(
    text: &str,
    members: Vec<Span>,
    options: Options,
    sets: &mut SetTable,
    budget: &mut Budget,
) -> Result<Pattern, Diagnostic> {
    let mut target = Target::new(text, options, sets, budget)?;
    let mut exprs = Vec::new();
    for member in &members {
        target.offset = member.start;
        let parsed = match (target.pattern.syntax, &text[member.clone()]) {
            (Syntax::Regex, text) => regex::Reader::new(options).parse(text, &mut target),
            (_, text) => textbook::parse(text, options, &mut target),
        };
        exprs.push(parsed.map_err(|error| error.shifted(member.start))?);
    }
    Ok(Pattern {
        expr: Expr::set_of(exprs),
        group_count: 1,
        group_names: Vec::new(),
        members: Some(members),
        ..target.pattern
    })
}

/// Whether `c` has a meaning of its own in textbook syntax or sways the choice of syntax, so that
/// a printed expression must put it in brackets.
pub fn is_textbook_sign(c: char) -> bool {
    !c.is_ascii() && !textbook::is_plain(c)
}
