//! Finds the strings that each group with a backreference can match.
//!
//! # Problem
//!
//! A backreference is regular if its group has few strings, since an automaton can then remember
//! which one it was. But a group may hold backreferences, even to itself.
//!
//! # Idea
//!
//! Each group that is referred to gets a variable, whose values stand for its strings. All
//! variables begin with no string. The strings of each group are then computed from those known so
//! far, until none is new or there are too many. Assertions are taken to pass.
//!
//! Strings that no reference to the group tells apart are one value, spelled with the
//! [key](Case::key) of each symbol.
//!
//! # Example
//!
//! ```text
//! (a|bc)(\1x)\2     group 1: a, bc      group 2: ax, bcx
//! (?i)([ab])\1      group 1: A, B
//! (a|b\1)+          group 1: a, ba, bba, …   too many
//! ```
//!
//! # Invariants
//!
//! The value 0 means that the group has not matched, and `n + 1` stands for string `n`. A group
//! that only conditions refer to has the one value 1, whatever it matches.

use hashbrown::HashMap;

use super::case::Case;
use super::tree::{Node, pay_for_nodes};
use crate::CollectVec;
use crate::{Binding, Budget, Diagnostic, LimitError, Marker, Repeat, Span, Symbol, SymbolSet};

/// The most strings of a group with a backreference.
const MOST_STRINGS: usize = 16;
/// The steps of work to handle one string, besides one for each of its symbols.
const STEPS_PER_STRING: usize = 40;

/// A string of symbols.
pub(super) type Word = Vec<Symbol>;

/// What is remembered of one group.
pub(super) struct Variable {
    number: u32,
    /// The strictest way in which a backreference compares, or `None` if there are only conditions.
    pub(super) case: Option<Case>,
    pub(super) words: Vec<Word>,
    /// The first backreference, or else the first condition.
    pub(super) span: Span,
    /// The number of backreferences and conditions.
    pub(super) references: usize,
}

impl Variable {
    /// Returns the values that say that the group has matched.
    pub(super) fn values(&self) -> std::ops::RangeInclusive<u32> {
        1..=if self.case.is_some() { self.words.len() as u32 } else { 1 }
    }

    pub(super) fn store(&self, value: u32) -> Node {
        Node::Marker(Marker::Store(Binding { variable: self.number, value }), 0..0)
    }

    pub(super) fn test(&self, value: u32) -> Node {
        Node::Marker(Marker::Test(Binding { variable: self.number, value }), 0..0)
    }

    /// Returns the node that stores the value of `word`.
    pub(super) fn store_word(&self, word: &[Symbol]) -> Node {
        let Some(case) = self.case else { return self.store(1) };
        let key: Word = word.iter().map(|&symbol| case.key(symbol)).collect_vec();
        // A word that is not listed is on a path that can never be taken.
        let known = self.values().zip(&self.words).find(|(_, known)| **known == key);
        known.map_or(Node::Fail, |(value, _)| self.store(value))
    }

    /// Returns what a backreference that compares by `case` stands for.
    pub(super) fn recall(&self, case: Case, budget: &mut Budget) -> Result<Node, LimitError> {
        let mut branches = Vec::new();
        for (value, word) in self.values().zip(&self.words) {
            pay_for_nodes(word.len() + 2, budget)?;
            let letters = word.iter().map(|&symbol| Node::class(case.variants(symbol)));
            branches
                .push(Node::Concat([self.test(value)].into_iter().chain(letters).collect_vec()));
        }
        Ok(Node::Union(branches))
    }
}

/// Why the strings of a node were not listed.
pub(super) enum Overflow {
    TooMany,
    Limit(LimitError),
}

impl From<LimitError> for Overflow {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

/// The variable of each group that is referred to.
pub(super) struct Table(HashMap<usize, Variable>);

impl Table {
    /// Finds the variables of `tree`, and numbers them from `first`.
    pub(super) fn of(tree: &Node, first: u32, budget: &mut Budget) -> Result<Self, Diagnostic> {
        let mut table = Self(HashMap::new());
        let mut groups = Vec::new();
        tree.visit(&mut |node| {
            table.note_reference(node, first);
            if let Node::Group(..) = node {
                groups.push(node);
            }
        });
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            budget.spend(STEPS_PER_STRING * groups.len())?;
            for group in &groups {
                has_grown |= table.add_words(group, budget)?;
            }
        }
        Ok(table)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn get(&self, group: usize) -> Option<&Variable> {
        self.0.get(&group)
    }

    /// Returns the variable of a group that is known to be referred to.
    pub(super) fn referred(&self, group: usize) -> &Variable {
        &self.0[&group]
    }

