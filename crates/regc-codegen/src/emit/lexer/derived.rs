//! Printing the functions that the expansion of a derive calls.

use regc_thompson::Interner;

use crate::emit::code::number_pattern;
use crate::emit::link::items::Item;
use crate::emit::scan::table;
use crate::emit::scope::{ALWAYS, Scope, function};
use crate::plan::lexer::Lexing;
use crate::plan::lexer::errors::Errors;
use crate::plan::scan::Form;

/// Declares `scan`, `shortcut`, `keyword` and `error_end`, from the code of the first three.
pub(super) fn declare(
    scope: &mut Scope,
    lexing: &Lexing,
    [scan, shortcut, keyword]: [String; 3],
    is_text: bool,
) {
    let error_end =
        lexing.errors.as_ref().map(|errors| error_end(scope, errors, is_text)).unwrap_or_default();
    let functions = [
        (
            ALWAYS,
            "scan(memory: &mut Memory, source: lexing::Source<'_>, at: usize) -> (usize, usize, usize)",
            scan,
        ),
        (
            ALWAYS,
            "shortcut(window: &mut engine::LexerWindow, input: &[u8], at: usize) -> Option<(usize, usize)>",
            shortcut,
        ),
        (
            ALWAYS,
            "keyword(label: usize, input: &[u8], span: core::ops::Range<usize>, token: u32) -> u32",
            keyword,
        ),
        ("#[cold]", "error_end(input: &[u8], at: usize) -> usize", error_end),
    ];
    for (head, signature, body) in functions {
        scope.export(Item::new(&function(head, &format!("pub fn {signature}"), &body)));
    }
}

fn error_end(scope: &mut Scope, Errors { scanner, leads }: &Errors, is_text: bool) -> String {
    let Form::Table(cells) = &scanner.form else {
        unreachable!("the planner gives errors a table")
    };
    let start = table::declare(scope, "errors", scanner, cells, "context_of(before(input, at))");
    let head = format!("let (state, stop) = table::last_alive::<Errors>(input, at, {start});\n");
    if !is_text {
        return head.replace("state,", "_,") + "stop.max(at + 1)";
    }
    let (mut masks, mut states) = (Interner::starting_with(0), vec![Vec::new()]);
    for (&mask, &id) in leads.iter().zip(&cells.table.ids) {
        let number = masks.intern(mask);
        states.resize(states.len().max(number + 1), Vec::new());
        states[number].push(id as usize);
    }
    let arm = |(mask, ids): (&u64, &mut Vec<usize>)| {
        ids.sort_unstable();
        format!("    {} => {mask:#x},\n", number_pattern(ids))
    };
    let arms: String = masks.values().iter().zip(&mut states).skip(1).map(arm).collect();
    format!(
        "{head}let leads: u64 = match state {{\n{arms}    _ => 0,\n}};\n\
         let is_inside = input.get(stop).is_some_and(|&lead| lead >= 0xC0 && (leads >> (lead % 64)) & 1 == 1);\n\
         utf8::align(input, (stop + usize::from(is_inside)).max(at + 1))"
    )
}
