//! Regular expressions that simplify themselves as they are built.
//!
//! # Problem
//!
//! State elimination copies its labels again and again. As plain trees they would take exponential
//! memory, and be full of parts such as `ε a` and `ab ∪ ac`.
//!
//! # Idea
//!
//! Terms are interned (hash-consed): a copy is an id, and equal terms have equal ids. The only way
//! to make a term is through the methods of [`Terms`], which apply the identities below.
//!
//! # Example
//!
//! ```text
//! a ∪ b = [ab]            x* x* = x*                 ε ∪ x x* = x*
//! xyz ∪ xwz = x(y ∪ w)z   (ε ∪ x* ∪ y)* = (x ∪ y)*   ε ∪ x(ε ∪ x) = x{0,2}
//! ```
//!
//! # Invariants
//!
//! - No factor of a concatenation is a concatenation, and no alternative of a union is a union.
//! - No term stands for ∅.
//! - Every term fits the limits on output and nesting, so code may recurse over it.

use regc_thompson::{Budget, Id, Interner, Limit, LimitError, SymbolSet, id_type};

id_type! {
    /// A term in [`Terms`].
    TermId
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Set(SymbolSet),
    /// The concatenation of no factors is ε.
    Concat(Vec<TermId>),
    Union(Vec<TermId>),
    Star(TermId),
    /// From zero to `count` copies of `body`. `count` is at least 2.
    UpTo {
        body: TermId,
        count: usize,
    },
}

/// What is computed once for each term.
#[derive(Clone, Copy)]
struct Facts {
    /// The number of symbol sets in the term, once it is written out.
    size: u64,
    /// An upper bound on its nesting, once it is written out.
    height: u64,
    /// Whether it matches the empty string.
    is_nullable: bool,
}

/// The store of all terms, with the budget that they are charged to.
pub struct Terms<'a> {
    terms: Interner<Term>,
    facts: Vec<Facts>,
    pub budget: &'a mut Budget,
}

impl<'a> Terms<'a> {
    pub const EPSILON: TermId = TermId(0);

    pub fn new(budget: &'a mut Budget) -> Self {
        Self {
            terms: Interner::starting_with(Term::Concat(Vec::new())),
            facts: vec![Facts { size: 0, height: 0, is_nullable: true }],
            budget,
        }
    }

    pub fn get(&self, term: TermId) -> &Term {
        &self.terms.values()[term.index()]
    }

    /// Returns the number of symbol sets in `term`, once it is written out.
    pub fn size(&self, term: TermId) -> u64 {
        self.facts[term.index()].size
    }

    fn is_nullable(&self, term: TermId) -> bool {
        self.facts[term.index()].is_nullable
    }

    /// Interns `term` as it is, without simplifying it.
    fn add(&mut self, term: Term) -> Result<TermId, LimitError> {
        let operands = match &term {
            Term::Set(_) => &[],
            Term::Concat(items) | Term::Union(items) => &items[..],
            Term::Star(body) | Term::UpTo { body, .. } => std::slice::from_ref(body),
        };
        // The memory of the term beyond its fixed part, in words of four bytes.
        let words = match &term {
            Term::Set(set) => 2 * set.ranges().len(),
            _ => operands.len(),
        };
        let below = operands.iter().map(|operand| self.facts[operand.index()]);
        let facts = Facts {
            size: below.clone().map(|facts| facts.size).sum::<u64>().max(1),
            // A union or a star is written in a group, which counts as nesting too.
            height: below.clone().map(|facts| facts.height).max().unwrap_or(0)
                + if matches!(term, Term::Concat(_)) { 1 } else { 2 },
            is_nullable: match term {
                Term::Set(_) | Term::Union(_) => below.clone().any(|facts| facts.is_nullable),
                Term::Concat(_) => below.clone().all(|facts| facts.is_nullable),
                Term::Star(_) | Term::UpTo { .. } => true,
            },
        };
        self.budget.spend(40 + 6 * words)?;
        self.budget.check(Limit::Output, facts.size)?;
        self.budget.check(Limit::Nesting, facts.height)?;
        let position = self.terms.intern(term);
        if position == self.facts.len() {
            self.budget.hold(120 + 4 * words)?;
            self.facts.push(facts);
        }
        Ok(TermId::new(position))
    }

    pub fn set(&mut self, set: SymbolSet) -> Result<TermId, LimitError> {
        self.add(Term::Set(set))
    }

    /// Returns the factors of a concatenation. Any other term is its own only factor.
    pub fn factors(&self, term: TermId) -> Vec<TermId> {
        if let Term::Concat(items) = self.get(term) { items.clone() } else { vec![term] }
    }

    /// Returns the alternatives of a union. Any other term is its own only alternative.
    fn alternatives(&self, term: TermId) -> Vec<TermId> {
        if let Term::Union(items) = self.get(term) { items.clone() } else { vec![term] }
    }

    pub fn concat(&mut self, parts: &[TermId]) -> Result<TermId, LimitError> {
        let mut items: Vec<_> = parts.iter().flat_map(|&part| self.factors(part)).collect();
        // x*x* = x*
        items.dedup_by(|a, b| a == b && matches!(self.get(*a), Term::Star(_)));
        if let [only] = items[..] { Ok(only) } else { self.add(Term::Concat(items)) }
    }

