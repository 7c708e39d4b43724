//! Printing the automata that look for the end of a match.
//!
//! A scan gives the label of the last match or 0, the end of that match, and where it stopped.

mod direct;
mod steps;
mod switch;
mod symbols;
pub(super) mod table;

use regc_thompson::Alphabet;

use super::link::mentions;
use super::scope::{ALWAYS, Scope};
use crate::plan::scan::symbols::Symbols;
use crate::plan::scan::{Form, Role, Scanner};

/// The automata of one search or lexer, which share their symbols.
#[derive(Clone, Copy)]
pub(super) struct Scanners<'a> {
    alphabet: &'a Alphabet,
    is_utf8: bool,
}

impl<'a> Scanners<'a> {
    /// Declares the functions that read symbols.
    pub(super) fn new(scope: &mut Scope, alphabet: &'a Alphabet, symbols: &Symbols) -> Self {
        symbols::declare(scope, symbols);
        Self { alphabet, is_utf8: symbols.wide.is_some() }
    }

    /// Declares the function `name`, and gives its call from `at`. `entry` is the number of a way
    /// in times the number of contexts, plus the context before `at`; `tags` gets the tags.
    pub(super) fn declare(
        self,
        scope: &mut Scope,
        name: &str,
        scanner: &Scanner,
        [entry, tags]: [&str; 2],
    ) -> String {
        let body = match &scanner.form {
            Form::Match(direct) => switch::body(self, scanner, direct),
            Form::Direct(direct) => direct::body(scope, self, name, scanner, direct),
            Form::Table(table) => table::body(scope, name, scanner, table),
        };
        let is_moved = ["at += ", "at = ", "at) = "].iter().any(|assignment| {
            body.lines()
                .any(|line| line.split("// ").next().is_some_and(|code| code.contains(assignment)))
        });
        let mut parameters =
            format!("input: &[u8], {}at: usize", if is_moved { "mut " } else { "" });
        let mut arguments = "input, at".to_string();
        for (parameter, type_name, argument) in [
            ("entry", "usize", entry),
            ("tags", "&mut [usize]", tags),
            ("known", "&mut overrun::Known", "&mut cursor.known"),
            ("is_earliest", "bool", "cursor.is_earliest"),
        ] {
            if mentions(&body, parameter) {
                parameters += &format!(", {parameter}: {type_name}");
                arguments += &format!(", {argument}");
            }
        }
        let doc = match scanner.role {
            Role::Captures(_) => {
                "/// The label and end of the match at `at`, and where the automaton stopped."
            }
            _ => {
                "/// The label and end of the last match from `at`, and where the automaton stopped."
            }
        };
        scope.function(
            &format!("{doc}\n{ALWAYS}"),
            format!("fn {name}({parameters}) -> (usize, usize, usize)"),
            body,
        );
        format!("{name}({arguments})")
    }
}
