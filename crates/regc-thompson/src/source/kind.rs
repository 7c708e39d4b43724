//! Telling what a file holds, by its content and its extension.
//!
//! Students save files under any name, so the content counts for more than the extension. The
//! signs are tried from the surest to the weakest:
//!
//! 1. the extension `.toml`;
//! 2. a signature, such as `<structure>` for JFLAP or `digraph` for DOT;
//! 3. any other extension that regc knows;
//! 4. lines that look like edges or like a transition table.
//!
//! What is left is read as patterns, which nearly any text is. So a file that only resembles an
//! automaton gets a warning.

use super::automaton::text::{self, Likeness};
use super::automaton::{att, dot, json, tex};
use super::foreign::extension;
use super::options::FileKind;
use crate::CollectVec;
use crate::Diagnostic;

/// What a file is taken to hold.
#[derive(Debug)]
pub struct Guess {
    /// The kind.
    pub kind: FileKind,
    /// A warning, if the file is read as patterns but may be meant as an automaton.
    pub doubt: Option<Diagnostic>,
}

impl Guess {
    pub(super) fn sure(kind: FileKind) -> Self {
        Self { kind, doubt: None }
    }
}

/// Tells what the file `name` holds, whose text is `content`.
pub fn of(name: &str, content: &str) -> Guess {
    if let Some(guess) = unfenced(content).map(|inside| of(name, &inside))
        && guess.kind != FileKind::Pattern
    {
        return guess;
    }
    let extension = &*extension(name);
    let kind = match (extension, by_signature(content)) {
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
        _ => return automaton_or_patterns(content, ["csv", "tsv"].contains(&extension)),
    };
    Guess::sure(kind)
}

/// Returns the inside of the one fenced block of Markdown in `text`, with its line numbers
/// unchanged. Nothing else may stand around the block, unless it holds a graph.
pub(super) fn unfenced(text: &str) -> Option<String> {
    let [before, block, after] = text.splitn(4, "```").collect_vec()[..] else { return None };
    let (_language, inside) = block.split_once('\n')?;
    let is_alone = before.trim().is_empty() && after.trim().is_empty();
    let is_graph = || dot::is_likely(inside) && (before.is_empty() || before.ends_with('\n'));
    (is_alone || is_graph()).then(|| "\n".repeat(1 + before.matches('\n').count()) + inside)
}

/// Decides between a typed automaton and patterns, for a file with no signature. A spreadsheet
/// needs less to count as an automaton.
fn automaton_or_patterns(content: &str, is_sheet: bool) -> Guess {
    let has_cells = |text: &str| text.contains([',', ';', '\t']);
    let has_marks = content.contains(['→', '>']) && content.contains('*');
    match text::likeness(content) {
        Likeness::Clear => Guess::sure(FileKind::Fa),
        Likeness::Doubtful if is_sheet => Guess::sure(FileKind::Fa),
        Likeness::Doubtful => doubtful("but it looks like an automaton with no start state"),
        Likeness::None if is_sheet && has_marks && has_cells(content) => Guess::sure(FileKind::Fa),
        Likeness::None if is_sheet && has_cells(content.trim()) => {
            doubtful("because it has no heading of symbols above rows of states")
        }
        Likeness::None => Guess::sure(FileKind::Pattern),
    }
}

/// Returns the guess "patterns", with a warning that ends in `why`.
fn doubtful(why: &str) -> Guess {
    let warning =
        Diagnostic::warning(format!("reading each line of this file as a pattern, {why}"))
            .help("mark the start with `->` in a table, or add a line such as `start: q0`")
            .help("`--from pattern`, `--from table` or `--from fa` says what the file is");
    Guess { kind: FileKind::Pattern, doubt: Some(warning) }
}

/// Returns the kind whose signature `text` has. Blank lines and `#` comments may come before it.
fn by_signature(text: &str) -> Option<FileKind> {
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
        _ if ["derive", "repr", "mode_depth", "[mode."]
            .iter()
            .any(|key| first.starts_with(key))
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
