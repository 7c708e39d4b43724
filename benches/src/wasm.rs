//! The races of a workload as WebAssembly in Node.js, against `regex`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use serde::Deserialize;

use crate::emitted::{SAFE, SIMD, module};
use crate::job::{Haystack, Job, Workload};
use crate::report::Report;
use crate::texts::{root, scratch};

const TARGET: &str = "wasm32-unknown-unknown";
const MANIFEST: &str = "[package]\nname = 'jobs'\nedition = '2024'\n[workspace]\n\
    [lib]\npath = 'wasm/lib.rs'\ncrate-type = ['cdylib']\n[dependencies]\nregex = '1'\n";

/// Writes the package for `jobs`. The files that it shares with `benches/` keep their paths.
fn write_package(jobs: &[Job], folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder.join("wasm"))?;
    fs::create_dir_all(folder.join("src/peers"))?;
    fs::copy(root().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::write(folder.join("Cargo.toml"), MANIFEST)?;
    fs::write(folder.join("src/task.rs"), include_str!("task.rs"))?;
    fs::write(folder.join("src/peers/regex.rs"), include_str!("peers/regex.rs"))?;
    fs::write(folder.join("wasm/lib.rs"), include_str!("../wasm/lib.rs"))?;
    fs::write(folder.join("wasm/race.js"), include_str!("../wasm/race.js"))?;
    write_jobs(jobs, &folder.join("wasm"))
}

/// Writes `jobs.rs`, which holds regc's code for each job and the list `JOBS`.
fn write_jobs(jobs: &[Job], folder: &Path) -> io::Result<()> {
    let mut source = "use crate::task::{Task, Work::*, sum_over};\n".to_string();
    let mut entries = String::new();
    // Jobs with the same haystack share its files.
    let mut haystacks: Vec<&Haystack> = Vec::new();
    for (number, job) in jobs.iter().enumerate() {
        let written = haystacks.iter().position(|&haystack| *haystack == job.haystack);
        let index = written.unwrap_or(haystacks.len());
        if written.is_none() {
            haystacks.push(&job.haystack);
            source += &write_haystack(&job.haystack, index, folder)?;
        }
        let task = job.task();
        entries +=
            &format!("crate::Job {{ task: {task:?}, text: TEXT_{index}, spans: SPANS_{index},");
        for level in [SAFE, SIMD] {
            // The fields of `crate::Job` have the names of the levels.
            let name = level.name;
            source += &format!("mod {name}_{number} {{\n{}}}\n", module(job, level)?);
            entries += &format!(
                " {name}: |pieces| sum_over(pieces, |piece| Some({name}_{number}::number(piece))),"
            );
        }
        entries += " },\n";
    }
    source += &format!("pub static JOBS: &[crate::Job] = &[\n{entries}];\n");
    fs::write(folder.join("jobs.rs"), source)
}

/// Writes the text and the spans of `haystack` to files, and returns the statics that include them.
fn write_haystack(haystack: &Haystack, index: usize, folder: &Path) -> io::Result<String> {
    let embed = |name: String, bytes: &[u8]| -> io::Result<String> {
        fs::write(folder.join(&name), bytes)?;
        Ok(format!("static {name}: &[u8] = include_bytes!(\"{name}\");\n"))
    };
    let offsets = haystack.spans.iter().flat_map(|span| [span.start as u32, span.end as u32]);
    let spans: Vec<_> = offsets.flat_map(u32::to_le_bytes).collect();
    Ok(embed(format!("TEXT_{index}"), &haystack.text)? + &embed(format!("SPANS_{index}"), &spans)?)
}

/// A line that `race.js` prints, with a number for each entrant of one job.
#[derive(Deserialize)]
struct Outcome {
    answers: [u32; 3],
    seconds: [f64; 3],
}

pub fn run(Workload { kind, jobs }: &Workload, report: &mut Report) -> io::Result<()> {
    let kind = format!("{kind}, WebAssembly");
    let folder = scratch("wasm")?;
    write_package(jobs, &folder)?;
    let built = Command::new("cargo")
        .args(["build", "--quiet", "--release", "--target-dir=target", "--target", TARGET])
        .env("RUSTFLAGS", "-Ctarget-feature=+simd128 -Adead_code")
        .current_dir(&folder)
        .status()?;
    if !built.success() {
        return Err(io::Error::other(format!(
            "the build failed; it needs `rustup target add {TARGET}`"
        )));
    }
    // Without Liftoff, the code is optimized before its first run.
    let output = Command::new("node")
        .args(["--no-liftoff", "wasm/race.js", &format!("target/{TARGET}/release/jobs.wasm")])
        .current_dir(&folder)
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| io::Error::other(format!("cannot run node: {error}")))?;
    if !output.status.success() {
        return Err(io::Error::other(format!("{kind}: node failed")));
    }
    for (job, line) in jobs.iter().zip(String::from_utf8_lossy(&output.stdout).lines()) {
        let Outcome { answers, seconds } = serde_json::from_str(line)?;
        if answers != [answers[0]; 3] {
            return Err(io::Error::other(format!("{kind}, {}: the answers differ", job.name)));
        }
        let times = [SAFE.name, SIMD.name, "regex"].into_iter().zip(seconds);
        report.add(job.row(&kind, times));
    }
    Ok(())
}
