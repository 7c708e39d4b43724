//! The ε-closure.

use regc_thompson::{Context, Id, Label, Nfa, NfaId, RuleId, SetId};

use crate::Policy;

/// Takes ε-closures in one NFA, with the walk that the subset construction uses.
pub struct EpsilonClosure<'a>(pub(crate) Closure<'a>);

impl<'a> EpsilonClosure<'a> {
    /// Prepares to take closures in `nfa`.
    pub fn new(nfa: &'a Nfa) -> Self {
        Self(Closure::new(nfa, Policy::Language { whole_subsets: true }))
    }

    /// `seeds` and the states that ε-edges lead to from them, in order. Assertions are crossed
    /// where they hold between the contexts `around`, and not at all without those.
    pub fn of(
        &mut self,
        seeds: impl IntoIterator<Item = NfaId>,
        around: Option<(Context, Context)>,
    ) -> &[NfaId] {
        self.0.close(seeds, around);
        self.0.visited.sort_unstable();
        &self.0.visited
    }
}

/// How a closure came to a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Path {
    /// The position of the seed among the seeds.
    pub(crate) seed: u32,
    /// The last tag crossed, as a position in `Closure::crossings` plus one; 0 for none.
    crossing: u32,
}

/// An edge that consumes a symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub(crate) set: SetId,
    pub(crate) to: NfaId,
    pub(crate) path: Path,
}

/// A depth-first walk in order of preference, with buffers that are used again for each subset.
pub(crate) struct Closure<'a> {
    nfa: &'a Nfa,
    policy: Policy,
    /// The number of the walk that last visited each state. Small numbers stay in the cache.
    marks: Vec<u16>,
    walk: u16,
    stack: Vec<(NfaId, u32)>,
    /// Each tag crossed, with the crossing before it.
    crossings: Vec<(u32, u32)>,
    pub(crate) visited: Vec<NfaId>,
    pub(crate) exits: Vec<Exit>,
    /// The earliest rule that accepts.
    pub(crate) accept: Option<(RuleId, Path)>,
    /// The one after it.
    pub(crate) runner_up: Option<RuleId>,
    /// Whether the walk met an assertion, and so may differ in another context.
    pub(crate) met_assertion: bool,
    /// The edges looked at.
    pub(crate) steps: usize,
}

impl<'a> Closure<'a> {
    pub(crate) fn new(nfa: &'a Nfa, policy: Policy) -> Self {
        Self {
            nfa,
            policy,
            marks: vec![0; nfa.state_count()],
            walk: 0,
            stack: Vec::new(),
            crossings: Vec::new(),
            visited: Vec::new(),
            exits: Vec::new(),
            accept: None,
            runner_up: None,
            met_assertion: false,
            steps: 0,
        }
    }

    /// Walks from each of `seeds` in turn.
    pub(crate) fn close(
        &mut self,
        seeds: impl IntoIterator<Item = NfaId>,
        around: Option<(Context, Context)>,
    ) {
        if self.walk == u16::MAX {
            self.marks.fill(0);
            self.walk = 0;
        }
        self.walk += 1;
        self.crossings.clear();
        self.visited.clear();
        self.exits.clear();
        (self.accept, self.runner_up, self.met_assertion, self.steps) = (None, None, false, 0);
        let mut cut_rule = None;
        for (seed, state) in seeds.into_iter().enumerate() {
            if cut_rule.is_some_and(|rule| rule == self.nfa.rule_of(state)) {
                continue;
            }
            let mut next = Some((state, 0));
            while let Some((state, crossing)) = next {
                let path = Path { seed: seed as u32, crossing };
                if let Some(rule) = self.visit(state, path, around) {
                    let beaten = match self.accept {
                        Some((earliest, _)) if earliest <= rule => Some(rule),
                        _ => self.accept.replace((rule, path)).map(|accept| accept.0),
                    };
                    self.runner_up = beaten.into_iter().chain(self.runner_up).min();
                    if self.policy.cuts(&self.nfa.rules()[rule.index()]) {
                        cut_rule = Some(rule);
                        self.stack.clear();
                    }
                }
                next = self.stack.pop();
            }
        }
    }

    /// Follows the edges of `state`, and gives its rule if it is new and accepts.
    #[inline]
    fn visit(
        &mut self,
        state: NfaId,
        path: Path,
        around: Option<(Context, Context)>,
    ) -> Option<RuleId> {
        if std::mem::replace(&mut self.marks[state.index()], self.walk) == self.walk {
            return None;
        }
        self.visited.push(state);
        let edges = self.nfa.edges(state);
        self.steps += 1 + edges.len();
        for edge in edges.iter().rev() {
            match edge.label {
                // A state with several such edges is in a file or a product, where they have no order.
                Label::Set(set) => self.exits.push(Exit { set, to: edge.to, path }),
                Label::Epsilon => self.stack.push((edge.to, path.crossing)),
                Label::Tag(tag) => {
                    self.crossings.push((tag, path.crossing));
                    self.stack.push((edge.to, self.crossings.len() as u32));
                }
                Label::Look(look) => {
                    self.met_assertion = true;
                    if around.is_some_and(|(before, after)| Context::satisfies(look, before, after))
                    {
                        self.stack.push((edge.to, path.crossing));
                    }
                }
            }
        }
        self.nfa.is_accepting(state).then(|| self.nfa.rule_of(state))
    }

    /// The tags that any path crossed.
    pub(crate) fn all_tags(&self) -> impl Iterator<Item = usize> + '_ {
        self.crossings.iter().map(|crossing| crossing.0 as usize)
    }

    /// The tags that `path` crossed.
    pub(crate) fn tags(&self, path: Path) -> impl Iterator<Item = usize> + '_ {
        let entry = |crossing: u32| crossing.checked_sub(1).map(|at| self.crossings[at as usize]);
        std::iter::successors(entry(path.crossing), move |&(_, before)| entry(before))
            .map(|(tag, _)| tag as usize)
    }
}
