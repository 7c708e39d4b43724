//! Simplifies a tree that the passes are done with, and converts it to an [`Expr`].
//!
//! A tree that regex syntax could express goes through `regex-syntax`, so that it gets the very
//! same expression. Any other is simplified here, in the ways that prefilters count on:
//!
//! ```text
//! a(?:bc)     →  abc          concatenations and unions are flat
//! a|b|cd      →  [ab]|cd      neighbors of one symbol are merged
//! abc|abd     →  ab[cd]       a common prefix is lifted, as far as it offers no choice
//! ```

use regex_syntax::hir::{self, Hir};

use super::tree::Node;
use crate::CollectVec;
use crate::symbols::RAW_BYTES;
use crate::syntax::{Target, regex};
use crate::{Assertion, Budget, EmptyRound, Expr, LimitError, Marker, Repeat, SymbolSet};

/// The memory of a range in a list that may have twice the capacity that it needs.
const BYTES_PER_RANGE: usize = 16;
/// The steps of work for each range of a class, each time that it is used.
const STEPS_PER_RANGE: usize = 4;

/// The steps of work for each range of the classes that are merged, which are sorted.
const STEPS_PER_MERGED_RANGE: usize = 30;

/// Converts `tree`, and interns its sets.
pub(super) fn to_expr(tree: Node, target: &mut Target) -> Result<Expr, LimitError> {
    let mut ranges = 0;
    tree.visit(&mut |node| {
        if let Node::Class(symbols) = node {
            ranges += symbols.ranges().len();
        }
    });
    target.budget.spend(STEPS_PER_RANGE * ranges)?;
    if tree.contains(&is_beyond_regex) {
        let tree = simplified(tree, target.budget)?;
        convert(&tree, target)
    } else {
        target.budget.fit(BYTES_PER_RANGE * ranges)?;
        regex::lower(&to_hir(&tree), target)
    }
}

fn is_beyond_regex(node: &Node) -> bool {
    match node {
        Node::Repeat(repeat, _) => repeat.empty_round != EmptyRound::AsInRegex,
        _ => matches!(node, Node::LookAround(..) | Node::Atomic(_) | Node::Marker(..)),
    }
}

/// Converts a tree in which nothing is beyond regex syntax.
fn to_hir(node: &Node) -> Hir {
    match node {
        Node::Empty => Hir::empty(),
        Node::Class(symbols) => Hir::class(to_class(symbols)),
        Node::Look(look) => Hir::look(*look),
        Node::Concat(items) => Hir::concat(items.iter().map(to_hir).collect_vec()),
        Node::Union(items) => Hir::alternation(items.iter().map(to_hir).collect_vec()),
        Node::Repeat(Repeat { min, max, lazy, .. }, sub) => {
            let sub = Box::new(to_hir(sub));
            Hir::repetition(hir::Repetition { min: *min, max: *max, greedy: !lazy, sub })
        }
        Node::Group(group, sub) => {
            let sub = Box::new(to_hir(sub));
            Hir::capture(hir::Capture { index: group.number as u32, name: None, sub })
        }
        _ => Hir::fail(),
    }
}

