//! Picks the expressions out of one line.
//!
//! # Problem
//!
//! A line may mix an expression with prose, names and example strings. Whether the expression is
//! meant as the answer shows only in the words around it.
//!
//! # Idea
//!
//! The line is split into *clauses* at `=`, `:`, `;` and arrows. A clause that only names or
//! announces what follows, such as `L` or `So the answer is`, is an *introduction*. Any other is
//! split into `phrases`. Each phrase that is not prose may become a [`Statement`], and gets its
//! [`Prominence`] from its place in the sentence and the last few words before it.
//!
//! # Example
//!
//! Over the alphabet {0, 1}:
//!
//! ```text
//! Answer: 0*1               Announced
//! L = 0*1                   Stated
//! I think it is 0*1         Asserted
//! Here 0* matches zeros     Mentioned
//! 20231234                  Foreign
//! ```
//!
//! # Invariants
//!
//! - The text of a statement is never empty.
//! - If words change an expression, as in `0* minus 00`, the whole sentence is the statement. The
//!   expression is never graded without them.

use super::phrases::{self, Phrase};
use super::prose::{
    self, ANSWER_WORDS, COPULAS, EXPRESSION_WORDS, FALLBACKS, HEDGES, VERSIONS, Vocabulary,
};
use super::symbols::{Symbols, has_operand, has_operator};
use super::{brackets, delimiters, names};

const SEPARATORS: &str = "=:;＝≡→⇒←";
/// What may stand between an expression and prose.
const DASHES: &str = "-–—";
/// The most words before an expression that may announce it, as in "the answer should then be".
const ANNOUNCEMENT_WINDOW: usize = 4;

/// How plainly an expression is put forward as the answer, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prominence {
    /// It has foreign letters or digits and no operator, like a name or a student's number.
    Foreign,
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
    /// The text together with its doubtful parts, which may be wrapping and may be symbols. It is
    /// `None` if nothing is in doubt.
    pub(super) literal: Option<String>,
    /// What it is set equal to, such as `L`.
    pub(super) name: Option<String>,
    pub(super) prominence: Prominence,
    pub(super) link: Link,
    /// Whether its line has a bullet or a number.
    pub(super) has_label: bool,
    /// Whether its line has prose that may describe it, and none that calls it an answer.
    pub(super) is_described: bool,
}

/// The statements and the prose of a line.
#[derive(Default)]
pub(super) struct Line<'a> {
    pub(super) statements: Vec<Statement>,
    /// Its prose.
    pub(super) words: Vec<&'a str>,
    /// How many of `words` come before the last statement.
    words_used: usize,
    /// The name that the next statement gets.
    name: Option<&'a str>,
}

/// Reads the `written` text of a line, which has no label and no comment.
pub(super) fn read<'a>(written: &'a str, symbols: &Symbols) -> Line<'a> {
    let mut line = Line::default();
    let mut rest =
        delimiters::enclosed(written, symbols).filter(|it| it.contains('=')).unwrap_or(written);
    while let Some(named) = names::split(rest, symbols) {
        line.take_introduction(named.name);
        rest = named.rest;
    }
    for clause in brackets::split(rest, |c| SEPARATORS.contains(c) && !symbols.contains(c)) {
        let text = rest[clause.clone()].trim();
        let separator = rest[clause.end..].chars().next();
        if separator.is_some_and(|separator| is_introduction(text, separator, symbols)) {
            line.take_introduction(text);
        } else {
            line.take_clause(text, symbols);
            // The clause may end in a name, as in `D* where D = …`.
            line.name = line.name.or(last_name(text).filter(|_| separator == Some('=')));
        }
    }
    line.weigh_words();
    line
}

/// Whether a `clause` before `separator` only names or announces what follows.
fn is_introduction(clause: &str, separator: char, symbols: &Symbols) -> bool {
    let is_foreign = clause.contains(|c: char| c.is_alphanumeric() && !symbols.contains(c));
    let is_name = clause.starts_with(char::is_alphabetic) || is_foreign || separator == ':';
    separator != ';' && is_name && !has_operator(&clause.replace("_{", "_"))
}

fn last_name(clause: &str) -> Option<&str> {
    clause.split_whitespace().next_back().filter(|it| it.starts_with(char::is_alphabetic))
}

impl<'a> Line<'a> {
    /// Returns the words after the last statement.
    pub(super) fn last_words(&self) -> &[&'a str] {
        &self.words[self.words_used..]
    }

    /// Whether one of the last few words is in `vocabulary`.
    pub(super) fn ends_with(&self, vocabulary: &Vocabulary) -> bool {
        self.last_words().iter().rev().take(ANNOUNCEMENT_WINDOW).any(|word| vocabulary.has(word))
    }

    /// Takes a clause such as `L`, `digit` or `So the answer is`.
    fn take_introduction(&mut self, introduction: &'a str) {
        self.words.extend(introduction.split_whitespace().filter(|token| prose::is_word(token)));
        self.name = introduction.split_whitespace().next_back().or(self.name);
    }

