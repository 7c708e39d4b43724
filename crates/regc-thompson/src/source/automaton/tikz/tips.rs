//! Keys such as `->` and `{Stealth}-`, which say at which ends a line has an arrowhead.

use crate::source::automaton::tex::split_outside_braces;
use crate::source::automaton::words::Item;

/// The words in the names of tips that point.
const POINTED: [&str; 9] =
    ["stealth", "latex", "triangle", "angle", "barb", "kite", "arrow", "implies", "spaced to"];
/// The words in the names of tips that only end a line.
const BLUNT: [&str; 9] = ["|", "*", "bar", "circle", "square", "diamond", "bracket", "hook", "cap"];

/// The arrowheads of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tips {
    pub(super) at_start: bool,
    pub(super) at_end: bool,
}

impl Tips {
    /// Returns the tips that `key` asks for, if it is about tips.
    pub(super) fn parse(key: &str) -> Option<Self> {
        let [start, end] = split_outside_braces(Item { raw: key, at: 0 }, &["-"])[..] else {
            return None;
        };
        Some(Self { at_start: points(start.raw, '<')?, at_end: points(end.raw, '>')? })
    }
}

/// Whether `tip` points away from its line, as `outward` does, or `None` if it is no tip.
fn points(tip: &str, outward: char) -> Option<bool> {
    let tip = tip.trim().trim_matches(['{', '}']).to_lowercase();
    let name = tip.split('[').next().unwrap_or_default();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if name.contains(outward) || name == "to" || has(&POINTED) {
        Some(!tip.contains("reversed"))
    } else if name.is_empty() || name == "o" || name.contains(['<', '>']) || has(&BLUNT) {
        Some(false)
    } else {
        None
    }
}
