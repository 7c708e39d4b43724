//! The compiler itself: against regex-automata and re2c, and as its input grows.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use regc_codegen::internals::{Compiler, Input, Interpreter, MinDfa, Options, Program, Stages};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, MatchKind};

use crate::report::{Report, Table, code, ratio};
use crate::texts::{self, Texts, root, scratch};
use crate::timing::{best, time};

fn stages(input: Input) -> (Program, Stages) {
    let mut compiler = Compiler::new(Options::default(), Default::default());
    let program = compiler.load(&input).expect("the row is valid");
    let stages = compiler.stages(&program, false).expect("the row fits the limits");
    (program, stages)
}

/// From the source to its minimal DFA.
pub fn minimal(input: Input) -> (Program, MinDfa) {
    let (program, stages) = stages(input);
    (program, stages.min)
}

fn milliseconds(seconds: f64) -> String {
    format!("{:.*}", if seconds < 0.01 { 2 } else { 0 }, seconds * 1e3)
}

/// The best time of a program, or `None` if it is absent or refuses.
fn process(program: &Path, args: &[&str], folder: &Path) -> Option<f64> {
    let (seconds, status) = best(|| {
        Command::new(program).args(args).current_dir(folder).stderr(Stdio::null()).status()
    });
    status.is_ok_and(|status| status.success()).then_some(seconds)
}

pub fn race_peers(texts: &Texts, report: &mut Report) -> io::Result<()> {
    let omissions: Vec<_> = ('a'..='p')
        .map(|omitted| format!("[{}]*", ('a'..='p').filter(|&c| c != omitted).collect::<String>()))
        .collect();
    let words: Vec<_> = texts.get("words").lines().collect();
    let rows = [
        (code("[ab]*a[ab]{15}"), "[ab]*a[ab]{15}".to_string(), true),
        ("strings that omit one of 16 letters".into(), omissions.join("|"), true),
        (format!("{} words", words.len()), words.join("|"), false),
        (code(r"\w{20}"), r"\w{20}".into(), false),
        (code(r"\w{50}"), r"\w{50}".into(), false),
        (code(r"\b\w+\b"), r"\b\w+\b".into(), false),
    ];
    let probes = [
        "",
        "abcdefghijklmnop",
        "abbbbbbbbbbbbbbb",
        "bbbbbbbbbbbbbbbb",
        words[0],
        &words[0][1..],
        &"я".repeat(20),
        &"é9".repeat(25),
    ];
    let mut table = Table::new(
        "Compiling",
        &[
            "pattern",
            "states",
            "regc ms",
            "regex-automata ms",
            "ratio",
            "`regc compile` ms",
            "re2c ms",
            "ratio",
        ],
    );
    for (name, pattern, has_re2c_form) in rows {
        let (ours, (program, dfa)) = best(|| minimal(Input::Pattern(pattern.clone())));
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .minimize(false);
        let (theirs, peer) =
            best(|| dense::Builder::new().configure(config.clone()).build(&pattern).ok());
        let mut cells = vec![name, dfa.state_count().to_string(), milliseconds(ours)];
        if let Some(peer) = peer {
            for probe in probes {
                let end = peer
                    .try_search_fwd(&regex_automata::Input::new(probe).anchored(Anchored::Yes))
                    .ok()
                    .flatten()
                    .map(|found| found.offset());
                assert_eq!(
                    Interpreter(&program).accepts(&dfa, probe.as_bytes()),
                    end == Some(probe.len()),
                    "{probe}"
                );
            }
            cells.extend([milliseconds(theirs), ratio(theirs / ours)]);
            report.mean(
                "pattern to minimal DFA, against regex-automata's unminimized build",
                10.0,
                theirs / ours,
            );
            report.least(
                "pattern to minimal DFA, against regex-automata's unminimized build",
                3.0,
                theirs / ours,
            );
        } else {
            cells.extend(["refuses".into(), String::new()]);
        }

        let folder = scratch("compiling")?;
        fs::write(folder.join("pattern.re"), &pattern)?;
        let pattern = if has_re2c_form { pattern.replace("*a", "*\"a\"") } else { String::new() };
        fs::write(
            folder.join("pattern.re2c"),
            format!(
                "/*!re2c\nre2c:yyfill:enable = 0;\n{pattern} {{ return true; }}\n* {{ return false; }}\n*/\n"
            ),
        )?;
        let whole = process(
            &root().join("target/release/regc"),
            &["compile", "--dfa-only", "-f", "pattern.re", "-o", "regc.rs"],
            &folder,
        );
        let re2c = has_re2c_form
            .then(|| {
                process(
                    Path::new("re2c"),
                    &["--lang", "rust", "pattern.re2c", "-o", "re2c.rs"],
                    &folder,
                )
            })
            .flatten();
        cells.extend([whole, re2c].map(|seconds| seconds.map_or(String::new(), milliseconds)));
        let speedup = whole.zip(re2c).map(|(whole, re2c)| re2c / whole);
        cells.push(speedup.map_or(String::new(), ratio));
        speedup
            .into_iter()
            .for_each(|speedup| report.least("the whole process, against re2c", 5.0, speedup));
        table.row(cells);
    }
    report.add(table);
    Ok(())
}

