//! A real package that uses regc from build.rs.

use std::process::Command;

use crate::support::{root, run};

fn cargo(args: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO"));
    command
        .args(args)
        .current_dir(root().join("fixtures/consumer"))
        .env("CARGO_TARGET_DIR", root().join("target/consumer"));
    run(&mut command, b"").ok()
}

#[test]
fn the_consumer_builds_and_passes_its_tests() {
    let output = cargo(&["test", "--locked"]);
    assert!(
        output.contains("json_is_parsed ... ok")
            && output.contains("the_automaton_is_pinned ... ok"),
        "{output}"
    );
}

#[test]
fn the_build_script_path_is_light() {
    let tree = cargo(&["tree", "--locked", "--edges=no-dev", "--prefix=none"]);
    let crates: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(crates.contains(&"regex-syntax") && !tree.contains("proc-macro"), "{tree}");
    assert!(
        ["syn", "quote", "regex", "regex-automata", "clap", "serde"]
            .iter()
            .all(|heavy| !crates.contains(heavy)),
        "{tree}"
    );
}
