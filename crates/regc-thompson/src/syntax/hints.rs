//! Hints for expressions that were pasted from slides, PDFs and LaTeX.

use super::brackets::bare_chars;
use crate::Diagnostic;

const LATEX: [(&str, &str); 16] = [
    (r"\cup", "∪"),
    (r"\bigcup", "∪"),
    (r"\mid", "∪"),
    (r"\cap", "∩"),
    (r"\setminus", "∖"),
    (r"\neg", "¬"),
    (r"\varepsilon", "ε"),
    (r"\epsilon", "ε"),
    (r"\lambda", "λ"),
    (r"\Lambda", "Λ"),
    (r"\emptyset", "∅"),
    (r"\varnothing", "∅"),
    (r"\Sigma", "Σ"),
    (r"\cdot", "·"),
    (r"\circ", "∘"),
    (r"\ast", "*"),
];

/// An error for the LaTeX command at `at`, if there is one.
pub(super) fn latex_command(text: &str, at: usize) -> Option<Diagnostic> {
    let rest = text.get(at..)?;
    // `\negative` is a line feed and a word, so a short command must end where the letters do.
    let (command, sign) = LATEX.iter().find(|(command, _)| {
        rest.strip_prefix(command)
            .is_some_and(|after| command.len() > 4 || !after.starts_with(char::is_alphabetic))
    })?;
    let help = match *sign {
        "∪" => "write `∪` or `|` instead".to_string(),
        _ => format!("write `{sign}` instead"),
    };
    Some(
        Diagnostic::error(format!("`{command}` is LaTeX, which regc does not read"))
            .at(at..at + command.len())
            .help(help),
    )
}

/// Whether the one-byte character at `at` has white space on both sides.
pub(super) fn is_spaced(text: &str, at: usize) -> bool {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    text[..at].ends_with(is_space) && text[at + 1..].starts_with(is_space)
}

/// A warning for the letter `U` at `at`, which stands where a union sign would.
pub(super) fn letter_u(at: usize) -> Diagnostic {
    Diagnostic::warning("this is the letter `U`, not the union sign")
        .at(at..at + 1)
        .help("write `∪` or `|` for union, or `[U]` for the letter")
}

/// Signs that a pattern which `auto` reads as regex syntax was meant as something else.
pub(super) fn for_guessed_regex(text: &str) -> Vec<Diagnostic> {
    let mut notes: Vec<Diagnostic> = Vec::new();
    for (at, c) in bare_chars(text) {
        let span = at..at + c.len_utf8();
        let note = match c {
            '+' if is_spaced(text, at) && !text.starts_with("(?x") => {
                Diagnostic::note("in regex syntax this `+` repeats the space before it")
                    .at(span)
                    .help("pass `--syntax jflap` if `+` means union, or `--syntax regex` to drop this note")
            }
            'U' if is_spaced(text, at) => letter_u(at),
            '\\' => match latex_command(text, at) {
                Some(error) => Diagnostic { severity: crate::Severity::Warning, ..error },
                None => continue,
            },
            '^' if at > 0 && ["*", "+", "{"].iter().any(|sign| text[at + 1..].starts_with(sign)) => {
                Diagnostic::warning("in regex syntax `^` is the start of the input, not a superscript")
                    .at(span)
                    .help("write `a*` for `a^*`, or pass `--syntax regex` to drop this warning")
            }
            '\u{A0}' | '\u{2009}' | '\u{200B}' | '\u{202F}' => {
                Diagnostic::warning(format!("in regex syntax the special space U+{:04X} must be matched", u32::from(c)))
                    .at(span)
                    .help("delete it, or pass `--syntax textbook` if spaces are layout")
            }
            '⋃' | '⋂' | '¬' | 'ɛ' | '𝜀' | '𝜖' | '𝜆' | 'Ø' | '⌀' | '∑' | '⋆' | '⋅' | '·' => {
                Diagnostic::note(format!("reading this as regex syntax, where `{c}` is an ordinary character"))
                    .at(span)
                    .help("pass `--syntax textbook` for its textbook meaning, or `--syntax regex` to drop this note")
            }
            _ => continue,
        };
        if notes.iter().all(|known| known.message != note.message) {
            notes.push(note);
        }
    }
    notes
}
