//! Builds the *relaxed DFAs* of a pattern whose own DFA is too large: small ones that match
//! wherever the pattern does, and elsewhere too.
//!
//! # Problem
//!
//! Without a DFA, a search must simulate the NFA, which is many times slower. Yet most of a text is
//! usually nowhere near a match, and a much simpler automaton could tell so.
//!
//! # Idea
//!
//! The search runs a relaxed DFA, and simulates the NFA only where that one matches. [`relax`]
//! takes the most exact of these that is worth its size:
//!
//! 1. The pattern without its large bounds, since counting is what makes most large DFAs large.
//! 2. The *beginning* of the pattern, with no counts at all: its NFA is cut off after some symbols,
//!    or before a *gap*, and accepts there. Shorter and shorter beginnings are tried.
//!
//! A gap is a set with many members, such as `.`. It says little about where a match is, and each
//! one can double the states of a search DFA.
//!
//! A large alternation is not split into several DFAs. One DFA for the beginnings of all its
//! alternatives reads the text only once.
//!
//! # Example
//!
//! ```text
//! pattern                        without large bounds   its beginning, if that were needed
//! (a|b)*a(a|b){20}               (a|b)*a(a|b){4,}       (a|b)*a(a|b)
//! key.{0,300}value.{0,300}end    key.*value.*end        key
//! ```
//!
//! # Invariants
//!
//! - Each match of the pattern has a prefix that the relaxed DFAs match. So no match begins in text
//!   that they rule out.
//! - Nothing else may be concluded from them. They know neither the groups, nor the order of
//!   preference, nor where a match of the pattern ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use regc_subset::Policy;
use regc_thompson::CollectVec;
use regc_thompson::{Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId, Repeat, thompson};

use crate::dfa::MinDfa;
use crate::plan::Planning;
use crate::plan::tables::bytes::ascii_members;

/// How much of the bounds of a repeat `{min,max}` is kept.
#[derive(Clone, Copy)]
struct CountLimits {
    /// The highest bound that is kept. A higher `max` is removed.
    highest: u32,
    /// What a `min` above `highest` is lowered to.
    lowered_min: u32,
    /// The most that `max` may exceed `min` by. Beyond that, `max` is removed.
    most_optional: u32,
}

const SMALL_COUNTS: CountLimits = CountLimits { highest: 8, lowered_min: 4, most_optional: 2 };
/// Leaves only `?`, `*` and `+`. In a large alternation, even a small count multiplies the states
/// of all the other alternatives.
const NO_COUNTS: CountLimits = CountLimits { highest: 1, lowered_min: 1, most_optional: 1 };

/// Where the beginning of a pattern ends.
#[derive(Clone, Copy)]
struct Cutoff {
    /// The most symbols that it has. Gaps are not counted.
    symbols: usize,
    /// The number of ASCII members from which a set is a gap.
    gap_size: usize,
}

/// The values of [`Cutoff::gap_size`] at which sets like `.` are gaps, at which sets like `[0-9]`
/// are too, and at which none is.
const WIDE_GAP: usize = 90;
const NARROW_GAP: usize = 10;
const NO_GAP: usize = usize::MAX;
/// A gap ends a beginning only after this many symbols. With fewer, it would rule out too little.
const FEWEST_SYMBOLS_BEFORE_GAP: usize = 2;

/// The beginnings that are tried, in order.
const CUTOFFS: [Cutoff; 5] = [
    Cutoff { symbols: 32, gap_size: WIDE_GAP },
    Cutoff { symbols: 12, gap_size: NARROW_GAP },
    Cutoff { symbols: 6, gap_size: NARROW_GAP },
    Cutoff { symbols: 3, gap_size: NO_GAP },
    Cutoff { symbols: 1, gap_size: NO_GAP },
];

/// The two DFAs of one relaxed form of a pattern.
pub(super) struct Relaxed {
    /// Searches for the earliest end of something that may be a match, or the beginning of one.
    pub(super) search: MinDfa,
    /// Matches the same language at one position. The planner chooses the candidates by it.
    pub(super) anchored: MinDfa,
    /// Says which form it is, for `regc stats`.
    pub(super) description: &'static str,
}

impl Relaxed {
    /// Builds both DFAs of `nfa`, or returns `None` if one is not worth its size.
    fn attempt(planning: &mut Planning, nfa: &Nfa, description: &'static str) -> Option<Self> {
        let search = planning.attempt(nfa, Policy::Earliest { persistent: false })?;
        let anchored = planning.attempt(nfa, Policy::Longest)?;
        Some(Self { search, anchored, description })
    }
}

