//! What a source says, once it is read.

use super::automaton::Automaton;
use super::lexer::Lexer;
use crate::CollectVec;
use crate::syntax::{CountedRepeat, Pattern};
use crate::thompson::{self, Operators};
use crate::{Budget, Expr, LimitError, Nfa, Span};

/// What a source says.
#[derive(Debug)]
pub enum Content {
    /// An expression.
    Pattern(Pattern),
    /// States and edges.
    Automaton(Automaton),
    /// Lexer rules.
    Lexer(Lexer),
}

impl Content {
    /// Returns all of its expressions. In an automaton, these are the labels of the edges.
    pub fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Pattern(pattern) => vec![&mut pattern.expr],
            Self::Automaton(automaton) => {
                automaton.edges.iter_mut().map(|edge| &mut edge.label).collect_vec()
            }
            Self::Lexer(lexer) => lexer
                .rules
                .iter_mut()
                .flat_map(|rule| [&mut rule.expr].into_iter().chain(&mut rule.followed_by))
                .collect_vec(),
        }
    }

    /// Builds its ε-NFA. That of a pattern has two tags for each group if it `captures`.
    pub fn nfa(
        &self,
        captures: bool,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        match self {
            Self::Pattern(set) if set.members.is_some() => {
                thompson::build_set(&set.expr, operators, budget)
            }
            Self::Pattern(pattern) => {
                // Group 0 is the whole match, which needs no tags.
                let tag_count = if captures { 2 * (pattern.group_count - 1) } else { 0 };
                thompson::build(&pattern.expr, tag_count, operators, budget)
            }
            Self::Automaton(automaton) => automaton.nfa(operators, budget),
            Self::Lexer(lexer) => lexer.nfa_of(|_| true, operators, budget),
        }
    }

    /// Returns the place of the counted repetition that is the likeliest cause of a huge
    /// automaton, if one is large enough to be blamed.
    pub fn suspect_repeat(&self) -> Option<Span> {
        /// The smallest weight of a repetition that a message points at.
        const SMALLEST_SUSPECT: u32 = 5;
        let CountedRepeat { weight, span } = match self {
            Self::Pattern(pattern) => pattern.largest_repeat.clone()?,
            Self::Lexer(lexer) => {
                let repeats = lexer.rules.iter().filter_map(|rule| rule.largest_repeat.clone());
                repeats.max_by_key(|repeat| repeat.weight)?
            }
            Self::Automaton(_) => return None,
        };
        (weight >= SMALLEST_SUSPECT).then_some(span)
    }

    /// Returns the place of a pattern's first reference to a group.
    pub fn first_reference(&self) -> Option<Span> {
        match self {
            Self::Pattern(pattern) => pattern.reference.clone(),
            Self::Lexer(_) | Self::Automaton(_) => None,
        }
    }

    /// Returns the place of the first word boundary, such as `\b`.
    pub fn first_boundary(&self) -> Option<Span> {
        match self {
            Self::Pattern(pattern) => pattern.boundary.clone(),
            Self::Lexer(lexer) => lexer.rules.iter().find_map(|rule| rule.boundary.clone()),
            Self::Automaton(_) => None,
        }
    }
}
