//! Telling what a file holds, by its content and its extension.

use regc_thompson::Diagnostic;

use super::automaton::text::{self, Likeness};
use super::automaton::{att, dot, json, tex};
use super::foreign::extension;
use crate::base::options::FileKind;

/// What the file `name` holds, and a warning if that is in doubt.
pub(crate) fn of(name: &str, content: &str) -> (FileKind, Option<Diagnostic>) {
    if let Some(found) = unfenced(content).map(|inside| of(name, &inside))
        && found.0 != FileKind::Pattern
    {
        return found;
    }
    let extension = &*extension(name);
    let is_sheet = ["csv", "tsv"].contains(&extension);
    let kind = match (extension, signed(content)) {
        ("toml", _) => FileKind::Lexer,
        (_, Some(kind)) => kind,
        ("fa", _) if att::is_likely(content) => FileKind::Att,
        ("fa", _) => FileKind::Fa,
        ("json", _) => FileKind::Json,
        ("jff" | "jflap", _) => FileKind::Jflap,
        ("dot" | "gv", _) if content.contains("graph") => FileKind::Dot,
        ("att", _)
            if content.trim_start().starts_with(|c: char| c.is_ascii_digit())
                && content.trim().contains([' ', '\t']) =>
        {
            FileKind::Att
        }
        _ if att::is_likely(content) => FileKind::Att,
        _ => match text::likeness(content) {
            Likeness::Clear => FileKind::Fa,
            Likeness::Doubtful if is_sheet => FileKind::Fa,
            Likeness::None
                if is_sheet
                    && content.contains(['→', '>'])
                    && content.contains([',', ';', '\t'])
                    && content.contains('*') =>
            {
                FileKind::Fa
            }
            Likeness::Doubtful => {
                return (
                    FileKind::Pattern,
                    Some(doubt("but it looks like an automaton with no start state")),
                );
            }
            Likeness::None if is_sheet && content.trim().contains([',', ';', '\t']) => {
                return (
                    FileKind::Pattern,
                    Some(doubt("because it has no heading of symbols above rows of states")),
                );
            }
            Likeness::None => FileKind::Pattern,
        },
    };
    (kind, None)
}

/// `text` with only the lines inside its one block of Markdown. Prose may stand around a graph.
pub(super) fn unfenced(text: &str) -> Option<String> {
    let [before, block, after] = text.splitn(4, "```").collect::<Vec<_>>()[..] else { return None };
    let (_language, inside) = block.split_once('\n')?;
    let is_alone = before.trim().is_empty() && after.trim().is_empty();
    let is_graph = || dot::is_likely(inside) && (before.is_empty() || before.ends_with('\n'));
    (is_alone || is_graph()).then(|| "\n".repeat(1 + before.matches('\n').count()) + inside)
}

fn doubt(why: &str) -> Diagnostic {
    Diagnostic::warning(format!("reading each line of this file as a pattern, {why}"))
        .help("mark the start with `->` in a table, or add a line such as `start: q0`")
        .help("`--from pattern`, `--from table` or `--from fa` says what the file is")
}

/// The kind whose signature `text` begins with.
fn signed(text: &str) -> Option<FileKind> {
    let first =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
    let has_rules = || text.contains("\n[[token]]");
    Some(match first {
        _ if ["<?xml", "<structure", "<!--"].iter().any(|tag| first.starts_with(tag))
            && text.contains("</structure>") =>
        {
            FileKind::Jflap
        }
        _ if first.starts_with("<?xml") && text.contains("<structure") => FileKind::Jflap,
        _ if first.starts_with('{')
            && ["\"transitions\"", "'transitions'"].iter().any(|key| text.contains(key)) =>
        {
            FileKind::Json
        }
        "[[token]]" | "[define]" if text.contains("name") && text.contains('=') => FileKind::Lexer,
        _ if ["derive", "repr", "mode_depth"].iter().any(|key| first.starts_with(key))
            && has_rules() =>
        {
            FileKind::Lexer
        }
        _ if dot::is_likely(text) => FileKind::Dot,
        _ if first.starts_with("δ ") && first.contains(" |") => FileKind::Fa,
        _ if json::is_likely(text) => FileKind::Json,
        _ if tex::pictures::has_picture(text) => FileKind::Tikz,
        _ => return None,
    })
}
