//! Users' names as Rust identifiers.

/// `name` as an identifier, if it is ASCII and can be one.
pub(crate) fn identifier(name: &str) -> Option<String> {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    (is_word && name.starts_with(|c: char| !c.is_ascii_digit())).then(|| unreserved(name)).flatten()
}

/// The word `name`, made raw if it is a keyword, or `None` if it cannot even be raw.
pub(crate) fn unreserved(name: &str) -> Option<String> {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
        for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
        type typeof unsafe unsized use virtual where while yield";
    match name {
        "_" | "self" | "Self" | "super" | "crate" => None,
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Some(format!("r#{name}")),
        _ => Some(name.into()),
    }
}

/// Whether rustc surely takes `name` for that of a function or a module, without a warning.
pub(crate) fn is_snake_case(name: &str) -> bool {
    !name.contains(char::is_uppercase) && !name.trim_matches('_').contains("__")
}

/// The same for the name of a variant.
pub(crate) fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !name.contains('_')
}
