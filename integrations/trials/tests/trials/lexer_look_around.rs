//! The derive with look-around: random rule sets against fancy-regex, and the methods of a lexer.

// Some random rules can never win.
#![allow(deprecated)]

use fastrand::Rng;
use regc::logos::{Lexer, Logos, Span};

/// The number of a rule, or an error, and its span.
type Lexed = (Result<usize, ()>, Span);

struct Sample {
    /// Those with higher priorities come first.
    patterns: &'static [&'static str],
    /// Gives the tokens of a text that is complete or not.
    lex: fn(&str, bool) -> Vec<Lexed>,
}

macro_rules! source {
    (bytes, $text:expr) => {
        $text.as_bytes()
    };
    (text, $text:expr) => {
        $text
    };
}

macro_rules! sample {
    ($kind:ident, $patterns:expr, $item:item) => {
        Sample {
            patterns: &$patterns,
            lex: |text, is_complete| {
                $item
                let source = source!($kind, text);
                let lexer = if is_complete { Token::lexer(source) } else { Lexer::new_partial(source) };
                lexer.spanned().map(|(token, span)| (token.map(|token| token as usize), span)).collect()
            },
        }
    };
}

static SAMPLES: &[Sample] = include!(concat!(env!("OUT_DIR"), "/fancy_lexers.rs"));

/// The most characters of a text on which fancy-regex is asked.
const LONGEST: usize = 12;

/// A rule as fancy-regex sees it: at index `n`, its matches after which `n` characters are left.
fn pinned(pattern: &str) -> Vec<fancy_regex::Regex> {
    let pin =
        |left| fancy_regex::Regex::new(&format!(r"\G(?:{pattern})(?=(?s:.){{{left}}}\z)")).unwrap();
    (0..LONGEST).map(pin).collect()
}

/// Returns the rule and the end of the token at `at`.
fn longest_match(
    rules: &[Vec<fancy_regex::Regex>],
    text: &str,
    at: usize,
) -> Option<(usize, usize)> {
    (0..text[at..].chars().count()).find_map(|left| {
        let end = |rule: &Vec<fancy_regex::Regex>| {
            Some(rule[left].find_from_pos(text, at).unwrap()?.end())
        };
        rules.iter().enumerate().find_map(|(number, rule)| Some((number, end(rule)?)))
    })
}

fn text(rng: &mut Rng, length: usize) -> String {
    (0..length).map(|_| rng.choice(['a', 'a', 'a', 'b', 'b', ' ', 'я']).unwrap()).collect()
}

