//! Users' names as Rust identifiers.

/// The keywords of every edition, with spaces between them. Each can be a raw identifier.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while \
    yield";

/// Returns `name` as an identifier (`r#type` for `type`), if it is ASCII and can be one.
pub fn identifier(name: &str) -> Option<String> {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_word && name.starts_with(|c: char| !c.is_ascii_digit()) { unreserved(name) } else { None }
}

/// Returns the word `name`, made raw if it is a keyword, or `None` if it cannot even be raw.
pub fn unreserved(name: &str) -> Option<String> {
    match name {
        "_" | "self" | "Self" | "super" | "crate" => None,
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Some(format!("r#{name}")),
        _ => Some(name.into()),
    }
}
