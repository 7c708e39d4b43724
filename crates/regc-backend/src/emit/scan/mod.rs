//! The code of the automata that look for the end of a match.
//!
//! Each becomes one function, which returns a `scan::Scan`. Its body comes from the module for its
//! form: `direct` for direct code, `switch` for the kernel `match`, and `table` for all tables. The
//! first two build their states from `steps`, and all read the input by `symbols`.

mod direct;
mod steps;
mod switch;
pub(super) mod symbols;
pub(super) mod table;

use regc_thompson::Alphabet;

pub(super) use self::steps::scan_result;
use super::scope::Scope;
use super::syntax::*;
use crate::plan::scan::symbols::Symbols;
use crate::plan::scan::{Form, Role, Scanner};

/// The automata of one search or lexer, which share their symbols.
#[derive(Clone, Copy)]
pub(super) struct Scanners<'a> {
    alphabet: &'a Alphabet,
    is_utf8: bool,
}

/// What a caller passes to a scan besides `input` and `at`, if the scan needs it.
pub(super) struct Arguments<'a> {
    /// The index of the start state: the entry of the automaton times the number of contexts,
    /// plus the context before `at`.
    pub(super) entry: Expr,
    /// The `&mut [usize]` that gets the tags of the match.
    pub(super) tags: &'a str,
}

impl<'a> Scanners<'a> {
    /// Declares the functions that read symbols.
    pub(super) fn new(scope: &mut Scope, alphabet: &'a Alphabet, symbols: &Symbols) -> Self {
        symbols::declare(scope, symbols);
        Self { alphabet, is_utf8: symbols.wide.is_some() }
    }

    /// Declares the function `name` for `scanner`, and returns its call on `input` from `at`.
    pub(super) fn declare(
        self,
        scope: &mut Scope,
        name: &str,
        scanner: &Scanner,
        given: Arguments,
    ) -> Expr {
        let body = match &scanner.form {
            Form::Match(direct) => switch::body(self, scanner, direct),
            Form::Direct(direct) => direct::body(scope, self, name, scanner, direct),
            Form::Table(table) => table::body(scope, name, scanner, table),
        };
        let mut signature = Signature::from(if body.assigns("at") {
            "fn scan(input: &[u8], mut at: usize) -> scan::Scan"
        } else {
            "fn scan(input: &[u8], at: usize) -> scan::Scan"
        });
        let mut arguments = exprs!["input", "at"];
        let mut pass_if_used = |parameter: &str, type_name: &str, argument: Expr| {
            if body.mentions(parameter) {
                signature.parameters.push(format!("{parameter}: {type_name}"));
                arguments.push(argument);
            }
        };
        pass_if_used("entry", "usize", given.entry);
        pass_if_used("tags", "&mut [usize]", atom(given.tags));
        pass_if_used("cache", "&mut run_cache::RunCache", atom("&mut cursor.run_cache"));
        pass_if_used("is_earliest", "bool", atom("cursor.is_earliest"));

        let doc = match scanner.role {
            Role::Captures(_) => {
                "The label and end of the match at `at`, and where the automaton stopped."
            }
            _ => "The label and end of the last match from `at`, and where the automaton stopped.",
        };
        scope.declare(inlined(signature.named(name), body).doc(doc));
        call_with(name, arguments)
    }
}
