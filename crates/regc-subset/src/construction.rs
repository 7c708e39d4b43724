//! The subset construction, over reachable subsets only.
//!
//! A state is expanded in one pass: take the ε-closure of its threads, drop each edge out of the
//! closure into the buckets of its classes, and intern each bucket as the state that δ gives for
//! that class. Where the closure meets an assertion, this is done once for each context that the
//! next symbol can give. A pattern without assertions pays nothing for them.

use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Id, Interner, Label, Limit, LimitError, Look, Nfa, NfaId,
};

use crate::closure::{Closure, EpsilonClosure, Path};
use crate::registers::Registers;
use crate::subsets::{Header, Key, Ticket};
use crate::{
    Accept, AcceptId, Actions, DfaId, Edge, Policy, ProgramId, Subsets, Verdict, VerdictId,
};

/// A subset construction under way. States can be expanded in any order.
pub(crate) struct Construction<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    policy: Policy,
    pub(crate) subsets: Subsets,
    /// The state of each ticket, after `settle`.
    settled: Vec<DfaId>,
    closure: Closure<'a>,
    registers: Registers,
    accepts: Interner<Accept>,
    verdicts: Interner<Verdict>,
    /// The state that stands for each NFA state in a key; empty if each stands for itself.
    shortcuts: Vec<NfaId>,
    /// Closes each key, where two different kernels can have the same closure.
    key_closure: Option<EpsilonClosure<'a>>,
    remembers_context: bool,
    ordered_rules: usize,
    /// The threads that each class leads to.
    buckets: Vec<Vec<(NfaId, Path)>>,
    filled: Vec<ClassId>,
    /// The number of the key that each NFA state was last put in.
    marks: Vec<u64>,
    keys_made: u64,
    current: Vec<u32>,
    key: Vec<u32>,
}

