//! Symbol classes: the groups of symbols that a pattern cannot tell apart.
//!
//! # Problem
//!
//! Unicode has over a million characters, so an automaton cannot have an edge for each. Spelling
//! them as UTF-8 bytes instead turns one `\w` into hundreds of states.
//!
//! # Idea
//!
//! A pattern mentions only a few sets of symbols. Two symbols that are in exactly the same sets
//! behave alike everywhere, so they form one *class*, whether they are adjacent or not. Every later
//! stage sees only class numbers. That is why `\w{50}` has 51 states.
//!
//! The classes are found by partition refinement. The symbols are first cut into *runs* at both
//! ends of every range, so that each run lies wholly inside or outside each set. All runs start in
//! one class. Then each set in turn splits every class that it meets into the part inside it and
//! the part outside.
//!
//! The symbols of each [`Context`] that the pattern's assertions need count as one more set. So a
//! class has a single context, and an assertion can be decided from the classes beside it. Classes
//! share a context if they have the same [`Context`] and are in the same sets of [`Neighbor`]s.
//!
//! # Example
//!
//! With the sets {10–19, 30–39} and {15}, over bytes:
//!
//! ```text
//! run                    0–9   10–14   15   16–19   20–29   30–39   40–255
//! at the start            A      A     A      A       A       A       A
//! after {10–19, 30–39}    A      B     B      B       A       B       A
//! after {15}              A      B     C      B       A       B       A
//! class                   0      1     2      1       0       1       0
//! ```
//!
//! # Invariants
//!
//! - The runs cover every symbol below [`Unit::end`], and adjacent runs differ in their class.
//! - Each set is a union of classes, and no coarser partition has that property.
//! - Classes are numbered by their lowest symbols, whatever the order of the sets.
//! - Every alphabet has the contexts [`ContextId::EDGE`] and [`ContextId::OTHER`]. No class has the
//!   first of them.

use crate::CollectVec;
use crate::look::ContextSymbols;
use crate::{
    Assertion, Budget, Context, Id, LimitError, Neighbor, Questions, SetId, Side, Symbol,
    SymbolSet, Unit, id_type,
};

id_type! {
    /// A class of symbols that an automaton cannot tell apart. Classes are numbered by their
    /// lowest symbols.
    ClassId
}

id_type! {
    /// Symbols that no assertion tells apart, or the edge of the input.
    ContextId
}

impl ContextId {
    /// [`Context::Edge`], in every alphabet.
    pub const EDGE: Self = Self(0);
    /// [`Context::Other`] in no set of a [`Neighbor`], in every alphabet.
    pub const OTHER: Self = Self(1);
}

/// The contexts that every alphabet begins with, in the order of their ids.
const BASIC_CONTEXTS: [Context; 2] = [Context::Edge, Context::Other];

/// The steps of work to sort one end of a range among the cuts.
const STEPS_PER_CUT: usize = 8;
/// The steps of work to move one run into a new class.
const STEPS_PER_SPLIT: usize = 2;
/// The steps of work to sort one run among the classes of a set.
const STEPS_PER_LISTED_RUN: usize = 4;
/// The bytes of one class during the refinement.
const BYTES_PER_SPLIT_CLASS: usize = 24;

/// A longest range of symbols of one class. It ends where the next run of its alphabet begins.
#[derive(Clone, Copy, Debug)]
pub struct ClassRun {
    /// Its first symbol.
    pub start: Symbol,
    /// The class of its symbols.
    pub class: ClassId,
}

/// A partition of all input symbols into classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    unit: Unit,
    /// In ascending order.
    runs: Vec<ClassRun>,
    /// The symbols of each class.
    members: Vec<SymbolSet>,
    /// By [`SetId`]: first the sets that were passed to `new`, then a singleton for each class.
    classes_of_set: Vec<Vec<ClassId>>,
    /// What anchors and boundaries know of each context.
    contexts: Vec<Context>,
    /// For each context, the sets of neighbors that have its symbols.
    sets_of_context: Vec<Vec<SetId>>,
    context_of_class: Vec<ContextId>,
}

