//! JFLAP's regular grammars. A capital letter is a variable, and the first production's is the start.

use roxmltree::Node;

use super::labels::{add_path, spelled, warn};
use super::xml::{child, content, is, required};
use crate::Diagnostic;
use crate::source::automaton::{Automaton, Draft, is_epsilon};
use crate::text::mention;

const LINEAR: &str = "each production needs one variable on the left, and on the right at most one: always last, or always first";

pub(super) fn read(mut draft: Draft, root: Node) -> Result<Automaton, Diagnostic> {
    let mut productions = Vec::new();
    for node in root.descendants().filter(|node| is(*node, "production")) {
        let (left, right) = (
            content(required(node, "left")?),
            child(node, "right").map(content).unwrap_or_default(),
        );
        let Some(left) = left.trim().parse().ok().filter(|&left| char::is_uppercase(left)) else {
            return Err(Diagnostic::error("this grammar is not regular")
                .at(node.range())
                .help(LINEAR));
        };
        productions.push((left, right, node.range()));
    }
    let Some(&(start, ..)) = productions.first() else {
        return Err(Diagnostic::error("this grammar has no productions")
            .at(root.range())
            .help("add one, such as S → aS"));
    };
    // The terminals and the variable of a right side.
    let split = |right: &str, is_last: bool| {
        let mut chars = right.chars();
        let variable =
            if is_last { chars.next_back() } else { chars.next() }.filter(|c| c.is_uppercase());
        let terminals = if variable.is_some() { chars.as_str() } else { right };
        (!terminals.contains(char::is_uppercase)).then(|| (terminals.to_string(), variable))
    };
    let is_right_linear = !productions.iter().all(|rule| split(&rule.1, false).is_some())
        || productions.iter().all(|rule| split(&rule.1, true).is_some());

    let first = draft.named(&start.to_string(), 0..0)?;
    let outer = draft.named(if is_right_linear { "end" } else { "start" }, 0..0)?;
    draft.set_start(if is_right_linear { first } else { outer });
    draft.set_accepting(if is_right_linear { outer } else { first });
    let defined: hashbrown::HashSet<_> = productions.iter().map(|rule| rule.0).collect();
    for (number, (left, right, span)) in productions.iter().enumerate() {
        let (terminals, variable) = split(right, is_right_linear).ok_or_else(|| {
            Diagnostic::error("this grammar is not regular").at(span.clone()).help(LINEAR)
        })?;
        if is_epsilon(right) || right.contains(['|', ' ']) {
            warn(
                &mut draft,
                right,
                "text",
                "leave the right side empty for ε, and give each alternative a production of its own",
                span,
            );
        }
        if let Some(variable) = variable.filter(|variable| !defined.contains(variable)) {
            let warning = Diagnostic::warning(format!(
                "the variable {} has no production",
                mention(&variable.to_string())
            ));
            draft.warn(warning.at(span.clone()).help("add one, or correct the letter"));
        }
        let own = draft.named(&left.to_string(), span.clone())?;
        let other = variable
            .map_or(Ok(outer), |variable| draft.named(&variable.to_string(), span.clone()))?;
        let labels = spelled(&mut draft, &terminals, span)?;
        add_path(
            &mut draft,
            if is_right_linear { (number, own, other) } else { (number, other, own) },
            &labels,
            span,
        )?;
    }
    draft.automaton.is_grammar = true;
    draft.finish(LINEAR)
}
