//! Taking out of a LaTeX file what LaTeX does not read.

use super::scanner::Scanner;
use crate::source::automaton::blank;
use crate::source::automaton::words::Item;

/// A kind of text that LaTeX does not run.
struct Skipped {
    opener: &'static str,
    closer: &'static str,
}

const SKIPPED: [Skipped; 5] = [
    Skipped { opener: r"\begin{comment}", closer: r"\end{comment}" },
    Skipped { opener: r"\begin{verbatim}", closer: r"\end{verbatim}" },
    Skipped { opener: r"\begin{lstlisting}", closer: r"\end{lstlisting}" },
    Skipped { opener: r"\begin{minted}", closer: r"\end{minted}" },
    Skipped { opener: r"\iffalse", closer: r"\fi" },
];

/// Returns `text` with white space in place of its comments, so that every offset stays as it is.
pub(in crate::source::automaton) fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut scanner = Scanner::new(Item { raw: text, at: 0 });
    loop {
        if let Some(length) = comment_length(scanner.rest) {
            kept += &blank(scanner.take(length).raw);
        } else if let Some(token) = scanner.token() {
            kept += token.raw;
        } else {
            return kept;
        }
    }
}

/// Returns the length of the comment that `rest` begins with, if it begins with one.
fn comment_length(rest: Item) -> Option<usize> {
    let text = rest.raw;
    if text.starts_with('%') {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    if !text.starts_with('\\') {
        return None;
    }
    if text.starts_with(r"\end{document}") {
        return Some(text.len());
    }
    let Skipped { opener, closer } = SKIPPED.iter().find(|kind| text.starts_with(kind.opener))?;
    let mut scanner = Scanner::new(rest);
    while let Some(token) = scanner.token() {
        let from_token = &text[token.at - rest.at..];
        // The rest of a conditional runs, and `\fill` is no `\fi`.
        let ends = match *opener {
            r"\iffalse" => token.raw == *closer || token.raw == r"\else",
            _ => from_token.starts_with(closer),
        };
        if ends {
            return Some(token.at - rest.at + token.raw.len().max(closer.len()));
        }
    }
    Some(text.len())
}
