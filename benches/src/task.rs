//! What an entrant is asked to do. The WebAssembly package shares this file.

use std::ops::Range;

/// What is done with each piece of a text, and the number that it gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    /// 1 if the whole piece matches.
    Accepts,
    /// 1 if there is a match in it.
    IsMatch,
    /// The sum of the [`weight`] of each match.
    Find,
    /// The sum of the [`weight`] of each group of the first match.
    FirstCaptures,
    /// The sum of the [`weight`] of each group of each match.
    Captures,
}

/// A pattern, and the work to do with it.
#[derive(Debug)]
pub struct Task<'a> {
    pub pattern: &'a str,
    pub work: Work,
    /// Otherwise the pattern and the text are bytes.
    pub unicode: bool,
    pub ignore_case: bool,
}

impl Task<'_> {
    /// The pattern for an engine that can only search.
    pub fn searched(&self) -> String {
        match self.work {
            Work::Accepts => format!(r"\A(?:{})\z", self.pattern),
            _ => self.pattern.into(),
        }
    }
}

/// An engine that is set up for a race. A call does a task on all pieces of a text, and returns the
/// sum of the numbers, or `None` if the engine fails.
pub type Entrant<'a> = Box<dyn FnMut() -> Option<usize> + 'a>;

/// What a span adds to the sum that the entrants must agree on.
#[inline(always)]
pub fn weight(span: Range<usize>) -> usize {
    1 + 3 * span.start + span.end
}

/// The entrant that sums what `number` gives for each of `pieces`.
pub fn sum_over<'a, P: Copy + 'a>(
    pieces: Vec<P>,
    mut number: impl FnMut(P) -> Option<usize> + 'a,
) -> Entrant<'a> {
    Box::new(move || {
        pieces.iter().try_fold(0, |sum, &piece| Some(number(piece)?.wrapping_add(sum)))
    })
}
