//! Compiles emitted code with rustc and runs it.

use std::process::Command;

use regc_codegen::Builder;

use super::{Outcome, Scratch, run};

/// The lints that generated code must pass, and cannot allow.
pub const STRICT: &str = "#![deny(warnings, unsafe_code)]\n#![forbid(unused_must_use, unused_imports, unused_variables, unused_mut, unused_labels, unreachable_code, unused_assignments, unreachable_patterns)]\n";

/// One source, and what its code must answer.
pub struct Case {
    /// What a failure is reported as.
    pub name: String,
    pub builder: Builder,
    /// The macro of `driver.rs` that asks it.
    pub asker: &'static str,
    pub expected: Vec<(Vec<u8>, String)>,
}

pub fn rustc(scratch: &Scratch, args: &[&str]) -> Outcome {
    run(Command::new("rustc").current_dir(scratch.0.path()).args(args), b"")
}

/// Where emitted code runs.
#[derive(Clone, Copy, Debug)]
pub enum Machine {
    Host,
    /// Another architecture, by the scripts that `.ci/cross` writes for it.
    Other(&'static str),
}

impl Machine {
    /// The script `name` that `.ci/cross` has written for `architecture`.
    pub fn script(name: &str, architecture: &str) -> Command {
        let folder = std::env::var("REGC_CROSS").expect("`just cross` runs this test");
        Command::new(format!("{folder}/{name}-{architecture}"))
    }

    fn build_and_run(self, library: &str, main: &str, optimize: bool, stdin: &[u8]) -> Outcome {
        let scratch = Scratch::new();
        scratch.file("emitted.rs", format!("#![no_std]\n{STRICT}{library}"));
        scratch.file("main.rs", main);
        let level = if optimize { "-Copt-level=3" } else { "-Copt-level=0" };
        for args in [
            &["--crate-type=lib", "emitted.rs"][..],
            &["--extern=emitted=libemitted.rlib", "main.rs", "-omain"],
        ] {
            let mut rustc = match self {
                Self::Host => Command::new("rustc"),
                Self::Other(architecture) => Self::script("rustc", architecture),
            };
            run(
                rustc
                    .current_dir(scratch.0.path())
                    .args(["--edition=2024", "-Clto=off", level])
                    .args(args),
                b"",
            )
            .ok();
        }
        match self {
            Self::Host => run(&mut Command::new(scratch.path("main")), stdin),
            Self::Other(architecture) => {
                run(Self::script("run", architecture).arg(scratch.path("main")), stdin)
            }
        }
    }
}

/// Builds `library` without std, and `main` against it, and runs that.
pub fn build_and_run(library: &str, main: &str, optimize: bool, stdin: &[u8]) -> Outcome {
    Machine::Host.build_and_run(library, main, optimize, stdin)
}

/// Runs all of `cases` in one program, and gives a line for each one that answers wrongly.
pub fn differences(cases: &[Case], optimize: bool) -> Vec<String> {
    differences_after(|library| library, cases, optimize)
}

/// `library` with guards that take over after an overrun of `bytes`.
#[track_caller]
pub fn with_max_overrun(library: &str, bytes: usize) -> String {
    const USUAL: &str = "const MAX_OVERRUN: usize = 256;";
    assert!(library.contains(USUAL), "there is no guard");
    library.replace(USUAL, &format!("const MAX_OVERRUN: usize = {bytes};"))
}

/// As [`differences`], after a `change` to the emitted code.
pub fn differences_after(
    change: impl Fn(String) -> String,
    cases: &[Case],
    optimize: bool,
) -> Vec<String> {
    differences_on(Machine::Host, change, cases, optimize)
}

/// The same on `machine`.
pub fn differences_on(
    machine: Machine,
    change: impl Fn(String) -> String,
    cases: &[Case],
    optimize: bool,
) -> Vec<String> {
    let modules =
        cases.iter().enumerate().map(|(number, case)| (format!("m{number}"), case.builder.clone()));
    let library = change(Builder::modules(modules).generate().unwrap());
    let arms: String = cases
        .iter()
        .enumerate()
        .map(|(number, case)| format!("{number} => (|| {}!(m{number}, input))(),\n", case.asker))
        .collect();
    let main = format!(
        "{}{}fn answer(module: usize, input: &[u8]) -> String {{ match module {{ {arms} _ => unreachable!() }} }}",
        include_str!("driver.rs"),
        include_str!("probes.rs")
    );

    let questions = || {
        cases
            .iter()
            .enumerate()
            .flat_map(|(number, case)| case.expected.iter().map(move |pair| (number, pair)))
    };
    let record = |(number, (input, _)): (usize, &(Vec<u8>, String))| {
        [&(number as u32).to_le_bytes(), &(input.len() as u32).to_le_bytes(), &input[..]].concat()
    };
    let outcome = machine.build_and_run(
        &library,
        &main,
        optimize,
        &questions().flat_map(record).collect::<Vec<_>>(),
    );

    let mut answers = outcome.stdout.lines();
    let mut differences: Vec<(usize, String)> = Vec::new();
    for (number, (input, expected)) in questions() {
        let answer = answers.next();
        if answer != Some(expected) && differences.last().is_none_or(|last| last.0 != number) {
            let name = &cases[number].name;
            let input = input.escape_ascii().to_string();
            let got = answer.unwrap_or(&outcome.stderr);
            differences.push((
                number,
                format!(
                    "{name} on \"{input:.300}\"\n  expected {expected:.600}\n  got      {got:.600}"
                ),
            ));
        }
        if answer.is_none() {
            break;
        }
    }
    differences.into_iter().map(|difference| difference.1).collect()
}

#[track_caller]
pub fn assert_agree(cases: &[Case], optimize: bool) {
    assert!(cases.iter().all(|case| !case.expected.is_empty()) && !cases.is_empty());
    let differences = differences(cases, optimize);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
