//! The notes on the states of lexers, searches and tagged DFAs.
//!
//! Such a state does more than accept or reject at the end of the input. Its notes say when it is a
//! start state, what it matches, and which registers its edges set:
//!
//! ```text
//! start of Comment       it starts the lexer's mode `Comment`
//! start as after "ab"    it starts a token where the look-behinds see what they do after `ab`
//! match (r0, here)       it matches, with one tag in register 0 and one at this position
//! on a r1=here           the edge for `a` stores the position in register 1
//! ```

use std::collections::BTreeMap;

use regc_backend::base::text::quote_excerpt;
use regc_backend::dfa::beginnings::{Beginning, beginnings};
use regc_backend::dfa::paths::spell_classes;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_subset::{Automaton, ProgramId, Source};
use regc_thompson::{ClassId, ContextId, History, Id, SymbolSet};

use super::{Labels, Request};

/// The length in bytes to which a note cuts a text.
const EXCERPT_BYTES: usize = 20;

/// Returns the notes on `state`. A DFA that only accepts or rejects whole strings has none.
pub(super) fn notes<S: Id>(
    program: &Program,
    dfa: &Automaton<S>,
    state: S,
    request: Request,
) -> Vec<String> {
    let is_lexer = matches!(program.content, Content::Lexer(_));
    if !is_lexer && request.policy.is_none() {
        return Vec::new();
    }
    let mut notes = start_notes(program, dfa, state);
    notes.extend(match_notes(program, dfa, state));
    notes.extend(move_notes(program, dfa, state));
    notes
}

/// Says in which modes and after which texts `state` is the start, unless it always is.
fn start_notes<S: Id>(program: &Program, dfa: &Automaton<S>, state: S) -> Vec<String> {
    let modes = if let Content::Lexer(lexer) = &program.content { &lexer.modes[..] } else { &[] };
    let history = program.nfa.history().filter(|_| !modes.is_empty());
    let entries_per_mode = history.map_or(1, |history| history.entry_count);
    let mut notes = Vec::new();
    for (mode, entries) in dfa.starts().chunks(entries_per_mode).enumerate() {
        let condition = match history {
            Some(history) => history_condition(program, history, entries, state),
            None => {
                context_condition(program, "after", |context| entries[0][context] == Some(state))
            }
        };
        let Some(condition) = condition else { continue };
        let mode = if modes.len() > 1 { format!(" of {}", modes[mode]) } else { String::new() };
        if !mode.is_empty() || !condition.is_empty() {
            notes.push(format!("start{mode}{condition}"));
        }
    }
    notes
}

/// Like [`context_condition`], for the `entries` of a mode that has several. It gives a shortest
/// text after which `state` is the start.
fn history_condition<S: Id>(
    program: &Program,
    history: &History,
    entries: &[Vec<Option<S>>],
    state: S,
) -> Option<String> {
    if !entries.iter().flatten().any(|&start| start == Some(state)) {
        return None;
    }
    let beginnings = beginnings(Some(history), program.alphabet());
    let is_start = |way: &&Beginning| entries[way.entry][way.context.index()] == Some(state);
    if beginnings.iter().all(|way| is_start(&way)) {
        return Some(String::new());
    }
    let before = spell_classes(&beginnings.iter().find(is_start)?.before, program.alphabet());
    Some(format!(" as after {}", quote_excerpt(&before, EXCERPT_BYTES)))
}

/// Says what `state` matches, where the tags of that match are, and what must come next.
fn match_notes<S: Id>(program: &Program, dfa: &Automaton<S>, state: S) -> Vec<String> {
    let mut accept_ids: Vec<_> = dfa.verdict(state).accepts().collect();
    accept_ids.sort_unstable();
    accept_ids.dedup();

    let mut notes = Vec::new();
    for id in accept_ids {
        let applies = |context| dfa.verdict(state).before(ContextId::new(context)) == Some(id);
        let Some(condition) = context_condition(program, "before", applies) else { continue };
        let accept = &dfa.actions().accepts[id.index()];
        let matched: &str = match &program.content {
            Content::Lexer(lexer) => &lexer.rules[accept.rule.index()].name,
            _ if accept.from_start => "match",
            _ => "later match",
        };
        let tags: Vec<_> = accept.tags.iter().map(source_name).collect();
        let tags = if tags.is_empty() { String::new() } else { format!(" ({})", tags.join(", ")) };
        notes.push(format!("{matched}{tags}{condition}"));
    }
    notes
}

/// Lists the register moves on the edges of `state`. Edges with the same moves share a note.
fn move_notes<S: Id>(program: &Program, dfa: &Automaton<S>, state: S) -> Vec<String> {
    let mut symbols_by_moves: BTreeMap<ProgramId, Vec<&SymbolSet>> = BTreeMap::new();
    for edge in dfa.edges(state).iter().filter(|edge| edge.program != ProgramId::EMPTY) {
        let symbols = program.alphabet().members(edge.class);
        symbols_by_moves.entry(edge.program).or_default().push(symbols);
    }

    let mut notes = Vec::new();
    for (id, sets) in symbols_by_moves {
        let moves: Vec<_> = dfa.actions().programs[id.index()]
            .iter()
            .map(|step| format!("r{}={}", step.to, source_name(&step.from)))
            .collect();
        let symbols = Labels::new(program).short(&SymbolSet::union_of(sets));
        notes.push(format!("on {symbols} {}", moves.join(" ")));
    }
    notes
}

/// Names the contexts in which something `holds`, as in " after Edge". Returns an empty string if
/// it holds in every context, and `None` if it holds in none.
fn context_condition(
    program: &Program,
    preposition: &str,
    holds: impl Fn(usize) -> bool,
) -> Option<String> {
    let contexts = program.alphabet().contexts();
    let names: Vec<_> = (0..contexts.len())
        .filter(|&context| holds(context))
        .map(|context| context_name(program, ContextId::new(context)))
        .collect();
    if names.is_empty() {
        None
    } else if names.len() == contexts.len() {
        Some(String::new())
    } else {
        Some(format!(" {preposition} {}", names.join("/")))
    }
}

/// Names a context by its kind. A further one of that kind, which a look-around has split off, is
/// named by its symbols.
fn context_name(program: &Program, context: ContextId) -> String {
    let alphabet = program.alphabet();
    let kind = alphabet.contexts()[context.index()];
    if !alphabet.contexts()[..context.index()].contains(&kind) {
        return format!("{kind:?}");
    }
    let classes = ClassId::first(alphabet.class_count());
    let members = classes.filter(|&class| alphabet.context_of(class) == context);
    Labels::new(program).short(&SymbolSet::union_of(members.map(|class| alphabet.members(class))))
}

fn source_name(source: &Source) -> String {
    match source {
        Source::Register(register) => format!("r{register}"),
        _ => "here".into(),
    }
}
