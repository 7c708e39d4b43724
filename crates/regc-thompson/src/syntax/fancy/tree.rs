//! The tree that fancy syntax is parsed into.

use std::rc::Rc;

use super::case::Case;
use crate::look::Look;
use crate::{Budget, LimitError, LookAround, Marker, Repeat, Side, Span, SymbolSet};

/// The memory of one node, in all the forms that it passes through.
pub(super) const BYTES_PER_NODE: usize = 256;
/// The work that all passes spend on one node.
const STEPS_PER_NODE: usize = 100;

/// A part of a pattern. Groups are numbered from 1 within their line.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node {
    Empty,
    /// `(*FAIL)`.
    Fail,
    /// One symbol of a set.
    Class(Rc<SymbolSet>),
    Look(Look),
    Concat(Vec<Node>),
    Union(Vec<Node>),
    Repeat(Repeat, Box<Node>),
    Group(Group, Box<Node>),
    LookAround(LookAround, Box<Node>),
    Atomic(Box<Node>),
    /// A marker with its place. One that a pass has added has an empty span.
    Marker(Marker, Span),
    /// `\1`, and how it compares letters.
    Backreference(Reference, Case),
    /// The `(1)` of `(?(1)…)`: passes if the group has matched.
    HasMatched(Reference),
    /// `\g<1>`.
    Call(Reference),
    /// A condition, what follows if it matches, and what is tried if it does not.
    Conditional(Box<[Node; 3]>),
    /// `(?(DEFINE)…)`, whose groups are there only to be called.
    Definitions(Box<Node>),
}

/// A capture group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Group {
    pub(super) number: usize,
    /// Whether this is a copy that stands for a call.
    pub(super) is_called: bool,
}

/// A mention of a group.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Reference {
    pub(super) group: usize,
    pub(super) span: Span,
}

impl Node {
    /// Returns the node for one symbol of `symbols`.
    pub(super) fn class(symbols: SymbolSet) -> Self {
        Self::Class(Rc::new(symbols))
    }

    /// Returns `(?=operand)`.
    pub(super) fn followed_by(operand: Self) -> Self {
        Self::LookAround(LookAround { side: Side::Ahead, is_negated: false }, Box::new(operand))
    }

    /// Returns `(?!operand)`. A `\K` in it could have no effect, and is dropped.
    pub(super) fn not_followed_by(mut operand: Self) -> Self {
        operand.drop_match_starts();
        Self::LookAround(LookAround { side: Side::Ahead, is_negated: true }, Box::new(operand))
    }

    fn drop_match_starts(&mut self) {
        if matches!(self, Self::Marker(Marker::MatchStart, _)) {
            *self = Self::Empty;
        }
        self.operands_mut().iter_mut().for_each(Self::drop_match_starts);
    }

    /// Moves the node out, and leaves `Empty`.
    pub(super) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Empty)
    }

    pub(super) fn operands(&self) -> &[Self] {
        match self {
            Self::Concat(items) | Self::Union(items) => items,
            Self::Conditional(parts) => &parts[..],
            Self::Repeat(_, sub)
            | Self::Group(_, sub)
            | Self::LookAround(_, sub)
            | Self::Atomic(sub)
            | Self::Definitions(sub) => std::slice::from_ref(sub),
            _ => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Concat(items) | Self::Union(items) => items,
            Self::Conditional(parts) => &mut parts[..],
            Self::Repeat(_, sub)
            | Self::Group(_, sub)
            | Self::LookAround(_, sub)
            | Self::Atomic(sub)
            | Self::Definitions(sub) => std::slice::from_mut(sub),
            _ => &mut [],
        }
    }

    /// Returns a node like this one, with `convert(operand)` in place of each operand.
    pub(super) fn map<E>(
        &self,
        mut convert: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        Ok(match self {
            Self::Concat(items) => {
                Self::Concat(items.iter().map(convert).collect::<Result<_, E>>()?)
            }
            Self::Union(items) => Self::Union(items.iter().map(convert).collect::<Result<_, E>>()?),
            Self::Conditional(parts) => {
                let [condition, yes, no] = &**parts;
                Self::Conditional(Box::new([convert(condition)?, convert(yes)?, convert(no)?]))
            }
            Self::Repeat(repeat, sub) => Self::Repeat(*repeat, Box::new(convert(sub)?)),
            Self::Group(group, sub) => Self::Group(*group, Box::new(convert(sub)?)),
            Self::LookAround(look, sub) => Self::LookAround(*look, Box::new(convert(sub)?)),
            Self::Atomic(sub) => Self::Atomic(Box::new(convert(sub)?)),
            Self::Definitions(sub) => Self::Definitions(Box::new(convert(sub)?)),
            leaf => leaf.clone(),
        })
    }

    /// Calls `visitor` on every node, parents first.
    pub(super) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        for operand in self.operands() {
            operand.visit(visitor);
        }
    }

    /// Returns true if `is_wanted` holds for some node.
    pub(super) fn contains(&self, is_wanted: &impl Fn(&Self) -> bool) -> bool {
        is_wanted(self) || self.operands().iter().any(|operand| operand.contains(is_wanted))
    }

    /// Returns true if there is a capture group in it.
    pub(super) fn has_group(&self) -> bool {
        self.contains(&|node| matches!(node, Self::Group(..)))
    }

    /// Returns true if the group with this `number` takes part in every match.
    pub(super) fn always_sets(&self, number: usize) -> bool {
        match self {
            Self::Group(group, _) if group.number == number => true,
            Self::Union(items) => items.iter().all(|item| item.always_sets(number)),
            Self::Repeat(Repeat { min: 0, .. }, _) => false,
            Self::LookAround(LookAround { is_negated: true, .. }, _) => false,
            _ => self.operands().iter().any(|operand| operand.always_sets(number)),
        }
    }

    /// Returns the number of symbols in a match, if it is plainly the same for all matches.
    pub(super) fn fixed_length(&self) -> Option<usize> {
        match self {
            Self::Class(_) => Some(1),
            Self::LookAround(..) | Self::Definitions(_) => Some(0),
            Self::Backreference(..) | Self::Call(_) | Self::Conditional(_) => None,
            Self::Union(items) => {
                let mut lengths = items.iter().map(Self::fixed_length);
                let first = lengths.next()??;
                lengths.all(|length| length == Some(first)).then_some(first)
            }
            Self::Repeat(repeat, sub) if repeat.max == Some(repeat.min) => {
                sub.fixed_length()?.checked_mul(repeat.min as usize)
            }
            Self::Repeat(..) => None,
            _ => {
                let mut operands = self.operands().iter();
                operands.try_fold(0, |sum: usize, item| sum.checked_add(item.fixed_length()?))
            }
        }
    }

    /// Returns a copy, which is paid for.
    pub(super) fn copy(&self, budget: &mut Budget) -> Result<Self, LimitError> {
        pay_for_nodes(1, budget)?;
        self.map(|operand| operand.copy(budget))
    }
}

/// Draws on the budget for `count` nodes that the text of the pattern does not account for.
pub(super) fn pay_for_nodes(count: usize, budget: &mut Budget) -> Result<(), LimitError> {
    budget.spend(count.saturating_mul(STEPS_PER_NODE))?;
    budget.hold(count.saturating_mul(BYTES_PER_NODE))
}
