//! Taking the quoting of CSV, and the markup of LaTeX and HTML, off a table or a list of edges.
//!
//! Each step makes a new text for the readers of plain text, and remembers the way back, so that
//! a message points into the file. A file that is whole in regc's own notation is left alone,
//! because `$` and `\{` are symbols there.

use super::headers::{Key, Parts};
use super::{edges, quoting, table, tabular};
use crate::Diagnostic;
use crate::source::automaton::rewritten::Rewritten;
use crate::source::automaton::tex::{self, Macros, Place, Scanner, Typesetter};
use crate::source::automaton::words::{Item, is_symbol};

/// The longest entity, with its `&` and `;`.
const LONGEST_ENTITY: usize = 24;

/// A file without its markup.
pub(super) struct Plain<'a> {
    source: &'a str,
    /// The texts that were made, each from the one before. The first is made from `source`.
    steps: Vec<Rewritten>,
    /// Whether it was a table of LaTeX, which cannot be meant as patterns.
    pub(super) is_tabular: bool,
}

impl<'a> Plain<'a> {
    pub(super) fn of(source: &'a str) -> Result<Self, Diagnostic> {
        if let Some(table) = tabular::rewritten(source)? {
            return Ok(Self { source, steps: vec![table], is_tabular: true });
        }
        let mut plain = Self { source, steps: Vec::new(), is_tabular: false };
        for step in [quoting::rewritten, without_entities, without_latex] {
            let rewritten = step(plain.text());
            plain.steps.extend(rewritten);
        }
        if !plain.steps.is_empty() && is_regc_notation(source) {
            plain.steps.clear();
        }
        Ok(plain)
    }

    pub(super) fn text(&self) -> &str {
        self.steps.last().map_or(self.source, Rewritten::text)
    }

    /// Moves the span of `diagnostic` from the plain text to the file.
    pub(super) fn placed(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for step in self.steps.iter().rev() {
            diagnostic.span = diagnostic.span.map(|span| step.source_of(span));
        }
        diagnostic
    }
}

/// Whether `text` is a table as `regc show` prints it, or edges with a start and plain symbols.
fn is_regc_notation(text: &str) -> bool {
    let parts = Parts::of(text);
    if let Some(grid) = table::as_shown(&parts.lines, &mut Vec::new()) {
        return grid.has_only_rows();
    }
    let is_plain = |symbol: &Item| is_symbol(symbol.raw) && !tex::is_known_word(symbol.raw);
    parts.has(Key::Start)
        && edges::parse(&parts)
            .is_ok_and(|edges| edges.iter().flat_map(|edge| &edge.symbols).all(is_plain))
}

/// Returns `text` with `→` for `&rarr;` and so on, if it has such entities, and bars as a table of
/// Markdown does.
fn without_entities(text: &str) -> Option<Rewritten> {
    if !text.contains('|') {
        return None;
    }
    let whole = Item { raw: text, at: 0 };
    let mut output = Rewritten::default();
    let mut copied = 0;
    for (start, _) in text.match_indices('&') {
        let name = text[start + 1..].bytes().take(LONGEST_ENTITY);
        let length = name.take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'#').count();
        let Some(entity) = text.get(start..start + length + 2) else { continue };
        let sign = html_escape::decode_html_entities(entity);
        if sign != entity {
            output.copy(whole.part(&text[copied..start]));
            copied = start + entity.len();
            output.push(if sign == "|" { r"\|" } else { &sign }, start..copied);
        }
    }
    if copied == 0 {
        return None;
    }
    output.copy(whole.part(&text[copied..]));
    Some(output)
}

/// Returns what the lines of `text` print, if any of them is LaTeX.
fn without_latex(text: &str) -> Option<Rewritten> {
    let whole = Item { raw: text, at: 0 };
    let is_comment = |line: &Item| line.raw.trim_start().starts_with('#');
    if !whole.split('\n').any(|line| !is_comment(&line) && is_latex(line)) {
        return None;
    }
    let macros = Macros::default();
    let mut output = Rewritten::default();
    for line in whole.split('\n') {
        let mut typesetter = Typesetter::new(&macros, Place::Cell);
        if is_comment(&line) || typesetter.typeset(line).is_err() {
            output.copy(line);
        } else {
            output.append(typesetter.output);
        }
        output.push("\n", line.span().end..line.span().end + 1);
    }
    Some(output)
}

/// Whether `line` has a command, a set such as `\{p\}`, or a formula.
fn is_latex(line: Item) -> bool {
    if !line.raw.contains(['\\', '$']) {
        return false;
    }
    let mut scanner = Scanner::new(line);
    while let Some(token) = scanner.token() {
        let opens = [r"\{", r"\("].contains(&token.raw);
        if tex::is_known_word(token.raw)
            || opens && scanner.rest.raw.starts_with(char::is_alphanumeric)
        {
            return true;
        }
    }
    let pieces: Vec<_> = line.raw.split('$').collect();
    pieces[..pieces.len() - 1].iter().skip(1).step_by(2).any(|piece| is_formula(piece))
}

/// Whether the text between two `$` is a formula, and not what stands between two such symbols.
fn is_formula(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || "*^{>-".contains(c))
        && text.ends_with(|c: char| c.is_alphanumeric() || "*'}".contains(c))
}
