//! Replaces backreferences and conditions on groups by variables.
//!
//! # Problem
//!
//! A backreference must know which string its group has matched, and the group must still try its
//! matches in the same order, with the same assertions and inner groups.
//!
//! # Idea
//!
//! The operand of the group becomes the union of its *paths* in order of preference. A path is a
//! concatenation that matches only one string, and is followed by a `Store` of that string's value.
//! The reference becomes a union with a `Test` and a literal for each value.
//!
//! What a look-around stores is forgotten at its end. If it is needed later, the look-around
//! becomes a union over the values, each of which tests inside and stores again outside.
//!
//! # Example
//!
//! With `=n` for a `Store` and `?n` for a `Test`:
//!
//! ```text
//! (ab?)x\1          (ab =2 | a =1) x (?: ?1 a | ?2 ab)
//! (?=(a|b)c).\1     (?: (?=(?>X) ?1) =1 | (?=(?>X) ?2) =2) . (?: ?1 a | ?2 b)
//!                   where X is (a =1 | b =2) c
//! ```
//!
//! # Invariants
//!
//! A group stores at its end, so a reference inside it sees the match before, as in fancy-regex.

use hashbrown::HashMap;

use super::behind;
use super::case::Case;
use super::tree::{Node, pay_for_nodes};
use super::values::{Overflow, Table, Variable, Word, keys};
use crate::CollectVec;
use crate::{Budget, Diagnostic, LookAround, Repeat, Side};

/// The most paths through a group, and the most outcomes of a look-around.
const MOST_PATHS: usize = 256;

/// Returns `tree` with markers in place of all that refers to a group.
pub(super) fn introduce(
    tree: &Node,
    table: &Table,
    budget: &mut Budget,
) -> Result<Node, Diagnostic> {
    Rewriter { table, budget, is_in_loop: false }.rewrite(tree)
}

/// One way through a node.
#[derive(Default)]
struct Path {
    items: Vec<Node>,
    /// What it matches, up to differences of case that nothing depends on.
    word: Word,
}

/// Why the paths of a node were not listed.
enum Failure {
    TooMany,
    Other(Diagnostic),
}

impl<E: Into<Diagnostic>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

fn failure(overflow: Overflow) -> Failure {
    match overflow {
        Overflow::TooMany => Failure::TooMany,
        Overflow::Limit(error) => error.into(),
    }
}

