//! Printing a lexer's keywords.

use super::enums::name_of_all;
use crate::emit::code::{byte_pattern, byte_string, number_pattern};
use crate::emit::link::items::Item;
use crate::emit::scope::Scope;
use crate::emit::tables::wrapped;
use crate::plan::lexer::Lexing;
use crate::plan::lexer::keywords::Keywords;
use crate::plan::lexer::keywords::words::Case;
use crate::plan::tables::bytes::ByteSet;
use crate::runtime::lexer::keywords::HEAD;
use crate::source::Lexer;

/// Declares `KEYWORDS`, and gives the code for the keyword at `span`, or else `token`, where a match has
/// this `label`. The tokens of a derived lexer are labels.
pub(super) fn declare(scope: &mut Scope, lexer: &Lexer, lexing: &Lexing) -> String {
    let Some(Keywords { words, hash, host, case, .. }) = &lexing.keywords else {
        return "token".into();
    };
    let long: Vec<_> =
        words.iter().filter(|word| word.0.len() > HEAD).map(|word| byte_string(&word.0)).collect();
    let (has_long, is_wide) = (!long.is_empty(), *case == Case::Unicode);
    let (buckets, slots, bits) = (hash.displacements.len(), hash.slots, case.bits());
    let table = format!(
        "keywords::Keywords::new({:#x}, {}, {}, {})",
        hash.multiplier,
        wrapped("[", hash.displacements.iter().map(usize::to_string), "]"),
        wrapped("&[", long.into_iter(), "]"),
        wrapped(
            "&[",
            words.iter().map(|(word, rule)| format!("({}, {})", byte_string(word), rule + 1)),
            "]"
        ),
    );
    let (own, table) = match lexer.is_derived() {
        true => ("u32", table),
        false => {
            ("Token", format!("keywords::with_tokens(&Token::{}, &{table})", name_of_all(lexer)))
        }
    };
    let text = format!(
        "static KEYWORDS: keywords::Keywords<{own}, {buckets}, {slots}, {bits:#x}> = {table};"
    );
    scope.linker.add(scope.module, Item::table(text, "KEYWORDS"));
    format!(
        "if label == {} {{ keywords::find::<{has_long}, {is_wide}, _, {buckets}, {slots}, {bits:#x}>(&KEYWORDS, input, span, token) }} else {{ token }}",
        host + 1
    )
}

/// The code for what was `scanned` or else a longer keyword, if the automaton can stop inside one.
pub(super) fn longer(lexer: &Lexer, lexing: &Lexing) -> Option<String> {
    let Keywords { words, host, .. } =
        lexing.keywords.as_ref().filter(|keywords| keywords.stops_inside)?;
    let letters = words
        .iter()
        .flat_map(|word| &word.0)
        .flat_map(|letter| [*letter, letter.to_ascii_uppercase()]);
    let fits = byte_pattern(&ByteSet::of(letters).ranges());
    let call = format!(
        "keywords::or_longer(&KEYWORDS, ({}, |byte| matches!(byte, {fits})), input, at, scanned)",
        host + 1
    );
    let mut modes = lexer.rules[*host].modes.clone();
    modes.sort_unstable();
    modes.dedup();
    Some(match modes.len() == lexer.modes.len() {
        true => call,
        false => {
            format!("if let {} = mode {{ {call} }} else {{ scanned }}", number_pattern(&modes))
        }
    })
}
