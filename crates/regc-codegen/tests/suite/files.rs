//! Files as people save them, and expressions as people paste them.

use std::fs;

use crate::support::{Scratch, regc, root};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_code() {
    let fixture = |path: &str| fs::read_to_string(root().join("fixtures").join(path)).unwrap();
    let shown = |format| regc(["show", "--stage=nfa", "--format", format, "(aé∪ε)*b"]).ok();
    let samples: [(&str, String, &[&str]); 7] = [
        ("re", "(ab ∪ ε)* b\na a\n".into(), &[]),
        ("txt", "été\n[0-9]+\n".into(), &[]),
        ("fa", fixture("automata/three-states.fa"), &["alphabet:", "start:", "accept:"]),
        ("fa", shown("table"), &[]),
        ("json", shown("json"), &["\"start\"", "\"states\"", "\"from\"", "\"accepting\""]),
        ("jff", shown("jff"), &["type>", ">fa<", "read>", "<initial"]),
        ("toml", fixture("lexers/json.toml"), &["[[token]]", "name =", "[define]", "skip ="]),
    ];
    let scratch = Scratch::new();
    for (extension, text, keywords) in samples {
        let compile = |extension: &str, bytes: &[u8]| {
            let source =
                regc(["compile", "-f", &scratch.file(&format!("sample.{extension}"), bytes)]).ok();
            source.lines().skip(2).collect::<Vec<_>>().join("\n")
        };
        let clean = compile(extension, text.as_bytes());
        let marked = format!("\u{FEFF}{text}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n\n{}", text.replace('\n', "\n\n")).into_bytes(),
            text.replace(" =", "\t=")
                .replace("  ", "\t")
                .replace(" a ", "\ta\t")
                .replace(" ∪ ", "\t∪\t")
                .into_bytes(),
            text.trim_end().into(),
            format!("# Homework 3, exercise 2\n{text}").into_bytes(),
            keywords
                .iter()
                .fold(text.clone(), |text, keyword| text.replace(keyword, &keyword.to_uppercase()))
                .into_bytes(),
        ];
        for (number, variant) in variants.iter().enumerate() {
            assert!(
                compile(extension, variant) == clean,
                "variant {number} of the .{extension} file"
            );
        }
        assert!(compile(&extension.to_uppercase(), text.as_bytes()) == clean);
        let legacy = scratch
            .file(&format!("legacy.{extension}"), [b"# caf\xE9\n", text.as_bytes()].concat());
        assert!(regc(["compile", "-f", &legacy]).refused().contains("legacy code page"));
    }
}

#[test]
fn the_lines_of_a_pattern_file_are_alternatives() {
    let scratch = Scratch::new();
    let file = |text: &str| scratch.file("lines.re", text);
    regc(["equiv", "-f", &file("(?i)a\nb\n"), "[aAb]"]).ok();
    regc(["equiv", "-f", &file("(?x) a # first\n  b\n"), "ab"]).ok();
    assert_eq!(
        regc(["match", "--api=captures", "-f", &file("(a)\n(?<n>b)\n"), "b"]).ok(),
        "in \"b\"\n  0..1 \"b\"\n    1: none\n    2 (n): 0..1 \"b\"\n"
    );
    assert!(regc(["compile", "-f", &file("a\n\nb(\n")]).refused().contains("lines.re:3:2"));
    for (text, warning) in
        [("a \nb\n", "white space"), ("a\n# b\n", "looks like a comment"), ("\n", "no pattern")]
    {
        assert!(regc(["stats", "-f", &file(text)]).stderr.contains(warning), "{text:?}");
    }
}

#[test]
fn pasted_expressions_work_or_get_a_hint() {
    for pasted in ["(a∪ɛ)b∗", "(a∪𝜀)b*", "(a⋃ϵ)b∗", "(a\u{A0}∪\u{A0}ε∪Ø)\u{200B}b*", "(a∪λ)·b⋆"]
    {
        regc(["equiv", pasted, "a?b*"]).ok();
    }
    let hints = [
        (r"a \cup b", "LaTeX"),
        (r"(a|\varepsilon)b", "LaTeX"),
        (r"a∪\emptyset", "LaTeX"),
        ("a U b", "letter `U`"),
        ("(a⋃b)*", "--syntax textbook"),
        ("a|ɛ", "--syntax textbook"),
        ("a|Ø", "--syntax textbook"),
        ("a|𝜀", "--syntax textbook"),
        ("a\u{A0}b", "special space"),
        ("(ab)^*", "superscript"),
    ];
    for (pasted, hint) in hints {
        assert!(regc(["stats", pasted]).stderr.contains(hint), "{pasted}");
    }
    assert_eq!(regc(["stats", "--syntax=regex", "a U b + ¬"]).stderr, "");
}

#[test]
fn hand_written_automata_may_use_sets_and_lists() {
    let scratch = Scratch::new();
    let texts = [
        "Alphabet: {a, b}\nStart: p\nFinal: {q, r}\np a, b {q, r}\nq 'a' q # a loop\n",
        "start: {p}\naccept: {q, r}\n{p} [ab] {q, r}\n{q,r} a {q,r}\n",
        "delta | a b eps\n-> p | {q} q -\n*q | q ∅ {}\n",
    ];
    for text in texts {
        regc(["equiv", "-f", &scratch.file("a.fa", text), "[ab]a*"]).ok();
    }
}
