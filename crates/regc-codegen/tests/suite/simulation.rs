//! What takes the place of a DFA that would be too large, against the `regex` crate.

use fastrand::Rng;
use regc_codegen::internals::simulated;
use regc_codegen::{Api, Builder, Syntax};

use crate::differential::search_case;
use crate::support::emitted::{Case, assert_agree, build_and_run};
use crate::support::oracle::Oracle;
use crate::support::plans::{has, missing};
use crate::support::random::{self, Grammar};
use crate::support::size::Size;
use crate::support::{Scratch, regc};

fn accepts_case(pattern: &str, bytes: bool, inputs: &[Vec<u8>]) -> Case {
    Case {
        name: format!("accepts {pattern} (bytes: {bytes})"),
        builder: Builder::pattern(pattern).syntax(Syntax::Regex).bytes(bytes),
        asker: "accepts",
        expected: Oracle::new(pattern, bytes).verdicts(inputs),
    }
}

fn forced(case: Case) -> Case {
    Case { builder: simulated(case.builder, false), ..case }
}

fn random_cases(seed: u64) -> [Case; 2] {
    let rng = &mut Rng::with_seed(seed);
    let bytes = seed.is_multiple_of(5);
    let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
    // Bounds that the relaxed pattern drops.
    let bound = random::pick(rng, &["", "", "{0,9}", "{1,4}?", "{9}"]);
    let pattern = format!("(?:{}){bound}{}", grammar.pattern(rng, 1), grammar.pattern(rng, 3));
    let mut inputs: Vec<_> = (0..20).map(|number| random::input(rng, 1 + 3 * number)).collect();
    let search = search_case(&pattern, bytes, None, None, &inputs);
    let oracle = Oracle::new(&pattern, bytes);
    let first_match =
        |input: &Vec<u8>| Some(input[oracle.captures(input).first()?[0].clone()?].into());
    inputs.extend(inputs.iter().filter_map(first_match).collect::<Vec<_>>());
    let nests = rng.bool();
    [search, accepts_case(&pattern, bytes, &inputs)]
        .map(|case| Case { builder: simulated(case.builder, nests), ..case })
}

in_two_sizes!(simulated_random_patterns_agree_with_regex);
fn simulated_random_patterns_agree_with_regex(size: Size) {
    for pairs in size.batches(100, random_cases) {
        let cases: Vec<_> = pairs.into_iter().flatten().collect();
        assert!(
            cases.iter().all(|case| has(&case.builder, "pike") || has(&case.builder, "bit_set"))
        );
        assert_agree(&cases, false);
    }
}

#[test]
fn bounds_are_reached_and_passed() {
    let gap = |length: usize| "я-".chars().cycle().take(length).collect::<String>();
    let lengths = [0, 1, 49, 50, 51, 99, 100, 101];
    let pairs =
        lengths.into_iter().flat_map(|first| lengths.map(|second| (gap(first), gap(second))));
    let inputs: Vec<_> = pairs
        .map(|(first, second)| format!("foo{first}bar{second}baz").into_bytes())
        .chain(lengths.map(|length| format!("Zed/12.34{}Mobile", gap(length)).into()))
        .collect();
    let patterns = ["foo(.{0,50})bar.{0,50}baz", r"(Zed)/(\d+)\.(\d+).{1,100}Mobile"];
    let both = |pattern| {
        [search_case(pattern, false, None, None, &inputs), accepts_case(pattern, false, &inputs)]
    };
    let cases: Vec<_> = patterns.into_iter().flat_map(both).collect();
    assert_eq!(missing(cases.iter().map(|case| &case.builder), &["relaxed", "pike"]), [""; 0]);
    assert!(cases.iter().all(|case| case.builder.generate().unwrap().len() < 256 << 10));
    assert_agree(&cases, false);
}

