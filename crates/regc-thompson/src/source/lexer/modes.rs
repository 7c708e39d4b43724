//! The modes of a lexer. A mode exists because a rule names it as its `mode`, or because it is
//! declared, which lets it inherit the rules of others (see `inheritance`).

use super::LexerRule;
use super::errors::Errors;
use super::spec::{Located, RuleSpec, Text};
use crate::CollectVec;
use crate::Diagnostic;
use crate::identifier::identifier;
use crate::text::mention;

/// The mode of a rule that names none.
pub(super) const MAIN_MODE: &str = "main";
/// What a rule names to be in every mode.
pub(super) const EVERY_MODE: &str = "*";
const DEFAULT_MODE_DEPTH: usize = 64;
const MOST_MODE_DEPTH: usize = 65_536;
const MOST_MODES: usize = 256;
/// The most modes that a message lists.
const MOST_LISTED: usize = 10;

/// The modes. A mode's number is its position here.
#[derive(Default)]
pub(super) struct Modes {
    /// The first mention of each: `main` first, then the others in the order of the rules, and then
    /// those that are only declared. One more than [`MOST_MODES`] is kept, for the error to point at.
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

    pub(super) fn count(&self) -> usize {
        self.mentions.len()
    }

    pub(super) fn name(&self, number: usize) -> &str {
        &self.mentions[number].value
    }

    /// Returns the numbers of the modes that `names` stand for.
    pub(super) fn numbers(&self, names: &[Text]) -> Vec<usize> {
        if names.iter().any(|name| name.value == EVERY_MODE) {
            return (0..self.count()).collect_vec();
        }
        names.iter().filter_map(|name| self.number(&name.value)).collect_vec()
    }

    /// Returns the number of the mode `name`, which must exist. `verb` is what is done with it.
    pub(super) fn required(&self, name: &Text, verb: &str, errors: &mut Errors) -> Option<usize> {
        let number = self.number(&name.value);
        if number.is_none() {
            let listed = self.mentions.iter().take(MOST_LISTED);
            let listed = listed.map(|mode| mention(&mode.value)).collect_vec();
            errors.add(
                format!("there is no mode {}", mention(&name.value)),
                name.span.clone(),
                format!(
                    "give a rule this `mode`, declare it as `[mode.NAME]`, or {verb} one of {}",
                    listed.join(", ")
                ),
            );
        }
        number
    }

    /// Adds an error for each mode in which none of `rules` applies.
    pub(super) fn require_rules(&self, rules: &[LexerRule], errors: &mut Errors) {
        let mut has_rule = vec![false; self.count()];
        for &mode in rules.iter().flat_map(|rule| &rule.modes) {
            has_rule[mode] = true;
        }
        for (mode, _) in self.mentions.iter().zip(has_rule).filter(|(_, has_rule)| !has_rule) {
            let message = format!("the mode {} has no rules", mention(&mode.value));
            let help = "give a rule this `mode`, or name another mode under `inherits`";
            errors.add(message, mode.span.clone(), help);
        }
    }

    /// Adds a note if the lexer begins in a mode that a rule of every mode pushes. Its author has
    /// then probably taken `main` for granted, as flex does with `INITIAL`.
    pub(super) fn note_missing_main(&self, rules: &[RuleSpec], notes: &mut Vec<Diagnostic>) {
        let Some(first) = self.mentions.first().filter(|first| first.value != MAIN_MODE) else {
            return;
        };
        let enters_first = |rule: &RuleSpec| {
            let mut names = rule.modes.iter().flat_map(|list| &list.items);
            names.any(|name| name.value == EVERY_MODE)
                && rule.push.as_ref().is_some_and(|pushed| pushed.value == first.value)
        };
        if rules.iter().any(enters_first) {
            let message = format!("the lexer begins in the mode {}", mention(&first.value));
            let help = r#"`mode = "*"` does not make a mode `main`; `[mode.main]` declares it"#;
            notes.push(Diagnostic::note(message).at(first.span.clone()).help(help));
        }
    }

    /// Adds a note for each mode but the first that none of `rules` pushes, unless it
    /// `is_inherited`.
    pub(super) fn note_unentered(
        &self,
        rules: &[LexerRule],
        is_inherited: impl Fn(usize) -> bool,
        notes: &mut Vec<Diagnostic>,
    ) {
        for (number, mode) in self.mentions.iter().enumerate().skip(1) {
            if !is_inherited(number) && rules.iter().all(|rule| rule.push != Some(number)) {
                let message = format!("no rule pushes the mode {}", mention(&mode.value));
                let help = for_start_condition(&mode.value)
                    .unwrap_or("only a parser can enter it, with `set_mode` or `push_mode`");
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
                    for_start_condition(&mode.value).unwrap_or("use ASCII letters, digits and `_`, and let it differ from the other modes in more than case"),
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

/// Returns the way out for a mode that is named after one of flex's own start conditions.
fn for_start_condition(name: &str) -> Option<&'static str> {
    match name {
        "<*>" => Some(r#"for every mode, write `mode = "*"`"#),
        "INITIAL" | "<INITIAL>" => Some("the mode that flex calls `INITIAL` is `main` here"),
        _ => None,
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
