//! Printing the calls of the kernels of `accepts`, with the tables that they need.

use super::{Emitter, X86};
use crate::plan::{Lengths, Reader, Recognizer, Scalar, Vector};
use crate::runtime::Module;

/// How a kernel holds a state: its type, and the code that converts `state` to it and back.
pub(super) struct Held {
    type_name: &'static str,
    pub(super) enter: &'static str,
    pub(super) leave: &'static str,
    /// The code that steps by `class`.
    pub(super) step: &'static str,
}

pub(super) fn held(recognizer: &Recognizer) -> Held {
    let plain =
        |step| Held { type_name: "usize", enter: "state as usize", leave: "state as State", step };
    match (&recognizer.table, recognizer.scalar) {
        (Some(_), _) => plain("cell(state, class)"),
        (None, Scalar::Shift) => Held {
            type_name: "i64",
            enter: "shift::position(state, DEAD)",
            leave: "shift::state(state, DEAD)",
            step: "shift::apply(PAIRS[WIDTH * (WIDTH - 1) + class % WIDTH], state)",
        },
        (None, _) => plain("NEXT[class][state] as usize"),
    }
}

pub(super) const BYTE_CLASS: &str = "|byte: u8| CLASSES[byte as usize] as usize";

pub(super) const SHIFT_LEAP: &str = "|state, row: usize| shift::apply(PAIRS[row], state)";

/// The derived table for `stride` bytes of the first `classes` classes.
fn leaps(stride: u32, classes: usize) -> String {
    let singles = format!("NEXT.split_at({classes}).0");
    let half = if stride == 4 {
        format!("&then::<{}>({singles}, {singles})", classes * classes)
    } else {
        singles
    };
    format!("then(\n    {half},\n    {half},\n)")
}

