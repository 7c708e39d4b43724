//! Races regc against its peers in one run, checks that they agree, and prints the ratios.

mod accepts;
mod api;
mod builds;
mod chart;
mod compiling;
mod editing;
mod emitted;
mod job;
mod lexers;
mod outside;
mod package;
mod peers;
mod report;
mod rows;
mod scaling;
mod search;
mod summary;
mod task;
mod texts;
mod timing;
mod wasm;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, io};

use clap::{Parser, ValueEnum};

use job::{Haystack, Job, Reports, Workload};
use task::Work;
use texts::Texts;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The workloads of `--workloads`
    Outside,
    Search,
    Lines,
    Captures,
    /// Patterns with look-around, against fancy-regex
    LookAround,
    Accepts,
    Api,
    Lexers,
    /// Search, lines and captures in Node.js; it runs only where `--only` names it
    Wasm,
    Compiling,
    Scaling,
    Builds,
    /// The macros in `cargo check` and in debug builds
    Editing,
}

/// Races regc against its peers. docs/performance.md has the method.
#[derive(Parser)]
struct Args {
    /// A folder with subtitles-{en,ru,zh}.txt, UnicodeData.txt and words-long.txt; without it, the texts are made up
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// A folder of .jsonl files with more rows
    #[arg(long)]
    workloads: Option<PathBuf>,
    /// Run only these parts
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Put the rows into this file, in place of those of their kinds, and sum up all that it holds
    #[arg(long)]
    data: Option<PathBuf>,
    /// Draw the summaries into this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Compile this file once, and print the figures
    #[arg(long, hide = true)]
    measure: Option<PathBuf>,
    /// With `--measure`, go on to the Rust source
    #[arg(long, hide = true)]
    to_rust: bool,
}

/// The workloads of the searches in `rows`.
struct Searches {
    whole_texts: Workload,
    lines: Workload,
    captures: Workload,
    look_around: Workload,
    splitting: Workload,
}

fn searches(texts: &Texts) -> Searches {
    let jobs = |rows: &[rows::Search], work, split: fn(&[u8]) -> Haystack| -> Vec<_> {
        let job = |&rows::Search { pattern, text }: &rows::Search| {
            Job::new(
                format!("{pattern} on {text}"),
                pattern,
                work,
                split(texts.get(text).as_bytes()),
            )
        };
        rows.iter().map(job).collect()
    };
    let mut lines = jobs(rows::LINES, Work::IsMatch, Haystack::lines);
    lines.extend(jobs(rows::LINE_CAPTURES, Work::FirstCaptures, Haystack::lines));
    let fancy = |jobs: Vec<Job>| -> Vec<_> {
        jobs.into_iter()
            .map(|job| Job { is_fancy: true, reports: Reports::Nothing, ..job })
            .collect()
    };
    let mut look_around = jobs(rows::LOOK_AROUND, Work::Find, Haystack::whole);
    look_around.extend(jobs(rows::LOOK_AROUND_LINES, Work::FirstCaptures, Haystack::lines));
    let splitting = jobs(rows::SPLITTING, Work::Find, Haystack::whole);
    let workload = |kind: &str, jobs| Workload { kind: kind.into(), jobs };
    Searches {
        whole_texts: workload("find_iter", jobs(rows::SEARCH, Work::Find, Haystack::whole)),
        lines: workload("line by line", lines),
        captures: workload("captures_iter", jobs(rows::CAPTURES, Work::Captures, Haystack::whole)),
        look_around: workload("with look-around", fancy(look_around)),
        splitting: workload("splitting into words", fancy(splitting)),
    }
}

fn run(args: Args) -> io::Result<()> {
    if let Some(file) = args.measure {
        return scaling::measure(&file, args.to_rust);
    }
    let corpus = args.corpus.as_deref();
    let outside = args.workloads.map_or(Ok(Vec::new()), |folder| outside::read(&folder, corpus))?;
    let texts = &Texts::new(corpus)?;
    let report = &mut report::Report::default();
    let searches = searches(texts);
    let runs =
        |part: &&Part| args.only.contains(part) || args.only.is_empty() && **part != Part::Wasm;
    for part in Part::value_variants().iter().filter(runs) {
        match part {
            Part::Outside => {
                outside.iter().try_for_each(|workload| search::run(workload, report))?
            }
            Part::Search => search::run(&searches.whole_texts, report)?,
            Part::Lines => search::run(&searches.lines, report)?,
            Part::Captures => search::run(&searches.captures, report)?,
            Part::LookAround => {
                search::run(&searches.look_around, report)?;
                search::run(&searches.splitting, report)?;
            }
            Part::Accepts => accepts::workloads()
                .iter()
                .try_for_each(|workload| search::run(workload, report))?,
            Part::Api => api::run(texts, report),
            Part::Lexers => lexers::run(texts, report),
            Part::Wasm => {
                for workload in [&searches.whole_texts, &searches.lines, &searches.captures] {
                    wasm::run(workload, report)?;
                }
            }
            Part::Compiling => compiling::race_peers(texts, report)?,
            Part::Scaling => scaling::run(report)?,
            Part::Builds => builds::run(report)?,
            Part::Editing => editing::run(texts, report)?,
        }
    }
    if let Some(path) = args.data {
        report
            .merge_into(&path)
            .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
    }
    print!("{}", summary::markdown(&report.rows));
    if let Some(path) = args.chart {
        fs::write(path, chart::draw(&summary::summaries(&report.rows)))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    match run(Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
