//! The code with which `accepts` reads characters beyond ASCII.
//!
//! `wide_class` gives the column of one decoded character. `run_characters` reads a whole text, by
//! the runtime module that the plan's [`DecodeMethod`] names. With `--simd`, it first tries the
//! runtime module `narrowing`.

use regc_thompson::INVALID;

use super::machine::declare_byte_columns;
use super::run::{self, RunFunctions, ShiftRows, run_function};
use crate::emit::characters::{class_map, declare_suffix_tables};
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::emit::vectors::VectorCall;
use crate::plan::accepts::characters::{DecodeMethod, Decoder, Narrowing};
use crate::plan::accepts::machine::Machine;

/// The position in a shift DFA that stands for `state`.
const SHIFT_START: &str = "shift_dfa::position(state, DEAD)";

/// Declares `wide_class`, which gives the column of a character beyond ASCII.
pub(super) fn declare_wide_class(scope: &mut Scope, decoder: &Decoder) {
    let by_map = class_map(scope, "WIDE", &decoder.map);
    let by_suffix = match &decoder.method {
        DecodeMethod::OneByOne => None,
        // These tables have the classes from 1 on, since 0 is the idle class.
        DecodeMethod::Shift { tables, .. } => {
            declare_suffix_tables(scope, tables);
            Some(class_by_suffix(|class| binary(class, "-", 1u8)))
        }
        DecodeMethod::Buffered { tables, .. } => {
            declare_suffix_tables(scope, tables);
            Some(class_by_suffix(|class| class))
        }
    };
    scope.declare(
        inlined("const fn wide_class(scalar: u32) -> usize", block![by_suffix, by_map])
            .doc("The column of a character beyond ASCII."),
    );
}

/// Builds the statements that return the column of a character of two or three bytes, by encoding
/// it and asking the suffix tables.
fn class_by_suffix(column_of: impl Fn(Expr) -> Expr) -> Block {
    let of_two = atom("after_one(0xC0 | middle, last)");
    let of_three = atom("after_two([0xE0 | (scalar >> 12) as u8, 0x80 | middle, last])");
    block![
        let_("middle", "(scalar >> 6) as u8 % 64"),
        let_("last", "0x80 | (scalar as u8 % 64)"),
        if_else(
            "scalar < 0x800",
            return_(column_of(of_two)),
            if_("scalar < 0x1_0000", return_(column_of(of_three))),
        ),
    ]
}

/// Declares `run_if_ascii`, which runs over a short input as if it were ASCII, and gives `None` if
/// that may have been wrong.
pub(super) fn declare_run_if_ascii(scope: &mut Scope, functions: &RunFunctions) {
    let body = match &functions.pairs {
        Some(pairs) => block![
            let_("end", call!(&pairs.name, "state", "input")),
            value("end.is_ascii.then_some(end.state)"),
        ],
        None => block![
            comment("A byte beyond ASCII leads to the dead state, so any other state is right."),
            value(
                some(call!(&functions.root, "state", "input"))
                    .method("filter", ["|&state| state != DEAD || input.is_ascii()"])
            ),
        ],
    };
    scope.declare(inlined("fn run_if_ascii(state: State, input: &[u8]) -> Option<State>", body));
}

/// Declares what the decoder needs, and returns the code that runs from `state` over `input`, which
/// is whole characters. The functions `ascii` run over ASCII.
pub(super) fn run_characters(
    scope: &mut Scope,
    machine: &Machine,
    decoder: &Decoder,
    ascii: &RunFunctions,
) -> Expr {
    let ascii_column = declare_byte_columns(scope, "ASCII_COLUMNS", machine);
    if let DecodeMethod::Buffered { likely_state, .. } = &decoder.method {
        declare_buffered(
            scope,
            machine,
            ascii_column,
            &ascii.root,
            machine.id(Some(*likely_state)),
        );
        return atom("class_buffer::run::<Buffered>(state as usize, input) as State");
    }
    let on_ascii = return_(call!(&ascii.root, "state", "input"));
    let mut arms = vec![arm("by_width::Widest::One", block![value(on_ascii)])];
    let end_state = match ascii.pairs.as_ref().and_then(|pairs| pairs.shift_rows.as_ref()) {
        Some(rows) => {
            arms.extend(arms_by_suffix(scope, machine, &decoder.method));
            arms.push(arm("_", one_by_one(ascii_column, shift_step(rows), SHIFT_START)));
            "shift_dfa::state(end, DEAD)"
        }
        None => {
            let step = inlined_closure("state, column: usize", "next(state, column)");
            arms.push(arm("_", one_by_one(ascii_column, step, "state as usize")));
            "end as State"
        }
    };
    scope.declare_private(function(
        "fn run_stretch(widest: by_width::Widest, state: State, input: &[u8]) -> State",
        block![let_("end", match_("widest", arms)), value(end_state)],
    ));
    let stretch =
        inlined_closure("widest, state, input: &[u8]", "run_stretch(widest, state, input)");
    call!("by_width::run", stretch, "DEAD", "state", "input")
}

