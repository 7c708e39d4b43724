//! The guard that keeps a lexer linear.
//!
//! The usual scan runs while overruns are short. After a long one, `scan_with_memo` runs instead,
//! up to the horizon of what it remembers. It is the runtime module `backing_up`, or
//! `looking_ahead` if trailing context or a look-ahead can be long; those explain how they work.

use super::memory::{self, MemoPlace};
use super::planned::{PlannedLexer, wants_more};
use crate::emit::scan::scan_result;
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::number_pattern;
use crate::emit::syntax::*;
use crate::plan::lexer::guard::Memo;

/// Declares `Memory` and `NO_MEMORY`, and returns the scan `usual` behind its guard.
/// `or_longer_keyword` is the code that completes what `scan_with_memo` has `scanned`, if the
/// automaton can stop inside a keyword.
pub(super) fn around(
    scope: &mut Scope,
    planned: PlannedLexer,
    usual: Expr,
    or_longer_keyword: Option<Expr>,
) -> Block {
    let Some(guard) = &planned.lexing.guard else {
        memory::declare(scope, planned, "[u64; 0]", atom("[]"));
        return usual.into();
    };
    let place = MemoPlace::of(planned, guard.memo);
    declare_scan_with_memo(scope, planned, guard.memo, &place);

    let cannot_overrun = not(matches_("usual.label", number_pattern(&guard.labels)));
    let is_overrun_short = "usual.stop - usual.end <= failure_memo::MAX_OVERRUN";
    let waits_for_input = "usual.stop > input.len() && !source.is_complete";
    let is_harmless = binary(binary(cannot_overrun, "||", is_overrun_short), "||", waits_for_input);
    let try_usual =
        block![let_("usual", usual), if_(is_harmless, jump_with("break 'scan", "usual"))];
    let outcome = match or_longer_keyword {
        Some(or_longer) => block![let_("scanned", "outcome.scan"), value(or_longer)],
        None => "outcome.scan".into(),
    };
    let body = block![
        place.borrow.map(|memo| let_("memory", memo)),
        if_("at >= memory.horizon", try_usual),
        let_("outcome", call!("scan_with_memo", "*memory", "source", "at", planned.entry())),
        assign("*memory", "outcome.memory"),
        outcome,
    ];
    labelled("'scan", body).into()
}

/// Declares `scan_with_memo`, and the memory that it keeps.
fn declare_scan_with_memo(scope: &mut Scope, planned: PlannedLexer, memo: Memo, place: &MemoPlace) {
    let table = planned.declare_table(scope);
    let tagged_scan = table.declare_tagged(scope);
    let scan = match memo {
        Memo::LookingAhead => by_looking_ahead(scope, planned, table),
        Memo::BackingUp => by_backing_up(scope, planned, table, tagged_scan),
    };
    let last_alive = call!(table.function("table::last_alive"), "input", "at", "start");
    let stop = binary("input.len()", "+", call!("usize::from", wants_more(table, "last")));
    let body = block![
        let_("input", "source.input"),
        let_("start", table.start("entry")),
        scan,
        if_(
            "stop <= input.len() || source.is_complete",
            return_(scan_and_memory(scan_result("label", "end", "stop"), "memory"))
        ),
        comment("With more input, a state that was alive at the end may yet lead to a match."),
        comment("So the memory is dropped, and the last state tells whether to wait."),
        let_("last", last_alive.field(".state")),
        value(scan_and_memory(scan_result("label", "end", stop), place.empty)),
    ];
    let signature = format!(
        "fn scan_with_memo(mut memory: {0}, source: lexing::Source<'_>, at: usize, entry: usize) -> lexing::ScanAndMemory<{0}>",
        place.type_name
    );
    let doc = "The scan where overruns are long. It takes the memory by value and gives it back, so \
               that the usual scan can keep it in registers.";
    scope.declare(function(&signature[..], body).doc(doc).attribute("cold"));
}

fn scan_and_memory(scan: Expr, memory: &str) -> Expr {
    struct_("lexing::ScanAndMemory", [field("scan", scan), field("memory", memory)])
}

