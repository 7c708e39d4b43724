//! Random rule sets against logos itself, with the spans of errors, and on partial input.

// Some random rules can never win.
#![allow(deprecated, dead_code)]

use fastrand::Rng;

/// The tokens of an input that is complete or not, and the span after the last.
type Lex = fn(&[u8], bool) -> String;

macro_rules! source {
    (bytes, $input:expr) => {
        $input
    };
    (text, $input:expr) => {
        &*String::from_utf8_lossy($input)
    };
}

macro_rules! lex {
    ($library:path, $kind:ident, $item:item) => {
        |input, is_complete| {
            use $library::{Lexer, Logos};
            $item
            let source = source!($kind, input);
            let mut lexer = if is_complete { Token::lexer(source) } else { Lexer::new_partial(source) }.spanned();
            format!("{:?} {:?}", Vec::from_iter(&mut lexer), lexer.span())
        }
    };
}

macro_rules! twins {
    ($kind:ident, $item:item) => {
        (stringify!($item), [lex!(logos, $kind, $item), lex!(regc::logos, $kind, $item)])
    };
}

static LEXERS: &[(&str, [Lex; 2])] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

fn input(rng: &mut Rng, rules: &str, length: usize) -> Vec<u8> {
    const PIECES: [&str; 18] = [
        "a", "a", "b", "b", "s", "k", " ", " ", "A", "0", "é", "è", "я", "б", "€", "ſ", "\u{212A}",
        "ż",
    ];
    let words: Vec<_> = rules.split('"').skip(1).step_by(2).collect();
    let piece = |_| match rng.u32(..24) {
        0 => vec![[0xFF, 0xC3, 0xE2][rng.usize(..3)]],
        1..8 if !words.is_empty() => {
            let twin = |c: char| match (rng.u32(..10), c) {
                (0, 's') => 'ſ',
                (0, 'k') => '\u{212A}',
                (1, _) => c.to_ascii_uppercase(),
                _ => c,
            };
            let word = words[length % words.len()].chars().map(twin);
            word.chain([' ']).collect::<String>().into()
        }
        _ => PIECES[rng.usize(..PIECES.len())].into(),
    };
    (0..length).flat_map(piece).collect()
}

#[test]
fn random_lexers_agree_with_logos() {
    let rng = &mut Rng::with_seed(0);
    let mut differences = Vec::new();
    for (rules, [logos, regc]) in LEXERS {
        // logos takes the end of a partial input for the end that an assertion asks for.
        let ways =
            if rules.contains('$') || rules.contains(r"\b") { &[true][..] } else { &[true, false] };
        let inputs: Vec<_> = (0..200).map(|number| input(rng, rules, number / 4)).collect();
        let mut trials = inputs.iter().flat_map(|input| ways.iter().map(move |&way| (input, way)));
        differences.extend(trials.find(|&(input, way)| logos(input, way) != regc(input, way)).map(
            |(input, way)| {
                let text = String::from_utf8_lossy(input);
                format!(
                    "{rules}\non {text:?}, complete: {way}\nlogos {}\nregc  {}\n",
                    logos(input, way),
                    regc(input, way)
                )
            },
        ));
    }
    assert!(!LEXERS.is_empty() && differences.is_empty(), "{}", differences.join("\n"));
}
