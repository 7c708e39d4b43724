//! The function `candidate`: the next position at which the automaton is worth starting.

use super::prefilter;
use crate::emit::cursor::Cursor;
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::scan::{Form, Scanner};
use crate::plan::search::Search;
use crate::plan::search::candidates::{Candidates, FirstBytes};
use crate::plan::tables::cells::Cells;

/// The test that a match can begin with `byte`.
struct FirstByteTest {
    test: Expr,
    /// Whether it also reads `next`, the byte after that.
    needs_next: bool,
}

/// Declares `candidate`.
pub(super) fn declare(scope: &mut Scope, search: &Search, cursor: Cursor) {
    let first_bytes = search.first_bytes.as_ref().filter(|_| !search.covers_text);
    let first_byte = first_bytes.map(|first| declare_first_bytes(scope, first));
    let body = match (&search.candidates, first_byte) {
        _ if search.covers_text => "(cursor.at < input.len()).then_some(cursor.at)".into(),
        (Candidates::Everywhere, None) => "(cursor.at <= input.len()).then_some(cursor.at)".into(),
        (Candidates::Everywhere, Some(FirstByteTest { test, needs_next })) => {
            let can_begin = closure(if needs_next { "byte, next" } else { "byte, _" }, test);
            call!("first_byte::find", can_begin, "input", "cursor.at").into()
        }
        (Candidates::InputStart, _) => "(cursor.at == 0).then_some(0)".into(),
        (Candidates::InputEnd(reverse), _) => {
            declare_reverse(scope, reverse);
            let start = call!("reverse", cursor.is_earliest(), "input", "cursor.at", "input.len()");
            if_else("cursor.at <= input.len()", start, "None").into()
        }
        (Candidates::Filtered(plan), first_byte) => block![
            let_("prefilter", closure("at: usize", prefilter::declare(scope, plan))),
            let_("can_begin", first_byte.map_or_else(|| closure("_", true), can_begin_at)),
            value(call!(
                "back_off::candidate",
                "&mut cursor.back_off",
                "prefilter",
                "can_begin",
                "cursor.at",
                "input.len()"
            )),
        ],
    };
    scope.declare(
        inlined("fn candidate(input: &[u8], cursor: &mut Cursor) -> Option<usize>", body)
            .doc("The next position where a match may begin."),
    );
}

/// Returns the closure that makes the test at a position.
fn can_begin_at(FirstByteTest { test, needs_next }: FirstByteTest) -> Expr {
    let body = block![
        needs_next.then(|| let_("next", "input.get(at + 1).map_or(0, |&next| next)")),
        value(atom("input.get(at)").method("is_some_and", [closure("&byte", test)])),
    ];
    closure("at: usize", body)
}

/// Declares the table `FIRST_BYTES`, and returns the test that reads it.
fn declare_first_bytes(scope: &mut Scope, first: &FirstBytes) -> FirstByteTest {
    if first.needs_next() {
        let doc = "For each byte, the next bytes with which it can begin a match.";
        let table =
            scope.by_byte("FIRST_BYTES", doc, &Cells::words(first.second_bytes.iter().copied()));
        let bit = binary(binary(table.cell("byte as usize"), ">>", "next % 64"), "&", 1u8);
        return FirstByteTest { test: binary(bit, "==", 1u8), needs_next: true };
    }
    let cells = Cells::new(first.second_bytes.iter().map(|&bits| usize::from(bits != 0)));
    let table = scope.by_byte("FIRST_BYTES", "Whether a match can begin with each byte.", &cells);
    FirstByteTest { test: binary(table.cell("byte as usize"), "!=", 0u8), needs_next: false }
}

/// Declares `reverse`, which runs the reverse DFA.
pub(super) fn declare_reverse(scope: &mut Scope, reverse: &Scanner) {
    let Form::Table(plan) = &reverse.form else {
        unreachable!("the planner gives a reverse DFA a table")
    };
    let table = DeclaredTable::new(scope, "reverse", reverse, plan);
    let start = table.start("context_of(after(input, end))");
    let scan =
        call!(table.function("table::scan_back"), "is_earliest", "input", "floor", "end", start);
    let signature =
        "fn reverse(is_earliest: bool, input: &[u8], floor: usize, end: usize) -> Option<usize>";
    scope.declare(function(signature, scan).doc(
        "The first position from `floor` on where a match that ends at `end` begins, or any such \
         position if the search `is_earliest`.",
    ));
}
