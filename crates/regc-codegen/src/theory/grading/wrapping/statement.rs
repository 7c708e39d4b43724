//! Picking the expressions out of one line.
//!
//! A line falls into *clauses* at `=`, `:`, `;` and arrows, and a clause into `runs`. Each run that
//! is no prose is an expression, a name or an example, and the words around it tell which.

use super::prose::{
    self, ANSWER_WORDS, COPULAS, EXPRESSION_WORDS, FALLBACKS, HEDGES, VERSIONS, Vocabulary,
};
use super::runs::{self, Run};
use super::symbols::{Symbols, has_operand, has_operator};
use super::{chunks, delimiters, names};

const SEPARATORS: &str = "=:;＝≡→⇒←";
/// What may stand between an expression and prose.
const DASHES: &str = "-–—";
/// How many words before an expression may announce it, as in "the answer should then be".
const REACH: usize = 4;

/// How plainly an expression is offered as the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// It has no operator, and letters or digits that are no symbols: a name, or a student's number.
    Stray,
    /// It is part of a sentence.
    Mentioned,
    /// It completes a sentence, as in "I think it is …".
    Asserted,
    /// It stands by itself.
    Stated,
    /// It is called the answer.
    Announced,
}

/// How an expression follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    /// A label, a name or prose is between them.
    Separate,
    /// Only the end of a line is between them.
    NextLine,
    /// Only the word "or" is between them.
    Or,
}

/// An expression, and how it is presented.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub(super) text: String,
    /// The text with what may be wrapping and may be symbols, if there is any such.
    pub(super) literal: Option<String>,
    /// What it is set equal to, such as `L`.
    pub(super) name: Option<String>,
    pub(super) standing: Standing,
    pub(super) link: Link,
    /// Whether its line has a bullet or a number.
    pub(super) has_label: bool,
    /// Whether its line has prose that may describe it, and none that offers it as an answer.
    pub(super) is_described: bool,
}

/// What a line says.
#[derive(Default)]
pub(super) struct Line<'a> {
    pub(super) statements: Vec<Statement>,
    /// Its prose.
    pub(super) words: Vec<&'a str>,
    /// How many of those come before the last statement.
    words_used: usize,
    /// The name that the next statement gets.
    name: Option<&'a str>,
}

/// Reads a `line` that has no label and no comment.
pub(super) fn read<'a>(line: &'a str, symbols: &Symbols) -> Line<'a> {
    let mut found = Line::default();
    let mut rest =
        delimiters::enclosed(line, symbols).filter(|it| it.contains('=')).unwrap_or(line);
    while let Some(named) = names::split(rest, symbols) {
        found.take_lead(named.name);
        rest = named.rest;
    }
    for clause in chunks::split(rest, |c| SEPARATORS.contains(c) && !symbols.contains(c)) {
        let text = rest[clause.clone()].trim();
        let separator = rest[clause.end..].chars().next();
        if separator.is_some_and(|separator| is_lead(text, separator, symbols)) {
            found.take_lead(text);
        } else {
            found.take_clause(text, symbols);
            // The clause may end in a name, as in `D* where D = …`.
            found.name = found.name.or(last_name(text).filter(|_| separator == Some('=')));
        }
    }
    found.weigh_words();
    found
}

/// Whether a `clause` before `separator` only names or announces what follows.
fn is_lead(clause: &str, separator: char, symbols: &Symbols) -> bool {
    let is_foreign = clause.contains(|c: char| c.is_alphanumeric() && !symbols.contains(c));
    let is_name = clause.starts_with(char::is_alphabetic) || is_foreign || separator == ':';
    separator != ';' && is_name && !has_operator(&clause.replace("_{", "_"))
}

fn last_name(clause: &str) -> Option<&str> {
    clause.split_whitespace().next_back().filter(|it| it.starts_with(char::is_alphabetic))
}

impl<'a> Line<'a> {
    /// The words after the last statement.
    pub(super) fn last_words(&self) -> &[&'a str] {
        &self.words[self.words_used..]
    }

    /// Whether one of the last few words is in `vocabulary`.
    pub(super) fn ends_with(&self, vocabulary: &Vocabulary) -> bool {
        self.last_words().iter().rev().take(REACH).any(|word| vocabulary.has(word))
    }

    /// Takes a clause such as `L`, `digit` or `So the answer is`.
    fn take_lead(&mut self, lead: &'a str) {
        self.words.extend(lead.split_whitespace().filter(|chunk| prose::is_word(chunk)));
        self.name = lead.split_whitespace().next_back().or(self.name);
    }

