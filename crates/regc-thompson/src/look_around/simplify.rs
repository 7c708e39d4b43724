//! Rewrites look-arounds and atomic groups as assertions about one symbol, where that is exact.
//!
//! # Problem
//!
//! Most look-arounds of real patterns ask about a single symbol, and most atomic groups repeat one
//! set. The general construction would handle those, but an assertion costs no more than `\b`, and
//! leaves a pattern that every part of the planner can work on.
//!
//! # Idea
//!
//! A look-around only asks whether there is a match, so what is optional at its far end is cut off.
//! If one symbol or none is left in each alternative, it becomes a [`Neighbor`] for each. A
//! possessive repetition of a set is the plain one, which may not stop before a symbol of the set.
//! An atomic group whose matches all have one length has nothing to give back.
//!
//! # Example
//!
//! ```text
//! (?=\s+|$)     (?=\s)|$
//! (?<!a|\b)     (?<!a)(?!\b)
//! \d++          \d+(?!\d)
//! \d{1,3}+      \d{3}|\d{1,2}(?!\d)
//! (?>\d\d)      \d\d
//! ```
//!
//! # Invariants
//!
//! - The expression keeps its matches, their order of preference, and its groups.
//! - The alphabet gets at most [`MAX_CONTEXTS`] contexts. What would need more is left as it is.

use crate::CollectVec;
use crate::{
    Assertion, Context, Expr, LookAround, LookSet, MAX_CONTEXTS, Neighbor, Repeat, SetId, SetTable,
    Side, SymbolSet, Unit,
};

/// The most groups of symbols that assertions may tell apart. Each state of a DFA is expanded once
/// for each, and an alphabet has a few contexts beyond these.
const MOST_CELLS: usize = MAX_CONTEXTS / 2;

/// Simplifies `exprs`, whose sets are in `sets` and hold symbols of `unit`.
pub fn simplify(exprs: &mut [&mut Expr], sets: &SetTable, unit: Unit) {
    let is_concerned = |expr: &Expr| matches!(expr, Expr::LookAround(..) | Expr::Atomic(_));
    if !exprs.iter().any(|expr| expr.contains(&is_concerned)) {
        return;
    }
    let mut looks = LookSet::empty();
    for expr in exprs.iter() {
        expr.visit(&mut |node| {
            if let Expr::Look(Assertion::Holds(look)) = node {
                looks.set_insert(*look);
            }
        });
    }
    let everything = SymbolSet::from_ranges([(0, unit.end() - 1)]);
    let mut simplifier = Simplifier { sets, cells: vec![everything], admitted: Vec::new() };
    for need in Context::needed_by(looks) {
        simplifier.cells = split(&simplifier.cells, &need.symbols);
    }
    for expr in exprs {
        simplifier.rewrite(expr);
    }
}

struct Simplifier<'a> {
    sets: &'a SetTable,
    /// The groups of symbols that the assertions so far tell apart.
    cells: Vec<SymbolSet>,
    /// The sets that those assertions ask for.
    admitted: Vec<SetId>,
}

