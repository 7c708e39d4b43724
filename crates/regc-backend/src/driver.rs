//! The passes of the compiler, in order.
//!
//! ```text
//! input ─ read, Thompson's construction → ε-NFA        Compiler::load
//!       ─ subset construction, minimization → DFA      Compiler::stages
//!       ─ choice of kernels, lints → plan              Compiler::plan
//!       ─ emission → Rust                              Compiler::compile
//! ```
//!
//! All of them draw on the one budget of a [`Compiler`]. They use no clock, thread or file, so they
//! run wherever Rust does.

use std::time::Duration;

use regc_subset::{Dfa, Policy, Subsets, determinize, determinize_with_subsets};
use regc_thompson::{Budget, Diagnostic, Limit, LimitError, Progress, SetTable};

use crate::base::diagnostics::{Error, render_all};
use crate::base::options::{Api, Options};
use crate::dfa::{MinDfa, MinId, Minimized, minimal, minimize};
use crate::plan::worth::WHOLE_INPUT;
use crate::plan::{self, Plan};
use crate::source::Content;
use crate::source::program::{self, Need, Program};
use crate::source::read::{Input, read};
use crate::{emit, lint};

/// The most states of an NFA whose DFA always has the subsets that the textbook's construction
/// gives. For a larger one the construction takes shortcuts, unless the subsets are to be shown.
const CLASSROOM_STATES: usize = 256;

/// The bytes of output for one source above which there is a warning.
const LARGE_OUTPUT: usize = MIB;
const MIB: usize = 1 << 20;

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

/// One compilation: its options, its budget, and its messages.
#[derive(Debug)]
pub struct Compiler {
    /// The options.
    pub options: Options,
    /// The budget.
    pub budget: Budget,
    /// Warnings and notes, rendered.
    pub messages: Vec<String>,
    /// The warnings about finished automata, as data. They are in `messages` too.
    pub warnings: Vec<Diagnostic>,
    /// Tells the time since some moment. Unless the caller sets it, it stands still.
    pub clock: fn() -> Duration,
    /// The time that each stage took, by `clock`.
    pub timings: Vec<Timing>,
    /// Whether the note on a guessed Σ has been given, which happens at most once.
    has_doubted_sigma: bool,
}

/// The time that one stage took.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// The name of the stage.
    pub stage: &'static str,
    /// The time.
    pub duration: Duration,
}

impl Compiler {
    /// Creates a compiler that reports its work to `progress`.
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

    /// Runs `pass`, and records its time under the name `stage`.
    fn timed<T>(&mut self, stage: &'static str, pass: impl FnOnce(&mut Self) -> T) -> T {
        let began = (self.clock)();
        let result = pass(self);
        self.timings.push(Timing { stage, duration: (self.clock)().saturating_sub(began) });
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

    /// Like [`load_all`](Self::load_all), but reads each input under the options beside it.
    pub fn load_each<'a>(
        &mut self,
        inputs: impl Iterator<Item = (&'a Input, &'a Options)>,
    ) -> Result<Vec<Program>, Error> {
        self.load_for(Need::Language, inputs)
    }

