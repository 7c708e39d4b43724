//! The one case in which regc does not run a range as JFLAP 7 does: an empty transition after it.

use hashbrown::{HashMap, HashSet};

use crate::source::automaton::Draft;
use crate::{Diagnostic, Span};

/// A transition as the file has it.
pub(super) struct Transition {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    pub(super) span: Span,
}

/// Warns of the first range after which JFLAP misses a state, because it takes no ε-closure there.
/// No state is missed if the same range is also drawn to each successor.
pub(super) fn warn_of_lost_closure(
    draft: &mut Draft,
    transitions: &[Transition],
) -> Result<(), Diagnostic> {
    let mut empty_moves: HashMap<usize, Vec<usize>> = HashMap::new();
    for transition in transitions.iter().filter(|transition| transition.label.is_empty()) {
        empty_moves.entry(transition.from).or_default().push(transition.to);
    }
    let ranges = || transitions.iter().filter(|transition| transition.label.contains('['));
    let drawn: HashSet<_> = ranges().map(|range| (range.from, &range.label, range.to)).collect();
    for range in ranges() {
        let Some(successors) = empty_moves.get(&range.to) else { continue };
        draft.reading.budget.spend(successors.len() * range.label.len())?;
        if successors.iter().any(|&next| !drawn.contains(&(range.from, &range.label, next))) {
            let message = "JFLAP 7 takes no empty transition right after a range, but regc does";
            let help = "draw one transition for each symbol, and the two agree";
            draft.warn(Diagnostic::warning(message).at(range.span.clone()).help(help));
            break;
        }
    }
    Ok(())
}
