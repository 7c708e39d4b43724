//! The cursor of a search: where a series of searches has come to, and what it has learnt.

use super::look_around::graph;
use super::scope::Scope;
use super::syntax::*;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::groups::Groups;
use crate::plan::search::{Search, Start};

/// What the code of a search needs to know of its cursor.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// Whether it is `engine::Cursor`, the one type that all patterns share in the `regex` API.
    /// Otherwise it is a struct with only the fields that this search needs.
    pub(super) is_shared: bool,
    has_earliest_mode: bool,
}

/// A field of a cursor that is not shared.
struct CursorField {
    declaration: Field,
    initial_value: Expr,
}

impl Cursor {
    pub(super) fn new(search: &Search, is_shared: bool) -> Self {
        Self { is_shared, has_earliest_mode: search.has_earliest_mode() }
    }

    /// The code for whether the search may stop at the first match that it sees.
    pub(super) fn is_earliest(self) -> &'static str {
        if self.has_earliest_mode { "cursor.is_earliest" } else { "false" }
    }

    /// Declares the type `Cursor`, and the functions `cursor`, `earliest` and `boundary`.
    pub(super) fn declare(self, scope: &mut Scope, search: &Search) {
        scope.declare(function(
            "fn boundary(input: &[u8], at: usize) -> usize",
            "utf8::align(input, at)",
        ));
        let at = if needs_alignment(search) {
            if_else("at == 0", "0", "boundary(input, at)")
        } else {
            atom("at")
        };
        let new_cursor = if self.is_shared {
            scope.declare(type_alias("Cursor", "engine::Cursor"));
            call!("engine::cursor", at)
        } else {
            self.declare_struct(scope, search, at)
        };
        let signature = "fn cursor(input: &[u8], at: usize) -> Cursor";
        scope.declare(function(signature, new_cursor).inline(Inline::Hint));

        let earliest = if self.has_earliest_mode {
            struct_("Cursor", [field("is_earliest", true), fields_of("cursor")])
        } else {
            atom("cursor")
        };
        scope.declare(
            function("fn earliest(cursor: Cursor) -> Cursor", earliest)
                .doc("Returns `cursor` for a search that may stop at the first match that it sees.")
                .inline(Inline::Hint),
        );
    }

    /// Declares the struct `Cursor`, and returns the expression for a new one at `at`.
    fn declare_struct(self, scope: &mut Scope, search: &Search, at: Expr) -> Expr {
        let fields = self.fields(search, at);
        let mut item = struct_type("Cursor", fields.iter().map(|field| field.declaration.clone()))
            .doc("Where a series of searches has come to.")
            .attribute("derive(Clone, Debug)");
        if self.has_earliest_mode || search.tries().is_some() {
            // Some kernels read on after a match all the same, and never look at the flag. And a start
            // state may turn out not to depend on the memory of the tries.
            item = scope.allowing_dead_code(item);
        }
        scope.declare(item);
        let initial =
            |CursorField { declaration, initial_value }| field(declaration.name, initial_value);
        struct_("Cursor", fields.into_iter().map(initial))
    }

    /// The fields that `search` needs, for a cursor that begins at `at`.
    fn fields(self, search: &Search, at: Expr) -> Vec<CursorField> {
        let mut fields = Vec::new();
        let mut add = |name, type_name: &str, initial_value: Expr, doc| {
            let declaration = Field { doc, name, type_name: type_name.into() };
            fields.push(CursorField { declaration, initial_value });
        };
        add("at", "usize", at.clone(), "Where the next search begins.");
        if let Some(tries) = search.tries().filter(|tries| tries.needs_memory()) {
            let type_name = graph::memory_type(tries.graph.as_ref());
            add("tries", &type_name, call!("tries::fresh", at), "What the tries remember.");
        }
        if search.can_be_empty() {
            let doc = "The end of the last match. An empty match there does not count.";
            add("last_end", "usize", atom("usize::MAX"), doc);
        }
        if let Some(pike) = search.pike.as_ref().filter(|_| search.simulates()) {
            let type_name = format!("failure_memo::FailureMemo<{}>", array_type("u64", pike.words));
            let doc = "The states of the NFA that are known to lead to no match.";
            add("memo", &type_name, call!("failure_memo::none"), doc);
        }
        if matches!(search.start, Start::Simulated(_)) {
            let doc = "The end of the text that the relaxed DFA could not rule out.";
            add("unsure_end", "usize", atom("0"), doc);
        }
        if matches!(search.groups, Some(Groups::SecondPass(Some(_)))) {
            let doc = "The end of the text in which the DFA without large bounds has no answer.";
            add("bounded_end", "usize", atom("0"), doc);
        }
        if matches!(search.candidates, Candidates::Filtered(_)) {
            let doc = "How well the prefilter has done of late.";
            add("back_off", "back_off::BackOff", atom("back_off::FRESH"), doc);
        }
        if !search.forward.cached_loops().is_empty() {
            let doc = "The run of bytes that scans have overrun, and can now skip.";
            add("run_cache", "run_cache::RunCache", atom("run_cache::EMPTY"), doc);
        }
        if self.has_earliest_mode {
            add("is_earliest", "bool", false.into(), "Whether any match will do.");
        }
        fields
    }
}

/// Whether a scan could begin inside a character, because no first byte is tested.
pub(super) fn needs_alignment(search: &Search) -> bool {
    (search.can_be_empty() || search.covers_text) && search.symbols.wide.is_some()
}
