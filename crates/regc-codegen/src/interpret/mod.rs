//! Runs a plan without compiling it.

mod lexer;
pub(crate) mod reader;
mod search;
mod set;
mod simulation;

use std::ops::Range;

use regc_thompson::{ClassId, Id, Symbol, Unit};

use self::lexer::RunningLexer;
use self::reader::Reader;
use crate::plan::Plan;
use crate::runtime::common::scan;
use crate::runtime::common::utf8;
use crate::runtime::lexer::lexing::{self, Modes};
use crate::runtime::lexer::looking_ahead::{self, NO_PAST};
use crate::source::Content;
use crate::source::program::Program;

/// The name of a token or the message of an error, with its span.
type Lexed = (Result<String, String>, Range<usize>);

/// Gives the answers that the generated code of a program would give.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a>(pub &'a Program);

impl Interpreter<'_> {
    /// The symbols of `input`, each with its span.
    pub fn symbols(self, input: &[u8]) -> impl Iterator<Item = (Symbol, Range<usize>)> {
        let (unit, mut at) = (self.0.alphabet().unit(), 0);
        std::iter::from_fn(move || {
            let byte = *input.get(at)?;
            let utf8::Decoded { scalar: symbol, width } = if unit == Unit::Char {
                utf8::decode(&input[at..])
            } else {
                utf8::Decoded { scalar: byte.into(), width: 1 }
            };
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

    /// Whether the whole of `input` is accepted, if `plan` has `accepts`.
    pub fn decide(self, plan: &Plan, input: &[u8]) -> Option<bool> {
        if let Some(simulated) = &plan.simulated_accepts {
            return Some(simulation::accepts(Reader(self.0.alphabet()), &simulated.bit_set, input));
        }
        let machine = &plan.accepts.as_ref()?.automaton.machine;
        let (reader, mut state, mut at) = (Reader(&machine.alphabet), machine.dfa.start(), 0);
        while let (Some(current), Some(scan::Symbol { class, width })) =
            (state, reader.after(input, at))
        {
            (state, at) = (machine.dfa.delta(current, ClassId::new(class)), at + width);
        }
        Some(state.is_some_and(|state| machine.dfa.is_accepting(state)))
    }

    /// The groups of each match. Without captures in `plan`, there is only group 0.
    pub fn matches(self, plan: &Plan, input: &[u8]) -> Vec<Vec<Option<Range<usize>>>> {
        let Some(search) = &plan.search else { return Vec::new() };
        let reader = Reader(self.0.alphabet());
        let with_groups = |span: Range<usize>| {
            let mut tags = vec![usize::MAX; self.0.nfa.rules()[0].tag_count];
            search::resolve(reader, search, input, span.clone(), &mut tags);
            let groups =
                tags.chunks(2).map(|ends| (!ends.contains(&usize::MAX)).then(|| ends[0]..ends[1]));
            [Some(span)].into_iter().chain(groups).collect()
        };
        search::spans(reader, search, input).into_iter().map(with_groups).collect()
    }

    /// The members that match in `input`, if `plan` is that of a set.
    pub fn members(self, plan: &Plan, input: &[u8]) -> Option<Vec<usize>> {
        let reader = Reader(self.0.alphabet());
        Some(set::members(reader, plan.set.as_ref()?, plan.search.as_ref()?, input))
    }

    /// The tokens of `input`, and the mode that was pushed last and is still open at its end.
    pub fn tokens(self, plan: &Plan, input: &[u8]) -> (Vec<Lexed>, Option<String>) {
        let (Content::Lexer(spec), Some(lexing)) = (&self.0.content, &plan.lexing) else {
            return (Vec::new(), None);
        };
        let rules = RunningLexer(Reader(self.0.alphabet()), spec, lexing.whole_dfa());
        let (mut modes, mut at) = (Modes::new(vec![0; spec.mode_depth]), 0);
        let mut memory = looking_ahead::none(vec![NO_PAST; lexing.most_scans()]);
        let lexed = std::iter::from_fn(|| {
            lexing::next(&rules, &mut modes, (&mut memory, None), (input, 0, true), &mut at)
        });
        let tokens = lexed
            .map(|(token, span)| {
                (
                    token
                        .map(|rule| spec.rules[rule].name.clone())
                        .map_err(|error| error.to_string()),
                    span,
                )
            })
            .collect();
        let (current, outer) = lexing::chain(&modes);
        (tokens, (!outer.is_empty()).then(|| spec.modes[usize::from(current)].clone()))
    }
}
