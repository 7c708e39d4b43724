//! Printing items.

use super::Printer;
use super::layout::{Layout, Written};
use crate::emit::syntax::{Field, Inline, Item, ItemKind, Signature, Variant};

const INLINE_ALWAYS: &str = "#[inline(always)]";
/// What stands for `#[inline(always)]` where a debug build is to inline nothing.
const INLINE_WHEN_OPTIMIZED: &str =
    "#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))]";

impl Printer {
    /// Prints `items`, with an empty line between two unless both are one short line. No line
    /// break follows the last.
    pub(super) fn items(self, out: &mut Layout, items: &[Item]) -> Written {
        for (number, item) in items.iter().enumerate() {
            if number > 0 {
                out.hard_break()?;
                if !is_brief(item) || !is_brief(&items[number - 1]) {
                    out.hard_break()?;
                }
            }
            self.item(out, item)?;
        }
        Ok(())
    }

    pub(super) fn item(self, out: &mut Layout, item: &Item) -> Written {
        self.preamble(out, item)?;
        if item.is_public {
            out.text("pub ")?;
        }
        match &item.kind {
            ItemKind::Function { signature, body } => {
                print_signature(out, signature)?;
                self.broken_block(out, body)
            }
            ItemKind::Constant { keyword, name, type_name, value } => {
                out.texts(&[keyword, " ", name, ": ", type_name, " = "])?;
                self.expr(out, value)?;
                out.text(";")
            }
            ItemKind::TypeAlias { name, target } => out.texts(&["type ", name, " = ", target, ";"]),
            ItemKind::Struct { name, fields } => print_struct(out, name, fields),
            ItemKind::Enum { name, variants } => {
                out.texts(&["enum ", name, " "])?;
                print_variants(out, variants, ",")
            }
            ItemKind::Impl { trait_path, type_name, members } => {
                out.text("impl ")?;
                if let Some(trait_path) = trait_path {
                    out.texts(&[trait_path, " for "])?;
                }
                out.texts(&[type_name, " "])?;
                self.braced_items(out, &[], members)
            }
            ItemKind::Module { name, header, items } => {
                out.texts(&["mod ", name, " "])?;
                self.braced_items(out, header, items)
            }
            ItemKind::Use { path, names } => print_use(out, path, names),
            ItemKind::ExternCrate(name) => out.texts(&["extern crate ", name, ";"]),
            ItemKind::MacroRules { name, matcher, items } => {
                out.texts(&["macro_rules! ", name, " { (", matcher, ") => "])?;
                self.braced_items(out, &[], items)?;
                out.text(" }")
            }
            ItemKind::MacroCall { name, variants, .. } => {
                out.texts(&[name, "! "])?;
                print_variants(out, variants, "")
            }
            ItemKind::Pasted { code, .. } => self.pasted(out, code),
        }
    }

    /// Prints the comments and attributes of `item`, each with its line break.
    fn preamble(self, out: &mut Layout, item: &Item) -> Written {
        if let Some(comment) = &item.comment {
            print_line(out, &["// ", comment])?;
        }
        if let Some(targets) = item.targets {
            print_line(out, &["#[cfg(", &targets.condition(), ")]"])?;
        }
        out.wrapped_comment("///", &item.doc)?;
        if let ItemKind::Pasted { preamble, .. } = &item.kind
            && !preamble.is_empty()
        {
            self.pasted(out, preamble)?;
            out.hard_break()?;
        }
        match item.inline {
            None => {}
            Some(Inline::Hint) => print_line(out, &["#[inline]"])?,
            Some(Inline::Always) => print_line(out, &[self.inline_always()])?,
            Some(Inline::Never) => print_line(out, &["#[inline(never)]"])?,
        }
        item.attributes.iter().try_for_each(|attribute| print_line(out, &["#[", attribute, "]"]))
    }

