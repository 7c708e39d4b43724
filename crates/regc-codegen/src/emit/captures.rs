//! Printing captures: the tagged DFA, and a method for each named group.

use std::collections::BTreeSet;

use super::Emitter;
use super::code::list;
use crate::base::identifier::unreserved;
use crate::base::text::quote;
use crate::plan::Scanner;
use crate::runtime;
use crate::source::Content;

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

impl Emitter<'_> {
    pub(super) fn captures(&mut self, groups: &Scanner) {
        let (count, names) = match &self.program.content {
            Content::Pattern(pattern) => (pattern.group_count, &pattern.group_names[..]),
            _ => (1, &[][..]),
        };
        self.code.paste(runtime::CAPTURES);
        self.code.item(format!(
            "/// The number of groups, with group 0.\npub const GROUPS: usize = {count};"
        ));
        let pairs =
            names.iter().map(|(number, name)| format!("({}, {number})", quote(name.as_bytes())));
        self.code.line(format!(
            "const GROUP_NAMES: [(&str, usize); {}] = {};",
            names.len(),
            list(pairs)
        ));
        if !names.is_empty() {
            self.code.open_item("impl Captures");
            for ((number, _), method) in names.iter().zip(method_names(names)) {
                let doc = format!("/// The span of group {number}, if it took part in the match.");
                let head = format!(
                    "{doc}\n#[inline]\n#[must_use]\npub fn {method}(&self) -> Option<core::ops::Range<usize>>"
                );
                self.code.function(head, format!("self.get({number})"));
            }
            self.code.close();
        }
        let signature = "scan_groups(input: &[u8], at: usize, tags: &mut [usize]) -> scan::Scan";
        self.method(signature, format!("groups(input, at, {}, tags)", Self::entry(groups)));
        self.scanner("groups", groups);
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
