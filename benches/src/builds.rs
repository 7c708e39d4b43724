//! What regc costs a user's build: time, dependencies and the size of the binary.

use std::{fs, io};

use crate::package::{Package, REGEX_DEPENDENCY, codegen_dependency, macro_dependency};
use crate::report::{Report, Row};
use crate::rows;
use crate::texts::root;

const ADDRESS: &str = r"^\w+@\w+\.\w+$";

const RUST_ENUM: &str = include_str!("lexers/enums/rust.rs");

/// A pattern, with the variant of `Api` that it needs and the function that is called.
struct Call {
    pattern: &'static str,
    api: &'static str,
    function: &'static str,
}

/// 40 of the benchmark's patterns.
fn forty() -> impl Iterator<Item = Call> {
    let find =
        |row: &rows::Search| Call { pattern: row.pattern, api: "Find", function: "find_iter" };
    let captures = |row: &rows::Search| Call {
        pattern: row.pattern,
        api: "Captures",
        function: "captures_iter",
    };
    let searches = rows::SEARCH.iter().take(40 - rows::CAPTURES.len());
    searches.map(find).chain(rows::CAPTURES.iter().map(captures))
}

/// A program that searches with them, where `value` makes a `Regex` of the pattern `@`.
fn forty_values(name: &str, dependencies: &str, value: &str) -> io::Result<Package> {
    let term = |Call { pattern, function, .. }| {
        format!("{}.{function}(&text).count()", value.replace('@', &format!("{pattern:?}")))
    };
    Package::new(name, dependencies, None, "", &forty().map(term).collect::<Vec<_>>().join(" + "))
}

/// How build.rs compiles the 40 patterns, and where the program keeps them.
#[derive(Clone, Copy, PartialEq)]
enum Setup {
    Safe,
    Simd,
    SimdInLibrary,
}

/// A program that searches with the 40 patterns, which its build.rs compiles.
fn forty_patterns(name: &str, regc: &str, setup: Setup) -> io::Result<Package> {
    let simd = setup != Setup::Safe;
    let in_library = setup == Setup::SimdInLibrary;
    let mut modules = String::new();
    let mut answer = "0".to_string();
    for (number, Call { pattern, api, function }) in forty().enumerate() {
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
        fs::write(package.folder.join("src/lib.rs"), included)?;
    }
    Ok(package)
}

/// A row of the report, and the package that it is measured on.
struct Subject {
    name: &'static str,
    package: Package,
}

const INCLUDE_OUTPUT: &str = r#"mod out { include!(concat!(env!("OUT_DIR"), "/out.rs")); }"#;

fn address_subjects() -> io::Result<Vec<Subject>> {
    let builder = format!("pattern({ADDRESS:?})");
    let regc = Package::new(
        "address-regc",
        &codegen_dependency(),
        Some(&builder),
        INCLUDE_OUTPUT,
        "out::accepts(&text)",
    )?;
    let is_match = format!("regex::Regex::new({ADDRESS:?}).unwrap().is_match(&text)");
    let regex = Package::new("address-regex", REGEX_DEPENDENCY, None, "", &is_match)?;
    Ok(vec![
        Subject { name: "address, regc", package: regc },
        Subject { name: "address, regex", package: regex },
    ])
}

fn lexer_subjects() -> io::Result<Vec<Subject>> {
    let count = |tokens: &str| {
        format!("{tokens}.map(|token| token.map_or(0, |token| token as usize)).sum::<usize>()")
    };
    let regc = Package::new(
        "lexer-regc",
        &codegen_dependency(),
        Some(r#"file("rules.toml")"#),
        INCLUDE_OUTPUT,
        &count("out::tokens(&text).map(|token| token.0)"),
    )?;
    fs::copy(root().join("fixtures/lexers/rust-like.toml"), regc.folder.join("rules.toml"))?;
    let derived = |name, dependency: &str, library: &str| {
        let items = format!("use {library}::Logos;\n{RUST_ENUM}");
        Package::new(name, dependency, None, &items, &count("Token::lexer(&text)"))
    };
    let logos = derived("lexer-logos", "[dependencies]\nlogos = '0.16'", "logos")?;
    let derive = derived("lexer-derive", &macro_dependency(), "regc::logos")?;
    Ok(vec![
        Subject { name: "Unicode lexer, regc", package: regc },
        Subject { name: "Unicode lexer, logos", package: logos },
        Subject { name: "Unicode lexer, derive of regc", package: derive },
    ])
}

fn forty_subjects() -> io::Result<Vec<Subject>> {
    let regc = codegen_dependency();
    let optimized_macros = macro_dependency()
        + "\n[profile.dev.build-override]\nopt-level = 2\n[profile.release.build-override]\nopt-level = 2";
    let subject = |name, package| Subject { name, package };
    Ok(vec![
        subject(
            "40 patterns, regex",
            forty_values("forty-regex", REGEX_DEPENDENCY, "regex::Regex::new(@).unwrap()")?,
        ),
        subject(
            "40 patterns, regex!",
            forty_values("forty-macro", &macro_dependency(), "regc::regex!(@)")?,
        ),
        subject(
            "40 patterns, regex!, macros at opt-level 2",
            forty_values("forty-optimized", &optimized_macros, "regc::regex!(@)")?,
        ),
        subject("40 patterns, regc", forty_patterns("forty", &regc, Setup::Safe)?),
        subject("40 patterns, --simd", forty_patterns("forty-simd", &regc, Setup::Simd)?),
        subject(
            "40 patterns in a library, --simd",
            forty_patterns("forty-library", &regc, Setup::SimdInLibrary)?,
        ),
    ])
}

pub fn run(report: &mut Report) -> io::Result<()> {
    // The first subject is the baseline for the size of the binary.
    let baseline = Package::new("nothing", "", None, "", "text.is_empty()")?;
    let mut subjects = vec![Subject { name: "nothing", package: baseline }];
    subjects.extend(address_subjects()?);
    subjects.extend(lexer_subjects()?);
    subjects.extend(forty_subjects()?);

    for Subject { name, package } in &subjects {
        let debug = package.time_cargo(&["build"])?;
        let clean = package.build(&[])?;
        // A change to the rules makes the build script run again too.
        let rebuild = package.rebuild(if package.folder.join("rules.toml").exists() {
            &["src/main.rs", "rules.toml"]
        } else {
            &["src/main.rs"]
        })?;
        let growth = package.kib()? - subjects[0].package.kib()?;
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
