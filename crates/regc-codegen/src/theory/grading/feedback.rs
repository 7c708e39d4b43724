//! The sentences that go to a student.

use regc_backend::base::text::{escape, escape_char, excerpt, mention, quote_excerpt};
use regc_thompson::SymbolSet;

use super::attempt::Attempt;
use super::test_file::Test;
use crate::view::abridged;

/// The most tests or symbols that are named.
const MOST_NAMED: usize = 5;
/// The most symbols that a student has written out. More come from a class such as `.`.
const MOST_WRITTEN: usize = 100;
/// The length at which an expression or a string is cut.
const LONGEST_SHOWN: usize = 200;

/// Why the answer cannot be found in a long file.
pub(super) const TOO_LONG: &str =
    "it is too long, or holds too many expressions; hand in the answer alone";

/// Writes a string for a sentence.
fn named(string: &[u8]) -> String {
    if string.is_empty() { "the empty string".into() } else { quote_excerpt(string, LONGEST_SHOWN) }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    abridged(items, MOST_NAMED).join(", ")
}

fn symbols(set: &SymbolSet) -> String {
    listed(set.iter().filter_map(char::from_u32).map(|c| format!("`{}`", escape_char(c))))
}

/// Returns the reason why a file with only prose cannot be read.
pub(super) fn no_answer(sigma: Option<&SymbolSet>) -> String {
    let over = sigma.map_or(String::new(), |sigma| format!(" over the symbols {}", symbols(sigma)));
    format!("it holds no automaton, and no expression{over}; put the answer on a line of its own")
}

/// Returns a sentence that shows what was left of an answer without its wrapping.
pub(super) fn read_as(expression: &str) -> String {
    format!(" Your answer was taken to be `{}`.", excerpt(expression, LONGEST_SHOWN))
}

/// Returns a sentence that says which `expression`, of `count` in the file, the grade is about.
pub(super) fn one_of_several(expression: &str, count: usize) -> String {
    let shown = excerpt(expression, LONGEST_SHOWN);
    format!(" Your file has {count} answers, and each must be right; this is about `{shown}`.")
}

/// Returns a sentence for an answer that would be right without its first characters.
pub(super) fn label_taken_for_symbols(label: &str) -> String {
    format!(
        " {} was read as part of the expression; if it is a label, put it on a line of its own.",
        mention(label)
    )
}

/// Returns a sentence on the symbols that an answer has and the key lacks, if there are any.
fn on_foreign_symbols(foreign_symbols: &SymbolSet) -> String {
    match foreign_symbols.len() {
        0 => String::new(),
        1..=MOST_WRITTEN => format!("The alphabet does not have {}. ", symbols(foreign_symbols)),
        _ => "Your answer allows symbols that the alphabet does not have, as `.` and `[^…]` do. "
            .into(),
    }
}

/// Returns the message for `attempt`, which has `failed` some of `test_count` tests. `form_error`
/// says why it has the wrong form, if it has.
pub(super) fn message(
    attempt: &Attempt,
    form_error: Option<&str>,
    failed: &[&Test],
    test_count: usize,
) -> String {
    if attempt.is_right() {
        return match form_error {
            Some(form_error) => format!("The language is right, but {form_error}."),
            None => "Correct.".into(),
        };
    }
    let mut text = on_foreign_symbols(&attempt.foreign_symbols) + &on_mistakes(attempt);
    if !failed.is_empty() {
        let strings = listed(failed.iter().map(|test| named(&test.string)));
        text += &format!(" It fails {} of the {test_count} tests: {strings}.", failed.len());
    }
    if let Some(form_error) = form_error {
        text += &format!(" Also, {form_error}.");
    }
    if let Some(warning) = first_warning(attempt) {
        text += &format!(" Note that {}.", warning.trim_end_matches(", and so does regc"));
    }
    text
}

/// Returns the sentence with the shortest strings that a wrong `attempt` gets wrong.
fn on_mistakes(attempt: &Attempt) -> String {
    let [only_in_answer, only_in_key] = &attempt.verdict.only_in;
    let mut mistakes = Vec::new();
    if let Some(string) = only_in_answer {
        mistakes.push(format!("accepts {}, which is not in the language", named(string)));
    }
    if let Some(string) = only_in_key {
        mistakes.push(format!("rejects {}, which is in the language", named(string)));
    }
    let subject = match attempt.how {
        "" => "Your answer".into(),
        how => format!("Read {how}, your answer"),
    };
    format!("{subject} {}.", mistakes.join(", and "))
}

/// Returns the compiler's first warning about the student's file. Those about the key do not count.
fn first_warning(attempt: &Attempt) -> Option<&str> {
    let document = &attempt.program.document;
    if !document.is_file {
        return None;
    }
    attempt.compiler.messages.iter().find_map(|message| {
        // A rendered message has its cause in its first line, and its place in the second.
        let mut lines = message.lines();
        let cause = lines.next()?.strip_prefix("warning: ")?;
        lines.next()?.contains(&escape(&document.name)).then_some(cause)
    })
}
