//! The printer: it turns the syntax tree into text, and owns all line breaks, indentation,
//! semicolons and parentheses.
//!
//! The style is close to rustfmt's, which the output is told to skip. It differs where an automaton
//! would otherwise be hard to read: a short arm of a `match` stays on one line, tables fill their
//! lines, and nested labelled blocks share one indentation. `layout.rs` has the algorithm.

mod bytes;
mod expr;
mod item;
mod layout;
mod precedence;
#[cfg(test)]
mod tests;

use self::layout::Layout;
use super::syntax::{Item, ItemKind, Leaf};

/// The options for printing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Printer {
    /// Whether `#[inline(always)]` holds in a debug build too. There it takes rustc long and gains
    /// little, which matters for macros, since they are expanded after each edit.
    pub(super) inlines_in_debug_builds: bool,
}

impl Printer {
    /// The text of a file with these `items`.
    pub(super) fn print(self, items: &[Item]) -> String {
        let mut out = Layout::default();
        let written = self.items(&mut out, items).and_then(|()| out.hard_break());
        written.expect("only a flat group can fail, and it catches the failure");
        out.into_text()
    }
}

/// About the bytes that `item` is printed as. It is close for tables, which make up any output
/// that is large, and too low for code.
pub(super) fn estimated_length(item: &Item) -> usize {
    const SEPARATOR: usize = ", ".len();
    let mut length = 0;
    item.visit_leaves(|leaf, _| {
        length += match leaf {
            Leaf::Code(code) | Leaf::Function(code) | Leaf::Place(code) => code.len() + SEPARATOR,
            Leaf::Bytes(bytes) => bytes::printed_length(bytes),
        };
    });
    if let ItemKind::Enum { variants, .. } | ItemKind::MacroCall { variants, .. } = &item.kind {
        length += variants.iter().map(|variant| variant.name.len() + SEPARATOR).sum::<usize>();
    }
    length
}
