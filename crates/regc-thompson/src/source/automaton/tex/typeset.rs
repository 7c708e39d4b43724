//! The text that a piece of LaTeX prints: `$\rightarrow q_{0}$` is `→q_0`.
//!
//! Fonts, sizes and colours are dropped, and so is white space in a formula. A command that is
//! neither known nor defined stays as it is written, and is reported, because only the caller can
//! tell whether it matters. Nesting and the expansion of macros are bounded.

use super::commands::{Effect, effect};
use super::macros::{Macro, Macros};
use super::scanner::Scanner;
use crate::source::automaton::rewritten::Rewritten;
use crate::source::automaton::words::Item;
use crate::{Diagnostic, Span};

/// The deepest nesting of groups and macros.
const DEEPEST: usize = 40;

/// Where the text is going.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::source::automaton) enum Place {
    /// Into a line of a table, which a line break would end and where `#` would begin a comment.
    Cell,
    /// Into a label of a picture.
    Label,
}

/// Turns LaTeX into text.
pub(in crate::source::automaton) struct Typesetter<'a> {
    macros: &'a Macros,
    place: Place,
    in_formula: bool,
    depth: usize,
    /// The use of the outermost macro that is being expanded.
    call: Option<Span>,
    pub output: Rewritten,
    /// The first command that is not known.
    pub unknown: Option<String>,
}

impl<'a> Typesetter<'a> {
    pub fn new(macros: &'a Macros, place: Place) -> Self {
        Self {
            macros,
            place,
            in_formula: false,
            depth: 0,
            call: None,
            output: Rewritten::default(),
            unknown: None,
        }
    }

