//! Splitting a rule into alternatives, by the first lazy quantifier that a match passes through.
//!
//! # Problem
//!
//! A lexer takes the longest match, but `/\*.*?\*/` is meant to end at the first `*/`, as it does
//! in the `regex` crate. If the whole rule followed `regex`'s preferences, its other alternatives
//! would no longer compete for the longest match.
//!
//! # Idea
//!
//! The rule is rewritten as a union. One *greedy* alternative has the matches that pass through no
//! lazy quantifier. Each *lazy* alternative has those whose first lazy quantifier is a particular
//! one. The ε-NFA marks the lazy ones, and only they end where `regex` would end them.
//!
//! # Example
//!
//! ```text
//! (a|b.*?c)d     greedy: ad     lazy: b.*?cd
//! (a|b.*?c)+     greedy: a+     lazy: a* b.*?c (a|b.*?c)*
//! ```
//!
//! # Invariants
//!
//! - The union of the alternatives has the language of the rule.
//! - What comes before the quantifier that makes an alternative lazy has no lazy quantifier.
//! - Copies of the expression are charged to the budget before they are made.

use crate::{Budget, Expr, LimitError, Repeat};

/// The alternatives of an expression.
#[derive(Default)]
pub(super) struct Alternatives {
    /// The matches that pass through no lazy quantifier, if there can be any.
    pub(super) greedy: Option<Expr>,
    pub(super) lazy: Vec<Expr>,
}

/// Splits `expr` into its alternatives.
pub(super) fn split(expr: &Expr, budget: &mut Budget) -> Result<Alternatives, LimitError> {
    match expr {
        _ if !has_lazy(expr) => Ok(Alternatives { greedy: Some(expr.clone()), lazy: Vec::new() }),
        Expr::Group(_, sub) => split(sub, budget),
        Expr::Union(items) => split_union(items, budget),
        Expr::Concat(items) => split_concat(items, bytes_of(expr), budget),
        Expr::Repeat(repeat, sub) if !is_lazy(repeat) => {
            split_repeat(repeat, sub, bytes_of(expr), budget)
        }
        _ => Ok(Alternatives { greedy: None, lazy: vec![expr.clone()] }),
    }
}

fn split_union(items: &[Expr], budget: &mut Budget) -> Result<Alternatives, LimitError> {
    let mut greedy = Vec::new();
    let mut lazy = Vec::new();
    for item in items {
        let parts = split(item, budget)?;
        greedy.extend(parts.greedy);
        lazy.extend(parts.lazy);
    }
    Ok(Alternatives { greedy: (!greedy.is_empty()).then_some(Expr::Union(greedy)), lazy })
}

/// Each lazy alternative of an item comes after the greedy parts of the items before it, and
/// before all of the items after it. A copy of the concatenation takes `bytes`.
fn split_concat(
    items: &[Expr],
    bytes: usize,
    budget: &mut Budget,
) -> Result<Alternatives, LimitError> {
    let mut before = Vec::new();
    let mut lazy = Vec::new();
    for (at, item) in items.iter().enumerate() {
        let parts = split(item, budget)?;
        budget.hold(parts.lazy.len() * bytes)?;
        for middle in parts.lazy {
            lazy.push(Expr::Concat([&before[..], &[middle], &items[at + 1..]].concat()));
        }
        let Some(greedy) = parts.greedy else { return Ok(Alternatives { greedy: None, lazy }) };
        before.push(greedy);
    }
    Ok(Alternatives { greedy: Some(Expr::Concat(before)), lazy })
}

/// Splits a greedy repetition by the number of rounds that are done before its first lazy one. A
/// copy of the repetition takes `bytes`.
fn split_repeat(
    repeat: &Repeat,
    sub: &Expr,
    bytes: usize,
    budget: &mut Budget,
) -> Result<Alternatives, LimitError> {
    let Repeat { min, max, .. } = *repeat;
    let repeated = |sub: &Expr, min, max| {
        Expr::Repeat(Repeat { min, max, lazy: false, ..*repeat }, Box::new(sub.clone()))
    };
    let round = split(sub, budget)?;
    let greedy_round = round.greedy.as_ref().unwrap_or(&Expr::Nothing);
    let cases = match max {
        Some(0) => 0,
        _ if round.greedy.is_none() => 1,
        Some(max) => max,
        None => min.max(1),
    };
    let mut lazy = Vec::new();
    for done in 0..cases {
        budget.hold(3 * round.lazy.len() * bytes)?;
        // With no upper bound, the last case covers all larger numbers of rounds too.
        let is_open = max.is_none() && done + 1 == cases;
        let before = repeated(greedy_round, done, if is_open { None } else { Some(done) });
        let after = repeated(sub, min.saturating_sub(done + 1), max.map(|max| max - done - 1));
        for middle in &round.lazy {
            lazy.push(Expr::Concat(vec![before.clone(), middle.clone(), after.clone()]));
        }
    }
    let greedy = (round.greedy.is_some() || min == 0).then(|| repeated(greedy_round, min, max));
    Ok(Alternatives { greedy, lazy })
}

/// Whether `repeat` is lazy and has a choice to make, which `{3}?` does not.
fn is_lazy(repeat: &Repeat) -> bool {
    repeat.lazy && repeat.max != Some(repeat.min)
}

/// A lazy quantifier in a look-around or an atomic group does not count, since it has its effect
/// there.
pub(super) fn has_lazy(expr: &Expr) -> bool {
    match expr {
        Expr::Repeat(repeat, _) if is_lazy(repeat) => true,
        Expr::LookAround(..) | Expr::Atomic(_) => false,
        _ => expr.operands().iter().any(has_lazy),
    }
}

/// Returns about how many bytes a copy of `expr` takes.
pub(super) fn bytes_of(expr: &Expr) -> usize {
    let mut bytes = 0;
    expr.visit(&mut |_| bytes += size_of::<Expr>());
    bytes
}