    fn note_reference(&mut self, node: &Node, first: u32) {
        let (Node::Backreference(reference, _) | Node::HasMatched(reference)) = node else {
            return;
        };
        let number = first + self.len() as u32;
        let variable = self.0.entry(reference.group).or_insert_with(|| Variable {
            number,
            case: None,
            words: Vec::new(),
            span: reference.span.clone(),
            references: 0,
        });
        variable.references += 1;
        if let Node::Backreference(_, case) = *node {
            if variable.case.is_none() {
                variable.span = reference.span.clone();
            }
            variable.case = Some(variable.case.map_or(case, |earlier| earlier.min(case)));
        }
    }

    /// Adds the strings of the group `node` to its variable, and returns true if some were new.
    fn add_words(&mut self, node: &Node, budget: &mut Budget) -> Result<bool, Diagnostic> {
        let Node::Group(group, body) = node else { return Ok(false) };
        let Some(Variable { case: Some(case), words, span, .. }) = self.get(group.number) else {
            return Ok(false);
        };
        let all = self.words(body, *case, budget).and_then(|new| united(words.clone(), new));
        let all = all.map_err(|overflow| match overflow {
            Overflow::Limit(error) => Diagnostic::from(error).at(span.clone()),
            Overflow::TooMany => too_many_strings(group.number).at(span.clone()),
        })?;
        let has_grown = all.len() > words.len();
        self.0.entry(group.number).and_modify(|variable| variable.words = all);
        Ok(has_grown)
    }

    /// Returns the strings of `node` that `case` tells apart, in no particular order.
    pub(super) fn words(
        &self,
        node: &Node,
        case: Case,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Overflow> {
        budget.spend(STEPS_PER_STRING)?;
        match node {
            Node::Fail => Ok(Vec::new()),
            Node::Class(symbols) => {
                Ok(keys(symbols, case)?.into_iter().map(|key| vec![key]).collect_vec())
            }
            Node::Backreference(reference, compares) => {
                self.words(&self.referred(reference.group).recall(*compares, budget)?, case, budget)
            }
            Node::Union(items) => items
                .iter()
                .try_fold(Vec::new(), |all, item| united(all, self.words(item, case, budget)?)),
            Node::Repeat(repeat, sub) => repeated(&self.words(sub, case, budget)?, *repeat, budget),
            Node::Concat(_) | Node::Group(..) | Node::Atomic(_) => {
                node.operands().iter().try_fold(vec![Word::new()], |heads, item| {
                    joined(&heads, &self.words(item, case, budget)?, budget)
                })
            }
            _ => Ok(vec![Word::new()]),
        }
    }
}

fn too_many_strings(group: usize) -> Diagnostic {
    Diagnostic::error(format!(
        "this backreference is to group {group}, which can match more than {MOST_STRINGS} strings, and a finite automaton cannot remember arbitrary text"
    ))
    .help("capture both parts and compare them in Rust, or list the strings that the group may match")
}

/// Returns the keys of the symbols of a class.
pub(super) fn keys(symbols: &SymbolSet, case: Case) -> Result<Vec<Symbol>, Overflow> {
    symbols.iter().try_fold(Vec::new(), |keys, symbol| united(keys, [case.key(symbol)]))
}

/// Adds to `all` those of `more` that it lacks.
fn united<T: PartialEq>(
    mut all: Vec<T>,
    more: impl IntoIterator<Item = T>,
) -> Result<Vec<T>, Overflow> {
    for item in more {
        if !all.contains(&item) {
            all.push(item);
        }
        if all.len() > MOST_STRINGS {
            return Err(Overflow::TooMany);
        }
    }
    Ok(all)
}

/// Returns each of `heads` followed by each of `tails`.
fn joined(heads: &[Word], tails: &[Word], budget: &mut Budget) -> Result<Vec<Word>, Overflow> {
    let mut all = Vec::new();
    for head in heads {
        for tail in tails {
            budget.spend(STEPS_PER_STRING + head.len() + tail.len())?;
            all = united(all, [[&head[..], tail].concat()])?;
        }
    }
    Ok(all)
}

/// Returns the strings of a repetition whose operand has `words`.
fn repeated(words: &[Word], repeat: Repeat, budget: &mut Budget) -> Result<Vec<Word>, Overflow> {
    if words.iter().all(Vec::is_empty) {
        return Ok(if repeat.min == 0 { vec![Word::new()] } else { words.to_vec() });
    }
    let max = repeat.max.ok_or(Overflow::TooMany)?;
    // Each round adds a string, except for the required rounds of a single word.
    let mut round = 0;
    let mut current = vec![Word::new()];
    if let [word] = words {
        round = repeat.min;
        pay_for_nodes(word.len().saturating_mul(round as usize), budget)?;
        current = vec![word.repeat(round as usize)];
    }
    let mut all = Vec::new();
    loop {
        if round >= repeat.min {
            all = united(all, current.iter().cloned())?;
        }
        if round == max {
            return Ok(all);
        }
        current = joined(&current, words, budget)?;
        round += 1;
    }
}
