//! The linker: it joins what was emitted with the kernels that it names, and keeps only the items
//! that the API reaches. So the output needs no `allow(unused)` on any target.

pub(super) mod items;
mod liveness;
mod references;

pub(super) use liveness::{elsewhere, on};
pub(super) use references::mentions;

use std::collections::BTreeMap;

use self::items::{Item, Kept};
use self::liveness::{EVERYWHERE, Liveness, Targets, condition};
use super::code::Code;
use crate::runtime::arch::Target;
use crate::runtime::registry;

pub(super) type ModuleId = usize;

/// The private module that holds all the others.
pub(super) const ROOT: ModuleId = 0;

#[derive(Debug, Default)]
pub(super) struct Module {
    name: String,
    parent: ModuleId,
    /// Its `//!` lines.
    header: String,
    has_unsafe: bool,
    is_public: bool,
    items: Vec<Item>,
    /// The item that each name keeps.
    names: BTreeMap<String, usize>,
}

impl Module {
    fn push(&mut self, item: Item) {
        if let Kept::By(name) = &item.kept {
            self.names.insert(name.clone(), self.items.len());
        }
        self.items.push(item);
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied()
    }
}

/// The modules of one output.
#[derive(Debug)]
pub(super) struct Linker(Vec<Module>);

impl Default for Linker {
    fn default() -> Self {
        Self(vec![Module::default()])
    }
}

impl Linker {
    /// A new module in `parent`. The API can be exported from one that `is_public`.
    pub(super) fn module(
        &mut self,
        parent: ModuleId,
        name: &str,
        doc: &str,
        is_public: bool,
    ) -> ModuleId {
        let header = doc.lines().map(|line| format!("//! {line}\n")).collect();
        self.0.push(Module { name: name.into(), parent, header, is_public, ..Module::default() });
        self.0.len() - 1
    }

    pub(super) fn add(&mut self, module: ModuleId, item: Item) {
        self.0[module].push(item);
    }

    /// Adds an item of the API, which stays even if nothing refers to it.
    pub(super) fn export(&mut self, module: ModuleId, item: Item) {
        self.add(module, item);
        if let Some(item @ Item { kept: Kept::By(_), .. }) = self.0[module].items.last_mut() {
            item.kept = Kept::Always;
        }
    }

    pub(super) fn has(&self, module: ModuleId, name: &str) -> bool {
        self.0[module].find(name).is_some()
    }

    /// The bytes so far, without the kernels.
    pub(super) fn len(&self) -> usize {
        self.0.iter().flat_map(|module| &module.items).map(|item| item.text.len()).sum()
    }

    /// Prints the inside of the root.
    pub(super) fn print(mut self, code: &mut Code) {
        let live = Liveness::of(&mut self.0, find);
        self.print_inside(ROOT, EVERYWHERE, &live, code);
    }

    fn print_inside(&self, id: ModuleId, targets: Targets, live: &Liveness, code: &mut Code) {
        let gate = |own: Targets| {
            if own == targets { String::new() } else { format!("#[cfg({})]\n", condition(own)) }
        };
        let module = &self.0[id];
        module.header.lines().for_each(|line| code.line(line));
        let mut imports: BTreeMap<Targets, Vec<&str>> = BTreeMap::new();
        for (other, imported) in self.0.iter().enumerate().filter(|&(other, _)| other != id) {
            match live.imports.get(&(id, other)) {
                Some(&own @ 1..) if imported.parent != id => {
                    imports.entry(own).or_default().push(&imported.name)
                }
                _ => {}
            }
        }
        let up = if module.parent == ROOT { "super" } else { "super::super" };
        for (own, mut names) in imports {
            names.sort_unstable();
            let list = if let [only] = names[..] {
                only.into()
            } else {
                format!("{{{}}}", names.join(", "))
            };
            code.item(format!("{}use {up}::{list};", gate(own)));
        }
        for (number, item) in module.items.iter().enumerate() {
            if let own @ 1.. = live.of_item(id, number) {
                code.item(gate(own) + &item.text);
            }
        }
        for (child, inner) in
            self.0.iter().enumerate().skip(1).filter(|(_, inner)| inner.parent == id)
        {
            if let own @ 1.. = live.of_module(&self.0, child) {
                let allowance = if inner.has_unsafe { "#[allow(unsafe_code)]\n" } else { "" };
                let public = if inner.is_public { "pub " } else { "" };
                code.open_item(format!("{}{allowance}{public}mod {}", gate(own), inner.name));
                self.print_inside(child, own, live, code);
                code.close();
            }
        }
    }
}

/// The module that `name` means in `from`: a child of it or of the root, or else a kernel, which
/// is added when it is first named.
fn find(modules: &mut Vec<Module>, from: ModuleId, name: &str) -> Option<ModuleId> {
    let child =
        |parent| modules.iter().position(|module| module.parent == parent && module.name == name);
    child(from).or_else(|| child(ROOT)).or_else(|| {
        let kernel = registry::named(name)?;
        let (header, items) = items::parse(kernel.text);
        let has_unsafe = kernel.architecture.is_some();
        let mut module = Module { name: name.into(), header, has_unsafe, ..Module::default() };
        let level = Target::all()
            .find(|target| target.level.module == name && !target.enabled().is_empty());
        items.into_iter().chain(level.map(entrance)).for_each(|item| module.push(item));
        modules.push(module);
        Some(modules.len() - 1)
    })
}

/// The function `run` of a level, which detects its features and enables them.
fn entrance(target: Target) -> Item {
    let (token, detector) = (target.level.token, target.architecture.detector);
    let parameters = format!("input: &[u8], value: T, work: impl FnOnce({token}, &[u8], T) -> R");
    let needed = target.needed().map(|word| format!("{word:#x}")).join(", ");
    Item::new(&format!(
        "/// Calls `work` with these instructions, if the processor has them and `input` has `least` bytes.
#[inline(always)]
pub fn run<T, R>(least: usize, {parameters}) -> Option<R> {{
    #[target_feature(enable = \"{}\")]
    unsafe fn enabled<T, R>({parameters}) -> R {{
        work({token}(()), input, value)
    }}
    static KNOWN: {detector}::Known = {detector}::Known::new(0);
    if input.len() < least || !{detector}::has(&KNOWN, &[{needed}]) {{
        return None;
    }}
    // SAFETY: those bits are the features that `enabled` needs.
    Some(unsafe {{ enabled(input, value, work) }})
}}",
        target.enabled()
    ))
}
