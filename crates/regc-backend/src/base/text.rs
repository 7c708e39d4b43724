//! Strings of a language as they are shown to users: in quotes, as examples, and counted.
//!
//! The functions that make any text safe to show belong to the frontend, and are re-exported here.

pub use regc_thompson::text::{escape, escape_char, excerpt, is_visible, mention, truncated};
use regc_thompson::{INVALID, Symbol, SymbolSet, Unit};

/// How many members of a set [`sample`] tries before it settles for an invisible one.
const MOST_SAMPLES_TRIED: usize = 300;

/// Returns `bytes` in double quotes, with escapes for quotes, invisible characters and bytes that
/// are not UTF-8.
pub fn quote(bytes: &[u8]) -> String {
    let mut quoted = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if matches!(c, '"' | '\\') {
                quoted.push('\\');
            }
            quoted += &escape_char(c);
        }
        quoted.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")));
    }
    quoted + "\""
}

/// Like [`quote`], but cuts `bytes` before the first character that begins at `most` or later.
pub fn quote_excerpt(bytes: &[u8], most: usize) -> String {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    match (most..bytes.len()).find(|&at| !is_continuation(bytes[at])) {
        Some(end) => quote(&bytes[..end]) + "…",
        None => quote(bytes),
    }
}

/// Returns `string` as a textbook writes it: bare, or `ε` if it is empty. Where that could be
/// misread, it is in quotes.
pub fn display(string: &[u8]) -> String {
    if string.is_empty() {
        return "ε".into();
    }
    let quoted = quote(string);
    let bare = &quoted[1..quoted.len() - 1];
    let has_escapes = bare.as_bytes() != string;
    // `(none…)` is what a list of examples says when it has no string.
    let is_misleading = bare == "ε" || bare.trim() != bare || bare.starts_with("(none");
    if has_escapes || is_misleading { quoted } else { bare.into() }
}

/// Returns the input that consists of `symbols`. The byte `0xFF` represents all invalid ones.
pub fn spell(symbols: impl IntoIterator<Item = Symbol>, unit: Unit) -> Vec<u8> {
    let mut bytes = Vec::new();
    for symbol in symbols {
        match char::from_u32(symbol).filter(|_| unit == Unit::Char) {
            Some(c) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            None => bytes.push(if symbol == INVALID { 0xFF } else { symbol as u8 }),
        }
    }
    bytes
}

/// Returns the member of `set` that reads best in an example: a plain ASCII character if there is
/// one, or else a visible one.
pub fn sample(set: &SymbolSet) -> Symbol {
    if let Some(only) = set.only() {
        return only;
    }
    let plain = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
    if let Some(symbol) = plain.map(Symbol::from).find(|&symbol| set.contains(symbol)) {
        return symbol;
    }
    let prints = |&symbol: &Symbol| char::from_u32(symbol).is_some_and(is_visible);
    let visible = set.iter().take(MOST_SAMPLES_TRIED).find(prints);
    visible.or_else(|| set.iter().next()).unwrap_or(INVALID)
}

/// Returns `count` with `noun`, in the plural unless the count is 1.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
