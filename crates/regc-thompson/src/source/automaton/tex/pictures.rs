//! Finding the TikZ pictures of a document.

use crate::Span;

const ENVIRONMENT: &str = "{tikzpicture}";

/// Whether `text` has a picture, or the statements of one.
pub(in crate::source) fn has_picture(text: &str) -> bool {
    let begins_picture = |line: &str| {
        let is_state = line.starts_with(r"\node") && line.contains("state") && line.contains("};");
        let begin = picture_commands(r"\begin", line).next();
        is_state || begin.is_some_and(|begin| !line[..begin.start].contains('%'))
    };
    text.lines().map(str::trim).any(|line| !line.starts_with('#') && begins_picture(line))
}

/// Returns each place where `command`, which is `\begin` or `\end`, has the argument
/// `{tikzpicture}`. One with a doubled backslash does not count, since it is part of a pattern.
pub(in crate::source) fn picture_commands<'a>(
    command: &'a str,
    text: &'a str,
) -> impl Iterator<Item = Span> + 'a {
    text.match_indices(ENVIRONMENT).filter_map(move |(at, _)| {
        let before = text[..at].trim_end().strip_suffix(command)?;
        (!before.ends_with('\\')).then_some(before.len()..at + ENVIRONMENT.len())
    })
}
