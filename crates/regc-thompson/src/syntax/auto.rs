//! The `auto` rule: telling textbook syntax from regex syntax.

use super::brackets::bare_chars;
use super::{Syntax, hints};
use crate::Diagnostic;

/// The syntax of `text`, and notes on that choice.
pub(super) fn choose(text: &str) -> (Syntax, Vec<Diagnostic>) {
    let (mut letter, mut other_greek) = (None, false);
    for (at, c) in bare_chars(text) {
        match c {
            '∪' | '∩' | '∖' | '∅' | '∘' | '⁺' | '∗' => {
                return (Syntax::Textbook, Vec::new());
            }
            'ε' | 'ϵ' | 'λ' | 'Λ' | 'Σ' => letter = letter.or(Some((at, c))),
            '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}' => other_greek |= c.is_alphabetic(),
            _ => {}
        }
    }
    match letter {
        Some((at, c)) if !other_greek => {
            let meaning = if c == 'Σ' { "any symbol" } else { "the empty string" };
            let note = Diagnostic::note(format!("reading this as textbook syntax, where `{c}` is {meaning}"))
                .at(at..at + c.len_utf8())
                .help("pass `--syntax regex` to match the letter itself, or `--syntax textbook` to drop this note");
            (Syntax::Textbook, vec![note])
        }
        _ => (Syntax::Regex, hints::for_guessed_regex(text)),
    }
}
