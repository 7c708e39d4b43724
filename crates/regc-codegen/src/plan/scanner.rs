//! The plan of an automaton that looks for the end of a match: for search, captures or a lexer.

use regc_subset::{Accept, Move, ProgramId, Source};
use regc_thompson::{Alphabet, ContextId, Id, LimitError};

use super::choose::{self, Role, Shape};
use super::leaps::leaps;
use super::table::Rows;
use super::{Cells, Digrams, Direct, Planner, Table};
use crate::base::options::Kernel;
use crate::dfa::{MinDfa, MinId};
use crate::runtime::kernel::search::FROM_START;

#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) dfa: MinDfa,
    pub(crate) form: Form,
}

#[derive(Debug)]
pub(crate) enum Form {
    Direct(Direct),
    /// As `runtime/kernel/table.rs` reads it.
    Table {
        table: Table,
        contexts: usize,
        skim: Option<Skim>,
        /// The lists of moves and the matches, if there are tags.
        code: Option<Cells>,
    },
}

/// As `runtime/kernel/skim.rs` reads it.
#[derive(Debug)]
pub(crate) struct Skim {
    pub(crate) stride: u32,
    pub(crate) base: usize,
    pub(crate) digrams: Option<Digrams>,
}

impl Scanner {
    /// What a scan reports for `accept`: its rule from 1, or in a search whether it began later.
    pub(crate) fn label(accept: &Accept) -> usize {
        if accept.from_start { FROM_START + accept.rule.index() } else { FROM_START + 1 }
    }

    /// Whether the start state depends on the symbol before.
    pub(crate) fn looks_behind(&self) -> bool {
        self.dfa.starts().iter().any(|row| row.iter().any(|start| *start != row[0]))
    }

    pub(super) fn table_bytes(&self) -> usize {
        match &self.form {
            Form::Direct(direct) => direct.tables.iter().map(|table| table.bytes.len()).sum(),
            Form::Table { table, code, skim, .. } => {
                let digrams =
                    skim.as_ref().and_then(|skim| skim.digrams.as_ref()).map_or(0, Digrams::bytes);
                table.cells.bytes.len() + code.as_ref().map_or(0, |code| code.bytes.len()) + digrams
            }
        }
    }
}

/// Whether `state` accepts whatever comes next.
pub(crate) fn surely_accepts(dfa: &MinDfa, state: MinId, alphabet: &Alphabet) -> bool {
    ContextId::first(alphabet.contexts().len())
        .all(|context| dfa.verdict(state).before(context).is_some())
}

impl Planner<'_> {
    /// The classes that a search skims by. Characters need two more: one that changes nothing,
    /// and one that stops.
    pub(super) fn skim_base(&self) -> usize {
        self.program.alphabet().class_count() + if self.reads_utf8() { 2 } else { 0 }
    }

    pub(super) fn scanner(&mut self, role: Role, dfa: MinDfa) -> Result<Scanner, LimitError> {
        let alphabet = self.program.alphabet();
        let classes = alphabet.class_count();
        let actions = dfa.actions();
        // Direct code has a line for each move and tag.
        let moves = dfa
            .states()
            .flat_map(|state| dfa.edges(state))
            .map(|edge| actions.programs[edge.program.index()].len());
        let tags =
            actions.accepts.first().map_or(0, |accept| accept.tags.len() * actions.accepts.len());
        let shape = Shape {
            states: dfa.state_count(),
            classes,
            edges: dfa.edge_count() + moves.sum::<usize>() + tags,
        };
        let shape =
            if role == Role::Skim { Shape { classes: self.skim_base(), ..shape } } else { shape };
        let (kernel, reason) = choose::scanner(shape, role, self.options.kernel);
        self.chose(role.subject(), kernel.name(), reason);
        if kernel == Kernel::Direct {
            return Ok(Scanner {
                form: Form::Direct(Direct::new(&dfa, alphabet, self.reads_utf8())),
                dfa,
            });
        }

        let all_contexts = ContextId::first(alphabet.contexts().len());
        let looks_ahead = actions.verdicts.iter().any(|verdict| {
            all_contexts.clone().any(|c| verdict.before(c) != verdict.before(ContextId::EDGE))
        });
        let contexts = if looks_ahead { all_contexts.len() } else { 1 };
        let has_tags = actions.accepts.iter().any(|accept| !accept.tags.is_empty());
        let register = |source: &Source| match *source {
            Source::Register(register) => register,
            Source::Here => actions.register_count,
        };
        let mut code = Vec::new();
        let mut append = |items: Vec<usize>| {
            code.extend(&items);
            code.len() - items.len()
        };
        let pairs = |moves: &[Move]| {
            [moves.len()]
                .into_iter()
                .chain(moves.iter().flat_map(|step| [step.to, register(&step.from)]))
                .collect()
        };
        let programs: Vec<_> = actions.programs.iter().map(|moves| append(pairs(moves))).collect();
        let accepts = actions.accepts.iter().map(|accept| match has_tags {
            true => append(
                [Scanner::label(accept), accept.tags.len()]
                    .into_iter()
                    .chain(accept.tags.iter().map(register))
                    .collect(),
            ),
            false => Scanner::label(accept),
        });
        let accepts: Vec<_> = accepts.collect();

        let stride = if kernel == Kernel::Stride { choose::skim_stride(shape) } else { 1 };
        let base = shape.classes;
        let quiet_cells = |state| {
            let (edges, verdict) = (dfa.edges(MinId::new(state)), dfa.verdict(MinId::new(state)));
            edges
                .iter()
                .filter(move |edge| verdict.before(alphabet.context_of(edge.class)).is_none())
                .map(|edge| (edge.class.index(), edge.to.index()))
                .chain((base > classes).then_some((classes, state)))
        };
        let mut rows = Rows::default();
        for state in dfa.states() {
            let edges = dfa.edges(state).iter();
            let next = edges.clone().map(|edge| (edge.class.index(), edge.to.index()));
            let verdict = ContextId::first(contexts).filter_map(|c| {
                Some((classes + c.index(), accepts[dfa.verdict(state).before(c)?.index()]))
            });
            // A table has either programs or leaps after its contexts. Without a match that
            // reports tags, as when their rule is hidden, nothing reads what the programs write.
            let moving = edges
                .filter(|edge| has_tags && edge.program != ProgramId::EMPTY)
                .map(|edge| (edge.class.index(), programs[edge.program.index()]));
            let leaping = if stride > 1 {
                leaps(state.index(), stride, base, quiet_cells)
            } else {
                Vec::new()
            };
            rows.push_row(next.chain(verdict).chain(
                moving.chain(leaping).map(|(column, value)| (classes + contexts + column, value)),
            ));
        }
        let columns =
            classes + contexts + if has_tags || stride > 1 { base.pow(stride) } else { 0 };
        let holds_states =
            |column| column < classes || (stride > 1 && column >= classes + contexts);
        let table =
            rows.into_table(columns, holds_states, kernel == Kernel::Packed, self.budget)?;
        let digrams =
            || Digrams::new(|symbol| alphabet.class_of(symbol).index(), classes, classes + 1);
        let skim =
            (stride > 1).then(|| Skim { stride, base, digrams: (base > classes).then(digrams) });
        let code = has_tags.then(|| Cells::new(code.into_iter()));
        Ok(Scanner { dfa, form: Form::Table { table, contexts, skim, code } })
    }
}
