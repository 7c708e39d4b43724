//! Making the view of an ε-NFA or a DFA.

use std::collections::BTreeMap;

use regc_subset::{Automaton, DfaId, Policy};
use regc_thompson::{Budget, Id, Label, LimitError};

use super::behaviour::behaviour;
use super::columns::Columns;
use super::labels::quote_name;
use super::names::{Namer, SHORT_SUBSET, set_label};
use super::{Column, Request, Row, Stage, View};
use crate::base::diagnostics::Error;
use crate::dfa::MinId;
use crate::driver::{Compiler, Stages};
use crate::source::Content;
use crate::source::program::Program;

fn charge(row: &Row, budget: &mut Budget) -> Result<(), LimitError> {
    let subset = row.subset.as_ref().map_or(0, Vec::len);
    budget.spend(100 + 10 * row.edges.len() + 40 * subset)?;
    budget.hold(250 + row.note.len() + 16 * row.edges.len() + 60 * subset)
}

impl View {
    /// The view that `request` asks for.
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

    /// The view of the ε-NFA.
    pub fn of_nfa(
        program: &Program,
        max_rows: usize,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let (nfa, alphabet) = (&program.nfa, program.alphabet());
        let states = || nfa.states().take(max_rows);
        let classes = |label| if let Label::Set(set) = label { alphabet.classes(set) } else { &[] };
        let labels = || states().flat_map(|state| nfa.edges(state)).map(|edge| edge.label);
        budget.spend(labels().map(|label| classes(label).len()).sum())?;
        let mut columns = Columns::new(program, labels().flat_map(classes).copied());
        let mut view = Self {
            is_deterministic: false,
            columns: Vec::new(),
            rows: Vec::new(),
            state_count: nfa.state_count(),
            beyond: BTreeMap::new(),
        };
        for state in states() {
            let name = program.state_name(state);
            let mut row = Row {
                label: quote_name(&name),
                name,
                is_accepting: nfa.is_accepting(state),
                ..Row::default()
            };
            for edge in nfa.edges(state) {
                let filled = match edge.label {
                    Label::Set(_) => classes(edge.label)
                        .iter()
                        .flat_map(|class| &columns.of_class[class.index()])
                        .copied()
                        .collect(),
                    Label::Epsilon | Label::Tag(_) => vec![columns.position(Column::Epsilon)],
                    Label::Look(look) => vec![columns.position(Column::Look(look))],
                };
                row.edges.extend(filled.into_iter().map(|column| (column, edge.to.index())));
                if edge.to.index() >= max_rows {
                    view.beyond.insert(edge.to.index(), quote_name(&program.state_name(edge.to)));
                }
            }
            row.edges.sort_unstable();
            row.edges.dedup();
            if let (Content::Lexer(lexer), true) = (&program.content, row.is_accepting) {
                row.note.clone_from(
                    &lexer.rules[nfa.rules()[nfa.rule_of(state).index()].owner.index()].name,
                );
            }
            charge(&row, budget)?;
            view.rows.push(row);
        }
        nfa.entries()
            .iter()
            .flatten()
            .filter(|start| start.index() < max_rows)
            .for_each(|start| view.rows[start.index()].is_start = true);
        Ok(Self { columns: columns.all, ..view })
    }

