//! Which characters may be symbols of an expression, and which are its signs.

use regc_thompson::{SymbolSet, Unit};

/// The operators that show a text to be an expression. Prose has dots, commas and parentheses too.
const OPERATORS: &str = "*∗⋆✱★＊+＋⁺|∣｜∪⋃∨∩⋂∖¬∘·⋅^²³⁴⁵\\[{";
/// The constants that are written like letters.
const CONSTANTS: &str = "εϵɛλΛ∅øØφϕΦΣ∑𝜀𝜖𝜆";
/// The letters that students write for union and for ε.
const LETTERS_AS_SIGNS: &str = "UuveE";

/// The characters that may be symbols.
#[derive(Clone, Debug)]
pub(in crate::theory::grading) struct Symbols {
    set: SymbolSet,
    is_known: bool,
}

impl Symbols {
    /// Returns the symbols of a known alphabet.
    pub(in crate::theory::grading) fn known(set: SymbolSet) -> Self {
        Self { set, is_known: true }
    }

    /// Returns the possible symbols of a key that has no alphabet yet: every character but the
    /// marks of code and of mathematics.
    pub(in crate::theory::grading) fn unknown() -> Self {
        let marks = SymbolSet::union_of(&['$', '`'].map(SymbolSet::single));
        Self { set: Unit::Char.all().without(&marks), is_known: false }
    }

    /// Returns the possible symbols once a text has `declared` its alphabet.
    pub(super) fn with_declared(&self, declared: &SymbolSet) -> Self {
        if self.is_known {
            Self::known(SymbolSet::union_of([&self.set, declared]))
        } else {
            Self::known(declared.clone())
        }
    }

    pub(super) fn is_known(&self) -> bool {
        self.is_known
    }

    pub(super) fn contains(&self, c: char) -> bool {
        self.set.contains(c.into())
    }

    /// Whether each character of `text` may be a symbol, white space aside.
    pub(super) fn can_spell(&self, text: &str) -> bool {
        text.chars().all(|c| c.is_whitespace() || self.contains(c))
    }

    /// Whether `c` is a letter or a digit that is neither a symbol nor a sign.
    pub(super) fn is_foreign(&self, c: char) -> bool {
        is_letter_or_digit(c) && !self.contains(c) && !LETTERS_AS_SIGNS.contains(c)
    }

    /// Whether any of them is a character that wrapping is made of: no letter or digit, or one of
    /// enough letters to write words with.
    pub(in crate::theory::grading) fn can_spell_wrapping(&self) -> bool {
        const FEWEST_LETTERS_OF_PROSE: usize = 6;
        let chars = || self.set.iter().filter_map(char::from_u32);
        chars().any(|c| !c.is_alphanumeric())
            || chars().filter(|c| c.is_alphabetic()).count() >= FEWEST_LETTERS_OF_PROSE
    }
}

/// Whether `c` is a letter or a digit of some language. The mathematical and wide forms are not:
/// they are how slides write symbols.
pub(super) fn is_letter_or_digit(c: char) -> bool {
    let is_mathematical = matches!(c, '\u{FF01}'..='\u{FF5E}' | '\u{1D400}'..='\u{1D7FF}');
    (c.is_alphabetic() || c.is_ascii_digit()) && !is_mathematical && !CONSTANTS.contains(c)
}

/// Whether `text` has an operator, and so is more than a name or a string.
pub(super) fn has_operator(text: &str) -> bool {
    text.contains(|c| OPERATORS.contains(c))
}

/// Whether `text` has anything that an operator could apply to.
pub(super) fn has_operand(text: &str) -> bool {
    text.contains(|c: char| c.is_alphanumeric() || CONSTANTS.contains(c))
}
