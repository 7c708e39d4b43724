//! Round trips through every format, and the language operations against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use regc_codegen::internals::{Interpreter, Options};

use crate::support::random::{self, Grammar};
use crate::support::size::Size;
use crate::support::{Scratch, all_strings, files_in, load, regc, regc_command, run};

/// Each format, with the extension of a file that holds it.
const FORMATS: [(&str, &str); 7] = [
    ("table", "fa"),
    ("fa", "fa"),
    ("json", "json"),
    ("jff", "jff"),
    ("dot", "dot"),
    ("tikz", "tex"),
    ("regex", "re"),
];

fn assert_round_trips(source: &[&str], flags: &[&str]) {
    let scratch = Scratch::new();
    for (stage, (format, extension)) in
        ["nfa", "dfa", "min"].into_iter().flat_map(|stage| FORMATS.map(|format| (stage, format)))
    {
        let copy = scratch.path(&format!("copy.{extension}"));
        let show = [&["show", "--stage", stage, "--format", format, "-o", &copy], flags, source];
        // With no Graphviz to run, a picture takes a fraction of the time.
        let shown = run(regc_command(show.concat()).env("PATH", ""), b"");
        if format == "jff" && shown.stderr.contains("a JFLAP file cannot hold") {
            continue;
        }
        shown.ok();
        let compared = regc([&["equiv", "-f", &copy], flags, source].concat());
        assert_eq!(
            compared.stdout,
            "equal\n",
            "{source:?} as {stage} {format}: {}\n{}",
            compared.stderr,
            std::fs::read_to_string(copy).unwrap()
        );
    }
}

in_two_sizes!(fixtures_and_random_expressions_read_back_to_the_same_language);
fn fixtures_and_random_expressions_read_back_to_the_same_language(size: Size) {
    for file in files_in("fixtures/automata") {
        assert_round_trips(&["-f", file.to_str().unwrap()], &[]);
    }
    for seed in size.seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let bytes = seed % 6 == 0;
        let pattern = if seed % 3 == 1 {
            random::textbook(rng, 3) + "∪∅"
        } else {
            Grammar { bytes, assertions: seed % 4 == 0, lazy: false }.pattern(rng, 2)
        };
        assert_round_trips(&["--", &pattern], if bytes { &["--bytes"] } else { &[] });
    }
    for pattern in [
        r"[\p{XID_Start}_]\p{XID_Continue}*",
        r"[\w--\d]\d[\pL--\p{Lu}]",
        "a{2,300}",
        r"[$%&^_~…∈]x|[Σa]y|[+;/]z|[-→]|[09]|[`<>]",
        r##"[∪εΣ#,'"\\{}\[\]|:= \t\x00-]x|ε|#|,|'|\\|\{|-"##,
    ] {
        assert_round_trips(&["--", pattern], &[]);
    }
    assert_round_trips(&["--", "(a+b)*\\+!"], &["--syntax", "jflap"]);
}

in_two_sizes!(random_automata_with_awkward_names_read_back_and_keep_them);
fn random_automata_with_awkward_names_read_back_and_keep_them(size: Size) {
    let names = [
        "q0", "∅", "{a,b}", "a b", "→", "*", "δ", "#", "|", "=", "\"", "'", "-", "start:", "\n",
        "", "</x>&", "[", "\\", "q0'", "A",
    ];
    let symbols =
        ["a", "ε", "λ", ",", " ", "#", "|", "{", "]", "<", "\n", "∅", "=", "*", "[0-9]", "δ"];
    let scratch = Scratch::new();
    for seed in size.seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.choose_multiple(names, 3);
        let alphabet = rng.choose_multiple(symbols, 2);
        let edges: Vec<_> = (0..6).map(|_| serde_json::json!({"from": states[rng.usize(..3)], "on": alphabet.get(rng.usize(..3)), "to": states[rng.usize(..3)]})).collect();
        let rows: Vec<_> = states
            .iter()
            .map(|name| serde_json::json!({"name": name, "accepting": rng.bool()}))
            .collect();
        let json = serde_json::json!({"alphabet": alphabet, "start": states[..1 + seed as usize % 2], "states": rows, "transitions": edges});
        let file = scratch.file("source.json", json.to_string());
        assert_round_trips(&["-f", &file], &[]);

        let as_fa =
            scratch.file("copy.fa", regc(["show", "--stage=nfa", "--format=fa", "-f", &file]).ok());
        let copy: serde_json::Value = serde_json::from_str(
            &regc(["show", "--stage=nfa", "--format=json", "-f", &as_fa]).ok(),
        )
        .unwrap();
        assert_eq!(copy["states"], json["states"]);
    }
}

#[test]
fn what_show_prints_can_be_piped_back() {
    for (format, _) in FORMATS {
        let shown = regc(["show", "--format", format, "(ab∪aba)*"]).ok();
        assert_eq!(
            run(&mut regc_command(["equiv", "-f", "-", "(ab∪aba)*"]), shown.as_bytes()).ok(),
            "equal\n",
            "{format}"
        );
    }
}

const LENGTH: usize = 6;
type Language = BTreeSet<String>;

