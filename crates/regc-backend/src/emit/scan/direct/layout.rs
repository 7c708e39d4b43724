//! The order and nesting of the states in direct code.
//!
//! # Problem
//!
//! In direct code a state is a place in the program, and an edge is a jump. Rust has no `goto`: it
//! can only `break` out of a block or `continue` a loop that the jump is inside of.
//!
//! # Idea
//!
//! A state that only one arm leads to needs no jump. It is written inside that arm, or straight
//! after its *parent* if it is the child with the most states under it (the *fall-through*). All
//! other states are *roots*.
//!
//! The roots are written one after another in reverse postorder, so that only the edges that close
//! a cycle go backwards. A labelled block ends before each root, and a jump forwards is a `break`
//! out of it. A jump backwards is a `continue` of a loop around a *region* of roots. If a region
//! can be entered at several roots, the jump first sets a variable, on which the top of the loop
//! switches.
//!
//! # Example
//!
//! In the DFA of `a(bc)*d`, state 1 follows `a` and also `c`, so it is a root, as is the start 0.
//! State 2 (after `b`) and state 3 (after `d`) have the parent 1, and are written inside it. The
//! edge from 2 back to 1 makes 1 a region of its own with a loop around it.
//!
//! # Invariants
//!
//! - A parent comes before its children, and each state is written exactly once.
//! - Regions are consecutive, and no jump backwards leaves its region.
//! - States nest at most [`DEEPEST`] deep. A child that would be deeper becomes a root.

use std::ops::Range;

use regc_thompson::CollectVec;
use regc_thompson::Id;

use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::direct::{Arm, Dispatch};

/// The deepest that states are written inside each other.
const DEEPEST: usize = 3;

pub(super) struct Layout {
    /// In reverse postorder. The index of a root here is its *place*.
    pub(super) roots: Vec<MinId>,
    /// The place of each state that is a root.
    pub(super) places: Vec<Option<usize>>,
    pub(super) regions: Vec<Region>,
    /// The child that is written straight after each state.
    pub(super) fall_throughs: Vec<Option<MinId>>,
}

/// A stretch of roots that jumps backwards stay within.
pub(super) struct Region {
    /// The places of its roots.
    pub(super) roots: Range<usize>,
    /// The places of the roots that are entered through the top of its loop.
    pub(super) entries: Vec<usize>,
}

/// Where a state is written.
#[derive(Clone, Copy, Default)]
struct Nesting {
    /// The place of the root that it is inside of.
    root: usize,
    /// The number of arms around it.
    depth: usize,
}

/// An edge to a root, by the places of the roots at both ends.
struct RootJump {
    from: usize,
    to: usize,
}

impl Layout {
    pub(super) fn new(dfa: &MinDfa, dispatches: &[Dispatch]) -> Self {
        let starts = dfa.starts().iter().flatten().flatten().copied().collect_vec();
        let order = reverse_postorder(&starts, dispatches);
        let parents = parents(dfa, &starts, dispatches);
        let fall_throughs = fall_throughs(dfa, dispatches, &order, &parents);

        let mut roots = Vec::new();
        let mut places = vec![None; dfa.state_count()];
        let mut nestings = vec![Nesting::default(); dfa.state_count()];
        for state in order {
            let in_parent = parents[state.index()].map(|parent| {
                let Nesting { root, depth } = nestings[parent.index()];
                let is_in_arm = fall_throughs[parent.index()] != Some(state);
                Nesting { root, depth: depth + usize::from(is_in_arm) }
            });
            nestings[state.index()] = match in_parent {
                Some(nesting) if nesting.depth <= DEEPEST => nesting,
                _ => {
                    let place = roots.len();
                    places[state.index()] = Some(place);
                    roots.push(state);
                    Nesting { root: place, depth: 0 }
                }
            };
        }
        let jumps = root_jumps(dfa, &places, &nestings);
        let start_places = starts.iter().filter_map(|start| places[start.index()]).collect_vec();
        let regions = regions(roots.len(), &jumps, &start_places);
        Self { roots, places, regions, fall_throughs }
    }
}

