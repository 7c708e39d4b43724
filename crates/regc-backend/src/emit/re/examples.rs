//! The examples in the docs of the `regex` API.
//!
//! # Problem
//!
//! The files of `runtime/re/` are printed into `regc-static`, once for `str` and once for bytes,
//! and there their examples should be shown and tested. They are also pasted into users' crates,
//! where an example that calls `regc::regex!` would be a failing doctest.
//!
//! # Idea
//!
//! An example stands at the end of the doc comment of its item, in a fence whose language names a
//! flavor: `str-example` or `bytes-example`. rustdoc does not take those for Rust. Before a file is
//! pasted, [`select`] turns the examples of one flavor into real ones, and drops all others.
//!
//! # Invariants
//!
//! - An example follows an empty line of its doc comment, which is dropped with it.
//! - Every public type has an example for each flavor. A method needs one only for `str`.

/// Returns `file` with each example in the fence `language` as a doctest under a heading, and
/// without any other example. With no `language`, it has none.
pub(super) fn select(file: &str, language: Option<&str>) -> String {
    let mut output: Vec<String> = Vec::new();
    let mut lines = file.lines();
    while let Some(line) = lines.next() {
        let fence = line.split_once(" ```").filter(|(_, name)| name.ends_with("-example"));
        let Some((doc_prefix, name)) = fence else {
            output.push(line.into());
            continue;
        };
        if Some(name) == language {
            output.extend([" # Example", "", " ```"].map(|text| format!("{doc_prefix}{text}")));
        } else {
            output.pop();
            lines.find(|line| line.ends_with("```"));
        }
    }
    output.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::re::{CAPTURES, FLAVORS, MATCH, REGEX, REPLACE, SET};

    const FILE: &str = "\
/// A type.
///
/// ```str-example
/// text();
/// ```
///
/// ```bytes-example
/// bytes();
/// ```
pub struct A;";

    #[test]
    fn only_the_examples_of_one_flavor_stay() {
        let with =
            |code| format!("/// A type.\n///\n/// # Example\n///\n/// ```\n/// {code}\n/// ```");
        assert_eq!(select(FILE, Some("str-example")), with("text();") + "\npub struct A;");
        assert_eq!(select(FILE, Some("bytes-example")), with("bytes();") + "\npub struct A;");
        assert_eq!(select(FILE, None), "/// A type.\npub struct A;");
    }

    #[test]
    fn every_public_type_has_an_example_and_pasted_files_have_none() {
        for flavor in &FLAVORS {
            for file in [flavor.borrowed, flavor.owned, MATCH, REGEX, CAPTURES, REPLACE, SET] {
                assert!(!select(file, None).contains("```"));
                for item in select(file, Some(flavor.example_language)).split("\n\n") {
                    let is_type = item.contains("\npub struct ") || item.contains("\npub trait ");
                    assert!(
                        !is_type || item.contains("/// # Example"),
                        "{}: {item}",
                        flavor.module
                    );
                    assert_eq!(item.contains("# Example"), item.contains("/// assert"), "{item}");
                }
            }
        }
    }
}