/// Returns the closure for one step of a shift DFA. A single symbol is the second of a pair that
/// has no first, so its sum is `column + 1`.
fn shift_step(rows: &ShiftRows) -> Expr {
    closure("position, column", call!("shift_dfa::apply", rows.row("column + 1"), "position"))
}

/// Returns the code that decodes each character of `input`, and takes a `step` for it from `start`.
fn one_by_one(ascii_column: Expr, step: Expr, start: &str) -> Expr {
    let wide_column = inlined_closure("scalar: u32", "wide_class(scalar)");
    call!("by_width::fold", closure("byte", ascii_column), wide_column, step, start, "input")
}

/// Returns the arms for the stretches whose classes `method` looks up without decoding, if it does.
fn arms_by_suffix(scope: &mut Scope, machine: &Machine, method: &DecodeMethod) -> Vec<Arm> {
    let DecodeMethod::Shift { stride, rows, .. } = method else { return Vec::new() };
    let doc = format!("What the classes at {stride} bytes do to each state.");
    let row = scope.array("WIDE_ROWS", &doc, rows).cell(binary("row", "%", rows.len()));
    let run = |class_at: Expr| {
        let function =
            generic("class_by_suffix::run", &[&(machine.column_count() + 1), stride, &"_"]);
        let step = closure("position, row", call!("shift_dfa::apply", &row, "position"));
        call!(function, class_at, step, SHIFT_START, "input")
            .method("unwrap_or", ["shift_dfa::DEAD"])
    };
    vec![
        arm("by_width::Widest::Two", run(closure("[_, before, byte]", "after_one(before, byte)"))),
        arm(
            "by_width::Widest::Three if class_by_suffix::has_third_bytes(input)",
            run(inlined_closure("bytes: [u8; 3]", "after_two(bytes)")),
        ),
    ]
}

/// Declares the type `Buffered` for the runtime module `class_buffer`. Guesses at the state in the
/// middle of a buffer start from `likely_state`.
fn declare_buffered(
    scope: &mut Scope,
    machine: &Machine,
    ascii_column: Expr,
    run_ascii: &str,
    likely_state: usize,
) {
    let run_classes = block![
        let_("step_over", "|state, classes: &[u8]| next(state, classes[0] as usize)"),
        value(call!(
            "speculative::run::<1>",
            "step_over",
            "Self::DEAD",
            likely_state,
            "state",
            "classes"
        )),
    ];
    let members = [
        const_("DEAD", "usize", "DEAD as usize"),
        const_("IDLE", "usize", machine.column_count()),
        inlined("fn byte_class(byte: u8) -> usize", ascii_column),
        inlined("fn after_one(before: u8, byte: u8) -> usize", "after_one(before, byte)"),
        inlined("fn after_two(bytes: [u8; 3]) -> usize", "after_two(bytes)"),
        inlined("fn scalar_class(scalar: u32) -> usize", "wide_class(scalar)"),
        inlined("fn step(state: usize, class: usize) -> usize", "next(state, class)"),
        inlined(
            "fn run_ascii(state: usize, input: &[u8]) -> usize",
            call!(run_ascii, "state as State", "input").cast("usize"),
        ),
        inlined("fn run_classes(state: usize, classes: &[u8]) -> usize", run_classes),
    ];
    scope.implement("class_buffer::Characters", "Buffered", members);
}

/// Declares the type `Boxes`, and returns the name of the function that runs over narrowed input.
pub(super) fn declare_narrowed(
    scope: &mut Scope,
    machine: &Machine,
    narrowing: &Narrowing,
) -> &'static str {
    const NAME: &str = "after_narrowing";
    let doc = "The groups of boxes, as `narrowing` describes them.";
    let groups = scope.byte_string("BOX_GROUPS", doc, &narrowing.boxes);
    let members = [
        const_("GROUPS", "&'static [u8]", borrow(groups.array)),
        const_("DEAD_CLASS", "usize", machine.symbol_column(INVALID)),
        inlined("fn class(scalar: u32) -> usize", "wide_class(scalar)"),
    ];
    scope.declare(struct_type("Boxes", []));
    scope.implement("narrowing::Boxes", "Boxes", members);
    let run = run::declare(scope, machine, &narrowing.run, "run_narrowed").root;
    scope.declare(run_function(NAME, call!(run, "state", "input")).inline(Inline::Never));
    NAME
}

/// Builds the statements that return the result of narrowing where that can run. The functions
/// `on_bytes` and `on_narrowed` run over the two kinds of input.
pub(super) fn try_narrowing(
    narrowing: &Narrowing,
    boxes: &str,
    on_bytes: &str,
    on_narrowed: &str,
) -> Block {
    let run_by = |name: &str| inlined_closure("state, input: &[u8]", call!(name, "state", "input"));
    let run = generic("narrowing::run", &[&boxes, &"_", &"_"]);
    let call = VectorCall {
        least_input: atom("narrowing::SHORTEST_INPUT"),
        variable: "state",
        work: call!(run, "vector", run_by(on_bytes), run_by(on_narrowed), "DEAD", "state", "input"),
        result: atom("answer"),
    };
    narrowing.targets.iter().map(|&target| call.attempt(target)).collect()
}
