//! Grading submissions against a reference.

mod feedback;
mod submission;
mod test_file;

use regc_subset::overlaps;
use regc_thompson::{Limit, SymbolSet};

use self::submission::Candidate;
use self::test_file::Test;
use super::comparison::{self, few_symbols, limited};
use super::{properties, trace};
use crate::base::diagnostics::Error;
use crate::base::options::Options;
use crate::driver::Compiler;
use crate::source::Content;
use crate::source::program::Program;
use crate::source::read::Input;

/// The millions of steps for each reading of a submission, unless `--max-work` is given.
const WORK: u64 = 30;
/// The lengths that the score looks at, beyond that of the shortest mistake.
const LENGTHS: usize = 16;
/// The score of the right language in the wrong form, which no wrong language reaches.
const NEARLY: f64 = 0.9;

/// The form that an answer must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A deterministic automaton, complete or not.
    Dfa,
    /// One with the fewest states, with or without its dead state.
    Minimal,
    /// Any automaton.
    Nfa,
    /// A regular expression.
    Expression,
}

/// What is said of a submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It has the right language and form.
    Correct,
    /// It has another language.
    Wrong,
    /// It has the right language, in another form.
    WrongKind,
    /// It could not be read, or not be checked within its budget.
    Unreadable,
}

impl Verdict {
    /// Each, in the order of a summary.
    pub const ALL: [Self; 4] = [Self::Correct, Self::Wrong, Self::WrongKind, Self::Unreadable];

    /// What reports call it.
    pub fn name(self) -> &'static str {
        ["correct", "wrong", "wrong-kind", "unreadable"][self as usize]
    }
}

/// The outcome for one submission.
#[derive(Clone, Debug)]
pub struct Grade {
    /// What is said of it.
    pub verdict: Verdict,
    /// The shortest string that it accepts and the reference rejects.
    pub wrongly_accepts: Option<Vec<u8>>,
    /// The shortest string that it rejects and the reference accepts.
    pub wrongly_rejects: Option<Vec<u8>>,
    /// From 0 to 1.
    pub score: f64,
    /// How many of the tests it passes.
    pub tests_passed: usize,
    /// What can go to the student.
    pub message: String,
}

impl Grade {
    /// That of a submission that cannot be read, `because` of something.
    pub fn unreadable(because: &str) -> Self {
        let message = format!("Your file could not be read: {because}.");
        Self {
            verdict: Verdict::Unreadable,
            wrongly_accepts: None,
            wrongly_rejects: None,
            score: 0.0,
            tests_passed: 0,
            message,
        }
    }
}

/// A reference, and what else is asked.
#[derive(Debug)]
pub struct Assignment {
    reference: Input,
    options: Options,
    /// Σ, if it is small.
    symbols: Option<SymbolSet>,
    form: Option<Form>,
    tests: Vec<Test>,
}

/// A submission under one reading, beside the reference.
struct Attempt {
    compiler: Compiler,
    program: Program,
    verdict: comparison::Verdict,
    /// How far the languages agree, from 0 to 1.
    agreement: f64,
    /// Its symbols that the reference does not have.
    strangers: SymbolSet,
    /// How it was read, where that needs saying.
    how: &'static str,
}

impl Assignment {
    /// Reads the reference and the file of `tests`, which must agree.
    pub fn new(
        compiler: &mut Compiler,
        reference: Input,
        form: Option<Form>,
        tests: Option<&Input>,
    ) -> Result<Self, Error> {
        let program = compiler.load(&reference)?;
        program.require_language("grade")?;
        let tests = tests
            .map_or(Ok(Vec::new()), |file| test_file::read(file, &program, &mut compiler.budget))?;
        let sigma = program.universe.sigma.clone().filter(|sigma| sigma.len() <= 256);
        let is_default = compiler.options.limits.get(Limit::Work) == Limit::Work.default_value();
        let options = limited(&compiler.options, if is_default { WORK } else { u64::MAX });
        Ok(Self {
            reference,
            options,
            symbols: sigma.or_else(|| few_symbols(&program)),
            form,
            tests,
        })
    }

    /// The number of tests.
    pub fn test_count(&self) -> usize {
        self.tests.len()
    }

