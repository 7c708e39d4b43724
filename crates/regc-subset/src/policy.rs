//! The uses of the subset construction, and the few points on which they differ.

use regc_thompson::Rule;

/// What a DFA is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// Whole-input matching, with plain sets.
    Language {
        /// Whether there is one state for each ε-closed set, as in the textbook. Otherwise sets
        /// that differ only in states that pass straight on are one state.
        whole_subsets: bool,
    },
    /// The longest match from the start position, by the earliest rule.
    Longest,
    /// The longest match from right to left, on a reversed NFA.
    Backward,
    /// The match that `regex` prefers at the start position.
    Anchored,
    /// [`Anchored`](Self::Anchored), with the positions of the groups.
    Captures(Sharing),
    /// The match that `regex` prefers at or after the start position.
    Search {
        /// Whether the DFA runs on until it finds a match. Otherwise it dies as soon as no match
        /// is under way, so that its driver can skip ahead and knows where the next one begins.
        persistent: bool,
    },
    /// Whether any match ends, at or after the start position. It stops at the first one.
    Earliest {
        /// As for a [`Search`](Self::Search).
        persistent: bool,
    },
    /// Every member of a set that has a match that ends, at each position of the input.
    Overlapping,
}

/// How threads keep the positions of their groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Threads with the same position share a register: few moves, but more states.
    Shared,
    /// Each thread has its own registers: no more states than without groups, but many moves.
    Private,
}

impl Policy {
    /// Whether a match of `rule` ends all of its less preferred threads.
    pub(crate) fn cuts(self, rule: &Rule) -> bool {
        match self {
            Self::Language { .. } | Self::Backward | Self::Earliest { .. } | Self::Overlapping => {
                false
            }
            Self::Longest => rule.lazy,
            Self::Anchored | Self::Captures(_) | Self::Search { .. } => true,
        }
    }

    /// Whether the threads of `rule` keep their order of preference, instead of being a set.
    pub(crate) fn orders(self, rule: &Rule) -> bool {
        self.cuts(rule) || (self.sharing().is_some() && rule.tag_count > 0)
    }

    /// If it looks for matches at every position, whether it runs on while none is under way.
    pub(crate) fn persists(self) -> Option<bool> {
        match self {
            Self::Search { persistent } | Self::Earliest { persistent } => Some(persistent),
            Self::Overlapping => Some(true),
            _ => None,
        }
    }

    /// How tags are kept, if they are.
    pub(crate) fn sharing(self) -> Option<Sharing> {
        match self {
            Self::Captures(sharing) => Some(sharing),
            Self::Longest => Some(Sharing::Shared),
            _ => None,
        }
    }
}
