//! The XML of a JFLAP file.

use roxmltree::{Document, Node};

use crate::Diagnostic;
use crate::source::automaton::{blank, without_title};
use crate::text::excerpt;

pub(super) const SAVE_AGAIN: &str = "save a finite automaton from JFLAP";
/// The deepest nesting of elements, which the XML parser follows by recursion.
const DEEPEST: usize = 100;

/// Returns `text` without a title and an XML declaration, and with every offset unchanged.
pub(super) fn prepared(text: &str) -> String {
    let mut text = without_title(text);
    // The text is decoded already, and XML would refuse a declaration that is not the very first
    // thing.
    if let Some(start) = text.find("<?xml ")
        && let Some(length) = text[start..].find("?>")
    {
        text.replace_range(start..start + length + 2, &blank(&text[start..start + length + 2]));
    }
    text
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Diagnostic> {
    check_depth(text)?;
    Document::parse(text).map_err(|error| {
        // The parser counts lines and characters from 1.
        let line_start: usize =
            text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let at = line_start
            + text[line_start..]
                .chars()
                .take(error.pos().col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>();
        Diagnostic::error(format!("invalid XML: {}", excerpt(&error.to_string(), 200)))
            .at(at..at)
            .help(SAVE_AGAIN)
    })
}

/// Refuses elements that nest so deeply that the parser could overflow the stack. Any other
/// mistake is left to the parser.
fn check_depth(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(offset) = text[at..].find('<') {
        let start = at + offset;
        let rest = &text[start..];
        let closer = closer_of_non_element(rest);
        let Some(length) = closer.map_or_else(|| tag_length(rest), |closer| rest.find(closer))
        else {
            break;
        };
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if closer.is_none() && !rest[..length].ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST {
            return Err(Diagnostic::error(format!("elements nest more than {DEEPEST} deep"))
                .at(start..start + length)
                .help(SAVE_AGAIN));
        }
        at = start + length.max(1);
    }
    Ok(())
}

/// Returns what ends `markup`, if that begins a comment, character data or an instruction.
fn closer_of_non_element(markup: &str) -> Option<&'static str> {
    let kinds = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    kinds.into_iter().find_map(|(opener, closer)| markup.starts_with(opener).then_some(closer))
}

/// Returns the offset of the first `>` of `tag` that is outside quotes.
fn tag_length(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    for (at, c) in tag.char_indices() {
        match open_quote {
            Some(quote) if c == quote => open_quote = None,
            None if matches!(c, '"' | '\'') => open_quote = Some(c),
            None if c == '>' => return Some(at),
            _ => {}
        }
    }
    None
}

/// Whether `node` is an element called `tag`, in any case.
pub(super) fn is(node: Node, tag: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(tag)
}

pub(super) fn child<'a, 'b>(node: Node<'a, 'b>, tag: &str) -> Option<Node<'a, 'b>> {
    node.children().find(|child| is(*child, tag))
}

/// Returns the text that is directly inside `node`.
pub(super) fn content(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// Returns the child `tag`, which `node` must have.
pub(super) fn required<'a, 'b>(node: Node<'a, 'b>, tag: &str) -> Result<Node<'a, 'b>, Diagnostic> {
    child(node, tag).ok_or_else(|| {
        Diagnostic::error(format!("this {} has no `<{tag}>`", excerpt(node.tag_name().name(), 40)))
            .at(node.range())
            .help(SAVE_AGAIN)
    })
}
