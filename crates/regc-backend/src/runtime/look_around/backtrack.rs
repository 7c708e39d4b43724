//! A backtracking matcher that gives up when it has done too much work.
//!
//! # Problem
//!
//! Where a pattern with look-around has no DFA of a useful size, or has groups inside a look-around,
//! its NFA must be run. The module `sweep` does so in linear time, but reads the whole input several
//! times, even for a match that is near and short.
//!
//! # Idea
//!
//! Try the paths one by one in order of preference, which on most texts finds the answer at once.
//! Each step counts as work, and the stack has a fixed size. When either runs out, the caller turns
//! to `sweep`.
//!
//! The stack holds the branches that have not been tried, and between them a *log* of the tags that
//! the present path has crossed. Going back to a branch thus undoes the tags after it. A loop such as
//! `.*` leaves the same branch at each symbol, and those share one frame.
//!
//! # Example
//!
//! ```text
//! (a*)ab on aaab    the stack after the loop    tag 2 at 0; the exit of the loop at 0 to 2; tag 3 at 3
//!                   at the match                tag 2 at 0; the exit at 0 to 1; tag 3 at 2
//! ```
//!
//! # Invariants
//!
//! - It recurses only into look-arounds, so no deeper than the pattern nests.
//! - When a match is found, the log has the tags in the order of the path, taken from left to right,
//!   so that the last record of a tag is the one that counts. Those of a look-behind are turned round
//!   to get there.

use core::ops::RangeInclusive;

use crate::runtime::common::{scan, utf8};
use crate::runtime::look_around::graph;

/// The bit of `Frame::node` that marks a record of the log. The other bits are then the tag.
const LOGGED: u32 = 1 << 31;

/// A branch that has not been tried, or a record of the log.
#[derive(Clone, Copy)]
pub struct Frame {
    node: u32,
    /// The position of the tag, or the last at which the branch was left.
    at: usize,
    /// The first at which it was left. It was left at each symbol in between too.
    first: usize,
}

/// The frame with which a stack is filled.
pub const BLANK: Frame = Frame { node: 0, at: 0, first: 0 };

/// The matcher has run out of work or of stack.
struct GaveUp;

/// A backtracking matcher for one input.
pub struct Backtracker<'a, T> {
    /// The NFA.
    pub nfa: graph::Graph<'a>,
    /// How the input is read.
    pub text: &'a T,
    /// The input.
    pub input: &'a [u8],
    /// The memory for the stack.
    pub frames: &'a mut [Frame],
    /// The number of frames that are in use. It must be 0 at first.
    pub top: usize,
    /// The steps that may still be taken.
    pub steps_left: u64,
}

/// Whether a path from the node `start` matches at one of `positions`. Writes the `tags` of the
/// first such match, as far as it crosses them and they fit.
///
/// If it gives up, it returns as `Err` the first position of which it knows nothing.
#[inline(always)]
pub fn run(
    backtracker: &mut Backtracker<'_, impl graph::Text>,
    start: usize,
    positions: RangeInclusive<usize>,
    tags: &mut [usize],
) -> Result<bool, usize> {
    for at in positions {
        if backtracker.nfa.is_utf8 && utf8::align(backtracker.input, at) != at {
            continue;
        }
        let Some(end) = backtracker.follow(start, at).map_err(|GaveUp| at)? else { continue };
        for record in &backtracker.frames[..backtracker.top] {
            if let Some(tag) = tags.get_mut((record.node - LOGGED) as usize) {
                *tag = record.at;
            }
        }
        tags[graph::END_TAG] = end;
        return Ok(true);
    }
    Ok(false)
}