impl Emitter<'_> {
    /// Declares a function that reads bytes, whose signature begins with `head`.
    pub(super) fn run(&mut self, recognizer: &Recognizer, reader: &Reader, head: &str) {
        let (Held { type_name, enter, leave, .. }, mut tables) = (held(recognizer), Vec::new());
        let scalar = self.scalar_kernel(recognizer, &mut tables);
        let mut body = match recognizer.lengths {
            Lengths::Exactly(longest) | Lengths::UpTo(longest) => {
                format!("if input.len() > {longest} {{\n    return DEAD;\n}}\n")
            }
            Lengths::Endless => String::new(),
        };
        if let Some(Vector::Shuffle(lanes)) = reader.vector {
            self.uses(Module::Shuffle);
            tables.push(format!("#[cfg({X86})]\nstatic LANES: shuffle::Rows<{lanes}> = shuffle::Rows::new(&CLASSES, &NEXT);"));
            body += &format!(
                "#[cfg({X86})]\nlet (state, input) = LANES.run({}, DEAD, state, input);\n",
                self.max_level()
            );
        }
        body += &format!("let state = {enter};\n");
        body += &match (reader.vector, recognizer.lengths) {
            (Some(Vector::Classify(_)), _) => format!(
                "#[cfg({X86})]\nlet state = classify::run::<Quads>({}, &CLASSES, state, input);\n\
                 #[cfg(not({X86}))]\nlet state = {scalar};\n",
                self.max_level()
            ),
            (None, Lengths::Exactly(length)) => format!(
                "// Only inputs of this length are accepted, and for them the loop is unrolled.\n\
                 let state = if input.len() == {length} {{ run_scalar(state, &input[..{length}]) }} else {{ run_other(state, input) }};\n"
            ),
            _ => format!("let state = {scalar};\n"),
        };
        self.code.function(
            format!("#[inline]\n{head}(state: State, input: &[u8]) -> State"),
            body + leave,
        );
        if let (None, Lengths::Exactly(_)) = (reader.vector, recognizer.lengths) {
            let parameters = format!("(state: {type_name}, input: &[u8]) -> {type_name}");
            self.method(&format!("run_scalar{parameters}"), &scalar);
            self.code.function(
                format!("#[inline(never)]\nfn run_other{parameters}"),
                "run_scalar(state, input)",
            );
        }
        if let Some(Vector::Classify(classes)) = reader.vector {
            self.quads(reader, classes, &scalar);
            tables.push(format!(
                "static QUADS: [i64; {}] = shift::rows(&{});",
                classes.pow(4).next_power_of_two(),
                leaps(4, classes)
            ));
        }
        if recognizer.table.is_none() {
            self.derived_tables(recognizer, reader);
        }
        if !tables.is_empty() {
            self.code.item(tables.join("\n"));
        }
    }

    /// The call of the safe kernel on `state` and `input`.
    fn scalar_kernel(&mut self, recognizer: &Recognizer, tables: &mut Vec<String>) -> String {
        let (step, classes) = (held(recognizer).step, recognizer.column_count);
        let id = |state| recognizer.id(state);
        match recognizer.scalar {
            Scalar::Shift => {
                self.uses(Module::Shift);
                self.uses(Module::Pairs);
                tables.push(
                    "static PAIRS: [i64; WIDTH * WIDTH] = shift::rows(&then(&NEXT, &NEXT));".into(),
                );
                format!(
                    "pairs::run::<WIDTH, _>(\n    &CLASSES, {SHIFT_LEAP}, shift::is_dead, state, input,\n)"
                )
            }
            Scalar::Pairs => {
                tables.push(
                    "static PAIRS: [[u8; STATES]; WIDTH * WIDTH] = then(&NEXT, &NEXT);".into(),
                );
                if let Lengths::Exactly(_) = recognizer.lengths {
                    self.uses(Module::Fixed);
                    tables.push("static WEIGHTS: [[u32; 256]; 2] = fixed::weights(&CLASSES, WIDTH, STATES);".into());
                    return "fixed::run::<WIDTH, STATES>(&WEIGHTS, &PAIRS, state, input)".into();
                }
                self.uses(Module::Pairs);
                let leap = "|state: usize, row: usize| PAIRS[row][state] as usize";
                format!(
                    "pairs::run::<WIDTH, _>(\n    &CLASSES, {leap}, |state| state == DEAD as usize, state, input,\n)"
                )
            }
            Scalar::Stride(stride) => {
                self.uses(Module::Stride);
                tables.extend(recognizer.table.is_none().then(|| {
                    format!(
                        "static LEAPS: [[u8; STATES]; {}] = {};",
                        classes.pow(stride),
                        leaps(stride, classes)
                    )
                }));
                let leap = if recognizer.table.is_some() {
                    format!("cell(state, {} + row)", classes + 1)
                } else {
                    "LEAPS[row][state] as usize".into()
                };
                // At four bytes to a step, one chain keeps the processor busy.
                let home = recognizer.home.filter(|_| stride == 2).map(id);
                format!(
                    "stride::run::<{stride}, {classes}>(\n    {BYTE_CLASS},\n    |state, class| {step},\n    |state, row| {leap},\n    \
                     (DEAD as usize, {home:?}),\n    state,\n    input,\n)"
                )
            }
            Scalar::Table | Scalar::Packed => {
                self.uses(Module::Chains);
                let step = format!(
                    "|state: usize, byte: u8| {}",
                    step.replace("class", "CLASSES[byte as usize] as usize")
                );
                match recognizer.home {
                    Some(home) => {
                        format!("chains::run({step}, DEAD as usize, {}, state, input)", id(home))
                    }
                    None => format!("chains::run_one({step}, DEAD as usize, state, input)"),
                }
            }
        }
    }

    /// Declares `Quads`, for a table of the first `classes` classes.
    fn quads(&mut self, reader: &Reader, classes: usize, scalar: &str) {
        self.uses(Module::Classify);
        let ascii_only = (0x80..=0xFF).any(|byte| reader.column(byte) >= classes);
        let used =
            (0..=if ascii_only { 0x7F } else { 0xFF }).filter(|&byte| reader.column(byte) != 0);
        let rows = used.fold(0u16, |rows, byte| rows | 1 << (byte / 16));
        self.code.item("struct Quads;");
        self.code.open_item(format!("#[cfg({X86})]\nimpl classify::Quads for Quads"));
        self.code.line(format!("const CLASSES: usize = {classes};\nconst ASCII_ONLY: bool = {ascii_only};\nconst ROWS: u16 = {rows:#06x};"));
        self.method("row(number: usize) -> i64", "QUADS[number % QUADS.len()]");
        self.method("run_scalar(state: i64, input: &[u8]) -> i64", scalar);
        self.code.close();
    }
}
