//! `patterns!`, against the `regex` crate and fancy-regex on the same patterns written out.

#![deny(warnings)]

use fastrand::Rng;
use regc::Regex;

mod declared {
    regc::patterns! {
        /// It comes before its definitions.
        pub static HOST = r"(?&ip):(\d+)";
        define ip = r"(?&octet)(?:\.(?&octet)){3}";
        /// A definition may have docs too.
        define octet = concat!("25[0-5]|2[0-4][0-9]", "|1?[0-9]?[0-9]");

        define loud = "(?i)a|b";
        define suffixed = "a"i;
        pub(crate) static FLAGS_STAY_INSIDE = "(?&loud)a|(?&suffixed)b";
        define plain = "a b";
        pub(super) static FLAGS_REACH_INSIDE = "(?&plain) + # not (?&missing), nor [\n | 1"xi;
        define commented = "a(?x) b # to the end";
        define scoped = "(?x: a )#";
        pub static COMMENTS = "(?&commented)1|(?&scoped)(?&plain)?";
        pub static NO_REFERENCES = r"[(?&loud)]\(?&loud\)|\\(?&loud)";
        define pair = "(?<key>[ab])=([0-9])";
        pub static GROUPS = "( )?(?&pair)(?<octet>(?&octet))?";
        define r#type = include_str!("pattern.txt");
        define nothing = "";
        pub const FROM_FILE: &regc::Regex = "(?&type)(?&nothing)*";
        pub static KINDS = ["^(?&octet)$", "b", "(?&plain)"i,];

        #[cfg(test)]
        define sign = "=";
        #[cfg(not(test))]
        define sign = "(";
        #[cfg(test)]
        pub static CHOSEN = "a(?&sign)";
        #[cfg(not(test))]
        pub static CHOSEN = "(?&missing)";
        #[cfg(not(test))]
        pub static ABSENT = include_str!("missing.txt")
    }
}

fn texts() -> impl Iterator<Item = String> {
    let pieces = [
        "a", "b", "A", "B", "a b", " ", "#", "=", "1", "255", "256", ".", "1.2.3.4", ":8", "\\",
        "\n", "&loud)",
    ];
    let mut rng = Rng::with_seed(0);
    (0..3_000).map(move |count| (0..count % 8).map(|_| pieces[rng.usize(..pieces.len())]).collect())
}

#[test]
fn a_reference_is_its_definition_as_a_group() {
    let octet = "(?:25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])";
    let cases: [(&Regex, &str); 8] = [
        (declared::HOST, &format!(r"{octet}(?:\.{octet}){{3}}:(\d+)")),
        (declared::FLAGS_STAY_INSIDE, "[aAbB]a|[aA]b"),
        (declared::FLAGS_REACH_INSIDE, "(?i)(?:a b)+|1"),
        (declared::COMMENTS, "ab1|a#(?:a b)?"),
        (declared::NO_REFERENCES, r"[(?&loud)]\(?&loud\)|\\[aAbB]"),
        (declared::GROUPS, &format!("( )?(?<key>[ab])=([0-9])(?<octet>{octet})?")),
        (declared::FROM_FILE, include_str!("pattern.txt")),
        (declared::CHOSEN, "a="),
    ];
    for (own, written_out) in cases {
        // `as_str` is a pattern that means the same.
        for peer in [written_out, own.as_str()].map(|text| regex::Regex::new(text).unwrap()) {
            assert!(texts().any(|text| peer.is_match(&text)), "{peer} is never tried");
            for text in texts() {
                let [own, peer] =
                    [format!("{:?}", own.captures(&text)), format!("{:?}", peer.captures(&text))];
                assert_eq!(own, peer, "{written_out} in {text:?}");
            }
        }
    }
    let kinds = regex::RegexSet::new([&format!("^{octet}$"), "b", "(?i)a b"]).unwrap();
    for text in texts() {
        assert!(declared::KINDS.matches(&text).iter().eq(kinds.matches(&text)), "in {text:?}");
    }
}

#[test]
fn fancy_patterns_keep_their_own_calls() {
    regc::fancy::patterns! {
        define twin = r"(?<first>[ab])\k<first>";
        define digits = r"\d++";
        static CALLS = r"(?<sign>[=#])(?# not (?&missing)(?&twin)(?&sign)|(?&digits)(?!\.)";
    }
    let peer = r"(?<sign>[=#])(?<first>[ab])\k<first>\g<sign>|\d++(?!\.)";
    let peer = fancy_regex::Regex::new(peer).unwrap();
    for text in texts().chain(["=aa#".into()]) {
        let own = CALLS.find(&text).unwrap().map(|found| found.range());
        assert_eq!(own, peer.find(&text).unwrap().map(|found| found.range()), "in {text:?}");
    }
}

#[test]
fn another_macro_can_write_the_items() {
    macro_rules! tagged {
        ($(#[$attribute:meta])* $visibility:vis $name:ident = $tag:expr) => {
            regc::bytes::patterns! {
                $(#[$attribute])* define tag = $tag;
                $(#[$attribute])* $visibility static $name = "<(?&tag)>";
            }
        };
    }
    tagged!(#[cfg(test)] pub(crate) HIGH = r"(?-u)\xFF|a");
    tagged!(
        #[cfg(not(test))]
        HIGH = "("
    );
    assert!(HIGH.find_iter(b"<\xFF> a> <a>").map(|found| found.start()).eq([0, 7]));
}
