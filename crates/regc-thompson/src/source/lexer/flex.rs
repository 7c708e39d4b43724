//! Hints for patterns that are written as flex would take them.

use crate::text::mention;

/// The way out, if `pattern` has a `{name}` that is no count and no part of an escape.
pub(super) fn braced_name(pattern: &str) -> Option<String> {
    let name = pattern.match_indices('{').find_map(|(at, _)| {
        let (before, name) = (&pattern[..at], pattern[at + 1..].split_once('}')?.0);
        let is_escaped = before.chars().rev().take(2).any(|c| c == '\\');
        let is_word = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
        (!is_escaped && is_word && name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
            .then_some(name)
    })?;
    let [flex, own] = [format!("{{{name}}}"), format!("(?&{name})")].map(|text| mention(&text));
    Some(format!("where flex has {flex}, write {own} for an entry of `[define]`"))
}

/// The way out, if `pattern` begins with quotes around what looks like plain text.
pub(super) fn quoted_text(pattern: &str) -> Option<String> {
    let (text, rest) = pattern.strip_prefix('"')?.split_once('"')?;
    let is_regex = text.contains('\\')
        || text.len() > 2 && text.contains(['[', '(', '|'])
        || text.contains(['[', '(']) && rest.contains([']', ')'])
        || [".*", ".+", ".?", ".{"].iter().any(|gap| text.contains(gap));
    (!text.is_empty() && !is_regex).then(|| {
        format!(r#"for the text {}, as in flex, use `literal` or put `\` before each sign; if the quotes are meant, write `\"`"#, mention(text))
    })
}