    /// Appends what `source` prints to the output.
    pub fn typeset(&mut self, source: Item) -> Result<(), Diagnostic> {
        if self.depth == DEEPEST {
            return Err(self.too_involved(source));
        }
        self.depth += 1;
        let mut scanner = Scanner::new(source);
        while !scanner.rest.raw.is_empty() {
            self.step(&mut scanner)?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Like [`typeset`](Self::typeset), but in a formula or outside one. The mode is restored
    /// afterwards.
    pub fn typeset_as(&mut self, source: Item, in_formula: bool) -> Result<(), Diagnostic> {
        let before = std::mem::replace(&mut self.in_formula, in_formula);
        self.typeset(source)?;
        self.in_formula = before;
        Ok(())
    }

    /// Typesets the next group, command or character.
    fn step(&mut self, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        if scanner.rest.raw.starts_with('{') {
            return self.group(scanner);
        }
        let Some(token) = scanner.token() else { return Ok(()) };
        match token.raw {
            "$" if self.in_formula || scanner.rest.raw.contains('$') => {
                self.in_formula = !self.in_formula;
            }
            r"\(" | r"\[" => self.in_formula = true,
            r"\)" | r"\]" => self.in_formula = false,
            " " | "\t" | "\n" if self.in_formula => {}
            "\n" | "~" => self.print(" ", token),
            "^" if scanner.sees(r"\prime") || scanner.sees(r"{\prime") => {}
            name if name.starts_with('\\') => self.command(token, scanner)?,
            other => self.print(other, token),
        }
        Ok(())
    }

    /// Typesets a group. LaTeX hides the braces of `{p,q}` and `{}`, but whoever wrote them meant a
    /// set, so those are printed.
    fn group(&mut self, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        let start = scanner.rest;
        let inside = scanner.argument()?;
        let is_set = match inside.raw.trim() {
            "" => self.place == Place::Cell && self.is_between_cells(scanner),
            "," => false,
            members => members.contains(',') && !members.starts_with(r"\{"),
        };
        if is_set {
            self.print("{", Item { raw: "{", at: start.at });
        }
        self.typeset(inside)?;
        if is_set {
            self.print("}", Item { raw: "}", at: inside.span().end });
        }
        Ok(())
    }

    /// Whether nothing of a name stands before or after what has just been taken.
    fn is_between_cells(&self, scanner: &Scanner) -> bool {
        let is_gap = |c: char| c.is_whitespace() || "|,;$\"".contains(c);
        self.output.text().chars().next_back().is_none_or(is_gap)
            && scanner.rest.raw.chars().next().is_none_or(is_gap)
    }

    fn command(&mut self, command: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        match self.macros.get(command.raw) {
            Some(definition) => self.expand(definition, command, scanner),
            None => self.built_in(command.raw, command, scanner),
        }
    }

    /// Runs LaTeX's own command `name`, which is written as `command`.
    fn built_in(
        &mut self,
        name: &str,
        command: Item,
        scanner: &mut Scanner,
    ) -> Result<(), Diagnostic> {
        match name {
            r"\\" | r"\newline" | r"\nodepart" => self.line_break(command, scanner)?,
            r"\#" => self.print(if self.place == Place::Cell { r"\#" } else { "#" }, command),
            r"\symbol" => self.character_by_code(command, scanner)?,
            r"\verb" => self.verbatim(scanner),
            r"\begin" | r"\end" => self.environment(command, scanner)?,
            _ => match effect(name) {
                Some(effect) => self.apply(effect, command, scanner)?,
                None => self.keep_unknown(command),
            },
        }
        Ok(())
    }

    fn apply(
        &mut self,
        effect: Effect,
        command: Item,
        scanner: &mut Scanner,
    ) -> Result<(), Diagnostic> {
        match effect {
            Effect::Prints(text) => self.print(text, command),
            Effect::Skips(0) => {}
            Effect::Skips(count) => skip_arguments(scanner, count)?,
            Effect::Wraps(count) => {
                skip_arguments(scanner, count)?;
                self.typeset(scanner.argument()?)?;
            }
            Effect::WrapsText => {
                scanner.options()?;
                self.typeset_as(scanner.argument()?, false)?;
            }
        }
        Ok(())
    }

    /// Typesets a use of the macro `definition`, whose arguments are next in `scanner`.
    fn expand(
        &mut self,
        definition: &Macro,
        command: Item,
        scanner: &mut Scanner,
    ) -> Result<(), Diagnostic> {
        if definition.is_alias && effect(&definition.body).is_some() {
            return self.built_in(&definition.body, command, scanner);
        }
        self.charge(1 + definition.body.len(), command)?;
        let mut body = definition.body.clone();
        for number in 1..=definition.parameters {
            let argument = scanner.argument()?.raw;
            let parameter = format!("#{number}");
            self.charge(body.matches(&parameter).count().saturating_mul(argument.len()), command)?;
            body = body.replace(&parameter, argument);
        }
        let call = self.place_of(command);
        let outer = self.call.replace(call.clone());
        self.typeset(Item { raw: &body, at: 0 }).map_err(|error| error.at(call))?;
        self.call = outer;
        Ok(())
    }

    /// Counts `bytes` of expansion against the limit for the file.
    fn charge(&self, bytes: usize, command: Item) -> Result<(), Diagnostic> {
        if self.macros.may_expand(bytes) { Ok(()) } else { Err(self.too_involved(command)) }
    }

    fn line_break(&mut self, command: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        if command.raw == r"\nodepart" {
            scanner.argument()?;
        } else if scanner.rest.raw.starts_with('[') {
            scanner.options()?;
        }
        self.print(if self.place == Place::Cell { " " } else { "\n" }, command);
        Ok(())
    }

    fn character_by_code(
        &mut self,
        command: Item,
        scanner: &mut Scanner,
    ) -> Result<(), Diagnostic> {
        match scanner.argument()?.raw.trim().parse().ok().and_then(char::from_u32) {
            Some(c) => self.print(c.encode_utf8(&mut [0; 4]), command),
            None => self.keep_unknown(command),
        }
        Ok(())
    }

    /// Prints the text of `\verb|text|`, which may have any character in place of the bars.
    fn verbatim(&mut self, scanner: &mut Scanner) {
        let Some(fence) = scanner.token() else { return };
        let rest = scanner.rest.raw;
        let text = scanner.take(rest.find(fence.raw).unwrap_or(rest.len()));
        scanner.eat(fence.raw);
        self.print(text.raw, text);
    }

    /// Passes over the `\begin` or `\end` of an environment that only puts lines above each other.
    fn environment(&mut self, command: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        match scanner.argument()?.raw {
            "tabular" | "array" if command.raw == r"\begin" => skip_arguments(scanner, 1)?,
            "tabular" | "array" | "matrix" | "smallmatrix" | "aligned" | "gathered" => {}
            _ => self.keep_unknown(command),
        }
        Ok(())
    }

    fn keep_unknown(&mut self, command: Item) {
        self.unknown.get_or_insert_with(|| command.raw.into());
        self.print(command.raw, command);
    }

    fn print(&mut self, text: &str, source: Item) {
        self.output.push(text, self.place_of(source));
    }

    /// Returns the place of `source` in the file. Inside a macro, that is where the macro is used.
    fn place_of(&self, source: Item) -> Span {
        self.call.clone().unwrap_or(source.span())
    }

    fn too_involved(&self, source: Item) -> Diagnostic {
        Diagnostic::error("the groups or the macros here are nested too deeply")
            .at(self.place_of(source))
            .help("write the text without them")
    }
}

/// Takes `count` arguments, with the stars and the options that stand before them.
fn skip_arguments(scanner: &mut Scanner, count: usize) -> Result<(), Diagnostic> {
    for number in 0..count {
        if number == 0 {
            scanner.eat("*");
            scanner.enclosed("(", ")")?;
        }
        scanner.options()?;
        scanner.argument()?;
    }
    Ok(())
}
