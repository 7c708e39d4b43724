//! The labels of transitions, read as JFLAP 7 runs them.

use crate::source::automaton::{Draft, is_epsilon};
use crate::text::{escape_char, mention};
use crate::{Diagnostic, Expr, Span, SymbolSet};

const ONE_EACH: &str = "draw one transition for each symbol, or write a range such as `[0-9]`";

/// Adds the edges of the transition with this `number`, whose label `text` is at `span`.
pub(super) fn add_transition(
    draft: &mut Draft,
    (number, from, to): (usize, usize, usize),
    text: &str,
    span: &Span,
) -> Result<(), Diagnostic> {
    let parts: Vec<_> = text.split(',').map(str::trim).collect();
    let is_list = parts.len() > 1 && !parts.contains(&"") && !text.contains('[');
    if is_list && draft.reading.options.jflap_commas {
        for part in parts {
            let labels = labels(draft, if is_epsilon(part) { "" } else { part }, span)?;
            add_path(draft, (number, from, to), &labels, span)?;
        }
        return Ok(());
    }
    let labels = labels(draft, text, span)?;
    let as_string = format!("one string of {} characters", text.chars().count());
    let inside = || text.chars().skip(1).take(text.chars().count().saturating_sub(2));
    let doubt = match text {
        _ if text.contains('[') => None,
        _ if is_list => Some((as_string, "pass `--jflap-commas` to read the commas as \"or\"")),
        _ if is_epsilon(text) => {
            Some(("text, not as the empty string".into(), "leave the label empty for an ε-edge"))
        }
        "Σ" | "∑" => Some(("one symbol, not as any".into(), ONE_EACH)),
        _ if labels.len() > 1 && text.trim() != text => Some((as_string, "delete the space")),
        _ if inside().any(|c| "+|∪/;-… ".contains(c))
            || text.contains("..")
            || labels.len() > 1 && text.ends_with('*') =>
        {
            Some((as_string, ONE_EACH))
        }
        _ => None,
    };
    doubt.into_iter().for_each(|(reading, help)| warn(draft, text, &reading, help, span));
    add_path(draft, (number, from, to), &labels, span)
}

pub(super) fn warn(draft: &mut Draft, text: &str, reading: &str, help: &str, span: &Span) {
    let message = format!("JFLAP reads {} as {reading}, and so does regc", mention(text));
    draft.warn(Diagnostic::warning(message).at(span.clone()).help(help));
}

/// Adds an edge for each of `labels`, with new states between them.
pub(super) fn add_path(
    draft: &mut Draft,
    (number, mut from, to): (usize, usize, usize),
    labels: &[Expr],
    span: &Span,
) -> Result<(), Diagnostic> {
    for (position, label) in (1..).zip(labels) {
        let next = if position == labels.len() {
            to
        } else {
            draft.declare_unique(format!("t{number}.{position}"), span.clone())?
        };
        draft.add_edge(std::mem::replace(&mut from, next), label.clone(), next)?;
    }
    Ok(())
}

/// The label of each step along the string `text`.
pub(super) fn spelled(draft: &mut Draft, text: &str, span: &Span) -> Result<Vec<Expr>, Diagnostic> {
    match text {
        "" => Ok(vec![Expr::Epsilon]),
        _ => text.chars().map(|c| draft.symbols(SymbolSet::single(c), span.clone())).collect(),
    }
}

/// The same for a label. One with a `[` is a range, from the first to the third character after that.
fn labels(draft: &mut Draft, text: &str, span: &Span) -> Result<Vec<Expr>, Diagnostic> {
    let Some((before, after)) = text.split_once('[') else { return spelled(draft, text, span) };
    let mut unlike = |reading: &str, help| {
        let message = format!("JFLAP cannot run {}, and regc reads it as {reading}", mention(text));
        draft.warn(Diagnostic::warning(message).at(span.clone()).help(help));
    };
    // Earlier releases of regc wrote this for a range whose ends XML cannot hold.
    if text.starts_with(r"[\u{") && text.ends_with("}]") {
        unlike("a range", "save the automaton again, with `--alphabet`");
        return Ok(vec![draft.label(text, span.clone())?]);
    }
    let [low, middle, high, ref rest @ ..] = after.chars().take(5).collect::<Vec<_>>()[..] else {
        unlike("a string", "write `[[-[]` for a bracket, and a range as `[0-9]`");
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
    let range = (low <= high).then_some((low.into(), high.into()));
    range
        .map(|range| draft.symbols(SymbolSet::from_ranges([range]), span.clone()))
        .into_iter()
        .collect()
}
