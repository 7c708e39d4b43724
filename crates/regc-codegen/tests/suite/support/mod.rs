//! What the tests share.

pub mod backtracker;
pub mod emitted;
pub mod oracle;
pub mod plans;
#[macro_use]
mod probes;
pub mod random;
#[macro_use]
pub mod size;
pub mod reading;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use regc_codegen::internals::{Compiler, Input, Options, Program};

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().into()
}

/// The files of a folder of the repository, in order.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty(), "{folder} is empty");
    files
}

/// A number from the environment, with which a longer run can be asked for.
pub fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Whether an outside program is there. In CI it must be.
pub fn has_tool(name: &str, version_flag: &str) -> bool {
    let found =
        Command::new(name).arg(version_flag).output().is_ok_and(|output| output.status.success());
    assert!(found || env::var_os("REGC_REQUIRE_TOOLS").is_none(), "`{name}` is not installed");
    if !found {
        eprintln!("skipped: `{name}` is not installed");
    }
    found
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The message of a run that must have been refused.
    #[track_caller]
    pub fn refused(self) -> String {
        assert!(
            self.status == 2 && self.stdout.is_empty() && self.stderr.contains("error"),
            "{self:?}"
        );
        self.stderr
    }
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub const REGC: &str = env!("CARGO_BIN_EXE_regc");

pub fn regc_command(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new(REGC);
    command.args(args).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn regc(args: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Outcome {
    run(&mut regc_command(args), b"")
}

/// Cargo's `subcommand` for a package that uses regc. All such builds have one folder and the same
/// settings, so that regc is compiled for them only once.
pub fn cargo(subcommand: &str) -> Command {
    let outer = root().join("target/packages");
    let mut command = Command::new(env!("CARGO"));
    command.arg(subcommand).env("CARGO_TARGET_DIR", &outer);
    command.arg("--target-dir").arg(packages_target());
    command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    command
}

/// The folder of those builds. It is where trybuild builds, which cannot be told another place.
pub fn packages_target() -> PathBuf {
    root().join("target/packages/tests/trybuild")
}

/// A temporary folder.
pub struct Scratch(pub tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

pub fn load(pattern: &str, options: Options) -> (Compiler, Program) {
    let mut compiler = Compiler::new(options, Default::default());
    let program = compiler.load(&Input::Pattern(pattern.into())).unwrap();
    (compiler, program)
}

/// Every string over `symbols` of at most `length` of them, shortest first.
pub fn all_strings(symbols: &[&str], length: usize) -> Vec<String> {
    let longer = |strings: &Vec<String>| {
        Some(
            strings
                .iter()
                .flat_map(|string| symbols.iter().map(move |symbol| format!("{string}{symbol}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}
