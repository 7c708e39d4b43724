//! `regc explain`: the constructions, worked from the stages that the compiler itself produced.

mod html;
mod text;

use regc_codegen::Stage;
use regc_codegen::internals::{
    Column, Labels, Program, Request, Stages, View, letters, quote_name,
};
use regc_subset::{DfaId, EpsilonClosure};
use regc_thompson::{Budget, Id, LimitError, NfaId};

use crate::args::Explain;
use crate::show::MOST_COLUMNS;
use crate::terminal::Session;
use crate::{Answer, load_language};

/// The states of each automaton at which an explanation is cut.
const MOST_STATES: usize = 64;

pub fn explain(args: &Explain, session: &mut Session) -> Answer {
    let compiler = &mut session.compiler;
    let program = load_language(compiler, &args.source, "explain")?;
    let stages = compiler.stages(&program, true)?;
    let (most, budget) = (if args.full { usize::MAX } else { MOST_STATES }, &mut compiler.budget);
    let written = Lesson::new(&program, &stages, most, budget).and_then(|lesson| {
        if args.html { html::page(&lesson, budget) } else { text::write(&lesson, budget) }
    });
    let written = written.map_err(|error| program.refusal(error))?;
    session.deliver(&written, args.output.as_deref()).map(|()| true)
}

/// `states` as a set, cut after `most` of them.
pub fn state_set(program: &Program, states: &[NfaId], most: usize) -> String {
    let names = states.iter().take(most).map(|&state| quote_name(&program.state_name(state)));
    let names: Vec<_> = names.chain((states.len() > most).then(|| "…".into())).collect();
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", names.join(",")) }
}

/// One entry of the subset construction.
struct Step {
    from: DfaId,
    /// The column of the DFA's view.
    column: usize,
    /// The NFA states that the symbol leads to, before the closure.
    moved: Vec<NfaId>,
    to: Option<DfaId>,
    is_new: bool,
}

/// What both the text and the page tell.
struct Lesson<'a> {
    program: &'a Program,
    stages: &'a Stages,
    labels: Labels<'a>,
    /// The most states that are shown of each automaton or set.
    most: usize,
    nfa: View,
    dfa: View,
    min: View,
    /// The subset of each DFA state that a step mentions.
    subsets: Vec<Vec<NfaId>>,
    steps: Vec<Step>,
}

impl<'a> Lesson<'a> {
    fn new(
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
            program,
            stages,
            most,
        };
        let mut closure = EpsilonClosure::new(&program.nfa);
        let mut discover = |subsets: &mut Vec<Vec<NfaId>>, state: DfaId, budget: &mut Budget| {
            while subsets.len() <= state.index() {
                let subset = closure
                    .of(
                        stages.subsets.iter().flat_map(|all| all.kernel(DfaId::new(subsets.len()))),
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
        Ok(lesson)
    }

    fn most_columns(&self) -> usize {
        self.most.max(MOST_COLUMNS)
    }

    fn set(&self, states: &[NfaId]) -> String {
        state_set(self.program, states, self.most)
    }

    fn subset(&self, state: DfaId) -> String {
        self.set(&self.subsets[state.index()])
    }

    /// Whether DFA states go by letters, because their subsets are long.
    fn uses_letters(&self) -> bool {
        self.dfa.rows[0].label == self.dfa.rows[0].name
    }

    /// What the tables call `state`.
    fn name(&self, state: DfaId) -> String {
        if self.uses_letters() { letters(state.index()) } else { self.subset(state) }
    }

    /// The line of the start state.
    fn start_line(&self) -> String {
        let name = if self.uses_letters() { "A = " } else { "" };
        format!(
            "start: {name}E({}) = {}",
            self.set(&self.program.nfa.entries()[0]),
            self.subset(DfaId::new(0))
        )
    }

    /// The equation of `step`, and a remark on it.
    fn step_line(&self, step: &Step) -> [String; 2] {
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
