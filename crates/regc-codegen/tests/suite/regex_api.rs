//! `--api regex` against the `regex` crate, method by method.

use std::convert::identity;

use fastrand::Rng;
use regc_codegen::internals::simulated;
use regc_codegen::{Api, Builder, Kernel, Syntax};

use crate::differential::with_kernel;
use crate::support::emitted::{
    Case, assert_agree, build_and_run, differences_after, with_max_overrun,
};
use crate::support::plans::{LEVELS, at_level, has};
use crate::support::random::{self, Grammar};
use crate::support::regc;
use crate::support::size::Size;

fn builder(pattern: &str, bytes: bool) -> Builder {
    Builder::pattern(pattern).syntax(Syntax::Regex).bytes(bytes).api([Api::Regex])
}

pub fn case(pattern: &str, bytes: bool, inputs: &[Vec<u8>]) -> Case {
    let expected = if bytes {
        let regex = regex::bytes::Regex::new(pattern).unwrap();
        let ask = |input: &[u8]| probe_regex!(regex::bytes, &regex, input, str::as_bytes);
        inputs.iter().map(|input| (input.clone(), ask(input))).collect()
    } else {
        let regex = regex::Regex::new(pattern).unwrap();
        let ask = |text: &str| probe_regex!(::regex, &regex, text, identity);
        let texts = inputs.iter().map(|input| String::from_utf8_lossy(input));
        texts.map(|text| (text.as_bytes().to_vec(), ask(&text))).collect()
    };
    let asker = if bytes { "bytes_regex" } else { "text_regex" };
    Case {
        name: format!("{pattern} (bytes: {bytes})"),
        builder: builder(pattern, bytes),
        asker,
        expected,
    }
}

fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let bytes = seed.is_multiple_of(4);
    let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
    let head = grammar.pattern(rng, 2);
    let tail = grammar.pattern(rng, 2);
    let name = random::pick(rng, &["", "?:", "?<n>"]);
    let pattern = format!("({name}{head}){}{tail}", random::pick(rng, &["", "", "|", "?", "{0}"]));
    let inputs: Vec<_> = (0..12).map(|number| random::input(rng, 1 + 2 * number)).collect();
    let case = case(&pattern, bytes, &inputs);
    let planned = at_level(case.builder, LEVELS[rng.usize(..4)]);
    let kernels = [Kernel::Table, Kernel::Stride, Kernel::Match];
    let builder = match rng.usize(..7) {
        6 => simulated(planned, false),
        number => with_kernel(planned, kernels.get(number).copied()),
    };
    Case { builder, ..case }
}

in_two_sizes!(every_method_agrees_with_regex_on_random_patterns);
fn every_method_agrees_with_regex_on_random_patterns(size: Size) {
    size.batches(80, random_case).for_each(|cases| assert_agree(&cases, false));
}

#[test]
fn groups_beyond_those_that_are_kept_are_found_again() {
    let letters = || ('a'..='z').chain('A'..='Z');
    let alternatives: Vec<_> = letters().map(|letter| format!("({letter})(!)?")).collect();
    let inputs = ["", "Z!aQ!", &letters().collect::<String>(), "abc"].map(Vec::from);
    let patterns = [
        alternatives.join("|"),
        "([a-zA-Z])?".repeat(40),
        format!("(a){}(?<n>b)", "(!)?".repeat(30)),
    ];
    assert_agree(&patterns.map(|pattern| case(&pattern, false, &inputs)), false);
}

#[test]
fn later_groups_are_found_again_by_the_dfa_or_the_nfa_that_found_them() {
    let empty = "()".repeat(25);
    let long = format!("a{}Z", "b".repeat(70));
    let inputs = ["", "a", "aab abZ a", "aaaaaaaaab aa", &long].map(Vec::from);
    let plans = [
        (r"(a)(?:.*Z)?(b)?(\b)?", "pike: linear"),
        (r"(a+).{1,100}(Z)", "pike: second pass"),
        (r"([ab]*)a([ab]{40})", "pike: where that cannot"),
    ];
    let cases = plans.map(|(pattern, mark)| {
        let case = case(&format!("{empty}{pattern}"), false, &inputs);
        assert!(has(&case.builder, mark), "{pattern}");
        case
    });
    assert_eq!(differences_after(|library| with_max_overrun(&library, 3), &cases, false), [""; 0]);
}

