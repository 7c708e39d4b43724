//! The public enums `Token` and `Mode`.

use regc_thompson::CollectVec;

use crate::base::identifier::is_camel_case;
use crate::base::text::excerpt;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::string;
use crate::emit::syntax::*;
use crate::source::{Enumeration, Lexer, LexerRule};

/// What both enums always derive.
const ALWAYS_DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
/// The most rules whose variants each get a line of docs.
const MOST_SPELLED_OUT: usize = 128;
/// The most characters of a rule's pattern that the comment on its variant shows.
const MOST_PATTERN_SHOWN: usize = 80;

/// Declares both enums. `outside` is the path of the module in which the bare name of a derive
/// macro is looked for.
pub(super) fn declare(scope: &mut Scope, lexer: &Lexer, enumeration: &Enumeration, outside: &str) {
    let traits = extra_traits(enumeration);
    let mut attributes = Vec::new();
    for &name in traits.iter().filter(|&&name| name != "Display") {
        let is_in_scope = name.contains("::") || name == "Default";
        let path = if is_in_scope { name.to_string() } else { format!("{outside}::{name}") };
        attributes.push(format!("derive({path})"));
    }
    attributes.extend(enumeration.repr.map(|repr| format!("repr({repr})")));

    let mut variants = lexer.rules.iter().map(variant).collect_vec();
    if let Some(first) = variants.first_mut() {
        first.is_default = traits.contains(&"Default");
    }
    let token = public_enum("Token", variants, attributes).doc("The rules of the lexer, in order.");
    let are_names_variants = lexer.rules.iter().all(|rule| rule.name == rule.variant);
    if lexer.rules.len() > MOST_SPELLED_OUT && are_names_variants {
        declare_through_macro(scope, lexer, token);
    } else {
        scope.export(token);
        let variants = array(lexer.rules.iter().map(|rule| format!("Self::{}", rule.variant)));
        let names = array(lexer.rules.iter().map(|rule| string(&rule.name)));
        scope.export(token_impl(lexer, variants, names));
    }
    if traits.contains(&"Display") {
        let signature = "fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result";
        let fmt = function(signature, "f.pad(self.name())");
        scope.declare_private(impl_trait("core::fmt::Display", "Token", [fmt]));
    }

    let mode = |name: &String| Variant { doc: "A mode.", name: name.clone(), ..Variant::default() };
    scope.export(
        public_enum("Mode", lexer.modes.iter().map(mode).collect_vec(), Vec::new())
            .doc("The modes of the lexer. It begins in the first."),
    );
}

/// The traits that the user asks for and that are not derived anyway. Those of the standard library
/// lose their path.
fn extra_traits(enumeration: &Enumeration) -> Vec<&str> {
    let mut traits = Vec::new();
    for path in &enumeration.derives {
        let from_root = path.trim_start_matches("::");
        let is_std = from_root.starts_with("core::") || from_root.starts_with("std::");
        let name = if is_std { path.rsplit("::").next().unwrap_or(path) } else { path };
        if !ALWAYS_DERIVED.contains(&name) {
            traits.push(name);
        }
    }
    traits
}

/// The name of the constant with every token. A variant would hide a constant of its own name.
fn name_of_all(lexer: &Lexer) -> String {
    let mut name = "ALL".to_string();
    while lexer.rules.iter().any(|rule| rule.variant == name) {
        name.push('_');
    }
    name
}

/// The array with every token, in the order of the rules.
pub(super) fn all_tokens(lexer: &Lexer) -> Expr {
    atom(format!("Token::{}", name_of_all(lexer)))
}

fn variant(rule: &LexerRule) -> Variant {
    let is_produced = !rule.modes.is_empty();
    let doc = if !is_produced {
        "A variant that no input produces."
    } else if rule.skip {
        "A rule whose matches are skipped."
    } else {
        "A token."
    };
    let shows_pattern = is_produced && rule.text != rule.variant;
    let comment = shows_pattern.then(|| excerpt(&rule.text, MOST_PATTERN_SHOWN));
    Variant { doc, is_default: false, name: rule.variant.clone(), comment }
}

/// A public enum whose variants the user has named, so that no lint of naming applies.
fn public_enum(name: &str, variants: Vec<Variant>, attributes: Vec<String>) -> Item {
    let allowance = if variants.iter().all(|variant| is_camel_case(&variant.name)) {
        "allow(clippy::style)"
    } else {
        "allow(clippy::style, non_camel_case_types)"
    };
    let mut item =
        enum_type(name, variants).attribute(format!("derive({})", ALWAYS_DERIVED.join(", ")));
    item.attributes.extend(attributes);
    item.attribute(allowance).public()
}

/// Declares the enum `token` and its `impl` through a macro, so that each of its many variants is
/// written once and not three times.
fn declare_through_macro(scope: &mut Scope, lexer: &Lexer, mut token: Item) {
    const MACRO: &str = "token_enum";
    let ItemKind::Enum { variants, .. } = &mut token.kind else { return };
    let repetition = "$(/** A rule. */ $(#[$mark])? $variant),*".into();
    let mut listed =
        std::mem::replace(variants, vec![Variant { name: repetition, ..Variant::default() }]);
    for variant in &mut listed {
        variant.doc = "";
    }
    let methods =
        token_impl(lexer, atom("[$(Self::$variant),*]"), atom("[$(core::stringify!($variant)),*]"));
    let items = [token, methods].map(|item| item.attribute("allow(dead_code)")).into();
    let matcher = "$($(#[$mark:meta])? $variant:ident)*";
    scope.export(ItemKind::MacroRules { name: MACRO, matcher, items }.into());
    scope.export(ItemKind::MacroCall { name: MACRO, enum_name: "Token", variants: listed }.into());
}

/// The `impl` of `Token`, from the arrays of its `variants` and of their `names`.
fn token_impl(lexer: &Lexer, variants: Expr, names: Expr) -> Item {
    let count = lexer.rules.len();
    let all = const_(name_of_all(lexer), array_type("Self", count), variants)
        .doc("Every variant, in order.")
        .public();
    let body = block![
        const_("NAMES", format!("&{}", array_type("&str", count)), borrow(names)),
        value("NAMES[self as usize]"),
    ];
    let name = function("const fn name(self) -> &'static str", body)
        .doc("The name of its rule.")
        .attribute("must_use")
        .public();
    impl_("Token", [all, name])
}
