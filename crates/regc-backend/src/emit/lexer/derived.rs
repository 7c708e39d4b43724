//! The functions that the expansion of a derive calls. `macros::Lexer::source` documents them, so
//! their signatures are public API. That is why they take and return tuples, where the rest of a
//! lexer has structs.

use regc_thompson::Interner;
use regc_thompson::order;

use super::planned::PlannedLexer;
use super::{history, keywords, runs, scan};
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{hex, number_pattern};
use crate::emit::syntax::*;
use crate::plan::scan::Form;

/// Declares `scan`, `shortcut`, `keyword`, `error_end` and `error_end_with`.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer, is_text: bool) {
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
    ];
    for function in functions.into_iter().chain(error_functions(scope, planned, is_text)) {
        scope.export(function.public());
    }
}

/// Returns `error_end` and `error_end_with`. The second is inlined, so that the lexer's memory can
/// stay in registers.
fn error_functions(scope: &mut Scope, planned: PlannedLexer, is_text: bool) -> [Item; 2] {
    let plain = "fn error_end(input: &[u8], at: usize) -> usize";
    let with_memory = "fn error_end_with(memory: &mut Memory, input: &[u8], at: usize) -> usize";
    let body = error_end(scope, planned, is_text);
    if planned.lexing.history.is_none() {
        return [
            function(plain, body).attribute("cold"),
            inlined(with_memory, "error_end(input, at)"),
        ];
    }
    let signature = "fn error_end_after(past: usize, input: &[u8], at: usize) -> usize";
    scope.declare(function(signature, body).attribute("cold"));
    let after = |past| {
        block![
            let_("source", "lexing::Source { input, context: 0, is_complete: true }"),
            past,
            value("error_end_after(past, input, at)"),
        ]
    };
    [
        function(plain, after(history::past_afresh(planned))).attribute("cold"),
        inlined(with_memory, after(history::past_by_memory(planned))),
    ]
}

/// The code for the end of the error at `at`. As in logos, that is where the automaton dies, and in
/// text the end of the character that it dies inside of.
fn error_end(scope: &mut Scope, planned: PlannedLexer, is_text: bool) -> Block {
    let errors = planned.lexing.errors.as_ref().expect("the planner gives a derived lexer these");
    let Form::Table(plan) = &errors.scanner.form else {
        unreachable!("the planner gives errors a table")
    };
    let table = DeclaredTable::new(scope, "errors", &errors.scanner, plan);
    let mut entry = atom("context_of(before(input, at))");
    if planned.lexing.history.is_some() {
        entry = binary(binary("past", "*", planned.alphabet.contexts().len()), "+", entry);
    }
    let start = table.start(entry);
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
        order::sort(&mut states);
        arms.push(arm(number_pattern(&states), hex(mask)));
    }
    match_("state", arms.into_iter().chain([arm("_", "0")]))
}
