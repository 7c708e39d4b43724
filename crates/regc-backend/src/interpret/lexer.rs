//! Runs a lexer without compiling it.
//!
//! It uses the same loop as generated code, the runtime module `lexing`, on the DFA with all the
//! rules. There is no shortcut and no table of keywords. Every scan goes through `looking_ahead`,
//! which is linear with or without trailing context.

use std::ops::Range;

use regc_subset::Source as Value;
use regc_thompson::{ClassId, ContextId, Id};

use super::reader::Reader;
use super::tries::RunningHistory;
use crate::dfa::{MinDfa, MinId};
use crate::plan::lexer::Lexing;
use crate::plan::scan::label;
use crate::runtime::common::scan;
use crate::runtime::lexer::lexing::{Action, Match, ModeChange, Rules, Source};
use crate::runtime::lexer::looking_ahead::{self, Accept, EarlierScan, ScanMemo};
use crate::runtime::lexer::nesting::{self, Delimiters};
use crate::runtime::look_around::history;
use crate::source::Lexer;

/// A lexer in memory, with the traits that the runtime asks for. A token is the index of its rule.
pub(super) struct RunningLexer<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) lexer: &'a Lexer,
    /// The DFA of all its rules.
    pub(super) dfa: &'a MinDfa,
    pub(super) lexing: &'a Lexing,
}

/// What a [`RunningLexer`] carries from token to token.
pub(super) struct Memory {
    scans: ScanMemo<Vec<EarlierScan>>,
    progress: history::Progress,
}

impl Memory {
    pub(super) fn new(lexing: &Lexing) -> Self {
        let slots = vec![looking_ahead::EMPTY_SLOT; lexing.most_scans()];
        Self { scans: looking_ahead::none(slots), progress: history::START }
    }
}

/// Returns the number by which the runtime knows `state`. The dead state is 0.
fn state_number(state: Option<MinId>) -> usize {
    state.map_or(0, |state| state.index() + 1)
}

/// The inverse of [`state_number`].
fn state_id(number: usize) -> Option<MinId> {
    number.checked_sub(1).map(MinId::new)
}

impl RunningLexer<'_> {
    /// Returns the register that holds `value`. The one after those of the DFA holds the position.
    fn register(&self, value: Value) -> usize {
        match value {
            Value::Register(number) => number,
            Value::Here => self.dfa.actions().register_count,
        }
    }
}

impl looking_ahead::Dfa for RunningLexer<'_> {
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.reader.after(input, at)
    }

    fn follow(&self, state: usize, class: usize, mut copy: impl FnMut(usize, usize)) -> usize {
        let edge = state_id(state).and_then(|state| self.dfa.edge(state, ClassId::new(class)));
        let Some(edge) = edge else { return state_number(None) };
        for step in &self.dfa.actions().programs[edge.program.index()] {
            copy(step.to, self.register(step.from));
        }
        state_number(Some(edge.to))
    }

    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<Accept> {
        let context = ContextId::new(self.reader.context_of(symbol));
        let accept = self.dfa.verdict(state_id(state)?).before(context)?;
        let accept = &self.dfa.actions().accepts[accept.index()];
        // A rule with trailing context or a look-ahead has a tag for the end of its token.
        let token_end = accept.tags.first().copied().unwrap_or(Value::Here);
        Some(Accept { label: label(accept), register: self.register(token_end) })
    }
}

impl Rules for RunningLexer<'_> {
    type Token = usize;
    type Memory = Memory;
    type Window = ();

    fn shortcut(&self, (): &mut (), _: &[u8], _: usize, _: u8) -> Option<Match> {
        None
    }

    fn scan(&self, memory: &mut Self::Memory, source: Source, at: usize, mode: u8) -> scan::Scan {
        let mut entry = usize::from(mode) * self.lexing.entries_per_mode;
        if let Some(tables) = &self.lexing.history {
            let history = RunningHistory { reader: self.reader, tables };
            entry += history.entry_at(&mut memory.progress, source.input, at);
        }
        let start_state = state_number(self.reader.start(self.dfa, entry, source.input, at));
        let registers = &mut vec![at; self.dfa.actions().register_count + 1];
        looking_ahead::scan(self, &mut memory.scans, registers, source.input, at, start_state)
    }

    fn token_end(&self, label: usize, source: Source, end: usize) -> Option<usize> {
        let Some([opener, closer]) = &self.lexer.rules[label - 1].nested else { return Some(end) };
        let delimiters = Delimiters { opener: opener.as_bytes(), closer: closer.as_bytes() };
        nesting::end(delimiters, source, end)
    }

    fn keyword(&self, _: usize, _: &[u8], _: Range<usize>, token: usize) -> usize {
        token
    }

    fn action(&self, label: usize) -> Option<Action<usize>> {
        let index = label.checked_sub(1)?;
        let rule = &self.lexer.rules[index];
        let mode_change = match (rule.pop, rule.push) {
            (false, None) => ModeChange::Stay,
            (false, Some(mode)) => ModeChange::Push(mode as u8),
            (true, None) => ModeChange::Pop,
            (true, Some(mode)) => ModeChange::Replace(mode as u8),
        };
        Some(Action { token: (!rule.skip).then_some(index), mode_change })
    }
}
