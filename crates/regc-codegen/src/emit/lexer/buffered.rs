//! Printing the APIs of a lexer that keeps its own buffer.

use super::{nesting, table};
use crate::base::options::{Api, Options};
use crate::emit::link::items::Item;
use crate::emit::link::mentions;
use crate::emit::scope::Scope;
use crate::plan::lexer::Lexing;
use crate::runtime;
use crate::source::Lexer;

/// Declares those of the two APIs that `options` ask for, and what they call. `entry` is the
/// code for the number of the start state.
pub(super) fn declare(
    scope: &mut Scope,
    lexer: &Lexer,
    lexing: &Lexing,
    entry: &str,
    options: &Options,
) {
    if options.wants(Api::Buffered) {
        scope.paste(runtime::BUFFERED);
        declare_resumable_scan(scope, lexing, entry);
        scope.function(
            "/// The opener and the closer of the rule with this `label`, if it nests.",
            "fn delimiters(label: usize) -> Option<[&'static [u8]; 2]>",
            nesting::delimiters(lexer),
        );
    }
    if options.wants(Api::Reader) {
        scope.linker.export(scope.module, Item::new("extern crate std;"));
        scope.paste(runtime::READER);
    }
}

/// Declares `start_state` and `state_at_end`.
fn declare_resumable_scan(scope: &mut Scope, lexing: &Lexing, entry: &str) {
    let table = table::declare(scope, lexing, entry);
    let input = if mentions(&table.start, "input") { "let input = source.0;\n" } else { "" };
    scope.function(
        "/// The state of the table in which a token at `at` begins.",
        "fn start_state(source: lexing::Source<'_>, at: usize, mode: u8) -> usize",
        format!("{input}{}", table.start),
    );
    scope.function(
        "/// The state after all of `input` from `at` on, if more input could still change the match.",
        "fn state_at_end(input: &[u8], at: usize, state: usize) -> Option<usize>",
        format!(
            "let (state, stop) = table::last_alive::<{}>(input, at, state);\n\
             (stop == input.len() && {}).then_some(state)",
            table.type_name, table.wants_more("state")
        ),
    );
}
