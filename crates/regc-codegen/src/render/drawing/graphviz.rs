//! Makes a drawing from the positions that Graphviz finds.
//!
//! Graphviz is given only the sizes of the texts, so its fonts do not matter. State `n` is the node
//! `sn`, and the arrow into it, if it is a start, comes from the tiny node `in`. The answer is in
//! Graphviz's `plain` format, in inches and with y growing upwards:
//!
//! ```text
//! node NAME X Y …
//! edge FROM TO COUNT X1 Y1 … [LABEL X Y] STYLE COLOUR
//! ```

use hashbrown::HashMap;

use super::{Curve, Drawing, Graphviz, Point, Route, Shape, StartArrow, label_radii, state_radii};
use crate::render::Graph;

/// The most nodes and edges that Graphviz is given.
const MOST_PARTS: usize = 700;
const PIXELS_PER_INCH: f64 = 72.0;

/// Lays `graph` out, with the distances multiplied by `spread`. Returns `None` if the graph is too
/// large, or Graphviz gives no complete answer.
pub(super) fn drawing(graph: &Graph, spread: f64, graphviz: Graphviz) -> Option<Drawing> {
    if graph.nodes.len() + graph.edges.len() > MOST_PARTS {
        return None;
    }
    let mut layout = Layout::parse(&graphviz(&skeleton(graph, spread))?)?;
    let mut drawing = Drawing::default();
    for (state, node) in graph.nodes.iter().enumerate() {
        let centre = *layout.centres.get(&format!("s{state}"))?;
        drawing.states.push(Shape { centre, radii: state_radii(node) });
        if node.is_start {
            let curve = layout.splines.remove(&format!("i{state} s{state}"))?.curve;
            drawing.start_arrows.push(StartArrow { state, curve });
        }
    }
    for edge in &graph.edges {
        let spline = layout.splines.remove(&format!("s{} s{}", edge.from, edge.to))?;
        let label = Shape { centre: spline.label_centre?, radii: label_radii(&edge.label) };
        drawing.routes.push(Route { curve: spline.curve, label });
    }
    Some(drawing)
}

/// What Graphviz has answered.
#[derive(Default)]
struct Layout {
    /// The centre of each node, by its name.
    centres: HashMap<String, Point>,
    /// Each edge, by the names of its two ends with a space between them.
    splines: HashMap<String, Spline>,
}

struct Spline {
    curve: Curve,
    label_centre: Option<Point>,
}

impl Layout {
    fn parse(plain: &str) -> Option<Self> {
        let mut layout = Self::default();
        // A backslash at the end of a line continues it.
        for line in plain.replace("\\\n", "").lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["node", name, x, y, ..] => {
                    layout.centres.insert(name.to_string(), parse_point(x, y)?);
                }
                ["edge", from, to, count, ref words @ .., _style, _colour] => {
                    let spline = parse_spline(count.parse().ok()?, words)?;
                    layout.splines.insert(format!("{from} {to}"), spline);
                }
                _ => {}
            }
        }
        Some(layout)
    }
}

/// Parses `count` points, and then the label and its place if there is one.
fn parse_spline(count: usize, words: &[&str]) -> Option<Spline> {
    if count % 3 != 1 {
        return None;
    }
    let (coordinates, label) = words.split_at_checked(2 * count)?;
    let curve =
        coordinates.chunks(2).map(|pair| parse_point(pair[0], pair[1])).collect::<Option<_>>()?;
    let label_centre = label.last_chunk().and_then(|[x, y]| parse_point(x, y));
    Some(Spline { curve, label_centre })
}

fn parse_point(x: &str, y: &str) -> Option<Point> {
    Some(Point::new(x.parse().ok()?, -y.parse::<f64>().ok()?) * PIXELS_PER_INCH)
}

/// Writes `graph` in DOT, with an empty box of the right size for each text.
fn skeleton(graph: &Graph, spread: f64) -> String {
    let mut text = format!(
        "digraph {{\nrankdir=LR nodesep={:.2} ranksep={:.2}\nnode [fixedsize=true label=\"\"] edge [dir=none]\n",
        0.3 * spread,
        0.22 * spread
    );
    for (number, node) in graph.nodes.iter().enumerate() {
        let Point { x: width, y: height } = state_radii(node) * (2.0 / PIXELS_PER_INCH);
        text += &format!("s{number} [width={width:.3} height={height:.3}]\n");
        if node.is_start {
            text += &format!(
                "{{ rank=source i{number} [width=0.02 height=0.02] }} i{number} -> s{number} [weight=10]\n"
            );
        }
    }
    for edge in &graph.edges {
        let Point { x: width, y: height } = label_radii(&edge.label) * 2.0 + Point::new(2.0, 2.0);
        text += &format!(
            "s{} -> s{} [label=<<table border=\"0\" cellpadding=\"0\" cellspacing=\"0\"><tr><td width=\"{width:.0}\" height=\"{height:.0}\"></td></tr></table>>]\n",
            edge.from, edge.to
        );
    }
    text + "}\n"
}
