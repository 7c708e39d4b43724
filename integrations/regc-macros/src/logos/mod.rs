//! `#[derive(Logos)]`.
//!
//! `item` parses the enum, and `settings` and `rule` its attributes. regc-backend compiles the
//! rules to an automaton whose matches have labels, and `body` writes the loop that turns a label
//! into a token. Parsing goes on after a mistake, so that the user sees several at once.

mod body;
mod generics;
mod item;
mod rule;
mod settings;

use proc_macro::{Span, TokenStream, TokenTree};
use regc_backend::hosted::TokenRule;

use self::body::Entry;
use self::generics::Generics;
use self::item::{Attribute, Enum, Fields};
use self::rule::{Rule, options};
use self::settings::Settings;
use crate::compiler::{self, Lexer, RuleMessage};
use crate::mistake::Mistake;
use crate::tokens::{QUIET, code, splice, stream};

/// The path of the library for a user of `regc-static`.
pub const IN_REGC: &str = "::regc::logos";
/// The path of the library for a user of `regc-logos`.
pub const STAND_IN: &str = "::logos";

/// Returns the `impl` for the enum `input`, after its errors and warnings. It finds the library at
/// `default_path`, unless the enum gives another.
pub fn expand(input: TokenStream, default_path: &str, has_simd: bool) -> TokenStream {
    let item = match Enum::parse(input) {
        Ok(item) => item,
        Err(mistake) => return mistake.into_tokens(),
    };
    let mut mistakes = Vec::new();
    let mut settings = settings_of(&item, &mut mistakes);
    let skips = std::mem::take(&mut settings.skips);
    let mut entries: Vec<_> = skips.into_iter().map(|rule| Entry { rule, variant: None }).collect();
    entries.extend(rules_of_variants(&item, &mut mistakes));
    let lexer =
        compile(&entries, &settings, has_simd, &mut mistakes).filter(|_| mistakes.is_empty());

    let path = settings.path.as_deref().map_or_else(|| code(default_path), stream);
    let mut output: TokenStream = mistakes.into_iter().map(Mistake::into_tokens).collect();
    let inside = match lexer {
        Some(lexer) => {
            output.extend([warnings(&lexer, &item, &entries)]);
            let module = automaton(&lexer, &path);
            let body = body::lex(&entries, &lexer, settings.make_error.as_ref(), &path);
            splice("#0 #1", &[&module, &body])
        }
        // The trait is implemented all the same, so that one mistake gives one error.
        None => code("::core::option::Option::None"),
    };
    output.extend([match Generics::new(&item, &settings) {
        Ok(generics) => implementation(&item, &settings, &generics, &path, &inside),
        Err(mistake) => mistake.into_tokens(),
    }]);
    output
}

/// Reads each `#[logos(…)]` of `item`.
fn settings_of(item: &Enum, mistakes: &mut Vec<Mistake>) -> Settings {
    let mut settings = Settings::default();
    for attribute in
        item.attributes.iter().filter(|attribute| attribute.name.to_string() == "logos")
    {
        for option in options(&attribute.arguments) {
            if let Err(mistake) = settings.add(option) {
                mistakes.push(mistake);
            }
        }
    }
    settings
}

/// Returns the warnings of `lexer`, but for those that the enum or the rule's variant allows.
fn warnings(lexer: &Lexer, item: &Enum, entries: &[Entry]) -> TokenStream {
    let is_wanted = |message: &&RuleMessage| {
        let variant = message.rule.and_then(|rule| entries[rule].variant);
        let of_variant = variant.into_iter().flat_map(|variant| &variant.attributes);
        !item.attributes.iter().chain(of_variant).any(Attribute::allows_deprecated)
    };
    let wanted = lexer.warnings.iter().filter(is_wanted);
    wanted.map(|message| placed(message, entries).into_warning()).collect()
}