struct Rewriter<'a> {
    table: &'a Table,
    budget: &'a mut Budget,
    /// Whether the current node can be passed more than once.
    is_in_loop: bool,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, node: &Node) -> Result<Node, Diagnostic> {
        pay_for_nodes(1, self.budget)?;
        match node {
            Node::Backreference(reference, case) => {
                Ok(self.table.referred(reference.group).recall(*case, self.budget)?)
            }
            Node::HasMatched(reference) => {
                let variable = self.table.referred(reference.group);
                Ok(Node::Union(variable.values().map(|value| variable.test(value)).collect_vec()))
            }
            Node::Group(group, _) => match self.table.get(group.number) {
                Some(variable) => node.map(|body| self.storing(body, variable)),
                None => node.map(|body| self.rewrite(body)),
            },
            Node::LookAround(look, operand) if !look.is_negated => self.exporting(*look, operand),
            Node::LookAround(_, operand) => match &**operand {
                Node::HasMatched(reference) => Ok(self.table.referred(reference.group).test(0)),
                _ => node.map(|operand| self.rewrite(operand)),
            },
            Node::Repeat(repeat, _) => {
                self.inside(*repeat, |this| node.map(|operand| this.rewrite(operand)))
            }
            _ => node.map(|operand| self.rewrite(operand)),
        }
    }

    /// Runs `work` on the operand of a repetition.
    fn inside<T>(&mut self, repeat: Repeat, work: impl FnOnce(&mut Self) -> T) -> T {
        let was_in_loop = self.is_in_loop;
        self.is_in_loop |= repeat.max != Some(1);
        let outcome = work(self);
        self.is_in_loop = was_in_loop;
        outcome
    }

    /// Rewrites the `body` of a group so that it stores what it matches in `variable`.
    fn storing(&mut self, body: &Node, variable: &Variable) -> Result<Node, Diagnostic> {
        let Some(case) = variable.case else {
            return Ok(Node::Concat(vec![self.rewrite(body)?, variable.store(1)]));
        };
        let paths = self.paths(body, case).map_err(|failure| match failure {
            Failure::Other(error) => error,
            Failure::TooMany => Diagnostic::error(format!(
                "the group of this backreference has more than {MOST_PATHS} ways to match its strings"
            ))
            .at(variable.span.clone())
            .help("write the group as a list of its strings"),
        })?;
        let branches = paths.into_iter().map(|Path { mut items, word }| {
            items.push(variable.store_word(&word));
            Node::Concat(items)
        });
        Ok(Node::Union(branches.collect_vec()))
    }

    /// Returns the rewritten paths of `node` in order of preference. `case` tells which strings
    /// need paths of their own.
    fn paths(&mut self, node: &Node, case: Case) -> Result<Vec<Path>, Failure> {
        match self.table.words(node, case, self.budget) {
            Ok(mut words) if words.len() <= 1 => {
                let Some(word) = words.pop() else { return Ok(Vec::new()) };
                return Ok(vec![Path { items: vec![self.rewrite(node)?], word }]);
            }
            Err(Overflow::Limit(error)) => return Err(error.into()),
            _ => {}
        }
        let mut all = Vec::new();
        match node {
            Node::Class(symbols) => {
                for key in keys(symbols, case).map_err(failure)? {
                    let class = Node::class(symbols.intersection(&case.variants(key)));
                    all.push(Path { items: vec![class], word: vec![key] });
                }
            }
            Node::Backreference(..) => {
                let recalled = self.rewrite(node)?;
                all = self.paths(&recalled, case)?;
            }
            Node::Union(items) => {
                for item in items {
                    all.extend(self.paths(item, case)?);
                    check_count(all.len())?;
                }
            }
            Node::Group(group, body) => {
                let variable = self.table.get(group.number);
                let own_case = variable.and_then(|variable| variable.case).unwrap_or(case);
                all = self.paths(body, case.min(own_case))?;
                for Path { items, word } in &mut all {
                    items.extend(variable.map(|variable| variable.store_word(word)));
                    *items =
                        vec![Node::Group(*group, Box::new(Node::Concat(std::mem::take(items))))];
                }
            }
            Node::Atomic(body) => all = self.atomic_paths(body, case)?,
            Node::Repeat(repeat, body) => {
                let round = self.inside(*repeat, |this| this.paths(body, case))?;
                all = self.repeated(&round, *repeat)?;
            }
            _ => {
                all.push(Path::default());
                for item in node.operands() {
                    let tails = self.paths(item, case)?;
                    all = self.joined(&all, &tails)?;
                }
            }
        }
        Ok(all)
    }

    /// Returns the paths of `(?>body)`: each path of `body`, where no earlier one matches.
    fn atomic_paths(&mut self, body: &Node, case: Case) -> Result<Vec<Path>, Failure> {
        let mut all = self.paths(body, case)?;
        let mut earlier = Vec::new();
        for path in &mut all {
            let own = Node::Concat(std::mem::take(&mut path.items));
            if !earlier.is_empty() {
                let rivals = earlier.iter().map(|rival: &Node| rival.copy(self.budget));
                path.items
                    .push(Node::not_followed_by(Node::Union(rivals.collect::<Result<_, _>>()?)));
            }
            earlier.push(own.copy(self.budget)?);
            // A path has one string, but may have several ways to set its groups.
            let has_group = own.has_group();
            path.items.push(if has_group { Node::Atomic(Box::new(own)) } else { own });
        }
        Ok(all)
    }

    /// Returns the paths of a repetition whose operand has the paths `round`.
    fn repeated(&mut self, round: &[Path], repeat: Repeat) -> Result<Vec<Path>, Failure> {
        let mut rest = vec![Path::default()];
        for rounds_before in (0..repeat.max.ok_or(Failure::TooMany)?).rev() {
            rest = self.joined(round, &rest)?;
            if rounds_before >= repeat.min {
                rest.insert(if repeat.lazy { 0 } else { rest.len() }, Path::default());
            }
        }
        Ok(rest)
    }

    /// Returns each of `heads` followed by each of `tails`.
    fn joined(&mut self, heads: &[Path], tails: &[Path]) -> Result<Vec<Path>, Failure> {
        check_count(heads.len() * tails.len())?;
        pay_for_nodes(1, self.budget)?;
        let mut all = Vec::new();
        for head in heads {
            for tail in tails {
                let items = head.items.iter().chain(&tail.items).map(|item| item.copy(self.budget));
                let items = items.collect::<Result<_, _>>()?;
                all.push(Path { items, word: [&head.word[..], &tail.word].concat() });
            }
        }
        Ok(all)
    }

    /// Rewrites a positive look-around so that what it stores outlasts it, where that is needed.
    fn exporting(&mut self, look: LookAround, operand: &Node) -> Result<Node, Diagnostic> {
        let exported = self.groups_needed_after(operand);
        let body = self.rewrite(operand)?;
        let mut outcomes = vec![Vec::new()];
        for &group in &exported {
            let variable = self.table.referred(group);
            if look.side == Side::Behind {
                behind::check(operand, group, variable)?;
            }
            let least = u32::from(operand.always_sets(group));
            let values = least..=*variable.values().end();
            outcomes = outcomes
                .iter()
                .flat_map(|earlier| values.clone().map(|value| [earlier, &[value][..]].concat()))
                .collect_vec();
            if outcomes.len() > MOST_PATHS {
                return Err(Diagnostic::error(format!(
                    "this refers to a group in a look-around, whose groups can match in more than {MOST_PATHS} combinations"
                ))
                .at(variable.span.clone())
                .help("move some of the groups out of the look-around"));
            }
        }
        if exported.is_empty() {
            return Ok(Node::LookAround(look, Box::new(body)));
        }
        // Only the preferred match of a look-ahead counts.
        let body = if look.side == Side::Ahead { Node::Atomic(Box::new(body)) } else { body };
        let mut branches = Vec::new();
        for values in outcomes {
            let mut inside = vec![body.copy(self.budget)?];
            let mut outside = Vec::new();
            for (&group, value) in exported.iter().zip(values) {
                inside.push(self.table.referred(group).test(value));
                outside.push(self.table.referred(group).store(value));
            }
            outside.insert(0, Node::LookAround(look, Box::new(Node::Concat(inside))));
            branches.push(Node::Concat(outside));
        }
        Ok(Node::Union(branches))
    }

    /// Returns the groups in the `operand` of a look-around whose values may be tested after it.
    fn groups_needed_after(&self, operand: &Node) -> Vec<usize> {
        let mut groups = Vec::new();
        let mut references = HashMap::new();
        operand.visit(&mut |node| match node {
            Node::Group(group, _) => groups.push(group.number),
            Node::Backreference(reference, _) | Node::HasMatched(reference) => {
                *references.entry(reference.group).or_insert(0) += 1;
            }
            _ => {}
        });
        groups.sort_unstable();
        groups.dedup();
        groups.retain(|&group| {
            self.table.get(group).is_some_and(|variable| {
                references.get(&group) != Some(&variable.references)
                    || (self.is_in_loop && reads_before_setting(operand, group))
            })
        });
        groups
    }
}

fn check_count(paths: usize) -> Result<(), Failure> {
    if paths > MOST_PATHS { Err(Failure::TooMany) } else { Ok(()) }
}

/// Returns true if a reference in `node` may see what `group` matched before `node` began.
fn reads_before_setting(node: &Node, group: usize) -> bool {
    match node {
        Node::Backreference(reference, _) | Node::HasMatched(reference) => reference.group == group,
        Node::Concat(items) => {
            let setter = items.iter().position(|item| item.always_sets(group));
            let mut early = items.iter().take(setter.map_or(usize::MAX, |index| index + 1));
            early.any(|item| reads_before_setting(item, group))
        }
        _ => node.operands().iter().any(|operand| reads_before_setting(operand, group)),
    }
}
