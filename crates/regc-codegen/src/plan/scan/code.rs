//! The moves and the matches of a table with tags, as `table::Tagged` reads them.

use regc_subset::Source;
use regc_thompson::Id;

use super::{Role, label};
use crate::dfa::MinDfa;

/// The tags from which it pays to find those that a match leaves unset.
const MANY_TAGS: usize = 12;

/// The cells, with the place of each program and of each match. Place 0 holds 0.
pub(super) struct Code {
    pub(super) cells: Vec<usize>,
    pub(super) programs: Vec<usize>,
    pub(super) accepts: Vec<usize>,
}

impl Code {
    pub(super) fn new(dfa: &MinDfa, role: Role) -> Self {
        let actions = dfa.actions();
        let register = |source: Source| match source {
            Source::Register(register) => register,
            Source::Here => actions.register_count,
        };
        let mut code = Self { cells: vec![0], programs: Vec::new(), accepts: Vec::new() };
        for moves in &actions.programs {
            code.programs.push(code.cells.len());
            code.cells.push(moves.len());
            code.cells.extend(moves.iter().flat_map(|step| [step.to, register(step.from)]));
        }
        let has_many = actions.accepts.iter().any(|accept| accept.tags.len() >= MANY_TAGS);
        let written =
            (has_many && matches!(role, Role::Captures(_))).then(|| written_registers(dfa));
        for (number, accept) in actions.accepts.iter().enumerate() {
            let may_be_set = |&(_, &source): &(usize, &Source)| {
                written.as_ref().is_none_or(|written| written[number].has(source))
            };
            let tags: Vec<_> = accept.tags.iter().enumerate().filter(may_be_set).collect();
            code.accepts.push(code.cells.len());
            code.cells.extend([label(accept), tags.len()]);
            code.cells.extend(tags.into_iter().flat_map(|(tag, &source)| [tag, register(source)]));
        }
        code
    }
}

/// The registers that may hold a position.
#[derive(Clone)]
struct Written(Vec<u64>);

impl Written {
    fn has(&self, source: Source) -> bool {
        match source {
            Source::Register(register) => self.0[register / 64] >> (register % 64) & 1 == 1,
            Source::Here => true,
        }
    }

    /// Tells whether `other` had any more.
    fn add(&mut self, other: &Self) -> bool {
        let add = |(own, other): (&mut u64, &u64)| std::mem::replace(own, *own | other) != *own;
        self.0.iter_mut().zip(&other.0).map(add).filter(|&grew| grew).count() > 0
    }
}

/// Those of each match of `dfa`.
fn written_registers(dfa: &MinDfa) -> Vec<Written> {
    let actions = dfa.actions();
    let none = Written(vec![0; actions.register_count.div_ceil(64)]);
    let mut by_state = vec![none.clone(); dfa.state_count()];
    let (mut pending, mut is_pending) =
        (dfa.states().collect::<std::collections::VecDeque<_>>(), vec![true; dfa.state_count()]);
    while let Some(state) = pending.pop_front() {
        is_pending[state.index()] = false;
        for edge in dfa.edges(state) {
            let mut after = by_state[state.index()].clone();
            for step in &actions.programs[edge.program.index()] {
                let (bit, is_set) = (step.to % 64, u64::from(after.has(step.from)));
                after.0[step.to / 64] = after.0[step.to / 64] & !(1 << bit) | is_set << bit;
            }
            let to = edge.to.index();
            if by_state[to].add(&after) && !std::mem::replace(&mut is_pending[to], true) {
                pending.push_back(edge.to);
            }
        }
    }
    let mut by_match = vec![none; actions.accepts.len()];
    for state in dfa.states() {
        for accept in dfa.verdict(state).accepts() {
            by_match[accept.index()].add(&by_state[state.index()]);
        }
    }
    by_match
}
