//! Generated code fits into any crate, and users' text stays text in every output.

use std::process::Command;

use regc_codegen::{Api, Builder, Kernel, Rule, Rules, Syntax};

use crate::support::emitted::{build_and_run, rustc};
use crate::support::{Scratch, has_tool, regc, root, run};

pub const NASTY: &str =
    "*/ \"' \n```\npanic!()\n``` </script><b> $x$ % \\ & \u{202E}\u{2066} \r\u{1B}[2J @@ ]]> {";

fn is_plain(text: &str) -> bool {
    !text.contains(['\u{202E}', '\u{2066}', '\r', '\u{1B}'])
}

fn samples() -> Vec<Builder> {
    let all = [Api::Accepts, Api::Find, Api::Captures];
    let names =
        ["Self_", "Option", "None", "Token", "type", "ERROR", "lower_case", "Machine", "Some"];
    let rules: Rules =
        names.iter().map(|name| Rule::literal(name, format!("{name}{NASTY}"))).collect();
    vec![
        Builder::pattern("a(bab)*∪a(ba)*"),
        Builder::pattern("∅").api(all),
        Builder::pattern("").api(all),
        Builder::pattern(regex::escape(NASTY)).syntax(Syntax::Regex).api(all),
        Builder::pattern(r"(?<type>\w+)(?<get>@)(?<a.b>\d)(?<Имя>x)?(?<self>y){0}\b")
            .api(all)
            .simd(true),
        Builder::pattern(r"(a[ab]{20})(.*)z").api(all[1..].to_vec()).kernel(Kernel::Packed),
        Builder::pattern("[ab]*a[ab]{9}"),
        Builder::lexer(rules),
        Builder::file(root().join("fixtures/lexers/template.toml")).simd(true),
        Builder::modules([
            ("type", Builder::pattern(r"\w+")),
            ("shift", Builder::pattern(r"\w+!")),
        ])
        .api(all),
    ]
}

#[test]
fn generated_code_is_silent_in_any_crate() {
    let scratch = Scratch::new();
    let mut library = "//! Docs.\n#![no_std]\n#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unsafe_code)]\n#![deny(clippy::all, clippy::pedantic)]\n".to_string();
    for (number, builder) in samples().iter().enumerate() {
        let source = builder.generate().unwrap();
        assert!(is_plain(&source) && source == builder.generate().unwrap());
        let file = scratch.file(&format!("m{number}.rs"), &source);
        if has_tool("rustfmt", "--version") {
            run(Command::new("rustfmt").args(["--check", "--edition=2024", &file]), b"").ok();
        }
        // As an unused file module, and included beside names that it uses itself.
        library += &format!(
            "mod m{number};\n/// Docs.\npub mod i{number} {{\n/// Docs.\n#[derive(Debug)]\npub struct Option;\n/// Docs.\npub fn step() {{}}\ninclude!(\"m{number}.rs\");\n}}\n"
        );
    }
    scratch.file("lib.rs", library);
    for edition in ["--edition=2021", "--edition=2024"] {
        rustc(&scratch, &[edition, "--crate-type=lib", "lib.rs"]).ok();
    }
    let tool = |name: &str, args: &[&str]| {
        run(
            Command::new(name)
                .current_dir(scratch.0.path())
                .args(["--edition=2024", "lib.rs"])
                .args(args),
            b"",
        )
        .ok()
    };
    if has_tool("clippy-driver", "--version") {
        tool("clippy-driver", &["--crate-type=lib", "--emit=metadata"]);
    }
    tool("rustdoc", &["--crate-type=lib", "-Dwarnings"]);
    assert!(tool("rustdoc", &["--test"]).contains("running 0 tests"));
}

