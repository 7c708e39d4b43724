//! Generated code fits into any crate, and users' text stays text in every output.

use std::process::Command;

use regc_codegen::{Api, Builder, Isa, Kernel, Rule, Rules, Syntax};

use crate::lexers::lexer_of;
use crate::support::emitted::{STRICT, build_and_run, rustc};
use crate::support::plans::missing;
use crate::support::size::Size;
use crate::support::{Scratch, has_tool, regc, root, run};

pub const NASTY: &str =
    "*/ \"' \n```\npanic!()\n``` </script><b> $x$ % \\ & \u{202E}\u{2066} \r\u{1B}[2J @@ ]]> {";

/// Those that docs/generated-code.md names.
const EDITIONS: [&str; 2] = ["--edition=2021", "--edition=2024"];

fn is_plain(text: &str) -> bool {
    !text.contains(['\u{202E}', '\u{2066}', '\r', '\u{1B}'])
}

fn samples() -> Vec<Builder> {
    let all = [Api::Accepts, Api::Find, Api::Captures];
    let names =
        ["Self_", "Option", "None", "Token", "type", "ERROR", "lower_case", "LexerRules", "Some"];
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
        Builder::pattern(regex::escape(NASTY)).syntax(Syntax::Regex).api([Api::Regex]),
        Builder::pattern("^a").bytes(true).api([Api::Regex]),
        Builder::set([regex::escape(NASTY)]).syntax(Syntax::Regex),
        Builder::set([""; 0]).bytes(true).api([Api::Find]),
        Builder::lexer(rules),
        Builder::lexer(
            (0..200)
                .map(|number| Rule::literal(format!("K{number}"), format!("k{number}")))
                .chain([Rule::pattern("other", r"\w+"), Rule::literal("ALL", NASTY)])
                .collect::<Rules>()
                .derive("Default")
                .derive("Display"),
        ),
        Builder::file(root().join("fixtures/lexers/template.toml")).simd(true),
        Builder::file(root().join("fixtures/lexers/rust-like.toml")).api([Api::Reader]),
        lexer_of(&["(?<=ab)c(?!de)", r"(?<!a)\w+", " +"]).api([Api::Reader]),
        Builder::pattern(r"\Ga\K(?<=\w{2})(b)?(?!c+d)").api(all).api([Api::Regex]),
        Builder::pattern(r"(?=[ab]*a[ab]{22}c)[abc]*").api(all),
        Builder::pattern(r"(?=(a*)(b*)(c*)(.{0,30}))[ab]").api(all),
        Builder::set([r"(?<!a.{20})b", "c(?=d+e)"]),
        Builder::modules([
            ("type", Builder::pattern(r"\w+")),
            ("shift", Builder::pattern(r"\w+!")),
        ])
        .api(all),
    ]
}

