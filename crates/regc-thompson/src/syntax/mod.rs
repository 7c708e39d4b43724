//! The parsers, which read a pattern in any of the syntaxes into an [`Expr`].
//!
//! | module | job |
//! |---|---|
//! | `auto` | Chooses between regex and textbook syntax |
//! | `regex` | Regex syntax, by way of `regex-syntax` |
//! | `regex_survey`, `regex_errors`, `ascii_case` | Its spans and costs, errors, and ASCII case |
//! | `fancy` | Fancy syntax, with look-around and backreferences |
//! | `regex_or_fancy` | Chooses between those two for each line |
//! | `word_list` | A faster path for long lists of plain words in regex syntax |
//! | `textbook`, `tokens` | Textbook, JFLAP and course syntax |
//! | `habits` | The informal notations that course syntax accepts |
//! | `hints` | Notes on a pattern that was probably meant in another syntax |
//! | `brackets` | Finds bracketed classes before the syntax is known |
//!
//! A parser sees one line of the source, or one member of a set, and its spans are relative to
//! that. This module converts them to spans in the whole source.

mod ascii_case;
mod auto;
mod brackets;
mod fancy;
mod habits;
mod hints;
mod regex;
mod regex_errors;
mod regex_or_fancy;
mod regex_survey;
#[cfg(feature = "full")]
mod textbook;
mod tokens;
mod word_list;

pub use brackets::class_length;
pub use regex::parse_class;

use hashbrown::HashSet;

#[cfg(feature = "full")]
use self::textbook::parse as parse_textbook;
use crate::{Budget, Diagnostic, Expr, SetTable, Span};

/// The steps of work for each byte of a source, in any syntax.
const STEPS_PER_BYTE: usize = 8;

const NAME_IN_EARLIER_LINE: &str = "an earlier line has a group of this name";

/// The notation that a pattern is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Textbook syntax if the pattern has its signs, such as `∪` or `ε`; otherwise as
    /// [`RegexOrFancy`](Self::RegexOrFancy).
    #[default]
    Auto,
    /// Exactly the `regex` crate's.
    Regex,
    /// `(ab∪ε)*`, with `∩`, `∖` and `¬`. White space is layout.
    Textbook,
    /// Textbook syntax in which `+` is union and `!` is the empty string.
    Jflap,
    /// Textbook syntax and what else students write: `+` or `U` for union, `eps`, powers, brackets
    /// as parentheses, italics and LaTeX.
    Course,
    /// That of the fancy-regex crate, with look-around, atomic groups and backreferences.
    Fancy,
    /// Fancy syntax if the pattern has a construct that only that has, such as a look-around;
    /// otherwise regex syntax. Each line of a file and each member of a set is judged by itself.
    RegexOrFancy,
}

impl Syntax {
    /// Returns true for programmers' notations, in which white space counts and Σ is all text.
    #[doc(hidden)]
    pub const fn is_regex_like(self) -> bool {
        matches!(self, Self::Regex | Self::Fancy | Self::RegexOrFancy)
    }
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
    /// Whether a pattern in regex syntax starts out ignoring the case of ASCII letters only.
    pub ignore_ascii_case: bool,
    /// Whether each non-empty line is one alternative.
    pub lines: bool,
    /// Whether the pattern is a lexer rule or a member of a set, where `\K` and `\G` are refused.
    pub is_one_of_many: bool,
    /// For course syntax: whether each `+` means "one or more", even before an operand.
    pub plus_repeats: bool,
    /// For course syntax: bit `n` is set if the ASCII character `n` is in the alphabet. It is 0 if
    /// the alphabet is not known.
    pub symbols: u128,
}

/// A group with a name, such as `(?<year>…)`.
#[derive(Clone, Debug)]
pub struct NamedGroup {
    /// Its number among all the groups.
    pub number: usize,
    /// Its name.
    pub name: String,
}

/// A repetition such as `a{3,5}`.
#[derive(Clone, Debug)]
pub struct CountedRepeat {
    /// How likely it is to make an automaton huge. It grows with the counts.
    pub weight: u32,
    /// Its place.
    pub span: Span,
}

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The expression.
    pub expr: Expr,
    /// The syntax that it was read in; never one that leaves a choice. It is fancy if any line is.
    pub syntax: Syntax,
    /// The number of groups, with group 0.
    pub group_count: usize,
    /// The groups that have a name.
    pub named_groups: Vec<NamedGroup>,
    /// In fancy syntax, the groups whose name a later group has taken over.
    pub shadowed_groups: Vec<NamedGroup>,
    /// The counted repetition that is the likeliest cause of a huge automaton. An error about a
    /// limit points at it.
    pub largest_repeat: Option<CountedRepeat>,
    /// The span of the first word boundary, if the pattern has one that knows Unicode.
    pub boundary: Option<Span>,
    /// The span of the first backreference, condition or call.
    pub reference: Option<Span>,
    /// Whether it refers to a group by its number, so that more groups would change its meaning.
    pub has_numbered_reference: bool,
    /// The span of each member, if the expression is an [`Expr::set_of`].
    pub members: Option<Vec<Span>>,
    /// Warnings and notes.
    pub notes: Vec<Diagnostic>,
}

impl Pattern {
    /// Returns true if a search for it needs more than its ε-NFA. See [`Expr::looks_around`]. For a
    /// set that is so already if it has a backreference, which its plan cannot cut into factors.
    pub fn looks_around(&self) -> bool {
        let has_markers = || self.expr.contains(&|node| matches!(node, Expr::Marker(_)));
        self.expr.looks_around() || (self.members.is_some() && has_markers())
    }
}

