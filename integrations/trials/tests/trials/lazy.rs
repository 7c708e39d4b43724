//! The macros of lazy-regex, against that crate.

#![deny(warnings)]

use std::panic::catch_unwind;
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use fastrand::Rng;
use regc::{BytesRegex, Lazy, Regex};

#[path = "."]
mod own {
    use regc::lazy as library;
    #[path = "lazy_program.rs"]
    pub mod program;
}

#[path = "."]
#[allow(clippy::duplicate_mod, clippy::diverging_sub_expression)]
mod peer {
    use lazy_regex as library;
    #[path = "lazy_program.rs"]
    pub mod program;
}

#[test]
fn a_program_for_lazy_regex_gives_the_same_results() {
    let pieces = ["a", "a", "b", "b", "B", "k", "\u{212A}", "1", "27", " ", "\n", "é", "(", "-&~#"];
    let mut rng = Rng::with_seed(0);
    for count in 0..600 {
        let text: String = (0..count % 9).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let own = own::program::transcript(&text);
        let peer = peer::program::transcript(&text);
        assert_eq!(own.len(), peer.len(), "in {text:?}");
        for (own, peer) in own.iter().zip(&peer) {
            assert_eq!(own, peer, "in {text:?}");
        }
    }
}

#[test]
fn escape_agrees_with_regex() {
    let all: String = ('\0'..'\u{200}').collect();
    assert_eq!(regc::escape(&all), regex::escape(&all));
}

#[test]
fn the_root_has_the_macros_with_plain_references() {
    static TEXT: &Regex = regc::regex!("a"i);
    static RAW: [&BytesRegex; 2] = [regc::regex!("a"iB), regc::bytes_regex!("a"i)];
    assert!(TEXT.is_match("A") && RAW.iter().all(|regex| regex.is_match(b"A")));
    assert_eq!(TEXT.as_str(), "a");
    assert!(regc::fancy::regex!("a(?=b)"i).is_match("AB").unwrap());
    assert!(regc::regex_set!["a", "b"i].matches("AB").iter().eq([1]));
}

#[test]
fn the_macros_take_more_than_those_of_lazy_regex() {
    assert_eq!(regc::regex_captures!(concat!(r"(?<=\$)", r"(\d)"), "1 $2"), Some(("2", "2")));
    assert_eq!(regc::regex_captures!("(a) # (b)"x, "a"), Some(("a", "a")));
    assert_eq!(regc::regex_if!("(?<type>a)(?<a.b>b)(?<self>c)", "abc", r#type), Some("a"));
    assert_eq!(regc::regex_if!("(?<x>a)(?=b)(?<x>b)", "ab", x), Some("b"));
    assert_eq!(regc::regex_replace_all!("<(.)>", "<a><b>", |_, inner| inner), "ab");
    let mut seen = Vec::new();
    for text in ["a", "b", "c", "a"] {
        regc::regex_switch!(text, "b" => continue, ::std::concat!("c", "+") => break);
        seen.push(text);
    }
    assert_eq!(seen, ["a"]);
}

#[test]
fn a_lazy_value_is_made_once_among_threads() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    static VALUE: Lazy<Vec<usize>> = Lazy::new(|| {
        thread::yield_now();
        vec![CALLS.fetch_add(1, Ordering::Relaxed)]
    });
    assert_eq!(Lazy::get(&VALUE), None);
    let barrier = Barrier::new(4);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                barrier.wait();
                assert_eq!(*VALUE, [0]);
            });
        }
    });
    assert_eq!(CALLS.load(Ordering::Relaxed), 1);
    assert_eq!(Lazy::get(&VALUE), Some(&vec![0]));
}

#[test]
fn a_lazy_value_whose_function_has_panicked_panics_again() {
    let value: Lazy<u8> = Lazy::new(|| panic!("no value"));
    assert!(catch_unwind(|| *value).is_err());
    assert!(catch_unwind(|| *value).is_err());
    assert_eq!(Lazy::get(&value), None);
}
