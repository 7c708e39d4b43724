//! Printing how `accepts` runs over bytes: a function for each node of the plan.

use crate::emit::scope::{ALWAYS, NEVER, Scope, method, on_target};
use crate::plan::accepts::kernels::{Pairs, Quads};
use crate::plan::accepts::machine::Machine;
use crate::plan::accepts::run::{Run, VectorKernel};

/// What the functions of a tree are called.
pub(super) struct Printed {
    /// That of its root.
    pub(super) root: String,
    /// The leaf for short inputs, if it can also tell whether they are ASCII.
    pub(super) pairs: Option<PairsPrinted>,
}

pub(super) struct PairsPrinted {
    pub(super) function: String,
    /// Of a shift DFA, the code for the row at `index`.
    pub(super) row: Option<String>,
}

/// Declares the functions of `run`. That of its root is called `name`, if that is free.
pub(super) fn declare(scope: &mut Scope, machine: &Machine, run: &Run, name: &str) -> Printed {
    let mut printer = Printer { scope, machine, pairs: None };
    let root = printer.function(run, name, ALWAYS);
    Printed { root, pairs: printer.pairs }
}

struct Printer<'a, 'b> {
    scope: &'a mut Scope<'b>,
    machine: &'a Machine,
    pairs: Option<PairsPrinted>,
}

impl Printer<'_, '_> {
    fn function(&mut self, run: &Run, name: &str, head: &str) -> String {
        let body = self.body(run);
        let name = self.scope.fresh(name);
        self.scope.function(head, format!("fn {name}(state: State, input: &[u8]) -> State"), body);
        name
    }

    /// The code that runs from `state` over `input`.
    fn body(&mut self, run: &Run) -> String {
        match run {
            Run::Bounded { longest, is_unrolled, inner } => {
                let test = if *longest == 0 {
                    "!input.is_empty()".into()
                } else {
                    format!("input.len() > {longest}")
                };
                let mut body = self.body(inner);
                if *is_unrolled {
                    let exact = body.replace("input", &format!("&input[..{longest}]"));
                    body = format!(
                        "// A constant length unrolls the loop.\nif input.len() == {longest} {{ {exact} }} else {{ {body} }}"
                    );
                }
                format!("if {test} {{\n    return DEAD;\n}}\n{body}")
            }
            Run::ByLength { limit, short, long } => {
                let long = self.function(long, "run_long", NEVER);
                format!(
                    "if input.len() >= {limit} {{\n    return {long}(state, input);\n}}\n{}",
                    self.body(short)
                )
            }
            Run::Vector { kernel, targets, fallback, .. } => {
                let safe = self.function(fallback, "run_safely", "#[inline]");
                let (least, work, result) = self.vector_kernel(kernel, &safe);
                let tries =
                    targets.iter().map(|&target| on_target(target, least, "state", &work, &result));
                tries.collect::<String>() + &format!("{safe}(state, input)")
            }
            Run::Match => "input.iter().fold(state, |state, &byte| step(state, byte))".into(),
            Run::Pairs(pairs) => self.pairs(pairs) + "(state, input).0",
            Run::Table { classes, stride, leaps, home } => {
                let classes =
                    self.scope.by_byte("CLASSES", "The column of each byte.", classes, 256);
                let column = |at: usize| classes.at(&format!("bytes[{at}] as usize"));
                let (call, home) = match home {
                    Some(home) => ("run", format!("{}, ", self.machine.id(Some(*home)))),
                    None => ("run_one", String::new()),
                };
                let run = |input: &str| {
                    format!(
                        "speculative::{call}::<{stride}>(leap, DEAD as usize, {home}state as usize, {input})"
                    )
                };
                let Some(leaps) = leaps else {
                    return format!(
                        "let leap = |state, bytes: &[u8]| next(state, {});\n{} as State",
                        column(0),
                        run("input")
                    );
                };
                let base = self.machine.column_count();
                let digits: String = (1..*stride)
                    .map(|at| format!("    let column = {base} * column + {};\n", column(at)))
                    .collect();
                format!(
                    "let leap = |state: usize, bytes: &[u8]| {{\n    let column = {};\n{digits}    {}\n}};\n\
                     let (whole, rest) = input.split_at(input.len() - input.len() % {stride});\n\
                     let state = {};\n\
                     rest.iter().fold(state, |state, &byte| next(state, {})) as State",
                    column(0),
                    self.scope.transitions("LEAPS", leaps),
                    run("whole"),
                    classes.at("byte as usize"),
                )
            }
        }
    }

