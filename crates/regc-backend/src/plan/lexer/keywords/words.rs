//! Lists the words of a rule that matches only a few, such as `true|false` or `(?i)select`.
//!
//! By now `(?i)` has been turned into sets, so `(?i)if` is `[Ii][Ff]`. It matches four strings, but
//! is one word if the table ignores case. A rule is therefore read under each [`Case`] in turn: a
//! *letter* is a byte of ASCII that stands for all its *spellings*, and each set in the rule must
//! be exactly the spellings of a few letters.
//!
//! ```text
//! set       Exact     Ascii   Unicode
//! [ab]      a, b      -       -
//! [Aa]      -         a       a
//! [Ss]      -         s       -
//! [Ssſ]     -         -       s
//! [_0]      0, _      0, _    0, _
//! ```

use regc_thompson::CollectVec;
use regc_thompson::order;
use regc_thompson::{Expr, SetTable, Symbol, SymbolSet};

use crate::runtime::lexer::keywords::LONGEST;

/// The bit in which a small letter of ASCII differs from its capital.
pub(super) const CASE_BIT: u8 = 0x20;
const KELVIN_SIGN: char = '\u{212A}';

/// The most words of one rule.
const MOST_WORDS: usize = 256;
/// The number of symbols of a set, from the lowest, among which its letters are looked for.
const MOST_SYMBOLS: usize = 8;

/// The letters of a keyword. They are ASCII, and small if case is ignored.
pub(crate) type Word = Vec<u8>;

/// How a table of keywords treats case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    /// A letter has one spelling.
    Exact,
    /// A letter may also be its capital.
    Ascii,
    /// As under `(?i)`: beside that, an `s` may be a `ſ` and a `k` a kelvin sign. No other
    /// character folds to ASCII.
    Unicode,
}

impl Case {
    /// All three, with the cheapest look-up first.
    pub(super) const ALL: [Self; 3] = [Self::Exact, Self::Ascii, Self::Unicode];

    /// Returns the bits that are set in each byte of a word to make its key.
    pub(crate) fn bits(self) -> u8 {
        if self == Self::Exact { 0 } else { CASE_BIT }
    }

    /// Returns the symbols that `letter` stands for.
    pub(super) fn spellings(self, letter: u8) -> impl Iterator<Item = Symbol> {
        let has_other_case = self != Self::Exact && letter.is_ascii_alphabetic();
        let other_case = has_other_case.then_some(letter ^ CASE_BIT);
        let wide = match (self, letter.to_ascii_lowercase()) {
            (Self::Unicode, b's') => Some('ſ'),
            (Self::Unicode, b'k') => Some(KELVIN_SIGN),
            _ => None,
        };
        [letter].into_iter().chain(other_case).map(Symbol::from).chain(wide.map(Symbol::from))
    }

    /// Returns true if some spelling of `word` is not ASCII.
    pub(super) fn has_wide_spelling(self, word: &[u8]) -> bool {
        word.iter().flat_map(|&letter| self.spellings(letter)).any(|symbol| symbol >= 0x80)
    }

    /// Returns the letters whose spellings are exactly `set`, if there are a few such.
    fn letters(self, set: &SymbolSet) -> Option<Vec<u8>> {
        let mut letters = Vec::new();
        for symbol in set.iter().take(MOST_SYMBOLS) {
            let Some(byte) = u8::try_from(symbol).ok().filter(u8::is_ascii) else { continue };
            if byte.is_ascii_uppercase() {
                if self != Self::Exact {
                    // It is a spelling of the small letter.
                    continue;
                }
                if set.contains((byte ^ CASE_BIT).into()) {
                    // Each set such as `[Ss]` would double the words. Another `Case` suits it.
                    return None;
                }
            }
            letters.push(byte);
        }
        let mut spelling_count = 0;
        for symbol in letters.iter().flat_map(|&letter| self.spellings(letter)) {
            if !set.contains(symbol) {
                return None;
            }
            spelling_count += 1;
        }
        (spelling_count == set.len()).then_some(letters)
    }

    /// Returns the sorted words whose spellings are exactly what `expr` matches. Returns `None` if
    /// there are no such words, or if they are too many or too long.
    pub(super) fn words(self, expr: &Expr, sets: &SetTable) -> Option<Vec<Word>> {
        let mut words = match expr {
            Expr::Epsilon => vec![Word::new()],
            Expr::Set(set) => {
                self.letters(sets.get(*set))?.into_iter().map(|letter| vec![letter]).collect_vec()
            }
            Expr::Group(_, inner) => self.words(inner, sets)?,
            Expr::Union(alternatives) => {
                let mut words = Vec::new();
                for alternative in alternatives {
                    words.extend(self.words(alternative, sets)?);
                }
                words
            }
            Expr::Repeat(repeat, inner) if repeat.max == Some(1) && !repeat.lazy => {
                let mut words = self.words(inner, sets)?;
                if repeat.min == 0 {
                    words.push(Word::new());
                }
                words
            }
            Expr::Concat(parts) => {
                let mut words = vec![Word::new()];
                for part in parts {
                    words = concatenations(&words, &self.words(part, sets)?)?;
                }
                words
            }
            _ => return None,
        };
        order::sort(&mut words);
        words.dedup();
        let fits = words.len() <= MOST_WORDS && words.iter().all(|word| word.len() <= LONGEST);
        fits.then_some(words)
    }
}

/// Returns each of `heads` followed by each of `tails`, unless that makes too many words.
fn concatenations(heads: &[Word], tails: &[Word]) -> Option<Vec<Word>> {
    if heads.len() * tails.len() > MOST_WORDS {
        return None;
    }
    let mut words = Vec::new();
    for head in heads {
        for tail in tails {
            words.push([&head[..], tail].concat());
        }
    }
    Some(words)
}