    fn take_clause(&mut self, clause: &'a str, symbols: &Symbols) {
        let runs = runs::split(clause, symbols);
        if runs.iter().all(|run| !run.is_prose) {
            return self.push(clause, Standing::Stated, Link::Separate, symbols);
        }
        let is_one_sentence = |run: &Run, next: &Run| {
            !run.is_expression() || !run.text.ends_with('.') && !next.is_reason()
        };
        for (index, sentence) in runs.chunk_by(is_one_sentence).enumerate() {
            let has_hedge = sentence.iter().flat_map(Run::words).any(|word| HEDGES.has(word));
            if index > 0 && sentence[0].is_reason() && !has_hedge {
                self.take_words(sentence);
            } else if runs::is_changed_by_words(sentence) {
                let texts: Vec<_> = sentence.iter().map(|run| run.text).collect();
                self.push(&texts.join(" "), Standing::Mentioned, Link::Separate, symbols);
            } else {
                self.take_sentence(sentence, symbols);
            }
        }
    }

    fn take_words(&mut self, runs: &[Run<'a>]) {
        self.words.extend(runs.iter().filter(|run| run.is_prose).flat_map(Run::words));
    }

    fn take_sentence(&mut self, runs: &[Run<'a>], symbols: &Symbols) {
        // The standing of the last statement, while only "or" has followed it.
        let mut alternative_to = None;
        for (index, run) in runs.iter().enumerate() {
            if run.is_prose {
                self.words.extend(run.words());
                alternative_to = alternative_to.filter(|_| run.is_choice());
                continue;
            }
            let link = if alternative_to.is_some() { Link::Or } else { Link::Separate };
            alternative_to = alternative_to.or_else(|| self.standing(runs, index));
            if let Some(standing) = alternative_to {
                self.push(run.text, standing, link, symbols);
            }
        }
    }

    /// How the run at `index` of a sentence is offered, or `None` if it is a name or an example.
    fn standing(&self, runs: &[Run], index: usize) -> Option<Standing> {
        let run = &runs[index];
        let next = runs.get(index + 1);
        let ends_phrase = next.is_none_or(|next| next.is_choice() || run.is_set_off_from(next));
        let last_word = self.last_words().last().copied().unwrap_or_default();
        let is_called = |names: &Vocabulary| {
            names.has(last_word) || COPULAS.has(last_word) && self.ends_with(names)
        };
        let begins_sentence = index == 0 || index == 1 && runs[0].is_choice();
        if ends_phrase && (begins_sentence || is_called(&ANSWER_WORDS)) {
            return has_operand(run.text).then_some(Standing::Stated);
        }
        let standing = match (is_called(&EXPRESSION_WORDS), COPULAS.has(last_word)) {
            (true, true) if ends_phrase => Standing::Stated,
            (true, false) | (false, true) if ends_phrase => Standing::Asserted,
            _ => Standing::Mentioned,
        };
        (run.is_expression() || standing == Standing::Stated && has_operand(run.text))
            .then_some(standing)
    }

    fn push(&mut self, written: &str, standing: Standing, link: Link, symbols: &Symbols) {
        let is_dash = |c| DASHES.contains(c) && !symbols.contains(c);
        let after_dash = written.strip_prefix(is_dash).filter(|it| it.starts_with(' '));
        let written = after_dash.unwrap_or(written);
        let before_dash = written.strip_suffix(is_dash).filter(|it| it.ends_with(' '));
        let bare = delimiters::strip(before_dash.unwrap_or(written), symbols);
        if bare.text.is_empty() {
            return;
        }
        let is_stray = !has_operator(&bare.text)
            && bare.text.contains(|c| symbols.is_foreign(c))
            && !prose::EPSILON_NAMES.has(&bare.text);
        let standing = match standing {
            _ if is_stray => Standing::Stray,
            Standing::Stated if self.ends_with(&ANSWER_WORDS) => Standing::Announced,
            _ => standing,
        };
        self.statements.push(Statement {
            literal: bare.lost_dot.then(|| format!("{}.", bare.text)),
            text: bare.text,
            name: self.name.take().map(String::from),
            standing,
            link,
            has_label: false,
            is_described: false,
        });
        self.words_used = self.words.len();
    }

    /// Tells the statements what the words of the whole line say of them.
    fn weigh_words(&mut self) {
        let has = |vocabulary: Vocabulary| self.words.iter().any(|word| vocabulary.has(word));
        let first_word = self.words.first().copied().unwrap_or_default();
        let is_fallback = FALLBACKS.has(first_word) && self.last_words().is_empty();
        let is_hedged = has(HEDGES) || prose::is_or(first_word) || is_fallback;
        let is_offered = is_hedged || has(ANSWER_WORDS) || has(EXPRESSION_WORDS) || has(VERSIONS);
        for statement in &mut self.statements {
            statement.is_described = !self.words.is_empty() && !is_offered;
            if is_hedged && statement.standing != Standing::Stray {
                statement.standing = statement.standing.max(Standing::Stated);
            }
        }
    }
}
