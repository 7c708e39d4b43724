//! The budget: the limits on states, memory and work that every pass draws on.
//!
//! # Problem
//!
//! A short pattern can ask for an enormous automaton, and the compiler must then stop with a
//! message, soon and without exhausting the machine. A cap on states is not enough: subsets can
//! fill the memory first, and closures can burn time without adding a state. A timer would not do
//! either, because a source must compile on every machine or on none.
//!
//! # Idea
//!
//! Each pass reports what it uses to one [`Budget`], and passes up the [`LimitError`] that it gets
//! when a limit is exceeded.
//!
//! | method | for | adds up |
//! |---|---|---|
//! | [`spend`](Budget::spend) | work, in *steps* of a few nanoseconds | yes |
//! | [`hold`](Budget::hold) | memory that stays in use | yes |
//! | [`fit`](Budget::fit) | a pass's temporary memory, on top of what is held | no |
//! | [`check`](Budget::check) | a total that the caller keeps, such as a number of states | no |
//!
//! The figures are estimates that are computed from sizes. Nothing is measured. A construction
//! that the compiler can do without runs under [`Budget::attempt`], with tighter limits.
//!
//! # Example
//!
//! With a limit of 600 million steps, of which 200 million are spent:
//!
//! ```text
//! attempt(…, 30, …)    may spend 30 million
//! attempt(…, 500, …)   may spend 100 million, a quarter of the 400 that are left
//! ```
//!
//! # Invariants
//!
//! - What a pass reports depends only on its input, never on a clock or on the machine's load.
//! - Work that fails still counts. Only [`Budget::renew`] takes steps back.
//! - No limit can be set above its [`ceiling`](Limit::ceiling), so ids and offsets fit in a `u32`.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Diagnostic, ErrorKind};

/// The unit of [`Limit::Work`], in steps.
const MILLION: u64 = 1_000_000;
/// The unit of [`Limit::Memory`] and [`Limit::Output`], in bytes.
const MEBIBYTE: u64 = 1 << 20;
/// An attempt gets at most one part in this many of the work that is left.
const ATTEMPT_SHARE: u64 = 4;

/// One of the things that a [`Budget`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The depth of an expression's groups and operators.
    Nesting,
    /// The states of one ε-NFA.
    NfaStates,
    /// The states of one DFA before minimization.
    DfaStates,
    /// The compiler's main tables, in MiB.
    Memory,
    /// The compiler's work, in millions of steps.
    Work,
    /// The output, in MiB.
    Output,
}

impl Limit {
    /// The value that holds unless another is set.
    pub const fn default_value(self) -> u64 {
        match self {
            Self::Nesting => 250,
            Self::NfaStates => 4_000_000,
            Self::DfaStates => 2_000_000,
            Self::Memory => 512,
            Self::Work => 600,
            Self::Output => 64,
        }
    }

    /// The highest value that can be set, which keeps every id and offset within 32 bits.
    pub const fn ceiling(self) -> u64 {
        match self {
            Self::Nesting => 100_000,
            Self::NfaStates | Self::DfaStates => 1_000_000_000,
            Self::Memory | Self::Output => 16_000,
            Self::Work => 1_000_000_000_000,
        }
    }

    /// The command-line flag that sets this limit.
    pub const fn flag(self) -> &'static str {
        match self {
            Self::Nesting => "--max-nesting",
            Self::NfaStates => "--max-nfa-states",
            Self::DfaStates => "--max-dfa-states",
            Self::Memory => "--max-memory",
            Self::Work => "--max-work",
            Self::Output => "--max-output",
        }
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug)]
pub struct Limits([u64; 6]);

impl Default for Limits {
    fn default() -> Self {
        use Limit::*;
        Self([Nesting, NfaStates, DfaStates, Memory, Work, Output].map(Limit::default_value))
    }
}

impl Limits {
    /// Returns the value of `limit`, in the unit that [`Limit`] names.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Sets `limit` to `value`, or to its ceiling if that is lower.
    pub fn set(&mut self, limit: Limit, value: u64) {
        self.0[limit as usize] = value.min(limit.ceiling());
    }
}

/// A pass needed more than a limit allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitError {
    /// The limit that was reached.
    pub limit: Limit,
    /// Its value.
    pub value: u64,
}