/// Returns the most exact relaxed DFAs of `expr` that are worth their size, if any are.
pub(super) fn relax(planning: &mut Planning, expr: &Expr) -> Result<Option<Relaxed>, LimitError> {
    let nfa = nfa_with_limited_counts(planning, expr, SMALL_COUNTS)?;
    let whole = Relaxed::attempt(planning, &nfa, "the pattern without its large bounds");
    if whole.is_some() {
        return Ok(whole);
    }
    let nfa = nfa_with_limited_counts(planning, expr, NO_COUNTS)?;
    for cutoff in CUTOFFS {
        let beginning = beginning(planning, &nfa, cutoff)?;
        let relaxed = Relaxed::attempt(planning, &beginning, "the beginning of the pattern");
        if relaxed.is_some() {
            return Ok(relaxed);
        }
    }
    Ok(None)
}

/// Returns `expr` without its large bounds and its groups. It matches all that `expr` does.
pub(in crate::plan) fn loosened(expr: &Expr) -> Expr {
    limit_counts(expr, SMALL_COUNTS)
}

fn nfa_with_limited_counts(
    planning: &mut Planning,
    expr: &Expr,
    limits: CountLimits,
) -> Result<Nfa, LimitError> {
    let operators = planning.program.universe.operators();
    thompson::build(&limit_counts(expr, limits), 0, &operators, planning.budget)
}

/// Returns `expr` without its groups, and with each repeat widened until it is within `limits`.
fn limit_counts(expr: &Expr, limits: CountLimits) -> Expr {
    let limit_items =
        |items: &[Expr]| items.iter().map(|item| limit_counts(item, limits)).collect_vec();
    match expr {
        Expr::Concat(items) => Expr::Concat(limit_items(items)),
        Expr::Union(items) => Expr::Union(limit_items(items)),
        Expr::Group(_, sub) => limit_counts(sub, limits),
        Expr::Repeat(Repeat { min, max, .. }, sub) => {
            let max = max.filter(|max| *max <= limits.highest && max - min <= limits.most_optional);
            let min = if *min > limits.highest { limits.lowered_min } else { *min };
            Expr::Repeat(Repeat::greedy(min, max), Box::new(limit_counts(sub, limits)))
        }
        // Other operators are not entered. Under a complement, a wider repeat would match less.
        other => other.clone(),
    }
}

/// A state that [`beginning`] has reached. The derived order puts the least depth on top of a heap.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Reached {
    /// The symbols on the path to it, without the gaps.
    depth: Reverse<usize>,
    state: NfaId,
}

/// Returns a copy of `nfa` in which the states at `cutoff` accept, and have no edges.
///
/// The depth of a state is that of the shortest path to it, so loops before the cutoff are kept.
fn beginning(planning: &mut Planning, nfa: &Nfa, cutoff: Cutoff) -> Result<Nfa, LimitError> {
    let sets = planning.program.universe.sets.sets();
    let set_sizes = sets.iter().map(|set| ascii_members(set).iter().count()).collect_vec();
    let is_gap = |label| match label {
        // The sets of a product are single classes. They are not in the table, and are no gaps.
        Label::Set(set) => set_sizes.get(set.index()).is_some_and(|&size| size >= cutoff.gap_size),
        _ => false,
    };
    let mut copy = NfaBuilder::default();
    for _ in nfa.states() {
        copy.add_state(planning.budget)?;
    }
    let mut is_seen = vec![false; nfa.state_count()];
    let mut queue: BinaryHeap<_> =
        nfa.entries()[0].iter().map(|&state| Reached { depth: Reverse(0), state }).collect();
    while let Some(Reached { depth: Reverse(depth), state }) = queue.pop() {
        if std::mem::replace(&mut is_seen[state.index()], true) {
            continue;
        }
        let ends_at_gap = depth >= FEWEST_SYMBOLS_BEFORE_GAP
            && nfa.edges(state).iter().any(|edge| is_gap(edge.label));
        if nfa.is_accepting(state) || depth >= cutoff.symbols || ends_at_gap {
            copy.set_accepting(state);
            continue;
        }
        for edge in nfa.edges(state) {
            copy.add_edge(state, edge.label, edge.to);
            let is_counted = matches!(edge.label, Label::Set(_)) && !is_gap(edge.label);
            queue.push(Reached { depth: Reverse(depth + usize::from(is_counted)), state: edge.to });
        }
    }
    copy.finish(nfa.entries().to_vec(), planning.budget)
}
