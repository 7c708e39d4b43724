//! The macros for patterns under lints that are forbidden, where even an `allow` is an error.

#![forbid(dead_code, unused, missing_docs, unsafe_code, unreachable_pub, unused_qualifications)]
#![forbid(warnings)]

use regc::{Lazy, Regex, lazy_regex, regex, regex_captures, regex_if, regex_set, regex_switch};

regc::patterns! {
    /// Nothing uses this one.
    define spare = "x";
    define word = include_str!("pattern.txt");
    static WORDS = "(?&word) (?&word)";
    static KINDS = ["(?&word)", "^#"];
}

static LAZY: Lazy<Regex> = lazy_regex!(r"(\w+)@");

fn length(text: &str) -> usize {
    regex_if!("^(?<unused>#)", text, return 0);
    regex_switch!(text, "^$" => return 1, "(?<run>a+)" => { run.len() }).unwrap_or(9)
}

#[test]
fn no_macro_gives_a_warning_or_allows_one() {
    assert!(WORDS.is_match("a1 b2") && KINDS.is_match("#") && LAZY.is_match("a@"));
    assert!(regex!("a").is_match("a") && regex_set!["a", r"\bb"].is_match("b"));
    assert!(regex!("[ab]*a[ab]{20}").is_match(&"a".repeat(21)));
    assert!(regc::bytes::regex!(include_str!("pattern.txt")).is_match(b"a1"));
    assert!(regc::fancy::regex!(r"(?<=ab)(\w+)(?!.*;)").is_match("abc").unwrap());
    assert!(regc::lazy::regex!("a").is_match("a"));
    assert_eq!(regex_captures!("(a)", "a"), Some(("a", "a")));
    assert_eq!(regc::regex_replace!("(a)", "a", |_, _| "b"), "b");
    assert_eq!(["#", "", "aa", "b"].map(length), [0, 1, 2, 9]);
}
