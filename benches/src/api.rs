//! The API of `regex`, through the macros: replacing, splitting, sets, and the cost of a `Regex`.

use std::hint::black_box;

use regc::regex;

use crate::generated;
use crate::report::{Report, Table, code, ratio};
use crate::rows;
use crate::texts::Texts;
use crate::timing::race;

/// A pattern, and the template of `replace_all`.
static REPLACEMENTS: [(&regc::Regex, &str); 8] = [
    (regex!(r"\s+"), " "),
    (regex!(r"[^a-zA-Z0-9\n]+"), "-"),
    (regex!(r"(?m)[ \t]+$"), ""),
    (regex!("<[^>]*>"), ""),
    (regex!(r"(?i)\b(?:sir|madam)\b"), "friend"),
    (regex!("([a-z])([A-Z])"), "${1}_$2"),
    (regex!(r"(\w+)'(\w+)"), "$2'$1"),
    (regex!(r"(?<hour>\d+):(?<minute>\d\d)"), "$minute past $hour"),
];
static SEPARATORS: [&regc::Regex; 5] =
    [regex!(r"\s+"), regex!(r"\s*,\s*"), regex!(r"\r?\n"), regex!(r"[.!?]+\s"), regex!(r"\W+")];
static SETS: [&regc::RegexSet; 4] = include!(concat!(env!("OUT_DIR"), "/sets.rs"));
/// That of `generated::date`.
static DATE: &regc::Regex = regex!("^[0-9]{4}-[0-9]{2}-[0-9]{2}$");

fn peer(own: &regc::Regex) -> regex::Regex {
    regex::Regex::new(own.as_str()).expect("the row is valid")
}

/// A cheap digest of `text`.
fn digest(text: &str) -> usize {
    text.len() + text.bytes().step_by(64).map(usize::from).sum::<usize>()
}

pub fn run(texts: &Texts, report: &mut Report) {
    let text = texts.get("en");
    let (lines, whole) = (text.lines().collect::<Vec<_>>(), [text]);
    let mut table =
        Table::new("The API of `regex`", &["method", "pattern", "line by line", "whole text"]);
    // Each entrant gives a number for one haystack.
    let mut add = |method: &'static str,
                   name: String,
                   entrants: [&dyn Fn(&str) -> usize; 2],
                   inputs: &[&[&str]]| {
        let measure = |inputs: &&[&str]| {
            let times = race(
                &name,
                entrants.map(|entrant| move || inputs.iter().map(|input| entrant(input)).sum()),
            );
            report.mean(method, 2.0, times[0] / times[1]);
            ratio(times[0] / times[1])
        };
        let cells: Vec<_> = inputs.iter().map(measure).chain([String::new()]).take(2).collect();
        table.row([method.into(), name].into_iter().chain(cells));
    };
    for (own, template) in REPLACEMENTS {
        let peer = peer(own);
        add(
            "`replace_all`",
            code(own.as_str()),
            [&|text| digest(&peer.replace_all(text, template)), &|text| {
                digest(&own.replace_all(text, template))
            }],
            &[&lines, &whole],
        );
    }
    for own in SEPARATORS {
        let (peer, weight) = (peer(own), |piece: &str| 1 + piece.len());
        add(
            "`split`",
            code(own.as_str()),
            [&|text| peer.split(text).map(weight).sum(), &|text| own.split(text).map(weight).sum()],
            &[&lines, &whole],
        );
    }
    for (own, (name, _)) in SETS.iter().zip(rows::sets()) {
        let (peer, weight) =
            (regex::RegexSet::new(own.patterns()).expect("the row is valid"), |member| 1 + member);
        add(
            "`RegexSet::matches`",
            format!("{} {name}", own.len()),
            [&|text| peer.matches(text).iter().map(weight).sum(), &|text| {
                own.matches(text).iter().map(weight).sum()
            }],
            &[&lines],
        );
    }
    report.add(table);
    overhead(report);
}

/// The time that a call through a `Regex` adds to that of the generated function.
fn overhead(report: &mut Report) {
    let dates: Vec<_> =
        (0..10_000).map(|day| format!("{}-03-{:02}", 900 + day % 1_000, day % 29)).collect();
    let count =
        |is_match: &dyn Fn(&str) -> bool| dates.iter().filter(|date| is_match(date)).count();
    let entrants: [&dyn Fn(&str) -> bool; 2] =
        [&|date| generated::date::is_match(date), &|date| black_box(DATE).is_match(date)];
    let times = race("dates", entrants.map(|is_match| move || count(is_match)));
    let [direct, through] = [0, 1].map(|entrant| times[entrant] * 1e9 / dates.len() as f64);
    let mut table =
        Table::new("`is_match` on a date", &["generated function, ns", "through a `Regex`, ns"]);
    table.row([format!("{direct:.1}"), format!("{through:.1}")]);
    report.most("what a `Regex` adds to a call, ns", 3.0, through - direct);
    report.add(table);
}
