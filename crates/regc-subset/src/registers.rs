//! The tagged DFA: registers that record where groups begin and end.
//!
//! The method is that of Laurikari, "NFAs with tagged transitions, their conversion to
//! deterministic automata and application to regular expressions" (2000), with the one symbol of
//! lookahead of Trofimovich, "Tagged deterministic finite automata with lookahead" (2017).
//!
//! # Problem
//!
//! A *tag* is an ε-edge of the NFA that records the current position, such as the start of a group.
//! A DFA state stands for several threads at once. They may have crossed the same tag at different
//! positions, and it is not yet known which of them will match. The positions cannot be part of
//! the state, for there is no bound on them.
//!
//! # Idea
//!
//! The positions are kept in registers at run time, and a state records only *which register*
//! each thread would read. A tag has numbered *versions*, and each pair of a tag and a version is
//! one register. The key of a state holds its seeds, and after them a row for each seed with a
//! version for each tag. An edge carries a *program* of moves, which brings the registers from the
//! layout of its source state into that of its target.
//!
//! [`Registers::advance`] makes both for one edge:
//!
//! 1. Each thread inherits the versions of the seed that it came from. A tag that it crossed in the
//!    closure gets the value [`HERE`] instead.
//! 2. If no match of the thread can report the value, it is dead and becomes [`UNUSED`]. That is so
//!    if the thread must cross the tag again, or is in a rule of a lexer that does not have the tag.
//!    A dead value needs no register, and does not tell states apart.
//! 3. For each tag, the values that are left are numbered 0, 1, … in order of first use. These are
//!    the new versions. States that differ only in the names of their registers thus get equal
//!    keys, and the number of states is finite.
//! 4. The program gives each new version its value. That is a parallel assignment, which is put
//!    into an order in which no value is overwritten before it is read.
//!
//! In step 3, threads with the same value normally get one version ([`Sharing::Shared`]), which
//! needs few moves. But then each way of sharing is a state of its own. Where that gives too many,
//! each thread gets its own version ([`Sharing::Private`]).
//!
//! The closure is taken when the next symbol is known, so a tag is written only for the threads
//! that go on with that symbol. This is the lookahead. Where the next symbol always decides which
//! thread goes on, each tag has one version and nothing is copied. A tag that is crossed on the way
//! to an accepting state is not written at all: the match reports it as [`Source::Here`].
//!
//! # Example
//!
//! In `(a*)aab`, any `a` may be the first one after the group. Tag 0 is the start of the group, and
//! has one version, in r0. Tag 1 is its end, and has version 0 in r1 and version 1 in r2.
//!
//! ```text
//! 0 ─tag 0→ 1 ─ε→ 2, 4    2 ─a→ 3 ─ε→ 2, 4    4 ─tag 1→ 5 ─a→ 6 ─a→ 7 ─b→ 8 (accepts)
//!
//! state   seeds (version of tag 1)   edges
//! A       0 (unused)                 a → B   r0 = here, r1 = here
//! B       3 (unused), 6 (0)          a → C   r2 = r1, r1 = here
//! C       3 (unused), 6 (0), 7 (1)   a → C   r2 = r1, r1 = here
//!                                    b → D   r1 = r2
//! D       8 (0)                      a match, whose group is r0..r1
//! ```
//!
//! On `aaab`, r1 becomes 0, 1 and 2, with r2 one step behind it. The `b` shows that the thread in
//! state 7 was right, and the group is 0..1.
//!
//! # Invariants
//!
//! - Whenever the DFA is in a state, the register of a thread's version holds the position at which
//!   that thread last crossed the tag, or is unset if it never did. The generated scan sets all
//!   registers to `usize::MAX`, for unset, before it begins.
//! - A program runs before its edge consumes the symbol, so "here" is the position before it.
//! - A move never mixes the registers of two tags.
//! - A key holds only versions and `UNUSED`. [`HERE`] and [`SPARE`] never stay in one.
//! - A value that is live was live in the seed too, unless it is `HERE`. So no move reads `UNUSED`.
//! - Every thread descends from a seed of the key, and so has versions to inherit. A DFA that starts
//!   a new thread at each position would break that, so tagged DFAs are anchored (`Policy::sharing`).

use regc_thompson::{Budget, Id, Interner, Label, LimitError, Nfa, NfaId};

use crate::closure::{Closure, Path, Thread};
use crate::{Move, ProgramId, Sharing, Source};

/// The number of one of a tag's registers, or one of the three special values below.
type Version = u32;

/// The thread can never report its present value of the tag.
const UNUSED: Version = Version::MAX;
/// The thread crossed the tag at the current position, which is in no register yet.
const HERE: Version = Version::MAX - 1;
/// The tag's temporary register, which breaks a cycle of copies.
const SPARE: Version = Version::MAX - 2;

// What is charged to the budget. `Budget::fit` checks bytes against the limit on memory, and
// `Budget::spend` adds steps of the compiler's own work.