fn to_class(symbols: &SymbolSet) -> hir::Class {
    if has_raw_bytes(symbols) {
        let bytes =
            symbols.iter().map(|symbol| symbol.checked_sub(RAW_BYTES).unwrap_or(symbol) as u8);
        let ranges = bytes.map(|byte| hir::ClassBytesRange::new(byte, byte));
        return hir::Class::Bytes(hir::ClassBytes::new(ranges));
    }
    let ranges = symbols.ranges().iter().filter_map(|&(first, last)| {
        Some(hir::ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    });
    hir::Class::Unicode(hir::ClassUnicode::new(ranges))
}

fn has_raw_bytes(symbols: &SymbolSet) -> bool {
    symbols.ranges().last().is_some_and(|&(_, last)| last >= RAW_BYTES)
}

fn simplified(mut node: Node, budget: &mut Budget) -> Result<Node, LimitError> {
    for operand in node.operands_mut() {
        *operand = simplified(operand.take(), budget)?;
    }
    Ok(match node {
        Node::Concat(items) => concat(items),
        Node::Union(items) => union(items, budget)?,
        Node::Repeat(Repeat { min: 1, max: Some(1), .. }, sub) => *sub,
        Node::Repeat(_, sub) if *sub == Node::Empty => Node::Empty,
        other => other,
    })
}

/// Returns the items of `node` as a concatenation.
fn factors(node: Node) -> Vec<Node> {
    match node {
        Node::Concat(items) => items,
        Node::Empty => Vec::new(),
        other => vec![other],
    }
}

fn concat(items: Vec<Node>) -> Node {
    let mut flat = items.into_iter().flat_map(factors).collect_vec();
    if flat.len() > 1 { Node::Concat(flat) } else { flat.pop().unwrap_or(Node::Empty) }
}

fn union(items: Vec<Node>, budget: &mut Budget) -> Result<Node, LimitError> {
    let mut branches = alternatives(items, budget)?.into_iter().map(factors).collect_vec();
    let Some(first) = branches.first() else { return Ok(Node::Fail) };
    let is_shared = |index: usize| {
        matches!(first[index], Node::Class(_) | Node::Look(_) | Node::Marker(Marker::Test(_), _))
            && branches.iter().all(|branch| branch.get(index) == Some(&first[index]))
    };
    let shared = (0..first.len()).take_while(|&index| is_shared(index)).count();
    let mut prefix = first[..shared].to_vec();
    let rests = branches.iter_mut().map(|branch| concat(branch.split_off(shared))).collect_vec();
    let mut rests = alternatives(rests, budget)?;
    prefix.push(if rests.len() == 1 { rests.swap_remove(0) } else { Node::Union(rests) });
    Ok(concat(prefix))
}

/// Returns `items` with those of each union in its place, and each run of classes as one.
fn alternatives(items: Vec<Node>, budget: &mut Budget) -> Result<Vec<Node>, LimitError> {
    let mut flat = Vec::new();
    for item in items {
        match item {
            Node::Union(inner) => flat.extend(inner),
            Node::Fail => {}
            other => flat.push(other),
        }
    }
    budget.spend(flat.len())?;
    // A raw byte can be the start of a character, so their order matters.
    let is_class = |node: &Node| matches!(node, Node::Class(symbols) if !has_raw_bytes(symbols));
    let runs = flat.chunk_by_mut(|left, right| is_class(left) && is_class(right));
    runs.map(|run| merged(run, budget)).collect()
}

/// Returns the one node of `run`, or the union of its classes.
fn merged(run: &mut [Node], budget: &mut Budget) -> Result<Node, LimitError> {
    if let [only] = run {
        return Ok(only.take());
    }
    let sets = run.iter().filter_map(|node| match node {
        Node::Class(symbols) => Some(&**symbols),
        _ => None,
    });
    let ranges: usize = sets.clone().map(|set| set.ranges().len()).sum();
    budget.spend(STEPS_PER_MERGED_RANGE * ranges)?;
    budget.fit(BYTES_PER_RANGE * ranges)?;
    Ok(Node::class(SymbolSet::union_of(sets)))
}

fn convert(node: &Node, target: &mut Target) -> Result<Expr, LimitError> {
    let mut all = |items: &[Node]| -> Result<Vec<_>, _> {
        items.iter().map(|item| convert(item, target)).collect()
    };
    Ok(match node {
        Node::Empty => Expr::Epsilon,
        Node::Concat(items) => Expr::Concat(all(items)?),
        Node::Union(items) => Expr::Union(all(items)?),
        Node::Class(symbols) => Expr::Set(target.sets.intern((**symbols).clone(), target.budget)?),
        Node::Look(look) => Expr::Look(Assertion::Holds(*look)),
        Node::Repeat(repeat, sub) => {
            let sub = convert(sub, target)?;
            let is_operand_nonempty = !sub.is_nullable();
            let has_empty_rounds = repeat.max.is_none() && !is_operand_nonempty;
            let empty_round =
                if has_empty_rounds { repeat.empty_round } else { EmptyRound::AsInRegex };
            Expr::Repeat(Repeat { is_operand_nonempty, empty_round, ..*repeat }, Box::new(sub))
        }
        Node::Group(group, sub) => {
            Expr::Group(target.groups_before + group.number, Box::new(convert(sub, target)?))
        }
        Node::LookAround(look, sub) => Expr::LookAround(*look, Box::new(convert(sub, target)?)),
        Node::Atomic(sub) => Expr::Atomic(Box::new(convert(sub, target)?)),
        Node::Marker(marker, _) => Expr::Marker(*marker),
        // An empty class, as in regex syntax: `Expr::Nothing` belongs to textbook syntax.
        Node::Fail => Expr::Set(target.sets.intern(SymbolSet::default(), target.budget)?),
        Node::Backreference(..)
        | Node::HasMatched(_)
        | Node::Call(_)
        | Node::Conditional(_)
        | Node::Definitions(_) => unreachable!("an earlier pass has replaced {node:?}"),
    })
}
