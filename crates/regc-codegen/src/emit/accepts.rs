//! Printing the automaton of `accepts`, and the call of its kernel.

use std::collections::BTreeMap;

use regc_thompson::Id;

use super::code::{byte, byte_pattern, list, number_pattern};
use super::{Emitter, X86};
use crate::analysis::{ShortestPaths, spell_classes};
use crate::minimize::MinId;
use crate::plan::{ByteSet, Cells, Recognizer, Scalar, Table, Vector};
use crate::runtime::{self, Module};
use crate::text::quote_excerpt;

impl Emitter<'_> {
    pub(super) fn accepts(&mut self, recognizer: &Recognizer) {
        let Some(map) = &recognizer.wide else {
            self.byte_automaton(recognizer, "");
            self.code.function("const fn is_dead(state: State) -> bool", "state == DEAD");
            self.code.paste(runtime::ACCEPTS);
            return self.fast_tables(recognizer, "");
        };
        self.uses(Module::Mixed);
        self.code.paste(runtime::ACCEPTS);
        self.code.paste(runtime::DECODE);
        self.code.open_item("mod chars");
        self.code.line("use super::*;");
        self.byte_automaton(recognizer, "pub ");
        self.fast_tables(recognizer, "pub ");
        let (enter, step, leave) = match (&recognizer.table, recognizer.scalar) {
            (Some(_), _) => ("state as usize", "cell(state, class)", "state as State"),
            (None, Scalar::Shift) => (
                "shift::position(state, DEAD)",
                "shift::apply(SINGLES[class], state)",
                "shift::state(state, DEAD)",
            ),
            (None, _) => ("state as usize", "NEXT[class][state] as usize", "state as State"),
        };
        let wide = if recognizer.table.is_some() {
            "cell(state as usize, wide_class(scalar)) as State"
        } else {
            "NEXT[wide_class(scalar)][state as usize]"
        };
        self.code.function("pub const fn step_wide(state: State, scalar: u32) -> State", wide);
        self.code.function(
            "pub fn run_any(state: State, input: &[u8]) -> State",
            format!(
                "let step = |state, class: usize| {step};\n\
                 let state = mixed::fold(|byte| CLASSES[byte as usize] as usize, wide_class, step, {enter}, input);\n{leave}"
            ),
        );
        let body = self.class_map("WIDE", map);
        self.code.function("/// The class of a character beyond ASCII.\n#[inline(always)]\nconst fn wide_class(scalar: u32) -> usize", body);
        self.code.close();
    }

    /// Declares `State`, `START`, `DEAD`, `step` and `is_final`.
    fn byte_automaton(&mut self, recognizer: &Recognizer, public: &str) {
        match &recognizer.table {
            Some(table) => self.table_automaton(recognizer, table, public),
            None => self.match_automaton(recognizer, public),
        }
    }

    fn table_automaton(&mut self, recognizer: &Recognizer, table: &Table, public: &str) {
        let start = recognizer.dfa.start().map_or(0, |start| table.ids[start.index()]);
        self.code.item(format!("{public}type State = u32;\n\n{public}const START: State = {start};\n{public}const DEAD: State = 0;"));
        let step = "cell(state as usize, CLASSES[byte as usize] as usize) as State";
        self.code.function(
            format!("#[inline(always)]\n{public}const fn step(state: State, byte: u8) -> State"),
            step,
        );
        let is_final = format!("cell(state as usize, {}) != 0", recognizer.column_count);
        self.code.function(format!("{public}const fn is_final(state: State) -> bool"), is_final);
        self.array(
            "CLASSES",
            "The class of each byte.",
            &Cells::new((0..=255).map(|byte| recognizer.byte_column(byte))),
        );
        let body = self.transitions("CELLS", table);
        let doc = "/// The state after a class. The last column says whether `state` accepts.";
        self.code.function(
            format!(
                "{doc}\n#[inline(always)]\nconst fn cell(state: usize, column: usize) -> usize"
            ),
            body,
        );
    }

    fn match_automaton(&mut self, recognizer: &Recognizer, public: &str) {
        let dfa = &recognizer.dfa;
        let (dead, bytes) = (dfa.state_count(), bytes_of_columns(recognizer));
        self.code.item(format!("{public}type State = u8;\n\n{public}const START: State = 0;\n{public}const DEAD: State = {dead};"));
        self.code.item("/// The transition function. Each state is shown with a shortest input that leads to it.");
        if recognizer.wide.is_some() {
            self.code.line(
                "/// The byte `0x80 + n` stands for the characters whose `wide_class` is `n`.",
            );
        }
        self.code.open(format!("{public}const fn step(state: State, byte: u8) -> State"));
        self.code.open("match (state, byte)");
        let paths = ShortestPaths::new(dfa);
        for state in dfa.states() {
            let example = quote_excerpt(&spell_classes(&paths.to(state), &recognizer.alphabet), 48);
            self.code.line(format!(
                "// {}: {example}{}",
                state.index(),
                if dfa.is_accepting(state) { ", accepting" } else { "" }
            ));
            let mut arms: BTreeMap<MinId, ByteSet> = BTreeMap::new();
            for edge in dfa.edges(state) {
                let arm = arms.entry(edge.to).or_default();
                *arm = *arm | bytes[recognizer.columns[edge.class.index()]];
            }
            let mut arms: Vec<_> = arms.into_iter().collect();
            arms.sort_by_key(|(_, bytes)| bytes.iter().next());
            for (to, bytes) in arms {
                self.code.line(format!(
                    "({}, {}) => {},",
                    state.index(),
                    byte_pattern(&bytes.ranges()),
                    to.index()
                ));
            }
        }
        self.code.line("_ => DEAD,");
        self.code.close();
        self.code.close();

        let accepting: Vec<_> =
            dfa.states().filter(|&state| dfa.is_accepting(state)).map(Id::index).collect();
        let test = if accepting.is_empty() {
            "false".into()
        } else {
            format!("matches!(state, {})", number_pattern(&accepting))
        };
        self.code.function(format!("{public}const fn is_final(state: State) -> bool"), test);
    }

    /// Declares `run`, and for a `match` the tables that rustc derives from it.
    fn fast_tables(&mut self, recognizer: &Recognizer, public: &str) {
        let classes = recognizer.column_count;
        let (pairs, quads) = (classes * classes, classes.saturating_pow(4));
        let mut tables = Vec::new();
        let mut body = Vec::new();
        let shift_rows = |name: &str, count: usize, first: &str| {
            format!(
                "static {name}: [i64; {}] = shift::rows(&then_one({first}));",
                count.next_power_of_two()
            )
        };
        let triples = format!("&then_one::<{}>(&then_one::<{pairs}>(&NEXT))", pairs * classes);
        let quad_table = format!("static QUADS: [[u8; STATES]; {quads}] = then_one({triples});");
        let shifts = recognizer.scalar == Scalar::Shift;

        if let Some(Vector::Shuffle(lanes)) = recognizer.vector {
            self.uses(Module::Shuffle);
            tables.push(format!("#[cfg({X86})]\nstatic LANES: shuffle::Rows<{lanes}> = shuffle::Rows::new(&CLASSES, &NEXT);"));
            body.push(format!(
                "#[cfg({X86})]\nlet (state, input) = LANES.run({}, DEAD, state, input);",
                self.max_level()
            ));
        }
        body.push(format!(
            "let state = {};",
            if shifts { "shift::position(state, DEAD)" } else { "state as usize" }
        ));
        if recognizer.vector == Some(Vector::Classify) {
            self.uses(Module::Classify);
            let (leap, is_dead) = if shifts {
                tables.push(shift_rows("QUADS", quads, &triples));
                ("shift::apply(QUADS[row % QUADS.len()], state)", "state & 63 == shift::DEAD")
            } else {
                tables.extend((recognizer.scalar != Scalar::Stride(4)).then(|| quad_table.clone()));
                ("QUADS[row][state] as usize", "state == DEAD as usize")
            };
            let used = (0..=255).filter(|&byte| {
                recognizer.byte_column(byte) != 0 && (byte < 0x80 || recognizer.wide.is_none())
            });
            let rows = used.fold(0u16, |rows, byte| rows | 1 << (byte / 16));
            body.push(format!(
                "#[cfg({X86})]\nlet (state, input) = classify::run::<{rows:#06x}, {classes}, _>(\n    \
                 {}, &CLASSES, |state, row: usize| {leap}, |state| {is_dead}, state, input,\n);",
                self.max_level()
            ));
        }
        body.push(match recognizer.scalar {
            Scalar::Shift => {
                self.uses(Module::Shift);
                tables.push(format!(
                    "static SINGLES: [i64; {classes}] = shift::rows(&NEXT);\n{}",
                    shift_rows("PAIRS", pairs, "&NEXT")
                ));
                "shift::state(shift::run(&CLASSES, &SINGLES, &PAIRS, state, input), DEAD)".into()
            }
            Scalar::Stride(stride) => {
                self.uses(Module::Stride);
                tables.push(if stride == 4 {
                    quad_table
                } else {
                    format!("static PAIRS: [[u8; STATES]; {pairs}] = then_one(&NEXT);")
                });
                format!(
                    "stride::run::<{stride}, _, _, _>(&CLASSES, &NEXT, &{}, state, input)",
                    if stride == 4 { "QUADS" } else { "PAIRS" }
                )
            }
            Scalar::Table | Scalar::Packed => {
                self.uses(Module::Chains);
                let id = |state: MinId| {
                    recognizer
                        .table
                        .as_ref()
                        .map_or(state.index(), |table| table.ids[state.index()] as usize)
                };
                let next = match recognizer.table {
                    Some(_) => "cell(state, CLASSES[byte as usize] as usize)",
                    None => "NEXT[CLASSES[byte as usize] as usize][state] as usize",
                };
                let call = match recognizer.home {
                    Some(home) => {
                        format!("chains::run(step, DEAD as usize, {}, state, input)", id(home))
                    }
                    None => "chains::run_one(step, DEAD as usize, state, input)".into(),
                };
                format!("let step = |state: usize, byte: u8| {next};\n{call} as State")
            }
        });
        self.code.function(
            format!("#[inline]\n{public}fn run(state: State, input: &[u8]) -> State"),
            body.join("\n"),
        );
        if recognizer.table.is_none() {
            self.classes(recognizer);
            self.code.paste(runtime::DERIVE);
        }
        if !tables.is_empty() {
            self.code.item(tables.join("\n"));
        }
    }

    fn classes(&mut self, recognizer: &Recognizer) {
        let bytes = bytes_of_columns(recognizer);
        self.code.open_item(
            "/// Bytes that `step` treats alike have one class.\nconst fn class_of(byte: u8) -> u8",
        );
        self.code.open("match byte");
        for (class, bytes) in
            bytes.iter().enumerate().skip(1).filter(|(_, bytes)| **bytes != ByteSet::default())
        {
            self.code.line(format!("{} => {class},", byte_pattern(&bytes.ranges())));
        }
        self.code.line("_ => 0,");
        self.code.close();
        self.code.close();
        let samples = bytes.iter().map(|bytes| byte(bytes.iter().next().unwrap_or(0xFF)));
        self.code.item(format!(
            "/// A byte of each class.\nconst SAMPLES: [u8; {}] = {};",
            bytes.len(),
            list(samples)
        ));
    }
}

/// The bytes of each column. With characters, the byte `0x80 + n` stands for those of column `n`.
fn bytes_of_columns(recognizer: &Recognizer) -> Vec<ByteSet> {
    let mut bytes = vec![ByteSet::default(); recognizer.column_count];
    for byte in 0..=if recognizer.wide.is_some() { 0x7F } else { 0xFF } {
        let column = recognizer.byte_column(byte);
        bytes[column] = bytes[column] | ByteSet::of([byte]);
    }
    if recognizer.wide.is_some() {
        let runs = recognizer.alphabet.runs();
        for (_, class) in &runs[runs.partition_point(|run| run.0 <= 0x80) - 1..] {
            let column = recognizer.columns[class.index()];
            bytes[column] = bytes[column] | ByteSet::of([0x80 + column as u8]);
        }
    }
    bytes
}
