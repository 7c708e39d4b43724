//! Estimates how long an optimizing rustc takes over direct code, and says how long it may take.
//!
//! The estimate is a sum of terms, one for each part of the code that is costly to compile. The
//! weights are a fit to rustc's times on 139 real patterns, which the sum predicts within a factor
//! of two. The limits are not measured: they are what a user should have to wait.

use super::direct::Direct;
use super::{Load, Role};
use crate::dfa::MinDfa;

/// Milliseconds for each state that looks its arm up in a table.
const MS_PER_LOOKUP: usize = 1;
/// Milliseconds for each inlined skip through a self-loop.
const MS_PER_INLINED_SKIP: usize = 9;
/// The arms of all states cost less than a millisecond each, so they are counted in ticks.
const TICKS_PER_MS: usize = 32;
/// Ticks for each arm.
const TICKS_PER_ARM: usize = 20;
/// Further ticks for each arm, for each register of a tagged DFA.
const TICKS_PER_ARM_AND_REGISTER: usize = 1;
/// The time for one large function grows faster than its size. The square of the number of arms,
/// divided by this, is that part in milliseconds.
const SQUARED_ARMS_PER_MS: usize = 25_000;

/// The limit in milliseconds for a lexer. A program usually has only one.
const LEXER_LIMIT_MS: usize = 4_000;
/// The limit in milliseconds for a pattern. A program may have hundreds.
const PATTERN_LIMIT_MS: usize = 400;
/// The limit in milliseconds where direct code gains little: the scanner reads little of the text,
/// and has no long loop to skip through.
const LIGHT_LIMIT_MS: usize = 100;

/// Returns the milliseconds that rustc is expected to take over `direct`, the code of `dfa`.
pub(super) fn estimate_ms(direct: &Direct, dfa: &MinDfa) -> usize {
    let lookups = direct.dispatches.iter().filter(|dispatch| dispatch.table.is_some()).count();
    let inlined_skips = direct.skips().filter(|skip| direct.inlines_skips || !skip.is_long).count();
    let arms = direct.arms().count();
    let ticks_per_arm = TICKS_PER_ARM + TICKS_PER_ARM_AND_REGISTER * dfa.actions().register_count;
    MS_PER_LOOKUP * lookups
        + MS_PER_INLINED_SKIP * inlined_skips
        + arms * ticks_per_arm / TICKS_PER_MS
        + arms * arms / SQUARED_ARMS_PER_MS
}

/// Returns true if the estimate for `direct` is within the limit for `role`.
pub(super) fn is_acceptable(direct: &Direct, dfa: &MinDfa, role: Role) -> bool {
    let has_long_loops = direct.skips().any(|skip| skip.is_long);
    let limit_ms = if role == Role::Lexer {
        LEXER_LIMIT_MS
    } else if role.direct_load() == Some(Load::Light) && !has_long_loops {
        LIGHT_LIMIT_MS
    } else {
        PATTERN_LIMIT_MS
    };
    estimate_ms(direct, dfa) <= limit_ms
}
