//! Writes a graph as a TikZ picture. regc can read the picture of an automaton back.

use super::drawing::{Curve, Drawing, Graphviz, Point, StartArrow};
use super::graph::Edge;
use super::{Graph, grid};

/// Escapes `text` for TeX. A character that TeX could take for markup is given by its code.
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

/// Writes the label of a node. A name such as `q0` gets a subscript.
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

/// Returns `graph` as a `tikzpicture`.
pub fn write(graph: &Graph, graphviz: Graphviz) -> String {
    let body =
        if graph.is_tree { tree(graph) } else { automaton(graph, &Drawing::new(graph, graphviz)) };
    format!(
        "% Needs \\usepackage{{tikz}} and \\usetikzlibrary{{automata,shapes.geometric}}.\n\\begin{{tikzpicture}}{body}\\end{{tikzpicture}}\n"
    )
}

fn coordinate(Point { x, y }: Point) -> String {
    // Adding zero turns -0.0 into 0.0.
    format!("({:.1}, {:.1})", x + 0.0, y + 0.0)
}

/// Returns the options and the body of the picture of an automaton.
fn automaton(graph: &Graph, drawing: &Drawing) -> String {
    /// TeX points for each pixel of the drawing.
    const SCALE: f64 = 0.7;
    /// The width of a line of text in TeX points. A wider picture is shrunk to it.
    const WIDEST: f64 = 430.0;
    let fit = match WIDEST / (SCALE * drawing.bounds().size.x) {
        scale @ ..1.0 => format!(", scale={:.2}, transform shape", scale.max(0.05)),
        _ => String::new(),
    };
    let mut text = format!(
        "[x={SCALE}pt, y=-{SCALE}pt{fit}, >=stealth, font=\\small, every state/.style={{ellipse, inner sep=0pt, align=center}}]\n"
    );
    for (number, (node, state)) in graph.nodes.iter().zip(&drawing.states).enumerate() {
        let Point { x: width, y: height } = state.radii * (2.0 * SCALE);
        let accepting = if node.is_accepting { ", accepting" } else { "" };
        let note = if node.note.is_empty() {
            String::new()
        } else {
            format!("\\\\{{{}}}", escape(&node.note))
        };
        text += &format!(
            "  \\node[state{accepting}, minimum width={width:.0}pt, minimum height={height:.0}pt] (s{number}) at {} {{{}{note}}};\n",
            coordinate(state.centre),
            name(&node.label)
        );
    }
    for StartArrow { state, curve } in &drawing.start_arrows {
        text += &format!("  \\draw[->] {}{};\n", coordinate(curve[0]), curve_to(curve, *state));
    }
    for (edge, route) in graph.edges.iter().zip(&drawing.routes) {
        let path = curve_to(&route.curve, edge.to);
        text += &format!(
            "  \\draw[->] (s{}){path} {};\n",
            edge.from,
            label_node(edge, route.label.centre)
        );
    }
    text
}

/// Writes the pieces of `curve`. The last one names its `state`, so that the edge can be read back.
fn curve_to(curve: &Curve, state: usize) -> String {
    let pieces = curve[1..].chunks(3);
    let count = pieces.len();
    let piece = |(number, points): (usize, &[Point])| {
        let end = if number + 1 == count { format!("(s{state})") } else { coordinate(points[2]) };
        format!(" .. controls {} and {} .. {end}", coordinate(points[0]), coordinate(points[1]))
    };
    pieces.enumerate().map(piece).collect()
}

/// Writes the label of `edge`. If that is cut, an option that draws nothing holds it in full.
fn label_node(edge: &Edge, centre: Point) -> String {
    let whole = edge.whole_label.as_ref().map_or(String::new(), |label| {
        format!("[whole label/.style={{}}, whole label={{{}}}]", symbols(label))
    });
    format!("node{whole} at {} {{{}}}", coordinate(centre), symbols(&edge.label))
}

/// Escapes the label of an edge. `Σ` is quoted, because alone it would be read back as any symbol.
fn symbols(label: &str) -> String {
    let quoted = label.split(", ").map(|symbol| if symbol == "Σ" { "'Σ'" } else { symbol });
    escape(&quoted.collect::<Vec<_>>().join(", "))
}

/// Returns the options and the body of the picture of an expression.
fn tree(graph: &Graph) -> String {
    let widest = graph.nodes.iter().map(|node| node.label.chars().count()).max().unwrap_or(0);
    let mut text = format!("[x={:.2}cm, y=-0.9cm]\n", f64::max(2.0, 1.4 + 0.26 * widest as f64));
    for (number, (node, place)) in graph.nodes.iter().zip(grid::places(graph)).enumerate() {
        text +=
            &format!("  \\node (s{number}) at {} {{{}}};\n", coordinate(place), name(&node.label));
    }
    for edge in &graph.edges {
        text += &format!("  \\draw (s{}) -- (s{});\n", edge.from, edge.to);
    }
    text
}
