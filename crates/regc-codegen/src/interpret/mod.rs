//! Runs a plan without compiling it.

pub(crate) mod reader;
mod search;

use std::ops::Range;

use regc_thompson::{Id, Symbol, Unit};

use self::reader::Reader;
use crate::dfa::MinDfa;
use crate::plan::Plan;
use crate::runtime::common::utf8;
use crate::runtime::lexer::lexing::{self, Action, Modes, Rules};
use crate::source::program::Program;
use crate::source::{Content, Lexer};

struct RunningLexer<'a>(Reader<'a>, &'a Lexer, &'a MinDfa);

impl Rules for RunningLexer<'_> {
    type Token = usize;

    fn scan(&self, input: &[u8], at: usize, mode: u8, _: usize) -> (usize, usize, usize) {
        let (mut head_end, Self(reader, lexer, dfa)) = ([0], self);
        let scan = reader.scan(dfa, mode.into(), input, at, &mut head_end);
        let has_context =
            scan.label.checked_sub(1).is_some_and(|rule| lexer.rules[rule].followed_by.is_some());
        (scan.label, if has_context { head_end[0] } else { scan.end }, scan.stop)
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
        let Some(search) = &plan.search else { return Vec::new() };
        let reader = Reader(self.0.alphabet());
        let with_groups = |span: Range<usize>| {
            let mut tags = vec![usize::MAX; self.0.nfa.rules()[0].tag_count];
            if let Some(groups) = &search.groups {
                reader.scan(&groups.dfa, 0, input, span.start, &mut tags);
            }
            let groups =
                tags.chunks(2).map(|ends| (!ends.contains(&usize::MAX)).then(|| ends[0]..ends[1]));
            [Some(span)].into_iter().chain(groups).collect()
        };
        search::spans(reader, search, input).into_iter().map(with_groups).collect()
    }

    /// The name of each token or the message of each error, with its span.
    pub fn tokens(self, plan: &Plan, input: &[u8]) -> Vec<(Result<String, String>, Range<usize>)> {
        let (Content::Lexer(spec), Some(lexing)) = (&self.0.content, &plan.lexing) else {
            return Vec::new();
        };
        let rules = RunningLexer(Reader(self.0.alphabet()), spec, lexing.whole_dfa());
        let (mut modes, mut at) = (Modes::new(vec![0; spec.mode_depth]), 0);
        let lexed =
            std::iter::from_fn(|| lexing::next(&rules, &mut modes, input, &mut at, 0, true));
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
