//! Symbol classes.
//!
//! Unicode has a million symbols, and a pattern tells few of them apart. The alphabet is cut into
//! the coarsest classes, adjacent or not, that no set of the pattern splits, and every later stage
//! sees only class numbers. That is why `\w{50}` has 51 states.

use crate::{Budget, Context, Id, LimitError, LookSet, SetId, Symbol, SymbolSet, Unit, id_type};

id_type! {
    /// A class of symbols that an automaton cannot tell apart. Classes are numbered by their
    /// lowest symbols.
    ClassId
}

id_type! {
    /// One of the [`Context`]s of an [`Alphabet`].
    ContextId
}

impl ContextId {
    /// [`Context::Edge`], in every alphabet.
    pub const EDGE: Self = Self(0);
    /// [`Context::Other`], in every alphabet.
    pub const OTHER: Self = Self(1);
}

/// A partition of all input symbols into classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    unit: Unit,
    /// Where each run of symbols of one class begins, and that class.
    runs: Vec<(Symbol, ClassId)>,
    members: Vec<SymbolSet>,
    /// The classes of each given set, then each class alone.
    classes_of_set: Vec<Vec<ClassId>>,
    contexts: Vec<Context>,
    context_of_class: Vec<ContextId>,
}

impl Alphabet {
    /// The coarsest partition in which each of `sets`, and each context that `looks` need, is a
    /// union of classes.
    pub fn new(
        sets: &[SymbolSet],
        unit: Unit,
        looks: LookSet,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let needed = Context::needed_by(looks);
        let dividers: Vec<_> = sets.iter().chain(needed.iter().map(|(_, set)| set)).collect();
        let runs = refine(&dividers, unit, budget)?;
        let class_count = runs.iter().map(|run| run.1.index() + 1).max().unwrap_or(0);

        let mut ranges = vec![Vec::new(); class_count];
        for (at, &(low, class)) in runs.iter().enumerate() {
            let end = runs.get(at + 1).map_or(unit.end(), |next| next.0);
            ranges[class.index()].push((low, end - 1));
        }
        let members: Vec<_> = ranges.into_iter().map(SymbolSet::from_ranges).collect();

        let mut classes_of_set = Vec::new();
        for set in sets {
            let mut classes: Vec<_> = covered(&runs, set).map(|at| runs[at].1).collect();
            budget.spend(4 * classes.len())?;
            classes.sort_unstable();
            classes.dedup();
            classes.shrink_to_fit();
            budget.hold(4 * classes.len())?;
            classes_of_set.push(classes);
        }
        classes_of_set.extend(ClassId::first(class_count).map(|class| vec![class]));

        let context_of = |class: &SymbolSet| {
            let symbol = class.iter().next();
            let found = needed.iter().position(|(_, set)| symbol.is_some_and(|s| set.contains(s)));
            found.map_or(ContextId::OTHER, |at| ContextId::new(at + 2))
        };
        let context_of_class = members.iter().map(context_of).collect();
        let contexts = [Context::Edge, Context::Other]
            .into_iter()
            .chain(needed.iter().map(|need| need.0))
            .collect();
        Ok(Self { unit, runs, members, classes_of_set, contexts, context_of_class })
    }

    /// What the symbols are.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.members.len()
    }

    /// The class of `symbol`.
    pub fn class_of(&self, symbol: Symbol) -> ClassId {
        self.runs[self.runs.partition_point(|run| run.0 <= symbol) - 1].1
    }

    /// Where each run of symbols of one class begins, and that class, in order.
    pub fn runs(&self) -> &[(Symbol, ClassId)] {
        &self.runs
    }

    /// The symbols of `class`.
    pub fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// The classes that make up `set`, in order.
    #[inline]
    pub fn classes(&self, set: SetId) -> &[ClassId] {
        &self.classes_of_set[set.index()]
    }

    /// The symbols of `set`.
    pub fn symbols(&self, set: SetId) -> SymbolSet {
        SymbolSet::union_of(self.classes(set).iter().map(|&class| self.members(class)))
    }

    /// The set that holds just `class`.
    pub fn singleton(&self, class: ClassId) -> SetId {
        SetId::new(self.classes_of_set.len() - self.class_count() + class.index())
    }

    /// The contexts that the assertions tell apart, by [`ContextId`].
    pub fn contexts(&self) -> &[Context] {
        &self.contexts
    }

    /// The context that a symbol of `class` gives.
    #[inline]
    pub fn context_of(&self, class: ClassId) -> ContextId {
        self.context_of_class[class.index()]
    }
}

/// The positions of the runs that make up `set`.
fn covered<'a, T>(runs: &'a [(Symbol, T)], set: &'a SymbolSet) -> impl Iterator<Item = usize> + 'a {
    set.ranges().iter().flat_map(|&(low, high)| {
        runs.partition_point(|run| run.0 < low)..runs.partition_point(|run| run.0 <= high)
    })
}

/// Cuts the symbols at every end of a range, then lets each set split the classes that it meets.
fn refine(
    sets: &[&SymbolSet],
    unit: Unit,
    budget: &mut Budget,
) -> Result<Vec<(Symbol, ClassId)>, LimitError> {
    let ends = sets.iter().flat_map(|set| set.ranges()).flat_map(|&(low, high)| [low, high + 1]);
    let mut cuts: Vec<Symbol> = ends.filter(|&cut| cut < unit.end()).chain([0]).collect();
    budget.spend(8 * cuts.len())?;
    cuts.sort_unstable();
    cuts.dedup();

    let mut runs: Vec<(Symbol, usize)> = cuts.into_iter().map(|cut| (cut, 0)).collect();
    // For each class so far: the last set that met it, and the class of the part inside that set.
    let mut split = vec![(usize::MAX, 0)];
    for (number, set) in sets.iter().enumerate() {
        let inside: Vec<_> = covered(&runs, set).collect();
        budget.spend(2 * inside.len())?;
        budget.fit(24 * split.len())?;
        for at in inside {
            let class = runs[at].1;
            if split[class].0 != number {
                split[class] = (number, split.len());
                split.push((usize::MAX, 0));
            }
            runs[at].1 = split[class].1;
        }
    }

    let mut numbers = vec![None; split.len()];
    let mut count = 0;
    let mut numbered: Vec<_> = runs
        .into_iter()
        .map(|(low, class)| {
            let number = numbers[class].get_or_insert_with(|| {
                count += 1;
                ClassId::new(count - 1)
            });
            (low, *number)
        })
        .collect();
    numbered.dedup_by_key(|run| run.1);
    Ok(numbered)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_that_no_set_splits_share_a_class_even_when_apart() {
        let sets = [SymbolSet::from_ranges([(10, 19), (30, 39)]), SymbolSet::single(15u8)];
        let alphabet =
            Alphabet::new(&sets, Unit::Byte, LookSet::empty(), &mut Budget::default()).unwrap();
        let classes = [0, 10, 15, 16, 20, 39, 255].map(|symbol| alphabet.class_of(symbol).index());
        assert_eq!(classes, [0, 1, 2, 1, 0, 1, 0]);
        assert_eq!(alphabet.symbols(SetId::new(0)), sets[0]);
    }
}
