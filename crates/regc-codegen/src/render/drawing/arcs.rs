//! Draws an automaton with all its states in one row, which needs no Graphviz.
//!
//! # Problem
//!
//! A general graph layout is too much to build in. The fallback must be simple, and still keep any
//! two states or labels from overlapping, whatever the automaton.
//!
//! # Idea
//!
//! This is an arc diagram. An edge to the next state is straight, and a loop sits on top of its
//! state. Any other edge rises from its source to a horizontal *track*, runs along it, and drops to
//! its target. The tracks of forward edges are above the row, and those of backward edges below it.
//! Short edges choose first, and each takes the free track that is nearest to the row.
//!
//! Each state has a *slot* in the row, and edges run up and down only along the sides of slots.
//! Between two slots is a *gap*, which is as wide as the widest label in it.
//!
//! # Example
//!
//! ```text
//!             c
//!       ╭──────────────╮         track 0 above the row
//!       │ a        b   ▼
//!   ─▶(0)────▶(1)────▶(2)
//!       ▲ d    │
//!       ╰──────╯                 track 0 below the row
//! ```
//!
//! # Invariants
//!
//! - The edges on one track pass no gap in common.
//! - A label stands in a gap that its edge passes, beside its own track. So it meets no other label
//!   and no vertical line. The label of a loop stands within the slot of its state.

use std::ops::Range;

use super::{Curve, Drawing, Point, Route, Shape, StartArrow, label_radii, state_radii};
use crate::render::Graph;
use crate::render::graph::Edge;

/// The distance between two tracks, which leaves space for a label.
const TRACK_DISTANCE: f64 = 26.0;
/// The distance from the tallest state to the nearest track.
const TRACK_CLEARANCE: f64 = 20.0;
/// How far a loop rises above its state.
const LOOP_HEIGHT: f64 = 24.0;
/// The distance from the top of the loops, over their labels, to the nearest track.
const LOOP_CLEARANCE: f64 = 30.0;
/// The radius of the corner where an edge turns onto its track.
const CORNER: f64 = 9.0;
/// The width of a gap without labels.
const NARROWEST_GAP: f64 = 2.0 * CORNER + 8.0;
/// The space between a state and the vertical lines beside it.
const STATE_PADDING: f64 = 6.0;
/// The space on each side of a label.
const LABEL_PADDING: f64 = 4.0;
const START_ARROW_LENGTH: f64 = 26.0;
/// The most edges for which tracks are shared. The search for a free track takes quadratic time.
const MOST_PACKED: usize = 1_000;

/// Lays `graph` out.
pub(super) fn drawing(graph: &Graph) -> Drawing {
    let row = Row::new(graph);
    let mut drawing = Drawing::default();
    for (edge, track) in graph.edges.iter().zip(assign_tracks(graph)) {
        let route = if is_loop(edge) { row.loop_route(edge) } else { row.route(edge, track) };
        drawing.routes.push(route);
    }
    for (state, slot) in row.slots.iter().enumerate() {
        drawing.states.push(slot.state);
        if graph.nodes[state].is_start {
            let tip = on_outline(slot.state, -1.0, 0.0);
            let curve = line(tip - Point::new(START_ARROW_LENGTH, 0.0), tip);
            drawing.start_arrows.push(StartArrow { state, curve });
        }
    }
    drawing
}

fn is_loop(edge: &Edge) -> bool {
    edge.from == edge.to
}

/// Returns the gaps that `edge` passes. Gap `n` is after state `n`.
fn gaps(edge: &Edge) -> Range<usize> {
    edge.from.min(edge.to)..edge.from.max(edge.to)
}

/// Returns the gap in the middle of `edge`, which is not a loop.
fn label_gap(edge: &Edge) -> usize {
    (edge.from + edge.to - 1) / 2
}

