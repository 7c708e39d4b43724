//! The library that the expansions of macros share: all runtime modules, and the types of the
//! `regex` API. The build script of `regc-static` prints it.
//!
//! The runtime is thus compiled once for a whole program, and so are the tables of `\w`, `\d` and
//! `\s`. An expansion holds only the automata of its pattern.

use regc_thompson::Id;

use super::characters::class_map;
use super::exports::STYLE_LINTS;
use super::link::Linker;
use super::printer::Printer;
use super::re::types::{Parts, Types};
use super::scope::Scope;
use super::syntax::{Inline, function, module};
use crate::plan::tables::class_map::{ClassMap, Purpose, kinds};
use crate::runtime::registry::MODULES;

/// Returns the source of the module `runtime`. It uses the heap only if it `has_alloc`, and has the
/// vector code of each architecture only if it `has_simd`.
pub(crate) fn runtime(has_alloc: bool, has_simd: bool) -> String {
    let mut linker = Linker::default();
    for runtime in MODULES {
        // No macro generates `accepts`.
        if runtime.folder != "accepts" && (runtime.architecture.is_none() || has_simd) {
            linker.publish(runtime, runtime.text_for(has_alloc));
        }
    }
    declare_unicode(&mut linker);
    let mut types = Types::default();
    types.parts = [Parts { regex: true, replacing: has_alloc, set: true }; 2];
    types.has_examples = true;
    types.declare(&mut linker);

    let runtime = module("runtime", linker.link())
        .attribute("doc(hidden)")
        .attribute(format!("allow({STYLE_LINTS})"))
        .public();
    Printer { inlines_in_debug_builds: false }.print(&[runtime])
}

/// Declares the tables of `\w`, `\d` and `\s`, so that each expansion need not have its own.
fn declare_unicode(linker: &mut Linker) {
    let module = linker.public_module("unicode", "The classes that most patterns need.");
    let scope = &mut Scope::new(linker, module, None);
    let body = class_map(scope, "KIND", &ClassMap::new(kinds(), Purpose::Speed, Id::index));
    scope.export(
        function("const fn kind(scalar: u32) -> usize", body)
            .doc("What `\\w`, `\\d` and `\\s` can tell of a character beyond ASCII.")
            .inline(Inline::Hint)
            .public(),
    );
}
