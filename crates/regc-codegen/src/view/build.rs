//! Makes the view of an ε-NFA or a DFA.
//!
//! Row `n` of a view is state `n` of its automaton. The compiler's DFAs are partial, but a textbook
//! shows a DFA over a finite Σ as complete. In that case the view gets one more state, the dead
//! state ∅, which has the highest number and takes every missing edge.

use std::collections::BTreeMap;

use regc_backend::base::diagnostics::Error;
use regc_backend::dfa::MinId;
use regc_backend::driver::{Compiler, Stages};
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_subset::{Automaton, DfaId, Policy};
use regc_thompson::{Budget, ClassId, Id, Label, LimitError, NfaId};

use super::columns::Columns;
use super::labels::quote_name;
use super::names::{LabelStyle, Namer};
use super::notes::notes;
use super::{Column, Request, Row, Stage, Transition, View};

/// Charges `budget` with an estimate of the steps and the bytes that `row` took.
fn charge(row: &Row, budget: &mut Budget) -> Result<(), LimitError> {
    let subset = row.subset.as_ref().map_or(0, Vec::len);
    budget.spend(100 + 10 * row.edges.len() + 40 * subset)?;
    budget.hold(250 + row.note.len() + 16 * row.edges.len() + 60 * subset)
}

impl View {
    /// Runs the passes that `request` needs, and returns the view that it asks for.
    pub fn new(
        compiler: &mut Compiler,
        program: &Program,
        request: Request,
    ) -> Result<Self, Error> {
        let is_file = matches!(program.content, Content::Automaton(_));
        let keep_subsets = request.stage == Stage::Dfa || is_file;
        let stages = match (request.stage, request.policy) {
            (Stage::Ast | Stage::Nfa, _) => {
                return Self::of_nfa(program, request.max_rows, &mut compiler.budget)
                    .map_err(|error| program.refusal(error));
            }
            (_, Some(policy)) => compiler.stages_under(policy, program, keep_subsets)?,
            (_, None) => compiler.stages(program, keep_subsets)?,
        };
        Self::of_stages(program, &stages, request, &mut compiler.budget)
            .map_err(|error| program.refusal(error))
    }

    /// Returns the view of the first `max_rows` states of the ε-NFA.
    pub fn of_nfa(
        program: &Program,
        max_rows: usize,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let nfa = &program.nfa;
        let states = || nfa.states().take(max_rows);
        let edges = || states().flat_map(|state| nfa.edges(state));
        budget.spend(edges().map(|edge| classes_of(program, edge.label).len()).sum())?;
        let used_classes = edges().flat_map(|edge| classes_of(program, edge.label)).copied();
        let mut columns = Columns::new(program, used_classes);

        let mut rows = Vec::new();
        for state in states() {
            let row = nfa_row(program, state, &mut columns);
            charge(&row, budget)?;
            rows.push(row);
        }
        for start in nfa.entries().iter().flatten() {
            if let Some(row) = rows.get_mut(start.index()) {
                row.is_start = true;
            }
        }
        let labels_without_row = edges()
            .filter(|edge| edge.to.index() >= max_rows)
            .map(|edge| (edge.to.index(), quote_name(&program.state_name(edge.to))))
            .collect();
        Ok(Self {
            is_deterministic: false,
            columns: columns.list,
            rows,
            state_count: nfa.state_count(),
            labels_without_row,
        })
    }

    /// Returns the view of the DFA or the minimal DFA of `stages`.
    ///
    /// If `stages` have their subsets, the states of the DFA are named after those, and so are the
    /// minimal states of an automaton file. Other states are called `q0`, `q1` and so on.
    pub fn of_stages(
        program: &Program,
        stages: &Stages,
        request: Request,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        // The subsets of the reverse DFA hold states of the reversed NFA.
        let reversed = match request.policy {
            Some(Policy::Backward) => Some(program.nfa.reversed(budget)?),
            _ => None,
        };
        let nfa = reversed.as_ref().unwrap_or(&program.nfa);
        let shown = request.max_rows.min(stages.dfa.state_count());
        let namer = stages
            .subsets
            .as_ref()
            .map(|subsets| Namer::new(program, nfa, subsets, request, shown));
        match namer {
            Some(mut namer) if request.stage == Stage::Dfa => {
                Self::of_dfa(program, &stages.dfa, request, budget, |state| namer.row(state))
            }
            Some(mut namer) if matches!(program.content, Content::Automaton(_)) => {
                // If the file holds a DFA, each subset is one of its states, which keeps its name.
                if namer.style == LabelStyle::Subset
                    && shown == stages.dfa.state_count()
                    && DfaId::first(shown).all(|state| namer.subset(state).len() == 1)
                {
                    namer.style = LabelStyle::OnlyMember;
                }
                let members = merged_states(stages);
                Self::of_dfa(program, &stages.min, request, budget, |state: MinId| {
                    namer.merged_row(&members[state.index()])
                })
            }
            _ => Self::of_dfa(program, &stages.min, request, budget, |state| {
                let name = format!("q{}", state.index());
                Row { label: name.clone(), name, ..Row::default() }
            }),
        }
    }

