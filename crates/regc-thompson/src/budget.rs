//! The one budget that every pass draws on.
//!
//! A short pattern can ask for an enormous automaton, and a cap on states is not enough: subsets
//! can fill memory first, and closures can burn time without adding a state. Work is counted in
//! steps, not seconds, so that a source compiles on every machine or on none.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Diagnostic;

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
    /// The value of `limit`.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Sets `limit`, at most to its ceiling.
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
        Diagnostic::error(message).help(format!(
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
        self.0.load(Ordering::Relaxed) / 1_000_000
    }
}

/// [`Limits`], and what has been used of them.
#[derive(Debug, Default)]
pub struct Budget {
    limits: Limits,
    steps: u64,
    held_bytes: u64,
    progress: Progress,
}

impl Budget {
    /// A fresh budget that reports to `progress`.
    pub fn new(limits: Limits, progress: Progress) -> Self {
        Self { limits, progress, ..Self::default() }
    }

    /// Forgets what has been used, for a second piece of work that stands by itself.
    pub fn renew(&mut self) {
        (self.steps, self.held_bytes) = (0, 0);
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The error that says `limit` was reached.
    #[cold]
    pub fn exceeded(&self, limit: Limit) -> LimitError {
        LimitError { limit, value: self.limits.get(limit) }
    }

    /// Checks a total against `limit`: a count, a number of bytes or a number of steps.
    #[inline]
    pub fn check(&self, limit: Limit, total: u64) -> Result<(), LimitError> {
        let unit = match limit {
            Limit::Memory | Limit::Output => 1 << 20,
            Limit::Work => 1_000_000,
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

    /// Checks that a pass's temporary `bytes` fit beside what is held.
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

    /// Runs an optional construction under tighter limits, and gives `None` if it outgrows them.
    /// Its work counts either way, so it gets at most a quarter of what is left.
    pub fn attempt<T>(
        &mut self,
        dfa_states: usize,
        million_steps: u64,
        construction: impl FnOnce(&mut Self) -> Result<T, LimitError>,
    ) -> Option<T> {
        let (limits, held_bytes) = (self.limits, self.held_bytes);
        let done = self.steps.div_ceil(1_000_000);
        let work = done + million_steps.min(limits.get(Limit::Work).saturating_sub(done) / 4);
        self.limits.set(Limit::Work, work.min(limits.get(Limit::Work)));
        self.limits.set(Limit::DfaStates, limits.get(Limit::DfaStates).min(dfa_states as u64));
        let outcome = construction(self).ok();
        self.limits = limits;
        if outcome.is_none() {
            self.held_bytes = held_bytes;
        }
        outcome
    }
}
