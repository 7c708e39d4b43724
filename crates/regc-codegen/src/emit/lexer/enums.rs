//! Printing `Token` and `Mode`.

use crate::base::identifier::is_camel_case;
use crate::base::text::{excerpt, quote};
use crate::emit::link::items::Item;
use crate::emit::scope::{Scope, indented};
use crate::emit::tables::wrapped;
use crate::source::{Enumeration, Lexer, LexerRule};

/// What both always derive.
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

/// The most rules whose variants each get a line of docs.
const MOST_SPELLED_OUT: usize = 128;

/// `outside` is the path of the module in which a bare name of a derive macro is looked for.
pub(super) fn declare(scope: &mut Scope, lexer: &Lexer, enumeration: &Enumeration, outside: &str) {
    let is_std = |path: &str| {
        ["core::", "std::"].iter().any(|root| path.trim_start_matches("::").starts_with(root))
    };
    let names = enumeration
        .derives
        .iter()
        .map(|path| if is_std(path) { path.rsplit("::").next().unwrap_or(path) } else { path });
    let names: Vec<_> = names.filter(|name| !DERIVED.contains(name)).collect();
    let path = |name: &&str| {
        if name.contains("::") || *name == "Default" {
            name.to_string()
        } else {
            format!("{outside}::{name}")
        }
    };
    let mut attributes: String = names
        .iter()
        .filter(|&&name| name != "Display")
        .map(|name| format!("#[derive({})]\n", path(name)))
        .collect();
    attributes.extend(enumeration.repr.map(|repr| format!("#[repr({repr})]\n")));

    let has_default = names.contains(&"Default");
    let variants = lexer.rules.iter().map(|rule| rule.variant.as_str());
    let head = head(["The rules of the lexer, in order.", &attributes], variants);
    if lexer.rules.len() > MOST_SPELLED_OUT
        && lexer.rules.iter().all(|rule| rule.name == rule.variant)
    {
        declare_listed(scope, lexer, &head, has_default);
    } else {
        declare_spelled_out(scope, lexer, &head, has_default);
    }
    if names.contains(&"Display") {
        scope.item(
            "impl core::fmt::Display for Token {\n    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {\n        f.pad(self.name())\n    }\n}",
        );
    }
    let modes = lexer.modes.iter().map(String::as_str);
    let head = self::head(["The modes of the lexer. It begins in the first.", ""], modes.clone());
    let lines: String = modes.map(|mode| format!("    /// A mode.\n    {mode},\n")).collect();
    export(scope, format!("{head}pub enum Mode {{\n{lines}}}"), "Mode");
}

/// The name of the constant with every token. A variant would hide a constant of its own name.
pub(super) fn name_of_all(lexer: &Lexer) -> String {
    let mut all = "ALL".to_string();
    while lexer.rules.iter().any(|rule| rule.variant == all) {
        all.push('_');
    }
    all
}

/// What stands before a public enum with these `variants`.
fn head<'a>([doc, attributes]: [&str; 2], mut variants: impl Iterator<Item = &'a str>) -> String {
    // The names are the user's.
    let naming = if variants.all(is_camel_case) { "" } else { ", non_camel_case_types" };
    format!(
        "/// {doc}\n#[derive({})]\n{attributes}#[allow(clippy::style{naming})]\n",
        DERIVED.join(", ")
    )
}

fn export(scope: &mut Scope, text: String, name: &str) {
    scope.export(Item { is_leaf: true, ..Item::table(text, name) });
}

/// The line of the rule with this `number`, with `separator` after its variant.
fn line((number, rule): (usize, &LexerRule), has_default: bool, separator: &str) -> String {
    let default = if number == 0 && has_default { "#[default] " } else { "" };
    let text = if rule.modes.is_empty() || rule.text == rule.variant {
        String::new()
    } else {
        format!(" // {}", excerpt(&rule.text, 80))
    };
    format!("    {default}{}{separator}{text}\n", rule.variant)
}

fn declare_spelled_out(scope: &mut Scope, lexer: &Lexer, head: &str, has_default: bool) {
    let lines = |each @ (_, rule): (usize, &LexerRule)| {
        let doc = match rule {
            _ if rule.modes.is_empty() => "A variant that no input produces",
            _ if rule.skip => "A rule whose matches are skipped",
            _ => "A token",
        };
        format!("    /// {doc}.\n{}", line(each, has_default, ","))
    };
    let lines: String = lexer.rules.iter().enumerate().map(lines).collect();
    export(scope, format!("{head}pub enum Token {{\n{lines}}}"), "Token");
    let variants =
        wrapped("[", lexer.rules.iter().map(|rule| format!("Self::{}", rule.variant)), "]");
    let names = wrapped("[", lexer.rules.iter().map(|rule| quote(rule.name.as_bytes())), "]");
    let items =
        token_items(lexer, &variants.replace('\n', "\n    "), &names.replace('\n', "\n        "));
    scope.export(Item { is_leaf: true, ..Item::new(&items) });
}

/// The same through a macro, so that each variant is printed once and not three times.
fn declare_listed(scope: &mut Scope, lexer: &Lexer, head: &str, has_default: bool) {
    let items = format!(
        "{head}#[allow(dead_code)]\npub enum Token {{ $(/** A rule. */ $(#[$mark])? $variant,)* }}\n\n#[allow(dead_code)]\n{}",
        token_items(lexer, "[$(Self::$variant),*]", "[$(core::stringify!($variant)),*]")
    );
    let lines: String =
        lexer.rules.iter().enumerate().map(|each| line(each, has_default, "")).collect();
    let text = format!(
        "macro_rules! token_enum {{ ($($(#[$mark:meta])? $variant:ident)*) => {{\n{}\n}} }}\ntoken_enum! {{\n{lines}}}",
        indented(&items)
    );
    export(scope, text, "Token");
}

/// The `impl` of `Token`, from the arrays of its `variants` and of their `names`.
fn token_items(lexer: &Lexer, variants: &str, names: &str) -> String {
    let (all, count) = (name_of_all(lexer), lexer.rules.len());
    format!(
        "impl Token {{\n    /// Every variant, in order.\n    pub const {all}: [Self; {count}] = {variants};\n\n    \
         /// The name of its rule.\n    #[must_use]\n    pub const fn name(self) -> &'static str {{\n        \
         const NAMES: &[&str; {count}] = &{names};\n        NAMES[self as usize]\n    }}\n}}"
    )
}
