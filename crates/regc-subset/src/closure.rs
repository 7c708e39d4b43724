//! The ε-closure, as a depth-first walk in order of preference.
//!
//! # Problem
//!
//! To expand a DFA state, the construction needs everything that its seeds can reach without
//! reading a symbol. A set of states is not enough. For leftmost-first matching it must know which
//! path is preferred, for captures which tags that path crossed, and an assertion may be crossed
//! only where it holds.
//!
//! # Idea
//!
//! The walk goes the way a backtracking matcher would: the seeds in order, and from each state its
//! edges in order, depth first. It visits each state once. The first path to reach a state is the
//! preferred one, and a later path could do nothing from there that the first cannot.
//!
//! The walk collects the *exits* (the edges that read a symbol) and the match, if it reaches an
//! accepting state. Each comes with its [`Path`]: the seed that it started from and the tags that
//! it crossed. Paths share their beginnings, so the tags are kept as a tree of [`Crossing`]s in
//! which each points to the one before it.
//!
//! If the policy *cuts*, reaching an accepting state ends the walk for that rule, since all that
//! remains is less preferred than a match that is certain.
//!
//! In a lexer, a match can *wait* for a look-ahead. It is as long as it was when it began to wait,
//! so it loses to any that ends later, and to one of an earlier rule that ended with it. Seeds that
//! wait therefore come last, the latest first, and a match drops all that would lose to it.
//!
//! # Example
//!
//! ```text
//! a|ab:  0 ─ε→ 1 ─a→ 2 ─ε→ 6 (accepts)
//!        0 ─ε→ 3 ─a→ 4 ─b→ 5 ─ε→ 6
//!
//! seeds    policy         visited   exits              match
//! [0]      any            0 1 3     1 ─a→ 2, 3 ─a→ 4   no
//! [2, 4]   does not cut   2 6 4     4 ─b→ 5            yes, from seed 2
//! [2, 4]   cuts           2 6       none               yes, from seed 2
//! ```
//!
//! # Invariants
//!
//! - The exits of different states are in order of preference. So the exits of one seed come
//!   before those of the next.
//! - Only an assertion makes a walk depend on the contexts. If a walk meets none, it is the same
//!   in every context; if it meets one, then so does the walk in every other context.
//! - The seeds of one rule are adjacent, so a cut need only remember the last rule that it ended.
//! - The results, and every `Path`, are valid until the next walk.

use regc_thompson::{Alphabet, ContextId, Id, Label, Nfa, NfaId, RuleId, SetId};

use crate::Policy;

/// Takes ε-closures in one NFA, with the walk that the subset construction uses.
pub struct EpsilonClosure<'a> {
    closure: Closure<'a>,
}

impl<'a> EpsilonClosure<'a> {
    /// Prepares to take closures in `nfa`.
    pub fn new(nfa: &'a Nfa) -> Self {
        Self { closure: Closure::new(nfa, Policy::Language { whole_subsets: true }) }
    }

    /// Returns `seeds` and all the states that ε-edges lead to from them, in ascending order.
    ///
    /// `around` holds the contexts before and after the position. An assertion is crossed if it
    /// holds between them. With `None`, no assertion is crossed.
    pub fn of(
        &mut self,
        seeds: impl IntoIterator<Item = NfaId>,
        around: Option<Surroundings>,
    ) -> &[NfaId] {
        self.closure.close(seeds, around);
        self.closure.visited.sort_unstable();
        &self.closure.visited
    }

    /// Returns the work that the last closure took.
    pub(crate) fn steps(&self) -> usize {
        self.closure.steps
    }
}

/// All that an assertion can know about a position. The sides are those of the text, whichever
/// way the automaton reads it.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings<'a> {
    /// The alphabet whose contexts these are.
    pub alphabet: &'a Alphabet,
    /// The context of the symbol to the left.
    pub before: ContextId,
    /// The context of the symbol to the right.
    pub after: ContextId,
}

/// A position in `Closure::crossings` plus one, or [`NO_CROSSING`].
type CrossingLink = u32;

/// The link of a path that has crossed no tag.
const NO_CROSSING: CrossingLink = 0;

