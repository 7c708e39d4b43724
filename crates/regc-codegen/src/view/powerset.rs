//! The whole powerset table of a small NFA, with the rows that the construction never reaches.

use std::collections::{BTreeMap, BTreeSet};

use regc_subset::EpsilonClosure;
use regc_thompson::{ClassId, Diagnostic, Id, NfaId};

use super::columns::Columns;
use super::names::set_label;
use super::{Row, View};
use crate::base::diagnostics::Error;
use crate::driver::Compiler;
use crate::source::Content;
use crate::source::program::Program;

const MOST_STATES: usize = 12;

impl View {
    /// A row for every set of NFA states, in order of size.
    pub fn of_all_subsets(compiler: &mut Compiler, program: &Program) -> Result<Self, Error> {
        let (nfa, alphabet) = (&program.nfa, program.alphabet());
        if nfa.state_count() > MOST_STATES
            || nfa.has_assertions()
            || matches!(program.content, Content::Lexer(_))
        {
            let message = format!(
                "`--all-subsets` needs an NFA of at most {MOST_STATES} states, without assertions or rules; this one has {}",
                nfa.state_count()
            );
            return Err(program
                .error(Diagnostic::error(message).help("drop it to see the reachable subsets")));
        }
        let stages = compiler.stages(program, true)?;
        let mut closure = EpsilonClosure::new(nfa);
        let seeds = stages
            .subsets
            .iter()
            .flat_map(|subsets| stages.dfa.states().map(|state| subsets.seeds(state)));
        let reached: Vec<Vec<NfaId>> =
            seeds.map(|seeds| closure.of(seeds, None).to_vec()).collect();

        let mut sets: Vec<Vec<NfaId>> = (0..1 << nfa.state_count())
            .map(|bits| nfa.states().filter(|state| bits >> state.index() & 1 == 1).collect())
            .collect();
        sets.sort_by_key(|set| (set.len(), set.clone()));
        let numbers: BTreeMap<&[NfaId], usize> = sets.iter().map(Vec::as_slice).zip(0..).collect();
        let classes = || ClassId::first(alphabet.class_count());
        let everything: Vec<_> = nfa.states().collect();
        let columns = Columns::new(
            program,
            classes().filter(|&class| !nfa.moves(&everything, class, alphabet).is_empty()),
        );
        let cells = sets.len() * columns.all.len();
        compiler
            .budget
            .spend(100 * cells)
            .and(compiler.budget.fit(100 * cells))
            .map_err(|error| program.refusal(error))?;

        let mut row = |set: &Vec<NfaId>| {
            let mut edges = Vec::new();
            for class in classes() {
                let to = numbers[closure.of(nfa.moves(set, class, alphabet), None)];
                edges.extend(columns.of_class[class.index()].iter().map(|&column| (column, to)));
            }
            edges.sort_unstable();
            let subset: Vec<_> = set.iter().map(|&state| program.state_name(state)).collect();
            let (name, is_accepting) =
                (set_label(&subset), set.iter().any(|&state| nfa.is_accepting(state)));
            Row {
                label: name.clone(),
                name,
                is_start: *set == reached[0],
                is_accepting,
                subset: Some(subset),
                note: String::new(),
                edges,
            }
        };
        let mut rows: Vec<_> = sets.iter().map(&mut row).collect();
        let reachable: BTreeSet<_> = reached
            .iter()
            .flat_map(|set| {
                let number = numbers[&set[..]];
                rows[number].edges.iter().map(|edge| edge.1).chain([number])
            })
            .collect();
        (0..rows.len())
            .filter(|number| !reachable.contains(number))
            .for_each(|number| rows[number].note = "unreachable".into());
        Ok(Self {
            is_deterministic: true,
            columns: columns.all,
            state_count: rows.len(),
            rows,
            beyond: BTreeMap::new(),
        })
    }
}
