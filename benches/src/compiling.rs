//! The compiler itself: against regex-automata and re2c, and as its input grows.

use std::path::Path;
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
            &["compile", "-f", "pattern.re", "-o", "regc.rs"],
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

/// Runs in a process of its own, so that the peak is this source's. It prints the states, the
/// seconds to the minimal DFA and to the source, and the peak in MiB.
pub fn measure(file: &Path) -> io::Result<()> {
    let builder = regc_codegen::Builder::file(file);
    builder.write_to(file.with_extension("rs")).map_err(io::Error::other)?;
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    });
    let (to_minimal, states) = best(|| stages(Input::File(file.into())).1.dfa.state_count());
    println!(
        "{states} {to_minimal} {} {}",
        best(|| builder.generate().is_ok()).0,
        peak.unwrap_or(f64::NAN) / 1024.0
    );
    Ok(())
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
        let mut points = Vec::new();
        for (name, text) in family {
            fs::write(folder.join("source.re"), text)?;
            let output = Command::new(std::env::current_exe()?)
                .arg("--measure")
                .arg(folder.join("source.re"))
                .output()?;
            let figures: Vec<f64> = String::from_utf8_lossy(&output.stdout)
                .split_whitespace()
                .flat_map(str::parse)
                .collect();
            let [states, to_minimal, to_rust, peak] = figures[..] else {
                return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
            };
            fs::write(
                folder.join("lib.rs"),
                "mod source;\npub fn accepts(input: &[u8]) -> bool { source::accepts(input) }",
            )?;
            let (rustc, status) = time(|| {
                Command::new("rustc")
                    .args(["-O", "--edition=2024", "--crate-type=lib", "lib.rs"])
                    .current_dir(&folder)
                    .status()
            });
            assert!(status?.success());
            let size = fs::metadata(folder.join("source.rs"))?.len() / 1024;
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
