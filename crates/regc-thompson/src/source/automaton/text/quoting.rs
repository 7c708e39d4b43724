//! The quoted fields of RFC 4180 that hold a quote or a line break.
//!
//! The cells of a table are slices of its lines, so such a field is rewritten first: it goes on
//! one line, each doubled quote becomes one, and [`FIELD_QUOTE`] takes the place of the outer two.

use crate::source::automaton::rewritten::Rewritten;
use crate::source::automaton::words::Item;

/// A noncharacter, which Unicode keeps free for a program's own use.
pub(super) const FIELD_QUOTE: char = '\u{FDD0}';
const FIELD_ENDS: [char; 4] = [',', ';', '\t', '\n'];

/// Returns `text` with those fields rewritten, if it has any.
pub(super) fn rewritten(text: &str) -> Option<Rewritten> {
    let whole = Item { raw: text, at: 0 };
    let mut output = Rewritten::default();
    let mut copied = 0;
    let mut searched = 0;
    while let Some(offset) = text[searched..].find('"') {
        let start = searched + offset;
        searched = start + 1;
        let Some(field) = field_at(text, start) else { continue };
        searched = start + field.len();
        if field[1..field.len() - 1].contains(['"', '\n']) {
            output.copy(whole.part(&text[copied..start]));
            push_field(&mut output, whole.part(field));
            copied = searched;
        }
    }
    if copied == 0 {
        return None;
    }
    output.copy(whole.part(&text[copied..]));
    Some(output)
}

/// Returns the quoted field that begins at `start`, with its quotes, if one does.
fn field_at(text: &str, start: usize) -> Option<&str> {
    let before = text[..start].trim_end_matches(' ');
    if !before.is_empty() && !before.ends_with(FIELD_ENDS) {
        return None;
    }
    let mut end = start + 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            break;
        }
        end += 1;
    }
    let after = text[end..].trim_start_matches(' ');
    (after.is_empty() || after.starts_with(FIELD_ENDS)).then(|| &text[start..end])
}

fn push_field(output: &mut Rewritten, field: Item) {
    let content = match &field.raw[1..field.raw.len() - 1] {
        "\n" => r"\n".into(),
        inside => inside.replace("\"\"", "\"").replace('\n', " "),
    };
    output.push(&format!("{FIELD_QUOTE}{content}{FIELD_QUOTE}"), field.span());
}
