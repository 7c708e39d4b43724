//! Prefilters, the precheck and the shortcuts to groups, as emitted code against `regex`.

use fastrand::Rng;
use regc_codegen::internals::simulated;
use regc_codegen::{Api, Builder, Kernel};

use crate::differential::search_case;
use crate::support::emitted::{Case, assert_agree};
use crate::support::plans::{LEVELS, has, missing};
use crate::support::random::{self, Grammar};
use crate::support::size::Size;

const SCRIPTS: [&str; 7] = [
    "etaoinshrdlk_-",
    "etaoinshr",
    "оеаинтсрвл",
    "αοτεινπρσ",
    "يالمونتر",
    "कखगनतरसिा",
    "的一是不了人我在",
];

/// Runs the cases of `count` seeds, whose plans must have all `marks` between them, or a sample.
fn assert_seeds_agree(size: Size, case_of: impl Fn(u64) -> Case, count: u64, marks: &[&str]) {
    let cases: Vec<_> = size.seeds(count).map(case_of).collect();
    if size.is_long() {
        assert_eq!(missing(cases.iter().map(|case| &case.builder), marks), [""; 0]);
    }
    cases.chunks(60).for_each(|cases| assert_agree(cases, false));
}

/// Returns `count` random words over the letters of `script`.
fn words(
    rng: &mut Rng,
    script: &str,
    count: usize,
    lengths: std::ops::Range<usize>,
) -> Vec<String> {
    let letters: Vec<_> = script.chars().collect();
    let word =
        |_| (0..rng.usize(lengths.clone())).map(|_| letters[rng.usize(..letters.len())]).collect();
    (0..count).map(word).collect()
}

/// Returns inputs with one of `words`, whole or damaged, at each distance from both ends, and dense
/// mixtures of them. Each word is followed by one of `between`.
fn inputs_with(rng: &mut Rng, words: &[String], between: &[&str]) -> Vec<Vec<u8>> {
    let mut word = || {
        let word = format!("{}{}", words[rng.usize(..words.len())], random::pick(rng, between));
        match rng.u32(..6) {
            0 => word.to_uppercase().into_bytes(),
            1 => word.as_bytes()[..rng.usize(..word.len())].into(),
            _ => word.into_bytes(),
        }
    };
    let mut inputs = Vec::new();
    for distance in (0..75).chain([140, 600]) {
        inputs.push(
            [vec![b'~'; distance], word(), vec![b'~'; distance % 4 * distance % 23]].concat(),
        );
        inputs.push((0..distance % 12).flat_map(|_| word()).collect());
    }
    inputs
}

/// A pattern for which the planner chooses `prefilter`, with some `words` that it matches.
struct Sample {
    prefilter: &'static str,
    pattern: &'static str,
    words: &'static [&'static str],
}

const SAMPLES: &[Sample] = &[
    Sample { prefilter: "probes", pattern: "[a-z]+ing", words: &["sing", "inning"] },
    Sample { prefilter: "shift_or", pattern: "[a-z]{8,13}", words: &["prefilter"] },
    Sample {
        prefilter: "long_run",
        pattern: "[^~,]{30,}",
        words: &["a run of no more than 33 symbols."],
    },
];

#[test]
fn each_sample_gets_its_prefilter_and_agrees_with_regex() {
    let rng = &mut Rng::with_seed(0);
    let mut cases = Vec::new();
    for Sample { prefilter, pattern, words } in SAMPLES {
        let words: Vec<_> = words.iter().map(|word| word.to_string()).collect();
        let case = search_case(pattern, false, None, None, &inputs_with(rng, &words, &["", ","]));
        assert!(has(&case.builder, prefilter), "{pattern} does not get {prefilter}");
        cases.push(case);
    }
    assert_agree(&cases, false);
}

/// An alternation of literals in one script.
pub fn literals_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let count = [1, 5, 12, 90][seed as usize % 4];
    let shortest = rng.usize(3..20);
    let words = words(rng, SCRIPTS[seed as usize % SCRIPTS.len()], count, shortest..shortest + 4);
    let pattern = format!("{}(?:{})", random::pick(rng, &["", "", "(?i)", r"\b"]), words.join("|"));
    let level = if rng.bool() { None } else { LEVELS[rng.usize(2..4)] };
    search_case(&pattern, false, level, None, &inputs_with(rng, &words, &["", " "]))
}