    /// The view of the DFA or the minimal DFA of `stages`.
    pub fn of_stages(
        program: &Program,
        stages: &Stages,
        request: Request,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let reversed = (request.policy == Some(Policy::Backward))
            .then(|| program.nfa.reversed(budget))
            .transpose()?;
        let mut namer = stages.subsets.as_ref().map(|subsets| {
            Namer::new(program, reversed.as_ref().unwrap_or(&program.nfa), subsets, request)
        });
        let shown = request.max_rows.min(stages.dfa.state_count());
        if let Some(namer) = &mut namer {
            // Two states of a DFA with assertions or priorities can have one subset.
            let is_plain = request.policy.is_none()
                && !program.nfa.has_assertions()
                && !matches!(program.content, Content::Lexer(_));
            namer.by_subset = is_plain
                && DfaId::first(shown)
                    .all(|state| set_label(&namer.subset(state)).chars().count() <= SHORT_SUBSET);
        }
        match namer {
            Some(mut namer) if request.stage == Stage::Dfa => {
                Self::of_dfa(program, &stages.dfa, request, budget, |state| namer.row(state))
            }
            Some(mut namer) if matches!(program.content, Content::Automaton(_)) => {
                let mut members = vec![Vec::new(); stages.min.state_count()];
                stages.dfa.states().for_each(|state| {
                    stages.merged[state.index()]
                        .into_iter()
                        .for_each(|min| members[min.index()].push(state))
                });
                // A DFA from a file keeps its names: each subset is one of its states.
                namer.unwraps = DfaId::first(shown).all(|state| namer.subset(state).len() == 1)
                    && namer.by_subset
                    && shown == stages.dfa.state_count();
                Self::of_dfa(program, &stages.min, request, budget, |state: MinId| {
                    namer.merged_row(&members[state.index()])
                })
            }
            _ => Self::of_dfa(program, &stages.min, request, budget, |state| Row {
                name: format!("q{}", state.index()),
                label: format!("q{}", state.index()),
                ..Row::default()
            }),
        }
    }

    fn of_dfa<S: Id>(
        program: &Program,
        dfa: &Automaton<S>,
        request: Request,
        budget: &mut Budget,
        mut named: impl FnMut(S) -> Row,
    ) -> Result<Self, LimitError> {
        let columns = Columns::new(
            program,
            dfa.states().flat_map(|state| dfa.edges(state)).map(|edge| edge.class),
        );
        let edges = |state| {
            dfa.edges(state).iter().flat_map(|edge| {
                columns.of_class[edge.class.index()].iter().map(|&column| (column, edge.to.index()))
            })
        };
        let is_complete = program.universe.sigma.is_some() && !request.partial;
        let width = |state| {
            dfa.edges(state)
                .iter()
                .map(|edge| columns.of_class[edge.class.index()].len())
                .sum::<usize>()
        };
        let has_dead_row = dfa.state_count() == 0
            || (is_complete && dfa.states().any(|state| width(state) < columns.all.len()));
        let dead = dfa.state_count();

        let (mut rows, mut beyond) = (Vec::new(), BTreeMap::from([(dead, "∅".to_string())]));
        for state in dfa.states().take(request.max_rows) {
            let mut row = named(state);
            row.is_start = dfa.starts().iter().flatten().any(|&start| start == Some(state));
            row.is_accepting = dfa.is_accepting(state);
            row.edges = edges(state).collect();
            row.edges.sort_unstable();
            if is_complete && row.edges.len() < columns.all.len() {
                let to = |column| {
                    row.edges
                        .binary_search_by_key(&column, |edge| edge.0)
                        .map_or(dead, |at| row.edges[at].1)
                };
                row.edges = (0..columns.all.len()).map(|column| (column, to(column))).collect();
            }
            for &(_, to) in row.edges.iter().filter(|edge| edge.1 >= request.max_rows) {
                beyond.entry(to).or_insert_with(|| named(S::new(to)).label);
            }
            let notes =
                [row.note.clone()].into_iter().chain(behaviour(program, dfa, state, request));
            row.note = notes.filter(|note| !note.is_empty()).collect::<Vec<_>>().join("; ");
            charge(&row, budget)?;
            rows.push(row);
        }
        if has_dead_row && dead < request.max_rows {
            let is_taken = |name: &String| rows.iter().any(|row| row.name == *name);
            let name =
                std::iter::successors(Some("∅".to_string()), |name| Some(format!("{name}'")))
                    .find(|name| !is_taken(name))
                    .unwrap_or_default();
            rows.push(Row {
                label: name.clone(),
                name,
                is_start: dead == 0,
                subset: (request.stage == Stage::Dfa).then(Vec::new),
                edges: (0..columns.all.len()).map(|column| (column, dead)).collect(),
                ..Row::default()
            });
        }
        Ok(Self {
            is_deterministic: true,
            columns: columns.all,
            rows,
            state_count: dead + usize::from(has_dead_row),
            beyond,
        })
    }
}
