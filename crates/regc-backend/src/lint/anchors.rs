//! Warns of a lexer rule whose `^` or `$` was probably meant for each line.
//!
//! In flex the two hold on every line. In regex syntax they do so only under `(?m)`, and otherwise
//! `^#.*` finds a comment on the first line alone. There is no warning where the author has shown
//! that the edge of the input is meant: by `\A` or `\z`, by an alternative for the other lines, as
//! in `#.*(\n|$)`, or by a token that reaches over lines to the end, as an unclosed string does.

use regc_thompson::CollectVec;
use regc_thompson::{Assertion, Diagnostic, Expr, Look, SetTable};

use crate::base::text::mention;
use crate::source::LexerRule;

/// Returns the warning for `rule`, whose sets are in `sets`.
pub(super) fn rule(rule: &LexerRule, sets: &SetTable) -> Option<Diagnostic> {
    if rule.names_input_edge {
        return None;
    }
    let reads_line_end = |expr: &Expr| {
        expr.contains(
            &|node| matches!(node, Expr::Set(set) if sets.get(*set).contains('\n'.into())),
        )
    };
    let alternatives = alternatives(&rule.expr);
    let is_bound_to = |look| {
        let is_anchored = |expr: &Expr| requires(expr, look);
        let mut others = alternatives.iter().filter(|expr| !is_anchored(expr));
        rule.followed_by.as_ref().is_some_and(is_anchored)
            || alternatives.iter().any(|expr| is_anchored(expr))
                && !others.any(|expr| reads_line_end(expr))
    };
    let is_on_one_line = || !rule.followed_by.iter().chain([&rule.expr]).any(reads_line_end);
    let anchor = if is_bound_to(Look::Start) {
        START
    } else if is_bound_to(Look::End) && is_on_one_line() {
        END
    } else {
        return None;
    };

    let Anchor { look, sign, escape, edge, line } = anchor;
    let is_whole = rule.followed_by.iter().chain([&rule.expr]).any(|expr| requires(expr, look));
    let subject = if is_whole { "the rule" } else { "an alternative of the rule" };
    let message = format!("{subject} {} can only match on the {line} line", mention(&rule.name));
    let help = format!(
        "`{sign}` is the {edge} of the input; put `(?m)` before it for the {edge} of each line"
    );
    let warning = Diagnostic::warning(message).at(rule.span.clone()).help(help);
    Some(warning.help(format!("if the {edge} of the input is meant, write `{escape}`")))
}

/// An anchor, and the words for it.
struct Anchor {
    look: Look,
    sign: char,
    /// The spelling that `(?m)` does not change.
    escape: &'static str,
    edge: &'static str,
    line: &'static str,
}

const START: Anchor =
    Anchor { look: Look::Start, sign: '^', escape: r"\A", edge: "start", line: "first" };
const END: Anchor = Anchor { look: Look::End, sign: '$', escape: r"\z", edge: "end", line: "last" };

/// Returns the outermost alternatives of `expr`.
fn alternatives(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Union(_) | Expr::Group(..) => {
            expr.operands().iter().flat_map(alternatives).collect_vec()
        }
        _ => vec![expr],
    }
}

/// Whether every match of `expr` passes the anchor `look`.
fn requires(expr: &Expr, look: Look) -> bool {
    let mut operands = expr.operands().iter();
    match expr {
        Expr::Look(assertion) => *assertion == Assertion::Holds(look),
        Expr::Union(items) => !items.is_empty() && operands.all(|item| requires(item, look)),
        Expr::Repeat(repeat, _) if repeat.min == 0 => false,
        // What is in a look-around need not be on the line of the token.
        Expr::LookAround(..) => false,
        _ => operands.any(|operand| requires(operand, look)),
    }
}
