//! The code of a scanner that runs from a table, by the runtime modules `table`, `tagged` and
//! `strided`.
//!
//! A scanner called `forward` gets the static `FORWARD_CELLS`, the function `forward_cell` that
//! reads it, and the unit type `Forward`, which implements the traits of those modules.

use regc_thompson::CollectVec;
use regc_thompson::Id;

use crate::emit::characters::declare_suffix_tables;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::scan::table::{ScanTable, Strides};
use crate::plan::scan::{Role, Scanner};

/// The table of a scanner, which has been declared.
#[derive(Clone, Copy)]
pub(in crate::emit) struct DeclaredTable<'a> {
    /// What the names of its items are made from.
    name: &'a str,
    scanner: &'a Scanner,
    pub(in crate::emit) plan: &'a ScanTable,
}

/// The code for the start state with the number `entry`, which is a constant if all are the same.
pub(super) fn start_state(starts: &[usize], entry: Expr) -> Expr {
    match starts {
        [first, others @ ..] if others.iter().all(|start| start == first) => (*first).into(),
        _ => array(starts.iter().copied()).index(entry),
    }
}

impl<'a> DeclaredTable<'a> {
    /// Declares the table of the scanner `name`, unless it is there.
    pub(in crate::emit) fn new(
        scope: &mut Scope,
        name: &'a str,
        scanner: &'a Scanner,
        plan: &'a ScanTable,
    ) -> Self {
        let table = Self { name, scanner, plan };
        if !scope.has(&table.type_name()) {
            table.declare_cells(scope);
        }
        table
    }

    /// The name of the type that stands for the table.
    pub(in crate::emit) fn type_name(self) -> String {
        self.name[..1].to_uppercase() + &self.name[1..]
    }

    /// The generic function `path` of the runtime, for this table.
    pub(in crate::emit) fn function(self, path: &str) -> String {
        generic(path, &[&self.type_name()])
    }

    fn cell(self, state: impl Into<Expr>, column: impl Into<Expr>) -> Expr {
        call_with(format!("{}_cell", self.name), [state.into(), column.into()])
    }

    /// The start state for each entry. The dead state is 0.
    fn starts(self) -> Vec<usize> {
        let starts = self.scanner.dfa.starts().iter().flatten();
        starts
            .map(|start| start.map_or(0, |id| self.plan.table.ids[id.index()] as usize))
            .collect_vec()
    }

    /// The code for the start state with the number `entry`.
    pub(in crate::emit) fn start(self, entry: impl Into<Expr>) -> Expr {
        start_state(&self.starts(), entry.into())
    }

    /// The code for whether more input could change the match of a scan that is in `state`. Only
    /// the table of a lexer can tell.
    pub(in crate::emit) fn wants_more(self, state: &str) -> Option<Expr> {
        self.plan.columns.wants_more.map(|column| binary(self.cell(state, column), "!=", 0u8))
    }

    fn declare_cells(self, scope: &mut Scope) {
        let cell =
            scope.transitions(&format!("{}_CELLS", self.name.to_uppercase()), &self.plan.table);
        let signature = Signature::from("fn cell(state: usize, column: usize) -> usize");
        scope.declare(inlined(signature.named(format!("{}_cell", self.name)), cell));

        let read = if self.scanner.role == Role::Reverse { "before" } else { "after" };
        let mut accept_column = Expr::from(self.plan.columns.first_accept);
        if self.plan.columns.accept_count > 1 {
            accept_column = binary(accept_column, "+", "context_of(symbol)");
        }
        let members = [
            inlined(
                "fn read(input: &[u8], at: usize) -> Option<scan::Symbol>",
                call!(read, "input", "at"),
            ),
            inlined("fn next(state: usize, class: usize) -> usize", self.cell("state", "class")),
            inlined(
                "fn accept(state: usize, symbol: Option<scan::Symbol>) -> usize",
                self.cell("state", accept_column),
            ),
        ];
        scope.implement("table::Table", &self.type_name(), members);
    }

