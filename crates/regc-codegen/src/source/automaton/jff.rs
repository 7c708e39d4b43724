//! JFLAP's `.jff` files, of versions 6 and 7.

use hashbrown::HashMap;
use regc_thompson::{Diagnostic, Expr, Span, SymbolSet};
use roxmltree::Node;

use super::{Automaton, blank, is_epsilon, without_title};
use super::{Draft, missing_state};
use crate::base::text::mention;
use crate::source::Reading;

const SAVE_AGAIN: &str = "save a finite automaton from JFLAP 6 or 7";
/// The deepest nesting of elements, which the XML parser follows by recursion.
const DEEPEST: usize = 100;

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let mut text = without_title(reading.text);
    // The text is decoded already, and XML would refuse a declaration that is not the very first thing.
    if let Some(start) = text.find("<?xml ")
        && let Some(length) = text[start..].find("?>")
    {
        text.replace_range(start..start + length + 2, &blank(&text[start..start + length + 2]));
    }
    check_depth(&text)?;
    let document = roxmltree::Document::parse(&text).map_err(|error| {
        let line_start: usize =
            text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let at = line_start
            + text[line_start..]
                .chars()
                .take(error.pos().col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>();
        Diagnostic::error(format!(
            "invalid XML: {}",
            crate::base::text::excerpt(&error.to_string(), 200)
        ))
        .at(at..at)
        .help(SAVE_AGAIN)
    })?;
    let root = document.root_element();
    check_type(root)?;

    let mut draft = Draft::new(reading);
    let mut states = HashMap::new();
    for node in root.descendants().filter(|node| is(*node, "state")) {
        let attribute = |key: &str| {
            node.attributes()
                .find(|found| found.name().eq_ignore_ascii_case(key))
                .map(|found| found.value())
        };
        let id = attribute("id").map(str::trim).filter(|id| !states.contains_key(id));
        let id = id.ok_or_else(|| {
            Diagnostic::error("this state has no `id` of its own").at(node.range()).help(SAVE_AGAIN)
        })?;
        let state = declare_unique(
            &mut draft,
            attribute("name")
                .filter(|name| !name.is_empty())
                .map_or(format!("q{id}"), String::from),
            node.range(),
        )?;
        states.insert(id, state);
        if child(node, "initial").is_some() {
            draft.set_start(state);
        }
        if child(node, "final").is_some() {
            draft.set_accepting(state);
        }
    }
    for (number, node) in root.descendants().filter(|node| is(*node, "transition")).enumerate() {
        let end = |tag: &str| {
            let end = child(node, tag).ok_or_else(|| {
                Diagnostic::error(format!("this transition has no `<{tag}>`"))
                    .at(node.range())
                    .help(SAVE_AGAIN)
            })?;
            states
                .get(content(end).trim())
                .copied()
                .ok_or_else(|| missing_state(content(end).trim(), end.range()))
        };
        let (from, to, read) = (end("from")?, end("to")?, child(node, "read"));
        let (text, span) = (read.map(content).unwrap_or_default(), read.unwrap_or(node).range());
        let mut inner_states = 0;
        for alternative in alternatives(&text, &span, draft.reading) {
            let labels = labels(&mut draft, alternative, &span)?;
            let mut at = from;
            for (position, label) in labels.iter().enumerate() {
                inner_states += 1;
                let next = if position + 1 == labels.len() {
                    to
                } else {
                    declare_unique(&mut draft, format!("t{number}.{inner_states}"), span.clone())?
                };
                draft.add_edge(at, label.clone(), next)?;
                at = next;
            }
        }
    }
    draft.finish("in JFLAP, right-click a state and choose Initial")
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

fn check_type(root: Node) -> Result<(), Diagnostic> {
    let Some(node) = child(root, "type") else {
        return Err(Diagnostic::error("this is no JFLAP file: it has no `<type>`")
            .at(root.range())
            .help(SAVE_AGAIN));
    };
    let (what, help) = match &*content(node).trim().to_lowercase() {
        "fa" => return Ok(()),
        "grammar" => (
            "a grammar".into(),
            "convert a right-linear grammar to an automaton in JFLAP, and save that",
        ),
        "re" => {
            ("a regular expression".into(), "pass the expression itself, with `--syntax jflap`")
        }
        "pda" => ("a pushdown automaton".into(), SAVE_AGAIN),
        "turing" | "turingbb" => ("a Turing machine".into(), SAVE_AGAIN),
        "mealy" | "moore" => ("a machine with output".into(), SAVE_AGAIN),
        other => (format!("of type {}", mention(other)), SAVE_AGAIN),
    };
    Err(Diagnostic::error(format!("this JFLAP file is {what}, not a finite automaton"))
        .at(node.range())
        .help(help))
}

fn is(node: Node, tag: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(tag)
}

fn child<'a, 'b>(node: Node<'a, 'b>, tag: &str) -> Option<Node<'a, 'b>> {
    node.children().find(|child| is(*child, tag))
}

fn content(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// JFLAP lets states share a name. Here a later one gets the place of its element after it.
fn declare_unique(draft: &mut Draft, mut name: String, span: Span) -> Result<usize, Diagnostic> {
    while draft.has_state(&name) {
        name += &format!("@{}", span.start);
    }
    draft.declare(&name, span)
}

/// The strings that a `<read>` stands for.
fn alternatives<'a>(text: &'a str, span: &Span, reading: &mut Reading) -> Vec<&'a str> {
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let is_list =
        parts.len() > 1 && parts.iter().all(|part| !part.is_empty()) && range(text).is_none();
    let mut warn = |message: String, help: &str| {
        if reading.notes.len() < 3 {
            reading.notes.push(Diagnostic::warning(message).at(span.clone()).help(help));
        }
    };
    if is_list && reading.options.jflap_commas {
        return parts.into_iter().map(|part| if is_epsilon(part) { "" } else { part }).collect();
    } else if is_list {
        let message = format!(
            "JFLAP reads {} as one string of {} characters, and so does regc",
            mention(text),
            text.chars().count()
        );
        warn(message, "pass `--jflap-commas` to read the commas as \"or\"");
    } else if is_epsilon(text) {
        warn(
            format!(
                "JFLAP reads {} as text, not as the empty string, and so does regc",
                mention(text)
            ),
            "leave the label empty for an ε-edge",
        );
    }
    vec![text]
}

/// The ends of a range such as `[0-9]`.
fn range(text: &str) -> Option<(char, char)> {
    match text.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', low, '-', high, ']'] if low <= high => Some((low, high)),
        _ => None,
    }
}

/// The label of each step along `text`.
fn labels(draft: &mut Draft, text: &str, span: &Span) -> Result<Vec<Expr>, Diagnostic> {
    match range(text) {
        Some((low, high)) => Ok(vec![
            draft.symbols(SymbolSet::from_ranges([(low.into(), high.into())]), span.clone())?,
        ]),
        // How regc writes a range whose ends XML cannot hold.
        None if text.starts_with(r"[\u{") && text.ends_with("}]") => {
            Ok(vec![draft.label(text, span.clone())?])
        }
        None if text.is_empty() => Ok(vec![Expr::Epsilon]),
        None => text.chars().map(|c| draft.symbols(SymbolSet::single(c), span.clone())).collect(),
    }
}