/// A tag edge that the walk took.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    tag: u32,
    /// The tag edge before it on the same path.
    previous: CrossingLink,
}

/// How the walk came to a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Path {
    /// The position, in the list of seeds, of the seed that the path started from.
    pub(crate) seed: u32,
    /// The last tag edge on the path.
    last_crossing: CrossingLink,
}

/// An edge that reads a symbol, out of a state of the closure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub(crate) set: SetId,
    pub(crate) to: NfaId,
    /// The path to the state that the edge leaves.
    pub(crate) path: Path,
}

/// A thread that has taken an [`Exit`]. Its state will be a seed of the next DFA state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Thread {
    pub(crate) state: NfaId,
    /// The path to the exit that it took.
    pub(crate) path: Path,
}

/// An accepting state that the walk reached.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) rule: RuleId,
    pub(crate) path: Path,
}

/// A state that the walk has yet to visit from the current seed.
#[derive(Clone, Copy, Debug)]
struct Frame {
    state: NfaId,
    last_crossing: CrossingLink,
}

/// The walk, with its results. Its buffers are reused from one DFA state to the next.
pub(crate) struct Closure<'a> {
    nfa: &'a Nfa,
    policy: Policy,
    /// For each state, the number of the last walk that visited it, so that a new walk need not
    /// clear anything. 16 bits keep the array small enough to stay in the cache.
    last_walk: Vec<u16>,
    /// The number of the current walk, from 1.
    walk: u16,
    /// The most preferred frame is on top.
    stack: Vec<Frame>,
    crossings: Vec<Crossing>,
    /// The states of the closure, in the order of the walk.
    visited: Vec<NfaId>,
    pub(crate) exits: Vec<Exit>,
    /// The preferred match of the earliest rule that accepts.
    pub(crate) best_match: Option<Match>,
    /// The next earliest rule that accepts.
    pub(crate) runner_up: Option<RuleId>,
    /// Whether the walk met an assertion, and so may differ in another context.
    pub(crate) met_assertion: bool,
    /// The number of states and edges that the walk looked at.
    pub(crate) steps: usize,
}

impl<'a> Closure<'a> {
    pub(crate) fn new(nfa: &'a Nfa, policy: Policy) -> Self {
        Self {
            nfa,
            policy,
            last_walk: vec![0; nfa.state_count()],
            walk: 0,
            stack: Vec::new(),
            crossings: Vec::new(),
            visited: Vec::new(),
            exits: Vec::new(),
            best_match: None,
            runner_up: None,
            met_assertion: false,
            steps: 0,
        }
    }

    /// Takes the closure of `seeds`, which are in order of preference, and leaves the results in
    /// the fields. Without `surroundings`, no assertion is crossed.
    pub(crate) fn close(
        &mut self,
        seeds: impl IntoIterator<Item = NfaId>,
        surroundings: Option<Surroundings>,
    ) {
        self.begin_walk();
        let ranks_waiting = self.policy == Policy::Longest && self.nfa.has_waiting_states();
        // Whether a match, if there is one, ends here and has not been waiting.
        let mut is_match_new = true;
        // The number of exits that are preferred to the match.
        let mut preferred_exits = 0;
        let mut cut_rule = None;
        for (seed, seed_state) in seeds.into_iter().enumerate() {
            if ranks_waiting && self.nfa.is_waiting(seed_state) && self.best_match.is_some() {
                break;
            }
            if cut_rule.is_some_and(|rule| rule == self.nfa.rule_of(seed_state)) {
                continue;
            }
            let mut next = Some(Frame { state: seed_state, last_crossing: NO_CROSSING });
            while let Some(Frame { state, last_crossing }) = next {
                let path = Path { seed: seed as u32, last_crossing };
                if let Some(rule) = self.visit(state, path, surroundings) {
                    if self.best_match.is_none() {
                        preferred_exits = self.exits.len();
                    }
                    self.record_match(Match { rule, path });
                    if self.policy.cuts(&self.nfa.rules()[rule.index()]) {
                        cut_rule = Some(rule);
                        self.stack.clear();
                    }
                }
                next = self.stack.pop();
            }
            is_match_new &= !(ranks_waiting && self.nfa.is_waiting(seed_state));
        }
        if ranks_waiting
            && is_match_new
            && let Some(winner) = self.best_match
        {
            self.drop_waiting_losers(winner, preferred_exits);
        }
    }

