//! Removes what encloses or ends an expression: quotes, slashes, `L(…)` and punctuation.
//!
//! `"a*b".`, `/a*b/g` and `L(a*b)` all give `a*b`. A mark that may be a symbol stays.

use super::brackets;
use super::symbols::Symbols;

/// An opening and a closing mark.
struct Quotes {
    open: &'static str,
    close: &'static str,
}

/// The last two are Markdown's italics.
const QUOTES: [Quotes; 10] = [
    Quotes { open: "r\"", close: "\"" },
    Quotes { open: "r'", close: "'" },
    Quotes { open: "\"", close: "\"" },
    Quotes { open: "'", close: "'" },
    Quotes { open: "“", close: "”" },
    Quotes { open: "‘", close: "’" },
    Quotes { open: "„", close: "“" },
    Quotes { open: "«", close: "»" },
    Quotes { open: "_", close: "_" },
    Quotes { open: "*", close: "*" },
];
/// The flags that may follow `/…/`.
const FLAGS: &str = "gimsuxyd";
/// The most marks that are stripped, one inside the other.
const MOST_LAYERS: usize = 4;

/// An expression without its delimiters.
pub(super) struct Bare {
    pub(super) text: String,
    /// Whether it lost a last `.` that may have been a wildcard.
    pub(super) lost_dot: bool,
}

/// Strips the delimiters of `text`.
pub(super) fn strip(text: &str, symbols: &Symbols) -> Bare {
    let mut text = text.trim();
    for _ in 0..MOST_LAYERS {
        let clause = without_punctuation(text, symbols);
        if let Some(pattern) = between_slashes(clause, symbols) {
            return Bare { text: pattern, lost_dot: false };
        }
        match enclosed(clause, symbols).or_else(|| language_of(clause, symbols)) {
            Some(inside) => text = inside.trim(),
            None => break,
        }
    }
    let clause = without_punctuation(text, symbols);
    // Beside other dots, a last one is a wildcard or a slip, and no full stop.
    let has_wildcards = [".*", ".+", "..", ".{", "(."].iter().any(|dots| text.contains(dots));
    let is_dot_meant = text.ends_with('.') && has_wildcards;
    let bare = if is_dot_meant { text } else { clause };
    Bare { text: bare.into(), lost_dot: text.ends_with('.') && bare != text }
}

/// Returns `text` without the quotes or slashes around it, if what they hold has no other
/// punctuation. It is for a key whose other wrapping shows that it is not to be taken literally.
pub(in crate::theory::grading) fn unquoted(text: &str) -> String {
    let inside = strip(text, &Symbols::known(Default::default())).text;
    let is_plain = |c: char| !c.is_ascii_punctuation() || "()*+|?".contains(c);
    let is_quoted = text.starts_with(['"', '\'', '“', '/']);
    if is_quoted && inside.chars().all(is_plain) { inside } else { text.into() }
}

/// Returns `text` without the mark that ends a clause.
fn without_punctuation<'a>(text: &'a str, symbols: &Symbols) -> &'a str {
    // Nearly any key could have a dot for a symbol. `Bare::lost_dot` lets it have the dot back.
    let is_punctuation = |c| ".,;。".contains(c) && !symbols.contains(c);
    let is_mark = |c| is_punctuation(c) || c == '.' && !symbols.is_known();
    let clause = text.strip_suffix(is_mark).filter(|clause| !clause.ends_with('\\'));
    clause.unwrap_or(text).trim_end()
}

/// Returns what is inside a pair of quotes around all of `text`.
pub(super) fn enclosed<'a>(text: &'a str, symbols: &Symbols) -> Option<&'a str> {
    QUOTES.into_iter().find_map(|Quotes { open, close }| {
        let inside = text.strip_prefix(open)?.strip_suffix(close)?;
        let is_pair = match open {
            "*" => !inside.starts_with(char::is_whitespace),
            _ => !inside.contains(close),
        };
        (is_pair && !inside.is_empty() && !symbols.can_spell(close)).then_some(inside)
    })
}

/// Returns the `R` of `L(R)`.
fn language_of<'a>(text: &'a str, symbols: &Symbols) -> Option<&'a str> {
    brackets::bracketed(text.strip_prefix('L')?).filter(|_| !symbols.contains('L'))
}

/// Returns the pattern of `/pattern/flags`. A flag that changes its language becomes `(?i)` or
/// `(?s)`.
fn between_slashes(text: &str, symbols: &Symbols) -> Option<String> {
    let (pattern, flags) = text.strip_prefix('/')?.rsplit_once('/')?;
    // As symbols, the slashes would leave an anchor nothing to match.
    let is_anchored = pattern.starts_with('^') || pattern.ends_with('$') && !symbols.contains('$');
    let are_delimiters = !symbols.contains('/') || is_anchored;
    if !are_delimiters || pattern.is_empty() || !flags.chars().all(|flag| FLAGS.contains(flag)) {
        return None;
    }
    let matters = |flag: &char| match flag {
        'i' => pattern.contains(char::is_alphabetic),
        's' => pattern.contains('.'),
        _ => false,
    };
    let kept: String = flags.chars().filter(matters).collect();
    Some(if kept.is_empty() { pattern.into() } else { format!("(?{kept}){pattern}") })
}
