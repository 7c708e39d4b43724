//! `#[derive(Logos)]`.

mod body;
mod generics;
mod item;
mod rule;
mod settings;

use proc_macro::{Span, TokenStream, TokenTree};
use regc_codegen::macros::{self, Remark, TokenRule};

use self::body::Entry;
use self::generics::Generics;
use self::item::{Attribute, Enum, Fields};
use self::rule::{Rule, options};
use self::settings::Settings;
use crate::mistake::Mistake;
use crate::tokens::{QUIET, code, is_word, splice, stream};

pub fn expand(input: TokenStream, has_simd: bool) -> TokenStream {
    let item = match Enum::parse(input) {
        Ok(item) => item,
        Err(mistake) => return mistake.into_tokens(),
    };
    let (mut settings, mut mistakes) = (Settings::default(), Vec::new());
    for attribute in
        item.attributes.iter().filter(|attribute| attribute.name.to_string() == "logos")
    {
        mistakes.extend(
            options(&attribute.arguments).into_iter().filter_map(|each| settings.add(each).err()),
        );
    }
    let skips = std::mem::take(&mut settings.skips);
    let mut entries: Vec<_> = skips.into_iter().map(|rule| Entry { rule, variant: None }).collect();
    entries.extend(rules_of_variants(&item, &mut mistakes));
    let compiled = compile(&entries, &settings, has_simd, &mut mistakes);

    let path = settings.path.as_deref().map_or_else(|| code("::regc::logos"), stream);
    let (inside, warnings) = match compiled.filter(|_| mistakes.is_empty()) {
        Some(lexer) => {
            let is_wanted = |remark: &&Remark| {
                let own = remark
                    .rule
                    .and_then(|rule| entries[rule].variant)
                    .map_or(&[][..], |variant| &variant.attributes);
                !item.attributes.iter().chain(own).any(Attribute::allows_deprecated)
            };
            let warnings = lexer.warnings.iter().filter(is_wanted);
            let warnings = warnings.map(|remark| placed(remark, &entries).into_warning()).collect();
            let parts = [
                &automaton(&lexer, &settings, &path),
                &body::lex(&entries, &lexer, settings.make_error.as_ref(), &path),
            ];
            (splice("#0 #1", &parts), warnings)
        }
        // The trait is there all the same, so that one mistake gives one error.
        None => (code("::core::option::Option::None"), TokenStream::new()),
    };
    let implementation = Generics::new(&item, &settings)
        .map(|generics| implementation(&item, &settings, &generics, &path, &inside));
    let implementation = implementation.unwrap_or_else(Mistake::into_tokens);
    mistakes.into_iter().map(Mistake::into_tokens).chain([warnings, implementation]).collect()
}

fn rules_of_variants<'a>(item: &'a Enum, mistakes: &mut Vec<Mistake>) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for (variant, attribute) in item
        .variants
        .iter()
        .flat_map(|variant| variant.attributes.iter().map(move |each| (variant, each)))
    {
        let (name, span) = (attribute.name.to_string(), attribute.name.span());
        let rule = match &name[..] {
            "token" | "regex" if variant.fields == Fields::Other => Err(Mistake::new(
                span,
                "a variant with a rule has at most one field, with no name",
                "put the fields into a tuple or a struct",
            )),
            "token" | "regex" => Rule::parse(&attribute.arguments, name == "token", span),
            "error" => Err(Mistake::new(
                span,
                "errors are no variant",
                "drop it: the lexer gives `Err`, whose type `#[logos(error = …)]` sets",
            )),
            _ => continue,
        };
        entries.extend(
            rule.map_err(|mistake| mistakes.push(mistake))
                .map(|rule| Entry { rule, variant: Some(variant) }),
        );
    }
    entries
}

fn compile(
    entries: &[Entry],
    settings: &Settings,
    has_simd: bool,
    mistakes: &mut Vec<Mistake>,
) -> Option<macros::Lexer> {
    let mut rules = Vec::new();
    for Entry { rule, variant } in entries {
        let (mut own, written) = (TokenRule::default(), rule.text.pattern(rule.is_literal));
        let pattern = if rule.is_literal {
            Ok(written)
        } else {
            settings.with_subpatterns(&written, rule.text.span)
        };
        let flags = ["", "(?i)", "(?-u)", "(?i-u)"]
            [2 * usize::from(rule.text.is_bytes) + usize::from(rule.ignores_case)];
        own.pattern =
            flags.to_string() + &pattern.map_err(|mistake| mistakes.push(mistake)).ok()?;
        own.name = variant.map_or("skip".into(), |variant| variant.name.to_string());
        own.priority = rule.priority.or(rule.is_literal.then(|| 2 * rule.text.byte_count()));
        own.skip = variant.is_none();
        rules.push(own);
    }
    let compiled = macros::lexer(&rules, settings.is_utf8 == Some(false), has_simd);
    compiled
        .map_err(|errors| mistakes.extend(errors.iter().map(|remark| placed(remark, entries))))
        .ok()
}

fn placed(remark: &Remark, entries: &[Entry]) -> Mistake {
    let span = remark.rule.map_or_else(Span::call_site, |rule| entries[rule].rule.text.span);
    Mistake::of_rule(span, remark)
}

/// The module `__regc`. The user's names do not reach its `automaton`, but a `path` that is theirs is
/// looked up among them.
fn automaton(lexer: &macros::Lexer, settings: &Settings, path: &TokenStream) -> TokenStream {
    let outside = code(match settings.path.as_deref() {
        Some([first, ..]) if is_word(first, "super") => "use super::",
        Some(_) => "use super::*; use",
        None => "use",
    });
    splice(
        "mod __regc { #0 #1::__runtime as __runtime; pub mod automaton { use super::__runtime::*; #2 } }",
        &[&outside, path, &code(&lexer.source)],
    )
}

fn implementation(
    item: &Enum,
    settings: &Settings,
    generics: &Generics,
    path: &TokenStream,
    inside: &TokenStream,
) -> TokenStream {
    let or_unit = |given: &Option<TokenStream>| given.clone().unwrap_or_else(|| code("()"));
    let source = code(if settings.is_utf8 == Some(false) {
        "[::core::primitive::u8]"
    } else {
        "::core::primitive::str"
    });
    splice(
        "#[automatically_derived] #9 impl<#0> #1::Logos<#2> for #3<#4> {
            type Extras = #5;
            type Error = #6;
            type Source = #7;
            #[inline]
            fn lex(__lexer: &mut #1::Lexer<#2, Self>)
                -> ::core::option::Option<::core::result::Result<Self, <Self as #1::Logos<#2>>::Error>> { #8 }
        }",
        &[
            &generics.parameters,
            path,
            &generics.source,
            &TokenTree::from(item.name.clone()).into(),
            &generics.arguments,
            &or_unit(&settings.extras),
            &or_unit(&settings.error),
            &source,
            inside,
            &code(QUIET),
        ],
    )
}
