//! Σ: the symbols that the strings of a language may consist of.
//!
//! It matters for `Σ` and `¬` in a pattern, and for the columns of a table. `--alphabet` gives it.
//! Without that, textbook syntax and automaton files imply it, and in regex syntax it is all of
//! Unicode.

use regc_thompson::source::Source;
use regc_thompson::syntax::parse_class;
use regc_thompson::{Budget, Diagnostic, ErrorKind, Expr, SetTable, SymbolSet};

use super::Content;
use crate::base::diagnostics::{Document, Error, plain_error};
use crate::base::text;

/// Σ, and where it comes from.
pub(super) enum Sigma {
    /// `--alphabet` says what it is. Classes are cut down to it.
    Given(SymbolSet),
    /// It is all the symbols that the sources mention.
    Implied(SymbolSet),
    /// It is every character.
    Unicode,
}

impl Sigma {
    /// Settles Σ for `sources`, whose sets of symbols are `sets`. `option` is `--alphabet`.
    pub(super) fn of(
        sources: &mut [Source],
        sets: &SetTable,
        option: Option<&str>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        if let Some(text) = option {
            let given = read_alphabet(text, budget)?;
            for source in sources {
                check_symbols(source, sets, &given)?;
            }
            return Ok(Self::Given(given));
        }
        if !sources.iter().any(implies_sigma) {
            return Ok(Self::Unicode);
        }
        let mentioned = SymbolSet::union_of(sets.sets());
        Ok(if mentioned.is_empty() { Self::Unicode } else { Self::Implied(mentioned) })
    }

    /// Returns its symbols, unless it is all of Unicode.
    pub(super) fn symbols(&self) -> Option<&SymbolSet> {
        match self {
            Self::Given(symbols) | Self::Implied(symbols) => Some(symbols),
            Self::Unicode => None,
        }
    }
}

fn implies_sigma(source: &Source) -> bool {
    match &source.content {
        Content::Pattern(pattern) => !pattern.syntax.is_regex_like(),
        Content::Automaton(_) => true,
        Content::Lexer(_) => false,
    }
}

/// Reads the value of `--alphabet`: symbols side by side (`ab`), or a class (`[0-9]`).
pub fn read_alphabet(text: &str, budget: &mut Budget) -> Result<SymbolSet, Error> {
    let is_class = text.len() > 2 && text.starts_with('[') && text.ends_with(']');
    if is_class {
        let document = Document::argument("--alphabet", text);
        return parse_class(text, budget)
            .map_err(|error| Error::new(&[error], Some(&document)).blaming_options());
    }
    let problem = if text.is_empty() {
        "is empty"
    } else if looks_like_list(text) {
        "looks like a list, but each of its characters would be a symbol"
    } else {
        return Ok(SymbolSet::from_ranges(text.chars().map(|c| (c.into(), c.into()))));
    };
    let error = Diagnostic::error(format!("the alphabet {} {problem}", text::mention(text)))
        .of_kind(ErrorKind::Options);
    Err(plain_error(error.help(
        "write the symbols side by side, as in `ab`, or as a class, as in `[a,b]` or `[0-9]`",
    )))
}

/// Whether `text` is like `a,b`, `a b`, `{a,b}` or `a, b`.
fn looks_like_list(text: &str) -> bool {
    let alternates =
        text.chars().count() > 2 && text.chars().skip(1).step_by(2).all(|c| matches!(c, ',' | ' '));
    let is_in_braces = text.starts_with('{') && text.ends_with('}') && text.contains(',');
    let is_spaced = text.contains(", ") && text.split(", ").all(|item| item.chars().count() == 1);
    alternates || is_in_braces || is_spaced
}

/// Refuses a single symbol outside a given Σ. A class is only cut down to Σ.
fn check_symbols(source: &mut Source, sets: &SetTable, sigma: &SymbolSet) -> Result<(), Error> {
    let mut first_outside = None;
    for expr in source.content.exprs_mut() {
        expr.visit(&mut |expr| {
            if first_outside.is_none()
                && let Expr::Set(set) = expr
                && let Some(symbol) = sets.get(*set).only()
                && !sigma.contains(symbol)
            {
                first_outside = char::from_u32(symbol);
            }
        });
    }
    let Some(c) = first_outside else { return Ok(()) };
    let mut error = Diagnostic::error(format!("the symbol `{c}` is not in the alphabet"))
        .help("add it to `--alphabet`");
    if matches!(source.content, Content::Pattern(_)) {
        error.span = source.document.text.find(c).map(|at| at..at + c.len_utf8());
    }
    Err(Error::new(&[error], Some(&source.document)))
}
