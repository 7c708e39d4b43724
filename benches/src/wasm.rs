//! The races of a workload as WebAssembly in Node.js, against `regex`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use crate::emitted::{SAFE, SIMD, module};
use crate::job::{Job, Workload};
use crate::report::{Report, Row};
use crate::texts::{root, scratch};

const TARGET: &str = "wasm32-unknown-unknown";
const MANIFEST: &str = "[package]\nname = 'jobs'\nedition = '2024'\n[workspace]\n\
    [lib]\npath = 'lib.rs'\ncrate-type = ['cdylib']\n[dependencies]\nregex = '1'\n";

fn write_package(jobs: &[Job], folder: &Path) -> io::Result<()> {
    let (mut modules, mut entries, mut haystacks) = (String::new(), String::new(), Vec::new());
    for (number, job) in jobs.iter().enumerate() {
        for level in [SAFE, SIMD] {
            modules += &format!("mod {}_{number} {{\n{}}}\n", level.name, module(job, level)?);
        }
        let haystack = (&job.haystack.text, &job.haystack.spans);
        let known = haystacks.iter().position(|known| *known == haystack);
        let index = known.unwrap_or(haystacks.len());
        if known.is_none() {
            haystacks.push(haystack);
            let offsets = haystack.1.iter().flat_map(|span| [span.start as u32, span.end as u32]);
            let spans: Vec<_> = offsets.flat_map(u32::to_le_bytes).collect();
            for (name, bytes) in [("TEXT", &haystack.0[..]), ("SPANS", &spans)] {
                fs::write(folder.join(format!("{name}_{index}")), bytes)?;
                modules += &format!(
                    "static {name}_{index}: &[u8] = include_bytes!(\"{name}_{index}\");\n"
                );
            }
        }
        let [safe, simd] = [SAFE.name, SIMD.name]
            .map(|level| format!("|all| each(all, |one| Some({level}_{number}::number(one)))"));
        entries += &format!("({:?}, TEXT_{index}, SPANS_{index}, [{safe}, {simd}]),\n", job.task());
    }
    let jobs = format!(
        "use crate::task::{{Task, Work::*, each}};\n{modules}pub static JOBS: &[crate::Job] = &[\n{entries}];\n"
    );
    fs::copy(root().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
    [
        ("Cargo.toml", MANIFEST),
        ("lib.rs", include_str!("../wasm/lib.rs")),
        ("race.js", include_str!("../wasm/race.js")),
        ("task.rs", include_str!("task.rs")),
        ("peer.rs", include_str!("peers/regex.rs")),
        ("jobs.rs", &jobs),
    ]
    .iter()
    .try_for_each(|(name, text)| fs::write(folder.join(name), text))
}

pub fn run(Workload { kind, jobs }: &Workload, report: &mut Report) -> io::Result<()> {
    let (kind, folder) = (format!("{kind}, WebAssembly"), scratch("wasm")?);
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
        .args(["--no-liftoff", "race.js", &format!("target/{TARGET}/release/jobs.wasm")])
        .current_dir(&folder)
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| io::Error::other(format!("cannot run node: {error}")))?;
    if !output.status.success() {
        return Err(io::Error::other(format!("{kind}: node failed")));
    }
    for (job, line) in jobs.iter().zip(String::from_utf8_lossy(&output.stdout).lines()) {
        let (answers, seconds): ([u32; 3], [f64; 3]) = serde_json::from_str(line)?;
        if answers != [answers[0]; 3] {
            return Err(io::Error::other(format!("{kind}, {}: the answers differ", job.name)));
        }
        let times = [SAFE.name, SIMD.name, "regex"].into_iter().zip(seconds);
        report.add(
            Row::new(&kind, &job.name).times(times).fact("bytes", job.haystack.text.len() as f64),
        );
    }
    Ok(())
}
