//! The sentences that go to a student.

use regc_thompson::SymbolSet;

use super::attempt::Attempt;
use super::test_file::Test;
use crate::base::text::{escape, escape_char, excerpt, mention, quote_excerpt};

/// The most tests or symbols that are named.
const MOST_NAMED: usize = 5;
/// The most symbols that a student has written out. More come from a class such as `.`.
const MOST_WRITTEN: usize = 100;
/// The most characters of an expression that are repeated to its author.
const LONGEST_SHOWN: usize = 200;

/// Why the answer cannot be found in a long file.
pub(super) const TOO_LONG: &str =
    "it is too long, or holds too many expressions; hand in the answer alone";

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
    format!("it holds no automaton, and no expression{over}; put the answer on a line of its own")
}

/// A further sentence, on what was left of an answer without its wrapping.
pub(super) fn read_as(expression: &str) -> String {
    format!(" Your answer was taken to be `{}`.", excerpt(expression, LONGEST_SHOWN))
}

/// A further sentence, where the grade is that of one `expression` among `count`.
pub(super) fn one_of_several(expression: &str, count: usize) -> String {
    let shown = excerpt(expression, LONGEST_SHOWN);
    format!(" Your file has {count} answers, and each must be right; this is about `{shown}`.")
}

/// A further sentence, for an answer that would be right without its first characters.
pub(super) fn label_taken_for_symbols(label: &str) -> String {
    format!(
        " {} was read as part of the expression; if it is a label, put it on a line of its own.",
        mention(label)
    )
}

/// The sentence on the symbols that an answer has and the key lacks.
fn on_strangers(strangers: &SymbolSet) -> String {
    match strangers.len() {
        0 => String::new(),
        1..=MOST_WRITTEN => format!("The alphabet does not have {}. ", symbols(strangers)),
        _ => "Your answer allows symbols that the alphabet does not have, as `.` and `[^…]` do. "
            .into(),
    }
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
    let mistakes: Vec<_> = mistakes.into_iter().flatten().collect();
    let mut text = on_strangers(&attempt.strangers);
    text += &format!("{subject} {}.", mistakes.join(", and "));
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
