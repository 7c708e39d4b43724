//! The Pike VM, which finds the leftmost-first match and its groups by simulating an NFA.
//!
//! # Problem
//!
//! Some patterns have no DFA of a useful size, and for some a series of searches by a DFA takes
//! quadratic time. Those need a search that gives the answers of a backtracking matcher, takes time
//! linear in the input, and allocates nothing.
//!
//! # Idea
//!
//! A *thread* is one path through the NFA: its current state, and *slots* with the positions at
//! which it crossed tags. All threads move over the input together, one symbol at a time, and are
//! stepped in order of preference. If two reach the same state, their futures are the same, so only
//! the first stays. A thread that matches drops those after it. Those before it run on, since a
//! match of theirs would be preferred. Until there is a match, each position starts a new thread,
//! as the least preferred. (Pike, "The text editor sam", 1987; Cox, "Regular expression matching:
//! the virtual machine approach", 2009.)
//!
//! The NFA is that of the module `nfa`. A state is the index of a list of edges, in order of
//! preference. An edge reads a symbol, ends a match, or is a *link* to another list. Whether an
//! edge passes depends only on the *key* of the position: the class of the next symbol, plus an
//! offset for the context of the one before.
//!
//! **Memory.** The threads are on the stack, so they are kept small, in three ways.
//!
//! - The threads of this position and of the next share one ring. A step takes from its front and
//!   adds at its back.
//! - A thread has only a few slots. One run of the VM is a *pass*. The search has one slot, for the
//!   start of the match, and further passes over that match find the tags, a few at a time.
//! - A slot has 16 bits, and is read by a `Scale`. If that leaves the position open, the pass is
//!   repeated with a finer scale. Slots never decide a path, so each pass finds the same match.
//!
//! **The failure memo.** The threads that run on after the last match all fail, but may read far
//! before they do, and the next search would read that text again. So their states are saved (see
//! the module `failure_memo`). The next search puts a *failing thread* in each of them, ahead of
//! all others. A *live* thread that reaches the same state as a failing one is then dropped as a
//! duplicate, and the search ends as soon as only failing threads are left.
//!
//! # Example
//!
//! This is `abc|b` on `abd`. A thread is shown as the text that it has read, and its start.
//!
//! ```text
//! at  next  threads, preferred first   what the step does
//! 0   a     new                        the new thread reads a
//! 1   b     a@0, new                   both read b
//! 2   d     ab@0, b@1, new             ab@0 dies; b@1 matches 1..2, and drops the new thread
//! 3         none                       the match is final
//! ```
//!
//! On `abc`, `ab@0` would have read the `c` before `b@1` matched, and replaced that match by
//! `0..3`.
//!
//! # Invariants
//!
//! - The threads of a position are in order of preference, after the failing ones.
//! - No two of them have the same state, and no list is linked to twice at one position. So the
//!   work of a step is bounded by the size of the NFA, and the compiler can size the ring.
//! - Once there is a match, every live thread is preferred to it.
//! - The two sets of a `Scratch` are empty after each step, and so between passes.

use core::ops::Range;

use crate::runtime::common::bits;
use crate::runtime::common::failure_memo;
use crate::runtime::simulation::nfa;

/// An edge shifted right by this is the index of its list of tags, or 0 if it crosses none.
pub const TAGS_SHIFT: u32 = 42;

/// The tag that a thread crosses as it starts. The tags of groups are numbered from 1.
const START_TAG: usize = 0;

/// As the `first_tag` of a pass: slot 0 gets no position, but the number of the *member* that has
/// matched. The members are the patterns of a `RegexSet`, which are simulated as one NFA.
const MEMBER: usize = usize::MAX;

/// As the `list` of a pass: a match begins with the edges of the whole pattern. No state has the
/// index 0, which is also why it can stand for a match as the target of an edge.
const WHOLE_PATTERN: usize = 0;

/// The value of a slot whose tag has not been crossed.
const UNSET: u16 = 0;

