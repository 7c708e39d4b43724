//! The functions that cut the input into symbols. A symbol is a class and a width.

use crate::emit::characters::class_map;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::scan::symbols::Symbols;
use crate::plan::tables::class_map::ClassMap;

/// Declares `after`, `before`, `context_of` and `byte_class`, and for characters also `wide_symbol`
/// and `common_symbol`.
pub(in crate::emit) fn declare(scope: &mut Scope, symbols: &Symbols) {
    let classes = &symbols.byte_classes;
    let classes = scope.by_byte("BYTE_CLASSES", "The class of each byte.", classes);
    let index = if symbols.wide.is_some() { "byte as usize % 128" } else { "byte as usize" };
    scope.declare(inlined("const fn byte_class(byte: u8) -> usize", classes.at(index)));

    let context = match &symbols.contexts {
        Some(contexts) => {
            let contexts =
                scope.array("CONTEXTS", "What assertions can know of each class.", contexts);
            atom("symbol")
                .method("map_or", exprs![0u8, closure("symbol", contexts.at("symbol.class"))])
        }
        None => atom("usize::from(symbol.is_some())"),
    };
    scope.declare(inlined("fn context_of(symbol: Option<scan::Symbol>) -> usize", context));

    if let Some(map) = &symbols.wide {
        declare_wide(scope, map, symbols.inlines_three_bytes);
    }
    let symbol_of_byte = |if_wide: &str| {
        let of_one_byte = symbol("byte_class(byte)", 1u8);
        match symbols.wide {
            Some(_) => some(if_else("byte < 0x80", of_one_byte, if_wide)),
            None => some(of_one_byte),
        }
    };
    scope.declare(inlined(
        "fn after(input: &[u8], at: usize) -> Option<scan::Symbol>",
        block![
            let_("&byte", "input.get(at)?"),
            value(symbol_of_byte("common_symbol(byte, input, at)")),
        ],
    ));
    scope.declare(inlined(
        "fn before(input: &[u8], at: usize) -> Option<scan::Symbol>",
        block![
            let_("&byte", "input.get(at.wrapping_sub(1))?"),
            value(symbol_of_byte("wide_symbol_before(input, at)")),
        ],
    ));
}

/// The code for a `scan::Symbol`.
pub(in crate::emit) fn symbol(class: impl Into<Expr>, width: impl Into<Expr>) -> Expr {
    struct_("scan::Symbol", [field("class", class), field("width", width)])
}

/// Declares the functions that read a symbol beyond ASCII.
fn declare_wide(scope: &mut Scope, map: &ClassMap, inlines_three_bytes: bool) {
    let body = class_map(scope, "SCALAR", map);
    scope.declare(inlined("const fn scalar_class(scalar: u32) -> usize", body));
    let decoded_by = |decode: &str| {
        block![
            let_("utf8::Decoded { scalar, width }", decode),
            value(symbol("scalar_class(scalar)", "width"))
        ]
    };
    scope.declare(
        function(
            "fn wide_symbol(input: &[u8], at: usize) -> scan::Symbol",
            decoded_by("symbols::at(input, at)"),
        )
        .doc("The symbol at `at`, which is not ASCII.")
        .inline(Inline::Never),
    );
    let decoded_or = |decode: &str, width: u8, otherwise: Expr| {
        match_(
            decode,
            [arm("Some(scalar)", symbol("scalar_class(scalar)", width)), arm("None", otherwise)],
        )
    };
    let mut of_longer = atom("wide_symbol(input, at)");
    if inlines_three_bytes {
        of_longer = decoded_or("symbols::of_three(input, at)", 3, of_longer);
    }
    scope.declare(
        inlined(
            "fn common_symbol(lead: u8, input: &[u8], at: usize) -> scan::Symbol",
            decoded_or("symbols::of_two(lead, input, at)", 2, of_longer),
        )
        .doc("`wide_symbol`, with no call for a character of two bytes."),
    );
    scope.declare(
        function(
            "fn wide_symbol_before(input: &[u8], at: usize) -> scan::Symbol",
            decoded_by("symbols::before(input, at)"),
        )
        .inline(Inline::Hint),
    );
}
