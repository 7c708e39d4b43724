//! The plan of a `Regex` that is only tables, for a build that is not optimized.
//!
//! # Problem
//!
//! Cargo does not optimize macros, so the whole planner takes tens of milliseconds for a pattern,
//! and rustc as long again for the code. Without optimization that code is not quick anyway.
//!
//! # Idea
//!
//! Make no choices. Every pattern gets the three automata of the runtime module `table_search`: a
//! filter, an anchored DFA and the NFA. Each DFA has a small allowance, and a lesser one stands in
//! for it beyond that:
//!
//! ```text
//! filter     the pattern's own   or a relaxed one
//! anchored   with tags           or without       or none
//! ```
//!
//! # Example
//!
//! ```text
//! pattern                filter     anchored
//! (\w+)@(\w+)            exact      with tags
//! b([ab]*a[ab]{20})?     exact      none
//! x.{0,300}y.{0,300}z    relaxed    none
//! ```
//!
//! # Invariants
//!
//! - Every cell fits 16 bits, and the search fits the stack of the runtime module `table_limits`.
//! - A source for which that cannot be, a set, and a pattern with look-around get no such plan, but
//!   the one that they have in an optimized build.

use regc_subset::{Policy, Sharing};
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, ClassId, ContextId, Id, LimitError};

use super::candidates::{FirstBytes, begins_only_at_the_start};
use super::relaxed::relax;
use crate::base::options::Api;
use crate::dfa::{MinDfa, MinId};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::scan::tag_code::TagCode;
use crate::plan::scan::{Load, Role};
use crate::plan::simulation::Pike;
use crate::runtime::table_driven::table_limits;

/// The largest value of a cell.
const LARGEST_CELL: usize = u16::MAX as usize;

/// The tables of the runtime's `table_search::Tables`, whose fields say what each is.
#[derive(Debug)]
pub(crate) struct TableDriven {
    pub(crate) symbols: SymbolTables,
    pub(crate) first_bytes: Option<FirstBytes>,
    pub(crate) is_at_input_start: bool,
    pub(crate) filter: DfaTables,
    pub(crate) is_filter_exact: bool,
    pub(crate) anchored: Option<DfaTables>,
    pub(crate) pike: Pike,
}

/// The fields of the runtime's `table_symbols::Symbols`.
#[derive(Debug)]
pub(crate) struct SymbolTables {
    pub(crate) byte_classes: Vec<usize>,
    pub(crate) wide_runs: Vec<usize>,
    pub(crate) contexts: Vec<usize>,
    pub(crate) class_count: usize,
}

/// The fields of the runtime's `table_dfa::Dfa`.
#[derive(Debug)]
pub(crate) struct DfaTables {
    pub(crate) starts: Vec<usize>,
    pub(crate) rows: Vec<usize>,
    pub(crate) code: Vec<usize>,
    pub(crate) position_register: usize,
    /// Whether the rows have the moves.
    pub(crate) is_tagged: bool,
}

impl TableDriven {
    /// Returns `None` if the source needs code of its own.
    pub(in crate::plan) fn new(planning: &mut Planning) -> Result<Option<Self>, LimitError> {
        let program = planning.program;
        let is_plain_regex = planning.options.apis == [Api::Regex] && !program.looks_around();
        let Some(expr) = program.expr().filter(|_| is_plain_regex) else { return Ok(None) };
        // So large an NFA has no room in the runtime, and its lists would take long to build.
        if program.nfa.state_count() > LARGEST_CELL {
            return Ok(None);
        }
        let planning = &mut Planning { gives_up_early: true, budget: planning.budget, ..*planning };
        let alphabet = program.alphabet();
        let pike = Pike::new(planning, &program.nfa)?;
        if !fits(&pike) {
            return Ok(None);
        }

        let exact = planning.attempt(&program.nfa, Policy::Earliest { persistent: false });
        let mut filter = exact.filter(|dfa| DfaTables::can_hold(dfa, alphabet));
        let is_filter_exact = filter.is_some();
        if !is_filter_exact {
            filter = relax(planning, expr)?.map(|relaxed| relaxed.search);
        }
        let Some(filter) = filter else { return Ok(None) };
        let Some(filter_tables) = DfaTables::new(&filter, alphabet) else { return Ok(None) };
        Ok(Some(Self {
            symbols: SymbolTables::new(alphabet, planning.reads_utf8),
            // The filter starts no thread but the first until it has read a symbol, so it begins as
            // an anchored DFA does.
            first_bytes: FirstBytes::of(&filter, alphabet),
            is_at_input_start: begins_only_at_the_start(&filter, alphabet),
            filter: filter_tables,
            is_filter_exact,
            anchored: anchored_tables(planning),
            pike,
        }))
    }

    /// Whether a search could begin inside a character, because no first byte is tested.
    pub(crate) fn needs_alignment(&self) -> bool {
        self.first_bytes.is_none() && !self.symbols.wide_runs.is_empty()
    }

