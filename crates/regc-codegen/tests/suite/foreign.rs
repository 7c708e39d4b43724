//! Files of kinds that regc does not read.

use regc_codegen::internals::Input;

use crate::support::reading::{assert_reads_as, compare, file};
use crate::support::{Scratch, regc};

/// A name, a content, and what the message calls it.
const FILES: [(&str, &[u8], &str); 28] = [
    ("scan.l", b"%%\n[0-9]+ return NUMBER;\n", "a lexer for lex or flex"),
    ("scan", b"%{\n#include <stdio.h>\n%}\n%%\r\n. ECHO;\n", "a lexer for lex or flex"),
    ("hw", b"#states\ns0\n#initial\ns0\n#transitions\ns0:0>s0\n", "FSM Simulator"),
    (
        "hw.html",
        b"<table><tr><th></th><th>0</th><th>1</th></tr>\n<tr><td>->A</td><td>A</td><td>B</td></tr>\n<tr><td>*B</td><td>A</td><td>B</td></tr></table>",
        "a table in HTML",
    ),
    ("hw", b"%PDF-1.7\n%\xE2\xE3\xCF\xD3\n", "a PDF file"),
    ("hw.txt", b"%PDF-1.1\n1 0 obj\nendobj\n", "a PDF file"),
    ("hw.PDF", b"%PDF-1.4\n", "a PDF file"),
    ("hw.jff", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "a PNG image"),
    ("hw", b"\xFF\xD8\xFF\xE0\0\x10JFIF", "a JPEG image"),
    ("hw", b"GIF89a\x01\0\x01\0", "a GIF image"),
    ("hw", b"RIFF\x10\0\0\0WEBPVP8 ", "a WebP image"),
    ("hw", b"\0\0\0\x18ftypheic\0\0\0\0", "a HEIC image"),
    ("hw", b"PK\x03\x04\x14\0", "a zip archive"),
    ("hw.docx", b"PK\x03\x04\x14\0", "a Word document"),
    ("hw.xlsx", b"PK\x03\x04\x14\0", "a spreadsheet"),
    ("hw.doc", b"{\\rtf1\\ansi (0+1)*}", "an RTF document"),
    ("hw", b"<?xml version=\"1.0\"?>\n<svg width=\"9\"><text>q</text></svg>\n", "an SVG image"),
    ("hw", b"<mxfile host=\"app\"><diagram/></mxfile>", "draw.io"),
    ("hw.xml", b"<dfa><state>q</state></dfa>", "XML that JFLAP did not save"),
    ("hw.md", b"```mermaid\nstateDiagram-v2\n  p --> q: a\n```\n", "a Mermaid diagram"),
    ("hw.yml", b"name: mine\nregex: (0+1)*\n", "a YAML file"),
    ("hw", b"states: [p, q]\nstart: p\ndelta:\n  p:\n    0: q\n", "a YAML file"),
    ("hw.fa", b"---\nstart: p\naccept: [q]\ntransitions:\n- [p, a, q]\n", "a YAML file"),
    ("hw.py", b"import re\nprint(1)\n", "the source code of a program"),
    ("hw", br#"{"nodes": [{"x": 1, "text": "q"}], "links": []}"#, "another tool's JSON"),
    ("hw.json", br#"{"start": "p", "states": ["p"], "transitions": []}"#, "another tool's JSON"),
    ("hw", br#"{"initial_state": "p", "transitions": [["p", "a", "p"]]}"#, "another tool's JSON"),
    ("hw", br#"[{"from": "p", "to": "q"}]"#, "another tool's JSON"),
];

#[test]
fn a_foreign_file_is_named_with_the_way_out() {
    let documents: [(&str, &[u8], &str); 2] = [
        (
            "hw",
            b"\\documentclass{article}\n\\begin{document}\\includegraphics{a}",
            "LaTeX document",
        ),
        ("hw", b"<!DOCTYPE html>\n<style>\np {\n}</style>", "a web page"),
    ];
    for (name, content, what) in FILES.into_iter().chain(documents) {
        let error =
            compare(file(name, content), Input::Pattern("a".into())).is_equal.expect_err(what);
        assert!(error.contains(what) && error.contains("plain text"), "{what}: {error}");
        assert!(!error.contains("pattern"), "{error}");
    }
}

#[test]
fn a_grade_names_it_too() {
    let scratch = Scratch::new();
    for (number, (name, content, _)) in FILES.into_iter().enumerate() {
        scratch.file(&format!("{number:02}-{name}"), content);
    }
    let report = regc(["grade", "0*", "--format=json", "--submissions", &scratch.path("")]).ok();
    let grades: Vec<serde_json::Value> = serde_json::from_str(&report).unwrap();
    assert_eq!(grades.len(), FILES.len());
    for (grade, (_, _, what)) in grades.iter().zip(FILES) {
        assert_eq!(grade["verdict"], "unreadable");
        assert!(grade["message"].as_str().unwrap().contains(what), "{grade}");
    }
}

#[test]
fn edges_with_colons_are_no_yaml() {
    for edges in [
        "  states: p q\n  start: p\n  accept: q\n  edges: (p, :, q)",
        "start: p\naccept: q\ntransitions:\n  (p, ':'): q",
        "start: p\naccept: q\ntransitions:\n  p : q",
    ] {
        assert_reads_as(edges, ":");
    }
}

#[test]
fn patterns_about_such_files_stay_patterns() {
    for (name, patterns) in [
        ("magic", "%PDF-1\\.[0-9]\nGIF89a"),
        ("magic", "GIF89a\nRIFF....WEBP"),
        ("tags", "<svg xmlns=\"[^\"]*\">.*</svg>"),
        ("tags", "<html>\n</html>"),
        ("keys", "states: \\d+\nname: \\w+"),
        ("list", "From the DFA:\n- ab"),
        ("words.yaml", "ab\ncd"),
        ("1.l", "ab\ncd"),
        ("signs", "%%\n%d"),
        ("words.png", "ab\ncd"),
        ("signs", "[{\":}]"),
        ("words", "graph\nflowchart"),
        ("tex", r"\\begin\{tikzpicture\}"),
    ] {
        let union = Input::Pattern(patterns.replace('\n', "|"));
        assert_eq!(compare(file(name, patterns), union).is_equal, Ok(true), "{patterns}");
    }
    let scratch = Scratch::new();
    regc(["equiv", "--from=pattern", "-f", &scratch.file("a.yaml", "a: b\n"), "a: b"]).ok();
}