    /// Takes a clause that may hold expressions, one sentence at a time. A sentence ends after an
    /// expression that has a full stop, or that a reason such as "because …" follows.
    fn take_clause(&mut self, clause: &'a str, symbols: &Symbols) {
        let phrases = phrases::split(clause, symbols);
        if phrases.iter().all(|phrase| !phrase.is_prose) {
            return self.push(clause, Prominence::Stated, Link::Separate, symbols);
        }
        let is_one_sentence = |phrase: &Phrase, next: &Phrase| {
            !phrase.is_expression() || !phrase.text.ends_with('.') && !next.is_reason()
        };
        for (index, sentence) in phrases.chunk_by(is_one_sentence).enumerate() {
            let has_hedge = sentence.iter().flat_map(Phrase::words).any(|word| HEDGES.has(word));
            if index > 0 && sentence[0].is_reason() && !has_hedge {
                self.take_words(sentence);
            } else if phrases::is_changed_by_words(sentence) {
                let texts: Vec<_> = sentence.iter().map(|phrase| phrase.text).collect();
                self.push(&texts.join(" "), Prominence::Mentioned, Link::Separate, symbols);
            } else {
                self.take_sentence(sentence, symbols);
            }
        }
    }

    fn take_words(&mut self, phrases: &[Phrase<'a>]) {
        self.words.extend(phrases.iter().filter(|phrase| phrase.is_prose).flat_map(Phrase::words));
    }

    /// Takes the words and the statements of a sentence in which no word changes an expression.
    fn take_sentence(&mut self, phrases: &[Phrase<'a>], symbols: &Symbols) {
        // The prominence of the last statement, while only "or" has followed it.
        let mut alternative_to = None;
        for (index, phrase) in phrases.iter().enumerate() {
            if phrase.is_prose {
                self.words.extend(phrase.words());
                alternative_to = alternative_to.filter(|_| phrase.is_choice());
                continue;
            }
            let link = if alternative_to.is_some() { Link::Or } else { Link::Separate };
            alternative_to = alternative_to.or_else(|| self.prominence(phrases, index));
            if let Some(prominence) = alternative_to {
                self.push(phrase.text, prominence, link, symbols);
            }
        }
    }

    /// Returns the prominence of the phrase at `index` of a sentence, or `None` if it is only a
    /// name or an example.
    fn prominence(&self, phrases: &[Phrase], index: usize) -> Option<Prominence> {
        let phrase = &phrases[index];
        let next = phrases.get(index + 1);
        let ends_thought = next.is_none_or(|next| next.is_choice() || phrase.is_set_off_from(next));
        let last_word = self.last_words().last().copied().unwrap_or_default();
        let is_called = |names: &Vocabulary| {
            names.has(last_word) || COPULAS.has(last_word) && self.ends_with(names)
        };
        let begins_sentence = index == 0 || index == 1 && phrases[0].is_choice();
        if ends_thought && (begins_sentence || is_called(&ANSWER_WORDS)) {
            return has_operand(phrase.text).then_some(Prominence::Stated);
        }
        let prominence = match (is_called(&EXPRESSION_WORDS), COPULAS.has(last_word)) {
            (true, true) if ends_thought => Prominence::Stated,
            (true, false) | (false, true) if ends_thought => Prominence::Asserted,
            _ => Prominence::Mentioned,
        };
        (phrase.is_expression() || prominence == Prominence::Stated && has_operand(phrase.text))
            .then_some(prominence)
    }

    /// Adds a statement for the `written` expression, without its dashes and delimiters.
    fn push(&mut self, written: &str, prominence: Prominence, link: Link, symbols: &Symbols) {
        let is_dash = |c| DASHES.contains(c) && !symbols.contains(c);
        let after_dash = written.strip_prefix(is_dash).filter(|it| it.starts_with(' '));
        let written = after_dash.unwrap_or(written);
        let before_dash = written.strip_suffix(is_dash).filter(|it| it.ends_with(' '));
        let bare = delimiters::strip(before_dash.unwrap_or(written), symbols);
        if bare.text.is_empty() {
            return;
        }
        let is_foreign = !has_operator(&bare.text)
            && bare.text.contains(|c| symbols.is_foreign(c))
            && !prose::EPSILON_NAMES.has(&bare.text);
        let prominence = match prominence {
            _ if is_foreign => Prominence::Foreign,
            Prominence::Stated if self.ends_with(&ANSWER_WORDS) => Prominence::Announced,
            _ => prominence,
        };
        self.statements.push(Statement {
            literal: bare.lost_dot.then(|| format!("{}.", bare.text)),
            text: bare.text,
            name: self.name.take().map(String::from),
            prominence,
            link,
            has_label: false,
            is_described: false,
        });
        self.words_used = self.words.len();
    }

    /// Applies what the words of the whole line say to each statement. After a word such as
    /// "maybe", an expression is a further answer, however it is worded.
    fn weigh_words(&mut self) {
        let has = |vocabulary: Vocabulary| self.words.iter().any(|word| vocabulary.has(word));
        let first_word = self.words.first().copied().unwrap_or_default();
        let is_fallback = FALLBACKS.has(first_word) && self.last_words().is_empty();
        let is_hedged = has(HEDGES) || prose::is_or(first_word) || is_fallback;
        let is_called_answer =
            is_hedged || has(ANSWER_WORDS) || has(EXPRESSION_WORDS) || has(VERSIONS);
        for statement in &mut self.statements {
            statement.is_described = !self.words.is_empty() && !is_called_answer;
            if is_hedged && statement.prominence != Prominence::Foreign {
                statement.prominence = statement.prominence.max(Prominence::Stated);
            }
        }
    }
}
