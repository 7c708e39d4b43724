//! Writes a graph as a Mermaid flowchart.

use super::Graph;

/// Mermaid reads HTML, Markdown, mathematics and directives in a label, so all ASCII punctuation
/// but the harmless becomes an entity.
fn escape(text: &str) -> String {
    let escape = |c: char| {
        if c.is_ascii_punctuation() && !matches!(c, ',' | '{' | '}') {
            format!("#{};", u32::from(c))
        } else {
            c.into()
        }
    };
    if text.is_empty() { " ".into() } else { text.chars().map(escape).collect() }
}

/// Returns `graph` as a flowchart.
pub fn write(graph: &Graph) -> String {
    let mut text = format!("flowchart {}\n", if graph.is_tree { "TD" } else { "LR" });
    for (number, node) in graph.nodes.iter().enumerate() {
        let mut label = escape(&node.label);
        if !node.note.is_empty() {
            label += &format!("<br>{}", escape(&node.note));
        }
        // The brackets choose the shape: a box, a double circle or a circle.
        let shape = if graph.is_tree {
            format!("[\"{label}\"]")
        } else if node.is_accepting {
            format!("(((\"{label}\")))")
        } else {
            format!("((\"{label}\"))")
        };
        text += &format!("  s{number}{shape}\n");
        if node.is_start {
            text += &format!(
                "  start{number}[\" \"] --> s{number}\n  style start{number} fill:none,stroke:none\n"
            );
        }
    }
    for edge in &graph.edges {
        let link =
            if graph.is_tree { "---".into() } else { format!("-->|\"{}\"|", escape(&edge.label)) };
        text += &format!("  s{} {link} s{}\n", edge.from, edge.to);
    }
    text
}
