//! The passes in order. They use no clock, thread or file, so they run wherever Rust does.

use std::time::Duration;

use regc_subset::{Dfa, Policy, Subsets, determinize, determinize_with_subsets};
use regc_thompson::{Budget, Diagnostic, Limit, LimitError, Progress, SetTable};

use crate::base::diagnostics::{Error, render_all};
use crate::base::options::{Api, Options};
use crate::dfa::{MinDfa, MinId, minimal, minimize};
use crate::plan::worth::WHOLE_INPUT;
use crate::plan::{self, Plan};
use crate::source::Content;
use crate::source::program::{self, Program};
use crate::source::read::{Input, read};
use crate::{emit, lint};

/// The largest NFA that always gets the textbook's subsets. Larger ones take shortcuts, unless
/// the subsets are to be shown.
const CLASSROOM_STATES: usize = 256;

/// The bytes of output from which there is a warning.
const LARGE_OUTPUT: usize = (1 << 20) + 1;

/// A DFA before and after minimization.
#[derive(Debug)]
pub struct Stages {
    /// What the subset construction gave.
    pub dfa: Dfa,
    /// The subset of each of its states, if they were asked for.
    pub subsets: Option<Subsets>,
    /// The minimal DFA.
    pub min: MinDfa,
    /// What each state of `dfa` became in `min`.
    pub merged: Vec<Option<MinId>>,
}

/// One compilation: its options, its budget, and what it has to say.
#[derive(Debug)]
pub struct Compiler {
    /// The options.
    pub options: Options,
    /// The budget.
    pub budget: Budget,
    /// Warnings and notes, rendered.
    pub messages: Vec<String>,
    /// Those of them that are about finished automata.
    pub warnings: Vec<Diagnostic>,
    /// Tells the time since some moment. Unless the caller sets it, it stands still.
    pub clock: fn() -> Duration,
    /// The time that each stage took, by `clock`.
    pub timings: Vec<(&'static str, Duration)>,
    has_doubted_sigma: bool,
}

impl Compiler {
    /// A compiler that reports its work to `progress`.
    pub fn new(options: Options, progress: Progress) -> Self {
        Self {
            budget: Budget::new(options.limits, progress),
            options,
            messages: Vec::new(),
            warnings: Vec::new(),
            clock: Duration::default,
            timings: Vec::new(),
            has_doubted_sigma: false,
        }
    }

    fn timed<T>(&mut self, stage: &'static str, pass: impl FnOnce(&mut Self) -> T) -> T {
        let began = (self.clock)();
        let result = pass(self);
        self.timings.push((stage, (self.clock)().saturating_sub(began)));
        result
    }

    /// Passes on warnings and notes about `program`.
    fn report(&mut self, diagnostics: &[Diagnostic], program: &Program) {
        self.messages.extend(render_all(diagnostics, Some(&program.document)));
    }

    /// Notes, once, that Σ may lack symbols that were meant, such as those of `tried`.
    pub fn check_sigma(&mut self, program: &Program, tried: &[u8]) {
        if !self.has_doubted_sigma
            && let Some(note) = program.doubt_of_sigma(tried)
        {
            self.has_doubted_sigma = true;
            self.messages.extend(render_all(&[note], None));
        }
    }

    /// Reads `inputs` into ε-NFAs over one alphabet.
    pub fn load_all(&mut self, inputs: &[Input]) -> Result<Vec<Program>, Error> {
        let options = self.options.clone();
        self.load_each(inputs.iter().map(|input| (input, &options)))
    }

    /// The same, where each is read under options of its own.
    pub(crate) fn load_each<'a>(
        &mut self,
        inputs: impl Iterator<Item = (&'a Input, &'a Options)>,
    ) -> Result<Vec<Program>, Error> {
        let mut sets = SetTable::default();
        let sources = self.timed("parse", |this| {
            let read = |(input, options)| {
                read(input, options, &mut sets, &mut this.budget, &mut this.messages)
            };
            inputs.map(read).collect::<Result<Vec<_>, _>>()
        })?;
        let programs = self.timed("thompson", |this| {
            program::link(sources, sets, &this.options, &mut this.budget)
        })?;
        programs.iter().for_each(|program| self.check_sigma(program, b""));
        Ok(programs)
    }

    /// Reads `input` into an ε-NFA.
    pub fn load(&mut self, input: &Input) -> Result<Program, Error> {
        Ok(self.load_all(std::slice::from_ref(input))?.swap_remove(0))
    }

    /// The DFA of a lexer, or the whole-input DFA of any other source.
    pub fn stages(&mut self, program: &Program, keep_subsets: bool) -> Result<Stages, Error> {
        self.stages_under(own_policy(program, keep_subsets), program, keep_subsets)
    }

