//! Search and captures against `regex`.

use std::cell::RefCell;
use std::ops::Range;

use regex::Regex;
use regex_automata::util::{prefilter::Prefilter, syntax};
use regex_automata::{MatchKind, meta};

use crate::generated::{self, Entry};
use crate::report::{Report, Table, code, ratio};
use crate::rows;
use crate::texts::Texts;
use crate::timing::race;

/// What a span adds to the sum that the entrants must agree on.
#[inline(always)]
pub fn weight(span: Range<usize>) -> usize {
    1 + 3 * span.start + span.end
}

/// The speed of `peer` as a cell, and the ratios of the safe and the SIMD code.
fn against(
    pattern: &str,
    peer: &dyn Fn() -> usize,
    entries: [Entry; 2],
    text: &str,
) -> (String, [f64; 2]) {
    let times = race(pattern, [peer, &|| entries[0](&[text]), &|| entries[1](&[text])]);
    (
        format!("{:.2}", text.len() as f64 / times[0] / 1e9),
        [times[0] / times[1], times[0] / times[2]],
    )
}

/// Whether `regex` looks for literals first. It calls itself accelerated only where it expects
/// that to be quick, but looks for short prefixes too.
fn has_prefilter(pattern: &str) -> bool {
    let hir = syntax::parse(pattern).expect("the row is valid");
    Prefilter::from_hir_prefix(MatchKind::LeftmostFirst, &hir).is_some()
        || meta::Regex::new(pattern).is_ok_and(|engine| engine.is_accelerated())
}

pub fn find(texts: &Texts, report: &mut Report) {
    let mut table = Table::new(
        "`find_iter`",
        &["pattern", "text", "matches", "regex has a prefilter", "regex GB/s", "safe", "`--simd`"],
    );
    for (&(pattern, name), &entries) in rows::SEARCH.iter().zip(generated::SEARCH) {
        let (regex, text) = (Regex::new(pattern).expect("the row is valid"), texts.get(name));
        let has_prefilter = has_prefilter(pattern);
        let (speed, [safe, simd]) = against(
            pattern,
            &|| regex.find_iter(text).map(|found| weight(found.range())).sum(),
            entries,
            text,
        );
        let matches = regex.find_iter(text).count().to_string();
        table.row([
            code(pattern),
            name.into(),
            matches,
            if has_prefilter { "yes" } else { "no" }.into(),
            speed,
            ratio(safe),
            ratio(simd),
        ]);
        report.bar("find_iter, against regex", pattern, [safe, simd]);
        report.mean("`find_iter`, `--simd`", 2.0, simd);
        report.least("`find_iter`, `--simd`", 0.8, simd);
        if !has_prefilter {
            report.least("`find_iter`, safe, where `regex` has no prefilter", 1.5, safe);
        }
        if name == "ru" && pattern.contains(r"\b") {
            report.least(r"Unicode `\b` on Russian, safe and `--simd`", 20.0, safe.min(simd));
        }
    }
    report.add(table);
}

pub fn captures(texts: &Texts, report: &mut Report) {
    let mut table =
        Table::new("`captures_iter`", &["pattern", "text", "regex GB/s", "safe", "`--simd`"]);
    for (&(pattern, name), &entries) in rows::CAPTURES.iter().zip(generated::CAPTURES) {
        let (regex, text) = (Regex::new(pattern).expect("the row is valid"), texts.get(name));
        // The quickest way that `regex` offers: one set of locations, used again for each match.
        let locations = RefCell::new(regex.capture_locations());
        let peer = || {
            let (mut locations, mut at, mut sum) = (locations.borrow_mut(), 0, 0);
            while let Some(found) = regex.captures_read_at(&mut locations, text, at) {
                sum += (0..locations.len())
                    .filter_map(|group| locations.get(group))
                    .map(|(start, end)| weight(start..end))
                    .sum::<usize>();
                at = found.end();
            }
            sum
        };
        let (speed, [safe, simd]) = against(pattern, &peer, entries, text);
        table.row([code(pattern), name.into(), speed, ratio(safe), ratio(simd)]);
        report.bar("captures_iter, against regex", pattern, [safe, simd]);
        report.least("captures, `--simd`", 3.0, simd);
        report.least("captures, safe", 3.0, safe);
    }
    report.add(table);
}
