//! Grades submissions against a reference, which is the teacher's key.
//!
//! A submission is right if it has the language of the key, and the form that the task asks for.
//! Deciding that is the easy part. Most of the code finds out what a student meant:
//!
//! | module | job |
//! |---|---|
//! | `key`, `test_file` | Read what the teacher gives |
//! | `submission` | Tells an automaton from a text, and lists the ways to read an expression |
//! | `text`, `wrapping` | Find the expressions in a text, among its labels, prose and markup |
//! | `attempt` | Compares each reading with the key, and picks the best |
//! | `form`, `feedback` | Check the form, and word the result |
//! | `misreading` | Warns if the grades of a class suggest that the key was misread |
//! | `system_files` | Names the files that are no submissions |

mod attempt;
mod feedback;
mod form;
mod key;
mod misreading;
mod submission;
mod system_files;
mod test_file;
mod text;
mod wrapping;

pub use self::form::Form;
pub use self::misreading::OtherReading;
pub use self::system_files::is_system_file;

use regc_backend::base::diagnostics::Error;
use regc_backend::base::options::Options;
use regc_backend::driver::Compiler;
use regc_backend::source::read::Input;

use self::attempt::{Attempt, Failure};
use self::key::{Key, LoadedKey};
use self::submission::Submission;
use self::test_file::Test;
use super::trace;

/// The score of the right language in the wrong form, which no wrong language reaches.
const WRONG_FORM_SCORE: f64 = 0.9;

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
    /// Every verdict, in the order of a summary.
    pub const ALL: [Self; 4] = [Self::Correct, Self::Wrong, Self::WrongKind, Self::Unreadable];

    /// Returns what reports call the verdict.
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::WrongKind => "wrong-kind",
            Self::Unreadable => "unreadable",
        }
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
    /// Returns the grade of a submission that cannot be read. `because` is a clause that says why.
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

/// A reference, with the form and the tests that the task asks for.
#[derive(Debug)]
pub struct Assignment {
    /// The reference and the options as the teacher gave them, for reading them in another way.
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
        let LoadedKey { key, program } = Key::read(&reference, compiler)?;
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

    /// Turns the best attempt at an answer, or the reason why there is none, into a grade.
    fn judge(&self, attempt: Result<Attempt, Failure>) -> Grade {
        let mut attempt = match attempt {
            Ok(attempt) => attempt,
            Err(Failure::Prose) => return self.no_answer(),
            Err(Failure::Error(cause)) => return Grade::unreadable(&cause),
        };
        let form_error = self.form.and_then(|form| form::form_error(form, &mut attempt));
        let failed = self.failed_tests(&mut attempt);
        let verdict = match (attempt.is_right(), &form_error) {
            (true, None) => Verdict::Correct,
            (true, Some(_)) => Verdict::WrongKind,
            (false, _) => Verdict::Wrong,
        };
        let message = feedback::message(&attempt, form_error.as_deref(), &failed, self.tests.len());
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

    /// Returns the grade of a text that has only prose.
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

/// Returns the score of an answer whose language agrees with the key's by `agreement`, from 0 to 1.
fn score(verdict: Verdict, agreement: f64) -> f64 {
    match verdict {
        Verdict::Correct => 1.0,
        Verdict::WrongKind => WRONG_FORM_SCORE,
        Verdict::Wrong => {
            // Whole thousandths, and at least one fewer than the right language gets.
            let ceiling = 1e3 * WRONG_FORM_SCORE;
            (ceiling * agreement).floor().min(ceiling - 1.0) / 1e3
        }
        Verdict::Unreadable => 0.0,
    }
}
