//! Emission: printing a plan as Rust.
//!
//! The output must work as a file module and through `include!`, so it has no inner attribute.
//! All of it is inside one private module, from which the API is re-exported. Users' text appears
//! only as identifiers, in string literals, and escaped in plain comments, never in doc comments.

mod accepts;
mod characters;
mod code;
mod cursor;
pub(crate) mod host;
mod lexer;
mod link;
mod re;
mod scan;
mod scope;
mod search;
mod simulation;
mod tables;

use self::code::Code;
use self::cursor::Cursor;
use self::link::items::Item;
use self::link::{Linker, ROOT};
use self::re::types::Types;
use self::scope::{Pool, Scope};
use crate::base::identifier::is_snake_case;
use crate::base::options::{Api, Options};
use crate::base::text;
use crate::plan::Plan;
use crate::source::Content;
use crate::source::program::Program;

/// The lints that a crate can turn on to set a style of its own, which generated code cannot know.
const STYLE: &str = "unreachable_pub, clippy::pedantic, clippy::nursery, clippy::restriction";

/// The public items of each API, with `{}` for the name in an expression that uses each.
type Exports = &'static [(&'static str, &'static str)];

const TYPE: &str = "size_of::<{}>";
const OF_TEXT: &str = "{}(\"\")";
const FROM_START: &str = "{}(\"\", 0)";
const ACCEPTS: Exports = &[("accepts", OF_TEXT), ("accepts_const", "{}"), ("Matcher", TYPE)];
const FIND: Exports = &[
    ("find", OF_TEXT),
    ("find_at", FROM_START),
    ("find_iter", OF_TEXT),
    ("is_match", OF_TEXT),
    ("Matches", TYPE),
];
const CAPTURES: Exports = &[
    ("captures", OF_TEXT),
    ("captures_at", FROM_START),
    ("captures_iter", OF_TEXT),
    ("Captures", TYPE),
    ("CaptureMatches", TYPE),
    ("GROUPS", "{}"),
];
const TOKENS: Exports = &[
    ("tokens", OF_TEXT),
    ("str_tokens", OF_TEXT),
    ("line_column", FROM_START),
    ("LexError", TYPE),
    ("Mode", TYPE),
    ("Step", TYPE),
    ("Stream", TYPE),
    ("Token", TYPE),
    ("Tokens", TYPE),
];
const BUFFERED: Exports = &[("BufferedStep", TYPE), ("BufferedStream", "size_of::<{}<()>>")];
const READER: Exports =
    &[("read_tokens", "{}(std::io::empty())"), ("ReadTokens", "size_of::<{}<()>>")];

/// One output file under construction.
#[derive(Debug, Default)]
pub struct File {
    linker: Linker,
    parts: Vec<Part>,
    pool: Option<Pool>,
    types: Types,
    /// Whether it is the expansion of a macro, whose kernels and types are in a library.
    is_hosted: bool,
}

/// The outside of one source's code.
#[derive(Debug)]
struct Part {
    module: Option<String>,
    origin: String,
    exports: Vec<(&'static str, &'static str)>,
}

impl File {
    /// The inside of a module that imports all of [`host::runtime`]. It has no API of spans.
    pub(crate) fn hosted() -> Self {
        Self { is_hosted: true, ..Self::default() }
    }

    /// Whether it has the module `re`.
    pub(crate) fn has_types(&self) -> bool {
        self.types.are_needed()
    }

    /// Adds the code of `program`, as the module called `module` or as the whole file.
    pub fn add(&mut self, module: Option<&str>, program: &Program, plan: &Plan, options: &Options) {
        let linker = &mut self.linker;
        let own = module.map_or(ROOT, |_| {
            linker.module(ROOT, &format!("source_{}", self.parts.len()), "", true)
        });
        let shared = || Pool {
            module: linker.module(ROOT, "tables", "", false),
            tables: Default::default(),
        };
        let pool = module.map(|_| self.pool.get_or_insert_with(shared));
        let scope = &mut Scope { linker: &mut self.linker, module: own, pool, visibility: "" };

        let mut exports = Vec::new();
        if let Some(plan) = &plan.accepts {
            accepts::declare(scope, plan);
            exports.extend(ACCEPTS);
        }
        if let Some((set, symbols)) = &plan.bit_set {
            simulation::bit_set(scope, program, set, symbols);
            exports.extend(ACCEPTS);
        }
        if let Some(search) = &plan.search {
            let has_value = options.wants(Api::Regex) || options.wants(Api::Set);
            if !self.is_hosted {
                search::apis(scope, program, options);
                exports.extend(if options.wants(Api::Find) { FIND } else { &[] });
                exports.extend(if options.wants(Api::Captures) { CAPTURES } else { &[] });
            }
            search::declare(scope, program, search, Cursor::new(search, has_value));
            if has_value {
                exports.push((
                    re::declare(scope, (program, plan, search), options, &mut self.types),
                    "{}",
                ));
            }
        }
        if let (Content::Lexer(rules), Some(plan)) = (&program.content, &plan.lexing) {
            let outside = if module.is_some() { "super::super" } else { "super" };
            lexer::declare(scope, (rules, program.alphabet(), plan), options, outside);
            exports.extend(TOKENS);
            exports.extend(if options.wants(Api::Buffered) { BUFFERED } else { &[] });
            exports.extend(if options.wants(Api::Reader) { READER } else { &[] });
        }
        let path = module.map_or("super".into(), |module| format!("super::super::{module}"));
        if !self.is_hosted {
            let uses =
                exports.iter().map(|(name, form)| form.replace("{}", &format!("{path}::{name}")));
            scope.export(use_of(uses.collect()));
        }
        self.parts.push(Part {
            module: module.map(String::from),
            origin: origin(program),
            exports,
        });
    }

