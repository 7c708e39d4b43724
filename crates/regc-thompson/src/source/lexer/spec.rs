//! A lexer as its author wrote it, before any check.
//!
//! This is the one model that a TOML file and the `Rules` of a build script both become. Each
//! value carries the span that an error about it points at. A file gives those spans as it is
//! read. Values from code have none at first, and get theirs from a listing.

use crate::CollectVec;
use crate::Span;
use crate::source::options::{NamedPattern, ReadOptions};

/// The rules and settings of a lexer, unchecked.
#[derive(Clone, Debug, Default)]
pub struct LexerSpec {
    /// How many modes can be pushed.
    pub mode_depth: Option<Located<usize>>,
    /// The paths of the derive macros of `Token`.
    pub derives: Vec<Text>,
    /// The integer type of `Token`.
    pub repr: Option<Text>,
    /// The patterns that others can refer to.
    pub definitions: Vec<Definition>,
    /// The modes that are declared apart from their rules, in order.
    pub modes: Vec<ModeSpec>,
    /// The rules, in order.
    pub rules: Vec<RuleSpec>,
    /// The place for the error that there are no rules.
    pub(super) rules_span: Option<Span>,
}

/// A pattern that others refer to as `(?&name)`.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name.
    pub name: Text,
    /// Its pattern, in regex syntax.
    pub pattern: Text,
}

impl Definition {
    /// Returns the definitions that are given beside a source. They have no place yet.
    pub(in crate::source) fn all_of(options: &ReadOptions) -> Vec<Self> {
        let unplaced = |NamedPattern { name, pattern }: &NamedPattern| Self {
            name: Text::new(name),
            pattern: Text::new(pattern),
        };
        options.definitions.iter().map(unplaced).collect_vec()
    }
}

/// The declaration of a mode.
#[derive(Clone, Debug)]
pub struct ModeSpec {
    /// Its name.
    pub name: Text,
    /// The modes whose rules it has after its own.
    pub inherits: Option<List>,
}

/// One rule, unchecked. A field is `None` if its key is not given.
#[derive(Clone, Debug, Default)]
pub struct RuleSpec {
    /// The name of its token. A file that has none has been given an error for that.
    pub name: Option<Text>,
    /// Whether it only adds a variant to `Token`, which no input produces.
    pub is_variant_only: bool,
    /// Its alternatives in regex syntax.
    pub patterns: Option<List>,
    /// Its alternatives that are exact text.
    pub literals: Option<List>,
    /// The opener and the closer of a token that nests.
    pub nested: Option<List>,
    /// Its trailing context.
    pub followed_by: Option<Text>,
    /// Which differences of case it ignores.
    pub ignore_case: Option<Located<IgnoreCase>>,
    /// Whether its matches give no token.
    pub skip: Option<Located<bool>>,
    /// The modes in which it applies, where `*` stands for all.
    pub modes: Option<List>,
    /// The mode that a match enters.
    pub push: Option<Text>,
    /// Whether a match leaves the current mode.
    pub pop: Option<Located<bool>>,
    /// The place for an error about the rule as a whole.
    pub(super) span: Span,
}

/// Which letters match their other case too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IgnoreCase {
    /// None.
    No,
    /// Those of ASCII.
    Ascii,
    /// All, as under `(?i)`.
    Unicode,
}

/// A value that is no string, and its place.
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub(super) value: T,
    pub(super) span: Span,
}

impl<T> From<T> for Located<T> {
    fn from(value: T) -> Self {
        Self { value, span: 0..0 }
    }
}

/// A string, and its place.
#[derive(Clone, Debug)]
pub struct Text {
    pub(super) value: String,
    /// Where it is written, with any quotes.
    pub(super) span: Span,
    /// Where `value` begins in the document, if it stands there byte for byte. It does not if it
    /// is written with escapes.
    pub(super) verbatim_at: Option<usize>,
}

impl Text {
    /// Creates a string that has no place yet.
    pub fn new(value: impl Into<String>) -> Self {
        Self::implied(value, 0..0)
    }

    /// Creates a string that is not written anywhere. Errors about it point at `span`.
    pub(super) fn implied(value: impl Into<String>, span: Span) -> Self {
        Self { value: value.into(), span, verbatim_at: None }
    }

    /// Returns where the bytes `inner` of the value are in the document. Without `inner`, or if
    /// escapes hide that, it returns the span of the whole string.
    pub(super) fn locate(&self, inner: Option<Span>) -> Span {
        match (self.verbatim_at, inner) {
            (Some(start), Some(inner)) => start + inner.start..start + inner.end,
            _ => self.span.clone(),
        }
    }
}

/// The strings of one key, and their place.
#[derive(Clone, Debug)]
pub struct List {
    pub(super) items: Vec<Text>,
    pub(super) span: Span,
    /// Whether an item was dropped with an error, because it is no string.
    pub(super) has_lost_items: bool,
}

impl List {
    /// Creates a list that has no place yet.
    pub fn new(items: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let items = items.into_iter().map(|item| Text::new(item.as_ref())).collect_vec();
        Self { items, span: 0..0, has_lost_items: false }
    }
}
