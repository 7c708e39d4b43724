//! Writes random lexers: some for both logos and regc, and some with look-around. `REGC_PATTERNS`
//! sets how many, from the seed `REGC_SEED`.

use std::path::Path;
use std::{env, fs};

use fastrand::Rng;
use regc_backend::hosted::{self, TokenRule};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: [&str; 16] = [
        "a", "a", "b", "b", "s", "k", "[ab]", "[^a]", " ", "é", "я", "[а-в]", "€", "[a-z]",
        "(?i:s)", "[0-9]",
    ];
    let sub = |rng: &mut Rng| pattern(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u32(..8) } {
        0 => pick(rng, &ATOMS).into(),
        1..=4 => sub(rng) + &sub(rng),
        5 => format!("(?:{}|{})", sub(rng), sub(rng)),
        _ => format!("({}){}", sub(rng), pick(rng, &["*", "+", "?", "{2}", "{1,3}", "+?", "*?"])),
    }
}

/// An attribute, and the rule that it stands for.
fn rule(rng: &mut Rng, has_keywords: bool, ignores_case: bool) -> (String, TokenRule) {
    let mut rule = TokenRule::default();
    let mut attribute = if rng.u32(..4) < if has_keywords { 3 } else { 1 } {
        let letters: &[_] =
            if has_keywords { &["a", "b", "s", "k"] } else { &["a", "b", "é", " "] };
        let word: String =
            (0..[1, 2, 2, 3, 4, 17][rng.usize(..6)]).map(|_| pick(rng, letters)).collect();
        rule.pattern = word.clone();
        rule.priority = Some(2 * word.len());
        format!("token({word:?}")
    } else {
        rule.pattern = pattern(rng, 2)
            + &pattern(rng, 0)
            + &pattern(rng, 1)
            + pick(rng, &["", "", "", "", "$", r"(?-u:\b)"]);
        format!("regex({:?}, allow_greedy = true", rule.pattern)
    };
    if rng.u32(..4) == 0 {
        attribute += &format!(", priority = {}", rule.priority.insert(rng.usize(..12)));
    }
    if ignores_case && rng.u32(..8) > 0 {
        attribute += ", ignore(case)";
        rule.pattern.insert_str(0, "(?i)");
    }
    (attribute + ")", rule)
}

/// An enum with no tie between its rules.
fn lexer(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let is_text = !seed.is_multiple_of(4);
    let has_keywords = rng.bool();
    let ignores_case = rng.bool();
    let mut variants = String::new();
    let mut rules = Vec::new();
    let mut name = TokenRule::default();
    name.pattern = pick(rng, &["[a-zA-Z]+", "[a-zA-Zſ\u{212A}é]+", "[a-zA-Zſ]+"]).into();
    name.priority = Some(1);
    let first = has_keywords.then(|| (format!("regex({:?}, priority = 1)", name.pattern), name));
    let count = rng.usize(1..if has_keywords { 12 } else { 6 });
    for (attribute, rule) in
        first.into_iter().chain((0..count).map(|_| self::rule(rng, has_keywords, ignores_case)))
    {
        rules.push(rule);
        match hosted::lexer(&rules, !is_text, false) {
            Ok(_) => variants += &format!("#[{attribute}] T{},", rules.len()),
            Err(_) => _ = rules.pop(),
        }
    }
    format!("#[derive(Logos, Debug)] #[logos(utf8 = {is_text})] pub enum Token {{ {variants} }}")
}

/// A look-around, an atomic group or a backreference. Some have no bound.
fn fancy_piece(rng: &mut Rng) -> String {
    let mut letters = |most| -> String {
        (0..rng.usize(1..=most)).map(|_| pick(rng, &["a", "b", "[ab]", " ", "я", "."])).collect()
    };
    let short = letters(3);
    let other = letters(2);
    let run = pick(rng, &["", "", "a*", "[^я]*", "(?:..)*"]);
    let sign = pick(rng, &["=", "!"]);
    match rng.u32(..8) {
        0..=2 => format!("(?{sign}{run}{short})"),
        3..=5 => format!("(?<{sign}{short}{run})"),
        6 => format!("(?>{run}{short}|{other})"),
        _ => format!(r"(?:(?<x>a|я){other}\k<x>)"),
    }
}

/// The patterns of a lexer with look-around, the one with the highest priority first, and its enum.
fn fancy_lexer(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut patterns = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let mut pieces =
            vec![fancy_piece(rng), pick(rng, &["a", "[ab]+", "я", "[^a]", "ab?"]).into()];
        pieces.extend(Some(fancy_piece(rng)).filter(|piece| !piece.contains("<x>")));
        rng.shuffle(&mut pieces);
        patterns.push(pieces.concat());
    }
    if rng.bool() {
        for keyword in ["ab", "ba", "aab", "bb"] {
            patterns.insert(rng.usize(..=patterns.len()), keyword.into());
        }
        patterns.extend(["[a-z]+".into(), " +".into()]);
    }
    let mut variants = String::new();
    for (number, pattern) in patterns.iter().enumerate() {
        variants += &format!("#[regex({pattern:?}, priority = {})] T{number},", 20 - number);
    }
    let kind = if seed.is_multiple_of(4) { "bytes" } else { "text" };
    let utf8 = kind == "text";
    format!(
        "sample!({kind}, {patterns:?}, #[derive(Logos)] #[logos(utf8 = {utf8})] enum Token {{ {variants} }}),\n"
    )
}

fn main() {
    let setting = |name: &str, default: u64| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let first = setting("REGC_SEED", 0);
    let twins = |seed: u64| {
        format!(
            "twins!({}, {}),\n",
            if seed.is_multiple_of(4) { "bytes" } else { "text" },
            lexer(seed)
        )
    };
    let all: String = (first..first + setting("REGC_PATTERNS", 60)).map(twins).collect();
    let write = |name: &str, items: String| {
        fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), format!("&[{items}]"))
            .unwrap()
    };
    write("lexers.rs", all);
    write(
        "fancy_lexers.rs",
        (first..first + setting("REGC_PATTERNS", 30)).map(fancy_lexer).collect(),
    );
}
