//! Lists the shortest strings that a DFA accepts, or rejects.
//!
//! # Problem
//!
//! The strings must come in order of length, and then of their symbols. A breadth-first search
//! would do that, but it holds every prefix, and there are exponentially many before the first
//! string of `[ab]{50}`.
//!
//! # Idea
//!
//! The search is depth first, once for each length (iterative deepening). It knows the distance
//! from each state to the nearest *goal*, which is an accepting state or, for rejected strings, any
//! other. It follows an edge only if a goal can then be reached within the length. The smallest
//! total that was too long is the next length to try.
//!
//! The symbols of a class behave alike, so `count` strings need only `count` symbols of each.
//!
//! # Example
//!
//! For `(ab)*∪bbb`, where the start is a goal:
//!
//! ```text
//! length   prints   passes over
//! 0        ε        a (needs 2), b (needs 3)
//! 2        ab       aba (needs 4), b (needs 3)
//! 3        bbb      aba (needs 4)
//! ```
//!
//! # Invariants
//!
//! - A string is printed only in the pass for its own length, so it is printed once.
//! - A pass that passes over nothing is the last. So the search ends on a finite language.

use std::collections::VecDeque;

use regc_backend::base::text::{display, spell};
use regc_backend::dfa::{MinDfa, MinId};
use regc_backend::source::program::Program;
use regc_thompson::{Budget, ClassId, Id, Limit, LimitError, Symbol, SymbolSet};

/// Returns the first `count` strings that `dfa` accepts, or else rejects, each as a line.
///
/// Where Σ is all of Unicode, nearly every string is rejected. The telling ones use only symbols
/// that the pattern mentions, so those come first.
pub fn shortest(
    program: &Program,
    dfa: &MinDfa,
    count: usize,
    wants_rejected: bool,
    budget: &mut Budget,
) -> Result<Vec<String>, LimitError> {
    let automaton = CompleteDfa { dfa, wants_rejected };
    let mut shortest_over =
        |sigma| Search::new(program, automaton, sigma, count, budget)?.run(budget);
    if let Some(sigma) = &program.universe.sigma {
        return shortest_over(sigma.clone());
    }
    let every_symbol = program.alphabet().unit().all();
    if !wants_rejected {
        return shortest_over(every_symbol);
    }
    let mut lines = shortest_over(program.mentioned_symbols().intersection(&every_symbol))?;
    if lines.len() < count {
        let listed: hashbrown::HashSet<_> = lines.iter().cloned().collect();
        lines
            .extend(shortest_over(every_symbol)?.into_iter().filter(|line| !listed.contains(line)));
        lines.truncate(count);
    }
    Ok(lines)
}

/// A symbol that the examples may use.
#[derive(Clone, Copy)]
struct Letter {
    symbol: Symbol,
    class: ClassId,
}

/// Returns up to `count` symbols of each class within `sigma`, in the order of the examples.
fn letters(program: &Program, sigma: SymbolSet, count: usize) -> Vec<Letter> {
    let alphabet = program.alphabet();
    // A given Σ keeps the order of its code points. Of all Unicode, the readable part comes first.
    let tiers: &[&[_]] = match program.universe.sigma {
        Some(_) => &[&['\0'..=char::MAX]],
        None => &[
            &['a'..='z'],
            &['0'..='9', 'A'..='Z'],
            &['!'..='~'],
            &[' '..=' ', '¡'..=char::MAX],
            &['\0'..=char::MAX],
        ],
    };
    let mut letters = Vec::new();
    let mut still_wanted = vec![count; alphabet.class_count()];
    let mut remaining = sigma;
    for ranges in tiers {
        let bounds = ranges.iter().map(|range| ((*range.start()).into(), (*range.end()).into()));
        let tier = remaining.intersection(&SymbolSet::from_ranges(bounds));
        let tier_start = letters.len();
        for class in ClassId::first(alphabet.class_count()) {
            let members = alphabet.members(class).intersection(&tier);
            for symbol in members.iter().take(still_wanted[class.index()]) {
                letters.push(Letter { symbol, class });
                still_wanted[class.index()] -= 1;
            }
        }
        letters[tier_start..].sort_unstable_by_key(|letter| letter.symbol);
        remaining = remaining.without(&tier);
    }
    letters
}

/// A minimal DFA together with its dead state, which has the highest number.
#[derive(Clone, Copy)]
struct CompleteDfa<'a> {
    dfa: &'a MinDfa,
    wants_rejected: bool,
}

