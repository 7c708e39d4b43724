//! A drawing with all the states in one row. An edge to the next state is straight. Other edges
//! forwards run on tracks above the row, and those backwards below it. A label stands in a gap between
//! two states, where nothing runs up or down.

use std::ops::Range;

use super::{Curve, Drawing, Point, Shape, label_radii, state_radii};
use crate::render::Graph;
use crate::render::graph::Edge;

const TRACK_DISTANCE: f64 = 26.0;
const LOOP_HEIGHT: f64 = 24.0;
const CORNER: f64 = 9.0;
/// The most edges that look for the nearest free track. Beyond that each has its own.
const MOST_PACKED: usize = 1_000;

/// The gaps that `edge` passes. Gap `n` is after state `n`.
fn gaps(edge: &Edge) -> Range<usize> {
    edge.from.min(edge.to)..edge.from.max(edge.to)
}

fn label_gap(edge: &Edge) -> usize {
    (edge.from + edge.to - 1) / 2
}

pub(super) fn drawing(graph: &Graph) -> Drawing {
    let radii: Vec<_> = graph.nodes.iter().map(state_radii).collect();
    // How far from its centre the edges of each state turn up or down, and the width of each gap.
    let mut stems: Vec<_> = radii.iter().map(|radii| radii.0 + 6.0).collect();
    let mut widths = vec![2.0 * CORNER + 8.0; radii.len()];
    for edge in &graph.edges {
        let half = label_radii(&edge.label).0 + 4.0;
        match edge.from == edge.to {
            true => stems[edge.from] = stems[edge.from].max(half),
            false => widths[label_gap(edge)] = widths[label_gap(edge)].max(2.0 * half),
        }
    }
    let (mut states, mut x) = (Vec::new(), 0.0);
    for (number, &radii) in radii.iter().enumerate() {
        states.push(Shape { centre: Point(x + stems[number], 0.0), radii });
        x += 2.0 * stems[number] + widths[number];
    }
    let tallest = radii.iter().map(|radii| radii.1).fold(0.0, f64::max);
    let above = tallest
        + if graph.edges.iter().any(|edge| edge.from == edge.to) {
            LOOP_HEIGHT + 30.0
        } else {
            20.0
        };

    let (mut curves, mut labels) = (Vec::new(), Vec::new());
    for (edge, track) in graph.edges.iter().zip(tracks(graph)) {
        let (from, to, radii) = (states[edge.from], states[edge.to], label_radii(&edge.label));
        if edge.from == edge.to {
            let ends = [-0.35, 0.35].map(|side| rim(from, side, -1.0));
            let top = -from.radii.1 - LOOP_HEIGHT;
            curves.push(vec![
                ends[0],
                Point(from.centre.0 - 20.0, top - 8.0),
                Point(from.centre.0 + 20.0, top - 8.0),
                ends[1],
            ]);
            labels.push(Shape { centre: Point(from.centre.0, top - radii.1), radii });
            continue;
        }
        let way = if edge.from < edge.to { 1.0 } else { -1.0 };
        let y = track.map_or(0.0, |track| {
            -way * (if way > 0.0 { above } else { tallest + 20.0 } + TRACK_DISTANCE * track as f64)
        });
        let (out, into) =
            (from.centre.0 + way * stems[edge.from], to.centre.0 - way * stems[edge.to]);
        curves.push(match track {
            None => line(rim(from, 1.0, 0.0), rim(to, -1.0, 0.0)),
            Some(_) => {
                let ends = [rim(from, 0.75 * way, -way), rim(to, -0.75 * way, -way)];
                let (knee, turn) = (-way * (tallest + 6.0), y + way * CORNER);
                let start = [
                    ends[0],
                    Point(out, knee + way * 8.0),
                    Point(out, knee + way * 4.0),
                    Point(out, knee),
                ];
                let end = [
                    Point(into, knee),
                    Point(into, knee + way * 4.0),
                    Point(into, knee + way * 6.0),
                    ends[1],
                ];
                let up =
                    [Point(out, turn), Point(out, y), Point(out, y), Point(out + way * CORNER, y)];
                let down = [
                    Point(into - way * CORNER, y),
                    Point(into, y),
                    Point(into, y),
                    Point(into, turn),
                ];
                joined([start, up, down, end])
            }
        });
        let gap = label_gap(edge);
        let x = states[gap].centre.0 + stems[gap] + widths[gap] / 2.0;
        labels.push(Shape { centre: Point(x, y - way * (radii.1 + 1.0)), radii });
    }
    let starts = states.iter().enumerate().filter(|state| graph.nodes[state.0].is_start);
    let entry = |tip: Point| line(tip - Point(26.0, 0.0), tip);
    let entries = starts.map(|(number, &state)| (number, entry(rim(state, -1.0, 0.0)))).collect();
    Drawing { states, curves, labels, entries }
}

/// The track of each edge that needs one, from 0 next to the row.
fn tracks(graph: &Graph) -> Vec<Option<usize>> {
    let is_plain = |edge: &Edge| {
        edge.to == edge.from || edge.to == edge.from + 1 && !graph.nodes[edge.to].is_start
    };
    let mut order: Vec<_> =
        graph.edges.iter().enumerate().filter(|edge| !is_plain(edge.1)).collect();
    order.sort_by_key(|edge| gaps(edge.1).len());
    let (mut tracks, mut sides) =
        (vec![None; graph.edges.len()], [Vec::<Vec<Range<usize>>>::new(), Vec::new()]);
    for (number, edge) in order {
        let (side, own) = (&mut sides[usize::from(edge.from < edge.to)], gaps(edge));
        let is_free = |taken: &Vec<Range<usize>>| {
            taken.iter().all(|other| other.end <= own.start || own.end <= other.start)
        };
        let free =
            (graph.edges.len() <= MOST_PACKED).then(|| side.iter().position(is_free)).flatten();
        let track = free.unwrap_or(side.len());
        side.resize(side.len().max(track + 1), Vec::new());
        side[track].push(own);
        tracks[number] = Some(track);
    }
    tracks
}

/// The point of the outline at `share` of its radius to the right, above or below by the sign of `side`.
fn rim(state: Shape, share: f64, side: f64) -> Point {
    state.centre + Point(share * state.radii.0, side * state.radii.1 * (1.0 - share * share).sqrt())
}

fn line(from: Point, to: Point) -> Curve {
    vec![from, from + (to - from) * 0.25, from + (to - from) * 0.75, to]
}

/// `pieces`, with a line from each to the next.
fn joined(pieces: [[Point; 4]; 4]) -> Curve {
    let mut curve = pieces[0].to_vec();
    for pair in pieces.windows(2) {
        curve.extend(line(pair[0][3], pair[1][0])[1..].iter().chain(&pair[1][1..]));
    }
    curve
}
