//! Runs the ε-NFA on one string, and explains the outcome.
//!
//! # Problem
//!
//! `regc trace` shows the active states after each symbol. For an accepted string it must also show
//! one accepting path, and for a rejected one where the run failed and what would have saved it.
//!
//! # Idea
//!
//! The run is the usual simulation on sets of states, but it keeps the set of every step. An
//! accepting path is then found backwards: from an accepting state along ε-edges to a seed of its
//! step, from there over the symbol to an active state of the step before, and so on.
//!
//! A rejection is blamed on the last step that still has a *live* state, which is one from which an
//! accepting state can be reached. A complete DFA stays active in its trap state to the end of the
//! string, and that would tell the user nothing.
//!
//! # Example
//!
//! For the automaton `p -a→ q -ε→ r`, in which `r` accepts, on the string `a`:
//!
//! ```text
//! step   seeds   active
//! 0      {p}     {p}
//! 1      {q}     {q,r}       (p, a) ⊢ (q, ε) ⊢ (r, ε)
//! ```
//!
//! # Invariants
//!
//! - Step `n` is the position after `n` symbols. The steps end with the string, or with the first
//!   step that has no active state.
//! - The active states of a step are the ε-closure of its seeds. That closure crosses an assertion
//!   if the symbols on both sides of the position satisfy it.

use std::collections::VecDeque;
use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;

use regc_backend::base::text::{counted, display};
use regc_backend::interpret::{Interpreter, SpannedSymbol};
use regc_backend::source::program::Program;
use regc_subset::{EpsilonClosure, Surroundings};
use regc_thompson::{Budget, ClassId, ContextId, Id, Label, LimitError, NfaId, SymbolSet};

use super::lesson::state_set;
use super::properties::reachable;
use crate::view::{Labels, align, quote_name};

/// The number of bytes after which a configuration cuts the rest of the input.
const LONGEST_REST: usize = 32;
/// A report that is cut shows this many times as many steps as it shows states of a set.
const STEPS_PER_LISTED_STATE: usize = 4;

/// The outcome of a run.
#[derive(Debug)]
pub struct Trace {
    /// The table of the steps, and then an accepting path or the cause of the rejection.
    pub report: String,
    /// Whether the string is accepted.
    pub is_accepted: bool,
}

/// Runs the ε-NFA on `string`. The report is cut after `most` steps.
pub fn trace(
    program: &Program,
    string: &[u8],
    most: usize,
    budget: &mut Budget,
) -> Result<Trace, LimitError> {
    let run = Run::new(program, string, budget)?;
    let table = run.table(most, budget)?;
    let accepting_state = run.accepting_state();
    let ending = match accepting_state {
        Some(state) => format!("accept\n{}\n", run.path_text(state, most)),
        None => format!("reject\n{}", run.rejection(most, budget)?),
    };
    Ok(Trace { report: format!("{table}\n{ending}"), is_accepted: accepting_state.is_some() })
}

/// Returns whether the ε-NFA accepts `string`.
pub(crate) fn accepts(
    program: &Program,
    string: &[u8],
    budget: &mut Budget,
) -> Result<bool, LimitError> {
    Ok(Run::new(program, string, budget)?.accepting_state().is_some())
}

/// A symbol of the string.
struct InputSymbol {
    class: ClassId,
    /// Its bytes in the string.
    span: Range<usize>,
}

/// The states at one position of the string.
struct Step {
    /// The states that the last symbol led to, or at first the start states.
    seeds: Vec<NfaId>,
    /// The ε-closure of the seeds.
    active: Vec<NfaId>,
}

/// A point on a path: a state, and the number of symbols that have been read.
#[derive(Clone, Copy)]
struct Configuration {
    state: NfaId,
    position: usize,
}

struct Run<'a> {
    program: &'a Program,
    string: &'a [u8],
    symbols: Vec<InputSymbol>,
    steps: Vec<Step>,
}

