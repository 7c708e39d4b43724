//! Real packages that use regc, from build.rs and by its macros.

use std::process::Command;

use crate::support::{Scratch, root, run};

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

/// They have a workspace of their own, and this makes one command run all the tests.
#[test]
fn the_integrations_pass_their_tests() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["test", "--locked", "--workspace", "--exclude=regc-web"])
        .current_dir(root().join("integrations"));
    let output = run(cargo.env("CARGO_TARGET_DIR", root().join("target/integrations")), b"").ok();
    assert!(output.contains("the_macros_agree_with_regex ... ok"), "{output}");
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

#[test]
fn an_edit_to_the_program_does_not_rerun_the_build_script() {
    for script in ["build.rs", "generate.rs"] {
        let scratch = Scratch::new();
        let manifest = format!(
            "[package]\nname = 'edited'\nedition = '2024'\nbuild = '{script}'\n[lib]\npath = 'lib.rs'\n\
             [build-dependencies]\nregc-codegen = {{ path = {:?}, default-features = false }}\n",
            root().join("crates/regc-codegen")
        );
        scratch.file("Cargo.toml", manifest);
        let lock = root().join("fixtures/consumer/Cargo.lock");
        std::fs::copy(lock, scratch.path("Cargo.lock")).unwrap();
        scratch.file(script, r#"fn main() { regc_codegen::Builder::pattern("a").write_to_out_dir("a.rs").unwrap() }"#);
        let runs_script = |library: &str| {
            scratch.file("lib.rs", library);
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args(["check", "--verbose"]).current_dir(scratch.0.path());
            let built = run(cargo.env("CARGO_TARGET_DIR", root().join("target/consumer")), b"");
            assert!(built.status == 0 && built.stderr.contains("lib.rs"), "{built:?}");
            built.stderr.lines().any(|line| {
                line.contains("edited-")
                    && line.contains("build-script-")
                    && !line.contains("rustc")
            })
        };
        assert_eq!([runs_script(""), runs_script("// edited")], [true, false], "{script}");
    }
}
