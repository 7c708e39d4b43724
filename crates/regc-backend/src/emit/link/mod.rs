//! The linker: it joins the emitted items with the runtime modules that they name, and keeps only
//! what the API reaches.
//!
//! # Problem
//!
//! Generated code has no dependencies, so it carries its own copy of the runtime. Most of that is
//! not needed for a given pattern, and some only on one architecture. Unused code would cost
//! rustc time, and would raise warnings in the user's crate.
//!
//! # Idea
//!
//! The emitter declares whatever a plan might need, and names an item of the runtime as
//! `module::item`. The linker then works as one for object files does:
//!
//! 1. `references.rs` lists the names in an item.
//! 2. `modules.rs` finds the module that a name means, and loads a runtime module when it is first
//!    named (`paste.rs` cuts its file into items).
//! 3. `liveness.rs` follows the names from the exported items, for all targets at once.
//! 4. [`Linker::link`] drops what is live nowhere, puts a `#[cfg]` on what is live only on some
//!    targets, and writes the imports.
//!
//! # Example
//!
//! The emitter exports `find`, which calls `utf8::align`, and also declares `before`, which nothing
//! calls. The output has `find`, no `before`, and a module `utf8` with `align` and the
//! few items that it needs, but none of the other functions of that file.
//!
//! # Invariants
//!
//! - On every target, the output has each item that is named there and no other. So it needs no
//!   `allow(unused)` beyond the API itself.
//! - Items keep the order in which they were declared, and no output depends on a hash table.
//! - Modules nest at most two deep under the root, and all runtime modules are its children.

mod dispatch;
mod liveness;
mod module;
mod modules;
pub(super) mod paste;
mod references;

use regc_thompson::order;

use self::liveness::{Import, ItemId, Liveness};
use self::module::{Module, Retention};
pub(super) use self::module::{ModuleId, ROOT};
use self::modules::Modules;
use super::printer::estimated_length;
use super::syntax::{Item, ItemKind, use_};
use super::targets::Targets;
use crate::runtime::registry::RuntimeModule;

const DEAD_CODE: &str = "dead_code";

/// The modules of one output, as the emitter fills them.
#[derive(Debug)]
pub(super) struct Linker {
    modules: Modules,
    /// About the bytes of the items that were added, used or not.
    length: usize,
}

/// Modules that one `use` imports.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Imported {
    targets: Targets,
    names: Vec<String>,
}

impl Default for Linker {
    fn default() -> Self {
        let modules =
            Modules { list: vec![Module::new(ROOT, "")], pastes_runtime: true, has_heap: false };
        Self { modules, length: 0 }
    }
}

impl Linker {
    /// A linker for output whose root imports all runtime modules from a library.
    pub(super) fn hosted() -> Self {
        let mut linker = Self::default();
        linker.modules.pastes_runtime = false;
        linker
    }

    /// Whether the runtime modules are in a library.
    pub(super) fn is_hosted(&self) -> bool {
        !self.modules.pastes_runtime
    }

    /// Lets a list of the runtime go on the heap if it is too long to be stored inline.
    pub(super) fn allow_heap(&mut self) {
        self.modules.has_heap = true;
    }

    /// Adds a private module to `parent`. `doc` is one line, or empty.
    pub(super) fn module(&mut self, parent: ModuleId, name: &str, doc: &str) -> ModuleId {
        let mut module = Module::new(parent, name);
        module.header.extend(doc.lines().map(String::from));
        self.modules.add(module)
    }

    /// Adds a module to the root from which an API can be re-exported.
    pub(super) fn public_module(&mut self, name: &str, doc: &str) -> ModuleId {
        let module = self.module(ROOT, name, doc);
        self.modules.list[module].is_public = true;
        module
    }

    /// Adds an item that stays only if it is used.
    pub(super) fn add(&mut self, module: ModuleId, item: Item) {
        self.length += estimated_length(&item);
        self.modules.list[module].push(item);
    }

