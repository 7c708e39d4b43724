//! The alternatives of a rule, by the first lazy quantifier that they pass through. That one ends
//! them where `regex` would, and leaves the others to compete for the longest match.

use crate::{Budget, Expr, LimitError, Repeat};

/// An expression, as expressions whose union it is.
#[derive(Default)]
pub(super) struct Alternatives {
    /// What passes through no lazy quantifier.
    pub(super) greedy: Option<Expr>,
    pub(super) lazy: Vec<Expr>,
}

fn is_lazy(repeat: &Repeat) -> bool {
    repeat.lazy && repeat.max != Some(repeat.min)
}

fn has_lazy(expr: &Expr) -> bool {
    matches!(expr, Expr::Repeat(repeat, _) if is_lazy(repeat))
        || expr.operands().iter().any(has_lazy)
}

fn repeated(sub: &Expr, min: u32, max: Option<u32>) -> Expr {
    Expr::Repeat(Repeat::greedy(min, max), Box::new(sub.clone()))
}

pub(super) fn split(expr: &Expr, budget: &mut Budget) -> Result<Alternatives, LimitError> {
    let mut all = Alternatives::default();
    let mut size = 0;
    expr.visit(&mut |_| size += size_of::<Expr>());
    match expr {
        _ if !has_lazy(expr) => all.greedy = Some(expr.clone()),
        Expr::Group(_, sub) => return split(sub, budget),
        Expr::Union(items) => {
            let mut greedy = Vec::new();
            for item in items {
                let own = split(item, budget)?;
                greedy.extend(own.greedy);
                all.lazy.extend(own.lazy);
            }
            all.greedy = (!greedy.is_empty()).then_some(Expr::Union(greedy));
        }
        Expr::Concat(items) => {
            let mut before = Vec::new();
            for (at, item) in items.iter().enumerate() {
                let own = split(item, budget)?;
                budget.hold(own.lazy.len() * size)?;
                let around = |lazy| Expr::Concat([&before[..], &[lazy], &items[at + 1..]].concat());
                all.lazy.extend(own.lazy.into_iter().map(around));
                let Some(greedy) = own.greedy else { return Ok(all) };
                before.push(greedy);
            }
            all.greedy = Some(Expr::Concat(before));
        }
        Expr::Repeat(repeat @ Repeat { min, max, .. }, sub) if !is_lazy(repeat) => {
            let own = split(sub, budget)?;
            let greedy = own.greedy.as_ref().unwrap_or(&Expr::Nothing);
            // The first lazy round follows `done` others. From the last count on, they are all alike.
            let counts = if own.greedy.is_none() { 1 } else { max.unwrap_or((*min).max(1)) };
            for done in (0..counts).filter(|_| *max != Some(0)) {
                budget.hold(3 * own.lazy.len() * size)?;
                let before =
                    repeated(greedy, done, (max.is_some() || done + 1 < counts).then_some(done));
                let after =
                    repeated(sub, min.saturating_sub(done + 1), max.map(|max| max - done - 1));
                let around =
                    |lazy: &Expr| Expr::Concat(vec![before.clone(), lazy.clone(), after.clone()]);
                all.lazy.extend(own.lazy.iter().map(around));
            }
            all.greedy = (own.greedy.is_some() || *min == 0).then(|| repeated(greedy, *min, *max));
        }
        _ => all.lazy.push(expr.clone()),
    }
    Ok(all)
}
