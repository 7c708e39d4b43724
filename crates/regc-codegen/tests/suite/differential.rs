//! Emitted code against the `regex` crate, on random patterns and on patterns that need each plan.
//!
//! `just differential` runs many more: `REGC_PATTERNS` sets how many, from the seed `REGC_SEED`.

use fastrand::Rng;
use regc_codegen::{Api, Builder, Isa, Kernel, Syntax};

use crate::support::emitted::{Case, assert_agree, differences};
use crate::support::oracle::Oracle;
use crate::support::plans::{LEVELS, at_level, has, missing};
use crate::support::random::{self, Grammar};
use crate::support::regc;
use crate::support::size::Size;

const BATCH: u64 = 150;

/// `planned` with `kernel` forced, where that fits.
pub fn with_kernel(planned: Builder, kernel: Option<Kernel>) -> Builder {
    kernel
        .map(|kernel| planned.clone().kernel(kernel))
        .filter(|forced| forced.generate().is_ok())
        .unwrap_or(planned)
}

pub fn search_case(
    pattern: &str,
    bytes: bool,
    level: Option<Isa>,
    kernel: Option<Kernel>,
    inputs: &[Vec<u8>],
) -> Case {
    let builder = at_level(
        Builder::pattern(pattern)
            .syntax(Syntax::Regex)
            .bytes(bytes)
            .api([Api::Find, Api::Captures]),
        level,
    );
    let oracle = Oracle::new(pattern, bytes);
    Case {
        name: format!("{pattern} (bytes: {bytes}, {level:?}, {kernel:?})"),
        builder: with_kernel(builder, kernel),
        asker: "search",
        expected: inputs.iter().map(|input| (input.clone(), oracle.search(input))).collect(),
    }
}

/// The cases of one seed. The seed also picks the kernels and the level of instructions.
pub fn random_cases(seed: u64) -> [Case; 2] {
    let rng = &mut Rng::with_seed(seed);
    let bytes = seed.is_multiple_of(5);
    let pattern = Grammar { bytes, assertions: rng.u32(..3) > 0, lazy: true }
        .pattern(rng, 2 + seed as u32 % 3);
    let inputs: Vec<_> = (0..24)
        .map(|number| random::input(rng, if number < 21 { 1 + number / 2 } else { 150 }))
        .collect();
    let level = LEVELS[rng.usize(..4)];
    let search = search_case(
        &pattern,
        bytes,
        level,
        [
            None,
            None,
            Some(Kernel::Direct),
            Some(Kernel::Stride),
            Some(Kernel::Table),
            Some(Kernel::Packed),
            Some(Kernel::Match),
        ][rng.usize(..7)],
        &inputs,
    );

    let oracle = Oracle::new(&pattern, bytes);
    // What a search matched is often accepted whole.
    let matched = inputs.iter().flat_map(|input| {
        oracle
            .captures(input)
            .into_iter()
            .take(2)
            .map(|groups| input[groups[0].clone().unwrap()].to_vec())
    });
    let mut wholes: Vec<_> = matched.collect();
    // Any number of those are an input that is long enough for every kernel.
    let pattern = if rng.u32(..3) == 0 { format!("(?:{pattern})*") } else { pattern };
    let pieces: Vec<_> = wholes.iter().filter(|piece| !piece.is_empty()).cloned().collect();
    for length in [140, 300, 700, 7_000].into_iter().filter(|_| !pieces.is_empty()) {
        let mut long = Vec::new();
        while long.len() < length {
            long.extend(&pieces[rng.usize(..pieces.len())]);
        }
        let at = rng.usize(..long.len());
        wholes.extend([[&long[..at], &random::input(rng, 1), &long[at..]].concat(), long]);
    }
    let expected = Oracle::new(&pattern, bytes).verdicts(inputs.iter().chain(&wholes));
    let planned = at_level(Builder::pattern(&pattern).syntax(Syntax::Regex).bytes(bytes), level);
    let kernel = [
        Kernel::Shift,
        Kernel::Stride,
        Kernel::Table,
        Kernel::Packed,
        Kernel::Classify,
        Kernel::Shuffle,
        Kernel::Match,
    ]
    .get(rng.usize(..8))
    .copied();
    let builder = with_kernel(planned, kernel);
    [
        search,
        Case {
            name: format!("accepts {pattern} (bytes: {bytes}, {level:?}, {kernel:?})"),
            builder,
            asker: "accepts",
            expected,
        },
    ]
}

