//! The way into all macros but the derive. Each is a `macro_rules!` of `regc-static`, which knows
//! its own path and features, and puts them before the user's arguments.

use proc_macro::{Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::regex::{Flavor, Host};
use crate::tokens::flatten;
use crate::{lazy, patterns, regex};

/// Expands the macro that `input` names.
pub fn expand(input: TokenStream) -> Result<TokenStream, Mistake> {
    let private =
        || Mistake::new(Span::call_site(), "this macro is private", "call `regc::regex!`");
    let tokens = Vec::from_iter(input);
    let [library, level, flavor, name, arguments @ ..] = &tokens[..] else { return Err(private()) };
    let host = Host {
        library: TokenTree::clone(library).into(),
        has_simd: level.to_string() == "simd",
        flavor: match &flavor.to_string()[..] {
            "bytes" => Flavor::Bytes,
            "fancy" => Flavor::Fancy,
            _ => Flavor::Text,
        },
    };
    // The macros of lazy-regex take expressions, whose invisible groups must stay.
    let flat = || flatten(arguments.iter().cloned().collect());
    match &name.to_string()[..] {
        "one" => Ok(regex::only_argument(&host, &flat())?.value),
        "set" => regex::set(&host, &flat()),
        "patterns" => patterns::expand(&host, &flat()),
        "lazy" => lazy::value(&host, &flat()),
        "lazy_reference" => lazy::reference(&host, &flat()),
        name @ ("is_match" | "find" | "captures_iter" | "remove_match" | "remove_all_matches") => {
            lazy::call(&host, name, arguments)
        }
        "captures" => lazy::captures(&host, arguments),
        "replace" => lazy::replace(&host, 1, arguments),
        "replace_all" => lazy::replace(&host, 0, arguments),
        "if" => lazy::if_(&host, arguments),
        "switch" => lazy::switch(&host, arguments),
        _ => Err(private()),
    }
}
