//! JFLAP's regular grammars, as automata.
//!
//! A capital letter is a variable, and that of the first production is the start. Each variable
//! becomes a state, each production a path that spells its terminals, and there is one more state
//! for the productions that have no variable.
//!
//! ```text
//! right-linear   S → abT   S ─ab→ T      S → c   S ─c→ end      S starts, `end` accepts
//! left-linear    S → Tab   T ─ab→ S      S → c   start ─c→ S    `start` starts, S accepts
//! ```

use hashbrown::HashSet;
use roxmltree::Node;

use super::labels::{Arrow, add_path, spelled, warn};
use super::xml::{child, content, is, required};
use crate::source::automaton::{Automaton, Draft, is_epsilon};
use crate::text::mention;
use crate::{Diagnostic, Span};

const LINEAR: &str = "each production needs one variable on the left, and on the right at most one: always last, or always first";

/// The end of a right side at which its variable stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Linearity {
    Left,
    Right,
}

struct Production {
    left: char,
    right: String,
    span: Span,
}

/// The right side of a linear production.
struct RightSide<'a> {
    terminals: &'a str,
    variable: Option<char>,
}

impl Production {
    fn of(node: Node) -> Result<Self, Diagnostic> {
        let left = content(required(node, "left")?);
        let left = left.trim().parse().ok().filter(|&left| char::is_uppercase(left));
        Ok(Self {
            left: left.ok_or_else(|| not_regular(node.range()))?,
            right: child(node, "right").map(content).unwrap_or_default(),
            span: node.range(),
        })
    }

    /// Takes its right side apart, unless that has a variable where `linearity` allows none.
    fn split(&self, linearity: Linearity) -> Option<RightSide<'_>> {
        let mut chars = self.right.chars();
        let outermost = match linearity {
            Linearity::Left => chars.next(),
            Linearity::Right => chars.next_back(),
        };
        let variable = outermost.filter(|c| c.is_uppercase());
        let terminals = if variable.is_some() { chars.as_str() } else { &self.right };
        (!terminals.contains(char::is_uppercase)).then_some(RightSide { terminals, variable })
    }
}

pub(super) fn read(mut draft: Draft, root: Node) -> Result<Automaton, Diagnostic> {
    let nodes = root.descendants().filter(|node| is(*node, "production"));
    let productions = nodes.map(Production::of).collect::<Result<Vec<_>, _>>()?;
    let Some(first) = productions.first() else {
        return Err(Diagnostic::error("this grammar has no productions")
            .at(root.range())
            .help("add one, such as S → aS"));
    };
    // A grammar that is both or neither counts as right-linear.
    let fits = |linearity| productions.iter().all(|rule| rule.split(linearity).is_some());
    let is_left_linear = fits(Linearity::Left) && !fits(Linearity::Right);
    let linearity = if is_left_linear { Linearity::Left } else { Linearity::Right };

    let start_variable = draft.named(&first.left.to_string(), 0..0)?;
    let extra_state = draft.named(if is_left_linear { "start" } else { "end" }, 0..0)?;
    draft.set_start(if is_left_linear { extra_state } else { start_variable });
    draft.set_accepting(if is_left_linear { start_variable } else { extra_state });
    let defined: HashSet<_> = productions.iter().map(|production| production.left).collect();
    for (number, production) in productions.iter().enumerate() {
        let span = &production.span;
        let side = production.split(linearity).ok_or_else(|| not_regular(span.clone()))?;
        warn_of_slips(&mut draft, production, side.variable, &defined);
        let left = draft.named(&production.left.to_string(), span.clone())?;
        let right = match side.variable {
            Some(variable) => draft.named(&variable.to_string(), span.clone())?,
            None => extra_state,
        };
        let arrow = match linearity {
            Linearity::Left => Arrow { number, from: right, to: left },
            Linearity::Right => Arrow { number, from: left, to: right },
        };
        let labels = spelled(&mut draft, side.terminals, span)?;
        add_path(&mut draft, arrow, &labels, span)?;
    }
    draft.automaton.is_grammar = true;
    draft.finish(LINEAR)
}

/// Warns of a textbook's `ε` or `|`, which are terminals to JFLAP, and of a `variable` that is not
/// `defined`.
fn warn_of_slips(
    draft: &mut Draft,
    production: &Production,
    variable: Option<char>,
    defined: &HashSet<char>,
) {
    let Production { right, span, .. } = production;
    if is_epsilon(right) || right.contains(['|', ' ']) {
        let help =
            "leave the right side empty for ε, and give each alternative a production of its own";
        warn(draft, right, "text", help, span);
    }
    if let Some(variable) = variable.filter(|variable| !defined.contains(variable)) {
        let message = format!("the variable {} has no production", mention(&variable.to_string()));
        draft.warn(
            Diagnostic::warning(message).at(span.clone()).help("add one, or correct the letter"),
        );
    }
}

fn not_regular(span: Span) -> Diagnostic {
    Diagnostic::error("this grammar is not regular").at(span).help(LINEAR)
}