/// The value of a slot whose position is at or beyond the end of its scale.
const SATURATED: u16 = u16::MAX;

/// A scale is chosen so that the positions in question take fewer than `2 << SCALE_BITS` values.
/// Then no slot that matters is saturated.
const SCALE_BITS: u32 = 14;

/// The tables of one pattern, and its way of reading the input.
pub trait Pattern {
    /// Returns the NFA.
    fn automaton(&self) -> nfa::Nfa<'_>;

    /// Returns the edge of the NFA at `index`.
    #[inline(always)]
    fn edge(&self, index: usize) -> u64 {
        self.automaton().edges[index]
    }

    /// Returns the most lists that are suspended at once, each until the end of one that it links
    /// to.
    fn link_depth(&self) -> usize;

    /// Returns the list of the edges with which a match can begin at `key`.
    fn first_edges(&self, key: usize) -> usize;

    /// Returns a cell of the lists of tags. Each list is its length, and then its tags.
    fn tag_cell(&self, index: usize) -> usize;

    /// Returns what the context before `at` adds to the key of that position.
    fn key_offset(&self, input: &[u8], at: usize) -> usize;

    /// Returns the symbol at `at`.
    fn symbol(&self, input: &[u8], at: usize) -> Symbol;
}

/// A symbol of the input, or the end of the input.
pub struct Symbol {
    /// Its class. The end of the input has a class of its own.
    pub class: usize,
    /// Its length in bytes, which is 0 only at the end of the input.
    pub width: usize,
    /// What its context adds to the key of the position after it.
    pub next_key_offset: usize,
}

/// An integer that holds a state. The compiler picks the narrowest that every state fits.
pub trait State: Copy {
    /// Returns the state whose list of edges begins at `index`.
    fn from_index(index: usize) -> Self;

    /// Returns the index at which the list of edges begins.
    fn index(self) -> usize;
}

impl State for u16 {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

impl State for u32 {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }
}

/// One path through the NFA.
#[derive(Clone, Copy)]
pub struct Thread<S, const SLOTS: usize> {
    /// The state that the path has reached.
    pub state: S,
    /// Where the path last crossed each tag that the pass records, by the scale of that slot.
    pub slots: [u16; SLOTS],
}

/// The memory that the VM works in. The caller has it on the stack.
pub struct Scratch<'a, S, const SLOTS: usize> {
    /// The ring of threads. The last `link_depth` cells are instead a stack of suspended lists.
    pub threads: &'a mut [Thread<S, SLOTS>],
    /// The set of the states that have a thread at the next position. It must be empty at first.
    pub reached: &'a mut [u64],
    /// The set of the lists that a link has led to at this position. It must be empty at first.
    pub linked: &'a mut [u64],
}

/// How a slot holds a position: the value `n` stands for the `1 << shift` positions from
/// `base + ((n - 1) << shift)` on.
///
/// The first pass has the shift 0, which is exact for 65,534 bytes. Let a search from 0 match at
/// `100_000..100_005`. Its slot is saturated, so the start is at least 65,534. A second pass, with
/// that base and the shift 1, narrows it to 100,000 or 100,001, and a third decides.
#[derive(Clone, Copy)]
struct Scale {
    base: usize,
    shift: u32,
}

/// What one run of the VM looks for.
struct Pass<const SLOTS: usize> {
    /// The positions at which a match may begin.
    starts: Range<usize>,
    /// From this position on, the pass gives up as soon as it has no live thread.
    give_up_from: usize,
    /// The list of edges with which a match begins, or `WHOLE_PATTERN`.
    list: usize,
    /// Whether the first match that ends will do.
    is_earliest: bool,
    /// The end of the match if an earlier pass has found it, and otherwise `usize::MAX`.
    end: usize,
    /// Slot `n` records the tag `first_tag + n`, unless this is `MEMBER`.
    first_tag: usize,
    /// The scale of each slot.
    scales: [Scale; SLOTS],
}

