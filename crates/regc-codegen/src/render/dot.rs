//! Writes a graph as DOT, for Graphviz.

use super::Graph;

/// The most characters of a label that fits into a circle.
const LONGEST_IN_CIRCLE: usize = 4;

/// Escapes a label, in which Graphviz reads backslash escapes and HTML entities.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Returns `graph` as a `digraph`.
pub fn write(graph: &Graph) -> String {
    let mut text = format!("digraph {{\n{}", settings(graph));
    for (number, node) in graph.nodes.iter().enumerate() {
        let mut label = escape(&node.label);
        if !node.note.is_empty() {
            label += &format!(r"\n{}", escape(&node.note));
        }
        let ring = if node.is_accepting { ", peripheries=2" } else { "" };
        text += &format!("  s{number} [label=\"{label}\"{ring}]\n");
        if node.is_start {
            // The arrow into a start state comes from an invisible node.
            text += &format!("  start{number} [shape=none, label=\"\", width=0, height=0]\n");
            text += &format!("  start{number} -> s{number}\n");
        }
    }
    for edge in &graph.edges {
        let label = escape(&edge.label);
        let tooltip = match &edge.whole_label {
            Some(whole_label) => format!(", tooltip=\"{}\"", escape(whole_label)),
            None => String::new(),
        };
        text += &format!("  s{} -> s{} [label=\"{label}\"{tooltip}]\n", edge.from, edge.to);
    }
    text + "}\n"
}

/// Returns the attributes that hold for the whole graph.
fn settings(graph: &Graph) -> &'static str {
    let fits_circles = graph
        .nodes
        .iter()
        .all(|node| node.label.chars().count() <= LONGEST_IN_CIRCLE && node.note.is_empty());
    if graph.is_tree {
        "  ordering=out\n  node [shape=plain]\n  edge [arrowhead=none]\n"
    } else if fits_circles {
        "  rankdir=LR\n  node [shape=circle]\n"
    } else {
        "  rankdir=LR\n  node [shape=ellipse]\n"
    }
}
