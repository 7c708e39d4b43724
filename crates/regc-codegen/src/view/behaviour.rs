//! The notes on the states of lexers, searches and tagged DFAs.

use std::collections::BTreeMap;

use regc_subset::{Automaton, ProgramId, Source};
use regc_thompson::{ContextId, Id, SymbolSet};

use super::{Labels, Request};
use crate::source::Content;
use crate::source::program::Program;

/// What a state of a lexer, a search or a tagged DFA does besides accepting at the end.
pub(super) fn behaviour<S: Id>(
    program: &Program,
    dfa: &Automaton<S>,
    state: S,
    request: Request,
) -> Vec<String> {
    let lexer = if let Content::Lexer(lexer) = &program.content { Some(lexer) } else { None };
    if lexer.is_none() && request.policy.is_none() {
        return Vec::new();
    }
    let contexts = program.alphabet().contexts();
    let only = |holds: &dyn Fn(usize) -> bool, word: &str| {
        let names: Vec<_> = (0..contexts.len())
            .filter(|&context| holds(context))
            .map(|context| format!("{:?}", contexts[context]))
            .collect();
        (!names.is_empty()).then(|| {
            if names.len() == contexts.len() {
                String::new()
            } else {
                format!(" {word} {}", names.join("/"))
            }
        })
    };
    let value = |source: &Source| {
        if let Source::Register(register) = source { format!("r{register}") } else { "here".into() }
    };
    let mut notes = Vec::new();
    for (entry, starts) in dfa.starts().iter().enumerate() {
        let mode = lexer
            .filter(|lexer| lexer.modes.len() > 1)
            .map_or(String::new(), |lexer| format!(" of {}", lexer.modes[entry]));
        let when =
            only(&|context| starts[context] == Some(state), "after").map(|when| mode + &when);
        notes.extend(when.filter(|when| !when.is_empty()).map(|when| format!("start{when}")));
    }
    let mut accepts: Vec<_> = dfa.verdict(state).accepts().collect();
    accepts.sort_unstable();
    accepts.dedup();
    for id in accepts {
        let accept = &dfa.actions().accepts[id.index()];
        let what = lexer.map_or(if accept.from_start { "match" } else { "later match" }, |lexer| {
            &lexer.rules[accept.rule.index()].name
        });
        let tags = if accept.tags.is_empty() {
            String::new()
        } else {
            format!(" ({})", accept.tags.iter().map(value).collect::<Vec<_>>().join(", "))
        };
        notes.extend(
            only(
                &|context| dfa.verdict(state).before(ContextId::new(context)) == Some(id),
                "before",
            )
            .map(|when| format!("{what}{tags}{when}")),
        );
    }
    let mut moving: BTreeMap<ProgramId, Vec<&SymbolSet>> = BTreeMap::new();
    for edge in dfa.edges(state).iter().filter(|edge| edge.program != ProgramId::EMPTY) {
        moving.entry(edge.program).or_default().push(program.alphabet().members(edge.class));
    }
    for (id, sets) in moving {
        let moves: Vec<_> = dfa.actions().programs[id.index()]
            .iter()
            .map(|step| format!("r{}={}", step.to, value(&step.from)))
            .collect();
        notes.push(format!(
            "on {} {}",
            Labels::new(program).short(&SymbolSet::union_of(sets)),
            moves.join(" ")
        ));
    }
    notes
}
