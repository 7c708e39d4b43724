//! Splits a clause into phrases, which are in turn prose and possible expressions.
//!
//! A *token* is what lies between the white space outside brackets. Each token is classed as prose
//! or not, and neighbours of the same class are joined into a *phrase*. Over {0, 1}:
//!
//! ```text
//! clause     I think 0* 1 (ends in 1)
//! tokens     I | think | 0* | 1 | (ends in 1)
//! phrases    I think | 0* 1 | (ends in 1)
//! ```
//!
//! Prose cannot always be dropped: without its words, `0* minus 00` would be another language.
//! [`is_changed_by_words`] finds such sentences.

use std::ops::Range;

use super::brackets;
use super::prose::{self, CONNECTIVES, COPULAS, EMPTINESS, MODIFIERS, REASONS};
use super::symbols::{Symbols, has_operand, has_operator};

/// The operators that cannot end an expression. A `+` can, unless a space is before it.
const BINARY_OPERATORS: [&str; 8] = [" +", "|", "∪", "∩", "∖", "·", "∘", r"\cup"];
/// The signs that show a set to go on for ever.
const ELLIPSES: [&str; 3] = ["..", "…", r"\cdots"];
/// The signs that show a set to be described by a condition.
const CONDITIONS: [&str; 9] = ["∈", "≥", "≤", "=", "<", ">", r"\in", r"\ge", r"\le"];

/// Tokens in a row that are all prose, or none of which is.
pub(super) struct Phrase<'a> {
    pub(super) text: &'a str,
    pub(super) is_prose: bool,
}

impl<'a> Phrase<'a> {
    pub(super) fn words(&self) -> impl DoubleEndedIterator<Item = &'a str> + use<'a> {
        self.text.split_whitespace()
    }

    fn first_word(&self) -> &'a str {
        self.words().next().unwrap_or_default()
    }

    /// Whether it is more than a string or a name.
    pub(super) fn is_expression(&self) -> bool {
        !self.is_prose && has_operator(self.text) && has_operand(self.text)
    }

    /// Whether it is "or", "or maybe" or the like.
    pub(super) fn is_choice(&self) -> bool {
        self.is_prose && prose::is_or(self.first_word())
    }

    /// Whether it is like "or the empty string".
    fn is_empty_alternative(&self) -> bool {
        self.words().any(prose::is_or) && self.words().any(|word| EMPTINESS.has(word))
    }

    /// Whether it begins to give a reason.
    pub(super) fn is_reason(&self) -> bool {
        self.is_prose && REASONS.has(self.first_word())
    }

    /// Whether punctuation is between it and the `next` phrase.
    pub(super) fn is_set_off_from(&self, next: &Phrase) -> bool {
        self.text.ends_with([',', '.', '-', '–', '—']) || next.text.starts_with(['(', '['])
    }
}

/// Whether `text` ends in an operator that needs a second operand.
pub(super) fn awaits_operand(text: &str) -> bool {
    BINARY_OPERATORS.iter().any(|operator| text.ends_with(operator))
}

/// Whether `text` begins with an operator that needs an operand before it.
pub(super) fn lacks_first_operand(text: &str) -> bool {
    BINARY_OPERATORS.iter().any(|operator| text.starts_with(operator.trim_start()))
}

/// Returns the phrases of `clause`. Of two neighbours, exactly one is prose.
pub(super) fn split<'a>(clause: &'a str, symbols: &Symbols) -> Vec<Phrase<'a>> {
    let spans = token_spans(clause);
    let has_prose = prose::is_unmistakable(clause);
    let is_word =
        |token: &str| prose::is_foreign_word(token, symbols) || has_prose && prose::is_word(token);
    let token = |index: usize| spans.get(index).map_or("", |span| &clause[span.clone()]);
    let mut phrases: Vec<Phrase> = Vec::new();
    let mut start = 0;
    for (index, span) in spans.iter().enumerate() {
        let previous = index.checked_sub(1).map_or("", token);
        let follows_prose = phrases.last().is_some_and(|phrase| phrase.is_prose);
        let is_prose = is_word(token(index))
            || is_remark_in_brackets(token(index), &is_word)
            || is_described_set(token(index), symbols)
            || is_article(previous, token(index), token(index + 1), &is_word)
            || is_punctuation(token(index), follows_prose, is_word(token(index + 1)), symbols);
        // A token of the same class replaces the last phrase by a longer one.
        if phrases.pop_if(|phrase| phrase.is_prose == is_prose).is_none() {
            start = span.start;
        }
        phrases.push(Phrase { text: &clause[start..span.end], is_prose });
    }
    phrases
}

