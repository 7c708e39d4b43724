//! The subset construction: how one DFA state is expanded into its verdict and its edges.
//!
//! # Problem
//!
//! In the textbook (Rabin and Scott, 1959), a DFA state is an ε-closed set of NFA states, and the
//! DFA tells whether a whole string is in the language. regc needs four things more: assertions
//! such as `\b`, the one match that the `regex` crate prefers, matches that begin anywhere, and the
//! positions of groups. One construction does all of these. A [`Policy`] says which apply:
//!
//! | policy | the DFA finds |
//! |---|---|
//! | `Language` | whether the whole input is accepted |
//! | `Anchored`, `Captures` | the preferred match at the start position; the second with its groups |
//! | `Search` | the preferred match from the start position on |
//! | `Earliest` | whether there is any match from there on. A state that matches has no edges. |
//! | `Overlapping` | every match of every *member* of a `RegexSet` |
//! | `Longest` | a lexer's token |
//! | `Backward` | the start of a match, from its end |
//!
//! An NFA has one *rule* for each pattern of a lexer, and otherwise just one. The states of a rule
//! are numbered consecutively.
//!
//! # Idea
//!
//! **The closure is taken late.** Whether `\b` holds at a position depends on the symbols on both
//! sides, and when an edge is taken only one of them has been read. So a DFA state is not a closed
//! set. It is identified by a [`Key`]: its *seeds*, which are the NFA states that the last symbol
//! led to, and the *context* of that symbol. A context is all that assertions can know of a symbol,
//! such as "word character" or "edge of the input". The ε-closure is taken when the state is
//! expanded, once for each context that the next symbol can have. Both sides are then known, so
//! every assertion is plainly true or false. That closure gives the edges for the classes of that
//! context, and says whether a match ends before such a symbol. This is why a state has a
//! [`Verdict`] with a match for each context, and why no match is reported a symbol late. A
//! closure that meets no assertion is taken once and serves every context, so a pattern without
//! assertions pays nothing for them.
//!
//! Two details make keys smaller or fewer. A seed whose only edge is an ε-edge is replaced by its
//! *shortcut*, the state at the end of that chain. And where the textbook's own subsets are asked
//! for (`whole_subsets`) and two lists of seeds could have one closure, a key holds the closure.
//!
//! **Threads can be ordered.** A *thread* is one path through the NFA. For the preferred match,
//! the seeds are a list in order of preference, so [2, 4] and [4, 2] are different states. Of two
//! threads in one NFA state only the preferred one is kept, and a thread that accepts *cuts* all
//! the less preferred ones. The last match that a scan sees is then the leftmost-first one. Where
//! preference does not matter, the seeds are sorted, which makes them a set.
//!
//! **A search restarts.** While a key says `searching`, the NFA's start is appended to the seeds of
//! each closure as the least preferred thread. That ends at the first match, since any later start
//! would lose to it; only `Overlapping` goes on. A *persistent* search runs until it has a match. Any
//! other has no edge where only such a new thread would go on: it dies when no match is under way,
//! and the generated loop around it can skip ahead with a prefilter and start it again. Its keys also
//! count the threads that began at that start. If one of those matches, the start of the match is
//! known without a reverse scan.
//!
//! **Tags live in registers.** A key then also holds *versions*, which say for each seed and tag
//! which register has its position, and an edge has a *program* of moves between registers. See
//! [`crate::registers`].
//!
//! [`Construction::expand`] puts this together. For each context of the next symbol, it
//!
//! 1. takes the closure ([`crate::closure`]), which yields a match, or none, and the *exits*: the
//!    NFA edges that read a symbol;
//! 2. drops each exit into the bucket of every class that it reads;
//! 3. brings each bucket into canonical form, and makes of it the key of the next state;
//! 4. queues that key in [`Subsets`]. The edge holds a [`Ticket`] until the caller has the queue
//!    looked up by [`Construction::resolve`].
//!
//! Steps 2 to 4 are skipped where no symbol follows, which is in the context `Edge`.
//!
//! # Example
//!
//! `a\b` has the NFA `0 ─a→ 1 ─\b→ 2`, in which 2 accepts. After `a`, the state has the seed 1 and
//! the context `Word` behind it. Its closure meets an assertion, so it is taken three times:
//!
//! ```text
//! context ahead   \b      closure   verdict
//! Edge            holds   {1, 2}    a match ends here
//! Other           holds   {1, 2}    a match ends here
//! Word            fails   {1}       no match
//! ```
//!
//! [`crate::closure`] has an example of ordered threads and a cut.
//!
//! # Invariants
//!
//! - A state's verdict and edges depend on its key alone, so states can be expanded in any order,
//!   or on demand. Whatever a thread must remember across a symbol has to go into the key.
//! - Keys are canonical: no seed occurs twice, seeds without an order are sorted, and contexts
//!   behind that no assertion of the NFA tells apart are one. Otherwise equal states would be built
//!   several times.
//! - All the symbols of a class have the same context. [`Alphabet`] sees to that.
//! - A state has at most one edge for each class, and its edges are sorted by class. No edge is
//!   added for the context `Edge`, which no symbol has.
//! - "Behind" and "ahead" are in the direction of reading. Under [`Policy::Backward`] they are
//!   swapped before an assertion sees them.

