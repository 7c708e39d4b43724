//! The lead-in: the part of a match before the bytes that a prefilter finds.
//!
//! A search gets from a hit to a candidate by walking back over every byte that the lead-in allows.
//! That may go further back than the match begins, but never stops short of it.

use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ByteSet;

/// A stretch is a gap, as `.` is, if it excludes fewer of the printable ASCII bytes than this.
const GAP_EXCLUSIONS: usize = 8;

/// What lies between the start of a match and the bytes that a prefilter finds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LeadIn {
    /// A hit is the start of a match.
    Nothing,
    /// A hit is the line end just before a match.
    LineEnd,
    /// A hit is the start of a look-behind, between so many bytes before a match.
    Behind { fewest: usize, most: usize },
    /// A hit is inside a match, after this stretch.
    Bytes(Stretch),
}

impl LeadIn {
    /// Returns the lead-in of a site that has `before` before it in a match.
    pub(super) fn after(before: Stretch) -> Self {
        if before.max_length == Some(0) { Self::Nothing } else { Self::Bytes(before) }
    }

    /// Returns the cycles that the walk back from one hit is expected to take.
    pub(super) fn walk_cost(self, text: Text) -> f64 {
        if let Self::Behind { fewest, most } = self {
            return costs::WALK_BACK_BYTE * (most - fewest) as f64;
        }
        let Self::Bytes(Stretch { bytes, max_length }) = self else { return 0.0 };
        let mean_run = 1.0 / text.chance(bytes.complement()).max(costs::MIN_STOP_CHANCE);
        let length = mean_run.min(max_length.unwrap_or(usize::MAX) as f64);
        costs::WALK_BACK + costs::WALK_BACK_BYTE * length
    }
}

/// A summary of the text that a part of a pattern can consume.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    /// All the bytes that can occur in it.
    pub(crate) bytes: ByteSet,
    /// Its greatest length in bytes, or `None` if it has no bound.
    pub(crate) max_length: Option<usize>,
}

impl Stretch {
    pub(super) const EMPTY: Self = Self { bytes: ByteSet::EMPTY, max_length: Some(0) };

    /// Returns the summary of this stretch followed by `next`.
    pub(super) fn then(self, next: Self) -> Self {
        let lengths = self.max_length.zip(next.max_length);
        Self {
            bytes: self.bytes | next.bytes,
            max_length: lengths.and_then(|(first, second)| first.checked_add(second)),
        }
    }

    /// Returns the summary of text that is either this stretch or `other`.
    pub(super) fn or(self, other: Self) -> Self {
        let lengths = self.max_length.zip(other.max_length);
        Self {
            bytes: self.bytes | other.bytes,
            max_length: lengths.map(|(first, second)| first.max(second)),
        }
    }

    /// Returns the summary of `parts`, one after another.
    pub(super) fn of_all(parts: &[Self]) -> Self {
        parts.iter().copied().fold(Self::EMPTY, Self::then)
    }

    fn is_gap(self) -> bool {
        (b' '..=b'~').filter(|&byte| !self.bytes.contains(byte)).count() < GAP_EXCLUSIONS
    }
}

/// Returns the stretches in which to walk back over `parts`, the last one first.
///
/// One stretch for all parts is the least code. But for `\d+.{0,9}` it would allow any byte with no
/// bound, and each walk would reach the start of the line. So a bounded gap at the end is walked
/// over by itself.
pub(super) fn walk_back(parts: &[Stretch]) -> Vec<Stretch> {
    let whole = Stretch::of_all(parts);
    let bounded_count = parts.iter().rev().take_while(|part| part.max_length.is_some()).count();
    let (head, tail) = parts.split_at(parts.len() - bounded_count);
    let head = Stretch::of_all(head);
    let tail = Stretch::of_all(tail);
    if whole.max_length.is_none() && tail.is_gap() && !head.is_gap() {
        vec![tail, head]
    } else {
        vec![whole]
    }
}
