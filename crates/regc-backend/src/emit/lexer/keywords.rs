//! The code that looks a lexer's keywords up, after the rule of identifiers has matched.

use regc_thompson::CollectVec;

use super::enums::all_tokens;
use super::planned::PlannedLexer;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{byte_string, hex, number_pattern};
use crate::emit::syntax::*;
use crate::plan::lexer::keywords::Keywords;
use crate::plan::lexer::keywords::trie::Trie;
use crate::plan::lexer::keywords::words::Case;
use crate::runtime::lexer::keywords::KEY_BYTES;

/// Declares `KEYWORDS`, and returns the code for the keyword at `span`, or else `token`, where a
/// match has this `label`. The tokens of a derived lexer are labels.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer) -> Expr {
    let Some(Keywords { words, hash, identifier_rule, case, .. }) = &planned.lexing.keywords else {
        return atom("token");
    };
    let long_words =
        words.iter().map(|keyword| &keyword.word).filter(|word| word.len() > KEY_BYTES);
    let long_words = long_words.map(|word| byte_string(word)).collect_vec();
    let has_long_words = !long_words.is_empty();
    let mut table = call!(
        "keywords::Keywords::new",
        hex(hash.multiplier),
        array(hash.displacements.iter().copied()),
        borrow(array(long_words)),
        borrow(array(words.iter().map(|keyword| byte_string(&keyword.word)))),
        borrow(array(words.iter().map(|keyword| keyword.rule + 1))),
    );
    let mut token_type = "u32";
    if !planned.lexer.is_derived() {
        token_type = "Token";
        table = call!("keywords::with_tokens", borrow(all_tokens(planned.lexer)), borrow(table));
    }
    let shape = format!("{}, {}, {}", hash.displacements.len(), hash.slots, hex(case.bits()));
    scope.declare(static_("KEYWORDS", format!("keywords::Keywords<{token_type}, {shape}>"), table));

    let find =
        generic("keywords::find", &[&has_long_words, &(*case == Case::Unicode), &"_", &shape]);
    let keyword = call!(find, "&KEYWORDS", "input", "span", "token");
    if_else(binary("label", "==", identifier_rule + 1), keyword, "token")
}

/// The code for what was `scanned` or else a longer keyword, if the automaton can stop inside one.
pub(super) fn or_longer(scope: &mut Scope, planned: PlannedLexer) -> Option<Expr> {
    let Keywords { trie, identifier_rule, .. } = planned.lexing.keywords.as_ref()?;
    let Trie { letters, first_children } = trie.as_ref()?;
    let doc = "The letter that leads to each node of the trie.";
    let letters = borrow(scope.byte_string("TRIE_LETTERS", doc, letters).array);
    let doc = "The first child of each node of the trie.";
    let first_children = scope.array("TRIE_CHILDREN", doc, first_children);
    let children =
        closure("node", binary(first_children.at("node"), "..", first_children.at("node + 1")));
    let call = call!(
        "keyword_trie::or_longer",
        letters,
        children,
        identifier_rule + 1,
        "input",
        "at",
        "scanned"
    );

    // The keywords exist only in the modes of the rule of identifiers.
    let mut modes = planned.lexer.rules[*identifier_rule].modes.clone();
    modes.sort_unstable();
    modes.dedup();
    if modes.len() == planned.lexer.modes.len() {
        return Some(call);
    }
    Some(if_else(let_matches(number_pattern(&modes), "mode"), call, "scanned"))
}
