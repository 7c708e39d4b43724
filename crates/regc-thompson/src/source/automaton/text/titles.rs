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

pub(super) enum Column<'a> {
    Symbols(Word<'a>),
    /// It says yes or no for each state.
    Flag(Marks),
    /// It has the ε-closure of each state.
    Closure(Item<'a>),
    /// Its title is no symbol.
    Remark(Item<'a>),
}

/// The column below `title`.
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

fn flag(title: &str) -> Option<Marks> {
    let title = title.trim_end_matches('?').replace('_', " ");
    match title.trim_start_matches("is ").trim_end_matches(" state") {
        "start" | "initial" => Some(Marks { is_start: true, is_accepting: false }),
        "accept" | "accepts" | "accepting" | "final" => {
            Some(Marks { is_start: false, is_accepting: true })
        }
        _ => None,
    }
}

/// The symbols of `a` or `a,b`. A `#` that is not in that list begins a comment.
fn symbols(text: Item<'_>) -> Option<Word<'_>> {
    if text.raw.chars().count() == 1 {
        return Some(vec![text]);
    }
    let only_word = |words: Vec<_>| <[Word; 1]>::try_from(words).ok();
    let [symbols] =
        only_word(listed(text.raw, text.at)).or_else(|| only_word(words(text.raw, text.at)))?;
    symbols.iter().all(|symbol| is_symbol(symbol.raw)).then_some(symbols)
}

/// `ε-closure`, `ECLOSE`, `ε*` and `E(q)`.
fn names_closure(title: &str) -> bool {
    let starred = title.strip_suffix('*').map(|stem| stem.trim_end_matches('^'));
    title.contains("closure")
        || title.contains("eclose")
        || title == "e(q)"
        || starred.is_some_and(is_epsilon)
}

/// `ε-move`, `λ transitions`, `e-moves`, `epsilon (ε)` and `empty string`.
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

/// The `a` of `δ(q, a)`.
fn second_argument(title: Item<'_>) -> Option<Word<'_>> {
    let (function, arguments) = title.raw.strip_suffix(')')?.split_once('(')?;
    let is_delta =
        ["δ", "d", "delta", "f", "t", "move"].contains(&&*function.trim().to_lowercase());
    let (_, symbol) = arguments.split_once(',').filter(|_| is_delta)?;
    symbols(title.part(symbol).trim())
}

/// The `0` of `input 0`, `x = 0`, `next state (0)` or `0-transition`.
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

/// `text` without the `=`, the `:` or the parentheses that part it from the word before.
fn without_leading_signs(text: &str) -> &str {
    let text = text.trim_start();
    let after_sign = text.strip_prefix(['=', ':', '_']);
    let inside = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    after_sign.or(inside).map(str::trim).filter(|rest| !rest.is_empty()).unwrap_or(text)
}

fn is_filler(word: &str) -> bool {
    is_one_of(word, &READING) || is_one_of(word, &MOVES) || is_one_of(word, &JOINING)
}

/// Whether `word` is one of `known` or its plural, in any case.
fn is_one_of(word: &str, known: &[&str]) -> bool {
    let singular = word.strip_suffix(['s', 'S']).unwrap_or(word);
    known
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word) || known.eq_ignore_ascii_case(singular))
}
