//! DOT, for Graphviz.

use super::Graph;

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// `graph` as a `digraph`.
pub fn write(graph: &Graph) -> String {
    let mut text = match graph.is_tree {
        true => {
            "digraph {\n  ordering=out\n  node [shape=plain]\n  edge [arrowhead=none]\n".to_string()
        }
        false => {
            let shape = if graph
                .nodes
                .iter()
                .all(|node| node.label.chars().count() <= 4 && node.note.is_empty())
            {
                "circle"
            } else {
                "ellipse"
            };
            format!("digraph {{\n  rankdir=LR\n  node [shape={shape}]\n")
        }
    };
    for (number, node) in graph.nodes.iter().enumerate() {
        let note =
            if node.note.is_empty() { String::new() } else { format!(r"\n{}", escape(&node.note)) };
        text += &format!(
            "  s{number} [label=\"{}{note}\"{}]\n",
            escape(&node.label),
            if node.is_accepting { ", peripheries=2" } else { "" }
        );
        if node.is_start {
            text += &format!(
                "  start{number} [shape=none, label=\"\", width=0, height=0]\n  start{number} -> s{number}\n"
            );
        }
    }
    for edge in &graph.edges {
        let whole = edge
            .whole_label
            .as_ref()
            .map_or(String::new(), |label| format!(", tooltip=\"{}\"", escape(label)));
        text += &format!(
            "  s{} -> s{} [label=\"{}\"{whole}]\n",
            edge.from,
            edge.to,
            escape(&edge.label)
        );
    }
    text + "}\n"
}
