//! The type that `lazy_regex!` gives, which stands in for the `Lazy` of once_cell.
//!
//! A regex is ready at compile time, so its `Lazy` only holds it. But lazy-regex exports the type
//! for other values too, and those are made on first use. This crate has no `std` to put a thread
//! to sleep with, so a thread that finds another one making the value spins until that is done.

// Without such atomics there is no `new`, and so no value is ever deferred.
#![cfg_attr(not(target_has_atomic = "8"), allow(dead_code, unused_variables))]

use core::cell::LazyCell;
use core::fmt;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::{AtomicU8, Ordering};

/// No thread uses the cell. It has no value yet, or its function has panicked.
const IDLE: u8 = 0;
/// One thread uses the cell, and no other may.
#[cfg(target_has_atomic = "8")]
const BUSY: u8 = 1;
/// The cell has its value and never changes again, so all threads may read it.
const DONE: u8 = 2;

/// A value behind `Deref`, for code that was written for lazy-regex. The one that
/// [`lazy_regex!`](crate::lazy_regex) gives is ready at compile time.
///
/// ```
/// use regc::{Lazy, Regex, lazy_regex};
///
/// static WORD: Lazy<Regex> = lazy_regex!(r"\w+");
///
/// let word: &Regex = &WORD;
/// assert!(word.is_match("a") && WORD.is_match("b"));
/// ```
pub struct Lazy<T, F = fn() -> T> {
    inner: Inner<T, F>,
}

enum Inner<T, F> {
    Ready(T),
    Deferred { state: AtomicU8, cell: LazyCell<T, F> },
}

// SAFETY: a `LazyCell` changes only when it is forced without a value, which `initialize` does on
// one thread at a time. All other threads wait for `DONE`, and then only read. The function may run
// on any thread, and the value may be made on one and dropped on another, hence the `Send`s.
#[allow(unsafe_code)]
unsafe impl<T: Send + Sync, F: Send> Sync for Lazy<T, F> {}

// After a panic of the function every use panics, so no broken value can be seen.
impl<T: RefUnwindSafe + UnwindSafe, F: UnwindSafe> RefUnwindSafe for Lazy<T, F> {}

impl<T> Lazy<T> {
    #[doc(hidden)]
    pub const fn ready(value: T) -> Self {
        Self { inner: Inner::Ready(value) }
    }
}

impl<T, F: FnOnce() -> T> Lazy<T, F> {
    /// Creates a value that `make` gives on its first use. Other threads spin while `make` runs, so
    /// where that takes long, `std::sync::LazyLock` is better. `make` must not use this same
    /// `Lazy`, nor may an interrupt handler while it runs: they would spin for ever.
    ///
    /// ```
    /// static SQUARES: regc::Lazy<Vec<u32>> = regc::Lazy::new(|| (0..9).map(|n| n * n).collect());
    /// assert_eq!(SQUARES[3], 9);
    /// ```
    #[cfg(target_has_atomic = "8")]
    pub const fn new(make: F) -> Self {
        Self { inner: Inner::Deferred { state: AtomicU8::new(IDLE), cell: LazyCell::new(make) } }
    }

    /// Returns the value, as `&*this` does.
    ///
    /// # Panics
    ///
    /// If the function that makes the value panics, or has panicked before.
    ///
    /// ```
    /// assert_eq!(regc::Lazy::force(&regc::lazy_regex!("a+")).as_str(), "a+");
    /// ```
    #[inline]
    pub fn force(this: &Self) -> &T {
        match &this.inner {
            Inner::Ready(value) => value,
            Inner::Deferred { state, cell } => {
                #[cfg(target_has_atomic = "8")]
                if state.load(Ordering::Acquire) != DONE {
                    initialize(state, &|| _ = LazyCell::force(cell));
                }
                LazyCell::force(cell)
            }
        }
    }

    /// Returns the value, if it has been made. That of `lazy_regex!` always has.
    ///
    /// ```
    /// assert!(regc::Lazy::get(&regc::Lazy::new(|| 1)).is_none());
    /// ```
    pub fn get(this: &Self) -> Option<&T> {
        match &this.inner {
            Inner::Deferred { state, .. } if state.load(Ordering::Acquire) != DONE => None,
            _ => Some(Self::force(this)),
        }
    }
}

/// Returns when `state` is `DONE`. If no other thread gets it there, this one does by calling
/// `fill`.
#[cfg(target_has_atomic = "8")]
#[cold]
fn initialize(state: &AtomicU8, fill: &dyn Fn()) {
    /// Lets other threads in when it is dropped, which is also when `fill` panics.
    struct Turn<'a> {
        state: &'a AtomicU8,
        next: u8,
    }

    impl Drop for Turn<'_> {
        fn drop(&mut self) {
            self.state.store(self.next, Ordering::Release);
        }
    }

    while let Err(other) = state.compare_exchange(IDLE, BUSY, Ordering::Acquire, Ordering::Acquire)
    {
        if other == DONE {
            return;
        }
        core::hint::spin_loop();
    }
    let mut turn = Turn { state, next: IDLE };
    fill();
    turn.next = DONE;
    drop(turn);
}

impl<T, F: FnOnce() -> T> Deref for Lazy<T, F> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        Self::force(self)
    }
}

#[cfg(target_has_atomic = "8")]
impl<T: Default> Default for Lazy<T> {
    fn default() -> Self {
        Self::new(T::default)
    }
}

impl<T: fmt::Debug, F: FnOnce() -> T> fmt::Debug for Lazy<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lazy").field(&Self::get(self)).finish()
    }
}
