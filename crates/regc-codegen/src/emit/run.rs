//! Printing the calls of the kernels of `accepts`, with the tables that they need.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::{Emitter, X86};
use crate::plan::{Lengths, Reader, Recognizer, Scalar, Template, Vector, Weighted};
use crate::runtime::Module;

/// The length from which an input is worth a call and the kernels' set-up.
const LONG_INPUT: usize = 128;

/// The declarations of the derived tables that the kernels need.
type Tables = BTreeSet<String>;

/// How a kernel holds a state: its type, and the code that converts `state` to it and back.
pub(super) struct Held {
    type_name: &'static str,
    pub(super) enter: &'static str,
    pub(super) leave: &'static str,
    /// The code that steps by `class`.
    pub(super) step: &'static str,
}

pub(super) fn held(recognizer: &Recognizer, kernel: Scalar) -> Held {
    let plain =
        |step| Held { type_name: "usize", enter: "state as usize", leave: "state as State", step };
    match (&recognizer.table, kernel) {
        (Some(_), _) => plain("cell(state, class)"),
        (None, Scalar::Shift) => Held {
            type_name: "i64",
            enter: "shift::position(state, DEAD)",
            leave: "shift::state::<DEAD>(state)",
            step: "shift::apply(PAIRS[WIDTH * (WIDTH - 1) + class % WIDTH], state)",
        },
        (None, Scalar::Weighted) => Held {
            type_name: "State",
            enter: "state",
            leave: "state",
            step: "NEXT[class][state as usize]",
        },
        (None, _) => plain("NEXT[class][state] as usize"),
    }
}

pub(super) const BYTE_CLASS: &str = "|byte: u8| CLASSES[byte as usize] as usize";

const PAIRS: &str = "static PAIRS: [i64; WIDTH * WIDTH] = shift::rows(&then(&NEXT, &NEXT));";

const WEIGHTED: &str =
    "static WEIGHTED: weighted::Tables<{ weighted::cells(SAMPLES.len(), STATES) }> =
    weighted::Tables::new(&CLASSES, NEXT.split_at(SAMPLES.len()).0);";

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

/// The call of `kernel` that gives the state and whether the input is ASCII, if it has one.
fn by_blocks(
    recognizer: &Recognizer,
    reader: &Reader,
    kernel: Scalar,
    long: bool,
) -> Option<String> {
    match (kernel, recognizer.lengths) {
        (Scalar::Shift, _) if recognizer.fours(reader).is_some() => Some(format!("FOURS.run::<{long}>(state, input)")),
        (Scalar::Shift, _) => {
            Some(format!("pairs::run::<WIDTH, _, {long}>(&CLASSES, &PAIRS, state, input)"))
        }
        (Scalar::Weighted, _) if recognizer.weighted.is_some() => Some("weighted::run(|place, byte| weight(place, byte), |state, sum| leap(state, sum), state, input)".into()),
        (Scalar::Weighted, Lengths::UpTo(_) | Lengths::Endless) => {
            Some("WEIGHTED.run(state, input)".into())
        }
        _ => None,
    }
}

/// The statement that moves `state` and `input` past the template, if there is one.
fn skip_template(recognizer: &Recognizer) -> String {
    recognizer.template.as_ref().map_or(String::new(), |template| {
        format!(
            "let (state, input) = TEMPLATE.skip(input).filter(|_| state == START).map_or((state, input), |rest| ({}, rest));\n",
            recognizer.id(template.end)
        )
    })
}

