//! Every kernel of `accepts`, compiled and run on inputs that cover every transition.

use std::collections::HashSet;

use fastrand::Rng;
use regc_codegen::internals::{
    MinDfa, MinId, Options, Program, ShortestPaths, spell, spell_classes,
};
use regc_codegen::{Builder, Isa, Kernel};
use regc_thompson::{ClassId, Id};

use crate::support::emitted::{Case, assert_agree};
use crate::support::load;
use crate::support::oracle::Oracle;
use crate::support::plans::{LEVELS, at_level, missing};
use crate::support::size::Size;

const PATTERNS: [&str; 25] = [
    "a(bab)*|a(ba)*",
    "(ab|aba)*",
    "[ab]*a[ab]{2}",
    r#"("[^"]*",)*"#,
    r"(\w+ )*",
    r"([а-я]{1,3}[€.]\d){2,}",
    "([0-9a-f]{2}:|[x-z]{3}-|=;)*",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    "([ad][be]|[cf]g|h[a-c]|ii)*",
    "[ab]*a[ab]{4}",
    "((north|south|east|west|up|down) [0-9]+[,;])*",
    "[ab]*a[ab]{8}",
    r"(\pL{130} )*",
    r"[^\s\S]",
    "[a-z_][a-z0-9_]{0,260}",
    r"\d{12}(\w{1,140}-)*",
    r"\d{4}-\d\d-\d\dT\d\d:\d\d(\.\d+)?Z",
    r#"(\x00[\x01-\x7F]"\\[\x00-~]{6}[a-c]{1,2};)+"#,
    "((GET|PUT|DELETE|HEAD)[A-Z]{120})*",
    "[a-e]*(abcde|edcba)[a-e]*",
    r"\d{4}-\d\d-\d\d",
    "[0-9]{4}-[01][0-9]-[0-3][0-9]x",
    r"(?:[0-9]{1,3}\.){3}[0-9]{1,3}",
    r"\w{2,12}€?",
    r"(?:[a-zа-я]+[ ,]|[€𝛃]\d)*",
];
const KERNELS: [Kernel; 7] = [
    Kernel::Match,
    Kernel::Shift,
    Kernel::Stride,
    Kernel::Table,
    Kernel::Packed,
    Kernel::Classify,
    Kernel::Shuffle,
];

/// A shortest way from each state to acceptance.
fn endings(dfa: &MinDfa) -> Vec<Vec<ClassId>> {
    let mut endings: Vec<_> =
        dfa.states().map(|state| dfa.is_accepting(state).then(Vec::new)).collect();
    while endings.contains(&None) {
        let known = endings.clone();
        for state in dfa.states().filter(|state| known[state.index()].is_none()) {
            endings[state.index()] = dfa.edges(state).iter().find_map(|edge| {
                Some([&[edge.class], &known[edge.to.index()].as_ref()?[..]].concat())
            });
        }
    }
    endings.into_iter().flatten().collect()
}

/// For each state and class: the way there, the lowest and the highest symbol, and the way on.
/// Then walks of each length around the kernels' blocks, whole and damaged.
fn inputs(program: &Program, dfa: &MinDfa) -> Vec<Vec<u8>> {
    let alphabet = program.alphabet();
    let paths = ShortestPaths::new(dfa);
    let endings = endings(dfa);
    let ending = |state: Option<MinId>| {
        state.map_or(Vec::new(), |state| spell_classes(&endings[state.index()], alphabet))
    };
    let mut inputs = vec![Vec::new(), b"\xFF".to_vec()];
    for (state, class) in dfa
        .states()
        .flat_map(|state| ClassId::first(alphabet.class_count()).map(move |class| (state, class)))
    {
        let ranges = alphabet.members(class).ranges();
        for symbol in ranges
            .first()
            .map(|range| range.0)
            .into_iter()
            .chain(ranges.last().map(|range| range.1))
        {
            let prefix =
                [spell_classes(&paths.to(state), alphabet), spell([symbol], alphabet.unit())]
                    .concat();
            inputs.extend([[&prefix[..], &ending(dfa.delta(state, class))].concat(), prefix]);
        }
    }
    let rng = &mut Rng::with_seed(2);
    for length in
        (0..140).chain(250..262).chain(505..520).chain([1_030, 4_090, 4_100, 9_000, 40_000, 70_000])
    {
        let mut input = Vec::new();
        let mut state = dfa.start();
        let ceiling = [0x80, 0x800, u32::MAX][rng.usize(..3)];
        while let Some(edge) =
            state.and_then(|state| rng.choice(dfa.edges(state))).filter(|_| input.len() < length)
        {
            let ranges = alphabet.members(edge.class).ranges();
            let (low, high) =
                ranges[rng.usize(..ranges.partition_point(|range| range.0 < ceiling).max(1))];
            input.extend(spell([rng.u32(low..=high.min(ceiling - 1).max(low))], alphabet.unit()));
            state = Some(edge.to);
        }
        input.extend(ending(state));
        inputs.push(input.clone());
        if let Some(at) = rng.choice(0..input.len()) {
            input[at] = rng.u8(..);
            inputs.push(input);
        }
    }
    inputs
}

