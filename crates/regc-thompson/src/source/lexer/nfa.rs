//! The ε-NFA of a lexer.
//!
//! It has one fragment for each alternative of each rule, and an entry is a list of the fragments'
//! start states. A rule is one alternative, unless it has a lazy quantifier (see `lazy`). Tag 0
//! marks the end of a token, in the rules that [have it](super::LexerRule::has_end_tag).
//!
//! Of two matches of one length, that of the earlier fragment wins. A rule is there more than once
//! if its place in that order depends on the mode (see `inheritance`).
//!
//! There is one entry for each mode. If a look-behind reaches back more than one symbol, each mode
//! has one for each entry of the [`History`](crate::History), which all the rules share.

use std::cmp::Reverse;

use super::inheritance::Rank;
use super::{Lexer, LexerRule, lazy, reads_ahead};
use crate::CollectVec;
use crate::look_around::{Flattener, Graph, Purpose, START_TAG, Wanted};
use crate::order::sort_by_key;
use crate::thompson::{Construction, Operators};
use crate::{
    Binding, Budget, Expr, Id, Label, LimitError, Marker, Nfa, NfaBuilder, NfaId, Rule, RuleId,
};

/// A part of a rule that has a fragment of the ε-NFA to itself.
struct Alternative {
    /// What the token consists of.
    head: Expr,
    /// What must follow the token.
    context: Option<Expr>,
    /// Whether it ends where `regex` would end it, and not at its longest match.
    lazy: bool,
}

/// How the fragment of an alternative is made.
enum Fragment {
    /// By Thompson's construction.
    Plain(Alternative),
    /// By flattening the graph of this expression, in which `\K` marks the end of the head.
    Flattened { expr: Expr, lazy: bool },
}

/// A fragment, with the rule that it belongs to.
struct OwnedFragment {
    owner: usize,
    /// The modes that enter it.
    modes: Vec<usize>,
    /// The height of the rule in those modes.
    height: usize,
    fragment: Fragment,
}

impl Lexer {
    /// Builds the ε-NFA of the rules whose numbers it `takes`.
    pub fn nfa_of(
        &self,
        takes: impl Fn(usize) -> bool,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let fragments = self.fragments(takes, budget)?;
        self.nfa_of_fragments(&fragments, 0..fragments.len(), operators, budget)
    }

    /// Builds the ε-NFA of all the rules, in which the later of two with one priority wins. It has
    /// the same entries as the usual one.
    pub fn nfa_with_ties_reversed(
        &self,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let fragments = self.fragments(|_| true, budget)?;
        let mut order = (0..fragments.len()).rev().collect_vec();
        sort_by_key(&mut order, |&index| Reverse(self.rules[fragments[index].owner].priority));
        self.nfa_of_fragments(&fragments, order, operators, budget)
    }

    /// Builds the ε-NFA in which, of two matches of one length, that fragment wins whose index
    /// comes first in `order`.
    fn nfa_of_fragments(
        &self,
        fragments: &[OwnedFragment],
        order: impl IntoIterator<Item = usize>,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let mut flattened = Vec::new();
        // For each fragment that is flattened, its index among those.
        let mut graph_indices = Vec::new();
        for OwnedFragment { fragment, .. } in fragments {
            graph_indices.push(flattened.len());
            if let Fragment::Flattened { expr, .. } = fragment {
                flattened.push(expr);
            }
        }
        let graph = Graph::new(&flattened, START_TAG as usize + 1, Wanted::AllMatches, budget)?;
        let mut flattener = Flattener::new(&graph, operators.alphabet(), Purpose::Lexer, budget)?;

        let entries_per_mode = flattener.entry_count();
        let mut entries = vec![Vec::new(); self.modes.len() * entries_per_mode];
        let mut builder = NfaBuilder::default();
        for index in order {
            let OwnedFragment { owner, modes, fragment, .. } = &fragments[index];
            let rule = &self.rules[*owner];
            let (Fragment::Plain(Alternative { lazy, .. }) | Fragment::Flattened { lazy, .. }) =
                fragment;
            builder.begin_rule(Rule {
                owner: RuleId::new(*owner),
                priority: rule.priority,
                lazy: *lazy,
                tag_count: usize::from(rule.has_end_tag()),
                ..Rule::default()
            });
            let starts = match fragment {
                Fragment::Plain(alternative) => {
                    let construction =
                        Construction { builder: &mut builder, tag_count: 0, operators, budget };
                    vec![alternative.build(rule, construction)?; entries_per_mode]
                }
                Fragment::Flattened { .. } => {
                    let start = graph.starts()[graph_indices[index]].elsewhere;
                    flattener.add_rule(&[start], &mut builder, budget)?
                }
            };
            for &mode in modes {
                for (entry, &start) in entries[mode * entries_per_mode..].iter_mut().zip(&starts) {
                    entry.push(start);
                }
            }
        }
        builder.set_history(flattener.into_history());
        builder.finish(entries, budget)
    }

