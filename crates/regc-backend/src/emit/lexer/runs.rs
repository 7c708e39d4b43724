//! A lexer's shortcut for the tokens that are runs of like bytes, by the runtime module `runs`.

use regc_thompson::CollectVec;

use crate::emit::scope::Scope;
use crate::emit::syntax::literal::byte_ranges;
use crate::emit::syntax::*;
use crate::emit::vectors::on_baselines;
use crate::plan::lexer::runs::Runs;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;

/// Declares what the shortcut reads, and returns its code. `matched` is what that code gives for a
/// token, in terms of its `label` and `end`.
pub(super) fn declare(scope: &mut Scope, runs: Option<&Runs>, matched: &str) -> Block {
    let Some(runs) = runs else { return "None".into() };
    declare_run_members(scope, runs);
    let doc = "The label of the runs that begin with each byte.";
    let labels = cell_in_each_mode(scope, "RUN_LABELS", doc, &runs.labels);
    let label = by_mode(labels.into_iter().map(|label| label.cast("usize")).collect_vec());
    let doc = "For each first byte of a run, the bit of the bytes that could extend its match.";
    let bit = by_mode(cell_in_each_mode(scope, "EXTENDER_BITS", doc, &runs.extender_bits));
    let doc = "For each byte, the bits of the runs whose match it could extend.";
    let masks = borrow(scope.by_byte("EXTENDER_MASKS", doc, &runs.extender_masks).array);

    let members = inlined_closure("block: &[u8; 64]", "run_members(block)");
    block![
        let_("byte", "input[at] as usize"),
        let_("end", call!("runs::token_end", "window", members, bit, masks, "input", "at").try_()),
        let_("label", label),
        value(some(matched)),
    ]
}

/// Declares `run_members`, which gives a mask of the bytes of a block for each kind of run.
fn declare_run_members(scope: &mut Scope, runs: &Runs) {
    let with_vectors = |token: Expr| call!("vector_skip::members", token, "ranges", "block");
    scope.declare(inlined(
        "fn members(ranges: &[(u8, u8)], block: &[u8; 64]) -> u64",
        on_baselines(&runs.targets, with_vectors, atom("skip::members(ranges, block)")),
    ));
    let mask = |set: ByteSet| {
        if set == ByteSet::default() {
            return atom("0");
        }
        call!("members", byte_ranges(&set.ranges()), "block")
    };
    scope.declare(inlined(
        "fn run_members(block: &[u8; 64]) -> [u64; 2]",
        array(runs.sets.map(mask)),
    ));
}

/// Declares the table of each mode, and returns the code for the cell of `byte` in each.
fn cell_in_each_mode(scope: &mut Scope, name: &str, doc: &str, tables: &[Cells]) -> Vec<Expr> {
    tables.iter().map(|cells| scope.by_byte(name, doc, cells).cell("byte")).collect_vec()
}

/// The code for that one of `values` whose index is `mode`.
fn by_mode(mut values: Vec<Expr>) -> Expr {
    let last = values.pop().expect("a lexer has a mode");
    match_or("mode", values.into_iter().enumerate().map(|(mode, value)| arm(mode, value)), last)
}
