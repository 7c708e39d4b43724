//! What the planner chose, and the levels of instructions that a plan can be made for.

use std::io::Write;
use std::sync::Once;

use regc_codegen::internals::{flatten, plan_of};
use regc_codegen::{Builder, Isa};

pub const LEVELS: [Option<Isa>; 4] = [None, Some(Isa::Sse2), Some(Isa::Avx2), Some(Isa::Avx512)];

/// `builder` for `level`. If this machine lacks that, the code runs a lower one, and a note says so.
pub fn at_level(builder: Builder, level: Option<Isa>) -> Builder {
    static NOTES: [Once; 4] = [const { Once::new() }; 4];
    if let Some(isa) = level.filter(|&isa| !host_has(isa)) {
        // Unlike `eprintln!`, this is shown even if the test passes.
        let note = || {
            _ = writeln!(
                std::io::stderr(),
                "note: this machine lacks {isa:?}, so that level is not tested"
            )
        };
        NOTES[LEVELS.iter().position(|&known| known == level).unwrap()].call_once(note);
    }
    builder.simd(level.is_some()).max_isa(level.unwrap_or_default())
}

/// Adds a line to the file `REGC_LEVELS`, with which `.ci/run` ends: `how` the tests of `level` ran, if
/// they did.
pub fn record_level(level: &str, how: Option<&str>) {
    let Some(path) = std::env::var_os("REGC_LEVELS") else { return };
    let line = match how {
        Some(how) => format!("ran      {level}, {how}\n"),
        None => format!("NOT RUN  {level}, which this processor lacks\n"),
    };
    let mut file = std::fs::File::options().create(true).append(true).open(path).unwrap();
    file.write_all(line.as_bytes()).unwrap();
}

#[cfg(target_arch = "x86_64")]
pub fn host_has(isa: Isa) -> bool {
    use std::arch::is_x86_feature_detected as has;
    match isa {
        Isa::Sse2 => true,
        Isa::Avx2 => has!("avx2") && has!("bmi1") && has!("bmi2"),
        _ => has!("avx512bw") && has!("avx512vbmi") && has!("avx512vbmi2") && has!("gfni"),
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub fn host_has(_: Isa) -> bool {
    false
}

/// Those of `marks` that the plan of none of `builders` has. A mark is the name of a node, and
/// after `: ` it may have a piece of the node's reason.
pub fn missing<'a, 'b>(
    builders: impl IntoIterator<Item = &'b Builder>,
    marks: &[&'a str],
) -> Vec<&'a str> {
    let mut left = marks.to_vec();
    for builder in builders {
        if left.is_empty() {
            break;
        }
        let outline = plan_of(builder).unwrap().outline();
        left.retain(|mark| {
            let (name, reason) = mark.split_once(": ").unwrap_or((mark, ""));
            !flatten(&outline)
                .iter()
                .any(|row| row.choice.name == name && row.choice.reason.contains(reason))
        });
    }
    left
}

/// Whether the plan of `builder` has `mark`.
pub fn has(builder: &Builder, mark: &str) -> bool {
    missing([builder], &[mark]).is_empty()
}
