// Calls of every method of the `regex` API. The same code runs on the `regex` crate in the tests, and
// on emitted code in `driver.rs`.

/// `$re` is the module with the types, and `$own` turns a `&str` into a haystack.
macro_rules! probe_regex {
    ($re:path, $regex:expr, $text:expr, $own:path) => {{
        use $re as re;
        let regex: &re::Regex = $regex;
        let text = $text;
        let mut all = String::new();
        let mut show = |value: &dyn std::fmt::Debug| all += &format!("{value:?} ");
        show(&(regex, regex.to_string(), regex.captures_len(), regex.static_captures_len()));
        show(&(regex.capture_names().len(), regex.capture_names().collect::<Vec<_>>()));
        show(&(regex.is_match(text), regex.find(text), regex.find_iter(text).collect::<Vec<_>>()));
        show(&(regex.captures(text), regex.captures_iter(text).count()));
        for caps in regex.captures_iter(text).take(8) {
            show(&(caps.len(), caps.get_match(), caps.name("n"), caps.get(caps.len()), &caps[0]));
            show(&(
                caps.iter().len(),
                caps.iter().map(|group| Some(group?.range())).collect::<Vec<_>>(),
            ));
            match regex.static_captures_len() {
                Some(1) => show(&caps.extract::<0>()),
                Some(2) => show(&caps.extract::<1>()),
                Some(3) => show(&caps.extract::<2>()),
                _ => {}
            }
        }
        let mut locations = regex.capture_locations();
        for at in (0..=text.len()).take(7) {
            let found = regex.find_at(text, at);
            let shortest = regex.shortest_match_at(text, at);
            show(&(found, regex.is_match_at(text, at), regex.captures_at(text, at)));
            show(&(
                shortest.is_some(),
                shortest <= found.map(|found| found.end()),
                shortest >= Some(at),
            ));
            show(&(regex.captures_read_at(&mut locations, text, at), locations.len()));
            show(&(0..=locations.len()).map(|group| locations.get(group)).collect::<Vec<_>>());
        }
        show(&regex.split(text).collect::<Vec<_>>());
        (0..4).for_each(|limit| show(&regex.splitn(text, limit).collect::<Vec<_>>()));
        for template in [
            "",
            "é",
            "[$0]",
            "$2$1",
            "$n$$1",
            "${1}a$1a$",
            "${n}${}$-${+1}${é}$01${0",
            "$99999999999999999999",
        ] {
            show(&regex.replace_all(text, $own(template)));
        }
        show(&matches!(regex.replace(text, $own("")), std::borrow::Cow::Borrowed(_)));
        show(&(
            regex.replace(text, re::NoExpand($own("$0"))),
            regex.replacen(text, 2, $own("<$0>").to_owned()),
        ));
        let mut count = 0;
        let mut counter = |caps: &re::Captures<'_>| {
            count += 1;
            format!("{count}:{}", caps[0].len())
        };
        (0..2).for_each(|_| show(&regex.replace_all(text, re::Replacer::by_ref(&mut counter))));
        all
    }};
}

macro_rules! probe_set {
    ($set:expr, $text:expr) => {{
        let set = $set;
        let text = $text;
        let mut all = String::new();
        let mut show = |value: &dyn std::fmt::Debug| all += &format!("{value:?} ");
        for at in (0..=text.len()).take(4) {
            show(&(set.is_match_at(text, at), set.matches_at(text, at).iter().collect::<Vec<_>>()));
        }
        let found = set.matches(text);
        show(&(
            set.is_match(text),
            found.matched_any(),
            found.matched_all(),
            found.len(),
            set.is_empty(),
        ));
        show(&(0..set.len()).filter(|&index| found.matched(index)).eq(&found));
        let mut ends = found.clone().into_iter();
        show(&(ends.next(), ends.next_back(), ends.rev().collect::<Vec<_>>()));
        show(&(set.patterns().last(), format!("{set:?}").len()));
        all
    }};
}
