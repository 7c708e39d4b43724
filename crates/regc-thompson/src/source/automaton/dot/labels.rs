//! The text that Graphviz draws for a label.

use html_escape::decode_html_entities;

use super::tokens::Id;
use crate::source::automaton::tex::{Macros, Place, Typesetter};
use crate::source::automaton::words::Item;
use crate::text::truncated;

/// The most bytes of a name that an escape puts into a label.
const LONGEST_NAME: usize = 20;

/// What an escape such as `\N` stands for.
pub(super) struct Substitution<'a> {
    pub(super) letter: char,
    pub(super) name: &'a str,
}

/// Returns the lines that Graphviz draws for `label`.
pub(super) fn drawn(label: &Id, substitutions: &[Substitution]) -> String {
    if label.is_html { without_tags(&label.text) } else { drawn_string(&label.text, substitutions) }
}

/// Returns the lines that Graphviz draws for a quoted string, or for the id of a node with no
/// label.
pub(super) fn drawn_string(text: &str, substitutions: &[Substitution]) -> String {
    let text = decode_html_entities(text);
    let mut drawn = String::new();
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            drawn.push(c);
            continue;
        }
        let Some(escaped) = chars.next() else { break };
        match substitutions.iter().find(|substitution| substitution.letter == escaped) {
            Some(Substitution { name, .. }) => {
                drawn += &drawn_string(truncated(name, LONGEST_NAME), &[]);
            }
            None if matches!(escaped, 'n' | 'l' | 'r') => drawn.push('\n'),
            None => drawn.push(escaped),
        }
    }
    drawn
}

/// Returns what `label` prints if it is a formula such as `$\lambda$`, which is written for
/// dot2tex.
pub(super) fn formula(label: &Id) -> Option<String> {
    let source = label.text.trim().replace(r"\\", r"\");
    let inside = source.strip_prefix('$')?.strip_suffix('$')?;
    let macros = Macros::default();
    let mut typesetter = Typesetter::new(&macros, Place::Label);
    typesetter.typeset(Item { raw: &source, at: 0 }).ok()?;
    let is_formula = !inside.is_empty() && !inside.starts_with([',', ' ']);
    (is_formula && typesetter.unknown.is_none()).then(|| typesetter.output.text().into())
}

/// Returns the text of an HTML label. A `<br/>` and a cell of a table end a line, and a line end
/// does not.
fn without_tags(html: &str) -> String {
    let mut drawn = String::new();
    let mut rest = html;
    loop {
        let (text, markup) = rest.split_once('<').unwrap_or((rest, ""));
        drawn += &decode_html_entities(&text.replace(['\n', '\t'], ""));
        let closer = if markup.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, after)) = markup.split_once(closer) else { return drawn };
        let tag = tag.to_ascii_lowercase();
        if tag.starts_with("br") || tag.starts_with("/td") {
            drawn.push('\n');
        }
        rest = after;
    }
}
