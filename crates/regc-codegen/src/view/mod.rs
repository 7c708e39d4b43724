//! An automaton of any stage as named rows and labelled columns, which every format is written from.

mod behaviour;
mod build;
mod columns;
mod labels;
mod names;
mod powerset;
mod table;
mod tree;

pub use labels::{Labels, quote_name};
pub use names::letters;
pub use table::align;
pub use tree::expression_tree;

use std::collections::BTreeMap;

use regc_subset::Policy;
use regc_thompson::{Limit, Look, SymbolSet};

use crate::base::diagnostics::Error;
use crate::driver::Compiler;
use crate::source::program::Program;

/// The columns at which a table is cut.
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
    /// The construction, if it is not the source's own.
    pub policy: Option<Policy>,
    /// The most rows.
    pub max_rows: usize,
    /// Whether the ∅ state is left out even over a finite Σ.
    pub partial: bool,
}

impl Request {
    /// All of the source's own automaton at `stage`.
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
    Look(Look),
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
    /// What else there is to say about it.
    pub note: String,
    /// Its edges, as a column and a row, in order.
    pub edges: Vec<(usize, usize)>,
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
    /// The labels of the later states that `rows` lead to.
    beyond: BTreeMap<usize, String>,
}

impl View {
    /// What tables and pictures call state number `state`.
    pub fn label(&self, state: usize) -> &str {
        self.rows.get(state).map_or_else(|| &self.beyond[&state], |row| &row.label)
    }
}

/// The whole table of `stage`.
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
