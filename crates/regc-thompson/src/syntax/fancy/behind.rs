//! Checks that a look-behind leaves no choice in what one of its groups matches.
//!
//! A look-behind can match from several starts, and no rule of preference among them is common to
//! all engines. That matters only if something later refers to one of its groups. Such a reference
//! is accepted if the text before the position settles the group's value:
//!
//! ```text
//! (?<=(a|bc)x)\1        the group ends at a fixed distance, and no string of it ends another
//! (?<=(["'])\w+)\1      what follows the group cannot hold the last symbol of any of its strings
//! (?<=(["']).+)\1       refused: either quote may be meant
//! ```

use super::tree::Node;
use super::values::Variable;
use crate::Diagnostic;

/// Refuses the references to `group`, unless the `operand` of its look-behind settles its value.
pub(super) fn check(operand: &Node, group: usize, variable: &Variable) -> Result<(), Diagnostic> {
    let has_one_value = variable.values().count() <= 1 && operand.always_sets(group);
    if has_one_value || is_settled(operand, group, variable) {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "this refers to group {group}, which its look-behind may be able to match in several ways"
    ))
    .at(variable.span.clone())
    .help("match the group outside the look-behind, or give each of its strings an alternative of the look-behind"))
}

fn is_settled(operand: &Node, group: usize, variable: &Variable) -> bool {
    let mut after = Vec::new();
    let Some(case) = variable.case.filter(|_| collect_after(operand, group, &mut after)) else {
        return false;
    };
    let words = &variable.words;
    let ends_another =
        |word: &Vec<_>| words.iter().any(|other| other != word && other.ends_with(word));
    let may_read_an_end = |node: &Node| match node {
        Node::Class(symbols) => {
            let mut ends = words.iter().filter_map(|word| word.last());
            ends.any(|&end| !symbols.intersection(&case.variants(end)).is_empty())
        }
        _ => matches!(node, Node::Backreference(..)),
    };
    !words.iter().any(ends_another)
        && (after.iter().all(|item| item.fixed_length().is_some())
            || !after.iter().any(|item| item.contains(&may_read_an_end)))
}

/// Adds to `after` the parts of `node` that follow the last occurrence of the group with this
/// `number`. Returns false unless that occurrence is passed exactly once.
fn collect_after<'a>(node: &'a Node, number: usize, after: &mut Vec<&'a Node>) -> bool {
    let is_it = |node: &Node| matches!(node, Node::Group(group, _) if group.number == number);
    if is_it(node) {
        return true;
    }
    let items = node.operands();
    let holder = items.iter().rposition(|item| item.contains(&is_it));
    matches!(node, Node::Concat(_) | Node::Group(..) | Node::Atomic(_))
        && holder.is_some_and(|index| {
            after.extend(&items[index + 1..]);
            collect_after(&items[index], number, after)
        })
}
