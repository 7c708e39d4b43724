//! The functions that run the runtime module `pike` on one pattern.

use super::nfa;
use crate::emit::cursor::Cursor;
use crate::emit::scan::symbols::symbol;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::simulation::Pike;
use crate::plan::simulation::lists::Lists;
use crate::plan::tables::cells::Cells;

/// Declares `simulate`, `resolve_groups`, `resolve_member` and `simulate_member`.
///
/// None of them is inlined, so that the scratch space is on the stack only while the VM runs.
pub(in crate::emit) fn declare(scope: &mut Scope, pike: &Pike, cursor: Cursor) {
    declare_pattern(scope, pike);
    let mut declare = |signature: &str, doc: &str, slots: usize, work: Block| {
        let body = block![scratch_space(pike, slots), work];
        scope.declare(function(signature, body).doc(doc).inline(Inline::Never));
    };
    declare(
        "fn simulate(input: &[u8], cursor: &mut Cursor) -> Result<core::ops::Range<usize>, usize>",
        "Returns the next match by the NFA, or a position before which there is none.",
        1,
        search(pike, cursor),
    );
    declare(
        "fn resolve_member(input: &[u8], span: core::ops::Range<usize>) -> usize",
        "Returns the member of the set whose match is at `span`.",
        1,
        "pike::member(&NfaTables, scratch, input, span)".into(),
    );
    declare(
        "fn simulate_member(start: usize, input: &[u8], at: usize) -> bool",
        "Whether the member of the set that begins in the state `start` matches from `at` on.",
        1,
        "pike::has_match(&NfaTables, scratch, start, input, at)".into(),
    );
    declare(
        "fn resolve_groups(input: &[u8], span: core::ops::Range<usize>, tags: &mut [usize])",
        "Finds the groups of the match at `span` by the NFA.",
        pike.slots,
        block![atom("pike::resolve(&NfaTables, scratch, input, span, tags)")],
    );
}

/// Declares the type `NfaTables`, through which `pike` reads the tables and the input.
fn declare_pattern(scope: &mut Scope, pike: &Pike) {
    let lists = &pike.lists;
    let doc = "For each key, the edges with which a match can begin.";
    let first_edges =
        scope.array("FIRST_EDGES", doc, &Cells::new(pike.first_edges.iter().copied()));
    let doc = "The lists of the tags that edges cross.";
    let tags = scope.array("TAGS", doc, &Cells::new(lists.tags.iter().copied()));
    let end_of_input = symbol(lists.end_class(), 0u8);
    let read_symbol = block![
        let_("symbol", "after(input, at)"),
        let_("scan::Symbol { class, width }", atom("symbol").method("unwrap_or", [end_of_input])),
        let_("next_key_offset", key_offset(lists, "symbol")),
        value("pike::Symbol { class, width, next_key_offset }"),
    ];
    let members = [
        inlined("fn automaton(&self) -> nfa::Nfa<'_>", nfa::declare(scope, lists)),
        inlined("fn link_depth(&self) -> usize", Expr::from(lists.link_depth)),
        inlined("fn first_edges(&self, key: usize) -> usize", first_edges.at("key")),
        inlined("fn tag_cell(&self, index: usize) -> usize", tags.at("index")),
        inlined(
            "fn key_offset(&self, input: &[u8], at: usize) -> usize",
            key_offset(lists, "before(input, at)"),
        ),
        inlined("fn symbol(&self, input: &[u8], at: usize) -> pike::Symbol", read_symbol),
    ];
    scope.implement("pike::Pattern", "NfaTables", members);
}

/// The code for what the context of `symbol` adds to the key of the symbol after it.
fn key_offset(lists: &Lists, symbol: &str) -> Expr {
    if lists.looks_behind {
        binary(lists.columns, "*", call!("context_of", symbol))
    } else {
        atom("0")
    }
}

/// Declares the variable `scratch`, on the stack, for threads that have this many `slots`.
fn scratch_space(pike: &Pike, slots: usize) -> Block {
    let thread = [
        field("state", format!("0u{}", 8 * pike.state_bytes)),
        field("slots", format!("[0; {slots}]")),
    ];
    let empty_set = format!("&mut [0; {}]", pike.words);
    let scratch = [
        field("threads", format!("&mut [thread; {}]", pike.thread_capacity)),
        field("reached", &empty_set),
        field("linked", &empty_set),
    ];
    block![
        let_("thread", struct_("pike::Thread", thread)),
        let_("scratch", struct_("pike::Scratch", scratch)),
    ]
}

/// The search from the cursor. A shared cursor holds the failure memo in a form of fixed size.
fn search(pike: &Pike, cursor: Cursor) -> Block {
    let is_earliest = cursor.is_earliest();
    let find = |memo: &str| {
        call!("pike::find", "&NfaTables", "scratch", memo, "input", "cursor.at", is_earliest)
    };
    if !cursor.is_shared {
        return find("&mut cursor.memo").into();
    }
    let unpack = generic("engine::unpack", &[&pike.words, &"{ capacity::MEMO_WORDS }"]);
    block![
        let_("memo", borrow_mut(call!(unpack, "&cursor.memo"))),
        let_("outcome", find("memo")),
        call!("engine::pack", "memo", "&mut cursor.memo"),
        value("outcome"),
    ]
}
