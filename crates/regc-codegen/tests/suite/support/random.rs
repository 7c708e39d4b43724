//! Seeded patterns and inputs.

use fastrand::Rng;

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// What random patterns are made of.
#[derive(Clone, Copy)]
pub struct Grammar {
    pub bytes: bool,
    pub assertions: bool,
    pub lazy: bool,
}

impl Grammar {
    pub fn pattern(self, rng: &mut Rng, depth: u32) -> String {
        let sub = |rng: &mut Rng| self.pattern(rng, depth - 1);
        match if depth == 0 { 0 } else { rng.u32(..12) } {
            0 | 1 => self.atom(rng).into(),
            2..=5 => (0..rng.usize(2..4)).map(|_| sub(rng)).collect(),
            6 | 7 => format!(
                "(?:{})",
                (0..rng.usize(2..4)).map(|_| sub(rng)).collect::<Vec<_>>().join("|")
            ),
            8 => format!("({})", sub(rng)),
            _ => {
                let operator =
                    pick(rng, &["*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"]);
                format!(
                    "({}{}){operator}{}",
                    pick(rng, &["", "?:"]),
                    sub(rng),
                    if self.lazy && rng.u32(..3) == 0 { "?" } else { "" }
                )
            }
        }
    }

    fn atom(self, rng: &mut Rng) -> &'static str {
        const ANCHORS: [&str; 12] = [
            "^",
            "$",
            "(?m:^)",
            "(?m:$)",
            "(?mR:^)",
            "(?mR:$)",
            r"(?-u:\b)",
            r"(?-u:\B)",
            r"(?-u:\<)",
            r"(?-u:\>)",
            r"(?-u:\b{start-half})",
            r"(?-u:\b{end-half})",
        ];
        match rng.u32(..20) {
            0 | 1 if self.assertions => pick(rng, &ANCHORS),
            2 | 3 if self.assertions && !self.bytes => {
                pick(rng, &[r"\b", r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}"])
            }
            2 | 3 if self.bytes => pick(
                rng,
                &[
                    "(?-u:.)",
                    "(?s-u:.)",
                    r"(?-u:\xFF)",
                    r"(?-u:\xC3)",
                    "(?-u:[^a])",
                    r"(?-u:[\x80-\xBF])",
                ],
            ),
            4 | 5 => pick(rng, &["é", "я", "€", "𝛃", "[а-я]", "(?i:k)", "(?i:é)", r"\s", "[aя€]"]),
            6 if rng.u32(..3) == 0 => pick(rng, &[r"\w", r"\W", r"\d", r"\pL", r"[^\s\S]"]),
            6..=9 => pick(rng, &[".", "(?s:.)", "[ab]", "[^a]", "[a-c0]", r"(?-u:\w)", "(?:)"]),
            10 | 11 => pick(rng, &[" ", r"\n", r"\r", "0", "ab", "abc", "ba"]),
            _ => pick(rng, &["a", "a", "b", "b", "c"]),
        }
    }
}

/// An input of up to `most` pieces that random patterns often match, sometimes not valid UTF-8.
pub fn input(rng: &mut Rng, most: usize) -> Vec<u8> {
    const INVALID: [&[u8]; 6] =
        [b"\xFF", b"\xC3", b"\x80", b"\xE2\x82", b"\xED\xA0\x80", b"\xC0\x80"];
    let rarity = rng.u32(2..8);
    let is_damaged = rng.u32(..4) == 0;
    let mut input = Vec::new();
    for _ in 0..rng.usize(..=most) {
        input.extend(match rng.u32(..rarity) {
            0 if is_damaged && rng.bool() => INVALID[rng.usize(..INVALID.len())],
            0 => pick(
                rng,
                &[" ", " ", "\n", "\r", "\r\n", "0", "é", "É", "я", "€", "𝛃", "\u{212A}", "k", "-"],
            )
            .as_bytes(),
            _ => pick(rng, &["a", "a", "b", "b", "c", "ab"]).as_bytes(),
        });
    }
    input
}

/// An expression in textbook syntax over `a` and `b`.
pub fn textbook(rng: &mut Rng, depth: u32) -> String {
    let sub = |rng: &mut Rng| textbook(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.u32(..8) } {
        0 => pick(rng, &["a", "a", "a", "b", "b", "b", "ε", "∅"]).into(),
        1..=3 => sub(rng) + &sub(rng),
        4 | 5 => format!("({}∪{})", sub(rng), sub(rng)),
        _ => format!("({}){}", sub(rng), pick(rng, &["*", "*", "⁺", "?"])),
    }
}