impl Emitter<'_> {
    /// Declares a function that reads bytes, whose signature begins with `head`.
    pub(super) fn run(&mut self, recognizer: &Recognizer, reader: &Reader, head: &str) {
        let mut tables = BTreeSet::new();
        let mut body = match recognizer.lengths {
            Lengths::Exactly(longest) | Lengths::UpTo(longest) => {
                format!("if input.len() > {longest} {{\n    return DEAD;\n}}\n")
            }
            Lengths::Endless => String::new(),
        };
        let has_long_form = reader.vector.is_some()
            || !matches!(recognizer.lengths, Lengths::Exactly(_) | Lengths::UpTo(..LONG_INPUT));
        if recognizer.short.is_some() && has_long_form {
            body += &format!(
                "if input.len() >= {LONG_INPUT} {{\n    return run_long(state, input);\n}}\n"
            );
            let long = self.long_form(recognizer, reader, &mut tables);
            self.code.function(
                "#[inline(never)]\nfn run_long(state: State, input: &[u8]) -> State",
                long,
            );
        }
        body += &match recognizer.short {
            Some(kernel) => self.short_form(recognizer, reader, kernel, &mut tables),
            None => self.long_form(recognizer, reader, &mut tables),
        };
        self.code.function(format!("#[inline]\n{head}(state: State, input: &[u8]) -> State"), body);
        if recognizer.table.is_none() {
            self.derived_tables(recognizer, reader);
        }
        if !tables.is_empty() {
            self.code.item(Vec::from_iter(tables).join("\n"));
        }
    }

    /// The code for short inputs, which reads to the end even in the dead state.
    fn short_form(
        &mut self,
        recognizer: &Recognizer,
        reader: &Reader,
        kernel: Scalar,
        tables: &mut Tables,
    ) -> String {
        let Held { type_name, enter, leave, .. } = held(recognizer, kernel);
        let mut call = self.scalar_kernel(recognizer, reader, kernel, false, tables);
        if let Lengths::Exactly(length) = recognizer.lengths {
            let parameters = format!("(state: {type_name}, input: &[u8]) -> {type_name}");
            self.method(&format!("run_scalar{parameters}"), &call);
            self.code.function(
                format!("#[inline(never)]\nfn run_other{parameters}"),
                "run_scalar(state, input)",
            );
            call = format!(
                "if input.len() == {length} {{\n    // Only inputs of this length are accepted, and for them the loop is unrolled.\n    \
                 run_scalar(state, &input[..{length}])\n}} else {{\n    run_other(state, input)\n}}"
            );
        }
        if let Some(Template { ranges, .. }) = &recognizer.template {
            self.uses(Module::Template);
            let ends = |end: fn(&RangeInclusive<u8>) -> &u8| {
                ranges.iter().map(|range| *end(range)).collect::<Vec<_>>()
            };
            tables.insert(format!(
                "const TEMPLATE: template::Template<{}> = template::Template::new(b\"{}\", b\"{}\");",
                ranges.len(),
                ends(RangeInclusive::start).escape_ascii(),
                ends(RangeInclusive::end).escape_ascii(),
            ));
        }
        format!("{}let state = {enter};\nlet state = {call};\n{leave}", skip_template(recognizer))
    }

    /// Declares `run_if_ascii`, for short inputs.
    pub(super) fn run_if_ascii(&mut self, recognizer: &Recognizer) {
        let Held { enter, leave, .. } =
            held(recognizer, recognizer.short.unwrap_or(recognizer.scalar));
        let call = recognizer
            .short
            .and_then(|kernel| by_blocks(recognizer, &recognizer.reader, kernel, false));
        let body = match call {
            Some(call) => format!(
                "{}let state = {enter};\nlet (state, is_ascii) = {call};\nis_ascii.then_some({leave})",
                skip_template(recognizer)
            ),
            None => {
                let any =
                    "Some(run(state, input)).filter(|&state| state != DEAD || input.is_ascii())";
                let usual = match recognizer.lengths {
                    Lengths::Exactly(length) => format!(
                        "if input.len() == {length} {{\n    return (input[..{length}].iter().fold(0, |any, byte| any | byte) < 0x80).then(|| run(state, input));\n}}\n"
                    ),
                    _ => String::new(),
                };
                format!("{usual}// `run` dies on a byte beyond ASCII.\n{any}")
            }
        };
        self.code.function(
            "#[inline]\npub fn run_if_ascii(state: State, input: &[u8]) -> Option<State>",
            body,
        );
    }

    /// The code for long inputs.
    fn long_form(
        &mut self,
        recognizer: &Recognizer,
        reader: &Reader,
        tables: &mut Tables,
    ) -> String {
        let Held { enter, leave, .. } = held(recognizer, recognizer.scalar);
        let scalar = self.scalar_kernel(recognizer, reader, recognizer.scalar, true, tables);
        let (enter, level) = (format!("let state = {enter};"), self.max_level());
        match reader.vector {
            None => format!("{enter}\nlet state = {scalar};\n{leave}"),
            Some(Vector::Shuffle(lanes)) => {
                self.uses(Module::Shuffle);
                tables.insert(format!("#[cfg({X86})]\nstatic LANES: shuffle::Rows<{lanes}> = shuffle::Rows::new(&CLASSES, &NEXT);"));
                format!(
                    "#[cfg({X86})]\nlet (state, input) = LANES.run({level}, DEAD, state, input);\n\
                     {enter}\nlet state = {scalar};\n{leave}"
                )
            }
            Some(Vector::Classify(classes)) => {
                self.quads(reader, classes, &scalar);
                tables.insert(format!(
                    "static QUADS: [i64; {}] = shift::rows(&{});",
                    classes.pow(4).next_power_of_two(),
                    leaps(4, classes)
                ));
                format!(
                    "{enter}\n#[cfg({X86})]\nlet state = classify::run::<Quads>({level}, &CLASSES, state, input);\n\
                     #[cfg(not({X86}))]\nlet state = {scalar};\n{leave}"
                )
            }
        }
    }

    /// The call of a safe kernel on `state` and `input`. One for `long` inputs stops when it is dead.
    fn scalar_kernel(
        &mut self,
        recognizer: &Recognizer,
        reader: &Reader,
        kernel: Scalar,
        long: bool,
        tables: &mut Tables,
    ) -> String {
        let (step, classes) = (held(recognizer, kernel).step, recognizer.column_count());
        let id = |state| recognizer.id(state);
        match kernel {
            Scalar::Shift | Scalar::Weighted => {
                let (module, table) = match recognizer.fours(reader) {
                    Some(live) => (
                        Module::Fours,
                        format!(
                            "static FOURS: fours::Tables<{{ fours::rows({}) }}> = fours::Tables::new(&CLASSES, &NEXT, &{live:?});",
                            live.len()
                        ),
                    ),
                    None if kernel == Scalar::Shift => (Module::Pairs, PAIRS.into()),
                    None => (Module::Weighted, WEIGHTED.into()),
                };
                self.uses(module);
                // Characters beyond ASCII step by `PAIRS`.
                if kernel == Scalar::Shift && recognizer.wide.is_some() {
                    tables.insert(PAIRS.into());
                }
                match &recognizer.weighted {
                    Some(weighted) => self.weighted(weighted),
                    None => _ = tables.insert(table),
                }
                by_blocks(recognizer, reader, kernel, long)
                    .map_or("WEIGHTED.run_fixed(state, input)".into(), |call| call + ".0")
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

    /// Declares the tables of `weighted`, and the functions that read them.
    fn weighted(&mut self, Weighted { weights, cells }: &Weighted) {
        let weights = self.array(
            "WEIGHTS",
            "The weight of each byte as the first of two, and as the second.",
            weights,
        );
        self.method(
            "weight(place: usize, byte: u8) -> u32",
            weights.at("256 * place + byte as usize") + " as u32",
        );
        let at = format!("(sum as usize + state) % {}", cells.len());
        let cells = self.array(
            "WEIGHTED_CELLS",
            "The state after two bytes, at the sum of their weights and the state before.",
            cells,
        );
        self.method("leap(state: usize, sum: u32) -> usize", cells.at(&at));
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
