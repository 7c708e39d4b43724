//! Reads the symbols of an input, and runs a DFA that is in memory over them.
//!
//! This is what the runtime modules `table` and `tagged` do, with the DFA's own edges in place of a
//! printed table.

use regc_subset::{ProgramId, Source};
use regc_thompson::{Alphabet, ClassId, ContextId, Id, Unit};

use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::label;
use crate::runtime::common::scan::{self, Scan};
use crate::runtime::common::utf8;

/// Reads an input as the classes of an alphabet.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub(super) alphabet: &'a Alphabet,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet }
    }

    pub(super) fn is_utf8(self) -> bool {
        self.alphabet.unit() == Unit::Char
    }

    fn classify(self, decoded: utf8::Decoded) -> scan::Symbol {
        scan::Symbol { class: self.alphabet.class_of(decoded.scalar).index(), width: decoded.width }
    }

    /// Decodes the symbol that begins at `at`, or returns `None` at the end of the input.
    pub(super) fn decode(self, input: &[u8], at: usize) -> Option<utf8::Decoded> {
        let byte = *input.get(at)?;
        Some(if self.is_utf8() { utf8::decode(&input[at..]) } else { byte_as_symbol(byte) })
    }

    /// Returns the symbol that begins at `at`, or `None` at the end of the input.
    pub(crate) fn after(self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        Some(self.classify(self.decode(input, at)?))
    }

    /// Returns the symbol that ends at `at`, or `None` at the start of the input.
    pub(super) fn before(self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        let byte = *input[..at].last()?;
        let decoded =
            if self.is_utf8() { utf8::decode_last(&input[..at]) } else { byte_as_symbol(byte) };
        Some(self.classify(decoded))
    }

    /// Returns the number of the context of `symbol`, where `None` is the edge of the input.
    pub(super) fn context_of(self, symbol: Option<scan::Symbol>) -> usize {
        match symbol {
            Some(symbol) => self.alphabet.context_of(ClassId::new(symbol.class)).index(),
            None => ContextId::EDGE.index(),
        }
    }

    /// Returns the state in which `dfa` starts at `at`. `entry` is one of its entries.
    pub(super) fn start(
        self,
        dfa: &MinDfa,
        entry: usize,
        input: &[u8],
        at: usize,
    ) -> Option<MinId> {
        dfa.starts()[entry][self.context_of(self.before(input, at))]
    }

    /// Returns the position `count` symbols before `end`.
    pub(super) fn back(self, input: &[u8], end: usize, count: usize) -> usize {
        if self.is_utf8() { utf8::back(input, end, count) } else { end - count }
    }

    /// Runs `dfa` from `at` until it dies or the input ends. Returns its last match, and writes the
    /// `tags` of that. `entry` is as for [`Self::start`].
    pub(crate) fn scan(
        self,
        dfa: &MinDfa,
        entry: usize,
        input: &[u8],
        mut at: usize,
        tags: &mut [usize],
    ) -> Scan {
        let mut registers = Registers::new(dfa);
        let mut scan = Scan { label: 0, end: at, stop: at };
        let Some(mut state) = self.start(dfa, entry, input, at) else { return scan };
        loop {
            let symbol = self.after(input, at);
            scan.stop = at;
            let context = ContextId::new(self.context_of(symbol));
            if let Some(accept) = dfa.verdict(state).before(context) {
                let accept = &dfa.actions().accepts[accept.index()];
                scan.label = label(accept);
                scan.end = at;
                for (tag, &source) in tags.iter_mut().zip(&accept.tags) {
                    *tag = registers.read(source, at);
                }
            }
            let Some(scan::Symbol { class, width }) = symbol else { return scan };
            let Some(edge) = dfa.edge(state, ClassId::new(class)) else { return scan };
            registers.make_moves(dfa, edge.program, at);
            state = edge.to;
            at += width;
        }
    }

    /// Runs the reverse `dfa` from `end` back to `floor`, and returns where its last match is.
    pub(super) fn scan_back(
        self,
        dfa: &MinDfa,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let mut last_match = None;
        let mut at = end;
        let mut next = dfa.starts()[0][self.context_of(self.after(input, end))];
        while let Some(state) = next {
            let symbol = self.before(input, at);
            if dfa.verdict(state).before(ContextId::new(self.context_of(symbol))).is_some() {
                last_match = Some(at);
            }
            let Some(scan::Symbol { class, width }) = symbol else { break };
            if at <= floor {
                break;
            }
            next = dfa.delta(state, ClassId::new(class));
            at -= width;
        }
        last_match
    }
}

fn byte_as_symbol(byte: u8) -> utf8::Decoded {
    utf8::Decoded { scalar: byte.into(), width: 1 }
}

/// The registers of a tagged DFA. Each holds a position, or `usize::MAX` while it is unset.
struct Registers {
    positions: Vec<usize>,
}

impl Registers {
    fn new(dfa: &MinDfa) -> Self {
        Self { positions: vec![usize::MAX; dfa.actions().register_count] }
    }

    /// Returns the value of `source` for a scan that is at `at`.
    fn read(&self, source: Source, at: usize) -> usize {
        match source {
            Source::Register(number) => self.positions[number],
            Source::Here => at,
        }
    }

    fn make_moves(&mut self, dfa: &MinDfa, program: ProgramId, at: usize) {
        for step in &dfa.actions().programs[program.index()] {
            self.positions[step.to] = self.read(step.from, at);
        }
    }
}
