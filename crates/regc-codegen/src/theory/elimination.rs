//! An expression for an automaton, by state elimination.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use regc_thompson::syntax::Syntax;
use regc_thompson::syntax::is_textbook_sign;
use regc_thompson::{Budget, Limit, LimitError, SymbolSet, Unit};

use super::comparison::limited;
use super::term::{Term, TermId, Terms};
use crate::base::diagnostics::Error;
use crate::base::text::is_visible;
use crate::driver::Compiler;
use crate::source::Content;
use crate::source::program::Program;
use crate::view::{Column, Labels, Request, Stage, View};

/// The shortest of the expressions that the three automata of `program` give. The two that are not
/// minimal get a tenth of the work, and are passed over if that is too little.
pub fn shortest_expression(compiler: &mut Compiler, program: &Program) -> Result<String, Error> {
    let labels = Labels::new(program);
    let of = |compiler: &mut Compiler, stage| {
        let view =
            View::new(compiler, program, Request { partial: true, ..Request::whole(stage) })?;
        expression(&view, program, &labels, &mut compiler.budget)
            .map_err(|error| program.refusal(error))
    };
    let options = limited(&compiler.options, compiler.options.limits.get(Limit::Work).div_ceil(10));
    // An expression has no assertions, and the minimal DFA has resolved them.
    let others = [Stage::Nfa, Stage::Dfa].into_iter().filter(|_| !program.nfa.has_assertions());
    let others = others.filter_map(|stage| {
        of(&mut Compiler::new(options.clone(), Default::default()), stage).ok()
    });
    let length = |text: &String| text.chars().count();
    match (others.min_by_key(length), of(compiler, Stage::Min)) {
        (Some(other), Ok(own)) if length(&own) <= length(&other) => Ok(own),
        (other, own) => other.map_or(own, Ok),
    }
}

/// The expression for `view`, in the syntax of `program`.
pub fn expression(
    view: &View,
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<String, LimitError> {
    let mut terms = Terms::new(budget);
    let term = Elimination::new(view, &mut terms)?.run(&mut terms)?;
    let syntax = match &program.content {
        _ if program.alphabet().unit() == Unit::Byte => Syntax::Regex,
        Content::Pattern(pattern) => pattern.syntax,
        _ => Syntax::Textbook,
    };
    let mut printer = Printer { terms: &terms, labels, syntax, text: String::new() };
    match term {
        Some(term) => printer.term(term, Place::Alone)?,
        None => printer.text += if syntax == Syntax::Regex { r"[^\s\S]" } else { "∅" },
    }
    if syntax == Syntax::Course {
        // These symbols would spell names of ε.
        printer.text = printer.text.replace("eps", "e∘ps").replace("lambda", "l∘ambda");
    }
    Ok(printer.text + "\n")
}

/// An automaton whose edges are expressions. Its last two states are a new start and a new end.
struct Elimination {
    out: Vec<BTreeMap<usize, TermId>>,
    into: Vec<BTreeSet<usize>>,
}

impl Elimination {
    fn new(view: &View, terms: &mut Terms) -> Result<Self, LimitError> {
        let count = view.rows.len();
        terms.budget.hold(400 * count)?;
        let mut graph =
            Self { out: vec![BTreeMap::new(); count + 2], into: vec![BTreeSet::new(); count + 2] };
        for (from, row) in view.rows.iter().enumerate() {
            let ends = [(row.is_start, count, from), (row.is_accepting, from, count + 1)];
            ends.into_iter()
                .filter(|end| end.0)
                .try_for_each(|(_, from, to)| graph.add(from, to, Terms::EPSILON, terms))?;
            for &(column, to) in &row.edges {
                let term = if let Column::Symbols(set) = &view.columns[column] {
                    terms.set(set.clone())?
                } else {
                    Terms::EPSILON
                };
                graph.add(from, to, term, terms)?;
            }
        }
        Ok(graph)
    }

    fn add(
        &mut self,
        from: usize,
        to: usize,
        term: TermId,
        terms: &mut Terms,
    ) -> Result<(), LimitError> {
        let merged = self.out[from].get(&to).map_or(Ok(term), |&known| terms.union(known, term))?;
        terms.budget.spend(60)?;
        if self.out[from].insert(to, merged).is_none() {
            self.into[to].insert(from);
            terms.budget.hold(48)?;
        }
        Ok(())
    }

    /// How much larger the expressions get if `state` goes next, and then how large they are.
    fn weight(&self, state: usize, terms: &Terms) -> (u64, u64) {
        let total = |sizes: &mut dyn Iterator<Item = TermId>| {
            sizes.fold((0u64, 0u64), |(count, size), term| (count + 1, size + terms.size(term)))
        };
        let (ins, in_size) = total(
            &mut self.into[state]
                .iter()
                .filter(|&&from| from != state)
                .map(|&from| self.out[from][&state]),
        );
        let (outs, out_size) =
            total(&mut self.out[state].iter().filter(|edge| *edge.0 != state).map(|edge| *edge.1));
        let loop_size = self.out[state].get(&state).map_or(0, |&term| terms.size(term));
        let copies = [(in_size, outs), (out_size, ins), (loop_size, ins * outs)];
        (
            copies
                .iter()
                .map(|(size, times)| size.saturating_mul(times.saturating_sub(1)))
                .fold(0, u64::saturating_add),
            in_size + out_size,
        )
    }

    /// Removes the states, the cheapest first, and gives the expression that is left.
    fn run(mut self, terms: &mut Terms) -> Result<Option<TermId>, LimitError> {
        let count = self.out.len() - 2;
        let mut queue: BinaryHeap<_> =
            (0..count).map(|state| (Reverse(self.weight(state, terms)), state)).collect();
        while let Some((Reverse(known), state)) = queue.pop() {
            terms.budget.spend(50 + 20 * (self.into[state].len() + self.out[state].len()))?;
            let weight = self.weight(state, terms);
            if weight > known {
                queue.push((Reverse(weight), state));
                continue;
            }
            let mut out = std::mem::take(&mut self.out[state]);
            let repeat = out.remove(&state).map_or(Ok(Terms::EPSILON), |term| terms.star(term))?;
            out.keys().for_each(|&to| _ = self.into[to].remove(&state));
            for from in std::mem::take(&mut self.into[state]) {
                let Some(entry) = self.out[from].remove(&state) else { continue };
                for (&to, &exit) in &out {
                    let through = terms.concat(&[entry, repeat, exit])?;
                    self.add(from, to, through, terms)?;
                }
            }
        }
        Ok(self.out[count].get(&(count + 1)).copied())
    }
}

/// What surrounds a term, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Place {
    Alone,
    InConcat,
    BeforePostfix,
}

