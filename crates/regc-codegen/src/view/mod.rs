//! An automaton of any stage as a table of named rows and labelled columns.
//!
//! The ε-NFA, the DFA and the minimal DFA have different types, and their edges read classes of
//! symbols. A [`View`] hides both facts, so that each output format is written only once.
//!
//! | module | job |
//! |---|---|
//! | `build`, `powerset` | Make a view from an automaton |
//! | `columns`, `names`, `notes` | Choose its columns, and the names of and notes on its states |
//! | `labels` | Writes sets of symbols |
//! | `table`, `tree` | Print a view as a table, and an expression as a tree |

mod build;
mod columns;
mod labels;
mod names;
mod notes;
mod powerset;
mod table;
mod tree;

pub use labels::{Labels, quote_name};
#[cfg(feature = "classroom")]
pub(crate) use names::abridged;
pub use names::letters;
pub use table::align;
#[cfg(feature = "classroom")]
pub(crate) use table::cut_note;
pub use tree::expression_tree;

use std::collections::BTreeMap;

use regc_backend::base::diagnostics::Error;
use regc_backend::driver::Compiler;
use regc_backend::source::program::Program;
use regc_subset::Policy;
use regc_thompson::{Assertion, Limit, SymbolSet};

/// The number of columns after which a table is cut, unless `--full` is given.
pub const MOST_COLUMNS: usize = 64;

/// A stage of the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The expression.
    Ast,
    /// The ε-NFA.
    Nfa,
    /// The DFA of the subset construction, with its subsets.
    Dfa,
    /// The minimal DFA.
    Min,
}

/// Which automaton to view, and how much of it.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The stage. The expression has no view, and gives that of its ε-NFA.
    pub stage: Stage,
    /// The variant of the subset construction, or `None` for the one that the source calls for.
    pub policy: Option<Policy>,
    /// The most states that get a row. `usize::MAX` also turns off the cutting of long subsets.
    pub max_rows: usize,
    /// Whether the ∅ state is left out even over a finite Σ.
    pub partial: bool,
}

impl Request {
    /// Returns the request for every state of the automaton at `stage`.
    pub fn whole(stage: Stage) -> Self {
        Self { stage, policy: None, max_rows: usize::MAX, partial: false }
    }
}

/// What an edge reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// One of these symbols.
    Symbols(SymbolSet),
    /// Nothing.
    Epsilon,
    /// Nothing, where an assertion holds.
    Look(Assertion),
}

impl Column {
    /// Returns the symbols that the column reads, or `None` if it reads nothing.
    pub fn symbols(&self) -> Option<&SymbolSet> {
        match self {
            Self::Symbols(set) => Some(set),
            Self::Epsilon | Self::Look(_) => None,
        }
    }
}

/// An edge that leaves a row. Edges sort by their column first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Transition {
    /// What the edge reads, as an index into [`View::columns`].
    pub column: usize,
    /// The number of the target state. In a view that is cut, that state may have no row.
    pub to: usize,
}

/// A state.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// Its name.
    pub name: String,
    /// What tables and pictures call it: its subset where those are short, otherwise its name.
    pub label: String,
    /// Whether it is a start state.
    pub is_start: bool,
    /// Whether it accepts at the end of the input.
    pub is_accepting: bool,
    /// The names of its NFA states, at the `dfa` stage.
    pub subset: Option<Vec<String>>,
    /// A remark on the state, such as the rule that it accepts. It may be empty.
    pub note: String,
    /// Its edges, sorted and without duplicates.
    pub edges: Vec<Transition>,
}

impl Row {
    /// Returns the cells of the row that are not empty. A cell is the edges of one column.
    pub(crate) fn cells(&self) -> impl Iterator<Item = &[Transition]> {
        self.edges.chunk_by(|a, b| a.column == b.column)
    }
}

/// An automaton to be shown.
#[derive(Clone, Debug)]
pub struct View {
    /// Whether it is a DFA.
    pub is_deterministic: bool,
    /// What its edges read. Over a small Σ there is a column for each symbol.
    pub columns: Vec<Column>,
    /// Its first states, or all of them.
    pub rows: Vec<Row>,
    /// The number of its states, with ∅ where that is shown.
    pub state_count: usize,
    /// The labels of the states that have no row, but are the target of an edge.
    labels_without_row: BTreeMap<usize, String>,
}

impl View {
    /// Returns what tables and pictures call state number `state`.
    pub fn label(&self, state: usize) -> &str {
        match self.rows.get(state) {
            Some(row) => &row.label,
            None => &self.labels_without_row[&state],
        }
    }

    /// Returns whether some states have no row.
    pub fn is_cut(&self) -> bool {
        self.rows.len() < self.state_count
    }
}

/// Returns the table of `stage`, or the tree of the expression, with nothing cut.
pub(crate) fn show_table(
    compiler: &mut Compiler,
    program: &Program,
    stage: Stage,
) -> Result<String, Error> {
    let table = match stage {
        Stage::Ast => expression_tree(program, usize::MAX, &compiler.budget)?,
        _ => View::new(compiler, program, Request::whole(stage))?
            .table(&Labels::new(program), usize::MAX, &compiler.budget)
            .map_err(|error| program.refusal(error))?,
    };
    compiler
        .budget
        .check(Limit::Output, table.len() as u64)
        .map_err(|error| program.refusal(error))?;
    Ok(table)
}
