//! Taking values out of TOML, with an error for each that has the wrong type.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::errors::Errors;
use super::spec::{List, Located, Text};
use crate::CollectVec;
use crate::text::mention;

pub(super) type Value<'a> = Spanned<DeValue<'a>>;

/// Converts the values of one file.
pub(super) struct Values<'a> {
    /// The text of the file.
    pub(super) file: &'a str,
    pub(super) errors: Errors,
}

impl Values<'_> {
    /// Returns the value of each of `keys`, which `table` may have in any case. Another key is an
    /// error.
    pub(super) fn fields<'v, 't, const N: usize>(
        &mut self,
        table: &'v DeTable<'t>,
        keys: [&str; N],
    ) -> [Option<&'v Value<'t>>; N] {
        let mut values = [None; N];
        for (key, value) in table {
            let position = keys.iter().position(|name| name.eq_ignore_ascii_case(key.get_ref()));
            let problem = match position {
                Some(at) if values[at].replace(value).is_none() => continue,
                Some(_) => "repeated",
                None => "unknown",
            };
            self.errors.add(
                format!("{problem} key {}", mention(key.get_ref())),
                key.span(),
                format!("the keys here are `{}`", keys.join("`, `")),
            );
        }
        values
    }

    pub(super) fn text(&mut self, value: &Value) -> Option<Text> {
        let span = value.span();
        let Some(text) = value.get_ref().as_str() else {
            self.errors.add("expected a string", span, "put it in quotes");
            return None;
        };
        let verbatim_at = verbatim_offset(&self.file[span.clone()], text).map(|at| span.start + at);
        Some(Text { value: text.into(), span, verbatim_at })
    }

    /// Converts a Boolean. Anything else counts as `false`, after its error.
    pub(super) fn flag(&mut self, value: &Value) -> Located<bool> {
        let flag = value.get_ref().as_bool();
        if flag.is_none() {
            let help = "write `true` or `false`, without quotes";
            self.errors.add("expected a Boolean", value.span(), help);
        }
        Located { value: flag.unwrap_or(false), span: value.span() }
    }

    /// Converts a string or an array of strings.
    pub(super) fn list(&mut self, value: &Value) -> List {
        let values = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
        let items = values.iter().filter_map(|value| self.text(value)).collect_vec();
        List { has_lost_items: items.len() < values.len(), items, span: value.span() }
    }
}

/// Returns where `value` begins in the TOML string `written`, if that has it without escapes.
fn verbatim_offset(written: &str, value: &str) -> Option<usize> {
    let is_multiline =
        written.len() >= 6 && ["'''", "\"\"\""].iter().any(|quotes| written.starts_with(quotes));
    let quotes = if is_multiline { 3 } else { 1 };
    let before_value = written.get(..written.len().saturating_sub(quotes))?.strip_suffix(value)?;
    // TOML drops a line end that comes right after three opening quotes.
    (before_value.len() <= quotes + usize::from(is_multiline)).then_some(before_value.len())
}
