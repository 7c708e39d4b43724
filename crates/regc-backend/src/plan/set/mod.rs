//! The plan that tells which members of a set match.
//!
//! # Problem
//!
//! One DFA can report every member that matches, in one pass over the input. But its states must
//! tell the progress of all members at once, so their number can be the product of those of the
//! members' DFAs. A few members such as `a.*b` are enough to make it too large.
//!
//! # Idea
//!
//! The *main DFA* has the members themselves while it stays small. Otherwise it has only a *factor*
//! of the difficult ones: a short expression of which every match of the member contains a match.
//! A member whose factor is seen is then *checked* by itself, and most members never are.
//!
//! 1. `main_dfa.rs` tries shorter and shorter factors (`factors.rs`) until the DFA is small enough.
//! 2. `checks.rs` builds a DFA for each member that is not whole in the main DFA. If even that is
//!    too large, the member's NFA is simulated.
//! 3. `tables.rs` lays the DFAs out for the runtime module `sets`, which runs the plan.
//!
//! # Example
//!
//! Take a set with `GET` and `error.*timeout`, and with so many others that it needs factors. The
//! main DFA has `GET` and `timeout`. Where it finds `GET`, that member has matched. Where it first
//! finds `timeout`, the DFA of `error.*timeout` runs, and its answer is final.
//!
//! # Invariants
//!
//! - A text that has a match of a member has a match of its factor.
//! - Only whether a member matches is asked, and not where. So the plan may replace a member by
//!   any expression that matches in the same texts, as [`trimmed`] does.

mod checks;
mod factors;
mod main_dfa;
mod tables;

use regc_thompson::CollectVec;
use regc_thompson::LimitError;

use self::checks::Checks;
use self::factors::trimmed;
use self::main_dfa::MainDfa;
use super::Planning;
use super::outline::Choice;
use super::search::Search;
use super::search::candidates::Candidates;
use super::tables::cells::Cells;
use crate::base::text::counted;
use crate::runtime::search::sets;

/// The plan of a set.
#[derive(Debug)]
pub(crate) struct Set {
    /// The tables, by the numbers that the runtime module `sets` gives them.
    pub(crate) tables: [Cells; 5],
    pub(crate) sizes: sets::Sizes,
    /// The number of distinct reports of the main DFA.
    pub(crate) report_count: usize,
    /// The number of members of which the main DFA has only a factor.
    pub(crate) checked_count: usize,
    /// The number of those whose check needs the NFA.
    pub(crate) simulated_count: usize,
}

impl Set {
    /// `search` is the search for the union of the members. It gets a Pike VM if a check needs one.
    pub(super) fn new(planning: &mut Planning, search: &mut Search) -> Result<Self, LimitError> {
        let program = planning.program;
        let members =
            program.expr().iter().flat_map(|set| set.members()).map(trimmed).collect_vec();
        // While no match is under way, a prefilter is quicker than the main DFA.
        let has_prefilter = matches!(&search.candidates, Candidates::Filtered(_))
            && !search.candidates.are_clustered();
        let main = MainDfa::best(planning, &members, has_prefilter)?;
        let checks = Checks::new(planning, search, &members, &main)?;

        let sizes = sets::Sizes {
            members: members.len(),
            classes: program.alphabet().class_count(),
            contexts: program.alphabet().contexts().len(),
            rows: main.table.rows,
            looks_ahead: main.looks_ahead,
            has_checks: checks.checked_count > 0,
        };
        let mut tables: [Vec<usize>; 5] = Default::default();
        tables[sets::MAPS] = [main.table.map, checks.maps].concat();
        tables[sets::MAIN] = main.table.cells;
        tables[sets::REPORTS] = reports_table(&main.reports);
        if sizes.has_checks {
            tables[sets::MEMBERS] = checks.records;
        }
        tables[sets::CHECKS] = checks.cells;
        Ok(Self {
            tables: tables.map(|table| Cells::new(table.into_iter())),
            sizes,
            report_count: main.reports.len(),
            checked_count: checks.checked_count,
            simulated_count: checks.simulated_count,
        })
    }

    /// Describes the plan for `regc stats`.
    pub(super) fn outline(&self) -> Choice {
        // Row 0 is the dead state, which does not count.
        let states = counted(self.sizes.rows - 1, "state");
        let members = counted(self.sizes.members, "member");
        let part = |name, count: usize, what: &str| {
            (count > 0).then(|| Choice::new("members", name, format!("{count} {what}")))
        };
        let why_checked = "would make it too large, so it finds a factor of each, and then that member is checked";
        let why_simulated = "of those have no small DFA of their own";
        Choice::new("set", "overlapping", format!("one DFA of {states} reports all of {members}"))
            .sized(self.tables.iter().map(|table| table.bytes.len()).sum())
            .with(part("checked", self.checked_count, why_checked))
            .with(part("simulated", self.simulated_count, why_simulated))
    }
}

/// Returns one table with the index at which the members of each report begin in it, then the index
/// at which the last report ends, and then all those members.
fn reports_table(reports: &[Vec<usize>]) -> Vec<usize> {
    let mut index = reports.len() + 1;
    let mut table = vec![index];
    for members in reports {
        index += members.len();
        table.push(index);
    }
    table.extend(reports.iter().flatten());
    table
}
