//! The plan of a search for a pattern with look-around, which is tried at each candidate.
//!
//! # Problem
//!
//! The other searches rely on a match being decided by its own text and one symbol on each side.
//! Here it may depend on any text before it, and its end may be known only long after.
//!
//! # Idea
//!
//! The candidates come from the pattern without its look-arounds. At each, the first of these that
//! is worth its size makes a try:
//!
//! 1. The anchored DFA of the flattened pattern. A tag holds the end of a match while the DFA reads
//!    on, and a second DFA selects its start state if a look-behind needs one.
//! 2. The DFA without the look-arounds, and where that matches, backtracking on the graph.
//!
//! Groups are found by the tagged DFA. If that is too large, or a group is inside a look-around,
//! they are found by backtracking too.
//!
//! A try that fails may have read far, and the next would read that text again. So at a candidate
//! inside such text, a search DFA without the look-arounds first rules out what it can, in one pass.
//!
//! Unless all tries together are proved to take linear time, they count their work. When that
//! exceeds a multiple of the input's length, sweeps take over (the runtime module `tries`).
//!
//! # Example
//!
//! ```text
//! pattern                  a try               guard
//! (?<=USD )\d{3}           DFA and history     none
//! \w+(?=.*;)               DFA with a tag      sweeps, for a long line of short words
//! (?=[ab]*a[ab]{20}c)a     backtracking        sweeps
//! ```
//!
//! # Invariants
//!
//! - The graph is in the plan whenever a try can backtrack or the search is guarded.
//! - The two DFAs of a plan have the same entries, since they come from one graph.

use regc_subset::{Policy, Sharing};
use regc_thompson::CollectVec;
use regc_thompson::look_around::{self, END_TAG, Graph, Wanted};
use regc_thompson::{Expr, Id, LimitError, LookAround, Nfa, Side};

use crate::base::options::Api;
use crate::dfa::MinDfa;
use crate::dfa::overrun::{Overruns, Series};
use crate::plan::Planning;
use crate::plan::look_around::{GraphTables, HistoryTables};
use crate::plan::outline::Choice;
use crate::plan::scan::{Load, Role, Scanner};
use crate::source::program::Program;

/// The tags of the span of a match.
const SPAN_TAGS: usize = END_TAG as usize + 1;
/// The most states of the DFA for the look-behinds.
const MOST_HISTORY_STATES: usize = 1_000;
/// The millions of steps that that DFA and the flattened NFA may take together.
const FLATTENING_WORK: u64 = 10;
/// The millions of steps that the test for a guard may take. If it needs more, there is a guard.
const GUARD_TEST_WORK: u64 = 10;

/// How a match is tried at a candidate.
#[derive(Debug)]
pub(crate) struct Tries {
    /// Whether the DFA of the search finds the matches. Otherwise it only rules candidates out.
    pub(crate) is_exact: bool,
    /// What selects the start state of the exact DFAs, if a look-behind needs that.
    pub(crate) history: Option<HistoryTables>,
    /// The graph, if anything runs it. The tries then count their work.
    pub(crate) graph: Option<GraphTables>,
    /// The search DFA without the look-arounds, if tries can fail after any distance.
    pub(crate) relaxed_search: Option<Scanner>,
    /// The starts in the graph of the pattern, or of each member of a set.
    pub(crate) starts: Vec<Starts>,
    pub(crate) groups: TriedGroups,
    /// Whether a match can be empty.
    pub(crate) can_be_empty: bool,
    /// Whether a match can begin after its candidate, by `\K`.
    pub(crate) has_match_start: bool,
    pub(crate) search_start: SearchStart,
}

/// The numbers of the nodes at which a try begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Starts {
    pub(crate) at_search_start: usize,
    pub(crate) elsewhere: usize,
}

/// What `\G` means for a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchStart {
    /// The pattern has none.
    Unused,
    /// A try where the search began has starts of its own.
    Differs,
    /// No other try can match.
    Required,
}

/// What finds the groups of a try.
#[derive(Debug)]
pub(crate) enum TriedGroups {
    /// The API has none, or the pattern has only the match itself.
    None,
    /// This DFA, whose tags are those of the graph.
    Tagged(Box<Scanner>),
    /// Backtracking, where the DFA of the search has matched.
    ByGraph,
}

/// The plan of the tries, with the DFA of the search if that is exact.
pub(super) struct Planned {
    pub(super) tries: Tries,
    pub(super) exact: Option<MinDfa>,
}

/// What has been decided for the rest of the search.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) load: Load,
    /// Whether an input has at most one candidate.
    pub(super) is_single: bool,
}

