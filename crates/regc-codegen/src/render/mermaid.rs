//! Mermaid flowcharts.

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

/// `graph` as a flowchart.
pub fn write(graph: &Graph) -> String {
    let mut text = format!("flowchart {}\n", if graph.is_tree { "TD" } else { "LR" });
    for (number, node) in graph.nodes.iter().enumerate() {
        let (open, close) = match (graph.is_tree, node.is_accepting) {
            (true, _) => ("[", "]"),
            (_, true) => ("(((", ")))"),
            (_, false) => ("((", "))"),
        };
        let note = if node.note.is_empty() {
            String::new()
        } else {
            format!("<br>{}", escape(&node.note))
        };
        text += &format!("  s{number}{open}\"{}{note}\"{close}\n", escape(&node.label));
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
