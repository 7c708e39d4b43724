//! The whole powerset table of a small NFA, with the rows that the construction never reaches.

use std::collections::{BTreeMap, BTreeSet};

use regc_backend::base::diagnostics::Error;
use regc_backend::driver::Compiler;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_subset::EpsilonClosure;
use regc_thompson::{ClassId, Diagnostic, Id, Nfa, NfaId};

use super::columns::Columns;
use super::names::set_label;
use super::{Row, View};

/// The most states of an NFA whose powerset is shown, which then has 4,096 rows.
const MOST_STATES: usize = 12;

/// An estimate of the steps, and also of the bytes, that one cell of the table takes.
const COST_OF_CELL: usize = 100;

impl View {
    /// Returns a view with a row for every set of NFA states, in order of size.
    pub fn of_all_subsets(compiler: &mut Compiler, program: &Program) -> Result<Self, Error> {
        require_small_nfa(program)?;
        let nfa = &program.nfa;
        let alphabet = program.alphabet();
        let mut closure = EpsilonClosure::new(nfa);

        // The subsets that the construction reaches. The first is the start.
        let stages = compiler.stages(program, true)?;
        let mut reached: Vec<Vec<NfaId>> = Vec::new();
        if let Some(subsets) = &stages.subsets {
            for state in stages.dfa.states() {
                reached.push(closure.of(subsets.seeds(state), None).to_vec());
            }
        }

        let sets = powerset(nfa);
        let row_of_set: BTreeMap<&[NfaId], usize> =
            sets.iter().map(Vec::as_slice).zip(0..).collect();
        let classes = || ClassId::first(alphabet.class_count());
        let all_states: Vec<_> = nfa.states().collect();
        let is_used = |class: &ClassId| !nfa.moves(&all_states, *class, alphabet).is_empty();
        let columns = Columns::new(program, classes().filter(is_used));
        let cost = COST_OF_CELL * sets.len() * columns.list.len();
        compiler.budget.spend(cost).map_err(|error| program.refusal(error))?;
        compiler.budget.fit(cost).map_err(|error| program.refusal(error))?;

        let mut rows = Vec::new();
        for set in &sets {
            let mut edges = Vec::new();
            for class in classes() {
                let to = row_of_set[closure.of(nfa.moves(set, class, alphabet), None)];
                edges.extend(columns.transitions(class, to));
            }
            edges.sort_unstable();
            let subset: Vec<_> = set.iter().map(|&state| program.state_name(state)).collect();
            let name = set_label(&subset);
            rows.push(Row {
                label: name.clone(),
                name,
                is_start: *set == reached[0],
                is_accepting: set.iter().any(|&state| nfa.is_accepting(state)),
                subset: Some(subset),
                note: String::new(),
                edges,
            });
        }
        mark_unreachable(&mut rows, reached.iter().map(|set| row_of_set[&set[..]]));
        Ok(Self {
            is_deterministic: true,
            columns: columns.list,
            state_count: rows.len(),
            rows,
            labels_without_row: BTreeMap::new(),
        })
    }
}

fn require_small_nfa(program: &Program) -> Result<(), Error> {
    let nfa = &program.nfa;
    let is_lexer = matches!(program.content, Content::Lexer(_));
    if nfa.state_count() <= MOST_STATES && !nfa.has_assertions() && !is_lexer {
        return Ok(());
    }
    let message = format!(
        "`--all-subsets` needs an NFA of at most {MOST_STATES} states, without assertions or \
         rules; this one has {}",
        nfa.state_count()
    );
    Err(program.error(Diagnostic::error(message).help("drop it to see the reachable subsets")))
}

/// Returns every set of states of `nfa`, sorted by size and then by members.
fn powerset(nfa: &Nfa) -> Vec<Vec<NfaId>> {
    // Bit `n` says whether state `n` is a member.
    let members =
        |bits: usize| nfa.states().filter(|state| bits >> state.index() & 1 == 1).collect();
    let mut sets: Vec<Vec<NfaId>> = (0..1 << nfa.state_count()).map(members).collect();
    sets.sort_by_key(|set| (set.len(), set.clone()));
    sets
}

/// Puts a note on each row that is neither among the `reached` ones nor the target of one. The
/// targets add the empty set, which the construction does not count as a state.
fn mark_unreachable(rows: &mut [Row], reached: impl Iterator<Item = usize>) {
    let mut reachable = BTreeSet::new();
    for number in reached {
        reachable.insert(number);
        reachable.extend(rows[number].edges.iter().map(|edge| edge.to));
    }
    for (number, row) in rows.iter_mut().enumerate() {
        if !reachable.contains(&number) {
            row.note = "unreachable".into();
        }
    }
}