use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Id, Interner, Label, Limit, LimitError, Nfa, NfaId,
    Questions, Rule, RuleId, Side,
};

use crate::closure::{Closure, EpsilonClosure, Match, Path, Surroundings, Thread};
use crate::registers::Registers;
use crate::seeds::{seeds_are_unique, shortcuts};
use crate::subsets::{Header, Key, Ticket};
use crate::{
    Accept, AcceptId, Actions, DfaId, Edge, Policy, ProgramId, Subsets, Verdict, VerdictId,
};

// What the construction charges to the budget. The figures are rough estimates, but they decide
// which automata fit their limits, so a change to one can change a plan.

/// The steps to set up the tables, for each NFA state.
const SETUP_STEPS_PER_NFA_STATE: usize = 4;
/// The steps for one closure, apart from those that its walk counts.
const STEPS_PER_CLOSURE: usize = 10;
/// The factor on the steps of a closure that becomes a key, which is also sorted and copied.
const KEY_CLOSURE_FACTOR: usize = 3;
/// The steps to put one thread into one bucket.
const STEPS_PER_THREAD: usize = 2;
/// The steps for each class in a persistent search, which has an edge on all of them.
const STEPS_PER_SEARCH_CLASS: usize = 4;
/// The steps to look up one key, apart from one for each of its words.
const STEPS_PER_KEY: usize = 25;
/// The bytes of the tables that are indexed by NFA state.
const BYTES_PER_NFA_STATE: usize = 18;
/// The bytes of one thread in a bucket, with the vector's spare capacity.
const BYTES_PER_THREAD: usize = 16;

/// A `RegexSet` marks the end of each member with an empty group, which has two tags.
const TAGS_PER_MEMBER: usize = 2;

/// A subset construction under way. The caller keeps the worklist and the edges.
pub(crate) struct Construction<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    policy: Policy,
    /// For each context of the last symbol, the one that a key keeps in its place.
    remembered_contexts: Vec<ContextId>,
    /// The number of rules whose threads are in order of preference.
    ordered_rules: usize,
    /// The shortcut of each NFA state, which replaces it in a key. Empty if none are used.
    shortcuts: Vec<NfaId>,
    /// Present if a key must hold a whole closure in place of its seeds. See [`crate::seeds`].
    key_closure: Option<EpsilonClosure<'a>>,

    /// The states that have been discovered.
    subsets: Subsets,
    /// The state of each ticket, as of the last call of `resolve`.
    resolved: Vec<DfaId>,
    registers: Registers,
    accepts: Interner<Accept>,
    verdicts: Interner<Verdict>,

    // The rest is working memory, which is reused from one state to the next.
    closure: Closure<'a>,
    buckets: Buckets,
    /// For each NFA state, the number of the last ordered bucket in which it was seen.
    last_bucket: Vec<u64>,
    /// The number of the ordered bucket that is being normalized, from 1.
    bucket_number: u64,
    /// A copy of the key of the state that is being expanded.
    source_key: Vec<u32>,
    /// The key that is being put together.
    target_key: Vec<u32>,
}

