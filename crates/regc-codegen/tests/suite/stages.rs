//! Seeded properties of the stages, without emitted code.

use std::collections::BTreeMap;

use fastrand::Rng;
use regc_codegen::internals::{Compiler, Interpreter, Options, Origin, Program};
use regc_codegen::{Api, Builder, Stage, Syntax};
use regc_subset::{Dfa, DfaId, Policy, determinize, determinize_with_subsets};
use regc_thompson::{ClassId, ContextId, Id, Label};

use crate::support::oracle::Oracle;
use crate::support::random::{self, Grammar};
use crate::support::{Scratch, files_in, load, setting};

/// Runs the ε-NFA on sets of states, sharing no code with the subset construction.
fn simulate(program: &Program, input: &[u8]) -> bool {
    let nfa = &program.nfa;
    let alphabet = program.alphabet();
    let classes: Vec<_> =
        Interpreter(program).symbols(input).map(|read| alphabet.class_of(read.symbol)).collect();
    let context =
        |at: usize| classes.get(at).map_or(ContextId::EDGE, |&class| alphabet.context_of(class));
    let mut pending: Vec<_> = nfa.entries()[0].iter().map(|&state| (state, 0)).collect();
    let mut seen = std::collections::HashSet::new();
    while let Some((state, at)) = pending.pop() {
        if seen.insert((state, at)) {
            pending.extend(nfa.edges(state).iter().filter_map(|edge| {
                match edge.label {
                    Label::Set(set) => alphabet
                        .classes(set)
                        .contains(classes.get(at)?)
                        .then_some((edge.to, at + 1)),
                    Label::Look(look) => alphabet
                        .satisfies(look, context(at.wrapping_sub(1)), context(at))
                        .then_some((edge.to, at)),
                    Label::Epsilon | Label::Tag(_) => Some((edge.to, at)),
                }
            }));
        }
    }
    seen.iter().any(|&(state, at)| at == classes.len() && nfa.is_accepting(state))
}

/// The number of live states by Moore's algorithm, on the DFA completed with a dead state.
fn naive_minimal_count(dfa: &Dfa, class_count: usize) -> usize {
    let states: Vec<Option<DfaId>> = dfa.states().map(Some).chain([None]).collect();
    let mut blocks: Vec<usize> = states
        .iter()
        .map(|state| usize::from(state.is_some_and(|state| dfa.is_accepting(state))))
        .collect();
    loop {
        let block = |state: Option<DfaId>| blocks[state.map_or(dfa.state_count(), Id::index)];
        let mut numbers = BTreeMap::new();
        let signature = |state: Option<DfaId>| {
            (
                block(state),
                ClassId::first(class_count)
                    .map(|class| block(state.and_then(|state| dfa.delta(state, class))))
                    .collect::<Vec<_>>(),
            )
        };
        let refined: Vec<_> = states
            .iter()
            .map(|&state| {
                let fresh = numbers.len();
                *numbers.entry(signature(state)).or_insert(fresh)
            })
            .collect();
        if refined == blocks {
            return numbers.len() - 1;
        }
        blocks = refined;
    }
}

#[test]
fn every_stage_agrees_with_regex_and_the_naive_minimizer() {
    let first = setting("REGC_SEED", 0);
    for seed in first..first + setting("REGC_PATTERNS", 1_000) {
        let rng = &mut Rng::with_seed(seed ^ 0xABCD_0000_0000);
        let bytes = seed.is_multiple_of(4);
        let pattern = Grammar { bytes, assertions: rng.bool(), lazy: true }.pattern(rng, 3);
        let (mut compiler, program) = load(
            &pattern,
            Options {
                syntax: Syntax::Regex,
                bytes,
                apis: vec![Api::Captures],
                ..Options::default()
            },
        );
        let stages = compiler.stages(&program, rng.bool()).unwrap();
        let oracle = Oracle::new(&pattern, bytes);
        assert_eq!(
            stages.min.state_count(),
            naive_minimal_count(&stages.dfa, program.alphabet().class_count()),
            "{pattern}"
        );
        let plan = compiler.plan(&program, None).unwrap();
        let interpreter = Interpreter(&program);
        for number in 0..30 {
            let input = random::input(rng, 1 + number / 4);
            let answers = [
                simulate(&program, &input),
                interpreter.accepts(&stages.dfa, &input),
                interpreter.accepts(&stages.min, &input),
            ];
            assert_eq!(
                answers,
                [oracle.accepts(&input); 3],
                "{pattern} on {}",
                input.escape_ascii()
            );
            assert_eq!(
                interpreter.matches(&plan, &input),
                oracle.captures(&input),
                "{pattern} on {}",
                input.escape_ascii()
            );
        }
    }
}

