//! Finding an input on which repeated scans take quadratic time.
//!
//! That needs a string `w` and a state `q` such that `w` leads from the start to `q` past a match,
//! and from `q` back to `q` past none: on `www…` every scan then reads to the end and backs up.
//! Each such `w` is tried on the automaton itself, so a warning always has a real input behind it.

use regc_subset::path_to;
use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError};

use crate::dfa::paths::spell_classes;
use crate::dfa::surely_accepts;
use crate::dfa::{MinDfa, MinId};
use crate::interpret::reader::Reader;

pub(super) struct Quadratic {
    /// The input is many copies of this.
    pub(super) pump: Vec<u8>,
    /// The rule that the scans fall back to.
    pub(super) accepted_rule: usize,
    /// A rule that keeps them going.
    pub(super) unfinished_rule: usize,
}

pub(super) fn find(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Option<Quadratic>, LimitError> {
    let loops = looping_states(dfa, alphabet);
    for (entry, starts) in dfa.starts().iter().enumerate() {
        let mut starts: Vec<_> = starts.iter().flatten().copied().collect();
        starts.dedup();
        for (&start, &state) in
            starts.iter().flat_map(|start| loops.iter().map(move |state| (start, state)))
        {
            let Some(pump) = pump(dfa, alphabet, start, state, budget)? else { continue };
            let pump = spell_classes(&pump, alphabet);
            if let Some(accepted_rule) = confirm(dfa, alphabet, entry, &pump, budget)? {
                return Ok(Some(Quadratic {
                    pump,
                    accepted_rule,
                    unfinished_rule: next_rule(dfa, state),
                }));
            }
        }
    }
    Ok(None)
}

/// The states from which the automaton can run for ever without being sure of a match.
fn looping_states(dfa: &MinDfa, alphabet: &Alphabet) -> Vec<MinId> {
    let mut looping: Vec<_> =
        dfa.states().map(|state| !surely_accepts(dfa, state, alphabet)).collect();
    // Breadth-first numbers put most successors later, so a few sweeps from the back drop nearly
    // all the others. One that stays only costs a search that finds nothing.
    for state in dfa.states().rev().cycle().take(4 * dfa.state_count()) {
        looping[state.index()] &= dfa.edges(state).iter().any(|edge| looping[edge.to.index()]);
    }
    dfa.states().filter(|state| looping[state.index()]).collect()
}

/// A shortest `w` for `start` and the state `q`.
fn pump(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    start: MinId,
    q: MinId,
    budget: &mut Budget,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    // The state of the new scan, that of the old one, and whether the new one has passed a match.
    let mut nodes = Interner::starting_with((start, q, false));
    let mut parents: Vec<Option<(usize, ClassId)>> = vec![None];
    let mut next = 0;
    while let Some(&(new, old, matched)) = nodes.values().get(next) {
        if (new, old, matched) == (q, q, true) {
            return Ok(Some(path_to(next, |node| parents[node])));
        }
        budget.spend(20 + 15 * dfa.edges(old).len())?;
        // Symbols that can begin a match come first, which keeps errors out of a lexer's example.
        let mut edges: Vec<_> = dfa.edges(old).iter().collect();
        edges.sort_by_key(|edge| dfa.delta(start, edge.class).is_none());
        for edge in edges {
            let accepts =
                |state| dfa.verdict(state).before(alphabet.context_of(edge.class)).is_some();
            if let Some(to) = dfa.delta(new, edge.class).filter(|_| !accepts(old))
                && nodes.intern((to, edge.to, matched || accepts(new))) == parents.len()
            {
                parents.push(Some((next, edge.class)));
            }
        }
        next += 1;
    }
    Ok(None)
}

/// The rule that scans back up to, if many of them read to the end of many copies of `pump`.
fn confirm(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    entry: usize,
    pump: &[u8],
    budget: &mut Budget,
) -> Result<Option<usize>, LimitError> {
    const COPIES: usize = 24;
    let (reader, input) = (Reader(alphabet), pump.repeat(COPIES));
    let (mut at, mut long_scans, mut rule) = (0, 0, 0);
    while at < input.len() / 2 {
        let scan = reader.scan(dfa, entry, &input, at, &mut []);
        budget.spend(10 * (1 + scan.stop - at))?;
        if scan.label != 0 && scan.stop == input.len() && scan.end < at + 2 * pump.len() {
            (long_scans, rule) = (long_scans + 1, scan.label - 1);
        }
        at = if scan.label != 0 && scan.end > at {
            scan.end
        } else {
            at + reader.after(&input, at).map_or(1, |symbol| symbol.1)
        };
    }
    Ok((long_scans >= COPIES / 6).then_some(rule))
}

/// The rule of the nearest match from `state` on.
fn next_rule(dfa: &MinDfa, state: MinId) -> usize {
    let mut seen = Interner::starting_with(state);
    let mut next = 0;
    while let Some(&state) = seen.values().get(next) {
        if let Some(accept) = dfa.verdict(state).accepts().next() {
            return dfa.actions().accepts[accept.index()].rule.index();
        }
        dfa.edges(state).iter().for_each(|edge| _ = seen.intern(edge.to));
        next += 1;
    }
    0
}
