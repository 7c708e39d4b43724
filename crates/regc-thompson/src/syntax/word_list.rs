//! Long lists of plain words, which are read as a tree of their common prefixes.
//!
//! `regex-syntax` is not needed for them, the NFA is smaller, and words that the subset
//! construction follows together are neighbours in it.

use super::regex::literal;
use super::{Options, Target};
use crate::{Expr, LimitError};

/// The bytes from which a text is long. A shorter one keeps the form in which it is written.
const LONG: usize = 4_096;
/// The most forks on the way to a word, which bounds the depth of the expression.
const MOST_FORKS: usize = 8;

/// The words of the lines since the last one that is more than words.
pub(super) struct WordList<'a> {
    words: Vec<&'a str>,
    is_wanted: bool,
}

impl<'a> WordList<'a> {
    /// An empty list for the lines of `text`, in regex syntax.
    pub(super) fn new(text: &str, options: Options) -> Self {
        Self {
            words: Vec::new(),
            is_wanted: text.len() >= LONG && !(options.ignore_case || options.ignore_ascii_case),
        }
    }

    /// Adds the words of `line`, if it is only words with `|` between them.
    pub(super) fn takes(&mut self, line: &'a str) -> bool {
        // Apart from `|`, these mean something only in a class or under `(?x)`.
        let is_sign = |c| regex_syntax::is_meta_character(c) && !"|#&-~".contains(c);
        let takes = self.is_wanted && !line.contains(is_sign);
        if takes {
            self.words.extend(line.split('|'));
        }
        takes
    }

    /// Moves the words to `alternatives`.
    pub(super) fn flush(
        &mut self,
        alternatives: &mut Vec<Expr>,
        target: &mut Target,
    ) -> Result<(), LimitError> {
        fork(&mut self.words, MOST_FORKS, alternatives, target)?;
        self.words.clear();
        Ok(())
    }
}

/// Adds an alternative for each first character of `words`. Words that differ in it never match in
/// one place, so their order is free. Only the empty word has to keep its rank among the others.
fn fork(
    words: &mut [&str],
    forks: usize,
    alternatives: &mut Vec<Expr>,
    target: &mut Target,
) -> Result<(), LimitError> {
    let first = |word: &&str| word.chars().next();
    for run in words.chunk_by_mut(|a, b| a.is_empty() == b.is_empty()) {
        run.sort_by_key(first);
        for group in run.chunk_by_mut(|a, b| forks > 0 && first(a) == first(b)) {
            let prefix = group.iter().fold(group[0], |prefix, word| common_prefix(prefix, word));
            let mut expr = literal(prefix.as_bytes(), target)?;
            if group.iter().any(|word| word.len() > prefix.len()) {
                group.iter_mut().for_each(|word| *word = &word[prefix.len()..]);
                let mut endings = Vec::new();
                fork(group, forks - 1, &mut endings, target)?;
                expr = Expr::Concat(vec![expr, Expr::joined(endings, Expr::Union)]);
            }
            alternatives.push(expr);
        }
    }
    Ok(())
}

fn common_prefix<'a>(a: &'a str, b: &str) -> &'a str {
    let length = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    &a[..a.floor_char_boundary(length)]
}
