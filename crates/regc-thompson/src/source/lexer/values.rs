//! Taking values out of TOML, with an error for each that has the wrong type.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::definitions::Text;
use crate::text::mention;
use crate::{Diagnostic, Span};

pub(super) type Value<'a> = Spanned<DeValue<'a>>;

/// The errors so far.
#[derive(Default)]
pub(super) struct Values(pub(super) Vec<Diagnostic>);

impl Values {
    pub(super) fn fail<T>(
        &mut self,
        message: impl Into<String>,
        span: Span,
        help: impl Into<String>,
    ) -> Option<T> {
        self.0.push(Diagnostic::error(message).at(span).help(help));
        None
    }

    /// The value of each of `keys`, in any case.
    pub(super) fn fields<'v, 't, const N: usize>(
        &mut self,
        table: &'v DeTable<'t>,
        keys: [&str; N],
    ) -> [Option<&'v Value<'t>>; N] {
        let mut found = [None; N];
        for (key, value) in table {
            let problem =
                match keys.iter().position(|known| known.eq_ignore_ascii_case(key.get_ref())) {
                    Some(at) if found[at].replace(value).is_none() => continue,
                    Some(_) => "repeated",
                    None => "unknown",
                };
            self.fail::<()>(
                format!("{problem} key {}", mention(key.get_ref())),
                key.span(),
                format!("the keys here are `{}`", keys.join("`, `")),
            );
        }
        found
    }

    pub(super) fn text(&mut self, value: &Value) -> Option<Text> {
        let text =
            value.get_ref().as_str().map(|text| Text { value: text.into(), span: value.span() });
        text.or_else(|| self.fail("expected a string", value.span(), "put it in quotes"))
    }

    pub(super) fn flag(&mut self, value: Option<&Value>) -> bool {
        let read = |value: &Value| {
            value.get_ref().as_bool().or_else(|| {
                self.fail(
                    "expected a Boolean",
                    value.span(),
                    "write `true` or `false`, without quotes",
                )
            })
        };
        value.and_then(read).unwrap_or(false)
    }

    /// A string or an array of them, which needs at least one `noun`.
    pub(super) fn texts(&mut self, value: &Value, noun: &str) -> Vec<Text> {
        let values = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
        if values.is_empty() {
            self.fail::<()>(
                format!("this rule has no {noun}"),
                value.span(),
                "name at least one, or drop the key",
            );
        }
        values.iter().filter_map(|value| self.text(value)).collect()
    }
}
