//! Finds a keyword that the automaton stopped inside.
//!
//! # Problem
//!
//! A lexer's automaton matches keywords as identifiers, which are looked up afterwards. Where
//! keywords ignore case, an `s` may be a `ſ` and a `k` a kelvin sign. A rule of identifiers such as
//! `[a-z]+` has neither, so the automaton dies inside such a spelling of a keyword.
//!
//! # Idea
//!
//! When a scan stops at one of those two characters, a trie of the keywords with an `s` or a `k`
//! reads the token again. If it finds a longer match than the scan did, that is reported as an
//! identifier, and the usual look-up then tells which keyword it is.
//!
//! # Example
//!
//! On `aſk`, the automaton matches `a` and stops at 1. The trie reads `a`, `s` and `k`, and finds
//! that the keyword `ask` ends at 4. On `aſx` it finds `as` if that is a keyword, and else the `a`
//! stands.
//!
//! # Invariants
//!
//! - The nodes are numbered breadth first from the root 0, so the children of a node are a range.
//! - The trie stops where no keyword goes on, so it reads no more letters than the longest one has.

use core::ops::Range;

use crate::runtime::common::scan;
use crate::runtime::lexer::keywords;

/// The bit that is set in the letter of a node at which a keyword ends.
pub const ENDS_WORD: u8 = 0x80;

/// Returns true if a scan that stopped at `stop` died on a `ſ` or a kelvin sign.
#[inline(always)]
pub fn is_needed(input: &[u8], stop: usize) -> bool {
    matches!(input.get(stop..), Some([0xC5, 0xBF, ..] | [0xE2, 0x84, 0xAA, ..]))
}

/// Returns `scanned`, the outcome of a scan from `start`, unless a longer keyword begins there.
/// That gets the `identifier_label`. `letters` has the small letter that leads to each node.
#[cold]
pub fn or_longer(
    letters: &[u8],
    children: impl Fn(usize) -> Range<usize>,
    identifier_label: usize,
    input: &[u8],
    start: usize,
    scanned: scan::Scan,
) -> scan::Scan {
    let scan::Scan { mut label, mut end, stop } = scanned;
    let mut node = 0;
    let mut at = start;
    while let Some(keywords::Letter { ascii, width }) = keywords::letter(&input[at..]) {
        let letter = ascii.to_ascii_lowercase();
        let Some(child) = children(node).find(|&child| letters[child] & !ENDS_WORD == letter)
        else {
            break;
        };
        node = child;
        at += width;
        if at > end && letters[node] & ENDS_WORD != 0 {
            label = identifier_label;
            end = at;
        }
    }
    // A stop beyond the input says that more input could change the match.
    let wants_more = at == input.len() && !children(node).is_empty();
    scan::Scan { label, end, stop: stop.max(at + usize::from(wants_more)) }
}