    pub(in crate::plan) fn outline(&self) -> Choice {
        let filter = if self.is_filter_exact { "exact" } else { "relaxed" };
        let tries = match &self.anchored {
            Some(DfaTables { is_tagged: true, .. }) => "tagged",
            Some(_) => "anchored",
            None => "pike",
        };
        let dfas = [&self.filter].into_iter().chain(&self.anchored);
        let dfa_cells: usize = dfas.map(|dfa| dfa.rows.len() + dfa.code.len()).sum();
        let cells = dfa_cells + self.symbols.wide_runs.len();
        Choice::new("find", "table_driven", "the build is not optimized")
            .sized(size_of::<u16>() * cells + self.pike.table_bytes())
            .with([
                Choice::new("filter", filter, "it rules text out"),
                Choice::new("tries", tries, "it finds the matches in the other text"),
            ])
    }
}

/// Whether the runtime has the room for `pike`, and its tables fit their cells.
fn fits(pike: &Pike) -> bool {
    pike.thread_capacity <= table_limits::THREADS
        && pike.words <= table_limits::STATE_WORDS
        && pike.lists.edges.len() <= LARGEST_CELL
        && pike.lists.columns <= LARGEST_CELL
        && pike.lists.tags.iter().all(|&cell| cell <= LARGEST_CELL)
}

/// Returns the anchored DFA, with tags if the pattern has groups and there is room for them.
fn anchored_tables(planning: &mut Planning) -> Option<DfaTables> {
    let program = planning.program;
    if planning.options.always_simulates {
        return None;
    }
    let mut attempt = |policy| {
        let dfa = planning.attempt(&program.nfa, policy)?;
        DfaTables::new(&dfa, program.alphabet())
    };
    // A DFA with tags is no smaller than one without, so it is tried only if that one fits.
    let plain = attempt(Policy::Anchored)?;
    if program.nfa.rules()[0].tag_count == 0 {
        return Some(plain);
    }
    let tagged = attempt(Policy::Captures(Sharing::Shared))
        .or_else(|| attempt(Policy::Captures(Sharing::Private)));
    Some(tagged.unwrap_or(plain))
}

impl SymbolTables {
    fn new(alphabet: &Alphabet, reads_utf8: bool) -> Self {
        let first_wide = if reads_utf8 { 0x80 } else { 0x100 };
        let mut wide_runs = Vec::new();
        if reads_utf8 {
            // The first run is the one that has the first character beyond ASCII.
            let runs = alphabet.runs();
            let first = runs.partition_point(|run| run.start <= first_wide) - 1;
            for run in &runs[first..] {
                wide_runs.push((run.start & 0xFFFF) as usize);
                wide_runs.push((run.start >> 16) as usize);
                wide_runs.push(run.class.index());
            }
        }
        let classes = ClassId::first(alphabet.class_count());
        let mut contexts = classes.map(|class| alphabet.context_of(class).index()).collect_vec();
        contexts.push(ContextId::EDGE.index());
        Self {
            byte_classes: (0..first_wide).map(|byte| alphabet.class_of(byte).index()).collect_vec(),
            wide_runs,
            contexts,
            class_count: alphabet.class_count(),
        }
    }
}

impl DfaTables {
    /// Returns `None` if `dfa` is too large for the runtime.
    fn new(dfa: &MinDfa, alphabet: &Alphabet) -> Option<Self> {
        if !Self::can_hold(dfa, alphabet) {
            return None;
        }
        let code = TagCode::new(dfa, Role::Captures(Load::Light));
        if code.cells.len() > LARGEST_CELL {
            return None;
        }
        let class_count = alphabet.class_count();
        let first_moves = class_count + alphabet.contexts().len();
        let is_tagged = has_tags(dfa);
        let row_length = row_length(dfa, alphabet);
        let row_of = |state: MinId| (1 + state.index()) * row_length;

        let mut rows = vec![0; (1 + dfa.state_count()) * row_length];
        for state in dfa.states() {
            let row = &mut rows[row_of(state)..][..row_length];
            for edge in dfa.edges(state) {
                row[edge.class.index()] = row_of(edge.to);
                if is_tagged {
                    row[first_moves + edge.class.index()] =
                        code.program_places[edge.program.index()];
                }
            }
            for context in ContextId::first(alphabet.contexts().len()) {
                if let Some(accept) = dfa.verdict(state).before(context) {
                    row[class_count + context.index()] = code.accept_places[accept.index()];
                }
            }
        }
        Some(Self {
            starts: dfa.starts()[0].iter().map(|start| start.map_or(0, row_of)).collect_vec(),
            rows,
            code: code.cells,
            position_register: dfa.actions().register_count,
            is_tagged,
        })
    }

    /// Whether a cell can name each state of `dfa`, and the runtime has registers enough.
    fn can_hold(dfa: &MinDfa, alphabet: &Alphabet) -> bool {
        (1 + dfa.state_count()) * row_length(dfa, alphabet) <= LARGEST_CELL
            && dfa.actions().register_count < table_limits::REGISTERS
    }
}

fn has_tags(dfa: &MinDfa) -> bool {
    dfa.actions().accepts.iter().any(|accept| !accept.tags.is_empty())
}

/// Returns the cells of a row, which the runtime module `table_dfa` lists.
fn row_length(dfa: &MinDfa, alphabet: &Alphabet) -> usize {
    let per_class = if has_tags(dfa) { 2 } else { 1 };
    per_class * alphabet.class_count() + alphabet.contexts().len()
}