    fn inline_always(self) -> &'static str {
        if self.inlines_in_debug_builds { INLINE_ALWAYS } else { INLINE_WHEN_OPTIMIZED }
    }

    /// Prints the lines of `text`, which come from a file of `runtime/`.
    fn pasted(self, out: &mut Layout, text: &str) -> Written {
        let mut lines = text.lines().peekable();
        while let Some(line) = lines.next() {
            // A closure cannot have a `cfg_attr`.
            let is_closure = |next: &&str| {
                let next = next.trim_start();
                next.starts_with('|') || next.starts_with("move ")
            };
            match line.strip_suffix(INLINE_ALWAYS).filter(|before| before.trim_start().is_empty()) {
                Some(indentation) if !lines.peek().is_some_and(is_closure) => {
                    out.texts(&[indentation, self.inline_always()])?;
                }
                _ => out.text(line)?,
            }
            if lines.peek().is_some() {
                out.hard_break()?;
            }
        }
        Ok(())
    }

    /// Prints `{ items }`, after the `header` as an inner doc comment.
    fn braced_items(self, out: &mut Layout, header: &[String], items: &[Item]) -> Written {
        out.text("{")?;
        out.indented(|out| {
            for line in header {
                out.hard_break()?;
                out.texts(&["//!", if line.is_empty() { "" } else { " " }, line])?;
            }
            if !header.is_empty() {
                out.hard_break()?;
            }
            out.hard_break()?;
            self.items(out, items)
        })?;
        out.hard_break()?;
        out.text("}")
    }
}

/// Whether `item` is a declaration of one line, which needs no empty line beside another such.
fn is_brief(item: &Item) -> bool {
    let has_preamble = item.comment.is_some()
        || item.targets.is_some()
        || !item.doc.is_empty()
        || !item.attributes.is_empty();
    match item.kind {
        ItemKind::Constant { keyword: "const", .. }
        | ItemKind::TypeAlias { .. }
        | ItemKind::Use { .. } => !has_preamble,
        _ => false,
    }
}

fn print_line(out: &mut Layout, parts: &[&str]) -> Written {
    out.texts(parts)?;
    out.hard_break()
}

fn print_signature(out: &mut Layout, signature: &Signature) -> Written {
    let Signature { keywords, name, generics, parameters, return_type } = signature;
    out.texts(&[keywords, " ", name, generics, "("])?;
    let print_end = |out: &mut Layout| match return_type {
        Some(return_type) => out.texts(&[") -> ", return_type, " "]),
        None => out.text(") "),
    };
    // The return type decides with the parameters whether they fit.
    if out.try_flat(|out| out.text(&parameters.join(", ")).and(print_end(out))) {
        return Ok(());
    }
    out.indented(|out| {
        parameters
            .iter()
            .try_for_each(|parameter| out.hard_break().and(out.texts(&[parameter, ","])))
    })?;
    out.hard_break()?;
    print_end(out)
}

fn print_struct(out: &mut Layout, name: &str, fields: &[Field]) -> Written {
    if fields.is_empty() {
        return out.texts(&["struct ", name, ";"]);
    }
    print_line(out, &["struct ", name, " {"])?;
    out.indented(|out| {
        fields.iter().try_for_each(|field| {
            out.wrapped_comment("///", field.doc)?;
            print_line(out, &[field.name, ": ", &field.type_name, ","])
        })
    })?;
    out.text("}")
}

/// Prints `{ variants }`, each on a line of its own with `separator` after it.
fn print_variants(out: &mut Layout, variants: &[Variant], separator: &str) -> Written {
    print_line(out, &["{"])?;
    out.indented(|out| {
        for Variant { doc, is_default, name, comment } in variants {
            out.wrapped_comment("///", doc)?;
            out.texts(&[if *is_default { "#[default] " } else { "" }, name, separator])?;
            if let Some(comment) = comment {
                out.texts(&[" // ", comment])?;
            }
            out.hard_break()?;
        }
        Ok(())
    })?;
    out.text("}")
}

fn print_use(out: &mut Layout, path: &str, names: &[String]) -> Written {
    out.texts(&["use ", path, "::"])?;
    if let [name] = names {
        return out.texts(&[name, ";"]);
    }
    out.text("{")?;
    out.filled_list(names, |out, name| out.text(name))?;
    out.text("};")
}
