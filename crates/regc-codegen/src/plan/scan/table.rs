//! A scanner as a table.

use regc_subset::ProgramId;
use regc_thompson::{ContextId, Id, LimitError};

use super::code::Code;
use super::{Role, label};
use crate::dfa::{MinDfa, MinId, looks_ahead};
use crate::plan::Planning;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::transitions::{Rows, Table};

/// Its first columns have the next state for each class.
#[derive(Debug)]
pub(crate) struct ScanTable {
    pub(crate) table: Table,
    /// The first column with the match that ends before a context, and the number of those.
    pub(crate) accepts: usize,
    pub(crate) contexts: usize,
    /// For a lexer, the column that says whether the next symbol matters.
    pub(crate) wants_more: Option<usize>,
    /// The first column with the moves for a class, or with a leap.
    pub(crate) extras: usize,
    /// The lists of moves and the matches, if there are tags.
    pub(crate) code: Option<Cells>,
    pub(crate) skim: Option<Skim>,
}

/// For the kernel `skim`. A leap's column has `stride` classes as digits in `base`.
#[derive(Debug)]
pub(crate) struct Skim {
    pub(crate) stride: u32,
    pub(crate) base: usize,
    pub(crate) suffixes: Option<SuffixTables>,
}

/// The classes that a search skims by. Characters need two more: one that changes nothing, and one
/// that stops.
pub(in crate::plan) fn skim_base(planning: &Planning) -> usize {
    planning.program.alphabet().class_count() + if planning.reads_utf8 { 2 } else { 0 }
}

impl ScanTable {
    pub(in crate::plan) fn new(
        planning: &mut Planning,
        dfa: &MinDfa,
        role: Role,
        stride: u32,
        is_packed: bool,
    ) -> Result<Self, LimitError> {
        let (alphabet, base) = (planning.program.alphabet(), skim_base(planning));
        let (classes, actions) = (alphabet.class_count(), dfa.actions());
        let looks_ahead = |verdict| looks_ahead(verdict, alphabet);
        let contexts =
            if actions.verdicts.iter().any(looks_ahead) { alphabet.contexts().len() } else { 1 };
        let wants_more = (role == Role::Lexer).then_some(classes + contexts);
        let extras = classes + contexts + usize::from(wants_more.is_some());
        // Without a match that reports tags, as when their rule is hidden, nothing reads a register.
        let code = actions
            .accepts
            .iter()
            .any(|accept| !accept.tags.is_empty())
            .then(|| Code::new(dfa, role));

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
            let (edges, verdict) = (dfa.edges(state), dfa.verdict(state));
            let next = edges.iter().map(|edge| (edge.class.index(), edge.to.index()));
            let accepts = ContextId::first(contexts).filter_map(|context| {
                let accept = verdict.before(context)?.index();
                let cell = code
                    .as_ref()
                    .map_or_else(|| label(&actions.accepts[accept]), |code| code.accepts[accept]);
                Some((classes + context.index(), cell))
            });
            let open = wants_more
                .filter(|_| !edges.is_empty() || looks_ahead(verdict))
                .map(|column| (column, 1));
            let extra = match &code {
                Some(code) => {
                    let moving = edges.iter().filter(|edge| edge.program != ProgramId::EMPTY);
                    moving
                        .map(|edge| (edge.class.index(), code.programs[edge.program.index()]))
                        .collect()
                }
                None if stride > 1 => leaps(state.index(), stride, base, quiet_cells),
                None => Vec::new(),
            };
            rows.push_row(
                next.chain(accepts)
                    .chain(open)
                    .chain(extra.into_iter().map(|(column, cell)| (extras + column, cell))),
            );
        }
        let columns = extras
            + if code.is_some() {
                classes
            } else if stride > 1 {
                base.pow(stride)
            } else {
                0
            };
        let holds_states = |column| column < classes || (stride > 1 && column >= extras);
        let table = rows.into_table(columns, holds_states, is_packed, planning.budget)?;
        let suffixes =
            || SuffixTables::new(|symbol| alphabet.class_of(symbol).index(), classes, classes + 1);
        let skim =
            (stride > 1).then(|| Skim { stride, base, suffixes: (base > classes).then(suffixes) });
        let code = code.map(|code| Cells::new(code.cells.into_iter()));
        Ok(Self { table, accepts: classes, contexts, wants_more, extras, code, skim })
    }

    pub(in crate::plan) fn bytes(&self) -> usize {
        let suffixes = self.skim.as_ref().and_then(|skim| skim.suffixes.as_ref());
        self.table.cells.bytes.len()
            + self.code.as_ref().map_or(0, |code| code.bytes.len())
            + suffixes.map_or(0, SuffixTables::bytes)
    }
}

/// For each `stride` classes that lead somewhere from `state`: those classes as the digits of one
/// number, and where they lead. `cells` gives the same for single classes.
fn leaps<Row: Iterator<Item = (usize, usize)>>(
    state: usize,
    stride: u32,
    class_count: usize,
    cells: impl Fn(usize) -> Row,
) -> Vec<(usize, usize)> {
    let longer = |leaps: Vec<(usize, usize)>, _| {
        leaps
            .into_iter()
            .flat_map(|(row, state)| {
                cells(state).map(move |(class, to)| (row * class_count + class, to))
            })
            .collect()
    };
    (0..stride).fold(vec![(0, state)], longer)
}