/// The threads that leave a closure, indexed by the class that they read.
#[derive(Default)]
struct Buckets {
    /// For each class, its threads in order of preference. All are empty between two closures.
    threads: Vec<Vec<Thread>>,
    /// The classes that are to get an edge.
    classes: Vec<ClassId>,
}

/// An edge without its class.
#[derive(Clone, Copy)]
struct Transition {
    to: Ticket,
    program: ProgramId,
}

/// What is left of a construction when all its states have been expanded.
pub(crate) struct Finished {
    pub(crate) actions: Actions,
    pub(crate) subsets: Subsets,
}

impl<'a> Construction<'a> {
    pub(crate) fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        policy: Policy,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        budget.spend(SETUP_STEPS_PER_NFA_STATE * nfa.state_count() + alphabet.class_count())?;
        let registers = Registers::new(nfa, policy.sharing(), budget)?;
        let whole_subsets = policy == Policy::Language { whole_subsets: true };
        let closes_keys = whole_subsets && !seeds_are_unique(nfa);
        Ok(Self {
            nfa,
            alphabet,
            policy,
            remembered_contexts: remembered_contexts(nfa, alphabet, policy),
            ordered_rules: nfa.rules().iter().filter(|rule| policy.orders(rule)).count(),
            shortcuts: if whole_subsets { Vec::new() } else { shortcuts(nfa) },
            key_closure: closes_keys.then(|| EpsilonClosure::new(nfa)),
            subsets: Subsets::new(nfa.state_count(), registers.tag_count),
            resolved: Vec::new(),
            registers,
            accepts: Interner::default(),
            verdicts: Interner::starting_with(Verdict::default()),
            closure: Closure::new(nfa, policy),
            buckets: Buckets {
                threads: vec![Vec::new(); alphabet.class_count()],
                classes: Vec::new(),
            },
            last_bucket: vec![0; nfa.state_count()],
            bucket_number: 0,
            source_key: Vec::new(),
            target_key: Vec::new(),
        })
    }

    /// Creates the start states, and returns them by entry of the NFA and then by the context
    /// behind the start position.
    pub(crate) fn starts(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Option<DfaId>>>, LimitError> {
        // A whole input begins only after the first context, `Edge`.
        let context_count =
            if self.policy.is_whole_input() { 1 } else { self.alphabet.contexts().len() };
        let mut starts = Vec::new();
        for entry in self.nfa.entries() {
            let mut seeds: Vec<_> = entry.iter().map(|&state| self.shortcut(state)).collect();
            // Start states are numbered in the order of their rules, so this keeps the preference.
            seeds.sort_unstable();
            seeds.dedup();
            let mut by_context = Vec::new();
            for behind in ContextId::first(context_count) {
                by_context.push(Some(self.start_state(&seeds, behind, budget)?));
            }
            starts.push(by_context);
        }
        Ok(starts)
    }

    /// Returns the state in which a scan from `seeds` begins, after the context `behind`.
    fn start_state(
        &mut self,
        seeds: &[NfaId],
        behind: ContextId,
        budget: &mut Budget,
    ) -> Result<DfaId, LimitError> {
        // A persistent search seldom matches from its start, so it does not keep track.
        let tracks_start = self.policy == Policy::Search { persistent: false };
        let header = Header {
            behind,
            searching: self.policy.searches(),
            seeds_from_start: if tracks_start { seeds.len() } else { 0 },
        };
        self.begin_key(header, seeds.iter().copied(), budget)?;
        for &seed in seeds {
            self.registers.push_start_versions(seed, &mut self.target_key);
        }
        let ticket = self.subsets.enqueue(&self.target_key);
        self.resolve(budget)?;
        Ok(self.resolved[ticket.index()])
    }

    /// Appends the edges of `state` to `edges`, in order of class, and returns its verdict.
    ///
    /// The edges lead to tickets. Call [`resolve`](Self::resolve), at once or after some more
    /// states, and then pass each edge to [`resolved_edge`](Self::resolved_edge).
    pub(crate) fn expand(
        &mut self,
        state: DfaId,
        edges: &mut Vec<Edge<Ticket>>,
        budget: &mut Budget,
    ) -> Result<VerdictId, LimitError> {
        // The key is copied, and its buffer taken out of `self`, because `self` changes below.
        let mut words = std::mem::take(&mut self.source_key);
        words.clear();
        words.extend_from_slice(self.subsets.words(state));
        let key = Key::parse(&words, self.registers.tag_count);

        let mut verdict = Verdict::default();
        let first_edge = edges.len();
        for ahead in ContextId::first(self.alphabet.contexts().len()) {
            self.close(key, ahead, budget)?;
            let scope = if self.closure.met_assertion { Scope::Only(ahead) } else { Scope::Any };
            if let Some(accept) = self.accept(key) {
                self.add_to_verdict(&mut verdict, scope, accept);
            }
            let stops_here =
                matches!(self.policy, Policy::Earliest { .. }) && self.closure.best_match.is_some();
            if scope != Scope::Only(ContextId::EDGE) && !stops_here {
                self.add_edges(key, scope, edges, budget)?;
            }
            if scope == Scope::Any {
                break;
            }
        }
        if self.closure.met_assertion {
            // The edges were added context by context.
            edges[first_edge..].sort_unstable_by_key(|edge| edge.class);
        }
        self.source_key = words;
        if verdict == Verdict::default() {
            return Ok(VerdictId::REJECT);
        }
        Ok(VerdictId::new(self.verdicts.intern(verdict)))
    }

    /// Looks up the targets of all the edges that were made since the last call. This is where
    /// new states are discovered.
    pub(crate) fn resolve(&mut self, budget: &Budget) -> Result<(), LimitError> {
        self.subsets.resolve(&mut self.resolved);
        budget.check(Limit::DfaStates, self.subsets.count() as u64)
    }

    /// Returns `edge` with a state in place of its ticket, which the last call of
    /// [`resolve`](Self::resolve) must have looked up.
    #[inline]
    pub(crate) fn resolved_edge(&self, edge: &Edge<Ticket>) -> Edge<DfaId> {
        Edge { class: edge.class, to: self.resolved[edge.to.index()], program: edge.program }
    }

    /// Returns the number of states that have been discovered, expanded or not.
    pub(crate) fn state_count(&self) -> usize {
        self.subsets.count()
    }

    /// Returns true if a state with `verdict` accepts at the end of the input.
    pub(crate) fn accepts_at_end(&self, verdict: VerdictId) -> bool {
        self.verdicts.values()[verdict.index()].before(ContextId::EDGE).is_some()
    }

    /// Returns the memory in use.
    pub(crate) fn bytes(&self) -> usize {
        self.subsets.bytes() + self.registers.bytes() + BYTES_PER_NFA_STATE * self.nfa.state_count()
    }

    pub(crate) fn finish(self) -> Finished {
        let actions = Actions {
            accepts: self.accepts.into_values(),
            verdicts: self.verdicts.into_values(),
            register_count: self.registers.register_count(),
            programs: self.registers.into_programs(),
        };
        Finished { actions, subsets: self.subsets }
    }

    /// Takes the closure of the state `key`, for a next symbol of the context `ahead`.
    fn close(&mut self, key: Key, ahead: ContextId, budget: &mut Budget) -> Result<(), LimitError> {
        let alphabet = self.alphabet;
        let behind = key.header.behind;
        let surroundings = if self.policy == Policy::Backward {
            Surroundings { alphabet, before: ahead, after: behind }
        } else {
            Surroundings { alphabet, before: behind, after: ahead }
        };
        // Only a lexer has several entries, and it does not search.
        let restart = if key.header.searching { &self.nfa.entries()[0][..] } else { &[] };
        self.closure.close(key.seed_states().chain(restart.iter().copied()), Some(surroundings));
        budget.spend(STEPS_PER_CLOSURE + self.closure.steps)
    }

    /// Describes the match that the closure of `key` reached, if there is one.
    fn accept(&mut self, key: Key) -> Option<AcceptId> {
        let Match { rule, path } = self.closure.best_match?;
        let rule = &self.nfa.rules()[rule.index()];
        let from_start = !matches!(self.policy, Policy::Search { .. })
            || (path.seed as usize) < key.header.seeds_from_start;
        let accept = Accept {
            rule: rule.owner,
            rival: self.rival_of(rule),
            from_start,
            tags: self.registers.sources(&self.closure, path, key.versions, rule.tag_count),
            members: self.matched_members(path),
        };
        Some(AcceptId::new(self.accepts.intern(accept)))
    }

    /// Returns the lexer rule that ties with `winner`, for an error message: the second best that
    /// matches here, if the user gave both the same `priority`.
    fn rival_of(&self, winner: &Rule) -> Option<RuleId> {
        let runner_up = &self.nfa.rules()[self.closure.runner_up?.index()];
        let is_tie = winner.priority.is_some() && runner_up.priority == winner.priority;
        is_tie.then_some(runner_up.owner)
    }

    /// Returns the members of a set that the closure's match, at the end of `path`, reports.
    fn matched_members(&self, path: Path) -> Vec<usize> {
        if !self.nfa.rules()[0].is_set {
            return Vec::new();
        }
        let member_of = |tag: usize| tag / TAGS_PER_MEMBER;
        if self.policy != Policy::Overlapping {
            return self.closure.tags(path).take(1).map(member_of).collect();
        }
        // All members share the accepting state, and the walk visits that only once. But every
        // member that matches has crossed its tags on the way there.
        let mut members: Vec<_> = self.closure.all_tags().map(member_of).collect();
        members.sort_unstable();
        members.dedup();
        members
    }

    /// Records in `verdict` that the match `accept` ends before the contexts of `scope`.
    #[inline]
    fn add_to_verdict(&self, verdict: &mut Verdict, scope: Scope, accept: AcceptId) {
        for context in ContextId::first(self.alphabet.contexts().len()) {
            let may_end_here = context == ContextId::EDGE || !self.policy.is_whole_input();
            if scope.includes(context) && may_end_here {
                verdict.set(context, accept);
            }
        }
    }

    /// Returns true if the states after `key`, whose closure has been taken, still begin a new
    /// thread at each position.
    fn keeps_searching(&self, key: Key) -> bool {
        key.header.searching
            && (self.closure.best_match.is_none() || self.policy == Policy::Overlapping)
    }

    /// Appends the edges out of the closure of `key`, for the classes in `scope`.
    fn add_edges(
        &mut self,
        key: Key,
        scope: Scope,
        edges: &mut Vec<Edge<Ticket>>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let most_threads: usize =
            self.closure.exits.iter().map(|exit| self.alphabet.classes(exit.set).len()).sum();
        budget.spend(STEPS_PER_THREAD * most_threads)?;
        budget.fit(self.bytes() + BYTES_PER_THREAD * most_threads)?;

        let mut buckets = std::mem::take(&mut self.buckets);
        self.fill_buckets(&mut buckets, scope);
        if self.policy.is_persistent() && self.keeps_searching(key) {
            // The search goes on even where no thread does, so an empty bucket gets an edge too.
            budget.spend(STEPS_PER_SEARCH_CLASS * self.alphabet.class_count())?;
            let every_class = ClassId::first(self.alphabet.class_count());
            buckets.classes.clear();
            buckets.classes.extend(every_class.filter(|&class| scope.covers(class, self.alphabet)));
        }
        buckets.classes.sort_unstable();

        let mut previous_class: Option<ClassId> = None;
        let mut transition = None;
        for &class in &buckets.classes {
            self.normalize(&mut buckets.threads[class.index()]);
            let threads = &buckets.threads[class.index()];
            let context = self.alphabet.context_of(class);
            // Neighbouring classes often have the same threads, and then share one key.
            let is_like_previous = previous_class.is_some_and(|previous| {
                buckets.threads[previous.index()] == *threads
                    && self.remembered(previous) == self.remembered(class)
            });
            if !is_like_previous {
                transition = self.transition(key, context, threads, budget)?;
            }
            if let Some(Transition { to, program }) = transition {
                edges.push(Edge { class, to, program });
            }
            previous_class = Some(class);
        }

        for class in buckets.classes.drain(..) {
            buckets.threads[class.index()].clear();
        }
        self.buckets = buckets;
        Ok(())
    }

    /// Puts a thread for each exit of the closure into the bucket of every class in `scope` that
    /// the exit reads.
    #[inline]
    fn fill_buckets(&self, buckets: &mut Buckets, scope: Scope) {
        for exit in &self.closure.exits {
            let thread = Thread { state: self.shortcut(exit.to), path: exit.path };
            for &class in self.alphabet.classes(exit.set) {
                if !scope.covers(class, self.alphabet) {
                    continue;
                }
                let bucket = &mut buckets.threads[class.index()];
                if bucket.is_empty() {
                    buckets.classes.push(class);
                }
                bucket.push(thread);
            }
        }
    }

    /// Brings a bucket into canonical form: keeps only the most preferred thread in each NFA
    /// state, and sorts the threads whose order does not matter.
    #[inline]
    fn normalize(&mut self, threads: &mut Vec<Thread>) {
        if self.ordered_rules == 0 {
            if !threads.is_sorted_by(|a, b| a.state < b.state) {
                threads.sort_by_key(|thread| thread.state);
                threads.dedup_by_key(|thread| thread.state);
            }
            return;
        }
        self.bucket_number += 1;
        threads.retain(|thread| {
            let last_bucket = &mut self.last_bucket[thread.state.index()];
            std::mem::replace(last_bucket, self.bucket_number) != self.bucket_number
        });
        if self.ordered_rules < self.nfa.rules().len() || self.ranks_waiting() {
            // A lexer with both kinds of rule. The threads of an ordered rule all get the same
            // sort key, so the stable sort leaves them in their order. So do all that wait.
            threads.sort_by_key(|thread| {
                if self.nfa.is_waiting(thread.state) {
                    return NfaId::new(self.nfa.state_count());
                }
                let rule = &self.nfa.rules()[self.nfa.rule_of(thread.state).index()];
                if self.policy.orders(rule) { rule.first_state } else { thread.state }
            });
        }
    }

    /// Queues the key of the state that `threads` form, when they have left the state `from` on a
    /// symbol of `context`. Returns `None` if that is the dead state.
    #[inline]
    fn transition(
        &mut self,
        from: Key,
        context: ContextId,
        threads: &[Thread],
        budget: &mut Budget,
    ) -> Result<Option<Transition>, LimitError> {
        let searching = self.keeps_searching(from);
        // `close` put the restart after the seeds of the key.
        let is_restart = |thread: &Thread| thread.path.seed as usize >= from.seeds.len();
        if searching && !self.policy.is_persistent() && threads.iter().all(is_restart) {
            return Ok(None);
        }
        let is_from_start =
            |thread: &&Thread| (thread.path.seed as usize) < from.header.seeds_from_start;
        let seeds_from_start = threads.iter().take_while(is_from_start).count();
        let header = Header { behind: context, searching, seeds_from_start };
        self.begin_key(header, threads.iter().map(|thread| thread.state), budget)?;

        let mut program = ProgramId::EMPTY;
        if self.registers.tag_count > 0 {
            let key = &mut self.target_key;
            program = self.registers.advance(&self.closure, threads, from.versions, key, budget)?;
        }
        budget.spend(STEPS_PER_KEY + self.target_key.len())?;
        budget.fit(self.bytes())?;
        Ok(Some(Transition { to: self.subsets.enqueue(&self.target_key), program }))
    }

    /// Sets `target_key` to `header` and `seeds`. The caller appends the versions of the tags.
    #[inline]
    fn begin_key(
        &mut self,
        mut header: Header,
        seeds: impl Iterator<Item = NfaId>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        header.behind = self.remembered_contexts[header.behind.index()];
        self.target_key.clear();
        self.target_key.push(header.pack());
        match &mut self.key_closure {
            None => self.target_key.extend(seeds.map(|state| state.index() as u32)),
            Some(closure) => {
                let states = closure.of(seeds, None);
                self.target_key.extend(states.iter().map(|state| state.index() as u32));
                budget.spend(KEY_CLOSURE_FACTOR * closure.steps())?;
            }
        }
        Ok(())
    }

    /// Returns true if threads that wait for a look-ahead go last. See [`crate::closure`].
    #[inline]
    fn ranks_waiting(&self) -> bool {
        self.policy == Policy::Longest && self.nfa.has_waiting_states()
    }

    /// Returns the context that a key keeps after a symbol of `class`.
    #[inline]
    fn remembered(&self, class: ClassId) -> ContextId {
        self.remembered_contexts[self.alphabet.context_of(class).index()]
    }

    /// Returns the state that replaces `state` in a key.
    #[inline]
    fn shortcut(&self, state: NfaId) -> NfaId {
        self.shortcuts.get(state.index()).copied().unwrap_or(state)
    }
}

