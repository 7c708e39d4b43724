//! The macros of lazy-regex for haystacks that are bytes.

/// The same as [`bytes::regex!`](crate::bytes::regex), by its name in lazy-regex.
///
/// # Example
///
/// ```
/// assert!(regc::bytes_regex!("^gif"i).is_match(b"GIF89a"));
/// ```
#[macro_export]
macro_rules! bytes_regex {
    ($($arguments:tt)*) => { $crate::__expand!(bytes one $($arguments)*) };
}

/// Like [`lazy_regex!`](crate::lazy_regex), for bytes.
///
/// # Example
///
/// ```
/// use regc::{BytesRegex, Lazy, bytes_lazy_regex};
///
/// static HIGH: Lazy<BytesRegex> = bytes_lazy_regex!(r"(?-u)[\x80-\xFF]");
/// assert!(HIGH.is_match(b"a\xC0"));
/// ```
#[macro_export]
macro_rules! bytes_lazy_regex {
    ($($arguments:tt)*) => { $crate::__expand!(bytes lazy $($arguments)*) };
}

/// Like [`regex_is_match!`](crate::regex_is_match), for bytes.
///
/// # Example
///
/// ```
/// assert!(regc::bytes_regex_is_match!("b+", b"\xFFb"));
/// ```
#[macro_export]
macro_rules! bytes_regex_is_match {
    ($($arguments:tt)*) => { $crate::__expand!(bytes is_match $($arguments)*) };
}

/// Like [`regex_find!`](crate::regex_find), for bytes.
///
/// # Example
///
/// ```
/// assert_eq!(regc::bytes_regex_find!("b+", b"\xFFbb"), Some(&b"bb"[..]));
/// ```
#[macro_export]
macro_rules! bytes_regex_find {
    ($($arguments:tt)*) => { $crate::__expand!(bytes find $($arguments)*) };
}

/// Like [`regex_captures!`](crate::regex_captures), for bytes.
///
/// # Example
///
/// ```
/// let (_, key) = regc::bytes_regex_captures!("([a-z]+)=", b"id=\xFF").unwrap();
/// assert_eq!(key, b"id");
/// ```
#[macro_export]
macro_rules! bytes_regex_captures {
    ($($arguments:tt)*) => { $crate::__expand!(bytes captures $($arguments)*) };
}

/// Like [`regex_captures_iter!`](crate::regex_captures_iter), for bytes.
///
/// # Example
///
/// ```
/// let digits = regc::bytes_regex_captures_iter!("#([0-9])", b"#1 #2");
/// assert!(digits.map(|caps| caps[1][0]).eq(*b"12"));
/// ```
#[macro_export]
macro_rules! bytes_regex_captures_iter {
    ($($arguments:tt)*) => { $crate::__expand!(bytes captures_iter $($arguments)*) };
}

/// Like [`regex_replace!`](crate::regex_replace), for bytes.
///
/// # Example
///
/// ```
/// assert_eq!(*regc::bytes_regex_replace!("a(.)", b"abac", b"$1"), *b"bac");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! bytes_regex_replace {
    ($($arguments:tt)*) => { $crate::__expand!(bytes replace $($arguments)*) };
}

/// Like [`regex_replace_all!`](crate::regex_replace_all), for bytes.
///
/// # Example
///
/// ```
/// let upper = regc::bytes_regex_replace_all!("[ab]", b"a-b", |c: &[u8]| c.to_ascii_uppercase());
/// assert_eq!(*upper, *b"A-B");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! bytes_regex_replace_all {
    ($($arguments:tt)*) => { $crate::__expand!(bytes replace_all $($arguments)*) };
}

/// Like [`regex_remove!`](crate::regex_remove), for bytes.
///
/// # Example
///
/// ```
/// assert_eq!(*regc::bytes_regex_remove!("-", b"a-b-c"), *b"ab-c");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! bytes_regex_remove {
    ($($arguments:tt)*) => { $crate::__expand!(bytes remove_match $($arguments)*) };
}

/// Like [`regex_remove_all!`](crate::regex_remove_all), for bytes.
///
/// # Example
///
/// ```
/// assert_eq!(*regc::bytes_regex_remove_all!("-", b"a-b-c"), *b"abc");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! bytes_regex_remove_all {
    ($($arguments:tt)*) => { $crate::__expand!(bytes remove_all_matches $($arguments)*) };
}

/// Like [`regex_if!`](crate::regex_if), for bytes.
///
/// # Example
///
/// ```
/// assert_eq!(regc::bytes_regex_if!("=(?<value>.+)", b"a=bc", value.len()), Some(2));
/// ```
#[macro_export]
macro_rules! bytes_regex_if {
    ($($arguments:tt)*) => { $crate::__expand!(bytes if $($arguments)*) };
}

/// Like [`regex_switch!`](crate::regex_switch), for bytes.
///
/// # Example
///
/// ```
/// let kind = regc::bytes_regex_switch!(b"GIF89a", "^BM" => "bitmap", "^GIF8" => "gif");
/// assert_eq!(kind, Some("gif"));
/// ```
#[macro_export]
macro_rules! bytes_regex_switch {
    ($($arguments:tt)*) => { $crate::__expand!(bytes switch $($arguments)*) };
}

/// Like [`regc::bytes_regex!`](crate::bytes_regex), but gives a `&'static Lazy<BytesRegex>`, as
/// lazy-regex does.
///
/// # Example
///
/// ```
/// use regc::lazy::{BytesRegex, Lazy, bytes_regex};
///
/// static WORD: &Lazy<BytesRegex> = bytes_regex!(r"\w+");
/// assert!(WORD.is_match(b"a"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_lazy_reference {
    ($($arguments:tt)*) => { $crate::__expand!(bytes lazy_reference $($arguments)*) };
}