/// Plans the tries for `expr`, the expression of `program`.
pub(super) fn plan(
    planning: &mut Planning,
    program: &Program,
    expr: &Expr,
    setting: Setting,
) -> Result<Planned, LimitError> {
    let is_set = program.members().is_some();
    let exprs = if is_set { expr.members().collect_vec() } else { vec![expr] };
    let tag_count = SPAN_TAGS + program.nfa.rules()[0].tag_count;
    let graph = Graph::new(&exprs, tag_count, Wanted::PreferredMatch, planning.budget)?;

    // The DFA of a set would need its tags both for the members and for the end of a match.
    let nfa = if is_set { None } else { flattened(planning, &graph, SPAN_TAGS)? };
    let exact = nfa.as_ref().map(|nfa| anchored_dfa(planning, nfa)).transpose()?.flatten();
    let history = nfa.as_ref().filter(|_| exact.is_some()).and_then(Nfa::history);
    let history = history.map(|history| HistoryTables::new(history, program.alphabet()));

    let mut groups = TriedGroups::None;
    if tag_count > SPAN_TAGS && planning.options.wants(Api::Captures) {
        groups = TriedGroups::ByGraph;
        if exact.is_some()
            && !graph.has_tags_in_oracles()
            && let Some(nfa) = flattened(planning, &graph, tag_count)?
            && let Some(dfa) = anchored_dfa(planning, &nfa)?
        {
            let scanner = Scanner::new(planning, Role::Captures(setting.load), dfa)?;
            groups = TriedGroups::Tagged(Box::new(scanner));
        }
    }

    let needs_graph = match &exact {
        Some(_) if matches!(groups, TriedGroups::ByGraph) => true,
        Some(dfa) => !setting.is_single && can_be_quadratic(planning, expr, dfa),
        None => true,
    };
    let starts_of = |starts: &look_around::Starts| Starts {
        at_search_start: starts.at_search_start.index(),
        elsewhere: starts.elsewhere.index(),
    };
    let tries = Tries {
        is_exact: exact.is_some(),
        history,
        relaxed_search: None,
        graph: needs_graph.then(|| GraphTables::new(planning, &graph)).transpose()?,
        starts: graph.starts().iter().map(starts_of).collect_vec(),
        groups,
        can_be_empty: expr.is_nullable() || graph.has_match_start(),
        has_match_start: graph.has_match_start(),
        search_start: search_start(&graph),
    };
    Ok(Planned { tries, exact })
}

/// Returns the flattened NFA with this many tags, or `None` if backtracking should take its place.
fn flattened(
    planning: &mut Planning,
    graph: &Graph,
    tag_count: usize,
) -> Result<Option<Nfa>, LimitError> {
    let alphabet = planning.program.alphabet();
    let flatten = |budget: &mut _| look_around::for_search(graph, tag_count, alphabet, budget);
    if !planning.options.may_simulate() {
        flatten(planning.budget).map(Some)
    } else if planning.options.always_simulates {
        Ok(None)
    } else {
        Ok(planning.budget.attempt(MOST_HISTORY_STATES, FLATTENING_WORK, flatten))
    }
}

/// Returns the anchored DFA of `nfa` with its tags, or `None` if it is not worth its size.
fn anchored_dfa(planning: &mut Planning, nfa: &Nfa) -> Result<Option<MinDfa>, LimitError> {
    if nfa.rules()[0].tag_count == 0 {
        return planning.needed(nfa, Policy::Anchored);
    }
    match planning.attempt(nfa, Policy::Captures(Sharing::Shared)) {
        None => planning.needed(nfa, Policy::Captures(Sharing::Private)),
        shared => Ok(shared),
    }
}

/// Returns whether the tries of `dfa`, the exact DFA of `expr`, could take quadratic time together.
/// They are like the scans of a lexer, which goes on at the next symbol after a failure.
fn can_be_quadratic(planning: &mut Planning, expr: &Expr, dfa: &MinDfa) -> bool {
    let reads_far_ahead = expr.contains(&|node| match node {
        Expr::LookAround(LookAround { side: Side::Ahead, .. }, sub) | Expr::Atomic(sub) => {
            sub.length_bounds().max.is_none()
        }
        _ => false,
    });
    let has_end_tag = dfa.actions().accepts.iter().any(|accept| !accept.tags.is_empty());
    let overruns =
        Overruns::new(dfa, planning.program.alphabet(), |_| has_end_tag && reads_far_ahead);
    let test = |budget: &mut _| overruns.can_be_quadratic(Series::Tokens, budget);
    planning.budget.attempt(usize::MAX, GUARD_TEST_WORK, test).unwrap_or(true)
}

fn search_start(graph: &Graph) -> SearchStart {
    if !graph.has_search_start() {
        SearchStart::Unused
    } else if graph.node(graph.starts()[0].elsewhere) == look_around::Node::Fail {
        SearchStart::Required
    } else {
        SearchStart::Differs
    }
}

impl Tries {
    /// Returns true if a cursor must carry a `tries::Memory`.
    pub(crate) fn needs_memory(&self) -> bool {
        self.graph.is_some() || self.history.is_some() || self.search_start != SearchStart::Unused
    }

    /// Describes the tries, as parts of the choice of the search's DFA.
    pub(super) fn outline(&self) -> Vec<Choice> {
        let start = if self.is_exact {
            Choice::new(
                "match start",
                "tried",
                "the DFA, with the look-arounds in it, runs from each candidate",
            )
        } else {
            let reason = "the DFA has no look-arounds, so backtracking decides where it matches";
            Choice::new("match start", "backtrack", reason)
        };
        let history = self.history.as_ref().map(HistoryTables::outline);
        let relaxed = self.relaxed_search.as_ref().map(|scanner| {
            let reason =
                "a search DFA without the look-arounds rules out text that tries would reread";
            Choice::new("after a failure", "relaxed", reason).with([scanner.outline()])
        });
        [start]
            .into_iter()
            .chain(history)
            .chain(relaxed)
            .chain(self.graph.as_ref().map(GraphTables::outline))
            .collect_vec()
    }

    pub(super) fn outline_of_groups(&self) -> Option<Choice> {
        match &self.groups {
            TriedGroups::None => None,
            TriedGroups::Tagged(scanner) => Some(scanner.outline()),
            TriedGroups::ByGraph => {
                let reason =
                    "a group is in a look-around, or a DFA with the groups would be too large";
                Some(Choice::new("captures", "backtrack", reason))
            }
        }
    }
}
