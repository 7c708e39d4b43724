//! Printing the plans that run an NFA.

use super::characters;
use super::cursor::Cursor;
use super::scan::Scanners;
use super::scope::{ALWAYS, NEVER, Scope, method};
use crate::plan::scan::symbols::Symbols;
use crate::plan::simulation::lists::Lists;
use crate::plan::simulation::{BitSet, Pike};
use crate::plan::tables::cells::Cells;
use crate::runtime;
use crate::source::program::Program;

fn words(scope: &mut Scope, name: &str, doc: &str, words: &[u64]) -> String {
    scope.numbers(name, doc, &Cells::words(words.iter().copied())).path
}

/// Declares the tables of `lists`, and gives the value that holds them.
fn automaton(scope: &mut Scope, lists: &Lists) -> String {
    let edges = words(scope, "EDGES", "The edges of each state of the NFA.", &lists.edges);
    let tests = scope.array("TESTS", "For each key, the tests that pass.", &lists.tests).path;
    format!("nfa::Nfa {{ edges: &{edges}, tests: &{tests}, row: {} }}", lists.row)
}

/// The code for what `symbol` adds to the key after it.
fn context(lists: &Lists, symbol: &str) -> String {
    if lists.looks_behind {
        format!("{} * context_of({symbol})", lists.columns)
    } else {
        "0".into()
    }
}

/// Declares `simulate`, `resolve_groups`, `resolve_member` and `simulate_member`.
pub(super) fn pike(scope: &mut Scope, pike: &Pike, cursor: Cursor) {
    let Pike { lists, room, marks, words, .. } = pike;
    let doc = "For each key, the edges with which a match can begin.";
    let first =
        scope.array("FIRST_EDGES", doc, &Cells::new(pike.first_edges.iter().copied())).at("key");
    let tag = scope
        .array(
            "TAGS",
            "The lists of the tags that edges cross.",
            &Cells::new(lists.tags.iter().copied()),
        )
        .at("index");
    let ahead = format!(
        "let symbol = after(input, at);\nlet (class, width) = symbol.unwrap_or(({}, 0));\n(class, width, {})",
        lists.columns - 1,
        context(lists, "symbol")
    );
    let members = [
        method("automaton(&self) -> nfa::Nfa<'_>", automaton(scope, lists)),
        method("depth(&self) -> usize", lists.depth.to_string()),
        method("first_edges(&self, key: usize) -> usize", first),
        method("tag(&self, index: usize) -> usize", tag),
        method(
            "behind(&self, input: &[u8], at: usize) -> usize",
            context(lists, "before(input, at)"),
        ),
        method("ahead(&self, input: &[u8], at: usize) -> (usize, usize, usize)", ahead),
    ];
    scope.implement("pike::Pattern", "Threads", &members);
    let room = |marks: usize| {
        format!(
            "let ring = &mut [(0u{}, [0; {marks}]); {room}];\nlet sets = [&mut [0; {words}][..], &mut [0; {words}][..]];\n",
            8 * pike.state_bytes
        )
    };
    let find = |known: &str| {
        format!(
            "pike::find(&Threads, (ring, sets), {known}, input, cursor.at, {})",
            cursor.is_earliest()
        )
    };
    let search = match cursor.is_shared {
        true => format!(
            "let known = &mut engine::unpack::<{words}, {{ capacity::MEMO_WORDS }}>(&cursor.memo);\nlet found = {};\nengine::pack(known, &mut cursor.memo);\nfound",
            find("known")
        ),
        false => find("&mut cursor.memo"),
    };
    scope.function(
        &format!(
            "/// The next match by the NFA, or a position before which there is none.\n{NEVER}"
        ),
        "fn simulate(input: &[u8], cursor: &mut Cursor) -> Result<core::ops::Range<usize>, usize>",
        room(1) + &search,
    );
    scope.function(
        &format!("/// The member of the set whose match is at `span`.\n{NEVER}"),
        "fn resolve_member(input: &[u8], span: core::ops::Range<usize>) -> usize",
        room(1) + "pike::member(&Threads, (ring, sets), input, span)",
    );
    scope.function(
        &format!(
            "/// Whether the member of the set that has this `start` matches from `at` on.\n{NEVER}"
        ),
        "fn simulate_member(start: usize, input: &[u8], at: usize) -> bool",
        room(1) + "pike::has_match(&Threads, (ring, sets), start, input, at)",
    );
    scope.function(
        &format!("/// Finds the groups of the match at `span` by the NFA.\n{NEVER}"),
        "fn resolve_groups(input: &[u8], span: core::ops::Range<usize>, tags: &mut [usize])",
        room(*marks) + "pike::resolve(&Threads, (ring, sets), input, span, tags);",
    );
}

