//! The plan that tells which members of a set match, in one pass of one DFA. Where that would be too
//! large, it has only a factor of some members, and each of those is checked if its factor is met.

mod factors;
mod tables;

use regc_subset::Policy;
use regc_thompson::{Budget, Expr, Id, Interner, LimitError, thompson};

use self::factors::{Bounds, Factor, Factors, trimmed};
use self::tables::Columns;
use super::Planning;
use super::outline::Choice;
use super::search::candidates::Candidates;
use super::search::{Search, relaxed};
use super::simulation::Pike;
use super::tables::cells::Cells;
use crate::base::text::counted;
use crate::dfa::{looks_ahead, minimal};
use crate::runtime::search::sets;
use crate::source::program::Program;

/// The bounds on factors that are tried in turn. With the last, every member is checked.
const FACTORS: [Bounds; 5] = [
    Bounds { symbols: 32, widest: 64, widest_repeated: 10 },
    Bounds { symbols: 12, widest: 10, widest_repeated: 0 },
    Bounds { symbols: 6, widest: 10, widest_repeated: 0 },
    Bounds { symbols: 3, widest: 4, widest_repeated: 0 },
    Bounds { symbols: 0, widest: 0, widest_repeated: 0 },
];
/// What the DFA of the pass is allowed: its states before minimization and its cells, each with a
/// share for each member.
const PASS_STATES: (usize, usize) = (4_000, 12);
const PASS_CELLS: (usize, usize) = (60_000, 300);
/// The same for that of a check.
const CHECK_STATES: usize = 1_000;
const CHECK_CELLS: usize = 8_000;

#[derive(Debug)]
pub(crate) struct Set {
    /// By their numbers in the kernel.
    pub(crate) tables: [Cells; 5],
    pub(crate) sizes: sets::Sizes,
    /// The number of reports.
    pub(crate) reports: usize,
    /// The members that the pass only names as candidates, and those of them that need the NFA.
    pub(crate) checked: usize,
    pub(crate) simulated: usize,
}

impl Set {
    /// `search` is that of the union. It gets a simulation if a check needs one.
    pub(super) fn new(planning: &mut Planning, search: &mut Search) -> Result<Self, LimitError> {
        let program = planning.program;
        let members: Vec<_> =
            program.expr().iter().flat_map(|set| set.members()).map(trimmed).collect();
        // Where there is a filter, it is quicker than the pass while no match is under way.
        let has_filter = matches!(&search.candidates, Candidates::Filtered(_))
            && !search.candidates.come_in_runs();
        let Pass { factors, columns: pass, lists, looks_ahead } =
            Pass::best(planning, &members, has_filter)?;

        let (mut maps, mut cells, mut rows) = (pass.map, Vec::new(), Vec::new());
        let (mut checked, mut simulated) = (0, 0);
        for (number, (member, factor)) in members.iter().zip(&factors).enumerate() {
            let mut row = [0; sets::FIELDS];
            if !factor.is_whole {
                let exact = check(planning, member);
                if exact.is_none() {
                    if search.pike.is_none() {
                        search.pike = Some(Pike::new(planning, &program.nfa)?);
                    }
                    row[sets::NFA_START] =
                        search.pike.as_ref().map_or(0, |pike| pike.lists.member_starts[number]);
                    simulated += 1;
                }
                if let Some(dfa) =
                    exact.or_else(|| check(planning, &trimmed(&relaxed::loosened(member))))
                {
                    row[..3].copy_from_slice(&[maps.len(), cells.len(), dfa.rows]);
                    maps.extend(dfa.map);
                    cells.extend(dfa.cells);
                }
                let bytes = if planning.reads_utf8 { 4 } else { 1 };
                row[sets::REACH] = member.length_bounds().1.map_or(0, |most| 1 + bytes * most);
                checked += 1;
            }
            rows.extend(row);
        }
        rows.truncate(if checked == 0 { 0 } else { usize::MAX });

        let mut starts = vec![lists.len() + 1];
        lists.iter().for_each(|list| starts.push(starts[starts.len() - 1] + list.len()));
        let alphabet = program.alphabet();
        let sizes = sets::Sizes {
            members: members.len(),
            classes: alphabet.class_count(),
            contexts: alphabet.contexts().len(),
            rows: pass.rows,
            looks_ahead,
            has_checks: checked > 0,
        };
        let tables = [maps, pass.cells, [starts, lists.concat()].concat(), rows, cells];
        let tables = tables.map(|table| Cells::new(table.into_iter()));
        Ok(Self { tables, sizes, reports: lists.len(), checked, simulated })
    }

