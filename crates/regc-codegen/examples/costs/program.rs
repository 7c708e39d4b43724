//! Building the code of all searches into one program, and running that.

use std::fs;
use std::process::Command;

use regc_codegen::internals::{flatten, plan_of};
use regc_codegen::{Api, Builder, Syntax};
use tempfile::TempDir;

use crate::Result;

/// A pattern that is timed.
pub struct Search {
    /// The name of its module in the program.
    pub name: &'static str,
    pub builder: Builder,
    /// The start of a line that `regc stats` must print for it, or it would time something else.
    pub planned: &'static str,
}

impl Search {
    pub fn new(name: &'static str, pattern: &str, planned: &'static str) -> Self {
        let builder = Builder::pattern(pattern).syntax(Syntax::Regex).api([Api::Find]);
        Self { name, builder, planned }
    }

    /// Returns this search with further options.
    pub fn with(self, options: impl FnOnce(Builder) -> Builder) -> Self {
        Self { builder: options(self.builder), ..self }
    }

    fn check_plan(&self) -> Result<()> {
        let outline = plan_of(&self.builder)?.outline();
        let is_planned = flatten(&outline).iter().any(|row| {
            format!("{}: {}", row.choice.name, row.choice.reason).starts_with(self.planned)
        });
        if is_planned {
            return Ok(());
        }
        Err(format!("{} needs another pattern: its plan lacks `{}`", self.name, self.planned)
            .into())
    }
}

/// The built program.
pub struct Program {
    folder: TempDir,
    names: Vec<&'static str>,
}

impl Program {
    pub fn build(searches: &[Search]) -> Result<Self> {
        let folder = TempDir::new()?;
        let mut modules = String::new();
        let mut functions = String::new();
        for search @ Search { name, builder, .. } in searches {
            search.check_plan()?;
            fs::write(folder.path().join(format!("{name}.rs")), builder.generate()?)?;
            modules += &format!("mod {name};\n");
            functions +=
                &format!("|text| {name}::find_iter(text).map(|span| span.start % 2).sum(),\n");
        }
        let main = format!("mod timer;\n{modules}fn main() {{ timer::run(&[{functions}]) }}\n");
        fs::write(folder.path().join("main.rs"), main)?;
        fs::write(folder.path().join("timer.rs"), include_str!("timer.rs"))?;

        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["--edition=2024", "-Copt-level=3", "--out-dir"]).arg(folder.path());
        output_of(rustc.arg(folder.path().join("main.rs")))?;
        Ok(Self { folder, names: searches.iter().map(|search| search.name).collect() })
    }

    /// Returns the cycles that the search `name` takes to find all its matches in `text`.
    pub fn cycles(&self, name: &str, text: &str) -> Result<f64> {
        let index = self.names.iter().position(|&listed| listed == name);
        let index = index.ok_or(format!("there is no search {name}"))?;
        let file = self.folder.path().join("text");
        fs::write(&file, text)?;
        let mut program = Command::new(self.folder.path().join("main"));
        Ok(output_of(program.arg(index.to_string()).arg(file))?.trim().parse()?)
    }
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} failed:\n{errors}").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