    /// The DFA of `program` under `policy`.
    pub fn stages_under(
        &mut self,
        policy: Policy,
        program: &Program,
        keep_subsets: bool,
    ) -> Result<Stages, Error> {
        self.passes(policy, program, keep_subsets).map_err(|error| program.refusal(error))
    }

    fn passes(
        &mut self,
        policy: Policy,
        program: &Program,
        keep_subsets: bool,
    ) -> Result<Stages, LimitError> {
        let reversed = (policy == Policy::Backward)
            .then(|| program.nfa.reversed(&mut self.budget))
            .transpose()?;
        let nfa = reversed.as_ref().unwrap_or(&program.nfa);
        let (dfa, subsets) = self.timed("subset", |this| match keep_subsets {
            true => determinize_with_subsets(nfa, program.alphabet(), policy, &mut this.budget)
                .map(|(dfa, subsets)| (dfa, Some(subsets))),
            false => determinize(nfa, program.alphabet(), policy, &mut this.budget)
                .map(|dfa| (dfa, None)),
        })?;
        let (min, merged) = self.timed("minimize", |this| minimize(&dfa, &mut this.budget))?;
        Ok(Stages { dfa, subsets, min, merged })
    }

    /// The DFA that [`plan`](Self::plan) starts from: that of a lexer, or that of `accepts` unless
    /// it is to be simulated. `known` are the stages, if the caller has them.
    fn first_dfa(
        &mut self,
        program: &Program,
        known: Option<Stages>,
    ) -> Result<Option<MinDfa>, Error> {
        let is_lexer = matches!(program.content, Content::Lexer(_));
        if !is_lexer && !self.options.wants(Api::Accepts) {
            return Ok(None);
        }
        let (policy, nfa, alphabet) =
            (own_policy(program, false), &program.nfa, program.alphabet());
        if is_lexer || !self.options.may_simulate() {
            let stages = known.map_or_else(|| self.passes(policy, program, false), Ok);
            return stages
                .map(|stages| Some(stages.min))
                .map_err(|error| program.refusal_of_dfa(error, false));
        }
        let min = match known {
            _ if self.options.always_simulates => None,
            Some(stages) => {
                (stages.dfa.state_count() <= WHOLE_INPUT.most_states(nfa)).then_some(stages.min)
            }
            None => WHOLE_INPUT
                .attempt(nfa, &mut self.budget, |budget| minimal(nfa, alphabet, policy, budget)),
        };
        Ok(min.filter(|min| WHOLE_INPUT.admits(min, nfa, alphabet.class_count())))
    }

    /// Decides how `program` is to run, and warns of what can never match. `known` are its
    /// [`stages`](Self::stages), if the caller has them.
    pub fn plan(&mut self, program: &Program, known: Option<Stages>) -> Result<Plan, Error> {
        let min = self.first_dfa(program, known)?;
        if let errors @ [_, ..] =
            &min.as_ref().map_or(Vec::new(), |min| lint::ties(program, min))[..]
        {
            return Err(Error::new(errors, Some(&program.document)));
        }
        // Beside the limits, the planner refuses only an API or a kernel that does not fit.
        let plan = self
            .timed("plan", |this| plan::plan(program, min, &this.options, &mut this.budget))
            .map_err(Error::blaming_options)?;
        let warnings = lint::warnings(program, &plan, &mut self.budget);
        self.report(&warnings, program);
        self.warnings.extend(warnings);
        Ok(plan)
    }

    /// Compiles `input` into `file`, as the module called `module` or as the whole of it.
    pub fn compile(
        &mut self,
        input: &Input,
        module: Option<&str>,
        file: &mut emit::File,
    ) -> Result<(), Error> {
        let program = self.load(input)?;
        let plan = self.plan(&program, None)?;
        // A byte of a table takes up to four in the source, but seldom fewer than two.
        let fits = |bytes: usize| {
            self.budget.check(Limit::Output, bytes as u64).map_err(|error| program.refusal(error))
        };
        fits(2 * plan.table_bytes())?;
        let before = file.len();
        file.add(module, &program, &plan, &self.options);
        fits(file.len())?;
        if let bytes @ LARGE_OUTPUT.. = file.len() - before {
            let mut warning = Diagnostic::warning(format!(
                "the output is {:.1} MiB of source",
                bytes as f64 / f64::from(1 << 20)
            ))
            .help("`regc stats` shows which tables are large");
            if program.expr().is_some() && !self.options.may_simulate() {
                warning = warning.help("without `--dfa-only`, `--max-dfa-states` and `--kernel`, a large DFA is simulated");
            }
            self.report(&[warning], &program);
        }
        Ok(())
    }
}

fn own_policy(program: &Program, keep_subsets: bool) -> Policy {
    match program.content {
        Content::Lexer(_) => Policy::Longest,
        _ => Policy::Language {
            whole_subsets: keep_subsets || program.nfa.state_count() <= CLASSROOM_STATES,
        },
    }
}
