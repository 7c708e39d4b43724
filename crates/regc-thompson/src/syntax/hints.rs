//! Hints for expressions that were pasted from slides, PDFs and LaTeX.

use super::brackets::bare_chars;
use super::habits::{Habit, Habits, LATEX, Meaning};
use super::token_lexer::Token;
use crate::Diagnostic;

/// The longest pattern, and the most symbols, that a note on course notation is given for.
const LONGEST_EXERCISE: usize = 300;
const MOST_SYMBOLS: usize = 4;

/// An error for the LaTeX command at `at`, if there is one.
pub(super) fn latex_command(text: &str, at: usize) -> Option<Diagnostic> {
    let rest = text.get(at..)?;
    // `\negative` is a line feed and a word, so a short command must end where the letters do.
    let (command, sign) = LATEX.iter().find(|(command, _)| {
        rest.strip_prefix(command)
            .is_some_and(|after| command.len() > 4 || !after.starts_with(char::is_alphabetic))
    })?;
    let help = match *sign {
        "∪" => "write `∪` or `|` instead, or pass `--syntax course`".to_string(),
        _ => format!("write `{sign}` instead, or pass `--syntax course`"),
    };
    Some(
        Diagnostic::error(format!("`{command}` is LaTeX, which this syntax does not read"))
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

/// A warning that `habit`, which is at `at` in `text`, is not read as a student would mean it.
pub(super) fn unread(text: &str, at: usize, habit: Habit) -> Diagnostic {
    let (written, (meaning, spelling)) = (&text[at..at + habit.length], habit.described());
    let reading = match written {
        "+" => "means \"one or more\"",
        "[" => "begins a class",
        _ if written.chars().count() > 1 => "is read as it is spelled",
        _ => "is a symbol of its own",
    };
    let as_it_is = if reading.ends_with("own") {
        format!("; for the symbol itself, write `[{written}]`")
    } else {
        String::new()
    };
    Diagnostic::warning(format!("this `{written}` {reading}, and is not {meaning}"))
        .at(at..at + habit.length)
        .help(format!("for {meaning}, write `{spelling}` or pass `--syntax course`{as_it_is}"))
}

/// A note on the first habit of `text`, if it has little else than a course's expression has.
fn for_exercise(text: &str) -> Option<Diagnostic> {
    let (text, habits) = (
        Some(text.trim_end()).filter(|text| text.len() <= LONGEST_EXERCISE)?,
        Habits::new(text, 0, false),
    );
    let (mut found, mut symbols, mut at, mut has_repeat) = (Vec::new(), Vec::new(), 0, false);
    while let Some(c) = text[at..].chars().next() {
        let habit = habits.at(at);
        match (c, habit) {
            ('+', Some(Habit { meaning: Meaning::Sign(Token::RaisedPlus), .. })) => {
                has_repeat = true
            }
            ('+', Some(habit)) => found.extend((!text.contains('|')).then_some((at, habit))),
            (_, Some(habit)) if habit.is_telling => found.push((at, habit)),
            ('(' | ')' | ']' | '*' | '|' | ' ' | '∪' | 'ε' | 'λ' | '∗', _) => {}
            _ if c.is_ascii_alphanumeric() => symbols.extend((!symbols.contains(&c)).then_some(c)),
            _ => return None,
        }
        at += habit.map_or(c.len_utf8(), |habit| habit.length);
    }
    found.retain(|&(at, _)| !text[at..].starts_with('+') || !has_repeat || text.contains('('));
    if symbols.len() > MOST_SYMBOLS && found.iter().all(|&(at, _)| text.is_char_boundary(at + 1)) {
        return None;
    }
    let note = match found.first() {
        Some(&(at, habit)) => unread(text, at, habit),
        None => {
            let at = text.find(' ').filter(|_| text.contains(['*', '|']))?;
            Diagnostic::note("in regex syntax this space must be matched")
                .at(at..at + 1)
                .help("delete it, or pass `--syntax course` if spaces are layout")
        }
    };
    Some(
        Diagnostic { severity: crate::Severity::Note, ..note }
            .help("`--syntax regex` drops this note"),
    )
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
                    .help("pass `--syntax jflap` or `--syntax course` if `+` means union, or `--syntax regex` to drop this note")
            }
            'U' if is_spaced(text, at) => letter_u(at),
            '\\' => match latex_command(text, at) {
                Some(error) => Diagnostic { severity: crate::Severity::Warning, ..error },
                None => continue,
            },
            '^' if at > 0 && ["*", "+", "{"].iter().any(|sign| text[at + 1..].starts_with(sign)) => {
                Diagnostic::warning("in regex syntax `^` is the start of the input, not a superscript")
                    .at(span)
                    .help("write `a*` for `a^*`, or pass `--syntax course`; `--syntax regex` drops this warning")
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
    if notes.is_empty() {
        notes.extend(for_exercise(text));
    }
    notes
}
