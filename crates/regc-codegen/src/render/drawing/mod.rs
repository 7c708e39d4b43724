//! Decides where the states, the edges and the labels of a picture go.
//!
//! Graphviz does the layout where it can (`graphviz`). Otherwise all states go in one row (`arcs`).
//! Either way, no two states or labels overlap. Lengths are in pixels, and text is monospaced.

mod arcs;
mod graphviz;
mod point;

use unicode_width::UnicodeWidthStr;

pub(super) use self::point::Point;
use super::Graph;
use super::graph::Node;

/// Runs `dot -Tplain` on a graph, if it can.
pub type Graphviz<'a> = &'a dyn Fn(&str) -> Option<String>;

/// Half the width of a character.
const HALF_CHARACTER: f64 = 4.0;
/// The space around a picture.
const MARGIN: Point = Point::new(8.0, 8.0);
/// The factors on Graphviz's distances that are tried in turn. It can put the label of a loop too
/// near to a neighbour, and then needs more space.
const SPREADS: [f64; 3] = [1.0, 1.8, 3.0];
/// The depth to which two shapes may overlap unnoticed.
const TOLERANCE: f64 = 1.0;

/// A rectangle, or the ellipse inside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) centre: Point,
    /// Half its size.
    pub(super) radii: Point,
}

/// A chain of cubic Bézier pieces: the start, and then two control points and an end for each
/// piece.
pub(super) type Curve = Vec<Point>;

/// The geometry of an edge.
pub(super) struct Route {
    pub(super) curve: Curve,
    pub(super) label: Shape,
}

/// The arrow that points at a start state.
pub(super) struct StartArrow {
    pub(super) state: usize,
    pub(super) curve: Curve,
}

/// The rectangle around a drawing.
pub(super) struct Bounds {
    /// The top left corner.
    pub(super) corner: Point,
    pub(super) size: Point,
}

/// The geometry of a [`Graph`].
#[derive(Default)]
pub(super) struct Drawing {
    /// The shape of each node.
    pub(super) states: Vec<Shape>,
    /// The route of each edge.
    pub(super) routes: Vec<Route>,
    /// The arrows, in the order of their states.
    pub(super) start_arrows: Vec<StartArrow>,
}

impl Shape {
    fn overlaps(&self, other: &Self) -> bool {
        let distance = self.centre - other.centre;
        let reach = self.radii + other.radii;
        distance.x.abs() < reach.x - TOLERANCE && distance.y.abs() < reach.y - TOLERANCE
    }
}

impl Drawing {
    /// Lays `graph` out by `graphviz`, or if that fails, with all states in a row.
    pub(super) fn new(graph: &Graph, graphviz: Graphviz) -> Self {
        for spread in SPREADS {
            let Some(drawing) = graphviz::drawing(graph, spread, graphviz) else { break };
            if !drawing.has_overlap() {
                return drawing;
            }
        }
        arcs::drawing(graph)
    }

    /// Returns the shapes of the states and the labels.
    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.states.iter().chain(self.routes.iter().map(|route| &route.label))
    }

    fn has_overlap(&self) -> bool {
        let shapes: Vec<_> = self.shapes().collect();
        (0..shapes.len())
            .any(|last| shapes[..last].iter().any(|shape| shapes[last].overlaps(shape)))
    }

    /// Returns the rectangle that holds the drawing and its margin.
    pub(super) fn bounds(&self) -> Bounds {
        let mut points = Vec::new();
        for shape in self.shapes() {
            points.extend([shape.centre - shape.radii, shape.centre + shape.radii]);
        }
        // A Bézier curve stays within the hull of its points.
        points.extend(self.routes.iter().flat_map(|route| &route.curve));
        points.extend(self.start_arrows.iter().flat_map(|arrow| &arrow.curve));
        let extreme = |pick: fn(f64, f64) -> f64| {
            let combine = |a: Point, b: Point| Point::new(pick(a.x, b.x), pick(a.y, b.y));
            points.iter().copied().reduce(combine).unwrap_or_default()
        };
        let corner = extreme(f64::min) - MARGIN;
        Bounds { corner, size: extreme(f64::max) + MARGIN - corner }
    }
}

/// Returns the radii of an ellipse that holds the text of `node`. Short text gets a circle.
fn state_radii(node: &Node) -> Point {
    const PADDING: f64 = 9.0;
    let half_text = HALF_CHARACTER * node.label.width().max(node.note.width()) as f64;
    let radius = if node.note.is_empty() { 19.0 } else { 28.0 };
    // Two lines of text lie off the axis, where the ellipse is narrower.
    let stretch = if node.note.is_empty() { 1.08 } else { 1.25 };
    Point::new(f64::max(radius, PADDING + stretch * half_text), radius)
}

/// Returns half the size of the box around the label of an edge.
fn label_radii(text: &str) -> Point {
    Point::new(3.0 + HALF_CHARACTER * text.width() as f64, 9.0)
}
