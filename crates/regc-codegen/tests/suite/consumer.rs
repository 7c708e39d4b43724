//! Real packages that use regc, from build.rs and by its macros.

use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use walkdir::WalkDir;

use crate::support::size::Size;
use crate::support::{Scratch, cargo, packages_target, root, run};

/// One test, as builds in one target folder would only wait for each other.
#[test]
fn the_consumer_passes_its_tests_and_an_edit_does_not_rerun_a_build_script() {
    let mut test = cargo("test");
    let output = run(test.arg("--locked").current_dir(root().join("fixtures/consumer")), b"").ok();
    assert!(
        output.contains("json_is_parsed ... ok")
            && output.contains("the_automaton_is_pinned ... ok"),
        "{output}"
    );
    assert_an_edit_does_not_rerun_the_build_script();
}

in_two_sizes!(the_integrations_pass_their_tests);
/// They have a workspace of their own, and this makes one command run all the tests.
fn the_integrations_pass_their_tests(size: Size) {
    let mut test = cargo("test");
    test.args(["--locked", "--workspace", "--exclude=regc-web"])
        .env("REGC_PATTERNS", size.count(60).to_string())
        .current_dir(root().join("integrations"));
    let output = run(&mut test, b"").ok();
    // Once as tables, and once as optimized code.
    assert_eq!(output.matches("the_macros_agree_with_regex ... ok").count(), 2, "{output}");
    if size.is_long() {
        let mut without_alloc = cargo("test");
        without_alloc
            .args([
                "--locked",
                "--package=regc-static",
                "--no-default-features",
                "--test=checkpoints",
            ])
            .current_dir(root().join("integrations"));
        let output = run(&mut without_alloc, b"").ok();
        assert!(output.contains("1 passed"), "{output}");
    }
}

#[test]
fn an_expansion_is_compiled_once_and_again_if_the_store_is_damaged() {
    let scratch = Scratch::new();
    let manifest = format!(
        "[package]\nname = 'stored'\nedition = '2024'\n[[bin]]\nname = 'stored'\npath = 'main.rs'\n\
         [dependencies]\nregc-static.path = {:?}\n",
        root().join("integrations/regc-static")
    );
    scratch.file("Cargo.toml", manifest);
    fs::copy(root().join("integrations/Cargo.lock"), scratch.path("Cargo.lock")).unwrap();
    // The store is shared with other tests and runs, and this word tells which entries are ours.
    let word = format!("w{}", fastrand::u64(..));
    let main = format!(
        r#"use regc::logos::Logos;
        #[derive(Logos, Debug)]
        enum Token {{ #[regex("[a-z0-9]+", priority = 99)] Name, #[token("{word}")] Hidden }}
        fn main() {{
            let number = regc::regex_captures!("(?:{word})?([0-9]+)", "a12");
            print!("{{number:?}} {{:?}}", Token::lexer("{word}").next());
        }}"#
    );
    let edit_and_run = |comment: &str| {
        scratch.file("main.rs", format!("// {comment}\n{main}"));
        let ran = run(cargo("run").current_dir(scratch.0.path()), b"");
        assert!(ran.stderr.contains("`Hidden` can never"), "{ran:?}");
        assert_eq!(ran.stdout, r#"Some(("12", "12")) Some(Ok(Name))"#);
        entries_with(&word)
    };

    // They are the lexer, the pattern and its groups.
    let first = edit_and_run("first");
    assert_eq!(first.len(), 3);
    assert_eq!(edit_and_run("second"), first);
    for entry in &first {
        fs::write(&entry.path, entry.text.replace("1", "2")).unwrap();
    }
    let texts = |entries: &[Entry]| Vec::from_iter(entries.iter().map(|entry| entry.text.clone()));
    assert_eq!(texts(&edit_and_run("third")), texts(&first));
}

/// A file in the store of the macros.
#[derive(Debug, PartialEq)]
struct Entry {
    path: PathBuf,
    text: String,
    written: SystemTime,
}

/// Returns the entries that have `word`, in any store of the target folder that the tests share.
fn entries_with(word: &str) -> Vec<Entry> {
    let builds = WalkDir::new(packages_target().join("debug/build")).sort_by_file_name();
    let files = builds.into_iter().filter_map(Result::ok).map(walkdir::DirEntry::into_path);
    let entry = |path: PathBuf| {
        let text = fs::read_to_string(&path).ok().filter(|text| text.contains(word))?;
        Some(Entry { text, written: path.metadata().unwrap().modified().unwrap(), path })
    };
    files.filter(|path| path.iter().any(|part| part == "expansions")).filter_map(entry).collect()
}

#[test]
fn the_runtime_of_the_macros_is_fresh() {
    let path = root().join("integrations/regc-static/src/runtime.rs");
    let fresh = regc_codegen::internals::runtime_for_all_features();
    if env::var_os("REGC_UPDATE").is_some() {
        fs::write(&path, &fresh).unwrap();
    }
    let checked_in = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(checked_in == fresh, "the runtime has changed: run `just runtime`");
}

#[test]
fn the_build_script_path_is_light() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--locked", "--edges=no-dev", "--prefix=none"]);
    let tree = run(cargo.current_dir(root().join("fixtures/consumer")), b"").ok();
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
        fs::copy(lock, scratch.path("Cargo.lock")).unwrap();
        scratch.file(script, r#"fn main() { regc_codegen::Builder::pattern("a").write_to_out_dir("a.rs").unwrap() }"#);
        let runs_script = |library: &str| {
            scratch.file("lib.rs", library);
            let mut cargo = cargo("build");
            cargo.arg("--verbose").current_dir(scratch.0.path());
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
