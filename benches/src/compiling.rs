//! The compiler itself: against regex-automata and re2c, and as its input grows.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io};

use regc_codegen::internals::{Compiler, Input, Interpreter, MinDfa, Options, Program, Stages};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, MatchKind};

use crate::report::{Report, Row};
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

/// The best time of a program, or `None` if it is absent or refuses.
fn process(program: &Path, args: &[&str], folder: &Path) -> Option<f64> {
    let (seconds, status) = best(|| {
        Command::new(program)
            .args(args)
            .current_dir(folder)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
    });
    status.is_ok_and(|status| status.success()).then_some(seconds)
}

pub fn race_peers(texts: &Texts, report: &mut Report) -> io::Result<()> {
    let omissions: Vec<_> = ('a'..='p')
        .map(|omitted| format!("[{}]*", ('a'..='p').filter(|&c| c != omitted).collect::<String>()))
        .collect();
    let words: Vec<_> = texts.get("words").lines().collect();
    let named =
        |pattern: &str, has_re2c_form| (pattern.to_string(), pattern.to_string(), has_re2c_form);
    let rows = [
        named("[ab]*a[ab]{15}", true),
        named("[xyz]*x[xyz]{14}", true),
        ("strings that omit one of 16 letters".into(), omissions.join("|"), true),
        (format!("{} words", words.len()), words.join("|"), false),
        named(r"\w{20}", false),
        named(r"\w{50}", false),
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
    let (folder, regc) = (scratch("compiling")?, root().join("target/release/regc"));
    let mut kinds = [const { Vec::new() }; 3];
    for (name, pattern, has_re2c_form) in rows {
        let (ours, (program, dfa)) = best(|| minimal(Input::Pattern(pattern.clone())));
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .minimize(false);
        let (theirs, peer) =
            best(|| dense::Builder::new().configure(config.clone()).build(&pattern).ok());
        let peer = peer.expect("the row is valid");
        for probe in probes {
            let input = regex_automata::Input::new(probe).anchored(Anchored::Yes);
            let end = peer.try_search_fwd(&input).ok().flatten().map(|found| found.offset());
            let accepts = Interpreter(&program).accepts(&dfa, probe.as_bytes());
            assert_eq!(accepts, end == Some(probe.len()), "{probe}");
        }
        let row = |kind, ours: f64, peer| {
            Row::new(kind, &name)
                .times([("regc", ours), peer])
                .fact("states", dfa.state_count() as f64)
        };
        kinds[0].push(row("pattern to minimal DFA", ours, ("regex-automata", theirs)));

        fs::write(folder.join("pattern.re"), &pattern)?;
        let pattern = if has_re2c_form {
            pattern.replace("*a", "*\"a\"").replace("*x", "*\"x\"")
        } else {
            String::new()
        };
        fs::write(
            folder.join("pattern.re2c"),
            format!(
                "/*!re2c\nre2c:yyfill:enable = 0;\n{pattern} {{ return true; }}\n* {{ return false; }}\n*/\n"
            ),
        )?;
        let stats = process(&regc, &["stats", "-f", "pattern.re"], &folder);
        kinds[1].extend(
            stats.map(|ours| row("regc stats, as a process", ours, ("regex-automata", theirs))),
        );
        if has_re2c_form
            && let Some(theirs) = process(
                Path::new("re2c"),
                &["--lang", "rust", "pattern.re2c", "-o", "re2c.rs"],
                &folder,
            )
            && let Some(ours) = process(
                &regc,
                &["compile", "--dfa-only", "-f", "pattern.re", "-o", "regc.rs"],
                &folder,
            )
        {
            kinds[2].push(row("regc compile, as a process", ours, ("re2c", theirs)));
        }
    }
    kinds.into_iter().flatten().for_each(|row| report.add(row));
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
        .map(|pattern| (pattern.clone(), pattern));
    let lists = [1_000, 10_000, 100_000]
        .map(|count| (format!("{count} made-up words"), texts::words(count)));
    let folder = scratch("scaling")?;
    for family in [&exponential[..], &lists] {
        let files: Vec<_> =
            (0..family.len()).map(|number| folder.join(format!("source{number}.re"))).collect();
        family.iter().zip(&files).try_for_each(|((_, text), file)| fs::write(file, text))?;
        let (minimal, rust) = (measure_in_turns(&files, false)?, measure_in_turns(&files, true)?);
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
            report.add(
                Row::new("scaling", name)
                    .fact("DFA states", states)
                    .fact("to minimal DFA, ms", to_minimal * 1e3)
                    .fact("to Rust, ms", to_rust * 1e3)
                    .fact("peak MiB", peak)
                    .fact("Rust, KiB", size as f64)
                    .fact("rustc -O, ms", rustc * 1e3),
            );
        }
    }
    Ok(())
}
