//! Tokens that nest, which no automaton can match.

use crate::runtime::lexer::lexing;

/// The end of the closer that belongs to an opener which ends at `at`, if that is known.
#[inline]
pub fn end(
    [opener, closer]: [&[u8]; 2],
    (input, _, is_complete): lexing::Source<'_>,
    mut at: usize,
) -> Option<usize> {
    let mut depth = 1usize;
    while depth > 0 {
        at += input[at..].iter().position(|&byte| byte == opener[0] || byte == closer[0])?;
        let rest = &input[at..];
        if !is_complete
            && [opener, closer].iter().any(|end| rest.len() < end.len() && end.starts_with(rest))
        {
            return None;
        }
        // Where one begins with the other, the longer counts.
        (depth, at) = match (rest.starts_with(opener), rest.starts_with(closer)) {
            (true, closes) if !closes || opener.len() > closer.len() => {
                (depth + 1, at + opener.len())
            }
            (_, true) => (depth - 1, at + closer.len()),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}