impl<'a> Run<'a> {
    fn new(
        program: &'a Program,
        string: &'a [u8],
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let nfa = &program.nfa;
        let alphabet = program.alphabet();
        let symbols = Interpreter(program)
            .symbols(string)
            .map(|SpannedSymbol { symbol, span }| InputSymbol {
                class: alphabet.class_of(symbol),
                span,
            })
            .collect();
        let mut run = Self { program, string, symbols, steps: Vec::new() };

        let mut closure = EpsilonClosure::new(nfa);
        let mut next_seeds = Some(nfa.entries()[0].clone());
        while let Some(seeds) = next_seeds {
            let position = run.steps.len();
            let next_class = run.class_at(position);
            let active = run.close(&mut closure, &seeds, position, next_class);
            budget.spend(20 * (1 + active.len()))?;
            budget.hold(48 + 4 * (seeds.len() + active.len()))?;
            next_seeds = match next_class {
                Some(class) if !active.is_empty() => Some(nfa.moves(&active, class, alphabet)),
                _ => None,
            };
            run.steps.push(Step { seeds, active });
        }
        Ok(run)
    }

    /// Returns the ε-closure of `seeds` at `position`, if a symbol of `next_class` follows, or for
    /// `None` the end of the input.
    fn close(
        &self,
        closure: &mut EpsilonClosure,
        seeds: &[NfaId],
        position: usize,
        next_class: Option<ClassId>,
    ) -> Vec<NfaId> {
        let before = self.context_before(position);
        let after = self.context_of(next_class);
        let alphabet = self.program.alphabet();
        closure.of(seeds.iter().copied(), Some(Surroundings { alphabet, before, after })).to_vec()
    }

    /// Returns the class of the symbol that follows `position`.
    fn class_at(&self, position: usize) -> Option<ClassId> {
        self.symbols.get(position).map(|symbol| symbol.class)
    }

    fn context_of(&self, class: Option<ClassId>) -> ContextId {
        class.map_or(ContextId::EDGE, |class| self.program.alphabet().context_of(class))
    }

    fn context_before(&self, position: usize) -> ContextId {
        self.context_of(position.checked_sub(1).and_then(|previous| self.class_at(previous)))
    }

    /// Returns an accepting state that is active at the end of the string.
    fn accepting_state(&self) -> Option<NfaId> {
        let last = self.steps.get(self.symbols.len())?;
        last.active.iter().copied().find(|&state| self.program.nfa.is_accepting(state))
    }

    fn symbol_text(&self, position: usize) -> String {
        display(&self.string[self.symbols[position].span.clone()])
    }

    fn active_text(&self, position: usize, most: usize) -> String {
        state_set(self.program, &self.steps[position].active, most / STEPS_PER_LISTED_STATE)
    }

    /// Returns the table of the first `most` steps and the last one.
    fn table(&self, most: usize, budget: &mut Budget) -> Result<String, LimitError> {
        let mut lines = vec![vec!["step".to_string(), "read".into(), "active states".into()]];
        for position in 0..self.steps.len() {
            if position < most || position + 1 == self.steps.len() {
                let states = self.active_text(position, most);
                budget.hold(3 * states.len())?;
                let read =
                    if position == 0 { String::new() } else { self.symbol_text(position - 1) };
                lines.push(vec![position.to_string(), read, states]);
            } else if position == most {
                let hint = "(pass --full to see every step)";
                lines.push(vec!["…".into(), String::new(), hint.into()]);
            }
        }
        Ok(align(&lines))
    }

    /// Writes the first `most` configurations of a path to `accepting_state`, and the last one.
    fn path_text(&self, accepting_state: NfaId, most: usize) -> String {
        let path = self.path_to(accepting_state);
        let mut shown: Vec<_> =
            path.iter().take(most).map(|&point| self.configuration_text(point)).collect();
        if path.len() > most {
            shown.push("…".into());
            shown.push(self.configuration_text(path[path.len() - 1]));
        }
        shown.join(" ⊢ ")
    }

    /// Returns a path from a start state to `last`, which is active in the last step.
    fn path_to(&self, last: NfaId) -> Vec<Configuration> {
        let mut path = Vec::new();
        let mut state = last;
        for position in (0..self.steps.len()).rev() {
            let parents = self.epsilon_parents(position);
            path.push(Configuration { state, position });
            while let Some(parent) = parents[&state] {
                state = parent;
                path.push(Configuration { state, position });
            }
            if position > 0 {
                state = self.source_of_seed(state, position);
            }
        }
        path.reverse();
        path
    }

