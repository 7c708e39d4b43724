//! The code of a whole-input automaton: its states, and its single steps.
//!
//! A small automaton's steps are a `match` that a person can read, and a large one's are a table.
//! The loops over many bytes are in `run.rs`.

use std::collections::BTreeMap;

use regc_thompson::Id;

use crate::base::text::quote_excerpt;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{byte_pattern, number_pattern};
use crate::emit::syntax::*;
use crate::plan::accepts::machine::Machine;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;

const STEP: &str = "const fn step(state: State, byte: u8) -> State";
const STEP_WIDE: &str = "const fn step_wide(state: State, scalar: u32) -> State";
const IS_FINAL: &str = "const fn is_final(state: State) -> bool";

/// The most characters of the input that the comment on a state shows.
const MAX_EXAMPLE_LENGTH: usize = 48;

/// Declares `State`, `START`, `DEAD`, `step` and `is_final`; with a table also `next`, and with
/// characters also `step_wide`.
pub(super) fn declare(scope: &mut Scope, machine: &Machine) {
    let dead = machine.id(None);
    let state_type = if machine.has_match() && dead <= 0xFF { "u8" } else { "u32" };
    scope.declare(type_alias("State", state_type));
    scope.declare(const_("START", "State", machine.id(machine.dfa.start())));
    scope.declare(const_("DEAD", "State", dead));
    if machine.has_match() {
        declare_steps_by_match(scope, machine);
        scope.declare(is_final_by_state(machine));
    } else {
        declare_steps_by_table(scope, machine);
    }
    if let Some(table) = &machine.table {
        let body = scope.transitions("NEXT", table);
        scope.declare(inlined("const fn next(state: usize, column: usize) -> usize", body));
    }
}

/// Declares the table of the column of each byte, and returns the code for that of `byte`.
pub(super) fn declare_byte_columns(scope: &mut Scope, name: &str, machine: &Machine) -> Expr {
    let columns = Cells::new((0..=0xFF).map(|byte| machine.byte_column(byte)));
    scope.by_byte(name, "The column of each byte.", &columns).at("byte as usize")
}

fn declare_steps_by_table(scope: &mut Scope, machine: &Machine) {
    let next = |column: Expr| call!("next", "state as usize", column);
    let column = declare_byte_columns(scope, "COLUMNS", machine);
    scope.declare(inlined(STEP, next(column).cast("State")));
    scope.declare(function(STEP_WIDE, next(atom("wide_class(scalar)")).cast("State")));
    // The column after those of the classes tells whether a state accepts.
    scope.declare(function(IS_FINAL, binary(next(machine.column_count().into()), "!=", 0u8)));
}

fn declare_steps_by_match(scope: &mut Scope, machine: &Machine) {
    let bytes = bytes_by_column(machine);
    let step = transition_match(machine, "byte", |columns| {
        let union = columns.iter().fold(ByteSet::default(), |union, &column| union | bytes[column]);
        let ranges = union.ranges();
        (!ranges.is_empty()).then(|| byte_pattern(&ranges))
    });
    scope.declare(function(STEP, step).doc("The transition function."));
    if machine.decodes {
        let is_wide = wide_columns(machine);
        let step = transition_match(machine, "wide_class(scalar)", |columns| {
            let wide: Vec<_> = columns.iter().copied().filter(|&column| is_wide[column]).collect();
            (!wide.is_empty()).then(|| number_pattern(&wide))
        });
        scope.declare(function(STEP_WIDE, step).doc("The transition function beyond ASCII."));
    }
}

/// Returns the bytes of each column, of those that are symbols by themselves.
fn bytes_by_column(machine: &Machine) -> Vec<ByteSet> {
    let mut bytes = vec![ByteSet::default(); machine.column_count()];
    let last_byte = if machine.decodes { 0x7F } else { 0xFF };
    for byte in 0..=last_byte {
        let column = machine.byte_column(byte);
        bytes[column] = bytes[column] | ByteSet::of([byte]);
    }
    bytes
}

/// Returns, for each column, whether it has a symbol beyond ASCII.
fn wide_columns(machine: &Machine) -> Vec<bool> {
    let mut is_wide = vec![false; machine.column_count()];
    let runs = machine.alphabet.runs();
    let first_wide_run = runs.partition_point(|run| run.start <= 0x80) - 1;
    for run in &runs[first_wide_run..] {
        is_wide[machine.column(run.class)] = true;
    }
    is_wide
}

/// Builds the transition function as a `match` on the state and `symbol`, with one arm for each
/// state and target.
///
/// `pattern_of` gives the pattern for the symbols of some columns, or `None` if there are none.
fn transition_match(
    machine: &Machine,
    symbol: &str,
    pattern_of: impl Fn(&[usize]) -> Option<String>,
) -> Expr {
    let paths = ShortestPaths::new(&machine.dfa);
    let mut arms = Vec::new();
    for state in machine.dfa.states() {
        let mut columns_by_target: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for transition in machine.transitions(state) {
            columns_by_target.entry(transition.to.index()).or_default().push(transition.column);
        }
        // The first arm of a state shows a shortest input that leads to it.
        let example = spell_classes(&paths.to(state), &machine.alphabet);
        let mut comment = Some(format!("after {}", quote_excerpt(&example, MAX_EXAMPLE_LENGTH)));
        for (target, mut columns) in columns_by_target {
            columns.sort_unstable();
            if let Some(pattern) = pattern_of(&columns) {
                let arm = arm(format!("({}, {pattern})", state.index()), Expr::from(target));
                arms.push(Arm { comment: comment.take(), ..arm });
            }
        }
    }
    match_or(tuple(["state", symbol]), arms, "DEAD")
}

/// Builds the function `is_final` of an automaton whose states are numbered from 0.
fn is_final_by_state(machine: &Machine) -> Item {
    let dfa = &machine.dfa;
    let accepting: Vec<_> =
        dfa.states().filter(|&state| dfa.is_accepting(state)).map(Id::index).collect();
    if accepting.is_empty() {
        return function(IS_FINAL, "false");
    }
    let is_one_range = accepting.windows(2).all(|pair| pair[0] + 1 == pair[1]);
    if is_one_range || machine.table.is_none() {
        return function(IS_FINAL, matches_("state", number_pattern(&accepting)));
    }
    let bits: u128 = accepting.iter().map(|state| 1 << state).sum();
    let integer = if dfa.state_count() < 64 { "u64" } else { "u128" };
    let shifted = atom(format!("{bits:#b}_{integer}")).method("wrapping_shr", ["state as u32"]);
    function(IS_FINAL, binary(binary(shifted, "&", 1u8), "==", 1u8))
        .doc(format!("The states {}, as bits, which need no branch.", number_pattern(&accepting)))
}
