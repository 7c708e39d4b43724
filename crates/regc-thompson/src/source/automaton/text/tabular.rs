//! LaTeX's `tabular` and `array`, as lines with a tab between their cells.

use super::grid::Grid;
use super::headers::{Key, Parts};
use crate::source::automaton::rewritten::Rewritten;
use crate::source::automaton::tex::{self, Macros, Place, Scanner, Typesetter};
use crate::source::automaton::words::Item;
use crate::{Diagnostic, Span};

/// The most columns that one cell may span.
const WIDEST_CELL: usize = 64;

struct Environment<'a> {
    /// From `\begin` to the end of the rows.
    span: Span,
    rows: Item<'a>,
    is_formula: bool,
}

/// Returns the transition table of a LaTeX file, with the lines around it that name a start or
/// accepting states. Tables of other things are passed over.
pub(super) fn rewritten(text: &str) -> Result<Option<Rewritten>, Diagnostic> {
    if !text.contains(r"\begin{") {
        return Ok(None);
    }
    let text = tex::without_comments(text);
    let source = Item { raw: &text, at: 0 };
    let macros = Macros::defined_in(source);
    let mut tables = environments(source).into_iter().filter_map(|environment| {
        let table = table(&environment, &macros).ok().filter(has_transitions)?;
        Some((environment.span, table))
    });
    let Some((span, mut table)) = tables.next() else { return Ok(None) };
    if let Some((second, _)) = tables.next() {
        return Err(Diagnostic::error("this is a second transition table")
            .at(second)
            .help("keep one automaton in a file, or put `%` before the lines of the others"));
    }
    for around in [&text[..span.start], &text[span.end..]] {
        for line in source.part(around).split('\n') {
            append_header(&mut table, line, &macros);
        }
    }
    Ok(Some(table))
}

/// Returns how many arguments come before the rows of the environment `name`, if it is a table.
fn argument_count(name: &str) -> Option<usize> {
    match name {
        "tabular" | "array" | "longtable" | "tblr" => Some(1),
        "tabular*" | "tabularx" => Some(2),
        _ => None,
    }
}

/// Returns the tables that hold no other. One that does is there for the layout.
fn environments(source: Item<'_>) -> Vec<Environment<'_>> {
    let mut innermost = Vec::new();
    let mut open = None;
    let mut scanner = Scanner::new(source);
    while let Some(token) = scanner.token() {
        if ![r"\begin", r"\end"].contains(&token.raw) {
            continue;
        }
        let Ok(name) = scanner.argument() else { break };
        let Some(arguments) = argument_count(name.raw) else {
            continue;
        };
        if token.raw == r"\begin" {
            if (0..arguments).any(|_| scanner.options().is_err() || scanner.argument().is_err()) {
                break;
            }
            open = Some((token.at, scanner.rest));
        } else if let Some((start, rest)) = open.take() {
            innermost.push(Environment {
                span: start..token.at,
                rows: rest.part(&rest.raw[..token.at - rest.at]),
                is_formula: name.raw == "array",
            });
        }
    }
    innermost
}

/// Returns what the cells of `environment` print, with a tab between cells and a line for each row.
fn table(environment: &Environment, macros: &Macros) -> Result<Rewritten, Diagnostic> {
    let mut table = Rewritten::default();
    for row in tex::split_outside_braces(environment.rows, &[r"\\", r"\tabularnewline"]) {
        let mut scanner = Scanner::new(row);
        // The extra space that `\\[2pt]` asks for.
        if row.raw.starts_with('[') {
            scanner.options()?;
        }
        for (number, cell) in tex::split_outside_braces(scanner.rest, &["&"]).iter().enumerate() {
            if number > 0 {
                table.push("\t", cell.at - 1..cell.at);
            }
            table.append(typeset_cell(*cell, environment.is_formula, macros)?);
        }
        table.push("\n", row.span().end..row.span().end);
    }
    Ok(table)
}

/// Returns the text of `cell`, with an empty cell after it for each further column that it spans.
fn typeset_cell(cell: Item, is_formula: bool, macros: &Macros) -> Result<Rewritten, Diagnostic> {
    let mut scanner = Scanner::new(cell);
    let mut width = 1;
    if let Some(at) = cell.raw.find(r"\multicolumn") {
        scanner.take(at + r"\multicolumn".len());
        width = scanner.argument()?.raw.trim().parse().unwrap_or(1).clamp(1, WIDEST_CELL);
        scanner.argument()?;
    }
    let untabbed = scanner.rest.raw.replace('\t', " ");
    let mut typesetter = Typesetter::new(macros, Place::Cell);
    typesetter.typeset_as(Item { raw: &untabbed, at: scanner.rest.at }, is_formula)?;
    typesetter.output.push(&"\t".repeat(width - 1), cell.span());
    Ok(typesetter.output)
}

fn has_transitions(table: &Rewritten) -> bool {
    Grid::find(&Parts::of(table.text()).lines)
        .is_some_and(|grid| grid.has_start() || grid.is_mostly_closed())
}

/// Appends `line` if it is one like `Start state: $q_0$` or `$F = \{q_1\}$`.
fn append_header(table: &mut Rewritten, line: Item, macros: &Macros) {
    let line = line.trim_by(|c| c.is_whitespace() || c == '.');
    let mut typesetter = Typesetter::new(macros, Place::Cell);
    if typesetter.typeset(line).is_err() {
        return;
    }
    let parts = Parts::of(typesetter.output.text());
    for (key, name) in [(Key::Start, "start: "), (Key::Accept, "accept: ")] {
        for state in parts.get(key) {
            let source = typesetter.output.source_of(state.span());
            table.push(name, source.start..source.start);
            table.push(state.raw, source.clone());
            table.push("\n", source.end..source.end);
        }
    }
}
