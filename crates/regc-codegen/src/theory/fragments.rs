//! Finds the part of the ε-NFA that Thompson's construction made for each subexpression.
//!
//! The construction keeps no record of its steps. But it numbers the states from left to right, so
//! each fragment is a range of states, which a walk over the expression can count out again:
//!
//! ```text
//! a∪b     a: 1..=2     b: 3..=4     a∪b: 0..=5
//! ```
//!
//! The counting here must be kept in step with `regc_thompson::thompson`.

use std::ops::RangeInclusive;

use regc_backend::base::text::excerpt;
use regc_backend::source::program::Program;
use regc_thompson::{Budget, Expr, LimitError, Repeat, thompson};

use crate::view::Labels;

/// The most characters of a subexpression that are shown.
const LONGEST: usize = 200;

/// The part of the ε-NFA for one subexpression.
pub(crate) struct Fragment {
    /// The fragment is entered at the first of these, and left at the last.
    pub(crate) states: RangeInclusive<usize>,
    /// The subexpression.
    pub(crate) text: String,
    /// What the construction does for it, in words.
    pub(crate) rule: &'static str,
}

/// Returns the fragments of `program`, each after those of its operands. An automaton has none.
pub(crate) fn fragments(
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<Vec<Fragment>, LimitError> {
    let mut walk = Walk { program, labels, budget, fragments: Vec::new() };
    if let Some(expr) = program.expr() {
        walk.fragment(expr, 0)?;
    }
    Ok(walk.fragments)
}

struct Walk<'a> {
    program: &'a Program,
    labels: &'a Labels<'a>,
    budget: &'a mut Budget,
    fragments: Vec<Fragment>,
}

impl Walk<'_> {
    /// Adds the fragment of `expr`, which begins at the state `first`, and returns its last state.
    fn fragment(&mut self, expr: &Expr, first: usize) -> Result<usize, LimitError> {
        let mut last = first;
        let rule = match expr {
            Expr::Group(_, sub) => return self.fragment(sub, first),
            Expr::Concat(items) => {
                for item in items {
                    last = self.fragment(item, last)?;
                }
                "each part begins where the one before it ends"
            }
            Expr::Union(items) => {
                for item in items {
                    last = self.fragment(item, last + 1)?;
                }
                last += 1;
                "ε-edges lead from a new start to each alternative, and from each to a new end"
            }
            Expr::Repeat(Repeat { min: 0, max: None, lazy: false, .. }, sub) => {
                last = self.fragment(sub, first + 1)? + 1;
                "ε-edges lead into the operand, back to its start, out of it, and past it"
            }
            Expr::Repeat(Repeat { min: 1, max: None, lazy: false, .. }, sub) => {
                last = self.fragment(sub, first + 1)? + 1;
                "ε-edges lead into the operand, back to its start, and out of it"
            }
            Expr::Repeat(Repeat { min: 0, max: Some(1), lazy: false, .. }, sub) => {
                last = self.fragment(sub, first + 1)? + 1;
                "ε-edges lead into the operand, out of it, and past it"
            }
            // Anything else is shown as one step. Building it again tells its size.
            _ => {
                let nfa =
                    thompson::build(expr, 0, &self.program.universe.operators(), self.budget)?;
                last = first + nfa.state_count() - 1;
                match expr {
                    Expr::Nothing => "no edge leads to the end",
                    Expr::Repeat(..) => "the operand is copied for each count",
                    _ if expr.operands().is_empty() => "one edge",
                    _ => "the product of the operands' DFAs",
                }
            }
        };
        let text = excerpt(&spelled(self.program, self.labels, expr, 0), LONGEST);
        self.budget.spend(20 * text.len())?;
        self.fragments.push(Fragment { states: first..=last, text, rule });
        Ok(last)
    }
}

// How tightly the operators bind.
const UNION: u8 = 1;
const INTERSECTION: u8 = 2;
const CONCAT: u8 = 3;
const COMPLEMENT: u8 = 4;
const REPEAT: u8 = 5;
const ATOM: u8 = 6;

/// Writes `expr` in the textbook's signs. It gets parentheses unless it binds more tightly than
/// `outer`, which is 0 for a whole expression.
pub(crate) fn spelled(program: &Program, labels: &Labels, expr: &Expr, outer: u8) -> String {
    let operands = |outer, sign| {
        let operands = expr.operands().iter().take(LONGEST);
        let texts: Vec<_> =
            operands.map(|operand| spelled(program, labels, operand, outer)).collect();
        texts.join(sign)
    };
    let grouped = |precedence, text| if precedence <= outer { format!("({text})") } else { text };
    match expr {
        Expr::Group(_, sub) => spelled(program, labels, sub, outer),
        Expr::Union(_) => grouped(UNION, operands(UNION, "∪")),
        Expr::Intersection(_) => grouped(INTERSECTION, operands(INTERSECTION, "∩")),
        Expr::Difference(_) => grouped(INTERSECTION, operands(INTERSECTION, "∖")),
        // These two need no parentheses around an operand of their own kind.
        Expr::Concat(_) => grouped(CONCAT, operands(CONCAT - 1, "")),
        Expr::Complement(_) => grouped(COMPLEMENT, format!("¬{}", operands(COMPLEMENT - 1, ""))),
        Expr::Repeat(repeat, _) => grouped(REPEAT, operands(REPEAT, "") + &repeat_sign(repeat)),
        _ => grouped(ATOM, labels.operator(program, expr)),
    }
}

fn repeat_sign(repeat: &Repeat) -> String {
    match (repeat.min, repeat.max) {
        (0, None) => "*".into(),
        (1, None) => "⁺".into(),
        (0, Some(1)) => "?".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}
