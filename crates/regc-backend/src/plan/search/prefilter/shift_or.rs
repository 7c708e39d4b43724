//! The prefilter `shift_or`: a test of each of the first symbols, for patterns with no rare byte.
//!
//! # Problem
//!
//! Every letter can begin a match of `[a-z]{8}`, and most words pass four probes. What is rare is
//! that all eight symbols pass.
//!
//! # Idea
//!
//! Shift-or (Baeza-Yates and Gonnet, "A new approach to text searching") tests up to a word's bits
//! of symbols at the same cost as one. It needs a table that says for each byte which symbols
//! cannot have it. A character of several bytes is one symbol, and each of its bytes is tested
//! against all the bytes that the symbol can have.
//!
//! # Example
//!
//! ```text
//! [ab][bc]    byte   a      b      c      others
//!             mask   0b10   0b00   0b01   0b11      bit n: symbol n cannot have the byte
//! ```
//!
//! # Invariants
//!
//! A bit is set only if no match has that byte in that symbol. A site has at most 32 symbols, which
//! is within the 56 that the runtime module takes.

use regc_thompson::Unit;

use super::call::{Call, Table, TableForm, Value};
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use crate::base::text::counted;
use crate::plan::costs;
use crate::plan::frequency::{Script, Text};
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;

/// The number of symbols that allow a space from which indentation is expected to pass.
const MANY_SPACES: usize = 10;
/// The text that stands for all those in another script than the expected one.
const FOREIGN_TEXT: Text = Text::Other(Script::Cyrillic);
/// A symbol is misjudged if it passes with less than this chance in the expected text…
const RARE_SYMBOL: f64 = 0.15;
/// …and with more than this chance in `FOREIGN_TEXT`.
const COMMON_SYMBOL: f64 = 0.6;

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    // One symbol is a single probe.
    if site.symbols.len() < 2 {
        return Vec::new();
    }
    let mut symbols = site.symbols.to_vec();
    let is_wide =
        site.alphabet.unit() == Unit::Char && symbols.iter().any(|bytes| !bytes.is_ascii());
    let estimate = if is_wide {
        // A stray continuation byte after a match must not count against its last symbol.
        let last = symbols.len() - 1;
        symbols[last] = symbols[last] | ByteSet::of(0x80..0xC0);
        wide_estimate(&symbols, site.text)
    } else {
        narrow_estimate(&symbols, site.text)
    };
    let call = Call::new("shift_or", if is_wide { "find_wide" } else { "find" })
        .argument(Value::Table(masks(&symbols)))
        .argument(Value::Number(symbols.len()));
    let description = counted(symbols.len(), "symbol");
    vec![Proposal { has_clustered_hits: true, ..Proposal::new(description, estimate, call) }]
}

/// Returns the estimate for `symbols` that are one byte each.
fn narrow_estimate(symbols: &[ByteSet], text: Text) -> Estimate {
    let mut hit_rate: f64 = symbols.iter().map(|&bytes| text.symbol_chance(bytes)).product();
    if symbols.iter().filter(|bytes| bytes.contains(b' ')).count() >= MANY_SPACES {
        hit_rate *= costs::INDENTATION;
    }
    Estimate { loop_cost: costs::SHIFT_OR_LOOP, hit_rate }
}

/// Returns the estimate for `symbols` that are characters.
fn wide_estimate(symbols: &[ByteSet], text: Text) -> Estimate {
    let hit_rate_in =
        |text: Text| symbols.iter().map(|&bytes| text.character_chance(bytes)).product::<f64>();
    // A class such as `\p{Lu}` is rare, but its bytes spell all the letters of other scripts.
    let is_misjudged = |&bytes: &ByteSet| {
        text.character_chance(bytes) < RARE_SYMBOL
            && FOREIGN_TEXT.character_chance(bytes & ByteSet::of(0..0xE0)) > COMMON_SYMBOL
    };
    let mut hit_rate = hit_rate_in(text);
    if symbols.iter().any(is_misjudged) {
        hit_rate = hit_rate.max(costs::OTHER_SCRIPT * hit_rate_in(FOREIGN_TEXT));
    }
    Estimate { loop_cost: costs::SHIFT_OR_WIDE_LOOP, hit_rate }
}

fn masks(symbols: &[ByteSet]) -> Table {
    let mut masks = [(1u64 << symbols.len()) - 1; 256];
    for (index, allowed) in symbols.iter().enumerate() {
        for byte in allowed.iter() {
            masks[usize::from(byte)] &= !(1 << index);
        }
    }
    Table {
        name: "RULED_OUT",
        doc: "For each byte, the first symbols of a match that cannot have it.",
        form: TableForm::ByByte,
        cells: Cells::words(masks.into_iter()),
    }
}
