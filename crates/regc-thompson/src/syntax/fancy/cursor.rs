//! The state of the parser: its place in the text, the flags in force, and what it has found.

use hashbrown::{HashMap, HashSet};

use super::case::Case;
use super::classes::{Cache, Spelling};
use super::tree::Node;
use crate::syntax::regex_survey::GroupName;
use crate::syntax::{CountedRepeat, Options};
use crate::{Budget, Diagnostic, Span};

/// The flags that `(?…)` sets.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    /// `i`.
    pub(super) case: Case,
    /// `m`.
    pub(super) is_multi_line: bool,
    /// `s`.
    pub(super) dot_takes_all: bool,
    /// `R`.
    pub(super) is_crlf: bool,
    /// `U`.
    pub(super) swaps_greed: bool,
    /// `x`.
    pub(super) is_verbose: bool,
    /// `u`.
    pub(super) is_unicode: bool,
}

/// What the parser learns besides the tree.
#[derive(Default)]
pub(super) struct Findings {
    /// The number of capture groups.
    pub(super) groups: usize,
    pub(super) names: Vec<GroupName>,
    /// The number of the group that has each name. Of several groups, the last keeps it.
    pub(super) numbers: HashMap<String, usize>,
    /// The names that several groups were given.
    pub(super) shared_names: HashSet<String>,
    pub(super) largest_repeat: Option<CountedRepeat>,
    /// The first word boundary that knows Unicode.
    pub(super) boundary: Option<Span>,
    /// The first backreference, condition or call that mentions a group.
    pub(super) reference: Option<Span>,
    /// Whether one of those gives the group's number.
    pub(super) has_numbered_reference: bool,
    /// Whether there is a construct that makes `auto` choose fancy syntax.
    pub(super) needs_fancy: bool,
}

pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    /// The offset of the first byte that has not been read.
    pub(super) at: usize,
    pub(super) flags: Flags,
    /// The number of groups that are open.
    pub(super) depth: u64,
    pub(super) findings: Findings,
    /// The findings of the whole text, if this is its second reading.
    pub(super) whole: Option<&'a Findings>,
    pub(super) budget: &'a mut Budget,
    /// Whether the pattern may match invalid UTF-8.
    bytes: bool,
    classes: &'a mut Cache,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(
        text: &'a str,
        options: Options,
        whole: Option<&'a Findings>,
        classes: &'a mut Cache,
        budget: &'a mut Budget,
    ) -> Self {
        let case = match options {
            Options { ignore_case: true, .. } => Case::Unicode,
            Options { ignore_ascii_case: true, .. } => Case::Ascii,
            _ => Case::Exact,
        };
        let flags = Flags {
            case,
            is_multi_line: false,
            dot_takes_all: false,
            is_crlf: false,
            swaps_greed: false,
            is_verbose: false,
            is_unicode: true,
        };
        let findings = Findings::default();
        Self {
            text,
            at: 0,
            flags,
            depth: 0,
            findings,
            whole,
            budget,
            bytes: options.bytes,
            classes,
        }
    }

    /// Returns the text that has not been read.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Reads one character.
    pub(super) fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    /// Reads `expected` if it comes next.
    pub(super) fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.rest().starts_with(expected);
        self.at += if is_next { expected.len() } else { 0 };
        is_next
    }

    /// Reads the characters for which `is_wanted` holds.
    pub(super) fn eat_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads a decimal number, if one comes next and is not too large for a `usize`.
    pub(super) fn number(&mut self) -> Option<usize> {
        let start = self.at;
        let number = self.eat_while(|c| c.is_ascii_digit()).parse().ok();
        if number.is_none() {
            self.at = start;
        }
        number
    }

    /// Reads over comments, and under `(?x)` over white space.
    pub(super) fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            let start = self.at;
            if self.flags.is_verbose {
                self.eat_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
                if self.eat("#") {
                    self.eat_while(|c| c != '\n');
                }
            }
            if self.eat("(?#") {
                self.skip_comment()?;
            }
            if self.at == start {
                return Ok(());
            }
        }
    }

    /// Reads the rest of a `(?#…)`.
    fn skip_comment(&mut self) -> Result<(), Diagnostic> {
        let opening = self.at - "(?#".len()..self.at;
        while let Some(c) = self.bump() {
            match c {
                ')' => return Ok(()),
                '\\' => _ = self.bump(),
                _ => {}
            }
        }
        Err(Diagnostic::error("unclosed comment").at(opening).help("add `)`"))
    }

    /// Returns an error about the text that has been read since `start`.
    pub(super) fn error(&self, start: usize, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::error(message).at(start..self.at).help(help)
    }

    /// Returns the node for the class that has been read since `start`, and is `text` in regex
    /// syntax.
    pub(super) fn class(
        &mut self,
        start: usize,
        text: &str,
        case: Case,
    ) -> Result<Node, Diagnostic> {
        let spelling = Spelling { text: text.into(), case, is_unicode: self.flags.is_unicode };
        match self.classes.symbols(spelling, self.bytes, self.budget) {
            Ok(symbols) => Ok(Node::Class(symbols)),
            Err(error) => Err(error.at(start..self.at)),
        }
    }

    /// Returns how a literal or a backreference compares letters here.
    pub(super) fn case(&self) -> Case {
        if self.flags.is_unicode { self.flags.case } else { self.flags.case.min(Case::Ascii) }
    }
}
