//! Printing what keeps a lexer linear.

use super::table::Declared;
use crate::emit::code::number_pattern;
use crate::emit::scan::table;
use crate::emit::scope::{Scope, method};
use crate::plan::lexer::Lexing;
use crate::plan::scan::table::ScanTable;

const SYMBOL: &str = "symbol(&self, input: &[u8], at: usize) -> Option<(usize, usize)>";
/// That of all derived lexers.
const SHARED_MEMORY: &str = "type Memory = engine::LexerMemory;";
const READ: &str = "<Self as table::Table>::read(input, at)";

/// Declares `Memory` and `NO_MEMORY`, and gives the scan `usual` behind its guard.
/// `token_end` is the code that picks `end` or `head_end` by the `label`, and `outcome` that which
/// completes what a careful scan has `scanned`.
pub(super) fn around(
    scope: &mut Scope,
    lexing: &Lexing,
    usual: String,
    [entry, token_end, outcome]: [&str; 3],
) -> String {
    let Some(guard) = &lexing.guard else {
        let is_derived = lexing.errors.is_some();
        scope.item(if is_derived { SHARED_MEMORY } else { "type Memory = [u64; 0];" });
        scope.item("const NO_MEMORY: Memory = [];");
        return usual;
    };
    let declared = super::table::declare(scope, lexing, "entry");
    let wants_more = declared.wants_more("last");
    let Declared { name, type_name, start, cells } = declared;
    let tagged = table::declare_tagged(scope, name, &lexing.scanner, cells);
    let scan = if guard.looks_ahead {
        looking_ahead(scope, lexing, &type_name)
    } else {
        backing_up(scope, lexing, cells, &type_name, tagged, token_end)
    };
    scope.function(
        "/// The scan where scans read far past their tokens. It gives the memory back, so the usual one keeps all in registers.\n#[cold]",
        "fn scan_carefully(mut memory: Memory, source: lexing::Source<'_>, at: usize, entry: usize) -> (Memory, (usize, usize, usize))",
        format!(
            "let (input, start) = (source.0, {start});\n{scan}\n\
             if stop <= input.len() || source.2 {{\n    return (memory, (label, end, stop));\n}}\n\
             // More input may yet save a state that was alive at the end.\n\
             let last = table::last_alive::<{type_name}>(input, at, start).0;\n\
             (NO_MEMORY, (label, end, input.len() + usize::from({wants_more})))"
        ),
    );
    let labels = number_pattern(&guard.labels);
    let usual = usual.replace('\n', "\n        ");
    format!(
        "'scan: {{\n    if at >= memory.horizon {{\n        let usual = {usual};\n        \
         if !matches!(usual.0, {labels}) || usual.2 - usual.1 <= failure_memo::MAX_OVERRUN || usual.2 > input.len() && !source.2 {{\n            break 'scan usual;\n        }}\n    }}\n    \
         let careful = scan_carefully(*memory, source, at, {entry});\n    *memory = careful.0;\n    {}\n}}",
        if outcome == "scanned" {
            "careful.1".into()
        } else {
            format!("let scanned = careful.1;\n    {outcome}")
        }
    )
}

/// Declares the memory for the table `own`, and gives the code of the scan. `tagged`
/// runs that table with its registers, if it has some.
fn backing_up(
    scope: &mut Scope,
    lexing: &Lexing,
    cells: &ScanTable,
    own: &str,
    tagged: Option<String>,
    token_end: &str,
) -> String {
    let words = cells.table.ids.iter().max().map_or(1, |&id| id as usize / 64 + 1);
    let (known, before, after) = if lexing.errors.is_some() {
        scope.item(SHARED_MEMORY);
        scope.item("const NO_MEMORY: Memory = engine::NO_LEXER_MEMORY;");
        (
            "known",
            format!("let known = &mut engine::unpack::<{words}, _>(&memory);\n"),
            "\nengine::pack(known, &mut memory);",
        )
    } else {
        scope.item(format!("type Memory = failure_memo::FailureMemo<[u64; {words}]>;"));
        scope.item("const NO_MEMORY: Memory = failure_memo::none();");
        ("&mut memory", String::new(), "")
    };
    let members = [
        method(SYMBOL, READ),
        method(
            "after_class(&self, state: usize, class: usize) -> usize",
            "<Self as table::Table>::next(state, class)",
        ),
        method(
            "match_before(&self, state: usize, symbol: Option<(usize, usize)>) -> usize",
            "<Self as table::Table>::accept(state, symbol)",
        ),
    ];
    scope.implement("backing_up::Dfa", own, &members);
    let (label, head) = tagged.map_or(("label", String::new()), |scan| {
        ("_", format!("\nlet head_end = &mut [at];\nlet label = {scan}(|_| false, input, at, start, end, head_end).0;\nlet end = {token_end};"))
    });
    format!(
        "{before}let sets = [&mut [0; {words}][..], &mut [0; {words}][..]];\n\
             let ({label}, end, stop) = backing_up::scan(&{own}, {known}, sets, input, at, start);{after}{head}"
    )
}

/// The same for the other kernel.
fn looking_ahead(scope: &mut Scope, lexing: &Lexing, own: &str) -> String {
    let (scans, position) = (lexing.most_scans(), lexing.scanner.dfa.actions().register_count);
    scope.item(format!("type Memory = looking_ahead::Pasts<[looking_ahead::Past; {scans}]>;"));
    scope.item(format!(
        "const NO_MEMORY: Memory = looking_ahead::none([looking_ahead::NO_PAST; {scans}]);"
    ));
    let members = [
        method(SYMBOL, READ),
        method(
            "follow(&self, state: usize, class: usize, copy: impl FnMut(usize, usize)) -> usize",
            "table::follow::<Self>(state, class, copy)",
        ),
        method(
            "match_before(&self, state: usize, symbol: Option<(usize, usize)>) -> Option<(usize, usize)>",
            format!("table::label_and_register::<Self>(state, symbol, {position})"),
        ),
    ];
    scope.implement("looking_ahead::Dfa", own, &members);
    format!(
        "let (label, end, stop) = looking_ahead::scan(&{own}, &mut memory, &mut [at; {}], input, at, start);",
        position + 1
    )
}