#[test]
fn random_lexers_agree_with_fancy_regex() {
    let rng = &mut Rng::with_seed(0);
    for Sample { patterns, lex } in SAMPLES {
        let rules: Vec<_> = patterns.iter().map(|pattern| pinned(pattern)).collect();
        for number in 0..100 {
            let text = text(rng, 1 + number % LONGEST);
            let tokens = lex(&text, true);
            let mut at = 0;
            for (token, span) in &tokens {
                // On bytes, an error can end inside a character.
                let expected =
                    text.is_char_boundary(at).then(|| longest_match(&rules, &text, at)).flatten();
                let found = token.ok().map(|rule| (rule, span.end));
                assert_eq!((span.start, found), (at, expected), "{patterns:?} on {text:?}");
                at = span.end;
            }
            assert_eq!(at, text.len());
            for (cut, _) in text.char_indices() {
                let so_far = lex(&text[..cut], false);
                assert!(tokens.starts_with(&so_far), "{patterns:?} on {text:?} up to {cut}");
            }
        }
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
enum Outer {
    #[regex("(?<=#.*)x", priority = 3)]
    Commented,
    #[regex("a(?=(?:aaa)*b)", priority = 3)]
    Third,
    #[regex("[abx#\n]")]
    Other,
    #[token("+", |lexer| lexer.bump(1))]
    Escape,
    #[regex("cd(?=ab)")]
    Pair,
}

#[derive(Logos, Debug, PartialEq)]
enum Inner {
    #[regex("(?<=^(?:..)*)x")]
    Even,
    #[regex("(?<!^(?:..)*)x")]
    Odd,
}

#[test]
fn a_look_behind_sees_what_was_bumped_over_or_read_by_another_lexer() {
    use Outer::*;
    let tokens: Vec<_> = Outer::lexer("x+#x\nx").flatten().collect();
    assert_eq!(tokens, [Other, Escape, Commented, Other, Other]);

    let mut outer = Outer::lexer("x#xxxx");
    assert_eq!(outer.nth(1), Some(Ok(Other)));
    let mut inner = outer.clone().morph::<Inner>();
    assert_eq!([inner.next(), inner.next()], [Some(Ok(Inner::Even)), Some(Ok(Inner::Odd))]);
    assert_eq!(inner.morph::<Outer>().next(), Some(Ok(Commented)));
    assert_eq!((outer.next(), outer.span()), (Some(Ok(Commented)), 2..3));
}

#[test]
fn an_error_ends_where_the_token_would_and_a_partial_lexer_waits() {
    let tokens: Vec<_> = Outer::lexer("cdax").spanned().collect();
    assert_eq!(tokens, [(Err(()), 0..2), (Ok(Outer::Other), 2..3), (Ok(Outer::Other), 3..4)]);
    assert_eq!(Lexer::<Outer>::new_partial("cda").next(), None);
    assert_eq!(Lexer::new_partial("cdab").next(), Some(Ok(Outer::Pair)));
}

#[test]
fn a_full_memory_changes_no_token() {
    // Each scan stays apart from the earlier ones for long enough to be remembered.
    #[derive(Logos, Debug, PartialEq)]
    enum Far {
        #[regex("a(?=a{300,}b)", priority = 3)]
        Far,
        #[regex("[ab]")]
        Near,
    }
    let text = "a".repeat(400) + "b";
    let expected = (0..text.len()).map(|at| Ok(if at < 100 { Far::Far } else { Far::Near }));
    assert!(Far::lexer(&text).eq(expected));
}

#[test]
fn a_short_look_ahead_works_inside_an_unclosed_comment() {
    #[derive(Logos, Clone, Debug, PartialEq)]
    enum Sign {
        #[regex(r"/\*[^!]*!")]
        Comment,
        #[regex(r"/(?=\* /)", priority = 3)]
        Slash,
        #[regex("[/* ]")]
        Other,
    }
    let text = "/* ".repeat(200);
    let mut expected = vec![Ok(Sign::Other); text.len()];
    expected[..text.len() - 3].iter_mut().step_by(3).for_each(|token| *token = Ok(Sign::Slash));
    assert_eq!(Vec::from_iter(Sign::lexer(&text)), expected);
}

/// Each loop would take some 10^11 steps if it read the text again for each token.
#[test]
fn long_texts_need_the_memory_that_clones_and_morphs_keep() {
    const COUNT: usize = 600_000;
    let text = "a".repeat(COUNT) + "b";
    let mut lexer = Outer::lexer(&text);
    for left in (0..COUNT).rev() {
        let expected = if left % 3 == 0 { Outer::Third } else { Outer::Other };
        assert_eq!(lexer.next(), Some(Ok(expected)));
        lexer = lexer.clone();
    }

    let text = format!("#{}", "xx?".repeat(COUNT / 3));
    let mut outer = Outer::lexer(&text);
    outer.next();
    for round in 0..COUNT / 3 {
        assert_eq!(outer.next(), Some(Ok(Outer::Commented)));
        let mut inner = outer.morph::<Inner>();
        assert_eq!(inner.next(), Some(Ok(if round % 2 == 0 { Inner::Even } else { Inner::Odd })));
        outer = inner.morph();
        assert_eq!(outer.next(), Some(Err(())));
    }
}
