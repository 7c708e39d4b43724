//! The expression tree that every syntax is read into.
//!
//! The parsers bound its depth by the nesting limit, so passes may recurse on it.

use crate::{Assertion, SetId, Side};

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
    /// An assertion about the symbols on both sides.
    Look(Assertion),
    /// The operands, one after the other.
    Concat(Vec<Expr>),
    /// Any one of the operands. An earlier one is preferred.
    Union(Vec<Expr>),
    /// A repetition.
    Repeat(Repeat, Box<Expr>),
    /// A capture group with its number, from 1.
    Group(usize, Box<Expr>),
    /// The strings that both operands match.
    Intersection(Box<[Expr; 2]>),
    /// The strings that the first operand matches and the second does not.
    Difference(Box<[Expr; 2]>),
    /// The strings over Σ that the operand does not match.
    Complement(Box<Expr>),
    /// The empty string, at a position where the operand matches text on one side, or matches none.
    LookAround(LookAround, Box<Expr>),
    /// The preferred match of the operand. No other is tried if what follows fails.
    Atomic(Box<Expr>),
    /// The empty string, with an effect on the path or a condition on it.
    Marker(Marker),
}

/// Which of the four kinds an [`Expr::LookAround`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LookAround {
    /// Where the text is that its operand reads.
    pub side: Side,
    /// Whether the operand must not match.
    pub is_negated: bool,
}

/// What an [`Expr::Marker`] does.
///
/// Backreferences and conditions are written with *variables*, each of which has a few values. A
/// path through the expression begins with 0 in all of them, and carries them into a look-around.
/// What a look-around stores is forgotten at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// Gives the variable this value.
    Store(Binding),
    /// Passes only if the variable has this value.
    Test(Binding),
    /// `\K`: the match that is reported begins here. It is never inside a look-around.
    MatchStart,
    /// `\G`: passes only where the search began. It is never inside a look-behind.
    SearchStart,
}

/// A variable with one of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The number of the variable. Those of one pattern are numbered from 0.
    pub variable: u32,
    /// The value.
    pub value: u32,
}

/// What a repetition with no upper bound does after a round that has read nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyRound {
    /// What the `regex` crate does, whose NFA has a cycle of ε-edges there. In a pattern that needs
    /// an automaton without such cycles, it stands for [`Fails`](Self::Fails).
    AsInRegex,
    /// The round counts, and the repetition ends. That is the rule of Perl, and of the backtracking
    /// part of fancy-regex. Of the rounds that the lower bound requires, only the last
    /// ends it.
    Ends,
    /// The path fails, unless the round is the first or a required one. The first ends the
    /// repetition. That is the `regex` crate's outcome, but for some lazy or nested repetitions.
    Fails,
}

/// How an [`Expr::Repeat`] repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The least number of repetitions.
    pub min: u32,
    /// The greatest number of repetitions, if there is a bound.
    pub max: Option<u32>,
    /// Whether fewer repetitions are preferred, as in `a*?`.
    pub lazy: bool,
    /// Whether the `regex` crate knows that the operand cannot match the empty string. It builds a
    /// lazy star differently then, and Thompson's construction follows it.
    pub is_operand_nonempty: bool,
    /// What follows a round that reads nothing, if there is no upper bound.
    pub empty_round: EmptyRound,
}

impl Repeat {
    /// Creates a repetition that prefers to repeat as often as it can.
    pub const fn greedy(min: u32, max: Option<u32>) -> Self {
        Self {
            min,
            max,
            lazy: false,
            is_operand_nonempty: false,
            empty_round: EmptyRound::AsInRegex,
        }
    }
}

