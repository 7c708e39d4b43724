//! Merges a repetition of a repetition where fancy-regex does.
//!
//! That leaves the language alone, but can change a group: on `aa`, group 1 of `(a*)*` would be the
//! empty last round, and that of `(a*)?` is `aa`.
//!
//! ```text
//! (?:x+)+  →  x+       and any other pair of `?`, `*` and `+` likewise
//! (x+)+    →  (x+)     unless something refers to a group in it
//! (x*)+    →  (x*)     likewise
//! (x+)*    →  (x+)?    unless something refers to any group
//! ```

use hashbrown::HashSet;

use super::tree::Node;
use crate::Repeat;

/// Merges all such repetitions of `tree`.
pub(super) fn merge(tree: &mut Node) {
    let mut referred = HashSet::new();
    tree.visit(&mut |node| {
        if let Node::Backreference(reference, _) | Node::HasMatched(reference) = node {
            referred.insert(reference.group);
        }
    });
    merge_below(tree, &referred);
}

fn merge_below(node: &mut Node, referred: &HashSet<usize>) {
    for operand in node.operands_mut() {
        merge_below(operand, referred);
    }
    let Node::Repeat(outer, operand) = node else { return };
    let is_referred =
        |node: &Node| matches!(node, Node::Group(group, _) if referred.contains(&group.number));
    if absorb(operand, *outer, referred) {
        *node = operand.take();
    } else if let Node::Group(_, body) = &**operand {
        let Node::Repeat(inner, _) = **body else { return };
        if outer.min == 0 {
            if outer.max.is_none() && referred.is_empty() && is_endless(body) {
                outer.max = Some(1);
            }
        } else if inner.max.is_none()
            && !operand.contains(&is_referred)
            && absorb(&mut operand.operands_mut()[0], *outer, referred)
        {
            *node = operand.take();
        }
    }
}

/// Makes `node` do the work of `outer` too, if both are repetitions by a greedy `?`, `*` or `+`.
fn absorb(node: &mut Node, outer: Repeat, referred: &HashSet<usize>) -> bool {
    let is_plain = |repeat: Repeat| {
        !repeat.lazy && matches!((repeat.min, repeat.max), (0, Some(1)) | (0 | 1, None))
    };
    let Node::Repeat(inner, operand) = node else { return false };
    if !is_plain(outer) || !is_plain(*inner) {
        return false;
    }
    inner.min *= outer.min;
    inner.max = inner.max.and(outer.max);
    if inner.min == 0 && referred.is_empty() && is_endless(operand) {
        inner.max = Some(1);
    }
    true
}

/// Returns true if one round of `node` can read whatever several can.
fn is_endless(node: &Node) -> bool {
    match node {
        Node::Repeat(repeat, _) => !repeat.lazy && repeat.max.is_none(),
        Node::Group(_, body) => is_endless(body),
        _ => *node == Node::Empty,
    }
}
