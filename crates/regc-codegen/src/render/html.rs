//! The explanation as one page, with its pictures drawn here so that it needs nothing else.

use regc_thompson::{Budget, Id, LimitError, NfaId, Unit};
use serde_json::{Value, json};

use super::layout::{Layout, Point};
use super::{Graph, escape_xml, explanation};
use crate::base::text::excerpt;
use crate::theory::lesson::Lesson;
use crate::view::Column;

/// The height of a state, and the room around the picture, in pixels.
const RADIUS: f64 = 19.0;
const MARGIN: f64 = 75.0;

/// The page of `lesson`.
pub fn page(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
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
        &picture("nfa", &nfa),
        &picture("dfa", &dfa),
        &escape_xml(&explanation::write(lesson, budget)?),
        &data,
        &String::new(),
    ];
    Ok(include_str!("page.html")
        .split("@@")
        .zip(fills)
        .flat_map(|(fixed, fill)| [fixed, fill])
        .collect())
}

fn data(lesson: &Lesson) -> Value {
    let ids = |states: &[NfaId]| {
        states
            .iter()
            .map(|state| state.index())
            .filter(|&state| state < lesson.nfa.rows.len())
            .collect::<Vec<_>>()
    };
    let dead = lesson.stages.dfa.state_count();
    let columns = lesson.dfa.columns.iter().map(|column| {
        if let Column::Symbols(set) = column { json!(set.ranges()) } else { json!([]) }
    });
    let states = lesson.dfa.rows.iter().enumerate().map(|(number, row)| {
        let subset = lesson.subsets.get(number).filter(|_| number != dead).map_or(Vec::new(), |subset| ids(subset));
        json!({"label": row.label, "accepting": row.is_accepting, "subset": subset, "edges": row.edges})
    });
    let start = json!({"text": lesson.start_line(), "from": null, "to": 0, "moved": ids(&lesson.program.nfa.entries()[0])});
    let steps = lesson.steps.iter().map(|step| {
        let text = lesson.step_line(step).join("    ");
        json!({"text": text.trim_end(), "from": step.from.index(), "to": step.to.map_or(dead, Id::index), "moved": ids(&step.moved)})
    });
    json!({
        "bytes": lesson.program.alphabet().unit() == Unit::Byte,
        "dead": dead,
        "columns": columns.collect::<Vec<_>>(),
        "states": states.collect::<Vec<_>>(),
        "steps": std::iter::once(start).chain(steps).collect::<Vec<_>>(),
    })
}

fn picture(id: &str, graph: &Graph) -> String {
    let half_widths: Vec<_> = graph
        .nodes
        .iter()
        .map(|node| RADIUS.max(8.0 + 3.9 * node.label.chars().count() as f64))
        .collect();
    let spacing = Point(2.0 * half_widths.iter().copied().fold(RADIUS, f64::max) + 52.0, 96.0);
    let layout = Layout::new(graph);
    let place =
        |node: usize| Point(layout.places[node].0 * spacing.0, layout.places[node].1 * spacing.1);
    // Where the outline of a state is crossed on the way from its centre to `toward`.
    let rim = |node: usize, toward: Point| {
        let way = toward - place(node);
        place(node) + way * (1.0 / Point(way.0 / half_widths[node], way.1 / RADIUS).length())
    };
    let mut extent: Vec<_> = (0..graph.nodes.len())
        .flat_map(|node| {
            [-1.0, 1.0].map(|side| place(node) + Point(side * (half_widths[node] - RADIUS), 0.0))
        })
        .collect();
    let mut shapes = String::new();
    for (edge, bend) in graph.edges.iter().zip(&layout.bends) {
        let (from, to) = (place(edge.from), place(edge.to));
        let (path, label) = if edge.from == edge.to {
            let up = if *bend < 0.0 { 62.0 } else { -62.0 };
            let (left, right) = (from + Point(-26.0, up), from + Point(26.0, up));
            (
                format!("M{} C{left} {right} {}", rim(edge.from, left), rim(edge.from, right)),
                from + Point(0.0, up),
            )
        } else {
            let bulge = (layout.places[edge.to] - layout.places[edge.from]).left() * *bend;
            let control = (from + to) * 0.5 + Point(bulge.0 * spacing.0, bulge.1 * spacing.1);
            let (start, end, side) =
                (rim(edge.from, control), rim(edge.to, control), (to - from).left());
            let label = (start + end) * 0.25
                + control * 0.5
                + side * (11.0_f64.copysign(*bend) / side.length());
            (format!("M{start} Q{control} {end}"), label)
        };
        extent.push(label);
        let (x, y, text) = (label.0.round(), label.1.round(), escape_xml(&edge.label));
        shapes += &format!(
            r#"<g class="edge" data-from="{}" data-to="{}"><path d="{path}" marker-end="url(#{id}-tip)"/><text x="{x}" y="{y}">{text}</text></g>"#,
            edge.from, edge.to
        );
    }
    for (number, node) in graph.nodes.iter().enumerate() {
        let (Point(x, y), width) = (place(number), half_widths[number]);
        let ring = |inset: f64| {
            format!(
                r#"<ellipse cx="{x:.0}" cy="{y:.0}" rx="{:.0}" ry="{}"/>"#,
                width - inset,
                RADIUS - inset
            )
        };
        let inner = if node.is_accepting { ring(3.5) } else { String::new() };
        let arrow = if node.is_start {
            format!(
                r#"<path d="M{} h30" marker-end="url(#{id}-tip)"/>"#,
                Point(x - width - 30.0, y)
            )
        } else {
            String::new()
        };
        shapes += &format!(
            r#"<g class="state" data-state="{number}">{arrow}{}{inner}<text x="{x:.0}" y="{y:.0}">{}</text></g>"#,
            ring(0.0),
            escape_xml(&node.label)
        );
    }
    let corner = |pick: fn(f64, f64) -> f64| {
        extent
            .iter()
            .copied()
            .reduce(|a, b| Point(pick(a.0, b.0), pick(a.1, b.1)))
            .unwrap_or(Point(0.0, 0.0))
    };
    let (low, high) = (
        corner(f64::min) - Point(MARGIN, MARGIN / 2.0),
        corner(f64::max) + Point(MARGIN / 2.0, MARGIN / 2.0),
    );
    let size = high - low;
    format!(
        r#"<svg id="{id}" role="img" viewBox="{low} {size}" style="min-width:{:.0}px;max-width:{:.0}px"><marker id="{id}-tip" viewBox="0 0 10 10" refX="10" refY="5" markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="9" orient="auto"><polygon points="0,0 10,5 0,10"/></marker>{shapes}</svg>"#,
        size.0 * 0.55,
        size.0 * 1.2,
    )
}
