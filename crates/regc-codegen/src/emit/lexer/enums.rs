//! Printing `Token` and `Mode`.

use crate::base::identifier::is_camel_case;
use crate::base::text::{excerpt, quote};
use crate::emit::link::items::Item;
use crate::emit::scope::Scope;
use crate::emit::tables::wrapped;
use crate::source::{Enumeration, Lexer, LexerRule};

/// What both always derive.
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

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

    let token = |(number, rule): (usize, &LexerRule)| {
        let (doc, text) = match rule {
            LexerRule { modes, .. } if modes.is_empty() => {
                ("A variant that no input produces", String::new())
            }
            _ => (
                if rule.skip { "A rule whose matches are skipped" } else { "A token" },
                format!(" // {}", excerpt(&rule.text, 80)),
            ),
        };
        let default = if number == 0 && names.contains(&"Default") { "#[default] " } else { "" };
        (rule.variant.clone(), format!("    /// {doc}.\n    {default}{},{text}\n", rule.variant))
    };
    declare_enum(
        scope,
        ["The rules of the lexer, in order.", &attributes, "Token"],
        lexer.rules.iter().enumerate().map(token),
    );
    token_items(scope, lexer, names.contains(&"Display"));
    let mode = |mode: &String| (mode.clone(), format!("    /// A mode.\n    {mode},\n"));
    declare_enum(
        scope,
        ["The modes of the lexer. It begins in the first.", "", "Mode"],
        lexer.modes.iter().map(mode),
    );
}

/// Declares a public enum, from the name and the lines of each variant.
fn declare_enum(
    scope: &mut Scope,
    [doc, attributes, name]: [&str; 3],
    variants: impl Iterator<Item = (String, String)>,
) {
    let (names, lines): (Vec<_>, String) = variants.unzip();
    // The names are the user's.
    let naming =
        if names.iter().all(|name| is_camel_case(name)) { "" } else { ", non_camel_case_types" };
    let head = format!(
        "/// {doc}\n#[derive({})]\n{attributes}#[allow(clippy::style{naming})]\n",
        DERIVED.join(", ")
    );
    scope.export(Item {
        is_leaf: true,
        ..Item::table(format!("{head}pub enum {name} {{\n{lines}}}"), name)
    });
}

fn token_items(scope: &mut Scope, lexer: &Lexer, has_display: bool) {
    // A variant would hide a constant of its own name.
    let mut all = "ALL".to_string();
    while lexer.rules.iter().any(|rule| rule.variant == all) {
        all.push('_');
    }
    let indented = |list: String| list.replace('\n', "\n    ");
    let variants = indented(wrapped(
        "[",
        lexer.rules.iter().map(|rule| format!("Self::{}", rule.variant)),
        "]",
    ));
    let names = indented(indented(wrapped(
        "[",
        lexer.rules.iter().map(|rule| quote(rule.name.as_bytes())),
        "]",
    )));
    let count = lexer.rules.len();
    let text = format!(
        "impl Token {{\n    /// Every variant, in order.\n    pub const {all}: [Self; {count}] = {variants};\n\n    \
         /// The name of its rule.\n    #[must_use]\n    pub const fn name(self) -> &'static str {{\n        \
         const NAMES: &[&str; {count}] = &{names};\n        NAMES[self as usize]\n    }}\n}}"
    );
    scope.export(Item { is_leaf: true, ..Item::new(&text) });
    if has_display {
        scope.item(
            "impl core::fmt::Display for Token {\n    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {\n        f.pad(self.name())\n    }\n}",
        );
    }
}