    /// Declares the function that also tells whether the input is ASCII, and gives its name.
    fn pairs(&mut self, Pairs { weights, shifts, sums, cells }: &Pairs) -> String {
        let first = self.scope.by_byte(
            "FIRST",
            "The weight of each byte as the first of two.",
            &weights[0],
            256,
        );
        let second = self.scope.by_byte(
            "SECOND",
            "The weight of each byte as the second.",
            &weights[1],
            256,
        );
        let weight = |table: &crate::emit::tables::Access| {
            format!("u32::from({})", table.cell("byte as usize"))
        };
        let mut body = format!(
            "let weight = |place, byte: u8| if place == 0 {{ {} }} else {{ {} }};\n",
            weight(&first),
            weight(&second)
        );
        let mut row = None;
        if *shifts {
            let rows = self.scope.array(
                "ROWS",
                "What two bytes do to each state, by the sum of their weights.",
                cells,
            );
            row = Some(rows.cell(&format!("index % {sums}")));
            body += &format!(
                "let leap = |position, sum: u32| shift_dfa::apply({}, position);\n\
                 let start = shift_dfa::position(state, DEAD);\n\
                 let (end, is_ascii) = pairs::run(weight, leap, |at: i64| shift_dfa::is_dead(at), start, input);\n\
                 (shift_dfa::state(end, DEAD), is_ascii)",
                rows.cell(&format!("sum as usize % {sums}"))
            );
        } else {
            let doc =
                "The state after two bytes, at the sum of their weights and the state before.";
            let cell = self
                .scope
                .array("PAIRS", doc, cells)
                .at_sum(&format!("sum as usize % {sums}"), "state");
            body += &format!(
                "let leap = |state: usize, sum: u32| {cell};\n\
                 let (end, is_ascii) = pairs::run(weight, leap, |state| state == DEAD as usize, state as usize, input);\n\
                 (end as State, is_ascii)"
            );
        }
        let function = self.scope.fresh("run_pairs");
        self.scope.function(
            ALWAYS,
            format!("fn {function}(state: State, input: &[u8]) -> (State, bool)"),
            body,
        );
        self.pairs = Some(PairsPrinted { function: function.clone(), row });
        function
    }

    /// Declares what `kernel` needs. It gives its shortest input, its call, and the state that
    /// follows from the `answer` of that.
    fn vector_kernel(
        &mut self,
        kernel: &VectorKernel,
        safe: &str,
    ) -> (&'static str, String, String) {
        match kernel {
            VectorKernel::Classify(quads) => {
                let name = self.quads(quads, safe);
                let work = format!(
                    "classify::run::<{name}, _>(vector, shift_dfa::position(state, DEAD), input)"
                );
                ("classify::BLOCK", work, "shift_dfa::state(answer, DEAD)".into())
            }
            VectorKernel::Shuffle(shuffles) => {
                let classes = self
                    .scope
                    .by_byte("MAP_OF", "The map of each byte.", &shuffles.classes, 256)
                    .path;
                let maps = self
                    .scope
                    .rows(
                        "MAPS",
                        "What the bytes of each column do to each state.",
                        &shuffles.maps,
                        shuffles.points,
                        true,
                    )
                    .path;
                let name = self.scope.fresh("SHUFFLES");
                self.scope.item(format!(
                    "static {name}: shuffle::Rows<{}> = shuffle::rows(&{classes}, &{maps});",
                    shuffles.points
                ));
                let result =
                    format!("{safe}(answer, &input[input.len() - input.len() % shuffle::BLOCK..])");
                (
                    "shuffle::BLOCK",
                    format!("shuffle::run(vector, &{name}, DEAD, state, input)"),
                    result,
                )
            }
        }
    }

    fn quads(
        &mut self,
        Quads { classes, base, is_ascii_only, rows }: &Quads,
        safe: &str,
    ) -> String {
        let used = (0..).zip(classes.iter()).filter(|&(_, class)| class != 0);
        let used_rows = used.fold(0u16, |rows, (byte, _)| rows | 1 << (byte / 16));
        let classes = self
            .scope
            .by_byte("DIGITS", "The digit of each byte in the number of a row.", classes, 256)
            .path;
        let row = self
            .scope
            .array("QUADS", "What four bytes do to each state.", rows)
            .cell(&format!("number % {}", rows.len()));
        let name = if self.scope.fresh("Quads") == "Quads" { "Quads" } else { "NarrowedQuads" };
        let members = [
            format!("const CLASSES: &'static [u8; 256] = &{classes};"),
            format!(
                "const BASE: u8 = {base};\nconst ASCII_ONLY: bool = {is_ascii_only};\nconst ROWS: u16 = {used_rows:#06x};"
            ),
            method("row(number: usize) -> u64", row),
            method(
                "run_scalar(position: i64, input: &[u8]) -> i64",
                format!(
                    "shift_dfa::position({safe}(shift_dfa::state(position, DEAD), input), DEAD)"
                ),
            ),
        ];
        self.scope.implement("classify::Quads", name, &members);
        name.into()
    }
}
