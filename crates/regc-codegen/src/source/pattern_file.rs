//! Pattern files: one alternative on each line, or one `(?x)` pattern.

use regc_thompson::Diagnostic;
use regc_thompson::syntax::Syntax;

use super::{Content, Reading};

pub(super) fn read(reading: &mut Reading) -> Result<Content, Diagnostic> {
    let start = skip_title(reading);
    let text = &reading.text[start..];
    let is_one_pattern = text.trim_start().starts_with("(?x");
    let start = if is_one_pattern { reading.text.len() - text.trim_start().len() } else { start };
    // Empty lines take the title's place, so that every offset stays as it is.
    let text = "\n".repeat(if is_one_pattern { 0 } else { start }) + &reading.text[start..];
    let shift = if is_one_pattern { start } else { 0 };

    let known_notes = reading.notes.len();
    let mut content =
        reading.pattern(&text, !is_one_pattern).map_err(|error| error.shifted(shift))?;
    reading.notes[known_notes..].iter_mut().for_each(|note| *note = note.clone().shifted(shift));
    if let Content::Pattern(pattern) = &mut content {
        let places = pattern.largest_repeat.iter_mut().map(|repeat| &mut repeat.1);
        places
            .chain(&mut pattern.boundary)
            .for_each(|span| *span = span.start + shift..span.end + shift);
        if text.trim().is_empty() {
            reading.notes.push(
                Diagnostic::warning("the file holds no pattern, so nothing matches")
                    .help("write one alternative on each line"),
            );
        } else if !is_one_pattern {
            warn_of_doubtful_lines(&text, pattern.syntax, &mut reading.notes);
        }
    }
    Ok(content)
}

/// Reads each line that is not empty as a member of a set.
pub(super) fn read_set(reading: &mut Reading) -> Result<Content, Diagnostic> {
    let start = skip_title(reading);
    let text = "\n".repeat(start) + &reading.text[start..];
    let members = lines(&text).filter(|(_, line)| !line.is_empty());
    let content = reading.set(members.map(|(at, line)| at..at + line.len()).collect())?;
    if let Content::Pattern(pattern) = &content {
        warn_of_doubtful_lines(&text, pattern.syntax, &mut reading.notes);
    }
    Ok(content)
}

/// Each line with its offset.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}

/// The length of the title: first lines of `#`, a space and plain words, above other lines.
pub(crate) fn title_length(text: &str) -> usize {
    let is_title = |line: &str| {
        line.starts_with("# ") && !line.contains(['\\', '[', '*', '+', '?', '|', '{', '^', '$'])
    };
    let lines = text.split_inclusive('\n').take_while(|line| is_title(line) || *line == "\n");
    let (title, body) = text.split_at(lines.map(str::len).sum());
    if title.contains('#') && !body.trim().is_empty() { title.len() } else { 0 }
}

/// Notes the title, if there is one, and gives its length.
fn skip_title(reading: &mut Reading) -> usize {
    let length = title_length(reading.text);
    let Some(at) = reading.text[..length].find('#') else { return 0 };
    reading.notes.push(
        Diagnostic::note("reading this line as a title, not as a pattern")
            .at(at..at + 1)
            .help(r"write `\#` to match it"),
    );
    length
}

/// Warns of the first line that looks like a comment, and the first with white space at an end.
fn warn_of_doubtful_lines(text: &str, syntax: Syntax, notes: &mut Vec<Diagnostic>) {
    if let Some((at, _)) = lines(text).find(|(_, line)| line.starts_with("# ")) {
        let warning =
            Diagnostic::warning("this line looks like a comment, but is one of the alternatives")
                .at(at..at + 1);
        notes.push(warning.help(r"remove it, or write `\#` if it is meant"));
    }
    if let Some((at, line)) =
        lines(text).find(|(_, line)| syntax == Syntax::Regex && line.trim() != *line)
    {
        let warning =
            Diagnostic::warning("white space at the start or end of a line is part of its pattern")
                .at(at..at + line.len());
        notes.push(warning.help(r"remove it, or write `\x20` or `\t` if it is meant"));
    }
}
