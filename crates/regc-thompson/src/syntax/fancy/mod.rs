//! Fancy syntax: that of the fancy-regex crate, with look-around, atomic groups and backreferences.
//!
//! A pattern is parsed into a tree of its own, which passes then rewrite until each node has a
//! counterpart in [`Expr`]. In the order of their work:
//!
//! | module | job |
//! |---|---|
//! | `tree` | The tree |
//! | `cursor` | The parser's state, its flags, and what it skips |
//! | `parser`, `escapes`, `references` | The grammar |
//! | `classes`, `case` | The symbols of a class or a letter, by way of `regex-syntax` |
//! | `nested_repeats` | Merges a repetition of a repetition, as fancy-regex does |
//! | `calls` | Replaces each call of a group by the group |
//! | `rounds` | Decides what each repetition does after a round that reads nothing |
//! | `desugar` | Rewrites conditions and two idioms, and checks where `\K` and `\G` are |
//! | `values`, `variables`, `behind` | Replace backreferences by variables |
//! | `lower` | Simplifies the tree, and converts it to an [`Expr`] |

mod behind;
mod calls;
mod case;
mod classes;
mod cursor;
mod desugar;
mod escapes;
mod lower;
mod nested_repeats;
mod parser;
mod references;
mod rounds;
mod tree;
mod values;
mod variables;

use super::{NamedGroup, Options, Target};
use crate::{Budget, Diagnostic, Expr};
use cursor::{Cursor, Findings};
use tree::Node;

/// The steps of work for a byte of pattern, in the parser and the passes that copy nothing.
const STEPS_PER_BYTE: usize = 100;

/// Reads the lines of one pattern, or the members of one set.
pub(super) struct Reader {
    options: Options,
    classes: classes::Cache,
    /// The number of variables in the earlier lines.
    variables_before: u32,
}

/// A line that has been through the parser, but through no pass.
pub(super) struct Draft {
    tree: Result<Node, Diagnostic>,
    findings: Findings,
}

impl Draft {
    /// Returns true if the parser met a construct that only fancy syntax has, before any error.
    pub(super) fn needs_fancy(&self) -> bool {
        self.findings.needs_fancy
    }

    /// Returns true if the parser found no error.
    pub(super) fn is_well_formed(&self) -> bool {
        self.tree.is_ok()
    }
}

impl Reader {
    pub(super) fn new(options: Options) -> Self {
        Self { options, classes: classes::Cache::default(), variables_before: 0 }
    }

    /// Parses one line.
    pub(super) fn draft(&mut self, text: &str, budget: &mut Budget) -> Draft {
        let first = self.parse_with(text, None, budget);
        if first.is_well_formed() && first.findings.reference.is_some() {
            // A reference may come before its group, so it is resolved in a second reading.
            self.parse_with(text, Some(&first.findings), budget)
        } else {
            first
        }
    }

    fn parse_with(&mut self, text: &str, whole: Option<&Findings>, budget: &mut Budget) -> Draft {
        let paid = budget
            .spend(STEPS_PER_BYTE * text.len())
            .and_then(|()| budget.fit(tree::BYTES_PER_NODE * text.len()));
        let mut cursor = Cursor::new(text, self.options, whole, &mut self.classes, budget);
        let tree = paid.map_err(Diagnostic::from).and_then(|()| parser::pattern(&mut cursor));
        Draft { tree, findings: cursor.findings }
    }

    /// Converts a line to an expression. The spans of an error are relative to the line.
    pub(super) fn finish(&mut self, draft: Draft, target: &mut Target) -> Result<Expr, Diagnostic> {
        let Draft { tree, findings } = draft;
        let mut tree = tree?;
        nested_repeats::merge(&mut tree);
        let mut tree = calls::inline(&tree, target.budget)?;
        rounds::assign(&mut tree);
        desugar::check_markers(&tree, self.options.is_one_of_many)?;
        desugar::rewrite(&mut tree, target.budget)?;
        if findings.reference.is_some() {
            let table = values::Table::of(&tree, self.variables_before, target.budget)?;
            self.variables_before += table.len() as u32;
            tree = variables::introduce(&tree, &table, target.budget)?;
        }
        for group in findings.names {
            if findings.numbers[&group.name] == group.number {
                target.name_group(group)?;
            } else {
                let number = target.groups_before + group.number;
                target.pattern.shadowed_groups.push(NamedGroup { number, name: group.name });
            }
        }
        if let Some(repeat) = findings.largest_repeat {
            target.saw_repeat(repeat.weight, repeat.span);
        }
        if target.pattern.boundary.is_none() {
            target.pattern.boundary = findings.boundary.map(|span| target.span_in_source(span));
        }
        if target.pattern.reference.is_none() {
            target.pattern.reference = findings.reference.map(|span| target.span_in_source(span));
        }
        target.pattern.has_numbered_reference |= findings.has_numbered_reference;
        let expr = lower::to_expr(tree, target)?;
        target.groups_before += findings.groups;
        target.pattern.group_count = target.groups_before + 1;
        Ok(expr)
    }
}