    /// Grades the `bytes` of the file `name`.
    pub fn grade(&self, name: &str, bytes: Vec<u8>) -> Grade {
        let candidates =
            match submission::candidates(name, bytes, &self.options, self.symbols.as_ref()) {
                Ok(candidates) => candidates,
                Err(because) => return Grade::unreadable(&because),
            };
        let (mut best, mut failure) = (None::<Attempt>, None);
        for candidate in &candidates {
            let rank = |attempt: &Attempt| {
                (attempt.verdict.holds(), attempt.strangers.is_empty(), attempt.agreement)
            };
            match self.attempt(candidate) {
                Ok(attempt) if best.as_ref().is_none_or(|best| rank(best) < rank(&attempt)) => {
                    best = Some(attempt)
                }
                Ok(_) => {}
                Err(error) => failure = failure.or(Some(feedback::cause(&error, candidate))),
            }
            if best.as_ref().is_some_and(|best| best.verdict.holds()) {
                break;
            }
        }
        // Prose reads as symbols, and a slip in course notation may read as some regex.
        let is_sound = |best: &Attempt| {
            best.verdict.holds()
                || !is_prose(best) && (failure.is_none() || best.strangers.is_empty())
        };
        match best.filter(is_sound) {
            Some(attempt) => self.judge(attempt),
            None => Grade::unreadable(
                &failure.unwrap_or_else(|| feedback::no_answer(self.symbols.as_ref())),
            ),
        }
    }

    fn attempt(&self, Candidate { input, options, how, .. }: &Candidate) -> Result<Attempt, Error> {
        let mut compiler = Compiler::new(self.options.clone(), Default::default());
        let mut programs =
            compiler.load_each([(input, options), (&self.reference, &self.options)].into_iter())?;
        let verdict = comparison::Verdict::of(&mut compiler, &programs, false)?;
        compiler.budget.renew();
        let agreement =
            verdict.only_in.iter().flatten().map(Vec::len).min().map_or(1.0, |shortest| {
                let nfas = [&programs[0].nfa, &programs[1].nfa];
                let shares = overlaps(
                    nfas,
                    shortest + LENGTHS,
                    programs[0].alphabet(),
                    &mut compiler.budget,
                );
                shares.iter().sum::<f64>() / shares.len().max(1) as f64
            });
        compiler.budget.renew();
        let program = programs.swap_remove(0);
        let strangers = self
            .symbols
            .as_ref()
            .map(|symbols| program.mentioned_symbols().without(symbols))
            .unwrap_or_default();
        Ok(Attempt { compiler, program, verdict, agreement, strangers, how })
    }

    fn judge(&self, mut attempt: Attempt) -> Grade {
        let misfit = self.form.and_then(|form| misfit(form, &mut attempt));
        let Attempt { compiler, program, verdict, .. } = &mut attempt;
        let mut passes = |test: &Test| {
            trace::accepts(program, &test.string, &mut compiler.budget) == Ok(test.is_accepted)
        };
        let failed: Vec<_> =
            self.tests.iter().filter(|test| !verdict.holds() && !passes(test)).collect();
        let (verdict, score) = match (attempt.verdict.holds(), &misfit) {
            (true, None) => (Verdict::Correct, 1.0),
            (true, Some(_)) => (Verdict::WrongKind, NEARLY),
            (false, _) => (
                Verdict::Wrong,
                (1e3 * NEARLY * attempt.agreement).floor().min(1e3 * NEARLY - 1.0) / 1e3,
            ),
        };
        let message = feedback::message(&attempt, misfit.as_deref(), &failed, self.tests.len());
        let [wrongly_accepts, wrongly_rejects] = attempt.verdict.only_in;
        Grade {
            verdict,
            wrongly_accepts,
            wrongly_rejects,
            score,
            tests_passed: self.tests.len() - failed.len(),
            message,
        }
    }
}

/// Whether a pattern has more letters that are foreign than letters of Σ, and several.
fn is_prose(Attempt { program, strangers, .. }: &Attempt) -> bool {
    let has_operator = program.document.text.contains(['*', '∗', '∪', '|', '+', '^']);
    program.expr().is_some()
        && !has_operator
        && strangers.len() > 2
        && 2 * strangers.len() > program.mentioned_symbols().len()
}

/// Why a submission does not have `form`.
fn misfit(form: Form, Attempt { compiler, program, verdict, .. }: &mut Attempt) -> Option<String> {
    let given = match &program.content {
        Content::Automaton(automaton) if automaton.is_grammar => "a grammar",
        Content::Automaton(_) => "an automaton",
        _ => "an expression",
    };
    let (wanted, kind) = match form {
        Form::Dfa => ("a DFA", "an automaton"),
        Form::Minimal => ("a minimal DFA", "an automaton"),
        Form::Nfa => ("an automaton", "an automaton"),
        Form::Expression => ("a regular expression", "an expression"),
    };
    let reason = match form {
        _ if given != kind => format!("this is {given}"),
        Form::Nfa | Form::Expression => return None,
        _ if let Some(reason) = properties::nondeterminism(program) => reason,
        Form::Minimal if verdict.holds() => {
            match (compiler.stages(program, false), program.nfa.reversed(&mut compiler.budget)) {
                (Ok(stages), Ok(reversed)) => properties::surplus(program, &reversed, &stages.min)?,
                _ => "it is too large to be minimized".into(),
            }
        }
        _ => return None,
    };
    Some(format!("the task asks for {wanted}, and {reason}"))
}