impl<const SLOTS: usize> Pass<SLOTS> {
    /// A pass that follows the match at `span` again, and records the tags from `first_tag` on.
    #[inline(always)]
    fn over(span: Range<usize>, first_tag: usize) -> Self {
        Self {
            starts: span.start..span.start + 1,
            give_up_from: span.end,
            list: WHOLE_PATTERN,
            is_earliest: false,
            end: span.end,
            first_tag,
            scales: [Scale { base: span.start, shift: 0 }; SLOTS],
        }
    }
}

/// Returns a pass that searches from `at` to the end of the input, and records where a match
/// starts.
#[inline(always)]
fn search_from(at: usize) -> Pass<1> {
    Pass { starts: at..usize::MAX, ..Pass::over(at..usize::MAX, START_TAG) }
}

/// A match, as a pass finds it.
#[derive(Clone, Copy)]
#[allow(dead_code)] // Not every caller reads both fields.
struct Match<const SLOTS: usize> {
    /// The slots of the thread that matched.
    slots: [u16; SLOTS],
    end: usize,
}

/// The result of a pass.
#[allow(dead_code)] // Only a search reads `stop`.
struct Outcome<const SLOTS: usize> {
    best: Option<Match<SLOTS>>,
    /// A position after the last at which threads were stepped.
    stop: usize,
}

/// Returns the leftmost match from `at` on, or as `Err` a later position before which none begins.
/// That position may be one beyond the end of the input, if there is no further match.
///
/// If the search `is_earliest`, only the end is right, and is that of any match. Such a search does
/// not wait for the other threads to fail, so it must be the last to use `memo`.
///
/// Beyond the horizon of `memo`, it gives up as soon as it has no live thread, so that the caller
/// can go back to its DFA. After an `Err`, the caller must set that horizon to 0: the memo is saved
/// only at a match, so it has been left behind.
#[inline(always)]
pub fn find(
    pattern: &impl Pattern,
    mut scratch: Scratch<'_, impl State, 1>,
    memo: &mut failure_memo::FailureMemo<impl AsMut<[u64]>>,
    input: &[u8],
    at: usize,
    is_earliest: bool,
) -> Result<Range<usize>, usize> {
    // The memo may have been saved before `at`. The pass then begins there, with only the failing
    // threads until it reaches `at`.
    let from = failure_memo::begin(memo, at);
    let mut pass = Pass { give_up_from: memo.horizon, is_earliest, ..search_from(at) };
    let Outcome { best, stop } =
        run(pattern, &mut scratch, &pass, memo.states.as_mut(), input, from);
    let Some(Match { mut slots, end }) = best else { return Err(stop) };
    memo.at = end;
    failure_memo::finish(memo, end, stop, input.len());

    // A start that is far from `at` takes more passes. They do without the memo, so from `at`.
    pass.end = end;
    pass.give_up_from = end;
    while !is_earliest && !refine_scales(&mut pass, slots) {
        let Outcome { best, stop } = run(pattern, &mut scratch, &pass, &mut [], input, at);
        slots = best.ok_or(stop)?.slots;
    }
    Ok(pass.scales[0].base..end)
}

/// Whether there is a match from `at` on that begins in the state `start`.
#[inline(always)]
pub fn has_match(
    pattern: &impl Pattern,
    mut scratch: Scratch<'_, impl State, 1>,
    start: usize,
    input: &[u8],
    at: usize,
) -> bool {
    let pass = Pass { list: start, is_earliest: true, ..search_from(at) };
    run(pattern, &mut scratch, &pass, &mut [], input, at).best.is_some()
}

/// Returns the member of a `RegexSet` whose match is at `span`. There must be such a match.
#[inline(always)]
pub fn member(
    pattern: &impl Pattern,
    mut scratch: Scratch<'_, impl State, 1>,
    input: &[u8],
    span: Range<usize>,
) -> usize {
    let pass = Pass::over(span.clone(), MEMBER);
    let outcome = run(pattern, &mut scratch, &pass, &mut [], input, span.start);
    outcome.best.map_or(0, |best| best.slots[0].into())
}

