//! The nodes and edges of a picture, without their positions.
//!
//! A view has an edge for each column. A picture has at most one from a state to another, whose
//! label lists the symbols of all those columns.

use std::collections::BTreeMap;

use regc_backend::base::text::excerpt;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_thompson::{Budget, Expr, Limit, LimitError, SymbolSet};

use crate::view::{Labels, Row, View};

/// The lengths at which the texts of a node are cut.
const LONGEST_LABEL: usize = 60;
const LONGEST_NOTE: usize = 80;
/// An estimate of the output for one node or edge, in any format.
const BYTES_PER_PART: usize = 60;

#[derive(Default)]
pub(super) struct Node {
    pub(super) label: String,
    pub(super) note: String,
    pub(super) is_start: bool,
    pub(super) is_accepting: bool,
}

impl Node {
    fn of_row(row: &Row, with_note: bool) -> Self {
        // A table may need quotes around a name, but a picture does not.
        let is_quoted_name = row.subset.is_none() && row.label.starts_with('"');
        Self {
            label: excerpt(if is_quoted_name { &row.name } else { &row.label }, LONGEST_LABEL),
            note: if with_note { excerpt(&row.note, LONGEST_NOTE) } else { String::new() },
            is_start: row.is_start,
            is_accepting: row.is_accepting,
        }
    }
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    /// All of the label, if that is cut.
    pub(super) whole_label: Option<String>,
}

/// An automaton or an expression tree to be drawn. No text in it has a line end or a control
/// character.
#[derive(Default)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    /// The edges, sorted by their sources.
    pub(super) edges: Vec<Edge>,
    pub(super) is_tree: bool,
    pub(super) is_deterministic: bool,
}

impl Graph {
    /// Returns the number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Returns whether the graph shows an expression.
    pub fn is_tree(&self) -> bool {
        self.is_tree
    }

    /// Returns the graph of the rows of `view`, with parallel edges merged.
    pub fn of_view(
        view: &View,
        labels: &Labels,
        with_notes: bool,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        const STEPS_PER_EDGE: usize = 150;
        let mut graph = Self { is_deterministic: view.is_deterministic, ..Self::default() };
        // Many edges read the same columns, and the label of a large class is slow to find.
        let mut label_cache: BTreeMap<Vec<usize>, EdgeLabel> = BTreeMap::new();
        for (from, row) in view.rows.iter().enumerate() {
            graph.nodes.push(Node::of_row(row, with_notes));
            let mut columns_by_target: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for edge in row.edges.iter().filter(|edge| edge.to < view.rows.len()) {
                columns_by_target.entry(edge.to).or_default().push(edge.column);
            }
            for (to, columns) in columns_by_target {
                budget.spend(STEPS_PER_EDGE)?;
                if !label_cache.contains_key(&columns) {
                    budget.spend(labelling_cost(view, &columns))?;
                }
                let EdgeLabel { shown, whole } = label_cache
                    .entry(columns)
                    .or_insert_with_key(|columns| EdgeLabel::new(view, labels, columns))
                    .clone();
                budget.hold(whole.as_ref().map_or(0, String::len))?;
                graph.edges.push(Edge { from, to, label: shown, whole_label: whole });
            }
            let parts = graph.nodes.len() + graph.edges.len();
            budget.check(Limit::Output, (BYTES_PER_PART * parts) as u64)?;
        }
        Ok(graph)
    }

    /// Returns the tree of a pattern, or the trees of a lexer's rules.
    pub fn of_tree(program: &Program, labels: &Labels) -> Self {
        let mut graph = Self { is_tree: true, ..Self::default() };
        if let Content::Lexer(lexer) = &program.content {
            for rule in &lexer.rules {
                let root = graph.add_node(None, rule.name.clone());
                graph.add_tree(Some(root), &rule.expr, program, labels);
                if let Some(context) = &rule.followed_by {
                    graph.add_tree(Some(root), context, program, labels);
                }
            }
        } else if let Some(expr) = program.expr() {
            graph.add_tree(None, expr, program, labels);
        }
        graph.edges.sort_by_key(|edge| edge.from);
        graph
    }

    /// Adds a node of a tree below `parent`, and returns its number.
    fn add_node(&mut self, parent: Option<usize>, label: String) -> usize {
        let number = self.nodes.len();
        self.nodes.push(Node { label, ..Node::default() });
        if let Some(from) = parent {
            self.edges.push(Edge { from, to: number, label: String::new(), whole_label: None });
        }
        number
    }

    fn add_tree(&mut self, parent: Option<usize>, expr: &Expr, program: &Program, labels: &Labels) {
        let node = self.add_node(parent, labels.operator(program, expr));
        for operand in expr.operands() {
            self.add_tree(Some(node), operand, program, labels);
        }
    }
}

/// The label of the edge that merges some columns.
#[derive(Clone)]
struct EdgeLabel {
    shown: String,
    /// The label in full, if `shown` is cut.
    whole: Option<String>,
}

impl EdgeLabel {
    fn new(view: &View, labels: &Labels, columns: &[usize]) -> Self {
        let shown = merged_label(view, labels, columns, |set| labels.listed(set));
        let is_cut = shown.contains("…]");
        let whole = is_cut.then(|| merged_label(view, labels, columns, |set| labels.class(set)));
        Self { shown, whole }
    }
}

fn symbol_sets<'a>(view: &'a View, columns: &'a [usize]) -> impl Iterator<Item = &'a SymbolSet> {
    columns.iter().filter_map(|&column| view.columns[column].symbols())
}

/// Estimates the steps that labelling `columns` takes. A large class is compared with named ones.
fn labelling_cost(view: &View, columns: &[usize]) -> usize {
    let ranges: usize = symbol_sets(view, columns).map(|set| set.ranges().len()).sum();
    50 * ranges + if ranges > 100 { 200_000 } else { 0 }
}

/// Lists what `columns` read: first all their symbols, which `spell` writes, and then ε and
/// assertions.
fn merged_label(
    view: &View,
    labels: &Labels,
    columns: &[usize],
    spell: impl Fn(&SymbolSet) -> String,
) -> String {
    let mut parts = Vec::new();
    let symbols = SymbolSet::union_of(symbol_sets(view, columns));
    if !symbols.is_empty() {
        parts.push(spell(&symbols));
    }
    for column in columns.iter().map(|&column| &view.columns[column]) {
        if column.symbols().is_none() {
            parts.push(labels.column(column));
        }
    }
    parts.join(", ")
}
