//! Regular expressions that simplify themselves as they are built. Equal terms are one term.

use regc_thompson::{Budget, Id, Interner, Limit, LimitError, SymbolSet, id_type};

id_type! {
    /// A term in [`Terms`].
    TermId
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Set(SymbolSet),
    /// Without items, ε. No item is a concatenation.
    Concat(Vec<TermId>),
    /// No item is a union.
    Union(Vec<TermId>),
    Star(TermId),
    /// From none to this many copies, which are at least two.
    UpTo(TermId, usize),
}

#[derive(Clone, Copy)]
struct Facts {
    size: u64,
    height: u64,
    is_nullable: bool,
}

pub struct Terms<'a> {
    terms: Interner<Term>,
    facts: Vec<Facts>,
    pub budget: &'a mut Budget,
}

type Built = Result<TermId, LimitError>;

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

    /// The number of symbol sets in `term`, written out.
    pub fn size(&self, term: TermId) -> u64 {
        self.facts[term.index()].size
    }

    fn is_nullable(&self, term: TermId) -> bool {
        self.facts[term.index()].is_nullable
    }

    fn add(&mut self, term: Term) -> Built {
        let (items, words) = match &term {
            Term::Set(set) => (&[][..], 2 * set.ranges().len()),
            Term::Concat(items) | Term::Union(items) => (&items[..], items.len()),
            Term::Star(item) | Term::UpTo(item, _) => (std::slice::from_ref(item), 1),
        };
        let below = items.iter().map(|item| self.facts[item.index()]);
        let facts = Facts {
            size: below.clone().map(|facts| facts.size).sum::<u64>().max(1),
            // A union or a star is written in a group, which counts as nesting too.
            height: below.clone().map(|facts| facts.height).max().unwrap_or(0)
                + if matches!(term, Term::Concat(_)) { 1 } else { 2 },
            is_nullable: match term {
                Term::Set(_) | Term::Union(_) => below.clone().any(|facts| facts.is_nullable),
                Term::Concat(_) => below.clone().all(|facts| facts.is_nullable),
                Term::Star(_) | Term::UpTo(..) => true,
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

    pub fn set(&mut self, set: SymbolSet) -> Built {
        self.add(Term::Set(set))
    }

    pub fn factors(&self, term: TermId) -> Vec<TermId> {
        if let Term::Concat(items) = self.get(term) { items.clone() } else { vec![term] }
    }

    fn alternatives(&self, term: TermId) -> Vec<TermId> {
        if let Term::Union(items) = self.get(term) { items.clone() } else { vec![term] }
    }

    pub fn concat(&mut self, parts: &[TermId]) -> Built {
        let mut items: Vec<_> = parts.iter().flat_map(|&part| self.factors(part)).collect();
        // x*x* = x*
        items.dedup_by(|a, b| a == b && matches!(self.get(*a), Term::Star(_)));
        if let [only] = items[..] { Ok(only) } else { self.add(Term::Concat(items)) }
    }

    pub fn star(&mut self, term: TermId) -> Built {
        // (ε∪x*∪y)* = (x∪y)*
        let mut body = None;
        for item in self.alternatives(term).into_iter().filter(|&item| item != Self::EPSILON) {
            let item = if let Term::Star(inner) = *self.get(self.plus_as_star(item).unwrap_or(item))
            {
                inner
            } else {
                item
            };
            body = Some(body.map_or(Ok(item), |body| self.union(body, item))?);
        }
        body.map_or(Ok(Self::EPSILON), |body| self.add(Term::Star(body)))
    }

    /// x*, if `term` is xx* or x*x.
    fn plus_as_star(&self, term: TermId) -> Option<TermId> {
        let Term::Concat(items) = self.get(term) else { return None };
        let repeats = |(&star, rest): (&TermId, &[TermId])| {
            matches!(self.get(star), Term::Star(body) if self.factors(*body) == rest)
                .then_some(star)
        };
        items.split_last().and_then(repeats).or_else(|| items.split_first().and_then(repeats))
    }

    pub fn union(&mut self, left: TermId, right: TermId) -> Built {
        self.union_within(left, right, 0)
    }

    fn union_within(&mut self, left: TermId, right: TermId, depth: u64) -> Built {
        self.budget.check(Limit::Nesting, depth)?;
        let mut items = self.alternatives(left);
        for new in self.alternatives(right) {
            self.budget.spend(10 * items.len())?;
            let mut merged = None;
            for (at, &known) in items.iter().enumerate() {
                merged = self.merge(known, new, depth)?.map(|term| (at, term));
                if merged.is_some() {
                    break;
                }
            }
            match merged {
                Some((at, term)) => items[at] = term,
                None => items.push(new),
            }
        }
        // ε∪xx* = x*, and ε is not needed beside what can be empty.
        if let Some(epsilon) = items.iter().position(|&item| item == Self::EPSILON) {
            items.remove(epsilon);
            items.iter_mut().for_each(|item| *item = self.plus_as_star(*item).unwrap_or(*item));
            if !items.iter().any(|&item| self.is_nullable(item)) {
                items.insert(0, Self::EPSILON);
            }
        }
        let items: Vec<_> = items.into_iter().flat_map(|item| self.alternatives(item)).collect();
        match items[..] {
            [only] => Ok(only),
            [Self::EPSILON, rest] if let Some(counted) = self.one_more_copy(rest) => {
                self.add(counted)
            }
            _ => self.add(Term::Union(items)),
        }
    }

    /// x{0,n+1}, if `term` is x x{0,n}. Written out, a long count would nest too deeply.
    fn one_more_copy(&self, term: TermId) -> Option<Term> {
        let factors = self.factors(term);
        let (last, first) = factors.split_last()?;
        let (body, count) = match self.get(*last) {
            Term::UpTo(body, count) => (*body, *count),
            Term::Union(items) if items.len() == 2 && items[0] == Self::EPSILON => (items[1], 1),
            _ => return None,
        };
        (self.factors(body) == first).then_some(Term::UpTo(body, count + 1))
    }

    /// One term for two alternatives that are equal, are both sets, or begin or end alike.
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
        let (a, b) = (self.factors(left), self.factors(right));
        self.budget.spend((a.len() + b.len()) / 4)?;
        let head = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let tail =
            a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        if head + tail == 0 {
            return Ok(None);
        }
        let middles =
            (self.concat(&a[head..a.len() - tail])?, self.concat(&b[head..b.len() - tail])?);
        let middle = self.union_within(middles.0, middles.1, depth + 1)?;
        self.concat(&[&a[..head], &[middle], &a[a.len() - tail..]].concat()).map(Some)
    }
}
