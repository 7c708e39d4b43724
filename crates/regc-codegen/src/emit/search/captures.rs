//! Printing the API of captures, with a method for each named group.

use std::collections::BTreeSet;

use crate::base::identifier::{is_snake_case, unreserved};
use crate::base::text::quote;
use crate::emit::code::list;
use crate::emit::link::items::Item;
use crate::emit::scope::{Scope, function, indented};
use crate::runtime;
use crate::source::Content;
use crate::source::program::Program;

/// The methods that `Captures` has anyway, itself or through traits.
const TAKEN: [&str; 12] = [
    "get",
    "by_name",
    "clone",
    "clone_from",
    "clone_into",
    "eq",
    "ne",
    "fmt",
    "into",
    "try_into",
    "to_owned",
    "borrow",
];

pub(super) fn api(scope: &mut Scope, program: &Program) {
    let (count, names) = match &program.content {
        Content::Pattern(pattern) => (pattern.group_count, &pattern.group_names[..]),
        _ => (1, &[][..]),
    };
    scope.paste(runtime::CAPTURES);
    scope.export(Item::new(&format!(
        "/// The number of groups, with group 0.\npub const GROUPS: usize = {count};"
    )));
    let pairs =
        names.iter().map(|(number, name)| format!("({}, {number})", quote(name.as_bytes())));
    scope.item(format!("const GROUP_NAMES: [(&str, usize); {}] = {};", names.len(), list(pairs)));
    let method = |((number, _), name): (&(usize, String), String)| {
        let allowance = if is_snake_case(&name) { "" } else { "\n#[allow(non_snake_case)]" };
        function(
            &format!(
                "/// The span of group {number}, if it took part in the match.\n#[inline]\n#[must_use]{allowance}"
            ),
            &format!("pub fn {name}(&self) -> Option<core::ops::Range<usize>>"),
            &format!("self.get({number})"),
        )
    };
    let methods: Vec<_> = names.iter().zip(method_names(names)).map(method).collect();
    if !methods.is_empty() {
        scope.export(Item::new(&format!(
            "impl Captures {{\n{}\n}}",
            indented(&methods.join("\n\n"))
        )));
    }
}

/// A distinct identifier for each name. A name that is one already keeps it.
fn method_names(names: &[(usize, String)]) -> Vec<String> {
    // rustc warns of most other letters, with lints that only a crate can allow.
    let spell = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' => {
            c.to_string()
        }
        '.' | '[' | ']' => "_".into(),
        _ => format!("u{:04x}", u32::from(c)),
    };
    let spelled: Vec<String> =
        names.iter().map(|(_, name)| name.chars().map(spell).collect()).collect();
    let mut taken: BTreeSet<String> = TAKEN.into_iter().map(String::from).collect();
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&at| {
        spelled[at] != names[at].1
            || taken.contains(&spelled[at])
            || unreserved(&spelled[at]).is_none()
    });
    let mut methods = vec![String::new(); names.len()];
    for at in order {
        let mut word = spelled[at].clone();
        methods[at] = loop {
            match unreserved(&word) {
                Some(method) if taken.insert(word.clone()) => break method,
                _ => word.push('_'),
            }
        };
    }
    methods
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_name_gets_a_method_of_its_own() {
        let names = ["type", "get", "get_", "a.b", "a_b", "self", "_", "año", "я", "x[0]"]
            .map(|name| (1, name.to_string()));
        let methods =
            ["r#type", "get__", "get_", "a_b_", "a_b", "self_", "__", "año", "u044f", "x_0_"];
        assert_eq!(super::method_names(&names), methods);
    }
}
