//! Removes comments, which run from `#`, `//`, `%`, `--` or `/*` to the end of the line.
//!
//! A mark that may be a symbol begins a comment only if a space is before it and words are after
//! it.

use regc_backend::base::text::truncated;

use super::prose;
use super::symbols::{Symbols, has_operator};

const MARKS: [&str; 5] = ["#", "//", "%", "--", "/*"];
/// The most bytes of a comment that are looked at to see whether it is one.
const LOOKAHEAD: usize = 200;

/// Returns `line` without its comment. A line that begins with `;` is all comment.
pub(super) fn without_comment<'a>(line: &'a str, symbols: &Symbols) -> &'a str {
    if line.starts_with(';') && !symbols.contains(';') {
        return "";
    }
    let begins_comment = |&at: &usize| {
        let (before, rest) = line.split_at(at);
        let mark = MARKS.into_iter().find(|mark| rest.starts_with(mark));
        mark.is_some_and(|mark| is_comment(before, mark, &rest[mark.len()..], symbols))
    };
    let start = line.char_indices().map(|(at, _)| at).find(begins_comment);
    line[..start.unwrap_or(line.len())].trim_end()
}

/// Whether `mark` begins a comment, given the text `before` and `after` it on its line.
fn is_comment(before: &str, mark: &str, after: &str, symbols: &Symbols) -> bool {
    let after = truncated(after, LOOKAHEAD);
    let is_set_off = before.is_empty() || before.ends_with(char::is_whitespace);
    let tokens = || after.split_whitespace();
    if symbols.can_spell(mark.trim_end_matches('*')) {
        let has_foreign_word = tokens().any(|token| prose::is_foreign_word(token, symbols));
        let stands_alone = after.trim_start_matches(mark).starts_with(char::is_whitespace);
        return is_set_off && (has_foreign_word || stands_alone && tokens().any(prose::is_word));
    }
    if before.is_empty() {
        return true;
    }
    if tokens().any(prose::is_word) {
        return !before.ends_with('\\');
    }
    // `#` is a common symbol, so `0* # 1*` is an answer over the wrong alphabet.
    is_set_off && !(mark == "#" && has_operator(after))
}
