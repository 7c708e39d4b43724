//! Printing the library that the expansions of macros share: the kernels and the types.

use regc_thompson::Id;

use super::STYLE;
use super::characters::class_map;
use super::code::Code;
use super::link::items::Item;
use super::link::{Linker, ROOT};
use super::re::types::{Parts, Types};
use super::scope::{ALWAYS, Scope, function};
use crate::plan::tables::class_map::{ClassMap, Purpose, kinds};
use crate::runtime::re::ROOM_WITH_HEAP;
use crate::runtime::registry::MODULES;

/// The module `runtime`, with what `has_alloc` and `has_simd` allow.
pub(crate) fn runtime(has_alloc: bool, has_simd: bool) -> String {
    let mut linker = Linker::default();
    // No macro generates `accepts`.
    for kernel in MODULES.iter().filter(|kernel| kernel.folder != "accepts") {
        if kernel.architecture.is_none() || has_simd {
            let text =
                if kernel.name == "room" && has_alloc { ROOM_WITH_HEAP } else { kernel.text };
            linker.publish(kernel, text);
        }
    }
    let module = linker.module(ROOT, "unicode", "The classes that most patterns need.", true);
    let scope = &mut Scope::new(&mut linker, module);
    let body = class_map(scope, "KIND", &ClassMap::new(kinds(), Purpose::Speed, Id::index));
    let head = "/// What `\\w`, `\\d` and `\\s` can tell of a character beyond ASCII.\n#[inline]";
    scope.export(Item::new(&function(head, "pub const fn kind(scalar: u32) -> usize", &body)));
    let mut types = Types::default();
    types.parts = [Parts { regex: true, replacing: has_alloc, set: true }; 2];
    types.declare(&mut linker);
    let mut code = Code::default();
    code.open(format!("#[doc(hidden)] #[allow({STYLE})]\npub mod runtime"));
    linker.print(false, &mut code);
    code.close();
    inlined_when_optimized(&code.text)
}

/// `code`, in which a debug build inlines nothing. That takes rustc long, and gains little there.
pub(super) fn inlined_when_optimized(code: &str) -> String {
    const WISH: &str =
        "#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))]";
    // No line of a string or a table is an attribute alone, and no closure may have a `cfg_attr`.
    let line = |line: &str| match line.trim_start().strip_prefix(ALWAYS) {
        Some(rest) if rest.is_empty() || rest.starts_with(" #[") => format!("{WISH}{rest}\n"),
        _ => format!("{line}\n"),
    };
    code.lines().map(line).collect()
}