in_two_sizes!(generated_code_is_silent_in_any_crate);
fn generated_code_is_silent_in_any_crate(size: Size) {
    let scratch = Scratch::new();
    let all = samples().into_iter().chain(with_every_kernel());
    let mut library = format!(
        "//! Docs.\n#![no_std]\n{STRICT}#![deny(missing_docs, missing_debug_implementations, unreachable_pub, clippy::all, clippy::pedantic)]\n"
    );
    for (number, builder) in size.sample(11, all).iter().enumerate() {
        let source = builder.generate().unwrap();
        assert!(is_plain(&source) && source == builder.generate().unwrap());
        let file = scratch.file(&format!("m{number}.rs"), &source);
        if has_tool("rustfmt", "--version") {
            for edition in EDITIONS {
                run(Command::new("rustfmt").args(["--check", edition, &file]), b"").ok();
            }
        }
        // As an unused file module, and included beside names that it uses itself.
        library += &format!(
            "mod m{number};\n/// Docs.\npub mod i{number} {{\n/// Docs.\n#[derive(Debug)]\npub struct Option;\n/// Docs.\npub fn step() {{}}\ninclude!(\"m{number}.rs\");\n}}\n"
        );
    }
    scratch.file("lib.rs", library);
    for edition in EDITIONS {
        let tool = |name: &str, args: &[&str]| {
            let mut command = Command::new(name);
            command.current_dir(scratch.0.path()).args([edition, "lib.rs"]).args(args);
            run(&mut command, b"").ok()
        };
        // clippy-driver is rustc with more lints.
        let compiler =
            if has_tool("clippy-driver", "--version") { "clippy-driver" } else { "rustc" };
        tool(compiler, &["--crate-type=lib", "--emit=link"]);
        tool("rustdoc", &["--crate-type=lib", "-Dwarnings"]);
        assert!(tool("rustdoc", &["--test"]).contains("running 0 tests"));
    }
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

/// Sources whose plans have every runtime module between them, with `--simd`.
fn with_every_kernel() -> Vec<Builder> {
    let accepts = [
        "(ab|aba)*",
        "([ab]*a[ab]{3},)*",
        r"(\w{13})*",
        r"(\w\w)*",
        "[^~]*",
        "[ab]*a[ab]{9}",
        r"[a-z]{1,64}@[a-z.]{1,63}\.[a-z]{2,24}",
    ];
    let finds = [
        "Holmes[a-z]*",
        "[0-9]+:[0-9]{2}",
        r"\b\w{7,}\b",
        "[a-z]{8,13}",
        ".{24,}",
        r"\b\w{5}\b",
        "(?:[a-z]+[aeiou]){4}[st]",
        r"(\w+) ?\z",
        r"(?m)^\w*",
        r#""([^"]*)""#,
        r"(a[ab]{20})(.*)z",
        "north|south|east|west|up|down",
        r"\b(foo).{0,50}bar.{0,50}baz",
        r"(?<=USD \d*)(\d)(?=(\d+)%)",
    ];
    let finds = finds.map(|pattern| Builder::pattern(pattern).api([Api::Find, Api::Captures]));
    let lexer = Builder::file(root().join("fixtures/lexers/rust-like.toml"));
    let all = accepts.map(Builder::pattern).into_iter().chain(finds).chain([lexer.clone()]);
    let matches = [lexer, Builder::pattern(r"(\w+)@\b").api([Api::Accepts, Api::Captures])]
        .map(|each| each.kernel(Kernel::Match));
    let backs_up = [("A", "a"), ("Ab", "a*b")].map(|(name, pattern)| Rule::pattern(name, pattern));
    let guarded = Builder::lexer(backs_up.into_iter().fold(Rules::new(), Rules::rule));
    let all = all.chain([
        guarded.api([Api::Buffered]),
        Builder::lexer(Rules::new().rule(Rule::pattern("A", "a").followed_by("a*b"))),
        lexer_of(&["(?<=#.*)a(?=a*b)", "."]).api([Api::Buffered]),
        Builder::pattern(r"[ab]*a[ab]{40}\b"),
        Builder::pattern("(?<a>.*)[^A-Z]|[A-Z]").api([Api::Regex]),
        Builder::pattern("(a+)").bytes(true).api([Api::Regex]),
        Builder::set([r"\bfoo.{0,50}bar.{0,50}baz", "a+"]),
    ]);
    let words =
        "(?i)about|there|right|think|never|house|other|where|still|éclair|you|and|how|was|one";
    let hashed = Builder::pattern(words).api([Api::Find]);
    let rules = "[a-z]+tion=|set.ing|\\bthe[ ,]+x|ones?[0-9]+a|other.|res[a-z]{3}|ate[a-z]+s|[a-z]+ness.|hat[a-z]e";
    let buckets = Builder::pattern(rules).api([Api::Find]);
    all.map(|each| each.simd(true)).chain(matches).chain([hashed, buckets]).collect()
}

/// All of [`with_every_kernel`] in one file, after `change`. A quick test gets only three.
fn every_kernel(size: Size, change: impl Fn(Builder) -> Builder) -> String {
    let module = |(number, each)| (format!("m{number}"), change(each));
    let numbered = with_every_kernel().into_iter().enumerate();
    let modules = numbered.filter(|(number, _)| size.is_long() || [0, 1, 7].contains(number));
    Builder::modules(modules.map(module)).generate().unwrap()
}

#[test]
fn the_samples_have_every_kernel() {
    let marks = [
        "shift_dfa",
        "pair_table",
        "speculative",
        "classify",
        "shuffle",
        "class_by_suffix",
        "class_buffer",
        "narrowing",
        "cover",
        "probes",
        "teddy",
        "shift_or",
        "long_run",
        "prefix_hash",
        "pair_buckets",
        "precheck: later part",
        "unbounded",
        "stride: matches are rare",
        "end",
        "pike",
        "relaxed",
        "bit_set",
        "backing_up",
        "looking_ahead",
        "vector_skip",
        "hashed",
        "match",
        "overlapping",
        "simulated",
        "history",
        "backtrack",
        "sweep",
    ];
    assert_eq!(missing(&with_every_kernel(), &marks), [""; 0]);
}

in_two_sizes!(there_is_no_unsafe_without_simd_nor_where_its_vector_code_cannot_run);
fn there_is_no_unsafe_without_simd_nor_where_its_vector_code_cannot_run(size: Size) {
    let main = r#"use emitted::*; fn main() {
        print!("{} {} {:?}", m0::accepts("aba".repeat(999)), m1::accepts("abbb,".repeat(999)), m7::find(" ".repeat(999) + "Holmesian."));
    }"#;
    let source = every_kernel(size, |each| each);
    for library in [
        every_kernel(size, |each| each.simd(false)),
        source.replace(&format!("{:?}", std::env::consts::ARCH), "\"riscv32\""),
    ] {
        let printed =
            build_and_run(&format!("#![forbid(unsafe_code)]\n{library}"), main, false, b"").ok();
        assert_eq!(printed, "true true Some(999..1008)");
    }
    let scratch = Scratch::new();
    scratch.file("lib.rs", format!("#![forbid(unsafe_code)]\n{STRICT}{source}"));
    let check = |cfg| {
        rustc(&scratch, &["--edition=2024", "--crate-type=lib", "--emit=metadata", cfg, "lib.rs"])
            .status
    };
    assert_eq!(
        [check("--cfg=miri"), check("--cfg=other")],
        [0, i32::from(cfg!(any(target_arch = "x86_64", target_arch = "aarch64")))]
    );
}

