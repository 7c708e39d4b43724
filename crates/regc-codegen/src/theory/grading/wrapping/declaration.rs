//! Finds the declaration of an alphabet in a line: `Σ = {0,1}`, `alphabet: a, b` or `over {0,1}`.
//!
//! A declaration is no answer, although `{0,1}` reads as an expression. It also gives a meaning to
//! a `Σ` in the answer, and tells the other stages which characters are symbols.

use std::ops::RangeInclusive;

use regc_backend::base::text::truncated;
use regc_thompson::SymbolSet;

use super::prose;

/// The ways to write Σ. A longer one comes before its own ending.
const SIGMAS: [&str; 8] = ["Σ", "∑", "Ʃ", "𝛴", "𝚺", r"\Sigma", r"\sum", "Sigma"];
/// The words that only lead up to a declaration, as in "over the input alphabet".
const INTRODUCTORY_WORDS: [&str; 12] = [
    "over", "the", "input", "alphabet", "where", "with", "let", "for", "given", "and", "here",
    "assume",
];
/// The most bytes between the braces of a set.
const LONGEST_SET: usize = 500;
/// The most symbols of an alphabet.
const MOST_SYMBOLS: usize = 256;

/// An alphabet that a text declares.
#[derive(Clone, Debug)]
pub(in crate::theory::grading) struct DeclaredAlphabet {
    symbols: SymbolSet,
}

impl DeclaredAlphabet {
    pub(in crate::theory::grading) fn symbols(&self) -> &SymbolSet {
        &self.symbols
    }

    /// Writes the alphabet as a class, which every syntax reads, and `--alphabet` too.
    pub(in crate::theory::grading) fn class(&self) -> String {
        format!("[{}]", self.members().collect::<String>())
    }

    /// Returns `expression` with the union of the symbols in place of Σ.
    pub(in crate::theory::grading) fn substituted_in(&self, expression: &str) -> String {
        let singles: Vec<_> = self.members().map(|member| format!("[{member}]")).collect();
        let union = format!("({})", singles.join("|"));
        let substituted =
            SIGMAS.iter().fold(expression.to_string(), |text, sigma| text.replace(sigma, &union));
        // A complement ranges over Σ too.
        if ["¬", r"\neg", r"\lnot"].iter().any(|sign| expression.contains(sign)) {
            format!("({substituted})∩{union}*")
        } else {
            substituted
        }
    }

    /// Writes each symbol for the inside of a class.
    fn members(&self) -> impl Iterator<Item = String> + '_ {
        self.symbols.iter().map(|symbol| match char::from_u32(symbol) {
            Some(c) if c.is_ascii_alphanumeric() => c.into(),
            _ => format!(r"\x{{{symbol:X}}}"),
        })
    }
}

/// A declaration, and the rest of its line.
pub(super) struct Declaration<'a> {
    pub(super) before: &'a str,
    pub(super) alphabet: DeclaredAlphabet,
    pub(super) after: &'a str,
}

/// Returns the first declaration in `line`.
pub(super) fn find(line: &str) -> Option<Declaration<'_>> {
    let begins_word = |&at: &usize| {
        line[..at].chars().next_back().is_none_or(|c| c.is_whitespace() || "(,;".contains(c))
    };
    line.char_indices().map(|(at, _)| at).filter(begins_word).find_map(|at| {
        let Parsed { symbols, after } = declaration(&line[at..])?;
        let before = without_introduction(&line[..at]);
        let is_in_parentheses = before.ends_with('(') && after.starts_with(')');
        let before = before.strip_suffix('(').filter(|_| is_in_parentheses).unwrap_or(before);
        Some(Declaration {
            before: without_introduction(before),
            alphabet: DeclaredAlphabet { symbols },
            after: after[usize::from(is_in_parentheses)..].trim_start_matches(['.', ',', ';', ':']),
        })
    })
}

/// Removes the [`INTRODUCTORY_WORDS`] from the end of `text`.
fn without_introduction(mut text: &str) -> &str {
    loop {
        text = text.trim_end_matches([' ', '\t', ',', ';', ':']);
        let start = text.trim_end_matches(char::is_alphabetic);
        if !INTRODUCTORY_WORDS.contains(&text[start.len()..].to_lowercase().as_str()) {
            return text;
        }
        text = start;
    }
}

