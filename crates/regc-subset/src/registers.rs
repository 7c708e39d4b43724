//! Tags in registers: what makes the DFA a tagged DFA (Laurikari).
//!
//! The threads of a state may disagree about a tag, so each tag has numbered versions, one
//! register each, and a state says which version each thread holds. Versions are numbered by
//! first use, which makes equal states have equal keys. A tag is written only when an edge is
//! taken, with one symbol of lookahead, so an unambiguous pattern has one version and no copies.

use regc_thompson::{Budget, Id, Interner, Label, LimitError, Nfa, NfaId};

use crate::closure::{Closure, Path};
use crate::{Move, ProgramId, Sharing, Source};

/// The version of a tag that a thread will never report.
const UNUSED: u32 = u32::MAX;
/// The value of a tag that was crossed at the current position.
const HERE: u32 = u32::MAX - 1;
/// The version that holds a value while a cycle of copies is made.
const SPARE: u32 = u32::MAX - 2;

pub(crate) struct Registers {
    pub(crate) tag_count: usize,
    sharing: Sharing,
    /// By state and tag: whether a match can still report the tag's present value.
    live: Vec<bool>,
    /// The (tag, version) of each register.
    names: Interner<(usize, u32)>,
    programs: Interner<Vec<Move>>,
    program_bytes: usize,
}

impl Registers {
    pub(crate) fn new(
        nfa: &Nfa,
        sharing: Option<Sharing>,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let most_tags = nfa.rules().iter().map(|rule| rule.tag_count).max().unwrap_or(0);
        let tag_count = if sharing.is_some() { most_tags } else { 0 };
        Ok(Self {
            tag_count,
            sharing: sharing.unwrap_or(Sharing::Shared),
            live: if tag_count == 0 { Vec::new() } else { liveness(nfa, tag_count, budget)? },
            names: Interner::default(),
            programs: Interner::starting_with(Vec::new()),
            program_bytes: 0,
        })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.live.len() + self.program_bytes
    }

    /// Appends the versions of a start thread: unset registers.
    pub(crate) fn start(&self, state: NfaId, key: &mut Vec<u32>) {
        key.extend(
            (0..self.tag_count).map(|tag| if self.is_live(state, tag) { 0 } else { UNUSED }),
        );
    }

    fn is_live(&self, state: NfaId, tag: usize) -> bool {
        self.live[state.index() * self.tag_count + tag]
    }

    /// Appends the value of each tag at the end of `path`, and gives the number of tags crossed.
    fn push_values(
        &self,
        closure: &Closure,
        path: Path,
        versions: &[u32],
        values: &mut Vec<u32>,
    ) -> usize {
        let row = values.len();
        values
            .extend_from_slice(&versions[path.seed as usize * self.tag_count..][..self.tag_count]);
        closure.tags(path).fold(0, |crossed, tag| {
            values[row + tag] = HERE;
            crossed + 1
        })
    }

    fn source(&mut self, tag: usize, value: u32) -> Source {
        if value == HERE { Source::Here } else { Source::Register(self.names.intern((tag, value))) }
    }

    /// Where a match at the end of `path` finds its first `count` tags.
    pub(crate) fn sources(
        &mut self,
        closure: &Closure,
        path: Path,
        versions: &[u32],
        count: usize,
    ) -> Vec<Source> {
        let mut values = Vec::new();
        if self.tag_count > 0 {
            self.push_values(closure, path, versions, &mut values);
        }
        values
            .into_iter()
            .take(count)
            .enumerate()
            .map(|(tag, value)| self.source(tag, value))
            .collect()
    }

    /// Appends the versions of `threads` to `key`, and gives the moves that fill their registers.
    pub(crate) fn advance(
        &mut self,
        closure: &Closure,
        threads: &[(NfaId, Path)],
        versions: &[u32],
        key: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<ProgramId, LimitError> {
        budget.fit(8 * threads.len() * self.tag_count)?;
        let first = key.len();
        threads.iter().try_for_each(|&(_, path)| {
            budget.spend(self.push_values(closure, path, versions, key))
        })?;
        let mut program = Vec::new();
        let mut old_values = Vec::new();
        for tag in 0..self.tag_count {
            old_values.clear();
            for (number, &(state, _)) in threads.iter().enumerate() {
                let value = &mut key[first + number * self.tag_count + tag];
                if !self.is_live(state, tag) {
                    *value = UNUSED;
                    continue;
                }
                let shared = old_values
                    .iter()
                    .position(|old| old == value)
                    .filter(|_| self.sharing == Sharing::Shared);
                let version = shared.unwrap_or(old_values.len());
                if shared.is_none() {
                    old_values.push(*value);
                }
                *value = version as u32;
            }
            budget.spend(threads.len() * (2 + old_values.len() / 4))?;
            self.assign(tag, &old_values, &mut program, budget)?;
        }
        let (known, bytes) = (self.programs.values().len(), 40 + size_of_val(&program[..]));
        let position = self.programs.intern(program);
        self.program_bytes += if position == known { bytes } else { 0 };
        Ok(ProgramId::new(position))
    }

    /// Appends moves that give version `n` of `tag` the value `old_values[n]`, as if all at once.
    fn assign(
        &mut self,
        tag: usize,
        old_values: &[u32],
        program: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let mut pending: Vec<(u32, u32)> =
            (0..).zip(old_values.iter().copied()).filter(|(to, from)| to != from).collect();
        while !pending.is_empty() {
            let unread =
                pending.iter().position(|&(to, _)| pending.iter().all(|&(_, from)| from != to));
            budget.spend(10 + pending.len() * (1 + unread.unwrap_or(pending.len())) / 2)?;
            let (to, from) = match unread {
                Some(at) => pending.remove(at),
                None => {
                    let saved = pending[0].0;
                    pending
                        .iter_mut()
                        .filter(|copy| copy.1 == saved)
                        .for_each(|copy| copy.1 = SPARE);
                    (SPARE, saved)
                }
            };
            program.push(Move { to: self.names.intern((tag, to)), from: self.source(tag, from) });
        }
        Ok(())
    }

    /// The programs, and the number of registers.
    pub(crate) fn finish(self) -> (Vec<Vec<Move>>, usize) {
        (self.programs.into_values(), self.names.values().len())
    }
}

/// Walks back from the accepting states, for each tag, until an edge sets that tag.
fn liveness(nfa: &Nfa, tag_count: usize, budget: &mut Budget) -> Result<Vec<bool>, LimitError> {
    budget.fit(nfa.state_count() * (tag_count + 80))?;
    budget.spend(nfa.state_count() * (tag_count * 3 + 20))?;
    let mut incoming = vec![Vec::new(); nfa.state_count()];
    nfa.all_edges().for_each(|(from, edge)| incoming[edge.to.index()].push((from, edge.label)));
    let mut live = vec![false; nfa.state_count() * tag_count];
    for tag in 0..tag_count {
        let reports = |state: &NfaId| {
            nfa.is_accepting(*state) && tag < nfa.rules()[nfa.rule_of(*state).index()].tag_count
        };
        let mut stack: Vec<_> = nfa.states().filter(reports).collect();
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut live[state.index() * tag_count + tag], true) {
                let keeping = incoming[state.index()]
                    .iter()
                    .filter(|(_, label)| *label != Label::Tag(tag as u32));
                stack.extend(keeping.map(|&(from, _)| from));
            }
        }
    }
    Ok(live)
}