    /// Adds an item of the API, which stays even if nothing names it. An `impl` still goes with its
    /// type and trait, unless its module allows dead code.
    pub(super) fn export(&mut self, module: ModuleId, item: Item) {
        self.length += estimated_length(&item);
        let module = &mut self.modules.list[module];
        let allows_dead_code = module.allowed_lint == Some(DEAD_CODE);
        let member = module.push(item);
        if allows_dead_code || matches!(member.retention, Retention::IfNamed(_)) {
            member.retention = Retention::Always;
        }
    }

    /// Lets a crate leave any part of `module` unused.
    pub(super) fn allow_dead_code(&mut self, module: ModuleId) {
        self.modules.list[module].allowed_lint = Some(DEAD_CODE);
    }

    /// Adds all of a runtime module for other crates to use, with the items of `text`.
    pub(super) fn publish(&mut self, runtime: &RuntimeModule, text: &str) {
        let mut module = modules::load(runtime, text);
        module.is_public = true;
        for member in &mut module.members {
            member.retention = Retention::Always;
        }
        self.modules.add(module);
    }

    /// Whether `module` declares `name`.
    pub(super) fn has(&self, module: ModuleId, name: &str) -> bool {
        self.modules.list[module].find(name).is_some()
    }

    /// About the bytes of what was added so far, without the runtime modules.
    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// The items of the root that are used, with the modules that are used among them.
    pub(super) fn link(mut self) -> Vec<Item> {
        let liveness = Liveness::of(&mut self.modules);
        self.live_items(ROOT, Targets::ALL, &liveness)
    }

    /// Takes the live items out of `module`, which itself is compiled for `module_targets`. They come
    /// after its imports, and before its child modules.
    fn live_items(
        &mut self,
        module: ModuleId,
        module_targets: Targets,
        liveness: &Liveness,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        let mut keep = |item: Item, targets: Targets| {
            if !targets.is_empty() {
                items
                    .push(Item { targets: (targets != module_targets).then_some(targets), ..item });
            }
        };
        let root_path =
            if self.modules.list[module].parent == ROOT { "super" } else { "super::super" };
        for Imported { targets, names } in self.imports(module, liveness) {
            keep(use_(root_path, names), targets);
        }
        let members = std::mem::take(&mut self.modules.list[module].members);
        for (index, member) in members.into_iter().enumerate() {
            keep(member.item, liveness.of_item(ItemId { module, index }));
        }
        for child in module + 1..self.modules.list.len() {
            if self.modules.list[child].parent == module {
                let targets = liveness.of_module(&self.modules, child);
                keep(self.module_item(child, targets, liveness), targets);
            }
        }
        items
    }

    /// The modules that `module` must import, grouped by the targets on which it needs them.
    fn imports(&self, module: ModuleId, liveness: &Liveness) -> Vec<Imported> {
        let mut imports = Vec::new();
        for (other, imported) in self.modules.list.iter().enumerate() {
            if other != module && imported.parent != module {
                let targets = liveness.of_import(Import { from: module, to: other });
                imports.push(Imported { targets, names: vec![imported.name.clone()] });
            }
        }
        order::sort(&mut imports);
        imports.dedup_by(|next, group| {
            let has_same_targets = next.targets == group.targets;
            if has_same_targets {
                group.names.append(&mut next.names);
            }
            has_same_targets
        });
        imports
    }

    /// The `mod` item for `module`, which is live on `targets`.
    fn module_item(&mut self, module: ModuleId, targets: Targets, liveness: &Liveness) -> Item {
        let items = self.live_items(module, targets, liveness);
        let Module { name, header, allowed_lint, is_public, .. } = &mut self.modules.list[module];
        let kind = ItemKind::Module { name: name.clone(), header: std::mem::take(header), items };
        let mut item = Item { is_public: *is_public, ..kind.into() };
        item.attributes.extend(allowed_lint.map(|lint| format!("allow({lint})")));
        item
    }
}
