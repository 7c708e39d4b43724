//! Printing the calls of the kernels that read characters for `accepts`.

use super::Emitter;
use super::run::{BYTE_CLASS, Held, held};
use crate::plan::{Recognizer, Scalar};
use crate::runtime::Module;

/// Looks a character of two or three bytes up by its UTF-8.
const FROM_DIGRAMS: &str = "\
let (middle, last) = ((scalar >> 6) as u8 % 64, 0x80 | scalar as u8 % 64);
if scalar < 0x800 {
    return digram(0xC0 | middle, last);
} else if scalar < 0x1_0000 {
    return trigram([0xE0 | (scalar >> 12) as u8, 0x80 | middle, last]);
}
";

impl Emitter<'_> {
    /// Declares `wide_class` and its tables, if the automaton runs on characters.
    pub(super) fn wide_class(&mut self, recognizer: &Recognizer) {
        let Some(map) = &recognizer.wide else { return };
        let mut body = self.class_map("WIDE", map);
        if let Some(digrams) = &recognizer.digrams {
            self.digrams(digrams);
            body.insert_str(0, FROM_DIGRAMS);
        }
        self.code.function(
            "/// The class of a character beyond ASCII.\n#[inline(always)]\nconst fn wide_class(scalar: u32) -> usize",
            body,
        );
    }

    /// Declares `run_characters`.
    pub(super) fn run_characters(&mut self, recognizer: &Recognizer) {
        let call = match recognizer.home {
            Some(home) if recognizer.digrams.is_some() && recognizer.scalar != Scalar::Shift => {
                self.spooled(recognizer, recognizer.id(home));
                "spooled::run::<Spooled>(state as usize, input) as State"
            }
            _ => {
                self.run_stretch(recognizer);
                "mixed::run(run_stretch, DEAD, state, input)"
            }
        };
        let body = self.narrowed_run(recognizer, "run") + call;
        self.code.function("pub fn run_characters(state: State, input: &[u8]) -> State", body);
    }

    /// Declares `run_stretch`, as `runtime/kernel/mixed.rs` calls it.
    fn run_stretch(&mut self, recognizer: &Recognizer) {
        let Held { enter, leave, step, .. } = held(recognizer, recognizer.scalar);
        let mut arms = "    mixed::Widest::One => return run(state, input),\n".to_string();
        if recognizer.digrams.is_some() {
            self.uses(Module::Digrams);
            let (stride, leap) = if recognizer.takes_four_digrams() {
                self.code.item("static DIGRAM_LEAPS: [i64; WIDTH.pow(4)] = {\n    let pairs = then::<{ WIDTH * WIDTH }>(&NEXT, &NEXT);\n    shift::rows(&then(&pairs, &pairs))\n};");
                (4, "|state, row: usize| shift::apply(DIGRAM_LEAPS[row], state)")
            } else {
                (2, "|state, row: usize| shift::apply(PAIRS[row], state)")
            };
            let run = |class| {
                format!(
                    "digrams::run::<WIDTH, {stride}, _>(\n        {class},\n        {leap}, {enter}, input,\n    ).unwrap_or(shift::DEAD)"
                )
            };
            arms += &format!(
                "    mixed::Widest::Two => {},\n    mixed::Widest::Three if digrams::has_third_bytes(input) => {},\n",
                run("|[_, before, byte]| digram(before, byte)"),
                run("|bytes| trigram(bytes)"),
            );
        }
        arms += &format!(
            "    _ => mixed::fold({BYTE_CLASS}, #[inline(always)] |scalar| wide_class(scalar), |state, class: usize| {step}, {enter}, input),\n"
        );
        self.code.function(
            "fn run_stretch(widest: mixed::Widest, state: State, input: &[u8]) -> State",
            format!("let state = match widest {{\n{arms}}};\n{leave}"),
        );
    }

    /// Declares `Spooled`.
    fn spooled(&mut self, recognizer: &Recognizer, home: usize) {
        self.uses(Module::Spooled);
        self.code.item("struct Spooled;");
        self.code.open_item("impl spooled::Spooled for Spooled");
        self.code.line(format!(
            "const DEAD: usize = DEAD as usize;\nconst IDLE: usize = {};",
            recognizer.column_count()
        ));
        self.method("byte_class(byte: u8) -> usize", "CLASSES[byte as usize] as usize");
        self.method("digram(before: u8, byte: u8) -> usize", "digram(before, byte)");
        self.method("trigram(bytes: [u8; 3]) -> usize", "trigram(bytes)");
        self.method("scalar_class(scalar: u32) -> usize", "wide_class(scalar)");
        self.method(
            "step(state: usize, class: usize) -> usize",
            held(recognizer, recognizer.scalar).step,
        );
        self.method(
            "run_ascii(state: usize, input: &[u8]) -> usize",
            "run(state as State, input) as usize",
        );
        self.method(
            "run_classes(state: usize, classes: &[u8]) -> usize",
            format!(
                "chains::run(|state, class: u8| Self::step(state, class as usize), Self::DEAD, {home}, state, classes)"
            ),
        );
        self.code.close();
    }
}
