//! The tests that turn an input away before a search is set up. Most calls are on a short line that
//! has no match, and end here.

use regc_thompson::Expr;

use super::candidates::Candidates;
use super::prefilter::prefixes::Sets;
use super::prefilter::probes::Probes;
use super::prefilter::{LeadIn, Method, later};
use crate::plan::frequency::Text;
use crate::plan::outline::Choice;
use crate::plan::tables::bytes::ByteSet;

/// The chance of the last bytes of a match above which they are not worth a test.
const COMMON_END: f64 = 0.5;

#[derive(Debug, Default)]
pub(crate) struct Precheck {
    /// Bounds on the bytes of an input that has a match.
    pub(crate) shortest: usize,
    pub(crate) longest: Option<usize>,
    /// What such an input ends with.
    pub(crate) last_bytes: Option<ByteSet>,
    /// Whether the filter is asked for its first hit here.
    pub(crate) asks_filter: bool,
    /// What must pass somewhere, and after that hit if there is one.
    pub(crate) later: Option<Probes>,
}

impl Precheck {
    /// `ends_input` says that every match of `expr` ends at the end of the input.
    pub(super) fn new(
        expr: &Expr,
        sets: &mut Sets,
        candidates: &Candidates,
        ends_input: bool,
        text: Text,
    ) -> Self {
        // A bound must be a `usize` on any target.
        let shortest = expr.length_bounds().0.min(u16::MAX.into());
        let is_whole = ends_input && matches!(candidates, Candidates::InputStart);
        let longest =
            is_whole.then(|| sets.piece(expr).1).flatten().filter(|&most| most < u16::MAX.into());
        let last_bytes = (ends_input && shortest > 0)
            .then(|| sets.last_bytes(expr))
            .filter(|&bytes| bytes != ByteSet::EMPTY && text.chance(bytes) < COMMON_END);
        let filter = match candidates {
            Candidates::Filtered(filter) if !matches!(filter.lead_in, LeadIn::LineEnd) => {
                Some(filter)
            }
            _ => None,
        };
        let filter = filter
            .filter(|filter| filter.teddy.is_some() || matches!(filter.method, Method::Probes(_)));
        let has_use = filter.is_some() || matches!(candidates, Candidates::Everywhere);
        let lead_in = filter.map(|filter| filter.lead_in);
        let later = has_use.then(|| later::probes(expr, sets, lead_in, text)).flatten();
        Self { shortest, longest, last_bytes, asks_filter: filter.is_some(), later }
    }

    pub(super) fn outline(&self) -> Option<Choice> {
        let tests = [
            (self.shortest > 1 || self.longest.is_some(), "its length"),
            (self.last_bytes.is_some(), "its last byte"),
            (self.later.is_some(), "a later part of a match"),
        ];
        let tests: Vec<_> = tests.iter().filter(|test| test.0).map(|test| test.1).collect();
        let reason = format!("an input is first tested for {}", tests.join(" and "));
        (!tests.is_empty()).then(|| Choice::new("before", "precheck", reason))
    }
}
