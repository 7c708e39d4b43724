//! Constructors of items.

use regc_thompson::CollectVec;

use super::tree::{Block, Expr, Field, Inline, Item, ItemKind, Signature, Variant};

impl From<ItemKind> for Item {
    fn from(kind: ItemKind) -> Self {
        Self {
            comment: None,
            targets: None,
            doc: String::new(),
            inline: None,
            attributes: Vec::new(),
            is_public: false,
            kind,
        }
    }
}

impl Item {
    pub(in crate::emit) fn doc(self, doc: impl Into<String>) -> Self {
        Self { doc: doc.into(), ..self }
    }

    pub(in crate::emit) fn inline(self, inline: impl Into<Option<Inline>>) -> Self {
        Self { inline: inline.into(), ..self }
    }

    /// Adds `#[attribute]`.
    pub(in crate::emit) fn attribute(mut self, attribute: impl Into<String>) -> Self {
        self.attributes.push(attribute.into());
        self
    }

    pub(in crate::emit) fn public(self) -> Self {
        Self { is_public: true, ..self }
    }
}

/// A function. A parameter that `body` does not use gets a `_` before its name, so that callers
/// need not care which of them a plan needs.
pub(in crate::emit) fn function(signature: impl Into<Signature>, body: impl Into<Block>) -> Item {
    let mut signature = signature.into();
    let body = body.into();
    for parameter in &mut signature.parameters {
        let Some((pattern, _)) = parameter.split_once(": ") else { continue };
        let name = pattern.trim_start_matches("mut ");
        let is_variable = name.chars().all(|c| c.is_lowercase() || c == '_');
        if is_variable && !body.mentions(name) {
            parameter.insert(pattern.len() - name.len(), '_');
        }
    }
    ItemKind::Function { signature, body }.into()
}

/// A function with `#[inline(always)]`, as most generated ones are.
pub(in crate::emit) fn inlined(signature: impl Into<Signature>, body: impl Into<Block>) -> Item {
    function(signature, body).inline(Inline::Always)
}

/// `const name: type_name = value;`
pub(in crate::emit) fn const_(
    name: impl Into<String>,
    type_name: impl Into<String>,
    value: impl Into<Expr>,
) -> Item {
    constant("const", name.into(), type_name.into(), value.into())
}

/// `static name: type_name = value;`
pub(in crate::emit) fn static_(
    name: impl Into<String>,
    type_name: impl Into<String>,
    value: impl Into<Expr>,
) -> Item {
    constant("static", name.into(), type_name.into(), value.into())
}

fn constant(keyword: &'static str, name: String, type_name: String, value: Expr) -> Item {
    ItemKind::Constant { keyword, name, type_name, value }.into()
}

/// The type `[element; length]`.
pub(in crate::emit) fn array_type(element: &str, length: usize) -> String {
    format!("[{element}; {length}]")
}

/// `type name = target;`
pub(in crate::emit) fn type_alias(name: &str, target: impl Into<String>) -> Item {
    ItemKind::TypeAlias { name: name.into(), target: target.into() }.into()
}

/// The declaration of a struct.
pub(in crate::emit) fn struct_type(name: &str, fields: impl IntoIterator<Item = Field>) -> Item {
    ItemKind::Struct { name: name.into(), fields: fields.into_iter().collect_vec() }.into()
}

/// The declaration of an enum.
pub(in crate::emit) fn enum_type(name: &str, variants: impl IntoIterator<Item = Variant>) -> Item {
    ItemKind::Enum { name: name.into(), variants: variants.into_iter().collect_vec() }.into()
}

/// `impl type_name { members }`
pub(in crate::emit) fn impl_(type_name: &str, members: impl IntoIterator<Item = Item>) -> Item {
    let members = members.into_iter().collect_vec();
    ItemKind::Impl { trait_path: None, type_name: type_name.into(), members }.into()
}

/// `impl trait_path for type_name { members }`
pub(in crate::emit) fn impl_trait(
    trait_path: &str,
    type_name: &str,
    members: impl IntoIterator<Item = Item>,
) -> Item {
    let trait_path = Some(trait_path.into());
    let members = members.into_iter().collect_vec();
    ItemKind::Impl { trait_path, type_name: type_name.into(), members }.into()
}

/// `mod name { items }`
pub(in crate::emit) fn module(name: &str, items: impl IntoIterator<Item = Item>) -> Item {
    let items = items.into_iter().collect_vec();
    ItemKind::Module { name: name.into(), header: Vec::new(), items }.into()
}

/// `use path::{names};`
pub(in crate::emit) fn use_(
    path: impl Into<String>,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Item {
    ItemKind::Use { path: path.into(), names: names.into_iter().map(Into::into).collect_vec() }
        .into()
}

impl Signature {
    /// This signature for the function `name`.
    pub(in crate::emit) fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }
}

/// Reads a signature as Rust spells it: `const fn step(state: State, byte: u8) -> State`.
impl From<&str> for Signature {
    fn from(text: &str) -> Self {
        const FORM: &str = "the emitter writes a signature as `fn name(parameters)`";
        let name_start = text.find("fn ").expect(FORM) + "fn ".len();
        let name_end = text.find(['<', '(']).expect(FORM);
        let open = name_end + find_outside_brackets(&text[name_end..], '(').expect(FORM);
        let close = open + 1 + find_outside_brackets(&text[open + 1..], ')').expect(FORM);

        let mut parameters = Vec::new();
        let mut rest = &text[open + 1..close];
        while !rest.is_empty() {
            let end = find_outside_brackets(rest, ',').unwrap_or(rest.len());
            parameters.push(rest[..end].to_string());
            rest = rest[end..].trim_start_matches([',', ' ']);
        }
        Self {
            keywords: text[..name_start].trim_end().into(),
            name: text[name_start..name_end].into(),
            generics: text[name_end..open].into(),
            parameters,
            return_type: text[close + 1..].strip_prefix(" -> ").map(String::from),
        }
    }
}

impl From<String> for Signature {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

/// The position of the first `wanted` in `text` that is not inside brackets of any kind.
fn find_outside_brackets(text: &str, wanted: char) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            _ if c == wanted && depth == 0 => return Some(at),
            '(' | '[' | '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            ')' | ']' | '>' => depth -= 1,
            _ => {}
        }
    }
    None
}
