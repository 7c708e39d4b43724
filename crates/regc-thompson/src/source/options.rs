//! The options that bear on how a source is read.

use crate::SymbolSet;
use crate::syntax::Syntax;

/// Each variant is one format in which a source file can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A pattern with one alternative on each line.
    Pattern,
    /// Edges, or a transition table.
    Fa,
    /// An automaton in JSON.
    Json,
    /// What JFLAP saves.
    Jflap,
    /// A transition table.
    Table,
    /// Graphviz's DOT.
    Dot,
    /// AT&T text.
    Att,
    /// Lexer rules.
    Lexer,
    /// A picture of TikZ's `automata` library, or a LaTeX document with one.
    Tikz,
}

/// A pattern that others refer to as `(?&name)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NamedPattern {
    /// Its name.
    pub name: String,
    /// Its text, in regex syntax.
    pub pattern: String,
}

/// How to read a source.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The notation of a pattern.
    pub syntax: Syntax,
    /// What a file holds, if that is not left to its extension and its content.
    pub from: Option<FileKind>,
    /// Σ, if it is known before the source is read. It settles what a doubtful symbol means: an
    /// `e` on an edge is ε if Σ has no `e`.
    pub alphabet: Option<SymbolSet>,
    /// Whether a pattern has the meaning of `regex::bytes`.
    pub bytes: bool,
    /// The definitions that are given beside the source.
    pub definitions: Vec<NamedPattern>,
    /// The letters of the flags with which a single pattern begins, though they are not in its
    /// text.
    pub flags: String,
    /// For course syntax: whether each `+` means "one or more".
    pub plus_repeats: bool,
    /// Whether a plain pattern in regex syntax keeps the shape that it was written in.
    pub keeps_shape: bool,
    /// Whether `a,b` in a JFLAP file means "a or b".
    pub jflap_commas: bool,
    /// Whether the source is a set of patterns, each of which matches by itself.
    pub is_set: bool,
    /// Whether the groups are to be captured, which those of a set cannot be.
    pub captures: bool,
}
