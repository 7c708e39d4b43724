//! Look-around in the macros that have the API of the `regex` crate.

use regc::{regex, regex_set};

#[test]
fn the_syntax_is_that_of_fancy_regex_only_where_a_pattern_needs_it() {
    assert!(regex!(r"\d{1,3}+0").is_match("100"));
    assert!(!regex!(r"(?<!x)\d{1,3}+0").is_match("100"));
    assert!(!regex!("(?>a|ab)c").is_match("abc"));
    assert_eq!(regex!(r#"(["']).*?\1"#).find(r#"a "it's" b"#).unwrap().range(), 2..8);
    assert_eq!(regex!(r"a\Z").find("aa\n").unwrap().range(), 1..2);
}

#[test]
fn bytes_take_look_around() {
    let framed = regc::bytes::regex!(r"(?<=\x02)[a-z]+(?!\d)");
    let spans = framed.find_iter(b"\xFF\x02abc1 d \x02e\xFF").map(|found| found.range());
    assert_eq!(spans.collect::<Vec<_>>(), [2..4, 10..11]);
    let raw = regc::bytes::regex!(r"(?-u)(?<=\xFF).(?!\xFE)");
    assert_eq!(raw.find(b"\xFF\x80\xFE\xFF\x81").unwrap().range(), 4..5);
}

#[test]
fn sets_take_look_around() {
    let set = regex_set![r"\d+(?=px)", r"(?<=#)\w+", r"\d{1,3}+0"];
    assert!(set.matches("12px").iter().eq([0]));
    assert!(set.matches("#12 px").iter().eq([1]));
    // Each member has its own syntax, so the last is a repeat of a repeat.
    assert!(set.matches("100").iter().eq([2]));
    assert!(set.matches_at("#a", 1).iter().eq([1]));
    let tokens = set.find_iter("#a 3px").map(|(member, found)| (member, found.as_str()));
    assert_eq!(tokens.collect::<Vec<_>>(), [(1, "a"), (0, "3")]);
    assert!(regc::bytes::regex_set!["a(?!b)", "(?<=a)b"].matches(b"\xFFab").iter().eq([1]));
}

#[test]
fn a_group_may_lie_outside_its_match() {
    let middle = regex!(r"(?<=(?<before>\w)-)\w(?=-(\w+))");
    let text = "a-b-cd";
    let caps = middle.captures_at(text, 2).unwrap();
    assert_eq!(caps.extract(), ("b", ["a", "cd"]));
    assert_eq!(
        format!("{caps:?}"),
        r#"Captures({0: 2..3/"b", 1/"before": 0..1/"a", 2: 4..6/"cd"})"#
    );
    assert_eq!(middle.replace_all(text, "$2$before"), "a-cda-cd");

    let mut locations = middle.capture_locations();
    assert_eq!(middle.captures_read(&mut locations, text).unwrap().range(), 2..3);
    assert_eq!([locations.get(1), locations.get(2)], [Some((0, 1)), Some((4, 6))]);
}

#[test]
fn a_group_in_a_negative_look_around_takes_no_part() {
    let pattern = regex!(r"(?!(a))(\w)");
    assert_eq!(pattern.captures_len(), 3);
    assert_eq!(pattern.static_captures_len(), Some(2));
    assert_eq!(pattern.captures("ab").unwrap().extract(), ("b", ["b"]));
}

/// A `Captures` keeps 24 groups, and runs the match again for the others.
#[test]
fn a_group_that_was_not_kept_is_found_again() {
    macro_rules! around_many_groups {
        ($before:literal, $after:literal) => {
            regex!(concat!(
                $before,
                "(a)()()()()()()()()()()()()()()()()()()()()()()()(b?)",
                $after
            ))
        };
    }
    for own in [
        around_many_groups!("(?<=", ")-"),
        around_many_groups!("(?=", ")"),
        // From the start of the match, the search would fail, or `\G` would hold where it did not.
        around_many_groups!("(?<!c)", r"\K-"),
        around_many_groups!("(?=", r")(?:\G(.)|(.))"),
        // The search passes over an empty match, or one at which `\G` does not hold.
        around_many_groups!("(?=", r")(?:(?<!-)|\G(.)|-)|(?<!c)\G(-)"),
    ] {
        let peer = fancy_regex::Regex::new(own.as_str()).unwrap();
        for text in ["ab-ab-", "-aab-a-", "cab-aaab--ab"] {
            let own_groups = own
                .captures_iter(text)
                .map(|caps| caps.iter().map(|group| Some(group?.range())).collect::<Vec<_>>());
            let peer_groups = peer.captures_iter(text).map(|caps| {
                caps.unwrap().iter().map(|group| Some(group?.range())).collect::<Vec<_>>()
            });
            let peer_groups: Vec<_> = peer_groups.collect();
            assert!(!peer_groups.is_empty(), "`{own}` on {text}");
            assert_eq!(own_groups.collect::<Vec<_>>(), peer_groups, "`{own}` on {text}");
        }
    }
}
