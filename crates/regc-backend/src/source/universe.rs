//! The symbols and classes that the sources of one command share.
//!
//! # Problem
//!
//! Two automata can be compared only if a column means the same in both. And an automaton may read
//! characters or bytes, which must be settled before any ε-NFA is built.
//!
//! # Idea
//!
//! All sources are read into one table of symbol sets. Then, for all of them at once:
//!
//! 1. Each set is cut down to Σ, if `--alphabet` gives it.
//! 2. If the automata must read bytes, each set becomes the byte sequences of its UTF-8.
//! 3. Each look-around of one symbol becomes an assertion.
//! 4. The symbols are split into the classes that the sets and assertions can tell apart.
//!
//! Characters are the unit wherever they give the right answers, even with `--bytes`. They do not
//! if a match can hold a raw byte, or if a search can find an empty match inside a character.
//!
//! # Example
//!
//! ```text
//! --bytes             é+           characters
//! --bytes             é(?-u:\xFF)  bytes: C3 A9 FF
//! --bytes --api find  é*           bytes, because of the empty match inside other characters
//! ```
//!
//! # Invariants
//!
//! - Once a [`Universe`] is built, each set in the sources' expressions is an index into its
//!   `sets`, and is a union of its classes.
//! - An automaton on bytes has no Unicode word boundary, which needs whole characters.

use regc_subset::Operators;
use regc_thompson::CollectVec;
use regc_thompson::source::Source;
use regc_thompson::{
    Alphabet, Assertion, Budget, Context, Diagnostic, Expr, INVALID, Id, LimitError, Questions,
    SetTable, Symbol, SymbolSet, Unit, encode_as_bytes, look_around,
};

use super::sigma::Sigma;
use super::{Content, refusal};
use crate::base::diagnostics::Error;
use crate::base::options::Options;

const LAST_ASCII: Symbol = 0x7F;

/// The symbols that the sources of one command share.
#[derive(Debug)]
pub struct Universe {
    /// The classes.
    pub alphabet: Alphabet,
    /// The sets that expressions refer to.
    pub sets: SetTable,
    /// Σ, unless it is all of Unicode, or has characters that the automata read as several bytes.
    pub sigma: Option<SymbolSet>,
    /// The expression that `Σ` means.
    any_symbol: Expr,
    /// Whether a source has `Σ` or `¬`, and only patterns say what Σ is.
    pub(super) is_sigma_guessed: bool,
}

impl Universe {
    /// Builds the universe of `sources`, and rewrites their expressions to refer to its sets.
    pub(super) fn of(
        sources: &mut [Source],
        sets: SetTable,
        options: &Options,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let sigma = Sigma::of(sources, &sets, options.alphabet.as_deref(), budget)?;
        let unit = choose_unit(sources, &sets, options)?;
        let universe = Self::build(sources, sets, &sigma, unit, budget)
            .map_err(|error| refusal(&sources[0].document, &sources[0].content, error))?;
        sources.iter_mut().try_for_each(require_assertions)?;
        Ok(universe)
    }

    fn build(
        sources: &mut [Source],
        mut sets: SetTable,
        sigma: &Sigma,
        unit: Unit,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let has_automaton =
            sources.iter().any(|source| matches!(source.content, Content::Automaton(_)));
        let mut exprs =
            sources.iter_mut().flat_map(|source| source.content.exprs_mut()).collect_vec();
        let has_sigma = Uses::of(&exprs).has_sigma;

        let mut any_symbol = Expr::Nothing;
        if has_sigma || sigma.symbols().is_some() {
            let symbols = sigma.symbols().cloned().unwrap_or(Unit::Char.all());
            any_symbol = Expr::Set(sets.intern(symbols, budget)?);
        }
        exprs.push(&mut any_symbol);
        if let Sigma::Given(given) = sigma {
            sets = restrict(&mut exprs, &sets, given, budget)?;
        }
        if unit == Unit::Byte {
            let mut byte_sets = SetTable::default();
            for expr in &mut exprs {
                encode_as_bytes(expr, &sets, &mut byte_sets, budget)?;
            }
            sets = byte_sets;
        }
        look_around::simplify(&mut exprs, &sets, unit);
        let questions = Uses::of(&exprs).questions;

        let is_in_unit = |symbols: &&SymbolSet| unit == Unit::Char || !exceeds(symbols, LAST_ASCII);
        Ok(Self {
            alphabet: Alphabet::new(sets.sets(), unit, &questions, budget)?,
            sets,
            sigma: sigma.symbols().filter(is_in_unit).cloned(),
            any_symbol,
            is_sigma_guessed: has_sigma && !matches!(sigma, Sigma::Given(_)) && !has_automaton,
        })
    }

