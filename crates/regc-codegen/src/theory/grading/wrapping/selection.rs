//! Telling the answers of a text from its work, its explanations and its examples.

use super::statement::{Link, Standing, Statement};
use super::symbols::{Symbols, has_operator};

/// The most answers that are chosen from, since each is compared with each.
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
    /// The text with what may be wrapping and may be symbols, if there is any such: the `(a)` of
    /// `(a) ab*`, or the dot of `a*b.`.
    pub(in crate::theory::grading) literal: Option<String>,
}

/// Expressions with only line ends or "or" between them. They may be parts of one answer, and they
/// may be several.
#[derive(Debug)]
pub(in crate::theory::grading) struct Answer {
    statements: Vec<Statement>,
}

impl Answer {
    /// Each expression by itself.
    pub(in crate::theory::grading) fn parts(&self) -> Vec<Expression> {
        let part =
            |it: &Statement| Expression { text: it.text.clone(), literal: it.literal.clone() };
        self.statements.iter().map(part).collect()
    }

    /// The expressions as one. A line end is concatenation, and "or" is union.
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

    fn standing(&self) -> Standing {
        self.first().standing
    }

    /// Whether it is an expression, or else a string that is offered as the answer.
    fn is_more_than_example(&self) -> bool {
        let text = self.joined().text;
        let members = text.trim_matches(['\\', '{', '}']);
        let is_list = members.contains(',') && !members.contains('}') && !has_operator(members);
        match self.standing() {
            Standing::Announced => true,
            _ if is_list => false,
            Standing::Stated if self.is_labelled() && !self.first().is_described => true,
            _ => has_operator(&text),
        }
    }

    /// Its text without white space, and with one spelling for union and for the star.
    fn compact(&self) -> String {
        let text: String = self.joined().text.split_whitespace().collect();
        text.replace(r"\cup", "+").replace(['|', '∪'], "+").replace("^*", "*")
    }
}

/// The answers among `statements`.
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
    keep_plainest(&mut answers);
    Ok(answers)
}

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
            |name: &String| name.starts_with(char::is_alphabetic) && !symbols.spells(name);
        let name = definition.first().name.clone().filter(is_variable);
        let is_used = name.is_some_and(|name| {
            // What follows on the next lines may be the answer that uses the name.
            let users = definition.statements.iter().skip(1).position(|it| uses(&it.text, &name));
            if let Some(position) = users {
                let statements = definition.statements.split_off(position + 1);
                answers.insert(index, Answer { statements });
            }
            substitute(&name, &definition.joined().text, answers)
        });
        if !is_used {
            answers.insert(index, definition);
            index += 1;
        }
    }
}

/// Puts `value` for `name` in `answers`, and tells whether any had it.
fn substitute(name: &str, value: &str, answers: &mut [Answer]) -> bool {
    let mut is_used = false;
    for statement in answers.iter_mut().flat_map(|answer| &mut answer.statements) {
        let growth = statement.text.matches(name).count() * value.len();
        // A sentence about `L*` does not make `L` a mere definition.
        let may_be_answer = statement.standing >= Standing::Stated
            || statement.standing == Standing::Stray && statement.name.is_some();
        let fits = statement.text.len() + growth <= LONGEST_EXPANSION;
        if may_be_answer && fits && uses(&statement.text, name) {
            let group = format!("({value})");
            let braced = format!("{{{name}}}");
            statement.text = statement.text.replace(&braced, name).replace(name, &group);
            statement.literal = None;
            if statement.standing == Standing::Stray {
                statement.standing = Standing::Stated;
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

/// Drops what leads up to the answer: all before the first that is called so, and equations with
/// variables.
fn drop_work(answers: &mut Vec<Answer>, symbols: &Symbols) {
    let announced = answers.iter().position(|answer| answer.standing() == Standing::Announced);
    answers.drain(..announced.unwrap_or(0));
    let is_equation = |answer: &Answer| {
        let is_variable = |c: char| (c.is_uppercase() || c == 'q') && symbols.is_foreign(c);
        let text = &answer.first().text;
        answer.is_named() && !text.contains('\\') && text.contains(is_variable)
    };
    let last_result =
        answers.iter().rposition(|it| !is_equation(it) && it.standing() >= Standing::Stated);
    let results = answers.split_off(last_result.unwrap_or(0));
    answers.retain(|answer| !is_equation(answer));
    answers.extend(results);
}

/// Drops what prose describes, if it is a part of another answer: `(0+1)*: any prefix`.
fn drop_explanations(answers: &mut Vec<Answer>) {
    let texts: Vec<_> = answers.iter().map(Answer::compact).collect();
    let wholes: Vec<_> = answers.iter().map(Answer::standing).zip(&texts).collect();
    answers.retain(|answer| {
        let part = answer.compact();
        let is_whole_of_it = |&(standing, whole): &(Standing, &String)| {
            standing >= answer.standing().min(Standing::Stated)
                && whole.len() > part.len()
                && whole.contains(&part)
        };
        let may_explain = answer.first().is_described && answer.statements.len() == 1;
        !(may_explain && wholes.iter().any(is_whole_of_it))
    });
}

/// Keeps the answers that are offered most plainly. Examples count only if there is nothing else.
fn keep_plainest(answers: &mut Vec<Answer>) {
    let rank =
        |answer: &Answer| (answer.is_more_than_example(), answer.standing().min(Standing::Stated));
    let highest = answers.iter().map(rank).max();
    answers.retain(|answer| Some(rank(answer)) == highest);
}
