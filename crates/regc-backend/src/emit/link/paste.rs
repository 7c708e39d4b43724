//! Cutting a file of `runtime/` into items.
//!
//! rustfmt has laid the file out, so no parser is needed: an item ends with the first line that is
//! not indented and ends in `;` or `}`.

use crate::emit::syntax::{Item, ItemKind, use_};

/// A file of `runtime/`, without its imports from this crate. The linker writes those anew.
pub(in crate::emit) struct RuntimeFile {
    /// The lines of the inner doc comment, without their `//!`.
    pub(in crate::emit) header: Vec<String>,
    pub(in crate::emit) items: Vec<Item>,
}

impl RuntimeFile {
    pub(in crate::emit) fn parse(text: &str) -> Self {
        let mut file = Self { header: Vec::new(), items: Vec::new() };
        let mut preamble = Vec::new();
        let mut code = Vec::new();
        for line in text.lines() {
            if let Some(doc) = line.strip_prefix("//!") {
                file.header.push(doc.strip_prefix(' ').unwrap_or(doc).into());
            } else if code.is_empty() && (line.starts_with("//") || line.starts_with("#[")) {
                preamble.push(line);
            } else if !code.is_empty() || !line.is_empty() {
                code.push(line);
                if !line.starts_with([' ', '/']) && line.ends_with([';', '}']) {
                    file.add(preamble.join("\n"), code.join("\n"));
                    preamble.clear();
                    code.clear();
                }
            }
        }
        file
    }

    fn add(&mut self, preamble: String, code: String) {
        if code.starts_with("use crate::") || code.starts_with("use super::") {
            return;
        }
        let import = code.strip_prefix("use ").and_then(|import| import.strip_suffix("};"));
        match import.and_then(|import| import.split_once("::{")) {
            // Each name gets an import of its own, so that an unused one can be left out.
            Some((path, names)) => {
                self.items.extend(names.split(", ").map(|name| use_(path, [name])))
            }
            None => self.items.push(ItemKind::Pasted { preamble, code }.into()),
        }
    }
}
