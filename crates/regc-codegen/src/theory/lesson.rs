//! The material of `regc explain`: the three automata, and the steps that lead from one to the
//! next.
//!
//! The subset construction is not run a second time. Its steps are read off the DFA that the
//! compiler built, so a lesson cannot disagree with the other commands. That DFA numbers its states
//! in the order of their discovery, so a step finds a new subset exactly if its target is higher
//! than that of every step before. `render` turns a lesson into text or a page.

use regc_backend::driver::Stages;
use regc_backend::source::program::Program;
use regc_subset::{DfaId, EpsilonClosure};
use regc_thompson::{Budget, ClassId, Id, LimitError, NfaId};

use super::refinement::Refinement;
use crate::view::{Labels, MOST_COLUMNS, Request, Stage, View, abridged, letters, quote_name};

/// Writes `states` as a set, cut after `most` of them.
pub(super) fn state_set(program: &Program, states: &[NfaId], most: usize) -> String {
    let names = abridged(states.iter().map(|&state| quote_name(&program.state_name(state))), most);
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", names.join(",")) }
}

/// One step of the subset construction, which fills one cell of the DFA's table.
pub(crate) struct Step {
    pub(crate) from: DfaId,
    /// The column of the DFA's view.
    pub(crate) column: usize,
    /// The class of the symbols in that column.
    pub(crate) class: ClassId,
    /// The NFA states that the symbol leads to, before their ε-closure.
    pub(crate) seeds: Vec<NfaId>,
    /// The target, or `None` for the empty set.
    pub(crate) to: Option<DfaId>,
    /// Whether no earlier step has led to the target.
    pub(crate) is_new: bool,
}

/// A step in words.
pub(crate) struct StepLine {
    /// Such as `δ({q0}, a) = {q1,q2}`.
    pub(crate) equation: String,
    /// Such as `E({q1}), new`. It may be empty.
    pub(crate) remark: String,
}

/// Everything that an explanation shows, whether as text or as a page.
pub struct Lesson<'a> {
    pub(crate) program: &'a Program,
    pub(crate) stages: &'a Stages,
    pub(crate) labels: Labels<'a>,
    /// The most states that are shown of each automaton or set.
    pub(crate) most: usize,
    pub(crate) nfa: View,
    pub(crate) dfa: View,
    pub(crate) min: View,
    /// The subset of each DFA state that a step mentions.
    pub(crate) subsets: Vec<Vec<NfaId>>,
    pub(crate) steps: Vec<Step>,
    /// The rounds of minimization, or `None` if the view of the DFA is cut.
    pub(crate) refinement: Option<Refinement>,
}

impl<'a> Lesson<'a> {
    /// Returns the lesson on `stages`, cut after `most` states. The stages must have their subsets.
    pub fn new(
        program: &'a Program,
        stages: &'a Stages,
        most: usize,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let request = |stage| Request { max_rows: most, ..Request::whole(stage) };
        let mut lesson = Self {
            nfa: View::of_nfa(program, most.saturating_mul(2), budget)?,
            dfa: View::of_stages(program, stages, request(Stage::Dfa), budget)?,
            min: View::of_stages(program, stages, request(Stage::Min), budget)?,
            labels: Labels::new(program),
            subsets: Vec::new(),
            steps: Vec::new(),
            refinement: None,
            program,
            stages,
            most,
        };
        lesson.record_steps(budget)?;
        if !lesson.dfa.is_cut() {
            lesson.refinement = Some(Refinement::new(&lesson.dfa, budget)?);
        }
        Ok(lesson)
    }

