//! Lays a scanner out as one table, for the runtime modules `table`, `tagged` and `strided`.
//!
//! # Problem
//!
//! In each step, a scan needs the next state and the match that ends here. Some scans need more:
//! the moves of a tagged DFA, or the state after several symbols.
//!
//! # Idea
//!
//! All that is known of a state goes into its row, so one table and one function to read it serve
//! for everything, whether the table is dense or packed. A row has these columns, in order:
//!
//! ```text
//! columns      how many                 a cell holds
//! next         one for each class       the next state
//! accept       one for each context,    the match that ends before a symbol of that context:
//!              or one for all           its label, or with tags its place in the tag code
//! wants more   one, only in a lexer     1 if more input could change the match
//! extra        one for each class       with tags: the place of the edge's moves in the tag code
//!              or base ^ stride         in a strided search: the state after `stride` classes
//! ```
//!
//! The extra column for several classes is the number that has them as its digits, the first class
//! highest.
//!
//! # Example
//!
//! A strided search for `ab` on bytes has three classes, say 0 for other bytes, 1 for `a` and 2 for
//! `b`. Columns 0 to 2 hold the next states, and column 3 the label. With a stride of 4, there are
//! 81 extra columns from 4 on. The bytes `xaxa` are the digits 0101 in base 3, or 10, so column 14
//! holds the state after them. The cell for `xabx` is empty, because a match ends inside it.
//!
//! # Invariants
//!
//! - An empty cell reads as 0: the dead state, no match, or no moves.
//! - A stride never steps over a match. Its cell is empty if the DFA dies on one of its symbols, or
//!   has a match before one.
//! - No table has both tags and strides, so they can share the extra columns.

use regc_subset::ProgramId;
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, ContextId, Id, LimitError};

use super::tag_code::TagCode;
use super::{Role, label};
use crate::dfa::{MinDfa, MinId, looks_ahead};
use crate::plan::Planning;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::transitions::{Rows, Table};

/// The tables of a scanner that is not direct code.
#[derive(Debug)]
pub(crate) struct ScanTable {
    pub(crate) table: Table,
    pub(crate) columns: Columns,
    /// The lists of moves and the matches, if there are tags. See `tag_code.rs`.
    pub(crate) tag_code: Option<Cells>,
    /// Present if a step can take several symbols.
    pub(crate) strides: Option<Strides>,
}

/// Where the groups of columns are. The next state for a class is in the column with its number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Columns {
    /// The first column of matches. It is also the number of classes.
    pub(crate) first_accept: usize,
    /// The number of columns of matches. It is 1 if no match depends on the next symbol.
    pub(crate) accept_count: usize,
    /// For a lexer, the column that says whether more input could change the match.
    pub(crate) wants_more: Option<usize>,
    /// The first column of moves or of strides.
    pub(crate) first_extra: usize,
}

/// How a strided search finds the column for several bytes.
#[derive(Debug)]
pub(crate) struct Strides {
    /// The number of bytes in a step: 2 or 4.
    pub(crate) stride: u32,
    /// The number of values that the class of one byte can have. See [`stride_base`].
    pub(crate) base: usize,
    /// Where the symbols are characters, the tables that give a class to each of their bytes.
    pub(crate) suffixes: Option<SuffixTables>,
}

/// Returns the number of classes that a byte can have in a strided search.
///
/// A stride is a fixed number of bytes, so characters need two classes beyond the alphabet's. The
/// first is *idle*: it leaves the state as it is, and each byte of a character but the last has it.
/// The second has no edges, and so ends the strides at a byte that they cannot handle.
pub(in crate::plan) fn stride_base(planning: &Planning) -> usize {
    planning.program.alphabet().class_count() + if planning.reads_utf8 { 2 } else { 0 }
}

impl ScanTable {
    /// Builds the table of `dfa`. A `stride` of 1 gives it no columns for strides.
    pub(in crate::plan) fn new(
        planning: &mut Planning,
        dfa: &MinDfa,
        role: Role,
        stride: u32,
        is_packed: bool,
    ) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let columns = Columns::new(dfa, alphabet, role);
        // If no match reports a tag, as when the rule with tags is hidden, no register is read.
        let has_tags = dfa.actions().accepts.iter().any(|accept| !accept.tags.is_empty());
        let tag_code = has_tags.then(|| TagCode::new(dfa, role));
        let strides = (stride > 1).then(|| Strides::new(planning, stride));

