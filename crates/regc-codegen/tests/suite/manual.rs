//! Runs the examples of the README, of CONTRIBUTING.md and of docs/.
//!
//! In a `console` block, each line after `$ ` is run, and must print the lines below it, where a
//! line `…` stands for any lines. A block whose first line is a comment with a file name is saved
//! under that name first. The Rust blocks of a page are one package, with a program for each `main`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{REGC, Scratch, cargo, files_in, root, run};

fn pages() -> Vec<PathBuf> {
    let docs = files_in("docs")
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    docs.chain(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name))).collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(page).unwrap();
    let blocks = text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    blocks.map(|(language, body)| (language.into(), format!("{body}\n"))).collect()
}

fn file_name(block: &str) -> Option<&str> {
    let line = block.lines().next()?;
    line.strip_prefix("# ")
        .or(line.strip_prefix("// "))
        .filter(|name| name.contains('.') && !name.contains(' '))
}

#[cfg(unix)]
#[test]
fn console_examples_print_what_the_manual_shows() {
    let path = format!(
        "{}:{}",
        Path::new(REGC).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut count = 0;
    for page in pages() {
        let scratch = Scratch::new();
        for (language, block) in blocks(&page) {
            if let Some(name) = file_name(&block).filter(|name| !name.contains('/')) {
                scratch.file(name, &block);
            }
            for example in
                format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console")
            {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = run(
                    Command::new("sh")
                        .args(["-c", &format!("exec 2>&1; {command}")])
                        .env("PATH", &path)
                        .current_dir(scratch.0.path()),
                    b"",
                )
                .stdout;
                let lines = shown.trim_end().lines().map(|line| {
                    if line == "…" { r"(?:.*\n)*".into() } else { regex::escape(line) + r"\n" }
                });
                assert!(
                    regex::Regex::new(&format!("^{}$", lines.collect::<String>()))
                        .unwrap()
                        .is_match(&printed),
                    "{}: {command}\n{printed}",
                    page.display()
                );
                count += 1;
            }
        }
    }
    assert!(count >= 20, "only {count} examples were found");
}

#[test]
fn the_rust_examples_of_each_page_build_and_run() {
    let mut count = 0;
    for page in pages().into_iter().filter(|page| {
        blocks(page)
            .iter()
            .any(|block| matches!(file_name(&block.1), Some("build.rs" | "src/main.rs")))
    }) {
        let scratch = Scratch::new();
        fs::create_dir_all(scratch.path("src/bin")).unwrap();
        let mut programs = Vec::new();
        for (_, block) in blocks(&page) {
            if file_name(&block) == Some("src/main.rs") {
                programs.push(format!("example{count}_{}", programs.len()));
                scratch.file(&format!("src/bin/{}.rs", programs[programs.len() - 1]), &block);
            } else if let Some(name) = file_name(&block) {
                scratch.file(name, &block);
            }
        }
        let manifest = format!(
            "[package]\nname = 'example{count}'\nedition = '2024'\n\
             [dependencies]\nregc-static.path = {:?}\n\
             [build-dependencies]\nregc-codegen = {{ path = {:?}, default-features = false }}\n",
            root().join("integrations/regc-static"),
            root().join("crates/regc-codegen")
        );
        scratch.file("Cargo.toml", manifest);
        fs::copy(root().join("integrations/Cargo.lock"), scratch.path("Cargo.lock")).unwrap();
        for program in programs {
            let mut cargo = cargo("run");
            run(cargo.args(["--quiet", "--bin", &program]).current_dir(scratch.0.path()), b"").ok();
        }
        count += 1;
    }
    assert!(count >= 4, "only {count} pages have a program");
}

#[test]
fn links_lead_somewhere() {
    let link = regex::Regex::new(r"\]\(([\w./-]+)(?:#[\w-]+)?\)").unwrap();
    for page in pages() {
        for target in link.captures_iter(&fs::read_to_string(&page).unwrap()) {
            assert!(
                page.parent().unwrap().join(&target[1]).exists(),
                "{}: {}",
                page.display(),
                &target[1]
            );
        }
    }
}
