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
//! fragments' start states. A rule is one alternative, unless it has a lazy quantifier (see
//! `lazy`).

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

use crate::syntax::CountedRepeat;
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
    pub(super) largest_repeat: Option<CountedRepeat>,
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

/// A part of a rule that has a fragment of the ε-NFA to itself.
struct Alternative {
    /// What the token consists of.
    head: Expr,
    /// What must follow the token.
    context: Option<Expr>,
    /// Whether it ends where `regex` would end it, and not at its longest match.
    lazy: bool,
}

impl LexerRule {
    /// Creates a rule that no input matches.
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

    /// Splits it so that each alternative is either greedy or lazy. The first lazy quantifier of a
    /// match may be in its trailing context.
    fn alternatives(&self, budget: &mut Budget) -> Result<Vec<Alternative>, LimitError> {
        let heads = lazy::split(&self.expr, budget)?;
        let mut alternatives = Vec::new();
        let mut add = |head, context, lazy| alternatives.push(Alternative { head, context, lazy });
        match (heads.greedy, &self.followed_by) {
            (None, _) => {}
            (Some(head), None) => add(head, None, false),
            (Some(head), Some(context)) => {
                let contexts = lazy::split(context, budget)?;
                if let Some(context) = contexts.greedy {
                    add(head.clone(), Some(context), false);
                }
                for context in contexts.lazy {
                    add(head.clone(), Some(context), true);
                }
            }
        }
        for head in heads.lazy {
            add(head, self.followed_by.clone(), true);
        }
        Ok(alternatives)
    }
}

impl Lexer {
    /// Whether its rules are the attributes of a derive, and so mean what they do to logos.
    pub fn is_derived(&self) -> bool {
        self.enumeration.is_none()
    }

    /// Builds the ε-NFA of the rules whose numbers it `takes`, with a list of start states for each
    /// mode. Tag 0 marks where trailing context begins.
    pub fn nfa_of(
        &self,
        takes: impl Fn(usize) -> bool,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let mut builder = NfaBuilder::default();
        let mut entries = vec![Vec::new(); self.modes.len()];
        for (number, rule) in self.rules.iter().enumerate() {
            if !takes(number) || rule.modes.is_empty() {
                continue;
            }
            let alternatives = if self.is_derived() {
                vec![Alternative { head: rule.expr.clone(), context: None, lazy: false }]
            } else {
                rule.alternatives(budget)?
            };
            for Alternative { head, context, lazy } in alternatives {
                builder.begin_rule(crate::Rule {
                    owner: RuleId::new(number),
                    priority: rule.priority,
                    lazy,
                    tag_count: usize::from(context.is_some()),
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
                for &mode in &rule.modes {
                    entries[mode].push(start);
                }
            }
        }
        builder.finish(entries, budget)
    }
}
