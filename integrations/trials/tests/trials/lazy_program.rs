//! Every macro of lazy-regex, as programs use them. This file is compiled for lazy-regex and for
//! regc, and its parent has the `use` that differs.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::num::ParseIntError;
use std::pin::pin;
use std::task::{Context, Waker};

use super::library::{self, *};

static OWNED: Lazy<Regex> = lazy_regex!(r"(?<word>[a-z]+) (\d)?"i);
static BORROWED: &Lazy<Regex> = regex!("^a.b$"ms);
static RAW: Lazy<BytesRegex> = lazy_regex!(r"(?-u)\xFF|k"Bi);
static BYTES: Lazy<BytesRegex> = bytes_lazy_regex!("b+"U);
static OTHER: Lazy<BTreeMap<u8, &Regex>> = Lazy::new(|| BTreeMap::from([(1, &*OWNED)]));

/// What each call has given, with the call.
#[derive(Default)]
struct Transcript {
    lines: Vec<String>,
}

macro_rules! record {
    ($transcript:ident: $($call:expr;)*) => {
        $($transcript.add(stringify!($call), $call);)*
    };
}

impl Transcript {
    fn add(&mut self, call: &str, result: impl Debug) {
        self.lines.push(format!("{call} → {result:?}"));
    }
}

/// A `Replacer` of the program's own.
struct Lengths;

impl regex::Replacer for Lengths {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
        *dst += &caps[0].len().to_string();
    }
}

fn first<A, B: Default>(value: A) -> A {
    B::default();
    value
}

fn described(regex: &Regex, text: &str) -> String {
    format!("{regex} {} {:?}", regex.captures_len(), regex.captures(text))
}

fn values(out: &mut Transcript, text: &str) {
    let bytes = text.as_bytes();
    record! { out:
        described(&OWNED, text);
        described(BORROWED, text);
        described(Lazy::force(&OWNED), text);
        described(&(*OWNED).clone(), text);
        described(OTHER[&1], text);
        described(regex!("a b # no c\n | (k) "xi), text);
        described(library::regex!("a+|b"Uii), text);
        RAW.find(bytes);
        BYTES.find(bytes);
        regex!("K"iB).find(bytes);
        bytes_regex!("K"i).find(bytes);
        regex::escape(text);
    }
}

fn searches(out: &mut Transcript, text: &str) {
    let owned = text.to_string();
    let bytes = &[text.as_bytes(), b"\xFF"].concat();
    record! { out:
        regex_is_match!("^AB"i, text,);
        regex_is_match!(r"\d"B, bytes);
        regex_is_match!("a", first::<&str, BTreeMap<u8, fn() -> u8>>(text));
        regex_is_match!("a", if text.len() < 3 { "a" } else { text });
        bytes_regex_is_match!(r"(?-u)b\xFF", bytes);
        regex_find!(r"\d+", &owned);
        regex_find!(r"[A-Z]+", &text.to_uppercase());
        regex_find!(r"\d+"B, bytes);
        bytes_regex_find!("é|k", bytes,);
        regex_captures!("a|b", text);
        regex_captures!(r"(a)|(?<b>b)(\d)?", &owned);
        regex_captures!("(a)(b){0}", text);
        regex_captures!(r"[(](?:a)\(?|1", text);
        bytes_regex_captures!(r"(\d)?(b)"i, bytes);
        regex_captures_iter!(r"(\w)(\d)", text).map(|caps| caps.extract::<2>()).collect::<Vec<_>>();
    }
    if let Some((_, letter)) = regex_captures!("([A-Z])", &text.to_uppercase()) {
        out.add("a group of a temporary", letter);
    }
}

