//! What the macros cost while a program is being written: in the editor's check, and in a debug
//! build.

use std::process::Command;
use std::{fs, io};

use crate::package::{Package, REGEX_DEPENDENCY, macro_dependency};
use crate::report::{Report, Row};
use crate::rows;
use crate::texts::Texts;
use crate::timing::time;

/// A much copied pattern for URLs, whose DFA is too large to build.
const URL: &str =
    r"[-a-zA-Z0-9@:%._+~#=]{1,256}\.[a-zA-Z0-9()]{1,6}\b([-a-zA-Z0-9()@:%_+.~#?&/=]*)";
const PATTERN_COUNT: usize = 50;
const TOKEN_COUNT: usize = 700;
/// The characters of the text that a program is run on. It must fit an argument.
const TEXT_LENGTH: usize = 30_000;
/// The best of so many edits counts.
const EDITS: usize = 7;
/// The same for clean builds.
const CLEAN_BUILDS: usize = 3;

/// What a program has in its first pattern or rule, and an edit replaces.
const EDITED_WORD: &str = "EDITED";

/// A program that searches with each of `patterns`, where `value` makes a `Regex` of the pattern `@`.
fn searching(name: &str, dependency: &str, value: &str, patterns: &[&str]) -> io::Result<Package> {
    let mut terms = Vec::new();
    for (number, pattern) in patterns.iter().enumerate() {
        let pattern =
            if number == 0 { format!("{pattern}|{EDITED_WORD}") } else { (*pattern).into() };
        let regex = value.replace('@', &format!("{pattern:?}"));
        terms.push(format!("{regex}.captures_iter(&text).count()"));
    }
    Package::new(name, dependency, None, "", &terms.join(" + "))
}

/// A program with the lexer of a language like SQL, whose keywords are words of `text`.
fn lexing(name: &str, dependency: &str, library: &str, text: &str) -> io::Result<Package> {
    let others = [
        format!(r#"#[token("{EDITED_WORD}!")] Edited"#),
        r#"#[regex("[a-zA-Z_][a-zA-Z0-9_]*")] Name"#.into(),
        r#"#[regex(r"[0-9]+(\.[0-9]+)?")] Number"#.into(),
        r#"#[regex("'[^']*'")] Text"#.into(),
        r#"#[regex("[-+*/,.;:()!?<=>]")] Sign"#.into(),
    ];
    let words = text.split(|c: char| !c.is_ascii_lowercase()).filter(|word| word.len() > 2);
    let keywords: indexmap::IndexSet<_> = words.collect();
    let keywords = keywords.iter().enumerate();
    let keywords =
        keywords.map(|(number, word)| format!("#[token({word:?}, ignore(case))] K{number}"));
    let variants: Vec<_> = others.into_iter().chain(keywords).take(TOKEN_COUNT).collect();
    if variants.len() < TOKEN_COUNT {
        return Err(io::Error::other("the English text has too few words for the keywords"));
    }
    let items = format!(
        "use {library}::Logos;\n#[derive(Logos)]\n#[logos(skip r\"\\s+\")]\nenum Token {{ {} }}",
        variants.join(",\n")
    );
    Package::new(name, dependency, None, &items, "Token::lexer(&text).flatten().count()")
}

/// Returns the seconds of processor time of the children that have ended. Only Linux tells them.
fn children_time() -> Option<f64> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    // After the name of the program, `cutime` and `cstime` are the 14th and the 15th field.
    let times = stat.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    Some(times.map(|ticks| ticks.parse::<f64>().ok()).sum::<Option<f64>>()? / TICKS_PER_SECOND)
}

/// Returns the best seconds of `cargo command` after an `edit` of the program.
fn after_edits(package: &Package, command: &str, edit: fn(&str) -> String) -> io::Result<f64> {
    package.time_cargo(&[command])?;
    let main = package.folder.join("src/main.rs");
    let mut best = f64::INFINITY;
    for _ in 0..EDITS {
        fs::write(&main, edit(&fs::read_to_string(&main)?))?;
        best = best.min(package.time_cargo(&[command])?);
    }
    Ok(best)
}

