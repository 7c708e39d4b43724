//! The code of a prefilter: the function `hit`, and the way from a hit to the candidates.
//!
//! The plan holds the call of each prefilter as data, so nothing here knows any of them. With
//! vector code, `hit` is:
//!
//! ```text
//! fn hit(input: &[u8], at: usize) -> Option<usize> {
//!     if let Some(answer) = avx2::run(…, |vector, input, at| <the vector call>) {
//!         return answer;
//!     }
//!     safe_hit(input, at)
//! }
//! ```

use super::call;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::emit::targets::Targets;
use crate::emit::vectors::VectorCall;
use crate::plan::search::prefilter::Prefilter;
use crate::plan::search::prefilter::call::Call;
use crate::plan::search::prefilter::lead_in::{LeadIn, Stretch};
use crate::plan::search::prefilter::proposal::{Proposal, Vectors};
use crate::plan::tables::cells::Cells;

const HIT: &str = "fn hit(input: &[u8], at: usize) -> Option<usize>";
/// The length of a lead-in from which its bound is left out, for the sake of 16-bit targets.
const UNBOUNDED_LENGTH: usize = 1 << 15;

/// Declares what `prefilter` needs, and returns the code for the next range of positions from `at`
/// on that may begin a match.
pub(super) fn declare(scope: &mut Scope, prefilter: &Prefilter) -> Expr {
    let safe = &prefilter.safe;
    let hit = if let Some(Proposal { call, vectors: Some(vectors), .. }) = &prefilter.vector {
        declare_safe_hit(scope, safe, vectors);
        inlined(HIT, block![vector_attempts(scope, call, vectors), value("safe_hit(input, at)")])
    } else {
        let inline = if safe.is_auto_vectorized { Inline::Never } else { Inline::Hint };
        function(HIT, call::next_hit(scope, &safe.call)).inline(inline)
    };
    scope.declare(hit.doc("The first position from `at` on that passes the prefilter."));
    match prefilter.lead_in {
        LeadIn::Nothing => atom("hit(input, at).map(|hit_at| hit_at..hit_at + 1)"),
        LeadIn::LineEnd => if_else(
            "at == 0",
            "Some(0..1)",
            "hit(input, at - 1).map(|line_end| line_end + 1..line_end + 2)",
        ),
        LeadIn::Behind { fewest, most } => {
            let first = atom("at").method("max", [binary("hit_at", "+", fewest)]);
            let region = binary(first, "..", binary("hit_at", "+", most + 1));
            let from = atom("at").method("saturating_sub", [most]);
            call!("hit", "input", from).method("map", [closure("hit_at", region)])
        }
        LeadIn::Bytes(_) => {
            let region = block![walk_back(scope, &prefilter.walk_back), value("start..hit_at + 1")];
            atom("hit(input, at)").method("map", [closure("hit_at", region)])
        }
    }
}

/// Declares `safe_hit`, which runs where the code with `vectors` cannot.
fn declare_safe_hit(scope: &mut Scope, safe: &Proposal, vectors: &Vectors) {
    let full = call::next_hit(scope, &safe.call);
    let body = match &safe.compact_call {
        // On an architecture with vector code, only old processors bring long inputs here.
        Some(compact) => {
            let with_vectors = Targets::of_levels(&vectors.targets);
            block![
                on_targets(with_vectors, return_(call::next_hit(scope, compact))),
                on_targets(Targets::ALL - with_vectors, value(full)),
            ]
        }
        None => full.into(),
    };
    scope.declare(function(Signature::from(HIT).named("safe_hit"), body).inline(Inline::Never));
}

/// Returns the statements that make `call` on the best level that can, and return its answer.
fn vector_attempts(scope: &mut Scope, call: &Call, vectors: &Vectors) -> Block {
    let work = call::next_hit_by_vectors(scope, call);
    let mut attempts = Block::default();
    for &target in &vectors.targets {
        let vector_call = VectorCall {
            least_input: (vectors.reach + target.level.least_load).into(),
            variable: "at",
            work: work.clone(),
            result: atom("answer"),
        };
        attempts.push(vector_call.attempt(target));
    }
    attempts
}

/// Returns the statements that walk back from `hit_at` over each of `stretches`, to `start`.
/// The walk never passes `at`, where the last scan ended, and so keeps a search linear.
fn walk_back(scope: &mut Scope, stretches: &[Stretch]) -> Block {
    let mut walk = Block::default();
    let mut end = "hit_at";
    for stretch in stretches {
        let cells = Cells::new((0..=255).map(|byte| usize::from(stretch.bytes.contains(byte))));
        let doc = "Whether each byte can be in a match before the part that the prefilter finds.";
        let is_allowed =
            binary(scope.by_byte("LEAD_IN", doc, &cells).cell("byte as usize"), "!=", 0u8);
        let floor = match stretch.max_length {
            Some(length) if length < UNBOUNDED_LENGTH => {
                atom("at").method("max", [atom(end).method("saturating_sub", [length])])
            }
            _ => atom("at"),
        };
        let start = call!("back_off::lead_in", closure("byte", is_allowed), "input", floor, end);
        walk.push(let_("start", start));
        end = "start";
    }
    walk
}
