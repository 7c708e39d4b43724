//! Printing the automaton of `accepts`.

use std::collections::BTreeMap;

use regc_thompson::Id;

use super::Emitter;
use super::code::{byte, byte_pattern, list, number_pattern};
use crate::base::text::quote_excerpt;
use crate::dfa::MinId;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::plan::{ByteSet, Cells, Reader, Recognizer, Table};
use crate::runtime::{self, Module};

impl Emitter<'_> {
    pub(super) fn accepts(&mut self, recognizer: &Recognizer) {
        if recognizer.wide.is_none() {
            self.byte_automaton(recognizer, "");
            self.code.function("const fn is_dead(state: State) -> bool", "state == DEAD");
            self.code.paste(runtime::ACCEPTS);
            if recognizer.narrowing.is_none() {
                return self.run(recognizer, &recognizer.reader, "fn run");
            }
            self.run(recognizer, &recognizer.reader, "fn run_bytes");
            let body = self.narrowed_run(recognizer, "run_bytes") + "run_bytes(state, input)";
            return self
                .code
                .function("#[inline]\nfn run(state: State, input: &[u8]) -> State", body);
        }
        self.uses(Module::Mixed);
        self.code.paste(runtime::ACCEPTS);
        self.code.paste(runtime::DECODE);
        self.code.open_item("mod chars");
        self.code.line("use super::*;");
        self.byte_automaton(recognizer, "pub ");
        self.run(recognizer, &recognizer.reader, "pub fn run");
        let wide = if recognizer.table.is_some() {
            "cell(state as usize, wide_class(scalar)) as State"
        } else {
            "NEXT[wide_class(scalar)][state as usize]"
        };
        self.code.function("pub const fn step_wide(state: State, scalar: u32) -> State", wide);
        self.run_if_ascii(recognizer);
        self.run_characters(recognizer);
        self.wide_class(recognizer);
        self.code.close();
    }

    /// Declares `State`, `START`, `DEAD`, `step` and `is_final`.
    pub(super) fn byte_automaton(&mut self, recognizer: &Recognizer, public: &str) {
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
        let is_final = format!("cell(state as usize, {}) != 0", recognizer.column_count());
        self.code.function(format!("{public}const fn is_final(state: State) -> bool"), is_final);
        self.array(
            "CLASSES",
            "The class of each byte.",
            &Cells::new((0..=255).map(|byte| recognizer.reader.column(byte))),
        );
        let body = self.transitions("CELLS", table);
        let doc = "/// The state after a class. The column after the classes says whether `state` accepts.";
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
                *arm = *arm | bytes[recognizer.column(edge.class)];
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
        } else if accepting.windows(2).all(|pair| pair[0] + 1 == pair[1]) {
            format!("matches!(state, {})", number_pattern(&accepting))
        } else {
            let bits: u128 = accepting.iter().map(|state| 1 << state).sum();
            let integer = if dead < 64 { "u64" } else { "u128" };
            format!(
                "// The states {}, as bits, which need no branch.\n{bits:#b}_{integer}.wrapping_shr(state as u32) & 1 == 1",
                number_pattern(&accepting)
            )
        };
        self.code.function(format!("{public}const fn is_final(state: State) -> bool"), test);
    }

    /// Declares `class_of` and `SAMPLES`, and the tables that rustc derives from them and `step`.
    pub(super) fn derived_tables(&mut self, recognizer: &Recognizer, reader: &Reader) {
        self.code.open_item(
            "/// Bytes that `step` treats alike have one class.\nconst fn class_of(byte: u8) -> u8",
        );
        self.code.open("match byte");
        for class in 1..recognizer.column_count() {
            let ranges =
                ByteSet::of((0..=255).filter(|&byte| reader.column(byte) == class)).ranges();
            if !ranges.is_empty() {
                self.code.line(format!("{} => {class},", byte_pattern(&ranges)));
            }
        }
        self.code.line("_ => 0,");
        self.code.close();
        self.code.close();
        let bytes = bytes_of_columns(recognizer);
        let samples = bytes.iter().map(|bytes| byte(bytes.iter().next().unwrap_or(0xFF)));
        self.code.item(format!(
            "/// A byte of each class.\nconst SAMPLES: [u8; {}] = {};",
            bytes.len(),
            list(samples)
        ));
        self.code.paste(runtime::DERIVE);
    }
}

/// The bytes of each column. With characters, the byte `0x80 + n` stands for those of column `n`.
fn bytes_of_columns(recognizer: &Recognizer) -> Vec<ByteSet> {
    let mut bytes = vec![ByteSet::default(); recognizer.column_count()];
    for byte in 0..=if recognizer.wide.is_some() { 0x7F } else { 0xFF } {
        let column = recognizer.reader.column(byte);
        bytes[column] = bytes[column] | ByteSet::of([byte]);
    }
    if recognizer.wide.is_some() {
        let runs = recognizer.alphabet.runs();
        for (_, class) in &runs[runs.partition_point(|run| run.0 <= 0x80) - 1..] {
            let column = recognizer.column(*class);
            bytes[column] = bytes[column] | ByteSet::of([0x80 + column as u8]);
        }
    }
    bytes
}