fn replacements(out: &mut Transcript, text: &str) {
    let bytes = text.as_bytes();
    let is_borrowed = |result| matches!(result, Cow::Borrowed(_));
    let named = |caps: &Captures| caps[0].repeat(2);
    let mut count = 0;
    let mut copied = 0;
    record! { out:
        regex_replace!(r"(\w)(\d)", text, "$2$1");
        regex_replace_all!("(?<x>A)"i, text, format!("<${{x}}{}>", 1),);
        regex_replace_all!("b+", text, Lengths);
        regex_replace_all!("b+", text, regex::NoExpand("$0"));
        regex_replace_all!("b+", text, named);
        regex_replace!("(a)|(b)", text, |_, a, b| format!("[{a}|{b}]"));
        regex_replace_all!("(a)(b)?", text, |_: &str, _, b: &str,| -> String { b.to_uppercase() });
        regex_replace_all!("", text, |_| "-");
        regex_replace_all!(r"\d", text, |_| { count += 1; count.to_string() });
        regex_replace_all!(r"\d", text, move |_| { copied += 1; copied.to_string() });
        regex_replace_all!("(a+)", text, |_, a| regex_replace!("a", a, "b").into_owned());
        is_borrowed(regex_replace_all!("k", text, |_| ""));
        bytes_regex_replace!("(a)", bytes, b"$1$1");
        bytes_regex_replace_all!("(a)|b", bytes, |all: &[u8], a: &[u8]| [all, a].concat());
        regex_remove!("b+", text);
        regex_remove!("b*", text);
        regex_remove_all!("A|b"i, text,);
        regex_remove_all!(r"\d*", text);
        is_borrowed(regex_remove!("b+", text));
        is_borrowed(regex_remove_all!("[ab]", text));
        bytes_regex_remove!("b+", bytes);
        bytes_regex_remove_all!("[ab]", bytes);
        remove_match(&OWNED, text);
        bytes_remove_all_matches(&BYTES, bytes);
    }
}

fn early(text: &str) -> Result<Option<u8>, ParseIntError> {
    let small = regex_if!(r"(?<number>\d+)", text, number.parse::<u8>()?);
    let other: Option<u8> = regex_switch!(text,
        "^a" => return Ok(Some(0)),
        "(?<letter>k)" => letter.parse()?,
    );
    Ok(small.or(other))
}

async fn awaiting(text: &str) -> Option<usize> {
    let length = async |part: &str| part.len();
    regex_switch!(text, "(?<run>b+)" => length(run).await).or(regex_if!(
        "(?<run>a+)",
        text,
        length(run).await
    ))
}

fn branches(out: &mut Transcript, text: &str) {
    // The pattern comes from the caller, and the code that uses its group from the macro.
    macro_rules! length_of_n {
        ($pattern:literal, $outer:expr) => {
            regex_if!($pattern, text, (n.len(), $outer))
        };
    }
    let n = "outer";
    let bytes = text.as_bytes();
    let evaluations = Cell::new(0);
    let counted = || {
        evaluations.set(evaluations.get() + 1);
        text
    };
    let mut seen = Vec::new();
    regex_if!("(?<one>a)|(?<other>b)", text, {
        seen.push([one, other]);
    });
    let context = &mut Context::from_waker(Waker::noop());
    record! { out:
        seen;
        regex_if!(r"(\w)(?<Big>\d)(?<unused>.)?", text, format!("{Big}"),);
        regex_if!("(?<größe>B)"i, &text.to_uppercase(), größe.len());
        regex_if!("a", text, |x: u8, y: u8| x + y).map(|add| add(1, 2));
        regex_if!("a", text, Ok(1u8) as Result<u8, u8>);
        bytes_regex_if!("(?<run>b+)", bytes, run);
        length_of_n!("(?<n>b+)", n);
        regex_switch!(counted(),
            "^K"i => 1.to_string(),
            r"(?<digit>\d)" => { digit.repeat(2) }
            "(?<a>a)(?<b>b)?" => match b { "" => a.into(), _ => format!("{a}, {b}") }
            "b" => first::<_, u8>(String::new())
        );
        evaluations.get();
        bytes_regex_switch!(bytes, "^a" => &bytes[..1], "(?<rest>b.*)" => rest,);
        early(text);
        pin!(awaiting(text)).poll(context);
    }
}

pub fn transcript(text: &str) -> Vec<String> {
    let mut out = Transcript::default();
    for part in [values, searches, replacements, branches] {
        part(&mut out, text);
    }
    out.lines
}
