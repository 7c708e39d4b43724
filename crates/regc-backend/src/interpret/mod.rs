//! Runs a plan without compiling it, for `regc match` and for tests.
//!
//! It runs the automata of the plan as they are in memory, and leaves out what only makes the
//! generated code faster, such as prefilters and the layouts of tables.

mod lexer;
pub(crate) mod reader;
mod search;
mod set;
mod simulation;
mod tries;

use std::ops::Range;

use regc_thompson::{ClassId, Id, Symbol};

use self::lexer::RunningLexer;
use self::reader::Reader;
use crate::plan::Plan;
use crate::plan::whole_input::WholeInput;
use crate::runtime::common::scan;
use crate::runtime::lexer::lexing::{self, Modes};
use crate::source::Content;
use crate::source::program::Program;

/// Gives the answers that the generated code of a program would give.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter<'a>(pub &'a Program);

/// A symbol of an input.
#[derive(Clone, Debug)]
pub struct SpannedSymbol {
    /// The character, the invalid byte or the byte.
    pub symbol: Symbol,
    /// Its bytes in the input.
    pub span: Range<usize>,
}

/// What a lexer makes of an input.
#[derive(Clone, Debug, Default)]
pub struct Lexed {
    /// The tokens and the errors, in order.
    pub tokens: Vec<LexedToken>,
    /// The mode that was pushed last, if one is still open at the end of the input.
    pub open_mode: Option<String>,
}

/// A token or an error of a lexer.
#[derive(Clone, Debug)]
pub struct LexedToken {
    /// The name of the token, or the message of the error.
    pub name: Result<String, String>,
    /// Its bytes in the input.
    pub span: Range<usize>,
}

impl<'a> Interpreter<'a> {
    fn program(self) -> &'a Program {
        let Self(program) = self;
        program
    }

    fn reader(self) -> Reader<'a> {
        Reader::new(self.program().alphabet())
    }

    /// Returns the symbols of `input`, in order.
    pub fn symbols(self, input: &[u8]) -> impl Iterator<Item = SpannedSymbol> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let decoded = self.reader().decode(input, at)?;
            let span = at..at + decoded.width;
            at = span.end;
            Some(SpannedSymbol { symbol: decoded.scalar, span })
        })
    }

    /// Returns true if `dfa`, a whole-input automaton of the program, accepts `input`.
    pub fn accepts<S: Id>(self, dfa: &regc_subset::Automaton<S>, input: &[u8]) -> bool {
        accepts(self.reader(), dfa, input)
    }

    /// Returns whether the whole of `input` is accepted, or `None` if `plan` has no `accepts`.
    pub fn decide(self, plan: &Plan, input: &[u8]) -> Option<bool> {
        Some(match plan.whole_input.as_ref()? {
            WholeInput::Dfa(plan) => {
                // The planned automaton may run on bytes where the program is on characters.
                let machine = &plan.automaton.machine;
                accepts(Reader::new(&machine.alphabet), &machine.dfa, input)
            }
            WholeInput::Nfa { bit_set, .. } => simulation::accepts(self.reader(), bit_set, input),
            WholeInput::Graph(plan) => tries::accepts(self.reader(), plan, input),
        })
    }

    /// Returns the spans of the groups of each match. Only group 0 is sure to be set if `plan` has
    /// no captures.
    pub fn matches(self, plan: &Plan, input: &[u8]) -> Vec<Vec<Option<Range<usize>>>> {
        let Some(search) = &plan.search else { return Vec::new() };
        let tag_count = self.program().nfa.rules()[0].tag_count;
        // Each group has two tags, for its start and its end.
        let groups = |tags: Vec<usize>| {
            let span = |ends: &[usize]| (!ends.contains(&usize::MAX)).then(|| ends[0]..ends[1]);
            tags.chunks(2).map(span).collect()
        };
        if let Some(plan) = search.tries() {
            let matches = tries::matches(self.reader(), search, plan, 1 + tag_count / 2, input);
            return matches.into_iter().map(groups).collect();
        }
        let mut matches = Vec::new();
        for span in search::spans(self.reader(), search, input) {
            let mut tags = vec![span.start, span.end];
            tags.resize(2 + tag_count, usize::MAX);
            search::resolve(self.reader(), search, input, span, &mut tags[2..]);
            matches.push(groups(tags));
        }
        matches
    }

    /// Returns the members that match in `input`, or `None` if `plan` is not that of a set.
    pub fn members(self, plan: &Plan, input: &[u8]) -> Option<Vec<usize>> {
        let search = plan.search.as_ref()?;
        let mut members = set::members(self.reader(), plan.set.as_ref()?, search, input);
        if let Some(plan) = search.tries() {
            tries::confirm(self.reader(), plan, input, &mut members);
        }
        Some(members)
    }

    /// Returns the tokens of `input`. There are none if `plan` is not that of a lexer.
    pub fn tokens(self, plan: &Plan, input: &[u8]) -> Lexed {
        let Content::Lexer(spec) = &self.program().content else { return Lexed::default() };
        let Some(lexing) = &plan.lexing else { return Lexed::default() };
        let rules =
            RunningLexer { reader: self.reader(), lexer: spec, dfa: lexing.whole_dfa(), lexing };
        let mut modes = Modes::new(vec![0; spec.mode_depth]);
        let mut memory = lexer::Memory::new(lexing);
        let mut at = 0;
        let mut tokens = Vec::new();
        let source = lexing::Source { input, context: 0, is_complete: true };
        while let Some(lexing::Lexed { token, span }) =
            lexing::next(&rules, &mut modes, &mut memory, None, source, &mut at)
        {
            let name = match token {
                Ok(rule) => Ok(spec.rules[rule].name.clone()),
                Err(error) => Err(error.to_string()),
            };
            tokens.push(LexedToken { name, span });
        }
        let lexing::ModeChain { current, outer } = lexing::chain(&modes);
        let open_mode = (!outer.is_empty()).then(|| spec.modes[usize::from(current)].clone());
        Lexed { tokens, open_mode }
    }
}

/// Returns true if `dfa`, whose classes are those of `reader`, accepts the whole of `input`.
fn accepts<S: Id>(reader: Reader, dfa: &regc_subset::Automaton<S>, input: &[u8]) -> bool {
    let Some(mut state) = dfa.start() else { return false };
    let mut at = 0;
    while let Some(scan::Symbol { class, width }) = reader.after(input, at) {
        let Some(next) = dfa.delta(state, ClassId::new(class)) else { return false };
        state = next;
        at += width;
    }
    dfa.is_accepting(state)
}
