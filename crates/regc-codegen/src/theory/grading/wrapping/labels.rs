//! Removes the labels that a line begins with: bullets and numbers.
//!
//! # Problem
//!
//! A *number* is anything with the shape of `2`, `1.2`, `1a)`, `(b)` or `iv.`. It is the hard
//! case, because `1.` and `(a)` are expressions too.
//!
//! # Idea
//!
//! A number is certainly a label if it cannot begin an expression: a word such as "Problem"
//! announces it, it closes a parenthesis that it never opened, or the alphabet cannot spell it.
//! Otherwise the spacing decides: it must be set off by a space that the expression does without
//! elsewhere. If both readings remain, the label is *doubtful*. It is removed, but the grader also
//! tries the expression with it.
//!
//! # Example
//!
//! Over the alphabet {a, b}:
//!
//! ```text
//! 1. ab*      label       1 is no symbol
//! a) ab*      label       the parenthesis was never opened
//! (a)  ab*    label       two spaces set it off
//! (a) ab*     doubtful    `ab*` concatenates without a space
//! (a) b*      no label    the space may be how this author concatenates
//! ```
//!
//! # Invariants
//!
//! - Nothing is removed after a doubtful label.

use super::symbols::{Symbols, has_operator};
use super::{names, prose};

const BULLETS: &str = "*+-–—•◦▪●‣>→⇒∴①②③④⑤⑥⑦⑧⑨";
/// The words that a number follows. A longer one comes before its abbreviations.
const TASK_WORDS: [&str; 20] = [
    "problem",
    "problema",
    "prob",
    "exercise",
    "exercice",
    "exercício",
    "ejercicio",
    "ex",
    "question",
    "questão",
    "task",
    "part",
    "aufgabe",
    "homework",
    "assignment",
    "hw",
    "no",
    "q",
    "p",
    "#",
];
/// The most labels on one line, as in `* Problem 2 (b) (iii)`.
const MOST_LABELS: usize = 5;
/// The most bytes of a number such as `1.2(b).`.
const LONGEST_NUMBER: usize = 12;

/// A line, split after its labels.
pub(super) struct Labelled<'a> {
    pub(super) rest: &'a str,
    /// Whether there was a label.
    pub(super) has_label: bool,
    /// The last label, if it could just as well be the beginning of the expression.
    pub(super) doubtful: Option<&'a str>,
}

/// Strips the bullets and numbers that `line` begins with.
pub(super) fn strip<'a>(line: &'a str, symbols: &Symbols) -> Labelled<'a> {
    let mut labelled = Labelled { rest: line, has_label: false, doubtful: None };
    for _ in 0..MOST_LABELS {
        let text = labelled.rest;
        // `L(M)` has the shape of a number.
        if names::split(text, symbols).is_some_and(|named| named.name.starts_with(['L', 'R'])) {
            break;
        }
        let label = bullet(text, symbols)
            .or_else(|| task(text, symbols))
            .or_else(|| spaced_number(text, symbols))
            .or_else(|| attached_number(text, symbols));
        let Some(Label { length, is_certain }) = label else { break };
        labelled.rest = text[length..].trim_start();
        labelled.has_label = true;
        if !is_certain {
            labelled.doubtful = Some(&text[..length]);
            break;
        }
    }
    labelled
}

/// Returns the start of `expression`, if that has the shape of a number but was taken for symbols.
pub(in crate::theory::grading) fn possible_label(expression: &str) -> Option<&str> {
    let token = first_token(expression);
    let closed = token.find(['.', ')']).map(|end| &token[..=end]);
    [Some(token), closed].into_iter().flatten().find(|it| is_number(it) && it.contains(['.', ')']))
}

/// A label at the start of a text.
struct Label {
    length: usize,
    is_certain: bool,
}

impl Label {
    fn certain(length: usize) -> Self {
        Self { length, is_certain: true }
    }

    fn doubtful(length: usize) -> Self {
        Self { length, is_certain: false }
    }
}

/// Recognizes a bullet such as `- `, or the `##` of a heading.
fn bullet(text: &str, symbols: &Symbols) -> Option<Label> {
    let mark = first_token(text);
    let is_bullet = mark.parse().is_ok_and(|c: char| {
        // No expression begins with a star, even if it is a symbol.
        BULLETS.contains(c) && (!symbols.contains(c) || c == '*')
    });
    let is_heading = mark.len() > 1 && mark.chars().all(|c| c == '#');
    let title = text[mark.len()..].trim_start();
    let is_title = title.starts_with(char::is_alphanumeric) && !has_operator(title);
    let is_heading = is_heading && (!symbols.contains('#') || is_title && !symbols.is_known());
    (is_bullet || is_heading).then(|| Label::certain(mark.len()))
}