impl<'a> Construction<'a> {
    pub(crate) fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        policy: Policy,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        budget.spend(4 * nfa.state_count() + alphabet.class_count())?;
        let registers = Registers::new(nfa, policy.sharing(), budget)?;
        let whole_subsets = policy == Policy::Language { whole_subsets: true };
        let only_ahead = if policy == Policy::Backward {
            [Look::Start, Look::StartLF]
        } else {
            [Look::End, Look::EndLF]
        };
        let looks_behind =
            |label| matches!(label, Label::Look(look) if !only_ahead.contains(&look));
        Ok(Self {
            nfa,
            alphabet,
            policy,
            subsets: Subsets::new(nfa.state_count(), registers.tag_count),
            settled: Vec::new(),
            closure: Closure::new(nfa, policy),
            registers,
            accepts: Interner::default(),
            verdicts: Interner::starting_with(Verdict::default()),
            shortcuts: if whole_subsets { Vec::new() } else { shortcuts(nfa) },
            key_closure: (whole_subsets && !kernels_are_unique(nfa))
                .then(|| EpsilonClosure::new(nfa)),
            remembers_context: nfa.all_edges().any(|(_, edge)| looks_behind(edge.label)),
            ordered_rules: nfa.rules().iter().filter(|rule| policy.orders(rule)).count(),
            buckets: vec![Vec::new(); alphabet.class_count()],
            filled: Vec::new(),
            marks: vec![0; nfa.state_count()],
            keys_made: 0,
            current: Vec::new(),
            key: Vec::new(),
        })
    }

    /// For each way in, the start state after each context.
    pub(crate) fn starts(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Option<DfaId>>>, LimitError> {
        let contexts = if matches!(self.policy, Policy::Language { .. }) {
            1
        } else {
            self.alphabet.contexts().len()
        };
        let searching = self.policy.persists().is_some();
        let mut starts = Vec::new();
        for entry in self.nfa.entries() {
            let mut threads: Vec<_> = entry.iter().map(|&state| self.shortcut(state)).collect();
            threads.sort_unstable();
            threads.dedup();
            // A persistent search seldom matches from its start, so it does not keep track.
            let original_threads = if self.policy == (Policy::Search { persistent: false }) {
                threads.len()
            } else {
                0
            };
            let row = ContextId::first(contexts).map(|context| {
                self.begin_key(
                    Header { behind: context, searching, original_threads },
                    threads.iter().copied(),
                    budget,
                )?;
                threads.iter().for_each(|&state| self.registers.start(state, &mut self.key));
                self.subsets.propose(&self.key);
                self.settle(budget)?;
                Ok(Some(self.settled[0]))
            });
            starts.push(row.collect::<Result<_, _>>()?);
        }
        Ok(starts)
    }

    #[inline]
    fn shortcut(&self, state: NfaId) -> NfaId {
        self.shortcuts.get(state.index()).copied().unwrap_or(state)
    }

    #[inline]
    fn begin_key(
        &mut self,
        mut header: Header,
        threads: impl Iterator<Item = NfaId>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        if !self.remembers_context {
            header.behind = ContextId::OTHER;
        }
        self.key.clear();
        self.key.push(header.pack());
        match &mut self.key_closure {
            None => self.key.extend(threads.map(|state| state.index() as u32)),
            Some(closure) => {
                self.key.extend(closure.of(threads, None).iter().map(|state| state.index() as u32));
                budget.spend(3 * closure.0.steps)?;
            }
        }
        Ok(())
    }

    /// Appends the edges of `state` to `edges`, by class, and gives its verdict.
    pub(crate) fn expand(
        &mut self,
        state: DfaId,
        edges: &mut Vec<Edge<Ticket>>,
        budget: &mut Budget,
    ) -> Result<VerdictId, LimitError> {
        let mut words = std::mem::take(&mut self.current);
        words.clear();
        words.extend_from_slice(self.subsets.words(state));
        let key = Key::parse(&words, self.registers.tag_count);

        let (mut verdict, first_edge) = (Verdict::default(), edges.len());
        let contexts = ContextId::first(self.alphabet.contexts().len());
        let whole_input = matches!(self.policy, Policy::Language { .. });
        for ahead in contexts.clone() {
            self.close(key, ahead, budget)?;
            // Without assertions, the first closure serves every context.
            let only = self.closure.met_assertion.then_some(ahead);
            if let Some(accept) = self.accept(key) {
                let served =
                    contexts.clone().filter(|&context| only.is_none_or(|only| only == context));
                served
                    .filter(|&context| !whole_input || context == ContextId::EDGE)
                    .for_each(|context| verdict.set(context, accept));
            }
            let has_ended =
                matches!(self.policy, Policy::Earliest { .. }) && self.closure.accept.is_some();
            if only != Some(ContextId::EDGE) && !has_ended {
                self.add_edges(key, only, edges, budget)?;
            }
            if only.is_none() {
                break;
            }
        }
        if self.closure.met_assertion {
            edges[first_edge..].sort_unstable_by_key(|edge| edge.class);
        }
        self.current = words;
        Ok(if verdict == Verdict::default() {
            VerdictId::REJECT
        } else {
            VerdictId::new(self.verdicts.intern(verdict))
        })
    }

    /// Looks up the states that the edges since the last call lead to.
    pub(crate) fn settle(&mut self, budget: &Budget) -> Result<(), LimitError> {
        self.subsets.settle(&mut self.settled);
        budget.check(Limit::DfaStates, self.subsets.count() as u64)
    }

    /// An edge from before the last [`settle`](Self::settle), with its state.
    #[inline]
    pub(crate) fn settled(&self, edge: &Edge<Ticket>) -> Edge<DfaId> {
        Edge { class: edge.class, to: self.settled[edge.to.index()], program: edge.program }
    }

    /// The tables behind the verdicts and programs, and the subsets.
    pub(crate) fn finish(self) -> (Actions, Subsets) {
        let (programs, register_count) = self.registers.finish();
        (
            Actions {
                accepts: self.accepts.into_values(),
                verdicts: self.verdicts.into_values(),
                programs,
                register_count,
            },
            self.subsets,
        )
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        self.subsets.bytes() + self.registers.bytes() + 18 * self.nfa.state_count()
    }

    fn close(&mut self, key: Key, ahead: ContextId, budget: &mut Budget) -> Result<(), LimitError> {
        let [behind, ahead] =
            [key.header.behind, ahead].map(|context| self.alphabet.contexts()[context.index()]);
        let around =
            if self.policy == Policy::Backward { (ahead, behind) } else { (behind, ahead) };
        let restart = if key.header.searching { &self.nfa.entries()[0][..] } else { &[] };
        let threads = key.threads.iter().map(|&thread| NfaId::new(thread as usize));
        self.closure.close(threads.chain(restart.iter().copied()), Some(around));
        budget.spend(10 + self.closure.steps)
    }

    fn accept(&mut self, key: Key) -> Option<AcceptId> {
        let (rule, path) = self.closure.accept?;
        let from_start = !matches!(self.policy, Policy::Search { .. })
            || (path.seed as usize) < key.header.original_threads;
        let tags = self.registers.sources(
            &self.closure,
            path,
            key.versions,
            self.nfa.rules()[rule.index()].tag_count,
        );
        let mut members: Vec<_> = match self.policy {
            _ if !self.nfa.rules()[0].is_set => Vec::new(),
            Policy::Overlapping => self.closure.all_tags().map(|tag| tag / 2).collect(),
            _ => self.closure.tags(path).take(1).map(|tag| tag / 2).collect(),
        };
        members.sort_unstable();
        members.dedup();
        let (rules, own) = (self.nfa.rules(), &self.nfa.rules()[rule.index()]);
        let rival = (self.closure.runner_up.map(|other| &rules[other.index()]))
            .filter(|other| own.priority.is_some() && other.priority == own.priority)
            .map(|other| other.owner);
        let accept = Accept { rule: own.owner, rival, from_start, tags, members };
        Some(AcceptId::new(self.accepts.intern(accept)))
    }

    /// Whether threads still begin at each position after `key`, whose closure has been taken.
    fn searches_on(&self, key: Key) -> bool {
        key.header.searching
            && (self.closure.accept.is_none() || self.policy == Policy::Overlapping)
    }

    /// Appends the edges out of the closure, for the classes of `only` that context or for all.
    fn add_edges(
        &mut self,
        key: Key,
        only: Option<ContextId>,
        edges: &mut Vec<Edge<Ticket>>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let cost: usize =
            self.closure.exits.iter().map(|exit| self.alphabet.classes(exit.set).len()).sum();
        budget.spend(2 * cost)?;
        budget.fit(self.bytes() + 16 * cost)?;
        let in_context =
            |class: &ClassId| only.is_none_or(|only| only == self.alphabet.context_of(*class));
        let mut buckets = std::mem::take(&mut self.buckets);
        let mut filled = std::mem::take(&mut self.filled);
        for exit in &self.closure.exits {
            let thread = (self.shortcut(exit.to), exit.path);
            for class in self.alphabet.classes(exit.set).iter().copied().filter(in_context) {
                let bucket = &mut buckets[class.index()];
                if bucket.is_empty() {
                    filled.push(class);
                }
                bucket.push(thread);
            }
        }
        if self.policy.persists() == Some(true) && self.searches_on(key) {
            budget.spend(4 * self.alphabet.class_count())?;
            filled.clear();
            filled.extend(ClassId::first(self.alphabet.class_count()).filter(in_context));
        }
        filled.sort_unstable();

        let mut previous: Option<(ClassId, Option<(Ticket, ProgramId)>)> = None;
        for &class in &filled {
            self.normalize(&mut buckets[class.index()]);
            let (threads, behind) = (&buckets[class.index()], self.alphabet.context_of(class));
            let target = match previous {
                Some((last, target))
                    if buckets[last.index()] == *threads
                        && self.alphabet.context_of(last) == behind =>
                {
                    target
                }
                _ => self.delta(key, behind, threads, budget)?,
            };
            edges.extend(target.map(|(to, program)| Edge { class, to, program }));
            previous = Some((class, target));
        }
        filled.drain(..).for_each(|class| buckets[class.index()].clear());
        (self.buckets, self.filled) = (buckets, filled);
        Ok(())
    }

    /// Keeps the most preferred thread in each NFA state, and sorts those that are a plain set.
    #[inline]
    fn normalize(&mut self, threads: &mut Vec<(NfaId, Path)>) {
        if self.ordered_rules == 0 {
            if !threads.is_sorted_by(|a, b| a.0 < b.0) {
                threads.sort_by_key(|thread| thread.0);
                threads.dedup_by_key(|thread| thread.0);
            }
            return;
        }
        self.keys_made += 1;
        threads.retain(|thread| {
            std::mem::replace(&mut self.marks[thread.0.index()], self.keys_made) != self.keys_made
        });
        if self.ordered_rules < self.nfa.rules().len() {
            threads.sort_by_key(|&(state, _)| {
                let rule = &self.nfa.rules()[self.nfa.rule_of(state).index()];
                if self.policy.orders(rule) { rule.first_state } else { state }
            });
        }
    }

    /// δ: the state of `threads`, and the moves on the way to it.
    #[inline]
    fn delta(
        &mut self,
        from: Key,
        behind: ContextId,
        threads: &[(NfaId, Path)],
        budget: &mut Budget,
    ) -> Result<Option<(Ticket, ProgramId)>, LimitError> {
        let seeded_before = |count: usize| {
            threads.iter().take_while(|thread| (thread.1.seed as usize) < count).count()
        };
        let searching = self.searches_on(from);
        if searching
            && self.policy.persists() == Some(false)
            && threads.iter().all(|thread| thread.1.seed as usize >= from.threads.len())
        {
            return Ok(None);
        }
        let header = Header {
            behind,
            searching,
            original_threads: seeded_before(from.header.original_threads),
        };
        self.begin_key(header, threads.iter().map(|thread| thread.0), budget)?;
        let mut program = ProgramId::EMPTY;
        if self.registers.tag_count > 0 {
            program = self.registers.advance(
                &self.closure,
                threads,
                from.versions,
                &mut self.key,
                budget,
            )?;
        }
        budget.spend(25 + self.key.len())?;
        budget.fit(self.bytes())?;
        Ok(Some((self.subsets.propose(&self.key), program)))
    }

    pub(crate) fn accepts_at_end(&self, verdict: VerdictId) -> bool {
        self.verdicts.values()[verdict.index()].before(ContextId::EDGE).is_some()
    }
}

