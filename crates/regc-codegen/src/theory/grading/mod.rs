//! Grading submissions against a reference, which is the teacher's key.
//!
//! `wrapping` finds the expressions in keys and in answers. `submission` lists the ways to read one,
//! `attempt` compares each with the `key`, and `feedback` words the result.

mod attempt;
mod feedback;
mod form;
mod key;
mod litter;
mod misreading;
mod submission;
mod test_file;
mod text;
mod wrapping;

pub use self::form::Form;
pub use self::litter::is_litter;
pub use self::misreading::OtherReading;

use self::attempt::{Attempt, Failure};
use self::key::Key;
use self::submission::Submission;
use self::test_file::Test;
use super::trace;
use crate::base::diagnostics::Error;
use crate::base::options::Options;
use crate::driver::Compiler;
use crate::source::read::Input;

/// The score of the right language in the wrong form, which no wrong language reaches.
const NEARLY: f64 = 0.9;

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

    fn has_right_language(self) -> bool {
        matches!(self, Self::Correct | Self::WrongKind)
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
    /// The reference and the options as the teacher gave them.
    given: Input,
    given_options: Options,
    key: Key,
    form: Option<Form>,
    tests: Vec<Test>,
}

impl Assignment {
    /// Reads the reference and the file of `tests`, which must agree.
    pub fn new(
        compiler: &mut Compiler,
        reference: Input,
        form: Option<Form>,
        tests: Option<&Input>,
    ) -> Result<Self, Error> {
        let (key, program) = Key::read(&reference, compiler)?;
        let tests = match tests {
            Some(file) => test_file::read(file, &program, &mut compiler.budget)?,
            None => Vec::new(),
        };
        Ok(Self { given: reference, given_options: compiler.options.clone(), key, form, tests })
    }

    /// The number of tests.
    pub fn test_count(&self) -> usize {
        self.tests.len()
    }

    /// Grades the `bytes` of the file `name`.
    pub fn grade(&self, name: &str, bytes: Vec<u8>) -> Grade {
        match submission::open(name, bytes, &self.key) {
            Ok(Submission::Automaton(file)) => self.judge(Attempt::best(&[*file], &self.key)),
            Ok(Submission::Text(text)) => text::grade(&text, self),
            Err(because) => Grade::unreadable(&because),
        }
    }

    /// The grade of an attempt, or of an answer that could not be read for some reason.
    fn judge(&self, attempt: Result<Attempt, Failure>) -> Grade {
        let mut attempt = match attempt {
            Ok(attempt) => attempt,
            Err(Failure::Prose) => return self.no_answer(),
            Err(Failure::Error(cause)) => return Grade::unreadable(&cause),
        };
        let misfit = self.form.and_then(|form| form::misfit(form, &mut attempt));
        let failed = self.failed_tests(&mut attempt);
        let verdict = match (attempt.is_right(), &misfit) {
            (true, None) => Verdict::Correct,
            (true, Some(_)) => Verdict::WrongKind,
            (false, _) => Verdict::Wrong,
        };
        let message = feedback::message(&attempt, misfit.as_deref(), &failed, self.tests.len());
        let [wrongly_accepts, wrongly_rejects] = attempt.verdict.only_in;
        Grade {
            verdict,
            wrongly_accepts,
            wrongly_rejects,
            score: score(verdict, attempt.agreement),
            tests_passed: self.tests.len() - failed.len(),
            message,
        }
    }

    /// The grade of a text that has only prose.
    fn no_answer(&self) -> Grade {
        Grade::unreadable(&feedback::no_answer(self.key.sigma.as_ref()))
    }

    fn failed_tests(&self, attempt: &mut Attempt) -> Vec<&Test> {
        if attempt.is_right() {
            return Vec::new();
        }
        let fails = |test: &&Test| {
            let answer =
                trace::accepts(&attempt.program, &test.string, &mut attempt.compiler.budget);
            answer != Ok(test.is_accepted)
        };
        self.tests.iter().filter(fails).collect()
    }
}

/// The score, in whole thousandths, of an answer whose language has some `agreement` with the key's.
fn score(verdict: Verdict, agreement: f64) -> f64 {
    match verdict {
        Verdict::Correct => 1.0,
        Verdict::WrongKind => NEARLY,
        Verdict::Wrong => (1e3 * NEARLY * agreement).floor().min(1e3 * NEARLY - 1.0) / 1e3,
        Verdict::Unreadable => 0.0,
    }
}
