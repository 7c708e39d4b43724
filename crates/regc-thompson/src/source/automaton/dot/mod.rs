//! Graphviz's DOT, read as the automaton that Graphviz draws.
//!
//! A state with a double outline accepts. An arrow marks the start if it comes from a node that is
//! not drawn, or that is called `start`.
//!
//! ```text
//! digraph { start [shape=point]; start -> p; p -> q [label="a"]; q [shape=doublecircle] }
//! ```
//!
//! `tokens` and `parser` read the statements, `graph` applies Graphviz's rules for defaults, and
//! `labels` gives the text that is drawn. This module reads the resulting picture.

mod graph;
mod labels;
mod parser;
mod tokens;

use self::graph::{Attributes, Edge, Ends, Graph};
use self::labels::Substitution;
use self::tokens::{Tokens, skip_layout};
use super::items::Reader;
use super::{Automaton, Draft, edge_labels};
use crate::source::reading::Reading;
use crate::{Diagnostic, Span};

/// The attributes that may hold the symbols of an edge. The first that has any text counts.
const EDGE_LABELS: [&str; 4] = ["label", "xlabel", "taillabel", "headlabel"];
const UNSEEN_SHAPES: [&str; 4] = ["point", "none", "plain", "plaintext"];
/// The words that the id of a node may have in it if that node only marks the start.
const START_WORDS: [&str; 3] = ["start", "init", "entry"];

/// An edge, in a direction in which it is drawn.
struct Arrow {
    from: usize,
    to: usize,
    label: Option<Label>,
    span: Span,
}

#[derive(Clone)]
struct Label {
    text: String,
    span: Span,
}

/// Whether `text` begins as a graph does.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    tokens.eat("strict");
    let has_edges = if tokens.eat("digraph") {
        skip_layout(text).trim_end().contains('\n') || text.contains("->")
    } else {
        tokens.eat("graph") && text.contains("--")
    };
    has_edges && tokens.id().is_ok() && tokens.sees("{")
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let parser::Parsed { graph, warnings } = parser::parse(reading.text, reading.budget)?;
    let mut reader = Reader::new(Draft::new(reading));
    for warning in warnings {
        reader.draft.warn(warning);
    }
    let arrows = arrows(&graph, &mut reader.draft)?;
    let states = declare_states(&graph, &arrows, &mut reader.draft)?;
    for arrow in &arrows {
        let Some(to) = states[arrow.to] else { continue };
        let Some(from) = states[arrow.from] else {
            reader.draft.set_start(to);
            continue;
        };
        let label = arrow.label.as_ref().ok_or_else(|| {
            Diagnostic::error("this edge has no label")
                .at(arrow.span.clone())
                .help(r#"add `[label="a"]`, or `[label="ε"]`; an edge that marks the start comes from a node with `shape=point`"#)
        })?;
        let symbols = edge_labels::symbols(&label.text, &label.span)?;
        edge_labels::add_edges(&mut reader, from, &symbols, to, &label.span)?;
    }
    reader.warn_of_look_alike();
    reader.draft.expect_accepting("give it `shape=doublecircle`");
    reader.draft.finish("add `start [shape=point]` and an edge from it, such as `start -> q0`")
}

/// Returns the arrows that can be seen. An edge with two heads gives two.
fn arrows(graph: &Graph, draft: &mut Draft) -> Result<Vec<Arrow>, Diagnostic> {
    let mut arrows = Vec::new();
    for edge in graph.edges.iter().filter(|edge| !is_invisible(&edge.attributes)) {
        draft.reading.budget.hold(text_length(&edge.attributes))?;
        let label = edge_label(graph, edge);
        let Ends { tail, head } = edge.ends;
        let arrow = |from, to| Arrow { from, to, label: label.clone(), span: edge.span.clone() };
        match direction(graph, &edge.attributes) {
            "back" => arrows.push(arrow(head, tail)),
            "both" => arrows.extend([arrow(tail, head), arrow(head, tail)]),
            "none" if label.is_some() && tail != head => {
                return Err(Diagnostic::error("this edge has no direction")
                    .at(edge.span.clone())
                    .help("write `->` in a `digraph`, or add `dir=forward` or `dir=both`"));
            }
            _ => arrows.push(arrow(tail, head)),
        }
    }
    Ok(arrows)
}

