//! What a picture shows: nodes, and one edge for each pair of them.

use std::collections::BTreeMap;

use regc_thompson::{Budget, Expr, Limit, LimitError, SymbolSet};

use crate::base::text::excerpt;
use crate::source::Content;
use crate::source::program::Program;
use crate::view::{Column, Labels, View};

#[derive(Default)]
pub(super) struct Node {
    pub(super) label: String,
    pub(super) note: String,
    pub(super) is_start: bool,
    pub(super) is_accepting: bool,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    /// All of the label, if that is cut.
    pub(super) whole_label: Option<String>,
}

/// No text in it has a line end or a control character.
#[derive(Default)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    /// In order of their sources.
    pub(super) edges: Vec<Edge>,
    pub(super) is_tree: bool,
    pub(super) is_deterministic: bool,
}

impl Graph {
    /// The number of its nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Whether it shows an expression.
    pub fn is_tree(&self) -> bool {
        self.is_tree
    }

    /// The rows of `view`, with parallel edges merged.
    pub fn of_view(
        view: &View,
        labels: &Labels,
        with_notes: bool,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let mut graph = Self { is_deterministic: view.is_deterministic, ..Self::default() };
        let mut known: BTreeMap<Vec<usize>, (String, Option<String>)> = BTreeMap::new();
        for (from, row) in view.rows.iter().enumerate() {
            let note = if with_notes { excerpt(&row.note, 80) } else { String::new() };
            let label = if row.subset.is_none() && row.label.starts_with('"') {
                &row.name
            } else {
                &row.label
            };
            graph.nodes.push(Node {
                label: excerpt(label, 60),
                note,
                is_start: row.is_start,
                is_accepting: row.is_accepting,
            });
            let mut parallel: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            row.edges
                .iter()
                .filter(|edge| edge.1 < view.rows.len())
                .for_each(|&(column, to)| parallel.entry(to).or_default().push(column));
            for (to, columns) in parallel {
                budget.spend(
                    150 + if known.contains_key(&columns) { 0 } else { cost(view, &columns) },
                )?;
                let both = |columns: &Vec<usize>| {
                    let label = merged_label(view, labels, columns, |set| labels.listed(set));
                    let whole = label
                        .contains("…]")
                        .then(|| merged_label(view, labels, columns, |set| labels.class(set)));
                    (label, whole)
                };
                let (label, whole_label) = known.entry(columns).or_insert_with_key(both).clone();
                budget.hold(whole_label.as_ref().map_or(0, String::len))?;
                graph.edges.push(Edge { from, to, label, whole_label });
            }
            budget.check(Limit::Output, 60 * (graph.nodes.len() + graph.edges.len()) as u64)?;
        }
        Ok(graph)
    }

    /// The expression of a pattern, or those of a lexer's rules.
    pub fn of_tree(program: &Program, labels: &Labels) -> Self {
        let mut graph = Self { is_tree: true, ..Self::default() };
        match &program.content {
            Content::Lexer(lexer) => {
                for rule in &lexer.rules {
                    let root = graph.add_node(None, rule.name.clone());
                    std::iter::once(&rule.expr)
                        .chain(&rule.followed_by)
                        .for_each(|expr| graph.add_tree(Some(root), expr, program, labels));
                }
            }
            _ => program
                .expr()
                .into_iter()
                .for_each(|expr| graph.add_tree(None, expr, program, labels)),
        }
        graph.edges.sort_by_key(|edge| edge.from);
        graph
    }

    fn add_node(&mut self, parent: Option<usize>, label: String) -> usize {
        self.edges.extend(parent.map(|from| Edge {
            from,
            to: self.nodes.len(),
            label: String::new(),
            whole_label: None,
        }));
        self.nodes.push(Node { label, ..Node::default() });
        self.nodes.len() - 1
    }

    fn add_tree(&mut self, parent: Option<usize>, expr: &Expr, program: &Program, labels: &Labels) {
        let node = self.add_node(parent, labels.operator(program, expr));
        expr.operands()
            .iter()
            .for_each(|operand| self.add_tree(Some(node), operand, program, labels));
    }
}

fn symbol_sets<'a>(view: &'a View, columns: &'a [usize]) -> impl Iterator<Item = &'a SymbolSet> {
    columns.iter().filter_map(|&column| {
        if let Column::Symbols(set) = &view.columns[column] { Some(set) } else { None }
    })
}

/// The steps that labelling `columns` takes, which is many for a large class.
fn cost(view: &View, columns: &[usize]) -> usize {
    let ranges: usize = symbol_sets(view, columns).map(|set| set.ranges().len()).sum();
    50 * ranges + if ranges > 100 { 200_000 } else { 0 }
}

fn merged_label(
    view: &View,
    labels: &Labels,
    columns: &[usize],
    spell: impl Fn(&SymbolSet) -> String,
) -> String {
    let symbols = Some(SymbolSet::union_of(symbol_sets(view, columns)))
        .filter(|set| !set.is_empty())
        .map(|set| spell(&set));
    let others = columns
        .iter()
        .map(|&column| &view.columns[column])
        .filter(|column| !matches!(column, Column::Symbols(_)));
    symbols
        .into_iter()
        .chain(others.map(|column| labels.column(column)))
        .collect::<Vec<_>>()
        .join(", ")
}
