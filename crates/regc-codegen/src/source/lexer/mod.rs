//! A checked lexer, and its ε-NFA.

mod definitions;
pub(super) mod file;
mod rules;

pub use rules::{Rule, Rules};

use std::ops::Range;

use regc_subset::Operators;
use regc_thompson::thompson::Construction;
use regc_thompson::{Budget, Expr, Label, LimitError, Nfa, NfaBuilder, Span};

/// The rules and modes of a lexer.
#[derive(Debug)]
pub struct Lexer {
    /// The rules, in order.
    pub rules: Vec<LexerRule>,
    /// The variant of each mode. The lexer begins in the first.
    pub modes: Vec<String>,
    pub(crate) mode_depth: usize,
}

/// A rule of a [`Lexer`].
#[derive(Debug)]
pub struct LexerRule {
    /// Its name.
    pub name: String,
    /// Its expression.
    pub expr: Expr,
    /// Its trailing context.
    pub followed_by: Option<Expr>,
    /// Its name as an identifier.
    pub(crate) variant: String,
    /// Where its name is.
    pub(crate) span: Span,
    /// Its pattern or literal as written.
    pub(crate) text: String,
    pub(crate) largest_repeat: Option<(u32, Span)>,
    pub(crate) boundary: Option<Span>,
    pub(crate) skip: bool,
    pub(crate) modes: Vec<usize>,
    pub(crate) push: Option<usize>,
    pub(crate) pop: bool,
}

impl Lexer {
    /// The ε-NFA of some of the rules, with a way in for each mode that has one of them. Tag 0
    /// marks where trailing context begins.
    pub(crate) fn nfa_of(
        &self,
        rules: Range<usize>,
        operators: &Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let mut builder = NfaBuilder::default();
        let mut entries = vec![Vec::new(); self.modes.len()];
        for rule in &self.rules[rules] {
            let lazy = [&rule.expr].into_iter().chain(&rule.followed_by).any(Expr::has_lazy_repeat);
            builder.begin_rule(lazy, usize::from(rule.followed_by.is_some()));
            let start = builder.add_state(budget)?;
            let mut construction =
                Construction { builder: &mut builder, tag_count: 0, operators, budget };
            let mut end = construction.fragment(&rule.expr, start)?;
            if let Some(context) = &rule.followed_by {
                let head_end = construction.step(end, Label::Tag(0))?;
                end = construction.fragment(context, head_end)?;
            }
            builder.set_accepting(end);
            rule.modes.iter().for_each(|&mode| entries[mode].push(start));
        }
        entries.retain(|starts| !starts.is_empty());
        builder.finish(entries, budget)
    }
}
