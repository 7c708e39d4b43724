//! The commands that a document defines for itself, as in `\newcommand{\eps}{\varepsilon}`.

use std::cell::Cell;

use hashbrown::HashMap;

use super::scanner::Scanner;
use crate::Diagnostic;
use crate::source::automaton::words::Item;

/// The most bytes that the macros of one file may expand to.
const MOST_EXPANDED: usize = 1 << 20;

/// The most parameters of a macro, which are `#1` to `#9`.
const MOST_PARAMETERS: usize = 9;

/// A definition whose parameters are all plain arguments.
pub(super) struct Macro {
    pub(super) parameters: usize,
    pub(super) body: String,
    /// Whether `\let` made it, so that its body has the meaning of LaTeX's own command.
    pub(super) is_alias: bool,
}

/// The macros of a file.
#[derive(Default)]
pub(in crate::source::automaton) struct Macros {
    /// By their names, with the backslash.
    definitions: HashMap<String, Macro>,
    /// The bytes that they have expanded to so far.
    expanded: Cell<usize>,
}

impl Macros {
    /// Collects the macros that `source` defines. A definition that is broken ends the search.
    pub fn defined_in(source: Item) -> Self {
        let mut macros = Self::default();
        let mut scanner = Scanner::new(source);
        while let Some(token) = scanner.token()
            && macros.define(token, &mut scanner).is_ok()
        {}
        macros
    }

    pub(super) fn get(&self, name: &str) -> Option<&Macro> {
        self.definitions.get(name)
    }

    /// Counts an expansion to `bytes`, and tells whether that is still allowed.
    pub(super) fn may_expand(&self, bytes: usize) -> bool {
        self.expanded.set(self.expanded.get().saturating_add(bytes));
        self.expanded.get() <= MOST_EXPANDED
    }

    /// Takes the definition that follows `command`. It is `false` if that command makes none.
    pub fn define(&mut self, command: Item, scanner: &mut Scanner) -> Result<bool, Diagnostic> {
        let read = match command.raw {
            r"\newcommand" | r"\renewcommand" | r"\providecommand" | r"\DeclareMathOperator" => {
                latex_definition
            }
            r"\def" => tex_definition,
            r"\let" => alias,
            _ => return Ok(false),
        };
        scanner.eat("*");
        let name = scanner.argument()?.trim();
        if let Some(definition) = read(scanner)? {
            self.definitions.insert(name.raw.into(), definition);
        }
        Ok(true)
    }
}

/// Returns the LaTeX `body`, with each macro of `preamble` expanded that has no parameter.
#[cfg(feature = "classroom")]
pub fn with_plain_macros_expanded(preamble: &str, body: &str) -> String {
    /// How deeply macros may use each other.
    const ROUNDS: usize = 4;
    let macros = Macros::defined_in(Item { raw: preamble, at: 0 });
    let is_plain = |definition: &&Macro| {
        definition.parameters == 0
            && !definition.is_alias
            && macros.may_expand(definition.body.len())
    };
    let mut text = body.to_string();
    for _ in 0..ROUNDS {
        let mut expanded = String::new();
        let mut scanner = Scanner::new(Item { raw: &text, at: 0 });
        while let Some(token) = scanner.token() {
            match macros.get(token.raw).filter(is_plain) {
                Some(definition) => {
                    scanner.eat("{}");
                    // The space keeps a command at its end from running into a letter.
                    expanded += &format!("{} ", definition.body);
                }
                None => expanded += token.raw,
            }
        }
        text = expanded;
    }
    text
}

/// Reads the `[2]{body}` of `\newcommand`. A macro with an optional argument is not kept.
fn latex_definition(scanner: &mut Scanner) -> Result<Option<Macro>, Diagnostic> {
    let count = scanner.options()?.and_then(|count| count.raw.trim().parse().ok());
    let default = scanner.options()?;
    let body = scanner.argument()?.raw.into();
    let parameters = count.unwrap_or(0);
    Ok((default.is_none() && parameters <= MOST_PARAMETERS).then_some(Macro {
        parameters,
        body,
        is_alias: false,
    }))
}

/// Reads the `#1#2{body}` of `\def`. A macro whose arguments have delimiters is not kept.
fn tex_definition(scanner: &mut Scanner) -> Result<Option<Macro>, Diagnostic> {
    let mut parameters = 0;
    while parameters < MOST_PARAMETERS && scanner.eat("#") {
        scanner.token();
        parameters += 1;
    }
    Ok(scanner.group()?.map(|body| Macro { parameters, body: body.raw.into(), is_alias: false }))
}

/// Reads the `=\other` of `\let`, or only `\other`.
fn alias(scanner: &mut Scanner) -> Result<Option<Macro>, Diagnostic> {
    scanner.eat("=");
    Ok(Some(Macro { parameters: 0, body: scanner.argument()?.raw.into(), is_alias: true }))
}
