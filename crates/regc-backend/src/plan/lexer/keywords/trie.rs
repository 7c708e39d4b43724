//! Builds the tables of the runtime module `keyword_trie`, which finds the keywords that are
//! spelled with a `ſ` or a kelvin sign.
//!
//! The nodes are numbered breadth first, so the children of a node are consecutive, and those of
//! the next node follow them. One number for each node then gives all the edges.
//!
//! ```text
//! words: as, ask, is
//!
//! node             0   1   2   3    4    5
//! letters          -   a   i   s*   s*   k*       (* is ENDS_WORD)
//! first_children   1   3   4   5    6    6    6
//! ```

use std::collections::VecDeque;

use regc_thompson::order;

use crate::plan::tables::cells::Cells;
use crate::runtime::lexer::keyword_trie::ENDS_WORD;

/// A trie whose nodes are numbered breadth first.
#[derive(Debug)]
pub(crate) struct Trie {
    /// The letter that leads to each node, with `ENDS_WORD` where a word ends.
    pub(crate) letters: Cells,
    /// The first child of each node, and then the number of nodes. The children of a node end where
    /// those of the next node begin.
    pub(crate) first_children: Cells,
}

/// A node whose children are not yet numbered.
struct Node<'a> {
    /// The words that go through it, sorted.
    words: &'a [&'a [u8]],
    /// The number of letters that lead to it.
    depth: usize,
}

impl Trie {
    /// Builds the trie of `words`, which are ASCII and not empty.
    pub(super) fn of(mut words: Vec<&[u8]>) -> Self {
        order::sort(&mut words);
        let mut letters = vec![0];
        let mut first_children = Vec::new();
        let mut queue = VecDeque::from([Node { words: &words, depth: 0 }]);
        while let Some(Node { words, depth }) = queue.pop_front() {
            first_children.push(letters.len());
            // A word that ends at this node sorts before the longer ones.
            let longer = &words[words.partition_point(|word| word.len() == depth)..];
            for words in longer.chunk_by(|first, second| first[depth] == second[depth]) {
                let mark = if words[0].len() == depth + 1 { ENDS_WORD } else { 0 };
                letters.push(usize::from(words[0][depth] | mark));
                queue.push_back(Node { words, depth: depth + 1 });
            }
        }
        first_children.push(letters.len());
        Self {
            letters: Cells::new(letters.into_iter()),
            first_children: Cells::new(first_children.into_iter()),
        }
    }

    /// Returns the size of both tables.
    pub(super) fn bytes(&self) -> usize {
        self.letters.bytes.len() + self.first_children.bytes.len()
    }
}
