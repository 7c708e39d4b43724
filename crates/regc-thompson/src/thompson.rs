//! Thompson's construction: from an expression to an ε-NFA.
//!
//! The method is that of Thompson, "Regular expression search algorithm" (1968).
//!
//! # Problem
//!
//! The NFA must accept the expression's language, and serve two more purposes. It is shown to
//! students, so it should be the one in their textbook, down to the numbers of the states. And
//! search and captures must find the same match as the `regex` crate, so its paths must be
//! preferred in the same order as that crate's.
//!
//! # Idea
//!
//! Each kind of expression has a *fragment*: a piece of automaton with one start and one end.
//! [`Construction::fragment`] is given the start and returns the end. A concatenation passes the
//! end of one operand as the start of the next, so it needs no ε-edge. States are numbered as they
//! are created, which is from left to right: `(a∪b)*abb` gets the textbook's states 0 to 10.
//!
//! Preference is the order of a state's edges. A union lists its alternatives in order. A greedy
//! repetition lists "once more" before "leave", and a lazy one lists them the other way round.
//! A counted repetition is written out, with a copy of the operand for each round.
//!
//! `∩`, `∖` and `¬` have no fragment. Their operands are built as automata of their own,
//! [`Operators::product`] combines those, and the result is copied in. Nor have look-around, atomic
//! groups and backreferences. An expression with one of those is left to [`look_around`].
//!
//! # Example
//!
//! The edges of a state are listed in order of preference.
//!
//! ```text
//! a∪b      0 ─ε→ 1, 3      1 ─a→ 2 ─ε→ 5      3 ─b→ 4 ─ε→ 5
//! a*       0 ─ε→ 1, 3      1 ─a→ 2 ─ε→ 1, 3
//! a+       0 ─ε→ 1         1 ─a→ 2 ─ε→ 1, 3
//! a{1,3}   0 ─a→ 1 ─ε→ 2, 6      2 ─a→ 3 ─ε→ 4, 6      4 ─a→ 5 ─ε→ 6
//! (a)      0 ─tag 0→ 1 ─a→ 2 ─tag 1→ 3
//! ```
//!
//! # Invariants
//!
//! - When a fragment is begun, its start has no edges out. When it is done, its end has none. No
//!   edge of a fragment leads back to its start, which is why two fragments can share a state.
//! - Outside a product, a state has either one edge that reads a symbol, asserts or tags, or only
//!   plain ε-edges. So every choice is between ε-edges, where the closure respects their order.
//! - The recursion is as deep as the expression, which the parsers bound.

use crate::CollectVec;
use crate::{
    Alphabet, Budget, Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId, Repeat, Rule,
    look_around,
};

/// Supplies what the construction has no fragment for.
pub trait Operators {
    /// Returns the expression that Σ stands for.
    fn sigma(&self) -> &Expr;

    /// Returns the classes that the automaton runs on.
    fn alphabet(&self) -> &Alphabet;

    /// Builds an automaton for `left ∩ right` if `in_right` is true, and for `left ∖ right` if not.
    fn product(
        &self,
        left: &Nfa,
        right: &Nfa,
        in_right: bool,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError>;
}

/// Builds the ε-NFA of `expr`.
///
/// Group `n` records its start under the tag `2n - 2` and its end under `2n - 1`, if those are
/// below `tag_count`. Other groups leave no trace. If `expr` [looks around](Expr::looks_around),
/// the NFA is right only for whole inputs.
pub fn build(
    expr: &Expr,
    tag_count: usize,
    operators: &dyn Operators,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    if expr.needs_graph() {
        return look_around::for_whole_input(expr, tag_count, operators.alphabet(), budget);
    }
    let mut builder = NfaBuilder::default();
    builder.begin_rule(Rule { tag_count, ..Rule::default() });
    let start = builder.add_state(budget)?;
    let mut construction = Construction { builder: &mut builder, tag_count, operators, budget };
    let end = construction.fragment(expr, start)?;
    builder.set_accepting(end);
    builder.finish(vec![vec![start]], budget)
}

/// Builds the ε-NFA of an [`Expr::set_of`].
///
/// A match of member `n` ends with the tags `2n` and `2n + 1`, and the edges of the start state
/// lead to the members in order.
pub fn build_set(
    set: &Expr,
    operators: &dyn Operators,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    build(set, 2 * set.operands().len(), operators, budget).map(Nfa::into_set)
}

/// Adds fragments to an automaton.
pub struct Construction<'a> {
    /// The automaton.
    pub builder: &'a mut NfaBuilder,
    /// The number of tags that groups may record, as in [`build`].
    pub tag_count: usize,
    /// The source of Σ and of products.
    pub operators: &'a dyn Operators,
    /// What the states are charged to.
    pub budget: &'a mut Budget,
}

