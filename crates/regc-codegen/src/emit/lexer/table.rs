//! Printing a lexer's automaton as a table, for the kernels that take one step at a time.

use crate::emit::scan::table;
use crate::emit::scope::Scope;
use crate::plan::lexer::Lexing;
use crate::plan::scan::Form;
use crate::plan::scan::table::ScanTable;

/// A table that has been declared.
pub(super) struct Declared<'a> {
    /// What the names of its items begin with.
    pub(super) name: &'static str,
    /// The type that implements `table::Table`.
    pub(super) type_name: String,
    /// The code for the state in which a scan begins.
    pub(super) start: String,
    pub(super) cells: &'a ScanTable,
}

impl Declared<'_> {
    /// The code for whether more input could change the match of a scan that is in `state`.
    pub(super) fn wants_more(&self, state: &str) -> String {
        let Some(column) = self.cells.wants_more else {
            unreachable!("the table of a lexer has this column")
        };
        format!("{}_cell({state}, {column}) != 0", self.name)
    }
}

/// Declares the table, unless it is there. `entry` is the code for the number of the start state.
pub(super) fn declare<'a>(scope: &mut Scope, lexing: &'a Lexing, entry: &str) -> Declared<'a> {
    let (name, cells) = match (&lexing.table, &lexing.scanner.form) {
        (Some(cells), _) => ("careful", cells),
        (None, Form::Table(cells)) => ("longest", &**cells),
        (None, _) => unreachable!("the planner gives a table to a lexer that needs one"),
    };
    let start = table::declare(scope, name, &lexing.scanner, cells, entry);
    Declared { name, type_name: table::type_name(name), start, cells }
}
