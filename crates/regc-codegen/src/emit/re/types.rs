//! The types of the `regex` API, which all the patterns of a file share.

use crate::emit::exports::Export;
use crate::emit::link::{Linker, ROOT};
use crate::emit::scope::Scope;
use crate::emit::syntax::{Item, const_, module, use_};
use crate::runtime::re::{self, FLAVORS};

/// Which of them are needed for one kind of haystack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::emit) struct Parts {
    pub(in crate::emit) regex: bool,
    pub(in crate::emit) replacing: bool,
    pub(in crate::emit) set: bool,
}

/// What the patterns of a file need.
#[derive(Debug, Default)]
pub(in crate::emit) struct Types {
    /// For `str`, and for bytes.
    pub(in crate::emit) parts: [Parts; 2],
    pub(super) memo_words: usize,
    pub(super) locations: usize,
    pub(super) set_words: usize,
}

impl Types {
    fn flavors(&self) -> impl Iterator<Item = (&re::Flavor, Parts)> {
        FLAVORS.iter().zip(self.parts).filter(|flavor| flavor.1 != Parts::default())
    }

    pub(in crate::emit) fn are_needed(&self) -> bool {
        self.flavors().next().is_some()
    }

    /// Declares a module for each kind of haystack.
    pub(in crate::emit) fn declare(&self, linker: &mut Linker) {
        for (flavor, parts) in self.flavors() {
            let mut files = vec![flavor.borrowed, re::FOUND];
            if parts.regex {
                files.extend([re::REGEX, re::CAPTURES]);
            }
            if parts.replacing {
                files.extend([flavor.owned, re::REPLACE]);
            }
            if parts.set {
                files.push(re::SET);
            }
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
        declare("KEPT_GROUPS", re::capacity::KEPT_GROUPS);
        declare("LOCATIONS", self.locations);
        declare("SET_WORDS", self.set_words);
    }

    fn has_bytes(&self) -> bool {
        self.parts[1] != Parts::default()
    }

    /// The public module `re`, which re-exports the types from the private module `root`. Those for
    /// bytes stand in for those for `str` if the file has none of these.
    pub(in crate::emit) fn public_module(&self, root: &str) -> Item {
        let first = self.flavors().next().map_or("", |(flavor, _)| flavor.module);
        let mut items = vec![use_(format!("super::{root}::{first}"), ["*"]).public()];
        if self.has_bytes() {
            let types =
                use_(format!("super::super::{root}::{}", FLAVORS[1].module), ["*"]).public();
            items.push(module("bytes", [types]).doc("The same for bytes.").public());
        }
        module("re", items).doc("The types of the `regex` API.").public()
    }

    /// One type from each glob import of the public module.
    pub(in crate::emit) fn exports(&self) -> Vec<Export> {
        let mut exports = vec![Export::type_("re::Match", "<'_>")];
        exports.extend(self.has_bytes().then_some(Export::type_("re::bytes::Match", "<'_>")));
        exports
    }
}
