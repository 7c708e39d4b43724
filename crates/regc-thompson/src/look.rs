//! Assertions such as `^` and `\b`, and the contexts that decide them.
//!
//! # Problem
//!
//! An assertion reads no symbol, but depends on the text around its position. An automaton can
//! remember only a finite amount about that text, and should remember as little as it can.
//!
//! # Idea
//!
//! Every assertion of the `regex` crate looks at no more than one symbol on each side, and asks
//! only what kind of symbol it is. A [`Context`] is such a kind. [`Context::satisfies`] is then the
//! whole meaning of the assertions: a function of the contexts before and after a position.
//!
//! A pattern gets only the contexts that its assertions need ([`Context::needed_by`]). All other
//! symbols have the context `Other`, so they do not add classes or states.
//!
//! # Example
//!
//! ```text
//! pattern      contexts                 the symbol `x` has
//! a$           Edge, Other              Other
//! (?m)a$       Edge, Other, LineFeed    Other
//! a\b          Edge, Other, Word        Word
//! a(?-u:\b)    Edge, Other, AsciiWord   AsciiWord
//! ```
//!
//! # Invariants
//!
//! A symbol's context depends on the pattern, as the example shows. `satisfies` must give the right
//! answer for an assertion under any choice of contexts that includes those which it needs.

use regex_syntax::hir::HirKind;
pub use regex_syntax::hir::{Look, LookSet};

use crate::{INVALID, SymbolSet};

/// What assertions can know about the symbol on one side of a position.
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
