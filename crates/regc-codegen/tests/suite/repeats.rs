//! Emitted code for rows of repeated classes. Their long bounds are what cover automata
//! and the filters on lengths are for, and random patterns seldom have them.

use fastrand::Rng;
use regc_codegen::{Builder, Kernel};

use crate::differential::search_case;
use crate::support::emitted::{Case, assert_agree};
use crate::support::oracle::Oracle;
use crate::support::plans::{LEVELS, at_level, has, missing};
use crate::support::random;
use crate::support::size::Size;

/// Each class with some of its members.
const CLASSES: [(&str, &str); 12] = [
    ("[a-z]", "amz"),
    ("[0-9a-f]", "09af"),
    ("[A-Za-z_]", "AZaz_"),
    ("[a-z.]", "a."),
    (r"\w", "a0я中𝛃"),
    (".", "a ,я中🦀"),
    ("[^,;]", "a\n\0\x7Fé"),
    ("[@.]", "@."),
    ("[а-дя]", "адя"),
    (r"\p{Lu}", "AЯ"),
    (r"\p{Han}", "中文𠀀"),
    ("[。の ]", "。の "),
];
const FAULTS: [&[u8]; 9] =
    [b"\n", b",", b"`", b"\x80", b"\xD0", b"\xE4", b"\xE4\xB8", b"\xE4a\xAD", "€".as_bytes()];

/// A class, with the least and the most copies.
type Part = (usize, usize, Option<usize>);

fn parts(rng: &mut Rng) -> Vec<Part> {
    let part = |rng: &mut Rng| {
        let least = [0, 1, 1, 1, 2, 3, 20, 33][rng.usize(..8)];
        let more = [Some(0), Some(0), Some(5), Some(30), Some(63), None, None][rng.usize(..7)];
        (rng.usize(..CLASSES.len()), least, more.map(|more| least + more))
    };
    (0..rng.usize(1..4)).map(|_| part(rng)).collect()
}

fn pattern(parts: &[Part]) -> String {
    let spell = |&(class, least, most): &Part| {
        format!("{}{{{least},{}}}", CLASSES[class].0, most.map_or(String::new(), |n| n.to_string()))
    };
    parts.iter().map(spell).collect()
}

/// Copies of each part's members, often as many as one of its bounds or one off, and at times a fault.
fn near_match(rng: &mut Rng, parts: &[Part]) -> Vec<u8> {
    let mut input = Vec::new();
    let keeps_to_ascii = rng.bool();
    for &(class, least, most) in parts {
        let all = CLASSES[class].1;
        let is_allowed =
            |c: &char| c.is_ascii() || !keeps_to_ascii || !all.starts_with(|c: char| c.is_ascii());
        let members: Vec<_> = all.chars().filter(is_allowed).collect();
        let most = most.unwrap_or(least + 70);
        let counts = [least.max(1) - 1, least, least, rng.usize(least..=most), most, most + 1];
        for _ in 0..counts[rng.usize(..counts.len())] {
            input.extend(members[rng.usize(..members.len())].to_string().bytes());
        }
    }
    if rng.u32(..4) == 0 {
        let at = if rng.bool() { input.len() } else { rng.usize(..=input.len()) };
        input.splice(at..at, FAULTS[rng.usize(..FAULTS.len())].iter().copied());
    }
    input
}

fn accepts_case(pattern: &str, builder: Builder, inputs: &[Vec<u8>]) -> Case {
    let expected = Oracle::new(pattern, false).verdicts(inputs);
    Case { name: pattern.into(), builder, asker: "accepts", expected }
}

in_two_sizes!(random_rows_of_repeats_agree_with_regex);
fn random_rows_of_repeats_agree_with_regex(size: Size) {
    let mut unseen = vec!["cover", "long_run", "shift_or", "stride: --kernel"];
    for mut batch in size.batches(50, Rng::with_seed) {
        let mut cases = Vec::new();
        for rng in &mut batch {
            let parts = parts(rng);
            let level = LEVELS[rng.usize(..4)];
            let pattern = pattern(&parts);
            let inputs = (0..200).map(|_| near_match(rng, &parts)).collect::<Vec<_>>();
            cases.push(accepts_case(
                &pattern,
                at_level(Builder::pattern(&pattern), level),
                &inputs,
            ));
            let texts: Vec<_> =
                inputs.chunks(10).map(<[_]>::concat).chain(inputs[..40].to_vec()).collect();
            let kernel = (rng.u32(..4) == 0).then_some(Kernel::Stride);
            let pattern = random::pick(rng, &["", "", r"\b", r"(?-u:\b)"]).to_string() + &pattern;
            cases.push(search_case(&pattern, false, level, kernel, &texts));
        }
        // rustc would take long over the largest.
        cases.retain(|case| case.builder.generate().is_ok_and(|source| source.len() < 1 << 19));
        assert!(cases.len() > 3 * batch.len() / 2, "only {} cases are small enough", cases.len());
        unseen = missing(cases.iter().map(|case| &case.builder), &unseen);
        assert_agree(&cases, false);
    }
    assert!(unseen.is_empty() || !size.is_long(), "no pattern had {unseen:?}");
}

#[test]
fn pairs_find_each_fault_at_each_place_of_each_length() {
    let mut inputs = Vec::new();
    for length in 1..134 {
        let whole: Vec<u8> =
            b"#".iter().chain(b"09af".iter().cycle()).copied().take(length).collect();
        for (at, fault) in (0..length).flat_map(|at| (*b"/:g\xE1").map(|fault| (at, fault))) {
            inputs.push([&whole[..at], &[fault], &whole[at + 1..]].concat());
        }
        inputs.extend([[&whole, "é".as_bytes()].concat(), whole]);
    }
    let patterns = ["#[0-9a-f]*", "#[0-9a-f]{4,33}", "[#/][0-9a-fé]{127,129}", "[^g]+"];
    let cases = patterns.map(|pattern| accepts_case(pattern, Builder::pattern(pattern), &inputs));
    assert_eq!(
        missing(cases.iter().map(|case| &case.builder), &["shift_dfa", "pair_table"]),
        [""; 0]
    );
    assert_agree(&cases, true);
}

#[test]
fn a_cover_keeps_every_bound_that_a_short_input_can_reach() {
    let mut inputs = Vec::new();
    for (name, host) in (0..68).flat_map(|name| (0..68 - name).map(move |host| (name, host))) {
        for end in [
            1,
            2,
            24,
            25,
            64_usize.saturating_sub(name + host + 2),
            65_usize.saturating_sub(name + host + 2),
        ] {
            inputs.push(
                format!("{}@{}.{}", "n".repeat(name), "h".repeat(host), "e".repeat(end))
                    .into_bytes(),
            );
        }
    }
    inputs.extend(["é@h.ee", "n@hhhhhhhhh.éé", "n@h.e€"].map(Vec::from));
    let patterns = [
        r"[a-z]{1,64}@[a-z.]{1,63}\.[a-z]{2,24}",
        r"\w{1,50}@[a-z.]{1,50}\.\w{2,50}",
        r"[a-z]{1,40}@[a-z.]{1,40}\.[a-z]{2,40}",
    ];
    let cases = patterns.map(|pattern| accepts_case(pattern, Builder::pattern(pattern), &inputs));
    assert!(cases.iter().all(|case| has(&case.builder, "cover")));
    assert_agree(&cases, true);
}
