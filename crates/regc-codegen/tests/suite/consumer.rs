//! Real packages that use regc, from build.rs and by its macros.

use std::process::Command;

use crate::support::{Scratch, root, run};

/// Cargo, building in `target/{folder}` with the settings under which a first build is quickest.
fn cargo_in(folder: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.env("CARGO_TARGET_DIR", root().join("target").join(folder));
    command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    command
}

fn cargo(args: &[&str]) -> String {
    run(cargo_in("consumer").args(args).current_dir(root().join("fixtures/consumer")), b"").ok()
}

/// One test, as builds in one target folder would only wait for each other.
#[test]
fn the_consumer_passes_its_tests_and_an_edit_does_not_rerun_a_build_script() {
    let output = cargo(&["test", "--locked"]);
    assert!(
        output.contains("json_is_parsed ... ok")
            && output.contains("the_automaton_is_pinned ... ok"),
        "{output}"
    );
    assert_an_edit_does_not_rerun_the_build_script();
}

/// They have a workspace of their own, and this makes one command run all the tests.
#[test]
fn the_integrations_pass_their_tests() {
    let mut cargo = cargo_in("integrations");
    cargo
        .args(["test", "--locked", "--workspace", "--exclude=regc-web"])
        .current_dir(root().join("integrations"));
    let output = run(&mut cargo, b"").ok();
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

/// The package asks for an old Rust, for which Cargo takes only the old form of a script's lines.
fn assert_an_edit_does_not_rerun_the_build_script() {
    for script in ["build.rs", "generate.rs"] {
        let scratch = Scratch::new();
        let manifest = format!(
            "[package]\nname = 'edited'\nedition = '2021'\nrust-version = '1.70'\nbuild = '{script}'\n[lib]\npath = 'lib.rs'\n\
             [build-dependencies]\nregc-codegen = {{ path = {:?}, default-features = false }}\n",
            root().join("crates/regc-codegen")
        );
        scratch.file("Cargo.toml", manifest);
        let lock = root().join("fixtures/consumer/Cargo.lock");
        std::fs::copy(lock, scratch.path("Cargo.lock")).unwrap();
        scratch.file(script, r#"fn main() { regc_codegen::Builder::pattern("a").write_to_out_dir("a.rs").unwrap() }"#);
        let runs_script = |library: &str| {
            scratch.file("lib.rs", library);
            let mut cargo = cargo_in("consumer");
            cargo.args(["build", "--verbose"]).current_dir(scratch.0.path());
            let built = run(&mut cargo, b"");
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
