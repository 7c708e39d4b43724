//! A document for rules that were given in code, so that errors have something to point into.
//!
//! Each value becomes a named part of the document, exactly as it is, with no quotes or escapes.
//! A message shows only the part that it is about. The document is never parsed.
//!
//! ```text
//! error: unclosed character class
//!  --> rule 2 (`Number`), pattern:1:3
//!   |
//! 1 | -?[0-9
//!   |   ^
//! ```

use std::fmt::Display;

use super::spec::{Definition, IgnoreCase, LexerSpec, List, Located, RuleSpec, Text};
use crate::CollectVec;
use crate::source::document::Document;
use crate::text::mention;

/// Returns a document with the values of `spec`, and sets their spans to their places in it.
pub(in crate::source) fn of(spec: &mut LexerSpec) -> Document {
    let mut document = Document::file("rules", "");
    let mut listing = Listing { document: &mut document };
    listing.plain("mode_depth", &mut spec.mode_depth);
    for path in &mut spec.derives {
        listing.text("derive", path);
    }
    if let Some(repr) = &mut spec.repr {
        listing.text("repr", repr);
    }
    add_definitions(listing.document, &mut spec.definitions);
    for mode in &mut spec.modes {
        let title = format!("mode {}", mention(&mode.name.value));
        listing.text(&title, &mut mode.name);
        listing.list(&format!("{title}, inherits"), &mut mode.inherits);
    }
    for (number, rule) in (1..).zip(&mut spec.rules) {
        listing.rule(number, rule);
    }
    document
}

/// Appends the name and the pattern of each of `definitions`, and sets their spans.
pub(super) fn add_definitions(document: &mut Document, definitions: &mut [Definition]) {
    let mut listing = Listing { document };
    for definition in definitions {
        let title = format!("definition {}", mention(&definition.name.value));
        listing.text(&format!("{title}, name"), &mut definition.name);
        listing.text(&title, &mut definition.pattern);
    }
}

/// A document that is being written. Each method adds values under a `title`.
struct Listing<'a> {
    document: &'a mut Document,
}

impl Listing<'_> {
    fn rule(&mut self, number: usize, rule: &mut RuleSpec) {
        let name = mention(rule.name.as_ref().map_or("", |name| &name.value));
        let title = |key: &str| format!("rule {number} ({name}), {key}");
        if let Some(name) = &mut rule.name {
            self.text(&title("name"), name);
            rule.span = name.span.clone();
        }
        self.list(&title("pattern"), &mut rule.patterns);
        self.list(&title("literal"), &mut rule.literals);
        self.list(&title("nested"), &mut rule.nested);
        if let Some(context) = &mut rule.followed_by {
            self.text(&title("followed_by"), context);
        }
        if let Some(case) = &mut rule.ignore_case {
            let shown = if case.value == IgnoreCase::Ascii { "ascii" } else { "true" };
            case.span = self.document.push_part(title("ignore_case"), shown);
        }
        self.plain(&title("skip"), &mut rule.skip);
        self.list(&title("mode"), &mut rule.modes);
        if let Some(mode) = &mut rule.push {
            self.text(&title("push"), mode);
        }
        self.plain(&title("pop"), &mut rule.pop);
    }

    fn text(&mut self, title: &str, text: &mut Text) {
        text.span = self.document.push_part(title.into(), &text.value);
        text.verbatim_at = Some(text.span.start);
    }

    fn plain(&mut self, title: &str, setting: &mut Option<Located<impl Display>>) {
        if let Some(setting) = setting {
            setting.span = self.document.push_part(title.into(), &setting.value.to_string());
        }
    }

    /// Adds each item as a part, with its number if there are several. An error about the whole
    /// list shows a part that has all the items.
    fn list(&mut self, title: &str, list: &mut Option<List>) {
        let Some(list) = list else { return };
        if let [only] = &mut list.items[..] {
            self.text(title, only);
            list.span = only.span.clone();
            return;
        }
        let quoted = list.items.iter().map(|item| format!("\"{}\"", item.value)).collect_vec();
        list.span = self.document.push_part(title.into(), &format!("[{}]", quoted.join(", ")));
        for (number, item) in (1..).zip(&mut list.items) {
            self.text(&format!("{title} {number}"), item);
        }
    }
}