    /// Drops the exits into waiting states whose matches would not displace `winner`, which ends
    /// here and comes after the first `preferred_exits`.
    ///
    /// Within its own rule, a preferred match counts only if its token may end elsewhere. That
    /// takes trailing context, which has crossed the tag at an earlier position.
    fn drop_waiting_losers(&mut self, winner: Match, preferred_exits: usize) {
        let ends_here = |path: Path| path.last_crossing != NO_CROSSING;
        let mut number = 0;
        self.exits.retain(|exit| {
            number += 1;
            let rule = self.nfa.rule_of(exit.to);
            let is_same_token = ends_here(exit.path) && ends_here(winner.path);
            !self.nfa.is_waiting(exit.to)
                || rule < winner.rule
                || (rule == winner.rule && number <= preferred_exits && !is_same_token)
        });
    }

    /// Forgets the results of the last walk.
    #[inline]
    fn begin_walk(&mut self) {
        if self.walk == u16::MAX {
            self.last_walk.fill(0);
            self.walk = 0;
        }
        self.walk += 1;
        self.crossings.clear();
        self.visited.clear();
        self.exits.clear();
        self.best_match = None;
        self.runner_up = None;
        self.met_assertion = false;
        self.steps = 0;
    }

    /// Visits `state`, unless this walk has been there: records its exits and stacks the targets
    /// of its other edges. Returns its rule if it is new and accepts.
    #[inline]
    fn visit(
        &mut self,
        state: NfaId,
        path: Path,
        surroundings: Option<Surroundings>,
    ) -> Option<RuleId> {
        if std::mem::replace(&mut self.last_walk[state.index()], self.walk) == self.walk {
            return None;
        }
        self.visited.push(state);
        let edges = self.nfa.edges(state);
        self.steps += 1 + edges.len();
        // In reverse, so that the most preferred edge ends up on top of the stack.
        for edge in edges.iter().rev() {
            let frame = Frame { state: edge.to, last_crossing: path.last_crossing };
            match edge.label {
                // The reverse order does no harm here. Only a state from a file or a product has
                // several edges that read symbols, and those have no order of preference.
                Label::Set(set) => self.exits.push(Exit { set, to: edge.to, path }),
                Label::Epsilon => self.stack.push(frame),
                Label::Tag(tag) => {
                    self.crossings.push(Crossing { tag, previous: path.last_crossing });
                    let last_crossing = self.crossings.len() as CrossingLink;
                    self.stack.push(Frame { last_crossing, ..frame });
                }
                Label::Look(look) => {
                    self.met_assertion = true;
                    if let Some(Surroundings { alphabet, before, after }) = surroundings
                        && alphabet.satisfies(look, before, after)
                    {
                        self.stack.push(frame);
                    }
                }
            }
        }
        self.nfa.is_accepting(state).then(|| self.nfa.rule_of(state))
    }

    /// Updates `best_match` and `runner_up`. Between two matches of one rule, the first stays.
    #[inline]
    fn record_match(&mut self, new: Match) {
        let loser = match self.best_match {
            Some(best) if best.rule <= new.rule => Some(new.rule),
            _ => self.best_match.replace(new).map(|old| old.rule),
        };
        if let Some(loser) = loser {
            self.runner_up = Some(self.runner_up.map_or(loser, |rule| rule.min(loser)));
        }
    }

    /// Returns the tags that any path crossed.
    pub(crate) fn all_tags(&self) -> impl Iterator<Item = usize> + '_ {
        self.crossings.iter().map(|crossing| crossing.tag as usize)
    }

    /// Returns the tags that `path` crossed, the last one first.
    pub(crate) fn tags(&self, path: Path) -> impl Iterator<Item = usize> + '_ {
        let follow = |link: CrossingLink| link.checked_sub(1).map(|at| self.crossings[at as usize]);
        std::iter::successors(follow(path.last_crossing), move |crossing| follow(crossing.previous))
            .map(|crossing| crossing.tag as usize)
    }
}
