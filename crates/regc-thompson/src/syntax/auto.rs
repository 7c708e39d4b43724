//! The `auto` rule: telling textbook syntax from regex syntax.

use super::{Syntax, class_length, hints};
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

/// The characters outside brackets and escapes, with their offsets. The backslash of an escape
/// is among them.
pub(super) fn bare_chars(text: &str) -> impl Iterator<Item = (usize, char)> + '_ {
    let mut next = 0;
    let mut unclosed = false;
    std::iter::from_fn(move || {
        loop {
            let at = next;
            let mut chars = text[at..].chars();
            let c = chars.next()?;
            next += c.len_utf8();
            if c == '\\' {
                next += chars.next().map_or(0, char::len_utf8);
            } else if c == '[' && !unclosed {
                match class_length(&text[at..]) {
                    Some(length) => next = at + length,
                    None => unclosed = true,
                }
                continue;
            }
            return Some((at, c));
        }
    })
}
