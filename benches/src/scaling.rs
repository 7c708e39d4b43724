//! The compiler's time and memory as its input grows.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use regc_codegen::internals::Input;

use crate::compiling::compile;
use crate::report::{Report, Row};
use crate::texts::{self, scratch};
use crate::timing::{Timed, time};

/// Compiles `file` once, to Rust or only to its minimal DFA. It prints the seconds, and then the
/// peak in MiB or the states.
pub fn measure(file: &Path, to_rust: bool) -> io::Result<()> {
    let Timed { seconds, result: figure } = if to_rust {
        let source = time(|| regc_codegen::Builder::file(file).dfa_only(true).generate());
        fs::write(file.with_extension("rs"), source.result.map_err(io::Error::other)?)?;
        Timed { seconds: source.seconds, result: peak_mib() }
    } else {
        let input = Input::File { name: file.to_string_lossy().into(), bytes: fs::read(file)? };
        time(|| compile(input).stages.dfa.state_count() as f64)
    };
    println!("{seconds} {figure}");
    Ok(())
}

/// Returns the most memory that this process has held, or NaN where Linux is not there to tell.
fn peak_mib() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kib = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    });
    kib.unwrap_or(f64::NAN) / 1024.0
}

/// Returns what `measure` prints for each of `files`, from the quickest of some rounds. Each run
/// has a process of its own, as a compilation has. In one process only the small sources would find
/// their memory mapped already.
fn measure_in_turns(files: &[PathBuf], to_rust: bool) -> io::Result<Vec<Timed<f64>>> {
    let rounds = if to_rust { 3 } else { 9 };
    let mut best: Vec<_> = files.iter().map(|_| Timed { seconds: f64::MAX, result: 0.0 }).collect();
    for _ in 0..rounds {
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
            *best = Timed { seconds: seconds.min(best.seconds), result: figure };
        }
    }
    Ok(best)
}

struct Source {
    name: String,
    text: String,
}

pub fn run(report: &mut Report) -> io::Result<()> {
    let exponential = [9, 12, 15, 17, 19]
        .map(|count| format!("[ab]*a[ab]{{{count}}}"))
        .map(|pattern| Source { name: pattern.clone(), text: pattern });
    let word_lists = [1_000, 10_000, 100_000]
        .map(|count| Source { name: format!("{count} made-up words"), text: texts::words(count) });
    run_family(&exponential, report)?;
    run_family(&word_lists, report)
}

/// Measures `sources`, which differ only in their size.
fn run_family(sources: &[Source], report: &mut Report) -> io::Result<()> {
    let folder = scratch("scaling")?;
    let mut files = Vec::new();
    for (number, source) in sources.iter().enumerate() {
        let file = folder.join(format!("source{number}.re"));
        fs::write(&file, &source.text)?;
        files.push(file);
    }
    let to_minimal = measure_in_turns(&files, false)?;
    let to_rust = measure_in_turns(&files, true)?;
    for (number, source) in sources.iter().enumerate() {
        let rustc_seconds = time_rustc(&format!("source{number}"), &folder)?;
        let size = fs::metadata(files[number].with_extension("rs"))?.len() / 1024;
        report.add(
            Row::new("scaling", &source.name)
                .fact("DFA states", to_minimal[number].result)
                .fact("to minimal DFA, ms", to_minimal[number].seconds * 1e3)
                .fact("to Rust, ms", to_rust[number].seconds * 1e3)
                .fact("peak MiB", to_rust[number].result)
                .fact("Rust, KiB", size as f64)
                .fact("rustc -O, ms", rustc_seconds * 1e3),
        );
    }
    Ok(())
}

/// Returns the seconds that rustc takes for a library that calls the `accepts` of `module`.
fn time_rustc(module: &str, folder: &Path) -> io::Result<f64> {
    let library = format!(
        "mod {module};\npub fn accepts(input: &[u8]) -> bool {{ {module}::accepts(input) }}"
    );
    fs::write(folder.join("lib.rs"), library)?;
    let run = time(|| {
        Command::new("rustc")
            .args(["-O", "--edition=2024", "--crate-type=lib", "lib.rs"])
            .current_dir(folder)
            .status()
    });
    assert!(run.result?.success());
    Ok(run.seconds)
}