/// The bytes of one version in a key that is being made, with the copy that waits to be looked up.
const BYTES_PER_VERSION: usize = 8;
/// The bytes of a stored program, apart from its moves.
const BYTES_PER_PROGRAM: usize = 40;
/// The steps of work for one move, apart from the search for its turn.
const STEPS_PER_MOVE: usize = 10;

/// What a register is for. Registers get their numbers as they are first mentioned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RegisterName {
    tag: usize,
    version: Version,
}

/// One part of a parallel assignment among the versions of a tag.
#[derive(Clone, Copy)]
struct Assignment {
    to: Version,
    from: Version,
}

/// The registers and programs of one DFA under construction.
pub(crate) struct Registers {
    /// The number of versions that a key holds for each seed. It is 0 if tags are ignored.
    pub(crate) tag_count: usize,
    sharing: Sharing,
    /// The result of [`liveness`].
    live: Vec<bool>,
    names: Interner<RegisterName>,
    /// The empty program is the first, which is `ProgramId::EMPTY`.
    programs: Interner<Vec<Move>>,
    program_bytes: usize,
}

impl Registers {
    /// Prepares to keep the tags of `nfa`, or to ignore them if `sharing` is `None`.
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

    /// Returns the memory in use.
    pub(crate) fn bytes(&self) -> usize {
        self.live.len() + self.program_bytes
    }

    pub(crate) fn register_count(&self) -> usize {
        self.names.values().len()
    }

    /// Returns the programs, by [`ProgramId`].
    pub(crate) fn into_programs(self) -> Vec<Vec<Move>> {
        self.programs.into_values()
    }

    /// Appends to `key` the versions of a thread that begins in `state`. Each live tag has
    /// version 0, whose register is unset when a scan begins.
    pub(crate) fn push_start_versions(&self, state: NfaId, key: &mut Vec<u32>) {
        for tag in 0..self.tag_count {
            key.push(if self.is_live(state, tag) { 0 } else { UNUSED });
        }
    }

    /// Returns where a match at the end of `path` finds each of its first `count` tags.
    /// `versions` are those of the state whose `closure` was taken.
    pub(crate) fn sources(
        &mut self,
        closure: &Closure,
        path: Path,
        versions: &[Version],
        count: usize,
    ) -> Vec<Source> {
        if self.tag_count == 0 {
            return Vec::new();
        }
        let mut values = Vec::new();
        self.push_values(closure, path, versions, &mut values);
        values.truncate(count);
        values.into_iter().enumerate().map(|(tag, value)| self.source(tag, value)).collect()
    }

    /// Appends the versions of `threads` to `key`, and returns the program of the edge that they
    /// take. Each thread is in the NFA state after the symbol. `versions` are those of the DFA state
    /// that they leave, whose `closure` was taken.
    pub(crate) fn advance(
        &mut self,
        closure: &Closure,
        threads: &[Thread],
        versions: &[Version],
        key: &mut Vec<u32>,
        budget: &mut Budget,
    ) -> Result<ProgramId, LimitError> {
        budget.fit(BYTES_PER_VERSION * threads.len() * self.tag_count)?;
        let first_version = key.len();
        for thread in threads {
            let tags_crossed = self.push_values(closure, thread.path, versions, key);
            budget.spend(tags_crossed)?;
        }
        let values = &mut key[first_version..];
        let mut program = Vec::new();
        let mut old_values = Vec::new();
        for tag in 0..self.tag_count {
            self.renumber(tag, threads, values, &mut old_values);
            // Each thread searched `old_values`, at about four entries to a step.
            budget.spend(threads.len() * (2 + old_values.len() / 4))?;
            self.push_moves(tag, &old_values, &mut program, budget)?;
        }
        Ok(self.intern_program(program))
    }

    #[inline]
    fn is_live(&self, state: NfaId, tag: usize) -> bool {
        self.live[state.index() * self.tag_count + tag]
    }

    /// Appends to `values` the value of each tag at the end of `path`: [`HERE`] if the path crossed
    /// the tag, and otherwise the version that its seed holds. Returns the number of crossings.
    fn push_values(
        &self,
        closure: &Closure,
        path: Path,
        versions: &[Version],
        values: &mut Vec<Version>,
    ) -> usize {
        let row = values.len();
        let inherited = &versions[path.seed as usize * self.tag_count..][..self.tag_count];
        values.extend_from_slice(inherited);
        let mut crossings = 0;
        for tag in closure.tags(path) {
            values[row + tag] = HERE;
            crossings += 1;
        }
        crossings
    }

