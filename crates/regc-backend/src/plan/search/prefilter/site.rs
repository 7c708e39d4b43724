//! What a prefilter is told: all that is known of a pattern at one place.

use regc_thompson::Alphabet;

use super::lead_in::LeadIn;
use crate::base::options::Options;
use crate::dfa::MinDfa;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path};
use crate::runtime::arch::Target;
use crate::runtime::registry;

/// A place that every match passes through, and at which a prefilter can look for it.
///
/// Not everything is known at every site. A prefilter proposes nothing where the field that it
/// needs is empty or `None`.
///
/// | site | has |
/// |---|---|
/// | before a part of the pattern | `paths` and `symbols` |
/// | at the line end before a match | `paths` |
/// | before a factor of each alternative | `paths`, which `are_factors` |
/// | before a part, of which only the length counts | `run` |
/// | at the start of a match | `anchored` |
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    /// The text from here on begins with one of these rows of byte sets. None of them is empty.
    /// For `ab|c[de]f` they are `[a][b]` and `[c][de][f]`.
    pub(super) paths: &'a [Path],
    /// Whether the `paths` are a factor of each alternative. Every match then has at least
    /// `factors::FACTOR_LENGTH` bytes from here on, even where its path is shorter.
    pub(super) are_factors: bool,
    /// For each of the next symbols, all the bytes that can be part of it.
    pub(super) symbols: &'a [ByteSet],
    /// The run of like bytes that begins here.
    pub(super) run: Option<Run>,
    /// The anchored DFA of the whole pattern.
    pub(super) anchored: Option<&'a MinDfa>,
    /// What lies between the start of a match and this place.
    pub(super) lead_in: LeadIn,
    /// A proposal is useless if it costs this many cycles for a byte. This only serves to save
    /// work: a prefilter may ignore it.
    pub(super) cost_to_beat: f64,
    /// The kind of text, which gives the chances of bytes.
    pub(super) text: Text,
    pub(super) alphabet: &'a Alphabet,
    pub(super) options: &'a Options,
}

/// A part of a pattern, seen as a run of symbols.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// All the bytes that the part can consume.
    pub(super) bytes: ByteSet,
    /// The fewest symbols that it consumes.
    pub(super) min_symbols: usize,
    /// Whether it repeats a single symbol, so that any such run matches it.
    pub(super) is_one_class: bool,
}

impl Site<'_> {
    /// Returns whether a match can have bytes before this place.
    pub(super) fn is_inside_match(&self) -> bool {
        matches!(self.lead_in, LeadIn::Bytes(_))
    }

    /// Returns the targets on which the runtime `module` may use vectors. There are none without
    /// `--simd`.
    pub(super) fn vector_targets(&self, module: &str) -> Vec<Target> {
        if self.options.simd { registry::targets(module, self.options.max_isa) } else { Vec::new() }
    }
}