/// The method by which both runtime modules read the input.
fn symbol_method() -> Item {
    inlined(
        "fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>",
        "<Self as table::Table>::read(input, at)",
    )
}

/// Declares the memory for `backing_up`, and returns the statements that bind `label`, `end` and
/// `stop`. `tagged_scan` is the function that runs the table with its registers, if it has any.
fn by_backing_up(
    scope: &mut Scope,
    planned: PlannedLexer,
    table: DeclaredTable,
    tagged_scan: Option<String>,
) -> Block {
    // The memo has a bit for each number of a state.
    let words = table.plan.table.ids.iter().max().map_or(1, |&id| id as usize / 64 + 1);
    let is_shared = planned.lexer.is_derived();
    if is_shared {
        memory::declare(scope, planned, "engine::LexerFailures", atom("engine::NO_LEXER_FAILURES"));
    } else {
        let type_name = format!("failure_memo::FailureMemo<{}>", array_type("u64", words));
        memory::declare(scope, planned, &type_name, call!("failure_memo::none"));
    }
    let members = [
        symbol_method(),
        inlined(
            "fn after_class(&self, state: usize, class: usize) -> usize",
            "<Self as table::Table>::next(state, class)",
        ),
        inlined(
            "fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> usize",
            "<Self as table::Table>::accept(state, symbol)",
        ),
    ];
    scope.implement("backing_up::Dfa", &table.type_name(), members);

    // The shared memory has one size for all lexers, so it holds the memo in a packed form.
    let unpack = borrow_mut(call!(generic("engine::unpack", &[&words, &"_"]), "&memory"));
    let memo = if is_shared { "memo" } else { "&mut memory" };
    let scan = call!("backing_up::scan", borrow(table.type_name()), memo, "input", "at", "start");
    let mut body = block![
        is_shared.then(|| let_("memo", unpack)),
        let_(
            if tagged_scan.is_some() {
                "scan::Scan { end, stop, .. }"
            } else {
                "scan::Scan { label, end, stop }"
            },
            scan
        ),
        is_shared.then(|| call!("engine::pack", "memo", "&mut memory")),
    ];
    // `backing_up` has no registers, so the match is read again for the end of its token.
    if let Some(tagged_scan) = tagged_scan {
        let again = call!(tagged_scan, "|_| false", "input", "at", "start", "end", "head_end");
        body.push(let_("head_end", "&mut [at]"));
        body.push(let_("label", again.field(".label")));
        body.push(planned.end_without_context().map(|token_end| let_("end", token_end)));
    }
    body
}

/// Declares the memory for `looking_ahead`, and returns the statement that binds `label`, `end` and
/// `stop`.
fn by_looking_ahead(scope: &mut Scope, planned: PlannedLexer, table: DeclaredTable) -> Block {
    let scans = planned.lexing.most_scans();
    let type_name =
        format!("looking_ahead::ScanMemo<{}>", array_type("looking_ahead::EarlierScan", scans));
    let empty = call!("looking_ahead::none", format!("[looking_ahead::EMPTY_SLOT; {scans}]"));
    memory::declare(scope, planned, &type_name, empty);
    // The register after those of the DFA holds the position.
    let position = planned.lexing.scanner.dfa.actions().register_count;
    let accept = call!("tagged::match_before::<Self>", "state", "symbol", position);
    let members = [
        symbol_method(),
        inlined(
            "fn follow(&self, state: usize, class: usize, copy: impl FnMut(usize, usize)) -> usize",
            "tagged::follow::<Self>(state, class, copy)",
        ),
        inlined(
            "fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<looking_ahead::Accept>",
            block![
                let_("token", accept.try_()),
                value(
                    "Some(looking_ahead::Accept { label: token.label, register: token.register })"
                )
            ],
        ),
    ];
    scope.implement("looking_ahead::Dfa", &table.type_name(), members);
    let registers = format!("&mut [at; {}]", position + 1);
    let dfa = borrow(table.type_name());
    let scan = call!("looking_ahead::scan", dfa, "&mut memory", registers, "input", "at", "start");
    block![let_("scan::Scan { label, end, stop }", scan)]
}
