//! Reads a long list of plain words as a tree of their common prefixes.
//!
//! # Problem
//!
//! A list of many thousand words is slow to compile as a flat union. `regex-syntax` builds two
//! trees for it, and the NFA has a separate chain of states for each word. The words that the
//! subset construction follows together, those with a common prefix, may then lie far apart in
//! memory.
//!
//! # Idea
//!
//! Lines that hold only words bypass `regex-syntax`. Their words are grouped by their first
//! character, each group's common prefix is written once, and the endings are grouped in the same
//! way. The NFA is smaller, and words that are followed together are neighbours in it.
//!
//! Grouping reorders the words, but must not change which match is preferred. Two words can match
//! at the same position only if one is a prefix of the other. So words that differ in their first
//! character may be reordered freely. The empty word, which is what is left of a word that ends
//! where others go on, is a prefix of all, and no word may move past it.
//!
//! # Example
//!
//! ```text
//! words   tea | in | ten | te | team
//! tree    in | te(a | n | ε | am)
//! ```
//!
//! `am` is not joined with `a`, because `te` is preferred to `team` but not to `tea`.
//!
//! # Invariants
//!
//! - Of two words of which one is a prefix of the other, the earlier stays the earlier.
//! - The tree forks at most [`MAX_FORKS`] times on the way to a word. Below that, the endings are a
//!   flat union. So the depth of the expression is bounded, as later passes require.

use super::regex::literal;
use super::{Options, Target};
use crate::order;
use crate::{Expr, LimitError};

/// The length in bytes from which a source is read as a tree. A shorter one keeps the form in which
/// it is written.
const MIN_SOURCE_BYTES: usize = 4_096;
/// The most shared prefixes on the way to a word.
const MAX_FORKS: usize = 8;

/// Collects the words of consecutive lines that hold nothing but words.
pub(super) struct WordList<'a> {
    words: Vec<&'a str>,
    /// False if the source is short or ignores case. No line is accepted then.
    is_enabled: bool,
}

impl<'a> WordList<'a> {
    /// Creates an empty list for the lines of `text`, which is in regex syntax.
    pub(super) fn new(text: &str, options: Options) -> Self {
        let ignores_case = options.ignore_case || options.ignore_ascii_case;
        Self { words: Vec::new(), is_enabled: text.len() >= MIN_SOURCE_BYTES && !ignores_case }
    }

    /// Adds the words of `line` and returns true, if it is only words with `|` between them.
    pub(super) fn try_add(&mut self, line: &'a str) -> bool {
        // Apart from `|`, these mean something only in a class or under `(?x)`.
        let is_operator = |c| regex_syntax::is_meta_character(c) && !"|#&-~".contains(c);
        if !self.is_enabled || line.contains(is_operator) {
            return false;
        }
        self.words.extend(line.split('|'));
        true
    }

    /// Appends the tree of the collected words to `alternatives`, and empties the list.
    pub(super) fn flush(
        &mut self,
        alternatives: &mut Vec<Expr>,
        target: &mut Target,
    ) -> Result<(), LimitError> {
        add_tree(&mut self.words, MAX_FORKS, alternatives, target)?;
        self.words.clear();
        Ok(())
    }
}

/// Appends the tree of `words` to `alternatives`: one for each group with the same first character,
/// or one for each word if there are no `forks_left`.
fn add_tree(
    words: &mut [&str],
    forks_left: usize,
    alternatives: &mut Vec<Expr>,
    target: &mut Target,
) -> Result<(), LimitError> {
    let first_char = |word: &&str| word.chars().next();
    // Words are sorted only between empty words, and the sort is stable.
    for stretch in words.chunk_by_mut(|a, b| a.is_empty() == b.is_empty()) {
        order::sort_by_key(stretch, first_char);
        for group in stretch.chunk_by_mut(|a, b| forks_left > 0 && first_char(a) == first_char(b)) {
            alternatives.push(branch(group, forks_left, target)?);
        }
    }
    Ok(())
}

/// Returns the common prefix of `group`, followed by the tree of the endings. The prefix is cut off
/// the words in place.
fn branch(group: &mut [&str], forks_left: usize, target: &mut Target) -> Result<Expr, LimitError> {
    let prefix = group.iter().fold(group[0], |prefix, word| common_prefix(prefix, word));
    let head = literal(prefix.as_bytes(), target)?;
    // This holds for a single word, so it ends the recursion when no forks are left.
    if group.iter().all(|word| word.len() == prefix.len()) {
        return Ok(head);
    }
    for word in group.iter_mut() {
        *word = &word[prefix.len()..];
    }
    let mut endings = Vec::new();
    add_tree(group, forks_left - 1, &mut endings, target)?;
    Ok(Expr::Concat(vec![head, Expr::joined(endings, Expr::Union)]))
}

/// Returns the longest run of whole characters that both `a` and `b` begin with.
fn common_prefix<'a>(a: &'a str, b: &str) -> &'a str {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b);
    &a[..shared.map(|(c, _)| c.len_utf8()).sum()]
}
