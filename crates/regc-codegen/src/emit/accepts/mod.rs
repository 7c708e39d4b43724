//! Printing the plan of `accepts`.

mod decoder;
mod machine;
mod run;

use super::characters;
use super::code::list;
use super::scope::{ALWAYS, NEVER, Scope};
use crate::plan::accepts::run::Run;
use crate::plan::accepts::{Accepts, Encoding, Unspelled};
use crate::runtime;

const RUN: &str = "fn run(state: State, input: &[u8]) -> State";

/// Declares the API, and all that it calls.
pub(super) fn declare(scope: &mut Scope, accepts: &Accepts) {
    scope.paste(runtime::ACCEPTS);
    let mut decide = String::new();
    if let Some(cover) = &accepts.cover {
        let doc = format!(
            "A smaller automaton that gives the same answers on up to {} bytes of ASCII.",
            cover.longest
        );
        let inner = &mut scope.inner("cover", &doc);
        machine::declare(inner, &cover.automaton.machine);
        let printed = run::declare(inner, &cover.automaton.machine, &cover.run, "run");
        decoder::run_if_ascii(inner, &printed);
        let body = format!(
            "if input.len() > {} {{\n    return None;\n}}\nSome(is_final(run_if_ascii(START, input)?))",
            cover.longest
        );
        inner.function(ALWAYS, "fn decide(input: &[u8]) -> Option<bool>", body);
        decide = "if let Some(answer) = cover::decide(input) {\n    return answer;\n}\n".into();
    }
    // The loop for short inputs is small, and a call would be a fifth of its time.
    let is_small = matches!(accepts.run.for_short_inputs(), Run::Pairs(_))
        && matches!(accepts.encoding, Encoding::Bytes | Encoding::Spelled(None));
    scope.function(
        if is_small { "#[inline]" } else { "" },
        "fn decide(input: &[u8]) -> bool",
        decide + "is_final(run(START, input))",
    );

    let machine = &accepts.automaton.machine;
    let Encoding::Utf8 { decoder, narrowing } = &accepts.encoding else {
        machine::declare(scope, machine);
        scope.function("", "const fn is_dead(state: State) -> bool", "state == DEAD");
        match &accepts.encoding {
            Encoding::Spelled(Some(chars)) => with_unspelled(scope, accepts, chars),
            _ => _ = run::declare(scope, machine, &accepts.run, "run"),
        }
        return;
    };
    characters::decoding(scope, &machine.alphabet);
    let run = match accepts.run {
        Run::Match => "input.iter().fold(state, |state, &byte| step(state, byte))",
        _ => "run_whole_characters(state, input)",
    };
    scope.function(ALWAYS, RUN, run);
    let inner = &mut scope.inner("chars", "The automaton, on characters.");
    machine::declare(inner, machine);
    inner.function("", "const fn is_dead(state: State) -> bool", "state == DEAD");
    decoder::wide_class(inner, decoder);
    let ascii = run::declare(inner, machine, &accepts.run, "run");
    decoder::run_if_ascii(inner, &ascii);
    let ascii = run::Printed { root: out_of_line(inner, &ascii.root), ..ascii };
    let mut body = decoder::run_characters(inner, machine, decoder, &ascii);
    if let Some(narrowing) = narrowing {
        let narrowed = decoder::narrowed(inner, machine, narrowing);
        body.insert_str(0, &decoder::try_narrowing(narrowing, "Boxes", &ascii.root, &narrowed));
    }
    inner.function("", "fn run_characters(state: State, input: &[u8]) -> State", body);
}

/// Declares a copy of the function `name` for its many callers to share, and gives its name.
fn out_of_line(scope: &mut Scope, name: &str) -> String {
    scope.function(
        NEVER,
        "fn run_bytes(state: State, input: &[u8]) -> State",
        format!("{name}(state, input)"),
    );
    "run_bytes".into()
}

/// Declares `run` for an automaton on bytes whose long inputs are narrowed.
fn with_unspelled(scope: &mut Scope, accepts: &Accepts, chars: &Unspelled) {
    let (outer, machine) = (&accepts.automaton.machine, &chars.automaton.machine);
    let inner = &mut scope.inner("chars", "The automaton on characters, for narrowed input.");
    machine::declare(inner, machine);
    decoder::wide_class(inner, &chars.decoder);
    let narrowed = decoder::narrowed(inner, machine, &chars.narrowing);

    let ids = chars.counterparts.iter().map(|&state| outer.id(Some(state))).chain([outer.id(None)]);
    scope.item(format!(
        "/// What each state of `chars` is here.\nconst COUNTERPARTS: [State; {}] = {};",
        chars.counterparts.len() + 1,
        list(ids)
    ));
    scope.function(
        "/// A state inside a character dies, because `input` begins a new one.",
        "fn run_narrowed(state: State, input: &[u8]) -> State",
        format!(
            "let state = COUNTERPARTS.iter().position(|&known| known == state).map_or(chars::DEAD, |at| at as chars::State);\n\
             COUNTERPARTS[chars::{narrowed}(state, input) as usize]"
        ),
    );
    let on_bytes = run::declare(scope, outer, &accepts.run, "run_spelled").root;
    let shared = out_of_line(scope, &on_bytes);
    let tries = decoder::try_narrowing(&chars.narrowing, "chars::Boxes", &shared, "run_narrowed");
    scope.function(ALWAYS, RUN, format!("{tries}{on_bytes}(state, input)"));
}
