//! What the title of a column says about the cells below it.

use super::cells::{Marks, unwrapped};
use crate::source::automaton::words::{
    Item, Word, is_epsilon, is_symbol, listed, looks_like_epsilon, words,
};

/// Words which say that a column holds the moves on a symbol, as in `next state on 0`.
const READING: [&str; 8] = ["input", "on", "next", "symbol", "read", "reading", "goto", "via"];
/// Words for a move, as in `ε-move`.
const MOVES: [&str; 6] = ["move", "transition", "edge", "step", "arrow", "arc"];
/// Words that only join those.
const JOINING: [&str; 9] = ["state", "for", "of", "with", "when", "if", "is", "to", "after"];
/// Words for ε that are no symbol.
const EMPTY: [&str; 5] = ["empty", "null", "nil", "spontaneous", "silent"];

/// What a column holds.
pub(super) enum Column<'a> {
    /// It has the moves on these symbols.
    Symbols(Word<'a>),
    /// It says yes or no for each state.
    Flag(Marks),
    /// It has the ε-closure of each state.
    Closure(Item<'a>),
    /// Its title is no symbol.
    Remark(Item<'a>),
}

impl Column<'_> {
    pub(super) fn is_of_symbols(&self) -> bool {
        matches!(self, Self::Symbols(_))
    }
}

/// Returns what the column below `title` holds.
pub(super) fn column(title: Item<'_>) -> Column<'_> {
    if title.raw.chars().count() == 1 {
        return Column::Symbols(vec![title]);
    }
    let title = unwrapped(title);
    let lowercase = title.raw.to_lowercase();
    if let Some(marks) = flag(&lowercase) {
        Column::Flag(marks)
    } else if let Some(symbols) = symbols(title) {
        Column::Symbols(symbols)
    } else if names_closure(&lowercase) {
        Column::Closure(title)
    } else if names_epsilon_moves(&lowercase) {
        Column::Symbols(vec![Item { raw: "ε", at: title.at }])
    } else if let Some(symbols) = second_argument(title).or_else(|| among_words(title)) {
        Column::Symbols(symbols)
    } else {
        Column::Remark(title)
    }
}

/// Returns the mark that a title such as `Accepting?` or `is_start` asks about.
fn flag(title: &str) -> Option<Marks> {
    let title = title.trim_end_matches('?').replace('_', " ");
    match title.trim_start_matches("is ").trim_end_matches(" state") {
        "start" | "initial" => Some(Marks::START),
        "accept" | "accepts" | "accepting" | "final" => Some(Marks::ACCEPTING),
        _ => None,
    }
}

/// Returns the symbols of `a` or `a,b`. A `#` that is not in that list begins a comment.
fn symbols(text: Item<'_>) -> Option<Word<'_>> {
    if text.raw.chars().count() == 1 {
        return Some(vec![text]);
    }
    let only_word = |words: Vec<_>| <[Word; 1]>::try_from(words).ok();
    let [symbols] =
        only_word(listed(text.raw, text.at)).or_else(|| only_word(words(text.raw, text.at)))?;
    symbols.iter().all(|symbol| is_symbol(symbol.raw)).then_some(symbols)
}

/// Whether `title` is like `ε-closure`, `ECLOSE`, `ε*` or `E(q)`, in lower case.
fn names_closure(title: &str) -> bool {
    let starred = title.strip_suffix('*').map(|stem| stem.trim_end_matches('^'));
    title.contains("closure")
        || title.contains("eclose")
        || title == "e(q)"
        || starred.is_some_and(is_epsilon)
}

/// Whether `title` is like `ε-move`, `λ transitions`, `e-moves`, `epsilon (ε)` or `empty string`.
fn names_epsilon_moves(title: &str) -> bool {
    let words: Vec<_> = title
        .split(|c: char| c.is_whitespace() || "-‐‑–—_()/".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    let has_move = words.iter().any(|word| is_one_of(word, &MOVES));
    let means_epsilon = |word: &&str| {
        is_epsilon(word) || EMPTY.contains(word) || has_move && looks_like_epsilon(word)
    };
    let is_beside = |word: &&str| {
        is_filler(word) || looks_like_epsilon(word) || ["string", "word"].contains(word)
    };
    words.iter().any(means_epsilon)
        && words.iter().all(|word| means_epsilon(word) || is_beside(word))
}

/// Returns the `a` of `δ(q, a)`.
fn second_argument(title: Item<'_>) -> Option<Word<'_>> {
    let (function, arguments) = title.raw.strip_suffix(')')?.split_once('(')?;
    let is_delta =
        ["δ", "d", "delta", "f", "t", "move"].contains(&&*function.trim().to_lowercase());
    let (_, symbol) = arguments.split_once(',').filter(|_| is_delta)?;
    symbols(title.part(symbol).trim())
}

/// Returns the `0` of `input 0`, `x = 0`, `next state (0)` or `0-transition`. Filler words are
/// peeled off both ends, and one of them must speak of a move or an input.
fn among_words(title: Item<'_>) -> Option<Word<'_>> {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let mut rest = title.raw;
    let mut speaks_of_moves = false;
    loop {
        let after_first = rest.trim_start_matches(is_letter);
        let first = &rest[..rest.len() - after_first.len()];
        let before_last = rest.trim_end_matches(is_letter);
        let last = &rest[before_last.len()..];
        let is_variable = first.len() == 1 && after_first.trim().starts_with('=');
        if is_filler(first) || is_variable {
            speaks_of_moves |= !is_one_of(first, &JOINING);
            rest = without_leading_signs(after_first);
        } else if is_one_of(last, &MOVES) || is_one_of(last, &["input"]) {
            speaks_of_moves = true;
            rest = before_last.strip_suffix(['-', '–', '_']).unwrap_or(before_last).trim_end();
        } else {
            return symbols(title.part(rest)).filter(|_| speaks_of_moves);
        }
    }
}

/// Returns `text` without the `=`, the `:` or the parentheses that part it from the word before.
fn without_leading_signs(text: &str) -> &str {
    let text = text.trim_start();
    let after_sign = text.strip_prefix(['=', ':', '_']);
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    after_sign.or(inside).map(str::trim).filter(|rest| !rest.is_empty()).unwrap_or(text)
}

fn is_filler(word: &str) -> bool {
    is_one_of(word, &READING) || is_one_of(word, &MOVES) || is_one_of(word, &JOINING)
}

/// Whether `word` is one of `list` or its plural, in any case.
fn is_one_of(word: &str, list: &[&str]) -> bool {
    let singular = word.strip_suffix(['s', 'S']).unwrap_or(word);
    list.iter()
        .any(|entry| entry.eq_ignore_ascii_case(word) || entry.eq_ignore_ascii_case(singular))
}
