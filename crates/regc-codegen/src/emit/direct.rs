//! Printing an automaton as direct code, in which the state is the position in the program.
//!
//! Rust has no `goto`. A state that only one arm leads to is printed inside that arm. The others
//! are roots, printed one after another with a labelled block ending before each, so that a jump
//! forwards is a `break`. A jump backwards is a `continue` of a loop around a stretch of roots.

use std::ops::Range;

use regc_subset::{AcceptId, ProgramId, Source};
use regc_thompson::{Alphabet, ClassId, ContextId, Id, Interner};

use super::code::{Code, byte_pairs, byte_pattern, number_pattern};
use crate::analysis::{ShortestPaths, spell_classes};
use crate::minimize::{MinDfa, MinId};
use crate::plan::{ByteSet, Scanner, surely_accepts};
use crate::text::quote_excerpt;

/// The deepest that states are printed inside each other.
const DEEPEST: usize = 8;
/// The most byte ranges that a state compares with, before it looks the class up instead.
const MOST_COMPARISONS: usize = 3;
/// The most byte ranges of a loop that is skipped through.
const MOST_SKIP_RANGES: usize = 4;

/// What a state does on a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Outcome {
    accept: Option<AcceptId>,
    edge: Option<(MinId, ProgramId)>,
}

struct Arm {
    outcome: Outcome,
    classes: Vec<usize>,
    /// The symbols that are one byte.
    bytes: ByteSet,
    has_wide_symbols: bool,
}

/// A stretch of roots that jumps backwards stay within.
struct Region {
    roots: Range<usize>,
    /// The roots that are entered through the top of its loop.
    entries: Vec<usize>,
}

struct Printer<'a> {
    code: &'a mut Code,
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    paths: ShortestPaths<MinId>,
    arms: &'a [Vec<Arm>],
    /// The place of each root in the order of printing.
    places: Vec<Option<usize>>,
    regions: Vec<Region>,
    skips: bool,
}

/// Prints the body of a scan function, and tells whether it calls `skip_over`.
pub(super) fn body(code: &mut Code, dfa: &MinDfa, alphabet: &Alphabet, is_utf8: bool) -> bool {
    let arms: Vec<_> = dfa.states().map(|state| arms(dfa, state, alphabet, is_utf8)).collect();
    let (roots, places, owners) = roots(dfa, &arms);
    let regions = regions(dfa, &places, &owners, roots.len());
    let mut printer = Printer {
        code,
        dfa,
        alphabet,
        paths: ShortestPaths::new(dfa),
        arms: &arms,
        places,
        regions,
        skips: false,
    };
    printer.function(&roots);
    printer.skips
}

fn arms(dfa: &MinDfa, state: MinId, alphabet: &Alphabet, is_utf8: bool) -> Vec<Arm> {
    let (mut outcomes, mut arms) = (Interner::default(), Vec::new());
    for class in ClassId::first(alphabet.class_count()) {
        let edge = dfa.edge(state, class).map(|edge| (edge.to, edge.program));
        // A match need not be recorded if a longer one is certain.
        let is_overtaken = edge.is_some_and(|(to, _)| surely_accepts(dfa, to, alphabet));
        let outcome = Outcome {
            accept: dfa.verdict(state).before(alphabet.context_of(class)).filter(|_| !is_overtaken),
            edge,
        };
        let number = outcomes.intern(outcome);
        if number == arms.len() {
            arms.push(Arm {
                outcome,
                classes: Vec::new(),
                bytes: ByteSet::default(),
                has_wide_symbols: false,
            });
        }
        let (arm, members) = (&mut arms[number], alphabet.members(class));
        let end = if is_utf8 { 0x80 } else { 0x100 };
        arm.classes.push(class.index());
        arm.bytes = arm.bytes
            | ByteSet::of(
                members.iter().take_while(|&symbol| symbol < end).map(|symbol| symbol as u8),
            );
        arm.has_wide_symbols |=
            members.ranges().last().is_some_and(|range| range.1 >= end) && is_utf8;
    }
    // The last arm is the wildcard.
    arms.sort_by_key(|arm| {
        (arm.has_wide_symbols, arm.outcome.edge.is_none(), arm.bytes.iter().count())
    });
    arms
}

