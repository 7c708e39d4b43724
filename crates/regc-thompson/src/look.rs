//! Assertions. Each is a function of the contexts on the two sides of a position.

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
    /// Any other Unicode word character.
    Word,
    /// An invalid byte, beside which `\B` and the half boundaries never hold.
    Invalid,
}

impl Context {
    /// Whether `look` holds between `before` and `after`.
    pub fn satisfies(look: Look, before: Self, after: Self) -> bool {
        use Context::*;
        let ascii = (before == AsciiWord, after == AsciiWord);
        let word = (ascii.0 || before == Word, ascii.1 || after == Word);
        let inside_crlf = (before, after) == (CarriageReturn, LineFeed);
        match look {
            Look::Start => before == Edge,
            Look::End => after == Edge,
            Look::StartLF => matches!(before, Edge | LineFeed),
            Look::EndLF => matches!(after, Edge | LineFeed),
            Look::StartCRLF => matches!(before, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Look::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !inside_crlf,
            Look::WordAscii => ascii.0 != ascii.1,
            Look::WordAsciiNegate => ascii.0 == ascii.1,
            Look::WordStartAscii => !ascii.0 && ascii.1,
            Look::WordEndAscii => ascii.0 && !ascii.1,
            Look::WordStartHalfAscii => !ascii.0,
            Look::WordEndHalfAscii => !ascii.1,
            Look::WordUnicode => word.0 != word.1,
            Look::WordUnicodeNegate => word.0 == word.1 && before != Invalid && after != Invalid,
            Look::WordStartUnicode => !word.0 && word.1,
            Look::WordEndUnicode => word.0 && !word.1,
            Look::WordStartHalfUnicode => !word.0 && before != Invalid,
            Look::WordEndHalfUnicode => !word.1 && after != Invalid,
        }
    }

    /// The contexts beyond `Edge` and `Other` that `looks` need, with their symbols. A symbol
    /// has the first context that holds it.
    pub(crate) fn needed_by(looks: LookSet) -> Vec<(Self, SymbolSet)> {
        let mut needed = Vec::new();
        if looks.contains_anchor_line() {
            needed.push((Self::LineFeed, SymbolSet::single('\n')));
        }
        if looks.contains_anchor_crlf() {
            needed.push((Self::CarriageReturn, SymbolSet::single('\r')));
        }
        if looks.contains_word_ascii() {
            needed.push((Self::AsciiWord, builtin_class(r"(?-u:\w)")));
        }
        if looks.contains_word_unicode() {
            needed.push((Self::Word, builtin_class(r"\w")));
        }
        let need_validity =
            [Look::WordUnicodeNegate, Look::WordStartHalfUnicode, Look::WordEndHalfUnicode];
        if need_validity.into_iter().any(|look| looks.contains(look)) {
            needed.push((Self::Invalid, SymbolSet::single(INVALID)));
        }
        needed
    }
}

fn builtin_class(pattern: &str) -> SymbolSet {
    match regex_syntax::parse(pattern).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(class)) => SymbolSet::from_class(&class),
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}