    pub fn star(&mut self, term: TermId) -> Result<TermId, LimitError> {
        // Under a star, an alternative ε can go, and x* or xx* can be x.
        let mut body = None;
        for item in self.alternatives(term).into_iter().filter(|&item| item != Self::EPSILON) {
            let item = match *self.get(self.plus_as_star(item).unwrap_or(item)) {
                Term::Star(inner) => inner,
                _ => item,
            };
            body = Some(match body {
                Some(earlier) => self.union(earlier, item)?,
                None => item,
            });
        }
        match body {
            Some(body) => self.add(Term::Star(body)),
            None => Ok(Self::EPSILON),
        }
    }

    /// Returns x* if `term` is xx* or x*x.
    fn plus_as_star(&self, term: TermId) -> Option<TermId> {
        let Term::Concat(factors) = self.get(term) else { return None };
        let is_star_of = |star: TermId, rest: &[TermId]| matches!(self.get(star), Term::Star(body) if self.factors(*body) == rest);
        match &factors[..] {
            [rest @ .., last] if is_star_of(*last, rest) => Some(*last),
            [first, rest @ ..] if is_star_of(*first, rest) => Some(*first),
            _ => None,
        }
    }

    pub fn union(&mut self, left: TermId, right: TermId) -> Result<TermId, LimitError> {
        self.union_within(left, right, 0)
    }

    /// Returns the union of two terms. `depth` counts the calls through [`merge`](Self::merge) that
    /// are under way, so that the limit on nesting bounds the recursion.
    fn union_within(
        &mut self,
        left: TermId,
        right: TermId,
        depth: u64,
    ) -> Result<TermId, LimitError> {
        self.budget.check(Limit::Nesting, depth)?;
        let mut items = self.alternatives(left);
        for new in self.alternatives(right) {
            self.add_alternative(&mut items, new, depth)?;
        }
        self.absorb_epsilon(&mut items);
        // A merged alternative may itself be a union.
        let items: Vec<_> = items.into_iter().flat_map(|item| self.alternatives(item)).collect();
        match items[..] {
            [only] => Ok(only),
            [Self::EPSILON, rest] => {
                self.add(self.one_more_copy(rest).unwrap_or(Term::Union(items)))
            }
            _ => self.add(Term::Union(items)),
        }
    }

    /// Merges `new` into the first of `alternatives` that allows it, or else appends it.
    fn add_alternative(
        &mut self,
        alternatives: &mut Vec<TermId>,
        new: TermId,
        depth: u64,
    ) -> Result<(), LimitError> {
        self.budget.spend(10 * alternatives.len())?;
        for alternative in alternatives.iter_mut() {
            if let Some(merged) = self.merge(*alternative, new, depth)? {
                *alternative = merged;
                return Ok(());
            }
        }
        alternatives.push(new);
        Ok(())
    }

    /// If ε is among `alternatives`, turns each xx* into x*. Then drops the ε if another
    /// alternative matches the empty string, and otherwise moves it to the front.
    fn absorb_epsilon(&self, alternatives: &mut Vec<TermId>) {
        let Some(index) = alternatives.iter().position(|&item| item == Self::EPSILON) else {
            return;
        };
        alternatives.remove(index);
        for item in alternatives.iter_mut() {
            *item = self.plus_as_star(*item).unwrap_or(*item);
        }
        if !alternatives.iter().any(|&item| self.is_nullable(item)) {
            alternatives.insert(0, Self::EPSILON);
        }
    }

    /// Returns x{0,n+1}, which is ε ∪ `term`, if `term` is x x{0,n}. Without this, a long count
    /// would nest too deeply.
    fn one_more_copy(&self, term: TermId) -> Option<Term> {
        let factors = self.factors(term);
        let (&last, before_last) = factors.split_last()?;
        let extended = |body, count: usize| {
            (self.factors(body) == before_last).then_some(Term::UpTo { body, count: count + 1 })
        };
        match self.get(last) {
            Term::UpTo { body, count } => extended(*body, *count),
            Term::Union(items) => match items[..] {
                [Self::EPSILON, body] => extended(body, 1),
                _ => None,
            },
            _ => None,
        }
    }

    /// Returns one term for the union of two alternatives, if they are equal, are both sets, or
    /// begin or end with the same factors.
    fn merge(
        &mut self,
        left: TermId,
        right: TermId,
        depth: u64,
    ) -> Result<Option<TermId>, LimitError> {
        if left == right {
            return Ok(Some(left));
        }
        if let (Term::Set(a), Term::Set(b)) = (self.get(left), self.get(right)) {
            return self.set(SymbolSet::union_of([a, b])).map(Some);
        }
        let a = self.factors(left);
        let b = self.factors(right);
        self.budget.spend((a.len() + b.len()) / 4)?;
        // The numbers of factors that the two share at their start and at their end.
        let head = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let tail =
            a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        if head + tail == 0 {
            return Ok(None);
        }
        let left_middle = self.concat(&a[head..a.len() - tail])?;
        let right_middle = self.concat(&b[head..b.len() - tail])?;
        let middle = self.union_within(left_middle, right_middle, depth + 1)?;
        self.concat(&[&a[..head], &[middle], &a[a.len() - tail..]].concat()).map(Some)
    }
}
