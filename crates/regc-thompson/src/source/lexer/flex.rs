//! Hints for patterns that are written as flex would take them.

use crate::text::mention;

/// Returns a help line if `pattern` has a `{name}`, which is how flex refers to a definition. A
/// count and the braces of an escape such as `\p{L}` are none.
pub(super) fn braced_name(pattern: &str) -> Option<String> {
    let name = pattern.match_indices('{').find_map(|(at, _)| {
        let (name, _) = pattern[at + 1..].split_once('}')?;
        let is_escaped = pattern[..at].chars().rev().take(2).any(|c| c == '\\');
        let is_word = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
        (!is_escaped && is_word && name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
            .then_some(name)
    })?;
    let flex = mention(&format!("{{{name}}}"));
    let reference = mention(&format!("(?&{name})"));
    Some(format!("where flex has {flex}, write {reference} for an entry of `[define]`"))
}

/// Returns a help line if `pattern` begins with quotes around what looks like plain text, which is
/// how flex writes a literal. A pattern for a string, such as `"[^"]*"`, gets none.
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