/// Recognizes a number after a word: `Problem 1`, `Q2:` or `Ex. 3(b)`.
fn task(text: &str, symbols: &Symbols) -> Option<Label> {
    TASK_WORDS.into_iter().find_map(|word| {
        let written = text.get(..word.len()).filter(|start| start.to_lowercase() == word)?;
        let after_word = &text[word.len()..];
        let after_gap = after_word.trim_start_matches(['.', ' ', '#']);
        let is_attached = after_gap.len() == after_word.len();
        if (is_attached || word.len() == 1) && !after_gap.starts_with(|c: char| c.is_ascii_digit())
        {
            return None;
        }
        let number = task_number(after_gap)?;
        // In `q1 = q0 a` it is a name.
        if after_gap[number.len()..].trim_start().starts_with('=') {
            return None;
        }
        let is_closed =
            number.ends_with([':', '.', ')']) && written.starts_with(char::is_uppercase);
        let is_title = word.len() > 3 && written.starts_with(char::is_uppercase);
        let is_label = !symbols.can_spell(written) || is_closed || is_title;
        is_label.then(|| Label::certain(text.len() - after_gap.len() + number.len()))
    })
}

/// Returns the number that `text` begins with, where a word has announced one.
fn task_number(text: &str) -> Option<&str> {
    let token = first_token(text);
    let closed = || Some(&token[..=token.find([':', '.', ')'])?]);
    Some(token).filter(|it| is_number(it)).or_else(|| closed().filter(|it| is_number(it)))
}

/// Recognizes a number with white space or the end of the line after it.
fn spaced_number(text: &str, symbols: &Symbols) -> Option<Label> {
    let number = Some(first_token(text)).filter(|token| is_number(token))?;
    let after = &text[number.len()..];
    let rest = after.trim_start();
    let certain = Some(Label::certain(number.len()));
    if closes_no_parenthesis(number) {
        return certain;
    }
    if begins_with_operator(rest) {
        return None;
    }
    if number.ends_with(char::is_alphanumeric) {
        return unclosed_number(number, after, symbols);
    }
    if !symbols.can_spell(&parts(number).concat()) || names::split(rest, symbols).is_some() {
        return certain;
    }
    let counts_from_zero = parts(number)[0] == "0" || number.starts_with('0') && rest.is_empty();
    if counts_from_zero { None } else { spellable_number(number, after, symbols) }
}

/// Decides on a `number` such as `2`, `1a` or `1.2`, which no mark closes. Most of these are no
/// labels: `2 (0+1)*` is an expression with a symbol too many.
fn unclosed_number(number: &str, after: &str, symbols: &Symbols) -> Option<Label> {
    if !number.starts_with(char::is_numeric) || !symbols.is_known() {
        return None;
    }
    let rest = after.trim_start();
    let is_compound = !number.chars().all(char::is_numeric);
    let is_foreign = !symbols.can_spell(&parts(number).concat());
    let has_dash = rest.starts_with(['-', '–']) && !symbols.contains('-');
    let is_set_off = has_dash || after.starts_with('\t');
    if is_compound && is_foreign || is_set_off || is_of_another_kind(number, symbols) {
        return Some(Label::certain(number.len()));
    }
    let is_section = number.contains('.') && !number.contains('0') && !rest.contains('.');
    let is_label = is_section && !symbols.contains('.') && concatenates_without_spaces(rest);
    is_label.then_some(Label::doubtful(number.len()))
}

/// Decides on a `number` such as `1.` or `(a)`, whose digits and letters may be symbols.
fn spellable_number(number: &str, after: &str, symbols: &Symbols) -> Option<Label> {
    let rest = after.trim_start();
    let last = number.chars().next_back()?;
    let certain = Label::certain(number.len());
    let doubtful = Label::doubtful(number.len());
    if !symbols.is_known() && has_operator(rest) && has_kind_missing_from(number, rest) {
        return Some(certain);
    }
    let is_set_off = rest.is_empty() || after.starts_with("  ") || after.starts_with('\t');
    match last {
        // `(ab)` is a group.
        ')' if parts(number).concat().len() > 1 => None,
        ')' if is_set_off => Some(certain),
        ')' if concatenates_without_spaces(rest) => Some(doubtful),
        ')' | ']' => None,
        '.' if concatenates_with_spaced_dots(number, rest) => None,
        // The closing mark is a symbol too.
        _ if symbols.is_known() && symbols.contains(last) => (!rest.is_empty()).then_some(doubtful),
        _ => (symbols.is_known() || rest.is_empty() || has_operator(rest)).then_some(certain),
    }
}

