//! The explanation as one page, with its pictures drawn here so that it needs nothing else.

use regc_thompson::{Budget, Id, LimitError, Unit};
use serde_json::{Value, json};

use super::{Graph, Graphviz, escape_xml, explanation, steps, svg};
use crate::base::text::excerpt;
use crate::theory::lesson::Lesson;
use crate::view::Column;

/// The page of `lesson`.
pub fn page(
    lesson: &Lesson,
    graphviz: Graphviz,
    budget: &mut Budget,
) -> Result<String, LimitError> {
    let (nfa, dfa) = (
        Graph::of_view(&lesson.nfa, &lesson.labels, false, budget)?,
        Graph::of_view(&lesson.dfa, &lesson.labels, false, budget)?,
    );
    let is_cut = [&lesson.nfa, &lesson.dfa].iter().any(|view| view.rows.len() < view.state_count)
        || lesson.dfa.columns.len() > lesson.most_columns();
    let title = if lesson.program.document.is_file {
        std::path::Path::new(&lesson.program.document.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
    } else {
        lesson.program.document.text.as_str().into()
    };
    let title = escape_xml(&excerpt(&title, 120));
    // Without a `<`, nothing in the data can end its script element.
    let data = data(lesson).to_string().replace('<', "\\u003c");
    let fills = [
        &title,
        &title,
        &(if is_cut {
            "These automata are large, so only their first states are shown. Pass --full for all."
        } else {
            ""
        })
        .into(),
        &svg::picture("nfa", &nfa, graphviz),
        &svg::picture("dfa", &dfa, graphviz),
        &escape_xml(&explanation::write(lesson, budget)?),
        &data,
        &include_str!("player.js").into(),
        &String::new(),
    ];
    Ok(include_str!("page.html")
        .split("@@")
        .zip(fills)
        .flat_map(|(fixed, fill)| [fixed, fill])
        .collect())
}

fn data(lesson: &Lesson) -> Value {
    let dead = lesson.stages.dfa.state_count();
    let columns = lesson.dfa.columns.iter().map(|column| {
        if let Column::Symbols(set) = column { json!(set.ranges()) } else { json!([]) }
    });
    let states = lesson.dfa.rows.iter().enumerate().map(|(number, row)| {
        let subset = lesson.subsets.get(number).filter(|_| number != dead).into_iter().flatten();
        let subset: Vec<_> = subset.map(|state| state.index()).filter(|&state| state < lesson.nfa.rows.len()).collect();
        json!({"label": row.label, "accepting": row.is_accepting, "subset": subset, "edges": row.edges})
    });
    json!({
        "bytes": lesson.program.alphabet().unit() == Unit::Byte,
        "dead": dead,
        "columns": columns.collect::<Vec<_>>(),
        "states": states.collect::<Vec<_>>(),
        "steps": steps::subsets(lesson),
    })
}