impl Alphabet {
    /// Finds the coarsest partition in which each of `sets`, and each context that `questions`
    /// need, is a union of classes. The [`SetId`] of a set is its position in `sets`.
    pub fn new(
        sets: &[SymbolSet],
        unit: Unit,
        questions: &Questions,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let needed = Context::needed_by(questions.looks);
        let splitters = sets.iter().chain(needed.iter().map(|need| &need.symbols)).collect_vec();
        let runs = refine(&splitters, unit, budget)?;
        let members = members_of_classes(&runs, unit);

        let mut classes_of_set = Vec::new();
        for set in sets {
            classes_of_set.push(classes_in(set, &runs, budget)?);
        }
        classes_of_set.extend(ClassId::first(members.len()).map(|class| vec![class]));

        let kinds = BASIC_CONTEXTS.into_iter().chain(needed.iter().map(|need| need.context));
        let mut traits = kinds.map(|kind| Traits { kind, sets: Vec::new() }).collect_vec();
        let mut context_of_class = Vec::new();
        for class in &members {
            let of_class = Traits::of(class, &needed, &questions.neighbor_sets, sets);
            let known = traits.iter().position(|known| *known == of_class);
            context_of_class.push(ContextId::new(known.unwrap_or(traits.len())));
            if known.is_none() {
                traits.push(of_class);
            }
        }
        let contexts = traits.iter().map(|traits| traits.kind).collect_vec();
        let sets_of_context = traits.into_iter().map(|traits| traits.sets).collect_vec();
        let runs = runs
            .iter()
            .map(|run| ClassRun { start: run.start, class: ClassId::new(run.class) })
            .collect_vec();
        Ok(Self {
            unit,
            runs,
            members,
            classes_of_set,
            contexts,
            sets_of_context,
            context_of_class,
        })
    }

    /// Returns whether the symbols are characters or bytes.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Returns the number of classes.
    pub fn class_count(&self) -> usize {
        self.members.len()
    }

    /// Returns the class of `symbol`.
    pub fn class_of(&self, symbol: Symbol) -> ClassId {
        let next_run = self.runs.partition_point(|run| run.start <= symbol);
        self.runs[next_run - 1].class
    }

    /// Returns the runs, in ascending order.
    pub fn runs(&self) -> &[ClassRun] {
        &self.runs
    }

    /// Returns the symbols of `class`.
    pub fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// Returns the classes that make up `set`, in ascending order.
    #[inline]
    pub fn classes(&self, set: SetId) -> &[ClassId] {
        &self.classes_of_set[set.index()]
    }

    /// Returns the symbols of `set`.
    pub fn symbols(&self, set: SetId) -> SymbolSet {
        SymbolSet::union_of(self.classes(set).iter().map(|&class| self.members(class)))
    }

    /// Returns the id of a set that holds just `class`. Only this alphabet knows that id; it is in
    /// no [`SetTable`](crate::SetTable).
    pub fn singleton(&self, class: ClassId) -> SetId {
        SetId::new(self.classes_of_set.len() - self.class_count() + class.index())
    }

    /// Returns what anchors and boundaries know of each context, by [`ContextId`].
    pub fn contexts(&self) -> &[Context] {
        &self.contexts
    }

    /// Returns the context of the symbols of `class`.
    #[inline]
    pub fn context_of(&self, class: ClassId) -> ContextId {
        self.context_of_class[class.index()]
    }

    /// Returns true if the symbols of `context` are in `set`, which a [`Neighbor`] asks for.
    pub fn is_context_in(&self, context: ContextId, set: SetId) -> bool {
        self.sets_of_context[context.index()].contains(&set)
    }

    /// Returns true if `assertion` holds at a position with these contexts to its left and right.
    pub fn satisfies(&self, assertion: Assertion, before: ContextId, after: ContextId) -> bool {
        let holds = |look| {
            Context::satisfies(look, self.contexts[before.index()], self.contexts[after.index()])
        };
        match assertion {
            Assertion::Holds(look) => holds(look),
            Assertion::Fails(look) => !holds(look),
            Assertion::Neighbor(Neighbor { side, is_negated, set }) => {
                let context = if side == Side::Behind { before } else { after };
                self.is_context_in(context, set) != is_negated
            }
        }
    }
}

/// A range of symbols in one class, during the refinement. It ends where the next run begins.
#[derive(Clone, Copy)]
struct Run {
    start: Symbol,
    class: usize,
}

/// How a class was last split.
#[derive(Clone, Copy)]
struct Split {
    /// The number of the set that split it.
    by_set: usize,
    /// The new class, to which its runs inside that set go.
    inside: usize,
}

impl Split {
    const NEVER: Self = Self { by_set: usize::MAX, inside: 0 };
}

/// Returns the runs of the coarsest partition in which each of `sets` is a union of classes.
fn refine(sets: &[&SymbolSet], unit: Unit, budget: &mut Budget) -> Result<Vec<Run>, LimitError> {
    let mut runs = cut_into_runs(sets, unit, budget)?;
    // By class. A class that lies wholly inside a set is left empty, and gets no final number.
    let mut splits = vec![Split::NEVER];
    for (set_number, set) in sets.iter().enumerate() {
        let inside = runs_in(set, &runs).collect_vec();
        budget.spend(STEPS_PER_SPLIT * inside.len())?;
        budget.fit(BYTES_PER_SPLIT_CLASS * splits.len())?;
        for at in inside {
            let class = runs[at].class;
            if splits[class].by_set != set_number {
                splits[class] = Split { by_set: set_number, inside: splits.len() };
                splits.push(Split::NEVER);
            }
            runs[at].class = splits[class].inside;
        }
    }
    number_by_lowest_symbol(&mut runs, splits.len());
    runs.dedup_by_key(|run| run.class);
    Ok(runs)
}

