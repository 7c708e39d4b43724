//! TikZ pictures.

use super::Graph;
use super::layout::{Layout, Point};

/// Any character that TeX could take for markup is given by its code.
fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        'ε' => r"$\varepsilon$".into(),
        '∅' => r"$\emptyset$".into(),
        'Σ' => r"$\Sigma$".into(),
        '…' => r"\ldots{}".into(),
        '{' | '}' => format!("\\{c}"),
        ',' | '.' | '(' | ')' | '+' | '*' | '/' => c.into(),
        _ if c.is_ascii_punctuation() => format!(r"\texttt{{\symbol{{{}}}}}", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A name such as `q0` gets its subscript.
fn name(label: &str) -> String {
    match label.as_bytes() {
        [letter, digits @ ..]
            if letter.is_ascii_alphabetic()
                && !digits.is_empty()
                && digits.iter().all(u8::is_ascii_digit) =>
        {
            format!("${}_{{{}}}$", &label[..1], &label[1..])
        }
        _ => escape(label),
    }
}

/// `graph` as a `tikzpicture`.
pub fn write(graph: &Graph) -> String {
    let layout = Layout::new(graph);
    let widest = graph.nodes.iter().map(|node| node.label.chars().count()).max().unwrap_or(0);
    let shape = if widest > 4 { "ellipse" } else { "circle" };
    let spacing =
        Point(f64::max(2.0, 1.4 + 0.26 * widest as f64), if graph.is_tree { 0.9 } else { 2.2 });
    let mut text =
        "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata,shapes.geometric}.\n".to_string();
    text += &format!(
        "\\begin{{tikzpicture}}[auto, >=stealth, initial text={{}}, every state/.style={{{shape}}}]\n"
    );
    for (number, (node, place)) in graph.nodes.iter().zip(&layout.places).enumerate() {
        let note = format!("label={{below:{{{}}}}}", escape(&node.note));
        let styles = [
            (!graph.is_tree, "state"),
            (node.is_start, "initial"),
            (node.is_accepting, "accepting"),
            (!node.note.is_empty(), &note),
        ];
        let styles: Vec<_> = styles.iter().filter(|style| style.0).map(|style| style.1).collect();
        let (x, y) = (place.0 * spacing.0, 0.0 - place.1 * spacing.1);
        text += &format!(
            "  \\node[{}] (s{number}) at ({x:.2}, {y:.2}) {{{}}};\n",
            styles.join(", "),
            name(&node.label)
        );
    }
    for (edge, &bend) in graph.edges.iter().zip(&layout.bends) {
        let route = match (bend * 105.0).round() {
            _ if edge.from == edge.to => {
                if bend < 0.0 { "loop below" } else { "loop above" }.into()
            }
            0.0 => String::new(),
            angle @ 0.0.. => format!("bend left={angle}"),
            angle => format!("bend right={}, swap", -angle),
        };
        let arrow = if graph.is_tree { "-" } else { "->" };
        text += &format!(
            "  \\path[{arrow}] (s{}) edge[{route}] node {{{}}} (s{});\n",
            edge.from,
            escape(&edge.label),
            edge.to
        );
    }
    text + "\\end{tikzpicture}\n"
}
