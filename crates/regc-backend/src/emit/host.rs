//! The library that the expansions of macros share: the runtime modules that they can call, and
//! the types of the `regex` API. `regc-static` has it as a file, which a test keeps fresh.
//!
//! The runtime is thus compiled once for a whole program, and so are the tables of `\w`, `\d` and
//! `\s`. An expansion holds only the automata of its pattern.

use regc_thompson::Id;

use super::BANNER;
use super::characters::class_map;
use super::exports::STYLE_LINTS;
use super::link::Linker;
use super::printer::Printer;
use super::re::types::{Parts, Types};
use super::scope::Scope;
use super::syntax::{Inline, Item, ItemKind, function, module};
use crate::plan::tables::class_map::{ClassMap, Purpose, kinds};
use crate::runtime::registry::MODULES;

/// Returns the source of the module `runtime`. It uses the heap only if it `has_alloc`, and has the
/// vector code of each architecture only if it `has_simd`.
pub fn runtime(has_alloc: bool, has_simd: bool) -> String {
    print(runtime_items(has_alloc, has_simd))
}

/// Returns the file of `regc-static`: the module `runtime`, with a `cfg` on each item that depends
/// on the feature `alloc` or `simd`.
pub fn runtime_for_all_features() -> String {
    let for_simd = |simd| merged("alloc", runtime_items(true, simd), runtime_items(false, simd));
    BANNER.to_string() + &print(merged("simd", for_simd(true), for_simd(false)))
}

fn print(items: Vec<Item>) -> String {
    let runtime = module("runtime", items)
        .attribute("doc(hidden)")
        .attribute(format!("allow({STYLE_LINTS})"))
        .public();
    Printer { inlines_in_debug_builds: false }.print(&[runtime])
}

/// Returns items that are those `with` the Cargo `feature` if it is on, and otherwise those
/// `without`.
fn merged(feature: &str, with: Vec<Item>, mut without: Vec<Item>) -> Vec<Item> {
    let mut items = Vec::new();
    for mut item in with {
        let Some(index) = without.iter().position(|other| are_twins(&item, other)) else {
            items.push(item.attribute(format!("cfg(feature = {feature:?})")));
            continue;
        };
        if let (ItemKind::Module { items: inside, .. }, ItemKind::Module { items: other, .. }) =
            (&mut item.kind, without.remove(index).kind)
        {
            *inside = merged(feature, std::mem::take(inside), other);
        }
        items.push(item);
    }
    let only_without = format!("cfg(not(feature = {feature:?}))");
    items.extend(without.into_iter().map(|item| item.attribute(&only_without)));
    items
}

/// Whether two items are equal, or are one module with different items.
fn are_twins(one: &Item, other: &Item) -> bool {
    match (&one.kind, &other.kind) {
        (ItemKind::Module { name, .. }, ItemKind::Module { name: other, .. }) => name == other,
        _ => one == other,
    }
}

fn runtime_items(has_alloc: bool, has_simd: bool) -> Vec<Item> {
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
    linker.link()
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
