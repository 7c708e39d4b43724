//! `regc::fancy` against fancy-regex on all that it offers, and where it goes further.

#![forbid(unsafe_code)]

use std::borrow::Cow;

use fastrand::Rng;
use regc::fancy::{Captures, Expander, Matches, Regex, regex};

#[path = "."]
mod with_fancy_regex {
    use fancy_regex as api;
    pub mod fancy_program;

    macro_rules! regex {
        ($pattern:literal) => {{
            static REGEX: std::sync::LazyLock<Regex> =
                std::sync::LazyLock::new(|| Regex::new($pattern).unwrap());
            &*REGEX
        }};
    }
    use regex;
}

#[path = "."]
#[allow(clippy::duplicate_mod)]
mod with_regc {
    use regc::fancy::{self as api, regex};
    pub mod fancy_program;
}

use with_fancy_regex::fancy_program as peer;
use with_regc::fancy_program as own;

/// Returns `count` texts of up to `longest` of the `pieces`.
fn random_texts(pieces: &[&str], count: usize, longest: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(0);
    let text = |number| {
        (0..number % (longest + 1)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>()
    };
    (0..count).map(text).collect()
}

fn texts() -> Vec<String> {
    let pieces =
        ["a", "a", "b", "1", "12", "٣", "-", ",", " ", " ", "\n", "é", "中", "𝛃", "'", "\"", "{"];
    random_texts(&pieces, 150, 14)
}

#[track_caller]
fn assert_same(own: Vec<String>, peer: Vec<String>, case: &str) {
    for (own, peer) in own.iter().zip(&peer) {
        assert_eq!(own, peer, "{case}");
    }
    assert_eq!(own.len(), peer.len(), "{case}");
}

fn assert_agree(own: &Regex, peer: &fancy_regex::Regex) {
    assert_same(own::describe(own), peer::describe(peer), own.as_str());
    let mut has_matched = false;
    for text in &texts() {
        let case = &format!("`{own}` on {text:?}");
        has_matched |= own.is_match(text).unwrap();
        assert_same(own::search(own, text).unwrap(), peer::search(peer, text).unwrap(), case);
        assert_same(own::replace(own, text), peer::replace(peer, text), case);
        let starts = text.char_indices().map(|(at, _)| at);
        for pos in starts.chain([text.len(), text.len() + 1, usize::MAX]) {
            assert_same(
                own::search_from(own, text, pos).unwrap(),
                peer::search_from(peer, text, pos).unwrap(),
                &format!("{case} from {pos}"),
            );
        }
    }
    assert!(has_matched, "no text has a match of `{own}`");
}

#[test]
fn plain_patterns_agree_with_fancy_regex() {
    for (own, peer) in own::plain_patterns().into_iter().zip(peer::plain_patterns()) {
        assert_agree(own, peer);
    }
}

#[test]
fn fancy_patterns_agree_with_fancy_regex() {
    for (own, peer) in own::fancy_patterns().into_iter().zip(peer::fancy_patterns()) {
        assert_agree(own, peer);
    }
}

fn insides_of_characters(text: &str) -> impl Iterator<Item = usize> {
    (0..text.len()).filter(|&pos| !text.is_char_boundary(pos))
}

#[test]
fn a_search_from_inside_a_character_goes_on_from_its_end() {
    let patterns = own::plain_patterns().into_iter().chain(own::fancy_patterns());
    // `\G` can tell the two starts apart. The next test has it.
    for regex in patterns.filter(|regex| !regex.as_str().contains(r"\G")) {
        for text in &texts() {
            for pos in insides_of_characters(text) {
                let inside = own::search_from(regex, text, pos).unwrap();
                let end = (pos..).find(|&at| text.is_char_boundary(at)).unwrap();
                let after = own::search_from(regex, text, end).unwrap();
                // The first line shows the position itself.
                assert_eq!(inside[1..], after[1..], "`{regex}` on {text:?} from {pos}");
            }
        }
    }
}

#[test]
fn no_match_splits_a_character() {
    for regex in own::fancy_patterns() {
        for text in &texts() {
            for pos in insides_of_characters(text) {
                let Some(found) = regex.find_from_pos(text, pos).unwrap() else { continue };
                assert!(text.get(found.range()).is_some(), "`{regex}` on {text:?} from {pos}");
            }
        }
    }
    // In fancy-regex one does.
    let peer = fancy_regex::Regex::new("(?!a)").unwrap();
    assert_eq!(peer.find_from_pos("é", 1).unwrap().unwrap().range(), 1..1);
}

#[test]
fn templates_and_escapes_agree_with_fancy_regex() {
    let signs = ["$", "$", "$", "${", "{", "}", "}", "\\", "\\", "\\g<", ">", ">"];
    let names = ["0", "1", "2", "3", "n", "g", "é1", "_", "٣", "99999999999999999999"];
    let others = ["-", "+", " ", "\n", "\t", "€"];
    let mut templates = random_texts(&[&signs[..], &names, &others].concat(), 4_000, 7);
    templates.extend(('\0'..='\x7F').flat_map(|ascii| [format!("{ascii}"), format!("${ascii}.")]));
    for template in templates {
        assert_same(own::expand(&template), peer::expand(&template), &format!("{template:?}"));
    }
}

#[test]
fn a_mistake_in_a_template_is_named() {
    let message =
        |template| Expander::default().check(template, regex!("(?<n>a)")).unwrap_err().to_string();
    assert_eq!(
        message("$n ${n"),
        "the `$` at byte 3 of the template refers to no group; write `$$` for the character itself"
    );
    assert_eq!(message("$m"), "the pattern has no group called `m`");
    assert_eq!(message("$1"), "the pattern has named groups, so give the name and not the number");
}

#[test]
fn code_for_older_versions_of_fancy_regex_compiles() {
    fn count(matches: Matches<'_, '_>) -> usize {
        matches.count()
    }
    let word = regex!(r"\w+");
    assert_eq!(count(word.find_iter("a b")), 2);
    assert_eq!(word.replace("a b", |caps: &Captures| caps[0].repeat(2)), "aa b");
    assert_eq!(&word.captures(&String::from("a b")).unwrap().unwrap()[0], "a");
    assert!(word.is_match(&Cow::from("a")).unwrap());
}

#[test]
fn a_regex_is_a_value_that_is_known_at_compile_time() {
    static BORROWED: &Regex = regex!(concat!("a", "b"),);
    const OWNED: [Regex; 2] = [*regex!("c"), *regex!(include_str!("pattern.txt"))];
    fn generic<T: AsRef<str>>(text: T) -> bool {
        regex!("d").is_match(&text).unwrap()
    }
    assert_eq!(BORROWED.as_str(), "ab");
    assert_eq!(OWNED.map(|regex| regex.as_str()), ["c", include_str!("pattern.txt")]);
    assert!(generic("d"));
}

#[test]
#[should_panic(expected = "no group at index '1'")]
fn indexing_a_group_that_took_no_part_panics_as_in_fancy_regex() {
    _ = &regex!("(a)?b").captures("b").unwrap().unwrap()[1];
}

#[test]
fn a_search_that_fancy_regex_gives_up_is_answered() {
    let text = "ab".repeat(40);
    let peer = fancy_regex::Regex::new("(?:a|b|ab)*(?=c)(?!d)").unwrap();
    assert!(peer.is_match(&text).is_err());
    assert!(!regex!("(?:a|b|ab)*(?=c)(?!d)").is_match(&text).unwrap());
}

#[test]
fn the_last_group_of_a_look_behind_is_served_first() {
    let pattern = regex!(r"(?<=(\w+)(\d+))!");
    let own = pattern.captures("a123!").unwrap().unwrap();
    assert_eq!([&own[1], &own[2]], ["a", "123"]);
    let peer = fancy_regex::Regex::new(pattern.as_str()).unwrap();
    let peer = peer.captures("a123!").unwrap().unwrap();
    assert_eq!([&peer[1], &peer[2]], ["a12", "3"]);
}