/// The part of the row that belongs to one state.
struct Slot {
    state: Shape,
    /// The distance from the state's centre to the sides of the slot.
    half_width: f64,
    /// The width of the gap after the slot.
    gap_width: f64,
}

/// The states, with their centres on the line y = 0.
struct Row {
    slots: Vec<Slot>,
    /// The largest vertical radius of a state.
    half_height: f64,
    has_loops: bool,
}

impl Row {
    fn new(graph: &Graph) -> Self {
        let mut slots = Vec::new();
        for radii in graph.nodes.iter().map(state_radii) {
            slots.push(Slot {
                state: Shape { centre: Point::default(), radii },
                half_width: radii.x + STATE_PADDING,
                gap_width: NARROWEST_GAP,
            });
        }
        for edge in &graph.edges {
            let half_label = label_radii(&edge.label).x + LABEL_PADDING;
            if is_loop(edge) {
                let slot = &mut slots[edge.from];
                slot.half_width = slot.half_width.max(half_label);
            } else {
                let slot = &mut slots[label_gap(edge)];
                slot.gap_width = slot.gap_width.max(2.0 * half_label);
            }
        }
        let mut left = 0.0;
        for slot in &mut slots {
            slot.state.centre.x = left + slot.half_width;
            left += 2.0 * slot.half_width + slot.gap_width;
        }
        let half_height = slots.iter().map(|slot| slot.state.radii.y).fold(0.0, f64::max);
        Self { slots, half_height, has_loops: graph.edges.iter().any(is_loop) }
    }

    fn loop_route(&self, edge: &Edge) -> Route {
        let state = self.slots[edge.from].state;
        let x = state.centre.x;
        let top = -state.radii.y - LOOP_HEIGHT;
        let curve = vec![
            on_outline(state, -0.35, -1.0),
            Point::new(x - 20.0, top - 8.0),
            Point::new(x + 20.0, top - 8.0),
            on_outline(state, 0.35, -1.0),
        ];
        let radii = label_radii(&edge.label);
        Route { curve, label: Shape { centre: Point::new(x, top - radii.y), radii } }
    }

    /// Returns the route of an edge between two states: on its `track`, or straight without one.
    fn route(&self, edge: &Edge, track: Option<usize>) -> Route {
        let y = track.map_or(0.0, |track| self.track_y(edge, track));
        let curve = match track {
            Some(_) => self.arc(edge, y),
            None => line(
                on_outline(self.slots[edge.from].state, 1.0, 0.0),
                on_outline(self.slots[edge.to].state, -1.0, 0.0),
            ),
        };
        // The label is in the middle of its gap, on the side of the line that faces outwards.
        let slot = &self.slots[label_gap(edge)];
        let radii = label_radii(&edge.label);
        let x = slot.state.centre.x + slot.half_width + slot.gap_width / 2.0;
        let centre = Point::new(x, y - direction(edge) * (radii.y + 1.0));
        Route { curve, label: Shape { centre, radii } }
    }

    fn track_y(&self, edge: &Edge, track: usize) -> f64 {
        let passes_loops = self.has_loops && edge.from < edge.to;
        let clearance = if passes_loops { LOOP_HEIGHT + LOOP_CLEARANCE } else { TRACK_CLEARANCE };
        -direction(edge) * (self.half_height + clearance + TRACK_DISTANCE * track as f64)
    }