    /// Replaces each thread's value of `tag` by a new version, numbered in order of first use.
    ///
    /// `values` has a row of `tag_count` entries for each thread. Afterwards `old_values[n]` is
    /// the value that the new version `n` must get.
    #[inline]
    fn renumber(
        &self,
        tag: usize,
        threads: &[Thread],
        values: &mut [Version],
        old_values: &mut Vec<Version>,
    ) {
        old_values.clear();
        for (row, thread) in threads.iter().enumerate() {
            let value = &mut values[row * self.tag_count + tag];
            if !self.is_live(thread.state, tag) {
                *value = UNUSED;
                continue;
            }
            let shared_version = match self.sharing {
                Sharing::Shared => old_values.iter().position(|old| old == value),
                Sharing::Private => None,
            };
            let version = shared_version.unwrap_or(old_values.len());
            if shared_version.is_none() {
                old_values.push(*value);
            }
            *value = version as Version;
        }
    }

    /// Appends moves that give each version `n` of `tag` the value `old_values[n]`, as if all were
    /// assigned at once.
    fn push_moves(
        &mut self,
        tag: usize,
        old_values: &[Version],
        program: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let assignments = (0..).zip(old_values).map(|(to, &from)| Assignment { to, from });
        let mut pending: Vec<_> = assignments.filter(|copy| copy.to != copy.from).collect();
        while !pending.is_empty() {
            // An assignment is ready when no other still has to read the version that it writes.
            let is_ready = |copy: &Assignment| pending.iter().all(|other| other.from != copy.to);
            let ready = pending.iter().position(is_ready);
            let comparisons = pending.len() * (1 + ready.unwrap_or(pending.len()));
            budget.spend(STEPS_PER_MOVE + comparisons / 2)?;
            let Assignment { to, from } = match ready {
                Some(at) => pending.remove(at),
                None => break_cycle(&mut pending),
            };
            let to = self.register(tag, to);
            let from = self.source(tag, from);
            program.push(Move { to, from });
        }
        Ok(())
    }

    /// Returns the number of the register for `version` of `tag`.
    fn register(&mut self, tag: usize, version: Version) -> usize {
        self.names.intern(RegisterName { tag, version })
    }

    /// Returns where `value`, which is a version of `tag` or [`HERE`], is found at run time.
    fn source(&mut self, tag: usize, value: Version) -> Source {
        if value == HERE { Source::Here } else { Source::Register(self.register(tag, value)) }
    }

    fn intern_program(&mut self, program: Vec<Move>) -> ProgramId {
        let next_position = self.programs.values().len();
        let bytes = BYTES_PER_PROGRAM + size_of_val(&program[..]);
        let position = self.programs.intern(program);
        if position == next_position {
            self.program_bytes += bytes;
        }
        ProgramId::new(position)
    }
}

/// Makes the first of `pending` ready, when only cycles such as "0 = 1, 1 = 0" are left.
///
/// Returns an assignment that saves its target in [`SPARE`], and has the readers of that target
/// read the spare instead. The whole cycle is then emitted before the spare is needed again.
fn break_cycle(pending: &mut [Assignment]) -> Assignment {
    let saved = pending[0].to;
    for copy in pending {
        if copy.from == saved {
            copy.from = SPARE;
        }
    }
    Assignment { to: SPARE, from: saved }
}

/// An NFA edge as seen from its target.
#[derive(Clone, Copy)]
struct IncomingEdge {
    from: NfaId,
    label: Label,
}

/// Returns, at `state * tag_count + tag`, whether the tag is live in the state: whether some path
/// leads from the state to a match that reports the tag, without crossing the tag again.
///
/// For each tag, it walks backwards from the accepting states and stops at that tag's edges.
fn liveness(nfa: &Nfa, tag_count: usize, budget: &mut Budget) -> Result<Vec<bool>, LimitError> {
    /// The bytes and the steps to list the edges into one state.
    const INCOMING_BYTES: usize = 80;
    const INCOMING_STEPS: usize = 20;
    /// The steps to visit one state for one tag.
    const VISIT_STEPS: usize = 3;
    budget.fit(nfa.state_count() * (tag_count + INCOMING_BYTES))?;
    budget.spend(nfa.state_count() * (tag_count * VISIT_STEPS + INCOMING_STEPS))?;

    let mut incoming = vec![Vec::new(); nfa.state_count()];
    for (from, edge) in nfa.all_edges() {
        incoming[edge.to.index()].push(IncomingEdge { from, label: edge.label });
    }
    let mut live = vec![false; nfa.state_count() * tag_count];
    for tag in 0..tag_count {
        let reports_tag = |state: &NfaId| {
            nfa.is_accepting(*state) && tag < nfa.rules()[nfa.rule_of(*state).index()].tag_count
        };
        let mut stack: Vec<_> = nfa.states().filter(reports_tag).collect();
        while let Some(state) = stack.pop() {
            let was_live = std::mem::replace(&mut live[state.index() * tag_count + tag], true);
            if was_live {
                continue;
            }
            for edge in &incoming[state.index()] {
                if edge.label != Label::Tag(tag as u32) {
                    stack.push(edge.from);
                }
            }
        }
    }
    Ok(live)
}