/// The state that each arm of `state` leads to, leaving out `state` itself.
fn successors(state: MinId, dispatches: &[Dispatch]) -> impl Iterator<Item = MinId> {
    dispatches[state.index()].arms.iter().filter_map(Arm::target).filter(move |&to| to != state)
}

fn reverse_postorder(starts: &[MinId], dispatches: &[Dispatch]) -> Vec<MinId> {
    enum Visit {
        Enter(MinId),
        Leave(MinId),
    }
    let mut order = Vec::new();
    let mut is_seen = vec![false; dispatches.len()];
    let mut stack = starts.iter().copied().map(Visit::Enter).collect_vec();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Leave(state) => order.push(state),
            Visit::Enter(state) if is_seen[state.index()] => {}
            Visit::Enter(state) => {
                is_seen[state.index()] = true;
                stack.push(Visit::Leave(state));
                stack.extend(successors(state, dispatches).map(Visit::Enter));
            }
        }
    }
    order.reverse();
    order
}

/// The parent of each state that exactly one arm leads to, and that is no start.
fn parents(dfa: &MinDfa, starts: &[MinId], dispatches: &[Dispatch]) -> Vec<Option<MinId>> {
    let mut predecessors = vec![Vec::new(); dfa.state_count()];
    for state in dfa.states() {
        for to in successors(state, dispatches) {
            predecessors[to.index()].push(state);
        }
    }
    let parent = |state: MinId| match predecessors[state.index()][..] {
        [only] if !starts.contains(&state) => Some(only),
        _ => None,
    };
    dfa.states().map(parent).collect_vec()
}

/// For each state, the child with the most states under it. That keeps the nesting shallow.
fn fall_throughs(
    dfa: &MinDfa,
    dispatches: &[Dispatch],
    order: &[MinId],
    parents: &[Option<MinId>],
) -> Vec<Option<MinId>> {
    let mut sizes = vec![1; dfa.state_count()];
    let mut fall_throughs: Vec<Option<MinId>> = vec![None; dfa.state_count()];
    for &state in order.iter().rev() {
        let Some(parent) = parents[state.index()] else { continue };
        // A state that only reports a match is shortest inside its arm, unless that is the only
        // one.
        let is_eligible =
            !dfa.edges(state).is_empty() || dispatches[parent.index()].arms.len() <= 2;
        let best = &mut fall_throughs[parent.index()];
        if is_eligible && best.is_none_or(|best| sizes[best.index()] < sizes[state.index()]) {
            *best = Some(state);
        }
        sizes[parent.index()] += sizes[state.index()];
    }
    fall_throughs
}

fn root_jumps(dfa: &MinDfa, places: &[Option<usize>], nestings: &[Nesting]) -> Vec<RootJump> {
    let mut jumps = Vec::new();
    for state in dfa.states() {
        let from = nestings[state.index()].root;
        let targets = dfa.edges(state).iter().filter_map(|edge| places[edge.to.index()]);
        jumps.extend(targets.map(|to| RootJump { from, to }));
    }
    jumps
}

/// Cuts the roots into the shortest stretches that no jump leaves backwards.
fn regions(root_count: usize, jumps: &[RootJump], start_places: &[usize]) -> Vec<Region> {
    // The last root that jumps to each root, or that root itself.
    let mut last_source = (0..root_count).collect_vec();
    for jump in jumps {
        last_source[jump.to] = last_source[jump.to].max(jump.from);
    }
    let mut regions: Vec<Region> = Vec::new();
    for (root, &last) in last_source.iter().enumerate() {
        match regions.last_mut() {
            Some(region) if root < region.roots.end => {
                region.roots.end = region.roots.end.max(last + 1);
            }
            _ => regions.push(Region { roots: root..last + 1, entries: Vec::new() }),
        }
    }
    for Region { roots, entries } in &mut regions {
        let through_top =
            jumps.iter().filter(|jump| jump.from > jump.to || jump.from < roots.start);
        let targets = through_top.map(|jump| jump.to).chain(start_places.iter().copied());
        entries.extend(targets.filter(|to| roots.contains(to)));
        entries.sort_unstable();
        entries.dedup();
    }
    regions
}