/// Cuts the symbols at both ends of every range of `sets`. All the runs are in class 0.
fn cut_into_runs(
    sets: &[&SymbolSet],
    unit: Unit,
    budget: &mut Budget,
) -> Result<Vec<Run>, LimitError> {
    let ends = sets.iter().flat_map(|set| set.ranges()).flat_map(|&(low, high)| [low, high + 1]);
    let mut cuts: Vec<Symbol> = ends.filter(|&cut| cut < unit.end()).chain([0]).collect_vec();
    budget.spend(STEPS_PER_CUT * cuts.len())?;
    cuts.sort_unstable();
    cuts.dedup();
    Ok(cuts.into_iter().map(|start| Run { start, class: 0 }).collect_vec())
}

/// Renumbers the classes of `runs`, which are all below `class_limit`, in order of first use.
fn number_by_lowest_symbol(runs: &mut [Run], class_limit: usize) {
    let mut numbers = vec![None; class_limit];
    let mut next_number = 0;
    for run in runs {
        run.class = *numbers[run.class].get_or_insert(next_number);
        if run.class == next_number {
            next_number += 1;
        }
    }
}

/// Returns the positions of the runs that make up `set`.
fn runs_in<'a>(set: &'a SymbolSet, runs: &'a [Run]) -> impl Iterator<Item = usize> + 'a {
    set.ranges().iter().flat_map(|&(low, high)| {
        runs.partition_point(|run| run.start < low)..runs.partition_point(|run| run.start <= high)
    })
}

/// Returns the classes that make up `set`, in ascending order.
fn classes_in(
    set: &SymbolSet,
    runs: &[Run],
    budget: &mut Budget,
) -> Result<Vec<ClassId>, LimitError> {
    let mut classes = runs_in(set, runs).map(|at| ClassId::new(runs[at].class)).collect_vec();
    budget.spend(STEPS_PER_LISTED_RUN * classes.len())?;
    classes.sort_unstable();
    classes.dedup();
    classes.shrink_to_fit();
    budget.hold(size_of_val(&classes[..]))?;
    Ok(classes)
}

/// Returns the symbols of each class.
fn members_of_classes(runs: &[Run], unit: Unit) -> Vec<SymbolSet> {
    let class_count = runs.iter().map(|run| run.class + 1).max().unwrap_or(0);
    let mut ranges = vec![Vec::new(); class_count];
    for (at, run) in runs.iter().enumerate() {
        let end = runs.get(at + 1).map_or(unit.end(), |next| next.start);
        ranges[run.class].push((run.start, end - 1));
    }
    ranges.into_iter().map(SymbolSet::from_ranges).collect_vec()
}

/// All that assertions can know of a symbol.
#[derive(PartialEq)]
struct Traits {
    kind: Context,
    /// The sets of neighbors that have it.
    sets: Vec<SetId>,
}

impl Traits {
    /// Returns the traits of the class with these `members`. They all agree, so one is tested.
    fn of(
        members: &SymbolSet,
        needed: &[ContextSymbols],
        neighbor_sets: &[SetId],
        sets: &[SymbolSet],
    ) -> Self {
        // A class of surrogates alone has no member.
        let Some(symbol) = members.iter().next() else {
            return Self { kind: Context::Other, sets: Vec::new() };
        };
        let need = needed.iter().find(|need| need.symbols.contains(symbol));
        let has_symbol = |set: &SetId| sets[set.index()].contains(symbol);
        Self {
            kind: need.map_or(Context::Other, |need| need.context),
            sets: neighbor_sets.iter().copied().filter(has_symbol).collect_vec(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_that_no_set_splits_share_a_class_even_when_apart() {
        let sets = [SymbolSet::from_ranges([(10, 19), (30, 39)]), SymbolSet::single(15u8)];
        let alphabet =
            Alphabet::new(&sets, Unit::Byte, &Questions::default(), &mut Budget::default())
                .unwrap();
        let classes = [0, 10, 15, 16, 20, 39, 255].map(|symbol| alphabet.class_of(symbol).index());
        assert_eq!(classes, [0, 1, 2, 1, 0, 1, 0]);
        assert_eq!(alphabet.symbols(SetId::new(0)), sets[0]);
    }
}
