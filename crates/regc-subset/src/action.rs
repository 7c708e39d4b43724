//! What a DFA does besides changing state: accept, and record positions in registers.

use regc_thompson::{ContextId, Id, RuleId, id_type};

id_type! {
    /// An [`Accept`] in [`Actions`].
    AcceptId
}

id_type! {
    /// A [`Verdict`] in [`Actions`].
    VerdictId
}

id_type! {
    /// A list of [`Move`]s in [`Actions`].
    ProgramId
}

impl VerdictId {
    /// The verdict of a state that never accepts.
    pub const REJECT: Self = Self(0);
}

impl ProgramId {
    /// The program without moves.
    pub const EMPTY: Self = Self(0);
}

/// Where a recorded position comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The current position.
    Here,
    /// A register. All of them start out unset.
    Register(usize),
}

/// An assignment that an edge makes before it consumes its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// The register that is written.
    pub to: usize,
    /// Its new value.
    pub from: Source,
}

/// A match that ends at the current position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Accept {
    /// The rule that matched.
    pub rule: RuleId,
    /// Another that matched too, and has the same priority.
    pub rival: Option<RuleId>,
    /// Whether the match began where the run began. Only a search can begin later.
    pub from_start: bool,
    /// The value of each tag.
    pub tags: Vec<Source>,
    /// In a set, the member that is preferred, or all that match where they may overlap.
    pub members: Vec<usize>,
}

/// Whether a state accepts, for each context that the next symbol can give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Verdict([Option<AcceptId>; 7]);

impl Verdict {
    /// The match that ends before a symbol of this context.
    #[inline]
    pub fn before(&self, context: ContextId) -> Option<AcceptId> {
        self.0[context.index()]
    }

    /// The matches that end before one context or another.
    pub fn accepts(&self) -> impl Iterator<Item = AcceptId> + '_ {
        self.0.iter().flatten().copied()
    }

    pub(crate) fn set(&mut self, context: ContextId, accept: AcceptId) {
        self.0[context.index()] = Some(accept);
    }
}

/// The tables behind a DFA's verdicts and programs.
#[derive(Clone, Debug, Default)]
pub struct Actions {
    /// By [`AcceptId`].
    pub accepts: Vec<Accept>,
    /// By [`VerdictId`].
    pub verdicts: Vec<Verdict>,
    /// By [`ProgramId`]. The moves of a program run in order.
    pub programs: Vec<Vec<Move>>,
    /// The number of registers.
    pub register_count: usize,
}
