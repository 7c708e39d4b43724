//! The checks of the members of which the main DFA has only a factor.
//!
//! A check is the member's own DFA if that is small. Otherwise the member's NFA is simulated, and
//! to make that rare, a relaxed DFA first rules out most texts.

use regc_subset::Policy;
use regc_thompson::{Budget, Expr, LimitError, thompson};

use super::factors::trimmed;
use super::main_dfa::MainDfa;
use super::tables::DfaTable;
use crate::dfa::minimal;
use crate::plan::Planning;
use crate::plan::search::{Search, relaxed};
use crate::plan::simulation::Pike;
use crate::runtime::search::sets;

/// The states that the DFA of a check may have before minimization.
const MAX_STATES: usize = 1_000;
/// That limit under the tests' option `always_nests`, so that small members are simulated too.
const MAX_STATES_IN_TESTS: usize = 8;
/// The cells that the table of such a DFA may have.
const MAX_CELLS: usize = 8_000;
/// The work that it may take, in millions of steps.
const MILLION_STEPS: u64 = 4;

/// The tables of all the checks of a set.
#[derive(Default)]
pub(super) struct Checks {
    /// A record of `sets::FIELDS` cells for each member. It is all 0 if the member has no check.
    pub(super) records: Vec<usize>,
    /// The maps of the DFAs. In the output they follow the map of the main DFA.
    pub(super) maps: Vec<usize>,
    /// The cells of the DFAs.
    pub(super) cells: Vec<usize>,
    pub(super) checked_count: usize,
    pub(super) simulated_count: usize,
}

impl Checks {
    /// Builds a check for each member that is not whole in `main`. `search` gets a Pike VM if a
    /// check needs one.
    pub(super) fn new(
        planning: &mut Planning,
        search: &mut Search,
        members: &[Expr],
        main: &MainDfa,
    ) -> Result<Self, LimitError> {
        let mut checks = Self::default();
        for (number, (member, factor)) in members.iter().zip(&main.factors).enumerate() {
            let mut record = [0; sets::FIELDS];
            if !factor.is_whole {
                checks.checked_count += 1;
                let mut dfa = small_dfa(planning, member);
                if dfa.is_none() {
                    checks.simulated_count += 1;
                    record[sets::NFA_START] =
                        pike_of(planning, search)?.lists.member_starts[number];
                    dfa = small_dfa(planning, &trimmed(&relaxed::loosened(member)));
                }
                if let Some(dfa) = dfa {
                    record[sets::MAP_START] = main.table.map.len() + checks.maps.len();
                    record[sets::CELLS_START] = checks.cells.len();
                    record[sets::ROWS] = dfa.rows;
                    checks.maps.extend(dfa.map);
                    checks.cells.extend(dfa.cells);
                }
                record[sets::REACH] = reach(planning, member);
            }
            checks.records.extend(record);
        }
        Ok(checks)
    }
}

/// Returns the Pike VM of `search`, which is planned now if the search itself needs none.
fn pike_of<'a>(planning: &mut Planning, search: &'a mut Search) -> Result<&'a Pike, LimitError> {
    let pike = match search.pike.take() {
        Some(pike) => pike,
        None => Pike::new(planning, &planning.program.nfa)?,
    };
    Ok(search.pike.insert(pike))
}

/// Returns one more than the most bytes that a match of `member` has, or 0 if there is no bound.
fn reach(planning: &Planning, member: &Expr) -> usize {
    let max_symbol_bytes = if planning.reads_utf8 { char::MAX.len_utf8() } else { 1 };
    let max_symbols = member.length_bounds().max;
    max_symbols.map_or(0, |symbols| 1 + max_symbol_bytes * symbols)
}

/// Returns the DFA that tells whether a text has a match of `expr`, if it is small.
fn small_dfa(planning: &mut Planning, expr: &Expr) -> Option<DfaTable> {
    let program = planning.program;
    let build = |budget: &mut Budget| {
        let nfa = thompson::build(expr, 0, &program.universe.operators(), budget)?;
        minimal(&nfa, program.alphabet(), Policy::Earliest { persistent: true }, budget)
    };
    let max_states = if planning.options.always_nests { MAX_STATES_IN_TESTS } else { MAX_STATES };
    let dfa = planning.budget.attempt(max_states, MILLION_STEPS, build)?;
    let table = DfaTable::of_check(&dfa, program.alphabet());
    (table.cells.len() <= MAX_CELLS).then_some(table)
}