in_two_sizes!(literals_in_any_script_are_all_found);
fn literals_in_any_script_are_all_found(size: Size) {
    assert_seeds_agree(
        size,
        literals_case,
        42,
        &["prefix_hash: one position in", "teddy", "probes"],
    );
}

in_two_sizes!(alternatives_are_found_by_a_factor_of_each);
fn alternatives_are_found_by_a_factor_of_each(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let words = words(rng, SCRIPTS[0], 24, 3..7);
        let heads = if seed.is_multiple_of(2) {
            &[""][..]
        } else {
            &["", "", r"\b", "[0-9]+", "[a-z]{2,}-?"]
        };
        let rule = |word| {
            let tail = random::pick(rng, &["[a-z0-9]{2}", " ?= ?[^ ]+", "..", "[ =]+я"]);
            format!("{}{word}{tail}", random::pick(rng, heads))
        };
        let pattern = words.iter().map(rule).collect::<Vec<_>>().join("|");
        let inputs = inputs_with(rng, &words, &["", "12", "=x", " =я", "ab", "1"]);
        search_case(&pattern, false, LEVELS[seed as usize % 4], None, &inputs)
    };
    assert_seeds_agree(size, case_of, 8, &["pair_buckets: at the start", "pair_buckets: inside"]);
}

in_two_sizes!(the_precheck_rejects_no_match);
fn the_precheck_rejects_no_match(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let bytes = seed.is_multiple_of(5);
        let grammar = Grammar { bytes, assertions: false, lazy: true };
        let head = grammar.pattern(rng, 1);
        let tail = grammar.pattern(rng, 1);
        let pattern = match seed % 4 {
            0 => format!("^{head}{tail}$"),
            1 => format!("{head}(?:{tail}|0)$"),
            2 => format!("0{head}(.*?)k-{tail}"),
            _ => format!("([^-]+)-{tail}"),
        };
        let mut input = |number: usize| {
            let first = random::input(rng, number % 6);
            let second = random::input(rng, number % 6);
            let gap = " ".repeat([0, 0, 20, 600][number % 4]);
            match number % 3 {
                0 => first,
                _ => [b"0", &first[..], gap.as_bytes(), b"k-", &second[..]].concat(),
            }
        };
        let inputs: Vec<_> = (0..150).map(&mut input).collect();
        search_case(&pattern, bytes, LEVELS[rng.usize(..4)], None, &inputs)
    };
    assert_seeds_agree(
        size,
        case_of,
        48,
        &["precheck: length", "precheck: last byte", "precheck: later part"],
    );
}

in_two_sizes!(a_match_within_its_bounds_has_the_groups_of_the_pattern);
fn a_match_within_its_bounds_has_the_groups_of_the_pattern(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar { bytes: false, assertions: rng.bool(), lazy: true };
        let head = grammar.pattern(rng, 1);
        let tail = grammar.pattern(rng, 2);
        let gap = random::pick(rng, &[".{0,4}", "[ab]{1,6}?", "[^c]{2,5}", "(?:.{0,3}?)?"]);
        let inputs: Vec<_> = (0..40).map(|number| random::input(rng, 2 + number)).collect();
        let case = search_case(&format!("[ab]{head}({gap}){tail}"), false, None, None, &inputs);
        Case { builder: simulated(case.builder, false), ..case }
    };
    assert_seeds_agree(size, case_of, 50, &["unbounded"]);
    let real = Builder::pattern(r"Safari.{1,300}(OPR)/(\d+)").api([Api::Captures]);
    assert!(has(&real, "unbounded: up to 300 bytes"));
}

in_two_sizes!(a_table_with_many_groups_sets_only_those_of_its_match);
fn a_table_with_many_groups_sets_only_those_of_its_match(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar { bytes: false, assertions: false, lazy: true };
        let mut group = || format!("({})", grammar.pattern(rng, 0));
        let branches: Vec<_> =
            (0..4).map(|_| format!("{}{}{}+", group(), group(), group())).collect();
        let pattern = format!("{}|{}?", branches.join("|"), group());
        let inputs: Vec<_> = (0..30).map(|number| random::input(rng, 2 + number)).collect();
        search_case(&pattern, false, None, Some(Kernel::Table), &inputs)
    };
    assert_seeds_agree(size, case_of, 20, &["table"]);
}