    /// Returns an active state of the step before `position` whose edge led to `seed`.
    fn source_of_seed(&self, seed: NfaId, position: usize) -> NfaId {
        let class = self.symbols[position - 1].class;
        let leads_to_seed = |&from: &NfaId| {
            self.program.nfa.moves(&[from], class, self.program.alphabet()).contains(&seed)
        };
        self.steps[position - 1].active.iter().copied().find(leads_to_seed).unwrap_or(seed)
    }

    /// Returns, for each active state at `position`, the state before it on a shortest ε-path from
    /// a seed. A seed has none.
    fn epsilon_parents(&self, position: usize) -> HashMap<NfaId, Option<NfaId>> {
        let before = self.context_before(position);
        let after = self.context_of(self.class_at(position));
        let mut queue: VecDeque<_> = self.steps[position].seeds.iter().copied().collect();
        let mut parents: HashMap<_, _> = queue.iter().map(|&seed| (seed, None)).collect();
        while let Some(state) = queue.pop_front() {
            for edge in self.program.nfa.edges(state) {
                let can_cross = match edge.label {
                    Label::Set(_) => false,
                    Label::Look(look) => self.program.alphabet().satisfies(look, before, after),
                    Label::Epsilon | Label::Tag(_) => true,
                };
                if can_cross && let Entry::Vacant(entry) = parents.entry(edge.to) {
                    entry.insert(Some(state));
                    queue.push_back(edge.to);
                }
            }
        }
        parents
    }

    /// Writes the state and the rest of the input, as in `(q1, ba)`.
    fn configuration_text(&self, Configuration { state, position }: Configuration) -> String {
        let start =
            self.symbols.get(position).map_or(self.string.len(), |symbol| symbol.span.start);
        let rest = &self.string[start..];
        let is_continuation_byte = |byte: u8| byte & 0xC0 == 0x80;
        let rest = match (LONGEST_REST..rest.len()).find(|&at| !is_continuation_byte(rest[at])) {
            Some(end) => display(&rest[..end]) + "…",
            None => display(rest),
        };
        format!("({}, {rest})", quote_name(&self.program.state_name(state)))
    }

    /// Says where the run lost its last live state, and what could have come there instead.
    fn rejection(&self, most: usize, budget: &mut Budget) -> Result<String, LimitError> {
        let is_live = reachable(&self.program.nfa.reversed(budget)?);
        let Some(position) = self.steps.iter().rposition(|step| any_live(&step.active, &is_live))
        else {
            return Ok("no accepting state can be reached from the start\n".into());
        };
        let states = self.active_text(position, most);
        let cause = if position < self.symbols.len() {
            format!(
                "the last branch died at symbol {}: from {states}, no way to acceptance reads {}",
                position + 1,
                self.symbol_text(position)
            )
        } else {
            let length = counted(position, "symbol");
            format!("the input ended after {length}, and no state of {states} accepts")
        };
        let continuations = self.continuations(position, &is_live, budget)?;
        Ok(format!("{cause}\nwhat could have come next: {continuations}\n"))
    }

    /// Lists what could follow `position` on the way to acceptance: symbols, or the end.
    fn continuations(
        &self,
        position: usize,
        is_live: &[bool],
        budget: &mut Budget,
    ) -> Result<String, LimitError> {
        let nfa = &self.program.nfa;
        let alphabet = self.program.alphabet();
        let seeds = &self.steps[position].seeds;
        let mut closure = EpsilonClosure::new(nfa);

        // Assertions look at the next symbol, so each class needs a closure of its own.
        let mut viable = Vec::new();
        for class in ClassId::first(alphabet.class_count()) {
            let active = self.close(&mut closure, seeds, position, Some(class));
            budget.spend(20 * (1 + active.len()))?;
            if any_live(&nfa.moves(&active, class, alphabet), is_live) {
                viable.push(alphabet.members(class));
            }
        }
        let mut options = Vec::new();
        if !viable.is_empty() {
            options.push(Labels::new(self.program).listed(&SymbolSet::union_of(viable)));
        }
        let active_at_end = self.close(&mut closure, seeds, position, None);
        if active_at_end.iter().any(|&state| nfa.is_accepting(state)) {
            options.push("the end of the input".into());
        }
        Ok(if options.is_empty() { "nothing".into() } else { options.join(", or ") })
    }
}

fn any_live(states: &[NfaId], is_live: &[bool]) -> bool {
    states.iter().any(|state| is_live[state.index()])
}
