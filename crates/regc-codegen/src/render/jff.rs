//! Writes a view as one of JFLAP's `.jff` files.
//!
//! JFLAP 7 takes the ε-closure after a single symbol, but not after a range. So a range that leads
//! to an ε-edge is written as single symbols. Where it is too wide for that, or holds what cannot
//! stand alone, as `[` cannot, it gets a transition to each state of the closure instead.

use regc_backend::base::text::{escape, escape_char, is_visible};
use regc_backend::source::program::Program;
use regc_subset::EpsilonClosure;
use regc_thompson::{Budget, Diagnostic, Id, LimitError, NfaId, SymbolSet};

use super::drawing::Point;
use super::{Graph, append, escape_xml, grid};
use crate::view::{Column, Labels, View};

/// The most characters of a range that get a transition each.
const MOST_SPELLED_OUT: u32 = 256;
const WITH_ALPHABET: &str =
    "pass `--alphabet` with the symbols of the exercise, as in `--alphabet ab`";

const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
    <structure>\n  <type>fa</type>\n  <automaton>\n";
const CLOSING: &str = "  </automaton>\n</structure>\n";
/// The space above and to the left of the states, in JFLAP's pixels.
const MARGIN: f64 = 80.0;
/// The distances between the places of the grid, in JFLAP's pixels.
const SPACING: Point = Point::new(130.0, 110.0);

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

/// Returns `view`, an uncut view of `program`, as a `.jff` file that JFLAP 7 runs as regc does.
pub fn write(
    view: &View,
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<String, Diagnostic> {
    let reads_by_column =
        view.columns.iter().map(|column| reads(column, labels)).collect::<Result<Vec<_>, _>>()?;
    let mut text = OPENING.to_string();
    write_states(&mut text, view, labels, budget)?;

    let mut epsilon_closure = EpsilonClosure::new(&program.nfa);
    for (from, row) in view.rows.iter().enumerate() {
        for edge in &row.edges {
            let reads = &reads_by_column[edge.column];
            let mut closure = vec![edge.to];
            if reads.iter().any(|read| matches!(read, Read::Range { .. })) {
                // The rows of the ε-NFA's view are its states, and no other view has ε-edges.
                if !view.is_deterministic {
                    let states = epsilon_closure.of([NfaId::new(edge.to)], None);
                    closure = states.iter().map(|state| state.index()).collect();
                }
                budget
                    .spend(closure.iter().map(|&state| 1 + view.rows[state].edges.len()).sum())?;
            }
            for read in reads {
                for element in transitions(from, read, edge.to, &closure) {
                    append(&mut text, &element, budget)?;
                }
            }
        }
    }
    Ok(text + CLOSING)
}

/// Appends the states of `view`. JFLAP has only one start state, so if there are several, a new one
/// on their left leads to them by ε-edges.
fn write_states(
    text: &mut String,
    view: &View,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    let places = grid::places(&Graph::of_view(view, labels, false, budget)?);
    let starts: Vec<_> = (0..view.rows.len()).filter(|&state| view.rows[state].is_start).collect();
    let needs_new_start = starts.len() > 1;
    let shift = Point::new(if needs_new_start { 1.0 } else { 0.0 }, 0.0);
    for (id, row) in view.rows.iter().enumerate() {
        let initial = if starts == [id] { "<initial/>" } else { "" };
        let accepting = if row.is_accepting { "<final/>" } else { "" };
        let name = if row.label.starts_with('{') { &row.label } else { &row.name };
        append(
            text,
            &state(id, name, places[id] + shift, &format!("{initial}{accepting}")),
            budget,
        )?;
    }
    if needs_new_start {
        let id = view.rows.len();
        *text += &state(id, "start", Point::new(0.0, places[starts[0]].y), "<initial/>");
        text.extend(starts.iter().map(|&start| transition(id, start, "")));
    }
    Ok(())
}

fn state(id: usize, name: &str, place: Point, marks: &str) -> String {
    let name = escape_xml(&escape(name));
    let x = MARGIN + SPACING.x * place.x;
    let y = MARGIN + SPACING.y * place.y;
    format!("    <state id=\"{id}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{marks}</state>\n")
}

fn transition(from: usize, to: usize, read: &str) -> String {
    format!("    <transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>\n")
}

/// Returns the elements for an edge that has `read`. `closure` is the ε-closure of its target `to`.
fn transitions(from: usize, read: &Read, to: usize, closure: &[usize]) -> Vec<String> {
    match read {
        Read::Single(label) => vec![transition(from, to, label)],
        Read::Range { symbols: Some(symbols), .. } if closure.len() > 1 => {
            symbols.iter().map(|symbol| transition(from, to, symbol)).collect()
        }
        Read::Range { label, .. } => {
            closure.iter().map(|&state| transition(from, state, label)).collect()
        }
    }
}

/// Returns what the transitions for `column` read.
fn reads(column: &Column, labels: &Labels) -> Result<Vec<Read>, Diagnostic> {
    let set = match column {
        Column::Symbols(set) => set,
        Column::Epsilon => return Ok(vec![Read::Single(String::new())]),
        Column::Look(_) => {
            let help = "pass `--stage dfa` or `--stage min`, where assertions are resolved";
            return Err(unrepresentable("an assertion", help));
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
                .ok_or_else(|| unrepresentable("a wide range beyond U+FFFF", WITH_ALPHABET))?;
            reads.extend(symbols.into_iter().map(Read::Single));
        }
    }
    Ok(reads)
}

/// Returns the symbols from `low` to `high`, if they are few and each can be a label by itself.
fn spelled_out(low: u32, high: u32, labels: &Labels) -> Option<Vec<String>> {
    if high - low >= MOST_SPELLED_OUT || (low..=high).contains(&u32::from('[')) {
        return None;
    }
    (low..=high).map(|symbol| spelled(symbol, labels).ok()).collect()
}

/// Writes `symbol` for XML, which has no way to hold most control characters.
fn spelled(symbol: u32, labels: &Labels) -> Result<String, Diagnostic> {
    match labels.as_char(&SymbolSet::single(symbol)) {
        None => Err(unrepresentable("raw bytes", "use `--format fa` or `--format json`")),
        Some(c) if c == ' ' || is_visible(c) => Ok(escape_xml(&c.to_string())),
        Some(c @ ('\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')) => {
            Err(unrepresentable(&format!("the character `{}`", escape_char(c)), WITH_ALPHABET))
        }
        Some(_) => Ok(format!("&#{symbol};")),
    }
}

fn unrepresentable(what: &str, help: &str) -> Diagnostic {
    Diagnostic::error(format!("a JFLAP file cannot hold {what}")).help(help)
}
