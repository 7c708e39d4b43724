//! The rules that match only a few words, and how those treat case.

use regc_thompson::{Expr, SetTable, Symbol, SymbolSet};

use crate::runtime::lexer::keywords::LONGEST;

/// The most words of one rule.
const MOST_WORDS: usize = 256;

/// What a table of keywords makes of case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Exact,
    /// It is ignored in ASCII.
    Ascii,
    /// It is ignored as `(?i)` does.
    Unicode,
}

impl Case {
    pub(super) const ALL: [Self; 3] = [Self::Exact, Self::Ascii, Self::Unicode];

    /// The bits that each byte of a key gets.
    pub(crate) fn bits(self) -> u8 {
        if self == Self::Exact { 0 } else { 0x20 }
    }

    /// The symbols that stand for `letter`.
    pub(super) fn spellings(self, letter: u8) -> impl Iterator<Item = Symbol> {
        let twin = (self != Self::Exact && letter.is_ascii_alphabetic()).then_some(letter ^ 0x20);
        let wide = match (self, letter.to_ascii_lowercase()) {
            (Self::Unicode, b's') => Some('ſ'),
            (Self::Unicode, b'k') => Some('\u{212A}'),
            _ => None,
        };
        [letter].into_iter().chain(twin).map(Symbol::from).chain(wide.map(Symbol::from))
    }

    /// Whether some spelling of `word` is not ASCII.
    pub(super) fn has_wide_spelling(self, word: &[u8]) -> bool {
        word.iter().flat_map(|&letter| self.spellings(letter)).any(|symbol| symbol >= 0x80)
    }

    /// The letters whose spellings are exactly `set`, if it is that of a few.
    fn letters(self, set: &SymbolSet) -> Option<Vec<u8>> {
        // A pair such as `[Ss]` would double the words, and is the business of the other kinds.
        let has_pair = set
            .iter()
            .take(8)
            .any(|symbol| matches!(symbol, 0x41..=0x5A) && set.contains(symbol ^ 0x20));
        if self == Self::Exact && has_pair {
            return None;
        }
        let is_first = |letter: &u8| self == Self::Exact || !letter.is_ascii_uppercase();
        let letters: Vec<_> = set
            .iter()
            .take(8)
            .filter_map(|symbol| u8::try_from(symbol).ok())
            .filter(u8::is_ascii)
            .filter(is_first)
            .collect();
        let mut spelled = letters.iter().flat_map(|&letter| self.spellings(letter));
        let count = spelled.try_fold(0, |count, symbol| set.contains(symbol).then_some(count + 1));
        (count == Some(set.len())).then_some(letters)
    }

    /// The words whose spellings are all that `expr` matches, if there are few.
    pub(super) fn words(self, expr: &Expr, sets: &SetTable) -> Option<Vec<Vec<u8>>> {
        let mut words: Vec<Vec<u8>> = match expr {
            Expr::Epsilon => vec![Vec::new()],
            Expr::Set(set) => {
                self.letters(sets.get(*set))?.into_iter().map(|letter| vec![letter]).collect()
            }
            Expr::Group(_, sub) => self.words(sub, sets)?,
            Expr::Union(items) => items
                .iter()
                .map(|item| self.words(item, sets))
                .collect::<Option<Vec<_>>>()?
                .concat(),
            Expr::Repeat(repeat, sub) if repeat.max == Some(1) && !repeat.lazy => {
                self.words(sub, sets)?.into_iter().chain((repeat.min == 0).then(Vec::new)).collect()
            }
            Expr::Concat(items) => {
                items.iter().try_fold(vec![Vec::new()], |heads: Vec<Vec<u8>>, item| {
                    let tails = self
                        .words(item, sets)
                        .filter(|tails| tails.len() * heads.len() <= MOST_WORDS)?;
                    Some(
                        heads
                            .iter()
                            .flat_map(|head| {
                                tails.iter().map(move |tail| [&head[..], tail].concat())
                            })
                            .collect(),
                    )
                })?
            }
            _ => return None,
        };
        words.sort_unstable();
        words.dedup();
        (words.len() <= MOST_WORDS && words.iter().all(|word| word.len() <= LONGEST))
            .then_some(words)
    }
}
