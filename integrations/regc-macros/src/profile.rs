//! Tells whether the crate that calls a macro is being optimized.
//!
//! No `cfg` says so, and a build script sees only the profile of its own package. But a macro runs
//! inside rustc, and can read its arguments. An editor's server has none of these, and optimizes
//! nothing.

use std::sync::LazyLock;
use std::{env, fs};

/// Whether the process that runs the macros has been told to optimize.
pub fn is_optimized() -> bool {
    static IS_OPTIMIZED: LazyLock<bool> = LazyLock::new(|| {
        optimizes(env::args_os().map(|argument| argument.to_string_lossy().into_owned()))
    });
    *IS_OPTIMIZED
}

/// Whether rustc optimizes with these `arguments`. The last that sets a level counts.
fn optimizes(arguments: impl Iterator<Item = String>) -> bool {
    let mut last = None;
    for argument in arguments {
        let Some(path) = argument.strip_prefix('@') else {
            last = asks_to_optimize(&argument).or(last);
            continue;
        };
        // The file has an argument on each line. In doubt, a slow build is better than a slow
        // program.
        let Ok(text) = fs::read_to_string(path) else { return true };
        last = text.lines().rev().find_map(asks_to_optimize).or(last);
    }
    last.unwrap_or(false)
}

/// Returns whether `argument` sets a level above 0, or `None` if it sets none.
fn asks_to_optimize(argument: &str) -> Option<bool> {
    if argument == "-O" {
        return Some(true);
    }
    let option = argument.trim_start_matches("-C").trim_start_matches("--codegen=");
    let level = option.strip_prefix("opt-level=").or(option.strip_prefix("opt_level="))?;
    Some(level != "0")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn optimizes_with(arguments: &str) -> bool {
        optimizes(arguments.split(' ').map(String::from))
    }

    #[test]
    fn every_spelling_of_a_level_is_read() {
        for level in ["-O", "-C opt-level=3", "-Copt-level=s", "--codegen=opt_level=1"] {
            assert!(optimizes_with(&format!("rustc -Copt-level=0 {level} main.rs")), "{level}");
            assert!(!optimizes_with(&format!("rustc {level} --codegen opt-level=0")), "{level}");
        }
        assert!(!optimizes_with("rustc --out-dir /opt-level=3 -C debuginfo=2 main.rs"));
    }

    #[test]
    fn a_file_of_arguments_is_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let arguments = || [format!("@{}", file.path().display())].into_iter();
        fs::write(&file, "-C\r\nopt-level=2\r\nmain.rs\r\n").unwrap();
        assert!(optimizes(arguments()));
        fs::write(&file, "main.rs\n").unwrap();
        assert!(!optimizes(arguments()));
        assert!(optimizes_with("rustc @no/such/file"));
    }
}