    /// Returns the fragments of the rules whose numbers it `takes`, in the order that decides ties.
    fn fragments(
        &self,
        takes: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<OwnedFragment>, LimitError> {
        let mut fragments = Vec::new();
        for (owner, rule) in self.rules.iter().enumerate() {
            if !takes(owner) {
                continue;
            }
            let mut ranks = rule.ranks.clone();
            sort_by_key(&mut ranks, |rank| rank.height);
            for ranks in ranks.chunk_by(|left, right| left.height == right.height) {
                let alternatives = if self.is_derived() {
                    vec![Alternative::greedy(rule)]
                } else {
                    alternatives(rule, budget)?
                };
                if ranks.len() < rule.ranks.len() {
                    budget.hold(lazy::bytes_of(&rule.expr))?;
                }
                for alternative in alternatives {
                    fragments.push(OwnedFragment::new(owner, ranks, alternative));
                }
            }
        }
        sort_by_key(&mut fragments, |fragment| Reverse(fragment.height));
        Ok(fragments)
    }
}

impl LexerRule {
    /// Builds the ε-NFA of a lexer that has this rule of a derive twice: as rule 0 with the effect
    /// that lazy quantifiers have in a file, and as rule 1 with none.
    pub fn nfa_lazy_then_greedy(
        &self,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let lazy = alternatives(self, budget)?.into_iter();
        let mut fragments =
            lazy.map(|alternative| OwnedFragment::new(0, &self.ranks, alternative)).collect_vec();
        fragments.push(OwnedFragment::new(1, &self.ranks, Alternative::greedy(self)));
        let twins = Lexer {
            rules: vec![Self { priority: None, ..self.clone() }; 2],
            modes: vec![String::new()],
            mode_depth: 0,
            enumeration: None,
        };
        twins.nfa_of_fragments(&fragments, 0..fragments.len(), operators, budget)
    }
}

impl OwnedFragment {
    /// Creates the fragment for the modes of `ranks`, which all have one height.
    fn new(owner: usize, ranks: &[Rank], alternative: Alternative) -> Self {
        Self {
            owner,
            modes: ranks.iter().map(|rank| rank.mode).collect_vec(),
            height: ranks[0].height,
            fragment: alternative.into_fragment(),
        }
    }
}

impl Alternative {
    /// Returns all of `rule`, which belongs to a derive, as one alternative.
    fn greedy(rule: &LexerRule) -> Self {
        Self { head: rule.expr.clone(), context: None, lazy: false }
    }

    fn into_fragment(self) -> Fragment {
        if !self.head.needs_graph() && !self.context.as_ref().is_some_and(Expr::needs_graph) {
            return Fragment::Plain(self);
        }
        let expr = match self.context {
            None => self.head,
            Some(context) => {
                let reset = reset_of_variables(&self.head);
                Expr::Concat(vec![self.head, reset, Expr::Marker(Marker::MatchStart), context])
            }
        };
        if self.lazy && expr.contains(&reads_ahead) {
            // A match that waits for a look-ahead cannot cut the less preferred ones yet. An atomic
            // group has the same effect as that cut.
            return Fragment::Flattened { expr: Expr::Atomic(Box::new(expr)), lazy: false };
        }
        Fragment::Flattened { expr, lazy: self.lazy }
    }

    /// Adds the fragment for this alternative of `rule`, and returns its start.
    fn build(&self, rule: &LexerRule, mut construction: Construction) -> Result<NfaId, LimitError> {
        let start = construction.builder.add_state(construction.budget)?;
        let mut end = construction.fragment(&self.head, start)?;
        if rule.has_end_tag() {
            end = construction.step(end, Label::Tag(0))?;
        }
        if let Some(context) = &self.context {
            end = construction.fragment(context, end)?;
        }
        construction.builder.set_accepting(end);
        Ok(start)
    }
}

/// Returns the expression that puts the variables of `head` back to 0. Trailing context is a
/// pattern of its own, whose backreferences use the same numbers.
fn reset_of_variables(head: &Expr) -> Expr {
    let mut variable_count = 0;
    head.visit(&mut |node| {
        if let Expr::Marker(Marker::Store(binding)) = node {
            variable_count = variable_count.max(binding.variable + 1);
        }
    });
    let reset = |variable| Expr::Marker(Marker::Store(Binding { variable, value: 0 }));
    Expr::Concat([Expr::Epsilon].into_iter().chain((0..variable_count).map(reset)).collect_vec())
}

/// Splits `rule` so that each alternative is either greedy or lazy. The first lazy quantifier of a
/// match may be in its trailing context.
fn alternatives(rule: &LexerRule, budget: &mut Budget) -> Result<Vec<Alternative>, LimitError> {
    let heads = lazy::split(&rule.expr, budget)?;
    let mut alternatives = Vec::new();
    let mut add = |head, context, lazy| alternatives.push(Alternative { head, context, lazy });
    match (heads.greedy, &rule.followed_by) {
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
        add(head, rule.followed_by.clone(), true);
    }
    Ok(alternatives)
}
