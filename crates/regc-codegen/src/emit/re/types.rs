//! Printing the types of the `regex` API, which all the patterns of a file share.

use crate::emit::link::{Linker, ROOT};
use crate::emit::scope::Scope;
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
        for (flavor, Parts { regex, replacing, set }) in self.flavors() {
            let files = [
                (true, [flavor.borrowed, re::FOUND]),
                (regex, [re::REGEX, re::CAPTURES]),
                (replacing, [flavor.owned, re::REPLACE]),
                (set, [re::SET, ""]),
            ];
            let files: Vec<_> =
                files.iter().filter(|some| some.0).flat_map(|some| some.1).collect();
            let module = linker.module(ROOT, flavor.module, "The types of the `regex` API.", true);
            linker.allow_dead_code(module);
            Scope::new(linker, module).paste_whole(&files);
        }
    }

    /// Declares the kernel `capacity` anew, so that all the patterns fit and no room is wasted.
    pub(in crate::emit) fn declare_capacity(&self, linker: &mut Linker) {
        let module =
            linker.module(ROOT, "capacity", "What the patterns of this file need room for.", false);
        let mut scope = Scope::new(linker, module);
        for (name, value) in [
            ("MEMO_WORDS", self.memo_words),
            ("KEPT_GROUPS", re::capacity::KEPT_GROUPS),
            ("LOCATIONS", self.locations),
            ("SET_WORDS", self.set_words),
        ] {
            scope.item(format!("pub const {name}: usize = {};", value.max(1)));
        }
    }

    /// The inside of the public module `re`, and paths to a type of each of its imports. `inner` is the
    /// module that holds the types. Those for bytes stand in for those for `str` where it has none.
    pub(in crate::emit) fn exports(&self, inner: &str) -> (String, Vec<&'static str>) {
        let first = self.flavors().next().map_or("", |flavor| flavor.0.module);
        let (mut text, mut paths) =
            (format!("pub use super::{inner}::{first}::*;"), vec!["re::Match<'_>"]);
        if self.parts[1] != Parts::default() {
            text += &format!(
                "\n/// The same for bytes.\npub mod bytes {{ pub use super::super::{inner}::{}::*; }}",
                FLAVORS[1].module
            );
            paths.push("re::bytes::Match<'_>");
        }
        (text, paths)
    }
}
