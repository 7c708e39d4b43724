//! Grades a submission that is text.
//!
//! A text may give several answers. It gets the grade of its worst one, so that listing guesses
//! gains nothing. If `wrapping` finds no answer, or may have removed symbols from a wrong one, the
//! whole text is tried as one expression, which counts only if it is right.

use super::attempt::Attempt;
use super::wrapping::{self, Answer, DeclaredAlphabet, Expression, Symbols};
use super::{Assignment, Grade, feedback, submission};

/// The most answers of a file, and the most parts of one, that are checked. Each check gets the
/// whole budget.
const MOST_CHECKED: usize = 10;

/// An expression of a text, and its grade.
struct Checked {
    expression: String,
    grade: Grade,
}

/// Grades the expressions of one text.
struct Checker<'a> {
    assignment: &'a Assignment,
    /// What the text says that Σ is.
    alphabet: Option<DeclaredAlphabet>,
}

/// Grades the expression in `text`.
pub(super) fn grade(text: &str, assignment: &Assignment) -> Grade {
    let symbols = Symbols::known(assignment.key.named_symbols.clone());
    let whole_text = text.trim().replace('\n', " ");
    let mut checker = Checker { assignment, alphabet: None };
    let unwrapped = wrapping::unwrap(text, &symbols).ok();
    let Some(unwrapped) = unwrapped.filter(|unwrapped| unwrapped.answers.len() <= MOST_CHECKED)
    else {
        return checker
            .grade_if_right(&whole_text)
            .unwrap_or_else(|| Grade::unreadable(feedback::TOO_LONG));
    };
    checker.alphabet = unwrapped.alphabet;

    let checked: Vec<_> =
        unwrapped.answers.iter().flat_map(|answer| checker.check_answer(answer)).collect();
    let Some(worst) = checked.iter().min_by(|a, b| a.grade.score.total_cmp(&b.grade.score)) else {
        return checker.grade_if_right(&whole_text).unwrap_or_else(|| assignment.no_answer());
    };
    if worst.grade.verdict.has_right_language() {
        return worst.grade.clone();
    }
    // What was taken for wrapping may have been symbols after all.
    if worst.expression != whole_text
        && symbols.can_spell_wrapping()
        && let Some(grade) = checker.grade_if_right(&whole_text)
    {
        return grade;
    }
    let mut grade = worst.grade.clone();
    if checked.iter().any(|other| other.grade.message != grade.message) {
        grade.message += &feedback::one_of_several(&worst.expression, checked.len());
    } else if worst.expression != whole_text {
        grade.message += &feedback::read_as(&worst.expression);
    }
    if let Some(hint) = checker.hint_on_label(&worst.expression) {
        grade.message += &hint;
    }
    grade
}

impl Checker<'_> {
    /// Checks the parts of `answer` as one expression. But if one part is right by itself, the
    /// others do not continue it: they are further answers, and each is checked. Numbers on the
    /// lines above are then a heading or a date.
    fn check_answer(&self, answer: &Answer) -> Vec<Checked> {
        let parts = answer.parts();
        if (2..=MOST_CHECKED).contains(&parts.len()) {
            let heading = parts.iter().take_while(|part| is_number(&part.text)).count();
            let skipped = if heading < parts.len() && !answer.has_choice() { heading } else { 0 };
            let checked: Vec<_> =
                parts.into_iter().skip(skipped).map(|part| self.check(part)).collect();
            if checked.iter().any(|part| part.grade.verdict.has_right_language()) {
                return checked;
            }
        }
        vec![self.check(answer.joined())]
    }

    /// Checks an expression. Where it is in doubt what belongs to it, a right reading counts.
    fn check(&self, Expression { text, literal }: Expression) -> Checked {
        let grade = self.grade(&text);
        let literal = literal.filter(|_| !grade.verdict.has_right_language());
        let grade = literal.and_then(|literal| self.grade_if_right(&literal)).unwrap_or(grade);
        Checked { expression: text, grade }
    }

    /// Returns a sentence for an `expression` that would be right if its beginning were a label.
    fn hint_on_label(&self, expression: &str) -> Option<String> {
        let label = wrapping::possible_label(expression)?;
        self.grade_if_right(&expression[label.len()..])?;
        Some(feedback::label_taken_for_symbols(label))
    }

    fn grade_if_right(&self, expression: &str) -> Option<Grade> {
        Some(self.grade(expression)).filter(|grade| grade.verdict.has_right_language())
    }

    fn grade(&self, expression: &str) -> Grade {
        let expression = match &self.alphabet {
            Some(alphabet) => alphabet.substituted_in(expression),
            None => expression.into(),
        };
        let key = &self.assignment.key;
        self.assignment.judge(Attempt::best(&submission::readings(&expression, key), key))
    }
}

/// Whether `text` is a number or a date.
fn is_number(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_digit() || "/-".contains(c))
}
