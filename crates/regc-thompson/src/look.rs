//! Assertions that look at one symbol on each side, such as `^`, `\b` and `(?!x)`, and the contexts
//! that decide them.
//!
//! # Problem
//!
//! An assertion reads no symbol, but depends on the text around its position. An automaton can
//! remember only a finite amount about that text, and should remember as little as it can.
//!
//! # Idea
//!
//! An [`Assertion`] asks only what kind of symbol is on each side. A *context* is the symbols that
//! no assertion of the pattern tells apart, so every assertion is a function of the contexts before
//! and after a position ([`Alphabet::satisfies`](crate::Alphabet::satisfies)).
//!
//! The anchors and boundaries of the `regex` crate ask for a [`Context`], such as "word character".
//! A pattern gets only those that it needs ([`Context::needed_by`]), and all other symbols have the
//! context `Other`. A [`Neighbor`] asks for a set of the pattern's own, which splits them further.
//!
//! # Example
//!
//! ```text
//! pattern      contexts                             the symbol `x` has
//! a$           Edge, Other                          Other
//! (?m)a$       Edge, Other, LineFeed                Other
//! a\b          Edge, Other, Word                    Word
//! a\b(?!x)     Edge, Other, Word, Word and `x`      Word and `x`
//! ```
//!
//! # Invariants
//!
//! A symbol's context depends on the pattern, as the example shows. `satisfies` must give the right
//! answer for an assertion under any choice of contexts that includes those which it needs.

use regex_syntax::hir::HirKind;
pub use regex_syntax::hir::{Look, LookSet};

use crate::{INVALID, SetId, SymbolSet};

/// The most contexts of an alphabet. A look-around that would need more is not made a [`Neighbor`].
pub const MAX_CONTEXTS: usize = 64;

/// One side of a position in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The text before it.
    Behind,
    /// The text after it.
    Ahead,
}

impl Side {
    /// Returns the other side.
    pub fn opposite(self) -> Self {
        match self {
            Self::Behind => Self::Ahead,
            Self::Ahead => Self::Behind,
        }
    }
}

/// A condition on the symbols just before and after a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    /// An anchor or a boundary, such as `^` or `\b`.
    Holds(Look),
    /// The negation of one, such as `(?!$)`.
    Fails(Look),
    /// A look-around of one symbol, such as `(?<![a-z])`.
    Neighbor(Neighbor),
}

/// The condition that the symbol on one side of a position is in a set, or that none there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbor {
    /// Where the symbol is.
    pub side: Side,
    /// Whether it must not be in the set. The edge of the input is in no set.
    pub is_negated: bool,
    /// The set.
    pub set: SetId,
}

impl Assertion {
    /// Returns the assertion that holds exactly where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Holds(look) => Self::Fails(look),
            Self::Fails(look) => Self::Holds(look),
            Self::Neighbor(neighbor) => {
                Self::Neighbor(Neighbor { is_negated: !neighbor.is_negated, ..neighbor })
            }
        }
    }

    /// Returns true if it may depend on the symbol on `side`.
    pub fn looks(self, side: Side) -> bool {
        match self {
            Self::Holds(look) | Self::Fails(look) => match look {
                Look::Start | Look::StartLF => side == Side::Behind,
                Look::End | Look::EndLF => side == Side::Ahead,
                _ => true,
            },
            Self::Neighbor(neighbor) => neighbor.side == side,
        }
    }
}

/// What the assertions of some expressions ask about symbols.
#[derive(Clone, Debug, Default)]
pub struct Questions {
    /// The anchors and boundaries.
    pub looks: LookSet,
    /// The set of each [`Neighbor`], once.
    pub neighbor_sets: Vec<SetId>,
}

impl Questions {
    /// Adds what `assertion` asks.
    pub fn add(&mut self, assertion: Assertion) {
        match assertion {
            Assertion::Holds(look) | Assertion::Fails(look) => self.looks.set_insert(look),
            Assertion::Neighbor(Neighbor { set, .. }) => {
                if !self.neighbor_sets.contains(&set) {
                    self.neighbor_sets.push(set);
                }
            }
        }
    }
}

/// What anchors and boundaries can know about the symbol on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// No symbol: the start or the end of the input.
    Edge,
    /// A symbol that none of the pattern's assertions cares about.
    Other,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// `[0-9A-Za-z_]`.
    AsciiWord,
    /// A Unicode word character. That includes those of ASCII unless the pattern also needs
    /// `AsciiWord`.
    Word,
    /// An invalid byte, beside which `\B` and the half boundaries never hold.
    Invalid,
}

/// A context with the symbols that can have it.
pub(crate) struct ContextSymbols {
    pub(crate) context: Context,
    pub(crate) symbols: SymbolSet,
}

impl Context {
    /// Returns true if `look` holds at a position with these contexts to its left and right.
    pub fn satisfies(look: Look, before: Self, after: Self) -> bool {
        use Context::*;
        let ascii_before = before == AsciiWord;
        let ascii_after = after == AsciiWord;
        let word_before = ascii_before || before == Word;
        let word_after = ascii_after || after == Word;
        let inside_crlf = before == CarriageReturn && after == LineFeed;
        match look {
            Look::Start => before == Edge,
            Look::End => after == Edge,
            Look::StartLF => matches!(before, Edge | LineFeed),
            Look::EndLF => matches!(after, Edge | LineFeed),
            Look::StartCRLF => matches!(before, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Look::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Look::WordAscii => ascii_before != ascii_after,
            Look::WordAsciiNegate => ascii_before == ascii_after,
            Look::WordStartAscii => !ascii_before && ascii_after,
            Look::WordEndAscii => ascii_before && !ascii_after,
            Look::WordStartHalfAscii => !ascii_before,
            Look::WordEndHalfAscii => !ascii_after,
            Look::WordUnicode => word_before != word_after,
            Look::WordUnicodeNegate => {
                word_before == word_after && before != Invalid && after != Invalid
            }
            Look::WordStartUnicode => !word_before && word_after,
            Look::WordEndUnicode => word_before && !word_after,
            Look::WordStartHalfUnicode => !word_before && before != Invalid,
            Look::WordEndHalfUnicode => !word_after && after != Invalid,
        }
    }

    /// Returns the contexts beyond `Edge` and `Other` that `looks` need. Their symbols may overlap,
    /// and a symbol has the first context that holds it.
    pub(crate) fn needed_by(looks: LookSet) -> Vec<ContextSymbols> {
        let mut needed = Vec::new();
        let mut need = |context, symbols| needed.push(ContextSymbols { context, symbols });
        if looks.contains_anchor_line() {
            need(Self::LineFeed, SymbolSet::single('\n'));
        }
        if looks.contains_anchor_crlf() {
            need(Self::CarriageReturn, SymbolSet::single('\r'));
        }
        if looks.contains_word_ascii() {
            need(Self::AsciiWord, builtin_class(r"(?-u:\w)"));
        }
        if looks.contains_word_unicode() {
            need(Self::Word, builtin_class(r"\w"));
        }
        let need_validity =
            [Look::WordUnicodeNegate, Look::WordStartHalfUnicode, Look::WordEndHalfUnicode];
        if need_validity.into_iter().any(|look| looks.contains(look)) {
            need(Self::Invalid, SymbolSet::single(INVALID));
        }
        needed
    }
}

/// Returns the symbols of `pattern`, which is one class in regex syntax.
fn builtin_class(pattern: &str) -> SymbolSet {
    match regex_syntax::parse(pattern).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => SymbolSet::from_class(&class),
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}
