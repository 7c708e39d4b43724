//! Scratch packages, whose builds are timed.

use std::path::PathBuf;
use std::process::Command;
use std::{fs, io};

use crate::texts::{root, scratch};
use crate::timing::time;

pub const REGEX_DEPENDENCY: &str = "[dependencies]\nregex = '1'";

pub fn codegen_dependency() -> String {
    let path = root().join("crates/regc-codegen");
    format!("[build-dependencies]\nregc-codegen = {{ path = {path:?}, default-features = false }}")
}

pub fn macro_dependency() -> String {
    let path = root().join("integrations/regc-static");
    format!("[dependencies]\nregc-static = {{ path = {path:?} }}")
}

/// A scratch package with one program.
pub struct Package {
    pub folder: PathBuf,
}

impl Package {
    /// A program that prints `answer`, an expression of its argument `text`.
    pub fn new(
        name: &str,
        dependencies: &str,
        builder: Option<&str>,
        items: &str,
        answer: &str,
    ) -> io::Result<Self> {
        let folder = scratch(name)?;
        let _ = fs::remove_dir_all(folder.join("target"));
        fs::create_dir_all(folder.join("src"))?;
        fs::copy(root().join("benches/Cargo.lock"), folder.join("Cargo.lock"))?;
        let manifest = format!(
            "[package]\nname = 'app'\nedition = '2024'\n[workspace]\n[profile.release]\nstrip = true\n{dependencies}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let main = format!(
            "{items}\nfn main() {{ let text = std::env::args().nth(1).unwrap(); println!(\"{{:?}}\", {answer}); }}\n"
        );
        fs::write(folder.join("src/main.rs"), main)?;
        if let Some(builder) = builder {
            fs::write(
                folder.join("build.rs"),
                format!(
                    "fn main() {{ regc_codegen::Builder::{builder}.write_to_out_dir(\"out.rs\").unwrap() }}"
                ),
            )?;
        }
        Ok(Self { folder })
    }

    fn cargo(&self, args: &[&str]) -> io::Result<String> {
        let output = Command::new("cargo")
            .args(args)
            .arg("--offline")
            .env_remove("CARGO_TARGET_DIR")
            .current_dir(&self.folder)
            .output()?;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        if output.status.success() {
            Ok(text(&output.stdout))
        } else {
            Err(io::Error::other(text(&output.stderr)))
        }
    }

    pub fn time_cargo(&self, args: &[&str]) -> io::Result<f64> {
        let run = time(|| self.cargo(args));
        run.result.map(|_| run.seconds)
    }

    /// The seconds of a release build after `edited` files have changed.
    pub fn build(&self, edited: &[&str]) -> io::Result<f64> {
        for path in edited.iter().map(|file| self.folder.join(file)) {
            fs::write(&path, fs::read_to_string(&path)? + "\n")?;
        }
        self.time_cargo(&["build", "--release"])
    }

    pub fn rebuild(&self, edited: &[&str]) -> io::Result<f64> {
        let first = self.build(edited)?;
        // The best of three, unless one is long enough to be steady.
        (1..if first < 20.0 { 3 } else { 1 })
            .try_fold(first, |best, _| Ok(best.min(self.build(edited)?)))
    }

    pub fn dependencies(&self) -> io::Result<usize> {
        let tree = self.cargo(&["tree", "--prefix=none"])?;
        Ok(tree
            .lines()
            .filter_map(|line| line.split(' ').next())
            .collect::<std::collections::BTreeSet<_>>()
            .len()
            - 1)
    }

    /// The path of the program, as it is built in the folder `profile`.
    pub fn binary(&self, profile: &str) -> PathBuf {
        let folder = self.folder.join("target").join(profile);
        folder.join("app").with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// The size of the release binary.
    pub fn kib(&self) -> io::Result<f64> {
        Ok(fs::metadata(self.binary("release"))?.len() as f64 / 1024.0)
    }
}
