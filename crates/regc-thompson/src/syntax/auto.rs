//! The `auto` rule, which tells textbook syntax from regex syntax.
//!
//! Only the characters outside brackets and escapes count:
//!
//! 1. An operator such as `∪` or `∅` means textbook syntax.
//! 2. So does a letter such as `ε` or `Σ`, with a note. But if there are other Greek letters too,
//!    the pattern is taken to be about Greek text.
//! 3. Anything else is regex syntax, with hints if it looks like something else. So is a pattern
//!    with a look-around or the like that textbook syntax refuses. `regex_or_fancy` goes on from
//!    there.

use super::brackets::bare_chars;
use super::regex_or_fancy::is_plainly_fancy;
use super::{Options, Syntax, hints};
use crate::{Budget, Diagnostic, SetTable};

/// A syntax, with what the user should know about how it was chosen.
pub(super) struct Choice {
    pub(super) syntax: Syntax,
    pub(super) notes: Vec<Diagnostic>,
}

/// Chooses the syntax of `text`.
pub(super) fn choose(text: &str, options: Options, budget: &mut Budget) -> Choice {
    let choice = by_signs(text);
    let textbook = Options { syntax: Syntax::Textbook, ..options };
    if choice.syntax == Syntax::Textbook
        && is_plainly_fancy(text, options, budget)
        && super::parse(text, textbook, &mut SetTable::default(), budget).is_err()
    {
        return Choice { syntax: Syntax::Regex, notes: Vec::new() };
    }
    choice
}

fn by_signs(text: &str) -> Choice {
    let mut first_sign_letter = None;
    let mut has_other_greek = false;
    for (at, c) in bare_chars(text) {
        match c {
            '∪' | '∩' | '∖' | '∅' | '∘' | '⁺' | '∗' => {
                return Choice { syntax: Syntax::Textbook, notes: Vec::new() };
            }
            'ε' | 'ϵ' | 'λ' | 'Λ' | 'Σ' => {
                first_sign_letter = first_sign_letter.or(Some((at, c)))
            }
            // The blocks "Greek and Coptic" and "Greek Extended".
            '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}' => has_other_greek |= c.is_alphabetic(),
            _ => {}
        }
    }
    match first_sign_letter {
        Some((at, c)) if !has_other_greek => {
            let meaning = if c == 'Σ' { "any symbol" } else { "the empty string" };
            let note = Diagnostic::note(format!("reading this as textbook syntax, where `{c}` is {meaning}"))
                .at(at..at + c.len_utf8())
                .help("pass `--syntax regex` to match the letter itself, or `--syntax textbook` to drop this note");
            Choice { syntax: Syntax::Textbook, notes: vec![note] }
        }
        _ => Choice { syntax: Syntax::Regex, notes: hints::for_guessed_regex(text) },
    }
}
