//! The shortest strings, in order of length and then of their symbols.

use regc_thompson::{Budget, ClassId, Id, Limit, LimitError, Symbol, SymbolSet};

use crate::base::text::{display, spell};
use crate::dfa::{MinDfa, MinId};
use crate::source::program::Program;

/// The first `count` symbols of each class of `sigma`, readable ones first.
fn symbols(program: &Program, sigma: SymbolSet, count: usize) -> Vec<(Symbol, ClassId)> {
    let alphabet = program.alphabet();
    let tiers: &[&[(char, char)]] = match program.universe.sigma {
        Some(_) => &[&[('\0', char::MAX)]],
        None => &[
            &[('a', 'z')],
            &[('0', '9'), ('A', 'Z')],
            &[('!', '~')],
            &[(' ', ' '), ('¡', char::MAX)],
            &[('\0', char::MAX)],
        ],
    };
    let (mut symbols, mut taken, mut left) = (Vec::new(), vec![0; alphabet.class_count()], sigma);
    for tier in tiers {
        let tier = left.intersection(&SymbolSet::from_ranges(
            tier.iter().map(|&(low, high)| (low.into(), high.into())),
        ));
        let start = symbols.len();
        for class in ClassId::first(alphabet.class_count()) {
            let before = symbols.len();
            symbols.extend(
                alphabet
                    .members(class)
                    .intersection(&tier)
                    .iter()
                    .take(count - taken[class.index()])
                    .map(|symbol| (symbol, class)),
            );
            taken[class.index()] += symbols.len() - before;
        }
        symbols[start..].sort_unstable();
        left = left.without(&tier);
    }
    symbols
}

/// The DFA with its dead state, which has the highest number.
struct Complete<'a> {
    dfa: &'a MinDfa,
    wants_rejected: bool,
}

impl Complete<'_> {
    fn dead(&self) -> usize {
        self.dfa.state_count()
    }

    fn next(&self, state: usize, class: ClassId) -> usize {
        (state < self.dead())
            .then(|| self.dfa.delta(MinId::new(state), class))
            .flatten()
            .map_or(self.dead(), Id::index)
    }

    fn is_wanted(&self, state: usize) -> bool {
        (state < self.dead() && self.dfa.is_accepting(MinId::new(state))) != self.wants_rejected
    }

    /// The length of the shortest way from each state to a wanted one, over `class_count` classes.
    fn distances(&self, class_count: usize) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.dead() + 1];
        for state in self.dfa.states() {
            self.dfa
                .edges(state)
                .iter()
                .for_each(|edge| sources[edge.to.index()].push(state.index() as u32));
            sources[self.dead()].extend(
                (self.dfa.edges(state).len() < class_count).then_some(state.index() as u32),
            );
        }
        let mut distances: Vec<_> =
            (0..=self.dead()).map(|state| self.is_wanted(state).then_some(0)).collect();
        let mut queue: std::collections::VecDeque<_> = (0..=self.dead())
            .filter(|&state| self.is_wanted(state))
            .map(|state| (state, 0))
            .collect();
        while let Some((state, distance)) = queue.pop_front() {
            for source in sources[state].iter().map(|&source| source as usize) {
                if distances[source].is_none() {
                    distances[source] = Some(distance + 1);
                    queue.push_back((source, distance + 1));
                }
            }
        }
        distances
    }
}

/// The first `count` strings that `dfa` accepts, or else rejects, each as a line. Where Σ is all of
/// Unicode, those with only the symbols that the pattern mentions come first.
pub fn shortest(
    program: &Program,
    dfa: &MinDfa,
    count: usize,
    wants_rejected: bool,
    budget: &mut Budget,
) -> Result<Vec<String>, LimitError> {
    let mut over = |sigma, count| {
        shortest_over(program, &symbols(program, sigma, count), dfa, count, wants_rejected, budget)
    };
    let (all, given) = (program.alphabet().unit().all(), program.universe.sigma.clone());
    if given.is_some() || !wants_rejected {
        return over(given.unwrap_or(all), count);
    }
    let mut lines = over(program.mentioned_symbols().intersection(&all), count)?;
    if lines.len() < count {
        let known: hashbrown::HashSet<_> = lines.iter().cloned().collect();
        lines.extend(over(all, count)?.into_iter().filter(|line| !known.contains(line)));
        lines.truncate(count);
    }
    Ok(lines)
}

/// The same over `symbols`. It searches depth first for each length in turn, only along ways that can
/// end in time.
fn shortest_over(
    program: &Program,
    symbols: &[(Symbol, ClassId)],
    dfa: &MinDfa,
    count: usize,
    wants_rejected: bool,
    budget: &mut Budget,
) -> Result<Vec<String>, LimitError> {
    let mut classes: Vec<_> = symbols.iter().map(|symbol| symbol.1).collect();
    classes.sort_unstable();
    classes.dedup();
    budget.fit(80 * dfa.state_count() + 8 * dfa.edge_count())?;
    let complete = Complete { dfa, wants_rejected };
    let (distances, start) =
        (complete.distances(classes.len()), dfa.start().map_or(complete.dead(), Id::index));

    let (mut lines, mut bytes) = (Vec::new(), 0);
    let mut next_length = distances[start];
    while let Some(length) = next_length.take() {
        // Each state on the way, with the number of symbols that have been tried from it.
        let mut way = vec![(start, 0)];
        while let Some(&(state, tried)) = way.last().filter(|_| lines.len() < count) {
            budget.spend(4)?;
            let depth = way.len() - 1;
            if tried == 0 && depth == length && complete.is_wanted(state) {
                let line = display(&spell(
                    way[..depth].iter().map(|step| symbols[step.1 - 1].0),
                    program.alphabet().unit(),
                )) + "\n";
                bytes += line.len() + 24;
                budget.spend(20 * line.len()).and(budget.check(Limit::Output, bytes as u64))?;
                lines.push(line);
            }
            let Some(&(_, class)) = symbols.get(tried) else {
                way.pop();
                continue;
            };
            way[depth].1 += 1;
            let next = complete.next(state, class);
            match distances[next].map(|distance| depth + 1 + distance) {
                Some(total) if total <= length => way.push((next, 0)),
                Some(total) => {
                    next_length = Some(next_length.map_or(total, |known: usize| known.min(total)))
                }
                None => {}
            }
        }
    }
    Ok(lines)
}
