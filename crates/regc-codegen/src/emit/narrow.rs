//! Printing the way of `accepts` through characters that vectors have narrowed to bytes.

use super::code::list;
use super::{Emitter, X86};
use crate::plan::{Narrowing, Recognizer};
use crate::runtime::Module;

impl Emitter<'_> {
    /// Declares the module `narrowed`, if the plan has it, and gives the statement that tries it.
    /// `run_bytes` names the function that reads ASCII.
    pub(super) fn narrowed_run(&mut self, recognizer: &Recognizer, run_bytes: &str) -> String {
        let Some(narrowing) = &recognizer.narrowing else { return String::new() };
        self.uses(Module::Narrow);
        self.code.open_item(format!(
            "/// The kernels again, for input in which the byte `0x80 + n` is a character of class `n`.\n\
             #[cfg({X86})]\nmod narrowed"
        ));
        self.code.line("use super::*;");
        self.narrowed(recognizer, narrowing);
        self.code.close();
        format!(
            "#[cfg({X86})]\n\
             if let Some(state) = narrow::run::<narrowed::Boxes, _>({}, {run_bytes}, narrowed::run, DEAD, state, input) {{\n    return state;\n}}\n",
            self.max_level()
        )
    }

    fn narrowed(&mut self, outer: &Recognizer, Narrowing { boxes, reader, chars }: &Narrowing) {
        match chars {
            None => self.run(outer, reader, "pub fn run"),
            Some((chars, states)) => {
                self.byte_automaton(chars, "");
                self.wide_class(chars);
                self.run(chars, reader, "fn run_here");
                let ids = states.iter().map(|&state| outer.id(state).to_string());
                self.code.item(format!(
                    "/// What each state is in the automaton on bytes.\nconst OUTER: [super::State; DEAD as usize + 1] = {};",
                    list(ids.chain(["super::DEAD".into()]))
                ));
                self.code.function(
                    "pub fn run(state: super::State, input: &[u8]) -> super::State",
                    "// A state inside a character dies, because `input` begins a new one.\n\
                     let state = OUTER.iter().position(|&outer| outer == state).map_or(DEAD, |state| state as State);\n\
                     OUTER[run_here(state, input) as usize]",
                );
            }
        }
        self.aligned_array("BOX_GROUPS", "The groups of boxes, as `narrow` describes them.", boxes);
        self.code.item("pub struct Boxes;");
        self.code.open_item("impl narrow::Boxes for Boxes");
        self.code.line(format!(
            "const GROUPS: &'static [u8] = BOX_GROUPS.as_slice();\n\
             const DEAD_CLASS: usize = {};",
            chars.as_ref().map_or(outer, |chars| &chars.0).dead_column()
        ));
        self.method("class(scalar: u32) -> usize", "wide_class(scalar)");
        self.code.close();
    }
}
