//! The API of `regex`, through the macros: replacing, splitting, sets, and the cost of a `Regex`.

use std::hint::black_box;

use regc::regex;

use crate::report::{Report, Row};
use crate::rows;
use crate::texts::Texts;
use crate::timing::race;

mod date {
    include!(concat!(env!("OUT_DIR"), "/date.rs"));
}

/// The arguments of `replace_all`.
#[derive(Clone, Copy)]
struct Replacement {
    regex: &'static regc::Regex,
    template: &'static str,
}

static REPLACEMENTS: [Replacement; 8] = [
    Replacement { regex: regex!(r"\s+"), template: " " },
    Replacement { regex: regex!(r"[^a-zA-Z0-9\n]+"), template: "-" },
    Replacement { regex: regex!(r"(?m)[ \t]+$"), template: "" },
    Replacement { regex: regex!("<[^>]*>"), template: "" },
    Replacement { regex: regex!(r"(?i)\b(?:sir|madam)\b"), template: "friend" },
    Replacement { regex: regex!("([a-z])([A-Z])"), template: "${1}_$2" },
    Replacement { regex: regex!(r"(\w+)'(\w+)"), template: "$2'$1" },
    Replacement { regex: regex!(r"(?<hour>\d+):(?<minute>\d\d)"), template: "$minute past $hour" },
];
static SEPARATORS: [&regc::Regex; 5] =
    [regex!(r"\s+"), regex!(r"\s*,\s*"), regex!(r"\r?\n"), regex!(r"[.!?]+\s"), regex!(r"\W+")];
static SETS: [&regc::RegexSet; 4] = include!(concat!(env!("OUT_DIR"), "/sets.rs"));
/// The pattern of the module `date`.
static DATE: &regc::Regex = regex!("^[0-9]{4}-[0-9]{2}-[0-9]{2}$");

fn peer(ours: &regc::Regex) -> regex::Regex {
    regex::Regex::new(ours.as_str()).expect("the row is valid")
}

/// A cheap digest of `text`.
fn digest(text: &str) -> usize {
    text.len() + text.bytes().step_by(64).map(usize::from).sum::<usize>()
}

/// The English text, cut into haystacks in one way.
struct Haystacks<'a> {
    how: &'static str,
    texts: Vec<&'a str>,
}

/// Computes a number from a haystack. The entrants of a race must agree on it.
type Entrant<'a> = &'a dyn Fn(&str) -> usize;

pub fn run(texts: &Texts, report: &mut Report) {
    let text = texts.get("en");
    let lines = Haystacks { how: "line by line", texts: text.lines().collect() };
    let whole = Haystacks { how: "whole text", texts: vec![text] };
    for Replacement { regex: ours, template } in REPLACEMENTS {
        let peer = peer(ours);
        let by_peer = |text: &str| digest(&peer.replace_all(text, template));
        let by_regc = |text: &str| digest(&ours.replace_all(text, template));
        for haystacks in [&lines, &whole] {
            report.add(race_row("replace_all", ours.as_str(), &by_peer, &by_regc, haystacks));
        }
    }
    for ours in SEPARATORS {
        let peer = peer(ours);
        let weight = |piece: &str| 1 + piece.len();
        let by_peer = |text: &str| peer.split(text).map(weight).sum();
        let by_regc = |text: &str| ours.split(text).map(weight).sum();
        for haystacks in [&lines, &whole] {
            report.add(race_row("split", ours.as_str(), &by_peer, &by_regc, haystacks));
        }
    }
    for (ours, set) in SETS.iter().zip(rows::sets()) {
        let peer = regex::RegexSet::new(&set.patterns).expect("the row is valid");
        let weight = |member| 1 + member;
        let by_peer = |text: &str| peer.matches(text).iter().map(weight).sum();
        let by_regc = |text: &str| ours.matches(text).iter().map(weight).sum();
        let name = format!("{} {}", ours.len(), set.name);
        report.add(race_row("RegexSet::matches", &name, &by_peer, &by_regc, &lines));
    }
    overhead(report);
}

fn race_row(
    method: &str,
    name: &str,
    by_peer: Entrant,
    by_regc: Entrant,
    haystacks: &Haystacks,
) -> Row {
    let texts = &haystacks.texts[..];
    let times = race(
        name,
        [by_peer, by_regc].map(|entrant| move || texts.iter().map(|text| entrant(text)).sum()),
    );
    Row::new(method, &format!("{name}, {}", haystacks.how))
        .times(["regex", "simd"].into_iter().zip(times))
}

/// The time that a call through a `Regex` adds to that of the generated function.
fn overhead(report: &mut Report) {
    let dates: Vec<_> =
        (0..10_000).map(|day| format!("{}-03-{:02}", 900 + day % 1_000, day % 29)).collect();
    let count =
        |is_match: &dyn Fn(&str) -> bool| dates.iter().filter(|date| is_match(date)).count();
    let entrants: [&dyn Fn(&str) -> bool; 2] =
        [&|date| date::is_match(date), &|date| black_box(DATE).is_match(date)];
    let times = race("dates", entrants.map(|is_match| move || count(is_match)));
    let [direct, through] = [0, 1].map(|entrant| times[entrant] * 1e9 / dates.len() as f64);
    let row = Row::new("one call", "is_match on a date");
    report.add(row.fact("ns of the function", direct).fact("ns through a Regex", through));
}
