//! Printing a scanner that runs from a table.

use regc_thompson::Id;

use crate::emit::characters::suffixes;
use crate::emit::code::list;
use crate::emit::scope::{ALWAYS, Scope, method};
use crate::plan::scan::table::{ScanTable, Skim};
use crate::plan::scan::{Role, Scanner};

/// The name of the type that holds the table of the scanner `name`.
pub(in crate::emit) fn type_name(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..]
}

/// Declares the type that holds the table, unless it is there, and gives the code for the start state by `entry`.
pub(in crate::emit) fn declare(
    scope: &mut Scope,
    name: &str,
    scanner: &Scanner,
    table: &ScanTable,
    entry: &str,
) -> String {
    if scope.fresh(&type_name(name)) == type_name(name) {
        declare_cells(scope, name, scanner, table);
    }
    let starts = starts(scanner, table);
    match starts[..] {
        [first, ..] if starts.iter().all(|&start| start == first) => first.to_string(),
        _ => format!("{}[{entry}]", list(starts)),
    }
}

fn starts(scanner: &Scanner, table: &ScanTable) -> Vec<u32> {
    let starts = scanner.dfa.starts().iter().flatten();
    starts.map(|start| start.map_or(0, |start| table.table.ids[start.index()])).collect()
}

/// The call from `at` that runs the declared scanner `name`, and begins anew wherever that dies.
pub(in crate::emit) fn restarting(
    scope: &mut Scope,
    name: &str,
    scanner: &Scanner,
    table: &ScanTable,
) -> String {
    let starts = starts(scanner, table);
    let (start_after, before) = if scanner.looks_behind() {
        scope.item(format!("static STARTS: [usize; {}] = {};", starts.len(), list(&starts)));
        ("|symbol| STARTS[context_of(symbol)]".into(), "before(input, at)")
    } else {
        (format!("|_| {}", starts[0]), "None")
    };
    format!("table::scan_restarting::<{}>({start_after}, input, at, {before})", type_name(name))
}

fn declare_cells(scope: &mut Scope, name: &str, scanner: &Scanner, table: &ScanTable) {
    let cell = scope.transitions(&format!("{}_CELLS", name.to_uppercase()), &table.table);
    scope.function(ALWAYS, format!("fn {name}_cell(state: usize, column: usize) -> usize"), cell);
    let read = if scanner.role == Role::Reverse { "before" } else { "after" };
    let context = if table.contexts > 1 { " + context_of(symbol)" } else { "" };
    let members = [
        method(
            "read(input: &[u8], at: usize) -> Option<(usize, usize)>",
            format!("{read}(input, at)"),
        ),
        method("next(state: usize, class: usize) -> usize", format!("{name}_cell(state, class)")),
        method(
            "accept(state: usize, symbol: Option<(usize, usize)>) -> usize",
            format!("{name}_cell(state, {}{context})", table.accepts),
        ),
    ];
    scope.implement("table::Table", &type_name(name), &members);
}

/// Declares the moves of the table, if it has tags, and gives the function that runs it.
pub(in crate::emit) fn declare_tagged(
    scope: &mut Scope,
    name: &str,
    scanner: &Scanner,
    table: &ScanTable,
) -> Option<String> {
    let (code, own) = (table.code.as_ref()?, type_name(name));
    let function =
        format!("table::scan_tagged::<{own}, {}>", scanner.dfa.actions().register_count + 1);
    let code_name = format!("{}_CODE", name.to_uppercase());
    if scope.fresh(&code_name) == code_name {
        let code = scope.array(&code_name, "The lists of moves, and the matches.", code).at("at");
        let members = [
            method(
                "moves(state: usize, class: usize) -> usize",
                format!("{name}_cell(state, {} + class)", table.extras),
            ),
            method("code(at: usize) -> usize", code),
        ];
        scope.implement("table::Tagged", &own, &members);
    }
    Some(function)
}

/// Declares what the scanner `name` needs, and gives its body.
pub(super) fn body(scope: &mut Scope, name: &str, scanner: &Scanner, table: &ScanTable) -> String {
    let (start, own) = (declare(scope, name, scanner, table, "entry"), type_name(name));
    let wants_more = table
        .wants_more
        .map_or("|_| false".into(), |column| format!("|state| {name}_cell(state, {column}) != 0"));
    if let Some(scan) = declare_tagged(scope, name, scanner, table) {
        return format!("{scan}({wants_more}, input, at, {start}, usize::MAX, tags)");
    }
    let finish = |state: &str| {
        let scan = format!("table::scan::<{own}>({wants_more}, input, at, {state})");
        match scanner.can_stop_early() {
            true => format!(
                "if is_earliest {{\n    return table::scan_earliest::<{own}>(input, at, {state});\n}}\n{scan}"
            ),
            false => scan,
        }
    };
    let Some(Skim { stride, base, suffixes: tables }) = &table.skim else { return finish(&start) };
    let pair = |first: &str, second: &str| format!("{base} * {first} + {second}");
    let leap =
        |state: &str, digits: String| format!("{name}_cell({state}, {} + {digits})", table.extras);
    let leaps = match stride {
        4 => {
            leap("state", pair(&format!("({})", pair(&format!("({})", pair("a", "b")), "c")), "d"))
        }
        _ => leap(&leap("state", pair("a", "b")), pair("c", "d")),
    };
    let members = [
        method("byte_class(byte: u8) -> usize", "byte_class(byte)"),
        method("leap(state: usize, [a, b, c, d]: [usize; 4]) -> usize", leaps),
    ];
    scope.implement("skim::Leaps", &own, &members);
    let leaps = match tables {
        Some(tables) => {
            suffixes(scope, tables);
            format!(
                "skim::over_characters::<{own}>({ALWAYS} |before, byte: u8| after_one(before, byte), {ALWAYS} |bytes: [u8; 3]| after_two(bytes), input, state, start)"
            )
        }
        None => format!("skim::over_bytes::<{own}>(0, input, state, start)"),
    };
    format!(
        "let leaps = |state, start| {leaps};\nlet skimmed = skim::until_event::<{own}>(leaps, input, at, {start});\nat = skimmed.1;\n{}",
        finish("skimmed.0")
    )
}
