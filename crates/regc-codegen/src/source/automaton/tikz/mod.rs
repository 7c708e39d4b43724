//! Pictures of TikZ's `automata` library, by themselves or in a LaTeX document.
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

use regc_thompson::{Diagnostic, Span};

use self::picture::{Canvas, Picture};
use super::tex::Macros;
use super::words::Item;
use super::{Automaton, Draft, tex, text, without_title};
use crate::source::Reading;

const ENVIRONMENT: &str = "{tikzpicture}";

/// A file, cut at its picture.
struct Parts<'a> {
    preamble: Item<'a>,
    /// The picture's options and its statements.
    body: Item<'a>,
}

/// Whether `text` has a picture, or the statements of one.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let begins_picture = |line: &str| {
        let is_state = line.starts_with(r"\node") && line.contains("state") && line.contains("};");
        let begin = commands(r"\begin", line).next();
        is_state || begin.is_some_and(|begin| !line[..begin.start].contains('%'))
    };
    text.lines().map(str::trim).any(|line| !line.starts_with('#') && begins_picture(line))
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

fn parts(file: Item<'_>) -> Result<Parts<'_>, Diagnostic> {
    let mut begins = commands(r"\begin", file.raw);
    let Some(begin) = begins.next() else {
        return Ok(Parts { preamble: file.part(&file.raw[..0]), body: file });
    };
    if let Some(second) = begins.next() {
        return Err(Diagnostic::error("this is a second picture")
            .at(second)
            .help("keep one automaton in a file, or put `%` before the lines of the others"));
    }
    let Some(end) = commands(r"\end", file.raw).find(|end| end.start >= begin.end) else {
        return Err(Diagnostic::error("this picture has no end")
            .at(begin)
            .help(r"add `\end{tikzpicture}`"));
    };
    let preamble = file.part(&file.raw[..begin.start]);
    Ok(Parts { preamble, body: file.part(&file.raw[begin.end..end.start]) })
}

/// Each place where `command` begins or ends a picture. In a pattern its backslash is doubled.
fn commands<'a>(command: &'a str, text: &'a str) -> impl Iterator<Item = Span> + 'a {
    text.match_indices(ENVIRONMENT).filter_map(move |(at, _)| {
        let before = text[..at].trim_end().strip_suffix(command)?;
        (!before.ends_with('\\')).then_some(before.len()..at + ENVIRONMENT.len())
    })
}
