//! Places nodes in layers from left to right, for JFLAP and for trees, whose edges are straight.
//!
//! A node's layer is its distance from a start. Within a layer, the nodes are sorted by the mean
//! height of their predecessors, which avoids many crossings (the barycentre heuristic).

use std::collections::VecDeque;

use super::Graph;
use super::drawing::Point;

/// Returns the place of each node. Nodes are at least 1 apart, and no coordinate is negative.
pub(super) fn places(graph: &Graph) -> Vec<Point> {
    let layer_of = layers(graph);
    let layer_count = layer_of.iter().max().map_or(0, |last| last + 1);
    let mut members = vec![Vec::new(); layer_count];
    for (node, &layer) in layer_of.iter().enumerate() {
        members[layer].push(node);
    }
    let tallest = members.iter().map(Vec::len).max().unwrap_or(0);

    let mut places = vec![Point::default(); graph.nodes.len()];
    let mut predecessor_heights = vec![Mean::default(); graph.nodes.len()];
    for (layer, nodes) in members.iter_mut().enumerate() {
        let barycentre = |node: usize| predecessor_heights[node].value();
        nodes.sort_by(|&a, &b| barycentre(a).total_cmp(&barycentre(b)));
        // The layer is centred beside the tallest one.
        let top = (tallest - nodes.len()) as f64 / 2.0;
        for (row, &node) in nodes.iter().enumerate() {
            places[node] = Point::new(layer as f64, row as f64 + top);
            for to in successors(graph, node) {
                predecessor_heights[to].add(places[node].y);
            }
        }
    }
    places
}

/// The mean of the numbers so far, or 0 if there are none.
#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: usize,
}

impl Mean {
    fn add(&mut self, number: f64) {
        self.sum += number;
        self.count += 1;
    }

    fn value(self) -> f64 {
        self.sum / self.count.max(1) as f64
    }
}

fn successors(graph: &Graph, node: usize) -> impl Iterator<Item = usize> + '_ {
    let first = graph.edges.partition_point(|edge| edge.from < node);
    graph.edges[first..].iter().take_while(move |edge| edge.from == node).map(|edge| edge.to)
}

/// Returns the layer of each node.
fn layers(graph: &Graph) -> Vec<usize> {
    let nodes = 0..graph.nodes.len();
    let mut distances = vec![None; nodes.len()];
    let starts = nodes.clone().filter(|&node| graph.nodes[node].is_start);
    search_from(graph, starts.collect(), &mut distances);
    // A node that no start leads to, such as the root of a tree, begins in the first layer too.
    for node in nodes {
        if distances[node].is_none() {
            search_from(graph, VecDeque::from([node]), &mut distances);
        }
    }
    let mut layers: Vec<usize> = distances.into_iter().flatten().collect();

    // In an NFA, a node is also pushed past the earlier nodes that lead to it. That keeps
    // Thompson's fragments side by side.
    if !graph.is_deterministic {
        for edge in &graph.edges {
            if edge.from < edge.to && !graph.nodes[edge.to].is_start {
                layers[edge.to] = layers[edge.to].max(layers[edge.from] + 1);
            }
        }
    }
    layers
}

/// Searches breadth first from the nodes in `queue`, and fills in the `distances` that are missing.
fn search_from(graph: &Graph, mut queue: VecDeque<usize>, distances: &mut [Option<usize>]) {
    for &root in &queue {
        distances[root] = Some(0);
    }
    while let Some(node) = queue.pop_front() {
        for to in successors(graph, node) {
            if distances[to].is_none() {
                distances[to] = distances[node].map(|distance| distance + 1);
                queue.push_back(to);
            }
        }
    }
}
