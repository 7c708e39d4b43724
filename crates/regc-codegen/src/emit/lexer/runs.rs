//! Printing a lexer's shortcut for the tokens that are runs.

use crate::emit::code::{list, word_ranges};
use crate::emit::scope::{ALWAYS, Scope, on_baselines};
use crate::plan::lexer::runs::Runs;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;

/// Declares what the shortcut reads, and gives its code.
pub(super) fn declare(scope: &mut Scope, runs: Option<&Runs>) -> String {
    let Some(runs) = runs else { return "None".into() };
    let members = |token: &str| format!("vector_skip::members({token}, ranges, block)");
    scope.function(
        ALWAYS,
        "fn members(ranges: &[(u8, u8)], block: &[u8; 64]) -> u64",
        on_baselines(&runs.targets, members, "skip::members(ranges, block)"),
    );
    let both = list(runs.sets.map(|set| match set == ByteSet::default() {
        true => "0".into(),
        false => format!("members(&{}, block)", word_ranges(&set.ranges())),
    }));
    scope.function(ALWAYS, "fn run_members(block: &[u8; 64]) -> [u64; 2]", both);

    let doc = "The label of the runs that begin with each byte.";
    let label = by_mode(scope, ["RUN_LABELS", doc, " as usize"], &runs.labels);
    let doc = "The hazard of the runs that begin with each byte.";
    let hazard = by_mode(scope, ["RUN_HAZARDS", doc, ""], &runs.hazards);
    let threats = scope
        .by_byte("RUN_THREATS", "The hazards that each byte sets off.", &runs.threats, 256)
        .path;
    format!(
        "let byte = input[at] as usize;\nlet end = runs::token_end(window, {ALWAYS} |block: &[u8; 64]| run_members(block), ({hazard}, &{threats}), input, at)?;\nSome(({label}, end))"
    )
}

/// Declares the table of each mode, and gives the code for the cell of `byte` in that of `mode`.
fn by_mode(scope: &mut Scope, [name, doc, cast]: [&str; 3], tables: &[Cells]) -> String {
    let cell = |cells| scope.by_byte(name, doc, cells, 256).cell("byte") + cast;
    let mut cells: Vec<_> = tables.iter().map(cell).collect();
    let last = cells.pop().unwrap_or_default();
    match cells
        .iter()
        .enumerate()
        .map(|(mode, cell)| format!("{mode} => {cell}, "))
        .collect::<String>()
    {
        arms if arms.is_empty() => last,
        arms => format!("match mode {{ {arms}_ => {last} }}"),
    }
}