in_two_sizes!(random_patterns_agree_with_regex);
fn random_patterns_agree_with_regex(size: Size) {
    let seeds = size.seeds(2 * BATCH);
    let count = seeds.end - seeds.start;
    let mut found = Vec::new();
    let mut left_out = 0;
    for batch in seeds.clone().step_by(BATCH as usize) {
        let mut cases: Vec<_> =
            (batch..(batch + BATCH).min(seeds.end)).flat_map(random_cases).collect();
        cases.retain(|case| match case.builder.generate() {
            Ok(source) => {
                // rustc would take minutes over these.
                left_out += u64::from(source.len() > 1 << 21);
                source.len() <= 1 << 21
            }
            Err(error) => {
                assert!(error.to_string().contains("raise the limit"), "{}: {error}", case.name);
                left_out += 1;
                false
            }
        });
        found.extend(differences(&cases, false));
    }
    println!("{count} patterns, {left_out} sources too large to run, {} differences", found.len());
    assert!(found.is_empty() && left_out <= count / 100, "{}", found.join("\n"));
}

/// Some versions of regex-syntax get these wrong for regc and for `regex` alike, so the oracle is not asked.
#[test]
fn alternatives_that_begin_with_the_same_repeat_keep_their_order() {
    let spans = |pattern, text| regc(["match", "--api=find", pattern, text]).ok();
    assert_eq!(
        spans("[a-z]+ing|[a-z]+s?", "singer"),
        "in \"singer\"\n  0..4 \"sing\"\n  4..6 \"er\"\n"
    );
    assert_eq!(spans("a?ab?c|a?b?", "abc"), "in \"abc\"\n  0..3 \"abc\"\n");
}