/// Each of the patterns as the planner has it, with `--simd`.
pub fn planned_cases(size: Size) -> impl Iterator<Item = Case> {
    size.sample(4, PATTERNS).into_iter().map(|pattern| {
        let (mut compiler, program) = load(pattern, Options::default());
        let inputs = inputs(&program, &compiler.stages(&program, false).unwrap().min);
        let expected = Oracle::new(pattern, false).verdicts(&inputs);
        Case {
            name: pattern.into(),
            builder: Builder::pattern(pattern).simd(true),
            asker: "accepts",
            expected,
        }
    })
}

in_two_sizes!(every_kernel_agrees_with_regex_on_every_transition);
fn every_kernel_agrees_with_regex_on_every_transition(size: Size) {
    let mut cases = Vec::new();
    for planned in planned_cases(size) {
        let pattern = planned.name.clone();
        let expected = planned.expected.clone();
        cases.push(planned);
        for kernel in KERNELS {
            let levels = if matches!(kernel, Kernel::Classify | Kernel::Shuffle) {
                &LEVELS[1..]
            } else {
                &LEVELS[..1]
            };
            for &level in levels {
                let builder = at_level(Builder::pattern(&pattern).kernel(kernel), level);
                match builder.generate() {
                    Ok(_) => {}
                    Err(error) if error.to_string().contains("does not fit") => continue,
                    Err(error) => panic!("{error}"),
                }
                cases.push(Case {
                    name: format!("{pattern} ({kernel:?}, {level:?})"),
                    builder,
                    asker: "accepts",
                    expected: expected.clone(),
                });
            }
        }
    }
    let marks = [
        "match",
        "shift_dfa",
        "pair_table",
        "bounded",
        "by_length",
        "speculative: stride 1",
        "speculative: stride 2",
        "one_chain: stride 1",
        "one_chain: stride 4",
        "packed",
        "classify",
        "shuffle",
        "vector: with avx2",
        "vector: with avx512",
        "decode",
        "class_by_suffix",
        "class_buffer",
        "narrowing",
    ];
    if size.is_long() {
        assert_eq!(missing(cases.iter().map(|case| &case.builder), &marks), [""; 0]);
    }
    assert_agree(&size.sample(4, cases), true);
}

/// Every beginning of a character that lacks a byte or more, and some of no character.
fn unfinished_characters() -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for lead in 0xC2..=0xF4 {
        all.push(vec![lead]);
        for second in (0x80..=0xBF).filter(|_| lead >= 0xE0) {
            all.push(vec![lead, second]);
            all.extend(
                (0x80..=0xBF).filter(|_| lead >= 0xF0).map(|third| vec![lead, second, third]),
            );
        }
    }
    all
}

#[test]
fn a_stream_is_dead_as_soon_as_no_character_can_save_it() {
    // The first class of each is what can begin a match. The others only cut it into more classes.
    let patterns = [
        (r"\p{Greek}", r"{20}", "decode"),
        (r"\w", r"{13}\d\p{Han}\p{Lu}", "decode"),
        (r"[\x{7FF}\x{FFF}\x{D7FF}\x{10000}\x{3F001}\x{10FFFF}]", r"\w{20}", "decode"),
        (r"\p{Lu}", r"\w*a\w{40}", "bit_set"),
    ];
    let inputs = unfinished_characters();
    let cases = patterns.map(|(first, rest, mark)| {
        let builder = Builder::pattern(format!("{first}{rest}")).simd(true).max_isa(Isa::Avx2);
        assert_eq!(missing([&builder], &[mark]), [""; 0]);
        let mut alive = HashSet::new();
        let all: String = ('\u{80}'..=char::MAX).collect();
        for member in regex::Regex::new(first).unwrap().find_iter(&all) {
            let bytes = member.as_str().as_bytes();
            alive.extend((1..bytes.len()).map(|length| &bytes[..length]));
        }
        let verdict = |input: &Vec<u8>| (input.clone(), (!alive.contains(&input[..])).to_string());
        let mut expected: Vec<_> = inputs.iter().map(verdict).collect();
        expected.push((b"\xCEa".into(), "true".into()));
        Case { name: first.into(), builder, asker: "is_dead", expected }
    });
    assert_agree(&cases, false);
}
