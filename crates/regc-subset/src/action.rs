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

/// The match that ends in a state, for each context that the next symbol can have.
///
/// The entries differ where an assertion such as `\b` or `$` stands at the end of a match.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Verdict {
    /// For the contexts that every alphabet has, so that most verdicts need no allocation.
    basic: [Option<AcceptId>; BASIC_CONTEXTS],
    /// For the other contexts, up to the last that has a match.
    further: Vec<Option<AcceptId>>,
}

/// The number of contexts that every alphabet has.
const BASIC_CONTEXTS: usize = 2;

impl Verdict {
    /// Returns the match that ends here if the next symbol has this `context`. [`ContextId::EDGE`]
    /// stands for the end of the input.
    #[inline]
    pub fn before(&self, context: ContextId) -> Option<AcceptId> {
        match context.index().checked_sub(BASIC_CONTEXTS) {
            None => self.basic[context.index()],
            Some(further) => self.further.get(further).copied().flatten(),
        }
    }

    /// Returns the match of each context that has one. The same match may occur several times.
    pub fn accepts(&self) -> impl Iterator<Item = AcceptId> + '_ {
        self.basic.iter().chain(&self.further).flatten().copied()
    }

    pub(crate) fn set(&mut self, context: ContextId, accept: AcceptId) {
        let Some(further) = context.index().checked_sub(BASIC_CONTEXTS) else {
            self.basic[context.index()] = Some(accept);
            return;
        };
        if self.further.len() <= further {
            self.further.resize(further + 1, None);
        }
        self.further[further] = Some(accept);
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
