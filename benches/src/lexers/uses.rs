//! The two derives as parsers call them: the variant of a pattern holds its text, each token is
//! used, and a lexer may be made for a short piece or cloned to look ahead.

use std::hint::black_box;

use crate::report::{Report, Row};
use crate::timing::race;

/// One derive of one enum.
#[derive(Clone, Copy)]
pub struct Derive {
    /// Each token with its span, for comparing.
    list: fn(&str) -> Vec<String>,
    /// Counts the tokens, with a new lexer for each piece.
    lex_each: fn(&[&str]) -> usize,
    /// The same, but a clone reads each token first.
    peek_each: fn(&[&str]) -> usize,
}

/// The [`Derive`] of the enum in the file `$name`, with the crate `$library`.
macro_rules! derive {
    ($($library:ident)::+, $name:literal) => {{
        #[allow(dead_code, reason = "the text of a token is only shown")]
        #[allow(unused_imports, reason = "only some enums name the crate")]
        mod tokens {
            pub use $($library)::+::{self as logos, Logos};
            include!(concat!(env!("OUT_DIR"), "/", $name, "_with_text.rs"));
        }
        use tokens::{Logos, Token};
        Derive {
            list: |text| Token::lexer(text).spanned().map(|token| format!("{token:?}")).collect(),
            lex_each: |pieces| {
                let mut count = 0;
                for piece in pieces {
                    for token in Token::lexer(black_box(piece)).spanned() {
                        _ = black_box(token);
                        count += 1;
                    }
                }
                count
            },
            peek_each: |pieces| {
                let mut count = 0;
                for piece in pieces {
                    let mut lexer = Token::lexer(black_box(piece));
                    while black_box(lexer.clone().next()).is_some() {
                        black_box(lexer.next());
                        count += 1;
                    }
                }
                count
            },
        }
    }};
}

/// That of logos, and that of regc.
macro_rules! derives {
    ($name:literal) => {
        [derive!(logos, $name), derive!(regc::logos, $name)]
    };
}

pub const JSON: [Derive; 2] = derives!("json");
pub const RUST: [Derive; 2] = derives!("rust");
pub const PROSE: [Derive; 2] = derives!("prose");
pub const SQL: [Derive; 2] = derives!("sql");
pub const TOML: [Derive; 2] = derives!("toml");

/// A lexer and its input.
pub struct Subject<'a> {
    pub name: &'a str,
    pub derives: [Derive; 2],
    pub text: &'a str,
}

/// A way to call a lexer.
struct Use {
    kind: &'static str,
    pieces: fn(&str) -> Vec<&str>,
    peeks: bool,
}

const USES: [Use; 4] = [
    Use { kind: "tokens with text, a whole file", pieces: |text| vec![text], peeks: false },
    Use {
        kind: "tokens with text, a lexer for each line",
        pieces: |text| text.lines().collect(),
        peeks: false,
    },
    Use {
        kind: "tokens with text, a lexer for each word",
        pieces: |text| text.split_whitespace().collect(),
        peeks: false,
    },
    Use { kind: "tokens with text, peeking by clone", pieces: |text| vec![text], peeks: true },
];

pub fn run(subjects: &[Subject], report: &mut Report) {
    for Use { kind, pieces, peeks } in USES {
        for &Subject { name, derives, text } in subjects {
            let pieces = &pieces(text);
            let [peer, ours] = derives;
            let agree = |piece: &&str| (peer.list)(piece) == (ours.list)(piece);
            assert!(pieces.iter().all(agree), "the tokens of {name} differ");
            let calls =
                derives.map(|derive| if peeks { derive.peek_each } else { derive.lex_each });
            let times = race(name, calls.map(|call| move || call(pieces)));
            let row = Row::new(kind, name).times(["logos", "derive"].into_iter().zip(times));
            report.add(row.fact("bytes", text.len() as f64));
        }
    }
}