    /// Declares the moves of a table that has tags, and returns the function that runs it.
    pub(in crate::emit) fn declare_tagged(self, scope: &mut Scope) -> Option<String> {
        let code = self.plan.tag_code.as_ref()?;
        let code_name = format!("{}_CODE", self.name.to_uppercase());
        if !scope.has(&code_name) {
            let code = scope.array(&code_name, "The lists of moves, and the matches.", code);
            let moves = self.cell("state", binary(self.plan.columns.first_extra, "+", "class"));
            let members = [
                inlined("fn moves(state: usize, class: usize) -> usize", moves),
                inlined("fn code(at: usize) -> usize", code.at("at")),
            ];
            scope.implement("tagged::Tagged", &self.type_name(), members);
        }
        // One more register holds the position.
        let registers = self.scanner.dfa.actions().register_count + 1;
        Some(generic("tagged::scan", &[&self.type_name(), &registers]))
    }

    /// The call that runs the table from `at`, and restarts it wherever it dies.
    pub(in crate::emit) fn restarting_scan(self, scope: &mut Scope) -> Expr {
        let starts = self.starts();
        let scan = self.function("table::scan_restarting");
        if !self.scanner.looks_behind() {
            return call!(scan, closure("_", starts[0]), "input", "at", "None");
        }
        scope.declare_private(static_("STARTS", array_type("usize", starts.len()), array(starts)));
        call!(scan, "|symbol| STARTS[context_of(symbol)]", "input", "at", "before(input, at)")
    }

    /// The closure that tells a scan whether a state could go on.
    fn wants_more_closure(self) -> Expr {
        self.wants_more("state").map_or_else(|| closure("_", false), |test| closure("state", test))
    }

    /// The scan of one symbol to a step, from `state` at `at`.
    fn scan_from(self, state: Expr) -> Block {
        let earliest = self.scanner.can_stop_early().then(|| {
            let scan = call!(self.function("table::scan_earliest"), "input", "at", &state);
            if_("is_earliest", return_(scan))
        });
        let scan = self.function("table::scan");
        block![earliest, value(call!(scan, self.wants_more_closure(), "input", "at", state))]
    }

    /// Implements the trait for steps of four bytes, and returns the code that takes such steps
    /// from the `table::Configuration` in the variable `from`.
    fn declare_strides(self, scope: &mut Scope, strides: &Strides) -> Expr {
        let Strides { stride, base, suffixes } = strides;
        // The classes of a step are the digits of its column. The last is added after the offset:
        // with the offset outermost, rustc spends one more instruction on the bounds check.
        let step = |state: Expr, leading: &[&str], last: &str| {
            let digits = leading.iter().map(|&class| atom(class));
            let number = digits.reduce(|high, digit| binary(binary(*base, "*", high), "+", digit));
            let shifted = binary(*base, "*", number.unwrap_or_else(|| atom("0")));
            self.cell(state, binary(binary(self.plan.columns.first_extra, "+", shifted), "+", last))
        };
        let four_bytes = match stride {
            4 => step(atom("state"), &["a", "b", "c"], "d"),
            _ => step(step(atom("state"), &["a"], "b"), &["c"], "d"),
        };
        let members = [
            inlined("fn byte_class(byte: u8) -> usize", "byte_class(byte)"),
            inlined("fn stride(state: usize, [a, b, c, d]: [usize; 4]) -> usize", four_bytes),
        ];
        scope.implement("strided::Strided", &self.type_name(), members);
        let Some(tables) = suffixes else {
            return call!(self.function("strided::over_bytes"), 0u8, "input", "from");
        };
        declare_suffix_tables(scope, tables);
        call!(
            self.function("strided::over_characters"),
            inlined_closure("before, byte: u8", "after_one(before, byte)"),
            inlined_closure("bytes: [u8; 3]", "after_two(bytes)"),
            "input",
            "from",
        )
    }
}

/// Declares what the scanner `name` needs, and returns the body of its function.
pub(super) fn body(scope: &mut Scope, name: &str, scanner: &Scanner, plan: &ScanTable) -> Block {
    let table = DeclaredTable::new(scope, name, scanner, plan);
    let start = table.start("entry");
    if let Some(scan) = table.declare_tagged(scope) {
        let wants_more = table.wants_more_closure();
        return call!(scan, wants_more, "input", "at", start, "usize::MAX", "tags").into();
    }
    let Some(strides) = &plan.strides else { return table.scan_from(start) };
    let strides = table.declare_strides(scope, strides);
    let until_event = table.function("strided::until_event");
    block![
        let_("take_strides", closure("from", strides)),
        let_("event", call!(until_event, "take_strides", "input", "at", start)),
        assign("at", "event.at"),
        table.scan_from(atom("event.state")),
    ]
}
