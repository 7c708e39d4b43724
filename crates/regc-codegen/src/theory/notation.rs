//! Prints a term in one of the syntaxes that regc reads.
//!
//! ```text
//! term        textbook    JFLAP    regex
//! a ∪ bc      a∪bc        a+bc     a|bc
//! ε ∪ a       ε∪a         ε+a      a?
//! a a*        aa*         aa*      a+
//! ```
//!
//! The output must read back as the same language. Textbook output has the same meaning whichever
//! syntax `auto` takes it for, so a symbol that is a sign in any of them is escaped.

use regc_backend::base::text::is_visible;
use regc_thompson::syntax::{Syntax, is_textbook_sign};
use regc_thompson::{Limit, LimitError, SymbolSet};

use super::term::{Term, TermId, Terms};
use crate::view::Labels;

/// The most symbols of a set that is written as a union, outside regex syntax.
const MOST_SPELLED_OUT: usize = 4;
/// The fewest equal factors in a row that are written with a count, as in `a{5}`.
const FEWEST_COUNTED: usize = 5;
/// The characters that get a backslash in every syntax.
const METACHARACTERS: &str = r"\.+*?()|[]{}^$#!";

/// Returns `term` in `syntax`. `None` stands for the empty language.
pub(super) fn print(
    term: Option<TermId>,
    terms: &Terms,
    labels: &Labels,
    syntax: Syntax,
) -> Result<String, LimitError> {
    let Some(term) = term else {
        return Ok(if syntax == Syntax::Regex { r"[^\s\S]" } else { "∅" }.into());
    };
    let mut printer = Printer { terms, labels, syntax, text: String::new() };
    printer.term(term, Place::Alone)?;
    if syntax == Syntax::Course {
        // Side by side, these symbols would spell a name of ε.
        return Ok(printer.text.replace("eps", "e∘ps").replace("lambda", "l∘ambda"));
    }
    Ok(printer.text)
}

/// What surrounds a term, which decides whether it needs parentheses. A later place binds more
/// tightly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Place {
    Alone,
    InConcat,
    BeforePostfix,
}

struct Printer<'a> {
    terms: &'a Terms<'a>,
    labels: &'a Labels<'a>,
    syntax: Syntax,
    text: String,
}

impl Printer<'_> {
    fn term(&mut self, term: TermId, place: Place) -> Result<(), LimitError> {
        let is_regex = self.syntax == Syntax::Regex;
        match self.terms.get(term) {
            Term::Set(set) if set.len() > 1 && self.spells_out(set) => {
                self.grouped(place > Place::Alone, |this| this.union(&[term]))
            }
            Term::Set(set) => {
                self.symbols(set);
                Ok(())
            }
            // Regex syntax writes ε as an empty group.
            Term::Concat(items) if items.is_empty() => self.grouped(is_regex, |this| {
                this.text += if is_regex { "" } else { "ε" };
                Ok(())
            }),
            Term::Concat(items) => {
                self.grouped(place == Place::BeforePostfix, |this| this.concat(items))
            }
            Term::Union(items) if is_regex && items[0] == Terms::EPSILON => {
                self.grouped(place == Place::BeforePostfix, |this| this.optional(&items[1..]))
            }
            Term::Union(items) => self.grouped(place > Place::Alone, |this| this.union(items)),
            Term::Star(body) => self.postfix(*body, "*", place),
            Term::UpTo { body, count } => self.postfix(*body, &format!("{{0,{count}}}"), place),
        }
    }

    /// Calls `print`, between parentheses if it `needs_group`.
    fn grouped(
        &mut self,
        needs_group: bool,
        print: impl FnOnce(&mut Self) -> Result<(), LimitError>,
    ) -> Result<(), LimitError> {
        if needs_group {
            self.text += if self.syntax == Syntax::Regex { "(?:" } else { "(" };
        }
        print(self)?;
        if needs_group {
            self.text.push(')');
        }
        self.terms.budget.check(Limit::Output, self.text.len() as u64)
    }

    fn postfix(&mut self, term: TermId, operator: &str, place: Place) -> Result<(), LimitError> {
        self.grouped(place == Place::BeforePostfix, |this| {
            this.term(term, Place::BeforePostfix)?;
            this.text += operator;
            Ok(())
        })
    }

    /// Prints the union of ε and `alternatives` with a `?`.
    fn optional(&mut self, alternatives: &[TermId]) -> Result<(), LimitError> {
        match *alternatives {
            [only] => self.term(only, Place::BeforePostfix)?,
            _ => self.grouped(true, |this| this.union(alternatives))?,
        }
        self.text.push('?');
        Ok(())
    }

    /// Returns whether `set` is written as `a∪b`, and not as `[ab]`.
    fn spells_out(&self, set: &SymbolSet) -> bool {
        self.syntax != Syntax::Regex && set.len() <= MOST_SPELLED_OUT
    }

    fn union(&mut self, alternatives: &[TermId]) -> Result<(), LimitError> {
        let sign = match self.syntax {
            Syntax::Regex => '|',
            Syntax::Jflap => '+',
            _ => '∪',
        };
        for &alternative in alternatives {
            match self.terms.get(alternative) {
                Term::Set(set) if self.spells_out(set) => {
                    for symbol in set.iter() {
                        self.symbols(&SymbolSet::single(symbol));
                        self.text.push(sign);
                    }
                }
                _ => {
                    self.term(alternative, Place::Alone)?;
                    self.text.push(sign);
                }
            }
        }
        // The last alternative needs no sign after it.
        self.text.pop();
        Ok(())
    }

    fn concat(&mut self, mut factors: &[TermId]) -> Result<(), LimitError> {
        while let [first, rest @ ..] = factors {
            let copies = 1 + rest.iter().take_while(|&factor| factor == first).count();
            let next = rest.first().map(|&next| self.terms.get(next));
            let precedes_its_star = matches!(next, Some(Term::Star(body)) if body == first);
            if copies >= FEWEST_COUNTED {
                self.postfix(*first, &format!("{{{copies}}}"), Place::InConcat)?;
                factors = &factors[copies..];
            } else if precedes_its_star && self.syntax == Syntax::Regex {
                self.postfix(*first, "+", Place::InConcat)?;
                factors = &rest[1..];
            } else {
                self.term(*first, Place::InConcat)?;
                factors = rest;
            }
        }
        Ok(())
    }

    /// Prints `set` as one character where that is unambiguous, and otherwise as a class.
    fn symbols(&mut self, set: &SymbolSet) {
        let is_course = self.syntax == Syntax::Course;
        match self.labels.as_char(set) {
            // On a command line, a leading `-` would be taken for a flag.
            Some(c) if METACHARACTERS.contains(c) || c == '-' && self.text.is_empty() => {
                self.text.extend(['\\', c]);
            }
            // Course syntax reads much punctuation, and `U`, as an operator.
            Some(c) if is_course && (!c.is_ascii_alphanumeric() || c == 'U') => {
                self.text += &self.labels.class(set);
            }
            Some(c) if is_visible(c) && !is_textbook_sign(c) => self.text.push(c),
            _ => {
                let class = self.labels.class(set);
                if class.starts_with('\\') && self.syntax != Syntax::Regex {
                    self.text += &format!("[{class}]");
                } else {
                    self.text += &class;
                }
            }
        }
    }
}
