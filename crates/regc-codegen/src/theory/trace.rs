//! The ε-NFA's run on one string.

use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;

use regc_subset::EpsilonClosure;
use regc_thompson::{Budget, ClassId, Context, Id, Label, LimitError, NfaId, SymbolSet};

use super::lesson::state_set;
use super::properties::reachable;
use crate::base::text::{counted, display};
use crate::interpret::Interpreter;
use crate::source::program::Program;
use crate::view::{Labels, align, quote_name};

/// The most bytes of the rest of the input that a configuration shows.
const LONGEST_REST: usize = 32;

/// The report of the run on `string`, cut after `most` steps, and whether it accepts.
pub fn trace(
    program: &Program,
    string: &[u8],
    most: usize,
    budget: &mut Budget,
) -> Result<(String, bool), LimitError> {
    let run = Run::new(program, string, budget)?;
    Ok((run.report(most, budget)?, run.is_accepted()))
}

/// Whether the ε-NFA accepts `string`.
pub(crate) fn accepts(
    program: &Program,
    string: &[u8],
    budget: &mut Budget,
) -> Result<bool, LimitError> {
    Ok(Run::new(program, string, budget)?.is_accepted())
}

struct Run<'a> {
    program: &'a Program,
    string: &'a [u8],
    symbols: Vec<(ClassId, Range<usize>)>,
    /// After each number of symbols: the states that they lead to, and the ε-closure of those.
    /// It ends early with an empty set.
    steps: Vec<(Vec<NfaId>, Vec<NfaId>)>,
}

impl<'a> Run<'a> {
    fn new(
        program: &'a Program,
        string: &'a [u8],
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let (nfa, alphabet) = (&program.nfa, program.alphabet());
        let symbols = Interpreter(program)
            .symbols(string)
            .map(|(symbol, span)| (alphabet.class_of(symbol), span))
            .collect();
        let mut run = Self { program, string, symbols, steps: Vec::new() };
        let (mut closure, mut moved) = (EpsilonClosure::new(nfa), nfa.entries()[0].clone());
        loop {
            let active =
                closure.of(moved.iter().copied(), Some(run.around(run.steps.len()))).to_vec();
            budget.spend(20 * (1 + active.len()))?;
            budget.hold(48 + 4 * (moved.len() + active.len()))?;
            let next = run
                .symbols
                .get(run.steps.len())
                .filter(|_| !active.is_empty())
                .map(|symbol| nfa.moves(&active, symbol.0, alphabet));
            run.steps.push((moved, active));
            let Some(next) = next else { return Ok(run) };
            moved = next;
        }
    }

    fn context(&self, class: Option<ClassId>) -> Context {
        let alphabet = self.program.alphabet();
        class.map_or(Context::Edge, |class| alphabet.contexts()[alphabet.context_of(class).index()])
    }

    /// The contexts on both sides of the position after `count` symbols.
    fn around(&self, count: usize) -> (Context, Context) {
        let context = |at: usize| self.context(self.symbols.get(at).map(|symbol| symbol.0));
        (context(count.wrapping_sub(1)), context(count))
    }

    fn accepting_state(&self) -> Option<NfaId> {
        self.steps
            .get(self.symbols.len())?
            .1
            .iter()
            .copied()
            .find(|&state| self.program.nfa.is_accepting(state))
    }

    fn is_accepted(&self) -> bool {
        self.accepting_state().is_some()
    }

    fn symbol(&self, at: usize) -> String {
        display(&self.string[self.symbols[at].1.clone()])
    }

    fn report(&self, most: usize, budget: &mut Budget) -> Result<String, LimitError> {
        let mut lines = vec![vec!["step".to_string(), "read".into(), "active states".into()]];
        for (count, (_, active)) in self.steps.iter().enumerate() {
            if count < most || count + 1 == self.steps.len() {
                let states = state_set(self.program, active, most / 4);
                budget.hold(3 * states.len())?;
                lines.push(vec![
                    count.to_string(),
                    count.checked_sub(1).map_or(String::new(), |at| self.symbol(at)),
                    states,
                ]);
            } else if count == most {
                lines.push(vec![
                    "…".into(),
                    String::new(),
                    "(pass --full to see every step)".into(),
                ]);
            }
        }
        let ending = match self.accepting_state() {
            Some(state) => format!("accept\n{}\n", self.configurations(state, most)),
            None => format!("reject\n{}", self.rejection(most, budget)?),
        };
        Ok(format!("{}\n{ending}", align(&lines)))
    }

