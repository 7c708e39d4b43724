//! The order of the states in direct code.
//!
//! Rust has no `goto`. A state that only one arm leads to is printed inside that arm, or flat after
//! its parent if it leads on to the most states. The others are roots, printed one after another
//! with a labelled block ending before each, so that a jump forwards is a `break`. A jump backwards
//! is a `continue` of a loop around a stretch of roots.

use std::ops::Range;

use regc_thompson::Id;

use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::direct::Dispatch;

/// The deepest that states are printed inside each other.
const DEEPEST: usize = 3;

pub(super) struct Layout {
    /// In reverse postorder.
    pub(super) roots: Vec<MinId>,
    /// The place of each root among those.
    pub(super) places: Vec<Option<usize>>,
    pub(super) regions: Vec<Region>,
    /// The state that is printed flat after each.
    pub(super) heirs: Vec<Option<MinId>>,
}

/// A stretch of roots that jumps backwards stay within.
pub(super) struct Region {
    pub(super) roots: Range<usize>,
    /// The roots that are entered through the top of its loop.
    pub(super) entries: Vec<usize>,
}

impl Layout {
    pub(super) fn new(dfa: &MinDfa, dispatches: &[Dispatch]) -> Self {
        let (order, parents) = family(dfa, dispatches);
        let (mut sizes, mut heirs) =
            (vec![1; dfa.state_count()], vec![None::<MinId>; dfa.state_count()]);
        for (state, parent) in
            order.iter().rev().filter_map(|&state| Some((state, parents[state.index()]?)))
        {
            // A state that only reports a match is shortest inside its arm.
            let goes_on =
                !dfa.edges(state).is_empty() || dispatches[parent.index()].arms.len() <= 2;
            let heir = &mut heirs[parent.index()];
            if goes_on && heir.is_none_or(|heir| sizes[heir.index()] < sizes[state.index()]) {
                *heir = Some(state);
            }
            sizes[parent.index()] += sizes[state.index()];
        }

        let (mut roots, mut places) = (Vec::new(), vec![None; dfa.state_count()]);
        // The place of the root that each state is printed in, and how deep.
        let mut owners = vec![(0, 0); dfa.state_count()];
        for state in order {
            let inside = parents[state.index()].map(|parent| {
                let (owner, depth) = owners[parent.index()];
                (owner, depth + usize::from(heirs[parent.index()] != Some(state)))
            });
            owners[state.index()] =
                inside.filter(|inside| inside.1 <= DEEPEST).unwrap_or_else(|| {
                    places[state.index()] = Some(roots.len());
                    roots.push(state);
                    (roots.len() - 1, 0)
                });
        }
        let owners: Vec<_> = owners.into_iter().map(|owner| owner.0).collect();
        Self { regions: regions(dfa, &places, &owners, roots.len()), roots, places, heirs }
    }
}

/// The states in reverse postorder, and the parent of each that only one arm leads to.
fn family(dfa: &MinDfa, dispatches: &[Dispatch]) -> (Vec<MinId>, Vec<Option<MinId>>) {
    let targets = |state: MinId| {
        dispatches[state.index()]
            .arms
            .iter()
            .filter_map(|arm| arm.outcome.edge)
            .map(|edge| edge.0)
            .filter(move |&to| to != state)
    };
    let mut callers = vec![Vec::new(); dfa.state_count()];
    dfa.states().for_each(|state| targets(state).for_each(|to| callers[to.index()].push(state)));
    let starts: Vec<_> = dfa.starts().iter().flatten().flatten().copied().collect();

    let (mut postorder, mut seen) = (Vec::new(), vec![false; dfa.state_count()]);
    let mut stack: Vec<_> = starts.iter().map(|&start| (start, false)).collect();
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            postorder.push(state);
        } else if !std::mem::replace(&mut seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(targets(state).map(|to| (to, false)));
        }
    }

    let parent = |state: MinId| match callers[state.index()][..] {
        [caller] if !starts.contains(&state) => Some(caller),
        _ => None,
    };
    postorder.reverse();
    (postorder, dfa.states().map(parent).collect())
}

/// Cuts the roots into the shortest stretches that no jump leaves backwards.
fn regions(
    dfa: &MinDfa,
    places: &[Option<usize>],
    owners: &[usize],
    root_count: usize,
) -> Vec<Region> {
    let jump = |from: MinId, to: MinId| Some((owners[from.index()], places[to.index()]?));
    let jumps: Vec<_> = dfa
        .states()
        .flat_map(|from| dfa.edges(from).iter().filter_map(move |edge| jump(from, edge.to)))
        .collect();
    let mut reach: Vec<_> = (0..root_count).collect();
    jumps.iter().for_each(|&(from, to)| reach[to] = reach[to].max(from));

    let mut regions: Vec<Region> = Vec::new();
    for (root, &last) in reach.iter().enumerate() {
        match regions.last_mut() {
            Some(region) if root < region.roots.end => {
                region.roots.end = region.roots.end.max(last + 1)
            }
            _ => regions.push(Region { roots: root..last + 1, entries: Vec::new() }),
        }
    }
    let started: Vec<_> =
        dfa.starts().iter().flatten().flatten().filter_map(|start| places[start.index()]).collect();
    for Region { roots, entries } in &mut regions {
        let through_top =
            jumps.iter().filter(|&&(from, to)| from > to || from < roots.start).map(|jump| jump.1);
        entries.extend(through_top.chain(started.iter().copied()).filter(|to| roots.contains(to)));
        entries.sort_unstable();
        entries.dedup();
    }
    regions
}
