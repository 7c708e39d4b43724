//! Lexers: regc against logos and re2c, on identical token streams.

pub mod with_logos;

use logos::Logos;

use crate::report::{Report, Table};
use crate::texts::Texts;
use crate::timing::race;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
enum Json {
    #[token("{")]
    OpenBrace = 1,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""(?:[^"\\\x00-\x1F]|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
enum Prose {
    #[regex(r"\pL+(?:'\pL+)?")]
    Word = 1,
    #[regex("[0-9]+")]
    Number,
    #[regex("[.!?]+")]
    Stop,
    #[regex(".", priority = 0)]
    Other,
}

/// Folds a token into a sum that depends on every token, span and their order.
#[inline(always)]
fn mix(sum: usize, token: usize, start: usize, end: usize) -> usize {
    sum.rotate_left(5) ^ token.wrapping_add(start << 8).wrapping_add(end << 32)
}

type Lex = fn(&str) -> usize;

/// The entrants of one lexer: logos, regc, regc with SIMD, and re2c where it is installed.
macro_rules! entrants {
    ($name:ident, $logos:ty) => {
        mod $name {
            use super::*;

            pub mod safe {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_safe.rs"));
            }
            mod simd {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_simd.rs"));
            }
            #[cfg(has_re2c)]
            #[allow(warnings, clippy::all)]
            mod re2c {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".re2c.rs"));
            }

            /// Each is given a text that ends with a zero byte, which only re2c reads.
            pub const ALL: &[Lex] = &[
                |text| {
                    <$logos>::lexer(&text[..text.len() - 1]).spanned().fold(0, |sum, (t, s)| {
                        mix(sum, t.map_or(usize::MAX, |t| t as usize), s.start, s.end)
                    })
                },
                |text| {
                    safe::tokens(&text[..text.len() - 1]).fold(0, |sum, (t, s)| {
                        mix(sum, t.map_or(usize::MAX, |t| t as usize), s.start, s.end)
                    })
                },
                |text| {
                    simd::tokens(&text[..text.len() - 1]).fold(0, |sum, (t, s)| {
                        mix(sum, t.map_or(usize::MAX, |t| t as usize), s.start, s.end)
                    })
                },
                #[cfg(has_re2c)]
                |text| {
                    let mut sum = 0;
                    re2c::lex(text.as_bytes(), |token, start, end| {
                        sum = mix(sum, token, start, end)
                    });
                    sum
                },
            ];
        }
    };
}

entrants!(json, Json);
entrants!(rust, with_logos::Rust);
entrants!(prose, Prose);

pub fn run(texts: &Texts, report: &mut Report) {
    // The lexers go on differently after an error, so files with one are left out.
    let source: String = crate::texts::rust_files()
        .into_iter()
        .filter(|file| rust::safe::tokens(file).all(|token| token.0.is_ok()))
        .collect();
    let rows = [
        ("JSON, indented", json::ALL, crate::texts::json(texts, true)),
        ("JSON, compact", json::ALL, crate::texts::json(texts, false)),
        ("Rust-like", rust::ALL, source),
        ("prose, en", prose::ALL, texts.get("en").into()),
        ("prose, ru", prose::ALL, texts.get("ru").into()),
    ];
    let mut table = Table::new(
        "Lexers",
        &["input", "logos GB/s", "re2c GB/s", "safe ÷ logos", "simd ÷ logos", "simd ÷ re2c"],
    );
    for (name, entrants, text) in rows {
        let text = text + "\0";
        let times = race(name, entrants.iter().map(|lex| || lex(&text)));
        let speed = |time: &f64| format!("{:.2}", text.len() as f64 / time / 1e9);
        let [safe, simd] = [1, 2].map(|entrant| times[0] / times[entrant]);
        let re2c =
            [times.get(3).map(speed), times.get(3).map(|time| format!("{:.2}×", time / times[2]))]
                .map(|cell| cell.unwrap_or("not installed".into()));
        table.row([
            name.into(),
            speed(&times[0]),
            re2c[0].clone(),
            format!("{safe:.2}×"),
            format!("{simd:.2}×"),
            re2c[1].clone(),
        ]);
        report.bar("Lexers, against logos", name, [safe, simd]);
        report.least("lexers, `--simd`, against logos", 1.3, simd);
        report.least("lexers, safe, against logos", 1.3, safe);
        times
            .get(3)
            .into_iter()
            .for_each(|time| report.least("lexers, `--simd`, against re2c", 1.0, time / times[2]));
    }
    report.add(table);
}