    /// Returns the view of `dfa`. `named_row` gives the row of a state with only its names filled
    /// in.
    fn of_dfa<S: Id>(
        program: &Program,
        dfa: &Automaton<S>,
        request: Request,
        budget: &mut Budget,
        mut named_row: impl FnMut(S) -> Row,
    ) -> Result<Self, LimitError> {
        let used_classes = dfa.states().flat_map(|state| dfa.edges(state)).map(|edge| edge.class);
        let columns = Columns::new(program, used_classes);
        let column_count = columns.list.len();
        let lacks_an_edge = |state| {
            let edges = dfa.edges(state).iter();
            edges.map(|edge| columns.of_class(edge.class).len()).sum::<usize>() < column_count
        };
        let is_complete = program.universe.sigma.is_some() && !request.partial;
        // The DFA of the empty language has no state, and a view needs one to start in.
        let has_dead_row = dfa.state_count() == 0 || is_complete && dfa.states().any(lacks_an_edge);
        let dead = dfa.state_count();

        let mut rows = Vec::new();
        let mut labels_without_row = BTreeMap::from([(dead, "∅".to_string())]);
        for state in dfa.states().take(request.max_rows) {
            let mut row = named_row(state);
            row.is_start = dfa.starts().iter().flatten().any(|&start| start == Some(state));
            row.is_accepting = dfa.is_accepting(state);
            for edge in dfa.edges(state) {
                row.edges.extend(columns.transitions(edge.class, edge.to.index()));
            }
            row.edges.sort_unstable();
            if is_complete && row.edges.len() < column_count {
                row.edges = completed(&row.edges, column_count, dead);
            }
            for edge in row.edges.iter().filter(|edge| edge.to >= request.max_rows) {
                labels_without_row
                    .entry(edge.to)
                    .or_insert_with(|| named_row(S::new(edge.to)).label);
            }
            let mut remarks = vec![row.note];
            remarks.extend(notes(program, dfa, state, request));
            remarks.retain(|remark| !remark.is_empty());
            row.note = remarks.join("; ");
            charge(&row, budget)?;
            rows.push(row);
        }
        if has_dead_row && dead < request.max_rows {
            rows.push(dead_row(&rows, column_count, request.stage));
        }
        Ok(Self {
            is_deterministic: true,
            columns: columns.list,
            rows,
            state_count: dead + usize::from(has_dead_row),
            labels_without_row,
        })
    }
}

/// Returns the classes that an NFA edge with `label` reads.
fn classes_of(program: &Program, label: Label) -> &[ClassId] {
    match label {
        Label::Set(set) => program.alphabet().classes(set),
        _ => &[],
    }
}

/// Returns the row of an NFA state. The columns for ε and for assertions are added as edges need
/// them.
fn nfa_row(program: &Program, state: NfaId, columns: &mut Columns) -> Row {
    let nfa = &program.nfa;
    let mut edges = Vec::new();
    for edge in nfa.edges(state) {
        let to = edge.to.index();
        match edge.label {
            Label::Set(_) => {
                for &class in classes_of(program, edge.label) {
                    edges.extend(columns.transitions(class, to));
                }
            }
            Label::Epsilon | Label::Tag(_) => {
                edges.push(Transition { column: columns.find_or_add(Column::Epsilon), to });
            }
            Label::Look(look) => {
                edges.push(Transition { column: columns.find_or_add(Column::Look(look)), to });
            }
        }
    }
    edges.sort_unstable();
    edges.dedup();

    let is_accepting = nfa.is_accepting(state);
    let note = match &program.content {
        Content::Lexer(lexer) if is_accepting => {
            let rule = nfa.rules()[nfa.rule_of(state).index()].owner;
            lexer.rules[rule.index()].name.clone()
        }
        _ => String::new(),
    };
    let name = program.state_name(state);
    Row { label: quote_name(&name), name, is_accepting, note, edges, ..Row::default() }
}

/// Returns, for each state of the minimal DFA, the DFA states that were merged into it.
fn merged_states(stages: &Stages) -> Vec<Vec<DfaId>> {
    let mut members = vec![Vec::new(); stages.min.state_count()];
    for state in stages.dfa.states() {
        if let Some(merged) = stages.merged[state.index()] {
            members[merged.index()].push(state);
        }
    }
    members
}

/// Returns the sorted `edges` of a DFA state, with an edge to `dead` for each column they lack.
fn completed(edges: &[Transition], column_count: usize, dead: usize) -> Vec<Transition> {
    let edge_for = |column| match edges.binary_search_by_key(&column, |edge| edge.column) {
        Ok(index) => edges[index],
        Err(_) => Transition { column, to: dead },
    };
    (0..column_count).map(edge_for).collect()
}

/// Returns the row of the dead state, which follows the rows of all the live states.
fn dead_row(live_rows: &[Row], column_count: usize, stage: Stage) -> Row {
    // An automaton file may have a live state that is called ∅.
    let mut name = "∅".to_string();
    while live_rows.iter().any(|row| row.name == name) {
        name.push('\'');
    }
    Row {
        label: name.clone(),
        name,
        is_start: live_rows.is_empty(),
        subset: (stage == Stage::Dfa).then(Vec::new),
        edges: completed(&[], column_count, live_rows.len()),
        ..Row::default()
    }
}
