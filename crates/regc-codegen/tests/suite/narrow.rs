//! A target whose `usize` has 16 bits. `just cross` runs this.
//!
//! Nothing runs there, but rustc evaluates constants with the target's own integers, and its lints find
//! the numbers that do not fit.

use regc_codegen::{Api, Builder};

use crate::lexers::fixture;
use crate::support::emitted::{Machine, STRICT};
use crate::support::oracle::Oracle;
use crate::support::plans::{has, record_level};
use crate::support::{Outcome, Scratch, run};

fn check(library: &str) -> Outcome {
    let scratch = Scratch::new();
    let file = scratch.file("lib.rs", format!("#![no_std]\n{STRICT}{library}"));
    let mut rustc = Machine::script("rustc", "msp430");
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata,mir", &file]);
    run(rustc.current_dir(scratch.0.path()), b"")
}

/// The code of `pattern`, which must have `mark` in its plan, and its answers as constant assertions.
fn asserting(pattern: &str, mark: &str, inputs: &[String]) -> String {
    let builder = Builder::pattern(pattern);
    assert!(has(&builder, mark), "{pattern}");
    let inputs: Vec<_> = inputs.iter().map(|input| input.as_bytes().to_vec()).collect();
    let assertion = |(input, verdict): (Vec<u8>, String)| {
        let not = if verdict == "true" { "" } else { "!" };
        format!("const _: () = assert!({not}accepts_const(&{input:?}));\n")
    };
    let verdicts = Oracle::new(pattern, false).verdicts(&inputs);
    builder.generate().unwrap() + &String::from_iter(verdicts.into_iter().map(assertion))
}

#[test]
#[ignore = "needs the tools of `just cross`"]
fn nothing_is_cut_on_a_16_bit_target() {
    // Those beyond U+FFFF have another class than the character of their low 16 bits.
    let characters =
        ["a", "я", "中", "€", "𝛃", "\u{1F600}", "\u{2F800}", "\u{10FFFF}", "\u{E0100}"];
    let characters = characters.map(|character| character.repeat(2));
    let letters = asserting(r"\w{2,30}", "decode", &characters);
    check(&letters).ok();
    let cut = letters.replace("(scalar / 64) as usize", "scalar as usize / 64");
    assert!(check(&cut).stderr.contains("E0080"));

    // Its edges lead to states beyond 255.
    let gaps = [299, 300, 301].map(|length| format!("ba{}c", "b".repeat(length)));
    check(&asserting("[ab]*a[ab]{300}(?:c|d+)", "bit_set", &gaps)).ok();

    let search = |pattern| Builder::pattern(pattern).api([Api::Find, Api::Captures]);
    let others = [
        fixture("json.toml").api([Api::Buffered]),
        fixture("template.toml"),
        search(r"(?<year>[0-9]{4})-\b"),
        search("(?i)about|there|right|think|never|house|other|where|still|you|and|how|was|one"),
        search("(foo).{0,50}bar.{0,50}baz"),
        search(".*[^A-Z]|[A-Z]"),
        search(r"(?<=USD [0-9]*)([0-9])(?=[0-9]+%)"),
        Builder::pattern("[ab]*a[ab]{4}"),
    ];
    let modules = others.into_iter().enumerate().map(|(number, each)| (format!("m{number}"), each));
    check(&Builder::modules(modules).generate().unwrap()).ok();
    record_level("a 16-bit target", Some("in constants and lints only"));
}