    fn load_for<'a>(
        &mut self,
        need: Need,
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
            program::link(sources, sets, &this.options, need, &mut this.budget)
        })?;
        for program in &programs {
            self.check_sigma(program, b"");
        }
        Ok(programs)
    }

    /// Reads `input` into an ε-NFA.
    pub fn load(&mut self, input: &Input) -> Result<Program, Error> {
        Ok(self.load_all(std::slice::from_ref(input))?.swap_remove(0))
    }

    /// Reads `input` for [`plan`](Self::plan). Unlike [`load`](Self::load), it takes a pattern with
    /// look-around whose ε-NFA is too large. See [`Program::nfa_limit`].
    pub fn load_to_plan(&mut self, input: &Input) -> Result<Program, Error> {
        let options = self.options.clone();
        Ok(self.load_for(Need::Plan, [(input, &options)].into_iter())?.swap_remove(0))
    }

    /// Builds the DFA of a lexer, or the whole-input DFA of any other source, and minimizes it.
    pub fn stages(&mut self, program: &Program, keep_subsets: bool) -> Result<Stages, Error> {
        self.stages_under(default_policy(program, keep_subsets), program, keep_subsets)
    }

    /// Builds the DFA of `program` under `policy`, and minimizes it.
    pub fn stages_under(
        &mut self,
        policy: Policy,
        program: &Program,
        keep_subsets: bool,
    ) -> Result<Stages, Error> {
        self.passes(policy, program, keep_subsets).map_err(|error| program.refusal(error))
    }

    /// Runs the subset construction and minimization.
    fn passes(
        &mut self,
        policy: Policy,
        program: &Program,
        keep_subsets: bool,
    ) -> Result<Stages, LimitError> {
        if let Some(limit) = program.nfa_limit {
            return Err(limit);
        }
        let nfa = if policy == Policy::Backward {
            &program.nfa.reversed(&mut self.budget)?
        } else {
            &program.nfa
        };
        let alphabet = program.alphabet();
        let (dfa, subsets) = self.timed("subset", |this| {
            if keep_subsets {
                determinize_with_subsets(nfa, alphabet, policy, &mut this.budget)
                    .map(|explored| (explored.dfa, Some(explored.subsets)))
            } else {
                determinize(nfa, alphabet, policy, &mut this.budget).map(|dfa| (dfa, None))
            }
        })?;
        let Minimized { dfa: min, merged } =
            self.timed("minimize", |this| minimize(&dfa, &mut this.budget))?;
        Ok(Stages { dfa, subsets, min, merged })
    }

    /// Returns the minimal DFA that [`plan`](Self::plan) starts from: that of a lexer, or that of
    /// `accepts`. It is `None` if `accepts` is not wanted, or is to simulate the NFA.
    fn first_dfa(
        &mut self,
        program: &Program,
        stages: Option<Stages>,
    ) -> Result<Option<MinDfa>, Error> {
        let is_lexer = matches!(program.content, Content::Lexer(_));
        if !is_lexer && !self.options.wants(Api::Accepts) {
            return Ok(None);
        }
        if !is_lexer && self.options.may_simulate() {
            return Ok(self.dfa_if_worthwhile(program, stages));
        }
        let stages = match stages {
            Some(stages) => stages,
            None => self
                .passes(default_policy(program, false), program, false)
                .map_err(|error| program.refusal_of_dfa(error, false))?,
        };
        Ok(Some(stages.min))
    }

    /// Returns the minimal whole-input DFA, unless it is so large that a simulation is better.
    fn dfa_if_worthwhile(&mut self, program: &Program, stages: Option<Stages>) -> Option<MinDfa> {
        if self.options.always_simulates || program.nfa_limit.is_some() {
            return None;
        }
        let nfa = &program.nfa;
        let alphabet = program.alphabet();
        let min = match stages {
            Some(stages) if stages.dfa.state_count() > WHOLE_INPUT.most_states(nfa) => return None,
            Some(stages) => stages.min,
            None => WHOLE_INPUT.attempt(nfa, &mut self.budget, |budget| {
                minimal(nfa, alphabet, default_policy(program, false), budget)
            })?,
        };
        WHOLE_INPUT.admits(&min, nfa, alphabet.class_count()).then_some(min)
    }

    /// Decides how `program` is to run, and warns of what can never match. The caller may pass
    /// its [`stages`](Self::stages), so that they are not built twice.
    pub fn plan(&mut self, program: &Program, stages: Option<Stages>) -> Result<Plan, Error> {
        let min = self.first_dfa(program, stages)?;
        if let Some(min) = &min {
            let ties = lint::ties(program, min, &mut self.budget);
            let ties = ties.map_err(|error| program.refusal(error))?;
            if !ties.is_empty() {
                return Err(Error::new(&ties, Some(&program.document)));
            }
        }
        // Beside the limits, the planner refuses only an API or a kernel that does not fit.
        let plan = self
            .timed("plan", |this| plan::plan(program, min, &this.options, &mut this.budget))
            .map_err(Error::blaming_options)?;
        #[cfg(feature = "full")]
        if let Some(plan::whole_input::WholeInput::Graph(_)) = plan.whole_input {
            let note = Diagnostic::note(
                "the look-arounds need the whole input at once, so there is no `Matcher` and no `accepts_const`",
            );
            self.report(&[note.help("`--dfa-only` builds them if the limits allow")], program);
        }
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
        let program = self.load_to_plan(input)?;
        let plan = self.plan(&program, None)?;
        // Huge tables are refused before they are printed. A byte of a table takes up to four in
        // the source, but seldom fewer than two.
        self.check_output(2 * plan.table_bytes(), &program)?;
        let before = file.len();
        file.add(module, &program, &plan, &self.options);
        self.check_output(file.len(), &program)?;
        let added = file.len() - before;
        if added > LARGE_OUTPUT {
            self.warn_of_large_output(added, &program);
        }
        Ok(())
    }

    fn check_output(&self, bytes: usize, program: &Program) -> Result<(), Error> {
        self.budget.check(Limit::Output, bytes as u64).map_err(|error| program.refusal(error))
    }

    fn warn_of_large_output(&mut self, bytes: usize, program: &Program) {
        let message = format!("the output is {:.1} MiB of source", bytes as f64 / MIB as f64);
        let mut warning =
            Diagnostic::warning(message).help("`regc stats` shows which tables are large");
        if program.expr().is_some() && !self.options.may_simulate() {
            warning = warning.help(
                "without `--dfa-only`, `--max-dfa-states` and `--kernel`, a large DFA is simulated",
            );
        }
        self.report(&[warning], program);
    }
}

/// Returns the policy of the DFA that stands for `program` as a whole.
fn default_policy(program: &Program, keep_subsets: bool) -> Policy {
    match program.content {
        Content::Lexer(_) => Policy::Longest,
        _ => Policy::Language {
            whole_subsets: keep_subsets || program.nfa.state_count() <= CLASSROOM_STATES,
        },
    }
}
