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
pub(in crate::emit) fn declare(scope: &mut Scope, pike: &Pike, cursor: Cursor) {
    declare_pattern(scope, pike);
    let mut declare = |signature: &str, doc: &str, marks: usize, work: Block| {
        let body = block![scratch_space(pike, marks), work];
        scope.declare(function(signature, body).doc(doc).inline(Inline::Never));
    };
    declare(
        "fn simulate(input: &[u8], cursor: &mut Cursor) -> Result<core::ops::Range<usize>, usize>",
        "The next match by the NFA, or a position before which there is none.",
        1,
        search(pike, cursor),
    );
    declare(
        "fn resolve_member(input: &[u8], span: core::ops::Range<usize>) -> usize",
        "The member of the set whose match is at `span`.",
        1,
        "pike::member(&Threads, (ring, sets), input, span)".into(),
    );
    declare(
        "fn simulate_member(start: usize, input: &[u8], at: usize) -> bool",
        "Whether the member of the set that has this `start` matches from `at` on.",
        1,
        "pike::has_match(&Threads, (ring, sets), start, input, at)".into(),
    );
    declare(
        "fn resolve_groups(input: &[u8], span: core::ops::Range<usize>, tags: &mut [usize])",
        "Finds the groups of the match at `span` by the NFA.",
        pike.slots,
        block![atom("pike::resolve(&Threads, (ring, sets), input, span, tags)")],
    );
}

/// Declares the type `Threads`, through which `pike` reads the tables and the input.
fn declare_pattern(scope: &mut Scope, pike: &Pike) {
    let lists = &pike.lists;
    let doc = "For each key, the edges with which a match can begin.";
    let first_edges =
        scope.array("FIRST_EDGES", doc, &Cells::new(pike.first_edges.iter().copied()));
    let doc = "The lists of the tags that edges cross.";
    let tags = scope.array("TAGS", doc, &Cells::new(lists.tags.iter().copied()));
    // The last class stands for the end of the input.
    let end_of_input = symbol(lists.columns - 1, 0u8);
    let ahead = block![
        let_("symbol", "after(input, at)"),
        let_("scan::Symbol { class, width }", atom("symbol").method("unwrap_or", [end_of_input])),
        value(tuple(exprs!["class", "width", key_offset(lists, "symbol")])),
    ];
    let members = [
        inlined("fn automaton(&self) -> nfa::Nfa<'_>", nfa::declare(scope, lists)),
        inlined("fn depth(&self) -> usize", Expr::from(lists.link_depth)),
        inlined("fn first_edges(&self, key: usize) -> usize", first_edges.at("key")),
        inlined("fn tag(&self, index: usize) -> usize", tags.at("index")),
        inlined(
            "fn behind(&self, input: &[u8], at: usize) -> usize",
            key_offset(lists, "before(input, at)"),
        ),
        inlined("fn ahead(&self, input: &[u8], at: usize) -> (usize, usize, usize)", ahead),
    ];
    scope.implement("pike::Pattern", "Threads", members);
}

/// The code for what the context of `symbol` adds to the key of the symbol after it.
fn key_offset(lists: &Lists, symbol: &str) -> Expr {
    if lists.looks_behind {
        binary(lists.columns, "*", call!("context_of", symbol))
    } else {
        atom("0")
    }
}

/// The variables `ring` and `sets`, on the stack, for threads that carry `marks` positions each.
fn scratch_space(pike: &Pike, marks: usize) -> Block {
    let ring =
        format!("&mut [(0u{}, [0; {marks}]); {}]", 8 * pike.state_bytes, pike.thread_capacity);
    let set = format!("&mut [0; {}][..]", pike.words);
    block![let_("ring", ring), let_("sets", array([&set, &set]))]
}

/// The search from the cursor. A shared cursor holds the failure memo in a form of fixed size.
fn search(pike: &Pike, cursor: Cursor) -> Block {
    let find = |memo: &str| {
        call!(
            "pike::find",
            "&Threads",
            "(ring, sets)",
            memo,
            "input",
            "cursor.at",
            cursor.is_earliest()
        )
    };
    if !cursor.is_shared {
        return find("&mut cursor.memo").into();
    }
    let unpack = generic("engine::unpack", &[&pike.words, &"{ capacity::MEMO_WORDS }"]);
    block![
        let_("known", borrow_mut(call!(unpack, "&cursor.memo"))),
        let_("found", find("known")),
        call!("engine::pack", "known", "&mut cursor.memo"),
        value("found"),
    ]
}
