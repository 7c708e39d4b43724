//! The Pike VM: threads in order of preference, at most one in each state of the NFA.
//!
//! To keep the stack small, a thread has only a few marks of 16 bits. A mark tells where the thread
//! began or crossed a tag. Further passes over the match find the other tags, and close in on a
//! position that 16 bits do not tell.

use core::ops::Range;

use crate::runtime::common::bits;
use crate::runtime::common::failure_memo;
use crate::runtime::simulation::nfa;

/// Where the list of the tags that an edge crosses is, in its high bits.
pub const TAGS: u32 = 42;

/// The parts of one pattern.
pub trait Pattern {
    /// Its NFA.
    fn automaton(&self) -> nfa::Nfa<'_>;

    /// The most lists that wait for the end of one that they link to.
    fn depth(&self) -> usize;

    /// The list of edges with which a match can begin at `key`.
    fn first_edges(&self, key: usize) -> usize;

    /// A cell of the lists of tags. Each is its length, and then its tags from 1.
    fn tag(&self, index: usize) -> usize;

    /// What the symbol before `at` adds to a key.
    fn behind(&self, input: &[u8], at: usize) -> usize;

    /// What the symbol at `at` adds to a key, its length or 0, and what it adds to the next key.
    fn ahead(&self, input: &[u8], at: usize) -> (usize, usize, usize);
}

/// A state, whose type is as narrow as it can be, with its marks. The mark 0 is no position.
pub type Thread<S, const MARKS: usize> = (S, [u16; MARKS]);