/// The symbols that a text begins with, and the rest of that text.
struct Parsed<'a> {
    symbols: SymbolSet,
    after: &'a str,
}

/// Parses the declaration that `text` begins with.
fn declaration(text: &str) -> Option<Parsed<'_>> {
    if let Some(rest) = after_word(text, "over") {
        let Parsed { symbols, after } = in_brackets(rest.trim_start(), "{", "}")?;
        return Some(Parsed { symbols, after: after.trim_start_matches(['^', '*']) });
    }
    let mut names = SIGMAS.into_iter().chain(["alphabet"]);
    let rest = names.find_map(|name| after_word(text, name))?.trim_start();
    let value = [":=", "=", ":", "is "].into_iter().find_map(|sign| rest.strip_prefix(sign));
    let Some(value) = value.map(str::trim_start) else {
        // `alphabet {0,1}` is a declaration, but `Σ{2}` is an expression.
        after_word(text, "alphabet")?;
        return in_brackets(rest, "{", "}");
    };
    let parsed = in_brackets(value, "{", "}")
        .or_else(|| in_brackets(value, "(", ")"))
        .or_else(|| in_brackets(value, "[", "]"))
        .or_else(|| bare_list(value))?;
    let next = parsed.after.chars().next();
    next.is_none_or(|c| c.is_whitespace() || ".,;:)".contains(c)).then_some(parsed)
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

/// Parses the symbols between `open` and `close`, which LaTeX may have escaped.
fn in_brackets<'a>(text: &'a str, open: &str, close: &str) -> Option<Parsed<'a>> {
    let rest = text.strip_prefix('\\').unwrap_or(text).strip_prefix(open)?;
    let end = truncated(rest, LONGEST_SET).find(close)?;
    let inside = rest[..end].trim_end_matches('\\');
    let symbols = match open {
        "(" => listed(&inside.replace(r"\cup", ",").replace(['+', '|', '∪'], ",")),
        _ => listed(inside),
    };
    Some(Parsed { symbols: symbols?, after: &rest[end + close.len()..] })
}

/// Parses symbols without brackets, up to the end of the line or of the clause.
fn bare_list(text: &str) -> Option<Parsed<'_>> {
    let window = truncated(text, LONGEST_SET);
    let ends = [";", ")", "  ", " #", " //", " %"].into_iter().filter_map(|mark| window.find(mark));
    let list = window[..ends.min().unwrap_or(window.len())].trim_end_matches(['.', ' ']);
    Some(Parsed { symbols: listed(&list.replace(" and ", " "))?, after: &text[list.len()..] })
}

/// Parses a list such as `a, b`, `'a' 'b'`, `01`, `a-z` or `0, 1, …, 9`.
fn listed(list: &str) -> Option<SymbolSet> {
    let items: Vec<_> = list.split([',', ' ']).filter(|item| !item.is_empty()).collect();
    let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
    let mut follows_ellipsis = false;
    for item in &items {
        let unquoted = item.trim_matches(['\'', '"']);
        let chars: Vec<_> = if unquoted.is_empty() { item } else { unquoted }.chars().collect();
        match chars[..] {
            ['…'] | ['.', '.', '.'] => follows_ellipsis = true,
            [last] if follows_ellipsis => {
                let first = *ranges.pop()?.start();
                ranges.push(first..=last);
                follows_ellipsis = false;
            }
            ['ε' | 'λ'] => {}
            [c] | ['\\', c] => ranges.push(c..=c),
            [first, '-', last] | [first, '.', '.', last] => ranges.push(first..=last),
            _ if items.len() == 1 && is_side_by_side(item) => {
                ranges.extend(chars.iter().map(|&c| c..=c));
            }
            _ => return None,
        }
    }
    if follows_ellipsis || ranges.iter().any(RangeInclusive::is_empty) {
        return None;
    }
    let ranges = ranges
        .into_iter()
        .map(RangeInclusive::into_inner)
        .map(|(first, last)| (first.into(), last.into()));
    Some(SymbolSet::from_ranges(ranges)).filter(|set| (1..=MOST_SYMBOLS).contains(&set.len()))
}

/// Whether `item` is symbols with nothing between them, and no word such as "binary".
fn is_side_by_side(item: &str) -> bool {
    item.chars().all(char::is_alphanumeric) && !prose::is_word(item)
}