impl CompleteDfa<'_> {
    fn dead(&self) -> usize {
        self.dfa.state_count()
    }

    fn start(&self) -> usize {
        self.dfa.start().map_or(self.dead(), Id::index)
    }

    fn next(&self, state: usize, class: ClassId) -> usize {
        if state == self.dead() {
            return state;
        }
        self.dfa.delta(MinId::new(state), class).map_or(self.dead(), Id::index)
    }

    fn is_goal(&self, state: usize) -> bool {
        let accepts = state != self.dead() && self.dfa.is_accepting(MinId::new(state));
        accepts != self.wants_rejected
    }

    /// Returns the distance from each state to the nearest goal, by a breadth-first search
    /// backwards. A state with fewer than `class_count` edges has one to the dead state.
    fn distances(&self, class_count: usize) -> Vec<Option<usize>> {
        let mut predecessors = vec![Vec::new(); self.dead() + 1];
        for state in self.dfa.states() {
            let edges = self.dfa.edges(state);
            for edge in edges {
                predecessors[edge.to.index()].push(state);
            }
            if edges.len() < class_count {
                predecessors[self.dead()].push(state);
            }
        }
        let mut distances: Vec<_> =
            (0..=self.dead()).map(|state| self.is_goal(state).then_some(0)).collect();
        let mut queue: VecDeque<_> =
            (0..=self.dead()).filter(|&state| self.is_goal(state)).collect();
        while let Some(state) = queue.pop_front() {
            for predecessor in &predecessors[state] {
                if distances[predecessor.index()].is_none() {
                    distances[predecessor.index()] = distances[state].map(|distance| distance + 1);
                    queue.push_back(predecessor.index());
                }
            }
        }
        distances
    }
}

/// A state on the path of the depth-first search.
#[derive(Clone, Copy)]
struct Frame {
    state: usize,
    /// How many letters have been tried from it. The last of them leads to the next frame.
    tried: usize,
}

/// The search for examples over one set of symbols.
struct Search<'a> {
    program: &'a Program,
    automaton: CompleteDfa<'a>,
    letters: Vec<Letter>,
    distances: Vec<Option<usize>>,
    /// How many examples are wanted.
    count: usize,
    lines: Vec<String>,
    /// The memory that `lines` take.
    bytes: usize,
}

impl<'a> Search<'a> {
    fn new(
        program: &'a Program,
        automaton: CompleteDfa<'a>,
        sigma: SymbolSet,
        count: usize,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let letters = letters(program, sigma, count);
        let mut classes: Vec<_> = letters.iter().map(|letter| letter.class).collect();
        classes.sort_unstable();
        classes.dedup();
        budget.fit(80 * automaton.dfa.state_count() + 8 * automaton.dfa.edge_count())?;
        let distances = automaton.distances(classes.len());
        Ok(Self { program, automaton, letters, distances, count, lines: Vec::new(), bytes: 0 })
    }

    fn run(mut self, budget: &mut Budget) -> Result<Vec<String>, LimitError> {
        let mut next_length = self.distances[self.automaton.start()];
        while let Some(length) = next_length {
            next_length = self.list_strings_of(length, budget)?;
        }
        Ok(self.lines)
    }

    /// Adds the examples that have `length` symbols, until there are enough. Returns the next
    /// length that is worth a try.
    fn list_strings_of(
        &mut self,
        length: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, LimitError> {
        let mut next_length: Option<usize> = None;
        let mut path = vec![Frame { state: self.automaton.start(), tried: 0 }];
        while self.lines.len() < self.count
            && let Some(&Frame { state, tried }) = path.last()
        {
            budget.spend(4)?;
            let depth = path.len() - 1;
            if tried == 0 && depth == length && self.automaton.is_goal(state) {
                self.add_line(&path[..depth], budget)?;
            }
            let Some(letter) = self.letters.get(tried) else {
                path.pop();
                continue;
            };
            path[depth].tried += 1;
            let next = self.automaton.next(state, letter.class);
            let Some(distance) = self.distances[next] else { continue };
            let total = depth + 1 + distance;
            if total <= length {
                path.push(Frame { state: next, tried: 0 });
            } else if next_length.is_none_or(|shortest| total < shortest) {
                next_length = Some(total);
            }
        }
        Ok(next_length)
    }

    /// Adds the string that `path` spells.
    fn add_line(&mut self, path: &[Frame], budget: &mut Budget) -> Result<(), LimitError> {
        const BYTES_PER_LINE: usize = 24;
        let symbols = path.iter().map(|frame| self.letters[frame.tried - 1].symbol);
        let line = display(&spell(symbols, self.program.alphabet().unit())) + "\n";
        self.bytes += line.len() + BYTES_PER_LINE;
        budget.spend(20 * line.len())?;
        budget.check(Limit::Output, self.bytes as u64)?;
        self.lines.push(line);
        Ok(())
    }
}
