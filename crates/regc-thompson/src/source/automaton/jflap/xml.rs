//! The XML of a JFLAP file.

use roxmltree::{Document, Node};

use crate::Diagnostic;
use crate::source::automaton::{blank, without_title};
use crate::text::excerpt;

pub(super) const SAVE_AGAIN: &str = "save a finite automaton from JFLAP";
/// The deepest nesting of elements, which the XML parser follows by recursion.
const DEEPEST: usize = 100;

/// `text` as the parser takes it, with every offset unchanged.
pub(super) fn prepared(text: &str) -> String {
    let mut text = without_title(text);
    // The text is decoded already, and XML would refuse a declaration that is not the very first thing.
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

fn check_depth(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        let closer = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(opener, _)| rest.starts_with(opener));
        let mut quote = None;
        let tag_end = |c: char| {
            quote = if quote == Some(c) {
                None
            } else {
                quote.or(Some(c).filter(|c| matches!(c, '"' | '\'')))
            };
            c == '>' && quote.is_none()
        };
        let Some(length) =
            closer.map_or_else(|| rest.find(tag_end), |(_, closer)| rest.find(closer))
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

pub(super) fn is(node: Node, tag: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(tag)
}

pub(super) fn child<'a, 'b>(node: Node<'a, 'b>, tag: &str) -> Option<Node<'a, 'b>> {
    node.children().find(|child| is(*child, tag))
}

pub(super) fn content(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// The child that `node` must have.
pub(super) fn required<'a, 'b>(node: Node<'a, 'b>, tag: &str) -> Result<Node<'a, 'b>, Diagnostic> {
    child(node, tag).ok_or_else(|| {
        Diagnostic::error(format!("this {} has no `<{tag}>`", excerpt(node.tag_name().name(), 40)))
            .at(node.range())
            .help(SAVE_AGAIN)
    })
}
