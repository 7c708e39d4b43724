//! Graphviz's DOT. A state with a double outline accepts, and an edge from a node that is not
//! drawn, or that is called `start`, marks the start.

mod syntax;

use regc_thompson::Diagnostic;

use self::syntax::{Attributes, skip_layout};
use super::items::Reader;
use super::words::{Item, words};
use super::{Automaton, Draft};
use crate::source::Reading;

const ENTITIES: [(&str, &str); 10] = [
    ("&epsilon;", "ε"),
    ("&#949;", "ε"),
    ("&lambda;", "λ"),
    ("&#955;", "λ"),
    ("&Sigma;", "Σ"),
    ("&empty;", "∅"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&amp;", "&"),
];

pub(in crate::source) fn is_likely(text: &str) -> bool {
    let head =
        skip_layout(text).split('{').next().filter(|head| head.len() < 200 && text.contains('{'));
    let head = head.unwrap_or_default().to_lowercase();
    head.trim_start_matches("strict").split_whitespace().next() == Some("digraph")
        && text.trim_end().contains('\n') | text.contains("->")
}

/// What Graphviz shows of `value`, line by line.
fn shown(value: &str) -> Vec<String> {
    let (mut text, mut chars) = (String::new(), value.chars());
    while let Some(c) = chars.next() {
        text.extend(if c == '\\' {
            chars.next().filter(|&c| c != '\n').map(|c| if "nlr".contains(c) { '\n' } else { c })
        } else {
            Some(c)
        });
    }
    let text = ENTITIES.iter().fold(text, |text, (entity, sign)| text.replace(entity, sign));
    text.split('\n').map(String::from).collect()
}

fn value<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a str> {
    attributes.get(name).map(|value| &value.0[..])
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let graph = syntax::parse(reading.text, reading.budget)?;
    // Where regc has cut a label, the tooltip has all of it.
    let label = |attributes: &'_ Attributes| {
        let label = attributes
            .get("label")
            .or(attributes.get("xlabel"))
            .filter(|label| !label.0.trim().is_empty())?;
        Some(attributes.get("tooltip").filter(|_| label.0.contains('…')).unwrap_or(label).clone())
    };
    let mut is_plain_source = vec![true; graph.nodes.len()];
    for (from, to, attributes, _) in &graph.edges {
        is_plain_source[*to] = false;
        is_plain_source[*from] &=
            label(attributes).is_none_or(|label| label.0.eq_ignore_ascii_case("start"));
    }

    let (mut reader, mut states) = (Reader::new(Draft::new(reading)), Vec::new());
    for ((id, (attributes, span)), is_plain_source) in
        graph.ids.values().iter().zip(&graph.nodes).zip(is_plain_source)
    {
        let (shape, name) = (
            value(attributes, "shape").unwrap_or_default().to_lowercase(),
            value(attributes, "label"),
        );
        let name = shown(name.filter(|&name| name != r"\N").unwrap_or(id)).swap_remove(0);
        let is_unseen = ["point", "none", "plain", "plaintext"].contains(&&*shape)
            || value(attributes, "style").is_some_and(|style| style.contains("invis"))
            || name.trim().is_empty();
        let is_entry = is_plain_source
            && (is_unseen
                || ["start", "init", "entry"].iter().any(|word| id.to_lowercase().contains(word)));
        let accepts = shape.starts_with("double")
            || value(attributes, "peripheries").is_some_and(|count| count == "2");
        let name = if name.trim().is_empty() { id.clone() } else { name };
        let state = (!is_entry || accepts && !is_unseen)
            .then(|| reader.draft.declare_unique(name, span.clone()))
            .transpose()?;
        state.filter(|_| accepts).into_iter().for_each(|state| reader.draft.set_accepting(state));
        states.push(state);
    }
    for (from, to, attributes, span) in &graph.edges {
        let is_unseen = value(attributes, "style").is_some_and(|style| style.contains("invis"));
        let Some(to) = states[*to].filter(|_| !is_unseen) else { continue };
        let Some(from) = states[*from] else {
            reader.draft.set_start(to);
            continue;
        };
        let (text, span) = label(attributes).ok_or_else(|| {
            Diagnostic::error("this edge has no label")
                .at(span.clone())
                .help(r#"add `[label="a"]`, or `[label="ε"]`; an edge that marks the start comes from a node with `shape=point`"#)
        })?;
        for line in shown(&text) {
            let symbols = if line.len() == 1 {
                vec![Item { raw: &line, at: 0 }]
            } else {
                words(&line, 0).concat()
            };
            for symbol in &symbols {
                let known = reader.draft.reading.notes.len();
                let label = reader.edge_label(*symbol).map_err(|error| error.at(span.clone()))?;
                reader.draft.reading.notes[known..]
                    .iter_mut()
                    .for_each(|note| note.span = Some(span.clone()));
                reader.draft.add_edge(from, label, to)?;
            }
            if symbols.len() > 2
                && symbols.iter().skip(1).step_by(2).all(|sign| ["|", "+", "∪"].contains(&sign.raw))
                && !line.contains(',')
            {
                let warning =
                    Diagnostic::warning("each sign of this label is a symbol").at(span.clone());
                reader.draft.warn(warning.help("separate symbols by commas"));
            }
        }
    }
    reader.draft.expect_accepting("give it `shape=doublecircle`");
    reader.draft.finish("add `start [shape=point]` and an edge from it, such as `start -> q0`")
}
