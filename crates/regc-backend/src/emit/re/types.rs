//! The types of the `regex` API, which all the patterns of a file share.

use regc_thompson::CollectVec;

use super::examples;
use crate::emit::exports::Export;
use crate::emit::link::{Linker, ROOT};
use crate::emit::scope::Scope;
use crate::emit::syntax::{Item, const_, module, use_};
use crate::runtime::re::{self, FLAVORS};

/// Which parts of the API are needed for one flavor of haystack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::emit) struct Parts {
    pub(in crate::emit) regex: bool,
    pub(in crate::emit) replacing: bool,
    pub(in crate::emit) set: bool,
}

/// What the patterns of a file need.
#[derive(Debug, Default)]
pub(in crate::emit) struct Types {
    /// The parts of each flavor, in the order of `FLAVORS`.
    pub(in crate::emit) parts: [Parts; 2],
    /// Whether the docs have their examples, which compile only in `regc-static`.
    pub(in crate::emit) has_examples: bool,
    /// The largest values that any pattern needs for the constants of the module `capacity`.
    pub(super) memo_words: usize,
    pub(super) checkpoint_words: usize,
    pub(super) kept_groups: usize,
    pub(super) locations: usize,
    pub(super) set_words: usize,
}

impl Types {
    fn flavors(&self) -> impl Iterator<Item = (&re::Flavor, Parts)> {
        FLAVORS.iter().zip(self.parts).filter(|(_, parts)| *parts != Parts::default())
    }

    pub(in crate::emit) fn are_needed(&self) -> bool {
        self.flavors().next().is_some()
    }

    /// Declares a module for each kind of haystack.
    pub(in crate::emit) fn declare(&self, linker: &mut Linker) {
        for (flavor, parts) in self.flavors() {
            let mut files = vec![flavor.borrowed, re::MATCH];
            if parts.regex {
                files.extend([re::REGEX, re::CAPTURES]);
            }
            if parts.replacing {
                files.extend([flavor.owned, re::REPLACE]);
            }
            if parts.set {
                files.push(re::SET);
            }
            let language = self.has_examples.then_some(flavor.example_language);
            let files = files.iter().map(|file| examples::select(file, language)).collect_vec();
            let files = files.iter().map(String::as_str).collect_vec();
            let module = linker.public_module(flavor.module, "The types of the `regex` API.");
            linker.allow_dead_code(module);
            Scope::new(linker, module, None).paste_whole(&files);
        }
    }

    /// Declares a module in place of the runtime's `capacity`, with the sizes that the patterns of
    /// this file need and no more.
    pub(in crate::emit) fn declare_capacity(&self, linker: &mut Linker) {
        let module =
            linker.module(ROOT, "capacity", "The sizes that the patterns of this file need.");
        let mut declare = |name: &str, size: usize| {
            linker.add(module, const_(name, "usize", size.max(1)).public());
        };
        declare("MEMO_WORDS", self.memo_words);
        declare("CHECKPOINT_WORDS", self.checkpoint_words);
        declare("KEPT_GROUPS", self.kept_groups.max(re::capacity::KEPT_GROUPS));
        declare("LOCATIONS", self.locations);
        declare("SET_WORDS", self.set_words);
    }

    fn has_bytes(&self) -> bool {
        self.parts[1] != Parts::default()
    }

    /// Returns the public module `re`, which re-exports the types from the private module `root`.
    /// If the file has only patterns for bytes, their types are in `re` as well as in `re::bytes`.
    pub(in crate::emit) fn public_module(&self, root: &str) -> Item {
        let first = self.flavors().next().map_or("", |(flavor, _)| flavor.module);
        let mut items = vec![use_(format!("super::{root}::{first}"), ["*"]).public()];
        if self.has_bytes() {
            let types =
                use_(format!("super::super::{root}::{}", FLAVORS[1].module), ["*"]).public();
            items.push(
                module("bytes", [types]).doc("The types for haystacks that are bytes.").public(),
            );
        }
        module("re", items).doc("The types of the `regex` API.").public()
    }

    /// Returns one type from each glob import of the public module.
    pub(in crate::emit) fn exports(&self) -> Vec<Export> {
        let mut exports = vec![Export::type_("re::Match", "<'_>")];
        if self.has_bytes() {
            exports.push(Export::type_("re::bytes::Match", "<'_>"));
        }
        exports
    }
}
