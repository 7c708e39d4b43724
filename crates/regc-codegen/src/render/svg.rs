//! Writes a drawing as SVG. A page can restyle its `state` and `edge` groups.

use super::drawing::{Bounds, Curve, Drawing, Graphviz, Point, Shape};
use super::graph::Node;
use super::{Graph, escape_xml};

/// The distance between the two rings of an accepting state, in pixels.
const RING_GAP: f64 = 3.5;
/// Half the distance between the label of a state and its note.
const HALF_LINE: Point = Point::new(0.0, 8.0);

/// Returns `graph` as an element called `id`. Its lines have the colour of the text around it.
pub fn picture(id: &str, graph: &Graph, graphviz: Graphviz) -> String {
    let drawing = Drawing::new(graph, graphviz);
    let mut svg = opening(id, graph.nodes.len(), drawing.bounds());
    for (edge, route) in graph.edges.iter().zip(&drawing.routes) {
        let parts = arrow(id, &route.curve) + &text(route.label.centre, &edge.label);
        svg += &format!(
            "<g class=\"edge\" data-from=\"{}\" data-to=\"{}\">{parts}</g>\n",
            edge.from, edge.to
        );
    }
    let mut start_arrows = drawing.start_arrows.iter().peekable();
    for (number, (node, &shape)) in graph.nodes.iter().zip(&drawing.states).enumerate() {
        let mut parts = match start_arrows.next_if(|start| start.state == number) {
            Some(start) => arrow(id, &start.curve),
            None => String::new(),
        };
        parts += &state(node, shape);
        svg += &format!("<g class=\"state\" data-state=\"{number}\">{parts}</g>\n");
    }
    svg + "</svg>\n"
}

/// Returns `graph` as an SVG file.
pub fn file(graph: &Graph, graphviz: Graphviz) -> String {
    let element = picture("automaton", graph, graphviz);
    element.replacen("<svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"", 1)
}

/// Returns the opening tag, and the definition of the arrowhead.
fn opening(id: &str, state_count: usize, Bounds { corner, size }: Bounds) -> String {
    format!(
        "<svg id=\"{id}\" role=\"img\" aria-label=\"An automaton with {state_count} states\" \
         viewBox=\"{corner} {size}\" width=\"{:.0}\" height=\"{:.0}\" fill=\"currentColor\" \
         font-family=\"ui-monospace, 'DejaVu Sans Mono', monospace\" font-size=\"13\" \
         text-anchor=\"middle\">\n\
         <marker id=\"{id}-tip\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" \
         markerUnits=\"userSpaceOnUse\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
         <polygon points=\"0,0.5 10,5 0,9.5\"/></marker>\n",
        size.x, size.y,
    )
}

fn state(node: &Node, Shape { centre, radii }: Shape) -> String {
    let mut parts = ellipse(centre, radii);
    if node.is_accepting {
        parts += &ellipse(centre, radii - Point::new(RING_GAP, RING_GAP));
    }
    if node.note.is_empty() {
        parts + &text(centre, &node.label)
    } else {
        parts + &text(centre - HALF_LINE, &node.label) + &text(centre + HALF_LINE, &node.note)
    }
}

fn arrow(picture_id: &str, curve: &Curve) -> String {
    let pieces: Vec<_> = curve[1..].iter().map(Point::to_string).collect();
    format!(
        r#"<path d="M{} C{}" fill="none" stroke="currentColor" marker-end="url(#{picture_id}-tip)"/>"#,
        curve[0],
        pieces.join(" ")
    )
}

fn ellipse(Point { x, y }: Point, radii: Point) -> String {
    let geometry = format!(r#"cx="{x:.1}" cy="{y:.1}" rx="{:.1}" ry="{:.1}""#, radii.x, radii.y);
    format!(r#"<ellipse {geometry} fill="white" stroke="currentColor"/>"#)
}

fn text(Point { x, y }: Point, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" dy="0.35em">{}</text>"#, escape_xml(content))
}
