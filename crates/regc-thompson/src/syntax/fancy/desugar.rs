//! Rewrites what other constructs can express, and checks where `\K` and `\G` are.
//!
//! ```text
//! (?(c)yes|no)    →  (?>c)yes|(?!c)no
//! (?=(x))\1       →  (?>(x))             whatever `x` is, so the reference needs no variable
//! (?<=(a)|bc)     →  (?<=(a))|(?<=bc)    so the first alternative that matches sets the groups
//! ```

use super::tree::Node;
use crate::{Budget, Diagnostic, LimitError, LookAround, Marker, Side};

/// Applies the three rules everywhere in `node`.
pub(super) fn rewrite(node: &mut Node, budget: &mut Budget) -> Result<(), LimitError> {
    for operand in node.operands_mut() {
        rewrite(operand, budget)?;
    }
    match node {
        Node::Conditional(parts) => {
            let [condition, yes, no] = parts.each_mut().map(Node::take);
            let fails = negation(condition.copy(budget)?);
            let holds = match condition {
                Node::HasMatched(_) | Node::LookAround(..) => condition,
                _ => Node::Atomic(Box::new(condition)),
            };
            *node =
                Node::Union(vec![Node::Concat(vec![holds, yes]), Node::Concat(vec![fails, no])]);
        }
        Node::Concat(items) => {
            for second in 1..items.len() {
                if let [Node::LookAround(look, operand), Node::Backreference(reference, _)] =
                    &mut items[second - 1..=second]
                    && *look == (LookAround { side: Side::Ahead, is_negated: false })
                    && matches!(**operand, Node::Group(group, _) if group.number == reference.group)
                {
                    items[second] = Node::Atomic(Box::new(operand.take()));
                    items[second - 1] = Node::Empty;
                }
            }
        }
        Node::LookAround(look @ LookAround { side: Side::Behind, is_negated: false }, operand)
            if matches!(**operand, Node::Union(_)) && operand.has_group() =>
        {
            let mut union = operand.take();
            for item in union.operands_mut() {
                *item = Node::LookAround(*look, Box::new(item.take()));
            }
            *node = union;
        }
        _ => {}
    }
    Ok(())
}

/// Returns the node that passes where `condition` has no match.
fn negation(condition: Node) -> Node {
    match condition {
        Node::LookAround(look, operand) if !look.is_negated => {
            Node::LookAround(LookAround { is_negated: true, ..look }, operand)
        }
        _ => Node::not_followed_by(condition),
    }
}

/// Refuses a `\K` or a `\G` in a place where it cannot be supported. `is_one_of_many` tells whether
/// the pattern is a lexer rule or a member of a set.
pub(super) fn check_markers(tree: &Node, is_one_of_many: bool) -> Result<(), Diagnostic> {
    check_below(tree, Place { is_one_of_many, is_in_look_around: false, is_behind: false })
}

#[derive(Clone, Copy)]
struct Place {
    is_one_of_many: bool,
    is_in_look_around: bool,
    /// Whether any of the look-arounds that hold it is a look-behind.
    is_behind: bool,
}

fn check_below(node: &Node, mut place: Place) -> Result<(), Diagnostic> {
    match node {
        Node::LookAround(look, _) => {
            place.is_in_look_around = true;
            place.is_behind |= look.side == Side::Behind;
        }
        Node::Marker(marker, span) => {
            if let Some(error) = refusal(*marker, place) {
                return Err(error.at(span.clone()));
            }
        }
        _ => {}
    }
    node.operands().iter().try_for_each(|operand| check_below(operand, place))
}

fn refusal(marker: Marker, place: Place) -> Option<Diagnostic> {
    Some(match marker {
        Marker::MatchStart if place.is_one_of_many => {
            Diagnostic::error(r"`\K` cannot move the start of a token, or of a match in a set")
                .help("write what comes before it as a look-behind, `(?<=…)`")
        }
        Marker::MatchStart if place.is_in_look_around => {
            Diagnostic::error(r"`\K` inside a look-around could start a match after its end")
                .help("move it out of the look-around, or capture the part that you need")
        }
        Marker::SearchStart if place.is_one_of_many => {
            Diagnostic::error(r"`\G` is not supported in a lexer rule or a member of a set")
                .help(r"drop it, since each token begins where the last one ended; in a set, write `\A`")
        }
        Marker::SearchStart if place.is_behind => {
            Diagnostic::error(r"`\G` inside a look-behind is not supported, since that reads the same text for every search")
                .help(r"move it out of the look-behind: `(?<=\Gx)` is often `\Gx\K`")
        }
        _ => return None,
    })
}
