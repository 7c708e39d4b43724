//! The code of `accepts` over a set of NFA states, by the runtime module `bit_set`.

use super::nfa;
use crate::emit::characters;
use crate::emit::scan::symbols;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::scan::symbols::Symbols;
use crate::plan::simulation::BitSet;
use crate::runtime;
use crate::source::program::Program;

const RUN: &str = "fn run(state: State, input: &[u8]) -> State";

/// Declares the API of `accepts`, and the NFA as the module `chars`.
pub(in crate::emit) fn declare(
    scope: &mut Scope,
    program: &Program,
    set: &BitSet,
    symbols: &Symbols,
) {
    scope.paste_api(runtime::ACCEPTS);
    scope.declare(function("fn decide(input: &[u8]) -> bool", "is_final(run(START, input))"));
    if symbols.wide.is_some() {
        characters::declare_decoding(scope, program.alphabet());
        scope.declare(function(RUN, "run_whole_characters(state, input)"));
    } else {
        declare_without_decoding(scope);
    }
    let doc = "The NFA. A state is a set of its states, and the context before them.";
    let scope = &mut scope.inner("chars", doc);
    symbols::declare(scope, symbols);
    declare_advance(scope, set);
    declare_read(scope, set, symbols);
    declare_steps(scope, set);
}

/// Declares what the API calls where each byte is a symbol. It all forwards to the module `chars`.
fn declare_without_decoding(scope: &mut Scope) {
    let items = [
        type_alias("State", "chars::State"),
        const_("START", "State", "chars::START"),
        function("const fn step(state: State, byte: u8) -> State", "chars::step(state, byte)"),
        function("const fn is_final(state: State) -> bool", "chars::is_final(state)"),
        function("const fn is_dead(state: State) -> bool", "chars::is_dead(state)"),
        function(RUN, "chars::run_characters(state, input)"),
    ];
    for item in items {
        scope.declare(item);
    }
}

/// Declares the tables, the type `State` with its constants, and `advance`.
fn declare_advance(scope: &mut Scope, set: &BitSet) {
    let words = set.chain.len();
    let doc = "The chain states, whose one edge leads to the next state.";
    let chain = nfa::declare_words(scope, "CHAIN", doc, &set.chain);
    let doc = "For each class, the chain states whose edge reads it.";
    let passing = nfa::declare_words(scope, "PASSING", doc, &set.passing);
    let automaton = nfa::declare(scope, &set.lists);

    let fields = [
        Field {
            doc: "A bit for each state of the NFA.",
            name: "active",
            type_name: array_type("u64", words),
        },
        Field {
            doc: "What the context of the last symbol adds to the key of the next.",
            name: "key_offset",
            type_name: "usize".into(),
        },
    ];
    scope.declare(
        struct_type("State", fields).attribute("derive(Clone, Copy, Debug, PartialEq, Eq)"),
    );
    let empty_set = format!("[0; {words}]");
    let dead = struct_("State", [field("active", &empty_set), field("key_offset", 0u8)]);
    scope.declare(const_("DEAD", "State", dead));
    let start = block![
        let_("mut start", "DEAD"),
        call!("bits::insert", "&mut start.active", set.start),
        value("start"),
    ];
    scope.declare(const_("START", "State", start));

    let row_start = if words == 1 { atom("class") } else { binary(words, "*", "class") };
    // A `const fn` cannot index by a range.
    let split = passing.method("split_at", [row_start]);
    let key = "state.key_offset + class";
    let step =
        call!("bit_set::step", borrow(automaton), "masks", "&mut state.active", key, "&mut next");
    let body = block![
        let_("(_, passing)", split),
        let_(
            "masks",
            struct_("bit_set::Masks", [field("chain", borrow(chain)), field("passing", "passing")])
        ),
        let_("mut next", empty_set),
        let_("accepts", step),
        assign("state.active", "next"),
        value("accepts"),
    ];
    scope.declare(
        inlined("const fn advance(state: &mut State, class: usize) -> bool", body)
            .doc("Moves `state` over `class`, and returns whether a match ends before it."),
    );
}

/// Declares `read`, which is `advance` and then notes the context of the class.
fn declare_read(scope: &mut Scope, set: &BitSet, symbols: &Symbols) {
    let mut body = block![atom("advance(state, class)")];
    if set.lists.looks_behind {
        let mut key_offset = Expr::from(set.lists.columns);
        if let Some(contexts) = &symbols.contexts {
            let contexts = scope.array("CLASS_CONTEXTS", "The context of each class.", contexts);
            key_offset = binary(key_offset, "*", contexts.at("class"));
        }
        body.push(assign("state.key_offset", key_offset));
    }
    scope.declare(inlined("const fn read(state: &mut State, class: usize)", body));
}

/// Declares the functions that `runtime/api/` calls.
fn declare_steps(scope: &mut Scope, set: &BitSet) {
    let step = |class: &str| block![call!("read", "&mut state", class), value("state")];
    let next_symbol = "after(input, at).filter(|_| !bit_set::is_empty(&state.active))";
    let run_characters = block![
        let_("mut at", 0u8),
        while_(
            let_matches("Some(scan::Symbol { class, width })", next_symbol),
            block![atom("read(&mut state, class)"), add_assign("at", "width")],
        ),
        value("state"),
    ];
    let is_final = call!("advance", "&mut state", set.lists.end_class());
    let items = [
        function("const fn step(mut state: State, byte: u8) -> State", step("byte_class(byte)")),
        function(
            "const fn step_wide(mut state: State, scalar: u32) -> State",
            step("scalar_class(scalar)"),
        ),
        function("const fn is_final(mut state: State) -> bool", is_final),
        function("const fn is_dead(state: State) -> bool", "bit_set::is_empty(&state.active)"),
        function(
            "fn run_if_ascii(state: State, input: &[u8]) -> Option<State>",
            "input.is_ascii().then(|| run_characters(state, input))",
        ),
        function("fn run_characters(mut state: State, input: &[u8]) -> State", run_characters),
    ];
    for item in items {
        scope.declare(item);
    }
}