/// The least seconds that a clean debug build has taken.
#[derive(Clone, Copy)]
struct CleanBuild {
    wall: f64,
    processor: Option<f64>,
}

/// Builds each of `packages` from nothing, in turns.
fn clean_builds(packages: [&Package; 2]) -> io::Result<[CleanBuild; 2]> {
    let mut bests = [CleanBuild { wall: f64::INFINITY, processor: None }; 2];
    for _ in 0..CLEAN_BUILDS {
        for (package, best) in packages.iter().zip(&mut bests) {
            package.time_cargo(&["clean"])?;
            let before = children_time();
            best.wall = best.wall.min(package.time_cargo(&["build"])?);
            let used = children_time().zip(before).map(|(after, before)| after - before);
            best.processor = used.map(|used| best.processor.map_or(used, |least| least.min(used)));
        }
    }
    Ok(bests)
}

/// Adds the row of `package`, which has been built, and returns what its program prints for `text`.
fn measure(
    name: &str,
    package: &Package,
    clean: CleanBuild,
    text: &str,
    report: &mut Report,
) -> io::Result<Vec<u8>> {
    let mut row = Row::new("editing", name).fact("clean debug build, s", clean.wall);
    if let Some(seconds) = clean.processor {
        row = row.fact("its processor time, s", seconds);
    }
    let run = time(|| Command::new(package.binary("debug")).arg(text).output());
    let elsewhere = |main: &str| format!("// An edit.\n{main}");
    let of_pattern = |main: &str| main.replace(EDITED_WORD, &format!("{EDITED_WORD}x"));
    report.add(
        row.fact("check after an edit, s", after_edits(package, "check", elsewhere)?)
            .fact("check after an edit of a pattern, s", after_edits(package, "check", of_pattern)?)
            .fact("debug build after an edit, s", after_edits(package, "build", elsewhere)?)
            .fact("debug run, s", run.seconds),
    );
    Ok(run.result?.stdout)
}

/// One program, for regc and for its peer.
struct Pair {
    name: &'static str,
    peer_name: &'static str,
    peer: Package,
    own: Package,
}

fn searching_pair(name: &'static str, folder: &str, patterns: &[&str]) -> io::Result<Pair> {
    let by_regex = "regex::Regex::new(@).unwrap()";
    Ok(Pair {
        name,
        peer_name: "regex",
        peer: searching(&format!("{folder}-regex"), REGEX_DEPENDENCY, by_regex, patterns)?,
        own: searching(
            &format!("{folder}-regc"),
            &macro_dependency(),
            "regc::regex!(@)",
            patterns,
        )?,
    })
}

pub fn run(texts: &Texts, report: &mut Report) -> io::Result<()> {
    let english = texts.get("en");
    let text: String = english.chars().take(TEXT_LENGTH).collect();
    let rows = rows::CAPTURES.iter().chain(rows::LINE_CAPTURES).chain(rows::SEARCH);
    let mut patterns: Vec<_> = rows.map(|row| row.pattern).take(PATTERN_COUNT - 1).collect();
    patterns.push(URL);
    let pairs = [
        searching_pair("50 patterns", "fifty", &patterns)?,
        searching_pair("the pattern for URLs", "url", &[URL])?,
        Pair {
            name: "700 tokens",
            peer_name: "logos",
            peer: lexing("tokens-logos", "[dependencies]\nlogos = '0.16'", "logos", english)?,
            own: lexing("tokens-regc", &macro_dependency(), "regc::logos", english)?,
        },
    ];
    for Pair { name, peer_name, peer, own } in &pairs {
        let [peer_clean, own_clean] = clean_builds([peer, own])?;
        let expected = measure(&format!("{name}, {peer_name}"), peer, peer_clean, &text, report)?;
        let answer = measure(&format!("{name}, regc"), own, own_clean, &text, report)?;
        if answer != expected || answer.is_empty() {
            return Err(io::Error::other(format!("{name}: regc and {peer_name} disagree")));
        }
    }
    Ok(())
}