/// Returns the `dir` that an edge is drawn with, after `arrowhead=none` and `arrowtail=none`.
fn direction<'a>(graph: &Graph, attributes: &'a Attributes) -> &'a str {
    let lacks = |end: &str| attributes.text(end) == "none";
    match attributes.text("dir") {
        "both" if lacks("arrowhead") && lacks("arrowtail") => "none",
        "both" if lacks("arrowhead") => "back",
        "both" if lacks("arrowtail") => "forward",
        given @ ("forward" | "back" | "both" | "none") => given,
        _ if graph.is_directed => "forward",
        _ => "none",
    }
}

fn edge_label(graph: &Graph, edge: &Edge) -> Option<Label> {
    let ids = graph.ids.values();
    let substitutions = [
        Substitution { letter: 'G', name: &graph.name },
        Substitution { letter: 'T', name: &ids[edge.ends.tail] },
        Substitution { letter: 'H', name: &ids[edge.ends.head] },
    ];
    let drawn = |name: &str| {
        let value = edge.attributes.get(name)?;
        let text = labels::formula(value).unwrap_or_else(|| labels::drawn(value, &substitutions));
        (!text.trim().is_empty()).then(|| Label { text, span: value.span.clone() })
    };
    let label = EDGE_LABELS.into_iter().find_map(drawn)?;
    // Where regc has cut a class, the tooltip has all of it.
    let whole = if label.text.contains("…]") { drawn("tooltip") } else { None };
    Some(whole.unwrap_or(label))
}

/// Declares the states, and returns that of each node. A node that only marks the start has none.
fn declare_states(
    graph: &Graph,
    arrows: &[Arrow],
    draft: &mut Draft,
) -> Result<Vec<Option<usize>>, Diagnostic> {
    // Only a node that no arrow enters, and that no symbols leave, can be the mark of the start.
    let mut can_be_mark = vec![true; graph.nodes.len()];
    for arrow in arrows {
        let says_start = |label: &Label| label.text.trim().eq_ignore_ascii_case("start");
        can_be_mark[arrow.to] = false;
        can_be_mark[arrow.from] &= arrow.label.as_ref().is_none_or(says_start);
    }
    let mut states = Vec::new();
    for (number, node) in graph.nodes.iter().enumerate() {
        draft.reading.budget.spend(text_length(&node.attributes))?;
        let id = &graph.ids.values()[number];
        let name = node_name(graph, id, &node.attributes);
        let is_unseen = name.is_none() && !accepts(&node.attributes) || is_unseen(&node.attributes);
        let is_called_start = START_WORDS.iter().any(|word| id.to_lowercase().contains(word))
            || name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("start"));
        if can_be_mark[number] && (is_unseen || is_called_start && !accepts(&node.attributes)) {
            states.push(None);
            continue;
        }
        let state = draft.declare_unique(name.unwrap_or_else(|| id.clone()), node.span.clone())?;
        if accepts(&node.attributes) {
            draft.set_accepting(state);
        }
        states.push(Some(state));
    }
    Ok(states)
}

/// Returns the first line that a node shows.
fn node_name(graph: &Graph, id: &str, attributes: &Attributes) -> Option<String> {
    let substitutions =
        [Substitution { letter: 'G', name: &graph.name }, Substitution { letter: 'N', name: id }];
    let drawn = match attributes.get("label").filter(|label| label.text != r"\N") {
        Some(label) => labels::drawn(label, &substitutions),
        None => labels::drawn_string(id, &[]),
    };
    drawn.lines().find(|line| !line.trim().is_empty()).map(String::from)
}

/// Whether a node has two outlines or more.
fn accepts(attributes: &Attributes) -> bool {
    match attributes.text("peripheries").trim().parse::<u32>() {
        Ok(outlines) => outlines > 1,
        Err(_) => attributes.text("shape").to_lowercase().starts_with("double"),
    }
}

fn is_unseen(attributes: &Attributes) -> bool {
    UNSEEN_SHAPES.contains(&&*attributes.text("shape").to_lowercase())
        || attributes.text("peripheries") == "0"
        || is_invisible(attributes)
}

fn is_invisible(attributes: &Attributes) -> bool {
    attributes.text("style").contains("invis")
}

/// Returns the bytes of text that a node or an edge has. The budget is charged for them, because
/// one long default may be given to very many.
fn text_length(attributes: &Attributes) -> usize {
    graph::MEANINGFUL.iter().map(|name| attributes.text(name).len()).sum()
}
