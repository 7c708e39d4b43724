//! What regc costs a user's build: time, dependencies and the size of the binary.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::report::{Report, Row};
use crate::rows;
use crate::texts::{root, scratch};
use crate::timing::time;

const ADDRESS: &str = r"^\w+@\w+\.\w+$";

const RUST_ENUM: &str = include_str!("lexers/enums/rust.rs");

struct Package(PathBuf);

impl Package {
    /// A program that prints `answer`, an expression of its argument `text`.
    fn new(
        name: &str,
        dependencies: &str,
        builder: Option<&str>,
        items: &str,
        answer: &str,
    ) -> io::Result<Self> {
        let folder = scratch(name)?;
        let _ = fs::remove_dir_all(folder.join("target"));
        fs::create_dir_all(folder.join("src"))?;
        fs::copy(root().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
        let manifest = format!(
            "[package]\nname = 'app'\nedition = '2024'\n[workspace]\n[profile.release]\nstrip = true\n{dependencies}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let main = format!(
            "{items}\nfn main() {{ let text = std::env::args().nth(1).unwrap(); println!(\"{{:?}}\", {answer}); }}\n"
        );
        fs::write(folder.join("src/main.rs"), main)?;
        if let Some(builder) = builder {
            fs::write(
                folder.join("build.rs"),
                format!(
                    "fn main() {{ regc_codegen::Builder::{builder}.write_to_out_dir(\"out.rs\").unwrap() }}"
                ),
            )?;
        }
        Ok(Self(folder))
    }

    fn cargo(&self, args: &[&str]) -> io::Result<String> {
        let output = Command::new("cargo")
            .args(args)
            .arg("--offline")
            .env_remove("CARGO_TARGET_DIR")
            .current_dir(&self.0)
            .output()?;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        if output.status.success() {
            Ok(text(&output.stdout))
        } else {
            Err(io::Error::other(text(&output.stderr)))
        }
    }

    /// The seconds of a release build after `edited` files have changed.
    fn build(&self, edited: &[&str]) -> io::Result<f64> {
        for path in edited.iter().map(|file| self.0.join(file)) {
            fs::write(&path, fs::read_to_string(&path)? + "\n")?;
        }
        let (seconds, built) = time(|| self.cargo(&["build", "--release"]));
        built.map(|_| seconds)
    }

    fn rebuild(&self, edited: &[&str]) -> io::Result<f64> {
        let first = self.build(edited)?;
        // The best of three, unless one is long enough to be steady.
        (1..if first < 20.0 { 3 } else { 1 })
            .try_fold(first, |best, _| Ok(best.min(self.build(edited)?)))
    }

    fn dependencies(&self) -> io::Result<usize> {
        let tree = self.cargo(&["tree", "--prefix=none"])?;
        Ok(tree
            .lines()
            .filter_map(|line| line.split(' ').next())
            .collect::<std::collections::BTreeSet<_>>()
            .len()
            - 1)
    }

    fn kib(&self) -> io::Result<f64> {
        Ok(fs::metadata(
            self.0.join(
                Path::new("target/release/app").with_extension(std::env::consts::EXE_EXTENSION),
            ),
        )?
        .len() as f64
            / 1024.0)
    }
}

/// 40 of the benchmark's patterns, each with its API and the function that is called.
fn forty() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let searches =
        rows::SEARCH.iter().take(40 - rows::CAPTURES.len()).map(|row| (row.0, "Find", "find_iter"));
    searches.chain(rows::CAPTURES.iter().map(|row| (row.0, "Captures", "captures_iter")))
}

/// A program that searches with them, where `value` makes a `Regex` of the pattern `@`.
fn forty_values(name: &str, dependencies: &str, value: &str) -> io::Result<Package> {
    let term = |(pattern, _, function)| {
        format!("{}.{function}(&text).count()", value.replace('@', &format!("{pattern:?}")))
    };
    Package::new(name, dependencies, None, "", &forty().map(term).collect::<Vec<_>>().join(" + "))
}

