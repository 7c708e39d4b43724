//! The functions that the expansion of a derive calls. `macros::Lexer::source` documents them, so
//! their signatures are public API. That is why they take and return tuples, where the rest of a
//! lexer has structs.

use regc_thompson::Interner;

use super::planned::PlannedLexer;
use super::{keywords, runs, scan};
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{hex, number_pattern};
use crate::emit::syntax::*;
use crate::plan::lexer::errors::Errors;
use crate::plan::scan::Form;

/// Declares `scan`, `shortcut`, `keyword` and `error_end`.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer, is_text: bool) {
    let errors = planned.lexing.errors.as_ref().expect("the planner gives a derived lexer these");
    let scan = block![
        let_("(input, context, is_complete)", "source"),
        let_("source", "lexing::Source { input, context, is_complete }"),
        let_("scanned", scan::declare(scope, planned)),
        value("(scanned.label, scanned.end, scanned.stop)"),
    ];
    let functions = [
        inlined(
            "fn scan(memory: &mut Memory, source: (&[u8], usize, bool), at: usize) -> (usize, usize, usize)",
            scan,
        ),
        inlined(
            "fn shortcut(window: &mut engine::LexerWindow, input: &[u8], at: usize) -> Option<(usize, usize)>",
            runs::declare(scope, planned.lexing.runs.as_ref(), "(label, end)"),
        ),
        inlined(
            "fn keyword(label: usize, input: &[u8], span: core::ops::Range<usize>, token: u32) -> u32",
            keywords::declare(scope, planned),
        ),
        function(
            "fn error_end(input: &[u8], at: usize) -> usize",
            error_end(scope, errors, is_text),
        )
        .attribute("cold"),
    ];
    for function in functions {
        scope.export(function.public());
    }
}

/// The code for the end of the error at `at`. As in logos, that is where the automaton dies, and in
/// text the end of the character that it dies inside of.
fn error_end(scope: &mut Scope, errors: &Errors, is_text: bool) -> Block {
    let Form::Table(plan) = &errors.scanner.form else {
        unreachable!("the planner gives errors a table")
    };
    let table = DeclaredTable::new(scope, "errors", &errors.scanner, plan);
    let start = table.start("context_of(before(input, at))");
    let last_alive = call!(table.function("table::last_alive"), "input", "at", start);
    if !is_text {
        return block![let_("stop", last_alive.field(".at")), value("stop.max(at + 1)")];
    }
    let is_live_lead = "|&lead| lead >= 0xC0 && (leads >> (lead % 64)) & 1 == 1";
    block![
        let_("table::Configuration { state, at: stop }", last_alive),
        let_("leads: u64", live_leads(&errors.lead_bytes, &plan.table.ids)),
        let_("is_inside", atom("input.get(stop)").method("is_some_and", [is_live_lead])),
        value("utf8::align(input, (stop + usize::from(is_inside)).max(at + 1))"),
    ]
}

/// The code for the mask of the lead bytes with which `state` can go on. `leads` has the mask of
/// each state, and `ids` its number in the table. States with the same mask share an arm.
fn live_leads(leads: &[u64], ids: &[u32]) -> Expr {
    let mut masks = Interner::starting_with(0);
    let mut states_by_mask = vec![Vec::new()];
    for (&mask, &id) in leads.iter().zip(ids) {
        let number = masks.intern(mask);
        states_by_mask.resize(masks.values().len(), Vec::new());
        states_by_mask[number].push(id as usize);
    }
    let mut arms = Vec::new();
    for (mask, mut states) in masks.values().iter().zip(states_by_mask).skip(1) {
        states.sort_unstable();
        arms.push(arm(number_pattern(&states), hex(mask)));
    }
    match_("state", arms.into_iter().chain([arm("_", "0")]))
}
