//! A snapshot of every stage of every fixture. A new file under `fixtures/` needs no code.

use std::fs;
use std::path::Path;

use crate::support::{files_in, regc_command, root, run};

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found == extension)
}

fn lines_of(path: &Path) -> Vec<String> {
    fs::read_to_string(path).unwrap_or_default().lines().map(String::from).collect()
}

fn snapshot(fixture: &Path, stage: &str, text: &str) {
    let folder = fixture.parent().unwrap().file_name().unwrap();
    let name = fixture.file_stem().unwrap().to_str().unwrap();
    let settings = (root().join("snapshots").join(folder), format!("{name}.{stage}"));
    insta::with_settings!({ snapshot_path => settings.0, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(settings.1, text);
    });
}

/// Emitted code without its runtime modules, which are copies of files that are reviewed where they are.
fn without_runtime_modules(source: &str) -> String {
    let module = regex::regex!(r"(?ms)^    mod (\w+) \{\n        //! .*?^    \}$");
    let shorten = |found: &regex::Captures| match &found[1] {
        "chars" | "cover" => found[0].to_string(),
        name => format!("    mod {name} {{ … }}"),
    };
    module.replace_all(source, shorten).into()
}

/// Snapshots each of `commands` on each fixture of `folder`, with the flags in `NAME.flags`.
fn snapshot_folder(folder: &str, commands: &[(&str, &str)]) {
    for fixture in files_in(folder).iter().filter(|path| !has_extension(path, "flags")) {
        for (stage, command) in commands {
            let is_compile = command.starts_with("compile");
            let flags = lines_of(&fixture.with_extension("flags"))
                .into_iter()
                .filter(|flag| is_compile || flag != "--simd");
            let output =
                run(regc_command(command.split(' ')).args(flags).arg("-f").arg(fixture), b"").ok();
            snapshot(
                fixture,
                stage,
                &if is_compile { without_runtime_modules(&output) } else { output },
            );
        }
    }
}

const STAGES: [(&str, &str); 5] = [
    ("1-ast", "show --full --stage ast"),
    ("2-nfa", "show --full --stage nfa"),
    ("3-dfa", "show --full --stage dfa"),
    ("4-min", "show --full"),
    ("5-rust", "compile"),
];

#[test]
fn patterns() {
    snapshot_folder("fixtures/patterns", &STAGES);
}

#[test]
fn automata() {
    snapshot_folder("fixtures/automata", &STAGES[1..]);
}

#[test]
fn lexers() {
    snapshot_folder("fixtures/lexers", &STAGES);
}

#[test]
fn search() {
    let automata = [
        ("3-search-dfa", "show --automaton search --stage dfa"),
        ("4-search-min", "show --automaton search"),
        ("4-reverse-min", "show --automaton reverse"),
        ("4-captures-min", "show --automaton captures"),
        ("5-rust", "compile --api find,captures"),
    ];
    snapshot_folder("fixtures/search", &[&STAGES[..2], &automata].concat());
}

/// `NAME.args` has one argument on each line.
#[test]
fn diagnostics_and_commands() {
    for fixture in [files_in("fixtures/diagnostics"), files_in("fixtures/commands")]
        .concat()
        .iter()
        .filter(|path| has_extension(path, "args"))
    {
        let args = lines_of(fixture);
        // With no Graphviz, a picture does not depend on its version.
        let outcome =
            run(regc_command(&args).env("PATH", "").current_dir(fixture.parent().unwrap()), b"");
        snapshot(
            fixture,
            "run",
            &format!(
                "$ regc {}\n{}{}exit {}",
                args.join(" "),
                outcome.stderr,
                outcome.stdout,
                outcome.status
            ),
        );
    }
}