    /// Returns the curve of an edge on the track at `y`: four bends, with straight lines between.
    fn arc(&self, edge: &Edge, y: f64) -> Curve {
        let source = &self.slots[edge.from];
        let target = &self.slots[edge.to];
        // A backward edge is a forward one turned by 180°, so one sign mirrors both axes.
        let sign = direction(edge);
        // The two vertical lines, and the heights at which they begin and end.
        let out_x = source.state.centre.x + sign * source.half_width;
        let in_x = target.state.centre.x - sign * target.half_width;
        let near_y = -sign * (self.half_height + STATE_PADDING);
        let far_y = y + sign * CORNER;

        let from_source = [
            on_outline(source.state, 0.75 * sign, -sign),
            Point::new(out_x, near_y + sign * 8.0),
            Point::new(out_x, near_y + sign * 4.0),
            Point::new(out_x, near_y),
        ];
        let onto_track = [
            Point::new(out_x, far_y),
            Point::new(out_x, y),
            Point::new(out_x, y),
            Point::new(out_x + sign * CORNER, y),
        ];
        let off_track = [
            Point::new(in_x - sign * CORNER, y),
            Point::new(in_x, y),
            Point::new(in_x, y),
            Point::new(in_x, far_y),
        ];
        let into_target = [
            Point::new(in_x, near_y),
            Point::new(in_x, near_y + sign * 4.0),
            Point::new(in_x, near_y + sign * 6.0),
            on_outline(target.state, -0.75 * sign, -sign),
        ];
        joined([from_source, onto_track, off_track, into_target])
    }
}

/// Returns 1 for an edge that goes forwards, and -1 for one that goes backwards.
fn direction(edge: &Edge) -> f64 {
    if edge.from < edge.to { 1.0 } else { -1.0 }
}

/// Returns the track of each edge that needs one. Track 0 is next to the row.
fn assign_tracks(graph: &Graph) -> Vec<Option<usize>> {
    let needs_track = |edge: &Edge| {
        // The left side of a start state is taken by its arrow.
        let is_straight = edge.to == edge.from + 1 && !graph.nodes[edge.to].is_start;
        !is_loop(edge) && !is_straight
    };
    let mut shortest_first: Vec<_> =
        graph.edges.iter().enumerate().filter(|(_, edge)| needs_track(edge)).collect();
    shortest_first.sort_by_key(|(_, edge)| gaps(edge).len());

    let may_share = graph.edges.len() <= MOST_PACKED;
    let mut above = Tracks::default();
    let mut below = Tracks::default();
    let mut tracks = vec![None; graph.edges.len()];
    for (number, edge) in shortest_first {
        let side = if edge.from < edge.to { &mut above } else { &mut below };
        tracks[number] = Some(side.reserve(gaps(edge), may_share));
    }
    tracks
}

/// The tracks on one side of the row.
#[derive(Default)]
struct Tracks {
    /// For each track, the gaps that each of its edges passes.
    reserved: Vec<Vec<Range<usize>>>,
}

impl Tracks {
    /// Reserves `gaps` on the first track where they are free, or on a new one, and returns it.
    fn reserve(&mut self, gaps: Range<usize>, may_share: bool) -> usize {
        let is_clear_of = |other: &Range<usize>| other.end <= gaps.start || gaps.end <= other.start;
        if may_share
            && let Some(track) =
                self.reserved.iter().position(|taken| taken.iter().all(is_clear_of))
        {
            self.reserved[track].push(gaps);
            return track;
        }
        self.reserved.push(vec![gaps]);
        self.reserved.len() - 1
    }
}

/// Returns a point on the outline of `state`. `across` is its x, from -1 at the left end to 1 at
/// the right. `side` is -1 for the upper half, and 1 for the lower.
fn on_outline(state: Shape, across: f64, side: f64) -> Point {
    let y = side * state.radii.y * (1.0 - across * across).sqrt();
    state.centre + Point::new(across * state.radii.x, y)
}

/// Returns a straight line as one Bézier piece.
fn line(from: Point, to: Point) -> Curve {
    vec![from, from + (to - from) * 0.25, from + (to - from) * 0.75, to]
}

/// Returns the curve of four Bézier `pieces`, with a line from each to the next.
fn joined(pieces: [[Point; 4]; 4]) -> Curve {
    let mut curve = pieces[0].to_vec();
    for (previous, next) in pieces.iter().zip(&pieces[1..]) {
        curve.extend(&line(previous[3], next[0])[1..]);
        curve.extend(&next[1..]);
    }
    curve
}
