//! The `Regex` that is only tables, as macros give it where the build is not optimized, against the
//! `regex` crate.

use fastrand::Rng;
use regc_codegen::internals::{simulated, table_driven};
use regc_codegen::{Api, Builder, macros};

use crate::regex_api;
use crate::support::emitted::{Case, assert_agree, differences_after, with_max_overrun};
use crate::support::plans::{has, missing};
use crate::support::random::{self, Grammar};
use crate::support::size::Size;

/// A case that is table-driven if its pattern has room in the tables.
fn case_for_tables(pattern: &str, bytes: bool, inputs: &[Vec<u8>]) -> Case {
    let case = regex_api::case(pattern, bytes, inputs);
    Case { builder: table_driven(case.builder), ..case }
}

fn case(pattern: &str, bytes: bool, inputs: &[Vec<u8>]) -> Case {
    let case = case_for_tables(pattern, bytes, inputs);
    assert!(has(&case.builder, "table_driven"), "{pattern}");
    case
}

fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let bytes = seed.is_multiple_of(4);
    let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
    let head = grammar.pattern(rng, 2);
    let tail = grammar.pattern(rng, 2);
    // The last gap makes the DFAs too large, so that the filter is a relaxed one.
    let gap = random::pick(rng, &["", "", "|", "?", "{0}", ".*", "(?:a.{12}c)?"]);
    let inputs: Vec<_> = (0..12).map(|number| random::input(rng, 1 + 4 * number)).collect();
    let case = case_for_tables(&format!("({head}){gap}{tail}"), bytes, &inputs);
    let builder =
        if rng.u32(..5) == 0 { simulated(case.builder, rng.bool()) } else { case.builder };
    Case { builder, ..case }
}

/// `library` with tries that have no allowance to speak of, and a failure memo that is always on.
fn with_early_guards(library: String) -> String {
    let allowance = "tries::allowance(WORK_PER_BYTE, input)";
    assert!(library.contains(allowance));
    with_max_overrun(
        &library.replace(allowance, "WORK_PER_BYTE / 8 + tries::allowance(0, input)"),
        1,
    )
}

in_two_sizes!(every_method_agrees_with_regex_on_random_patterns);
fn every_method_agrees_with_regex_on_random_patterns(size: Size) {
    for cases in size.batches(150, random_case) {
        // A Unicode class beside raw bytes has too many states, and gets code.
        let with_code = cases.iter().filter(|case| !has(&case.builder, "table_driven")).count();
        assert!(with_code <= cases.len().div_ceil(20), "{with_code}");
        assert_agree(&cases, false);
        assert_eq!(differences_after(with_early_guards, &cases, false), [""; 0]);
    }
}

#[test]
fn each_automaton_that_is_too_large_has_a_stand_in() {
    // Their tags need more registers than the search has.
    let many_groups = format!("{}c", "(a)?(b)?".repeat(35));
    let plans = [
        (r"(\w+)@(\w+)", ["exact", "tagged"]),
        (r"a([ab]*)(.{0,12})@", ["relaxed", "tagged"]),
        (&many_groups, ["exact", "anchored"]),
        (r"(b)([ab]*a[ab]{20})?", ["exact", "pike"]),
        (r"(a).{0,300}(b).{0,300}c", ["relaxed", "pike"]),
    ];
    let rng = &mut Rng::with_seed(0);
    let pieces = ["a", "a", "b", "b", "ab", "abbaabab", "c", "@", "я", "\n"];
    let text = |length| (0..length).map(|_| random::pick(rng, &pieces)).collect::<String>();
    let inputs: Vec<_> = (0..60).map(text).map(Vec::from).collect();
    let cases = plans.map(|(pattern, marks)| {
        let case = case(pattern, false, &inputs);
        assert_eq!(missing([&case.builder], &marks), [""; 0], "{pattern}");
        case
    });
    assert_agree(&cases, false);
}

#[test]
fn groups_beyond_those_that_are_kept_are_found_again() {
    let letters: String = ('a'..='z').chain('A'..='Z').collect();
    let inputs = ["", "ab Z!aQ!", &letters].map(Vec::from);
    let patterns = ["([a-zA-Z])?".repeat(40), format!("(a){}(?<n>b)", "(!)?".repeat(70))];
    assert_agree(&patterns.map(|pattern| case(&pattern, false, &inputs)), false);
}

#[test]
fn boundaries_and_empty_matches_are_right_in_invalid_utf8() {
    let inputs =
        [&b"\xFFab \xC3"[..], "я é,€𝛃".as_bytes(), b"a\xFF\xD1\x8F\xFF", b""].map(Vec::from);
    let patterns = [r"\b", r"\B", r"\b\w+\b", r"^|\b{end}", "", r"(?-u)[^a]", r"(?m)^\W*$"];
    assert_agree(&patterns.map(|pattern| case(pattern, true, &inputs)), false);
}

#[test]
fn what_has_no_room_in_the_tables_gets_the_code_of_an_optimized_build() {
    let regex = |pattern: &str| Builder::pattern(pattern).api([Api::Regex]);
    let unoptimized = |builder: Builder| macros::expand(&table_driven(builder)).unwrap();
    for builder in [regex("a(?=bc)"), regex("(?:ab){2000}"), Builder::set(["a", "b"])] {
        assert_eq!(macros::expand(&builder).unwrap(), unoptimized(builder));
    }
    assert!(!unoptimized(regex(r"(\w+)@")).contains("fn "));
}
