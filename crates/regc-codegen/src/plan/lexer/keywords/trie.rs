//! The tables of the kernel `keyword_trie`.

use std::collections::VecDeque;

use crate::plan::tables::cells::Cells;
use crate::runtime::lexer::keyword_trie::ENDS_WORD;

/// A trie whose nodes are numbered breadth first.
#[derive(Debug)]
pub(crate) struct Trie {
    /// The letter that leads to each node, with `ENDS_WORD` where a word ends.
    pub(crate) letters: Cells,
    /// The first child of each node, and then the number of nodes. Its children end where those of
    /// the next node begin.
    pub(crate) first_children: Cells,
}

/// A node, as the sorted words that go through it.
struct Node<'a> {
    words: &'a [&'a [u8]],
    depth: usize,
}

impl Trie {
    /// The trie of `words`, which are ASCII and not empty.
    pub(super) fn of(mut words: Vec<&[u8]>) -> Self {
        words.sort_unstable();
        let mut letters = vec![0];
        let mut first_children = Vec::new();
        let mut queue = VecDeque::from([Node { words: &words, depth: 0 }]);
        while let Some(Node { words, depth }) = queue.pop_front() {
            first_children.push(letters.len());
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

    pub(super) fn bytes(&self) -> usize {
        self.letters.bytes.len() + self.first_children.bytes.len()
    }
}
