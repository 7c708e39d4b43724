//! The symbols of a class. The parser respells it in regex syntax, and `regex-syntax` translates
//! that, once for each spelling.

use std::rc::Rc;

use hashbrown::HashMap;
use regex_syntax::hir::{HirKind, Literal};

use super::case::Case;
use crate::symbols::RAW_BYTES;
use crate::syntax::{Options, regex};
use crate::{Budget, Diagnostic, Symbol, SymbolSet};

/// A class in regex syntax, with the flags that bear on it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Spelling {
    pub(super) text: String,
    pub(super) case: Case,
    pub(super) is_unicode: bool,
}

/// The classes that have been translated.
#[derive(Default)]
pub(super) struct Cache(HashMap<Spelling, Rc<SymbolSet>>);

impl Cache {
    /// Returns the symbols of a class, which may hold raw bytes if `bytes` is set.
    pub(super) fn symbols(
        &mut self,
        spelling: Spelling,
        bytes: bool,
        budget: &mut Budget,
    ) -> Result<Rc<SymbolSet>, Diagnostic> {
        if let Some(symbols) = self.0.get(&spelling) {
            return Ok(Rc::clone(symbols));
        }
        let options = Options {
            bytes,
            ignore_case: spelling.case == Case::Unicode,
            ignore_ascii_case: spelling.case == Case::Ascii,
            ..Options::default()
        };
        let flag = if spelling.is_unicode { "" } else { "(?-u)" };
        let hir = regex::to_hir(&format!("{flag}{}", spelling.text), options, budget)?;
        let symbols = match hir.kind() {
            HirKind::Class(class) => Some(SymbolSet::from_class(class)),
            HirKind::Literal(Literal(bytes)) => only_symbol(bytes).map(SymbolSet::single),
            _ => None,
        };
        let symbols = Rc::new(symbols.ok_or_else(|| {
            Diagnostic::error("it is not clear where this class ends")
                .help(r"write `\[` and `\]` for the brackets in it")
        })?);
        budget.hold(size_of_val(symbols.ranges()) + spelling.text.len())?;
        self.0.insert(spelling, Rc::clone(&symbols));
        Ok(symbols)
    }
}

/// Returns the symbol that `bytes` are, if they are one character or one raw byte.
fn only_symbol(bytes: &[u8]) -> Option<Symbol> {
    match bytes {
        &[byte] if !byte.is_ascii() => Some(RAW_BYTES + Symbol::from(byte)),
        _ => str::from_utf8(bytes).ok()?.parse::<char>().ok().map(Symbol::from),
    }
}

/// What `\p{…}` stands for, where that is not a property of regex syntax.
pub(super) struct Property {
    /// The items of a bracketed class.
    pub(super) items: &'static str,
    /// Whether the property is all symbols but those.
    pub(super) is_complement: bool,
}

/// Returns the meaning that fancy syntax gives to the property `name`, which is in lower case.
pub(super) fn own_property(name: &str, is_unicode: bool) -> Option<Property> {
    let items = match (name, is_unicode) {
        ("alnum", true) => r"\p{Alphabetic}\p{Nd}",
        ("alnum", false) => "[:alnum:]",
        ("blank", true) => r"\t\p{Zs}",
        ("blank", false) => "[:blank:]",
        ("cntrl", true) => r"\x00-\x1F\x7F-\x9F",
        ("cntrl", false) => "[:cntrl:]",
        ("graph", true) => r"\s\p{C}",
        ("graph", false) => "[:graph:]",
        ("print", true) => r"\p{C}",
        ("print", false) => "[:print:]",
        ("word", _) => r"\w",
        // No text holds a surrogate.
        ("cs", _) => r"\s\S",
        _ => return None,
    };
    let is_complement = name == "cs" || is_unicode && matches!(name, "graph" | "print");
    Some(Property { items, is_complement })
}
