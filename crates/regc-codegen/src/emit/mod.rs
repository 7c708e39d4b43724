//! Emission: printing a plan as Rust.
//!
//! The output must work as a file module and through `include!`, so it has no inner attribute.
//! All of it is inside one private module, from which the API is re-exported. Users' text appears
//! only as identifiers, in string literals, and escaped in plain comments, never in doc comments.

mod accepts;
mod captures;
mod characters;
mod code;
mod direct;
mod filter;
mod lexer;
mod narrow;
mod run;
mod scanner;
mod search;
mod shortcut;
mod tables;

use std::collections::BTreeSet;

use regc_thompson::Interner;

use crate::base::options::Options;
use crate::base::options::{Api, Isa};
use crate::base::text;
use crate::plan::Plan;
use crate::runtime::Module;
use crate::source::Content;
use crate::source::program::Program;
use code::Code;

/// Where the x86-64 kernels are compiled.
const X86: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;

/// One output file under construction.
#[derive(Debug, Default)]
pub struct File {
    parts: Vec<Part>,
    kernels: BTreeSet<Module>,
    /// The tables that modules share, as text with a placeholder for the name.
    tables: Interner<String>,
}

/// The code of one source.
#[derive(Debug)]
struct Part {
    module: Option<String>,
    origin: String,
    exports: Vec<&'static str>,
    body: String,
}

/// Prints one source's plan.
struct Emitter<'a> {
    code: Code,
    program: &'a Program,
    options: &'a Options,
    kernels: &'a mut BTreeSet<Module>,
    /// The shared tables, if the file has modules.
    pool: Option<&'a mut Interner<String>>,
    /// Whether `skip_over` is declared.
    has_skip: bool,
}

impl Emitter<'_> {
    /// Includes `kernel` in the file.
    fn uses(&mut self, kernel: Module) {
        if self.kernels.insert(kernel) {
            kernel.uses().iter().for_each(|&used| self.uses(used));
        }
    }

    /// The highest level of instructions allowed, as the kernels name it.
    fn max_level(&self) -> &'static str {
        match self.options.max_isa {
            Isa::Sse2 => "cpu::SSE2",
            Isa::Avx2 => "cpu::AVX2",
            Isa::Avx512 => "cpu::AVX512",
        }
    }

    /// Prints `plan`, and gives the names of its public items.
    fn plan(&mut self, plan: &Plan) -> Vec<&'static str> {
        let mut exports = Vec::new();
        if let Some(recognizer) = &plan.accepts {
            self.accepts(recognizer);
            self.shortcut(plan.shortcut.as_ref());
            exports.extend(["Matcher", "accepts", "accepts_const"]);
        }
        let Some(symbols) = &plan.symbols else { return exports };
        if self.options.wants(Api::Find) {
            self.code.paste(crate::runtime::FIND);
            exports.extend(["Matches", "find", "find_at", "find_iter", "is_match"]);
        }
        if let Some(groups) = &plan.groups {
            self.captures(groups);
            exports.extend([
                "CaptureMatches",
                "Captures",
                "GROUPS",
                "captures",
                "captures_at",
                "captures_iter",
            ]);
        }
        if let Some(finder) = &plan.finder {
            self.search(finder);
        }
        if let (Content::Lexer(lexer), Some(scanner)) = (&self.program.content, &plan.lexer) {
            self.lexer(lexer, scanner, plan.keywords.as_ref());
            exports.extend([
                "LexError",
                "Mode",
                "Step",
                "Stream",
                "Token",
                "Tokens",
                "line_column",
                "tokens",
            ]);
        }
        self.symbols(symbols);
        exports
    }
}

impl File {
    /// Adds the code of `program`, as the module called `module` or as the whole file.
    pub fn add(&mut self, module: Option<&str>, program: &Program, plan: &Plan, options: &Options) {
        let code = Code::at_depth(1 + usize::from(module.is_some()));
        let pool = module.map(|_| &mut self.tables);
        let mut emitter =
            Emitter { code, program, options, kernels: &mut self.kernels, pool, has_skip: false };
        let mut exports = emitter.plan(plan);
        exports.sort_unstable();
        let document = &program.document;
        let origin = match &program.content {
            Content::Pattern(_) => {
                format!("Pattern: `{}`", text::excerpt(document.text.trim_end_matches('\n'), 400))
            }
            Content::Automaton(_) => {
                format!("An automaton with {}.", text::counted(program.nfa.state_count(), "state"))
            }
            Content::Lexer(lexer) => {
                format!("A lexer with {}.", text::counted(lexer.rules.len(), "rule"))
            }
        };
        self.parts.push(Part {
            module: module.map(String::from),
            origin,
            exports,
            body: emitter.code.text,
        });
    }

    /// The bytes so far, without the kernels.
    pub(crate) fn len(&self) -> usize {
        self.parts
            .iter()
            .map(|part| part.body.len())
            .chain(self.tables.values().iter().map(String::len))
            .sum()
    }

    /// The whole text.
    pub fn finish(self) -> String {
        // Named after what it exports, so that different outputs can be included side by side.
        let first = self.parts.first().and_then(|part| {
            part.module.as_deref().or(part
                .exports
                .iter()
                .copied()
                .find(|name| ["accepts", "find", "captures", "tokens"].contains(name)))
        });
        let inner = format!("__regc_{}", first.unwrap_or("empty").trim_start_matches("r#"));
        let mut code = Code::default();
        code.line("// @generated by regc. Do not edit.");
        for (number, Part { module, origin, exports, .. }) in self.parts.iter().enumerate() {
            let exports = exports.join(", ");
            match module {
                None => code.line(format!("// {origin}\n\n#[rustfmt::skip]\n#[allow({EXPORT_LINTS})]\npub use self::{inner}::{{{exports}}};")),
                Some(module) => code.function(
                    format!("// {origin}\n/// Generated by regc.\n#[rustfmt::skip]\n#[allow({EXPORT_LINTS}, non_snake_case, clippy::all)]\npub mod {module}"),
                    format!("pub use super::{inner}::source_{number}::{{{exports}}};"),
                ),
            }
        }
        let simd =
            if self.kernels.iter().any(|kernel| kernel.is_x86()) { ", unsafe_code" } else { "" };
        code.open_item(format!("#[rustfmt::skip]\n#[allow(unused, unreachable_pub, non_snake_case, {LINT_GROUPS}{simd})]\nmod {inner}"));
        for (number, part) in self.parts.into_iter().enumerate() {
            if part.module.is_some() {
                code.open_item(format!("pub mod source_{number}"));
                code.line("use super::*;\n");
                code.text += &part.body;
                code.close();
            } else {
                code.text += &part.body;
            }
        }
        for (number, table) in self.tables.values().iter().enumerate() {
            code.item(tables::named(table, &format!("SHARED_{number}")));
        }
        for kernel in self.kernels {
            let gate = if kernel.is_x86() { format!("#[cfg({X86})]\n") } else { String::new() };
            code.open_item(format!("{gate}mod {}", kernel.name()));
            kernel.text().lines().for_each(|line| code.line(line));
            code.close();
        }
        code.close();
        code.text
    }
}

const EXPORT_LINTS: &str = "unused_imports, unreachable_pub, clippy::restriction";
/// The kernels are linted where they are written. The user's choice of lints is not theirs.
const LINT_GROUPS: &str = "clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction";
