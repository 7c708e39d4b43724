//! The expression tree that every syntax is read into.
//!
//! The parsers bound its depth by the nesting limit, so passes may recurse on it.

use crate::{Look, SetId};

/// A regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// ε, the empty string.
    Epsilon,
    /// ∅, the empty language.
    Nothing,
    /// Σ, any one symbol of the alphabet.
    Sigma,
    /// One symbol of a set.
    Set(SetId),
    /// An assertion.
    Look(Look),
    /// One after the other.
    Concat(Vec<Expr>),
    /// Any one, the earlier preferred.
    Union(Vec<Expr>),
    /// A repetition.
    Repeat(Repeat, Box<Expr>),
    /// A capture group with its number, from 1.
    Group(usize, Box<Expr>),
    /// What both match.
    Intersection(Box<[Expr; 2]>),
    /// What the first matches and the second does not.
    Difference(Box<[Expr; 2]>),
    /// The strings over Σ that the operand does not match.
    Complement(Box<Expr>),
}

/// How an [`Expr::Repeat`] repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The fewest times.
    pub min: u32,
    /// The most times, if there is a bound.
    pub max: Option<u32>,
    /// Whether fewer times are preferred.
    pub lazy: bool,
    /// Whether the `regex` crate takes the operand never to be empty, which decides the shape of
    /// its lazy star.
    pub solid: bool,
}

impl Repeat {
    /// A greedy repetition.
    pub const fn greedy(min: u32, max: Option<u32>) -> Self {
        Self { min, max, lazy: false, solid: false }
    }
}

impl Expr {
    /// The direct operands.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Self::Epsilon | Self::Nothing | Self::Sigma | Self::Set(_) | Self::Look(_) => &[],
            Self::Concat(items) | Self::Union(items) => items,
            Self::Repeat(_, sub) | Self::Group(_, sub) | Self::Complement(sub) => {
                std::slice::from_ref(sub)
            }
            Self::Intersection(pair) | Self::Difference(pair) => &pair[..],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Epsilon | Self::Nothing | Self::Sigma | Self::Set(_) | Self::Look(_) => &mut [],
            Self::Concat(items) | Self::Union(items) => items,
            Self::Repeat(_, sub) | Self::Group(_, sub) | Self::Complement(sub) => {
                std::slice::from_mut(sub)
            }
            Self::Intersection(pair) | Self::Difference(pair) => &mut pair[..],
        }
    }

    /// `join(items)`, or the item itself where there is only one.
    pub fn joined(mut items: Vec<Expr>, join: fn(Vec<Expr>) -> Expr) -> Expr {
        if items.len() == 1 { items.swap_remove(0) } else { join(items) }
    }

    /// Calls `visitor` on every node, parents first.
    pub fn visit(&self, visitor: &mut impl FnMut(&Expr)) {
        visitor(self);
        for operand in self.operands() {
            operand.visit(visitor);
        }
    }

    /// Replaces each set by `rename(set)`.
    pub fn rename_sets(&mut self, rename: &impl Fn(SetId) -> SetId) {
        match self {
            Self::Set(set) => *set = rename(*set),
            _ => self.operands_mut().iter_mut().for_each(|operand| operand.rename_sets(rename)),
        }
    }

    /// Whether the empty string matches, if every assertion is taken to hold.
    pub fn is_nullable(&self) -> bool {
        self.is_nullable_where(&|_| true)
    }

    /// Whether the empty string matches at a place where some assertions hold.
    pub fn is_nullable_where(&self, holds: &dyn Fn(Look) -> bool) -> bool {
        let is_nullable = |expr: &Self| expr.is_nullable_where(holds);
        match self {
            Self::Epsilon => true,
            Self::Look(look) => holds(*look),
            Self::Nothing | Self::Sigma | Self::Set(_) => false,
            Self::Union(items) => items.iter().any(is_nullable),
            Self::Repeat(repeat, sub) => repeat.min == 0 || is_nullable(sub),
            Self::Concat(_) | Self::Group(..) | Self::Intersection(_) => {
                self.operands().iter().all(is_nullable)
            }
            Self::Difference(pair) => is_nullable(&pair[0]) && !is_nullable(&pair[1]),
            Self::Complement(sub) => !is_nullable(sub),
        }
    }

    /// The number of groups that take part in a match, if it is the same for all matches.
    pub fn groups_in_each_match(&self) -> Option<usize> {
        let mut counts = self.operands().iter().map(Self::groups_in_each_match);
        match self {
            Self::Group(..) => Some(1 + counts.next()??),
            Self::Union(_) => counts.reduce(|all, each| all.filter(|_| all == each))?,
            Self::Repeat(repeat, _) if repeat.min == 0 => {
                counts.next()?.filter(|&count| count == 0)
            }
            _ => counts.sum(),
        }
    }

    /// The union of the members of a set. Each loses its groups, and ends in an empty one that
    /// tells it from the others.
    pub fn set_of(members: impl IntoIterator<Item = Expr>) -> Expr {
        let marked = |(number, mut member): (usize, Expr)| {
            member.drop_groups();
            Self::Concat(vec![member, Self::Group(number, Box::new(Self::Epsilon))])
        };
        let members: Vec<_> = (1..).zip(members).map(marked).collect();
        if members.is_empty() { Self::Nothing } else { Self::Union(members) }
    }

    /// The members of what [`set_of`](Self::set_of) gave.
    pub fn members(&self) -> impl Iterator<Item = &Expr> {
        self.operands().iter().map(|marked| &marked.operands()[0])
    }

    fn drop_groups(&mut self) {
        self.operands_mut().iter_mut().for_each(Self::drop_groups);
        if let Self::Group(_, sub) = self {
            *self = std::mem::replace(sub, Self::Nothing);
        }
    }

    /// Bounds on the number of symbols in a match: at least the first, and at most the second.
    pub fn length_bounds(&self) -> (usize, Option<usize>) {
        let bounds = self.operands().iter().map(Self::length_bounds);
        match self {
            Self::Epsilon | Self::Nothing | Self::Look(_) => (0, Some(0)),
            Self::Sigma | Self::Complement(_) => (0, None),
            Self::Set(_) => (1, Some(1)),
            Self::Concat(_) | Self::Group(..) => bounds.fold((0, Some(0)), |sum, item| {
                (
                    sum.0.saturating_add(item.0),
                    sum.1.zip(item.1).and_then(|(a, b)| a.checked_add(b)),
                )
            }),
            Self::Union(_) => bounds
                .reduce(|all, item| (all.0.min(item.0), all.1.zip(item.1).map(|(a, b)| a.max(b))))
                .unwrap_or((0, Some(0))),
            Self::Repeat(repeat, sub) => {
                let (min, max) = sub.length_bounds();
                let most =
                    max.zip(repeat.max).and_then(|(each, times)| each.checked_mul(times as usize));
                (min.saturating_mul(repeat.min as usize), most)
            }
            Self::Intersection(pair) | Self::Difference(pair) => pair[0].length_bounds(),
        }
    }
}
