//! Lexers: regc against logos and re2c, on identical token streams. The variants of each enum hold
//! no data and have the numbers of regc's. `uses` races the derives as parsers call them.

mod inputs;
mod uses;

use crate::report::{Report, Row};
use crate::texts::Texts;
use crate::timing::race;

/// Folds a token into a sum that depends on every token, span and their order.
#[inline(always)]
fn mix(sum: usize, token: usize, start: usize, end: usize) -> usize {
    sum.rotate_left(5) ^ token.wrapping_add(start << 8).wrapping_add(end << 32)
}

type Lex = fn(&str) -> usize;

/// The sum of `tokens`.
macro_rules! sum {
    ($tokens:expr) => {
        $tokens
            .fold(0, |sum, (t, s)| mix(sum, t.map_or(usize::MAX, |t| t as usize), s.start, s.end))
    };
}

/// The entrants of one lexer: logos, and regc as safe code, with SIMD, with AVX2 at most and as a
/// derive.
macro_rules! entrants {
    ($name:ident, $enum:expr) => {
        mod $name {
            use super::*;

            pub mod peer {
                pub use logos::Logos;
                include!($enum);
            }
            mod derived {
                pub use regc::logos::{self, Logos};
                include!($enum);
            }
            pub mod safe {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_safe.rs"));
            }
            mod simd {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_simd.rs"));
            }
            mod avx2 {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_avx2.rs"));
            }

            /// Each is given a text that ends with a zero byte, which only re2c reads.
            pub const ALL: [Lex; 5] = [
                |text| sum!(<peer::Token as peer::Logos>::lexer(&text[..text.len() - 1]).spanned()),
                |text| sum!(safe::tokens(&text[..text.len() - 1])),
                |text| sum!(simd::tokens(&text[..text.len() - 1])),
                |text| sum!(avx2::tokens(&text[..text.len() - 1])),
                |text| {
                    sum!(
                        derived::logos::Lexer::<derived::Token>::new(&text[..text.len() - 1])
                            .spanned()
                    )
                },
            ];
        }
    };
}

/// The entrant of re2c, where that is installed.
macro_rules! re2c {
    ($name:literal) => {{
        #[cfg(has_re2c)]
        #[allow(warnings, clippy::all)]
        mod re2c {
            include!(concat!(env!("OUT_DIR"), "/", $name, ".re2c.rs"));
        }
        #[cfg(has_re2c)]
        let lex: Option<Lex> = Some(|text| {
            let mut sum = 0;
            re2c::lex(text.as_bytes(), |token, start, end| sum = mix(sum, token, start, end));
            sum
        });
        #[cfg(not(has_re2c))]
        let lex: Option<Lex> = None;
        lex
    }};
}

entrants!(json, "enums/json.rs");
entrants!(rust, "enums/rust.rs");
entrants!(prose, "enums/prose.rs");
entrants!(sql, concat!(env!("OUT_DIR"), "/sql_enum.rs"));
entrants!(toml, concat!(env!("OUT_DIR"), "/toml_enum.rs"));

/// All the forms of one lexer.
#[derive(Clone, Copy)]
struct Lexer {
    entrants: [Lex; 5],
    re2c: Option<Lex>,
    derives: [uses::Derive; 2],
}

pub fn run(texts: &Texts, report: &mut Report) {
    // The lexers go on differently after an error, so files with one are left out.
    let source: String = crate::texts::rust_files()
        .into_iter()
        .filter(|file| rust::safe::tokens(file).all(|(token, _)| token.is_ok()))
        .collect();
    let json = Lexer { entrants: json::ALL, re2c: re2c!("json"), derives: uses::JSON };
    let rust = Lexer { entrants: rust::ALL, re2c: re2c!("rust"), derives: uses::RUST };
    let prose = Lexer { entrants: prose::ALL, re2c: re2c!("prose"), derives: uses::PROSE };
    let sql = Lexer { entrants: sql::ALL, re2c: None, derives: uses::SQL };
    let toml = Lexer { entrants: toml::ALL, re2c: None, derives: uses::TOML };
    let rows = [
        ("JSON, indented", json, crate::texts::json(texts, true)),
        ("JSON, compact", json, crate::texts::json(texts, false)),
        ("Rust-like", rust, source),
        ("SQL", sql, inputs::sql(texts)),
        ("TOML", toml, inputs::toml(texts)),
        ("prose, en", prose, texts.get("en").into()),
        ("prose, ru", prose, texts.get("ru").into()),
    ];
    for (name, Lexer { entrants, re2c, .. }, text) in &rows {
        let text = format!("{text}\0");
        let times = race(name, entrants.iter().chain(re2c).map(|lex| || lex(&text)));
        let times = ["logos", "safe", "simd", "avx2", "derive", "re2c"].into_iter().zip(times);
        report.add(
            Row::new("tokens with no data", name).times(times).fact("bytes", text.len() as f64),
        );
    }
    let subjects = rows.each_ref().map(|(name, lexer, text)| uses::Subject {
        name,
        derives: lexer.derives,
        text,
    });
    uses::run(&subjects, report);
}
