//! Printing a lexer's keywords.

use super::enums::name_of_all;
use crate::emit::code::{byte_string, number_pattern};
use crate::emit::link::items::Item;
use crate::emit::scope::Scope;
use crate::emit::tables::wrapped;
use crate::plan::lexer::Lexing;
use crate::plan::lexer::keywords::Keywords;
use crate::plan::lexer::keywords::trie::Trie;
use crate::plan::lexer::keywords::words::Case;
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
pub(super) fn longer(scope: &mut Scope, lexer: &Lexer, lexing: &Lexing) -> Option<String> {
    let Keywords { trie, host, .. } = lexing.keywords.as_ref()?;
    let Trie { letters, first_children } = trie.as_ref()?;
    let letters =
        scope.string("TRIE_LETTERS", "The letter that leads to each node of the trie.", letters);
    let first_children =
        scope.array("TRIE_CHILDREN", "The first child of each node of the trie.", first_children);
    let children = format!("{}..{}", first_children.at("node"), first_children.at("node + 1"));
    let call = format!(
        "keyword_trie::or_longer(&{}, |node| {children}, {}, input, at, scanned)",
        letters.path,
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