/// The roots in reverse postorder, the place of each root, and the place of the root that each
/// state is printed in.
fn roots(dfa: &MinDfa, arms: &[Vec<Arm>]) -> (Vec<MinId>, Vec<Option<usize>>, Vec<usize>) {
    let targets = |state: MinId| {
        arms[state.index()]
            .iter()
            .filter_map(|arm| arm.outcome.edge)
            .map(|edge| edge.0)
            .filter(move |&to| to != state)
    };
    let mut callers = vec![Vec::new(); dfa.state_count()];
    dfa.states().for_each(|state| targets(state).for_each(|to| callers[to.index()].push(state)));
    let starts: Vec<_> = dfa.starts().iter().flatten().flatten().copied().collect();

    let (mut postorder, mut seen) = (Vec::new(), vec![false; dfa.state_count()]);
    let mut stack: Vec<_> = starts.iter().map(|&start| (start, false)).collect();
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            postorder.push(state);
        } else if !std::mem::replace(&mut seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(targets(state).map(|to| (to, false)));
        }
    }

    let (mut roots, mut places) = (Vec::new(), vec![None; dfa.state_count()]);
    let (mut owners, mut depths) = (vec![0; dfa.state_count()], vec![0; dfa.state_count()]);
    for &state in postorder.iter().rev() {
        match callers[state.index()][..] {
            [caller] if !starts.contains(&state) && depths[caller.index()] < DEEPEST => {
                (owners[state.index()], depths[state.index()]) =
                    (owners[caller.index()], depths[caller.index()] + 1);
            }
            _ => {
                (owners[state.index()], places[state.index()]) = (roots.len(), Some(roots.len()));
                roots.push(state);
            }
        }
    }
    (roots, places, owners)
}

/// Cuts the roots into the shortest stretches that no jump leaves backwards.
fn regions(
    dfa: &MinDfa,
    places: &[Option<usize>],
    owners: &[usize],
    root_count: usize,
) -> Vec<Region> {
    let jump = |from: MinId, to: MinId| Some((owners[from.index()], places[to.index()]?));
    let jumps: Vec<_> = dfa
        .states()
        .flat_map(|from| dfa.edges(from).iter().filter_map(move |edge| jump(from, edge.to)))
        .collect();
    let mut reach: Vec<_> = (0..root_count).collect();
    jumps.iter().for_each(|&(from, to)| reach[to] = reach[to].max(from));

    let mut regions: Vec<Region> = Vec::new();
    for (root, &last) in reach.iter().enumerate() {
        match regions.last_mut() {
            Some(region) if root < region.roots.end => {
                region.roots.end = region.roots.end.max(last + 1)
            }
            _ => regions.push(Region { roots: root..last + 1, entries: Vec::new() }),
        }
    }
    let started: Vec<_> =
        dfa.starts().iter().flatten().flatten().filter_map(|start| places[start.index()]).collect();
    for Region { roots, entries } in &mut regions {
        let through_top =
            jumps.iter().filter(|&&(from, to)| from > to || from < roots.start).map(|jump| jump.1);
        entries.extend(through_top.chain(started.iter().copied()).filter(|to| roots.contains(to)));
        entries.sort_unstable();
        entries.dedup();
    }
    regions
}

