//! How often several probes pass together. A probe is a test of the byte at one offset.
//!
//! # Problem
//!
//! If the bytes of a text were independent, the hit rate of a prefilter would be the product of
//! the chances of its probes. They are not: `h` is far more common after `t`, and a text with one
//! `=` has rows of them. A prefilter that counts on independence is slow on such a text.
//!
//! # Idea
//!
//! The chance of a probe is raised for each way in which it depends on the probes before it: it is
//! next to one, it tests for the same bytes, or it is in the same character. The product is raised
//! once more for each probe but the first. The amounts are guesses, from `plan/costs.rs`.
//!
//! # Example
//!
//! A probe that passes with the chance 0.01 by itself is given
//!
//! ```text
//! 0.015   next to another probe          (0.01 * NEIGHBOUR_CORRELATION)
//! 0.1     after one for the same byte    (0.01 ^ REPEATED_BYTE)
//! ```
//!
//! So the planner prefers probes that are apart, and for different bytes.
//!
//! # Invariants
//!
//! No correction lowers a chance, and none raises it above 1.

use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path, shortest};
use crate::runtime::common::utf8::is_continuation;

/// The most probes of one prefilter.
pub(super) const MAX_PROBES: usize = 4;
/// The length from which probes leave enough of a path untested for a hit to be far from a match.
/// On a shorter pattern, more hits than expected are as many more matches, and no loss.
const LONG_PATH: usize = MAX_PROBES;

/// The dependences that are assumed between the probes of one prefilter.
#[derive(Clone, Copy)]
pub(super) struct Correlation {
    pub(super) text: Text,
    /// Whether a second probe for the same bytes counts for little. In a text where those bytes are
    /// common after all, they are so at both offsets.
    discounts_repeats: bool,
    /// Whether a second probe in one character counts for little, since a few characters make up
    /// much of any text.
    discounts_characters: bool,
}

impl Correlation {
    /// Returns the assumptions for probes on `paths`, which begin a match or lie inside it.
    pub(super) fn new(text: Text, paths: &[Path], is_inside_match: bool) -> Self {
        let discounts_repeats =
            paths.len() == 1 && (is_inside_match || shortest(paths) >= LONG_PATH);
        Self {
            text,
            discounts_repeats,
            discounts_characters: text != Text::Ascii && (is_inside_match || discounts_repeats),
        }
    }

    /// Returns these assumptions with every dependence turned on. They suit the choice between
    /// offsets, where overestimating all of them does no harm.
    pub(super) fn pessimistic(self) -> Self {
        Self { discounts_repeats: true, discounts_characters: self.text != Text::Ascii, ..self }
    }

    /// Returns the chance that a probe for `bytes` at `offset` of `path` passes, given that the
    /// probes at the offsets `passed` have.
    pub(super) fn pass_chance(
        self,
        bytes: ByteSet,
        path: &[ByteSet],
        offset: usize,
        passed: &[usize],
    ) -> f64 {
        let mut chance = self.text.mixed_chance(bytes) + margin(bytes, self.text);
        if passed.iter().any(|other| other.abs_diff(offset) == 1) {
            chance = raised(chance, costs::NEIGHBOUR_CORRELATION);
        }
        if self.discounts_repeats && passed.iter().any(|&other| path[other] == path[offset]) {
            let is_one_byte = bytes.iter().count() == 1;
            chance =
                chance.powf(if is_one_byte { costs::REPEATED_BYTE } else { costs::REPEATED_SET });
        }
        if self.discounts_characters
            && passed.iter().any(|&other| share_a_character(path, offset, other))
        {
            chance = costs::SAME_CHARACTER + (1.0 - costs::SAME_CHARACTER) * chance;
        }
        chance
    }
}

/// Returns what is added to the chance of a probe for `bytes`. Only bytes beyond ASCII, in ASCII
/// text, are trusted to be very rare.
fn margin(bytes: ByteSet, text: Text) -> f64 {
    let is_foreign = text == Text::Ascii && bytes.iter().all(|byte| byte >= 0x80);
    if is_foreign { 0.0 } else { costs::PROBE_CHANCE_MARGIN }
}

/// Returns how many times as often probes for these sets pass in prose as in the mixed text that
/// `Correlation` assumes. The probes depend on each other, so their factors are not multiplied, and
/// the least favourable stands for all.
pub(super) fn prose_factor(probes: impl Iterator<Item = ByteSet>, text: Text) -> f64 {
    let factor = |bytes| {
        let margin = margin(bytes, text);
        let mixed = text.mixed_chance(bytes) + margin;
        if mixed > 0.0 { (text.chance(bytes) + margin) / mixed } else { 1.0 }
    };
    probes.map(factor).fold(0.0, f64::max)
}

/// Returns the hit rate of `probe_count` probes whose chances multiply to `product`.
pub(super) fn joint_hit_rate(product: f64, probe_count: usize) -> f64 {
    (1..probe_count).fold(product, |rate, _| raised(rate, costs::PROBE_CORRELATION))
}

/// Returns `chance * factor`, but at most the square root of `chance`, which keeps it a chance.
fn raised(chance: f64, factor: f64) -> f64 {
    (factor * chance).min(chance.sqrt())
}

/// Returns whether two offsets of `path` are certain to lie in one character.
fn share_a_character(path: &[ByteSet], first: usize, second: usize) -> bool {
    let after_the_earlier = &path[first.min(second) + 1..=first.max(second)];
    after_the_earlier.iter().flat_map(|bytes| bytes.iter()).all(is_continuation)
}
