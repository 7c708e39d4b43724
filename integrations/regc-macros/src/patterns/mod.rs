//! `patterns!`.
//!
//! It pastes the definitions into the patterns, and declares each static with a call of `regex!` or
//! `regex_set!`. rustc makes that call only if the `#[cfg]` of the static holds.
//!
//! One mistake gives one error. So every static is declared, whatever is wrong, and one that uses a
//! faulty definition gets a pattern that stands in for its own. That never reaches a program, since
//! the error of a definition is under no `#[cfg]`.

mod item;

use proc_macro::{Literal, TokenStream, TokenTree};
use regc_backend::hosted::{ErrorKind, NamedPattern, Place, PlacedError};

use self::item::Item;
use crate::compiler;
use crate::flags::Flags;
use crate::mistake::Mistake;
use crate::regex::{Flavor, Host, bracketed, mistake_in};
use crate::strings::Evaluated;
use crate::tokens::{code, items, span_of, splice, stream};

/// The pattern that takes the place of one with a mistake.
const STAND_IN: &str = "_";

/// A definition, the pattern of a static, or a member of a set.
struct Written {
    tokens: Vec<TokenTree>,
    source: Evaluated,
    mistakes: Vec<Mistake>,
}

impl Written {
    fn new(tokens: &[TokenTree]) -> Self {
        let mut source = Evaluated::default();
        let mistakes = Vec::from_iter(Flags::push_inline(tokens, &mut source).err());
        if !mistakes.is_empty() {
            source = Evaluated::default();
            source.piece(STAND_IN, span_of(tokens));
        }
        Self { tokens: tokens.to_vec(), source, mistakes }
    }
}

/// An item that is no definition.
struct Static<'a> {
    item: &'a Item<'a>,
    /// The number of its members, if it is a set.
    members: Option<usize>,
}

/// Expands `patterns!`.
pub fn expand(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    let all = Item::all(tokens)?;
    let is_conditional = |item: &Item| item.is_definition() && !item.conditions().is_empty();
    if let Some(conditional) = all.iter().position(is_conditional) {
        return Ok(with_and_without(host, &all, conditional));
    }
    let names: Vec<_> =
        all.iter().filter(|item| item.is_definition()).map(|item| item.name).collect();
    let mut definitions = Vec::new();
    let mut patterns = Vec::new();
    let mut statics = Vec::new();
    for item in &all {
        if item.is_definition() {
            definitions.push(Written::new(item.value));
        } else if let Some(list) = bracketed(item.value) {
            let members = items(&list);
            statics.push(Static { item, members: Some(members.len()) });
            patterns.extend(members.into_iter().map(Written::new));
        } else {
            statics.push(Static { item, members: None });
            patterns.push(Written::new(item.value));
        }
    }

    let mut options = host.options();
    for (name, definition) in names.iter().zip(&definitions) {
        let name = name.to_string().trim_start_matches("r#").into();
        options.definitions.push(NamedPattern { name, pattern: definition.source.text.clone() });
    }
    let texts: Vec<_> = patterns.iter().map(|each| each.source.text.clone()).collect();
    let pasted = compiler::paste(&texts, &options)
        .map_err(|error| Mistake::of_pattern(span_of(tokens), &error))?;

    let mut mistakes: Vec<_> =
        definitions.iter_mut().flat_map(|each| each.mistakes.drain(..)).collect();
    for PlacedError { place, error } in &pasted.errors {
        match *place {
            Place::Name(index) => mistakes.push(Mistake::of_name(names[index].span(), error)),
            Place::Definition(index) => {
                mistakes.push(mistake_in(&definitions[index].source, error))
            }
            // A limit is reported only once, so its error must be under no `#[cfg]`.
            Place::Pattern(index) if error.kind() == ErrorKind::Limit => {
                mistakes.push(mistake_in(&patterns[index].source, error));
            }
            Place::Pattern(index) => {
                let Written { source, mistakes, .. } = &mut patterns[index];
                mistakes.push(mistake_in(source, error));
            }
        }
    }

    let mut output: TokenStream = mistakes.into_iter().map(Mistake::into_tokens).collect();
    output.extend(definitions.iter().map(|each| each.source.dependencies(&host.library)));
    let mut patterns = patterns.into_iter().zip(pasted.patterns);
    for each in statics {
        output.extend([declare(host, &each, patterns.by_ref().take(each.members.unwrap_or(1)))]);
    }
    Ok(output)
}

/// Returns two calls of `patterns!`, one with and one without the definition at `conditional`, of
/// which rustc keeps the right one. A macro cannot evaluate a `#[cfg]` by itself.
fn with_and_without(host: &Host, all: &[Item], conditional: usize) -> TokenStream {
    let ended = |tokens: &[TokenTree]| splice("#0;", &[&stream(tokens)]);
    let list =
        |items: &[Item]| -> TokenStream { items.iter().map(|item| ended(item.tokens)).collect() };
    let definition = &all[conditional];
    let conditions = definition.conditions().into_iter().map(|each| splice("all(#0),", &[&each]));
    // The procedural macro is called directly, since each call counts against the recursion limit.
    let level = if host.has_simd { "simd" } else { "safe" };
    splice(
        "#[cfg(all(#0))] #1::__compile! { #5 #2 #3 #4 }
         #[cfg(not(all(#0)))] #1::__compile! { #5 #2 #4 }",
        &[
            &conditions.collect(),
            &host.library,
            &list(&all[..conditional]),
            &ended(&definition.tokens[definition.attributes.len()..]),
            &list(&all[conditional + 1..]),
            &splice(&format!("#0 {level} {} patterns", host.flavor.word()), &[&host.library]),
        ],
    )
}

/// Returns the item for `static_`. Its `patterns` come with the text that pasting gave them.
fn declare(
    host: &Host,
    static_: &Static,
    patterns: impl Iterator<Item = (Written, Option<String>)>,
) -> TokenStream {
    let item = static_.item;
    // The items that come before the value: errors, and what ties it to files.
    let mut preamble = TokenStream::new();
    let mut arguments = TokenStream::new();
    for (written, pasted) in patterns {
        if written.mistakes.is_empty() && pasted.as_ref() == Some(&written.source.text) {
            // With its own tokens, an error can point at one part of a `concat!`.
            arguments.extend(written.tokens);
        } else {
            let mut literal = Literal::string(pasted.as_deref().unwrap_or(STAND_IN));
            literal.set_span(span_of(&written.tokens));
            arguments.extend([TokenTree::from(literal)]);
            preamble.extend([written.source.dependencies(&host.library)]);
            preamble.extend(written.mistakes.into_iter().map(Mistake::into_tokens));
        }
        arguments.extend([code(",")]);
    }
    let is_set = static_.members.is_some();
    let mut host = host.clone();
    if is_set && host.flavor == Flavor::Fancy {
        let way_out = "move it to `regc::patterns!`, whose sets take look-around too";
        let mistake = Mistake::new(span_of(item.value), "`regc::fancy` has no sets", way_out);
        preamble.extend([mistake.into_tokens()]);
        host.flavor = Flavor::Text;
    }
    let annotation = match item.annotation {
        [] => splice(": &#0", &[&host.path(if is_set { "RegexSet" } else { "Regex" })]),
        written => stream(written),
    };
    let head =
        [item.attributes, item.visibility, &[item.keyword.clone(), item.name.clone().into()]];
    let compile = host.path(if is_set { "regex_set" } else { "regex" });
    let parts = [&stream(&head.concat()), &annotation, &preamble, &compile, &arguments];
    splice("#0 #1 = { #2 #3!(#4) };", &parts)
}