/// The same from build.rs. The patterns are in the program's own crate or `in_library`.
fn forty_patterns(name: &str, regc: &str, simd: bool, in_library: bool) -> io::Result<Package> {
    let (mut modules, mut answer) = (String::new(), "0".to_string());
    for (number, (pattern, api, function)) in forty().enumerate() {
        modules += &format!(
            "(\"m{number}\", regc_codegen::Builder::pattern({pattern:?}).api([regc_codegen::Api::{api}])),"
        );
        answer += &format!(" + m{number}::{function}(&text).count()");
    }
    let included = r#"include!(concat!(env!("OUT_DIR"), "/out.rs"));"#;
    let builder = format!("modules([{modules}]).simd({simd})");
    let package = Package::new(
        name,
        regc,
        Some(&builder),
        if in_library { "use app::*;" } else { included },
        &answer,
    )?;
    if in_library {
        fs::write(package.0.join("src/lib.rs"), included)?;
    }
    Ok(package)
}

pub fn run(report: &mut Report) -> io::Result<()> {
    let regc = format!(
        "[build-dependencies]\nregc-codegen = {{ path = {:?}, default-features = false }}",
        root().join("crates/regc-codegen")
    );
    let macros = format!(
        "[dependencies]\nregc-static = {{ path = {:?} }}",
        root().join("integrations/regc-static")
    );
    let included = r#"mod out { include!(concat!(env!("OUT_DIR"), "/out.rs")); }"#;
    let count = |tokens: &str| {
        format!("{tokens}.map(|token| token.map_or(0, |token| token as usize)).sum::<usize>()")
    };
    let packages = [
        ("nothing", Package::new("nothing", "", None, "", "text.is_empty()")?),
        (
            "address, regc",
            Package::new(
                "address-regc",
                &regc,
                Some(&format!("pattern({ADDRESS:?})")),
                included,
                "out::accepts(&text)",
            )?,
        ),
        (
            "address, regex",
            Package::new(
                "address-regex",
                "[dependencies]\nregex = '1'",
                None,
                "",
                &format!("regex::Regex::new({ADDRESS:?}).unwrap().is_match(&text)"),
            )?,
        ),
        (
            "Unicode lexer, regc",
            Package::new(
                "lexer-regc",
                &regc,
                Some(r#"file("rules.toml")"#),
                included,
                &count("out::tokens(&text).map(|token| token.0)"),
            )?,
        ),
        (
            "Unicode lexer, logos",
            Package::new(
                "lexer-logos",
                "[dependencies]\nlogos = '0.16'",
                None,
                &format!("use logos::Logos;\n{RUST_ENUM}"),
                &count("Token::lexer(&text)"),
            )?,
        ),
        (
            "Unicode lexer, derive of regc",
            Package::new(
                "lexer-derive",
                &macros,
                None,
                &format!("use regc::logos::Logos;\n{RUST_ENUM}"),
                &count("Token::lexer(&text)"),
            )?,
        ),
        (
            "40 patterns, regex",
            forty_values(
                "forty-regex",
                "[dependencies]\nregex = '1'",
                "regex::Regex::new(@).unwrap()",
            )?,
        ),
        ("40 patterns, regex!", forty_values("forty-macro", &macros, "regc::regex!(@)")?),
        ("40 patterns, regc", forty_patterns("forty", &regc, false, false)?),
        ("40 patterns, --simd", forty_patterns("forty-simd", &regc, true, false)?),
        ("40 patterns in a library, --simd", forty_patterns("forty-library", &regc, true, true)?),
    ];
    fs::copy(root().join("fixtures/lexers/rust-like.toml"), packages[3].1.0.join("rules.toml"))?;

    for (name, package) in &packages {
        let (debug, built) = time(|| package.cargo(&["build"]));
        let clean = built.and_then(|_| package.build(&[]))?;
        // A change to the rules makes the build script run again too.
        let rebuild = package.rebuild(if package.0.join("rules.toml").exists() {
            &["src/main.rs", "rules.toml"]
        } else {
            &["src/main.rs"]
        })?;
        let growth = package.kib()? - packages[0].1.kib()?;
        report.add(
            Row::new("builds", name)
                .fact("dependencies", package.dependencies()? as f64)
                .fact("clean debug build, s", debug)
                .fact("clean release build, s", clean)
                .fact("release rebuild, s", rebuild)
                .fact("growth of the stripped binary, KiB", growth.round()),
        );
    }
    Ok(())
}
