//! Runs the plans for a pattern with look-around, by the same runtime modules as their generated
//! code, but with every position as a candidate.

use std::ops::RangeInclusive;

use super::reader::Reader;
use crate::dfa::MinDfa;
use crate::plan::look_around::{AcceptsByGraph, GraphTables, HistoryTables};
use crate::plan::search::Search;
use crate::plan::search::tries::{SearchStart, TriedGroups, Tries};
use crate::runtime::common::scan;
use crate::runtime::look_around::{backtrack, graph, history, sweep, tries};

/// The tags of the span of a match.
const SPAN_TAGS: usize = graph::END_TAG + 1;

/// Whether the graph of `plan` matches all of `input`.
pub(super) fn accepts(reader: Reader, plan: &AcceptsByGraph, input: &[u8]) -> bool {
    RunningGraph::new(reader, &plan.graph, input).run(plan.start, 0..=0, &mut [0; SPAN_TAGS])
}

/// Keeps those of `members` that have a match in `input` by the graph of their set.
pub(super) fn confirm(reader: Reader, tries: &Tries, input: &[u8], members: &mut Vec<usize>) {
    let Some(tables) = &tries.graph else { return };
    let mut graph = RunningGraph::new(reader, tables, input);
    members.retain(|&member| {
        graph.run(tries.starts[member].elsewhere, 0..=input.len(), &mut [0; SPAN_TAGS])
    });
}

/// Returns the tags of each match, which are the spans of `group_count` groups from group 0 on.
pub(super) fn matches(
    reader: Reader,
    search: &Search,
    tries: &Tries,
    group_count: usize,
    input: &[u8],
) -> Vec<Vec<usize>> {
    let mut trier = Trier {
        reader,
        search,
        tries,
        input,
        graph: tries.graph.as_ref().map(|tables| RunningGraph::new(reader, tables, input)),
        progress: history::START,
    };
    let mut matches = Vec::new();
    let memory = &mut tries::fresh::<0>(0);
    let mut last_end = usize::MAX;
    let mut at = 0;
    while at <= input.len() {
        let after = |at: usize| at + reader.after(input, at).map_or(1, |symbol| symbol.width);
        let mut tags = vec![usize::MAX; 2 * group_count];
        if !trier.try_at(at, tries::is_at_search_start(memory, at), &mut tags) {
            at = after(at);
            continue;
        }
        let start = if tags[0] == usize::MAX { at } else { tags[0] };
        let end = tags[graph::END_TAG];
        tags[0] = start;
        at = if start == end { after(end) } else { end };
        tries::begin_search(memory, at, end);
        if std::mem::replace(&mut last_end, end) != end || start != end {
            matches.push(tags);
        }
    }
    matches
}

/// The tries in one input.
struct Trier<'a> {
    reader: Reader<'a>,
    search: &'a Search,
    tries: &'a Tries,
    input: &'a [u8],
    graph: Option<RunningGraph<'a>>,
    progress: history::Progress,
}

impl Trier<'_> {
    /// Whether there is a match at `at`. If so, it writes the `tags`.
    fn try_at(&mut self, at: usize, is_at_search_start: bool, tags: &mut [usize]) -> bool {
        if self.graph.as_ref().is_none_or(|graph| graph.work < graph.allowance()) {
            let dfa = match &self.tries.groups {
                TriedGroups::Tagged(scanner) => &scanner.dfa,
                _ => &self.search.forward.dfa,
            };
            if !self.scan(dfa, at, is_at_search_start, tags) {
                return false;
            }
            if self.tries.is_exact && !matches!(self.tries.groups, TriedGroups::ByGraph) {
                return true;
            }
        }
        let Some(graph) = &mut self.graph else { return false };
        self.tries.starts.iter().any(|starts| {
            let start = if is_at_search_start { starts.at_search_start } else { starts.elsewhere };
            graph.run(start, at..=at, tags)
        })
    }

    /// Whether `dfa` has a match at `at`. If so, it writes the `tags`.
    fn scan(
        &mut self,
        dfa: &MinDfa,
        at: usize,
        is_at_search_start: bool,
        tags: &mut [usize],
    ) -> bool {
        let mut entry = 0;
        if let Some(tables) = &self.tries.history {
            let running = RunningHistory { reader: self.reader, tables };
            entry = running.entry_at(&mut self.progress, self.input, at);
        }
        if self.tries.is_exact
            && self.tries.search_start != SearchStart::Unused
            && !is_at_search_start
        {
            entry += dfa.starts().len() / 2;
        }
        let scan::Scan { label, end, stop } = self.reader.scan(dfa, entry, self.input, at, tags);
        if let Some(graph) = &mut self.graph {
            graph.work += (stop - at) as u64;
        }
        if tags[graph::END_TAG] == usize::MAX {
            tags[graph::END_TAG] = end;
        }
        label != 0
    }
}

