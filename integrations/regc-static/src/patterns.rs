//! `patterns!`, for each flavor of `Regex`.

/// Declares regexes that are built from shared parts.
///
/// | item | |
/// |---|---|
/// | `define name = "…";` | A part, which the other items refer to as `(?&name)` |
/// | `static NAME = "…";` | A `&Regex`. It may be a `const`, and have a visibility and a type. |
/// | `static NAME = ["…", "…"];` | A `&RegexSet` |
///
/// The items may come in any order, and have doc comments and attributes, such as `#[cfg]`. Each
/// pattern is written as for [`regex!`](crate::regex).
///
/// `(?&name)` stands for its definition as a group that captures nothing, so a `|` or a flag in the
/// definition ends with it. The flags around the reference apply inside it, except for `x`. Groups
/// inside a definition do capture, and are numbered where it is used. A name that is missing, is
/// defined twice or refers to itself is a compile error.
///
/// # Example
///
/// ```
/// regc::patterns! {
///     define octet = "25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9]";
///     define ip = r"(?&octet)(?:\.(?&octet)){3}";
///
///     /// An address with a port.
///     pub static HOST = r"(?&ip):(\d+)";
///     static KINDS = ["^(?&ip)$", "^(?&octet)$"];
/// }
///
/// assert_eq!(&HOST.captures("at 10.0.0.1:80").unwrap()[1], "80");
/// assert!(KINDS.matches("255").iter().eq([1]));
/// ```
#[macro_export]
macro_rules! patterns {
    ($($items:tt)*) => { $crate::__expand! { text patterns $($items)* } };
}

/// Like [`regc::patterns!`](crate::patterns), but each static is a
/// [`bytes::Regex`](crate::bytes::Regex) or a [`bytes::RegexSet`](crate::bytes::RegexSet).
///
/// # Example
///
/// ```
/// regc::bytes::patterns! {
///     define high = r"(?-u)[\x80-\xFF]";
///     static PAIR = "(?&high){2}";
/// }
///
/// assert_eq!(PAIR.find(b"a\xC0\xFF").unwrap().range(), 1..3);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_patterns {
    ($($items:tt)*) => { $crate::__expand! { bytes patterns $($items)* } };
}

/// Like [`regc::patterns!`](crate::patterns), but each static is a
/// [`fancy::Regex`](crate::fancy::Regex), in the syntax of fancy-regex. There are no sets.
///
/// If no definition has its name, `(?&name)` is a call of the pattern's own group.
///
/// # Example
///
/// ```
/// regc::fancy::patterns! {
///     define amount = r"\d++(?!%)";
///     static PRICE = r"(?<=\$)(?&amount)";
/// }
///
/// assert_eq!(PRICE.find("$5%, $120")?.unwrap().as_str(), "120");
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_patterns {
    ($($items:tt)*) => { $crate::__expand! { fancy patterns $($items)* } };
}
