//! Modes that inherit the rules of other modes.
//!
//! # Problem
//!
//! A mode has the rules that it inherits after its own, wherever they stand in the file. So two
//! modes may order the same rules differently, but the ε-NFA has one order for all of them.
//!
//! # Idea
//!
//! The *lineage* of a mode is that mode, and then the lineage of each mode that it inherits, with
//! no mode twice. The *height* of a mode in a lineage is its position from the end. In each mode, a
//! rule has the height of the first mode of the lineage that it is written for. The ε-NFA has a
//! copy of the rule for each of its heights, the highest copies first and those of one height in
//! the order of the file. A mode enters each of its rules at the copy with the right height.
//!
//! Counting from the end gives an inherited rule the height that it has at home, unless a mode
//! inherits several. So most rules need one copy.
//!
//! # Example
//!
//! ```text
//! Name = [a-z]+ in main     End = "end" in block, which inherits main
//!
//! mode    lineage       Name   End
//! main    main          1
//! block   block, main   1      2        the ε-NFA has End, and then Name
//! ```
//!
//! # Invariants
//!
//! - With no inheritance every height is 1, and the ε-NFA has the order of the file.
//! - A walk visits each mode once, so it recurses no deeper than there are modes.

use super::errors::Errors;
use super::modes::Modes;
use super::spec::ModeSpec;
use crate::CollectVec;
use crate::text::excerpt;
use crate::{Budget, LimitError, Span};

/// The most characters of a cycle that its message shows.
const LONGEST_CYCLE: usize = 120;

/// Where a rule stands among the rules of one mode.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rank {
    pub(super) mode: usize,
    /// Of two matches of one length, that of the higher rule wins.
    pub(super) height: usize,
}

/// A mode that another inherits.
#[derive(Clone)]
struct Parent {
    mode: usize,
    /// Where the other names it.
    span: Span,
}

/// Which modes have the rules of which.
pub(super) struct Inheritance {
    /// For each mode, the ranks of the rules that are written for it, in all modes that have them.
    ranks: Vec<Vec<Rank>>,
}

impl Inheritance {
    /// Follows what the `declared` modes inherit. An unknown mode and a cycle add to `errors`.
    pub(super) fn checked(
        declared: &[ModeSpec],
        modes: &Modes,
        budget: &mut Budget,
        errors: &mut Errors,
    ) -> Result<Self, LimitError> {
        let parents = parents(declared, modes, errors);
        budget.spend(parents.len() * parents.iter().map(Vec::len).sum::<usize>())?;
        let mut ranks = vec![Vec::new(); parents.len()];
        let mut is_reported = vec![false; parents.len()];
        for mode in 0..parents.len() {
            let mut walk = Walk::new(&parents);
            walk.visit(mode);
            for (height, &ancestor) in (1..).zip(walk.lineage.iter().rev()) {
                ranks[ancestor].push(Rank { mode, height });
            }
            if let Some(cycle) = walk.cycle.filter(|_| !is_reported[mode]) {
                for &member in &cycle.modes {
                    is_reported[member] = true;
                }
                cycle.report(modes, errors);
            }
        }
        Ok(Self { ranks })
    }

    /// Returns true if another mode has the rules of `mode`.
    pub(super) fn is_inherited(&self, mode: usize) -> bool {
        self.ranks[mode].len() > 1
    }

    /// Returns the rank, in each mode that has it, of a rule that is written for the modes `own`.
    /// Those come first.
    pub(super) fn ranks(
        &self,
        own: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Rank>, LimitError> {
        let mut heights = vec![0; self.ranks.len()];
        for &mode in own {
            budget.spend(self.ranks[mode].len())?;
            for rank in &self.ranks[mode] {
                heights[rank.mode] = rank.height.max(heights[rank.mode]);
            }
        }
        let mut ranks = Vec::new();
        for mode in own.iter().copied().chain(0..heights.len()) {
            if let height @ 1.. = std::mem::take(&mut heights[mode]) {
                ranks.push(Rank { mode, height });
            }
        }
        budget.hold(ranks.len() * (size_of::<Rank>() + size_of::<usize>()))?;
        Ok(ranks)
    }
}

/// Returns the parents of each mode, in the order in which it names them.
fn parents(declared: &[ModeSpec], modes: &Modes, errors: &mut Errors) -> Vec<Vec<Parent>> {
    let mut parents = vec![Vec::new(); modes.count()];
    for spec in declared {
        let Some(heir) = modes.number(&spec.name.value) else { continue };
        for name in spec.inherits.iter().flat_map(|list| &list.items) {
            if let Some(mode) = modes.required(name, "inherit", errors) {
                parents[heir].push(Parent { mode, span: name.span.clone() });
            }
        }
    }
    parents
}

/// A walk from one mode through all that it inherits, depth first.
struct Walk<'a> {
    parents: &'a [Vec<Parent>],
    /// The modes that it has visited, in order.
    lineage: Vec<usize>,
    is_visited: Vec<bool>,
    /// The modes from the first to the current one.
    path: Vec<usize>,
    /// The first way back to the first mode.
    cycle: Option<Cycle>,
}

impl<'a> Walk<'a> {
    fn new(parents: &'a [Vec<Parent>]) -> Self {
        let is_visited = vec![false; parents.len()];
        Self { parents, lineage: Vec::new(), is_visited, path: Vec::new(), cycle: None }
    }

    fn visit(&mut self, mode: usize) {
        self.is_visited[mode] = true;
        self.lineage.push(mode);
        self.path.push(mode);
        for parent in &self.parents[mode] {
            if !self.is_visited[parent.mode] {
                self.visit(parent.mode);
            } else if parent.mode == self.path[0] && self.cycle.is_none() {
                self.cycle = Some(Cycle { modes: self.path.clone(), span: parent.span.clone() });
            }
        }
        self.path.pop();
    }
}

/// Modes of which each inherits the next, and the last the first.
struct Cycle {
    modes: Vec<usize>,
    /// Where the last names the first.
    span: Span,
}

impl Cycle {
    fn report(self, modes: &Modes, errors: &mut Errors) {
        let members = self.modes.iter().chain(self.modes.first());
        let names = members.map(|&mode| modes.name(mode)).collect_vec();
        let cycle = excerpt(&names.join(" → "), LONGEST_CYCLE);
        errors.add(
            format!("the modes inherit in a cycle: {cycle}"),
            self.span,
            "drop one of the links, and put the rules that they share into a mode that each inherits",
        );
    }
}