    pub(super) fn outline(&self) -> Choice {
        let states = counted(self.sizes.rows - 1, "state");
        let reason =
            format!("one DFA of {states} reports all of {}", counted(self.sizes.members, "member"));
        let part = |name, count: usize, what: &str| {
            (count > 0).then(|| Choice::new("members", name, format!("{count} {what}")))
        };
        Choice::new("set", "overlapping", reason)
            .sized(self.tables.iter().map(|table| table.bytes.len()).sum())
            .with(part("checked", self.checked, "would make it too large, so it finds a factor of each, and then that member is checked"))
            .with(part("simulated", self.simulated, "of those have no small DFA of their own"))
    }
}

/// The DFA that reads the whole input.
struct Pass {
    factors: Vec<Factor>,
    columns: Columns,
    /// The members of each report. Those of the first are reported on any input.
    lists: Vec<Vec<usize>>,
    looks_ahead: bool,
}

impl Pass {
    fn best(
        planning: &mut Planning,
        members: &[Expr],
        has_filter: bool,
    ) -> Result<Self, LimitError> {
        let (program, options) = (planning.program, planning.options);
        let whole = members.iter().map(|member| Factor { expr: member.clone(), is_whole: true });
        if !options.may_simulate() {
            return Self::new(planning.program, whole.collect(), has_filter, planning.budget);
        }
        let cut = FACTORS.into_iter().map(|bounds| {
            let factors = Factors::new(&program.universe.sets, bounds);
            members.iter().map(|member| factors.of(member)).collect::<Vec<_>>()
        });
        let allowed = |(base, share): (usize, usize)| base + share * members.len();
        let mut last = Vec::new();
        // For tests, the factors are the short ones.
        for factors in
            [whole.collect()].into_iter().chain(cut).skip(4 * usize::from(options.always_simulates))
        {
            last.clone_from(&factors);
            let build = |budget: &mut Budget| Self::new(program, factors, has_filter, budget);
            let pass =
                planning.budget.attempt(allowed(PASS_STATES), 15 + members.len() as u64 / 8, build);
            if let Some(pass) = pass.filter(|pass| pass.columns.cells.len() <= allowed(PASS_CELLS))
            {
                return Ok(pass);
            }
        }
        Self::new(program, last, has_filter, planning.budget)
    }

    fn new(
        program: &Program,
        factors: Vec<Factor>,
        has_filter: bool,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let is_everywhere = |factor: &Factor| factor.expr == Expr::Epsilon;
        let exprs = factors
            .iter()
            .map(|factor| if is_everywhere(factor) { Expr::Nothing } else { factor.expr.clone() });
        let nfa = thompson::build_set(&Expr::set_of(exprs), &program.universe.operators(), budget)?;
        let (alphabet, everywhere) = (
            program.alphabet(),
            (0..factors.len()).filter(|&member| is_everywhere(&factors[member])),
        );
        let dfa = minimal(&nfa, alphabet, Policy::Overlapping, budget)?;
        budget.fit(16 * dfa.state_count() * alphabet.class_count())?;

        let rests = has_filter && factors.iter().all(|factor| factor.is_whole);
        let mut reported = Interner::default();
        let columns = Columns::of_pass(&dfa, alphabet, |state, context| {
            match dfa.verdict(state).before(context) {
                Some(accept) => {
                    sets::IDLE + 1 + reported.intern(&dfa.actions().accepts[accept.index()].members)
                }
                None if rests && dfa.starts()[0].contains(&Some(state)) => sets::IDLE,
                None => 0,
            }
        });
        let mut lists = vec![everywhere.collect(), Vec::new(), Vec::new()];
        lists.extend(reported.into_values().into_iter().cloned());
        Ok(Self {
            looks_ahead: dfa
                .actions()
                .verdicts
                .iter()
                .any(|verdict| looks_ahead(verdict, alphabet)),
            factors,
            columns,
            lists,
        })
    }
}

/// The DFA that tells whether a text has a match of `expr`, if it is small.
fn check(planning: &mut Planning, expr: &Expr) -> Option<Columns> {
    let (program, policy) = (planning.program, Policy::Earliest { persistent: true });
    let build = |budget: &mut Budget| {
        let nfa = thompson::build(expr, 0, &program.universe.operators(), budget)?;
        minimal(&nfa, program.alphabet(), policy, budget)
    };
    let most_states = if planning.options.always_nests { 8 } else { CHECK_STATES };
    let dfa = planning.budget.attempt(most_states, 4, build)?;
    Some(Columns::of_check(&dfa, program.alphabet())).filter(|dfa| dfa.cells.len() <= CHECK_CELLS)
}
