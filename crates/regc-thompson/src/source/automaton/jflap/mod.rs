//! JFLAP's files: finite automata of versions 6 to 8, regular grammars and expressions.

mod grammar;
mod labels;
mod machine;
mod ranges;
mod xml;

use self::xml::{SAVE_AGAIN, child, content, required};
use super::{Automaton, Draft};
use crate::source::reading::Reading;
use crate::syntax::is_textbook_sign;
use crate::text::mention;
use crate::{Diagnostic, Span};

/// What a JFLAP file holds.
pub(in crate::source) enum Saved {
    Automaton(Automaton),
    /// In JFLAP syntax.
    Expression(String),
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Saved, Diagnostic> {
    let text = xml::prepared(reading.text);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let mut draft = Draft::new(reading);
    if let Some(machine) = root.descendants().find(|node| node.attribute("type") == Some("fsa")) {
        return machine::read_version_8(draft, machine).map(Saved::Automaton);
    }
    let Some(node) = child(root, "type") else {
        let what = if root.has_attribute("type") {
            "this file of JFLAP 8 has no finite automaton"
        } else {
            "this is no JFLAP file: it has no `<type>`"
        };
        return Err(Diagnostic::error(what).at(root.range()).help(SAVE_AGAIN));
    };
    let what = match &*content(node).trim().to_lowercase() {
        "fa" => return machine::read(draft, root).map(Saved::Automaton),
        "grammar" => return grammar::read(draft, root).map(Saved::Automaton),
        "re" => {
            let node = required(root, "expression")?;
            return Ok(Saved::Expression(expression(
                &mut draft,
                content(node).trim(),
                &node.range(),
            )));
        }
        "pda" => "a pushdown automaton".into(),
        "turing" | "turingbb" => "a Turing machine".into(),
        "mealy" | "moore" => "a machine with output".into(),
        other => format!("of type {}", mention(other)),
    };
    Err(Diagnostic::error(format!("this JFLAP file is {what}, not a finite automaton"))
        .at(node.range())
        .help(SAVE_AGAIN))
}

/// Returns `text` with a backslash before each character that is an operator in regc, but a symbol
/// in JFLAP. It warns of those that were probably meant as operators.
fn expression(draft: &mut Draft, text: &str, span: &Span) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if !"()*+!λε∅".contains(c) && (c.is_ascii_punctuation() || c == ' ' || is_textbook_sign(c))
        {
            escaped.push('\\');
            if " |?∪[{^Σ".contains(c) {
                labels::warn(
                    draft,
                    &c.to_string(),
                    "a symbol",
                    "JFLAP has only `+`, `*`, parentheses, and `!` for the empty string",
                    span,
                );
            }
        }
        escaped.push(c);
    }
    escaped
}