impl From<LimitError> for Diagnostic {
    fn from(LimitError { limit, value }: LimitError) -> Self {
        let message = match limit {
            Limit::Nesting => format!("groups and operators nest more than {value} deep"),
            Limit::NfaStates => format!("the ε-NFA needs more than {value} states"),
            Limit::DfaStates => format!("the DFA needs more than {value} states"),
            Limit::Memory => format!("this needs more than {value} MiB of memory"),
            Limit::Work => format!("this needs more than {value} million steps of work"),
            Limit::Output => format!("the output would be larger than {value} MiB"),
        };
        Diagnostic::error(message).of_kind(ErrorKind::Limit).help(format!(
            "simplify the source, or raise the limit with `{}` (in build.rs: `.limit(Limit::{limit:?}, …)`)",
            limit.flag()
        ))
    }
}

/// The steps taken so far, readable from another thread.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU64>);

impl Progress {
    /// The steps taken so far, in millions.
    pub fn million_steps(&self) -> u64 {
        self.0.load(Ordering::Relaxed) / MILLION
    }
}

/// [`Limits`], and what has been used of them.
#[derive(Debug, Default)]
pub struct Budget {
    limits: Limits,
    /// The sum of all calls of `spend`.
    steps: u64,
    /// The sum of all calls of `hold`, but for those of attempts that failed.
    held_bytes: u64,
    progress: Progress,
}

impl Budget {
    /// Creates an unused budget that reports its work to `progress`.
    pub fn new(limits: Limits, progress: Progress) -> Self {
        Self { limits, progress, ..Self::default() }
    }

    /// Forgets what has been used, before a second, independent piece of work.
    pub fn renew(&mut self) {
        self.steps = 0;
        self.held_bytes = 0;
    }

    /// Returns the limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Returns the error which says that `limit` was exceeded.
    #[cold]
    pub fn exceeded(&self, limit: Limit) -> LimitError {
        LimitError { limit, value: self.limits.get(limit) }
    }

    /// Checks `total` against `limit`. The total is a plain number of states, levels, bytes or
    /// steps, although some limits are set in larger units.
    #[inline]
    pub fn check(&self, limit: Limit, total: u64) -> Result<(), LimitError> {
        let unit = match limit {
            Limit::Memory | Limit::Output => MEBIBYTE,
            Limit::Work => MILLION,
            _ => 1,
        };
        if total > self.limits.get(limit) * unit { Err(self.exceeded(limit)) } else { Ok(()) }
    }

    /// Counts `steps` of work. A step takes a few nanoseconds.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.steps = self.steps.saturating_add(steps as u64);
        self.progress.0.store(self.steps, Ordering::Relaxed);
        self.check(Limit::Work, self.steps)
    }

    /// Checks that a pass's temporary `bytes` fit beside those that are held. It records nothing,
    /// so a pass reports all that it uses in each call.
    #[inline]
    pub fn fit(&self, bytes: usize) -> Result<(), LimitError> {
        self.check(Limit::Memory, self.held_bytes.saturating_add(bytes as u64))
    }

    /// Counts `bytes` that stay allocated until the compilation ends.
    #[inline]
    pub fn hold(&mut self, bytes: usize) -> Result<(), LimitError> {
        self.fit(bytes)?;
        self.held_bytes += bytes as u64;
        Ok(())
    }

    /// Runs an optional `construction` under tighter limits, and returns `None` if it exceeds any
    /// limit.
    ///
    /// Its DFAs may have `dfa_states` states. It may spend `million_steps`, but at most a quarter
    /// of the work that is left, so that a failure leaves enough for the alternative. If it fails,
    /// its work still counts and the memory that it held is released.
    pub fn attempt<T>(
        &mut self,
        dfa_states: usize,
        million_steps: u64,
        construction: impl FnOnce(&mut Self) -> Result<T, LimitError>,
    ) -> Option<T> {
        let outer_limits = self.limits;
        let outer_held_bytes = self.held_bytes;

        // These three are in millions of steps.
        let work_limit = outer_limits.get(Limit::Work);
        let spent = self.steps.div_ceil(MILLION);
        let allowance = million_steps.min(work_limit.saturating_sub(spent) / ATTEMPT_SHARE);
        self.limits.set(Limit::Work, work_limit.min(spent + allowance));
        let state_limit = outer_limits.get(Limit::DfaStates);
        self.limits.set(Limit::DfaStates, state_limit.min(dfa_states as u64));

        let outcome = construction(self).ok();
        self.limits = outer_limits;
        if outcome.is_none() {
            self.held_bytes = outer_held_bytes;
        }
        outcome
    }
}
