//! Turns Markdown into plain text. Bullets and headings are left to `labels` and `comments`.
//!
//! A mark is removed only if it is no symbol, or stands where no expression could have it.

use super::symbols::Symbols;

/// The signs that an editor puts a backslash before, so that they do not become markup.
const ESCAPED: &str = "*|+()[]_.^-#=";

/// Returns `text` without fences, code marks, bold type, struck words and escapes.
pub(super) fn to_text(text: &str, symbols: &Symbols) -> String {
    let lines: Vec<_> = text.lines().map(|line| line_to_text(line, symbols)).collect();
    lines.join("\n")
}

fn line_to_text(line: &str, symbols: &Symbols) -> String {
    if is_fence(line.trim()) {
        return String::new();
    }
    let mut line = without_bold(line, "**");
    if !symbols.contains('_') {
        line = without_bold(&line, "__");
    }
    if !symbols.contains('~') {
        line = without_struck_text(&line);
    }
    if !symbols.contains('`') {
        line = without_code_marks(&line);
    }
    unescaped(&line, symbols)
}

/// Whether `line` opens or closes a block of code.
fn is_fence(line: &str) -> bool {
    let is_language = |name: &str| name.chars().all(|c| c.is_ascii_alphabetic() || c == ' ');
    ['`', '~'].into_iter().any(|mark| {
        let language = line.trim_start_matches(mark);
        line.len() - language.len() >= 3 && is_language(language)
    })
}

/// Removes the pairs of `mark` that begin a word. That is safe, as no expression begins with a
/// star.
fn without_bold(line: &str, mark: &str) -> String {
    let mut plain = String::new();
    let mut rest = line;
    while let Some((before, after)) = rest.split_once(mark) {
        plain += before;
        rest = after;
        let begins_word = plain.chars().next_back().is_none_or(|c| " \t:=".contains(c));
        match rest.split_once(mark).filter(|_| begins_word) {
            // `**a***` is a bold `a*`. It does not matter which two of the last stars go.
            Some((bold, after)) => {
                plain += bold;
                rest = after;
            }
            None => plain += mark,
        }
    }
    plain + rest
}

fn without_struck_text(line: &str) -> String {
    let parts: Vec<_> = line.split("~~").collect();
    let are_marks_paired = parts.len() % 2 == 1;
    if are_marks_paired { parts.into_iter().step_by(2).collect() } else { line.into() }
}

/// Replaces each backtick by a space, which sets the code off from a label, if they come in pairs.
fn without_code_marks(line: &str) -> String {
    if line.matches('`').count().is_multiple_of(2) {
        line.replace("`.", ".").replace('`', " ")
    } else {
        line.into()
    }
}

/// Removes the backslashes that an editor has put before signs.
fn unescaped(line: &str, symbols: &Symbols) -> String {
    let mut plain = String::new();
    let mut chars = line.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            plain.push(c);
            continue;
        }
        match chars.next() {
            Some(sign) if ESCAPED.contains(sign) && !symbols.contains(sign) => plain.push(sign),
            // A backslash at the end of a line is a line break.
            None if !symbols.contains('\\') => {}
            other => plain.extend(['\\'].into_iter().chain(other)),
        }
    }
    plain
}
