//! Races regc against its peers in one run, checks that they agree, and prints the ratios.

mod accepts;
mod api;
mod builds;
mod chart;
mod compiling;
mod generated;
mod lexers;
mod report;
mod rows;
mod search;
mod texts;
mod timing;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Compiling,
    Scaling,
    Accepts,
    Search,
    Captures,
    Api,
    Lexers,
    Builds,
}

#[derive(Parser)]
struct Args {
    /// A folder with subtitles-{en,ru,zh}.txt, UnicodeData.txt and words-long.txt; without it, the texts are made up
    #[arg(long)]
    corpus: Option<PathBuf>,
    /// Run only these parts
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Draw the ratios into this SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Compile this file once, and print the figures
    #[arg(long, hide = true)]
    measure: Option<PathBuf>,
    /// With `--measure`, go on to the Rust source
    #[arg(long, hide = true)]
    to_rust: bool,
}

fn main() -> std::io::Result<()> {
    let args = Args::parse();
    if let Some(file) = args.measure {
        return compiling::measure(&file, args.to_rust);
    }
    let (texts, mut report) =
        (texts::Texts::new(args.corpus.as_deref())?, report::Report::default());
    for part in Part::value_variants()
        .iter()
        .filter(|part| args.only.is_empty() || args.only.contains(part))
    {
        match part {
            Part::Compiling => compiling::race_peers(&texts, &mut report)?,
            Part::Scaling => compiling::scale(&mut report)?,
            Part::Accepts => accepts::run(&mut report),
            Part::Search => search::find(&texts, &mut report),
            Part::Captures => search::captures(&texts, &mut report),
            Part::Api => api::run(&texts, &mut report),
            Part::Lexers => lexers::run(&texts, &mut report),
            Part::Builds => builds::run(&mut report)?,
        }
    }
    report.print_targets();
    args.chart.map_or(Ok(()), |path| std::fs::write(path, chart::draw(&report.bars)))
}