impl Expr {
    /// Returns the direct operands.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Self::Epsilon
            | Self::Nothing
            | Self::Sigma
            | Self::Set(_)
            | Self::Look(_)
            | Self::Marker(_) => &[],
            Self::Concat(items) | Self::Union(items) => items,
            Self::Repeat(_, sub)
            | Self::Group(_, sub)
            | Self::Complement(sub)
            | Self::LookAround(_, sub)
            | Self::Atomic(sub) => std::slice::from_ref(sub),
            Self::Intersection(pair) | Self::Difference(pair) => &pair[..],
        }
    }

    /// Returns the direct operands, to change them.
    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Epsilon
            | Self::Nothing
            | Self::Sigma
            | Self::Set(_)
            | Self::Look(_)
            | Self::Marker(_) => &mut [],
            Self::Concat(items) | Self::Union(items) => items,
            Self::Repeat(_, sub)
            | Self::Group(_, sub)
            | Self::Complement(sub)
            | Self::LookAround(_, sub)
            | Self::Atomic(sub) => std::slice::from_mut(sub),
            Self::Intersection(pair) | Self::Difference(pair) => &mut pair[..],
        }
    }

    /// Returns `join(items)`, or the item itself if there is only one.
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

    /// Returns true if `is_wanted` holds for some node.
    pub fn contains(&self, is_wanted: &impl Fn(&Expr) -> bool) -> bool {
        is_wanted(self) || self.operands().iter().any(|operand| operand.contains(is_wanted))
    }

    /// Replaces each set by `rename(set)`.
    pub fn rename_sets(&mut self, rename: &impl Fn(SetId) -> SetId) {
        match self {
            Self::Set(set) => *set = rename(*set),
            Self::Look(Assertion::Neighbor(neighbor)) => neighbor.set = rename(neighbor.set),
            _ => {
                for operand in self.operands_mut() {
                    operand.rename_sets(rename);
                }
            }
        }
    }

    /// Returns true if the empty string matches where every assertion holds.
    pub fn is_nullable(&self) -> bool {
        self.is_nullable_where(&|_| true)
    }

    /// Returns true if the empty string matches at a position where `holds` tells which assertions
    /// are true. Every look-around and every marker is taken to pass.
    pub fn is_nullable_where(&self, holds: &dyn Fn(Assertion) -> bool) -> bool {
        let is_nullable = |expr: &Self| expr.is_nullable_where(holds);
        match self {
            Self::Epsilon | Self::LookAround(..) | Self::Marker(_) => true,
            Self::Look(look) => holds(*look),
            Self::Nothing | Self::Sigma | Self::Set(_) => false,
            Self::Union(items) => items.iter().any(is_nullable),
            Self::Repeat(repeat, sub) => repeat.min == 0 || is_nullable(sub),
            Self::Concat(_) | Self::Group(..) | Self::Intersection(_) | Self::Atomic(_) => {
                self.operands().iter().all(is_nullable)
            }
            Self::Difference(pair) => is_nullable(&pair[0]) && !is_nullable(&pair[1]),
            Self::Complement(sub) => !is_nullable(sub),
        }
    }

    /// Returns the number of groups that take part in a match, if it is the same for all matches.
    pub fn groups_in_each_match(&self) -> Option<usize> {
        match self {
            Self::Group(_, sub) => Some(1 + sub.groups_in_each_match()?),
            Self::Union(items) => {
                let mut counts = items.iter().map(Self::groups_in_each_match);
                let first = counts.next()??;
                counts.all(|count| count == Some(first)).then_some(first)
            }
            Self::LookAround(look, _) if look.is_negated => Some(0),
            // The operand may be skipped, so it must have no group.
            Self::Repeat(repeat, sub) if repeat.min == 0 => {
                sub.groups_in_each_match().filter(|&count| count == 0)
            }
            _ => self.operands().iter().map(Self::groups_in_each_match).sum(),
        }
    }

    /// Builds the expression of a set of patterns: the union of its `members`.
    ///
    /// Each member loses its own groups. Member `n`, counted from 0, is then followed by the empty
    /// group `n + 1`, whose tags tell that this member has matched.
    pub fn set_of(members: impl IntoIterator<Item = Expr>) -> Expr {
        let mut marked = Vec::new();
        for (group, mut member) in (1..).zip(members) {
            member.drop_groups();
            marked.push(Self::Concat(vec![member, Self::Group(group, Box::new(Self::Epsilon))]));
        }
        if marked.is_empty() { Self::Nothing } else { Self::Union(marked) }
    }

    /// Returns the members of an expression that [`set_of`](Self::set_of) built.
    pub fn members(&self) -> impl Iterator<Item = &Expr> {
        self.operands().iter().map(|marked| &marked.operands()[0])
    }

    /// Replaces each group by its operand.
    fn drop_groups(&mut self) {
        for operand in self.operands_mut() {
            operand.drop_groups();
        }
        if let Self::Group(_, sub) = self {
            *self = std::mem::replace(sub, Self::Nothing);
        }
    }

    /// Returns a lower and an upper bound on the number of symbols in a match. The upper one is
    /// `None` if no bound is known. The bounds are safe, but not always tight.
    pub fn length_bounds(&self) -> LengthBounds {
        let operands = self.operands().iter().map(Self::length_bounds);
        match self {
            Self::Epsilon
            | Self::Nothing
            | Self::Look(_)
            | Self::LookAround(..)
            | Self::Marker(_) => LengthBounds::exactly(0),
            // On bytes, Σ can stand for a character of several symbols.
            Self::Sigma | Self::Complement(_) => LengthBounds { min: 0, max: None },
            Self::Set(_) => LengthBounds::exactly(1),
            Self::Concat(_) | Self::Group(..) | Self::Atomic(_) => {
                operands.fold(LengthBounds::exactly(0), LengthBounds::followed_by)
            }
            Self::Union(_) => operands.reduce(LengthBounds::or).unwrap_or(LengthBounds::exactly(0)),
            Self::Repeat(repeat, sub) => sub.length_bounds().repeated(repeat),
            // Every match is one of the left operand.
            Self::Intersection(pair) | Self::Difference(pair) => pair[0].length_bounds(),
        }
    }
}

/// Bounds on the number of symbols in a match.
#[derive(Clone, Copy, Debug, Default)]
pub struct LengthBounds {
    /// The lower bound.
    pub min: usize,
    /// The upper bound, or `None` if there is none or it would overflow.
    pub max: Option<usize>,
}

impl LengthBounds {
    const fn exactly(length: usize) -> Self {
        Self { min: length, max: Some(length) }
    }

    fn followed_by(self, next: Self) -> Self {
        Self {
            min: self.min.saturating_add(next.min),
            max: self.max.zip(next.max).and_then(|(a, b)| a.checked_add(b)),
        }
    }

    fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }

    fn repeated(self, repeat: &Repeat) -> Self {
        Self {
            min: self.min.saturating_mul(repeat.min as usize),
            max: self.max.zip(repeat.max).and_then(|(max, times)| max.checked_mul(times as usize)),
        }
    }
}
