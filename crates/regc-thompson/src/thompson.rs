//! Thompson's construction.
//!
//! States are numbered from left to right and a concatenation shares the state between its
//! halves, so `(a∪b)*abb` gives the textbook's states 0 to 10. Edges are added in the order that
//! the `regex` crate prefers them, which is what search and captures rely on.

use crate::{Budget, Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId, Repeat, Rule};

/// Supplies what the construction has no fragment for.
pub trait Operators {
    /// The expression that Σ stands for.
    fn sigma(&self) -> &Expr;

    /// An automaton for the strings that `left` accepts and `right` accepts too (`in_right`) or
    /// rejects (`!in_right`).
    fn product(
        &self,
        left: &Nfa,
        right: &Nfa,
        in_right: bool,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError>;
}

/// The ε-NFA of `expr`. Group `n` records its two ends under the tags `2n - 2` and `2n - 1`,
/// where those are below `tag_count`.
pub fn build(
    expr: &Expr,
    tag_count: usize,
    operators: &dyn Operators,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    let mut builder = NfaBuilder::default();
    builder.begin_rule(Rule { tag_count, ..Rule::default() });
    let start = builder.add_state(budget)?;
    let end = Construction { builder: &mut builder, tag_count, operators, budget }
        .fragment(expr, start)?;
    builder.set_accepting(end);
    builder.finish(vec![vec![start]], budget)
}

/// The ε-NFA of an [`Expr::set_of`]. A match of member `n` ends with the tags `2n` and `2n + 1`, and
/// the edges of the start lead to the members in order.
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
    /// As for [`build`].
    pub tag_count: usize,
    /// The source of Σ and of products.
    pub operators: &'a dyn Operators,
    /// What the states are charged to.
    pub budget: &'a mut Budget,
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
            Expr::Group(number, sub) if 2 * number <= self.tag_count => {
                let opened = self.step(from, Label::Tag(2 * *number as u32 - 2))?;
                let end = self.fragment(sub, opened)?;
                self.step(end, Label::Tag(2 * *number as u32 - 1))
            }
            Expr::Group(_, sub) => self.fragment(sub, from),
            Expr::Intersection(pair) => self.product(&pair[0], &pair[1], true, from),
            Expr::Difference(pair) => self.product(&pair[0], &pair[1], false, from),
            Expr::Complement(sub) => {
                let everything = Expr::Repeat(Repeat::greedy(0, None), Box::new(Expr::Sigma));
                self.product(&everything, sub, false, from)
            }
        }
    }

    /// Adds an edge from `from` to a new state.
    pub fn step(&mut self, from: NfaId, label: Label) -> Result<NfaId, LimitError> {
        let to = self.builder.add_state(self.budget)?;
        self.builder.add_edge(from, label, to);
        Ok(to)
    }

    fn union(&mut self, items: &[Expr], from: NfaId) -> Result<NfaId, LimitError> {
        let mut ends = Vec::with_capacity(items.len());
        for item in items {
            let start = self.step(from, Label::Epsilon)?;
            ends.push(self.fragment(item, start)?);
        }
        self.join(&ends)
    }

    /// A new state with an ε-edge from each of `ends`.
    fn join(&mut self, ends: &[NfaId]) -> Result<NfaId, LimitError> {
        let to = self.builder.add_state(self.budget)?;
        ends.iter().for_each(|&end| self.builder.add_edge(end, Label::Epsilon, to));
        Ok(to)
    }

    fn repeat(&mut self, repeat: Repeat, sub: &Expr, from: NfaId) -> Result<NfaId, LimitError> {
        let Repeat { min, max, lazy, solid } = repeat;
        let plain_copies = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut at = (0..plain_copies).try_fold(from, |at, _| self.fragment(sub, at))?;
        // The states that choose between another round and leaving, with the start of that round.
        let mut choices = Vec::new();
        let exit = match max {
            Some(max) if max == min && min > 0 => return Ok(at),
            Some(max) => {
                for _ in min..max {
                    let start = self.builder.add_state(self.budget)?;
                    choices.push((at, start));
                    at = self.fragment(sub, start)?;
                }
                self.join(&[at])?
            }
            // `regex` enters and repeats such a star through one state. An enclosing loop that
            // comes back to it in the same closure must find that state visited.
            None if min == 0 && lazy && solid => {
                let hub = self.step(at, Label::Epsilon)?;
                let start = self.builder.add_state(self.budget)?;
                let end = self.fragment(sub, start)?;
                self.builder.add_edge(end, Label::Epsilon, hub);
                choices.push((hub, start));
                self.join(&[])?
            }
            // The textbook's star is `(x+)?`, which is also the form that keeps `regex`'s
            // preferences when `x` can be empty.
            None => {
                let start = self.builder.add_state(self.budget)?;
                if min == 0 {
                    choices.push((at, start));
                } else {
                    self.builder.add_edge(at, Label::Epsilon, start);
                }
                choices.push((self.fragment(sub, start)?, start));
                self.join(&[])?
            }
        };
        for (state, round) in choices {
            for to in if lazy { [exit, round] } else { [round, exit] } {
                self.builder.add_edge(state, Label::Epsilon, to);
            }
        }
        Ok(exit)
    }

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

        let copies: Vec<_> = product
            .states()
            .map(|_| self.builder.add_state(self.budget))
            .collect::<Result<_, _>>()?;
        let copy = |state: NfaId| copies[state.index()];
        for &start in &product.entries()[0] {
            self.builder.add_edge(from, Label::Epsilon, copy(start));
        }
        for (state, edge) in product.all_edges() {
            self.builder.add_edge(copy(state), edge.label, copy(edge.to));
        }
        let ends: Vec<_> =
            product.states().filter(|&state| product.is_accepting(state)).map(copy).collect();
        self.join(&ends)
    }
}
