//! The derive against logos on all that it offers, and where it goes further.

use fastrand::Rng;
use regc::logos::Logos;

#[path = "."]
mod with_logos {
    use ::logos;
    pub mod changes;
    pub mod features;
    pub mod hidden_items;
}

#[path = "."]
#[allow(clippy::duplicate_mod)]
mod with_regc {
    use regc::logos;
    pub mod changes;
    pub mod features;
    pub mod hidden_items;
}

#[test]
fn every_feature_agrees_with_logos() {
    let pieces: Vec<_> = "let|var|if|in|eLſe|x|1|300|.5|`|A|B|C|D|D|F|G|H|I|#|\"|~| | |\n|\t|é|?"
        .split('|')
        .collect();
    let rng = &mut Rng::with_seed(0);
    for number in 0..2_000 {
        let text: String = (0..number / 50).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        assert_eq!(
            with_regc::features::transcript(&text),
            with_logos::features::transcript(&text),
            "on {text:?}"
        );
    }
}

#[test]
fn a_callback_can_change_its_lexer_as_in_logos() {
    let changes = with_regc::changes::all_changes().into_iter();
    for (own, peer) in changes.zip(with_logos::changes::all_changes()) {
        for trigger in
            with_regc::changes::TRIGGERS.chars().zip(with_logos::changes::TRIGGERS.chars())
        {
            assert_eq!(
                with_regc::changes::transcript(trigger.0, own),
                with_logos::changes::transcript(trigger.1, peer),
                "{own:?} in the callback of {}",
                trigger.0
            );
        }
    }
}

#[test]
fn the_hidden_items_agree_with_logos() {
    let long = " ".repeat(300);
    let mut pieces: Vec<_> = "if|IN|x|!|!|_|12|..|é|é=|#|#/*|/*|*/|~| |?".split('|').collect();
    pieces.push(&long);
    let rng = &mut Rng::with_seed(0);
    for number in 0..1_000 {
        let text: String = (0..number / 30).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        assert_eq!(
            with_regc::hidden_items::transcript(&text),
            with_logos::hidden_items::transcript(&text),
            "on {text:?}"
        );
    }
}

#[test]
fn a_skip_rule_ignores_case_if_it_is_asked_to_unlike_in_logos() {
    assert_eq!(["rem", "REM"].map(with_regc::hidden_items::skips), [true, true]);
    assert_eq!(["rem", "REM"].map(with_logos::hidden_items::skips), [true, false]);
}

#[test]
fn what_the_derive_of_logos_writes_runs_on_this_library() {
    #[derive(::logos::Logos, Debug, PartialEq)]
    #[logos(crate = regc::logos, skip(" ", regc::logos::skip))]
    enum Token {
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Byte(u8),
    }

    let tokens: Vec<_> = Token::lexer("12 300é").spanned().collect();
    assert_eq!(tokens, [(Ok(Token::Byte(12)), 0..2), (Err(()), 3..6), (Err(()), 6..8)]);
}

#[test]
fn a_lazy_quantifier_stops_early_only_in_an_atomic_group() {
    #[derive(Logos)]
    enum Token {
        #[regex("<.*?>")]
        #[allow(deprecated)]
        Greedy,
        #[regex(r"(?>\[.*?\])")]
        Lazy,
    }

    let spans: Vec<_> = Token::lexer("[a][b]<c><d>").spanned().map(|(_, span)| span).collect();
    assert_eq!(spans, [0..3, 3..6, 6..12]);
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip " +")]
enum Source {
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex("[/*]")]
    Sign,
    #[regex(r#""[^"]*""#)]
    String,
}

#[test]
fn many_unclosed_comments_are_read_once() {
    // With each read to the end, this would take 10¹¹ steps.
    let text = "/* ".repeat(250_000) + "\"never closed";
    let tokens: Vec<_> = Source::lexer(&text).spanned().collect();
    assert_eq!(tokens.len(), 500_001);
    assert_eq!(
        tokens[499_999..],
        [(Ok(Source::Sign), 749_998..749_999), (Err(()), 750_000..text.len())]
    );
}

mod elsewhere {
    pub use regc::logos as lexing;

    /// Its variants hide the prelude.
    #[derive(lexing::Logos, Debug, PartialEq)]
    #[logos(crate = self::lexing, extras = std::collections::BTreeMap<u8, u8>)]
    pub enum Shadows {
        #[regex(r"\b[a-z]+\b", |lex| if lex.slice().len() < 3 { return false } else { true }, priority = 1)]
        Some,
        #[token("0")]
        None,
        #[allow(dead_code)]
        Node { left: u8, right: u8 },
    }

    pub use Shadows::*;
}

#[test]
fn the_path_of_the_library_may_be_local_to_a_function() {
    use regc::logos as local;

    #[derive(local::Logos)]
    #[logos(crate = local)]
    enum Token {
        #[token("a")]
        A,
    }

    assert_eq!(Token::lexer("aa").count(), 2);
}

#[test]
fn the_derive_needs_no_names_from_its_surroundings() {
    let tokens: Vec<_> = elsewhere::Shadows::lexer("abc 0ab ab").map(Result::ok).collect();
    assert_eq!(
        tokens,
        [Some(elsewhere::Some), None, Some(elsewhere::None), None, None, None, None]
    );
}