/// Textbook output has one meaning whichever syntax `auto` takes it for.
struct Printer<'a> {
    terms: &'a Terms<'a>,
    labels: &'a Labels<'a>,
    syntax: Syntax,
    text: String,
}

impl Printer<'_> {
    fn grouped(
        &mut self,
        is_needed: bool,
        print: impl FnOnce(&mut Self) -> Result<(), LimitError>,
    ) -> Result<(), LimitError> {
        self.text += if !is_needed {
            ""
        } else if self.syntax == Syntax::Regex {
            "(?:"
        } else {
            "("
        };
        print(self)?;
        self.text += if is_needed { ")" } else { "" };
        self.terms.budget.check(Limit::Output, self.text.len() as u64)
    }

    fn postfix(&mut self, term: TermId, operator: &str, place: Place) -> Result<(), LimitError> {
        self.grouped(place == Place::BeforePostfix, |this| {
            this.term(term, Place::BeforePostfix).map(|()| this.text += operator)
        })
    }

    fn term(&mut self, term: TermId, place: Place) -> Result<(), LimitError> {
        let is_regex = self.syntax == Syntax::Regex;
        match self.terms.get(term) {
            Term::Set(set) if set.len() > 1 && self.spells_out(set) => {
                self.grouped(place > Place::Alone, |this| this.union(&[term]))
            }
            Term::Set(set) => {
                self.symbols(set);
                Ok(())
            }
            Term::Concat(items) if items.is_empty() => self.grouped(is_regex, |this| {
                this.text += if is_regex { "" } else { "ε" };
                Ok(())
            }),
            Term::Concat(items) => {
                self.grouped(place == Place::BeforePostfix, |this| this.concat(items))
            }
            Term::Union(items) if is_regex && items[0] == Terms::EPSILON => {
                self.grouped(place == Place::BeforePostfix, |this| {
                    match items[1..] {
                        [only] => this.term(only, Place::BeforePostfix),
                        _ => this.grouped(true, |this| this.union(&items[1..])),
                    }
                    .map(|()| this.text.push('?'))
                })
            }
            Term::Union(items) => self.grouped(place > Place::Alone, |this| this.union(items)),
            Term::Star(body) => self.postfix(*body, "*", place),
            Term::UpTo(body, count) => self.postfix(*body, &format!("{{0,{count}}}"), place),
        }
    }

    /// Whether `set` is written as `a∪b`, not as `[ab]`.
    fn spells_out(&self, set: &SymbolSet) -> bool {
        self.syntax != Syntax::Regex && set.len() <= 4
    }

    fn union(&mut self, items: &[TermId]) -> Result<(), LimitError> {
        let sign = match self.syntax {
            Syntax::Regex => '|',
            Syntax::Jflap => '+',
            _ => '∪',
        };
        for &item in items {
            match self.terms.get(item) {
                Term::Set(set) if self.spells_out(set) => set.iter().for_each(|symbol| {
                    self.symbols(&SymbolSet::single(symbol));
                    self.text.push(sign);
                }),
                _ => self.term(item, Place::Alone).map(|()| self.text.push(sign))?,
            }
        }
        self.text.pop();
        Ok(())
    }

    fn concat(&mut self, mut items: &[TermId]) -> Result<(), LimitError> {
        while let [first, rest @ ..] = items {
            let copies = 1 + rest.iter().take_while(|&item| item == first).count();
            let is_repeated = matches!(rest.first().map(|&next| self.terms.get(next)), Some(Term::Star(body)) if body == first);
            let used = match copies {
                5.. => {
                    self.postfix(*first, &format!("{{{copies}}}"), Place::InConcat).map(|()| copies)
                }
                _ if is_repeated && self.syntax == Syntax::Regex => {
                    self.postfix(*first, "+", Place::InConcat).map(|()| 2)
                }
                _ => self.term(*first, Place::InConcat).map(|()| 1),
            };
            items = &items[used?..];
        }
        Ok(())
    }

    fn symbols(&mut self, set: &SymbolSet) {
        match self.labels.as_char(set) {
            Some(c) if r"\.+*?()|[]{}^$#!".contains(c) || (c == '-' && self.text.is_empty()) => {
                self.text.extend(['\\', c])
            }
            Some(c)
                if self.syntax == Syntax::Course && (!c.is_ascii_alphanumeric() || c == 'U') =>
            {
                self.text += &self.labels.class(set)
            }
            Some(c) if is_visible(c) && !is_textbook_sign(c) => self.text.push(c),
            _ => match self.labels.class(set) {
                named if named.starts_with('\\') && self.syntax != Syntax::Regex => {
                    self.text += &format!("[{named}]")
                }
                class => self.text += &class,
            },
        }
    }
}
