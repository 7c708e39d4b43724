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
/// That of the module `date`.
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
    let both = [("line by line", &lines[..]), ("whole text", &whole)];
    // Each entrant gives a number for one haystack.
    let mut add =
        |method, name: &str, entrants: [&dyn Fn(&str) -> usize; 2], texts: &[(&str, &[&str])]| {
            for (how, inputs) in texts {
                let times = race(
                    name,
                    entrants.map(|entrant| move || inputs.iter().map(|input| entrant(input)).sum()),
                );
                report.add(
                    Row::new(method, &format!("{name}, {how}"))
                        .times(["regex", "simd"].into_iter().zip(times)),
                );
            }
        };
    for (own, template) in REPLACEMENTS {
        let peer = peer(own);
        add(
            "replace_all",
            own.as_str(),
            [&|text| digest(&peer.replace_all(text, template)), &|text| {
                digest(&own.replace_all(text, template))
            }],
            &both,
        );
    }
    for own in SEPARATORS {
        let (peer, weight) = (peer(own), |piece: &str| 1 + piece.len());
        add(
            "split",
            own.as_str(),
            [&|text| peer.split(text).map(weight).sum(), &|text| own.split(text).map(weight).sum()],
            &both,
        );
    }
    for (own, (name, _)) in SETS.iter().zip(rows::sets()) {
        let (peer, weight) =
            (regex::RegexSet::new(own.patterns()).expect("the row is valid"), |member| 1 + member);
        add(
            "RegexSet::matches",
            &format!("{} {name}", own.len()),
            [&|text| peer.matches(text).iter().map(weight).sum(), &|text| {
                own.matches(text).iter().map(weight).sum()
            }],
            &both[..1],
        );
    }
    overhead(report);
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
