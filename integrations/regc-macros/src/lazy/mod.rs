//! The macros of lazy-regex, such as `regex_captures!`.
//!
//! Each expands to its pattern as `regex!` gives it, and to one call of a function in the module
//! `lazy::calls` of `regc-static`. The user's text is an argument of that call, and no block is
//! around it, so a temporary in it lives to the end of the user's statement.

mod arguments;

use proc_macro::{Ident, TokenStream, TokenTree};

use self::arguments::{Arguments, Arm, Pattern, closure_parameters};
use crate::mistake::Mistake;
use crate::regex::{Compiled, Host, only_argument};
use crate::tokens::{code, span_of, splice, stream};

const SOME: &str = "::core::option::Option::Some";
const NONE: &str = "::core::option::Option::None";

const SEARCH_USAGE: &str = r#"give a pattern and a text, as in `(r"\d+", text)`"#;
const REPLACE_USAGE: &str =
    r#"give a pattern, a text and a replacement, as in `(r"(\d+)%", text, "$1")`"#;
const IF_USAGE: &str =
    r#"give a pattern, a text and an expression, as in `(r"(?<n>\d+)", text, n.len())`"#;
const SWITCH_USAGE: &str =
    r#"give a text and arms, as in `(text, "^$" => 0, r"(?<n>\d+)" => n.len())`"#;

/// Expands `lazy_regex!`.
pub fn value(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let regex = only_argument(host, tokens)?;
    Ok(splice("#0::Lazy::ready(*#1)", &[&host.library, &regex.value]))
}

/// Expands `lazy::regex!`.
pub fn reference(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let regex = only_argument(host, tokens)?;
    let template = "{ static LAZY: #0::Lazy<#1> = #0::Lazy::ready(*#2); &LAZY }";
    Ok(splice(template, &[&host.library, &regex.host.path("Regex"), &regex.value]))
}

/// Expands a macro that is no more than a call of the function `name` with a pattern and a text.
pub fn call(host: &Host, name: &str, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let mut arguments = Arguments::new(tokens, SEARCH_USAGE);
    let regex = Compiled::new(host, &arguments.pattern()?.tokens)?;
    Ok(call_with(&regex, name, &arguments.last_text()?))
}

/// Expands `regex_captures!`. It gives a tuple of all groups, or if there is only group 0, that.
pub fn captures(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let mut arguments = Arguments::new(tokens, SEARCH_USAGE);
    let regex = Compiled::new(host, &arguments.pattern()?.tokens)?;
    let text = arguments.last_text()?;
    let count = regex.group_names()?.len();
    if count == 1 {
        return Ok(call_with(&regex, "find", &text));
    }
    let groups = variables(count);
    let template =
        format!("match #0 {{ {SOME}([{groups}]) => {SOME}(({groups})), {NONE} => {NONE} }}");
    Ok(splice(&template, &[&call_for_groups(&regex, &text, 0..count)]))
}

/// Expands `regex_replace!` or `regex_replace_all!`. `limit` is that of `Regex::replacen`.
pub fn replace(host: &Host, limit: usize, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let mut arguments = Arguments::new(tokens, REPLACE_USAGE);
    let regex = Compiled::new(host, &arguments.pattern()?.tokens)?;
    let text = arguments.text()?;
    let replacer = arguments.last("a replacement")?;
    let Some(parameters) = closure_parameters(replacer) else {
        let parts = [&regex.host.path("Regex::replacen"), &regex.value, &text, &stream(replacer)];
        return Ok(splice(&format!("#0(#1, #2, {limit}, #3)"), &parts));
    };
    let count = regex.group_names()?.len();
    if parameters != count {
        let noun = if parameters == 1 { "parameter" } else { "parameters" };
        let cause = format!("this closure has {parameters} {noun}, but the pattern needs {count}");
        let way_out =
            "take the whole match and then each group, with `_` for one that you don't need";
        return Err(Mistake::new(span_of(replacer), &cause, way_out));
    }
    // As in lazy-regex, the closure is made anew for each match.
    let groups = variables(count);
    let template =
        format!("#0, {limit}, |[{groups}]| {{ let mut replacer = #1; replacer({groups}) }}");
    let rest = splice(&template, &[&text, &stream(replacer)]);
    Ok(call_with(&regex, &format!("replace::<{count}, _>"), &rest))
}

