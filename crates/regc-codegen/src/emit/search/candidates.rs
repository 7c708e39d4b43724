//! Printing the way to the next candidate of a search.

use super::prefilter;
use crate::emit::cursor::Cursor;
use crate::emit::scan::table;
use crate::emit::scope::{ALWAYS, Scope};
use crate::plan::scan::{Form, Scanner};
use crate::plan::search::Search;
use crate::plan::search::candidates::{Candidates, FirstBytes};
use crate::plan::tables::cells::Cells;

/// Declares `candidate`.
pub(super) fn declare(scope: &mut Scope, search: &Search, cursor: Cursor) {
    let begins = search.first_bytes.as_ref().map(|first| first_bytes(scope, first));
    let body = match (&search.candidates, begins) {
        (Candidates::Everywhere, None) => "(cursor.at <= input.len()).then_some(cursor.at)".into(),
        (Candidates::Everywhere, Some((next, test))) => {
            format!("first_byte::find(|byte, {next}| {test}, input, cursor.at)")
        }
        (Candidates::InputStart, _) => "(cursor.at == 0).then_some(0)".into(),
        (Candidates::InputEnd(reverse), _) => {
            scan_back(scope, reverse);
            let is_earliest = cursor.is_earliest();
            format!(
                "if cursor.at <= input.len() {{ reverse({is_earliest}, input, cursor.at, input.len()) }} else {{ None }}"
            )
        }
        (Candidates::Filtered(filter), begins) => {
            let begins = match begins {
                None => "|_| true".into(),
                Some(("_", test)) => {
                    format!("|at: usize| input.get(at).is_some_and(|&byte| {test})")
                }
                Some((_, test)) => format!(
                    "|at: usize| {{\n    let next = input.get(at + 1).map_or(0, |&next| next);\n    input.get(at).is_some_and(|&byte| {test})\n}}"
                ),
            };
            format!(
                "let filter = |at: usize| {};\nlet can_begin = {begins};\npace::candidate(&mut cursor.back_off, filter, can_begin, cursor.at, input.len())",
                prefilter::declare(scope, filter)
            )
        }
    };
    scope.function(
        &format!("/// The next position where a match may begin.\n{ALWAYS}"),
        "fn candidate(input: &[u8], cursor: &mut Cursor) -> Option<usize>",
        body,
    );
}

/// Declares the table of first bytes. It gives the name for the next byte, and the test of `byte`.
fn first_bytes(scope: &mut Scope, first: &FirstBytes) -> (&'static str, String) {
    if first.needs_next() {
        let doc = "For each byte, the next bytes with which it can begin a match.";
        let table = scope.by_byte("FIRST_BYTES", doc, &Cells::words(first.0.iter().copied()), 256);
        return ("next", format!("({} >> (next % 64)) & 1 == 1", table.cell("byte as usize")));
    }
    let cells = Cells::new(first.0.iter().map(|&nexts| usize::from(nexts != 0)));
    let table =
        scope.by_byte("FIRST_BYTES", "Whether a match can begin with each byte.", &cells, 256);
    ("_", format!("{} != 0", table.cell("byte as usize")))
}

/// Declares `reverse`.
pub(super) fn scan_back(scope: &mut Scope, reverse: &Scanner) {
    let Form::Table(cells) = &reverse.form else {
        unreachable!("the planner gives a reverse DFA a table")
    };
    let start = table::declare(scope, "reverse", reverse, cells, "context_of(after(input, end))");
    scope.function(
        "/// The first position from `floor` on where a match that ends at `end` begins, or any if it `is_earliest`.",
        "fn reverse(is_earliest: bool, input: &[u8], floor: usize, end: usize) -> Option<usize>",
        format!("table::scan_back::<Reverse>(is_earliest, input, floor, end, {start})"),
    );
}
