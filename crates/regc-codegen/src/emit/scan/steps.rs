//! The statements that the states of a scanner are made of, where they are printed as code.

use regc_subset::{AcceptId, ProgramId, Source};
use regc_thompson::{Alphabet, Id};

use crate::base::text::quote_excerpt;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, MinId, surely_accepts};
use crate::emit::link::mentions;
use crate::plan::scan::{FROM_START, Role, Scanner, label};

pub(super) struct Steps<'a> {
    pub(super) dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    paths: ShortestPaths<MinId>,
    early_stops: &'a [bool],
    has_tags: bool,
    is_lexer: bool,
}

impl<'a> Steps<'a> {
    pub(super) fn new(scanner: &'a Scanner, alphabet: &'a Alphabet) -> Self {
        let (dfa, is_lexer) = (&scanner.dfa, scanner.role == Role::Lexer);
        Self {
            dfa,
            alphabet,
            paths: ShortestPaths::new(dfa),
            early_stops: &scanner.early_stops,
            has_tags: scanner.tag_count() > 0,
            is_lexer,
        }
    }

    /// A shortest input that leads to `state`.
    pub(super) fn example(&self, state: MinId) -> String {
        quote_excerpt(&spell_classes(&self.paths.to(state), self.alphabet), 32)
    }

    /// What records `accept`.
    pub(super) fn record(&self, accept: Option<AcceptId>) -> Vec<String> {
        let Some(accept) = accept.map(|accept| &self.dfa.actions().accepts[accept.index()]) else {
            return Vec::new();
        };
        let tags = accept
            .tags
            .iter()
            .enumerate()
            .map(|(tag, &source)| format!("tags[{tag}] = {};", value(source)));
        [format!("*last = ({}, at);", label(accept))].into_iter().chain(tags).collect()
    }

    /// Whether an earliest scan stops in `state`: `Some(true)` on entering it, and `Some(false)` where it
    /// records a match.
    pub(super) fn stops_on_entry(&self, state: MinId) -> Option<bool> {
        let stops = self.early_stops.get(state.index()) == Some(&true);
        stops.then(|| surely_accepts(self.dfa, state, self.alphabet))
    }

    /// What records a match for an earliest scan, to which all labels are alike.
    pub(super) fn record_any(&self) -> String {
        format!("*last = ({FROM_START}, at);")
    }

    pub(super) fn moves(&self, program: ProgramId) -> impl Iterator<Item = String> {
        let moves = self.dfa.actions().programs[program.index()].iter().filter(|_| self.has_tags);
        moves.map(|step| format!("r.{} = {};", step.to, value(step.from)))
    }

    /// What a lexer does when the input ends in a state that could go on.
    pub(super) fn starve(&self) -> Option<String> {
        self.is_lexer.then(|| "at += 1;".into())
    }

    /// `code` between the declarations of its variables and the result. They are references, because
    /// rustc warns of an assignment to a variable that a later one overwrites.
    pub(super) fn framed(&self, code: &str) -> String {
        let mut head = String::new();
        if self.has_tags && mentions(code, "r") {
            let unset = vec!["usize::MAX,"; self.dfa.actions().register_count];
            let lines: Vec<_> = unset.chunks(8).map(|line| line.join(" ")).collect();
            head += &format!("let r = &mut ({});\n", lines.join("\n    "));
        }
        if mentions(code, "last") {
            format!("{head}let last = &mut (0, at);\n{code}(last.0, last.1, at)")
        } else {
            format!("{head}{code}(0, at, at)")
        }
    }
}

fn value(source: Source) -> String {
    match source {
        Source::Here => "at".into(),
        Source::Register(register) => format!("r.{register}"),
    }
}