/// Writes the positions of the `tags` of the match at `span`, where `tags[0]` is tag 1. Those that
/// the match does not cross stay as they are.
#[inline(always)]
pub fn resolve<const SLOTS: usize>(
    pattern: &impl Pattern,
    mut scratch: Scratch<'_, impl State, SLOTS>,
    input: &[u8],
    span: Range<usize>,
    tags: &mut [usize],
) {
    for (number, batch) in tags.chunks_mut(SLOTS).enumerate() {
        let mut pass = Pass::over(span.clone(), 1 + number * SLOTS);
        while let Some(best) = run(pattern, &mut scratch, &pass, &mut [], input, span.start).best {
            if refine_scales(&mut pass, best.slots) {
                for (slot, tag) in batch.iter_mut().enumerate() {
                    if best.slots[slot] != UNSET {
                        *tag = pass.scales[slot].base;
                    }
                }
                break;
            }
        }
    }
}

/// Narrows each scale of `pass` to the positions that its slot leaves open. Returns whether that is
/// one position for every slot that is set. The base of the scale is then that position.
fn refine_scales<const SLOTS: usize>(pass: &mut Pass<SLOTS>, slots: [u16; SLOTS]) -> bool {
    let mut is_exact = true;
    for (scale, slot) in pass.scales.iter_mut().zip(slots) {
        if slot != UNSET {
            scale.base += usize::from(slot - 1) << scale.shift;
            let positions =
                if slot == SATURATED { pass.end - scale.base + 1 } else { 1 << scale.shift };
            scale.shift = positions.ilog2().saturating_sub(SCALE_BITS);
            is_exact &= positions == 1;
        }
    }
    is_exact
}

/// Makes one pass over `input` from `at` on.
///
/// `memo` is an empty slice, or else the set of the states that fail after the symbol at `at`. If
/// there is a match, it is replaced by the set of those that fail after the symbol at its end.
#[inline(never)]
fn run<const SLOTS: usize>(
    pattern: &impl Pattern,
    scratch: &mut Scratch<'_, impl State, SLOTS>,
    pass: &Pass<SLOTS>,
    memo: &mut [u64],
    input: &[u8],
    at: usize,
) -> Outcome<SLOTS> {
    let mut vm = Vm::new(pattern, scratch, pass, memo, at);
    vm.add_failing_threads();
    let mut key_offset = pattern.key_offset(input, at);
    loop {
        let symbol = pattern.symbol(input, vm.at);
        vm.step_all_threads(key_offset + symbol.class);
        vm.finish_step();
        let is_input_over = symbol.width == 0;
        if is_input_over || vm.at >= pass.end || pass.is_earliest && vm.best.is_some() {
            return Outcome { best: vm.best, stop: vm.at + 1 };
        }
        vm.at += symbol.width;
        key_offset = symbol.next_key_offset;
        if vm.can_stop() {
            return Outcome { best: vm.best, stop: vm.at };
        }
    }
}

/// The threads of one position, as a stretch of the ring.
#[derive(Clone, Copy)]
struct Queue {
    /// The index in the ring of the first thread.
    head: usize,
    /// The number of threads.
    len: usize,
    /// How many of the first threads come from the failure memo.
    failing: usize,
}

/// The state of a pass.
struct Vm<'a, P, S, const SLOTS: usize> {
    pattern: &'a P,
    pass: &'a Pass<SLOTS>,
    /// The three parts of the `Scratch`.
    threads: &'a mut [Thread<S, SLOTS>],
    reached: &'a mut [u64],
    linked: &'a mut [u64],
    /// Whether `linked` has any member, and so must be cleared after this step.
    has_linked: bool,
    /// The number of cells of `threads` that belong to the ring.
    ring_size: usize,
    /// The states of the failure memo, or an empty slice.
    memo: &'a mut [u64],
    /// The position of the symbol that is read next.
    at: usize,
    /// The threads before that symbol.
    current: Queue,
    /// The threads after it. They follow `current` in the ring, and may wrap around into the cells
    /// of those that have been stepped.
    next: Queue,
    /// The most preferred match so far.
    best: Option<Match<SLOTS>>,
}

