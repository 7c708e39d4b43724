//! Printing how `accepts` reads characters beyond ASCII.

use regc_thompson::INVALID;

use super::run::{self, Printed};
use crate::emit::characters::{class_map, suffixes};
use crate::emit::scope::{ALWAYS, Scope, method, on_target};
use crate::plan::accepts::characters::{Decoder, Narrowing, WideKernel};
use crate::plan::accepts::machine::Machine;
use crate::plan::tables::cells::Cells;

/// Declares `wide_class`, the column of a character.
pub(super) fn wide_class(scope: &mut Scope, decoder: &Decoder) {
    let mut body = class_map(scope, "WIDE", &decoder.map);
    if let WideKernel::Shift { tables, .. } | WideKernel::Buffered { tables, .. } = &decoder.kernel
    {
        suffixes(scope, tables);
        let offset = if matches!(decoder.kernel, WideKernel::Shift { .. }) { " - 1" } else { "" };
        body = format!(
            "let (middle, last) = ((scalar >> 6) as u8 % 64, 0x80 | (scalar as u8 % 64));\n\
             if scalar < 0x800 {{\n    return after_one(0xC0 | middle, last){offset};\n\
             }} else if scalar < 0x1_0000 {{\n    return after_two([0xE0 | (scalar >> 12) as u8, 0x80 | middle, last]){offset};\n}}\n{body}"
        );
    }
    scope.function(
        &format!("/// The column of a character beyond ASCII.\n{ALWAYS}"),
        "const fn wide_class(scalar: u32) -> usize",
        body,
    );
}

/// Declares `run_if_ascii`, for short inputs.
pub(super) fn run_if_ascii(scope: &mut Scope, Printed { root, pairs }: &Printed) {
    let body = match pairs {
        Some(pairs) => format!(
            "let (state, is_ascii) = {}(state, input);\nis_ascii.then_some(state)",
            pairs.function
        ),
        None => format!(
            "// It dies on a byte beyond ASCII.\nSome({root}(state, input)).filter(|&state| state != DEAD || input.is_ascii())"
        ),
    };
    scope.function(ALWAYS, "fn run_if_ascii(state: State, input: &[u8]) -> Option<State>", body);
}