impl Simplifier<'_> {
    fn rewrite(&mut self, expr: &mut Expr) {
        // Cutting comes first, since it can remove an atomic group that would become an assertion.
        if let Expr::LookAround(kind, sub) = expr
            && !has_effects(sub)
        {
            cut_far_end(sub, kind.side);
        }
        for operand in expr.operands_mut() {
            self.rewrite(operand);
        }
        let simpler = match expr {
            Expr::LookAround(kind, sub) if !has_effects(sub) => self.as_assertions(*kind, sub),
            Expr::Atomic(sub) => self.without_atomic(sub),
            _ => None,
        };
        if let Some(simpler) = simpler {
            *expr = simpler;
        }
    }

    /// Returns the assertion that a symbol of `set` is beside the position, or is not, unless that
    /// would make too many contexts.
    fn neighbor(
        &mut self,
        LookAround { side, is_negated }: LookAround,
        set: SetId,
    ) -> Option<Expr> {
        if !self.admitted.contains(&set) {
            let cells = split(&self.cells, self.sets.get(set));
            if cells.len() > MOST_CELLS || self.admitted.len() == MAX_CONTEXTS {
                return None;
            }
            self.cells = cells;
            self.admitted.push(set);
        }
        Some(Expr::Look(Assertion::Neighbor(Neighbor { side, is_negated, set })))
    }

    /// Returns the look-around `kind` of `sub` without that look-around, if `sub` reads at most one
    /// symbol.
    fn as_assertions(&mut self, kind: LookAround, sub: &Expr) -> Option<Expr> {
        if sub.length_bounds().max.is_none_or(|max| max > 1) {
            return None;
        }
        let all = |items| if kind.is_negated { Expr::Union(items) } else { Expr::Concat(items) };
        let any = |items| if kind.is_negated { Expr::Concat(items) } else { Expr::Union(items) };
        match sub {
            Expr::Epsilon => Some(if kind.is_negated { Expr::Nothing } else { Expr::Epsilon }),
            Expr::Nothing => Some(if kind.is_negated { Expr::Epsilon } else { Expr::Nothing }),
            Expr::Set(set) => self.neighbor(kind, *set),
            Expr::Look(look) if kind.is_negated => Some(Expr::Look(look.negated())),
            Expr::Look(_) => Some(sub.clone()),
            Expr::LookAround(inner, operand) => {
                let is_negated = inner.is_negated != kind.is_negated;
                Some(Expr::LookAround(LookAround { is_negated, ..*inner }, operand.clone()))
            }
            Expr::Union(items) if !items.is_empty() => {
                self.each_as_assertions(kind, items).map(any)
            }
            Expr::Concat(items) => {
                // Only the item at the far end may read, or the others would be at another position.
                let near =
                    if kind.side == Side::Ahead { items.split_last() } else { items.split_first() };
                let (_, near) = near?;
                if near.iter().any(|item| item.length_bounds().max != Some(0)) {
                    return None;
                }
                self.each_as_assertions(kind, items).map(all)
            }
            _ => None,
        }
    }

    fn each_as_assertions(&mut self, kind: LookAround, items: &[Expr]) -> Option<Vec<Expr>> {
        items.iter().map(|item| self.as_assertions(kind, item)).collect()
    }

    /// Returns an expression for the atomic group of `sub` that is simpler than that group.
    fn without_atomic(&mut self, sub: &Expr) -> Option<Expr> {
        if has_one_outcome(sub) || matches!(sub, Expr::Atomic(_)) {
            return Some(sub.clone());
        }
        match sub {
            Expr::Group(number, inner) => {
                Some(Expr::Group(*number, Box::new(self.without_atomic(inner)?)))
            }
            Expr::Concat(items) => {
                let (last, before) = items.split_last()?;
                if !before.iter().all(has_one_outcome) {
                    return None;
                }
                Some(Expr::Concat([before, &[self.without_atomic(last)?]].concat()))
            }
            Expr::Repeat(repeat, inner) if !repeat.lazy => {
                let Expr::Set(set) = **inner else { return None };
                let stop =
                    self.neighbor(LookAround { side: Side::Ahead, is_negated: true }, set)?;
                let rounds = |min, max| Expr::Repeat(Repeat { min, max, ..*repeat }, inner.clone());
                Some(match repeat.max {
                    None => Expr::Concat(vec![sub.clone(), stop]),
                    Some(1) => Expr::Union(vec![Expr::Set(set), stop]),
                    Some(max) => {
                        let fewer = Expr::Concat(vec![rounds(repeat.min, Some(max - 1)), stop]);
                        Expr::Union(vec![rounds(max, Some(max)), fewer])
                    }
                })
            }
            _ => None,
        }
    }
}

/// Returns true if it matters which path through `expr` is taken, and not only where it ends.
fn has_effects(expr: &Expr) -> bool {
    expr.contains(&|node| matches!(node, Expr::Group(..) | Expr::Marker(_)))
}

/// Returns true if all the matches of `expr` at one position are alike for what follows. If one of
/// them fails there, so do the others, whatever their groups.
fn has_one_outcome(expr: &Expr) -> bool {
    let bounds = expr.length_bounds();
    bounds.max == Some(bounds.min) && !expr.contains(&|node| matches!(node, Expr::Marker(_)))
}

/// Cuts what is optional off the end of `expr` that is furthest from a look-around to `side`. The
/// look-around still holds at the same positions.
fn cut_far_end(expr: &mut Expr, side: Side) {
    match expr {
        Expr::Union(items) => items.iter_mut().for_each(|item| cut_far_end(item, side)),
        Expr::Concat(items) => {
            while !items.is_empty() {
                let far = if side == Side::Ahead { items.len() - 1 } else { 0 };
                cut_far_end(&mut items[far], side);
                if items[far] != Expr::Epsilon {
                    break;
                }
                items.remove(far);
            }
            let items = std::mem::take(items);
            *expr =
                if items.is_empty() { Expr::Epsilon } else { Expr::joined(items, Expr::Concat) };
        }
        Expr::Repeat(Repeat { min: 0, .. }, _) => *expr = Expr::Epsilon,
        Expr::Repeat(Repeat { min: 1, .. }, sub) => {
            *expr = std::mem::replace(sub, Expr::Nothing);
            cut_far_end(expr, side);
        }
        Expr::Repeat(repeat, _) => repeat.max = Some(repeat.min),
        // An atomic group gives nothing back at its right end, which here nothing asks it to.
        Expr::Atomic(sub) if side == Side::Ahead => {
            *expr = std::mem::replace(sub, Expr::Nothing);
            cut_far_end(expr, side);
        }
        _ => {}
    }
}

/// Splits each of `cells` into the part inside `set` and the part outside.
fn split(cells: &[SymbolSet], set: &SymbolSet) -> Vec<SymbolSet> {
    let parts = cells.iter().flat_map(|cell| [cell.intersection(set), cell.without(set)]);
    parts.filter(|part| !part.is_empty()).collect_vec()
}
