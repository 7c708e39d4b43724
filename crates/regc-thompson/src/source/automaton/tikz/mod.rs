//! Pictures of TikZ's `automata` library, by themselves or in a LaTeX document.
//!
//! ```text
//! \node[state, initial] (p) {$p$};
//! \node[state, accepting] (q) {$q$};
//! \path[->] (p) edge node {a} (q);
//! ```
//!
//! `statements` and `path` find which nodes the lines join, by their names alone, and `meaning`
//! reads those as an automaton. Only `designer` goes by positions.

mod designer;
mod meaning;
mod options;
mod path;
mod picture;
mod statements;
mod tips;

use self::picture::{Canvas, Picture};
use super::tex::Macros;
use super::tex::pictures::picture_commands;
use super::words::Item;
use super::{Automaton, Draft, tex, text, without_title};
use crate::Diagnostic;
use crate::source::reading::Reading;

/// A file, cut at its picture.
struct Parts<'a> {
    preamble: Item<'a>,
    /// The picture's options and its statements.
    body: Item<'a>,
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let source = tex::without_comments(&without_title(reading.text));
    let Parts { preamble, body } = parts(Item { raw: &source, at: 0 })?;
    if text::has_tabular(preamble.raw) || text::has_tabular(&source[body.span().end..]) {
        let warning = Diagnostic::warning("reading the picture, and not the transition table");
        reading.notes.push(warning.help("keep one automaton in a file, or pass `--from table`"));
    }
    let macros = Macros::defined_in(preamble);
    let mut canvas = Canvas { picture: Picture::default(), macros, budget: reading.budget };
    match designer::statements(body) {
        Some(statements) => designer::draw(&statements, &mut canvas)?,
        None => statements::draw(preamble, body, &mut canvas)?,
    }
    let picture = canvas.picture;
    meaning::automaton(&picture, Draft::new(reading))
}

/// Finds the one picture of `file`. A file with no `tikzpicture` is taken for the inside of one.
fn parts(file: Item<'_>) -> Result<Parts<'_>, Diagnostic> {
    let mut begins = picture_commands(r"\begin", file.raw);
    let Some(begin) = begins.next() else {
        return Ok(Parts { preamble: file.part(&file.raw[..0]), body: file });
    };
    if let Some(second) = begins.next() {
        return Err(Diagnostic::error("this is a second picture")
            .at(second)
            .help("keep one automaton in a file, or put `%` before the lines of the others"));
    }
    let Some(end) = picture_commands(r"\end", file.raw).find(|end| end.start >= begin.end) else {
        return Err(Diagnostic::error("this picture has no end")
            .at(begin)
            .help(r"add `\end{tikzpicture}`"));
    };
    let preamble = file.part(&file.raw[..begin.start]);
    Ok(Parts { preamble, body: file.part(&file.raw[begin.end..end.start]) })
}