/// Declares the API of `accepts` over a set of states.
pub(super) fn bit_set(scope: &mut Scope, program: &Program, set: &BitSet, symbols: &Symbols) {
    scope.paste(runtime::ACCEPTS);
    scope.function("", "fn decide(input: &[u8]) -> bool", "is_final(run(START, input))");
    let run = "fn run(state: State, input: &[u8]) -> State";
    if symbols.wide.is_some() {
        characters::decoding(scope, program.alphabet());
        scope.function("", run, "run_whole_characters(state, input)");
    } else {
        scope.item("type State = chars::State;");
        scope.item("const START: State = chars::START;");
        scope.function(
            "",
            "const fn step(state: State, byte: u8) -> State",
            "chars::step(state, byte)",
        );
        scope.function("", "const fn is_final(state: State) -> bool", "chars::is_final(state)");
        scope.function("", "const fn is_dead(state: State) -> bool", "chars::is_dead(state)");
        scope.function("", run, "chars::run_characters(state, input)");
    }

    let scope = &mut scope
        .inner("chars", "The NFA. A state is a set of its states, and the context before them.");
    let (lists, count) = (&set.lists, set.plain.len());
    Scanners::new(scope, program.alphabet(), symbols);
    let plain = words(scope, "PLAIN", "The states that only lead to the next one.", &set.plain);
    let passing = words(
        scope,
        "PASSING",
        "For each class, those of them that it lets through.",
        &set.passing,
    );
    let automaton = automaton(scope, lists);
    scope.item(format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub struct State([u64; {count}], usize);"
    ));
    scope.definition(format!("const DEAD: State = State([0; {count}], 0);"));
    scope.definition(format!("const START: State = {{\n    let mut start = DEAD;\n    nfa::insert(&mut start.0, {});\n    start\n}};", set.start));
    let row = if count == 1 { "class".into() } else { format!("{count} * class") };
    scope.function(
        &format!("/// Moves `state` over `class`, and tells whether a match ends before it.\n{ALWAYS}"),
        "const fn advance(state: &mut State, class: usize) -> bool",
        format!(
            "let (masks, mut next) = ([{plain}.as_slice(), {passing}.split_at({row}).1], [0; {count}]);\n\
             let accepts = bit_set::step(&{automaton}, masks, &mut state.0, state.1 + class, &mut next);\n\
             state.0 = next;\naccepts"
        ),
    );
    let context = match (&symbols.contexts, lists.looks_behind) {
        (_, false) => String::new(),
        (None, true) => format!("state.1 = {};\n", lists.columns),
        (Some(contexts), true) => {
            let context =
                scope.array("CLASS_CONTEXTS", "The context of each class.", contexts).at("class");
            format!("state.1 = {} * {context};\n", lists.columns)
        }
    };
    scope.function(
        ALWAYS,
        "const fn read(state: &mut State, class: usize)",
        format!("advance(state, class);\n{context}").trim_end(),
    );
    scope.function(
        "",
        "const fn step(mut state: State, byte: u8) -> State",
        "read(&mut state, byte_class(byte));\nstate",
    );
    scope.function(
        "",
        "const fn step_wide(mut state: State, scalar: u32) -> State",
        "read(&mut state, scalar_class(scalar));\nstate",
    );
    scope.function(
        "",
        "const fn is_final(mut state: State) -> bool",
        format!("advance(&mut state, {})", lists.columns - 1),
    );
    scope.function("", "const fn is_dead(state: State) -> bool", "bit_set::is_empty(&state.0)");
    scope.function(
        "",
        "fn run_if_ascii(state: State, input: &[u8]) -> Option<State>",
        "input.is_ascii().then(|| run_characters(state, input))",
    );
    scope.function(
        "",
        "fn run_characters(mut state: State, input: &[u8]) -> State",
        "let mut at = 0;\nwhile let Some((class, width)) = after(input, at).filter(|_| !bit_set::is_empty(&state.0)) {\n    \
         read(&mut state, class);\n    at += width;\n}\nstate",
    );
}
