//! The guard that keeps a lexer linear.
//!
//! The usual scan runs while overruns are short. After a long one, `scan_carefully` runs instead, up
//! to the horizon of what it remembers. It is the runtime module `backing_up`, or `looking_ahead` if
//! trailing context can be long; those explain how they work.

use super::source::{Source, wants_more};
use crate::emit::scan::scan_result;
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::number_pattern;
use crate::emit::syntax::*;

/// The memory of all derived lexers, which share one type `Lexer`.
const SHARED_MEMORY: &str = "engine::LexerMemory";

/// Declares `Memory` and `NO_MEMORY`, and returns the scan `usual` behind its guard.
/// `or_longer_keyword` is the code that completes what a careful scan has `scanned`, if it needs any.
pub(super) fn around(
    scope: &mut Scope,
    source: Source,
    usual: Expr,
    or_longer_keyword: Option<Expr>,
) -> Block {
    let Some(guard) = &source.lexing.guard else {
        let memory = if source.lexer.is_derived() { SHARED_MEMORY } else { "[u64; 0]" };
        declare_memory(scope, memory, atom("[]"));
        return usual.into();
    };
    declare_careful_scan(
        scope,
        source,
        matches!(guard.memo, crate::plan::lexer::Memo::LookingAhead),
    );

    let cannot_overrun = not(matches_("usual.label", number_pattern(&guard.labels)));
    let is_overrun_short = "usual.stop - usual.end <= failure_memo::MAX_OVERRUN";
    let waits_for_input = "usual.stop > input.len() && !source.2";
    let is_harmless = binary(binary(cannot_overrun, "||", is_overrun_short), "||", waits_for_input);
    let try_usual =
        block![let_("usual", usual), if_(is_harmless, jump_with("break 'scan", "usual"))];
    let outcome = match or_longer_keyword {
        Some(or_longer) => block![let_("scanned", "careful.1"), value(or_longer)],
        None => "careful.1".into(),
    };
    let body = block![
        if_("at >= memory.horizon", try_usual),
        let_("careful", call!("scan_carefully", "*memory", "source", "at", source.entry())),
        assign("*memory", "careful.0"),
        outcome,
    ];
    labelled("'scan", body).into()
}

fn declare_memory(scope: &mut Scope, type_name: &str, empty: Expr) {
    scope.declare(type_alias("Memory", type_name));
    scope.declare(const_("NO_MEMORY", "Memory", empty));
}

fn declare_careful_scan(scope: &mut Scope, source: Source, looks_ahead: bool) {
    let table = source.declare_table(scope);
    let tagged_scan = table.declare_tagged(scope);
    let scan = match looks_ahead {
        true => by_looking_ahead(scope, source, table),
        false => by_backing_up(scope, source, table, tagged_scan),
    };
    let last_alive = call!(table.function("table::last_alive"), "input", "at", "start");
    let stop = binary("input.len()", "+", call!("usize::from", wants_more(table, "last")));
    let body = block![
        let_("input", "source.0"),
        let_("start", table.start("entry")),
        scan,
        if_(
            "stop <= input.len() || source.2",
            return_("(memory, scan::Scan { label, end, stop })")
        ),
        comment("More input may yet save a state that was alive at the end."),
        let_("last", last_alive.field(".state")),
        value(tuple(exprs!["NO_MEMORY", scan_result("label", "end", stop)])),
    ];
    let signature = "fn scan_carefully(mut memory: Memory, source: lexing::Source<'_>, at: usize, entry: usize) -> (Memory, scan::Scan)";
    let doc = "The scan where overruns are long. It takes the memory by value and gives it back, so \
               that the usual scan can keep it in registers.";
    scope.declare(function(signature, body).doc(doc).attribute("cold"));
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
    source: Source,
    table: DeclaredTable,
    tagged_scan: Option<String>,
) -> Block {
    let words = table.plan.table.ids.iter().max().map_or(1, |&id| id as usize / 64 + 1);
    let is_shared = source.lexer.is_derived();
    if is_shared {
        declare_memory(scope, SHARED_MEMORY, atom("engine::NO_LEXER_MEMORY"));
    } else {
        let type_name = format!("failure_memo::FailureMemo<{}>", array_type("u64", words));
        declare_memory(scope, &type_name, call!("failure_memo::none"));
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

    let unpack = borrow_mut(call!(generic("engine::unpack", &[&words, &"_"]), "&memory"));
    let memo = if is_shared { "known" } else { "&mut memory" };
    let empty_set = format!("&mut [0; {words}][..]");
    let scan =
        call!("backing_up::scan", borrow(table.type_name()), memo, "sets", "input", "at", "start");
    let mut body = block![
        is_shared.then(|| let_("known", unpack)),
        let_("sets", array([&empty_set, &empty_set])),
        let_(
            if tagged_scan.is_some() {
                "scan::Scan { end, stop, .. }"
            } else {
                "scan::Scan { label, end, stop }"
            },
            scan
        ),
        is_shared.then(|| call!("engine::pack", "known", "&mut memory")),
    ];
    // `backing_up` has no registers, so the match is read again for the end of its token.
    if let Some(tagged_scan) = tagged_scan {
        let again = call!(tagged_scan, "|_| false", "input", "at", "start", "end", "head_end");
        body.push(let_("head_end", "&mut [at]"));
        body.push(let_("label", again.field(".label")));
        body.push(source.end_without_context().map(|token_end| let_("end", token_end)));
    }
    body
}

/// Declares the memory for `looking_ahead`, and returns the statement that binds `label`, `end` and
/// `stop`.
fn by_looking_ahead(scope: &mut Scope, source: Source, table: DeclaredTable) -> Block {
    let scans = source.lexing.most_scans();
    let type_name = format!("looking_ahead::Pasts<{}>", array_type("looking_ahead::Past", scans));
    let empty = call!("looking_ahead::none", format!("[looking_ahead::NO_PAST; {scans}]"));
    declare_memory(scope, &type_name, empty);
    // The register after those of the DFA holds the position.
    let position = source.lexing.scanner.dfa.actions().register_count;
    let members = [
        symbol_method(),
        inlined(
            "fn follow(&self, state: usize, class: usize, copy: impl FnMut(usize, usize)) -> usize",
            "tagged::follow::<Self>(state, class, copy)",
        ),
        inlined(
            "fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<(usize, usize)>",
            call!("tagged::match_before::<Self>", "state", "symbol", position)
                .method("map", ["|token| (token.label, token.register)"]),
        ),
    ];
    scope.implement("looking_ahead::Dfa", &table.type_name(), members);
    let registers = format!("&mut [at; {}]", position + 1);
    let dfa = borrow(table.type_name());
    let scan = call!("looking_ahead::scan", dfa, "&mut memory", registers, "input", "at", "start");
    block![let_("scan::Scan { label, end, stop }", scan)]
}
