//! What a stream has learned of the text ahead holds only for that text. A copy of the stream may be
//! given another, as when an editor lexes again, and must then forget it.

use core::sync::atomic::{AtomicUsize, Ordering};

/// The number of the last seal. Only the newest copy of a stream can have it.
static NEWEST: AtomicUsize = AtomicUsize::new(0);

/// The address and the length of the text that is expected next, and a number.
pub type Seal = [usize; 3];

/// The seal for a stream that has yet to read `rest`.
#[cold]
pub fn seal(rest: &[u8]) -> Seal {
    let number = NEWEST.load(Ordering::Relaxed).wrapping_add(1);
    NEWEST.store(number, Ordering::Relaxed);
    [rest.as_ptr() as usize, rest.len(), number]
}

/// Whether `buffer` is what `seal` expects, and no later step has been taken.
#[cold]
pub fn is_intact(seal: Seal, buffer: &[u8]) -> bool {
    seal == [buffer.as_ptr() as usize, buffer.len(), NEWEST.load(Ordering::Relaxed)]
}