        let builder = RowBuilder {
            dfa,
            alphabet,
            columns,
            tag_code: tag_code.as_ref(),
            strides: strides.as_ref(),
        };
        let mut rows = Rows::default();
        for state in dfa.states() {
            rows.push_row(builder.row(state).into_iter().map(|cell| (cell.column, cell.value)));
        }
        let holds_states = |column| {
            column < columns.first_accept || (strides.is_some() && column >= columns.first_extra)
        };
        let table =
            rows.into_table(builder.column_count(), holds_states, is_packed, planning.budget)?;
        let tag_code = tag_code.map(|code| Cells::new(code.cells.into_iter()));
        Ok(Self { table, columns, tag_code, strides })
    }

    /// Returns the size of all its tables in the compiled program.
    pub(in crate::plan) fn bytes(&self) -> usize {
        let suffixes = self.strides.as_ref().and_then(|strides| strides.suffixes.as_ref());
        self.table.cells.bytes.len()
            + self.tag_code.as_ref().map_or(0, |code| code.bytes.len())
            + suffixes.map_or(0, SuffixTables::bytes)
    }
}

impl Columns {
    fn new(dfa: &MinDfa, alphabet: &Alphabet, role: Role) -> Self {
        let verdicts = &dfa.actions().verdicts;
        let depends_on_next = verdicts.iter().any(|verdict| looks_ahead(verdict, alphabet));
        let first_accept = alphabet.class_count();
        let accept_count = if depends_on_next { alphabet.contexts().len() } else { 1 };
        let wants_more = (role == Role::Lexer).then_some(first_accept + accept_count);
        let first_extra = first_accept + accept_count + usize::from(wants_more.is_some());
        Self { first_accept, accept_count, wants_more, first_extra }
    }
}

impl Strides {
    fn new(planning: &Planning, stride: u32) -> Self {
        let alphabet = planning.program.alphabet();
        let idle_class = alphabet.class_count();
        let stop_class = idle_class + 1;
        let class_of = |symbol| alphabet.class_of(symbol).index();
        let suffixes =
            planning.reads_utf8.then(|| SuffixTables::new(class_of, idle_class, stop_class));
        Self { stride, base: stride_base(planning), suffixes }
    }
}

/// A cell that is not empty. In a column of states, the value is the index of a `MinId`.
struct Cell {
    column: usize,
    value: usize,
}

/// Some classes that the DFA can read without a match, and the state after them.
struct Path {
    /// The classes, as the digits of a number.
    digits: usize,
    to: MinId,
}

/// Works out the rows of a table.
struct RowBuilder<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    columns: Columns,
    tag_code: Option<&'a TagCode>,
    strides: Option<&'a Strides>,
}

impl RowBuilder<'_> {
    fn column_count(&self) -> usize {
        let extra_count = match (self.tag_code, self.strides) {
            (Some(_), _) => self.alphabet.class_count(),
            (None, Some(strides)) => strides.base.pow(strides.stride),
            (None, None) => 0,
        };
        self.columns.first_extra + extra_count
    }

    /// Returns the cells of `state` that are not empty.
    fn row(&self, state: MinId) -> Vec<Cell> {
        let edges = self.dfa.edges(state);
        let mut row = edges
            .iter()
            .map(|edge| Cell { column: edge.class.index(), value: edge.to.index() })
            .collect_vec();
        self.add_accepts(state, &mut row);
        if let Some(column) = self.columns.wants_more
            && (!edges.is_empty() || looks_ahead(self.dfa.verdict(state), self.alphabet))
        {
            row.push(Cell { column, value: 1 });
        }
        if let Some(code) = self.tag_code {
            for edge in edges.iter().filter(|edge| edge.program != ProgramId::EMPTY) {
                let column = self.columns.first_extra + edge.class.index();
                row.push(Cell { column, value: code.program_places[edge.program.index()] });
            }
        } else if let Some(strides) = self.strides {
            for Path { digits, to } in self.paths_without_match(state, strides) {
                row.push(Cell { column: self.columns.first_extra + digits, value: to.index() });
            }
        }
        row
    }

    fn add_accepts(&self, state: MinId, row: &mut Vec<Cell>) {
        for context in ContextId::first(self.columns.accept_count) {
            let Some(accept) = self.dfa.verdict(state).before(context) else { continue };
            let value = match self.tag_code {
                Some(code) => code.accept_places[accept.index()],
                None => label(&self.dfa.actions().accepts[accept.index()]),
            };
            row.push(Cell { column: self.columns.first_accept + context.index(), value });
        }
    }

    /// Returns the paths of one stride from `state` on which the DFA neither dies nor matches.
    fn paths_without_match(&self, state: MinId, strides: &Strides) -> Vec<Path> {
        let idle_class = strides.suffixes.is_some().then_some(self.alphabet.class_count());
        let mut paths = vec![Path { digits: 0, to: state }];
        for _ in 0..strides.stride {
            let mut longer = Vec::new();
            for path in paths {
                let shifted = path.digits * strides.base;
                let verdict = self.dfa.verdict(path.to);
                for edge in self.dfa.edges(path.to) {
                    if verdict.before(self.alphabet.context_of(edge.class)).is_none() {
                        longer.push(Path { digits: shifted + edge.class.index(), to: edge.to });
                    }
                }
                if let Some(idle_class) = idle_class {
                    longer.push(Path { digits: shifted + idle_class, to: path.to });
                }
            }
            paths = longer;
        }
        paths
    }
}
