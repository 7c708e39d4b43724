//! The flags after the literal of a pattern, as in `"a"i`, which are those of lazy-regex.

use litrs::StringLit;
use proc_macro::{Span, TokenTree};

use crate::mistake::Mistake;
use crate::strings::Evaluated;
use crate::tokens::span_of;

/// The suffix of a pattern.
pub struct Flags {
    /// The letters that `(?…)` takes too, each once.
    pub inline: String,
    /// Whether it has `B`, which makes the pattern one for bytes.
    pub is_for_bytes: bool,
    span: Span,
}

impl Flags {
    /// Appends the pattern that `tokens` give to `source`, and returns its flags.
    pub fn push_pattern(tokens: &[TokenTree], source: &mut Evaluated) -> Result<Self, Mistake> {
        let span = span_of(tokens);
        let mut flags = Self { inline: String::new(), is_for_bytes: false, span };
        let literal = if let [only] = tokens { StringLit::try_from(only).ok() } else { None };
        let Some(literal) = literal else {
            source.push(tokens)?;
            return Ok(flags);
        };
        for letter in literal.suffix().chars() {
            match letter {
                'B' => flags.is_for_bytes = true,
                _ if flags.inline.contains(letter) => {}
                'i' | 'm' | 's' | 'x' | 'U' => flags.inline.push(letter),
                _ => {
                    let way_out = "the flags after a pattern are i, m, s, x, U, and B for bytes";
                    return Err(Mistake::new(
                        span,
                        &format!("there is no flag `{letter}`"),
                        way_out,
                    ));
                }
            }
        }
        source.piece(literal.value(), span);
        Ok(flags)
    }

    /// Appends the pattern that `tokens` give to `source`, with its flags as `(?…)` before it. That
    /// is for a pattern which is one of several.
    pub fn push_inline(tokens: &[TokenTree], source: &mut Evaluated) -> Result<(), Mistake> {
        let start = source.text.len();
        let flags = Self::push_pattern(tokens, source)?;
        if !flags.inline.is_empty() {
            // A pattern with flags is one literal, so no piece begins after `start`.
            source.text.insert_str(start, &format!("(?{})", flags.inline));
        }
        flags.refuse_bytes()
    }

    /// Returns an error if it has `B`.
    pub fn refuse_bytes(&self) -> Result<(), Mistake> {
        if self.is_for_bytes {
            let way_out = "drop it, and use the macro of this name in `regc::bytes`";
            return Err(Mistake::new(self.span, "this macro does not take the flag `B`", way_out));
        }
        Ok(())
    }
}