/// A ring of threads with the waiting lists after it, and two empty sets of states.
pub type Room<'a, S, const MARKS: usize> = (&'a mut [Thread<S, MARKS>], [&'a mut [u64]; 2]);

/// What a pass looks for.
struct Pass<const MARKS: usize> {
    /// Where matches may begin. Up to `patient` it goes on even without a thread.
    starts: Range<usize>,
    patient: usize,
    /// The list with which matches begin, or 0 for that of the whole pattern.
    entry: usize,
    /// Whether the first match that ends will do.
    is_earliest: bool,
    /// The end of the match, if it is known.
    end: usize,
    /// The tag of the first mark, where 0 is the start, or else `MEMBER`.
    first_tag: usize,
    /// For each mark, the position that 1 stands for, and the bits that are shifted out.
    scales: [(usize, u32); MARKS],
}

/// The first mark is no position, but the member of a set that the last tag stands for.
const MEMBER: usize = usize::MAX;

/// The pass that follows the match at `span` for the marks from `first_tag` on.
fn over<const MARKS: usize>(Range { start, end }: Range<usize>, first_tag: usize) -> Pass<MARKS> {
    let scales = [(start, 0); MARKS];
    Pass {
        starts: start..start + 1,
        patient: end,
        entry: 0,
        is_earliest: false,
        end,
        first_tag,
        scales,
    }
}

/// The leftmost match from `at` on, or a later position before which none begins. If it `is_earliest`,
/// only the end is right, and is that of any match.
#[inline(always)]
pub fn find<S: Copy + Default + Into<u32> + TryFrom<usize>>(
    pattern: &impl Pattern,
    mut room: Room<'_, S, 1>,
    known: &mut failure_memo::FailureMemo<impl AsMut<[u64]>>,
    input: &[u8],
    at: usize,
    is_earliest: bool,
) -> Result<Range<usize>, usize> {
    let mut from = failure_memo::begin(known, at);
    let mut pass = Pass {
        starts: at..usize::MAX,
        patient: known.horizon,
        is_earliest,
        ..over(at..usize::MAX, 0)
    };
    loop {
        let is_first = pass.end == usize::MAX;
        let states = if is_first { known.states.as_mut() } else { &mut [] };
        let (found, stop) = run(pattern, &mut room, &pass, states, input, from);
        let Some((marks, end)) = found else { return Err(stop) };
        if is_first {
            known.at = end;
            failure_memo::finish(known, end, stop, input.len());
        }
        (from, pass.patient, pass.end) = (at, end, end);
        if is_earliest || close_in(&mut pass, marks) {
            return Ok(pass.scales[0].0..end);
        }
    }
}

/// Whether there is a match from `at` on that begins with the list `entry`.
#[inline(always)]
pub fn has_match<S: Copy + Default + Into<u32> + TryFrom<usize>>(
    pattern: &impl Pattern,
    mut room: Room<'_, S, 1>,
    entry: usize,
    input: &[u8],
    at: usize,
) -> bool {
    let pass = Pass { starts: at..usize::MAX, entry, is_earliest: true, ..over(at..usize::MAX, 0) };
    run(pattern, &mut room, &pass, &mut [], input, at).0.is_some()
}

/// The member of a set whose match is at `span`.
#[inline(always)]
pub fn member<S: Copy + Default + Into<u32> + TryFrom<usize>>(
    pattern: &impl Pattern,
    mut room: Room<'_, S, 1>,
    input: &[u8],
    span: Range<usize>,
) -> usize {
    let found = run(pattern, &mut room, &over(span.clone(), MEMBER), &mut [], input, span.start).0;
    found.map_or(0, |(marks, _)| marks[0].into())
}

/// Writes the `tags` of the match at `span`. Those that it does not cross stay as they are.
#[inline(always)]
pub fn resolve<S: Copy + Default + Into<u32> + TryFrom<usize>, const MARKS: usize>(
    pattern: &impl Pattern,
    mut room: Room<'_, S, MARKS>,
    input: &[u8],
    Range { start, end }: Range<usize>,
    tags: &mut [usize],
) {
    for (number, some) in tags.chunks_mut(MARKS).enumerate() {
        let mut pass = over(start..end, 1 + number * MARKS);
        while let (Some((marks, _)), _) = run(pattern, &mut room, &pass, &mut [], input, start) {
            if close_in(&mut pass, marks) {
                for (at, tag) in some.iter_mut().enumerate().filter(|(at, _)| marks[*at] != 0) {
                    *tag = pass.scales[at].0;
                }
                break;
            }
        }
    }
}

/// Narrows the scales of `pass` to what `marks` leave open, and tells whether all are exact.
fn close_in<const MARKS: usize>(pass: &mut Pass<MARKS>, marks: [u16; MARKS]) -> bool {
    let mut is_exact = true;
    for ((low, shift), mark) in pass.scales.iter_mut().zip(marks).filter(|(_, mark)| *mark != 0) {
        *low += usize::from(mark - 1) << *shift;
        let width = if mark == u16::MAX { pass.end - *low + 1 } else { 1 << *shift };
        (*shift, is_exact) = (width.ilog2().saturating_sub(14), is_exact && width == 1);
    }
    is_exact
}

/// Runs from `at`, and gives the marks and the end of the match, and where it stopped. Unless it is
/// empty, `known` has the memo states after the first symbol, and gets those after the match.
#[inline(never)]
fn run<S: Copy + Default + Into<u32> + TryFrom<usize>, const MARKS: usize>(
    pattern: &impl Pattern,
    (ring, [taken, linked]): &mut Room<'_, S, MARKS>,
    pass: &Pass<MARKS>,
    known: &mut [u64],
    input: &[u8],
    mut at: usize,
) -> (Option<([u16; MARKS], usize)>, usize) {
    let (automaton, size) = (pattern.automaton(), ring.len() - pattern.depth());
    let wrap = |index: usize| if index >= size { index - size } else { index };
    let narrow = |state: usize| S::try_from(state).unwrap_or_default();
    // The threads from `head` are those at `at`, of which the first `shadows` are memo.
    let (mut head, mut count, mut shadows) = (0, 0, 0);
    let (mut behind, mut found, mut is_first) = (pattern.behind(input, at), None, true);
    loop {
        let (class, width, context) = pattern.ahead(input, at);
        let (key, next_head, mut kept, mut has_linked) =
            (behind + class, wrap(head + count), 0, false);
        if core::mem::take(&mut is_first) {
            bits::for_each(known, |state| {
                bits::insert(taken, state);
                (ring[kept].0, kept) = (narrow(state), kept + 1);
            });
        }
        let cross = |marks: &mut [u16; MARKS], tag: usize| {
            if pass.first_tag == MEMBER {
                marks[0] = (tag.saturating_sub(1) / 2) as u16;
            } else if let Some(&(low, shift)) = pass.scales.get(tag.wrapping_sub(pass.first_tag)) {
                marks[tag - pass.first_tag] =
                    1 + (at.saturating_sub(low) >> shift).min(0xFFFE) as u16;
            }
        };
        let (mut next_shadows, begins) = (kept, found.is_none() && pass.starts.contains(&at));
        'threads: for number in 0..count + usize::from(begins) {
            let (mut index, mut marks) = if number < count {
                let (state, marks) = ring[wrap(head + number)];
                (state.into() as usize, marks)
            } else {
                let mut marks = [0; MARKS];
                cross(&mut marks, 0);
                (if pass.entry == 0 { pattern.first_edges(key) } else { pass.entry }, marks)
            };
            let (mut edge, mut waiting) = (0, size);
            while edge & nfa::LAST == 0 || waiting > size {
                if edge & nfa::LAST != 0 {
                    waiting -= 1;
                    (index, marks) = (ring[waiting].0.into() as usize, ring[waiting].1);
                }
                (edge, index) = (automaton.edges[index], index + 1);
                let (to, is_link) = (nfa::target(edge), edge & nfa::LINK != 0);
                if !nfa::passes(&automaton, edge, key)
                    || to != 0 && !bits::insert(if is_link { linked } else { taken }, to)
                {
                    continue;
                }
                let (mut own, list) = (marks, (edge >> TAGS) as usize);
                if list != 0 && pass.first_tag != 0 {
                    (1..=pattern.tag(list))
                        .for_each(|cell| cross(&mut own, pattern.tag(list + cell)));
                }
                if is_link {
                    if pattern.depth() > 0 && edge & nfa::LAST == 0 {
                        (ring[waiting], waiting) = ((narrow(index), marks), waiting + 1);
                    }
                    (edge, index, marks, has_linked) = (0, to, own, true);
                } else if to != 0 {
                    (ring[wrap(next_head + kept)], kept) = ((narrow(to), own), kept + 1);
                } else {
                    // Unless a longer match follows and does this again, the threads so far are memo.
                    found = Some((own, at));
                    known.iter_mut().zip(taken.iter()).for_each(|(word, taken)| *word = *taken);
                    break 'threads;
                }
            }
            next_shadows = if number < shadows { kept } else { next_shadows };
        }
        (head, count, shadows) = (next_head, kept, next_shadows);
        (0..count).for_each(|number| taken[ring[wrap(head + number)].0.into() as usize / 64] = 0);
        if has_linked {
            linked.fill(0);
        }
        if width == 0 || at >= pass.end || pass.is_earliest && found.is_some() {
            return (found, at + 1);
        }
        (at, behind) = (at + width, context);
        if count == shadows && (found.is_some() || at >= pass.patient.max(pass.starts.start + 1)) {
            return (found, at);
        }
    }
}
