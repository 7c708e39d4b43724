//! The labels of transitions, read as JFLAP 7 runs them.
//!
//! To JFLAP a label is a string, so `a,b` reads three characters, and only an empty label is ε. A
//! label with a `[` is one range. regc gives the same answers, and warns where the author probably
//! meant something else.

use crate::source::automaton::{Draft, is_epsilon};
use crate::text::{escape_char, mention};
use crate::{Diagnostic, Expr, Span, SymbolSet};

const ONE_EACH: &str = "draw one transition for each symbol, or write a range such as `[0-9]`";

/// The ends of a transition or a production.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    /// Its position in the file, which names the states inside a string: `t3.1`, `t3.2`.
    pub(super) number: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

/// Adds the edges of a transition, whose label `text` is at `span`.
pub(super) fn add_transition(
    draft: &mut Draft,
    arrow: Arrow,
    text: &str,
    span: &Span,
) -> Result<(), Diagnostic> {
    if is_list(text) && draft.reading.options.jflap_commas {
        for part in text.split(',').map(str::trim) {
            let labels = labels(draft, if is_epsilon(part) { "" } else { part }, span)?;
            add_path(draft, arrow, &labels, span)?;
        }
        return Ok(());
    }
    let labels = labels(draft, text, span)?;
    if !text.contains('[') {
        warn_of_misleading_string(draft, text, span);
    }
    add_path(draft, arrow, &labels, span)
}

/// Whether `text` is like `a,b`, with something on both sides of each comma.
fn is_list(text: &str) -> bool {
    text.contains(',') && !text.contains('[') && text.split(',').all(|part| !part.trim().is_empty())
}

/// Warns if the string `text` looks like a list, ε, any symbol or an expression.
fn warn_of_misleading_string(draft: &mut Draft, text: &str, span: &Span) {
    let length = text.chars().count();
    let as_string = format!("one string of {length} characters");
    let mut inside = text.chars().skip(1).take(length.saturating_sub(2));
    let has_operator = inside.any(|c| "+|∪/;-… ".contains(c))
        || text.contains("..")
        || length > 1 && text.ends_with('*');
    let mut warn = |reading: &str, help: &str| warn(draft, text, reading, help, span);
    if is_list(text) {
        warn(&as_string, "pass `--jflap-commas` to read the commas as \"or\"");
    } else if is_epsilon(text) {
        warn("text, not as the empty string", "leave the label empty for an ε-edge");
    } else if matches!(text, "Σ" | "∑") {
        warn("one symbol, not as any", ONE_EACH);
    } else if length > 1 && text.trim() != text {
        warn(&as_string, "delete the space");
    } else if has_operator {
        warn(&as_string, ONE_EACH);
    }
}

/// Warns that JFLAP, and so regc, reads `text` as `reading`.
pub(super) fn warn(draft: &mut Draft, text: &str, reading: &str, help: &str, span: &Span) {
    let message = format!("JFLAP reads {} as {reading}, and so does regc", mention(text));
    draft.warn(Diagnostic::warning(message).at(span.clone()).help(help));
}

/// Adds an edge for each of `labels`, with new states between them.
pub(super) fn add_path(
    draft: &mut Draft,
    arrow: Arrow,
    labels: &[Expr],
    span: &Span,
) -> Result<(), Diagnostic> {
    let mut from = arrow.from;
    for (position, label) in (1..).zip(labels) {
        let to = if position == labels.len() {
            arrow.to
        } else {
            draft.declare_unique(format!("t{}.{position}", arrow.number), span.clone())?
        };
        draft.add_edge(from, label.clone(), to)?;
        from = to;
    }
    Ok(())
}

/// Returns the label of each step along the string `text`.
pub(super) fn spelled(draft: &mut Draft, text: &str, span: &Span) -> Result<Vec<Expr>, Diagnostic> {
    match text {
        "" => Ok(vec![Expr::Epsilon]),
        _ => text.chars().map(|c| draft.symbols(SymbolSet::single(c), span.clone())).collect(),
    }
}

/// Returns the steps of a transition's label. One with a `[` is a range, from the first to the
/// third character after that, whatever else it has. A range that is out of order matches nothing.
fn labels(draft: &mut Draft, text: &str, span: &Span) -> Result<Vec<Expr>, Diagnostic> {
    let Some((before, after)) = text.split_once('[') else { return spelled(draft, text, span) };
    let mut warn_unrunnable = |reading: &str, help| {
        let message = format!("JFLAP cannot run {}, and regc reads it as {reading}", mention(text));
        draft.warn(Diagnostic::warning(message).at(span.clone()).help(help));
    };
    // Earlier releases of regc wrote this for a range whose ends XML cannot hold.
    if text.starts_with(r"[\u{") && text.ends_with("}]") {
        warn_unrunnable("a range", "save the automaton again, with `--alphabet`");
        return Ok(vec![draft.label(text, span.clone())?]);
    }
    let [low, middle, high, ref rest @ ..] = after.chars().take(5).collect::<Vec<_>>()[..] else {
        warn_unrunnable("a string", "write `[[-[]` for a bracket, and a range as `[0-9]`");
        return spelled(draft, text, span);
    };
    if !(before.is_empty() && middle == '-' && rest == [']'] && low <= high) {
        let reading = format!("the range from `{}` to `{}`", escape_char(low), escape_char(high));
        warn(
            draft,
            text,
            &reading,
            "give each range such as `[0-9]`, and each other symbol, a transition of its own",
            span,
        );
    }
    if low > high {
        return Ok(Vec::new());
    }
    Ok(vec![draft.symbols(SymbolSet::from_ranges([(low.into(), high.into())]), span.clone())?])
}
