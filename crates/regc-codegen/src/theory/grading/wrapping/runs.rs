//! Splitting a clause into prose and what may be expressions.
//!
//! A *chunk* is what lies between the white space outside brackets, and is prose or not. A *run* is
//! as many chunks in a row as are of one kind.

use std::ops::Range;

use super::chunks;
use super::prose::{self, CONNECTIVES, COPULAS, EMPTINESS, MODIFIERS, REASONS};
use super::symbols::{Symbols, has_operand, has_operator};

/// The operators that cannot end an expression. A `+` can, unless a space is before it.
const BINARY_OPERATORS: [&str; 8] = [" +", "|", "∪", "∩", "∖", "·", "∘", r"\cup"];
/// What shows a set to be described or to go on for ever.
const ELLIPSES: [&str; 3] = ["..", "…", r"\cdots"];
const CONDITIONS: [&str; 9] = ["∈", "≥", "≤", "=", "<", ">", r"\in", r"\ge", r"\le"];

/// Chunks in a row that are all prose, or none of which is.
pub(super) struct Run<'a> {
    pub(super) text: &'a str,
    pub(super) is_prose: bool,
}

impl<'a> Run<'a> {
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

    /// Whether punctuation is between it and the `next` run.
    pub(super) fn is_set_off_from(&self, next: &Run) -> bool {
        self.text.ends_with([',', '.', '-', '–', '—']) || next.text.starts_with(['(', '['])
    }
}

/// Whether `text` ends in an operator that needs a second operand.
pub(super) fn awaits_operand(text: &str) -> bool {
    BINARY_OPERATORS.iter().any(|operator| text.ends_with(operator))
}

/// Whether `text` begins with such an operator.
pub(super) fn lacks_first_operand(text: &str) -> bool {
    BINARY_OPERATORS.iter().any(|operator| text.starts_with(operator.trim_start()))
}

/// The runs of `clause`.
pub(super) fn split<'a>(clause: &'a str, symbols: &Symbols) -> Vec<Run<'a>> {
    let spans = chunk_spans(clause);
    let has_prose = prose::is_unmistakable(clause);
    let is_word =
        |chunk: &str| prose::is_foreign_word(chunk, symbols) || has_prose && prose::is_word(chunk);
    let chunk = |index: usize| spans.get(index).map_or("", |span| &clause[span.clone()]);
    let mut runs: Vec<Run> = Vec::new();
    let mut start = 0;
    for (index, span) in spans.iter().enumerate() {
        let previous = index.checked_sub(1).map_or("", chunk);
        let follows_prose = runs.last().is_some_and(|run| run.is_prose);
        let is_prose = is_word(chunk(index))
            || is_remark_in_brackets(chunk(index), &is_word)
            || is_described_set(chunk(index), symbols)
            || is_article([previous, chunk(index), chunk(index + 1)], &is_word)
            || is_punctuation(chunk(index), follows_prose, is_word(chunk(index + 1)), symbols);
        if runs.pop_if(|run| run.is_prose == is_prose).is_none() {
            start = span.start;
        }
        runs.push(Run { text: &clause[start..span.end], is_prose });
    }
    runs
}

/// Where the chunks of `clause` are. The parentheses of `(or a*)` are left out.
fn chunk_spans(clause: &str) -> Vec<Range<usize>> {
    let split = |within: Range<usize>| {
        let spans = chunks::split(&clause[within.clone()], char::is_whitespace).into_iter();
        spans.map(move |span| within.start + span.start..within.start + span.end)
    };
    let opened = |span: Range<usize>| {
        let inside = chunks::bracketed(clause[span.clone()].trim_end_matches('.'));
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

/// Where the words of `a*b(ends in b)` begin.
fn attached_remark(chunk: &str) -> Option<usize> {
    let start = chunk.rfind('(')?;
    let inside = chunks::bracketed(chunk[start..].trim_end_matches('.'))?;
    (prose::is_unmistakable(inside) && !has_operator(inside)).then_some(start)
}

/// Whether the middle one of three chunks is the word "a" or "I", and no symbol.
fn is_article([previous, chunk, next]: [&str; 3], is_word: &dyn Fn(&str) -> bool) -> bool {
    let is_formula = has_operand(previous) || has_operator(previous);
    let continues_formula = is_formula && !previous.ends_with([',', '.']) && !is_word(previous);
    let may_be_noun = is_word(next) && !prose::is_or(next) && !CONNECTIVES.has(next);
    ["a", "A", "I"].contains(&chunk) && may_be_noun && !continues_formula
}

/// Whether `chunk` sets prose off from the expression of a key, whose symbols it might else be.
fn is_punctuation(
    chunk: &str,
    follows_prose: bool,
    precedes_word: bool,
    symbols: &Symbols,
) -> bool {
    let is_mark = ["=", ":", ";", "-", "–", "—"].contains(&chunk);
    let ends_lead = chunk.ends_with(':') && !has_operator(chunk);
    !symbols.is_known() && (follows_prose && (is_mark || ends_lead) || precedes_word && is_mark)
}

/// Whether `chunk` is like `(ends in 01)`, and unlike `(0 or 1)` and `(letter | digit)`.
fn is_remark_in_brackets(chunk: &str, is_word: &dyn Fn(&str) -> bool) -> bool {
    let Some(inside) = chunks::bracketed(chunk.trim_end_matches(['.', ','])) else { return false };
    let words = inside.split_whitespace().filter(|it| is_word(it) && !prose::is_or(it)).count();
    let has_union = inside.split_whitespace().any(|it| ["+", "|", "∪"].contains(&it));
    if has_union && !chunk.starts_with('{') { words > 2 } else { words > 0 }
}

/// Whether `chunk` is like `{01, 001, …}` or `{0^n | n ≥ 1}`.
fn is_described_set(chunk: &str, symbols: &Symbols) -> bool {
    let set = chunk.trim_start_matches('\\').trim_end_matches(['.', ',']);
    let Some(inside) = chunks::bracketed(set).filter(|_| set.starts_with('{')) else {
        return false;
    };
    let has_any = |signs: &[&str]| signs.iter().any(|sign| inside.contains(sign));
    let has_variable = inside.contains(|c| symbols.is_foreign(c)) || !symbols.is_known();
    has_any(&ELLIPSES) || has_any(&CONDITIONS) && has_variable
}

/// Whether the prose among `runs` is part of an expression, as in `a* minus aa` or `a* + nothing`.
pub(super) fn is_changed_by_words(runs: &[Run]) -> bool {
    let words: Vec<_> = runs.iter().filter(|run| run.is_prose).flat_map(Run::words).collect();
    // One unknown word is more likely a string over the wrong alphabet than a remark.
    let is_string = matches!(words[..], [word] if !prose::is_usual_alone(word));
    let is_changed = |[first, second]: &[Run; 2]| {
        first.is_expression() && changes_what_precedes(first, second)
            || second.is_expression() && changes_what_follows(first, second)
    };
    is_string && runs.iter().any(Run::is_expression) || runs.array_windows().any(is_changed)
}

fn changes_what_precedes(expression: &Run, words: &Run) -> bool {
    let first = words.first_word();
    awaits_operand(expression.text)
        || words.is_empty_alternative()
        || MODIFIERS.has(first)
        || CONNECTIVES.has(first) && !expression.is_set_off_from(words)
}

fn changes_what_follows(words: &Run, expression: &Run) -> bool {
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
