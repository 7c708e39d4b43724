//! The APIs of a lexer that keeps its own buffer: `BufferedStream` and `read_tokens`.

use super::planned::{PlannedLexer, wants_more, with_input};
use super::{history, nesting};
use crate::base::options::{Api, Options};
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::runtime;

/// Declares those of the two APIs that `options` ask for, and what they call.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer, options: &Options) {
    if options.wants(Api::Buffered) {
        scope.paste_api(runtime::BUFFERED);
        declare_resumable_scan(scope, planned);
        let signature = "fn delimiters(label: usize) -> Option<nesting::Delimiters<'static>>";
        scope.declare(
            function(signature, nesting::delimiters(planned.lexer))
                .doc("The opener and the closer of the rule with this `label`, if it nests."),
        );
    }
    if options.wants(Api::Reader) {
        scope.export(ItemKind::ExternCrate("std").into());
        scope.paste_api(runtime::READER);
    }
}

/// Declares `start_state` and `state_at_end`, by which a table follows an unfinished token.
fn declare_resumable_scan(scope: &mut Scope, planned: PlannedLexer) {
    let table = planned.declare_table(scope);
    let signature = "fn start_state(source: lexing::Source<'_>, at: usize, mode: u8) -> usize";
    let start = block![history::past_afresh(planned), value(table.start(planned.entry()))];
    scope.declare(
        function(signature, with_input(start))
            .doc("The state of the table in which a token at `at` begins."),
    );
    let is_unfinished = binary("stop == input.len()", "&&", wants_more(table, "state"));
    let body = block![
        let_(
            "table::Configuration { state, at: stop }",
            call!(table.function("table::last_alive"), "input", "at", "state")
        ),
        value(is_unfinished.method("then_some", ["state"])),
    ];
    scope.declare(
        function("fn state_at_end(input: &[u8], at: usize, state: usize) -> Option<usize>", body).doc(
            "The state after all of `input` from `at` on, if more input could still change the match.",
        ),
    );
}