in_two_sizes!(many_rules_with_gaps_agree_with_regex);
fn many_rules_with_gaps_agree_with_regex(size: Size) {
    let case = |(seed, before): (u64, &[&str])| {
        let rng = &mut Rng::with_seed(seed);
        let words: Vec<String> =
            (0..120).map(|_| (0..rng.usize(2..9)).map(|_| rng.lowercase()).collect()).collect();
        let rule = |word| {
            let before = random::pick(rng, before);
            let after = random::pick(rng, &[".{0,30}", "[a-z]{12,40}", "[ я]{1,20}?"]);
            format!("{before}{word}({after})[0-3]")
        };
        let pattern = words.iter().map(rule).collect::<Vec<_>>().join("|");
        let mut piece = |_| {
            words[rng.usize(..words.len())].clone()
                + random::pick(rng, &["", "", " ", "я", "1", "\n", "-"])
        };
        let inputs: Vec<_> =
            (0..60).map(|count| (0..count).map(&mut piece).collect::<String>().into()).collect();
        forced(search_case(&pattern, false, None, None, &inputs))
    };
    let rules = [(0, &[""][..]), (1, &["", r"\b", "(?m:^)", r"\B"]), (2, &["", r"\b", "[a-z]+-"])];
    let cases: Vec<_> = size.sample(3, rules).into_iter().map(case).collect();
    assert!(cases.iter().all(|case| has(&case.builder, "restarting")));
    assert_agree(&cases, false);
}

in_two_sizes!(copies_of_a_loop_that_can_be_empty_stay_small);
fn copies_of_a_loop_that_can_be_empty_stay_small(size: Size) {
    let rng = &mut Rng::with_seed(0);
    let inputs: Vec<_> = (0..30).map(|number| random::input(rng, 3 * number)).collect();
    let patterns = [
        r"(?:(?:(a)|b|\b)*?c?){300}a.{30}",
        r"(?:(?:(a*?)|(b)){200}c?)*a.{20}",
        r"(?:(?:a|b|\B){20}){20}a.{30}",
    ];
    let both = |pattern| {
        [search_case(pattern, false, None, None, &inputs), accepts_case(pattern, false, &inputs)]
    };
    let cases: Vec<_> = size.sample(3, patterns).into_iter().flat_map(both).collect();
    assert!(cases.iter().all(|case| case.builder.generate().unwrap().len() < 512 << 10));
    assert_agree(&cases, true);
}

#[test]
fn groups_may_be_many_and_far_apart() {
    let far =
        |length: usize| ["x".repeat(length), "a".repeat(length), "b".repeat(length), "c".into()];
    let inputs =
        [65_533, 65_534, 65_535, 65_536, 200_001].map(|length| far(length).concat().into());
    let many = "([a-c])(x)?".repeat(20);
    let cases = [
        search_case("x*y|(a+)(z)?(b+)(c)", false, None, None, &inputs),
        search_case(&many, false, None, None, &["abxc".repeat(15).into()]),
    ];
    assert_agree(&cases.map(forced), true);
}

in_two_sizes!(a_simulation_keeps_to_the_stack_that_its_plan_states);
fn a_simulation_keeps_to_the_stack_that_its_plan_states(size: Size) {
    size.sample(2, [4_000, 20_000]).into_iter().for_each(assert_keeps_to_its_stack);
}

fn assert_keeps_to_its_stack(count: u32) {
    let pattern = format!("([ab]*)a[ab]{{{count}}}");
    let builder = Builder::pattern(&pattern).api([Api::Accepts, Api::Find, Api::Captures]);
    let stats = regc(["stats", "--api=find,captures", &pattern]).ok();
    let stated = stats.split(" KiB of stack").next().unwrap().rsplit(' ').next().unwrap();
    let main = format!(
        r#"fn main() {{
        let work = || print!("{{:?}} {{}}", emitted::captures("a".repeat({count} + 2)).unwrap().get(1), emitted::accepts("ab"));
        std::thread::Builder::new().stack_size(({stated} + 24 + 8) << 10).spawn(work).unwrap().join().unwrap();
    }}"#
    );
    assert_eq!(
        build_and_run(&builder.generate().unwrap(), &main, true, b"").ok(),
        "Some(0..1) false"
    );
}

#[test]
fn match_answers_where_only_a_dfa_is_refused() {
    let pattern = "[ab]*a[ab]{40}";
    let text = format!("ba{}", "b".repeat(40));
    assert!(regc(["match", pattern, &text]).ok().starts_with("accept"));
    assert_eq!(regc(["match", pattern, &text[2..]]).status, 1);
    assert!(regc(["match", "--api=find", pattern, &format!(" {text}b")]).ok().contains("1..43"));
}

#[test]
fn an_output_above_one_mebibyte_is_warned_of() {
    let scratch = Scratch::new();
    let messages =
        |pattern| regc(["compile", "--dfa-only", pattern, "-o", &scratch.path("out.rs")]).stderr;
    assert!(messages("[ab]*a[ab]{17}").contains("MiB"));
    assert_eq!(messages("[ab]*a[ab]{12}"), "");
}