in_two_sizes!(all_but_avx512_builds_on_the_oldest_rust);
fn all_but_avx512_builds_on_the_oldest_rust(size: Size) {
    let oldest =
        std::env::var("REGC_OLDEST_RUSTC").unwrap_or("a rustc 1.85 in REGC_OLDEST_RUSTC".into());
    if has_tool(&oldest, "--version") {
        assert!(run(Command::new(&oldest).arg("--version"), b"").ok().starts_with("rustc 1.85"));
        let scratch = Scratch::new();
        scratch.file("safe.rs", every_kernel(size, |each| each.simd(false)));
        scratch.file("avx2.rs", every_kernel(size, |each| each.max_isa(Isa::Avx2)));
        let reader = Builder::file(root().join("fixtures/lexers/template.toml")).api([Api::Reader]);
        scratch.file("reader.rs", reader.generate().unwrap());
        scratch
            .file("lib.rs", format!("#![no_std]\n{STRICT}pub mod safe;\nmod avx2;\nmod reader;"));
        for edition in EDITIONS {
            run(
                Command::new(&oldest).current_dir(scratch.0.path()).args([
                    edition,
                    "--crate-type=lib",
                    "lib.rs",
                ]),
                b"",
            )
            .ok();
        }
    }
}

/// The measure is the names and numbers that rustc must read. Comments and layout are free.
#[test]
fn small_patterns_give_short_code() {
    let words = |builder: Builder| {
        let source = builder.generate().unwrap();
        let code = regex::regex!("//.*").replace_all(&source, "");
        regex::regex!(r"\w+").find_iter(&code).count()
    };
    let first = Builder::pattern("a(bab)*∪a(ba)*");
    let date = Builder::pattern("(?<y>[0-9]{4})-(?<m>[0-9]{2})");
    let counts = [
        words(first.clone()),
        words(first.kernel(Kernel::Match)),
        words(date.api([Api::Find, Api::Captures])),
    ];
    assert!(counts[0] <= 780 && counts[1] <= 290 && counts[2] <= 1_750, "{counts:?}");
}