/// The contexts of the next symbol for which a closure is valid.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// The closure met no assertion.
    Any,
    /// The closure met an assertion, which was evaluated for this context.
    Only(ContextId),
}

impl Scope {
    #[inline]
    fn includes(self, context: ContextId) -> bool {
        self == Self::Any || self == Self::Only(context)
    }

    /// Returns true if the scope includes the context of `class`.
    #[inline]
    fn covers(self, class: ClassId, alphabet: &Alphabet) -> bool {
        match self {
            Self::Any => true,
            Self::Only(context) => context == alphabet.context_of(class),
        }
    }
}

/// Returns, for each context of the symbol that was read last, one that stands for all which the
/// assertions of `nfa` cannot tell from it. That is `Other` wherever it can be.
fn remembered_contexts(nfa: &Nfa, alphabet: &Alphabet, policy: Policy) -> Vec<ContextId> {
    let side_read = if policy == Policy::Backward { Side::Ahead } else { Side::Behind };
    let mut questions = Questions::default();
    for (_, edge) in nfa.all_edges() {
        if let Label::Look(assertion) = edge.label
            && assertion.looks(side_read)
        {
            questions.add(assertion);
        }
    }
    let kinds = alphabet.contexts();
    let are_alike = |a: ContextId, b: ContextId| {
        let agree_on = |&set: &_| alphabet.is_context_in(a, set) == alphabet.is_context_in(b, set);
        (questions.looks.is_empty() || kinds[a.index()] == kinds[b.index()])
            && questions.neighbor_sets.iter().all(agree_on)
    };
    let stand_in = |context| {
        let mut others = [ContextId::OTHER].into_iter().chain(ContextId::first(kinds.len()));
        others.find(|&other| are_alike(other, context)).unwrap_or(context)
    };
    ContextId::first(kinds.len()).map(stand_in).collect()
}
