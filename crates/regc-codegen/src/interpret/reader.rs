//! Running a DFA that is in memory.

use regc_subset::Source;
use regc_thompson::{Alphabet, ClassId, ContextId, Id, Unit};

use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::label;
use crate::runtime::common::scan::{self, Scan};
use crate::runtime::common::utf8;

/// Reads an input as the classes of an alphabet.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub(crate) &'a Alphabet);

impl Reader<'_> {
    fn is_utf8(self) -> bool {
        self.0.unit() == Unit::Char
    }

    fn classed(self, decoded: utf8::Decoded) -> scan::Symbol {
        scan::Symbol { class: self.0.class_of(decoded.scalar).index(), width: decoded.width }
    }

    /// The class and length of the symbol that begins at `at`.
    pub(crate) fn after(self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        let byte = *input.get(at)?;
        Some(self.classed(if self.is_utf8() {
            utf8::decode(&input[at..])
        } else {
            utf8::Decoded { scalar: byte.into(), width: 1 }
        }))
    }

    /// The class and length of the symbol that ends at `at`.
    pub(super) fn before(self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        let byte = *input[..at].last()?;
        Some(self.classed(if self.is_utf8() {
            utf8::decode_last(&input[..at])
        } else {
            utf8::Decoded { scalar: byte.into(), width: 1 }
        }))
    }

    pub(super) fn context_of(self, symbol: Option<scan::Symbol>) -> usize {
        symbol
            .map_or(ContextId::EDGE, |symbol| self.0.context_of(ClassId::new(symbol.class)))
            .index()
    }

    /// The state in which `dfa` starts at `at`, by the way in with the number `entry`.
    pub(super) fn start(
        self,
        dfa: &MinDfa,
        entry: usize,
        input: &[u8],
        at: usize,
    ) -> Option<MinId> {
        dfa.starts()[entry][self.context_of(self.before(input, at))]
    }

    /// The position `count` symbols before `end`.
    pub(super) fn back(self, input: &[u8], end: usize, count: usize) -> usize {
        if self.is_utf8() { utf8::back(input, end, count) } else { end - count }
    }

    /// Runs `dfa` from `at`, by the way in with the number `entry`.
    pub(crate) fn scan(
        self,
        dfa: &MinDfa,
        entry: usize,
        input: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Scan {
        self.run(dfa, self.start(dfa, entry, input, at), at, tags, |at| {
            (self.after(input, at), true)
        })
    }

    /// Runs `dfa` from `end` back to `floor`, and gives the last match.
    pub(super) fn scan_back(
        self,
        dfa: &MinDfa,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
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
        read: impl Fn(usize) -> (Option<scan::Symbol>, bool),
    ) -> Scan {
        let mut registers = vec![usize::MAX; dfa.actions().register_count];
        let mut scan = Scan { label: 0, end: at, stop: at };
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
                (scan.label, scan.end) = (label(accept), at);
                tags.iter_mut()
                    .zip(&accept.tags)
                    .for_each(|(tag, &source)| *tag = value(&registers, source));
            }
            let Some(scan::Symbol { class, width }) = symbol.filter(|_| may_consume) else { break };
            let edge = dfa.edge(current, ClassId::new(class));
            for step in edge.iter().flat_map(|edge| &dfa.actions().programs[edge.program.index()]) {
                registers[step.to] = value(&registers, step.from);
            }
            (state, at) = (edge.map(|edge| edge.to), at + width);
        }
        scan
    }
}