/// Compiles `file` once, to Rust or only to its minimal DFA. It prints the seconds, and then the
/// peak in MiB or the states.
pub fn measure(file: &Path, to_rust: bool) -> io::Result<()> {
    let (seconds, figure) = if to_rust {
        let (seconds, source) =
            time(|| regc_codegen::Builder::file(file).dfa_only(true).generate());
        fs::write(file.with_extension("rs"), source.map_err(io::Error::other)?)?;
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
        });
        (seconds, peak.unwrap_or(f64::NAN) / 1024.0)
    } else {
        let input = Input::File { name: file.to_string_lossy().into(), bytes: fs::read(file)? };
        time(|| stages(input).1.dfa.state_count() as f64)
    };
    println!("{seconds} {figure}");
    Ok(())
}

/// What `measure` prints for each of `files`, from the quickest of some rounds. Each run has a
/// process of its own, as a compilation has. In one process only the small sources would find
/// their memory mapped already.
fn measure_in_turns(files: &[PathBuf], to_rust: bool) -> io::Result<Vec<(f64, f64)>> {
    let mut best = vec![(f64::MAX, 0.0); files.len()];
    for _ in 0..if to_rust { 3 } else { 9 } {
        for (file, best) in files.iter().zip(&mut best) {
            let output = Command::new(std::env::current_exe()?)
                .arg("--measure")
                .arg(file)
                .args(to_rust.then_some("--to-rust"))
                .output()?;
            let figures: Vec<f64> = String::from_utf8_lossy(&output.stdout)
                .split_whitespace()
                .flat_map(str::parse)
                .collect();
            let [seconds, figure] = figures[..] else {
                return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
            };
            *best = (seconds.min(best.0), figure);
        }
    }
    Ok(best)
}

pub fn scale(report: &mut Report) -> io::Result<()> {
    let exponential = [9, 12, 15, 17, 19]
        .map(|count| format!("[ab]*a[ab]{{{count}}}"))
        .map(|pattern| (code(&pattern), pattern));
    let lists = [1_000, 10_000, 100_000]
        .map(|count| (format!("{count} made-up words"), texts::words(count)));
    let headings = [
        "source",
        "DFA states",
        "to minimal DFA, ms",
        "to Rust, ms",
        "peak MiB",
        "Rust, KiB",
        "`rustc -O`, ms",
    ];
    let (mut table, folder) = (Table::new("Scaling", &headings), scratch("scaling")?);
    for family in [&exponential[..], &lists] {
        let files: Vec<_> =
            (0..family.len()).map(|number| folder.join(format!("source{number}.re"))).collect();
        family.iter().zip(&files).try_for_each(|((_, text), file)| fs::write(file, text))?;
        let (minimal, rust) = (measure_in_turns(&files, false)?, measure_in_turns(&files, true)?);
        let mut points = Vec::new();
        for (number, (name, _)) in family.iter().enumerate() {
            let ((to_minimal, states), (to_rust, peak)) = (minimal[number], rust[number]);
            fs::write(
                folder.join("lib.rs"),
                format!(
                    "mod source{number};\npub fn accepts(input: &[u8]) -> bool {{ source{number}::accepts(input) }}"
                ),
            )?;
            let (rustc, status) = time(|| {
                Command::new("rustc")
                    .args(["-O", "--edition=2024", "--crate-type=lib", "lib.rs"])
                    .current_dir(&folder)
                    .status()
            });
            assert!(status?.success());
            let size = fs::metadata(files[number].with_extension("rs"))?.len() / 1024;
            table.row([
                name.clone(),
                states.to_string(),
                milliseconds(to_minimal),
                milliseconds(to_rust),
                format!("{peak:.0}"),
                size.to_string(),
                milliseconds(rustc),
            ]);
            report.most("peak memory up to 2²⁰ states, MiB", 512.0, peak);
            points.push((states, to_minimal));
        }
        let (first, last) = (points[0], points[points.len() - 1]);
        report.most(
            "time for ten times the states, over a whole family",
            15.0,
            (last.1 / first.1).powf(1.0 / (last.0 / first.0).log10()),
        );
        for pair in points.windows(2) {
            report.most(
                "time for ten times the states, from one row to the next",
                15.0,
                (pair[1].1 / pair[0].1).powf(1.0 / (pair[1].0 / pair[0].0).log10()),
            );
        }
    }
    report.add(table);
    Ok(())
}
