//! Which items are used, and on which targets.

use hashbrown::HashMap;

use super::items::Kept;
use super::references::references;
use super::{Module, ModuleId};
use crate::runtime::arch::{ARCHITECTURES, Architecture};

/// A set of targets: a bit for each architecture, and the highest for all other targets.
pub(super) type Targets = u32;

pub(super) const EVERYWHERE: Targets = (2 << ARCHITECTURES.len()) - 1;

fn only_on(architecture: &Architecture) -> Targets {
    ARCHITECTURES.iter().position(|&known| known == architecture).map_or(0, |number| 1 << number)
}

/// The condition that holds on `targets`.
pub(super) fn condition(targets: Targets) -> String {
    let has_others = targets >> ARCHITECTURES.len() == 1;
    let named = ARCHITECTURES.iter().filter(|named| (targets & only_on(named) != 0) != has_others);
    let any = match named.map(|named| named.cfg).collect::<Vec<_>>()[..] {
        [only] => only.to_string(),
        ref several => format!("any({})", several.join(", ")),
    };
    if has_others { format!("not({any})") } else { any }
}

/// The condition that holds on any of `architectures`.
pub(in crate::emit) fn on<'a>(architectures: impl Iterator<Item = &'a Architecture>) -> String {
    condition(architectures.fold(0, |all, named| all | only_on(named)))
}

/// The condition that holds on none of `architectures`.
pub(in crate::emit) fn elsewhere<'a>(
    architectures: impl Iterator<Item = &'a Architecture>,
) -> String {
    condition(architectures.fold(EVERYWHERE, |rest, named| rest & !only_on(named)))
}

/// Where each item of each module is used, and where each module names each other one.
#[derive(Default)]
pub(super) struct Liveness {
    pub(super) items: HashMap<(ModuleId, usize), Targets>,
    pub(super) imports: HashMap<(ModuleId, ModuleId), Targets>,
}

impl Liveness {
    /// Follows the references from the API. `find` gives the module that a name means inside
    /// another, and may add it to `modules`.
    pub(super) fn of(
        modules: &mut Vec<Module>,
        find: impl Fn(&mut Vec<Module>, ModuleId, &str) -> Option<ModuleId>,
    ) -> Self {
        let mut live = Self::default();
        loop {
            let mut pending = live.dependents(modules, &find);
            if pending.is_empty() {
                return live;
            }
            while let Some((module, item, targets)) = pending.pop() {
                let known = live.items.entry((module, item)).or_default();
                let new = targets & !std::mem::replace(known, *known | targets);
                if new == 0 || modules[module].items[item].is_leaf {
                    continue;
                }
                let text = modules[module].items[item].text.clone();
                for reference in references(&text) {
                    let gate = (1..EVERYWHERE).find(|&some| {
                        reference.condition.is_some_and(|given| given == condition(some))
                    });
                    let targets = new & gate.unwrap_or(EVERYWHERE);
                    let home =
                        reference.module.map_or(Some(module), |name| find(modules, module, name));
                    if let Some((home, found)) =
                        home.and_then(|home| Some((home, modules[home].find(reference.name)?)))
                    {
                        *live.imports.entry((module, home)).or_default() |= targets;
                        pending.push((home, found, targets));
                    }
                }
            }
        }
    }

    pub(super) fn of_item(&self, module: ModuleId, item: usize) -> Targets {
        self.items.get(&(module, item)).copied().unwrap_or(0)
    }

    pub(super) fn of_module(&self, modules: &[Module], module: ModuleId) -> Targets {
        (0..modules[module].items.len()).fold(0, |all, item| all | self.of_item(module, item))
    }

    /// The items that nothing refers to, and that are needed on more targets than they have.
    fn dependents(
        &self,
        modules: &mut Vec<Module>,
        find: &impl Fn(&mut Vec<Module>, ModuleId, &str) -> Option<ModuleId>,
    ) -> Vec<(ModuleId, usize, Targets)> {
        let mut found = Vec::new();
        for module in 0..modules.len() {
            for item in 0..modules[module].items.len() {
                let named = |modules: &[Module], home: ModuleId, name: &str| {
                    modules[home].find(name).map_or(0, |item| self.of_item(home, item))
                };
                let targets = match modules[module].items[item].kept.clone() {
                    Kept::Always => modules[module].architecture.map_or(EVERYWHERE, only_on),
                    Kept::By(_) => 0,
                    Kept::WithModule => self.of_module(modules, module),
                    Kept::With(own, None) => named(modules, module, &own),
                    Kept::With(own, Some((kernel, name))) => {
                        named(modules, module, &own)
                            & find(modules, module, &kernel)
                                .map_or(EVERYWHERE, |home| named(modules, home, &name))
                    }
                };
                if targets & !self.of_item(module, item) != 0 {
                    found.push((module, item, targets));
                }
            }
        }
        found
    }
}
