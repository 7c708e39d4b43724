//! Thompson's construction, one subexpression after another.

use std::ops::RangeInclusive;

use regc_thompson::{Budget, Expr, LimitError, Repeat, thompson};

use crate::base::text::excerpt;
use crate::source::program::Program;
use crate::view::Labels;

/// The most characters of a subexpression that are shown.
const LONGEST: usize = 200;

/// The part of the ε-NFA for one subexpression.
pub(crate) struct Fragment {
    /// It is entered at the first, and left at the last.
    pub(crate) states: RangeInclusive<usize>,
    pub(crate) text: String,
    /// What the construction does for it.
    pub(crate) rule: &'static str,
}

/// Those of `program`, each after its operands. An automaton has none.
pub(crate) fn fragments(
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<Vec<Fragment>, LimitError> {
    let mut walk = Walk { program, labels, budget, fragments: Vec::new() };
    program.expr().map(|expr| walk.fragment(expr, 0)).transpose()?;
    Ok(walk.fragments)
}

struct Walk<'a> {
    program: &'a Program,
    labels: &'a Labels<'a>,
    budget: &'a mut Budget,
    fragments: Vec<Fragment>,
}

impl Walk<'_> {
    /// Adds the fragment of `expr`, which begins at the state `from`, and gives its last state. The
    /// construction numbers the states from left to right, so each fragment is a stretch of them.
    fn fragment(&mut self, expr: &Expr, from: usize) -> Result<usize, LimitError> {
        let (last, rule) = match expr {
            Expr::Group(_, sub) => return self.fragment(sub, from),
            Expr::Concat(items) => (
                items.iter().try_fold(from, |at, item| self.fragment(item, at))?,
                "each part begins where the one before it ends",
            ),
            Expr::Union(items) => (
                1 + items.iter().try_fold(from, |at, item| self.fragment(item, at + 1))?,
                "ε-edges lead from a new start to each alternative, and from each to a new end",
            ),
            Expr::Repeat(Repeat { min, max, lazy: false, .. }, sub)
                if let Some(rule) = rule_of_repeat(*min, *max) =>
            {
                (1 + self.fragment(sub, from + 1)?, rule)
            }
            _ => {
                let size =
                    thompson::build(expr, 0, &self.program.universe.operators(), self.budget)?
                        .state_count();
                let rule = match expr {
                    Expr::Nothing => "no edge leads to the end",
                    Expr::Repeat(..) => "the operand is copied for each count",
                    _ if expr.operands().is_empty() => "one edge",
                    _ => "the product of the operands' DFAs",
                };
                (from + size - 1, rule)
            }
        };
        let text = excerpt(&spelled(self.program, self.labels, expr, 0), LONGEST);
        self.budget.spend(20 * text.len())?;
        self.fragments.push(Fragment { states: from..=last, text, rule });
        Ok(last)
    }
}

fn rule_of_repeat(min: u32, max: Option<u32>) -> Option<&'static str> {
    match (min, max) {
        (0, None) => {
            Some("ε-edges lead into the operand, back to its start, out of it, and past it")
        }
        (1, None) => Some("ε-edges lead into the operand, back to its start, and out of it"),
        (0, Some(1)) => Some("ε-edges lead into the operand, out of it, and past it"),
        _ => None,
    }
}

/// `expr` in the textbook's signs, in parentheses unless it binds more tightly than `outer`.
pub(crate) fn spelled(program: &Program, labels: &Labels, expr: &Expr, outer: u8) -> String {
    let operands = |level, sign| {
        let each = expr
            .operands()
            .iter()
            .take(LONGEST)
            .map(|operand| spelled(program, labels, operand, level));
        each.collect::<Vec<_>>().join(sign)
    };
    let (level, text) = match expr {
        Expr::Group(_, sub) => return spelled(program, labels, sub, outer),
        Expr::Union(_) => (1, operands(1, "∪")),
        Expr::Intersection(_) => (2, operands(2, "∩")),
        Expr::Difference(_) => (2, operands(2, "∖")),
        Expr::Concat(_) => (3, operands(2, "")),
        Expr::Complement(_) => (4, format!("¬{}", operands(3, ""))),
        Expr::Repeat(repeat, _) => {
            let sign = match (repeat.min, repeat.max) {
                (0, None) => "*".into(),
                (1, None) => "⁺".into(),
                (0, Some(1)) => "?".into(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            (5, operands(5, "") + &sign)
        }
        _ => (6, labels.operator(program, expr)),
    };
    if level <= outer { format!("({text})") } else { text }
}
