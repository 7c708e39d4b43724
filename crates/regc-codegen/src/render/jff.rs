//! JFLAP's `.jff` files.

use regc_thompson::{Budget, Diagnostic, SymbolSet};

use super::drawing::Point;
use super::{Graph, append, escape_xml, grid};
use crate::base::text::{escape, escape_char, is_visible};
use crate::view::{Column, Labels, View};

/// The most characters beyond U+FFFF that get a transition each.
const MOST_SPELLED_OUT: u32 = 256;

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
            reads[column]
                .iter()
                .try_for_each(|read| append(&mut text, &transition(from, to, read), budget))?;
        }
    }
    Ok(text + "  </automaton>\n</structure>\n")
}

/// The content of the `<read>` of each transition that `column` needs.
fn reads(column: &Column, labels: &Labels) -> Result<Vec<String>, Diagnostic> {
    let unfit = |what: &str, help: &str| {
        Diagnostic::error(format!("a JFLAP file cannot hold {what}")).help(help)
    };
    let set = match column {
        Column::Symbols(set) => set,
        Column::Epsilon => return Ok(vec![String::new()]),
        Column::Look(_) => {
            return Err(unfit(
                "an assertion",
                "pass `--stage dfa` or `--stage min`, where assertions are resolved",
            ));
        }
    };
    let with_alphabet = "pass `--alphabet` with the symbols of the exercise, as in `--alphabet ab`";
    let spelled = |symbol: u32| match labels.as_char(&SymbolSet::single(symbol)) {
        None => Err(unfit("raw bytes", "use `--format fa` or `--format json`")),
        Some(c) if c == ' ' || is_visible(c) => Ok(escape_xml(&c.to_string())),
        Some(c @ ('\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')) => {
            Err(unfit(&format!("the character `{}`", escape_char(c)), with_alphabet))
        }
        Some(_) => Ok(format!("&#{symbol};")),
    };
    let mut reads = Vec::new();
    for &(low, high) in set.ranges() {
        // JFLAP takes each label with a `[` for a range, whose ends have 16 bits.
        match (low, high) {
            _ if low == high && low != u32::from('[') => reads.push(spelled(low)?),
            (_, ..0x1_0000) => reads.push(format!("[{}-{}]", spelled(low)?, spelled(high)?)),
            (0x1_0000.., _) if high - low < MOST_SPELLED_OUT => {
                reads.extend((low..=high).map(spelled).collect::<Result<Vec<_>, _>>()?)
            }
            _ => return Err(unfit("a wide range beyond U+FFFF", with_alphabet)),
        }
    }
    Ok(reads)
}
