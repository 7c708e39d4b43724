//! Where the states, the edges and the labels of a picture go. No two states or labels overlap.

mod arcs;
mod graphviz;
mod point;

use unicode_width::UnicodeWidthStr;

pub(super) use self::point::Point;
use super::Graph;
use super::graph::Node;

/// Runs `dot -Tplain` on a graph, if it can.
pub type Graphviz<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Half the width of a character, and the room around a picture. Lengths are in pixels.
const HALF_CHARACTER: f64 = 4.0;
const MARGIN: f64 = 8.0;

/// A rectangle, or the ellipse inside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) centre: Point,
    /// Half its size.
    pub(super) radii: Point,
}

/// A start, and then two controls and an end for each cubic piece.
pub(super) type Curve = Vec<Point>;

/// The geometry of a [`Graph`].
pub(super) struct Drawing {
    pub(super) states: Vec<Shape>,
    /// For each edge.
    pub(super) curves: Vec<Curve>,
    pub(super) labels: Vec<Shape>,
    /// Each start state with its arrow.
    pub(super) entries: Vec<(usize, Curve)>,
}

impl Drawing {
    /// By `graphviz`, or else with all states in a row.
    pub(super) fn new(graph: &Graph, graphviz: Graphviz) -> Self {
        // Graphviz can put the label of a loop too near to a neighbour, and then needs more room.
        [1.0, 1.8, 3.0]
            .into_iter()
            .map_while(|spread| graphviz::drawing(graph, spread, graphviz))
            .find(|drawing| !drawing.has_overlap())
            .unwrap_or_else(|| arcs::drawing(graph))
    }

    fn has_overlap(&self) -> bool {
        let boxes: Vec<_> = self.states.iter().chain(&self.labels).collect();
        let meet = |a: &Shape, b: &Shape| {
            let (gap, reach) = (a.centre - b.centre, a.radii + b.radii);
            gap.0.abs() < reach.0 - 1.0 && gap.1.abs() < reach.1 - 1.0
        };
        boxes.iter().enumerate().any(|(number, a)| boxes[..number].iter().any(|b| meet(a, b)))
    }

    /// Its top left corner, and its size.
    pub(super) fn bounds(&self) -> (Point, Point) {
        let shapes = self
            .states
            .iter()
            .chain(&self.labels)
            .flat_map(|shape| [shape.centre - shape.radii, shape.centre + shape.radii]);
        let curves = self.curves.iter().chain(self.entries.iter().map(|entry| &entry.1)).flatten();
        let points: Vec<_> = shapes.chain(curves.copied()).collect();
        let corner = |pick: fn(f64, f64) -> f64| {
            points
                .iter()
                .copied()
                .reduce(|a, b| Point(pick(a.0, b.0), pick(a.1, b.1)))
                .unwrap_or_default()
        };
        let low = corner(f64::min) - Point(MARGIN, MARGIN);
        (low, corner(f64::max) + Point(MARGIN, MARGIN) - low)
    }
}

fn state_radii(node: &Node) -> Point {
    let half_text = HALF_CHARACTER * node.label.width().max(node.note.width()) as f64;
    match node.note.is_empty() {
        true => Point(f64::max(19.0, 9.0 + 1.08 * half_text), 19.0),
        false => Point(f64::max(28.0, 9.0 + 1.25 * half_text), 28.0),
    }
}

fn label_radii(text: &str) -> Point {
    Point(3.0 + HALF_CHARACTER * text.width() as f64, 9.0)
}
