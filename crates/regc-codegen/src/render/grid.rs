//! Places in layers from left to right, for JFLAP and for trees, whose edges are straight.

use std::collections::VecDeque;

use super::Graph;
use super::drawing::Point;

/// The place of each node. Nodes are at least 1 apart, and no coordinate is negative.
pub(super) fn places(graph: &Graph) -> Vec<Point> {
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
            places[node] = Point(layer as f64, row as f64 + (tallest - nodes.len()) as f64 / 2.0);
            successors(graph, node)
                .for_each(|to| pulls[to] = (pulls[to].0 + places[node].1, pulls[to].1 + 1.0));
        }
    }
    places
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