/// The DFA for the look-behinds of a plan.
pub(super) struct RunningHistory<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) tables: &'a HistoryTables,
}

impl RunningHistory<'_> {
    /// Moves `progress` to the position `at`, and returns the entry there.
    pub(super) fn entry_at(
        &self,
        progress: &mut history::Progress,
        input: &[u8],
        at: usize,
    ) -> usize {
        let state = history::state_at(self, progress, input, at);
        self.tables.cells.get(state + self.tables.entry_column) as usize
    }
}

impl history::Dfa for RunningHistory<'_> {
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.reader.after(input, at)
    }

    fn after_class(&self, state: usize, class: usize) -> usize {
        self.tables.cells.get(state + class) as usize
    }

    fn reach(&self) -> usize {
        self.tables.reach.unwrap_or(usize::MAX)
    }

    fn is_utf8(&self) -> bool {
        self.reader.is_utf8()
    }
}

/// The graph of a plan, with what it has learnt of one input.
struct RunningGraph<'a> {
    reader: Reader<'a>,
    tables: &'a GraphTables,
    input: &'a [u8],
    work: u64,
    frames: Vec<backtrack::Frame>,
    checkpoints: Vec<u64>,
}

impl<'a> RunningGraph<'a> {
    fn new(reader: Reader<'a>, tables: &'a GraphTables, input: &'a [u8]) -> Self {
        let frames = vec![backtrack::BLANK; tables.frames];
        let checkpoints = vec![0; sweep::memory_words(&tables.sweep_tables(), input.len() as u64)];
        Self { reader, tables, input, work: 0, frames, checkpoints }
    }

    fn allowance(&self) -> u64 {
        tries::allowance(self.tables.work_per_byte, self.input)
    }

    /// Whether the node `start` matches at one of `positions`. Writes the `tags` of that match.
    fn run(&mut self, start: usize, positions: RangeInclusive<usize>, tags: &mut [usize]) -> bool {
        // The generated code may read bytes where the interpreter reads characters.
        let nfa = graph::Graph { is_utf8: self.reader.is_utf8(), ..self.tables.graph() };
        let allowance = self.allowance();
        let input = self.input;
        let text = &self.reader;
        let steps_left = allowance.saturating_sub(self.work);
        let frames = &mut self.frames;
        let backtracker =
            &mut backtrack::Backtracker { nfa, text, input, frames, top: 0, steps_left };
        let outcome = backtrack::run(backtracker, start, positions.clone(), tags);
        self.work = allowance - backtracker.steps_left;
        outcome.unwrap_or_else(|first| {
            let tables = self.tables.sweep_tables();
            let memory = &mut self.checkpoints;
            let sweeps = &mut sweep::Sweeps { nfa, tables, text, input, memory };
            sweep::run(sweeps, start, first..=*positions.end(), tags)
        })
    }
}

impl graph::Text for Reader<'_> {
    fn symbol_after(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.after(input, at)
    }

    fn symbol_before(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.before(input, at)
    }

    fn context(&self, symbol: Option<scan::Symbol>) -> usize {
        self.context_of(symbol)
    }
}
