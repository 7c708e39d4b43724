//! Running a lexer, always by the kernel that stays linear.

use std::ops::Range;

use regc_thompson::{ClassId, ContextId, Id};

use super::reader::Reader;
use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::label;
use crate::runtime::common::doomed::Doomed;
use crate::runtime::lexer::backing_up;
use crate::runtime::lexer::lexing::{Action, Rules, Source};
use crate::source::Lexer;

pub(super) struct RunningLexer<'a>(
    pub(super) Reader<'a>,
    pub(super) &'a Lexer,
    pub(super) &'a MinDfa,
);

fn number(state: Option<MinId>) -> usize {
    state.map_or(0, |state| state.index() + 1)
}

impl backing_up::Dfa for RunningLexer<'_> {
    fn symbol(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        self.0.after(input, at)
    }

    fn after_class(&self, state: usize, class: usize) -> usize {
        number(
            state
                .checked_sub(1)
                .and_then(|state| self.2.delta(MinId::new(state), ClassId::new(class))),
        )
    }

    fn match_before(&self, state: usize, symbol: Option<(usize, usize)>) -> usize {
        let context = ContextId::new(self.0.context_of(symbol));
        let accept = state
            .checked_sub(1)
            .and_then(|state| self.2.verdict(MinId::new(state)).before(context));
        accept.map_or(0, |accept| label(&self.2.actions().accepts[accept.index()]))
    }
}

impl Rules for RunningLexer<'_> {
    type Token = usize;
    type Memory = Doomed<Vec<u64>>;

    fn scan(
        &self,
        memory: &mut Self::Memory,
        (input, ..): Source,
        at: usize,
        mode: u8,
    ) -> (usize, usize, usize) {
        let Self(reader, lexer, dfa) = self;
        let (start, words) = (reader.start(dfa, mode.into(), input, at), memory.states.len());
        let sets = [&mut vec![0; words][..], &mut vec![0; words][..]];
        let (label, end, stop) = backing_up::scan(self, memory, sets, input, at, number(start));
        let mut head_end = [end];
        if label.checked_sub(1).is_some_and(|rule| lexer.rules[rule].followed_by.is_some()) {
            reader.tags(dfa, start, input, at..end, &mut head_end);
        }
        (label, head_end[0], stop)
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
