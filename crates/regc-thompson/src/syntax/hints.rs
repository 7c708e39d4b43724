//! Hints for a pattern that was probably meant in another syntax than it is read in.
//!
//! Expressions that are pasted from slides, PDFs and LaTeX are often valid regexes with another
//! meaning: `a + b` repeats a space. A hint never changes how a pattern is read.

use super::brackets::bare_chars;
use super::habits::{Description, Habit, Habits, LATEX, LatexCommand, Meaning};
use super::tokens::Token;
use crate::{Diagnostic, Severity, Span};

/// The longest pattern, in bytes, that is taken for an exercise of a course.
const MAX_EXERCISE_BYTES: usize = 300;
/// The most distinct letters and digits in a pattern that is taken for an exercise.
const MAX_EXERCISE_SYMBOLS: usize = 4;
/// The length in bytes of a LaTeX command, such as `\neg`, that may well be the start of a word.
const SHORT_COMMAND_BYTES: usize = 4;

/// Returns an error for the LaTeX command at the byte offset `at`, if there is one.
pub(super) fn latex_command(text: &str, at: usize) -> Option<Diagnostic> {
    let rest = text.get(at..)?;
    // `\negative` is a line feed and a word, so a short command must end where the letters do.
    let LatexCommand { name: command, sign } = LATEX.iter().find(|command| {
        rest.strip_prefix(command.name).is_some_and(|after| {
            command.name.len() > SHORT_COMMAND_BYTES || !after.starts_with(char::is_alphabetic)
        })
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

/// Returns true if the one-byte character at `at` has white space, other than a line feed, on both
/// sides.
pub(super) fn is_spaced(text: &str, at: usize) -> bool {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    text[..at].ends_with(is_space) && text[at + 1..].starts_with(is_space)
}

/// Returns a warning for the letter `U` at `at`, which stands where a union sign would.
pub(super) fn letter_u(at: usize) -> Diagnostic {
    Diagnostic::warning("this is the letter `U`, not the union sign")
        .at(at..at + 1)
        .help("write `∪` or `|` for union, or `[U]` for the letter")
}

/// Returns a note on the `+` at `span`, which follows another quantifier.
pub(super) fn nested_repeat(span: Span) -> Diagnostic {
    Diagnostic::note("in regex syntax this `+` repeats the repetition before it")
        .at(span)
        .help("`--syntax fancy` reads it as possessive; `--syntax regex` drops this note")
}

/// Returns a warning that `habit`, which is at `at` in `text`, is not read as a student means it.
pub(super) fn ignored_habit(text: &str, at: usize, habit: Habit) -> Diagnostic {
    const AS_SYMBOL: &str = "is a symbol of its own";
    let written = &text[at..at + habit.length];
    let Description { meaning, spelling } = habit.describe();
    let reading = match written {
        "+" => "means \"one or more\"",
        "[" => "begins a class",
        _ if written.chars().count() > 1 => "is read as it is spelled",
        _ => AS_SYMBOL,
    };
    let as_it_is = if reading == AS_SYMBOL {
        format!("; for the symbol itself, write `[{written}]`")
    } else {
        String::new()
    };
    Diagnostic::warning(format!("this `{written}` {reading}, and is not {meaning}"))
        .at(at..at + habit.length)
        .help(format!("for {meaning}, write `{spelling}` or pass `--syntax course`{as_it_is}"))
}

/// A habit with its byte offset.
struct HabitAt {
    at: usize,
    habit: Habit,
}

/// What a pattern holds that has nothing but letters, digits and the notation of a course.
struct Exercise {
    /// The habits that regex syntax reads differently, in order.
    habits: Vec<HabitAt>,
    /// The distinct letters and digits.
    symbols: Vec<char>,
}

impl Exercise {
    /// Scans `text`. Returns `None` if it has a character that an exercise would not have.
    fn scan(text: &str, recognizer: &Habits) -> Option<Self> {
        let mut habits = Vec::new();
        let mut symbols = Vec::new();
        let mut has_repeating_plus = false;
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let habit = recognizer.at(at);
            match (c, habit) {
                ('+', Some(Habit { meaning: Meaning::Sign(Token::RaisedPlus), .. })) => {
                    has_repeating_plus = true;
                }
                // An author who writes `|` for union does not also write `+` for it.
                ('+', Some(_)) if text.contains('|') => {}
                (_, Some(habit)) if c == '+' || habit.is_distinctive => {
                    habits.push(HabitAt { at, habit });
                }
                ('(' | ')' | ']' | '*' | '|' | ' ' | '∪' | 'ε' | 'λ' | '∗', _) => {}
                _ if !c.is_ascii_alphanumeric() => return None,
                _ if !symbols.contains(&c) => symbols.push(c),
                _ => {}
            }
            at += habit.map_or(c.len_utf8(), |habit| habit.length);
        }
        // In `a+b+`, the last `+` suggests that the first repeats too.
        if has_repeating_plus && !text.contains('(') {
            habits.retain(|habit| !text[habit.at..].starts_with('+'));
        }
        Some(Self { habits, symbols })
    }
}

/// Returns a note on the first habit of `text`, or else on its first space, if the text looks like
/// an exercise of a course: short, with few symbols, and with no syntax that only a regex has.
fn for_exercise(text: &str) -> Option<Diagnostic> {
    let recognizer = Habits::new(text, 0, false);
    let text = text.trim_end();
    if text.len() > MAX_EXERCISE_BYTES {
        return None;
    }
    let Exercise { habits, symbols } = Exercise::scan(text, &recognizer)?;
    // A habit beyond ASCII is evidence enough, however many symbols there are.
    let are_habits_ascii = habits.iter().all(|habit| text.as_bytes()[habit.at].is_ascii());
    if symbols.len() > MAX_EXERCISE_SYMBOLS && are_habits_ascii {
        return None;
    }
    let note = match habits.first() {
        Some(&HabitAt { at, habit }) => ignored_habit(text, at, habit),
        None => {
            let at = text.find(' ').filter(|_| text.contains(['*', '|']))?;
            Diagnostic::note("in regex syntax this space must be matched")
                .at(at..at + 1)
                .help("delete it, or pass `--syntax course` if spaces are layout")
        }
    };
    Some(Diagnostic { severity: Severity::Note, ..note }.help("`--syntax regex` drops this note"))
}

/// Returns hints that `text`, which `auto` reads as regex syntax, was meant as something else.
/// Each message is given once.
pub(super) fn for_guessed_regex(text: &str) -> Vec<Diagnostic> {
    let mut notes: Vec<Diagnostic> = Vec::new();
    for (at, c) in bare_chars(text) {
        if let Some(note) = for_character(text, at, c)
            && notes.iter().all(|earlier| earlier.message != note.message)
        {
            notes.push(note);
        }
    }
    if notes.is_empty() {
        notes.extend(for_exercise(text));
    }
    notes
}

/// Returns the hint for the character `c`, which is at `at` in a `text` in regex syntax.
fn for_character(text: &str, at: usize, c: char) -> Option<Diagnostic> {
    let span = at..at + c.len_utf8();
    let hint = match c {
        '+' if is_spaced(text, at) && !text.starts_with("(?x") => {
            Diagnostic::note("in regex syntax this `+` repeats the space before it")
                .at(span)
                .help("pass `--syntax jflap` or `--syntax course` if `+` means union, or `--syntax regex` to drop this note")
        }
        'U' if is_spaced(text, at) => letter_u(at),
        '\\' => Diagnostic { severity: Severity::Warning, ..latex_command(text, at)? },
        '^' if at > 0 && text[at + 1..].starts_with(['*', '+', '{']) => {
            Diagnostic::warning("in regex syntax `^` is the start of the input, not a superscript")
                .at(span)
                .help("write `a*` for `a^*`, or pass `--syntax course`; `--syntax regex` drops this warning")
        }
        // No-break, thin, zero-width and narrow no-break space.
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
        _ => return None,
    };
    Some(hint)
}
