//! The main DFA of a set, which reads the whole input and reports members or their factors.

use regc_subset::Policy;
use regc_thompson::CollectVec;
use regc_thompson::{Budget, Expr, Id, Interner, LimitError, thompson};

use super::factors::{Bounds, Factor, Factors};
use super::tables::DfaTable;
use crate::dfa::{looks_ahead, minimal};
use crate::plan::Planning;
use crate::runtime::search::sets;
use crate::source::program::Program;

/// The bounds on factors that are tried in turn, if the whole members make the DFA too large. Under
/// the last, no factor has a symbol.
const FACTOR_BOUNDS: [Bounds; 5] = [
    Bounds { symbols: 32, widest: 64, widest_repeated: 10 },
    Bounds { symbols: 12, widest: 10, widest_repeated: 0 },
    Bounds { symbols: 6, widest: 10, widest_repeated: 0 },
    Bounds { symbols: 3, widest: 4, widest_repeated: 0 },
    Bounds { symbols: 0, widest: 0, widest_repeated: 0 },
];
/// Under the tests' option `always_simulates`, only this many of the last bounds are tried, so that
/// small sets have checks too.
const BOUNDS_IN_TESTS: usize = 2;

/// The states that the DFA may have before minimization.
const MAX_STATES: Allowance = Allowance { base: 4_000, per_member: 12 };
/// The cells that its table may have.
const MAX_CELLS: Allowance = Allowance { base: 60_000, per_member: 300 };
/// The work that one attempt may take, in millions of steps, and the number of members that earn
/// another million.
const MILLION_STEPS: u64 = 15;
const MEMBERS_PER_MILLION_STEPS: u64 = 8;
/// About the memory that a cell takes while the table is built, in bytes.
const CELL_BYTES: usize = 16;

/// The first report that lists the members of a state. Those before it have special meanings.
const FIRST_MEMBER_REPORT: usize = sets::IDLE + 1;

/// A limit that grows with the set.
struct Allowance {
    base: usize,
    per_member: usize,
}

impl Allowance {
    fn for_members(&self, count: usize) -> usize {
        self.base + self.per_member * count
    }
}

pub(super) struct MainDfa {
    /// What the DFA has of each member.
    pub(super) factors: Vec<Factor>,
    pub(super) table: DfaTable,
    /// The members of each report. `sets::INITIAL` has those whose factor is ε.
    pub(super) reports: Vec<Vec<usize>>,
    /// Whether the report of any state depends on the next symbol.
    pub(super) looks_ahead: bool,
}

impl MainDfa {
    /// Returns the DFA with the longest factors that is small enough.
    pub(super) fn best(
        planning: &mut Planning,
        members: &[Expr],
        has_prefilter: bool,
    ) -> Result<Self, LimitError> {
        let program = planning.program;
        let whole_members = || members.iter().map(Factor::whole).collect_vec();
        if !planning.options.may_simulate() {
            return Self::new(program, whole_members(), has_prefilter, planning.budget);
        }
        let mut bounds = &FACTOR_BOUNDS[..];
        if planning.options.always_simulates {
            bounds = &bounds[bounds.len() - BOUNDS_IN_TESTS..];
        } else if let Some(dfa) = Self::if_small(planning, whole_members(), has_prefilter) {
            return Ok(dfa);
        }
        let mut factors = Vec::new();
        for &bounds in bounds {
            let finder = Factors::new(&program.universe.sets, bounds);
            factors = members.iter().map(|member| finder.of(member)).collect_vec();
            if let Some(dfa) = Self::if_small(planning, factors.clone(), has_prefilter) {
                return Ok(dfa);
            }
        }
        // Nothing is simpler than the last factors, so they get the whole budget.
        Self::new(program, factors, has_prefilter, planning.budget)
    }

    /// Returns the DFA of `factors`, unless it exceeds what a set of that many members is allowed.
    fn if_small(
        planning: &mut Planning,
        factors: Vec<Factor>,
        has_prefilter: bool,
    ) -> Option<Self> {
        let program = planning.program;
        let count = factors.len();
        let million_steps = MILLION_STEPS + count as u64 / MEMBERS_PER_MILLION_STEPS;
        let build = |budget: &mut Budget| Self::new(program, factors, has_prefilter, budget);
        let dfa = planning.budget.attempt(MAX_STATES.for_members(count), million_steps, build)?;
        (dfa.table.cells.len() <= MAX_CELLS.for_members(count)).then_some(dfa)
    }

    fn new(
        program: &Program,
        factors: Vec<Factor>,
        has_prefilter: bool,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let alphabet = program.alphabet();
        let mut reports = vec![Vec::new(); FIRST_MEMBER_REPORT];
        let mut exprs = Vec::new();
        for (member, factor) in factors.iter().enumerate() {
            // Every state would report ε. It is reported once instead, before the DFA starts.
            if factor.expr == Expr::Epsilon {
                reports[sets::INITIAL].push(member);
                exprs.push(Expr::Nothing);
            } else {
                exprs.push(factor.expr.clone());
            }
        }
        let nfa = thompson::build_set(&Expr::set_of(exprs), &program.universe.operators(), budget)?;
        let dfa = minimal(&nfa, alphabet, Policy::Overlapping, budget)?;
        budget.fit(CELL_BYTES * dfa.state_count() * alphabet.class_count())?;

        // The prefilter skips to where a member can begin. A factor can begin later than its
        // member, so with factors a start state does not show that no match is under way.
        let reports_idle = has_prefilter && factors.iter().all(|factor| factor.is_whole);
        let mut member_lists = Interner::default();
        let table = DfaTable::of_main(&dfa, alphabet, |state, context| {
            if let Some(accept) = dfa.verdict(state).before(context) {
                let members = &dfa.actions().accepts[accept.index()].members;
                FIRST_MEMBER_REPORT + member_lists.intern(members)
            } else if reports_idle && dfa.starts()[0].contains(&Some(state)) {
                sets::IDLE
            } else {
                sets::INITIAL
            }
        });
        reports.extend(member_lists.into_values().into_iter().cloned());
        let verdicts = &dfa.actions().verdicts;
        let looks_ahead = verdicts.iter().any(|verdict| looks_ahead(verdict, alphabet));
        Ok(Self { factors, table, reports, looks_ahead })
    }
}
