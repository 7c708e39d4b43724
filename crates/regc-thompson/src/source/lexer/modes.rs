//! The modes of a lexer. A mode exists because a rule applies in it; nothing else declares one.

use super::LexerRule;
use super::errors::Errors;
use super::spec::{Located, Text};
use crate::Diagnostic;
use crate::identifier::identifier;
use crate::text::mention;

/// The mode of a rule that names none.
pub(super) const MAIN_MODE: &str = "main";
const DEFAULT_MODE_DEPTH: usize = 64;
const MOST_MODE_DEPTH: usize = 65_536;
const MOST_MODES: usize = 256;
/// The most modes that a message lists.
const MOST_LISTED: usize = 10;

/// The modes that have rules. A mode's number is its position here.
#[derive(Default)]
pub(super) struct Modes {
    /// The first mention of each: `main` first, and the others in the order of the rules. One more
    /// than [`MOST_MODES`] is kept, for the error to point at.
    mentions: Vec<Text>,
}

impl Modes {
    /// Adds the mode `name`, unless it is there already.
    pub(super) fn add(&mut self, name: &Text) {
        if self.number(&name.value).is_none() && self.mentions.len() <= MOST_MODES {
            let position = if name.value == MAIN_MODE { 0 } else { self.mentions.len() };
            self.mentions.insert(position, name.clone());
        }
    }

    pub(super) fn number(&self, name: &str) -> Option<usize> {
        self.mentions.iter().position(|mode| mode.value == name)
    }

    /// Returns the number of the mode that a rule pushes, which must exist.
    pub(super) fn pushed(&self, name: &Text, errors: &mut Errors) -> Option<usize> {
        let number = self.number(&name.value);
        if number.is_none() {
            let listed = self.mentions.iter().take(MOST_LISTED);
            let listed: Vec<_> = listed.map(|mode| mention(&mode.value)).collect();
            errors.add(
                format!("there is no mode {}", mention(&name.value)),
                name.span.clone(),
                format!("give a rule this `mode`, or push one of {}", listed.join(", ")),
            );
        }
        number
    }

    /// Adds a note for each mode but the first that none of `rules` pushes.
    pub(super) fn note_unentered(&self, rules: &[LexerRule], notes: &mut Vec<Diagnostic>) {
        for (number, mode) in self.mentions.iter().enumerate().skip(1) {
            if rules.iter().all(|rule| rule.push != Some(number)) {
                let message = format!("no rule pushes the mode {}", mention(&mode.value));
                let help = "only a parser can enter it, with `set_mode` or `push_mode`";
                notes.push(Diagnostic::note(message).at(mode.span.clone()).help(help));
            }
        }
    }

    /// Returns the Rust variant of each mode, which is its name in upper camel case.
    pub(super) fn variants(&self, errors: &mut Errors) -> Vec<String> {
        let mut variants = Vec::new();
        for mode in self.mentions.iter().take(MOST_MODES) {
            match identifier(&upper_camel_case(&mode.value)) {
                Some(variant) if !variants.contains(&variant) => variants.push(variant),
                _ => errors.add(
                    format!("{} cannot name a mode", mention(&mode.value)),
                    mode.span.clone(),
                    "use ASCII letters, digits and `_`, and let it differ from the other modes in more than case",
                ),
            }
        }
        if let Some(surplus) = self.mentions.get(MOST_MODES) {
            let message = format!("there are more than {MOST_MODES} modes");
            errors.add(message, surplus.span.clone(), "merge some of them");
        }
        variants
    }
}

/// Returns how many modes can be pushed, where `given` is the author's choice.
pub(super) fn depth(given: Option<&Located<usize>>, errors: &mut Errors) -> usize {
    let Some(depth) = given else { return DEFAULT_MODE_DEPTH };
    if depth.value > MOST_MODE_DEPTH {
        let help = format!("write a number from 0 to {MOST_MODE_DEPTH}");
        errors.add("this is no depth", depth.span.clone(), help);
    }
    depth.value
}

/// Returns `InString` for `in_string` or `in-string`.
fn upper_camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split(['_', '-']) {
        let mut chars = word.chars();
        camel.extend(chars.next().map(|first| first.to_ascii_uppercase()));
        camel.extend(chars);
    }
    camel
}
