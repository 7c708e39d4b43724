//! All the modules of one output, and which of them a name means.

use super::dispatch::run_function;
use super::module::{Module, ModuleId, ROOT};
use super::paste::RuntimeFile;
use crate::emit::targets::Targets;
use crate::runtime::arch::Target;
use crate::runtime::registry::{self, RuntimeModule};

#[derive(Debug)]
pub(super) struct Modules {
    /// By [`ModuleId`]. A module comes after its parent.
    pub(super) list: Vec<Module>,
    /// Whether a runtime module is pasted in when it is first named. Hosted output imports them.
    pub(super) pastes_runtime: bool,
    /// Whether the module `fixed_list` may allocate.
    pub(super) has_heap: bool,
}

impl Modules {
    pub(super) fn add(&mut self, module: Module) -> ModuleId {
        self.list.push(module);
        self.list.len() - 1
    }

    /// The module that `name` means inside `from`: a child of that, or else a child of the root, or
    /// else a runtime module, which is then added.
    pub(super) fn resolve(&mut self, from: ModuleId, name: &str) -> Option<ModuleId> {
        let child_of = |parent| {
            self.list.iter().position(|module| module.parent == parent && module.name == name)
        };
        if let Some(module) = child_of(from).or_else(|| child_of(ROOT)) {
            return Some(module);
        }
        #[cfg(feature = "full")]
        if self.pastes_runtime {
            let runtime = registry::named(name)?;
            return Some(self.add(load(runtime, runtime.text_for(self.has_heap))));
        }
        None
    }
}

/// The module for `runtime`, with the items of `text`.
pub(super) fn load(runtime: &RuntimeModule, text: &str) -> Module {
    let file = RuntimeFile::parse(text);
    let mut module = Module::new(ROOT, runtime.name);
    module.header = file.header;
    if let Some(architecture) = runtime.architecture {
        module.targets = Targets::of(architecture);
        module.allowed_lint = architecture.is_unsafe.then_some("unsafe_code");
    }
    let level = Target::all().find(|target| target.level.module == runtime.name);
    for item in file.items.into_iter().chain(level.map(run_function)) {
        module.push(item);
    }
    module
}