/// Returns where the tokens of `clause` are. The parentheses of `(or a*)` are left out, so that the
/// alternative in them is seen.
fn token_spans(clause: &str) -> Vec<Range<usize>> {
    let split = |within: Range<usize>| {
        let spans = brackets::split(&clause[within.clone()], char::is_whitespace).into_iter();
        spans.map(move |span| within.start + span.start..within.start + span.end)
    };
    let opened = |span: Range<usize>| {
        let inside = brackets::bracketed(clause[span.clone()].trim_end_matches('.'));
        match inside.filter(|it| it.split_whitespace().next().is_some_and(prose::is_or)) {
            Some(inside) => split(span.start + 1..span.start + 1 + inside.len()).collect(),
            None => match attached_remark(&clause[span.clone()]) {
                Some(at) => vec![span.start..span.start + at, span.start + at..span.end],
                None => vec![span],
            },
        }
    };
    split(0..clause.len()).flat_map(opened).filter(|span| !span.is_empty()).collect()
}

/// Returns the offset of the remark in a token such as `a*b(ends in b)`.
fn attached_remark(token: &str) -> Option<usize> {
    let start = token.rfind('(')?;
    let inside = brackets::bracketed(token[start..].trim_end_matches('.'))?;
    (prose::is_unmistakable(inside) && !has_operator(inside)).then_some(start)
}

/// Whether `token` is the word "a" or "I", and no symbol.
fn is_article(previous: &str, token: &str, next: &str, is_word: &dyn Fn(&str) -> bool) -> bool {
    let is_formula = has_operand(previous) || has_operator(previous);
    let continues_formula = is_formula && !previous.ends_with([',', '.']) && !is_word(previous);
    let may_be_noun = is_word(next) && !prose::is_or(next) && !CONNECTIVES.has(next);
    ["a", "A", "I"].contains(&token) && may_be_noun && !continues_formula
}

/// Whether `token` is a mark that sets prose off from an expression. It matters only for a key
/// without an alphabet, in which such a mark could also be a symbol.
fn is_punctuation(
    token: &str,
    follows_prose: bool,
    precedes_word: bool,
    symbols: &Symbols,
) -> bool {
    let is_mark = ["=", ":", ";", "-", "–", "—"].contains(&token);
    let ends_introduction = token.ends_with(':') && !has_operator(token);
    !symbols.is_known()
        && (follows_prose && (is_mark || ends_introduction) || precedes_word && is_mark)
}

/// Whether `token` is like `(ends in 01)`, and unlike `(0 or 1)` and `(letter | digit)`.
fn is_remark_in_brackets(token: &str, is_word: &dyn Fn(&str) -> bool) -> bool {
    let Some(inside) = brackets::bracketed(token.trim_end_matches(['.', ','])) else {
        return false;
    };
    let words = inside.split_whitespace().filter(|it| is_word(it) && !prose::is_or(it)).count();
    let has_union = inside.split_whitespace().any(|it| ["+", "|", "∪"].contains(&it));
    if has_union && !token.starts_with('{') { words > 2 } else { words > 0 }
}

/// Whether `token` is like `{01, 001, …}` or `{0^n | n ≥ 1}`.
fn is_described_set(token: &str, symbols: &Symbols) -> bool {
    let set = token.trim_start_matches('\\').trim_end_matches(['.', ',']);
    let Some(inside) = brackets::bracketed(set).filter(|_| set.starts_with('{')) else {
        return false;
    };
    let has_any = |signs: &[&str]| signs.iter().any(|sign| inside.contains(sign));
    let has_variable = inside.contains(|c| symbols.is_foreign(c)) || !symbols.is_known();
    has_any(&ELLIPSES) || has_any(&CONDITIONS) && has_variable
}

/// Whether the prose among `phrases` is part of an expression, as in `a* minus aa` or
/// `a* + nothing`.
pub(super) fn is_changed_by_words(phrases: &[Phrase]) -> bool {
    let words: Vec<_> =
        phrases.iter().filter(|phrase| phrase.is_prose).flat_map(Phrase::words).collect();
    // One unknown word is more likely a string over the wrong alphabet than a remark.
    let is_string = matches!(words[..], [word] if !prose::is_usual_alone(word));
    let is_changed = |first: &Phrase, second: &Phrase| {
        first.is_expression() && changes_what_precedes(first, second)
            || second.is_expression() && changes_what_follows(first, second)
    };
    is_string && phrases.iter().any(Phrase::is_expression)
        || phrases.windows(2).any(|pair| is_changed(&pair[0], &pair[1]))
}

/// Whether `words` change the `expression` before them, as in `a* followed by`.
fn changes_what_precedes(expression: &Phrase, words: &Phrase) -> bool {
    let first = words.first_word();
    awaits_operand(expression.text)
        || words.is_empty_alternative()
        || MODIFIERS.has(first)
        || CONNECTIVES.has(first) && !expression.is_set_off_from(words)
}

/// Whether `words` change the `expression` after them, as in `the complement of a*`.
fn changes_what_follows(words: &Phrase, expression: &Phrase) -> bool {
    // A capital begins a sentence, as in "Then", and so joins nothing.
    let is_change = |word: &str| {
        MODIFIERS.has(word)
            || word.eq_ignore_ascii_case("not")
            || CONNECTIVES.has(word) && word.starts_with(char::is_lowercase)
    };
    let mut last_words = words.words().rev().take(2).take_while(|word| !COPULAS.has(word));
    lacks_first_operand(expression.text)
        || words.is_empty_alternative()
        || last_words.any(is_change)
}
