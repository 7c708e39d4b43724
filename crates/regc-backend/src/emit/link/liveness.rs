//! Which items are used, and on which targets.
//!
//! # Problem
//!
//! An *item* is a function, constant, type, `impl` or import of the output. It is *live* on a target
//! if it can be reached there from the public API of the generated code. A reference under a
//! `#[cfg]` counts only for the targets of that `cfg`. And an `impl` is never named: it is live
//! where its type is, and where its trait is too if that is in a runtime module.
//!
//! # Idea
//!
//! This is the mark phase of a garbage collector, with a set of targets in place of the mark bit.
//! A work list holds items with the targets on which they were reached. Where an item gains
//! targets, its references are followed for the new ones. When the list is empty, the items that
//! stay without being named (the API, `impl`s, glob imports) are compared with what they depend on,
//! and marking goes on from those that fall short.
//!
//! # Example
//!
//! `find` is exported. It calls `scalar::find` with no `cfg`, and `vector::find::<Masks>` under the
//! `cfg` of x86-64. Then `scalar::find` is live everywhere, and `vector::find` and the type `Masks`
//! on x86-64. The trait `vector::Tables` is named only by `vector::find`, so the item
//! `impl vector::Tables for Masks` is live on x86-64 too.
//!
//! # Invariants
//!
//! - The targets of an item only grow, so marking ends. An item is read once for each growth.
//! - If an item is live on a target, so is everything that it names on that target.

use hashbrown::HashMap;

use super::module::{ModuleId, Retention};
use super::modules::Modules;
use super::references::references;
use crate::emit::targets::Targets;

/// An item, by its module and its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ItemId {
    pub(super) module: ModuleId,
    pub(super) index: usize,
}

/// That the module `from` names an item of the module `to`. They may be the same, which the linker
/// then ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Import {
    pub(super) from: ModuleId,
    pub(super) to: ModuleId,
}

/// An element of the work list.
struct Reached {
    item: ItemId,
    targets: Targets,
}

/// The targets on which each item and each import is needed.
#[derive(Default)]
pub(super) struct Liveness {
    items: HashMap<ItemId, Targets>,
    imports: HashMap<Import, Targets>,
}

impl Liveness {
    /// Marks all that the API reaches. The runtime modules that it names are added to `modules`.
    pub(super) fn of(modules: &mut Modules) -> Self {
        let mut liveness = Self::default();
        loop {
            let mut work_list = liveness.kept_without_a_name(modules);
            if work_list.is_empty() {
                return liveness;
            }
            while let Some(reached) = work_list.pop() {
                liveness.mark(modules, reached, &mut work_list);
            }
        }
    }

    pub(super) fn of_item(&self, item: ItemId) -> Targets {
        self.items.get(&item).copied().unwrap_or(Targets::NONE)
    }

    pub(super) fn of_import(&self, import: Import) -> Targets {
        self.imports.get(&import).copied().unwrap_or(Targets::NONE)
    }

    /// The targets on which any item of `module` is live.
    pub(super) fn of_module(&self, modules: &Modules, module: ModuleId) -> Targets {
        let items = (0..modules.list[module].members.len()).map(|index| ItemId { module, index });
        items.fold(Targets::NONE, |union, item| union | self.of_item(item))
    }

    fn of_name(&self, modules: &Modules, module: ModuleId, name: &str) -> Targets {
        let index = modules.list[module].find(name);
        index.map_or(Targets::NONE, |index| self.of_item(ItemId { module, index }))
    }

    /// Adds the targets of `reached` to its item, and puts what the item names on the work list.
    fn mark(&mut self, modules: &mut Modules, reached: Reached, work_list: &mut Vec<Reached>) {
        let Reached { item, targets } = reached;
        let new_targets = targets - self.of_item(item);
        if new_targets.is_empty() {
            return;
        }
        self.items.insert(item, targets | self.of_item(item));
        for reference in references(&modules.list[item.module].members[item.index].item) {
            // Resolving loads a runtime module that is named for the first time. A name that is not
            // found is one of `core`, or a generic parameter or a closure, and needs nothing.
            let home = match &reference.module {
                Some(name) => modules.resolve(item.module, name),
                None => Some(item.module),
            };
            let Some(module) = home else { continue };
            let Some(index) = modules.list[module].find(&reference.name) else { continue };
            let targets = new_targets & reference.targets;
            let import = Import { from: item.module, to: module };
            self.imports.insert(import, targets | self.of_import(import));
            work_list.push(Reached { item: ItemId { module, index }, targets });
        }
    }

    /// The items that their [`Retention`] keeps on more targets than they are marked for.
    ///
    /// A runtime module that is loaded meanwhile is not looked at. It has no live item yet, and no
    /// export, so none of its items is kept.
    fn kept_without_a_name(&self, modules: &mut Modules) -> Vec<Reached> {
        let mut work_list = Vec::new();
        for module in 0..modules.list.len() {
            for index in 0..modules.list[module].members.len() {
                let item = ItemId { module, index };
                let targets = self.retained_targets(modules, item);
                if !(targets - self.of_item(item)).is_empty() {
                    work_list.push(Reached { item, targets });
                }
            }
        }
        work_list
    }

    /// The targets on which `item` stays even if nothing names it.
    fn retained_targets(&self, modules: &mut Modules, item: ItemId) -> Targets {
        let module = &modules.list[item.module];
        match &module.members[item.index].retention {
            // An export is live wherever its module can be compiled.
            Retention::Always => module.targets,
            Retention::IfNamed(_) => Targets::NONE,
            // A glob import.
            Retention::WithModule => self.of_module(modules, item.module),
            // An `impl`. Its owner is always declared in the same module: the type, or the trait if
            // the type is one of Rust's own.
            Retention::WithOwner { owner, runtime_trait } => {
                let of_owner = self.of_name(modules, item.module, owner);
                let Some(path) = runtime_trait.clone() else { return of_owner };
                match modules.resolve(item.module, &path.module) {
                    Some(home) => of_owner & self.of_name(modules, home, &path.name),
                    None => of_owner,
                }
            }
        }
    }
}
