//! `regex!` and `regex_set!` in the places where programs have them.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, clippy::nursery)]

use regc::{Captures, Regex, RegexSet, regex, regex_set};

static DATE: &Regex = regex!(r"(?<y>\d{4})-(?<m>\d\d)",);
const TABLE: [(Regex, &str); 2] =
    [(*regex!("a"), "A"), (*regex!(concat!("b", '{', 0x2, "}|", -1.5, true)), "B")];

fn generic<T: AsRef<str>, const N: usize>(texts: &[T; N]) -> usize {
    macro_rules! word {
        ($name:expr) => {
            regex!(::std::concat!(r"\b", $name, r"\b"))
        };
    }
    texts.iter().filter(|text| word!(stringify!(the)).is_match(text.as_ref())).count()
}

#[test]
fn a_regex_is_a_value_that_is_known_at_compile_time() {
    const fn is_shareable<T: Copy + Send + Sync + 'static>(_: T) {}
    is_shareable((*DATE, *regex_set![], RegexSet::default(), *regc::bytes::regex_set!(&["a"])));
    let swapped =
        DATE.replace_all("2024-01", |caps: &Captures| format!("{}/{}", &caps["m"], &caps[1]));
    assert_eq!(swapped, "01/2024");
    assert_eq!(TABLE.map(|row| row.0.as_str()), ["a", "b{2}|-1.5true"]);
    assert_eq!(generic(&["the end", "then"]), 1);
    assert_eq!(regex!(include_str!("pattern.txt")).find("1 ab2").unwrap().range(), 2..5);
    let whole =
        regex!(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/trials/pattern.txt")));
    assert_eq!(whole.as_str(), include_str!("pattern.txt"));
    assert!(!regex_set![].is_match("") && RegexSet::empty().matches("").matched_all());
}

#[test]
fn a_file_is_read_beside_the_call_of_a_macro_as_rust_reads_it() {
    use crate::elsewhere::{called_here, from_file, from_stem};
    let beside_the_call = (include_str!("pattern.txt"), include_str!("pattern.txt"));
    assert_eq!([from_file!("pattern.txt"), from_stem!(pattern)], [beside_the_call; 2]);
    assert_eq!(called_here(), ("beside the definition", "beside the definition"));
}

#[test]
fn locations_grow_beyond_their_room() {
    macro_rules! ten {
        ($text:expr) => {
            regex!(concat!($text, $text, $text, $text, $text, $text, $text, $text, $text, $text))
        };
    }
    let many = ten!("(a)(b)(c)(d)");
    let text = "abcd".repeat(10);
    let mut locations = many.capture_locations();
    assert!(many.captures_read(&mut locations, &text).is_some());
    assert_eq!((locations.len(), locations.get(40)), (41, Some((39, 40))));
}

#[test]
#[should_panic(expected = "no group named 'd'")]
fn indexing_a_missing_group_panics_as_in_regex() {
    _ = &DATE.captures("2024-01").unwrap()["d"];
}
