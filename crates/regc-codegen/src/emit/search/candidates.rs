//! Printing the cursor of a search, and the way to its next candidate.

use super::prefilter;
use crate::emit::scan::table;
use crate::emit::scope::{ALWAYS, Scope};
use crate::plan::scan::{Form, Scanner};
use crate::plan::search::candidates::{Candidates, FirstBytes};
use crate::plan::search::{Search, Start};
use crate::plan::tables::cells::Cells;

/// Declares `Cursor`, `cursor` and `candidate`.
pub(super) fn declare(scope: &mut Scope, search: &Search) {
    let is_nullable = search.first_bytes.is_none();
    let (mut fields, mut values) = ("at: usize".to_string(), "at".to_string());
    if is_nullable {
        fields += ", last_end: usize";
        values += if search.symbols.wide.is_some() {
            ": if at == 0 { 0 } else { boundary(input, at) }"
        } else {
            ""
        };
        values += ", last_end: usize::MAX";
        scope.function(
            "",
            "fn boundary(input: &[u8], at: usize) -> usize",
            "utf8::align(input, at)",
        );
    }
    let is_simulated = matches!(search.start, Start::Simulated(_));
    if let Some(pike) = search.pike.as_ref().filter(|_| search.is_guarded || is_simulated) {
        fields += &format!(", doomed: doomed::Doomed<[u64; {}]>", pike.words);
        values += ", doomed: doomed::none()";
    }
    if is_simulated {
        fields += ", unsure_end: usize";
        values += ", unsure_end: 0";
    }
    let begins = search.first_bytes.as_ref().map(|first| first_bytes(scope, first));
    let body = match (&search.candidates, begins) {
        (Candidates::Everywhere, None) => "(cursor.at <= input.len()).then_some(cursor.at)".into(),
        (Candidates::Everywhere, Some((next, test))) => {
            format!("first_byte::find(|byte, {next}| {test}, input, cursor.at)")
        }
        (Candidates::InputStart, _) => "(cursor.at == 0).then_some(0)".into(),
        (Candidates::InputEnd(reverse), _) => {
            scan_back(scope, reverse);
            "if cursor.at <= input.len() { reverse(input, cursor.at, input.len()) } else { None }"
                .into()
        }
        (Candidates::Filtered(filter), begins) => {
            fields += ", pace: pace::Pace";
            values += ", pace: pace::FRESH";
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
                "let filter = |at: usize| {};\nlet can_begin = {begins};\npace::candidate(&mut cursor.pace, filter, can_begin, cursor.at, input.len())",
                prefilter::declare(scope, filter)
            )
        }
    };
    scope.item(format!("/// Where a series of searches has come to.\n#[derive(Clone, Debug)]\nstruct Cursor {{ {fields} }}"));
    scope.function(
        "#[inline]",
        "fn cursor(input: &[u8], at: usize) -> Cursor",
        format!("Cursor {{ {values} }}"),
    );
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
        "/// The first position from `floor` on where a match that ends at `end` begins.",
        "fn reverse(input: &[u8], floor: usize, end: usize) -> Option<usize>",
        format!("table::scan_back::<Reverse>(input, floor, end, {start})"),
    );
}
