//! Tells the answers of a text from its work, its explanations and its examples.
//!
//! # Problem
//!
//! A text may hold many expressions. Grading all of them would fail a student who shows the work,
//! and grading the best would pass one who lists guesses.
//!
//! # Idea
//!
//! Statements with only a line end or "or" between them are grouped into one [`Answer`]. Then four
//! steps each remove what is no answer:
//!
//! 1. A definition that is used is substituted where it is used.
//! 2. An expression that prose describes goes if it is a part of another.
//! 3. Whatever precedes the first announced answer goes, and so do equations before a result.
//! 4. Of the rest, only the most prominent stay.
//!
//! # Example
//!
//! ```text
//! D = 0+1                  goes in step 1
//! L = D*01                 stays, as (0+1)*01
//! (0+1)* is any prefix     goes in step 2
//! ```
//!
//! # Invariants
//!
//! - The answers keep the order of the text, and each has at least one statement.
//! - In step 4, `Stated` and `Announced` rank alike. So a second guess after "Answer: …" stays.

use super::statement::{Link, Prominence, Statement};
use super::symbols::{Symbols, has_operator};

/// The most answers that are chosen from. The work is quadratic in their number.
const MOST_ANSWERS: usize = 100;
/// The most bytes that an expression may grow to as names are replaced by what they stand for.
const LONGEST_EXPANSION: usize = 100_000;

/// A text has too many bytes or too many expressions for its answer to be found.
#[derive(Clone, Copy, Debug)]
pub(in crate::theory::grading) struct TooLong;

/// An expression without its wrapping.
#[derive(Clone, Debug)]
pub(in crate::theory::grading) struct Expression {
    pub(in crate::theory::grading) text: String,
    /// The text together with its doubtful parts, which may be wrapping and may be symbols: the
    /// `(a)` of `(a) ab*`, or the dot of `a*b.`. It is `None` if nothing is in doubt.
    pub(in crate::theory::grading) literal: Option<String>,
}

/// Expressions with only line ends or "or" between them. They may be parts of one answer, and they
/// may be several.
#[derive(Debug)]
pub(in crate::theory::grading) struct Answer {
    statements: Vec<Statement>,
}

impl Answer {
    /// Returns each expression by itself.
    pub(in crate::theory::grading) fn parts(&self) -> Vec<Expression> {
        let part =
            |it: &Statement| Expression { text: it.text.clone(), literal: it.literal.clone() };
        self.statements.iter().map(part).collect()
    }

    /// Returns the expressions as one. A line end is concatenation, and "or" is union.
    pub(in crate::theory::grading) fn joined(&self) -> Expression {
        let has_literal = self.statements.iter().any(|statement| statement.literal.is_some());
        Expression {
            text: self.join(|statement| &statement.text),
            literal: has_literal.then(|| self.join(|it| it.literal.as_ref().unwrap_or(&it.text))),
        }
    }

    /// Whether "or" is between any of its expressions.
    pub(in crate::theory::grading) fn has_choice(&self) -> bool {
        self.statements.iter().any(|statement| statement.link == Link::Or)
    }

    /// Whether it is set equal to something, as in `L = …`.
    pub(in crate::theory::grading) fn is_named(&self) -> bool {
        self.first().name.is_some()
    }

    /// Whether it has a number, a bullet or a name.
    pub(in crate::theory::grading) fn is_labelled(&self) -> bool {
        self.first().has_label || self.is_named()
    }

    fn join(&self, spelling: impl Fn(&Statement) -> &String) -> String {
        let mut text = String::new();
        for statement in &self.statements {
            if !text.is_empty() {
                text += if statement.link == Link::Or { " | " } else { " " };
            }
            text += spelling(statement);
        }
        text
    }

    fn first(&self) -> &Statement {
        &self.statements[0]
    }

    fn prominence(&self) -> Prominence {
        self.first().prominence
    }

    /// Whether it has an operator, or is a plain string that is put forward as the answer.
    fn is_more_than_example(&self) -> bool {
        let text = self.joined().text;
        let members = text.trim_matches(['\\', '{', '}']);
        let is_list = members.contains(',') && !members.contains('}') && !has_operator(members);
        match self.prominence() {
            Prominence::Announced => true,
            _ if is_list => false,
            Prominence::Stated if self.is_labelled() && !self.first().is_described => true,
            _ => has_operator(&text),
        }
    }

    /// Returns its text without white space, and with one spelling for union and for the star.
    fn compact(&self) -> String {
        let text: String = self.joined().text.split_whitespace().collect();
        text.replace(r"\cup", "+").replace(['|', '∪'], "+").replace("^*", "*")
    }
}

/// Returns the answers among `statements`.
pub(super) fn answers(
    statements: Vec<Statement>,
    symbols: &Symbols,
) -> Result<Vec<Answer>, TooLong> {
    let mut answers = grouped(statements);
    if answers.len() > MOST_ANSWERS {
        return Err(TooLong);
    }
    substitute_definitions(&mut answers, symbols);
    drop_explanations(&mut answers);
    drop_work(&mut answers, symbols);
    keep_most_prominent(&mut answers);
    Ok(answers)
}

