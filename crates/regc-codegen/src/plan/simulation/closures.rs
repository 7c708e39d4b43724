//! The ε-closures of an NFA as lists of edges in order of preference.

use regc_thompson::{Alphabet, Budget, Context, Id, Label, LimitError, Nfa, NfaId, SetId};

/// The edges from which a list may go on with another. Without such links, `(a?){1000}` would
/// have half a million edges.
const LONG_LIST: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Way {
    Read(SetId, NfaId),
    Accept,
    /// The closure of this state follows.
    Link(NfaId),
}

/// A way out of a closure, with the tags that it crosses.
pub(super) type Exit = (Way, Vec<u32>);

pub(super) struct Closures<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// Whether a match ends all that is less preferred.
    cuts: bool,
    /// Whether paths meet in each state, if a list links to all those. Empty otherwise.
    joins: Vec<bool>,
    /// The number of the walk that last visited each state.
    marks: Vec<usize>,
    walks: usize,
}

impl<'a> Closures<'a> {
    pub(super) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, cuts: bool) -> Self {
        Self { nfa, alphabet, cuts, joins: Vec::new(), marks: vec![0; nfa.state_count()], walks: 0 }
    }

    /// Lists that link to each state where paths meet, from anywhere in a list. No state is then in
    /// two of them, so their size is linear, and the kernel does the rest of the walk.
    pub(super) fn nested(nfa: &'a Nfa, alphabet: &'a Alphabet, cuts: bool) -> Self {
        let (mut entered, mut joins) =
            (vec![false; nfa.state_count()], vec![false; nfa.state_count()]);
        for (_, edge) in nfa.all_edges() {
            joins[edge.to.index()] = std::mem::replace(&mut entered[edge.to.index()], true);
        }
        Self { joins, ..Self::new(nfa, alphabet, cuts) }
    }

    fn is_nested(&self) -> bool {
        !self.joins.is_empty()
    }

    /// The state at the end of the lone ε-edges from `state`.
    fn settled(&self, mut state: NfaId) -> NfaId {
        while let [edge] = self.nfa.edges(state)
            && edge.label == Label::Epsilon
            && edge.to > state
            && !self.nfa.is_accepting(state)
            && !self.is_nested()
        {
            state = edge.to;
        }
        state
    }

    /// The distinct lists of `seeds`, each with the contexts that give it: bit `before * count + after`.
    pub(super) fn of(
        &mut self,
        seeds: &[NfaId],
        budget: &mut Budget,
    ) -> Result<Vec<(u64, Vec<Exit>)>, LimitError> {
        let (contexts, mut lists) = (self.alphabet.contexts(), Vec::<(u64, Vec<Exit>)>::new());
        let pairs =
            contexts.iter().flat_map(|&before| contexts.iter().map(move |&after| (before, after)));
        for (number, around) in pairs.enumerate() {
            let (exits, has_assertion) = self.walk(seeds, around, budget)?;
            if number == 0 && !has_assertion {
                return Ok(vec![(u64::MAX, exits)]);
            }
            match lists.iter_mut().find(|list| list.1 == exits) {
                Some(list) => list.0 |= 1 << number,
                None => lists.push((1 << number, exits)),
            }
        }
        Ok(lists)
    }

    /// Walks depth first, as the subset construction does, and tells whether it met an assertion.
    fn walk(
        &mut self,
        seeds: &[NfaId],
        (before, after): (Context, Context),
        budget: &mut Budget,
    ) -> Result<(Vec<Exit>, bool), LimitError> {
        self.walks += 1;
        let mut stack: Vec<_> = seeds.iter().rev().map(|&seed| (seed, Vec::new())).collect();
        let (mut exits, mut has_assertion) = (Vec::new(), false);
        while let Some((state, tags)) = stack.pop() {
            if std::mem::replace(&mut self.marks[state.index()], self.walks) == self.walks {
                continue;
            }
            budget.spend(10 + tags.len())?;
            if self.is_nested() && self.joins[state.index()] && !seeds.contains(&state) {
                exits.push((Way::Link(state), tags));
                continue;
            }
            if !self.is_nested()
                && stack.is_empty()
                && exits.len() >= LONG_LIST
                && seeds.iter().all(|&seed| state > seed)
            {
                exits.push((Way::Link(state), tags));
                break;
            }
            for edge in self.nfa.edges(state).iter().rev() {
                match edge.label {
                    Label::Set(set) => {
                        exits.push((Way::Read(set, self.settled(edge.to)), tags.clone()))
                    }
                    Label::Epsilon => stack.push((edge.to, tags.clone())),
                    Label::Tag(tag) if self.cuts && !tags.contains(&tag) => {
                        stack.push((edge.to, [&tags[..], &[tag]].concat()))
                    }
                    Label::Tag(_) => stack.push((edge.to, tags.clone())),
                    Label::Look(look) => {
                        has_assertion = true;
                        stack.extend(
                            Context::satisfies(look, before, after)
                                .then(|| (edge.to, tags.clone())),
                        );
                    }
                }
            }
            if self.nfa.is_accepting(state) {
                exits.push((Way::Accept, tags));
                if self.cuts {
                    break;
                }
            }
        }
        Ok((exits, has_assertion))
    }
}