/// Reads each `#[token]` and `#[regex]` of the variants of `item`.
fn rules_of_variants<'a>(item: &'a Enum, mistakes: &mut Vec<Mistake>) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for variant in &item.variants {
        for attribute in &variant.attributes {
            match rule_of(attribute, variant.fields) {
                Ok(Some(rule)) => entries.push(Entry { rule, variant: Some(variant) }),
                Ok(None) => {}
                Err(mistake) => mistakes.push(mistake),
            }
        }
    }
    entries
}

/// Returns the rule of `attribute`, which is on a variant with these `fields`, if it has one.
fn rule_of(attribute: &Attribute, fields: Fields) -> Result<Option<Rule>, Mistake> {
    let name = attribute.name.to_string();
    let span = attribute.name.span();
    match &name[..] {
        "token" | "regex" if fields == Fields::Other => Err(Mistake::new(
            span,
            "a variant with a rule has at most one field, with no name",
            "put the fields into a tuple or a struct",
        )),
        "token" | "regex" => Rule::parse(&attribute.arguments, name == "token", span).map(Some),
        "error" => Err(Mistake::new(
            span,
            "errors are no variant",
            "drop it: the lexer gives `Err`, whose type `#[logos(error = …)]` sets",
        )),
        _ => Ok(None),
    }
}

/// Compiles the rules of `entries`, or adds to `mistakes`.
fn compile(
    entries: &[Entry],
    settings: &Settings,
    has_simd: bool,
    mistakes: &mut Vec<Mistake>,
) -> Option<Lexer> {
    let rules: Result<Vec<_>, _> =
        entries.iter().map(|entry| token_rule(entry, settings)).collect();
    let rules = rules.map_err(|mistake| mistakes.push(mistake)).ok()?;
    match compiler::lexer(&rules, settings.is_utf8 == Some(false), has_simd) {
        Ok(lexer) => Some(lexer),
        Err(errors) => {
            mistakes.extend(errors.iter().map(|message| placed(message, entries)));
            None
        }
    }
}

/// Returns `entry` as regc-backend takes it: as one pattern, with its options as flags.
fn token_rule(entry: &Entry, settings: &Settings) -> Result<TokenRule, Mistake> {
    let Entry { rule, variant } = entry;
    let mut pattern = rule.text.pattern(rule.is_literal);
    if !rule.is_literal {
        pattern = settings.with_subpatterns(&pattern, rule.text.span)?;
    }
    let flags = match (rule.ignores_case, rule.text.is_bytes) {
        (false, false) => "",
        (true, false) => "(?i)",
        (false, true) => "(?-u)",
        (true, true) => "(?i-u)",
    };
    let mut token_rule = TokenRule::default();
    token_rule.name = variant.map_or("skip".into(), |variant| variant.name.to_string());
    token_rule.pattern = format!("{flags}{pattern}");
    // In logos, the priority of a literal goes by its bytes, and not by its characters.
    token_rule.priority = rule.priority.or(rule.is_literal.then(|| 2 * rule.text.byte_count()));
    token_rule.skip = variant.is_none();
    Ok(token_rule)
}

/// Returns `message` as a mistake at the pattern of its rule.
fn placed(message: &RuleMessage, entries: &[Entry]) -> Mistake {
    let span = message.rule.map_or_else(Span::call_site, |rule| entries[rule].rule.text.span);
    Mistake::with_message(span, &message.text)
}

/// Returns the module `__regc`. The user's names do not reach its `automaton`, so they cannot
/// shadow anything there. Nor may `path` reach it, so a macro of the library writes the module.
fn automaton(lexer: &Lexer, path: &TokenStream) -> TokenStream {
    splice("#0::__automaton! {{ use super::__runtime::*; #1 }}", &[path, &code(&lexer.source)])
}

/// Returns the `impl` of `Logos`, whose `lex` has the body `inside`.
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
            &generics.parameters(),
            path,
            &generics.source,
            &TokenTree::from(item.name.clone()).into(),
            &generics.arguments(),
            &or_unit(&settings.extras),
            &or_unit(&settings.error),
            &source,
            inside,
            &code(QUIET),
        ],
    )
}
