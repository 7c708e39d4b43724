//! Printing the functions that cut the input into symbols. A symbol is a class and a length.

use crate::emit::characters::class_map;
use crate::emit::scope::{ALWAYS, NEVER, Scope};
use crate::plan::scan::symbols::Symbols;

const SYMBOL_AT: &str = "(input: &[u8], at: usize) -> Option<(usize, usize)>";

/// Declares `after`, `before`, `context_of` and `byte_class`, and for characters also `wide_symbol`
/// and `common_symbol`.
pub(super) fn declare(scope: &mut Scope, symbols: &Symbols) {
    let classes = &symbols.byte_classes;
    let class = scope.by_byte("BYTE_CLASSES", "The class of each byte.", classes, classes.len());
    let index = if symbols.wide.is_some() { "byte as usize % 128" } else { "byte as usize" };
    scope.function(ALWAYS, "const fn byte_class(byte: u8) -> usize", class.at(index));
    let context = match &symbols.contexts {
        Some(contexts) => {
            let context = scope
                .array("CONTEXTS", "What assertions can know of each class.", contexts)
                .at("class");
            format!("symbol.map_or(0, |(class, _)| {context})")
        }
        None => "usize::from(symbol.is_some())".into(),
    };
    scope.function(ALWAYS, "fn context_of(symbol: Option<(usize, usize)>) -> usize", context);

    let (mut after, mut before) =
        ("Some((byte_class(byte), 1))".to_string(), "Some((byte_class(byte), 1))".to_string());
    if let Some(map) = &symbols.wide {
        let body = class_map(scope, "SCALAR", map);
        scope.function(ALWAYS, "const fn scalar_class(scalar: u32) -> usize", body);
        scope.function(
            &format!("/// The symbol at `at`, which is not ASCII.\n{NEVER}"),
            "fn wide_symbol(input: &[u8], at: usize) -> (usize, usize)",
            "let (scalar, width) = symbols::at(input, at);\n(scalar_class(scalar), width)",
        );
        scope.function(
            &format!("/// The same, with no call for a character of two bytes.\n{ALWAYS}"),
            "fn common_symbol(lead: u8, input: &[u8], at: usize) -> (usize, usize)",
            "match symbols::of_two(lead, input, at) {\n    Some(scalar) => (scalar_class(scalar), 2),\n    None => wide_symbol(input, at),\n}",
        );
        scope.function(
            "#[inline]",
            "fn wide_symbol_before(input: &[u8], at: usize) -> (usize, usize)",
            "let (scalar, width) = symbols::before(input, at);\n(scalar_class(scalar), width)",
        );
        after = "Some(if byte < 0x80 { (byte_class(byte), 1) } else { common_symbol(byte, input, at) })".into();
        before =
            "Some(if byte < 0x80 { (byte_class(byte), 1) } else { wide_symbol_before(input, at) })"
                .into();
    }
    scope.function(
        ALWAYS,
        format!("fn after{SYMBOL_AT}"),
        format!("let &byte = input.get(at)?;\n{after}"),
    );
    scope.function(
        ALWAYS,
        format!("fn before{SYMBOL_AT}"),
        format!("let &byte = input.get(at.wrapping_sub(1))?;\n{before}"),
    );
}