#[test]
fn groups_have_methods_whatever_their_names() {
    let main = r#"fn main() {
        let c = emitted::captures("ab@1x").unwrap();
        print!("{:?}", [c.r#type(), c.get_(), c.a_b(), c.by_name("Имя"), c.self_(), c.get(9)]);
    }"#;
    let printed = build_and_run(&samples()[4].generate().unwrap(), main, false, b"").ok();
    assert_eq!(printed, "[Some(0..2), Some(2..3), Some(3..4), Some(4..5), None, None]");
}

#[test]
fn simd_output_falls_back_to_safe_code_on_other_targets() {
    let modules = [("few", "(ab|aba)*"), ("many", "([ab]*a[ab]{3},)*"), ("word", "Holmes[a-z]*")];
    let builder =
        Builder::modules(modules.map(|(name, pattern)| (name, Builder::pattern(pattern))))
            .api([Api::Accepts, Api::Find])
            .simd(true);
    let source = builder.generate().unwrap();
    assert!(
        ["classify", "shuffle", "buckets", "skip_sse2"]
            .iter()
            .all(|kernel| source.contains(&format!("mod {kernel} {{")))
    );
    // Without its allowance, the library is built under `forbid(unsafe_code)`.
    let elsewhere = source.replace("\"x86_64\"", "\"riscv32\"").replace(", unsafe_code)]", ")]");
    let main = r#"use emitted::*; fn main() {
        print!("{} {} {:?}", few::accepts("aba".repeat(999)), many::accepts("abbb,".repeat(999)), word::find(" ".repeat(999) + "Holmesian."));
    }"#;
    assert_eq!(build_and_run(&elsewhere, main, false, b"").ok(), "true true Some(999..1008)");
}

#[test]
fn modules_share_kernels_and_identical_tables() {
    let source = samples()[9].generate().unwrap();
    assert_eq!(source.matches("\n    mod utf8 {").count(), 1);
    let uses: Vec<_> = source.lines().filter(|line| line.ends_with(" as SCALAR_BLOCKS;")).collect();
    assert!(uses.len() == 2 && uses[0] == uses[1], "{uses:?}");
    for names in [["a", "a"], ["a", "b c"], ["a", "self"]] {
        assert!(
            Builder::modules(names.map(|name| (name, Builder::pattern("a"))))
                .generate()
                .unwrap_err()
                .to_string()
                .contains("cannot name a module")
        );
    }
}

/// An automaton whose state is called `NASTY`, and whose edges read its characters.
pub fn nasty_automaton(scratch: &Scratch) -> String {
    let edges: Vec<_> = NASTY.chars().enumerate().map(|(at, c)| serde_json::json!({"from": NASTY, "on": c, "to": if at % 9 == 0 { "b" } else { NASTY }})).collect();
    let states = serde_json::json!([{"name": NASTY}, {"name": "b", "accepting": true}]);
    scratch.file(
        "nasty.json",
        serde_json::json!({"start": NASTY, "states": states, "transitions": edges}).to_string(),
    )
}

#[test]
fn text_stays_text_in_pictures_tables_and_messages() {
    let scratch = Scratch::new();
    let file = nasty_automaton(&scratch);
    let show = |format: &str| regc(["show", "--stage=nfa", "--format", format, "-f", &file]).ok();
    for format in ["table", "fa", "dot", "mermaid", "tikz", "jff", "regex"] {
        assert!(is_plain(&show(format)), "{format}");
    }
    assert!(
        is_plain(&regc(["explain", "-f", &file]).ok())
            && is_plain(&regc(["trace", "-f", &file, NASTY]).stdout)
    );
    assert!(is_plain(&regc(["compile", "--syntax=regex", &format!("({NASTY}")]).refused()));

    let mermaid = show("mermaid");
    assert!(
        !mermaid.contains(['<', '`', '$', '%', '&', '\\'])
            && mermaid.lines().all(|line| [0, 2].contains(&line.matches('"').count())),
        "{mermaid}"
    );
    let tikz =
        show("tikz").lines().skip(1).collect::<String>().replace(r"\{", "").replace(r"\}", "");
    assert!(
        !tikz.contains(['$', '%', '&', '`', '"'])
            && tikz.matches('{').count() == tikz.matches('}').count(),
        "{tikz}"
    );
    if has_tool("dot", "-V") {
        let svg = show("svg");
        assert!(
            svg.contains("&lt;/script&gt;&lt;b&gt; $x$ % \\ &amp;")
                && svg.matches("class=\"node\"").count() == 3,
            "{svg}"
        );
    }
}

#[test]
fn an_error_reads_well_through_unwrap() {
    let error = Builder::pattern("(a∪b").generate().unwrap_err();
    assert_eq!(
        format!("{error:?}"),
        format!("\n{}", regc(["compile", "(a∪b"]).refused().trim_end())
    );
}