    /// Returns what Thompson's construction needs for `Σ`, `∩`, `∖` and `¬`.
    pub fn operators(&self) -> Operators<'_> {
        Operators { sigma: &self.any_symbol, alphabet: &self.alphabet }
    }
}

/// Refuses an automaton with a look-around on an edge that has not become an assertion.
fn require_assertions(source: &mut Source) -> Result<(), Error> {
    let is_automaton = matches!(source.content, Content::Automaton(_));
    if !is_automaton || !source.content.exprs_mut().iter().any(|label| label.needs_graph()) {
        return Ok(());
    }
    let error = Diagnostic::error("the look-arounds on the edges tell too many kinds of symbols apart, or ask for a character of several bytes")
        .help("write the language as a pattern in fancy syntax");
    Err(Error::new(&[error], Some(&source.document)))
}

/// What some expressions use beside sets of symbols.
struct Uses {
    questions: Questions,
    /// Whether they have `Σ` or `¬`, whose meaning depends on the alphabet.
    has_sigma: bool,
}

impl Uses {
    fn of(exprs: &[&mut Expr]) -> Self {
        let mut uses = Self { questions: Questions::default(), has_sigma: false };
        for expr in exprs {
            expr.visit(&mut |expr| match expr {
                Expr::Look(look) => uses.questions.add(*look),
                Expr::Sigma | Expr::Complement(_) => uses.has_sigma = true,
                _ => {}
            });
        }
        uses
    }
}

/// Cuts each of `sets` down to `sigma`, and returns the new table, to which `exprs` then refer.
fn restrict(
    exprs: &mut [&mut Expr],
    sets: &SetTable,
    sigma: &SymbolSet,
    budget: &mut Budget,
) -> Result<SetTable, LimitError> {
    let mut restricted = SetTable::default();
    let mut new_ids = Vec::new();
    for set in sets.sets() {
        new_ids.push(restricted.intern(set.intersection(sigma), budget)?);
    }
    for expr in exprs {
        expr.rename_sets(&|set| new_ids[set.index()]);
    }
    Ok(restricted)
}

/// Whether `set` has a symbol above `bound`.
fn exceeds(set: &SymbolSet, bound: Symbol) -> bool {
    set.ranges().last().is_some_and(|&(_, last)| last > bound)
}

/// Decides whether the automata of `sources` read characters or bytes.
fn choose_unit(sources: &mut [Source], sets: &SetTable, options: &Options) -> Result<Unit, Error> {
    if !options.bytes {
        return Ok(Unit::Char);
    }
    let with_boundary = sources.iter_mut().position(|source| {
        Uses::of(&source.content.exprs_mut()).questions.looks.contains_word_unicode()
    });
    // Without a boundary bytes serve as well, so the assertions need no closer look.
    let holds_inside = |assertion| match assertion {
        Assertion::Holds(look) if with_boundary.is_some() => {
            Context::satisfies(look, Context::Invalid, Context::Invalid)
        }
        _ => true,
    };
    let can_be_empty_inside = |source: &Source| match &source.content {
        Content::Pattern(pattern) => pattern.expr.is_nullable_where(&holds_inside),
        _ => true,
    };
    // Raw bytes are the symbols above `INVALID`. An error of a derived lexer can end inside a
    // character, so there anything beyond ASCII needs bytes.
    let is_derived = matches!(&sources[0].content, Content::Lexer(lexer) if lexer.is_derived());
    let last_whole = if is_derived { LAST_ASCII } else { INVALID };

    let need_for_bytes = if sets.sets().iter().any(|set| exceeds(set, last_whole)) {
        "hold a raw byte"
    } else if options.searches() && sources.iter().any(can_be_empty_inside) {
        "be empty inside a character"
    } else {
        return Ok(Unit::Char);
    };
    let Some(Source { document, content }) = with_boundary.map(|at| &sources[at]) else {
        return Ok(Unit::Byte);
    };
    let mut error = Diagnostic::error(format!(
        "a Unicode word boundary needs characters, but on bytes a match can {need_for_bytes}"
    ));
    error.span = content.first_boundary();
    let help = r"write `(?-u:\b)` for an ASCII boundary, or match text and not bytes";
    Err(Error::new(&[error.help(help)], Some(document)))
}
