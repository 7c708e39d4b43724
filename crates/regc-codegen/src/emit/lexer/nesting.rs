//! Printing what a lexer does for the rules that nest.

use crate::emit::code::{byte_string, list};
use crate::source::{Lexer, LexerRule};

/// The code for the end of the token whose match has a `label` and an `end`.
pub(super) fn token_end(lexer: &Lexer) -> String {
    by_label(lexer, |delimiters| format!("nesting::end({delimiters}, source, end)"), "Some(end)")
}

/// The code for the opener and the closer of the rule with a `label`, if it has them.
pub(super) fn delimiters(lexer: &Lexer) -> String {
    by_label(lexer, |delimiters| format!("Some({delimiters})"), "None")
}

/// A choice by `label` between the code for a rule that is `nested` and that for any `other`.
fn by_label(lexer: &Lexer, nested: impl Fn(String) -> String, other: &str) -> String {
    let arm = |(label, rule): (usize, &LexerRule)| {
        let delimiters = rule.nested.as_ref()?.iter().map(|text| byte_string(text.as_bytes()));
        Some(format!("    {label} => {},\n", nested(list(delimiters))))
    };
    let arms: String = (1..).zip(&lexer.rules).filter_map(arm).collect();
    if arms.is_empty() {
        other.into()
    } else {
        format!("match label {{\n{arms}    _ => {other},\n}}")
    }
}
