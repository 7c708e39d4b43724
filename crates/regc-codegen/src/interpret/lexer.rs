//! Running a lexer, always by the kernel that stays linear.

use std::ops::Range;

use regc_subset::Source as Value;
use regc_thompson::{ClassId, ContextId, Id};

use super::reader::Reader;
use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::label;
use crate::runtime::common::scan;
use crate::runtime::lexer::lexing::{Action, Rules, Source};
use crate::runtime::lexer::looking_ahead::{self, Past, Pasts};
use crate::runtime::lexer::nesting;
use crate::source::Lexer;

pub(super) struct RunningLexer<'a>(
    pub(super) Reader<'a>,
    pub(super) &'a Lexer,
    pub(super) &'a MinDfa,
);

fn number(state: Option<MinId>) -> usize {
    state.map_or(0, |state| state.index() + 1)
}

impl RunningLexer<'_> {
    fn register(&self, value: Value) -> usize {
        match value {
            Value::Register(number) => number,
            Value::Here => self.2.actions().register_count,
        }
    }
}

impl looking_ahead::Dfa for RunningLexer<'_> {
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.0.after(input, at)
    }

    fn follow(&self, state: usize, class: usize, mut copy: impl FnMut(usize, usize)) -> usize {
        let edge = state
            .checked_sub(1)
            .and_then(|state| self.2.edge(MinId::new(state), ClassId::new(class)));
        for step in edge.iter().flat_map(|edge| &self.2.actions().programs[edge.program.index()]) {
            copy(step.to, self.register(step.from));
        }
        number(edge.map(|edge| edge.to))
    }

    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<(usize, usize)> {
        let context = ContextId::new(self.0.context_of(symbol));
        let accept = self.2.verdict(MinId::new(state.checked_sub(1)?)).before(context)?;
        let accept = &self.2.actions().accepts[accept.index()];
        Some((label(accept), self.register(accept.tags.first().copied().unwrap_or(Value::Here))))
    }
}

impl Rules for RunningLexer<'_> {
    type Token = usize;
    type Memory = Pasts<Vec<Past>>;
    type Window = ();

    fn shortcut(&self, (): &mut (), _: &[u8], _: usize, _: u8) -> Option<(usize, usize)> {
        None
    }

    fn scan(
        &self,
        memory: &mut Self::Memory,
        (input, ..): Source,
        at: usize,
        mode: u8,
    ) -> scan::Scan {
        let start = number(self.0.start(self.2, mode.into(), input, at));
        let registers = &mut vec![at; self.2.actions().register_count + 1];
        looking_ahead::scan(self, memory, registers, input, at, start)
    }

    fn token_end(&self, label: usize, source: Source, end: usize) -> Option<usize> {
        let ends = self.1.rules[label - 1].nested.as_ref();
        ends.map_or(Some(end), |ends| {
            nesting::end(ends.each_ref().map(String::as_bytes), source, end)
        })
    }

    fn keyword(&self, _: usize, _: &[u8], _: Range<usize>, token: usize) -> usize {
        token
    }

    fn action(&self, label: usize) -> Option<Action<usize>> {
        let rule = &self.1.rules[label.checked_sub(1)?];
        Some(Action {
            token: (!rule.skip).then_some(label - 1),
            pop: rule.pop,
            push: rule.push.map(|mode| mode as u8),
        })
    }
}
