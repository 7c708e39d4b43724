//! Tokens that nest, such as Rust's block comments, which no finite automaton can match.
//!
//! The automaton matches only the opener. From there a counter goes up at each opener and down at
//! each closer, and the token ends where it comes to 0. The search can be resumed on a longer
//! input.
//!
//! ```text
//! input   /* a /* b */ c */ d
//! depth    1    2    1    0
//! ```

use crate::runtime::lexer::lexing;

/// The strings that begin and end a token that nests. Neither is empty.
#[derive(Clone, Copy, Debug)]
pub struct Delimiters<'a> {
    /// The string that adds a level.
    pub opener: &'a [u8],
    /// The string that ends one.
    pub closer: &'a [u8],
}

/// A search for the closer that belongs to an opener.
#[derive(Clone, Copy, Debug)]
pub struct Nesting<'a> {
    delimiters: Delimiters<'a>,
    /// The number of openers before `at` that are not closed.
    depth: usize,
    /// Where the search goes on. It is never inside a delimiter.
    at: usize,
}

/// Begins the search after an opener that ends at `at`.
#[inline]
pub fn after_opener(delimiters: Delimiters<'_>, at: usize) -> Nesting<'_> {
    Nesting { delimiters, depth: 1, at }
}

/// Returns the end of the token whose opener ends at `at`, if the input so far closes it.
#[inline]
pub fn end(delimiters: Delimiters<'_>, source: lexing::Source<'_>, at: usize) -> Option<usize> {
    find_closer(&mut after_opener(delimiters, at), source.input, source.is_complete)
}

/// Returns the end of the token, if `input` closes it. If not, `open` can go on with a longer
/// input.
#[inline]
pub fn find_closer(open: &mut Nesting<'_>, input: &[u8], is_complete: bool) -> Option<usize> {
    let Delimiters { opener, closer } = open.delimiters;
    while open.depth > 0 {
        let begins_neither = |&&byte: &&u8| byte != opener[0] && byte != closer[0];
        open.at += input[open.at..].iter().take_while(begins_neither).count();
        let rest = &input[open.at..];
        if rest.is_empty() {
            return None;
        }
        if !is_complete && (is_cut_off(opener, rest) || is_cut_off(closer, rest)) {
            return None;
        }
        // Where one begins with the other, the longer counts.
        let closes = rest.starts_with(closer);
        if rest.starts_with(opener) && (!closes || opener.len() > closer.len()) {
            open.depth += 1;
            open.at += opener.len();
        } else if closes {
            open.depth -= 1;
            open.at += closer.len();
        } else {
            open.at += 1;
        }
    }
    Some(open.at)
}

/// Returns true if more input could make `rest` into `delimiter`.
#[inline]
fn is_cut_off(delimiter: &[u8], rest: &[u8]) -> bool {
    rest.len() < delimiter.len() && delimiter.starts_with(rest)
}