    /// Fills in `steps`, row by row, and `subsets` as far as the steps need them.
    fn record_steps(&mut self, budget: &mut Budget) -> Result<(), LimitError> {
        let nfa = &self.program.nfa;
        let alphabet = self.program.alphabet();
        let dfa = &self.stages.dfa;
        let mut closure = EpsilonClosure::new(nfa);
        // The start state is known before the first step.
        let mut discovered = 1;
        for from in dfa.states().take(self.most) {
            self.record_subsets_up_to(from, &mut closure, budget)?;
            for column in 0..self.dfa.columns.len().min(self.most_columns()) {
                let Some(symbols) = self.dfa.columns[column].symbols() else { continue };
                let Some(symbol) = symbols.iter().next() else { continue };
                let class = alphabet.class_of(symbol);
                let subset = &self.subsets[from.index()];
                let seeds = nfa.moves(subset, class, alphabet);
                budget.spend(200 + 10 * subset.len())?;
                budget.hold(400 + 24 * seeds.len())?;

                let to = dfa.delta(from, class);
                let is_new = to.is_some_and(|to| to.index() >= discovered);
                if let Some(to) = to {
                    self.record_subsets_up_to(to, &mut closure, budget)?;
                    discovered = discovered.max(to.index() + 1);
                }
                self.steps.push(Step { from, column, class, seeds, to, is_new });
            }
        }
        Ok(())
    }

    fn record_subsets_up_to(
        &mut self,
        last: DfaId,
        closure: &mut EpsilonClosure,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        for state in (self.subsets.len()..=last.index()).map(DfaId::new) {
            let seeds = self.stages.subsets.iter().flat_map(|subsets| subsets.seeds(state));
            let subset = closure.of(seeds, None).to_vec();
            budget.spend(10 * subset.len())?;
            budget.hold(4 * subset.len())?;
            self.subsets.push(subset);
        }
        Ok(())
    }

    /// Returns a name for each state of the refinement that is short enough to stand in a set: the
    /// name from the source if that is a DFA, and otherwise a letter.
    pub(crate) fn short_names(&self) -> Vec<String> {
        let live = self.stages.dfa.state_count();
        let is_dfa =
            self.program.expr().is_none() && self.subsets.iter().all(|subset| subset.len() == 1);
        let name = |state: usize| match self.subsets.get(state).filter(|_| state < live) {
            None => "∅".into(),
            Some(subset) if is_dfa => quote_name(&self.program.state_name(subset[0])),
            Some(_) => letters(state),
        };
        (0..self.refinement.as_ref().map_or(0, Refinement::state_count)).map(name).collect()
    }

    /// Returns the number of columns after which the tables are cut.
    pub(crate) fn most_columns(&self) -> usize {
        self.most.max(MOST_COLUMNS)
    }

    /// Writes a set of NFA states.
    pub(crate) fn set(&self, states: &[NfaId]) -> String {
        state_set(self.program, states, self.most)
    }

    /// Writes the subset of a DFA state.
    pub(crate) fn subset(&self, state: DfaId) -> String {
        self.set(&self.subsets[state.index()])
    }

    /// Returns whether DFA states go by letters, because their subsets are long.
    pub(crate) fn uses_letters(&self) -> bool {
        self.dfa.rows[0].label == self.dfa.rows[0].name
    }

    /// Returns what the tables call `state`.
    pub(crate) fn name(&self, state: DfaId) -> String {
        if self.uses_letters() { letters(state.index()) } else { self.subset(state) }
    }

    /// Returns the line that derives the start state, such as `start: E({q0}) = {q0,q1}`.
    pub(crate) fn start_line(&self) -> String {
        let name = if self.uses_letters() { "A = " } else { "" };
        format!(
            "start: {name}E({}) = {}",
            self.set(&self.program.nfa.entries()[0]),
            self.subset(DfaId::new(0))
        )
    }

    /// Puts `step` into words.
    pub(crate) fn step_line(&self, step: &Step) -> StepLine {
        let column = &self.dfa.columns[step.column];
        let symbol = match column.symbols() {
            Some(set) => self.labels.short(set),
            None => self.labels.column(column),
        };
        let target = step.to.map_or("∅".into(), |to| self.subset(to));
        let equation = format!("δ({}, {symbol}) = {target}", self.subset(step.from));
        let Some(to) = step.to else { return StepLine { equation, remark: String::new() } };

        let mut remarks = Vec::new();
        if !self.program.nfa.has_assertions() && step.seeds != self.subsets[to.index()] {
            remarks.push(format!("E({})", self.set(&step.seeds)));
        }
        if self.uses_letters() {
            remarks.push(format!("{} → {}", self.name(step.from), self.name(to)));
        }
        if step.is_new {
            remarks.push("new".into());
        }
        StepLine { equation, remark: remarks.join(", ") }
    }
}
