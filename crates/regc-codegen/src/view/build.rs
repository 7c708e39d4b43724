//! Making the view of an ε-NFA or a DFA.

use std::collections::BTreeMap;

use regc_subset::{Automaton, DfaId, EpsilonClosure, Policy, ProgramId, Source, Subsets};
use regc_thompson::{
    Budget, ClassId, ContextId, INVALID, Id, Label, LimitError, Nfa, NfaId, SymbolSet,
};

use super::labels::{Labels, quote_name};
use super::{Column, Request, Row, Stage, View};
use crate::Error;
use crate::compiler::{Compiler, Stages};
use crate::minimize::MinId;
use crate::program::Program;
use crate::source::Content;

/// The largest Σ that gets a column for each symbol.
const SMALL_SIGMA: usize = 256;
/// The longest subset that serves as the label of its state.
const SHORT_SUBSET: usize = 26;
/// The most members that a note lists.
const MOST_LISTED: usize = 40;

/// The columns of symbols, and those that each class fills.
pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) of_class: Vec<Vec<usize>>,
}

impl Columns {
    /// Without a finite Σ, only the `used` classes have columns.
    pub(super) fn new(program: &Program, used: impl Iterator<Item = ClassId>) -> Self {
        let alphabet = program.alphabet();
        let mut is_used = vec![false; alphabet.class_count()];
        used.for_each(|class| is_used[class.index()] = true);
        let classes = ClassId::first(alphabet.class_count())
            .map(|class| (class, alphabet.members(class).without(&SymbolSet::single(INVALID))));
        let sets: Vec<_> = match &program.universe.sigma {
            Some(sigma) if sigma.len() <= SMALL_SIGMA => sigma
                .iter()
                .map(|symbol| (alphabet.class_of(symbol), SymbolSet::single(symbol)))
                .collect(),
            Some(sigma) => {
                classes.map(|(class, members)| (class, members.intersection(sigma))).collect()
            }
            None => classes.filter(|(class, _)| is_used[class.index()]).collect(),
        };
        let mut columns =
            Self { all: Vec::new(), of_class: vec![Vec::new(); alphabet.class_count()] };
        for (class, set) in sets.into_iter().filter(|(_, set)| !set.is_empty()) {
            columns.of_class[class.index()].push(columns.all.len());
            columns.all.push(Column::Symbols(set));
        }
        columns
    }

    fn position(&mut self, column: Column) -> usize {
        let known = self.all.iter().rposition(|known| *known == column);
        known.unwrap_or_else(|| {
            self.all.push(column);
            self.all.len() - 1
        })
    }
}

/// A set of states, as tables print it.
pub(super) fn set_label(names: &[String]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| quote_name(name)).collect();
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", quoted.join(",")) }
}

fn cut(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        items.truncate(most);
        items.push("…".into());
    }
    items
}

/// The name of a DFA state: A, B, … Z, AA, AB, …
pub fn letters(number: usize) -> String {
    let digits = std::iter::successors(Some(number), |number| (number / 26).checked_sub(1));
    digits
        .map(|number| char::from(b'A' + (number % 26) as u8))
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect()
}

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
                row.note.clone_from(&lexer.rules[nfa.rule_of(state).index()].name);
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

/// Names DFA states by their subsets.
struct Namer<'a> {
    program: &'a Program,
    subsets: &'a Subsets,
    closure: EpsilonClosure<'a>,
    most_listed: usize,
    by_subset: bool,
    unwraps: bool,
}

impl<'a> Namer<'a> {
    fn new(program: &'a Program, nfa: &'a Nfa, subsets: &'a Subsets, request: Request) -> Self {
        let most_listed = if request.max_rows == usize::MAX { usize::MAX } else { MOST_LISTED };
        Self {
            program,
            subsets,
            closure: EpsilonClosure::new(nfa),
            most_listed,
            by_subset: false,
            unwraps: false,
        }
    }

    fn subset(&mut self, state: DfaId) -> Vec<String> {
        let members = self
            .closure
            .of(self.subsets.kernel(state), None)
            .iter()
            .take(self.most_listed.saturating_add(1));
        cut(
            members.map(|&member: &NfaId| self.program.state_name(member)).collect(),
            self.most_listed,
        )
    }

