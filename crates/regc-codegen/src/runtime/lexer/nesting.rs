//! Tokens that nest, which no automaton can match. A counter follows the openers and the closers.

use crate::runtime::lexer::lexing;

/// A search for the closer that belongs to an opener.
#[derive(Clone, Copy, Debug)]
pub struct Nesting<'a> {
    opener: &'a [u8],
    closer: &'a [u8],
    /// The openers before `at` that are not closed.
    depth: usize,
    at: usize,
}

/// The search from an opener that ends at `at`.
#[inline]
pub fn after_opener([opener, closer]: [&[u8]; 2], at: usize) -> Nesting<'_> {
    Nesting { opener, closer, depth: 1, at }
}

/// The end of the closer that belongs to an opener which ends at `at`, if that is known.
#[inline]
pub fn end(
    delimiters: [&[u8]; 2],
    (input, _, is_complete): lexing::Source<'_>,
    at: usize,
) -> Option<usize> {
    find_closer(&mut after_opener(delimiters, at), input, is_complete)
}

/// The end of the closer, if `input` tells it. If not, `open` can go on with a longer input.
#[inline]
pub fn find_closer(open: &mut Nesting<'_>, input: &[u8], is_complete: bool) -> Option<usize> {
    let Nesting { opener, closer, .. } = *open;
    while open.depth > 0 {
        let is_other = |&&byte: &&u8| byte != opener[0] && byte != closer[0];
        open.at += input[open.at..].iter().take_while(is_other).count();
        let rest = &input[open.at..];
        let is_cut = |delimiter: &[u8]| rest.len() < delimiter.len() && delimiter.starts_with(rest);
        if rest.is_empty() || !is_complete && (is_cut(opener) || is_cut(closer)) {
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