impl<T: graph::Text> Backtracker<'_, T> {
    /// Returns the end of the preferred path from `start` at `at`, and leaves its log on the stack.
    /// If there is none, the stack is as it was.
    fn follow(&mut self, start: usize, mut at: usize) -> Result<Option<usize>, GaveUp> {
        let base = self.top;
        let is_behind = self.nfa.nodes[start] & graph::BEHIND != 0;
        let mut symbol = self.symbol(at, is_behind);
        // The position before the last symbol that this path has read.
        let mut previous = usize::MAX;
        let mut number = start;
        loop {
            self.steps_left = self.steps_left.checked_sub(1).ok_or(GaveUp)?;
            let node = self.nfa.nodes[number];
            number = graph::next(node);
            let passes = match graph::kind(node) {
                graph::READ => match symbol {
                    Some(scan::Symbol { class, width })
                        if graph::passes(&self.nfa, node, class) =>
                    {
                        previous = at;
                        at = if is_behind { at - width } else { at + width };
                        symbol = self.symbol(at, is_behind);
                        true
                    }
                    _ => false,
                },
                graph::SPLIT => {
                    if self.fails_at_once(number, symbol) {
                        number = graph::operand(node);
                    } else {
                        self.leave_branch(graph::operand(node) as u32, at, previous, base)?;
                    }
                    true
                }
                graph::TAG => {
                    self.push(LOGGED | graph::operand(node) as u32, at)?;
                    true
                }
                graph::LOOK => {
                    let contexts = graph::contexts_at(&self.nfa, self.text, self.input, at);
                    graph::passes(&self.nfa, node, contexts)
                }
                graph::IF | graph::UNLESS => self.ask(node, at)?,
                graph::ACCEPT => {
                    self.drop_branches(base);
                    return Ok(Some(at));
                }
                _ => false,
            };
            if !passes {
                let Some(branch) = self.take_branch(base, is_behind) else { return Ok(None) };
                number = branch.node as usize;
                at = branch.at;
                symbol = self.symbol(at, is_behind);
                previous = usize::MAX;
            }
        }
    }

    /// Returns the symbol that a node would read at `at`.
    #[inline(always)]
    fn symbol(&self, at: usize, is_behind: bool) -> Option<scan::Symbol> {
        if is_behind {
            self.text.symbol_before(self.input, at)
        } else {
            self.text.symbol_after(self.input, at)
        }
    }

    /// Whether the node with this `number` must read, and cannot read `symbol`.
    #[inline(always)]
    fn fails_at_once(&self, number: usize, symbol: Option<scan::Symbol>) -> bool {
        let node = self.nfa.nodes[number];
        graph::kind(node) == graph::READ
            && !symbol.is_some_and(|symbol| graph::passes(&self.nfa, node, symbol.class))
    }

    /// Whether the oracle `node` passes at `at`.
    fn ask(&mut self, node: u64, at: usize) -> Result<bool, GaveUp> {
        let base = self.top;
        let asked = graph::operand(node);
        let holds = self.follow(asked, at)?.is_some();
        if (node ^ self.nfa.nodes[asked]) & graph::BEHIND != 0 {
            self.frames[base..self.top].reverse();
        }
        Ok(holds == (graph::kind(node) == graph::IF))
    }

    #[inline(always)]
    fn push(&mut self, node: u32, at: usize) -> Result<(), GaveUp> {
        *self.frames.get_mut(self.top).ok_or(GaveUp)? = Frame { node, at, first: at };
        self.top += 1;
        Ok(())
    }

    /// Notes that the branch `node` is yet to be tried at `at`.
    #[inline(always)]
    fn leave_branch(
        &mut self,
        node: u32,
        at: usize,
        previous: usize,
        base: usize,
    ) -> Result<(), GaveUp> {
        match self.frames[base..self.top].last_mut() {
            Some(last) if last.node == node && last.at == previous => {
                last.at = at;
                Ok(())
            }
            _ => self.push(node, at),
        }
    }

    /// Takes the last branch above `base` off the stack, with all of the log after it.
    #[inline(always)]
    fn take_branch(&mut self, base: usize, is_behind: bool) -> Option<Frame> {
        while self.top > base {
            let frame = self.frames[self.top - 1];
            if frame.at == frame.first {
                self.top -= 1;
            } else {
                let width = self.symbol(frame.at, !is_behind).map_or(1, |symbol| symbol.width);
                self.frames[self.top - 1].at =
                    if is_behind { frame.at + width } else { frame.at - width };
            }
            if frame.node & LOGGED == 0 {
                return Some(frame);
            }
        }
        None
    }

    /// Removes the branches above `base`, and keeps the log.
    fn drop_branches(&mut self, base: usize) {
        let top = core::mem::replace(&mut self.top, base);
        for index in base..top {
            if self.frames[index].node & LOGGED != 0 {
                self.frames[self.top] = self.frames[index];
                self.top += 1;
            }
        }
    }
}