/// Expands `regex_if!`.
pub fn if_(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let mut arguments = Arguments::new(tokens, IF_USAGE);
    let pattern = arguments.pattern()?;
    let text = arguments.text()?;
    let value = stream(arguments.last("an expression for the case that it matches")?);
    first_match(host, &text, &[Arm { pattern, value }])
}

/// Expands `regex_switch!`.
pub fn switch(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let mut arguments = Arguments::new(tokens, SWITCH_USAGE);
    let text = arguments.text()?;
    first_match(host, &text, &arguments.arms()?)
}

/// Returns a chain of `if`s that gives the value of the first of `arms` that matches. As in
/// lazy-regex, `text` is evaluated for each arm that is tried.
fn first_match(host: &Host, text: &TokenStream, arms: &[Arm]) -> Result<TokenStream, Mistake> {
    let mut chain = TokenStream::new();
    for arm in arms {
        chain.extend([branch(host, text, arm)?, code("else")]);
    }
    chain.extend([code(&format!("{{ {NONE} }}"))]);
    Ok(chain)
}

/// Returns the `if` of `arm`, in which each named group is a variable.
fn branch(host: &Host, text: &TokenStream, arm: &Arm) -> Result<TokenStream, Mistake> {
    let regex = Compiled::new(host, &arm.pattern.tokens)?;
    // If the value is a `return`, rustc would warn that a bare `Some(…)` is unreachable. The
    // parentheses keep it from warning of a value in braces.
    let template = format!("{SOME}(if true {{ (#0) }} else {{ #1::lazy::calls::unreachable() }})");
    let value = splice(&template, &[&arm.value, &host.library]);
    let named = named_groups(&regex.group_names()?, &arm.pattern, &arm.value);
    if named.is_empty() {
        return Ok(splice("if #0 { #1 }", &[&call_with(&regex, "is_match", text), &value]));
    }
    let groups = call_for_groups(&regex, text, named.iter().map(|group| group.number));
    let names =
        named.iter().flat_map(|group| [TokenTree::from(group.name.clone()).into(), code(",")]);
    let names: TokenStream = names.collect();
    let spelled = names.to_string();
    let is_snake_case = !spelled.contains(char::is_uppercase) && !spelled.contains("__");
    let allow = if is_snake_case { "" } else { "#[allow(non_snake_case)]" };
    let template =
        format!("if let {SOME}(groups) = #0 {{ {allow} let [#1] = groups; let _ = [#1]; #2 }}");
    Ok(splice(&template, &[&groups, &names, &value]))
}

/// A group that is a variable.
struct NamedGroup {
    number: usize,
    name: Ident,
}

/// Returns the groups with these `names` that the code `user` can see as variables.
fn named_groups(names: &[String], pattern: &Pattern, user: &TokenStream) -> Vec<NamedGroup> {
    let mut groups = Vec::new();
    for (number, word) in names.iter().enumerate() {
        // Of several groups with one name, the last has it.
        if word.is_empty() || names[number + 1..].contains(word) {
            continue;
        }
        let is_word = word.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !word.starts_with(char::is_numeric)
            && !["_", "self", "Self", "super", "crate"].contains(&word.as_str());
        // Beyond ASCII, Rust takes fewer letters than a pattern does. One that the user wrote is
        // safe.
        if is_word && (word.is_ascii() || user.to_string().contains(word)) {
            groups.push(NamedGroup { number, name: Ident::new_raw(word, pattern.scope) });
        }
    }
    groups
}

/// Returns a call of the function `name` of `lazy::calls`, with `regex` and then the arguments
/// `rest`.
fn call_with(regex: &Compiled, name: &str, rest: &TokenStream) -> TokenStream {
    let template = format!("#0::lazy::calls::{}::{name}(#1, #2)", regex.host.flavor.word());
    splice(&template, &[&regex.host.library, &regex.value, rest])
}

/// Returns an expression that gives an array of the groups with these `numbers`, if there is a
/// match.
fn call_for_groups(
    regex: &Compiled,
    text: &TokenStream,
    numbers: impl Iterator<Item = usize>,
) -> TokenStream {
    let numbers: Vec<_> = numbers.collect();
    call_with(regex, "groups", &splice(&format!("#0, {numbers:?}"), &[text]))
}

/// Returns `count` names with commas between them.
fn variables(count: usize) -> String {
    (0..count).map(|number| format!("group_{number}")).collect::<Vec<_>>().join(", ")
}
