//! JFLAP's `.jff` files.
//!
//! JFLAP 7 takes the ε-closure after a single symbol, but not after a range. So a range that leads
//! to an ε-edge is written as single symbols. Where it is too wide for that, or holds what cannot
//! stand alone, as `[` cannot, it gets a transition to each state of the closure instead.

use std::collections::BTreeSet;

use regc_thompson::{Budget, Diagnostic, SymbolSet};

use super::drawing::Point;
use super::{Graph, append, escape_xml, grid};
use crate::base::text::{escape, escape_char, is_visible};
use crate::view::{Column, Labels, View};

/// The most characters of a range that get a transition each.
const MOST_SPELLED_OUT: u32 = 256;
const WITH_ALPHABET: &str =
    "pass `--alphabet` with the symbols of the exercise, as in `--alphabet ab`";

/// The content of a `<read>`.
enum Read {
    /// One symbol, or nothing for ε.
    Single(String),
    Range {
        label: String,
        /// Its symbols, if each can have a transition of its own.
        symbols: Option<Vec<String>>,
    },
}

/// `view` as a `.jff` file, which JFLAP 7 runs as regc does.
pub fn write(view: &View, labels: &Labels, budget: &mut Budget) -> Result<String, Diagnostic> {
    let reads =
        view.columns.iter().map(|column| reads(column, labels)).collect::<Result<Vec<_>, _>>()?;
    let places = grid::places(&Graph::of_view(view, labels, false, budget)?);
    let starts: Vec<_> = (0..view.rows.len()).filter(|&state| view.rows[state].is_start).collect();
    let state = |id: usize, name: &str, place: Point, marks: &str| {
        let (x, y) = (
            80.0 + 130.0 * (place.0 + if starts.len() > 1 { 1.0 } else { 0.0 }),
            80.0 + 110.0 * place.1,
        );
        format!(
            "    <state id=\"{id}\" name=\"{}\"><x>{x:.1}</x><y>{y:.1}</y>{marks}</state>\n",
            escape_xml(&escape(name))
        )
    };
    let transition = |from: usize, to: usize, read: &str| {
        format!(
            "    <transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>\n"
        )
    };

    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n  <type>fa</type>\n  <automaton>\n".to_string();
    for (id, row) in view.rows.iter().enumerate() {
        let marks = [(starts == [id], "<initial/>"), (row.is_accepting, "<final/>")]
            .map(|(is_set, mark)| if is_set { mark } else { "" });
        let name = if row.label.starts_with('{') { &row.label } else { &row.name };
        append(&mut text, &state(id, name, places[id], &marks.concat()), budget)?;
    }
    // JFLAP has one start state.
    if starts.len() > 1 {
        text += &state(view.rows.len(), "start", Point(-1.0, places[starts[0]].1), "<initial/>");
        text.extend(starts.iter().map(|&start| transition(view.rows.len(), start, "")));
    }
    for (from, row) in view.rows.iter().enumerate() {
        for &(column, to) in &row.edges {
            let closure = closure(view, to, &reads[column], budget)?;
            for read in &reads[column] {
                for (label, target) in transitions(read, to, &closure) {
                    append(&mut text, &transition(from, target, label), budget)?;
                }
            }
        }
    }
    Ok(text + "  </automaton>\n</structure>\n")
}

/// The ε-closure of `state`, which is worked out only if one of `reads` is a range.
fn closure(
    view: &View,
    state: usize,
    reads: &[Read],
    budget: &mut Budget,
) -> Result<BTreeSet<usize>, Diagnostic> {
    let has_range = reads.iter().any(|read| matches!(read, Read::Range { .. }));
    let mut reached = BTreeSet::from([state]);
    let mut pending = Vec::from_iter(has_range.then_some(state));
    while let Some(row) = pending.pop().map(|next| &view.rows[next]) {
        budget.spend(1 + row.edges.len())?;
        for &(column, to) in &row.edges {
            if matches!(view.columns[column], Column::Epsilon) && reached.insert(to) {
                pending.push(to);
            }
        }
    }
    Ok(reached)
}

/// The label and the target of each transition for `read`, which leads to `to` with that `closure`.
fn transitions<'a>(read: &'a Read, to: usize, closure: &BTreeSet<usize>) -> Vec<(&'a str, usize)> {
    match read {
        Read::Single(label) => vec![(label, to)],
        Read::Range { symbols: Some(symbols), .. } if closure.len() > 1 => {
            symbols.iter().map(|symbol| (&symbol[..], to)).collect()
        }
        Read::Range { label, .. } => closure.iter().map(|&state| (&label[..], state)).collect(),
    }
}

/// What the transitions for `column` read.
fn reads(column: &Column, labels: &Labels) -> Result<Vec<Read>, Diagnostic> {
    let set = match column {
        Column::Symbols(set) => set,
        Column::Epsilon => return Ok(vec![Read::Single(String::new())]),
        Column::Look(_) => {
            let help = "pass `--stage dfa` or `--stage min`, where assertions are resolved";
            return Err(unfit("an assertion", help));
        }
    };
    let mut reads = Vec::new();
    for &(low, high) in set.ranges() {
        // JFLAP takes each label with a `[` for a range, whose ends have 16 bits.
        if low == high && low != u32::from('[') {
            reads.push(Read::Single(spelled(low, labels)?));
        } else if high < 0x1_0000 {
            let label = format!("[{}-{}]", spelled(low, labels)?, spelled(high, labels)?);
            reads.push(Read::Range { label, symbols: spelled_out(low, high, labels) });
        } else {
            let symbols = spelled_out(low, high, labels)
                .ok_or_else(|| unfit("a wide range beyond U+FFFF", WITH_ALPHABET))?;
            reads.extend(symbols.into_iter().map(Read::Single));
        }
    }
    Ok(reads)
}

/// The symbols from `low` to `high`, if they are few and each can be a label by itself.
fn spelled_out(low: u32, high: u32, labels: &Labels) -> Option<Vec<String>> {
    if high - low >= MOST_SPELLED_OUT || (low..=high).contains(&u32::from('[')) {
        return None;
    }
    (low..=high).map(|symbol| spelled(symbol, labels).ok()).collect()
}

/// `symbol` in XML.
fn spelled(symbol: u32, labels: &Labels) -> Result<String, Diagnostic> {
    match labels.as_char(&SymbolSet::single(symbol)) {
        None => Err(unfit("raw bytes", "use `--format fa` or `--format json`")),
        Some(c) if c == ' ' || is_visible(c) => Ok(escape_xml(&c.to_string())),
        Some(c @ ('\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')) => {
            Err(unfit(&format!("the character `{}`", escape_char(c)), WITH_ALPHABET))
        }
        Some(_) => Ok(format!("&#{symbol};")),
    }
}

fn unfit(what: &str, help: &str) -> Diagnostic {
    Diagnostic::error(format!("a JFLAP file cannot hold {what}")).help(help)
}
