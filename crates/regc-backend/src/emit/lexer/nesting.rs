//! What a lexer does for the rules that nest, such as Rust's block comments.

use crate::emit::syntax::literal::byte_string;
use crate::emit::syntax::*;
use crate::source::Lexer;

/// The code for the end of the token whose match has a `label` and an `end`.
pub(super) fn token_end(lexer: &Lexer) -> Expr {
    by_label(lexer, |delimiters| call!("nesting::end", delimiters, "source", "end"), "Some(end)")
}

/// The code for the opener and the closer of the rule with a `label`, if it has them.
pub(super) fn delimiters(lexer: &Lexer) -> Expr {
    by_label(lexer, some, "None")
}

/// A choice by `label`: `if_nested` of the delimiters for a rule that has them, or `otherwise`.
fn by_label(lexer: &Lexer, if_nested: impl Fn(Expr) -> Expr, otherwise: &str) -> Expr {
    let mut arms = Vec::new();
    for (label, rule) in (1..).zip(&lexer.rules) {
        if let Some([opener, closer]) = &rule.nested {
            let fields = [
                field("opener", byte_string(opener.as_bytes())),
                field("closer", byte_string(closer.as_bytes())),
            ];
            arms.push(arm(label, if_nested(struct_("nesting::Delimiters", fields))));
        }
    }
    match_or("label", arms, otherwise)
}
