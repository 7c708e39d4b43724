//! The items that an item refers to.
//!
//! Names are read lexically, without scopes or types. That works because the runtime and the
//! emitter keep to a style in which the spelling tells an item from a variable:
//!
//! | spelling | is read as |
//! |---|---|
//! | `name(` or `name::<` | a function of the same module |
//! | `Name`, `NAME` | a type or a constant of the same module |
//! | `module::name` | an item of that module |
//! | `name`, `.name` | a variable, a field or a method |
//!
//! So a function must be called, never passed by its name, and a closure must not have the name of
//! a function in its module. A name that is no item, such as `Some` or `core::mem`, is harmless.

use regc_thompson::CollectVec;

use crate::emit::syntax::words::{Word, words};
use crate::emit::syntax::{Item, ItemKind, Leaf};
use crate::emit::targets::Targets;

/// A word that may name an item.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Reference {
    /// The module before its `::`, if it has one.
    pub(super) module: Option<String>,
    pub(super) name: String,
    /// The targets on which the statement around it is compiled.
    pub(super) targets: Targets,
}

/// The references of `item`, in order. One that follows an equal one is left out.
pub(super) fn references(item: &Item) -> Vec<Reference> {
    if let ItemKind::Use { path, names } = &item.kind {
        let imported = |name: &String| Reference {
            module: Some(path.clone()),
            name: name.split(' ').next().unwrap_or(name).into(),
            targets: Targets::ALL,
        };
        return names.iter().map(imported).collect_vec();
    }
    let mut references = Vec::new();
    item.visit_leaves(|leaf, targets| {
        let (Leaf::Code(code) | Leaf::Function(code) | Leaf::Place(code)) = leaf else { return };
        for word in words(code) {
            let is_called = matches!(leaf, Leaf::Function(_)) && word.after.is_empty();
            references.extend(reference(word, is_called, targets));
        }
    });
    references.dedup();
    references
}

/// What `word` refers to. It `is_called` if it ends the function of a call in the tree.
fn reference(word: Word, is_called: bool, targets: Targets) -> Option<Reference> {
    if word.is_member() || word.before.ends_with("fn ") {
        return None;
    }
    let is_function = is_called || word.after.starts_with('(') || word.after.starts_with("::<");
    // Types of `core::arch`, such as `__m128i`, are imported by name.
    let is_type = word.text.starts_with(char::is_uppercase) || word.text.starts_with("__");
    if is_function || is_type {
        return Some(Reference { module: None, name: word.text.into(), targets });
    }
    let name = words(word.after.strip_prefix("::")?).next()?.text;
    Some(Reference { module: Some(word.text.into()), name: name.into(), targets })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emit::syntax::*;
    use crate::runtime::arch::ARCHITECTURES;

    #[test]
    fn only_uses_of_items_count() {
        let gated = Targets::of(ARCHITECTURES[0]);
        let body = block![
            atom(r#"two.three(b'"', "four() \" FIVE", 0xAB..SIX)"#),
            comment("seven()"),
            on_targets(gated, if_(r"eight::<nine::Ten>(b'\'')", "Token::Eleven")),
            labelled("'twelve", call!("thirteen", "fourteen").into()),
        ];
        let references = references(&function("fn one(two: T)", body));
        let found: Vec<_> = references
            .iter()
            .map(|found| (found.module.as_deref(), found.name.as_str(), found.targets))
            .collect();
        let expected = [
            (None, "T", Targets::ALL),
            (None, "SIX", Targets::ALL),
            (None, "eight", gated),
            (Some("nine"), "Ten", gated),
            (None, "Token", gated),
            (None, "thirteen", Targets::ALL),
        ];
        assert_eq!(found, expected);
    }
}
