//! Decides what each repetition does after a round that reads nothing.
//!
//! # Problem
//!
//! fancy-regex has two engines. It hands what it can to the `regex` crate, and backtracks over the
//! rest. They disagree on a repetition whose operand can be empty, so the meaning of a repetition
//! depends on which of them would run it.
//!
//! # Idea
//!
//! A part is *hard* if it holds something that the `regex` crate lacks. A part is *revisited* if
//! the backtracker may come back for another of its matches, because something hard follows it.
//! The backtracker runs what is hard or revisited ([`EmptyRound::Ends`]), and hands over all else
//! ([`EmptyRound::Fails`]). Nothing comes back into a look-around or an atomic group.
//!
//! A look-ahead at the end of the pattern is not hard by itself, and neither is a `\K` at the top
//! level with no group before it: fancy-regex expresses both with a group.
//!
//! # Example
//!
//! ```text
//! (a|)*(?!b)(c|)*      the first repetition has `Ends`, and the second `Fails`
//! (a|)*(?=b)           nothing is hard, so it keeps `AsInRegex`
//! ```
//!
//! # Invariants
//!
//! The tree has no calls, and still has the shape that it was written in.

use hashbrown::HashSet;

use super::tree::Node;
use crate::CollectVec;
use crate::look::Look;
use crate::{EmptyRound, LookAround, Marker, Side};

/// Sets `empty_round` in all repetitions of `tree`.
pub(super) fn assign(tree: &mut Node) {
    let mut referred = HashSet::new();
    tree.visit(&mut |node| {
        if let Node::Backreference(reference, _) = node {
            referred.insert(reference.group);
        }
    });
    let hardness = Hardness::of(tree, &referred, false);
    if is_handed_over_whole(tree, &hardness) {
        return;
    }
    assign_below(tree, &hardness, false);
    // The operand of a last look-ahead runs as if it were the end of the pattern.
    if let Node::Concat(items) = tree
        && let Some(Node::LookAround(FOLLOWED_BY, operand)) = items.last_mut()
        && let Some(last) = hardness.operands.last()
    {
        assign_below(operand, &last.operands[0], last.operands[0].is_hard);
    }
}

const FOLLOWED_BY: LookAround = LookAround { side: Side::Ahead, is_negated: false };

/// Whether a node is hard, and the same for each of its operands.
struct Hardness {
    is_hard: bool,
    operands: Vec<Hardness>,
}

impl Hardness {
    /// `is_behind` tells whether the nearest look-around that holds `node` is a look-behind.
    fn of(node: &Node, referred: &HashSet<usize>, is_behind: bool) -> Self {
        let is_behind = match node {
            Node::LookAround(look, _) => look.side == Side::Behind,
            _ => is_behind,
        };
        let operands = node
            .operands()
            .iter()
            .map(|operand| Self::of(operand, referred, is_behind))
            .collect_vec();
        let is_hard_itself = match node {
            Node::Empty | Node::Class(_) | Node::Concat(_) | Node::Union(_) | Node::Repeat(..) => {
                false
            }
            Node::Group(group, _) => group.is_called || referred.contains(&group.number),
            Node::Look(Look::WordStartHalfUnicode | Look::WordEndHalfUnicode) => true,
            Node::Look(look) => is_behind && crate::look::LookSet::singleton(*look).contains_word(),
            _ => true,
        };
        Self { is_hard: is_hard_itself || operands.iter().any(|operand| operand.is_hard), operands }
    }
}

/// Returns true if fancy-regex would not use its backtracker at all.
fn is_handed_over_whole(tree: &Node, hardness: &Hardness) -> bool {
    let is_easy_at_end = |node: &Node, hardness: &Hardness| match node {
        Node::LookAround(FOLLOWED_BY, _) => !hardness.operands[0].is_hard,
        _ => !hardness.is_hard,
    };
    let Node::Concat(items) = tree else { return is_easy_at_end(tree, hardness) };
    let match_start = items
        .iter()
        .take_while(|item| !item.has_group())
        .position(|item| matches!(item, Node::Marker(Marker::MatchStart, _)));
    items.iter().zip(&hardness.operands).enumerate().all(|(index, (item, hardness))| {
        !hardness.is_hard
            || match_start == Some(index)
            || (index + 1 == items.len() && is_easy_at_end(item, hardness))
    })
}

fn assign_below(node: &mut Node, hardness: &Hardness, is_revisited: bool) {
    let is_backtracked = is_revisited || hardness.is_hard;
    // The operands before this index are revisited, and the others are not.
    let revisited = match node {
        Node::Repeat(repeat, _) => {
            repeat.empty_round = if is_backtracked { EmptyRound::Ends } else { EmptyRound::Fails };
            let is_optional = repeat.min == 0 && repeat.max == Some(1);
            usize::from(if is_optional { is_revisited } else { is_backtracked })
        }
        Node::Concat(_) if !is_revisited => {
            hardness.operands.iter().rposition(|item| item.is_hard).map_or(0, |last| last + 1)
        }
        Node::LookAround(..) | Node::Atomic(_) => 0,
        _ if is_revisited => usize::MAX,
        _ => 0,
    };
    for (index, operand) in node.operands_mut().iter_mut().enumerate() {
        assign_below(operand, &hardness.operands[index], index < revisited);
    }
}
