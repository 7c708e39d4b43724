//! A layered layout from left to right, for the formats that have no layout of their own.

use std::collections::VecDeque;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use super::Graph;

/// The most nodes for which edges are bent around nodes.
const MOST_ROUTED: usize = 300;

/// A point or a direction; y grows downwards.
#[derive(Clone, Copy)]
pub struct Point(pub f64, pub f64);

impl Point {
    pub fn length(self) -> f64 {
        (self.0 * self.0 + self.1 * self.1).sqrt()
    }

    /// This direction, turned a quarter to the left.
    pub fn left(self) -> Self {
        Self(self.1, -self.0)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.0, self.1)
    }
}

pub struct Layout {
    /// The place of each node. Nodes are at least 1 apart, and no coordinate is negative.
    pub places: Vec<Point>,
    /// How far to its left each edge's control point lies, as a share of its length. For a loop
    /// it is negative if the loop hangs below its node.
    pub bends: Vec<f64>,
}

impl Layout {
    pub fn new(graph: &Graph) -> Self {
        let layers = layers(graph);
        let mut members = vec![Vec::new(); layers.iter().max().map_or(0, |last| last + 1)];
        layers.iter().enumerate().for_each(|(node, &layer)| members[layer].push(node));
        let tallest = members.iter().map(Vec::len).max().unwrap_or(0);

        // Each layer is centred, and ordered by where its nodes' edges come from.
        let (mut places, mut pulls) =
            (vec![Point(0.0, 0.0); layers.len()], vec![(0.0, 0.0); layers.len()]);
        for (layer, nodes) in members.iter_mut().enumerate() {
            let pull = |node: &usize| pulls[*node].0 / f64::max(pulls[*node].1, 1.0);
            nodes.sort_by(|a, b| pull(a).total_cmp(&pull(b)));
            for (row, &node) in nodes.iter().enumerate() {
                places[node] =
                    Point(layer as f64, row as f64 + (tallest - nodes.len()) as f64 / 2.0);
                successors(graph, node)
                    .for_each(|to| pulls[to] = (pulls[to].0 + places[node].1, pulls[to].1 + 1.0));
            }
        }
        let bends =
            graph.edges.iter().map(|edge| bend(graph, &places, edge.from, edge.to)).collect();
        Self { places, bends }
    }
}

fn successors(graph: &Graph, node: usize) -> impl Iterator<Item = usize> + '_ {
    graph.edges[graph.edges.partition_point(|edge| edge.from < node)..]
        .iter()
        .take_while(move |edge| edge.from == node)
        .map(|edge| edge.to)
}

/// A node's layer is its distance from the start. In an NFA it is also pushed past the earlier
/// nodes that lead to it, which keeps Thompson's fragments side by side.
fn layers(graph: &Graph) -> Vec<usize> {
    let mut layers: Vec<_> = graph.nodes.iter().map(|node| node.is_start.then_some(0)).collect();
    let mut queue: VecDeque<_> = (0..layers.len()).filter(|&node| layers[node].is_some()).collect();
    for unreached in 0..=layers.len() {
        while let Some(node) = queue.pop_front() {
            for to in successors(graph, node) {
                if layers[to].is_none() {
                    layers[to] = layers[node].map(|layer| layer + 1);
                    queue.push_back(to);
                }
            }
        }
        if layers.get(unreached) == Some(&None) {
            layers[unreached] = Some(0);
            queue.push_back(unreached);
        }
    }
    let mut layers: Vec<usize> = layers.into_iter().flatten().collect();
    for edge in graph.edges.iter().filter(|edge| {
        !graph.is_deterministic && edge.from < edge.to && !graph.nodes[edge.to].is_start
    }) {
        layers[edge.to] = layers[edge.to].max(layers[edge.from] + 1);
    }
    layers
}

/// The least bend that keeps an edge clear of the other nodes and of the edge back.
fn bend(graph: &Graph, places: &[Point], from: usize, to: usize) -> f64 {
    if places.len() > MOST_ROUTED || graph.edges.len() > 10 * MOST_ROUTED {
        return 0.0;
    }
    let (start, end) = (places[from], places[to]);
    if from == to {
        let has_node_above = places.iter().any(|place| place.0 == start.0 && place.1 < start.1);
        let has_node_below = places.iter().any(|place| place.0 == start.0 && place.1 > start.1);
        return if has_node_above && !has_node_below { -1.0 } else { 1.0 };
    }
    let clearance = |bend: f64| {
        let control = (start + end) * 0.5 + (end - start).left() * bend;
        let points = (1..32).map(|step| f64::from(step) / 32.0).map(|t| {
            start * ((1.0 - t) * (1.0 - t)) + control * (2.0 * t * (1.0 - t)) + end * (t * t)
        });
        let others = || places.iter().enumerate().filter(|(node, _)| ![from, to].contains(node));
        points
            .flat_map(|point| others().map(move |(_, &place)| (place - point).length()))
            .fold(0.33, f64::min)
    };
    let has_way_back = successors(graph, to).any(|back| back == from);
    let bends: &[f64] = if has_way_back {
        &[0.22, 0.35, 0.5, 0.7]
    } else {
        &[0.0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5, 0.7, -0.7]
    };
    let best =
        || bends.iter().rev().copied().max_by(|a, b| clearance(*a).total_cmp(&clearance(*b)));
    bends.iter().copied().find(|&bend| clearance(bend) >= 0.33).or_else(best).unwrap_or(0.0)
}
