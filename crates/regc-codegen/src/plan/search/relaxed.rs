//! Small automata that match wherever a pattern does, for a pattern whose own DFA is too large.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use regc_subset::Policy;
use regc_thompson::{Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId, Repeat, thompson};

use crate::dfa::MinDfa;
use crate::plan::Planning;
use crate::plan::tables::bytes::ascii_members;

/// The highest count that is kept, the copies that are left of a higher one, and the most optional ones.
#[derive(Clone, Copy)]
struct Counts(u32, u32, u32);
const SMALL_COUNTS: Counts = Counts(8, 4, 2);
/// Each count multiplies the states of all the other alternatives.
const NO_COUNTS: Counts = Counts(1, 1, 1);

/// The members of ASCII from which a set is a gap: those like `.`, or also those like `[0-9]`. A gap
/// says little about where a match is, and each one can double a DFA.
const WIDE_GAP: usize = 90;
const NARROW_GAP: usize = 10;
/// Where the whole is still too large, the beginnings that are tried in turn: their symbols, and
/// what a gap is. Gaps are not counted, except by the last two.
const BEGINNINGS: [(usize, usize); 5] =
    [(32, WIDE_GAP), (12, NARROW_GAP), (6, NARROW_GAP), (3, usize::MAX), (1, usize::MAX)];

pub(super) struct Relaxed {
    /// It finds the earliest end of something that may be a match, or the beginning of one.
    pub(super) search: MinDfa,
    /// The same at one position.
    pub(super) anchored: MinDfa,
    pub(super) description: &'static str,
}

/// The most exact automata for `expr` that are worth their size.
pub(super) fn relax(planning: &mut Planning, expr: &Expr) -> Result<Option<Relaxed>, LimitError> {
    let build = |planning: &mut Planning, counts| {
        let operators = planning.program.universe.operators();
        thompson::build(&without_bounds(expr, counts), 0, &operators, planning.budget)
    };
    let nfa = build(planning, SMALL_COUNTS)?;
    let both = |planning: &mut Planning, nfa: &Nfa, description| {
        let search = planning.attempt(nfa, Policy::Earliest { persistent: false })?;
        Some(Relaxed { search, anchored: planning.attempt(nfa, Policy::Longest)?, description })
    };
    if let Some(relaxed) = both(planning, &nfa, "the pattern without its large bounds") {
        return Ok(Some(relaxed));
    }
    let nfa = build(planning, NO_COUNTS)?;
    for extent in BEGINNINGS {
        let beginning = beginning(planning, &nfa, extent)?;
        if let Some(relaxed) = both(planning, &beginning, "the beginning of the pattern") {
            return Ok(Some(relaxed));
        }
    }
    Ok(None)
}

/// `expr` without its large bounds.
pub(in crate::plan) fn loosened(expr: &Expr) -> Expr {
    without_bounds(expr, SMALL_COUNTS)
}

fn without_bounds(
    expr: &Expr,
    counts @ Counts(highest, copies_left, most_optional): Counts,
) -> Expr {
    let all = |items: &[Expr]| items.iter().map(|item| without_bounds(item, counts)).collect();
    match expr {
        Expr::Concat(items) => Expr::Concat(all(items)),
        Expr::Union(items) => Expr::Union(all(items)),
        Expr::Group(_, sub) => without_bounds(sub, counts),
        Expr::Repeat(Repeat { min, max, .. }, sub) => {
            let max = max.filter(|max| *max <= highest && max - min <= most_optional);
            let min = if *min > highest { copies_left } else { *min };
            Expr::Repeat(Repeat::greedy(min, max), Box::new(without_bounds(sub, counts)))
        }
        // Under a complement, more would be less.
        other => other.clone(),
    }
}

/// `nfa`, which also accepts after `most` symbols and before a gap, and goes no further there.
fn beginning(
    planning: &mut Planning,
    nfa: &Nfa,
    (most, gap): (usize, usize),
) -> Result<Nfa, LimitError> {
    let budget = &mut *planning.budget;
    let widths: Vec<_> = planning
        .program
        .universe
        .sets
        .sets()
        .iter()
        .map(|set| ascii_members(set).iter().count())
        .collect();
    let members = |label| match label {
        // The sets of a product are single classes, which the table does not have.
        Label::Set(set) => widths.get(set.index()).copied().unwrap_or(0),
        _ => 0,
    };
    let mut copy = NfaBuilder::default();
    nfa.states().try_for_each(|_| copy.add_state(budget).map(drop))?;
    let mut seen = vec![false; nfa.state_count()];
    let mut queue: BinaryHeap<(Reverse<usize>, NfaId)> =
        nfa.entries()[0].iter().map(|&start| (Reverse(0), start)).collect();
    while let Some((Reverse(depth), state)) = queue.pop() {
        if std::mem::replace(&mut seen[state.index()], true) {
            continue;
        }
        if nfa.is_accepting(state)
            || depth >= most
            || depth >= 2 && nfa.edges(state).iter().any(|edge| members(edge.label) >= gap)
        {
            copy.set_accepting(state);
            continue;
        }
        for edge in nfa.edges(state) {
            copy.add_edge(state, edge.label, edge.to);
            let counts = matches!(edge.label, Label::Set(_)) && members(edge.label) < gap;
            queue.push((Reverse(depth + usize::from(counts)), edge.to));
        }
    }
    copy.finish(nfa.entries().to_vec(), budget)
}
