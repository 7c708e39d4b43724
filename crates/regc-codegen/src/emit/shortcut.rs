//! Printing what answers `accepts` for a short ASCII input.

use super::Emitter;
use super::code::byte_pairs;
use crate::plan::{Shortcut, Span};
use crate::runtime::Module;

impl Emitter<'_> {
    /// Declares `shortcut`.
    pub(super) fn shortcut(&mut self, shortcut: Option<&Shortcut>) {
        let body = match shortcut {
            None => "None".into(),
            Some(Shortcut::Span(Span { first, rest, lengths })) => {
                self.uses(Module::Span);
                format!(
                    "span::accepts(\n    {lengths:?},\n    &const {{ span::members(&{}) }},\n    &{},\n    input,\n)",
                    byte_pairs(first),
                    byte_pairs(rest),
                )
            }
            Some(Shortcut::Cover { longest, cover }) => {
                self.code.open_item(format!(
                    "/// A smaller automaton that gives the same answers on up to {longest} bytes of ASCII.\nmod cover"
                ));
                self.code.line("use super::*;");
                self.byte_automaton(cover, "pub ");
                self.run(cover, &cover.reader, "fn run");
                self.run_if_ascii(cover);
                self.code.close();
                format!(
                    "if input.len() > {longest} {{\n    return None;\n}}\ncover::run_if_ascii(cover::START, input).map(cover::is_final)"
                )
            }
        };
        self.method("shortcut(input: &[u8]) -> Option<bool>", body);
    }
}
