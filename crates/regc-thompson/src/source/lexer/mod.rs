//! A checked lexer, and its ε-NFA.
//!
//! ```text
//! TOML ── file ──┐
//!                ├─→ LexerSpec ── check ──┐
//! Rules in code ─┘                        ├─→ Lexer ─→ ε-NFA
//! the attributes of a derive ── derived ──┘
//! ```
//!
//! The ε-NFA has one fragment for each alternative of each rule, and each mode is a list of the
//! fragments' start states. A rule is one alternative, unless it has a lazy quantifier (see `lazy`).

pub(super) mod check;
mod definitions;
pub(super) mod derived;
mod enumeration;
mod errors;
pub(super) mod file;
mod flex;
mod lazy;
pub(super) mod listing;
mod modes;
pub mod spec;
mod values;

pub use derived::TokenRule;
pub use enumeration::Enumeration;

use crate::thompson::Construction;
use crate::thompson::Operators;
use crate::{Budget, Expr, Id, Label, LimitError, Nfa, NfaBuilder, RuleId, Span};

/// The rules and modes of a lexer.
#[derive(Debug)]
pub struct Lexer {
    /// The rules. Of two matches of one length, that of the earlier rule wins.
    pub rules: Vec<LexerRule>,
    /// The name of each mode as a Rust variant. The lexer begins in the first.
    pub modes: Vec<String>,
    /// How many modes can be pushed.
    pub mode_depth: usize,
    /// What `Token` has beside its variants, or `None` if the user's enum has a derive instead.
    pub enumeration: Option<Enumeration>,
}

/// A rule of a [`Lexer`].
#[derive(Debug)]
pub struct LexerRule {
    /// Its name.
    pub name: String,
    /// The union of its patterns and literals. It does not match the empty string.
    pub expr: Expr,
    /// Its trailing context: what must follow a match, and is not consumed.
    pub followed_by: Option<Expr>,
    /// Its name as a Rust identifier.
    pub variant: String,
    /// Where its name is, or in a derive its pattern.
    pub span: Span,
    /// Its patterns and literals as they were written, for a comment in the output.
    pub text: String,
    /// The largest of its patterns' [`largest_repeat`](crate::syntax::Pattern::largest_repeat).
    pub(super) largest_repeat: Option<(u32, Span)>,
    /// The place of its first word boundary.
    pub(super) boundary: Option<Span>,
    /// Whether its matches give no token.
    pub skip: bool,
    /// The modes in which it applies, as indices into [`Lexer::modes`]. A rule that is only a
    /// variant of `Token` has none.
    pub modes: Vec<usize>,
    /// The mode that a match enters.
    pub push: Option<usize>,
    /// Whether a match leaves the current mode.
    pub pop: bool,
    /// For a token that nests: the opener, which `expr` matches, and then the closer.
    pub nested: Option<[String; 2]>,
    /// Its priority, if it belongs to a derive.
    pub priority: Option<usize>,
}

impl LexerRule {
    /// A rule that no input matches.
    fn named(name: String, span: Span) -> Self {
        Self {
            variant: name.clone(),
            name,
            span,
            expr: Expr::Nothing,
            followed_by: None,
            text: String::new(),
            largest_repeat: None,
            boundary: None,
            skip: false,
            modes: Vec::new(),
            push: None,
            pop: false,
            nested: None,
            priority: None,
        }
    }

    /// Its alternatives, each with its trailing context and whether it is lazy.
    fn alternatives(
        &self,
        budget: &mut Budget,
    ) -> Result<Vec<(Expr, Option<Expr>, bool)>, LimitError> {
        let head = lazy::split(&self.expr, budget)?;
        let mut all = Vec::new();
        match (head.greedy, &self.followed_by) {
            (None, _) => {}
            (Some(greedy), None) => all.push((greedy, None, false)),
            (Some(greedy), Some(context)) => {
                let context = lazy::split(context, budget)?;
                all.extend(context.greedy.map(|context| (greedy.clone(), Some(context), false)));
                all.extend(
                    context.lazy.into_iter().map(|context| (greedy.clone(), Some(context), true)),
                );
            }
        }
        all.extend(head.lazy.into_iter().map(|lazy| (lazy, self.followed_by.clone(), true)));
        Ok(all)
    }
}

impl Lexer {
    /// Whether its rules are the attributes of a derive, and so mean what they do to logos.
    pub fn is_derived(&self) -> bool {
        self.enumeration.is_none()
    }

    /// The ε-NFA of the rules whose numbers it `takes`, with a way in for each mode. Tag 0 marks where
    /// trailing context begins.
    pub fn nfa_of(
        &self,
        takes: impl Fn(usize) -> bool,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let mut builder = NfaBuilder::default();
        let mut entries = vec![Vec::new(); self.modes.len()];
        for (number, rule) in self.rules.iter().enumerate().filter(|rule| takes(rule.0)) {
            let alternatives = match self.is_derived() {
                _ if rule.modes.is_empty() => continue,
                true => vec![(rule.expr.clone(), None, false)],
                false => rule.alternatives(budget)?,
            };
            for (head, context, lazy) in alternatives {
                let (owner, tag_count) = (RuleId::new(number), usize::from(context.is_some()));
                builder.begin_rule(crate::Rule {
                    owner,
                    priority: rule.priority,
                    lazy,
                    tag_count,
                    ..Default::default()
                });
                let start = builder.add_state(budget)?;
                let mut construction =
                    Construction { builder: &mut builder, tag_count: 0, operators, budget };
                let mut end = construction.fragment(&head, start)?;
                if let Some(context) = &context {
                    let head_end = construction.step(end, Label::Tag(0))?;
                    end = construction.fragment(context, head_end)?;
                }
                builder.set_accepting(end);
                rule.modes.iter().for_each(|&mode| entries[mode].push(start));
            }
        }
        builder.finish(entries, budget)
    }
}