    fn row(&mut self, state: DfaId) -> Row {
        let (subset, name) = (self.subset(state), letters(state.index()));
        let (label, note) = match self.by_subset {
            true if self.unwraps => (quote_name(&subset[0]), String::new()),
            true => (set_label(&subset), String::new()),
            false => (name.clone(), set_label(&subset)),
        };
        Row { name, label, note, subset: Some(subset), ..Row::default() }
    }

    /// A state of the minimal DFA is called after the first of the states that it merges.
    fn merged_row(&mut self, members: &[DfaId]) -> Row {
        let first = self.row(members[0]);
        let others: Vec<_> = members[1..]
            .iter()
            .take(MOST_LISTED + 1)
            .map(|&member| self.row(member))
            .map(|row| if row.note.is_empty() { row.label } else { row.note })
            .collect();
        let merged = if others.is_empty() {
            String::new()
        } else {
            format!("merged with {}", cut(others, MOST_LISTED).join(" "))
        };
        let name = if self.unwraps {
            first.subset.unwrap_or_default().swap_remove(0)
        } else {
            first.label.clone()
        };
        Row {
            name,
            label: first.label,
            note: format!("{} {merged}", first.note).trim().into(),
            ..Row::default()
        }
    }
}

/// What a state of a lexer, a search or a tagged DFA does besides accepting at the end.
fn behaviour<S: Id>(
    program: &Program,
    dfa: &Automaton<S>,
    state: S,
    request: Request,
) -> Vec<String> {
    let lexer = if let Content::Lexer(lexer) = &program.content { Some(lexer) } else { None };
    if lexer.is_none() && request.policy.is_none() {
        return Vec::new();
    }
    let contexts = program.alphabet().contexts();
    let only = |holds: &dyn Fn(usize) -> bool, word: &str| {
        let names: Vec<_> = (0..contexts.len())
            .filter(|&context| holds(context))
            .map(|context| format!("{:?}", contexts[context]))
            .collect();
        (!names.is_empty()).then(|| {
            if names.len() == contexts.len() {
                String::new()
            } else {
                format!(" {word} {}", names.join("/"))
            }
        })
    };
    let value = |source: &Source| {
        if let Source::Register(register) = source { format!("r{register}") } else { "here".into() }
    };
    let mut notes = Vec::new();
    for (entry, starts) in dfa.starts().iter().enumerate() {
        let mode = lexer
            .filter(|lexer| lexer.modes.len() > 1)
            .map_or(String::new(), |lexer| format!(" of {}", lexer.modes[entry]));
        let when =
            only(&|context| starts[context] == Some(state), "after").map(|when| mode + &when);
        notes.extend(when.filter(|when| !when.is_empty()).map(|when| format!("start{when}")));
    }
    let mut accepts: Vec<_> = dfa.verdict(state).accepts().collect();
    accepts.sort_unstable();
    accepts.dedup();
    for id in accepts {
        let accept = &dfa.actions().accepts[id.index()];
        let what = lexer.map_or(if accept.from_start { "match" } else { "later match" }, |lexer| {
            &lexer.rules[accept.rule.index()].name
        });
        let tags = if accept.tags.is_empty() {
            String::new()
        } else {
            format!(" ({})", accept.tags.iter().map(value).collect::<Vec<_>>().join(", "))
        };
        notes.extend(
            only(
                &|context| dfa.verdict(state).before(ContextId::new(context)) == Some(id),
                "before",
            )
            .map(|when| format!("{what}{tags}{when}")),
        );
    }
    let mut moving: BTreeMap<ProgramId, Vec<&SymbolSet>> = BTreeMap::new();
    for edge in dfa.edges(state).iter().filter(|edge| edge.program != ProgramId::EMPTY) {
        moving.entry(edge.program).or_default().push(program.alphabet().members(edge.class));
    }
    for (id, sets) in moving {
        let moves: Vec<_> = dfa.actions().programs[id.index()]
            .iter()
            .map(|step| format!("r{}={}", step.to, value(&step.from)))
            .collect();
        notes.push(format!(
            "on {} {}",
            Labels::new(program).short(&SymbolSet::union_of(sets)),
            moves.join(" ")
        ));
    }
    notes
}
