//! A drawing from Graphviz's positions. It is given only sizes, so its fonts do not matter.

use hashbrown::HashMap;

use super::{Curve, Drawing, Graphviz, Point, Shape, label_radii, state_radii};
use crate::render::Graph;

/// The most nodes and edges that it is given.
const MOST_PARTS: usize = 700;
const PIXELS_PER_INCH: f64 = 72.0;

/// `spread` multiplies the distances.
pub(super) fn drawing(graph: &Graph, spread: f64, graphviz: Graphviz) -> Option<Drawing> {
    (graph.nodes.len() + graph.edges.len() <= MOST_PARTS).then_some(())?;
    let plain = graphviz(&skeleton(graph, spread))?.replace("\\\n", "");
    let (mut centres, mut routes) = (HashMap::new(), HashMap::<_, (Curve, Option<Point>)>::new());
    let point = |pair: &[&str]| {
        Some(
            Point(pair.first()?.parse().ok()?, -pair.get(1)?.parse::<f64>().ok()?)
                * PIXELS_PER_INCH,
        )
    };
    for line in plain.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["node", name, x, y, ..] => _ = centres.insert(name.to_string(), point(&[x, y])?),
            // After the curve come the label and its place, if there is one, and then two words.
            ["edge", from, to, count, ref rest @ .., _, _] => {
                let (curve, label) = rest.split_at_checked(
                    2 * count.parse::<usize>().ok().filter(|count| count % 3 == 1)?,
                )?;
                let curve = curve.chunks(2).map(point).collect::<Option<_>>()?;
                routes.insert(
                    format!("{from} {to}"),
                    (curve, label.last_chunk::<2>().and_then(|pair| point(pair))),
                );
            }
            _ => {}
        }
    }
    let mut drawing =
        Drawing { states: Vec::new(), curves: Vec::new(), labels: Vec::new(), entries: Vec::new() };
    for (number, node) in graph.nodes.iter().enumerate() {
        drawing
            .states
            .push(Shape { centre: *centres.get(&format!("s{number}"))?, radii: state_radii(node) });
        if node.is_start {
            drawing.entries.push((number, routes.remove(&format!("i{number} s{number}"))?.0));
        }
    }
    for edge in &graph.edges {
        let (curve, label) = routes.remove(&format!("s{} s{}", edge.from, edge.to))?;
        drawing.curves.push(curve);
        drawing.labels.push(Shape { centre: label?, radii: label_radii(&edge.label) });
    }
    Some(drawing)
}

/// `graph` in DOT, with an empty box for each text.
fn skeleton(graph: &Graph, spread: f64) -> String {
    let mut text = format!(
        "digraph {{\nrankdir=LR nodesep={:.2} ranksep={:.2}\nnode [fixedsize=true label=\"\"] edge [dir=none]\n",
        0.3 * spread,
        0.22 * spread
    );
    for (number, node) in graph.nodes.iter().enumerate() {
        let Point(width, height) = state_radii(node) * (2.0 / PIXELS_PER_INCH);
        text += &format!("s{number} [width={width:.3} height={height:.3}]\n");
        if node.is_start {
            text += &format!(
                "{{ rank=source i{number} [width=0.02 height=0.02] }} i{number} -> s{number} [weight=10]\n"
            );
        }
    }
    for edge in &graph.edges {
        let Point(width, height) = label_radii(&edge.label) * 2.0 + Point(2.0, 2.0);
        text += &format!(
            "s{} -> s{} [label=<<table border=\"0\" cellpadding=\"0\" cellspacing=\"0\"><tr><td width=\"{width:.0}\" height=\"{height:.0}\"></td></tr></table>>]\n",
            edge.from, edge.to
        );
    }
    text + "}\n"
}
