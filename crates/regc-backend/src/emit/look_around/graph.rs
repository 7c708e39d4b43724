//! The code that runs the graph of a pattern, by the runtime modules `backtrack` and `sweep`.

use regc_thompson::CollectVec;

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::look_around::GraphTables;
use crate::plan::tables::cells::Cells;
use crate::runtime::look_around::sweep::Layer;

/// Returns the words of checkpoints that a `tries::Memory` for `graph` must hold inline.
pub(in crate::emit) fn inline_words(graph: Option<&GraphTables>) -> usize {
    graph.filter(|graph| !graph.needs_heap()).map_or(0, GraphTables::checkpoint_words)
}

/// Returns the type of the field `tries` in a cursor that is not shared.
pub(in crate::emit) fn memory_type(graph: Option<&GraphTables>) -> String {
    format!("tries::Memory<{}>", inline_words(graph))
}

/// Returns the code for the work that the tries in `input` may do.
pub(in crate::emit) fn allowance(graph: &GraphTables) -> Expr {
    call!("tries::allowance", graph.work_per_byte, "input")
}

/// Declares `by_graph`. The functions that read symbols must be declared too, and a type `Cursor`
/// with the field `tries`. That is `engine::Cursor` if it `is_shared`.
///
/// No function here is inlined, so that its memory is on the stack only while it runs.
pub(in crate::emit) fn declare(scope: &mut Scope, graph: &GraphTables, is_shared: bool) {
    if graph.needs_heap() {
        scope.linker.allow_heap();
    }
    declare_tables(scope, graph);
    let parameters = "start: usize, positions: core::ops::RangeInclusive<usize>, input: &[u8], cursor: &mut Cursor, tags: &mut [usize]";
    let mut declare = |name: &str, result: &str, doc: &str, body: Block| {
        let signature = Signature::from(format!("fn {name}({parameters}) -> {result}"));
        scope.declare(function(signature, body).doc(doc).inline(Inline::Never));
    };
    declare(
        "by_graph",
        "bool",
        "Whether the node `start` matches at one of `positions`. Writes the `tags` of that match.",
        by_graph(graph),
    );
    declare(
        "by_backtracking",
        "Result<bool, usize>",
        "As `by_graph`, or the position at which it has given up.",
        by_backtracking(graph),
    );
    declare("by_sweeps", "bool", "As `by_graph`, in linear time.", by_sweeps(is_shared));
}

fn by_graph(graph: &GraphTables) -> Block {
    let outcome = if_else(
        binary("cursor.tries.work", "<", allowance(graph)),
        "by_backtracking(start, positions, input, cursor, tags)",
        "Err(*positions.start())",
    );
    let by_sweeps = closure("first", "by_sweeps(start, first..=last, input, cursor, tags)");
    block![
        let_("last", "*positions.end()"),
        let_("outcome", outcome),
        value(atom("outcome").method("unwrap_or_else", [by_sweeps])),
    ]
}

fn by_backtracking(graph: &GraphTables) -> Block {
    let backtracker = [
        field("nfa", "GRAPH"),
        field("text", "&GraphText"),
        field("input", "input"),
        field("frames", format!("&mut [backtrack::BLANK; {}]", graph.frames)),
        field("top", 0u8),
        field("steps_left", "allowed - cursor.tries.work"),
    ];
    block![
        let_("allowed", allowance(graph)),
        let_("backtracker", borrow_mut(struct_("backtrack::Backtracker", backtracker))),
        let_("outcome", "backtrack::run(backtracker, start, positions, tags)"),
        assign("cursor.tries.work", "allowed - backtracker.steps_left"),
        value("outcome"),
    ]
}

fn by_sweeps(is_shared: bool) -> Block {
    let memory = if is_shared {
        "engine::checkpoints(cursor, words)"
    } else {
        "tries::checkpoints(&mut cursor.tries, words)"
    };
    let sweeps = [
        field("nfa", "GRAPH"),
        field("tables", "SWEEP_TABLES"),
        field("text", "&GraphText"),
        field("input", "input"),
        field("memory", memory),
    ];
    block![
        let_("words", "sweep::memory_words(&SWEEP_TABLES, input.len() as u64)"),
        let_("sweeps", borrow_mut(struct_("sweep::Sweeps", sweeps))),
        value("sweep::run(sweeps, start, positions, tags)"),
    ]
}

/// Declares `GRAPH`, `SWEEP_TABLES`, and the type `GraphText` by which the input is read.
fn declare_tables(scope: &mut Scope, graph: &GraphTables) {
    let doc = "The nodes of the NFA with its look-arounds.";
    let nodes = scope.numbers("NODES", doc, &Cells::words(graph.nodes.iter().copied())).array;
    let tests = Cells { width: 1, bytes: graph.tests.clone() };
    let tests = scope.numbers("NODE_TESTS", "A bit for each test of a node.", &tests).array;
    let fields = [
        field("nodes", borrow(nodes)),
        field("tests", borrow(tests)),
        field("context_count", graph.context_count),
        field("is_utf8", graph.is_utf8),
    ];
    scope.declare_private(static_(
        "GRAPH",
        "graph::Graph<'static>",
        struct_("graph::Graph", fields),
    ));

    let mut list = |name, doc, numbers: &[u32]| {
        let cells =
            Cells { width: 4, bytes: numbers.iter().flat_map(|n| n.to_le_bytes()).collect_vec() };
        borrow(scope.numbers(name, doc, &cells).array)
    };
    let fields = [
        field("layers", borrow(array(graph.layers.iter().map(layer)))),
        field(
            "predecessors",
            list("PREDECESSORS", "The edges into each node.", &graph.predecessors),
        ),
        field(
            "tag_offsets",
            list("TAG_OFFSETS", "Where a row has the tags of each node.", &graph.tag_offsets),
        ),
        field("first_tag", graph.first_tag),
        field("tag_count", graph.tag_count),
        field("slot_words", graph.slot_words),
    ];
    let tables = struct_("sweep::Tables", fields);
    scope.declare_private(static_("SWEEP_TABLES", "sweep::Tables<'static>", tables));

    let members = [
        inlined(
            "fn symbol_after(&self, input: &[u8], at: usize) -> Option<scan::Symbol>",
            "after(input, at)",
        ),
        inlined(
            "fn symbol_before(&self, input: &[u8], at: usize) -> Option<scan::Symbol>",
            "before(input, at)",
        ),
        inlined("fn context(&self, symbol: Option<scan::Symbol>) -> usize", "context_of(symbol)"),
    ];
    scope.implement("graph::Text", "GraphText", members);
}

fn layer(layer: &Layer) -> Expr {
    let fields = [
        field("first_node", layer.first_node),
        field("offset", layer.offset),
        field("bit_words", layer.bit_words),
        field("words", layer.words),
    ];
    struct_("sweep::Layer", fields)
}
