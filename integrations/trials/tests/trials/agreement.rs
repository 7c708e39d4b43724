//! `regex!` and `regex_set!` against the `regex` crate. The package `optimized` has this module too,
//! since a pattern expands to tables here and to code there.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, clippy::nursery)]

use fastrand::Rng;
use regc::{Regex, RegexSet, regex, regex_set};

mod probes {
    include!("../../../../crates/regc-codegen/tests/suite/support/probes.rs");
    pub(super) use {probe_regex, probe_set};
}

fn texts() -> impl Iterator<Item = String> {
    let pieces = [
        "a", "bc", " ", " ", "\n", "12", "-", "٣", "Я", "é", "ſ", "\u{2003}", "中", "𝛃", "foo",
        "bar", "K",
    ];
    let mut rng = Rng::with_seed(0);
    (0..90).map(move |count| (0..count).map(|_| pieces[rng.usize(..pieces.len())]).collect())
}

macro_rules! agree {
    ($($pattern:literal),*) => {
        let pairs = [$((regex!($pattern), ::regex::regex!($pattern))),*];
        let byte_pairs = [$((regc::bytes::regex!($pattern), ::regex::bytes::regex!($pattern))),*];
        let sets = (regex_set![$($pattern),*], ::regex::RegexSet::new([$($pattern),*]).unwrap());
        assert_agree(&pairs, &byte_pairs, &sets);
    };
}

#[allow(clippy::pedantic, clippy::nursery)]
fn assert_agree(
    pairs: &[(&Regex, &::regex::Regex)],
    byte_pairs: &[(&regc::bytes::Regex, &::regex::bytes::Regex)],
    sets: &(&RegexSet, ::regex::RegexSet),
) {
    use probes::{probe_regex, probe_set};
    use std::convert::identity;
    for text in texts() {
        for (own, peer) in pairs {
            assert_eq!(
                probe_regex!(regc, own, &text[..], identity),
                probe_regex!(::regex, peer, &text[..], identity)
            );
        }
        for (own, peer) in byte_pairs {
            let input = [text.as_bytes(), b"\xFF\x01a"].concat();
            assert_eq!(
                probe_regex!(regc::bytes, own, &input[..], str::as_bytes),
                probe_regex!(::regex::bytes, peer, &input[..], str::as_bytes)
            );
        }
        assert_eq!(probe_set!(sets.0, &text), probe_set!(&sets.1, &text));
    }
}

#[test]
#[expect(clippy::trivial_regex, reason = "the empty pattern is a case")]
fn the_macros_agree_with_regex() {
    agree!(
        r"(?<n>\d+)-(\d)?",
        r"\b\w+\b",
        r"\s+",
        r"(?i)[sk]\W",
        r"\p{Han}|\p{Lu}",
        "",
        "(foo).{0,40}bar.{0,40}a",
        r"(\S+)\s*$",
        "(?m)^a|.*[^a-z]-"
    );
}

#[test]
fn the_shared_classes_are_right_for_every_character() {
    let all: String = ('\0'..=char::MAX).collect();
    let own = regex!(r"(\d+)|((?i:k)+)|(\s+)|\w+").captures_iter(&all);
    let peer = ::regex::regex!(r"(\d+)|((?i:k)+)|(\s+)|\w+").captures_iter(&all);
    assert!(own.map(|caps| format!("{caps:?}")).eq(peer.map(|caps| format!("{caps:?}"))));
}

#[test]
#[cfg(target_os = "linux")]
fn the_profile_decides_between_tables_and_code() {
    // The linker keeps this module only if a pattern calls it. The pattern finds its name in a
    // symbol, and does not find itself.
    let module = regc::bytes::regex!("[0-9]table_s[e]arch[0-9]");
    let program = std::fs::read(std::env::current_exe().unwrap()).unwrap();
    assert_eq!(module.is_match(&program), env!("CARGO_PKG_NAME") == "regc-trials");
}
