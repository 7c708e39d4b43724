//! Carries the DFA for a lexer's look-behinds from token to token, and from chunk to chunk.
//!
//! The runtime module `history` runs that DFA. A lexer keeps its progress in its memory, so each
//! byte is read once for it, however far back a look-behind reaches. In a chunk the DFA does not
//! begin in its first state, but in the one that the earlier chunks have led to.

use crate::runtime::look_around::history;

/// The memory of a lexer with a look-behind.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // A lexer with no guard never reads the memo.
pub struct Memory<Memo> {
    /// What its guard remembers.
    pub memo: Memo,
    /// How far the DFA has come.
    pub progress: history::Progress,
}

/// Makes `progress` fit to go on to the position `to`. `first_state` is the state before the input.
#[inline(always)]
pub fn resume(progress: &mut history::Progress, first_state: usize, to: usize) {
    if progress.at == 0 || progress.at > to {
        *progress = history::Progress { at: 0, state: first_state };
    }
}

/// The progress of one of several lexers that take turns on an input.
#[derive(Clone, Copy, Debug)]
pub struct OwnedProgress {
    /// The address of a static of that lexer, or 0 if the slot is free.
    owner: usize,
    progress: history::Progress,
}

/// The progress of the lexers that have run last, the latest first, or `None` if none has a
/// look-behind.
pub type Turns = Option<[OwnedProgress; 4]>;

/// Returns the progress of the lexer that has the static `identity`. If there is none, it takes the
/// slot that has not been used for longest.
#[inline(always)]
pub fn progress_of<'a>(turns: &'a mut Turns, identity: &'static u8) -> &'a mut history::Progress {
    let owner = core::ptr::from_ref(identity).addr();
    let slots = turns.get_or_insert([OwnedProgress { owner: 0, progress: history::START }; 4]);
    if slots[0].owner != owner {
        let index = slots.iter().position(|slot| slot.owner == owner).unwrap_or(slots.len() - 1);
        slots[..=index].rotate_right(1);
        if slots[0].owner != owner {
            slots[0] = OwnedProgress { owner, progress: history::START };
        }
    }
    &mut slots[0].progress
}
