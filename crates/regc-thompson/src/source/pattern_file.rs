//! Pattern files: one alternative on each line, or one `(?x)` pattern.

use super::reading::Reading;
use crate::CollectVec;
use crate::syntax::{Pattern, Syntax};
use crate::{Diagnostic, Span};

/// Reads the file as one pattern.
pub(super) fn read(reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    let title = skip_title(reading);
    let body = reading.text[title..].trim_start();
    if let Some(span) = verbose_span(reading.text) {
        return read_verbose(span.start, reading);
    }
    let text = without_title(reading.text, title);
    let pattern = reading.alternatives(&text)?;
    if body.is_empty() {
        reading.notes.push(
            Diagnostic::warning("the file holds no pattern, so nothing matches")
                .help("write one alternative on each line"),
        );
    } else {
        warn_of_doubtful_lines(&text, pattern.syntax, &mut reading.notes);
    }
    Ok(pattern)
}

/// Returns the span of the one `(?x)` pattern that `text` holds, if it is that kind of file.
pub(super) fn verbose_span(text: &str) -> Option<Span> {
    let body = text[title_length(text)..].trim_start();
    body.starts_with("(?x").then(|| text.len() - body.len()..text.len())
}

/// Returns the span of each line of `text` after its title.
pub(super) fn body_lines(text: &str) -> Vec<Span> {
    let title = title_length(text);
    lines(text).filter(|line| line.start >= title).collect_vec()
}

/// Reads the `(?x)` pattern that begins at `start`, and moves its spans to their place in the file.
fn read_verbose(start: usize, reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    let earlier_notes = reading.notes.len();
    let text = &reading.text[start..];
    let mut pattern = reading.pattern(text).map_err(|error| error.shifted(start))?;
    let note_spans = reading.notes[earlier_notes..].iter_mut().flat_map(|note| &mut note.span);
    let repeat_span = pattern.largest_repeat.iter_mut().map(|repeat| &mut repeat.span);
    for span in note_spans.chain(repeat_span).chain(&mut pattern.boundary) {
        *span = span.start + start..span.end + start;
    }
    Ok(pattern)
}

/// Reads each line that is not empty as a member of a set.
pub(super) fn read_set(reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    let title = skip_title(reading);
    let text = without_title(reading.text, title);
    let pattern = reading.set(lines(&text).filter(|line| !line.is_empty()).collect_vec())?;
    warn_of_doubtful_lines(&text, pattern.syntax, &mut reading.notes);
    Ok(pattern)
}

/// Returns `text` with empty lines in place of its first `title` bytes, so that no offset moves.
fn without_title(text: &str, title: usize) -> String {
    "\n".repeat(title) + &text[title..]
}

/// Returns the span of each line, without its line end.
fn lines(text: &str) -> impl Iterator<Item = Span> {
    let mut next_start = 0;
    text.split('\n').map(move |line| {
        let span = next_start..next_start + line.len();
        next_start = span.end + 1;
        span
    })
}

/// Returns the length in bytes of the title of `text`, or 0. A title is first lines that consist of
/// `# ` and plain words, above other lines.
pub fn title_length(text: &str) -> usize {
    let is_title = |line: &str| {
        line.starts_with("# ") && !line.contains(['\\', '[', '*', '+', '?', '|', '{', '^', '$'])
    };
    let lines = text.split_inclusive('\n').take_while(|line| is_title(line) || *line == "\n");
    let (title, body) = text.split_at(lines.map(str::len).sum());
    if title.contains('#') && !body.trim().is_empty() { title.len() } else { 0 }
}

/// Notes the title, if there is one, and returns its length.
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
    if let Some(line) = lines(text).find(|line| text[line.clone()].starts_with("# ")) {
        let warning =
            Diagnostic::warning("this line looks like a comment, but is one of the alternatives")
                .at(line.start..line.start + 1);
        notes.push(warning.help(r"remove it, or write `\#` if it is meant"));
    }
    let has_margin = |line: &Span| text[line.clone()].trim().len() != line.len();
    if syntax.is_regex_like()
        && let Some(line) = lines(text).find(has_margin)
    {
        let warning =
            Diagnostic::warning("white space at the start or end of a line is part of its pattern")
                .at(line);
        notes.push(warning.help(r"remove it, or write `\x20` or `\t` if it is meant"));
    }
}
