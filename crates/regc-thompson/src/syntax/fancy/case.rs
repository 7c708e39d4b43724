//! The ways to compare letters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};

use crate::{Symbol, SymbolSet};

/// Which letters count as the same. A later variant tells fewer apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Case {
    /// Each letter is only itself.
    Exact,
    /// The case of ASCII letters is ignored.
    Ascii,
    /// Unicode's simple case folding.
    Unicode,
}

impl Case {
    /// Returns the symbols that count as the same as `symbol`.
    pub(super) fn variants(self, symbol: Symbol) -> SymbolSet {
        match (self, char::from_u32(symbol)) {
            (Self::Ascii, Some(c)) => {
                let both = [c.to_ascii_uppercase(), c.to_ascii_lowercase()].map(Symbol::from);
                SymbolSet::from_ranges(both.map(|letter| (letter, letter)))
            }
            (Self::Unicode, Some(c)) => {
                let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
                class.case_fold_simple();
                SymbolSet::from_class(&Class::Unicode(class))
            }
            _ => SymbolSet::single(symbol),
        }
    }

    /// Returns the least of the variants of `symbol`, which stands for them all.
    pub(super) fn key(self, symbol: Symbol) -> Symbol {
        if self == Self::Exact { symbol } else { self.variants(symbol).ranges()[0].0 }
    }
}