    /// One accepting path, found from its end backwards.
    fn configurations(&self, mut state: NfaId, most: usize) -> String {
        let (nfa, mut path) = (&self.program.nfa, Vec::new());
        for count in (0..self.steps.len()).rev() {
            let parents = self.epsilon_parents(count);
            path.extend(
                std::iter::successors(Some(state), |state| parents[state])
                    .map(|state| (state, count)),
            );
            let entered = path[path.len() - 1].0;
            if let Some(before) = count.checked_sub(1) {
                let leads_here = |&&from: &&NfaId| {
                    nfa.moves(&[from], self.symbols[before].0, self.program.alphabet())
                        .contains(&entered)
                };
                state = self.steps[before].1.iter().find(leads_here).copied().unwrap_or(entered);
            }
        }
        let configuration = |&(state, count): &(NfaId, usize)| {
            let rest = &self.string
                [self.symbols.get(count).map_or(self.string.len(), |symbol| symbol.1.start)..];
            let end = (LONGEST_REST..rest.len()).find(|&at| rest[at] & 0xC0 != 0x80);
            format!(
                "({}, {}{})",
                quote_name(&self.program.state_name(state)),
                display(&rest[..end.unwrap_or(rest.len())]),
                end.map_or("", |_| "…")
            )
        };
        let mut shown: Vec<_> = path.iter().rev().take(most).map(configuration).collect();
        if path.len() > most {
            shown.extend(["…".into(), configuration(&path[0])]);
        }
        shown.join(" ⊢ ")
    }

    /// For each active state after `count` symbols, the state before it on a shortest ε-path.
    fn epsilon_parents(&self, count: usize) -> HashMap<NfaId, Option<NfaId>> {
        let (before, after) = self.around(count);
        let mut queue = self.steps[count].0.clone();
        let mut parents: HashMap<_, _> = queue.iter().map(|&state| (state, None)).collect();
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            next += 1;
            for edge in self.program.nfa.edges(state) {
                let is_open = match edge.label {
                    Label::Set(_) => false,
                    Label::Look(look) => Context::satisfies(look, before, after),
                    Label::Epsilon | Label::Tag(_) => true,
                };
                if let (true, Entry::Vacant(entry)) = (is_open, parents.entry(edge.to)) {
                    entry.insert(Some(state));
                    queue.push(edge.to);
                }
            }
        }
        parents
    }

    fn rejection(&self, most: usize, budget: &mut Budget) -> Result<String, LimitError> {
        let (nfa, alphabet) = (&self.program.nfa, self.program.alphabet());
        // A branch in a trap state is as good as dead.
        let can_accept = reachable(&nfa.reversed(budget)?);
        let is_alive = |states: &[NfaId]| states.iter().any(|state| can_accept[state.index()]);
        let Some(count) = self.steps.iter().rposition(|step| is_alive(&step.1)) else {
            return Ok("no accepting state can be reached from the start\n".into());
        };

        let mut closure = EpsilonClosure::new(nfa);
        let mut before = |class| {
            closure
                .of(
                    self.steps[count].0.iter().copied(),
                    Some((self.around(count).0, self.context(class))),
                )
                .to_vec()
        };
        let mut viable = Vec::new();
        for class in ClassId::first(alphabet.class_count()) {
            let active = before(Some(class));
            budget.spend(20 * (1 + active.len()))?;
            viable.extend(
                is_alive(&nfa.moves(&active, class, alphabet)).then(|| alphabet.members(class)),
            );
        }
        let mut options = Vec::from_iter(
            (!viable.is_empty())
                .then(|| Labels::new(self.program).listed(&SymbolSet::union_of(viable))),
        );
        options.extend(
            before(None)
                .iter()
                .any(|&state| nfa.is_accepting(state))
                .then(|| "the end of the input".into()),
        );

        let states = state_set(self.program, &self.steps[count].1, most / 4);
        let cause = match self.symbols.get(count) {
            Some(_) => format!(
                "the last branch died at symbol {}: from {states}, no way to acceptance reads {}",
                count + 1,
                self.symbol(count)
            ),
            None => format!(
                "the input ended after {}, and no state of {states} accepts",
                counted(count, "symbol")
            ),
        };
        Ok(format!(
            "{cause}\nwhat could have come next: {}\n",
            if options.is_empty() { "nothing".into() } else { options.join(", or ") }
        ))
    }
}