impl<'a, P: Pattern, S: State, const SLOTS: usize> Vm<'a, P, S, SLOTS> {
    /// A VM at `at` that has no threads.
    #[inline(always)]
    fn new(
        pattern: &'a P,
        scratch: &'a mut Scratch<'_, S, SLOTS>,
        pass: &'a Pass<SLOTS>,
        memo: &'a mut [u64],
        at: usize,
    ) -> Self {
        let empty = Queue { head: 0, len: 0, failing: 0 };
        Self {
            pattern,
            pass,
            ring_size: scratch.threads.len() - pattern.link_depth(),
            threads: scratch.threads,
            reached: scratch.reached,
            linked: scratch.linked,
            has_linked: false,
            memo,
            at,
            current: empty,
            next: empty,
            best: None,
        }
    }

    /// Adds a failing thread for each state of the memo. Those states come after the first symbol,
    /// so the threads go into `next`. They never match, so their slots do not matter.
    #[inline(always)]
    fn add_failing_threads(&mut self) {
        bits::for_each(self.memo, |state| {
            bits::insert(self.reached, state);
            self.threads[self.next.len].state = S::from_index(state);
            self.next.len += 1;
        });
        self.next.failing = self.next.len;
    }

    /// Steps the current threads in order, and then a new one if a match may begin here. It stops
    /// at the first that matches, which drops all the less preferred.
    #[inline(always)]
    fn step_all_threads(&mut self, key: usize) {
        let starts_thread = self.best.is_none() && self.pass.starts.contains(&self.at);
        for number in 0..self.current.len + usize::from(starts_thread) {
            let thread = if number < self.current.len {
                self.threads[self.ring_index(self.current, number)]
            } else {
                self.new_thread(key)
            };
            if let Some(slots) = self.step_thread(thread, key) {
                self.record_match(slots);
                return;
            }
            // Whatever follows a failing thread fails too.
            if number < self.current.failing {
                self.next.failing = self.next.len;
            }
        }
    }

    /// Returns the thread of a match that begins here.
    #[inline(always)]
    fn new_thread(&self, key: usize) -> Thread<S, SLOTS> {
        let mut slots = [UNSET; SLOTS];
        self.cross_tag(&mut slots, START_TAG);
        let list = match self.pass.list {
            WHOLE_PATTERN => self.pattern.first_edges(key),
            list => list,
        };
        Thread { state: S::from_index(list), slots }
    }

    /// Takes the edges of `thread` in order, and adds a thread to `next` for each that reads the
    /// symbol. If an edge ends a match, it takes no more, and returns the slots of that match.
    ///
    /// A link is like a call. The rest of the list is suspended on the stack behind the ring, as a
    /// thread whose state is the next edge, until the linked list is through.
    #[inline(always)]
    fn step_thread(&mut self, thread: Thread<S, SLOTS>, key: usize) -> Option<[u16; SLOTS]> {
        let mut index = thread.state.index();
        let mut slots = thread.slots;
        let mut stack_top = self.ring_size;
        loop {
            let edge = self.pattern.edge(index);
            index += 1;
            let is_last = edge & nfa::LAST != 0;
            if nfa::passes(&self.pattern.automaton(), edge, key) && self.claim_target(edge) {
                let target = nfa::target(edge);
                let slots_after = self.slots_after(edge, slots);
                if edge & nfa::LINK != 0 {
                    // The first test is a constant, and removes the stack where none is needed.
                    if self.pattern.link_depth() > 0 && !is_last {
                        self.threads[stack_top] = Thread { state: S::from_index(index), slots };
                        stack_top += 1;
                    }
                    self.has_linked = true;
                    index = target;
                    slots = slots_after;
                    continue;
                }
                if target == nfa::MATCH {
                    return Some(slots_after);
                }
                self.push_next(Thread { state: S::from_index(target), slots: slots_after });
            }
            if is_last {
                if stack_top == self.ring_size {
                    return None;
                }
                stack_top -= 1;
                index = self.threads[stack_top].state.index();
                slots = self.threads[stack_top].slots;
            }
        }
    }

