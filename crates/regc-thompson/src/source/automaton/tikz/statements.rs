//! The commands of a picture, and those before it that define its styles and macros.

use super::options::{Keys, Options};
use super::path::{Path, Scope};
use super::picture::Canvas;
use crate::Diagnostic;
use crate::source::automaton::tex::{self, Scanner};
use crate::source::automaton::words::Item;
use crate::text::mention;

/// The deepest nesting of scopes.
const DEEPEST: usize = 40;
const PATHS: [&str; 6] = [r"\path", r"\draw", r"\filldraw", r"\fill", r"\node", r"\coordinate"];
/// Paths that draw nothing.
const FRAMES: [&str; 2] = [r"\clip", r"\useasboundingbox"];

struct Statements<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    scope: Scope,
    /// The scopes around the current one, outermost first.
    outer: Vec<Scope>,
}

/// Draws `body` with the styles of `preamble`. It begins with the picture's options.
pub(super) fn draw(preamble: Item, body: Item, canvas: &mut Canvas) -> Result<(), Diagnostic> {
    let mut statements = Statements { canvas, scope: Scope::default(), outer: Vec::new() };
    let mut scanner = Scanner::new(preamble);
    while let Some(token) = scanner.token() {
        statements.define_styles(token, &mut scanner)?;
    }
    let mut scanner = Scanner::new(body);
    statements.apply(Item { raw: "every picture", at: body.at })?;
    statements.apply_options(&mut scanner)?;
    while let Some(token) = scanner.token() {
        statements.statement(token, &mut scanner)?;
    }
    Ok(())
}

impl Statements<'_, '_> {
    fn statement(&mut self, token: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        match token.raw {
            // The last two part the cells of a matrix.
            ";" | "," | "&" | r"\&" => {}
            r"\\" => _ = scanner.options()?,
            space if space.trim().is_empty() => {}
            path if PATHS.contains(&path) => {
                Path::new(self.canvas, scanner, &self.scope).read(token)?;
            }
            frame if FRAMES.contains(&frame) => skip_to(scanner, ";"),
            r"\matrix" => self.open_matrix(token, scanner)?,
            r"\tikz" => self.apply_options(scanner)?,
            "{" => self.open_scope(token, scanner)?,
            "}" => self.close_scope(),
            r"\begin" | r"\end" => self.environment(token, scanner)?,
            _ => self.other_command(token, scanner)?,
        }
        Ok(())
    }

    /// Runs a definition, or skips a command that draws nothing. Any other is refused, because it
    /// could draw an edge.
    fn other_command(&mut self, token: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        if self.define_styles(token, scanner)? || self.canvas.macros.define(token, scanner)? {
            return Ok(());
        }
        let arguments = layout_arguments(token.raw).or_else(|| tex::unprinted_arguments(token.raw));
        for _ in 0..arguments.ok_or_else(|| unreadable(token))? {
            scanner.argument()?;
        }
        Ok(())
    }

    /// Runs `command` if it is `\tikzset` or `\tikzstyle`, and tells whether it is.
    fn define_styles(&mut self, command: Item, scanner: &mut Scanner) -> Result<bool, Diagnostic> {
        match command.raw {
            r"\tikzset" => self.apply(scanner.argument()?)?,
            r"\tikzstyle" => {
                let name = scanner.argument()?;
                let appends = scanner.eat("+");
                scanner.eat("=");
                let keys = scanner.options()?.map_or("", |keys| keys.raw);
                self.scope.styles.define(name.raw, keys, appends, self.canvas.budget)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn environment(&mut self, command: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        let name = scanner.argument()?;
        match name.raw {
            "scope" | "pgfonlayer" if command.raw == r"\end" => self.close_scope(),
            "scope" => self.open_scope(command, scanner)?,
            "pgfonlayer" => {
                scanner.argument()?;
                self.open_scope(command, scanner)?;
            }
            _ => return Err(unreadable(name)),
        }
        Ok(())
    }

    /// Opens a matrix, which is a scope whose cells hold statements.
    fn open_matrix(&mut self, command: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        self.enter(command)?;
        while !scanner.eat("{") {
            self.apply_options(scanner)?;
            scanner.eat("at");
            if scanner.enclosed("(", ")")?.is_none() && !scanner.sees("{") {
                return Err(unreadable(command));
            }
        }
        Ok(())
    }

    fn open_scope(&mut self, opener: Item, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        self.enter(opener)?;
        self.apply_options(scanner)
    }

    fn enter(&mut self, opener: Item) -> Result<(), Diagnostic> {
        if self.outer.len() == DEEPEST {
            return Err(Diagnostic::error("the scopes here are nested too deeply")
                .at(opener.span())
                .help("close those that are open"));
        }
        self.outer.push(self.scope.clone());
        Ok(())
    }

    fn close_scope(&mut self) {
        if let Some(outer) = self.outer.pop() {
            self.scope = outer;
        }
    }

    fn apply_options(&mut self, scanner: &mut Scanner) -> Result<(), Diagnostic> {
        while let Some(list) = scanner.options()? {
            self.apply(list)?;
        }
        Ok(())
    }

    /// Applies `list` to the scope, which keeps its styles and its tips.
    fn apply(&mut self, list: Item) -> Result<(), Diagnostic> {
        let mut options = Options { tips: self.scope.tips, ..Options::default() };
        let styles = &mut self.scope.styles;
        Keys { styles, options: &mut options, budget: self.canvas.budget, span: list.span() }
            .apply(list.raw)?;
        self.scope.tips = options.tips;
        Ok(())
    }
}

/// Returns the number of arguments of `command`, if it bears only on the layout.
fn layout_arguments(command: &str) -> Option<usize> {
    match command {
        r"\par" => Some(0),
        r"\usetikzlibrary" | r"\usepackage" | r"\pgfsetlayers" | r"\pgfdeclarelayer" => Some(1),
        r"\pgfmathsetmacro" | r"\setlength" => Some(2),
        _ => None,
    }
}

fn skip_to(scanner: &mut Scanner, sign: &str) {
    while scanner.token().is_some_and(|token| token.raw != sign) {}
}

fn unreadable(token: Item) -> Diagnostic {
    let help = match token.raw {
        r"\foreach" => "write out each state and each edge",
        "(" => r"LaTeX does not draw this; remove the `;` before it, or begin it with `\path`",
        _ => r"draw with `\node`, `\path` and `\draw`, and begin a comment with `%`",
    };
    Diagnostic::error(format!("regc cannot read {} in a picture", mention(token.raw)))
        .at(token.span())
        .help(help)
}
