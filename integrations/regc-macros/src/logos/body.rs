//! The body of `lex`: run the automaton, and act on the label of its match.
//!
//! A jump on the label is hard to predict, and most tokens need none: a variant with no field and
//! no callback is a *constant*. The constants get a `match` to themselves, which the compiler turns
//! into a table. Only the other rules go through the `match` that jumps.

use proc_macro::{TokenStream, TokenTree};

use super::item::{Fields, Variant};
use super::rule::{Callback, Rule};
use crate::compiler::Lexer;
use crate::tokens::{code, located, splice};

/// A rule, with its variant unless it is skipped.
pub struct Entry<'a> {
    pub rule: Rule,
    pub variant: Option<&'a Variant>,
}

/// The loop of `lex`. `#0` is the path of the library, `#1` the arms of the rules that are no
/// constants, `#2` the error for input that no rule matches, and `#3` the choice among the
/// constants.
///
/// Callbacks are pasted into it, so each of its names begins with `__`. A callback may replace the
/// whole lexer, so each round reads all that it needs from the lexer anew. Callbacks see the traits
/// that they see in logos.
const LEX: &str = "
    use #0::{Logos as _, internal::{self as __internal, LexerInternal as _}};
    use ::core::{option::Option as __Option, result::Result as __Result};
    let mut __start = __lexer.span().start;
    loop {
        let __input: &[::core::primitive::u8] = ::core::convert::AsRef::as_ref(__lexer.source());
        if __start >= __input.len() {
            break;
        }
        let __internal::Parts { memory: __memory, window: __window, is_complete: __is_complete } = __internal::parts(__lexer);
        let (__label, __end) = match __regc::automaton::shortcut(__window, __input, __start) {
            __Option::Some(__found) => __found,
            __Option::None => match __regc::automaton::scan(__memory, (__input, 0, __is_complete), __start) {
                (_, _, __stop) if __stop > __input.len() && !__is_complete => break,
                (__label, __end, _) => (__label, __end),
            },
        };
        let __label = __regc::automaton::keyword(__label, __input, __start..__end, __label as ::core::primitive::u32) as ::core::primitive::usize;
        #3
        let __outcome = match __label {
            #1
            _ => {
                let __end = __regc::automaton::error_end_with(__internal::parts(__lexer).memory, __input, __start);
                __internal::set_span(__lexer, __start, __end);
                __internal::CallbackResult::<Self>::DefaultError
            }
        };
        match __outcome {
            __internal::CallbackResult::Emit(__token) => return __Option::Some(__Result::Ok(__token)),
            __internal::CallbackResult::Error(__error) => return __Option::Some(__Result::Err(__error)),
            __internal::CallbackResult::DefaultError => return __Option::Some(__Result::Err(#2)),
            __internal::CallbackResult::Skip => __start = __lexer.span().end,
        }
    }
    __internal::set_span(__lexer, __start, __start);
    __Option::None";

/// Returns the token if it is a constant. `#0` is a byte string with `+` at the label of each
/// constant, and `#1` has their arms. The compiler makes a table of a small `match` if a test
/// follows it.
const INLINE_CHOICE: &str = "
    let __constant = ::core::mem::ManuallyDrop::new(match __label { #1 });
    if #0[__label] == b'+' {
        __internal::set_span(__lexer, __start, __end);
        return __Option::Some(__Result::Ok(::core::mem::ManuallyDrop::into_inner(__constant)));
    }";
/// Like [`INLINE_CHOICE`], for a large `match`, which becomes a table only in a separate function.
const CALLED_CHOICE: &str = "
    if #0[__label] == b'+' {
        __internal::set_span(__lexer, __start, __end);
        return __Option::Some(__Result::Ok(__internal::out_of_line(__label, |__label| match __label { #1 })));
    }";
/// The most constants for [`INLINE_CHOICE`].
const MOST_INLINED: usize = 48;

/// Returns the body of `lex`. `entries` are the rules that `lexer` was compiled from, in order.
pub fn lex(
    entries: &[Entry],
    lexer: &Lexer,
    make_error: Option<&Callback>,
    path: &TokenStream,
) -> TokenStream {
    let label = |rule: usize| code(&lexer.labels[rule].to_string());
    let arm = |(rule, entry): (usize, &Entry)| match (entry.variant, &entry.rule.callback) {
        (None, None) => splice("#0 => { __start = __end; continue; }", &[&label(rule)]),
        _ => splice(
            "#0 => { __internal::set_span(__lexer, __start, __end); #1 }",
            &[&label(rule), &action(entry)],
        ),
    };
    let arms =
        entries.iter().enumerate().filter(|(_, entry)| !is_constant(entry)).map(arm).collect();
    let error = make_error.map_or_else(
        || code("::core::default::Default::default()"),
        |callback| splice("::core::convert::Into::into(#0)", &[&call(callback)]),
    );
    splice(LEX, &[path, &arms, &error, &constants(entries, &lexer.labels)])
}

/// Whether the token of `entry` is always the same.
fn is_constant(entry: &Entry) -> bool {
    entry.rule.callback.is_none()
        && entry.variant.is_some_and(|variant| variant.fields == Fields::None)
}

/// Returns the code that returns the token if it is a constant.
fn constants(entries: &[Entry], labels: &[usize]) -> TokenStream {
    let mut marks = vec!['-'; entries.len() + 1];
    let mut arms = TokenStream::new();
    let constants: Vec<_> =
        entries.iter().zip(labels).filter(|(entry, _)| is_constant(entry)).collect();
    for (number, &(entry, &label)) in constants.iter().enumerate() {
        // The last arm takes the labels of all other rules too, for which its value is not used.
        let pattern = if number + 1 == constants.len() { "_".into() } else { label.to_string() };
        arms.extend(splice("#0 => #1,", &[&code(&pattern), &constructor(entry)]));
        marks[label] = '+';
    }
    if constants.is_empty() {
        return arms;
    }
    let template = if constants.len() <= MOST_INLINED { INLINE_CHOICE } else { CALLED_CHOICE };
    splice(template, &[&code(&format!("b\"{}\"", String::from_iter(marks))), &arms])
}

fn constructor(entry: &Entry) -> TokenStream {
    entry.variant.map_or_else(TokenStream::new, |variant| {
        splice("Self::#0", &[&TokenTree::from(variant.name.clone()).into()])
    })
}

/// Returns the code that returns the token of `entry`, or gives the outcome of its callback.
fn action(entry: &Entry) -> TokenStream {
    let make = constructor(entry);
    let callback = entry.rule.callback.as_ref();
    let template = match (entry.variant.map(|variant| variant.fields), callback) {
        (None, _) => "__internal::after_skip::<Self, _>(#1)",
        (Some(_), None) => "return __Option::Some(__Result::Ok(#0(__lexer.slice())))",
        (Some(Fields::None), Some(_)) => "__internal::after_callback::<Self, _, _>(|()| #0, #1)",
        (Some(_), Some(_)) => "__internal::after_callback::<Self, _, _>(#0, #1)",
    };
    let action = splice(template, &[&make, &callback.map(call).unwrap_or_default()]);
    // An error about what a callback gives points at it.
    callback.map_or(action.clone(), |callback| located(action, callback.span))
}

/// Returns a call of `callback`. A closure goes through a function, which gives its parameter a
/// type.
fn call(callback: &Callback) -> TokenStream {
    if callback.is_closure {
        located(splice("__internal::call(__lexer, #0)", &[&callback.tokens]), callback.span)
    } else {
        splice("#0 #1", &[&callback.tokens, &located(code("(__lexer)"), callback.span)])
    }
}
