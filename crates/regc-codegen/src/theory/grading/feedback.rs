//! The sentences that go to a student.

use regc_thompson::SymbolSet;

use super::Attempt;
use super::submission::Candidate;
use super::test_file::Test;
use crate::base::diagnostics::Error;
use crate::base::text::{escape, escape_char, mention, quote_excerpt};
use crate::source::read::Input;

/// The most tests or symbols that are named.
const MOST_NAMED: usize = 5;

fn named(string: &[u8]) -> String {
    if string.is_empty() { "the empty string".into() } else { quote_excerpt(string, 200) }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.take(MOST_NAMED + 1).collect();
    items.iter_mut().skip(MOST_NAMED).for_each(|last| *last = "…".into());
    items.join(", ")
}

fn symbols(set: &SymbolSet) -> String {
    listed(set.iter().filter_map(char::from_u32).map(|c| format!("`{}`", escape_char(c))))
}

/// Why a file with only prose cannot be read.
pub(super) fn no_answer(sigma: Option<&SymbolSet>) -> String {
    let over = sigma.map_or(String::new(), |sigma| format!(" over the symbols {}", symbols(sigma)));
    format!("it holds no automaton, and no expression{over}; put `#` before each line of prose")
}

/// `error` as part of a sentence, with its place and without the help that is about flags.
pub(super) fn cause(error: &Error, Candidate { input, text, .. }: &Candidate) -> String {
    let Some(error) = error.diagnostics.first() else { return String::new() };
    if error.help.iter().any(|help| help.contains("--max-")) {
        return format!("it is too large to be checked, since {}", escape(&error.message));
    }
    let before = error.span.as_ref().and_then(|span| text.get(..span.start));
    let place = before.map_or(String::new(), |before| match (input, &text[before.len()..]) {
        (Input::File { .. }, _) => format!(" in line {}", 1 + before.matches('\n').count()),
        (_, "") => " at the end".into(),
        (_, rest) => format!(" at {}", mention(rest)),
    });
    let help = error
        .help
        .iter()
        .find(|help| !help.contains("`--"))
        .map_or(String::new(), |help| format!("; {}", escape(help)));
    format!("{}{place}{help}", escape(&error.message))
}

/// What is said of `attempt`, whose form has a `misfit`, and which has `failed` some of `test_count` tests.
pub(super) fn message(
    attempt: &Attempt,
    misfit: Option<&str>,
    failed: &[&Test],
    test_count: usize,
) -> String {
    if attempt.verdict.holds() {
        return misfit
            .map_or("Correct.".into(), |misfit| format!("The language is right, but {misfit}."));
    }
    let [extra, missing] = &attempt.verdict.only_in;
    let mistakes = [
        extra
            .as_ref()
            .map(|string| format!("accepts {}, which is not in the language", named(string))),
        missing
            .as_ref()
            .map(|string| format!("rejects {}, which is in the language", named(string))),
    ];
    let subject = match attempt.how {
        "" => "Your answer".into(),
        how => format!("Read {how}, your answer"),
    };
    let mut text =
        format!("{subject} {}.", Vec::from_iter(mistakes.into_iter().flatten()).join(", and "));
    if (1..=100).contains(&attempt.strangers.len()) {
        text += &format!(" The alphabet does not have {}.", symbols(&attempt.strangers));
    }
    if !failed.is_empty() {
        let strings = listed(failed.iter().map(|test| named(&test.string)));
        text += &format!(" It fails {} of the {test_count} tests: {strings}.", failed.len());
    }
    text.extend(misfit.map(|misfit| format!(" Also, {misfit}.")));
    // A message has its cause in its first line, and its place in the second.
    let own = |message: &&String| {
        message
            .lines()
            .nth(1)
            .is_some_and(|place| place.contains(&escape(&attempt.program.document.name)))
    };
    let warnings =
        attempt.compiler.messages.iter().filter(own).filter(|_| attempt.program.document.is_file);
    let mut causes =
        warnings.filter_map(|message| message.lines().next()?.strip_prefix("warning: "));
    text.extend(
        causes
            .next()
            .map(|cause| format!(" Note that {}.", cause.trim_end_matches(", and so does regc"))),
    );
    text
}