    /// Marks the target of `edge` as taken in this step. Returns `false` if a more preferred path
    /// has taken it already.
    #[inline(always)]
    fn claim_target(&mut self, edge: u64) -> bool {
        let target = nfa::target(edge);
        let taken = if edge & nfa::LINK != 0 { &mut *self.linked } else { &mut *self.reached };
        target == nfa::MATCH || bits::insert(taken, target)
    }

    /// Returns `slots` as they are after the tags of `edge`.
    #[inline(always)]
    fn slots_after(&self, edge: u64, mut slots: [u16; SLOTS]) -> [u16; SLOTS] {
        let list = (edge >> TAGS_SHIFT) as usize;
        // A search records only the start, which is on no edge.
        if list != 0 && self.pass.first_tag != START_TAG {
            for offset in 0..self.pattern.tag_cell(list) {
                self.cross_tag(&mut slots, self.pattern.tag_cell(list + 1 + offset));
            }
        }
        slots
    }

    /// Notes in `slots` that `tag` is crossed here, if this pass records that tag.
    #[inline(always)]
    fn cross_tag(&self, slots: &mut [u16; SLOTS], tag: usize) {
        let slot = tag.wrapping_sub(self.pass.first_tag);
        if self.pass.first_tag == MEMBER {
            // Member `n` of a set ends in an empty group, with the tags `2n + 1` and `2n + 2`.
            slots[0] = (tag.saturating_sub(1) / 2) as u16;
        } else if let Some(scale) = self.pass.scales.get(slot) {
            let distance = self.at.saturating_sub(scale.base) >> scale.shift;
            slots[slot] = 1 + distance.min(usize::from(SATURATED - 1)) as u16;
        }
    }

    /// Adds `thread` as the least preferred of the next position.
    #[inline(always)]
    fn push_next(&mut self, thread: Thread<S, SLOTS>) {
        self.threads[self.ring_index(self.next, self.next.len)] = thread;
        self.next.len += 1;
    }

    /// Makes the match that ends here the best, and saves the states of `next` in the memo.
    ///
    /// Those threads are all that run on. If one of them matches later, this is done again. So
    /// after the last match, the memo holds only states that have failed.
    #[inline(always)]
    fn record_match(&mut self, slots: [u16; SLOTS]) {
        self.best = Some(Match { slots, end: self.at });
        for (saved, reached) in self.memo.iter_mut().zip(self.reached.iter()) {
            *saved = *reached;
        }
    }

    /// Makes the next threads the current ones, and empties the two sets.
    #[inline(always)]
    fn finish_step(&mut self) {
        self.current = self.next;
        let head = self.ring_index(self.current, self.current.len);
        self.next = Queue { head, len: 0, failing: 0 };
        // The set can have many more words than there are threads, so only theirs are cleared.
        for number in 0..self.current.len {
            let state = self.threads[self.ring_index(self.current, number)].state;
            self.reached[state.index() / 64] = 0;
        }
        if self.has_linked {
            self.linked.fill(0);
            self.has_linked = false;
        }
    }

    /// Whether no live thread is left, and the pass need not wait for a new one. It never gives up
    /// before it has tried its first start.
    #[inline(always)]
    fn can_stop(&self) -> bool {
        let give_up_from = self.pass.give_up_from.max(self.pass.starts.start + 1);
        self.current.len == self.current.failing && (self.best.is_some() || self.at >= give_up_from)
    }

    /// Returns the index in the ring of the thread with this `number` in `queue`.
    #[inline(always)]
    fn ring_index(&self, queue: Queue, number: usize) -> usize {
        let index = queue.head + number;
        if index >= self.ring_size { index - self.ring_size } else { index }
    }
}
