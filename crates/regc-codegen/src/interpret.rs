//! Runs a plan without compiling it. The loops are the kernels that generated code uses; only the
//! automata are read from memory.

use std::ops::Range;

use regc_subset::Source;
use regc_thompson::{Alphabet, ClassId, ContextId, Id, Symbol, Unit};

use crate::dfa::{MinDfa, MinId};
use crate::plan::{Finder, Plan, Reach, Scanner, Start};
use crate::runtime::kernel::lexer::{self, Action, Modes, Rules};
use crate::runtime::kernel::scan::{EDGE, Scan, Symbols};
use crate::runtime::kernel::search::{Cursor, Search, step_back};
use crate::runtime::kernel::{lockstep, utf8};
use crate::source::program::Program;
use crate::source::{Content, Lexer};

/// Reads an input as the classes of an alphabet.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub(crate) &'a Alphabet);

/// `Part` of a plan, with its alphabet.
struct Running<'a, Part>(Reader<'a>, Part);

trait HasAlphabet {
    fn alphabet(&self) -> &Alphabet;
}

impl HasAlphabet for Reader<'_> {
    fn alphabet(&self) -> &Alphabet {
        self.0
    }
}

impl<Part> HasAlphabet for Running<'_, Part> {
    fn alphabet(&self) -> &Alphabet {
        self.0.0
    }
}

impl<T: HasAlphabet> Symbols for T {
    fn is_utf8(&self) -> bool {
        self.alphabet().unit() == Unit::Char
    }

    fn byte_class(&self, byte: u8) -> usize {
        self.scalar_class(byte.into())
    }

    fn scalar_class(&self, scalar: u32) -> usize {
        self.alphabet().class_of(scalar).index()
    }

    fn context(&self, class: usize) -> usize {
        self.alphabet().context_of(ClassId::new(class)).index()
    }
}

impl Reader<'_> {
    /// Runs `dfa` from `at`, by the way in with the number `entry`.
    pub(crate) fn scan(
        self,
        dfa: &MinDfa,
        entry: usize,
        input: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Scan {
        let start = dfa.starts()[entry][self.context_of(self.before(input, at))];
        self.run(dfa, start, at, tags, |at| (self.after(input, at), true))
    }

    /// Runs `dfa` from `end` back to `floor`, and gives the last match.
    fn scan_back(self, dfa: &MinDfa, input: &[u8], floor: usize, end: usize) -> Option<usize> {
        let start = dfa.starts()[0][self.context_of(self.after(input, end))];
        let scan = self.run(dfa, start, 0, &mut [], |distance| {
            (self.before(input, end - distance), end - distance > floor)
        });
        (scan.label != 0).then(|| end - scan.end)
    }

    /// `read` gives the symbol at a position, and whether it may be consumed.
    fn run(
        self,
        dfa: &MinDfa,
        mut state: Option<MinId>,
        mut at: usize,
        tags: &mut [usize],
        read: impl Fn(usize) -> (Option<(usize, usize)>, bool),
    ) -> Scan {
        let mut registers = vec![usize::MAX; dfa.actions().register_count];
        let mut scan = Scan { label: 0, end: at, stop: at, starved: false };
        while let Some(current) = state {
            let value = |registers: &[usize], source: Source| {
                if let Source::Register(number) = source { registers[number] } else { at }
            };
            let (symbol, may_consume) = read(at);
            scan.stop = at;
            if let Some(accept) =
                dfa.verdict(current).before(ContextId::new(self.context_of(symbol)))
            {
                let accept = &dfa.actions().accepts[accept.index()];
                (scan.label, scan.end) = (Scanner::label(accept), at);
                tags.iter_mut()
                    .zip(&accept.tags)
                    .for_each(|(tag, &source)| *tag = value(&registers, source));
            }
            let Some((class, width)) = symbol.filter(|_| may_consume) else { break };
            let edge = dfa.edge(current, ClassId::new(class));
            for step in edge.iter().flat_map(|edge| &dfa.actions().programs[edge.program.index()]) {
                registers[step.to] = value(&registers, step.from);
            }
            (state, at) = (edge.map(|edge| edge.to), at + width);
        }
        scan
    }
}

