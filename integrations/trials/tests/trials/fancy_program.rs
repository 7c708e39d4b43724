//! A program that uses all of the API of `regc::fancy`. This file is compiled for fancy-regex and
//! for regc, and its parent has the import and the constructor that differ.
//!
//! Each public function returns a transcript, with one line for each answer.

use std::borrow::Cow;
use std::ops::Range;

use super::api::{
    self, CaptureMatches, CaptureNames, Captures, CompileError, Error, Expander, Input, Match,
    Matches, NoExpand, ParseError, Regex, RegexInput, Replacer, ReplacerRef, Result, RuntimeError,
    Split, SplitN, SubCaptureMatches,
};
use super::regex;

/// The lines `expression = value`, for a transcript.
macro_rules! answers {
    ($($answer:expr),* $(,)?) => {
        vec![$(format!("{} = {:?}", stringify!($answer), $answer)),*]
    };
}

/// Patterns that the `regex` crate has too.
pub fn plain_patterns() -> Vec<&'static Regex> {
    vec![
        regex!(""),
        regex!("a*"),
        regex!(r"(?<n>\d+)-(\d)?"),
        regex!(r"\b|(?<é>é)"),
        regex!(r"(?m)^(\w)(\w)?|,$"),
    ]
}

/// Patterns that only fancy-regex has, or that it reads in its own way.
pub fn fancy_patterns() -> Vec<&'static Regex> {
    vec![
        regex!(r"\s+(?!\S)|\s"),
        regex!(r"(?<!a)"),
        regex!(r"(?<=\d)(?=(?:\d{2})+(?!\d))"),
        regex!(r"\d{1,2}+1|a++a|(?>a|ab)b"),
        regex!(r#"(?<n>["'])(.*?)\k<n>"#),
        regex!(r"\w\Z|a{,2}b|{"),
        // Groups before the match, after it, and in a look-around that must fail.
        regex!(r"(?<=(?<n>[aé])(.))\w"),
        regex!(r"(?=(\w+)(,)?)"),
        regex!(r"(?<=(\d).)(\d)(?=(.*))"),
        regex!(r"(?!(?<n>a)b)(\w)"),
        // Groups that share a name, that have a number as their name, and that can take no part.
        regex!(r"(?<n>a)|(?<n>b)"),
        regex!(r"(?<2>a)?(\w)"),
        //DUP        regex!(r"(?<n>a)|(?<n>b)"),
        regex!(r"(a)(?<n>b){0}"),
        // The match begins after its scan, or only where the last one ended.
        regex!(r"(\w)\K(\d)"),
        regex!(r"a\K"),
        regex!(r"\G(\w)"),
        regex!(r"\G\d*"),
    ]
}

fn groups(caps: &Captures<'_, str>) -> Vec<Option<Range<usize>>> {
    let groups: SubCaptureMatches<'_, '_, str> = caps.iter();
    groups.map(|group| group.map(Range::from)).collect()
}

fn spans(matches: Matches<'_, '_, str>) -> Result<Vec<Range<usize>>> {
    matches.map(|found| Ok(found?.range())).collect()
}

fn all_groups(matches: CaptureMatches<'_, '_, str>) -> Result<Vec<Vec<Option<Range<usize>>>>> {
    matches.map(|caps| Ok(groups(&caps?))).collect()
}

fn pieces<'h>(split: Split<'_, 'h>) -> Result<Vec<&'h str>> {
    split.collect()
}

fn first_pieces<'h>(split: SplitN<'_, 'h>) -> Result<Vec<&'h str>> {
    split.collect()
}

fn first<'t, S: Input + ?Sized>(regex: &Regex, text: &'t S) -> Option<S::Match<'t>> {
    regex.find(text).unwrap()
}

/// What a pattern says of itself.
pub fn describe(regex: &Regex) -> Vec<String> {
    fn is_shareable<T: Clone + Send + Sync + Unpin + 'static>(value: &T) -> T {
        value.clone()
    }
    let names: CaptureNames<'_> = regex.capture_names();
    answers![
        regex,
        is_shareable(regex).as_str(),
        format!("{regex} {regex:>40} {regex:#?}"),
        regex.captures_len(),
        names.collect::<Vec<_>>(),
    ]
}