/// Recognizes a number with no space after it: `1)`, or a `2.` or `(a)` that is no expression.
fn attached_number(text: &str, symbols: &Symbols) -> Option<Label> {
    let token = first_token(text);
    let closed_by = |mark| {
        let number = &token[..=token.find(mark)?];
        let rest = &text[number.len()..];
        let is_operand = !closes_no_parenthesis(number) && begins_with_operator(rest);
        (is_number(number) && !is_operand).then_some(number)
    };
    let is_no_expression = |number: &&str| {
        let has_new_digit = number.contains(|c: char| c.is_numeric() && !symbols.contains(c));
        closes_no_parenthesis(number) || has_new_digit || is_of_another_kind(number, symbols)
    };
    let number = [')', '.'].into_iter().filter_map(closed_by).find(is_no_expression)?;
    Some(Label::certain(number.len()))
}

/// Whether `text` needs an operand before it. `^` may be an anchor too, and `.` a wildcard.
fn begins_with_operator(text: &str) -> bool {
    text.starts_with(['*', '∗', '+', '⁺', '?', '|', '∪', '·'])
        || ["^*", "^+", "^{", ". "].iter().any(|operator| text.starts_with(operator))
}

fn first_token(text: &str) -> &str {
    text.split(char::is_whitespace).next().unwrap_or_default()
}

/// Returns the digits and letters of a number, between its punctuation: `1.2(b)` has 1, 2 and b.
fn parts(number: &str) -> Vec<&str> {
    let number = number.trim_end_matches(['-', ':']);
    number.split(['.', '(', ')', '[', ']']).filter(|part| !part.is_empty()).collect()
}

/// Whether `text` has the shape of `1`, `1.2`, `1a)`, `(b)`, `iv.` or `3(c):`.
fn is_number(text: &str) -> bool {
    let is_part = |part: &&str| {
        let letters = part.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_roman = letters.chars().all(|c| "ivx".contains(c));
        let is_letter = letters.len() == 1 && letters.chars().all(|c| c.is_ascii_alphabetic());
        part.len() <= 3 && (is_roman || is_letter)
    };
    if text.len() > LONGEST_NUMBER || text.matches('(').count() > text.matches(')').count() {
        return false;
    }
    let parts = parts(text);
    (1..=3).contains(&parts.len()) && parts.iter().all(is_part)
}

/// Whether `number` is like `1)`, whose parenthesis was never opened.
fn closes_no_parenthesis(number: &str) -> bool {
    number.trim_end_matches(['.', ':']).ends_with(')') && !number.contains('(')
}

/// Whether `number` has a letter though no symbol is one, or a digit though no symbol is one.
fn is_of_another_kind(number: &str, symbols: &Symbols) -> bool {
    let has_no_letter = !('a'..='z').chain('A'..='Z').any(|c| symbols.contains(c));
    let has_no_digit = !('0'..='9').any(|c| symbols.contains(c));
    number.contains(char::is_alphabetic) && has_no_letter
        || number.contains(char::is_numeric) && has_no_digit
}

/// Whether `number` has a letter though `expression` has none, or a digit though that has none.
fn has_kind_missing_from(number: &str, expression: &str) -> bool {
    let kinds = [|c: char| c.is_ascii_alphabetic(), |c: char| c.is_ascii_digit()];
    kinds.into_iter().any(|kind| number.contains(kind) && !expression.contains(kind))
}

/// Whether `expression` has operands side by side, and so needs no space to concatenate.
fn concatenates_without_spaces(expression: &str) -> bool {
    let is_concatenation = |left: char, right: char| {
        (left.is_alphanumeric() || ")*".contains(left)) && (right.is_alphanumeric() || right == '(')
    };
    expression
        .chars()
        .zip(expression.chars().skip(1))
        .any(|(left, right)| is_concatenation(left, right))
}

/// Whether `rest` goes on from `number` as in `1. 0*. 1`, before any prose or comment begins.
fn concatenates_with_spaced_dots(number: &str, rest: &str) -> bool {
    let is_formula =
        |token: &&str| !prose::is_word(token) && !token.starts_with(['#', '/', '%', '-']);
    let tokens: Vec<_> = rest.split_whitespace().take_while(is_formula).collect();
    let is_inner_label = |token: &str| is_number(token) && has_kind_missing_from(token, number);
    let is_factor =
        |token: &&str| token.len() > 1 && token.ends_with('.') && !is_inner_label(token);
    tokens.iter().rev().skip(1).any(is_factor)
}