impl Search for Running<'_, &Finder> {
    fn scan(&self, input: &[u8], at: usize) -> Scan {
        self.0.scan(&self.1.forward.dfa, 0, input, at, &mut [])
    }

    fn is_anchored(&self) -> bool {
        matches!(self.1.start, Start::Tried { .. })
    }

    fn start_of(&self, input: &[u8], floor: usize, end: usize) -> usize {
        match &self.1.start {
            Start::Length(symbols) => step_back(self, input, end, *symbols),
            Start::Reverse(reverse) => {
                self.0.scan_back(&reverse.dfa, input, floor, end).unwrap_or(floor)
            }
            Start::Known | Start::Tried { .. } => floor,
        }
    }

    fn fall_back(&self, input: &[u8], at: usize) -> Option<Option<Range<usize>>> {
        let (dfa, room) = (&self.1.forward.dfa, self.1.forward.dfa.state_count() + 1);
        let start = |context: usize| dfa.starts()[0][context].map_or(0, |state| state.index() + 1);
        let step = |state: usize, symbol: Option<(usize, usize)>| {
            let (state, context) = (MinId::new(state - 1), ContextId::new(self.context_of(symbol)));
            let next = symbol.and_then(|(class, _)| dfa.delta(state, ClassId::new(class)));
            (next.map(|next| next.index() + 1), dfa.verdict(state).before(context).is_some())
        };
        let is_planned = matches!(self.1.start, Start::Tried { lockstep: true });
        is_planned.then(|| {
            lockstep::find(
                self,
                start,
                step,
                &mut vec![(0, 0); room],
                &mut vec![usize::MAX; room],
                input,
                at,
            )
        })
    }

    fn can_begin(&self, byte: u8, _: u8) -> Option<bool> {
        self.1.first_bytes.as_ref().map(|first| first.0[usize::from(byte)] != 0)
    }

    fn filter(&self, input: &[u8], at: usize) -> Option<Range<usize>> {
        match &self.1.reach {
            Reach::InputEnd(reverse) => {
                self.0.scan_back(&reverse.dfa, input, at, input.len()).map(|start| start..start + 1)
            }
            _ => Some(at..input.len() + 1),
        }
    }
}

impl Rules for Running<'_, (&Lexer, &MinDfa)> {
    type Token = usize;

    fn scan(&self, input: &[u8], at: usize, mode: u8, _: impl Fn() -> usize) -> Scan {
        let (mut head_end, (lexer, dfa)) = ([0], self.1);
        let scan = self.0.scan(dfa, mode.into(), input, at, &mut head_end);
        let has_context =
            scan.label.checked_sub(1).is_some_and(|rule| lexer.rules[rule].followed_by.is_some());
        Scan { end: if has_context { head_end[0] } else { scan.end }, ..scan }
    }

    fn action(&self, label: usize) -> Option<Action<usize>> {
        let rule = &self.1.0.rules[label.checked_sub(1)?];
        Some(Action {
            token: (!rule.skip).then_some(label - 1),
            pop: rule.pop,
            push: rule.push.map(|mode| mode as u8),
        })
    }
}

/// Gives the answers that the generated code of a program would give.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a>(pub &'a Program);

impl Interpreter<'_> {
    /// The symbols of `input`, each with its span.
    pub fn symbols(self, input: &[u8]) -> impl Iterator<Item = (Symbol, Range<usize>)> {
        let (unit, mut at) = (self.0.alphabet().unit(), 0);
        std::iter::from_fn(move || {
            let byte = *input.get(at)?;
            let (symbol, width) =
                if unit == Unit::Char { utf8::decode(&input[at..]) } else { (byte.into(), 1) };
            at += width;
            Some((symbol, at - width..at))
        })
    }

    /// Whether `dfa`, a whole-input automaton of the program, accepts `input`.
    pub fn accepts<S: Id>(self, dfa: &regc_subset::Automaton<S>, input: &[u8]) -> bool {
        let step = |state, (symbol, _)| dfa.delta(state, self.0.alphabet().class_of(symbol));
        dfa.start()
            .and_then(|start| self.symbols(input).try_fold(start, step))
            .is_some_and(|state| dfa.is_accepting(state))
    }

    /// The groups of each match. Without captures in `plan`, there is only group 0.
    pub fn matches(self, plan: &Plan, input: &[u8]) -> Vec<Vec<Option<Range<usize>>>> {
        let Some(finder) = &plan.finder else { return Vec::new() };
        let search = Running(Reader(self.0.alphabet()), finder);
        let mut cursor = Cursor::new(&search, input, 0);
        let spans = std::iter::from_fn(|| {
            cursor.next(&search, input, |cursor| cursor.find(&search, input))
        });
        let with_groups = |span: Range<usize>| {
            let mut tags = vec![usize::MAX; self.0.nfa.rules()[0].tag_count];
            if let Some(groups) = &plan.groups {
                search.0.scan(&groups.dfa, 0, input, span.start, &mut tags);
            }
            let groups =
                tags.chunks(2).map(|ends| (!ends.contains(&usize::MAX)).then(|| ends[0]..ends[1]));
            [Some(span)].into_iter().chain(groups).collect()
        };
        spans.map(with_groups).collect()
    }

    /// The name of each token or the message of each error, with its span.
    pub fn tokens(self, plan: &Plan, input: &[u8]) -> Vec<(Result<String, String>, Range<usize>)> {
        let (Content::Lexer(spec), Some(dfa)) = (&self.0.content, plan.lexer_dfa()) else {
            return Vec::new();
        };
        let rules = Running(Reader(self.0.alphabet()), (spec, dfa));
        let (mut modes, mut at) = (Modes::new(vec![0; spec.mode_depth]), 0);
        let lexed =
            std::iter::from_fn(|| lexer::next(&rules, &mut modes, input, &mut at, EDGE, true));
        lexed
            .map(|(token, span)| {
                (
                    token
                        .map(|rule| spec.rules[rule].name.clone())
                        .map_err(|error| error.to_string()),
                    span,
                )
            })
            .collect()
    }
}
