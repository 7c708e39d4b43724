//! The derive against logos on all that it offers, and where it goes further.

use fastrand::Rng;
use regc::logos::Logos;

#[path = "."]
mod with_logos {
    use ::logos;
    pub mod changes;
    pub mod features;
}

#[path = "."]
#[allow(clippy::duplicate_mod)]
mod with_regc {
    use regc::logos;
    pub mod changes;
    pub mod features;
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
fn the_derive_needs_no_names_from_its_surroundings() {
    let tokens: Vec<_> = elsewhere::Shadows::lexer("abc 0ab ab").map(Result::ok).collect();
    assert_eq!(
        tokens,
        [Some(elsewhere::Some), None, Some(elsewhere::None), None, None, None, None]
    );
}
