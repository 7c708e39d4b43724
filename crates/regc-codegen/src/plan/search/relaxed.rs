//! Small automata that match wherever a pattern does, for a pattern whose own DFA is too large.

use std::collections::VecDeque;

use regc_subset::Policy;
use regc_thompson::{Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId, Repeat, thompson};

use crate::dfa::MinDfa;
use crate::plan::Planning;

/// The highest count that is kept, the copies that are left of a higher one, and the most optional ones.
const HIGHEST_COUNT: u32 = 8;
const COPIES_LEFT: u32 = 4;
const MOST_OPTIONAL: u32 = 2;
/// Where the whole is still too large, the numbers of first symbols that are tried in turn.
const DEPTHS: [usize; 5] = [32, 12, 6, 3, 1];
/// The members of ASCII from which a set is a gap, as `.` is. Each gap can double a DFA.
const GAP: usize = 90;

pub(super) struct Relaxed {
    /// It finds the earliest end of something that may be a match, or the beginning of one.
    pub(super) search: MinDfa,
    /// The same at one position.
    pub(super) anchored: MinDfa,
    pub(super) description: &'static str,
}

/// The most exact automata for `expr` that are worth their size.
pub(super) fn relax(planning: &mut Planning, expr: &Expr) -> Result<Option<Relaxed>, LimitError> {
    let nfa = thompson::build(
        &without_bounds(expr),
        0,
        &planning.program.universe.operators(),
        planning.budget,
    )?;
    let both = |planning: &mut Planning, nfa: &Nfa, description| {
        let search = planning.attempt(nfa, Policy::Earliest)?;
        Some(Relaxed { search, anchored: planning.attempt(nfa, Policy::Longest)?, description })
    };
    if let Some(relaxed) = both(planning, &nfa, "the pattern without its large bounds") {
        return Ok(Some(relaxed));
    }
    for depth in DEPTHS {
        let beginning = beginning(planning, &nfa, depth)?;
        if let Some(relaxed) = both(planning, &beginning, "the beginning of the pattern") {
            return Ok(Some(relaxed));
        }
    }
    Ok(None)
}

fn without_bounds(expr: &Expr) -> Expr {
    let all = |items: &[Expr]| items.iter().map(without_bounds).collect();
    match expr {
        Expr::Concat(items) => Expr::Concat(all(items)),
        Expr::Union(items) => Expr::Union(all(items)),
        Expr::Group(_, sub) => without_bounds(sub),
        Expr::Repeat(Repeat { min, max, .. }, sub) => {
            let max = max.filter(|max| *max <= HIGHEST_COUNT && max - min <= MOST_OPTIONAL);
            let min = if *min > HIGHEST_COUNT { COPIES_LEFT } else { *min };
            Expr::Repeat(Repeat::greedy(min, max), Box::new(without_bounds(sub)))
        }
        // Under a complement, more would be less.
        other => other.clone(),
    }
}

/// `nfa`, which also accepts after `most` symbols and before a gap, and goes no further there.
fn beginning(planning: &mut Planning, nfa: &Nfa, most: usize) -> Result<Nfa, LimitError> {
    let (alphabet, budget) = (planning.program.alphabet(), &mut *planning.budget);
    let is_gap = |label| match label {
        Label::Set(set) => {
            let has = |byte| alphabet.classes(set).binary_search(&alphabet.class_of(byte)).is_ok();
            alphabet.classes(set).len() > 1 && (0..0x80).filter(|&byte| has(byte)).count() >= GAP
        }
        _ => false,
    };
    let mut copy = NfaBuilder::default();
    nfa.states().try_for_each(|_| copy.add_state(budget).map(drop))?;
    let mut seen = vec![false; nfa.state_count()];
    let mut queue: VecDeque<(NfaId, usize)> =
        nfa.entries()[0].iter().map(|&start| (start, 0)).collect();
    while let Some((state, depth)) = queue.pop_front() {
        if std::mem::replace(&mut seen[state.index()], true) {
            continue;
        }
        if nfa.is_accepting(state)
            || depth >= most
            || depth >= 2 && nfa.edges(state).iter().any(|edge| is_gap(edge.label))
        {
            copy.set_accepting(state);
            continue;
        }
        for edge in nfa.edges(state) {
            copy.add_edge(state, edge.label, edge.to);
            match edge.label {
                Label::Set(_) => queue.push_back((edge.to, depth + 1)),
                _ => queue.push_front((edge.to, depth)),
            }
        }
    }
    copy.finish(nfa.entries().to_vec(), budget)
}
