//! The uses of the subset construction, and the few points on which they differ.
//!
//! | policy | threads | a match cuts | restarts | tags |
//! |---|---|---|---|---|
//! | `Language`, `Backward` | a set | no | no | ignored |
//! | `Longest` | ordered in a rule that is lazy or has a tag | in a lazy rule | no | kept |
//! | `Anchored` | ordered | yes | no | ignored |
//! | `Captures` | ordered | yes | no | kept |
//! | `Search` | ordered | yes | until the first match | ignored |
//! | `Earliest` | a set | the DFA stops | until the first match | ignored |
//! | `Overlapping` | a set | no | always | ignored |
//!
//! To *cut* is to drop the threads that are less preferred than one that has matched. To *restart*
//! is to begin a new thread at each position. Tags that are ignored get no registers, but those of
//! a set still tell which member matched. [`crate::construction`] explains each mechanism.

use regc_thompson::Rule;

/// What a DFA is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// Whether the whole input is in the language. A match can end only where the input does.
    Language {
        /// Whether there is exactly one state for each ε-closed set, as in the textbook. Otherwise
        /// the NFA states that only pass on to another are skipped, which gives fewer DFA states.
        whole_subsets: bool,
    },
    /// A lexer's match: the longest from the start position, and of those the earliest rule's.
    Longest,
    /// The longest match from right to left. The caller passes a reversed NFA.
    Backward,
    /// The match that the `regex` crate prefers among those that begin at the start position.
    Anchored,
    /// [`Anchored`](Self::Anchored), with the positions of the groups.
    Captures(Sharing),
    /// The match that the `regex` crate prefers among those that begin at or after the start
    /// position.
    Search {
        /// Whether the DFA runs on until it finds a match. Otherwise it dies as soon as no match
        /// is under way, so that its driver can skip ahead and knows where the next one begins.
        persistent: bool,
    },
    /// Whether any match begins at or after the start position. The DFA stops where the first one
    /// ends.
    Earliest {
        /// Whether the DFA runs on while no match is under way, as in a [`Search`](Self::Search).
        persistent: bool,
    },
    /// For a set: at each position of the input, all the members that have a match ending there.
    Overlapping,
}

/// How threads keep the positions of their groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Threads that got a position from the same place share its register. That needs few moves,
    /// but each way of sharing is a state of its own.
    Shared,
    /// Each thread has its own registers: no more states than without groups, but many moves.
    Private,
}

impl Policy {
    /// Returns true if a match of `rule` ends all the less preferred threads of that rule.
    pub(crate) fn cuts(self, rule: &Rule) -> bool {
        match self {
            Self::Language { .. } | Self::Backward | Self::Earliest { .. } | Self::Overlapping => {
                false
            }
            Self::Longest => rule.lazy,
            Self::Anchored | Self::Captures(_) | Self::Search { .. } => true,
        }
    }

    /// Returns true if the threads of `rule` keep their order of preference. Otherwise they are a
    /// set.
    ///
    /// The order decides which threads a match cuts, and whose tags survive when two threads meet.
    pub(crate) fn orders(self, rule: &Rule) -> bool {
        self.cuts(rule) || (self.sharing().is_some() && rule.tag_count > 0)
    }

    /// Returns true if a match must begin and end where the input does.
    pub(crate) fn is_whole_input(self) -> bool {
        matches!(self, Self::Language { .. })
    }

    /// Returns true if a match may begin at any position.
    pub(crate) fn searches(self) -> bool {
        matches!(self, Self::Search { .. } | Self::Earliest { .. } | Self::Overlapping)
    }

    /// Returns true for a search that runs on while no match is under way.
    pub(crate) fn is_persistent(self) -> bool {
        match self {
            Self::Search { persistent } | Self::Earliest { persistent } => persistent,
            Self::Overlapping => true,
            _ => false,
        }
    }

    /// Returns how tags are kept in registers, or `None` if they get none.
    pub(crate) fn sharing(self) -> Option<Sharing> {
        match self {
            Self::Captures(sharing) => Some(sharing),
            Self::Longest => Some(Sharing::Shared),
            _ => None,
        }
    }
}