#[test]
fn a_crate_that_calls_a_library_does_not_compile_its_automata() {
    let scratch = Scratch::new();
    let builder = Builder::pattern(r"(\w+)@(\w+)\.com")
        .api([Api::Accepts, Api::Find, Api::Captures])
        .simd(true);
    scratch.file("patterns.rs", builder.generate().unwrap());
    scratch.file(
        "caller.rs",
        "use patterns::*;\npub fn all(text: &str, matcher: &mut Matcher) -> usize {\n matcher.feed(text);\n \
         usize::from(accepts(text) && is_match(text)) + find_iter(text).count() + captures_iter(text).count()\n}",
    );
    let [own, caller] = ["patterns", "caller"].map(|name| {
        let common = ["--edition=2024", "--crate-type=lib", "-O", "--emit=link,llvm-ir", "-L."];
        let external = ["--extern=patterns"].into_iter().filter(|_| name == "caller");
        rustc(
            &scratch,
            &common
                .into_iter()
                .chain(external)
                .chain([&format!("{name}.rs")[..]])
                .collect::<Vec<_>>(),
        )
        .ok();
        std::fs::read_to_string(scratch.path(&format!("{name}.ll"))).unwrap().lines().count()
    });
    assert!(caller < 300 && own > 10 * caller, "{caller} lines of IR against {own}");
}

#[test]
fn the_modules_with_buffers_run_on_a_small_stack() {
    let modules = [
        (
            "starts",
            Builder::pattern("a[ab]{25}[^c]*c[0-9]{4000}").api([Api::Find, Api::Captures]),
            "pike",
        ),
        ("buffered", Builder::pattern(r"(\w{13})*"), "class_buffer"),
        ("narrowed", Builder::pattern(r"(\w{13})*").simd(true), "narrowing"),
    ];
    assert!(modules.iter().all(|(_, builder, mark)| missing([builder], &[mark]).is_empty()));
    let library =
        Builder::modules(modules.map(|(name, builder, _)| (name, builder))).generate().unwrap();
    // The thread gets 8 KiB beyond the bound, for what the system keeps there.
    let main = |kib: usize| {
        format!(
            r#"use emitted::*; fn main() {{
        let text = "ab".repeat(50_000) + "c" + &"ab".repeat(20) + "c" + &"1".repeat(4_000);
        let words = "я".repeat(13 * 5_000);
        let work = move || print!("{{:?}} {{:?}} {{}}", starts::find(&text), starts::captures(&text).unwrap().get(0), buffered::accepts(&words) && narrowed::accepts(&words));
        std::thread::Builder::new().stack_size(({kib} + 8) << 10).spawn(work).unwrap().join().unwrap();
    }}"#
        )
    };
    for (optimize, kib) in [(true, 24), (false, 96)] {
        assert_eq!(
            build_and_run(&library, &main(kib), optimize, b"").ok(),
            "Some(100001..104042) Some(100001..104042) true"
        );
    }
}

#[test]
fn modules_share_the_runtime_and_identical_tables() {
    let source = samples().pop().unwrap().generate().unwrap();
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
    for format in ["table", "fa", "dot", "mermaid", "tikz", "regex"] {
        assert!(is_plain(&show(format)), "{format}");
    }
    // XML has no way to write an escape character.
    assert!(is_plain(&regc(["show", "--format=jff", "-f", &file]).refused()));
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
