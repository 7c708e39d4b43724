//! Hints for patterns that are written as flex would take them.
//!
//! Most of flex's notations are valid regex syntax with another meaning, so a pattern that has one
//! is still accepted, and gets a hint only where it is unlikely to be meant as it is read.

use super::spec::Text;
use crate::CollectVec;
use crate::Diagnostic;
use crate::order;
use crate::syntax::class_length;
use crate::text::mention;

/// flex's rule for the end of the input.
const END_OF_FILE: &str = "<<EOF>>";
/// The start conditions that every flex file may put before a pattern.
const START_CONDITIONS: [&str; 2] = ["<*>", "<INITIAL>"];

/// Returns the warnings and notes on the `patterns` of all the rules of a lexer.
pub(super) fn hints(patterns: &[&Text]) -> Vec<Diagnostic> {
    let mut hints = patterns.iter().filter_map(|pattern| habit(pattern)).collect_vec();
    let is_from_flex =
        !hints.is_empty() || patterns.iter().any(|pattern| braced_name(&pattern.value).is_some());
    for pattern in patterns {
        if let Some(slash) = Slash::of(&pattern.value)
            && (slash.has_typical_context() || is_from_flex && slash.could_have_context())
        {
            let at = slash.head.len();
            let help = format!(
                r"for trailing context, as in flex, move {} to `followed_by`; if the slash is meant, write `\/`",
                mention(slash.context)
            );
            let note = Diagnostic::note("the slash is part of this pattern");
            hints.push(note.at(pattern.locate(Some(at..at + 1))).help(help));
        }
    }
    order::sort_by_key(&mut hints, |hint| hint.span.as_ref().map(|span| span.start));
    hints
}

/// Returns the hint for a notation that tells by itself that `pattern` comes from flex.
fn habit(pattern: &Text) -> Option<Diagnostic> {
    let text = &pattern.value[..];
    let hint = if text.trim_end().ends_with(END_OF_FILE) {
        Diagnostic::warning("`<<EOF>>` matches that very text, and not the end of the input")
            .help("no rule runs at the end, as one does in flex: the iterator gives `None`, and `mode()` tells whether a mode is still open")
            .help("for a variant that the parser adds there, write `rule = false` in place of the pattern; if the text is meant, use `literal`")
    } else if let Some(start) = START_CONDITIONS.iter().find(|start| text.starts_with(**start)) {
        let mode = if *start == "<*>" { "*" } else { "main" };
        Diagnostic::note(format!("`{start}` is part of this pattern"))
            .help(format!(r#"for flex's start condition, drop it and write `mode = "{mode}"`"#))
    } else {
        Diagnostic::note("the quotes are part of this pattern").help(quoted_text(text)?)
    };
    Some(hint.at(pattern.span.clone()))
}

/// A pattern that has one slash, outside all groups, classes and quotes. flex reads `r/s` as `r`
/// with the trailing context `s`.
struct Slash<'a> {
    head: &'a str,
    context: &'a str,
}

impl<'a> Slash<'a> {
    fn of(pattern: &'a str) -> Option<Self> {
        let mut slash = None;
        let mut depth = 0usize;
        let mut is_quoted = false;
        let mut at = 0;
        for atom in atoms(pattern) {
            match atom {
                "\"" => is_quoted = !is_quoted,
                "/" if is_quoted || depth > 0 || slash.is_some() => return None,
                "/" => slash = Some(at),
                _ if is_quoted => {}
                "(" => depth += 1,
                ")" => depth = depth.saturating_sub(1),
                "|" if depth == 0 => return None,
                _ => {}
            }
            at += atom.len();
        }
        slash.map(|at| Self { head: &pattern[..at], context: &pattern[at + 1..] })
    }

    /// Whether the slash is no part of a comment's delimiter, a tag, an operator or a spaced
    /// fraction.
    fn could_have_context(&self) -> bool {
        let is_word = |atom: &str| atom.contains(char::is_alphanumeric) && !is_space(atom);
        let last = atoms(self.head).filter(|atom| !is_quantifier(atom)).last();
        let first = atoms(self.context).next();
        atoms(self.head).any(is_word)
            && last.is_some_and(|last| !is_space(last) && !["<", r"\*", ":"].contains(&last))
            && first.is_some_and(|first| !is_quantifier(first) && ![">", r"\*"].contains(&first))
    }

    /// Whether what follows the slash is what trailing context tends to be, and the rest of a path
    /// or a fraction does not: quoted text, signs and white space, or one symbol of a new class.
    fn has_typical_context(&self) -> bool {
        let is_sign = |atom: &str| {
            let is_plain = !atom.contains(char::is_alphanumeric) && !atom.starts_with("[^");
            is_space(atom) || is_plain && atom != "."
        };
        let is_class = |atom: &str| atom.starts_with('[') || [r"\d", r"\w", r"\W"].contains(&atom);
        let is_new_class = atoms(self.context).count() == 1
            && is_class(self.context)
            && !self.head.contains(self.context)
            && atoms(self.head).any(is_class);
        self.could_have_context()
            && (quoted_text(self.context).is_some()
                || atoms(self.context).all(is_sign)
                || is_new_class)
    }
}

/// Cuts `pattern` into bracketed classes, escapes and single characters.
fn atoms(mut pattern: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut chars = pattern.chars();
        let length = match chars.next()? {
            '\\' => 1 + chars.next().map_or(0, char::len_utf8),
            '[' => class_length(pattern).unwrap_or(pattern.len()),
            other => other.len_utf8(),
        };
        let (atom, rest) = pattern.split_at(length);
        pattern = rest;
        Some(atom)
    })
}

fn is_quantifier(atom: &str) -> bool {
    ["*", "+", "?"].contains(&atom)
}

/// Whether `atom` matches only white space.
fn is_space(atom: &str) -> bool {
    let is_blank = |atom: &str| [" ", r"\t", r"\n", r"\r", r"\s"].contains(&atom);
    let class = atom.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    atoms(class.unwrap_or(atom)).all(is_blank)
}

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
fn quoted_text(pattern: &str) -> Option<String> {
    let (text, rest) = pattern.strip_prefix('"')?.split_once('"')?;
    let is_regex = text.contains('\\')
        || text.len() > 2 && text.contains(['[', '(', '|'])
        || text.contains(['[', '(']) && rest.contains([']', ')'])
        || [".*", ".+", ".?", ".{"].iter().any(|gap| text.contains(gap));
    (!text.is_empty() && !is_regex).then(|| {
        format!(r#"for the text {}, as in flex, use `literal` or put `\` before each sign; if the quotes are meant, write `\"`"#, mention(text))
    })
}
