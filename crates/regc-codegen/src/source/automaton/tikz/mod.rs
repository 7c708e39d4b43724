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

use regc_thompson::Diagnostic;

use self::picture::{Canvas, Picture};
use super::tex::Macros;
use super::words::Item;
use super::{Automaton, Draft, tex, without_title};
use crate::source::Reading;

const BEGIN: &str = r"\begin{tikzpicture}";
const END: &str = r"\end{tikzpicture}";

/// A file, cut at its picture.
struct Parts<'a> {
    preamble: Item<'a>,
    /// The picture's options and its statements.
    body: Item<'a>,
}

/// Whether `text` has a picture, or the statements of one.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let begins_picture = |line: &str| {
        let is_command = |before: &str| !before.ends_with('\\') && !before.contains('%');
        let is_state = line.starts_with(r"\node") && line.contains("state") && line.contains("};");
        is_state || line.split_once(BEGIN).is_some_and(|(before, _)| is_command(before))
    };
    text.lines().map(str::trim).any(|line| !line.starts_with('#') && begins_picture(line))
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let text = tex::without_comments(&without_title(reading.text));
    let Parts { preamble, body } = parts(Item { raw: &text, at: 0 })?;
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
    let Some((preamble, rest)) = file.raw.split_once(BEGIN) else {
        return Ok(Parts { preamble: file.part(&file.raw[..0]), body: file });
    };
    if let Some(second) = rest.find(BEGIN) {
        return Err(Diagnostic::error("this is a second picture")
            .at(file.part(&rest[second..second + BEGIN.len()]).span())
            .help("keep one automaton in a file, or put `%` before the lines of the others"));
    }
    let (body, _) = rest.split_once(END).ok_or_else(|| {
        Diagnostic::error("this picture has no end")
            .at(preamble.len()..preamble.len() + BEGIN.len())
            .help(format!("add `{END}`"))
    })?;
    Ok(Parts { preamble: file.part(preamble), body: file.part(body) })
}
