//! The API of captures, with a method for each named group.

use hashbrown::HashSet;
use regc_thompson::CollectVec;
use regc_thompson::order;

use crate::base::identifier::{is_snake_case, unreserved};
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::string;
use crate::emit::syntax::*;
use crate::runtime;
use crate::source::Content;
use crate::source::program::Program;

/// The methods that `Captures` has anyway, itself or through traits.
const TAKEN_METHODS: [&str; 12] = [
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

/// Declares the functions and types of `--api captures`.
pub(super) fn declare_api(scope: &mut Scope, program: &Program) {
    let mut count = 1;
    let mut named_groups = &[][..];
    if let Content::Pattern(pattern) = &program.content {
        count = pattern.group_count;
        named_groups = &pattern.named_groups;
    }
    scope.paste_api(runtime::CAPTURES);
    scope.export(
        const_("GROUPS", "usize", count).doc("The number of groups, with group 0.").public(),
    );
    let pairs = named_groups.iter().map(|group| tuple(exprs![string(&group.name), group.number]));
    let type_name = array_type("(&str, usize)", named_groups.len());
    scope.declare(const_("GROUP_NAMES", type_name, array(pairs)));

    if !named_groups.is_empty() {
        let names = named_groups.iter().map(|group| group.name.as_str()).collect_vec();
        let numbers = named_groups.iter().map(|group| group.number);
        let methods = numbers.zip(method_names(&names)).map(|(number, name)| method(number, &name));
        scope.export(impl_("Captures", methods));
    }
}

/// The method `name`, which gives the span of the group with this `number`.
fn method(number: usize, name: &str) -> Item {
    let signature =
        Signature::from("fn group(&self) -> Option<core::ops::Range<usize>>").named(name);
    let method = function(signature, atom("self").method("get", [number]))
        .doc(format!("The span of group {number}, if it took part in the match."))
        .inline(Inline::Hint)
        .attribute("must_use")
        .public();
    if is_snake_case(name) { method } else { method.attribute("allow(non_snake_case)") }
}

/// `name` with only the characters that an identifier can have. rustc warns of most letters beyond
/// Latin-1, with lints that only a whole crate can allow.
fn spell_as_identifier(name: &str) -> String {
    let spell = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' => {
            c.to_string()
        }
        '.' | '[' | ']' => "_".into(),
        _ => format!("u{:04x}", u32::from(c)),
    };
    // In fancy syntax a name may begin with a digit.
    let lead = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    lead.to_string() + &name.chars().map(spell).collect::<String>()
}

/// A distinct method for each of `names`. One that is taken gets underscores after it.
fn method_names(names: &[&str]) -> Vec<String> {
    let spelled = names.iter().map(|name| spell_as_identifier(name)).collect_vec();
    let mut taken: HashSet<String> = TAKEN_METHODS.into_iter().map(String::from).collect();
    // The names that are good as they are choose first, so that they stay as they are.
    let mut turns = (0..names.len()).collect_vec();
    order::sort_by_key(&mut turns, |&at| {
        spelled[at] != names[at] || taken.contains(names[at]) || unreserved(names[at]).is_none()
    });
    let mut methods = vec![String::new(); names.len()];
    for at in turns {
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
        let names = ["type", "get", "get_", "a.b", "a_b", "self", "_", "año", "я", "x[0]"];
        let methods =
            ["r#type", "get__", "get_", "a_b_", "a_b", "self_", "__", "año", "u044f", "x_0_"];
        assert_eq!(super::method_names(&names), methods);
        assert_eq!(super::method_names(&["1st", "a-b"]), ["_1st", "au002db"]);
    }
}