/// A state at which a repetition either goes round once more or leaves.
struct Choice {
    state: NfaId,
    /// The start of the next round.
    round: NfaId,
}

impl Construction<'_> {
    /// Adds the fragment of `expr` after `from`, which has no edges yet, and returns the state
    /// at its end, which has none either.
    pub fn fragment(&mut self, expr: &Expr, from: NfaId) -> Result<NfaId, LimitError> {
        match expr {
            Expr::Epsilon => self.step(from, Label::Epsilon),
            Expr::Nothing => self.builder.add_state(self.budget),
            Expr::Sigma => self.fragment(self.operators.sigma(), from),
            Expr::Set(set) => self.step(from, Label::Set(*set)),
            Expr::Look(look) => self.step(from, Label::Look(*look)),
            Expr::Concat(items) => items.iter().try_fold(from, |at, item| self.fragment(item, at)),
            Expr::Union(items) => self.union(items, from),
            Expr::Repeat(repeat, sub) => self.repeat(*repeat, sub, from),
            Expr::Group(number, sub) => self.group(*number, sub, from),
            Expr::Intersection(pair) => self.product(&pair[0], &pair[1], true, from),
            Expr::Difference(pair) => self.product(&pair[0], &pair[1], false, from),
            Expr::Complement(sub) => {
                let everything = Expr::Repeat(Repeat::greedy(0, None), Box::new(Expr::Sigma));
                self.product(&everything, sub, false, from)
            }
            Expr::LookAround(..) | Expr::Atomic(_) | Expr::Marker(_) => {
                unreachable!("an expression that needs a graph is flattened instead")
            }
        }
    }

    /// Adds an edge from `from` to a new state, and returns that state.
    pub fn step(&mut self, from: NfaId, label: Label) -> Result<NfaId, LimitError> {
        let to = self.builder.add_state(self.budget)?;
        self.builder.add_edge(from, label, to);
        Ok(to)
    }

    fn group(&mut self, number: usize, sub: &Expr, from: NfaId) -> Result<NfaId, LimitError> {
        if 2 * number > self.tag_count {
            return self.fragment(sub, from);
        }
        let start_tag = 2 * (number as u32 - 1);
        let start = self.step(from, Label::Tag(start_tag))?;
        let end = self.fragment(sub, start)?;
        self.step(end, Label::Tag(start_tag + 1))
    }

    fn union(&mut self, items: &[Expr], from: NfaId) -> Result<NfaId, LimitError> {
        let mut ends = Vec::with_capacity(items.len());
        for item in items {
            let start = self.step(from, Label::Epsilon)?;
            ends.push(self.fragment(item, start)?);
        }
        self.join(&ends)
    }

    /// Adds a state with an ε-edge from each of `ends`, and returns it.
    fn join(&mut self, ends: &[NfaId]) -> Result<NfaId, LimitError> {
        let to = self.builder.add_state(self.budget)?;
        for &end in ends {
            self.builder.add_edge(end, Label::Epsilon, to);
        }
        Ok(to)
    }

    /// Adds the rounds that must happen, and then those that may.
    fn repeat(&mut self, repeat: Repeat, sub: &Expr, from: NfaId) -> Result<NfaId, LimitError> {
        let Repeat { min, max, lazy, is_operand_nonempty, .. } = repeat;
        // Without an upper bound, the last required round is the loop: `x{3,}` is `xxx+`.
        let plain_copies = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut at = from;
        for _ in 0..plain_copies {
            at = self.fragment(sub, at)?;
        }
        match max {
            Some(max) if max == min && min > 0 => Ok(at),
            Some(max) => self.optional_rounds(max.saturating_sub(min), lazy, sub, at),
            None if min == 0 && lazy && is_operand_nonempty => self.lazy_star(sub, at),
            None => self.star_or_plus(repeat, sub, at),
        }
    }

    /// Adds up to `count` rounds of `sub`. Each may be skipped, together with all that follow it.
    fn optional_rounds(
        &mut self,
        count: u32,
        lazy: bool,
        sub: &Expr,
        from: NfaId,
    ) -> Result<NfaId, LimitError> {
        let mut choices = Vec::new();
        let mut at = from;
        for _ in 0..count {
            let round = self.builder.add_state(self.budget)?;
            choices.push(Choice { state: at, round });
            at = self.fragment(sub, round)?;
        }
        let exit = self.join(&[at])?;
        self.add_choices(&choices, exit, lazy);
        Ok(exit)
    }

    /// Adds `sub*?` for a `sub` that is never empty.
    ///
    /// The `regex` crate enters and repeats such a star through a single state, and this does the
    /// same. It matters when an enclosing loop comes back to the star within one closure: it must
    /// find that state already visited, or the groups would differ from that crate's.
    fn lazy_star(&mut self, sub: &Expr, from: NfaId) -> Result<NfaId, LimitError> {
        let hub = self.step(from, Label::Epsilon)?;
        let round = self.builder.add_state(self.budget)?;
        let end = self.fragment(sub, round)?;
        self.builder.add_edge(end, Label::Epsilon, hub);
        let exit = self.builder.add_state(self.budget)?;
        self.add_choices(&[Choice { state: hub, round }], exit, true);
        Ok(exit)
    }

    /// Adds `sub*` if `repeat.min` is 0, and otherwise `sub+`.
    ///
    /// The star has the textbook's form, `(sub+)?`. That is also the form which keeps the
    /// preferences of the `regex` crate when `sub` can be empty.
    fn star_or_plus(
        &mut self,
        repeat: Repeat,
        sub: &Expr,
        from: NfaId,
    ) -> Result<NfaId, LimitError> {
        let round = self.builder.add_state(self.budget)?;
        let is_star = repeat.min == 0;
        if !is_star {
            self.builder.add_edge(from, Label::Epsilon, round);
        }
        let end = self.fragment(sub, round)?;
        let exit = self.builder.add_state(self.budget)?;
        if is_star {
            self.add_choices(&[Choice { state: from, round }], exit, repeat.lazy);
        }
        self.add_choices(&[Choice { state: end, round }], exit, repeat.lazy);
        Ok(exit)
    }

    /// Gives each of `choices` its two edges, in order of preference.
    fn add_choices(&mut self, choices: &[Choice], exit: NfaId, lazy: bool) {
        for &Choice { state, round } in choices {
            let targets = if lazy { [exit, round] } else { [round, exit] };
            for to in targets {
                self.builder.add_edge(state, Label::Epsilon, to);
            }
        }
    }

    /// Adds a copy of the automaton for `left ∩ right` if `in_right` is true, and otherwise of that
    /// for `left ∖ right`. Groups within the operands record nothing.
    fn product(
        &mut self,
        left: &Expr,
        right: &Expr,
        in_right: bool,
        from: NfaId,
    ) -> Result<NfaId, LimitError> {
        let left = build(left, 0, self.operators, self.budget)?;
        let right = build(right, 0, self.operators, self.budget)?;
        let product = self.operators.product(&left, &right, in_right, self.budget)?;

        let mut copies = Vec::new();
        for _ in product.states() {
            copies.push(self.builder.add_state(self.budget)?);
        }
        let copy = |state: NfaId| copies[state.index()];
        for &start in &product.entries()[0] {
            self.builder.add_edge(from, Label::Epsilon, copy(start));
        }
        for (state, edge) in product.all_edges() {
            self.builder.add_edge(copy(state), edge.label, copy(edge.to));
        }
        let ends =
            product.states().filter(|&state| product.is_accepting(state)).map(copy).collect_vec();
        self.join(&ends)
    }
}
