//! The code of `accepts`, which decides whether a whole input is in the language.
//!
//! `runtime/api/accepts.rs` has the public functions. They are written against `State`, `START`,
//! `step`, `is_final`, `is_dead`, `run` and `decide`, which are declared here.
//!
//! An automaton on bytes supplies those directly. One on characters is declared in an inner module
//! `chars`, and `runtime/api/decode.rs` turns it into one on bytes.

mod decoder;
mod machine;
mod run;

use self::run::{RunFunctions, run_function};
use super::characters;
use super::scope::Scope;
use super::syntax::*;
use crate::plan::accepts::characters::{Decoder, Narrowing};
use crate::plan::accepts::cover::Cover;
use crate::plan::accepts::run::Run;
use crate::plan::accepts::{Accepts, Encoding, NarrowedTwin};
use crate::runtime;

/// Declares the API, and all that it calls.
pub(super) fn declare(scope: &mut Scope, accepts: &Accepts) {
    scope.paste_api(runtime::ACCEPTS);
    declare_decide(scope, accepts);
    match &accepts.encoding {
        Encoding::Utf8 { decoder, narrowing } => {
            declare_on_characters(scope, accepts, decoder, narrowing.as_deref());
        }
        Encoding::Expanded(Some(twin)) => {
            declare_machine(scope, accepts);
            declare_narrowing_run(scope, accepts, twin);
        }
        Encoding::Bytes | Encoding::Expanded(None) => {
            declare_machine(scope, accepts);
            run::declare(scope, &accepts.automaton.machine, &accepts.run, "run");
        }
    }
}

fn declare_machine(scope: &mut Scope, accepts: &Accepts) {
    machine::declare(scope, &accepts.automaton.machine);
    scope.declare(function("const fn is_dead(state: State) -> bool", "state == DEAD"));
}

/// Declares `decide`, which asks the cover automaton first if there is one.
fn declare_decide(scope: &mut Scope, accepts: &Accepts) {
    let mut body = Block::default();
    if let Some(cover) = &accepts.cover {
        declare_cover(scope, cover);
        body.push(if_(let_matches("Some(answer)", "cover::decide(input)"), return_("answer")));
    }
    body.push(value("is_final(run(START, input))"));
    // The loop for short inputs is small, and a call would be a fifth of its time.
    let is_small = matches!(accepts.run.for_short_inputs(), Run::Pairs(_))
        && matches!(accepts.encoding, Encoding::Bytes | Encoding::Expanded(None));
    let inline = is_small.then_some(Inline::Hint);
    scope.declare(function("fn decide(input: &[u8]) -> bool", body).inline(inline));
}

/// Declares the module `cover`, whose `decide` gives `None` for an input that it cannot decide.
fn declare_cover(scope: &mut Scope, cover: &Cover) {
    let doc = format!(
        "A smaller automaton that gives the same answers on up to {} bytes of ASCII.",
        cover.longest
    );
    let scope = &mut scope.inner("cover", &doc);
    machine::declare(scope, &cover.automaton.machine);
    let functions = run::declare(scope, &cover.automaton.machine, &cover.run, "run");
    decoder::declare_run_if_ascii(scope, &functions);
    let body = block![
        if_(binary("input.len()", ">", cover.longest), return_("None")),
        value("Some(is_final(run_if_ascii(START, input)?))"),
    ];
    scope.declare(inlined("fn decide(input: &[u8]) -> Option<bool>", body));
}

/// Declares an automaton on characters as the module `chars`, and the decoding that feeds it.
fn declare_on_characters(
    scope: &mut Scope,
    accepts: &Accepts,
    decoder: &Decoder,
    narrowing: Option<&Narrowing>,
) {
    let machine = &accepts.automaton.machine;
    characters::declare_decoding(scope, &machine.alphabet);
    let run = match accepts.run {
        Run::Match => run::step_by_step("input"),
        _ => atom("run_whole_characters(state, input)"),
    };
    scope.declare(run_function("run", run).inline(Inline::Always));

    let scope = &mut scope.inner("chars", "The automaton, on characters.");
    declare_machine(scope, accepts);
    decoder::declare_wide_class(scope, decoder);
    let ascii = run::declare(scope, machine, &accepts.run, "run");
    decoder::declare_run_if_ascii(scope, &ascii);
    let ascii = RunFunctions { root: declare_out_of_line(scope, &ascii.root), ..ascii };
    let decoding = decoder::run_characters(scope, machine, decoder, &ascii);
    let attempts = narrowing.map(|narrowing| {
        let on_narrowed = decoder::declare_narrowed(scope, machine, narrowing);
        decoder::try_narrowing(narrowing, "Boxes", &ascii.root, on_narrowed)
    });
    scope.declare(run_function("run_characters", block![attempts, value(decoding)]));
}

/// Declares one copy of the inlined function `name` for its many callers to share, and returns the
/// name of the copy.
fn declare_out_of_line(scope: &mut Scope, name: &str) -> String {
    const COPY: &str = "run_bytes";
    scope.declare(run_function(COPY, call!(name, "state", "input")).inline(Inline::Never));
    COPY.into()
}

/// Declares `run` for an automaton on bytes whose long inputs are narrowed, and are then read by
/// the equivalent automaton on characters.
fn declare_narrowing_run(scope: &mut Scope, accepts: &Accepts, twin: &NarrowedTwin) {
    let on_bytes = &accepts.automaton.machine;
    let on_characters = &twin.automaton.machine;
    let inner = &mut scope.inner("chars", "The automaton on characters, for narrowed input.");
    machine::declare(inner, on_characters);
    decoder::declare_wide_class(inner, &twin.decoder);
    let narrowed = decoder::declare_narrowed(inner, on_characters, &twin.narrowing);

    let live_states = twin.counterparts.iter().map(|&state| on_bytes.id(Some(state)));
    let counterparts = array(live_states.chain([on_bytes.id(None)]));
    let type_name = array_type("State", twin.counterparts.len() + 1);
    scope.declare(
        const_("COUNTERPARTS", type_name, counterparts)
            .doc("The equivalent of each state of `chars`."),
    );
    let inner_state = atom("COUNTERPARTS.iter().position(|&counterpart| counterpart == state)")
        .method("map_or", ["chars::DEAD", "|at| at as chars::State"]);
    let inner_end = call!(format!("chars::{narrowed}"), "state", "input");
    let body = block![
        let_("state", inner_state),
        value(atom("COUNTERPARTS").index(inner_end.cast("usize")))
    ];
    scope.declare(
        run_function("run_narrowed", body)
            .doc("A state inside a character dies, because `input` begins a new one."),
    );

    let expanded = run::declare(scope, on_bytes, &accepts.run, "run_expanded").root;
    let shared = declare_out_of_line(scope, &expanded);
    let attempts = decoder::try_narrowing(&twin.narrowing, "chars::Boxes", &shared, "run_narrowed");
    let body = block![attempts, value(call!(expanded, "state", "input"))];
    scope.declare(run_function("run", body).inline(Inline::Always));
}