/// Only the general construction keeps its subsets.
#[test]
fn a_small_nfa_gets_the_dfa_of_the_general_construction() {
    let rng = &mut Rng::with_seed(9);
    let grammar = Grammar { bytes: false, assertions: false, lazy: true };
    let patterns = (0..400).map(|_| grammar.pattern(rng, 3));
    let edges = (120..130).map(|count| format!("a{{{count}}}")).chain([r"[^\s\S]".into()]);
    let patterns = patterns.chain(edges).map(|pattern| load(&pattern, Options::default()));
    let files = files_in("fixtures/automata").into_iter().filter_map(|path| {
        let mut compiler = Compiler::new(Options::default(), Default::default());
        let program = compiler.load(&Origin::File(path).read(&Default::default()).ok()?).ok()?;
        Some((compiler, program))
    });
    let files: Vec<_> = files.collect();
    assert!(files.len() > 3);
    for (mut compiler, program) in patterns.chain(files) {
        for policy in [false, true].map(|whole_subsets| Policy::Language { whole_subsets }) {
            let nfa = &program.nfa;
            let alphabet = program.alphabet();
            let budget = &mut compiler.budget;
            let general = determinize_with_subsets(nfa, alphabet, policy, budget).unwrap().dfa;
            let small = determinize(nfa, alphabet, policy, budget).unwrap();
            assert_eq!(format!("{small:?}"), format!("{general:?}"), "{nfa:?}");
        }
    }
}

#[test]
fn a_long_list_of_words_keeps_its_language_and_its_preferences() {
    let scratch = Scratch::new();
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let letters = &["a", "b", "я", "ю", "-", "#", "&", "~", " "][..2 + seed as usize % 8];
        let word = |rng: &mut Rng, lengths| -> String {
            (0..rng.usize(lengths)).map(|_| random::pick(rng, letters)).collect()
        };
        // Words are prefixes of each other in either order, and some lines are more than words.
        let line = |rng: &mut Rng| match rng.u32(..300) {
            0 if seed % 3 == 0 => word(rng, 1..5) + "|",
            1 if seed % 2 == 0 => word(rng, 2..5) + random::pick(rng, &["(b)?", "a+", r"\b", "."]),
            2..60 => word(rng, 2..6) + "|" + &word(rng, 9..16),
            _ => word(rng, 3..14),
        };
        let lines: Vec<_> = (0..700).map(|_| line(rng).replace("# ", "#")).collect();
        let file = scratch.file("words.re", format!("a{}", lines.join("\n")));
        assert!(lines.concat().len() > 4_096, "the list is too short to be read as a tree");
        let oracle = Oracle::new(&format!("a{}", lines.join("|")), false);
        let options =
            Options { syntax: Syntax::Regex, apis: vec![Api::Captures], ..Options::default() };
        let mut compiler = Compiler::new(options, Default::default());
        let program =
            compiler.load(&Origin::File(file.into()).read(&Default::default()).unwrap()).unwrap();
        let stages = compiler.stages(&program, false).unwrap();
        assert_eq!(
            stages.min.state_count(),
            naive_minimal_count(&stages.dfa, program.alphabet().class_count())
        );
        let plan = compiler.plan(&program, None).unwrap();
        let interpreter = Interpreter(&program);
        for line in &lines {
            let input = (line.replace('|', "") + &word(rng, 0..3)).into_bytes();
            assert_eq!(
                interpreter.accepts(&stages.min, &input),
                oracle.accepts(&input),
                "seed {seed}"
            );
            assert_eq!(interpreter.matches(&plan, &input), oracle.captures(&input), "seed {seed}");
        }
    }
}

#[test]
fn equal_languages_give_equal_code() {
    let body = |pattern: &str| {
        Builder::pattern(pattern).generate().unwrap().lines().skip(2).collect::<Vec<_>>().join("\n")
    };
    for [left, right] in [["(a∪b)*", "(a*b*)*"], ["a(ba)*", "(ab)*a"], ["(a∪b∪c)d", "[a-c]d|bd"]]
    {
        assert_eq!(body(left), body(right));
    }
}

#[test]
fn thompson_and_subsets_give_the_textbook_counts() {
    let rows = |stage| Builder::pattern("(a∪b)*abb").show(stage).unwrap().lines().count() - 1;
    assert_eq!([Stage::Nfa, Stage::Dfa, Stage::Min].map(rows), [11, 5, 4]);
}
