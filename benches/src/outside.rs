//! Workloads from the user's files. docs/performance.md has their format.

use std::path::Path;
use std::{fs, io};

use serde::Deserialize;

use crate::job::{Haystack, Job, Reports, Workload};
use crate::task::Work;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
    FirstCaptures,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Syntax {
    #[default]
    Regex,
    Fancy,
}

#[derive(Deserialize)]
struct Line {
    name: String,
    model: Model,
    patterns: Vec<String>,
    #[serde(default)]
    syntax: Syntax,
    file: Option<String>,
    text: Option<String>,
    lines: Option<usize>,
    unicode: Option<bool>,
    #[serde(default)]
    ignore_case: bool,
    #[serde(default)]
    hyperscan: bool,
}

impl Line {
    fn text(&self, folders: &[&Path]) -> Result<Vec<u8>, String> {
        let text = match (&self.text, &self.file) {
            (Some(text), None) => text.clone().into_bytes(),
            (None, Some(file)) => folders
                .iter()
                .find_map(|folder| fs::read(folder.join(file)).ok())
                .ok_or(format!("cannot read {file}; put it beside this file, or use --corpus"))?,
            _ => return Err("give either `file` or `text`".into()),
        };
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        Ok(lines.take(self.lines.unwrap_or(usize::MAX)).flatten().copied().collect())
    }

    fn job(self, folders: &[&Path]) -> Result<Job, String> {
        let text = self.text(folders)?;
        let work = match self.model {
            Model::Count | Model::CountSpans => Work::Find,
            Model::CountCaptures | Model::GrepCaptures => Work::Captures,
            Model::Grep => Work::IsMatch,
            Model::FirstCaptures => Work::FirstCaptures,
        };
        let haystack = match self.model {
            Model::Count | Model::CountSpans | Model::CountCaptures => Haystack::whole(&text),
            Model::Grep | Model::GrepCaptures | Model::FirstCaptures => Haystack::lines(&text),
        };
        let alternation = match &self.patterns[..] {
            [] => return Err("`patterns` needs one pattern or more".into()),
            [pattern] => pattern.clone(),
            many => many.iter().map(|one| format!("(?:{one})")).collect::<Vec<_>>().join("|"),
        };
        Ok(Job {
            name: self.name,
            patterns: self.patterns,
            alternation,
            work,
            unicode: self.unicode.unwrap_or(true),
            ignore_case: self.ignore_case,
            is_fancy: self.syntax == Syntax::Fancy,
            reports: match self.model {
                _ if !self.hyperscan => Reports::Nothing,
                Model::CountSpans => Reports::AllSpans,
                _ => Reports::AllEnds,
            },
            haystack,
        })
    }
}

fn workload(file: &Path, folders: &[&Path]) -> Result<Workload, String> {
    let text = fs::read_to_string(file).map_err(|error| format!("{}: {error}", file.display()))?;
    let job = |(number, line): (usize, &str)| {
        let line = serde_json::from_str::<Line>(line).map_err(|error| error.to_string());
        line.and_then(|line| line.job(folders))
            .map_err(|cause| format!("{}:{number}: {cause}", file.display()))
    };
    let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines());
    let jobs =
        lines.filter(|(_, line)| !line.trim().is_empty()).map(job).collect::<Result<_, _>>()?;
    Ok(Workload { kind: file.file_stem().unwrap_or_default().to_string_lossy().into(), jobs })
}

/// A workload for each `.jsonl` file of `folder`. A file with a fault is reported and left out.
pub fn read(folder: &Path, corpus: Option<&Path>) -> io::Result<Vec<Workload>> {
    let fault = |cause| io::Error::other(format!("{}: {cause}", folder.display()));
    let entries = fs::read_dir(folder).map_err(|error| fault(error.to_string()))?;
    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
    files.sort();
    let folders: Vec<_> = std::iter::once(folder).chain(corpus).collect();
    let read = files.iter().map(|file| workload(file, &folders));
    let workloads: Vec<_> =
        read.flat_map(|read| read.inspect_err(|fault| eprintln!("left out: {fault}"))).collect();
    if workloads.is_empty() {
        return Err(fault("no .jsonl file here is a workload; see docs/performance.md".into()));
    }
    Ok(workloads)
}
