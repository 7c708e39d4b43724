//! Finds a keyword that the automaton stopped inside.
//!
//! Keywords are looked up after the rule of identifiers has matched. Where they ignore case, an `s`
//! may be a `ſ` and a `k` a kelvin sign, which an identifier such as `[a-z]+` cannot have: on `ſelect`
//! the automaton stops at once. A trie of the keywords with those letters then reads the token again,
//! and stops where no keyword goes on.
//!
//! The nodes are numbered breadth first from the root 0, so the children of each are neighbours.

use core::ops::Range;

use crate::runtime::common::scan;
use crate::runtime::lexer::keywords;

/// Marks the letter of a node at which a keyword ends.
pub const ENDS_WORD: u8 = 0x80;

/// Whether a scan that stopped at `stop` may be inside a keyword.
#[inline(always)]
pub fn is_needed(input: &[u8], stop: usize) -> bool {
    matches!(input.get(stop..), Some([0xC5, 0xBF, ..] | [0xE2, 0x84, 0xAA, ..]))
}

/// The outcome `scanned` of a scan from `start`, or else a longer keyword with the label `host`.
/// `letters` has the small letter that leads to each node.
#[cold]
pub fn or_longer(
    letters: &[u8],
    children: impl Fn(usize) -> Range<usize>,
    host: usize,
    input: &[u8],
    start: usize,
    scanned: scan::Scan,
) -> scan::Scan {
    let scan::Scan { mut label, mut end, stop } = scanned;
    let mut node = 0;
    let mut at = start;
    while let Some((letter, width)) = keywords::letter(&input[at..]) {
        let letter = letter.to_ascii_lowercase();
        let Some(child) = children(node).find(|&child| letters[child] & !ENDS_WORD == letter)
        else {
            break;
        };
        node = child;
        at += width;
        if at > end && letters[node] & ENDS_WORD != 0 {
            label = host;
            end = at;
        }
    }
    let wants_more = at == input.len() && !children(node).is_empty();
    scan::Scan { label, end, stop: stop.max(at + usize::from(wants_more)) }
}