/// The searches of all of `text`.
pub fn search(regex: &Regex, text: &str) -> Result<Vec<String>> {
    let owned = String::from(text);
    let mut lines = answers![
        regex.is_match(text),
        regex.is_match(&owned),
        regex.is_match(&&text),
        regex.find(text),
        first(regex, &owned).map(<&str>::from),
        spans(regex.find_iter(text)),
        regex.find_iter(&owned).text(),
        regex.find_iter(text).regex(),
        all_groups(regex.captures_iter(text)),
        regex.captures_iter(&owned).count(),
        regex.captures_iter(text).text(),
        regex.captures_iter(text).regex(),
        pieces(regex.split(text)),
    ];
    for limit in 0..4 {
        let split = regex.splitn(text, limit);
        lines.extend(answers![split.size_hint(), first_pieces(split)]);
    }
    if let Some(caps) = regex.captures(text)? {
        let whole: Match<'_> = caps.get(0).unwrap();
        let of_string: Captures<'_, String> = regex.captures(&owned)?.unwrap();
        lines.extend(answers![
            (whole.start(), whole.end(), whole.as_str()),
            Some(whole) == regex.find(text)?,
            groups(&caps),
            caps.len(),
            caps.get(caps.len()),
            caps.name("missing"),
            caps.name("n").map(|group| (group, &caps["n"])),
            &caps[0],
            caps.input_as_bytes(),
            of_string.iter().collect::<Vec<_>>(),
        ]);
    }
    Ok(lines)
}

/// The searches of `text` from `pos` on.
pub fn search_from(regex: &Regex, text: &str, pos: usize) -> Result<Vec<String>> {
    let input: RegexInput<'_, str> = RegexInput::from(text).from_pos(pos);
    Ok(answers![
        (input.haystack(), input.start(), input.get_range()),
        regex.find_from_pos(text, pos),
        regex.captures_from_pos(text, pos)?.as_ref().map(groups),
        regex.is_match_input(input.clone()),
        regex.find_input(input.clone()),
        regex.captures_input(input.clone())?.as_ref().map(groups),
        spans(regex.find_iter_input(input.clone())),
        all_groups(regex.captures_iter_input(input)),
    ])
}

/// Replaces each match by its number.
struct Counter {
    count: usize,
}

impl Replacer for Counter {
    fn replace_append(&mut self, caps: &Captures<'_, str>, dst: &mut String) {
        self.count += 1;
        // `dst` has the result so far.
        *dst += &format!("<{} {} {}>", self.count, dst.len(), &caps[0]);
    }
}

/// Shows whether `text` was copied.
fn with_owner(text: Cow<'_, str>) -> String {
    format!("{text:?}, borrowed: {}", matches!(text, Cow::Borrowed(_)))
}

/// Replacing with each kind of replacer.
pub fn replace(regex: &Regex, text: &str) -> Vec<String> {
    let template = String::from("[$1|$n]");
    let borrowed = Cow::from("$0$0");
    let mut counter = Counter { count: 0 };
    let lent: ReplacerRef<'_, Counter> = counter.by_ref();
    answers![
        with_owner(regex.replace(text, "-")),
        with_owner(regex.replace(text, &template)),
        regex.replace_all(text, template),
        regex.replace_all(text, &borrowed),
        regex.replace_all(text, borrowed),
        regex.replace_all(text, NoExpand("$1")),
        regex.replace_all(text, |caps: &Captures<'_, str>| format!("{:?}", groups(caps))),
        regex.replacen(text, 2, ""),
        regex.replacen(text, 2, lent),
        regex.try_replacen(text, 0, counter.by_ref()),
        regex.try_replacen(text, 3, "$2"),
        counter.count,
    ]
}

/// An error without its message, whose words differ.
fn kind(error: Error) -> String {
    let as_trait: &(dyn std::error::Error + Send + Sync) = &error.clone();
    assert!(!as_trait.to_string().is_empty());
    match error {
        Error::ParseError(at, ParseError::GeneralParseError(_)) => format!("unreadable at {at}"),
        Error::CompileError(cause) => match *cause {
            CompileError::InvalidBackref(number) => format!("no group {number}"),
            CompileError::InvalidGroupNameBackref(name) => format!("no group called {name}"),
            other => format!("{:?}", Error::from(other)),
        },
        Error::RuntimeError(RuntimeError::BacktrackLimitExceeded | RuntimeError::StackOverflow) => {
            "gave up".into()
        }
        other => panic!("{other}"),
    }
}

/// All that can be done with `template`, in both notations.
pub fn expand(template: &str) -> Vec<String> {
    let mut lines = answers![api::escape(template), with_owner(api::escape(template))];
    for regex in [regex!("(?<n>a)(?<é1>b)(?<g>x)?"), regex!("(a)(x)?(b)")] {
        let caps = regex.captures("-ab-").unwrap().unwrap();
        let mut expanded = String::from(">");
        caps.expand(template, &mut expanded);
        lines.extend(answers![expanded, regex.replace_all("ab ab", template)]);
        for expander in [Expander::default(), Expander::python()] {
            let mut appended = String::from(">");
            let mut bytes = vec![0xFF];
            expander.append_expansion(&mut appended, template, &caps);
            lines.extend(answers![
                appended,
                expander.expansion(template, &caps),
                expander.write_expansion_vec(&mut bytes, template, &caps),
                bytes,
                with_owner(expander.escape(template)),
                expander.check(template, regex).map_err(kind),
            ]);
        }
    }
    lines
}
