//! The macros of lazy-regex. Each only names its kind of haystack and its job to `regc-macros`.

/// Compiles a pattern as [`regex!`](crate::regex) takes it, and gives a [`Lazy`](crate::Lazy) of
/// its `Regex`, for a static that has this type.
///
/// # Example
///
/// ```
/// use regc::{Lazy, Regex, lazy_regex};
///
/// static GREETING: Lazy<Regex> = lazy_regex!("^hello"i);
/// assert!(GREETING.is_match("Hello!"));
/// ```
#[macro_export]
macro_rules! lazy_regex {
    ($($arguments:tt)*) => { $crate::__expand!(text lazy $($arguments)*) };
}

/// Returns whether a pattern matches in a text.
///
/// # Example
///
/// ```
/// assert!(regc::regex_is_match!("^[a-z]+$"i, "Word"));
/// ```
#[macro_export]
macro_rules! regex_is_match {
    ($($arguments:tt)*) => { $crate::__expand!(text is_match $($arguments)*) };
}

/// Returns the text of the leftmost match, as an `Option<&str>`.
///
/// # Example
///
/// ```
/// assert_eq!(regc::regex_find!(r"\d+", "route 66"), Some("66"));
/// ```
#[macro_export]
macro_rules! regex_find {
    ($($arguments:tt)*) => { $crate::__expand!(text find $($arguments)*) };
}

/// Returns the leftmost match and each of its groups, as an `Option` of a tuple of `&str`. A group
/// that took no part is empty. A pattern without groups gives no tuple, but only the match.
///
/// # Example
///
/// ```
/// let (_, sign, digits) = regc::regex_captures!(r"(-)?(\d+)", "up 12").unwrap();
/// assert_eq!([sign, digits], ["", "12"]);
/// ```
#[macro_export]
macro_rules! regex_captures {
    ($($arguments:tt)*) => { $crate::__expand!(text captures $($arguments)*) };
}

/// Returns an iterator over the [`Captures`](crate::Captures) of all matches in a text.
///
/// # Example
///
/// ```
/// let mut sizes = regc::regex_captures_iter!(r"(\d+)x(\d+)", "4x3 16x9");
/// assert_eq!(sizes.nth(1).unwrap().extract(), ("16x9", ["16", "9"]));
/// ```
#[macro_export]
macro_rules! regex_captures_iter {
    ($($arguments:tt)*) => { $crate::__expand!(text captures_iter $($arguments)*) };
}

/// Returns a text with its leftmost match replaced, as a `Cow<str>`.
///
/// The replacement is a [`Replacer`](crate::Replacer), such as a template. If it is written as a
/// closure, it takes the match and each group as a `&str`, and any other number of parameters is a
/// compile error.
///
/// # Example
///
/// ```
/// let swapped = regc::regex_replace!(r"(\w)-(\w)", "a-b c-d", |_, x, y| format!("{y}-{x}"));
/// assert_eq!(swapped, "b-a c-d");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! regex_replace {
    ($($arguments:tt)*) => { $crate::__expand!(text replace $($arguments)*) };
}

/// Like [`regex_replace!`](crate::regex_replace), but for all the matches that do not overlap.
///
/// # Example
///
/// ```
/// let camel = regc::regex_replace_all!("_(.)", "to_do_list", |_, c: &str| c.to_uppercase());
/// assert_eq!(camel, "toDoList");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! regex_replace_all {
    ($($arguments:tt)*) => { $crate::__expand!(text replace_all $($arguments)*) };
}

/// Returns a text without its leftmost match, as a `Cow<str>`. That is borrowed if the match is at
/// an end.
///
/// # Example
///
/// ```
/// assert_eq!(regc::regex_remove!(r"\.\w+$", "main.rs"), "main");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! regex_remove {
    ($($arguments:tt)*) => { $crate::__expand!(text remove_match $($arguments)*) };
}

/// Returns a text without its matches, as a `Cow<str>`. That is borrowed if what is left is in one
/// piece.
///
/// # Example
///
/// ```
/// assert_eq!(regc::regex_remove_all!(r"\s", " 1 000 "), "1000");
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! regex_remove_all {
    ($($arguments:tt)*) => { $crate::__expand!(text remove_all_matches $($arguments)*) };
}

/// Evaluates an expression if a pattern matches in a text, and returns an `Option` of its value. In
/// the expression, each named group is a `&str` variable, which is empty if it took no part.
///
/// # Example
///
/// ```
/// let width = regc::regex_if!(r"(?<number>\d+)px", "12px", number.parse::<u8>());
/// assert_eq!(width, Some(Ok(12)));
/// ```
#[macro_export]
macro_rules! regex_if {
    ($($arguments:tt)*) => { $crate::__expand!(text if $($arguments)*) };
}

/// Evaluates the first arm whose pattern matches in a text, and returns an `Option` of its value.
/// Named groups are variables, as in [`regex_if!`](crate::regex_if). The expression for the text is
/// evaluated again for each arm that is tried.
///
/// # Example
///
/// ```
/// let seconds = |text| {
///     regc::regex_switch!(text,
///         "^now$"i => 0,
///         "^(?<minutes>[0-9]{1,3})m$" => 60 * minutes.parse::<u32>().unwrap(),
///     )
/// };
/// assert_eq!(["Now", "2m", "soon"].map(seconds), [Some(0), Some(120), None]);
/// ```
#[macro_export]
macro_rules! regex_switch {
    ($($arguments:tt)*) => { $crate::__expand!(text switch $($arguments)*) };
}

/// Like [`regc::regex!`](crate::regex), but gives a `&'static Lazy<Regex>`, as lazy-regex does.
///
/// # Example
///
/// ```
/// use regc::lazy::{Lazy, Regex, regex};
///
/// static WORD: &Lazy<Regex> = regex!(r"\w+");
/// assert!(WORD.is_match("a"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __lazy_reference {
    ($($arguments:tt)*) => { $crate::__expand!(text lazy_reference $($arguments)*) };
}
