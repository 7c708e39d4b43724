//! Printing a whole-input automaton: its states, and its single steps.

use std::collections::BTreeMap;

use regc_thompson::Id;

use crate::base::text::quote_excerpt;
use crate::dfa::MinId;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::emit::code::{byte_pattern, number_pattern};
use crate::emit::scope::{ALWAYS, Scope};
use crate::plan::accepts::machine::Machine;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;

/// Declares `State`, `START`, `DEAD`, `step` and `is_final`; with a table also `next`, and with
/// characters also `step_wide`.
pub(super) fn declare(scope: &mut Scope, machine: &Machine) {
    let (start, dead) = (machine.id(machine.dfa.start()), machine.id(None));
    scope.definition(format!(
        "type State = {};",
        if machine.has_match() && dead <= 0xFF { "u8" } else { "u32" }
    ));
    scope.definition(format!("const START: State = {start};"));
    scope.definition(format!("const DEAD: State = {dead};"));
    if machine.has_match() {
        as_match(scope, machine);
    } else {
        let columns = Cells::new((0..=0xFF).map(|byte| machine.byte_column(byte)));
        let column =
            scope.by_byte("COLUMNS", "The column of each byte.", &columns, 256).at("byte as usize");
        let step = |column: &str| format!("next(state as usize, {column}) as State");
        scope.function(ALWAYS, STEP, step(&column));
        scope.function("", STEP_WIDE, step("wide_class(scalar)"));
        scope.function(
            "",
            IS_FINAL,
            format!("next(state as usize, {}) != 0", machine.column_count()),
        );
    }
    if let Some(table) = &machine.table {
        let body = scope.transitions("NEXT", table);
        scope.function(ALWAYS, "const fn next(state: usize, column: usize) -> usize", body);
    }
}

const STEP: &str = "const fn step(state: State, byte: u8) -> State";
const STEP_WIDE: &str = "const fn step_wide(state: State, scalar: u32) -> State";
const IS_FINAL: &str = "const fn is_final(state: State) -> bool";

fn as_match(scope: &mut Scope, machine: &Machine) {
    let (dfa, paths) = (&machine.dfa, ShortestPaths::new(&machine.dfa));
    let mut bytes = vec![ByteSet::default(); machine.column_count()];
    for byte in 0..=if machine.decodes { 0x7F } else { 0xFF } {
        bytes[machine.byte_column(byte)] = bytes[machine.byte_column(byte)] | ByteSet::of([byte]);
    }
    let mut is_wide = vec![false; machine.column_count()];
    let runs = machine.alphabet.runs();
    runs[runs.partition_point(|run| run.0 <= 0x80) - 1..]
        .iter()
        .for_each(|run| is_wide[machine.column(run.1)] = true);

    // The arms of all states, where `pattern` gives the pattern for some columns, if any.
    let arms = |pattern: &dyn Fn(&[usize]) -> Option<String>| {
        let mut arms = String::new();
        for state in dfa.states() {
            let mut targets: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            machine
                .cells(state)
                .for_each(|(column, to)| targets.entry(to).or_default().push(column));
            let mut note = format!(" // after {}", example(machine, &paths, state));
            for (to, mut columns) in targets {
                columns.sort_unstable();
                if let Some(pattern) = pattern(&columns) {
                    arms += &format!(
                        "    ({}, {pattern}) => {to},{}\n",
                        state.index(),
                        std::mem::take(&mut note)
                    );
                }
            }
        }
        arms
    };
    let by = |symbol: &str, arms: String| match &arms[..] {
        "" => "DEAD".into(),
        _ => format!("match (state, {symbol}) {{\n{arms}    _ => DEAD,\n}}"),
    };
    let on_bytes = arms(&|columns| {
        let ranges =
            columns.iter().fold(ByteSet::default(), |all, &column| all | bytes[column]).ranges();
        (!ranges.is_empty()).then(|| byte_pattern(&ranges))
    });
    scope.function("/// The transition function.", STEP, by("byte", on_bytes));
    if machine.decodes {
        let on_classes = arms(&|columns| {
            let wide: Vec<_> = columns.iter().copied().filter(|&column| is_wide[column]).collect();
            (!wide.is_empty()).then(|| number_pattern(&wide))
        });
        scope.function(
            "/// The transition function beyond ASCII.",
            STEP_WIDE,
            by("wide_class(scalar)", on_classes),
        );
    }

    let accepting: Vec<_> =
        dfa.states().filter(|&state| dfa.is_accepting(state)).map(Id::index).collect();
    let is_one_run = accepting.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    match accepting[..] {
        [] => scope.function("", IS_FINAL, "false"),
        _ if is_one_run || machine.table.is_none() => {
            scope.function(
                "",
                IS_FINAL,
                format!("matches!(state, {})", number_pattern(&accepting)),
            );
        }
        _ => {
            let bits: u128 = accepting.iter().map(|state| 1 << state).sum();
            let integer = if dfa.state_count() < 64 { "u64" } else { "u128" };
            let doc = format!(
                "/// The states {}, as bits, which need no branch.",
                number_pattern(&accepting)
            );
            scope.function(
                &doc,
                IS_FINAL,
                format!("{bits:#b}_{integer}.wrapping_shr(state as u32) & 1 == 1"),
            );
        }
    }
}

/// A shortest input that leads to `state`.
fn example(machine: &Machine, paths: &ShortestPaths<MinId>, state: MinId) -> String {
    quote_excerpt(&spell_classes(&paths.to(state), &machine.alphabet), 48)
}
