//! Users' text, made safe to show: nothing in it can end a line, steer a terminal or reorder what
//! is around it.

use std::sync::LazyLock;

use regc_thompson::syntax::parse_class;
use regc_thompson::{Budget, INVALID, Symbol, SymbolSet, Unit};

/// Whether `c` prints as a mark of its own. This goes by the tables of `regex-syntax`, not those
/// of the standard library, so that the output does not depend on the toolchain.
pub fn is_visible(c: char) -> bool {
    static VISIBLE: LazyLock<SymbolSet> = LazyLock::new(|| {
        parse_class(r"[\pL\pN\pP\pS--\p{DI}]", &mut Budget::default()).unwrap_or_default()
    });
    c.is_ascii_graphic() || (!c.is_ascii() && VISIBLE.contains(c.into()))
}

/// `c` if it is visible or a space, and otherwise its escape, which Rust and regex syntax share.
pub fn escape_char(c: char) -> String {
    match c {
        '\n' => r"\n".into(),
        '\r' => r"\r".into(),
        '\t' => r"\t".into(),
        c if c == ' ' || is_visible(c) => c.into(),
        c if c.is_ascii() => format!(r"\x{:02X}", u32::from(c)),
        c => format!(r"\u{{{:X}}}", u32::from(c)),
    }
}

/// `text` on one line.
pub fn escape(text: &str) -> String {
    text.chars().map(escape_char).collect()
}

/// `text` on one line, cut to `most` characters.
pub fn excerpt(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => escape(&text[..end]) + "…",
        None => escape(text),
    }
}

/// A name or a word from the source, for a message.
pub fn mention(text: &str) -> String {
    format!("`{}`", excerpt(text, 40))
}

/// `bytes` in double quotes, with escapes.
pub fn quote(bytes: &[u8]) -> String {
    let mut quoted = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            quoted.extend(matches!(c, '"' | '\\').then_some('\\'));
            quoted += &escape_char(c);
        }
        quoted.extend(chunk.invalid().iter().map(|byte| format!(r"\x{byte:02X}")));
    }
    quoted + "\""
}

/// [`quote`], cut to about `most` bytes.
pub fn quote_excerpt(bytes: &[u8], most: usize) -> String {
    match (most..bytes.len()).find(|&at| bytes[at] & 0xC0 != 0x80) {
        Some(end) => quote(&bytes[..end]) + "…",
        None => quote(bytes),
    }
}

/// A string as it is where that cannot be misread, `ε` if it is empty, and otherwise in quotes.
pub fn display(string: &[u8]) -> String {
    let quoted = quote(string);
    match &quoted[1..quoted.len() - 1] {
        "" => "ε".into(),
        bare if bare.as_bytes() == string
            && bare != "ε"
            && bare.trim() == bare
            && !bare.starts_with("(none") =>
        {
            bare.into()
        }
        _ => quoted,
    }
}

/// The input that consists of `symbols`.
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

/// The member of `set` that reads best in an example.
pub fn sample(set: &SymbolSet) -> Symbol {
    let plain = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
    let visible =
        || set.iter().take(300).find(|&symbol| char::from_u32(symbol).is_some_and(is_visible));
    let first = set.iter().next().unwrap_or(INVALID);
    set.only()
        .or_else(|| plain.map(Symbol::from).find(|&symbol| set.contains(symbol)))
        .or_else(visible)
        .unwrap_or(first)
}

/// `count` with `noun`, in the plural unless it is 1.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