/// What all the parsers of one source write to.
struct Target<'a> {
    pattern: Pattern,
    sets: &'a mut SetTable,
    budget: &'a mut Budget,
    /// Where the text being parsed begins in the whole source.
    offset: usize,
    /// The number of capture groups in the earlier lines.
    groups_before: usize,
    /// The names of the groups so far.
    names: HashSet<String>,
}

impl<'a> Target<'a> {
    fn new(
        text: &str,
        options: Options,
        sets: &'a mut SetTable,
        budget: &'a mut Budget,
    ) -> Result<Self, Diagnostic> {
        budget.spend(STEPS_PER_BYTE * text.len())?;
        budget.hold(size_of::<Expr>() * text.len())?;
        let auto::Choice { syntax, notes } = match options.syntax {
            #[cfg(feature = "full")]
            Syntax::Auto => auto::choose(text, options, budget),
            Syntax::RegexOrFancy => auto::Choice { syntax: Syntax::Regex, notes: Vec::new() },
            syntax => auto::Choice { syntax, notes: Vec::new() },
        };
        let pattern = Pattern {
            expr: Expr::Nothing,
            syntax,
            group_count: 1,
            named_groups: Vec::new(),
            shadowed_groups: Vec::new(),
            largest_repeat: None,
            boundary: None,
            reference: None,
            has_numbered_reference: false,
            members: None,
            notes,
        };
        Ok(Self { pattern, sets, budget, offset: 0, groups_before: 0, names: HashSet::new() })
    }

    /// Records the name of a group of the current line.
    fn name_group(&mut self, group: regex_survey::GroupName) -> Result<(), Diagnostic> {
        let regex_survey::GroupName { number, name, span } = group;
        if !self.names.insert(name.clone()) {
            return Err(Diagnostic::error(NAME_IN_EARLIER_LINE)
                .at(span)
                .help("rename one of them"));
        }
        self.pattern.named_groups.push(NamedGroup { number: self.groups_before + number, name });
        Ok(())
    }

    /// Records a counted repetition, if it outweighs all those before it.
    fn saw_repeat(&mut self, weight: u32, span: Span) {
        if self.pattern.largest_repeat.as_ref().is_none_or(|largest| weight > largest.weight) {
            self.pattern.largest_repeat =
                Some(CountedRepeat { weight, span: self.span_in_source(span) });
        }
    }

    /// Converts a span in the text being parsed to one in the whole source.
    fn span_in_source(&self, span: Span) -> Span {
        span.start + self.offset..span.end + self.offset
    }

    /// Adds `note`, unless there is one with the same message, so that a long pattern gives few.
    fn note(&mut self, note: Diagnostic) {
        if self.pattern.notes.iter().all(|earlier| earlier.message != note.message) {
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
    let mut regex_reader = regex_or_fancy::Reader::new(options);
    let mut words = word_list::WordList::new(text, options);
    let mut alternatives = Vec::new();
    // Without `options.lines`, the whole text is one line.
    for line in text.split(|c| options.lines && c == '\n') {
        let is_blank =
            if syntax.is_regex_like() { line.is_empty() } else { line.trim().is_empty() };
        let is_skipped = options.lines && is_blank;
        let is_words = !is_skipped && syntax.is_regex_like() && words.try_add(line);
        if !is_skipped && !is_words {
            // The words so far come first, since earlier lines are preferred.
            words.flush(&mut alternatives, &mut target)?;
            let parsed = match syntax {
                Syntax::Regex | Syntax::Fancy => regex_reader.parse(line, &mut target),
                _ => parse_textbook(line, options, &mut target),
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

/// Parses a set of patterns. `members` has the span of each in `text`.
pub fn parse_set(
    text: &str,
    members: Vec<Span>,
    options: Options,
    sets: &mut SetTable,
    budget: &mut Budget,
) -> Result<Pattern, Diagnostic> {
    let mut target = Target::new(text, options, sets, budget)?;
    let mut regex_reader = regex_or_fancy::Reader::new(Options { is_one_of_many: true, ..options });
    let mut exprs = Vec::new();
    for member in &members {
        target.offset = member.start;
        // Each member has groups of its own.
        target.groups_before = 0;
        target.names.clear();
        let member_text = &text[member.clone()];
        let parsed = match target.pattern.syntax {
            Syntax::Regex | Syntax::Fancy => regex_reader.parse(member_text, &mut target),
            _ => parse_textbook(member_text, options, &mut target),
        };
        exprs.push(parsed.map_err(|error| error.shifted(member.start))?);
    }
    Ok(Pattern {
        expr: Expr::set_of(exprs),
        group_count: 1,
        named_groups: Vec::new(),
        shadowed_groups: Vec::new(),
        members: Some(members),
        ..target.pattern
    })
}

/// Returns true if `c` is beyond ASCII and has a meaning of its own in textbook syntax, so that a
/// printed expression must put it in brackets.
#[cfg(feature = "full")]
pub fn is_textbook_sign(c: char) -> bool {
    !c.is_ascii() && !textbook::is_plain(c)
}

#[cfg(not(feature = "full"))]
fn parse_textbook(_: &str, _: Options, _: &mut Target) -> Result<Expr, Diagnostic> {
    Err(Diagnostic::error("this build cannot read textbook syntax")
        .of_kind(crate::ErrorKind::Options)
        .help("turn on the `full` feature of regc-thompson"))
}