/// Joins each statement that is linked to the one before it into one answer with that.
fn grouped(statements: Vec<Statement>) -> Vec<Answer> {
    let mut answers: Vec<Answer> = Vec::new();
    for statement in statements {
        match answers.last_mut().filter(|_| statement.link != Link::Separate) {
            Some(answer) => answer.statements.push(statement),
            None => answers.push(Answer { statements: vec![statement] }),
        }
    }
    answers
}

/// Replaces `D` in the other answers by what `D = 0+1` says it is. A definition that is used is no
/// answer.
fn substitute_definitions(answers: &mut Vec<Answer>, symbols: &Symbols) {
    let mut index = 0;
    while index < answers.len() {
        let mut definition = answers.remove(index);
        let is_variable =
            |name: &String| name.starts_with(char::is_alphabetic) && !symbols.can_spell(name);
        let name = definition.first().name.clone().filter(is_variable);
        let mut is_used = false;
        if let Some(name) = name {
            // What follows on the next lines may be the answer that uses the name.
            let first_use =
                definition.statements.iter().skip(1).position(|it| uses(&it.text, &name));
            if let Some(position) = first_use {
                let statements = definition.statements.split_off(position + 1);
                answers.insert(index, Answer { statements });
            }
            is_used = substitute(&name, &definition.joined().text, answers);
        }
        if !is_used {
            answers.insert(index, definition);
            index += 1;
        }
    }
}

/// Puts `value` for `name` in `answers`, and returns whether any of them had it.
fn substitute(name: &str, value: &str, answers: &mut [Answer]) -> bool {
    let mut is_used = false;
    for statement in answers.iter_mut().flat_map(|answer| &mut answer.statements) {
        let growth = statement.text.matches(name).count() * value.len();
        // A sentence about `L*` does not make `L` a mere definition.
        let may_be_answer = statement.prominence >= Prominence::Stated
            || statement.prominence == Prominence::Foreign && statement.name.is_some();
        let fits = statement.text.len() + growth <= LONGEST_EXPANSION;
        if may_be_answer && fits && uses(&statement.text, name) {
            let group = format!("({value})");
            let braced = format!("{{{name}}}");
            statement.text = statement.text.replace(&braced, name).replace(name, &group);
            statement.literal = None;
            if statement.prominence == Prominence::Foreign {
                statement.prominence = Prominence::Stated;
            }
            is_used = true;
        }
    }
    is_used
}

/// Whether `text` has `name`, and each time as a name: not as part of `R_2`, a word or a command.
fn uses(text: &str, name: &str) -> bool {
    let is_name = |(at, _): (usize, &str)| {
        let before = &text[..at];
        let after = &text[at + name.len()..];
        let is_lower = |c: char| c.is_ascii_lowercase();
        let is_in_word = name.starts_with(is_lower) && before.ends_with(is_lower)
            || name.ends_with(is_lower) && after.starts_with(is_lower);
        !is_in_word && !before.ends_with('\\') && !after.starts_with('_')
    };
    text.contains(name) && text.match_indices(name).all(is_name)
}

/// Drops what leads up to the answer: everything before the first announced answer, and the
/// equations with variables, such as `R = aQ + b`, before the last result.
fn drop_work(answers: &mut Vec<Answer>, symbols: &Symbols) {
    let announced = answers.iter().position(|answer| answer.prominence() == Prominence::Announced);
    answers.drain(..announced.unwrap_or(0));
    let is_equation = |answer: &Answer| {
        let is_variable = |c: char| (c.is_uppercase() || c == 'q') && symbols.is_foreign(c);
        let text = &answer.first().text;
        answer.is_named() && !text.contains('\\') && text.contains(is_variable)
    };
    let last_result =
        answers.iter().rposition(|it| !is_equation(it) && it.prominence() >= Prominence::Stated);
    let results = answers.split_off(last_result.unwrap_or(0));
    answers.retain(|answer| !is_equation(answer));
    answers.extend(results);
}

/// Drops what prose describes, if it is a part of another answer: `(0+1)*: any prefix`.
fn drop_explanations(answers: &mut Vec<Answer>) {
    let texts: Vec<_> = answers.iter().map(Answer::compact).collect();
    let prominences: Vec<_> = answers.iter().map(Answer::prominence).collect();
    answers.retain(|answer| {
        let part = answer.compact();
        let contains_it = |other: usize| {
            prominences[other] >= answer.prominence().min(Prominence::Stated)
                && texts[other].len() > part.len()
                && texts[other].contains(&part)
        };
        let may_explain = answer.first().is_described && answer.statements.len() == 1;
        !(may_explain && (0..texts.len()).any(contains_it))
    });
}

/// Keeps the most prominent answers. Examples count only if there is nothing else.
fn keep_most_prominent(answers: &mut Vec<Answer>) {
    let rank = |answer: &Answer| {
        (answer.is_more_than_example(), answer.prominence().min(Prominence::Stated))
    };
    let highest = answers.iter().map(rank).max();
    answers.retain(|answer| Some(rank(answer)) == highest);
}
