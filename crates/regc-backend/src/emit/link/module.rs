//! A module of the output, before the linker has left anything out of it.

use hashbrown::HashMap;
use regc_thompson::CollectVec;

use crate::emit::syntax::words::words;
use crate::emit::syntax::{Item, ItemKind};
use crate::emit::targets::Targets;

/// The index of a module in its linker.
pub(in crate::emit) type ModuleId = usize;

/// The private module that holds all the others.
pub(in crate::emit) const ROOT: ModuleId = 0;

#[derive(Debug)]
pub(super) struct Module {
    pub(super) name: String,
    pub(super) parent: ModuleId,
    /// The lines of its inner doc comment.
    pub(super) header: Vec<String>,
    /// The lint that it allows, if any.
    pub(super) allowed_lint: Option<&'static str>,
    /// The targets that it can be compiled for.
    pub(super) targets: Targets,
    pub(super) is_public: bool,
    pub(super) members: Vec<Member>,
    /// The index in `members` of the item that each name declares.
    names: HashMap<String, usize>,
}

/// An item of a module.
#[derive(Debug)]
pub(super) struct Member {
    pub(super) item: Item,
    pub(super) retention: Retention,
}

/// What keeps an item in the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Retention {
    /// It is part of the API.
    Always,
    /// A live item refers to this name.
    IfNamed(String),
    /// It is an `impl`, and stays while `owner` does: that is its type, or its trait if the type is
    /// one of Rust's own. If the trait is in a runtime module, that must stay too.
    WithOwner { owner: String, runtime_trait: Option<Path> },
    /// It is a glob import or a pasted `extern crate`, and stays while anything in its module does.
    WithModule,
}

/// `module::name`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Path {
    pub(super) module: String,
    pub(super) name: String,
}

impl Module {
    pub(super) fn new(parent: ModuleId, name: &str) -> Self {
        Self {
            name: name.into(),
            parent,
            header: Vec::new(),
            allowed_lint: None,
            targets: Targets::ALL,
            is_public: false,
            members: Vec::new(),
            names: HashMap::new(),
        }
    }

    /// Adds `item`, and returns it as a member.
    pub(super) fn push(&mut self, item: Item) -> &mut Member {
        let index = self.members.len();
        let retention = Retention::of(&item);
        if let Retention::IfNamed(name) = &retention {
            self.names.insert(name.clone(), index);
        }
        self.members.push(Member { item, retention });
        &mut self.members[index]
    }

    /// The index of the item that declares `name`.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied()
    }
}

impl Retention {
    /// The retention of an item that is not exported.
    fn of(item: &Item) -> Self {
        match &item.kind {
            ItemKind::Function { signature, .. } => Self::IfNamed(signature.name.clone()),
            ItemKind::Constant { name, .. }
            | ItemKind::TypeAlias { name, .. }
            | ItemKind::Struct { name, .. }
            | ItemKind::Enum { name, .. }
            | ItemKind::Module { name, .. } => Self::IfNamed(name.clone()),
            ItemKind::MacroCall { enum_name, .. } => Self::IfNamed(enum_name.to_string()),
            ItemKind::ExternCrate(_) | ItemKind::MacroRules { .. } => Self::Always,
            ItemKind::Impl { trait_path, type_name, .. } => {
                Self::of_impl(trait_path.as_deref().unwrap_or_default(), type_name)
            }
            ItemKind::Use { names, .. } => Self::of_import(&names.concat()),
            ItemKind::Pasted { code, .. } => Self::of_pasted(code.lines().next().unwrap_or(code)),
        }
    }

    /// `trait_path` is empty for an inherent `impl`.
    fn of_impl(trait_path: &str, type_name: &str) -> Self {
        let segments = words(trait_path).map(|word| word.text).collect_vec();
        let runtime_trait = match segments[..] {
            [module, name] => Some(Path { module: module.into(), name: name.into() }),
            _ => None,
        };
        let is_declared_type = type_name.trim_start().starts_with(char::is_uppercase);
        let owner = words(if is_declared_type { type_name } else { trait_path }).next();
        Self::WithOwner { owner: owner.map_or("", |word| word.text).into(), runtime_trait }
    }

    /// The retention of the import of one name, which is the last word of `import`.
    fn of_import(import: &str) -> Self {
        match words(import).last() {
            Some(word) if !import.contains('*') => Self::IfNamed(word.text.into()),
            _ => Self::WithModule,
        }
    }

    /// The retention of a pasted item, by the first line after its attributes.
    fn of_pasted(first_line: &str) -> Self {
        const KEYWORDS: [&str; 9] =
            ["pub", "const", "unsafe", "fn", "static", "struct", "enum", "type", "trait"];
        if let Some(mut rest) = first_line.strip_prefix("impl") {
            // This is why the parameters of an `impl` in `runtime/` must not have `> ` inside.
            if rest.starts_with('<') {
                rest = rest.split_once("> ").map_or(rest, |(_, after)| after);
            }
            let (trait_path, type_name) = rest.split_once(" for ").unwrap_or(("", rest));
            return Self::of_impl(trait_path, type_name);
        }
        match words(first_line).map(|word| word.text).find(|word| !KEYWORDS.contains(word)) {
            Some("use") => Self::of_import(first_line),
            Some("extern") => Self::WithModule,
            Some(name) => Self::IfNamed(name.into()),
            None => Self::Always,
        }
    }
}