/// A pattern for each way to search, with a node that its plan must have and pieces of input.
const PLANS: [(&str, &str, &[&str]); 43] = [
    ("Sherlock Holmes", "probes", &["Sherlock Holmes", "Sherlock", " Holmes", "S"]),
    ("(?i)kiss me", "probes", &["KISS ME", "\u{212A}iſſ me", "kiss", " "]),
    ("Шерлок", "probes", &["Шерлок", "Шер", "лок", "€"]),
    ("north|south|east|west", "direct", &["north", "south", "east", "west", "sout", "e"]),
    (r"(\w+)@(\w+)", "probes: inside a match", &["a", "я", "@", " ", "𝛃"]),
    ("[а-я]{1,3}!", "probes: inside a match", &["я", "жж", "!", "€"]),
    (
        "([A-Za-z]+)'([a-z]+)",
        "probes: inside a match",
        &["I", "abcdefgh", "'", "s", " ", "`", "@[{"],
    ),
    ("[一二三五七九]+年?", "direct", &["一", "二", "九", "年", "丁", "亊", "я"]),
    (r"[jqxz]\w+", "direct", &["j", "q", "x", "z", "a", "h", "я", " "]),
    (r"\p{Han}{3,}[ 。]", "reverse", &["中", "文字", "𠀀", "。", " ", "я", "の"]),
    (r"\b\w{3}\b", "stride", &["a", "bc", "я", " ", "€"]),
    ("(?s).*?needle", "probes: inside a match", &["needle", "need", "\n"]),
    ("[a-z]{8,13}", "shift_or", &["abcd", "z", " ", "é"]),
    (r"\b\w{7,}\b", "shift_or", &["яяя", "ab", "𝛃", " ", "€"]),
    (r"\b\w{1,3}\b", "none", &["я", "жжжжжжжжжжж", "ab", " ", "é", "中", "€"]),
    (r"\b\w{5}\b", "stride", &["я", "жжж", "ab", " ", "𝛃"]),
    (".{24,}", "long_run", &["яяяяя", "abcdefg", "中𝛃", "a", "abc d", "\n"]),
    (r"\d+ [a-z]{20,}", "long_run", &["1 ", "abcdefghij", "klmnopqrstu", "z", "é"]),
    ("(?i)спасибо|пожалуйста", "prefix_hash", &["СПАСИБО", "ᲃпаси", "бᲂ", "пожалуйста", "о"]),
    (r"\b\p{Han}{5}\b|\p{Katakana}{2,}", "stride", &["カ", "ｶ", "中文字", "。", "я", " ", "𠀀"]),
    (r"\p{Lu}\p{Ll}+ \p{Lu}", "stride", &["Я", "яж", " ", "Ab", "ḁ", "Ḁ", "—"]),
    (r"(?mR)^#(\w*)$", "probes: line", &["\n#", "\r", "\n", "#", "a"]),
    (r"(?m)^\w*", "probes: line", &["\n", "a", "я", " "]),
    (r"^(\d+)-", "start", &["1", "-", "٣"]),
    (r"([a-z]+) ?\z", "end", &["a", " ", "bc"]),
    ("[a-z ]+[a-z]", "known", &["a", " ", "bc", "."]),
    (r"([a-z]+) ([a-z]+) [a-z]\b", "reverse", &["a", " ", "bc", "."]),
    (r"(?s).{60}[^a]", "length", &["aaaaaaaaaaaaaaaaaaaaaa", "я", "b"]),
    (r"a\w{30}", "tried", &["a", "bbbbbbbbbb", "яяяяя", " "]),
    ("[a-q][^u-z]{23}x", "tried", &["a", "bbbbbbb", "x", "é"]),
    (
        r"(a[ab]{20})(.*)z|b\b",
        "pike",
        &["a", "b", "abababababababababab", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"],
    ),
    (
        "(foo).{0,50}(bar).{0,50}baz",
        "relaxed: without its large bounds",
        &["foo", "bar", "baz", "яяяяяяяяя", "          "],
    ),
    (
        "([ab]*)a[ab]{40}",
        "pike: where that cannot",
        &["a", "b", "abbabababbbabaaabbbabababbbab", "bbb"],
    ),
    (
        r"(\d+).{1,100}Mobi",
        "pike: second pass",
        &["12", "٣", "Mobi", "                               "],
    ),
    (".*[^A-Z]|([A-Z])", "pike: linear", &["A", "BCDEFGHIJKLMNOPQRSTUVWXYZ"]),
    ("(?:[a-z]+[aeiou]){4}[st]", "stride", &["ba", "ce", "s", " ", "é"]),
    (r"\w+\s\w+\s\w+\s\w+\b,", "stride", &["я", "ab ", "жж ", ",", "€"]),
    ("[0-9]+:[0-9]{2}", "probes: inside a match", &["1", ":", "23", "a"]),
    (
        "(?i)about|there|right|think|never|house|other|where|still|éclair|you|and|how|was|one",
        "prefix_hash",
        &["ABOUT", "ſtill", "thin", "K", "Éclair", " "],
    ),
    (r"\p{Lu}\p{Ll}+", "direct", &["Я", "я", "A", "b", " ", "𝛃"]),
    (r"(?:\b|%)+", "direct", &["z", "%"]),
    ("(?:(a*?)|b)*?c|(|a)+", "direct", &["a", "b", "c"]),
    ("(?:(a)|(b)|(.)){3,}(..)(.)", "direct", &["a", "b", "я", "\n"]),
];

/// A case in safe code for each of the plans.
pub fn plan_cases(size: Size) -> Vec<Case> {
    let rng = &mut Rng::with_seed(1);
    let mut cases = Vec::new();
    let mut unplanned = Vec::new();
    for (pattern, planned, pieces) in size.sample(5, PLANS) {
        let mut inputs = Vec::new();
        for length in (0..210).chain([700, 5_000]) {
            // A match at each distance from the end of the filler, and a dense mixture.
            let mut mixture: Vec<u8> = std::iter::repeat_with(|| random::pick(rng, pieces).bytes())
                .flatten()
                .take(length)
                .collect();
            mixture.extend(if length % 7 == 0 { &b"\n a-b z"[..] } else { b"" });
            let tail: String = (0..4).map(|_| random::pick(rng, pieces)).collect();
            inputs.extend([
                mixture,
                ["~".repeat(length), tail, "~".repeat(length % 3 * 40)].concat().into_bytes(),
            ]);
        }
        let first = search_case(pattern, false, None, None, &inputs);
        unplanned.extend((!has(&first.builder, planned)).then_some((pattern, planned)));
        cases.push(first);
    }
    assert_eq!(unplanned, []);
    cases
}

in_two_sizes!(each_plan_agrees_with_regex_at_every_length_and_level);
fn each_plan_agrees_with_regex_at_every_length_and_level(size: Size) {
    let mut cases = Vec::new();
    for first in plan_cases(size) {
        let has_vector_filter = has(&first.builder.clone().simd(true), "teddy");
        for level in
            LEVELS[1..].iter().filter(|&&level| has_vector_filter || level == Some(Isa::Sse2))
        {
            let name = format!("{} at {level:?}", first.name);
            let builder = at_level(first.builder.clone(), *level);
            cases.push(Case { name, builder, asker: "search", expected: first.expected.clone() });
        }
        cases.push(first);
    }
    assert_agree(&size.sample(3, cases), true);
}

/// Such a search tests no first byte, so nothing else keeps it from beginning inside a character.
#[test]
fn matches_that_cover_the_text_begin_only_at_characters() {
    let patterns =
        [r"\w+|\s+|(?s:.)", r"(\b)?(?s:.)", r" ?\pL+|\B[^\pL]|(\d)|\W\W?", r"(\s*\n)|[^\n]"];
    let pieces: [&[u8]; 10] = [
        b"ab",
        b" ",
        b"\n",
        b"7",
        "я".as_bytes(),
        "中".as_bytes(),
        "𝛃".as_bytes(),
        "€".as_bytes(),
        b"\xE4\xB8",
        b"\x80",
    ];
    let rng = &mut Rng::with_seed(1);
    let mut text_of =
        |length| (0..length).flat_map(|_| pieces[rng.usize(..pieces.len())].to_vec()).collect();
    let inputs: Vec<_> = (0..60).map(|number| text_of(number % 20)).collect();
    let mut cases = Vec::new();
    for pattern in patterns {
        for kernel in [None, Some(Kernel::Table)] {
            let case = search_case(pattern, false, None, kernel, &inputs);
            assert_eq!(
                missing([&case.builder], &["none: the matches cover"]),
                [""; 0],
                "{pattern}"
            );
            cases.push(case);
        }
    }
    assert_agree(&cases, false);
}