impl Printer<'_> {
    fn function(&mut self, roots: &[MinId]) {
        self.code.line("let (mut label, mut end, mut resume) = (0, at, 0);");
        (0..self.dfa.actions().register_count)
            .for_each(|register| self.code.line(format!("let mut r{register} = usize::MAX;")));
        self.code.open("let starved = 'scan:");
        self.open_blocks((0..self.regions.len()).map(|region| format!("'region{region}")));
        self.code.open("match entry");
        let starts: Vec<_> = self.dfa.starts().iter().flatten().copied().collect();
        let mut distinct = Interner::default();
        let numbers: Vec<_> = starts.iter().map(|&start| distinct.intern(start)).collect();
        for (number, start) in distinct.values().iter().enumerate() {
            let entries: Vec<_> =
                (0..starts.len()).filter(|&entry| numbers[entry] == number).collect();
            let pattern = if number + 1 == distinct.values().len() {
                "_".into()
            } else {
                number_pattern(&entries)
            };
            let jump = start.map_or("break 'scan false;".into(), |start| self.jump(None, start));
            self.code.line(format!("{pattern} => {{ {jump} }}"));
        }
        self.code.close();
        for region in 0..self.regions.len() {
            self.code.line("}");
            self.region(region, roots);
        }
        self.code.close_with("};");
        self.code.line("scan::Scan { label, end, stop: at, starved }");
    }

    /// Opens a block for each label, the first innermost, without indenting.
    fn open_blocks(&mut self, labels: impl DoubleEndedIterator<Item = String>) {
        let openings: Vec<_> = labels.rev().map(|label| label + ": {").collect();
        openings.chunks(8).for_each(|line| self.code.line(line.join(" ")));
    }

    fn region(&mut self, number: usize, roots: &[MinId]) {
        let (places, entries) =
            (self.regions[number].roots.clone(), self.regions[number].entries.clone());
        if places.len() == 1 {
            return self.state(roots[places.start], places.start);
        }
        self.code.open("'again: loop");
        self.open_blocks(places.clone().map(|place| format!("'root{place}")));
        self.code.open("match resume");
        for (number, entry) in entries.iter().enumerate() {
            let pattern = if number + 1 == entries.len() { "_".into() } else { entry.to_string() };
            self.code.line(format!("{pattern} => break 'root{entry},"));
        }
        self.code.close();
        for place in places {
            self.code.line("}");
            self.state(roots[place], place);
        }
        self.code.close();
    }

    /// The statements that go to the root `to`, from inside the root at the place `from`.
    fn jump(&self, from: Option<usize>, to: MinId) -> String {
        let place = self.places[to.index()].unwrap_or_default();
        let number = self.regions.partition_point(|region| region.roots.end <= place);
        let region = &self.regions[number];
        let resume =
            if region.entries.len() > 1 { format!("resume = {place}; ") } else { String::new() };
        match from.filter(|from| region.roots.contains(from)) {
            Some(from) if from == place => format!("continue 'state{};", to.index()),
            Some(from) if from < place => format!("break 'root{place};"),
            Some(_) => format!("{resume}continue 'again;"),
            None => format!("{resume}break 'region{number};"),
        }
    }

    /// The statements that record `accept`.
    fn record(&self, accept: Option<AcceptId>) -> String {
        let Some(accept) = accept.map(|accept| &self.dfa.actions().accepts[accept.index()]) else {
            return String::new();
        };
        let tags: String = accept
            .tags
            .iter()
            .enumerate()
            .map(|(tag, &source)| format!("tags[{tag}] = {}; ", value(source)))
            .collect();
        format!("(label, end) = ({}, at); {tags}", Scanner::label(accept))
    }

    fn state(&mut self, state: MinId, root: usize) {
        let (arms, number) = (&self.arms[state.index()], state.index());
        let at_end = self.dfa.verdict(state).before(ContextId::EDGE);
        self.code.line(format!(
            "// {number}: {}",
            quote_excerpt(&spell_classes(&self.paths.to(state), self.alphabet), 32)
        ));
        if arms.iter().all(|arm| arm.outcome == Outcome { accept: at_end, edge: None }) {
            return self.code.line(format!("{}break 'scan false;", self.record(at_end)));
        }
        self.code.open(format!("'state{number}: loop"));
        self.code.line(format!(
            "let Some(&byte) = input.get(at) else {{ {}break 'scan true }};",
            self.record(at_end)
        ));
        let named = &arms[..arms.len() - 1];
        let consumes_wide =
            arms.iter().any(|arm| arm.has_wide_symbols && arm.outcome.edge.is_some());
        let by_byte = !consumes_wide
            && named.iter().all(|arm| !arm.has_wide_symbols && arm.bytes != ByteSet::default())
            && named.iter().map(|arm| arm.bytes.ranges().len()).sum::<usize>() <= MOST_COMPARISONS;
        if by_byte {
            self.code.open("match byte");
        } else {
            let loops_on_wide = arms.iter().any(|arm| {
                arm.has_wide_symbols && arm.outcome.edge.is_some_and(|edge| edge.0 == state)
            });
            let is_hot = loops_on_wide || (consumes_wide && self.dfa.state_count() <= 48);
            let read = if is_hot { "symbol" } else { "rare_symbol" };
            self.code.line(format!(
                "let (class, width) = scan::Symbols::{read}(&Machine, byte, input, at);"
            ));
            self.code.open("match class");
        }
        for (position, arm) in arms.iter().enumerate() {
            let pattern = match by_byte {
                _ if position == named.len() => "_".into(),
                true => byte_pattern(&arm.bytes.ranges()),
                false => number_pattern(&arm.classes),
            };
            self.arm(state, root, &pattern, arm);
        }
        self.code.close();
        self.code.close();
    }

    fn arm(&mut self, state: MinId, root: usize, pattern: &str, arm: &Arm) {
        let mut steps = self.record(arm.outcome.accept);
        let Some((to, program)) = arm.outcome.edge else {
            return self.code.line(format!("{pattern} => {{ {steps}break 'scan false; }}"));
        };
        for step in &self.dfa.actions().programs[program.index()] {
            steps += &format!("r{} = {}; ", step.to, value(step.from));
        }
        let only_advances = steps.is_empty();
        steps += if arm.has_wide_symbols { "at += width;" } else { "at += 1;" };
        if to == state {
            if let Some(skip) = skip(arm.bytes).filter(|_| only_advances) {
                self.skips = true;
                steps = if arm.has_wide_symbols {
                    format!("at = if width == 1 {{ {skip} }} else {{ at + width }};")
                } else {
                    format!("at = {skip};")
                };
            }
            self.code.line(format!("{pattern} => {{ {steps} }}"));
        } else if self.places[to.index()].is_some() {
            self.code.line(format!("{pattern} => {{ {steps} {} }}", self.jump(Some(root), to)));
        } else {
            self.code.open(format!("{pattern} =>"));
            self.code.line(steps);
            self.state(to, root);
            self.code.close();
        }
    }
}

fn value(source: Source) -> String {
    match source {
        Source::Here => "at".into(),
        Source::Register(register) => format!("r{register}"),
    }
}

/// The call that passes over the byte at `at` and further `bytes`, if they are few ranges.
fn skip(bytes: ByteSet) -> Option<String> {
    let (inside, outside) = (bytes.ranges(), bytes.complement().ranges());
    let ranges = if inside.len() <= outside.len() { &inside } else { &outside };
    (!inside.is_empty() && ranges.len() <= MOST_SKIP_RANGES).then(|| {
        format!(
            "skip_over({}, {}, input, at + 1)",
            inside.len() <= outside.len(),
            byte_pairs(ranges)
        )
    })
}