/// Declares what the decoder needs, and gives the code that runs from `state` over `input`, which
/// is whole characters. `ascii` runs over ASCII.
pub(super) fn run_characters(
    scope: &mut Scope,
    machine: &Machine,
    decoder: &Decoder,
    ascii: &Printed,
) -> String {
    let columns = Cells::new((0..=0xFF).map(|byte| machine.byte_column(byte)));
    let column = scope
        .by_byte("ASCII_COLUMNS", "The column of each byte.", &columns, 256)
        .at("byte as usize");
    let run_ascii = &ascii.root;
    let fold = |step: &str, start: &str| {
        format!(
            "by_width::fold(|byte| {column}, {ALWAYS} |scalar: u32| wide_class(scalar), {step}, {start}, input)"
        )
    };
    let mut arms = format!("    by_width::Widest::One => return {run_ascii}(state, input),\n");
    let end = match (&decoder.kernel, ascii.pairs.as_ref().and_then(|pairs| pairs.row.as_ref())) {
        (WideKernel::Buffered { home, .. }, _) => {
            let members = [
                format!(
                    "const DEAD: usize = DEAD as usize;\nconst IDLE: usize = {};",
                    machine.column_count()
                ),
                method("byte_class(byte: u8) -> usize", &column),
                method("after_one(before: u8, byte: u8) -> usize", "after_one(before, byte)"),
                method("after_two(bytes: [u8; 3]) -> usize", "after_two(bytes)"),
                method("scalar_class(scalar: u32) -> usize", "wide_class(scalar)"),
                method("step(state: usize, class: usize) -> usize", "next(state, class)"),
                method(
                    "run_ascii(state: usize, input: &[u8]) -> usize",
                    format!("{run_ascii}(state as State, input) as usize"),
                ),
                method(
                    "run_classes(state: usize, classes: &[u8]) -> usize",
                    format!(
                        "let leap = |state, classes: &[u8]| next(state, classes[0] as usize);\nspeculative::run::<1>(leap, Self::DEAD, {}, state, classes)",
                        machine.id(Some(*home))
                    ),
                ),
            ];
            scope.implement("class_buffer::Characters", "Buffered", &members);
            return "class_buffer::run::<Buffered>(state as usize, input) as State".into();
        }
        (kernel, Some(row)) => {
            let start = "shift_dfa::position(state, DEAD)";
            if let WideKernel::Shift { stride, rows, .. } = kernel {
                let doc = format!("What the classes at {stride} bytes do to each state.");
                let row =
                    scope.array("WIDE_ROWS", &doc, rows).cell(&format!("row % {}", rows.len()));
                let run = |class: &str| {
                    format!(
                        "class_by_suffix::run::<{}, {stride}, _>(\n        {class},\n        |position, row| shift_dfa::apply({row}, position),\n        {start},\n        input,\n    ).unwrap_or(shift_dfa::DEAD)",
                        machine.column_count() + 1
                    )
                };
                arms += &format!(
                    "    by_width::Widest::Two => {},\n",
                    run("|[_, before, byte]| after_one(before, byte)")
                );
                arms += &format!(
                    "    by_width::Widest::Three if class_by_suffix::has_third_bytes(input) => {},\n",
                    run(&format!("{ALWAYS} |bytes: [u8; 3]| after_two(bytes)"))
                );
            }
            let step = format!(
                "|position, column| shift_dfa::apply({}, position)",
                row.replace("index", "(column + 1)")
            );
            arms += &format!("    _ => {},\n", fold(&step, start));
            "shift_dfa::state(end, DEAD)"
        }
        (_, None) => {
            arms += &format!(
                "    _ => {},\n",
                fold(
                    &format!("{ALWAYS} |state, column: usize| next(state, column)"),
                    "state as usize"
                )
            );
            "end as State"
        }
    };
    let signature = "fn run_stretch(widest: by_width::Widest, state: State, input: &[u8]) -> State";
    scope.item(crate::emit::scope::function(
        "",
        signature,
        &format!("let end = match widest {{\n{arms}}};\n{end}"),
    ));
    format!(
        "by_width::run({ALWAYS} |widest, state, input: &[u8]| run_stretch(widest, state, input), DEAD, state, input)"
    )
}

/// Declares `Boxes`, and gives the name of the function that runs over narrowed input.
pub(super) fn narrowed(scope: &mut Scope, machine: &Machine, narrowing: &Narrowing) -> String {
    let groups = scope
        .string(
            "BOX_GROUPS",
            "The groups of boxes, as `narrowing` describes them.",
            &narrowing.boxes,
        )
        .path;
    let members = [
        format!(
            "const GROUPS: &'static [u8] = &{groups};\nconst DEAD_CLASS: usize = {};",
            machine.symbol_column(INVALID)
        ),
        method("class(scalar: u32) -> usize", "wide_class(scalar)"),
    ];
    scope.definition("struct Boxes;");
    scope.implement("narrowing::Boxes", "Boxes", &members);
    let body = run::declare(scope, machine, &narrowing.run, "run_narrowed").root + "(state, input)";
    scope.function(
        "#[inline(never)]",
        "fn after_narrowing(state: State, input: &[u8]) -> State",
        body,
    );
    "after_narrowing".into()
}

/// The statements that return the result of narrowing where that can run. The functions `on_bytes`
/// and `on_narrowed` run over the two kinds of input.
pub(super) fn try_narrowing(
    narrowing: &Narrowing,
    boxes: &str,
    on_bytes: &str,
    on_narrowed: &str,
) -> String {
    let call = |function: &str| format!("{ALWAYS} |state, input: &[u8]| {function}(state, input)");
    let work = format!(
        "narrowing::run::<{boxes}, _, _>(vector, {}, {}, DEAD, state, input)",
        call(on_bytes),
        call(on_narrowed)
    );
    let each = |&target| on_target(target, "narrowing::SHORTEST_INPUT", "state", &work, "answer");
    narrowing.targets.iter().map(each).collect()
}
