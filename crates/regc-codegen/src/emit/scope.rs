//! A module of the output, as the emitter fills it.

use regc_thompson::Interner;

use super::link::items::{self, Item};
use super::link::{Linker, ModuleId, elsewhere, mentions};
use crate::runtime::arch::Target;

/// The tables that the sources of one file share, each as text with a placeholder for its name.
#[derive(Debug)]
pub(super) struct Pool {
    pub(super) module: ModuleId,
    pub(super) tables: Interner<String>,
}

/// Items may be declared freely: the linker leaves out those that nothing uses.
pub(super) struct Scope<'a> {
    pub(super) linker: &'a mut Linker,
    pub(super) module: ModuleId,
    pub(super) pool: Option<&'a mut Pool>,
    /// `pub ` in an inner module, whose items its parent uses.
    pub(super) visibility: &'static str,
}

impl<'a> Scope<'a> {
    /// That of a module which shares no tables.
    pub(super) fn new(linker: &'a mut Linker, module: ModuleId) -> Self {
        Self { linker, module, pool: None, visibility: "" }
    }

    /// A new module inside this one.
    pub(super) fn inner(&mut self, name: &str, doc: &str) -> Scope<'_> {
        let module = self.linker.module(self.module, name, doc, false);
        Scope { linker: self.linker, module, pool: self.pool.as_deref_mut(), visibility: "pub " }
    }

    /// `name`, with a number after it if it is taken.
    pub(super) fn fresh(&self, name: &str) -> String {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut names = [name.to_string()].into_iter().chain(numbered);
        names.find(|name| !self.linker.has(self.module, name)).unwrap_or_default()
    }

    /// Declares an item as it is.
    pub(super) fn item(&mut self, text: impl AsRef<str>) {
        self.linker.add(self.module, Item::new(text.as_ref()));
    }

    /// Declares a constant or a type.
    pub(super) fn definition(&mut self, text: impl AsRef<str>) {
        self.item(format!("{}{}", self.visibility, text.as_ref()));
    }

    /// Declares a function. `head` has its docs and attributes.
    pub(super) fn function(
        &mut self,
        head: &str,
        signature: impl AsRef<str>,
        body: impl AsRef<str>,
    ) {
        let signature = format!("{}{}", self.visibility, signature.as_ref());
        self.item(function(head, &signature, body.as_ref()));
    }

    /// Declares the unit type `name`, unless it is there, and its `members` for the trait `path`.
    pub(super) fn implement(&mut self, path: &str, name: &str, members: &[String]) {
        if !self.linker.has(self.module, name) {
            self.item(format!("struct {name};"));
        }
        self.item(format!("impl {path} for {name} {{\n{}\n}}", indented(&members.join("\n"))));
    }

    /// Declares an item of the API, which a crate need not use.
    pub(super) fn export(&mut self, mut item: Item) {
        item.allow_dead_code();
        self.linker.export(self.module, item);
    }

    /// Pastes all of `files` side by side, with each import once.
    pub(super) fn paste_whole(&mut self, files: &[&str]) {
        let mut known = Interner::default();
        for item in files.iter().flat_map(|file| items::parse(file).1) {
            let count = known.values().len();
            if known.intern(item.text.clone()) == count {
                self.linker.export(self.module, item);
            }
        }
    }

    /// Pastes a file of `runtime/api`.
    pub(super) fn paste(&mut self, file: &str) {
        // The files are side by side, so none needs to show its fields to another.
        for item in items::parse(&file.replace("pub(super) ", "")).1 {
            if item.text.lines().any(|line| line.starts_with("pub ") || line.starts_with("impl")) {
                self.export(item);
            } else {
                self.linker.add(self.module, item);
            }
        }
    }
}

pub(super) const ALWAYS: &str = "#[inline(always)]";
pub(super) const NEVER: &str = "#[inline(never)]";

/// A function, in which a parameter that `body` does not use has a `_` before it.
pub(super) fn function(head: &str, signature: &str, body: &str) -> String {
    let mut signature = signature.to_string();
    let ends: Vec<_> = signature.match_indices(": ").map(|found| found.0).collect();
    for end in ends.into_iter().rev() {
        let start = signature[..end].rfind(['(', ' ', '<']).map_or(0, |at| at + 1);
        let name = &signature[start..end];
        if name.chars().all(|c| c.is_lowercase() || c == '_') && !mentions(body, name) {
            signature.insert(start, '_');
        }
    }
    let line_end = if head.is_empty() { "" } else { "\n" };
    format!("{head}{line_end}{signature} {{\n{}\n}}", indented(body))
}

/// A method that is always inlined.
pub(super) fn method(signature: &str, body: impl AsRef<str>) -> String {
    function(ALWAYS, &format!("fn {signature}"), body.as_ref())
}

pub(super) fn indented(text: &str) -> String {
    let indent = |line: &str| if line.is_empty() { String::new() } else { format!("    {line}") };
    text.lines().map(indent).collect::<Vec<_>>().join("\n")
}

/// The statement that returns `result` if the processor has `target` and the input has `least`
/// bytes. `result` may use the `answer` of `work`, which is given `vector`, `input` and `value`.
pub(super) fn on_target(
    target: Target,
    least: &str,
    value: &str,
    work: &str,
    result: &str,
) -> String {
    format!(
        "#[cfg({})]\nif let Some(answer) = {}::run({least}, input, {value}, {ALWAYS} |vector, input, {value}| {{\n    {work}\n}}) {{\n    return {result};\n}}\n",
        target.architecture.cfg, target.level.module
    )
}

/// A body that gives `vector`, for the token of one of `targets`, or `safe` on other processors.
/// The levels are ones that need no detection.
pub(super) fn on_baselines(
    targets: &[Target],
    vector: impl Fn(&str) -> String,
    safe: &str,
) -> String {
    let mut body = String::new();
    for Target { architecture, level } in targets {
        let answer = vector(&format!("{}::{}", level.module, level.token));
        body += &format!("#[cfg({})]\nreturn {answer};\n", architecture.cfg);
    }
    if !targets.is_empty() {
        body +=
            &format!("#[cfg({})]\n", elsewhere(targets.iter().map(|target| target.architecture)));
    }
    body + safe
}
