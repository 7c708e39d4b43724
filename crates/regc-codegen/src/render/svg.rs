//! SVG from a drawing. A page can restyle its `state` and `edge` groups.

use super::drawing::{Curve, Drawing, Graphviz, Point};
use super::{Graph, escape_xml};

/// `graph` as an element called `id`. Its lines have the colour of the text around it.
pub fn picture(id: &str, graph: &Graph, graphviz: Graphviz) -> String {
    let drawing = Drawing::new(graph, graphviz);
    let arrow = |curve: &Curve| {
        let pieces: Vec<_> = curve[1..].iter().map(Point::to_string).collect();
        format!(
            r#"<path d="M{} C{}" fill="none" stroke="currentColor" marker-end="url(#{id}-tip)"/>"#,
            curve[0],
            pieces.join(" ")
        )
    };
    let text = |Point(x, y), text: &str| {
        format!(r#"<text x="{x:.1}" y="{y:.1}" dy="0.35em">{}</text>"#, escape_xml(text))
    };
    let mut shapes = String::new();
    for ((edge, curve), label) in graph.edges.iter().zip(&drawing.curves).zip(&drawing.labels) {
        let parts = arrow(curve) + &text(label.centre, &edge.label);
        shapes += &format!(
            "<g class=\"edge\" data-from=\"{}\" data-to=\"{}\">{parts}</g>\n",
            edge.from, edge.to
        );
    }
    let mut entries = drawing.entries.iter().peekable();
    for (number, (node, state)) in graph.nodes.iter().zip(&drawing.states).enumerate() {
        let ring = |inset: f64| {
            let (Point(x, y), Point(rx, ry)) = (state.centre, state.radii - Point(inset, inset));
            format!(
                r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}" fill="white" stroke="currentColor"/>"#
            )
        };
        let mut parts = entries
            .next_if(|entry| entry.0 == number)
            .map(|entry| arrow(&entry.1))
            .unwrap_or_default()
            + &ring(0.0);
        parts.extend(node.is_accepting.then(|| ring(3.5)));
        parts += &match &node.note[..] {
            "" => text(state.centre, &node.label),
            note => {
                text(state.centre - Point(0.0, 8.0), &node.label)
                    + &text(state.centre + Point(0.0, 8.0), note)
            }
        };
        shapes += &format!("<g class=\"state\" data-state=\"{number}\">{parts}</g>\n");
    }
    let (corner, size) = drawing.bounds();
    format!(
        "<svg id=\"{id}\" role=\"img\" aria-label=\"An automaton with {} states\" viewBox=\"{corner} {size}\" width=\"{:.0}\" height=\"{:.0}\" \
         fill=\"currentColor\" font-family=\"ui-monospace, 'DejaVu Sans Mono', monospace\" font-size=\"13\" text-anchor=\"middle\">\n\
         <marker id=\"{id}-tip\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerUnits=\"userSpaceOnUse\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
         <polygon points=\"0,0.5 10,5 0,9.5\"/></marker>\n{shapes}</svg>\n",
        graph.nodes.len(),
        size.0,
        size.1,
    )
}

/// The same as a file.
pub fn file(graph: &Graph, graphviz: Graphviz) -> String {
    picture("automaton", graph, graphviz).replacen(
        "<svg",
        "<svg xmlns=\"http://www.w3.org/2000/svg\"",
        1,
    )
}
