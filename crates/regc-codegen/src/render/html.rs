//! Writes a lesson as one page, which holds its pictures and its script and needs no other file.

use std::path::Path;

use regc_backend::base::text::excerpt;
use regc_thompson::{Budget, Id, LimitError, Unit};
use serde_json::{Value, json};

use super::{Graph, Graphviz, escape_xml, explanation, steps, svg};
use crate::theory::lesson::Lesson;

const LONGEST_TITLE: usize = 120;
const CUT_NOTICE: &str =
    "These automata are large, so only their first states are shown. Pass --full for all.";

/// Returns the page of `lesson`.
pub fn page(
    lesson: &Lesson,
    graphviz: Graphviz,
    budget: &mut Budget,
) -> Result<String, LimitError> {
    let nfa = Graph::of_view(&lesson.nfa, &lesson.labels, false, budget)?;
    let dfa = Graph::of_view(&lesson.dfa, &lesson.labels, false, budget)?;
    let is_cut = lesson.nfa.is_cut()
        || lesson.dfa.is_cut()
        || lesson.dfa.columns.len() > lesson.most_columns();
    let title = escape_xml(&title(lesson));
    // Without a `<`, nothing in the data can end its script element.
    let data = data(lesson).to_string().replace('<', "\\u003c");

    // These take the places of the `@@` in the template, in order.
    let fills: [&str; _] = [
        &title,
        &title,
        if is_cut { CUT_NOTICE } else { "" },
        &svg::picture("nfa", &nfa, graphviz),
        &svg::picture("dfa", &dfa, graphviz),
        &escape_xml(&explanation::write(lesson, budget)?),
        &data,
        include_str!("player.js"),
    ];
    let mut fills = fills.into_iter();
    let mut page = String::new();
    for fixed in include_str!("page.html").split("@@") {
        page += fixed;
        page += fills.next().unwrap_or_default();
    }
    Ok(page)
}

/// Returns the name of the file without its folder, or else the pattern.
fn title(lesson: &Lesson) -> String {
    let document = &lesson.program.document;
    if document.is_file {
        let file_name = Path::new(&document.name).file_name().unwrap_or_default();
        excerpt(&file_name.to_string_lossy(), LONGEST_TITLE)
    } else {
        excerpt(&document.text, LONGEST_TITLE)
    }
}

/// Returns what the page's script needs to play the construction, and to run the DFA on a string.
fn data(lesson: &Lesson) -> Value {
    let dead = lesson.stages.dfa.state_count();
    let columns = lesson.dfa.columns.iter().map(|column| match column.symbols() {
        Some(set) => json!(set.ranges()),
        None => json!([]),
    });
    let states = lesson.dfa.rows.iter().enumerate().map(|(number, row)| {
        let members = lesson.subsets.get(number).filter(|_| number != dead).into_iter().flatten();
        let drawn: Vec<_> = members
            .map(|state| state.index())
            .filter(|&state| state < lesson.nfa.rows.len())
            .collect();
        let edges: Vec<_> = row.edges.iter().map(|edge| json!([edge.column, edge.to])).collect();
        json!({"label": row.label, "accepting": row.is_accepting, "subset": drawn, "edges": edges})
    });
    json!({
        "bytes": lesson.program.alphabet().unit() == Unit::Byte,
        "dead": dead,
        "columns": columns.collect::<Vec<_>>(),
        "states": states.collect::<Vec<_>>(),
        "steps": steps::subsets(lesson),
    })
}
