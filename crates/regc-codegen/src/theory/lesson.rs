//! The constructions, worked from the stages that the compiler itself produced.

use regc_subset::{DfaId, EpsilonClosure};
use regc_thompson::{Budget, Id, LimitError, NfaId};

use super::refinement::Refinement;
use crate::driver::Stages;
use crate::source::program::Program;
use crate::view::MOST_COLUMNS;
use crate::view::Stage;
use crate::view::{Column, Labels, Request, View, letters, quote_name};

/// `states` as a set, cut after `most` of them.
pub(super) fn state_set(program: &Program, states: &[NfaId], most: usize) -> String {
    let names = states.iter().take(most).map(|&state| quote_name(&program.state_name(state)));
    let names: Vec<_> = names.chain((states.len() > most).then(|| "…".into())).collect();
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", names.join(",")) }
}

/// One entry of the subset construction.
pub(crate) struct Step {
    pub(crate) from: DfaId,
    /// The column of the DFA's view.
    pub(crate) column: usize,
    /// The NFA states that the symbol leads to, before the closure.
    pub(crate) moved: Vec<NfaId>,
    pub(crate) to: Option<DfaId>,
    pub(crate) is_new: bool,
}

/// What both the text and the page tell.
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
    /// Unless the DFA is cut.
    pub(crate) refinement: Option<Refinement>,
}

impl<'a> Lesson<'a> {
    /// The lesson on `stages`, which have their subsets, cut after `most` states.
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
        let mut closure = EpsilonClosure::new(&program.nfa);
        let mut discover = |subsets: &mut Vec<Vec<NfaId>>, state: DfaId, budget: &mut Budget| {
            while subsets.len() <= state.index() {
                let subset = closure
                    .of(
                        stages.subsets.iter().flat_map(|all| all.seeds(DfaId::new(subsets.len()))),
                        None,
                    )
                    .to_vec();
                budget.spend(10 * subset.len()).and(budget.hold(4 * subset.len()))?;
                subsets.push(subset);
            }
            Ok(())
        };
        let mut discovered = 1;
        for from in stages.dfa.states().take(most) {
            discover(&mut lesson.subsets, from, budget)?;
            for (column, heading) in
                lesson.dfa.columns.iter().enumerate().take(lesson.most_columns())
            {
                let Column::Symbols(set) = heading else { continue };
                let class = program.alphabet().class_of(set.ranges()[0].0);
                let (moved, to) = (
                    program.nfa.moves(&lesson.subsets[from.index()], class, program.alphabet()),
                    stages.dfa.delta(from, class),
                );
                budget
                    .spend(200 + 10 * lesson.subsets[from.index()].len())
                    .and(budget.hold(400 + 24 * moved.len()))?;
                to.map_or(Ok(()), |to| discover(&mut lesson.subsets, to, budget))?;
                let is_new = to.is_some_and(|to| to.index() >= discovered);
                discovered = discovered.max(to.map_or(0, |to| to.index() + 1));
                lesson.steps.push(Step { from, column, moved, to, is_new });
            }
        }
        if lesson.dfa.rows.len() == lesson.dfa.state_count {
            lesson.refinement = Some(Refinement::new(&lesson.dfa, budget)?);
        }
        Ok(lesson)
    }

    /// A name for each state of the refinement that can stand in a set: its own if the source is a
    /// DFA, and otherwise a letter.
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

    pub(crate) fn most_columns(&self) -> usize {
        self.most.max(MOST_COLUMNS)
    }

    pub(crate) fn set(&self, states: &[NfaId]) -> String {
        state_set(self.program, states, self.most)
    }

    pub(crate) fn subset(&self, state: DfaId) -> String {
        self.set(&self.subsets[state.index()])
    }

    /// Whether DFA states go by letters, because their subsets are long.
    pub(crate) fn uses_letters(&self) -> bool {
        self.dfa.rows[0].label == self.dfa.rows[0].name
    }

    /// What the tables call `state`.
    pub(crate) fn name(&self, state: DfaId) -> String {
        if self.uses_letters() { letters(state.index()) } else { self.subset(state) }
    }

    /// The line of the start state.
    pub(crate) fn start_line(&self) -> String {
        let name = if self.uses_letters() { "A = " } else { "" };
        format!(
            "start: {name}E({}) = {}",
            self.set(&self.program.nfa.entries()[0]),
            self.subset(DfaId::new(0))
        )
    }

    /// The equation of `step`, and a remark on it.
    pub(crate) fn step_line(&self, step: &Step) -> [String; 2] {
        let symbol = match &self.dfa.columns[step.column] {
            Column::Symbols(set) => self.labels.short(set),
            other => self.labels.column(other),
        };
        let equation = format!(
            "δ({}, {symbol}) = {}",
            self.subset(step.from),
            step.to.map_or("∅".into(), |to| self.subset(to))
        );
        let Some(to) = step.to else { return [equation, String::new()] };
        let mut remarks = Vec::new();
        if !self.program.nfa.has_assertions() && step.moved != self.subsets[to.index()] {
            remarks.push(format!("E({})", self.set(&step.moved)));
        }
        remarks.extend(
            self.uses_letters().then(|| format!("{} → {}", self.name(step.from), self.name(to))),
        );
        remarks.extend(step.is_new.then(|| "new".into()));
        [equation, remarks.join(", ")]
    }
}