#[test]
fn a_unicode_boundary_works_on_bytes() {
    let inputs =
        [&b"\xFFab \xC3"[..], "я é,€".as_bytes(), b"a\xFF\xD1\x8F\xFF", b""].map(Vec::from);
    let patterns = [r"\b", r"\B", r"\b\w+\b", r"\b{start-half}|я", r"^|\b{end}"];
    assert_agree(&patterns.map(|pattern| case(pattern, true, &inputs)), false);
    // `regex::bytes` looks past the stray byte, sees the `a`, and finds no boundary.
    let stray = Case {
        name: "a boundary after a stray byte".into(),
        builder: Builder::pattern(r"\bb").bytes(true).api([Api::Find, Api::Captures]),
        asker: "search",
        expected: vec![(
            b"a\x80b".into(),
            "[2..3] [Some(2..3), Some(2..3), Some(2..3), None] [[Some(2..3)]]".into(),
        )],
    };
    assert_agree(&[stray], false);
    for pattern in [r"a*|\b", r"\b(?-u:\xFF)"] {
        assert!(regc(["compile", "--bytes", "--api=regex", pattern]).refused().contains("^^"));
    }
}

#[test]
fn an_iterator_carries_its_guard() {
    let rng = &mut Rng::with_seed(0);
    let inputs: Vec<_> = (0..40).map(|length| random::input(rng, 2 * length)).collect();
    let cases =
        ["[a-c]*0|(a)", "(?:[ab]{1,70}c?)*0|(b)|"].map(|pattern| case(pattern, false, &inputs));
    assert!(cases.iter().all(|case| has(&case.builder, "pike")));
    assert_eq!(differences_after(|library| with_max_overrun(&library, 1), &cases, false), [""; 0]);
}

#[test]
fn is_match_stops_at_the_first_sign_of_a_match() {
    // Each has a match that ends at 3, and one that goes on to the end.
    let text = format!(" ab {}", "ab ".repeat(100));
    let patterns = ["ab.*", r"a\w(?s:.*)\b", "[a-z]b.*|x", r"a.+\b", "(?:a|b)[ab ]+"];
    let ways: [fn(Builder) -> Builder; 5] = [
        identity,
        |builder| builder.kernel(Kernel::Table),
        |builder| builder.kernel(Kernel::Stride),
        |builder| builder.kernel(Kernel::Match),
        |builder| simulated(builder, false),
    ];
    let builders = patterns.iter().flat_map(|pattern| ways.map(|way| way(builder(pattern, false))));
    let modules: Vec<_> =
        builders.enumerate().map(|(number, each)| (format!("m{number}"), each)).collect();
    let all: String = modules.iter().map(|(name, _)| format!("emitted::{name}::REGEX,")).collect();
    let main = format!(
        "fn main() {{ print!(\"{{:?}}\", [{all}].map(|regex| regex.shortest_match({text:?}))) }}"
    );
    let library = Builder::modules(modules).generate().unwrap();
    assert_eq!(build_and_run(&library, &main, false, b"").ok(), format!("{:?}", [Some(3); 25]));
}

#[test]
fn the_types_have_a_module_of_their_own() {
    let clash = Builder::modules([("re", Builder::pattern("a"))]);
    assert!(clash.generate().is_ok());
    assert!(clash.api([Api::Regex]).generate().unwrap_err().to_string().contains("another name"));
    let main = r#"use emitted::{REGEX, re}; fn main() {
        let first: re::Regex = REGEX;
        let second: re::bytes::Regex = REGEX;
        print!("{:?}", (first.find(b"\xFFa"), second.replace(b"a", b"$0$0"), emitted::find("ba")));
    }"#;
    let printed = build_and_run(&builder("a", true).generate().unwrap(), main, false, b"").ok();
    assert_eq!(printed, r#"(Some(Match { start: 1, end: 2, bytes: "a" }), [97, 97], Some(1..2))"#);
}
