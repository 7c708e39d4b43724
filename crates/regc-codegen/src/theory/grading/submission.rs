//! The ways in which a submitted file may be meant.

use regc_backend::base::diagnostics::Error;
use regc_backend::base::options::{FileKind, Options};
use regc_backend::base::text::{escape, mention};
use regc_backend::source::read::{Input, decoded};
use regc_thompson::Budget;
use regc_thompson::syntax::Syntax;

use super::key::Key;
use regc_thompson::source::{foreign, kind};

/// What a file holds.
pub(super) enum Submission {
    /// A file in one of the formats for automata.
    Automaton(Box<Candidate>),
    /// Text, which should have an expression.
    Text(String),
}

/// An answer, and one way to read it.
pub(super) struct Candidate {
    pub(super) input: Input,
    pub(super) options: Options,
    /// The text that the offsets in an error refer to.
    pub(super) text: String,
    /// How it is read, as in "with `+` as union". It is empty where that needs no saying.
    pub(super) how: &'static str,
}

impl Candidate {
    /// Words `error` as a clause for a student: with its place, and without any help about flags.
    pub(super) fn cause(&self, error: &Error) -> String {
        let Some(error) = error.diagnostics().first() else { return String::new() };
        let message = escape(&error.message);
        if error.help.iter().any(|help| help.contains("--max-")) {
            return format!("it is too large to be checked, since {message}");
        }
        let place = error.span.as_ref().and_then(|span| self.place(span.start)).unwrap_or_default();
        match error.help.iter().find(|help| !help.contains("`--")) {
            Some(help) => format!("{message}{place}; {}", escape(help)),
            None => format!("{message}{place}"),
        }
    }

    /// Words the place of `offset`: by its line in a file, and by what follows it in an expression.
    fn place(&self, offset: usize) -> Option<String> {
        let (before, rest) = self.text.split_at_checked(offset)?;
        Some(match (&self.input, rest) {
            (Input::File { .. }, _) => format!(" in line {}", 1 + before.matches('\n').count()),
            (_, "") => " at the end".into(),
            (_, rest) => format!(" at {}", mention(rest)),
        })
    }
}

/// Returns what the file `name` holds, or else a clause that says why it can hold no answer.
pub(super) fn open(name: &str, bytes: Vec<u8>, key: &Key) -> Result<Submission, String> {
    let budget = Budget::new(key.options.limits, Default::default());
    budget.fit(8 * bytes.len()).map_err(|_| "it is too large")?;
    if let Some(foreign) = foreign::of(name, &bytes) {
        return Err(foreign.reason());
    }
    let text = decoded(name, &bytes, &budget).ok().map(|document| document.text);
    let text = text.filter(|text| !text.contains('\0') && !text.starts_with("%PDF"));
    let text = text.ok_or("it is not plain text in UTF-8; hand in a text file or a JFLAP file")?;
    let guess = kind::of(name, &text);
    let from = match (guess.kind, guess.doubt) {
        _ if text.trim().is_empty() => return Err("it is empty".into()),
        (FileKind::Lexer, _) => {
            return Err("it holds lexer rules, and no expression or automaton".into());
        }
        // Several lines that look somewhat like an automaton are likelier to be a faulty one.
        (FileKind::Pattern, Some(_)) if text.trim().contains('\n') => FileKind::Fa,
        (from, _) => from,
    };
    if from == FileKind::Pattern {
        return Ok(Submission::Text(text));
    }
    let input = Input::File { name: name.into(), bytes };
    let options = Options { from: Some(from), ..options(Syntax::Auto, key) };
    Ok(Submission::Automaton(Box::new(Candidate { input, options, text, how: "" })))
}

/// Returns the readings of an `expression` that has no wrapping, the likeliest first.
pub(super) fn readings(expression: &str, key: &Key) -> Vec<Candidate> {
    let candidate = |text: &str, options, how| Candidate {
        input: Input::Pattern(text.into()),
        options,
        text: text.into(),
        how,
    };
    let course = options(Syntax::Course, key);
    let has_flags = ["(?i", "(?s"].iter().any(|flags| expression.starts_with(flags));
    let mut candidates = Vec::new();
    if !has_flags && expression.contains(['+', '＋']) {
        let repeating = Options { plus_repeats: true, ..course.clone() };
        candidates.push(candidate(expression, course, "with `+` as union"));
        candidates.push(candidate(expression, repeating, "with `+` as \"one or more\""));
    } else if !has_flags {
        candidates.push(candidate(expression, course, ""));
    }
    let has_regex_signs = expression.contains(['\\', '.', '^', '$', '?', '[', '{', '|']);
    if has_flags || expression.is_ascii() && has_regex_signs {
        let compact: String = expression.split_whitespace().collect();
        candidates.push(candidate(
            &compact,
            options(Syntax::Regex, key),
            "as a programmer's regex",
        ));
    }
    candidates
}

/// Returns the options for reading an answer in `syntax`.
fn options(syntax: Syntax, key: &Key) -> Options {
    Options { syntax, from: None, expected_symbols: key.sigma.clone(), ..key.options.clone() }
}
