//! Calls of vector code, each under the `#[cfg]` of its architecture.

use super::syntax::*;
use super::targets::Targets;
use crate::runtime::arch::Target;

/// Work on `input` that is tried with vectors first.
pub(super) struct VectorCall<'a> {
    /// The fewest bytes of `input` that it is for.
    pub(super) least_input: Expr,
    /// The one variable besides `input` that `work` uses. It is passed, not captured, so that it
    /// stays in a register.
    pub(super) variable: &'a str,
    /// The work. It may use `vector`, the value that proves that the processor has the level.
    pub(super) work: Expr,
    /// What the function returns if the work was done. It may use the `answer` of the work.
    pub(super) result: Expr,
}

impl VectorCall<'_> {
    /// The statement that does the work and returns, if the processor has `target` and the input is
    /// long enough. Otherwise the statements after it run.
    pub(super) fn attempt(&self, target: Target) -> Statement {
        let work = inlined_closure(format!("vector, input, {}", self.variable), &self.work);
        let run = format!("{}::run", target.level.module);
        let answer = call!(run, &self.least_input, "input", self.variable, work);
        let attempt = if_(let_matches("Some(answer)", answer), return_(&self.result));
        on_targets(Targets::of(target.architecture), attempt)
    }
}

/// A body whose value is `with_vectors` on each of `targets`, and `safe` elsewhere.
///
/// The levels of `targets` must be ones that need no detection. `with_vectors` is given the value
/// that stands for the level.
pub(super) fn on_baselines(
    targets: &[Target],
    with_vectors: impl Fn(Expr) -> Expr,
    safe: Expr,
) -> Block {
    if targets.is_empty() {
        return safe.into();
    }
    let mut body = Block::default();
    for Target { architecture, level } in targets {
        let proof = atom(format!("{}::{}", level.module, level.proof_type));
        body.push(on_targets(Targets::of(architecture), return_(with_vectors(proof))));
    }
    let covered = Targets::of_levels(targets);
    body.and(on_targets(Targets::ALL - covered, value(safe)))
}
