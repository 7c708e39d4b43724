//! Recognizes the usual names of an expression: `L_1 =`, `L(M) =`, `Answer:`.
//!
//! These are recognized by their shape, so they are found even where `=` and `:` may be symbols.

use regc_backend::base::text::truncated;

use super::prose::{ANSWER_WORDS, EXPRESSION_WORDS};
use super::symbols::{Symbols, has_operator};

/// The most bytes of a name.
const LONGEST_NAME: usize = 30;

/// A usual name for an expression, and what follows its `=` or `:`.
pub(super) struct Named<'a> {
    pub(super) name: &'a str,
    pub(super) rest: &'a str,
}

/// Splits `text` after the name that it begins with.
pub(super) fn split<'a>(text: &'a str, symbols: &Symbols) -> Option<Named<'a>> {
    let end =
        truncated(text, LONGEST_NAME).find(['=', ':']).or_else(|| end_of_abbreviation(text))?;
    let name = text[..end].trim_end();
    let after = text[end..].strip_prefix(":=").unwrap_or(&text[end + 1..]);
    let is_spaced = after.is_empty() || after.starts_with(char::is_whitespace);
    let is_usual = match variable(name) {
        Some('L' | 'R') => true,
        Some(letter) => is_spaced && (letter.is_uppercase() || "rα".contains(letter)),
        None => (is_spaced || name.starts_with(char::is_uppercase)) && is_caption(name),
    };
    let is_string = symbols.is_known() && symbols.can_spell(&text[..=end]);
    (is_usual && !is_string).then(|| Named { name, rest: after.trim_start() })
}

/// Returns the offset of the mark in `Ans.`, `Ans)` or `Sol-`.
fn end_of_abbreviation(text: &str) -> Option<usize> {
    let end = text.find(|c: char| !c.is_ascii_alphabetic())?;
    (text[end..].starts_with(['.', ')', '-']) && ANSWER_WORDS.has(&text[..end])).then_some(end)
}

/// Returns the letter of a name such as `L`, `R2`, `L_{1}`, `L₁'` or `L(M)`.
fn variable(name: &str) -> Option<char> {
    let mut chars = name.chars();
    let letter = chars.next().filter(|c| c.is_alphabetic())?;
    let (index, argument) = chars.as_str().split_once('(').unwrap_or((chars.as_str(), ")"));
    let is_index = match index.strip_prefix('_') {
        Some(subscript) => subscript.chars().all(|c| c.is_alphanumeric() || "{}".contains(c)),
        None => index.chars().all(|c| c.is_numeric() || c == '\''),
    };
    (is_index && argument.ends_with(')')).then_some(letter)
}

/// Whether `name` is like `Answer`, `Regular expression` or `Solution 2`.
fn is_caption(name: &str) -> bool {
    let is_telling = |word| {
        ANSWER_WORDS.has(word)
            || EXPRESSION_WORDS.has(word)
            || ["Key", "Reference", "Pattern", "Language"].contains(&word)
    };
    !has_operator(name) && name.split_whitespace().any(is_telling)
}
