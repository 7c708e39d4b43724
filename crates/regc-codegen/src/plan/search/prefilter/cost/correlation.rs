//! How often the probes of a filter are expected to pass. The bytes of a text are not independent,
//! and a filter that counts on that is slow where they go together.

use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path, shortest};
use crate::runtime::common::utf8::is_continuation;

/// The length from which probes leave enough untested for a hit to be far from a match. On a
/// shorter pattern, more hits than expected are as many more matches.
const LONG_PATH: usize = 4;

/// The expectations for the probes of one filter.
#[derive(Clone, Copy)]
pub(in crate::plan::search) struct Correlation {
    pub(in crate::plan::search) text: Text,
    /// Whether a second probe for the same bytes counts for little: in a text where those are
    /// common after all, they are so at both offsets.
    minds_repeats: bool,
    /// Whether a second probe in one character does, since a few make up much of any text.
    minds_characters: bool,
    /// Whether there are offsets to choose from. If not, the filter is weighed only against having
    /// none, on the same prose, and backs off on a text where its bytes are common.
    has_choice: bool,
}

impl Correlation {
    /// For a filter on `paths`, which are at the start of a match or `inside` it.
    pub(in crate::plan::search) fn new(text: Text, paths: &[Path], inside: bool) -> Self {
        let minds_repeats = paths.len() == 1 && (inside || shortest(paths) >= LONG_PATH);
        Self {
            text,
            minds_repeats,
            minds_characters: text != Text::Ascii && (inside || minds_repeats),
            has_choice: inside || shortest(paths) > 1,
        }
    }

    /// The expectations for choosing between offsets, where being wary costs nothing.
    pub(in crate::plan::search) fn wary(self) -> Self {
        Self { minds_repeats: true, minds_characters: self.text != Text::Ascii, ..self }
    }

    /// The chance that a probe for `bytes` at `offset` of `path` passes after the `others`. No byte
    /// is trusted to be very rare, and a probe beside another tells less than one apart from it.
    pub(in crate::plan::search) fn pass_chance(
        self,
        bytes: ByteSet,
        path: &[ByteSet],
        offset: usize,
        others: &[usize],
    ) -> f64 {
        let is_foreign = self.text == Text::Ascii && bytes.iter().all(|byte| byte >= 0x80);
        let share = if self.has_choice { Text::filter_chance } else { Text::chance };
        let mut chance = share(self.text, bytes) + if is_foreign { 0.0 } else { 0.001 };
        if others.iter().any(|other| other.abs_diff(offset) == 1) {
            chance = (1.5 * chance).min(chance.sqrt());
        }
        if self.minds_repeats && others.iter().any(|&other| path[other] == path[offset]) {
            chance = chance.powf(if bytes.iter().count() == 1 { 0.5 } else { 0.25 });
        }
        let shares_character = |&other: &usize| {
            let between = &path[other.min(offset) + 1..=other.max(offset)];
            between.iter().flat_map(|bytes| bytes.iter()).all(is_continuation)
        };
        if self.minds_characters && others.iter().any(shares_character) {
            0.25 + 0.75 * chance
        } else {
            chance
        }
    }
}

/// The chance of a hit of several probes, whose own chances multiply to `hits`.
pub(in crate::plan::search) fn distrust(hits: f64, probes: usize) -> f64 {
    (1..probes).fold(hits, |hits, _| (2.5 * hits).min(hits.sqrt()))
}
