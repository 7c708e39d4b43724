//! What a DFA does besides changing state: it reports matches, and records positions in registers.
//!
//! A state has a [`Verdict`], which names an [`Accept`] for each context before which a match ends.
//! An edge has a *program*, which is a list of [`Move`]s. Each distinct value is stored once in
//! [`Actions`], so states and edges hold only ids, and equal ids mean equal behaviour.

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
    /// The register with this number. All registers are unset when a scan begins.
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
    /// Another rule that matched too and has the same explicit priority. Such a tie is an error.
    pub rival: Option<RuleId>,
    /// Whether the match is known to have begun where the scan began. It is false only under
    /// [`Policy::Search`](crate::Policy::Search), and always false if that search is persistent.
    pub from_start: bool,
    /// Where the position of each tag is found.
    pub tags: Vec<Source>,
    /// In a set, the number of the preferred member, or under
    /// [`Policy::Overlapping`](crate::Policy::Overlapping) of all that match, in order. Otherwise
    /// it is empty.
    pub members: Vec<usize>,
}

/// The most contexts that an alphabet has: one for each [`regc_thompson::Context`].
const MAX_CONTEXTS: usize = 7;

/// The match that ends in a state, for each context that the next symbol can have.
///
/// The entries differ where an assertion such as `\b` or `$` stands at the end of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Verdict([Option<AcceptId>; MAX_CONTEXTS]);

impl Verdict {
    /// Returns the match that ends here if the next symbol has this `context`. [`ContextId::EDGE`]
    /// stands for the end of the input.
    #[inline]
    pub fn before(&self, context: ContextId) -> Option<AcceptId> {
        self.0[context.index()]
    }

    /// Returns the match of each context that has one. The same match may occur several times.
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
    /// The distinct matches, by [`AcceptId`].
    pub accepts: Vec<Accept>,
    /// The distinct verdicts, by [`VerdictId`].
    pub verdicts: Vec<Verdict>,
    /// The distinct programs, by [`ProgramId`]. The moves of a program run in order.
    pub programs: Vec<Vec<Move>>,
    /// The number of registers.
    pub register_count: usize,
}