/// For each state, the end of its chain of lone forward ε-edges. The ends of all the words in a
/// list then share one DFA state.
pub(crate) fn shortcuts(nfa: &Nfa) -> Vec<NfaId> {
    let mut shortcuts: Vec<_> = nfa.states().collect();
    for state in NfaId::first(nfa.state_count()).rev() {
        if let [edge] = nfa.edges(state)
            && edge.label == Label::Epsilon
            && edge.to > state
            && !nfa.is_accepting(state)
        {
            shortcuts[state.index()] = shortcuts[edge.to.index()];
        }
    }
    shortcuts
}

/// Whether no ε-edge leads to a state that can be in a kernel, as in Thompson's automata.
pub(crate) fn kernels_are_unique(nfa: &Nfa) -> bool {
    let mut in_kernels = vec![false; nfa.state_count()];
    let after_symbols = nfa
        .all_edges()
        .filter(|(_, edge)| matches!(edge.label, Label::Set(_)))
        .map(|(_, edge)| edge.to);
    after_symbols
        .chain(nfa.entries().iter().flatten().copied())
        .for_each(|state| in_kernels[state.index()] = true);
    nfa.all_edges()
        .all(|(_, edge)| matches!(edge.label, Label::Set(_)) || !in_kernels[edge.to.index()])
}
