//! The tests that reject a whole input before a search is set up.
//!
//! # Problem
//!
//! Most calls are on a short line that has no match. Setting up the search, with its registers and
//! its frame on the stack, then takes longer than reading the line.
//!
//! # Idea
//!
//! The API first makes a few tests that every input with a match passes: of its length, of the
//! first or last byte of an anchored match, of whether a vectorized prefilter has any hit, and of
//! whether a later part of a match follows that hit.
//!
//! # Example
//!
//! ```text
//! ^[0-9]{4}$          the input has exactly 4 bytes, and begins and ends with a digit
//! Mozilla.*Firefox    it has at least 14 bytes, a hit for "Mozilla", and then one for "Firefox"
//! ```
//!
//! # Invariants
//!
//! Each test is necessary for a match and none is sufficient, so any of them can be left out.

use regc_thompson::CollectVec;
use regc_thompson::Expr;

use super::candidates::Candidates;
use super::prefilter::call::Call;
use super::prefilter::later;
use super::prefilter::lead_in::LeadIn;
use super::prefilter::prefixes::Sets;
use crate::plan::frequency::Text;
use crate::plan::outline::Choice;
use crate::plan::tables::bytes::ByteSet;

/// The chance of the last bytes of a match from which they are not worth a test.
const COMMON_END: f64 = 0.5;
/// The largest bound on a length that is a `usize` on any target.
const MAX_BOUND: usize = u16::MAX as usize;

#[derive(Debug, Default)]
pub(crate) struct Precheck {
    /// A lower bound on the bytes of an input that has a match.
    pub(crate) shortest: usize,
    /// An upper bound on them, if a match is the whole input.
    pub(crate) longest: Option<usize>,
    /// The bytes that such an input can end with.
    pub(crate) last_bytes: Option<ByteSet>,
    /// Whether the prefilter is asked for its first hit here.
    pub(crate) asks_prefilter: bool,
    /// The call that must find a later part of a match: after that hit, or else anywhere.
    pub(crate) later_part: Option<Call>,
}

impl Precheck {
    /// `ends_input` says that every match of `expr` ends at the end of the input. The text `before`
    /// each match ends with a match of that expression.
    pub(super) fn new(
        expr: &Expr,
        before: Option<&Expr>,
        sets: &mut Sets,
        candidates: &Candidates,
        ends_input: bool,
        text: Text,
    ) -> Self {
        let min_symbols = expr.length_bounds().min;
        let mut precheck = Self { shortest: min_symbols.min(MAX_BOUND), ..Self::default() };
        if ends_input && matches!(candidates, Candidates::InputStart) {
            precheck.longest = sets.stretch(expr).max_length.filter(|&length| length < MAX_BOUND);
        }
        if ends_input && min_symbols > 0 {
            let bytes = sets.last_bytes(expr);
            if bytes != ByteSet::EMPTY && text.chance(bytes) < COMMON_END {
                precheck.last_bytes = Some(bytes);
            }
        }
        match candidates {
            // A match in the first line has no line end before it, and so needs no hit.
            Candidates::Filtered(prefilter)
                if prefilter.is_vectorized() && !matches!(prefilter.lead_in, LeadIn::LineEnd) =>
            {
                precheck.asks_prefilter = true;
                precheck.later_part = later::test(expr, sets, Some(prefilter.lead_in), text);
            }
            Candidates::Everywhere => precheck.later_part = later::test(expr, sets, None, text),
            Candidates::InputEnd(_) if precheck.last_bytes.is_none() => {
                let exprs = before.into_iter().chain([expr]).collect_vec();
                precheck.later_part = later::test_of_beginning(&exprs, sets, text);
            }
            _ => {}
        }
        precheck
    }

    pub(super) fn outline(&self) -> Option<Choice> {
        let mut tests = Vec::new();
        if self.shortest > 1 || self.longest.is_some() {
            tests.push("its length");
        }
        if self.last_bytes.is_some() {
            tests.push("its last byte");
        }
        if self.later_part.is_some() {
            tests.push("a later part of a match");
        }
        let reason = format!("an input is first tested for {}", tests.join(" and "));
        (!tests.is_empty()).then(|| Choice::new("before", "precheck", reason))
    }
}
