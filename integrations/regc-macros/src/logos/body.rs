//! The body of `lex`: run the automaton, and act on the label of its match.

use proc_macro::{TokenStream, TokenTree};
use regc_codegen::macros;

use super::item::{Fields, Variant};
use super::rule::{Callback, Rule};
use crate::tokens::{code, located, splice};

/// A rule, with its variant unless it is skipped.
pub struct Entry<'a> {
    pub rule: Rule,
    pub variant: Option<&'a Variant>,
}

/// Callbacks stand inside this, so each of its names begins with `__`.
const LEX: &str = "
    use #0::{Logos as _, internal as __internal};
    use ::core::{option::Option as __Option, result::Result as __Result};
    let __input: &[::core::primitive::u8] = ::core::convert::AsRef::as_ref(__lexer.source());
    let mut __start = __lexer.span().start;
    while __start < __input.len() {
        let (__memory, __is_complete) = __internal::parts(__lexer);
        let (__label, __end, __stop) = __regc::automaton::scan(__memory, (__input, 0, __is_complete), __start);
        if __stop > __input.len() && !__is_complete {
            break;
        }
        let __outcome = match __label {
            #1
            _ => {
                __internal::set_span(__lexer, __start, __regc::automaton::error_end(__input, __start));
                __internal::Outcome::NoToken
            }
        };
        match __outcome {
            __internal::Outcome::Token(__token) => return __Option::Some(__Result::Ok(__token)),
            __internal::Outcome::Error(__error) => return __Option::Some(__Result::Err(__error)),
            __internal::Outcome::NoToken => return __Option::Some(__Result::Err(#2)),
            __internal::Outcome::Skip => __start = __lexer.span().end,
        }
    }
    __internal::set_span(__lexer, __start, __start);
    __Option::None";

pub fn lex(
    entries: &[Entry],
    lexer: &macros::Lexer,
    make_error: Option<&Callback>,
    path: &TokenStream,
) -> TokenStream {
    let label = |rule: usize| code(&lexer.labels[rule].to_string());
    let mut is_keyword = vec![false; entries.len()];
    lexer.keywords.iter().for_each(|&rule| is_keyword[rule] = true);
    let arm = |(rule, entry): (usize, &Entry)| {
        let mut action = action(entry);
        if lexer.host == Some(rule) {
            let keywords: TokenStream = lexer
                .keywords
                .iter()
                .map(|&rule| splice("#0 => #1,", &[&label(rule), &constructor(&entries[rule])]))
                .collect();
            // Where all the arms are constants, the choice becomes a table and needs no branch.
            let choice = match entry.rule.callback.is_none()
                && entry.variant.is_some_and(|variant| variant.fields == Fields::None)
            {
                true => splice(
                    "return __Option::Some(__Result::Ok(match __keyword { #0 _ => #1 }))",
                    &[&keywords, &constructor(entry)],
                ),
                false => splice(
                    "if __keyword != #0 { return __Option::Some(__Result::Ok(match __keyword { #1 _ => #2 })); } #3",
                    &[&label(rule), &keywords, &constructor(&entries[lexer.keywords[0]]), &action],
                ),
            };
            action = splice(
                "let __keyword = __regc::automaton::keyword(#0, __input, __start..__end, #0); #1",
                &[&label(rule), &choice],
            );
        }
        match (entry.variant, &entry.rule.callback) {
            (None, None) => splice("#0 => { __start = __end; continue; }", &[&label(rule)]),
            _ => splice(
                "#0 => { __internal::set_span(__lexer, __start, __end); #1 }",
                &[&label(rule), &action],
            ),
        }
    };
    let arms = entries.iter().enumerate().filter(|entry| !is_keyword[entry.0]).map(arm).collect();
    let error = make_error.map_or_else(
        || code("::core::default::Default::default()"),
        |callback| splice("::core::convert::Into::into(#0)", &[&call(callback)]),
    );
    splice(LEX, &[path, &arms, &error])
}

fn constructor(entry: &Entry) -> TokenStream {
    entry.variant.map_or_else(TokenStream::new, |variant| {
        splice("Self::#0", &[&TokenTree::from(variant.name.clone()).into()])
    })
}

/// What returns the token of `entry`, or gives the outcome of its callback.
fn action(entry: &Entry) -> TokenStream {
    let (make, callback) = (constructor(entry), entry.rule.callback.as_ref());
    let template = match (entry.variant.map(|variant| variant.fields), callback) {
        (None, _) => "__internal::after_skip::<Self, _>(#1)",
        (Some(Fields::None), None) => "return __Option::Some(__Result::Ok(#0))",
        (Some(_), None) => "return __Option::Some(__Result::Ok(#0(__lexer.slice())))",
        (Some(Fields::None), Some(_)) => "__internal::after_callback::<Self, _, _>(|()| #0, #1)",
        (Some(_), Some(_)) => "__internal::after_callback::<Self, _, _>(#0, #1)",
    };
    let action = splice(template, &[&make, &callback.map(call).unwrap_or_default()]);
    // An error about what a callback gives points at it.
    callback.map_or(action.clone(), |callback| located(action, callback.span))
}

fn call(callback: &Callback) -> TokenStream {
    match callback.is_closure {
        true => located(splice("__internal::call(__lexer, #0)", &[&callback.tokens]), callback.span),
        false => splice("#0 #1", &[&callback.tokens, &located(code("(__lexer)"), callback.span)]),
    }
}
