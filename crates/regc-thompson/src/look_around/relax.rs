//! Expressions without look-around that match wherever one with it does, for the prefilters.
//!
//! Dropping a look-around only lets more text match. But one that must match at either end of the
//! pattern names text that is there beside every match, and that may be the rarest part of all.
//!
//! ```text
//! pattern                 relaxed      extended
//! (?<=USD )\d++(?= net)   \d+(?!\d)    `USD ` before, and then \d+(?!\d) net
//! ```

use crate::CollectVec;
use crate::{Assertion, EmptyRound, Expr, LookAround, Neighbor, Repeat, Side};

/// Returns an expression that Thompson's construction can build, and that matches all that `expr`
/// does. It keeps the groups that are outside look-arounds.
pub fn relaxed(expr: &Expr) -> Expr {
    let relax_all = |items: &[Expr]| items.iter().map(relaxed).collect_vec();
    match expr {
        Expr::LookAround(..) | Expr::Marker(_) => Expr::Epsilon,
        Expr::Atomic(sub) => relaxed(sub),
        Expr::Concat(items) => Expr::Concat(relax_all(items)),
        Expr::Union(items) => Expr::Union(relax_all(items)),
        Expr::Group(number, sub) => Expr::Group(*number, Box::new(relaxed(sub))),
        Expr::Repeat(repeat, sub) => {
            let repeat = Repeat { empty_round: EmptyRound::AsInRegex, ..*repeat };
            Expr::Repeat(repeat, Box::new(relaxed(sub)))
        }
        other => other.clone(),
    }
}

/// What the text has on both sides of a position at which a pattern matches.
#[derive(Debug)]
pub struct Extended {
    /// The text before it ends with a match of this, if the pattern begins with a look-behind.
    pub before: Option<Expr>,
    /// The text after it begins with a match of this.
    pub after: Expr,
}

/// Returns what is known of the text around the start of each match of `expr`.
pub fn extended(expr: &Expr) -> Extended {
    Extended { before: text_before(expr), after: with_text_after(expr) }
}

/// Returns the operand of `expr`, if that is a look-around to `side` which must match.
fn required_text(expr: &Expr, side: Side) -> Option<Expr> {
    match expr {
        Expr::LookAround(kind, sub) if *kind == LookAround { side, is_negated: false } => {
            Some((**sub).clone())
        }
        &Expr::Look(Assertion::Neighbor(Neighbor { side: of, is_negated: false, set })) => {
            (of == side).then_some(Expr::Set(set))
        }
        _ => None,
    }
}

fn reads_nothing(expr: &Expr) -> bool {
    expr.length_bounds().max == Some(0)
}

/// Returns [`relaxed`] of `expr`, with the operand of a look-ahead at its end in its place.
fn with_text_after(expr: &Expr) -> Expr {
    if let Some(text) = required_text(expr, Side::Ahead) {
        return with_text_after(&text);
    }
    match expr {
        Expr::Group(_, sub) | Expr::Atomic(sub) => with_text_after(sub),
        Expr::Union(items) => Expr::Union(items.iter().map(with_text_after).collect_vec()),
        Expr::Concat(items) if !items.is_empty() => {
            // What reads nothing is at the position where the last item that reads has ended.
            let last_reading = items.iter().rposition(|item| !reads_nothing(item));
            let mut at_end = last_reading.map_or(0, |last| last + 1)..items.len();
            let look_ahead = at_end.find(|&at| required_text(&items[at], Side::Ahead).is_some());
            let last = look_ahead.unwrap_or(items.len() - 1);
            let before = items[..last].iter().map(relaxed);
            Expr::Concat(before.chain([with_text_after(&items[last])]).collect_vec())
        }
        _ => relaxed(expr),
    }
}

/// Returns the relaxed operand of a look-behind at the start of `expr`, if there is one.
fn text_before(expr: &Expr) -> Option<Expr> {
    match expr {
        Expr::Group(_, sub) | Expr::Atomic(sub) => text_before(sub),
        Expr::Concat(items) => {
            let at_start = 1 + items.iter().take_while(|item| reads_nothing(item)).count();
            items.iter().take(at_start).find_map(text_before)
        }
        _ => required_text(expr, Side::Behind).map(|text| relaxed(&text)),
    }
}
