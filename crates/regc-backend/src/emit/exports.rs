//! The names that each API exports, and the attributes on the outside of the output.

use super::syntax::*;
use crate::base::identifier::is_snake_case;

/// The lints that a crate can turn on to set a style of its own, which generated code cannot know.
pub(super) const STYLE_LINTS: &str =
    "unreachable_pub, clippy::pedantic, clippy::nursery, clippy::restriction";

/// A public item of the output.
#[derive(Clone, Copy, Debug)]
pub(super) struct Export {
    pub(super) name: &'static str,
    kind: Kind,
}

/// What an export is, as far as is needed to write an expression that uses it.
#[derive(Clone, Copy, Debug)]
enum Kind {
    /// A constant, a static, or a function that is not generic.
    Value,
    /// A generic function, with arguments that it takes.
    Function(&'static str),
    /// A type, with arguments that it takes.
    Type(&'static str),
}

impl Export {
    pub(super) const fn value(name: &'static str) -> Self {
        Self { name, kind: Kind::Value }
    }

    const fn function(name: &'static str, arguments: &'static str) -> Self {
        Self { name, kind: Kind::Function(arguments) }
    }

    pub(super) const fn type_(name: &'static str, arguments: &'static str) -> Self {
        Self { name, kind: Kind::Type(arguments) }
    }

    /// An expression that uses this export of the module at `path`.
    fn usage(&self, path: &str) -> Expr {
        let item = format!("{path}::{}", self.name);
        match self.kind {
            Kind::Value => atom(item),
            Kind::Function(arguments) => call!(item, arguments),
            Kind::Type(arguments) => atom(generic("size_of", &[&(item + arguments)])),
        }
    }
}

const TEXT: &str = r#""""#;
const TEXT_AND_OFFSET: &str = r#""", 0"#;

pub(super) const ACCEPTS_ALONE: Export = Export::function("accepts", TEXT);
pub(super) const ACCEPTS: &[Export] =
    &[ACCEPTS_ALONE, Export::value("accepts_const"), Export::type_("Matcher", "")];
pub(super) const FIND: &[Export] = &[
    Export::function("find", TEXT),
    Export::function("find_at", TEXT_AND_OFFSET),
    Export::function("find_iter", TEXT),
    Export::function("is_match", TEXT),
    Export::type_("Matches", ""),
];
pub(super) const CAPTURES: &[Export] = &[
    Export::function("captures", TEXT),
    Export::function("captures_at", TEXT_AND_OFFSET),
    Export::function("captures_iter", TEXT),
    Export::type_("Captures", ""),
    Export::type_("CaptureMatches", ""),
    Export::value("GROUPS"),
];
pub(super) const TOKENS: &[Export] = &[
    Export::function("tokens", TEXT),
    Export::function("str_tokens", TEXT),
    Export::function("line_column", TEXT_AND_OFFSET),
    Export::type_("LexError", ""),
    Export::type_("Mode", ""),
    Export::type_("Step", ""),
    Export::type_("Stream", ""),
    Export::type_("Token", ""),
    Export::type_("Tokens", ""),
];
pub(super) const BUFFERED: &[Export] =
    &[Export::type_("BufferedStep", ""), Export::type_("BufferedStream", "<()>")];
pub(super) const READER: &[Export] =
    &[Export::function("read_tokens", "std::io::empty()"), Export::type_("ReadTokens", "<()>")];

/// An item that uses each of the `exports` of the module at `path`. Without it, rustc would warn of
/// the re-exports that a crate does not use.
pub(super) fn use_each(path: &str, exports: &[Export]) -> Item {
    let usages = match exports {
        [only] => only.usage(path),
        _ => tuple(exports.iter().map(|export| export.usage(path))),
    };
    const_("_", "fn()", closure("", assign("_", usages)))
        .doc("Uses each export, since a crate may need only some.")
}

/// `item` with the attributes of all outermost items: rustfmt skips it, and no lint of style
/// applies. The name of a module may be the user's, and so need not be in snake case.
pub(super) fn outermost(item: Item) -> Item {
    let mut lints = STYLE_LINTS.to_string();
    if let ItemKind::Module { name, .. } = &item.kind {
        if item.is_public {
            lints = lints.replace("clippy::pedantic", "clippy::module_inception, clippy::pedantic");
        }
        if !is_snake_case(name) {
            lints += ", non_snake_case";
        }
    }
    item.attribute("rustfmt::skip").attribute(format!("allow({lints})"))
}
