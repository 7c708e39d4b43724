//! A module of the output, as the emitter fills it.

use regc_thompson::Interner;

use super::link::paste::RuntimeFile;
use super::link::{Linker, ModuleId};
use super::syntax::{Expr, Item, ItemKind, impl_trait, struct_type};

/// The tables that the sources of one file share. The table with the number `n` is `TABLE_n` in
/// `module`.
#[derive(Debug)]
pub(super) struct TablePool {
    pub(super) module: ModuleId,
    pub(super) tables: Interner<TableContent>,
}

/// What makes two tables the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct TableContent {
    pub(super) type_name: String,
    pub(super) value: Expr,
}

/// Where items are declared. That may be done freely: the linker leaves out what nothing uses.
pub(super) struct Scope<'a> {
    pub(super) linker: &'a mut Linker,
    pub(super) module: ModuleId,
    pub(super) pool: Option<&'a mut TablePool>,
    /// Whether this is an inner module, whose parent uses its items.
    is_inner: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        linker: &'a mut Linker,
        module: ModuleId,
        pool: Option<&'a mut TablePool>,
    ) -> Self {
        Self { linker, module, pool, is_inner: false }
    }

    /// Declares a module inside this one, and returns its scope.
    pub(super) fn inner(&mut self, name: &str, doc: &str) -> Scope<'_> {
        let module = self.linker.module(self.module, name, doc);
        Scope { linker: self.linker, module, pool: self.pool.as_deref_mut(), is_inner: true }
    }

    /// Whether `name` is declared here.
    pub(super) fn has(&self, name: &str) -> bool {
        self.linker.has(self.module, name)
    }

    /// `name`, with a number after it if it is taken.
    pub(super) fn fresh(&self, name: &str) -> String {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut names = [name.to_string()].into_iter().chain(numbered);
        names.find(|name| !self.has(name)).unwrap_or_default()
    }

    /// Declares an item. In an inner module, the parent can use it.
    pub(super) fn declare(&mut self, item: Item) {
        self.declare_private(Item { is_public: item.is_public || self.is_inner, ..item });
    }

    /// Declares an item that only this module uses.
    pub(super) fn declare_private(&mut self, item: Item) {
        self.linker.add(self.module, item);
    }

    /// Implements the trait `trait_path` for the unit type `name`, which is declared if it is new.
    pub(super) fn implement(
        &mut self,
        trait_path: &str,
        name: &str,
        members: impl IntoIterator<Item = Item>,
    ) {
        if !self.has(name) {
            self.declare_private(struct_type(name, []));
        }
        self.declare_private(impl_trait(trait_path, name, members));
    }

    /// Declares an item of the API. A crate need not use it, so it allows dead code.
    pub(super) fn export(&mut self, item: Item) {
        let can_be_dead = match &item.kind {
            ItemKind::Impl { trait_path, .. } => trait_path.is_none(),
            ItemKind::Pasted { code, .. } => {
                let first_line = code.lines().next().unwrap_or_default();
                let is_inherent_impl = code.starts_with("impl") && !first_line.contains(" for ");
                is_inherent_impl || code.starts_with("pub ") && !code.starts_with("pub use")
            }
            ItemKind::Use { .. } => false,
            _ => item.is_public,
        };
        let item = if can_be_dead { self.allowing_dead_code(item) } else { item };
        self.linker.export(self.module, item);
    }

    /// Returns `item` such that rustc does not warn if it is unused. The expansion of a macro needs
    /// no attribute for that, and under `#![forbid(dead_code)]` must not have one.
    pub(super) fn allowing_dead_code(&self, item: Item) -> Item {
        if self.linker.is_hosted() { item } else { item.attribute("allow(dead_code)") }
    }

    /// Exports all the items of `files` from `runtime/`, with an import that several have only once.
    pub(super) fn paste_whole(&mut self, files: &[&str]) {
        let mut distinct = Interner::default();
        for item in files.iter().flat_map(|file| RuntimeFile::parse(file).items) {
            distinct.intern(item);
        }
        for item in distinct.into_values() {
            self.linker.export(self.module, item);
        }
    }

    /// Pastes a file of `runtime/api/`, and exports its public items and its `impl`s.
    pub(super) fn paste_api(&mut self, file: &str) {
        // In the output these files share one module, so none needs to show its fields to another.
        for item in RuntimeFile::parse(&file.replace("pub(super) ", "")).items {
            match &item.kind {
                ItemKind::Pasted { code, .. }
                    if code.starts_with("pub ") || code.starts_with("impl") =>
                {
                    self.export(item);
                }
                _ => self.declare_private(item),
            }
        }
    }
}