/// A random expression, and its strings of up to `LENGTH` symbols, worked out on sets.
fn boolean(rng: &mut Rng, depth: u32) -> (String, Language) {
    let concat = |a: &Language, b: &Language| -> Language {
        a.iter()
            .flat_map(|x| b.iter().map(move |y| format!("{x}{y}")))
            .filter(|s| s.len() <= LENGTH)
            .collect()
    };
    if depth == 0 {
        let (text, strings): (&str, &[&str]) =
            [("a", &["a"][..]), ("b", &["b"]), ("Σ", &["a", "b"]), ("ε", &[""]), ("∅", &[])]
                [rng.usize(..5)];
        return (text.into(), strings.iter().map(|string| string.to_string()).collect());
    }
    let (x, left) = boolean(rng, depth - 1);
    let (y, right) = boolean(rng, depth - 1);
    match rng.u32(..7) {
        0 | 1 => (format!("({x}{y})"), concat(&left, &right)),
        2 => (format!("({x}∪{y})"), &left | &right),
        3 => (format!("({x}∩{y})"), &left & &right),
        4 => (format!("({x}∖{y})"), &left - &right),
        5 => (format!("(¬{x})"), &all_strings(&["a", "b"], LENGTH).into_iter().collect() - &left),
        _ => (
            format!("({x})*"),
            (0..LENGTH)
                .fold(Language::from([String::new()]), |star, _| &star | &concat(&star, &left)),
        ),
    }
}

#[test]
fn boolean_operations_agree_with_brute_force() {
    for seed in 0..400 {
        let (pattern, language) = boolean(&mut Rng::with_seed(seed), 4);
        let (mut compiler, program) = load(
            &pattern,
            Options {
                syntax: regc_codegen::Syntax::Textbook,
                alphabet: Some("ab".into()),
                ..Options::default()
            },
        );
        let dfa = compiler.stages(&program, false).unwrap().min;
        let accepted = all_strings(&["a", "b"], LENGTH)
            .into_iter()
            .filter(|string| Interpreter(&program).accepts(&dfa, string.as_bytes()));
        assert_eq!(accepted.collect::<Language>(), language, "{pattern}");
    }
}

in_two_sizes!(equiv_examples_and_trace_agree_with_brute_force);
fn equiv_examples_and_trace_agree_with_brute_force(size: Size) {
    let strings = all_strings(&["a", "b"], LENGTH);
    let shown = |string: &String| if string.is_empty() { "ε".to_string() } else { string.clone() };
    let ask = |args: &[&str]| regc([args, &["--syntax=textbook", "--alphabet=ab"]].concat());
    for seed in size.seeds(80) {
        let rng = &mut Rng::with_seed(seed);
        let (x, left) = boolean(rng, 3);
        let (y, right) = boolean(rng, 3);
        let report = ask(&["equiv", &x, &y]).stdout;
        for (side, only) in [("first", &left - &right), ("second", &right - &left)] {
            if let Some(shortest) = strings.iter().find(|string| only.contains(*string)) {
                assert!(
                    report.contains(&format!("only in the {side}: {}\n", shown(shortest))),
                    "{x} and {y}: {report}"
                );
            }
        }
        assert!(left.is_subset(&right) || ask(&["equiv", "--subset", &x, &y]).status == 1);
        ask(&["equiv", "--subset", &format!("{x}∩{y}"), &y]).ok();

        for (flags, wanted) in [(&[][..], true), (&["--rejected"], false)] {
            let expected: Vec<_> = strings
                .iter()
                .filter(|string| left.contains(*string) == wanted)
                .take(10)
                .map(shown)
                .collect();
            let listed = ask(&[&["examples", &x], flags].concat()).ok();
            assert_eq!(
                listed.lines().filter(|line| line.len() <= LENGTH).collect::<Vec<_>>(),
                expected,
                "{x}"
            );
        }
        let string = &strings[rng.usize(..15)];
        assert_eq!(
            ask(&["trace", &x, string]).status,
            i32::from(!left.contains(string)),
            "{x} on {string}"
        );
    }
}

#[test]
fn precedence_and_the_shared_alphabet_are_as_documented() {
    for [left, right] in [
        ["a∪b∩c", "a"],
        ["ab∖a∪b", "ab∪b"],
        ["¬a*b", "(¬(a*))b"],
        ["Σ*∩(a∪b)*", "[ab]*"],
        ["¬∅", "(a∪b)*"],
    ] {
        regc(["equiv", left, right]).ok();
    }
    assert_eq!(regc(["equiv", "a*∪∅", ".*"]).status, 1);
}

#[test]
fn a_short_difference_is_found_without_building_a_huge_dfa() {
    let outcome = regc(["equiv", "--max-dfa-states=1000", "[ab]*a[ab]{40}|b", "[ab]*a[ab]{40}|aa"]);
    assert_eq!(outcome.stdout, "different\nonly in the first: b\nonly in the second: aa\n");
}

#[test]
fn an_automaton_is_searched_for_its_longest_match() {
    let file = Scratch::new();
    let path = file.file("a.fa", "start: p\naccept: q r\np a q r\nr b r\n");
    assert_eq!(
        regc(["match", "--api=captures", "-f", &path, "xabba"]).ok(),
        "in \"xabba\"\n  1..4 \"abb\"\n  4..5 \"a\"\n"
    );
}
