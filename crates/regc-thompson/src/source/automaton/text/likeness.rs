//! Judging whether a text is a typed automaton at all, or patterns that happen to have spaces.
//!
//! A wrong "no" is costly, since the text then compiles as patterns without an error. So an
//! automaton with a slip in it must still count as one.

use super::grid::Grid;
use super::headers::{Key, Parts};
use super::markup::Plain;
use super::spellings::{self, Edges};
use super::table;

/// How many lines are tried as edges. Each is compared with each other.
const MOST_LINES_TRIED: usize = 40;
/// The share of targets with a row above which a grid with no marks looks like a table.
const UNMARKED_SHARE: f64 = 0.7;
/// That share for a grid that has both marks, or the rule of a Markdown table.
const MARKED_SHARE: f64 = 0.3;

/// How much a text looks like an automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::source) enum Likeness {
    None,
    /// It has edges or rows, and no start state.
    Doubtful,
    Clear,
}

pub(in crate::source) fn likeness(text: &str) -> Likeness {
    match Plain::of(text) {
        Ok(plain) if !plain.is_tabular => likeness_of_plain(plain.text()),
        // It has a table of LaTeX, or several.
        _ => Likeness::Clear,
    }
}

fn likeness_of_plain(text: &str) -> Likeness {
    let parts = Parts::of(text);
    let grid = table::as_shown(&parts.lines, &mut Vec::new()).or_else(|| Grid::find(&parts.lines));
    if grid.as_ref().is_some_and(|grid| is_clearly_table(grid, text)) {
        return Likeness::Clear;
    }
    let has_grid = grid.is_some_and(|grid| {
        grid.closedness() > UNMARKED_SHARE && (grid.rows.len() > 1 || parts.has(Key::Start))
    });

    let lines = &parts.lines[..parts.lines.len().min(MOST_LINES_TRIED)];
    let edges = lines.iter().filter_map(|&line| spellings::edges(line, &|_| false)).flatten();
    let edges: Vec<_> = edges.filter(Edges::has_symbols).collect();
    let leads_on = |edge: &&Edges| edges.iter().any(|next| next.from.raw == edge.targets[0].raw);
    let linked = edges.iter().filter(leads_on).count();

    let keys = [Key::Alphabet, Key::States, Key::Start, Key::Accept];
    let header_count = keys.into_iter().filter(|&key| parts.has(key)).count();
    let has_body = has_grid || !edges.is_empty() || lines.is_empty() && parts.has(Key::Alphabet);
    let has_delta = edges.iter().any(|edge| text[..edge.from.at].ends_with("δ("));
    let is_all_edges = edges.len() > 1 && edges.len() >= lines.len() && 2 * linked > edges.len();
    if header_count > 1 && has_body || parts.has(Key::Start) && linked > 0 || has_delta {
        Likeness::Clear
    } else if has_grid || is_all_edges {
        Likeness::Doubtful
    } else {
        Likeness::None
    }
}

/// Whether `grid`, which is in `text`, has enough signs of a table to be one in spite of a slip.
fn is_clearly_table(grid: &Grid, text: &str) -> bool {
    let has_delta = grid.rows.len() > 1 && grid.corner.iter().any(|item| item.raw == "δ");
    let has_both_marks = grid.rows.len() > 1 && grid.has_start() && grid.has_accepting();
    let is_markdown = ["|---", "| ---", "|:-", "| :-"].iter().any(|rule| text.contains(rule));
    grid.has_start() && (grid.is_mostly_closed() || has_delta)
        || (has_both_marks || is_markdown) && grid.share_with_rows() > MARKED_SHARE
}
