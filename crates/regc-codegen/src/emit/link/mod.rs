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
use crate::runtime::arch::{Architecture, Target};
use crate::runtime::registry::{self, RuntimeModule};

pub(super) type ModuleId = usize;

/// The private module that holds all the others.
pub(super) const ROOT: ModuleId = 0;

#[derive(Debug, Default)]
pub(super) struct Module {
    name: String,
    parent: ModuleId,
    /// Its `//!` lines.
    header: String,
    /// The lints that it allows.
    allowed: &'static str,
    /// The architecture that it is for, if it is not for all.
    architecture: Option<&'static Architecture>,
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

    /// Lets a crate leave any part of `module` unused.
    pub(super) fn allow_dead_code(&mut self, module: ModuleId) {
        self.0[module].allowed = "dead_code";
    }

    /// Adds all of `kernel` for other crates to use, with `text` in place of its own.
    pub(super) fn publish(&mut self, kernel: &RuntimeModule, text: &str) {
        let mut module = Module { is_public: true, ..of_kernel(kernel, text) };
        module.items.iter_mut().for_each(|item| item.kept = Kept::Always);
        self.0.push(module);
    }

    /// Adds an item of the API, which stays even if nothing refers to it.
    pub(super) fn export(&mut self, module: ModuleId, item: Item) {
        self.add(module, item);
        let is_whole = !self.0[module].allowed.is_empty();
        match self.0[module].items.last_mut() {
            Some(item) if is_whole || matches!(item.kept, Kept::By(_)) => item.kept = Kept::Always,
            _ => {}
        }
    }

    pub(super) fn has(&self, module: ModuleId, name: &str) -> bool {
        self.0[module].find(name).is_some()
    }

    /// The bytes so far, without the kernels.
    pub(super) fn len(&self) -> usize {
        self.0.iter().flat_map(|module| &module.items).map(|item| item.text.len()).sum()
    }

    /// Prints the inside of the root. If it `is_hosted`, the root imports all the kernels from elsewhere.
    pub(super) fn print(mut self, is_hosted: bool, code: &mut Code) {
        let live = match is_hosted {
            true => Liveness::of(&mut self.0, |modules, from, name| child(modules, from, name)),
            false => Liveness::of(&mut self.0, find),
        };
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
                let allowance = match inner.allowed {
                    "" => String::new(),
                    lints => format!("#[allow({lints})]\n"),
                };
                let public = if inner.is_public { "pub " } else { "" };
                code.open_item(format!("{}{allowance}{public}mod {}", gate(own), inner.name));
                self.print_inside(child, own, live, code);
                code.close();
            }
        }
    }
}

/// The child of `from` or of the root that has this `name`.
fn child(modules: &[Module], from: ModuleId, name: &str) -> Option<ModuleId> {
    let of =
        |parent| modules.iter().position(|module| module.parent == parent && module.name == name);
    of(from).or_else(|| of(ROOT))
}

/// The module that `name` means in `from`. A kernel is added when it is first named.
fn find(modules: &mut Vec<Module>, from: ModuleId, name: &str) -> Option<ModuleId> {
    child(modules, from, name).or_else(|| {
        let kernel = registry::named(name)?;
        modules.push(of_kernel(kernel, kernel.text));
        Some(modules.len() - 1)
    })
}

fn of_kernel(RuntimeModule { name, architecture, .. }: &RuntimeModule, text: &str) -> Module {
    let (header, items) = items::parse(text);
    let allowed = if architecture.is_some_and(|own| own.is_unsafe) { "unsafe_code" } else { "" };
    let mut module = Module {
        name: name.to_string(),
        header,
        allowed,
        architecture: *architecture,
        ..Module::default()
    };
    let level = Target::all().find(|target| target.level.module == *name);
    items.into_iter().chain(level.map(entrance)).for_each(|item| module.push(item));
    module
}

/// The function `run` of a level, which detects its features and enables them.
fn entrance(target: Target) -> Item {
    let token = target.level.token;
    let parameters = format!("input: &[u8], value: T, work: impl FnOnce({token}, &[u8], T) -> R");
    let Some(detector) = target.architecture.detector.filter(|_| !target.enabled().is_empty())
    else {
        return Item::new(&format!(
            "/// Calls `work` with these instructions, if `input` has `least` bytes.
#[inline(always)]
pub fn run<T, R>(least: usize, {parameters}) -> Option<R> {{
    #[inline(never)]
    fn apart<T, R>({parameters}) -> R {{
        work({token}, input, value)
    }}
    if input.len() < least {{ None }} else {{ Some(apart(input, value, work)) }}
}}"
        ));
    };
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