    /// About the bytes so far, without the kernels.
    pub(crate) fn len(&self) -> usize {
        self.linker.len()
    }

    /// The whole text.
    pub fn finish(mut self) -> String {
        let mut code = Code::default();
        if self.is_hosted {
            self.linker.print(true, &mut code);
            return host::inlined_when_optimized(&code.text);
        }
        // Named after what it exports, so that different outputs can be included side by side.
        let first = self
            .parts
            .first()
            .and_then(|part| part.module.as_deref().or(Some(part.exports.first()?.0)));
        let inner = format!("__regc_{}", first.unwrap_or("empty").trim_start_matches("r#"));
        let head = |name: &str| {
            format!(
                "#[rustfmt::skip] #[allow({STYLE}{})]",
                if is_snake_case(name) { "" } else { ", non_snake_case" }
            )
        };
        let head_of_module = |name| {
            head(name).replace("clippy::pedantic", "clippy::module_inception, clippy::pedantic")
        };
        code.line("// @generated by regc. Do not edit.");
        for (number, Part { module, origin, exports }) in self.parts.iter().enumerate() {
            let mut names: Vec<_> = exports.iter().map(|export| export.0).collect();
            names.sort_unstable();
            let names = names.join(", ");
            match module {
                None => code.line(format!(
                    "// {origin}\n\n{}\npub use self::{inner}::{{{names}}};",
                    head("")
                )),
                Some(module) => code.function(
                    format!(
                        "// {origin}\n/// Generated by regc.\n{}\npub mod {module}",
                        head_of_module(module)
                    ),
                    format!("pub use super::{inner}::source_{number}::{{{names}}};"),
                ),
            }
        }
        if self.types.are_needed() {
            let (inside, paths) = self.types.exports(&inner);
            code.function(
                format!("/// The types of the `regex` API.\n{}\npub mod re", head_of_module("re")),
                inside,
            );
            let uses = paths.iter().map(|path| TYPE.replace("{}", &format!("super::{path}")));
            self.linker.export(ROOT, use_of(uses.collect()));
            self.types.declare(&mut self.linker);
            self.types.declare_capacity(&mut self.linker);
        }
        code.open_item(format!("{}\nmod {inner}", head(&inner)));
        self.linker.print(false, &mut code);
        code.close();
        code.text
    }
}

/// The item that evaluates `expressions`, each of which uses an export.
fn use_of(expressions: Vec<String>) -> Item {
    let lines: Vec<_> = expressions.chunks(3).map(|line| line.join(", ")).collect();
    let list = if expressions.len() == 1 {
        lines.concat()
    } else {
        format!("({})", lines.join(",\n    "))
    };
    let text = format!(
        "/// Uses each export, since a crate may need only some.\nconst _: fn() = || _ = {list};"
    );
    Item { is_leaf: true, ..Item::new(&text) }
}

fn origin(program: &Program) -> String {
    match &program.content {
        _ if let Some(members) = program.members() => {
            format!("A set of {}.", text::counted(members.len(), "pattern"))
        }
        Content::Pattern(_) => format!(
            "Pattern: `{}`",
            text::excerpt(program.document.text.trim_end_matches('\n'), 400)
        ),
        Content::Automaton(_) => {
            format!("An automaton with {}.", text::counted(program.nfa.state_count(), "state"))
        }
        Content::Lexer(lexer) => {
            format!("A lexer with {}.", text::counted(lexer.rules.len(), "rule"))
        }
    }
}
