//! From parsed sources to ε-NFAs over one alphabet.

use std::rc::Rc;

use regc_subset::Operators;
use regc_thompson::syntax::{Syntax, parse_class};
use regc_thompson::{
    Alphabet, Budget, ClassId, Context, Diagnostic, Expr, Id, Label, LimitError, LookSet, Nfa,
    SetId, SetTable, SymbolSet, Unit, encode_as_bytes, thompson,
};

use super::{Content, Source};
use crate::base::diagnostics::{Document, Error, plain_error};
use crate::base::options::{Api, Options};
use crate::base::text;

/// The symbols that the sources of one command share.
#[derive(Debug)]
pub struct Universe {
    /// The classes.
    pub alphabet: Alphabet,
    /// The sets that expressions refer to.
    pub sets: SetTable,
    /// Σ, unless it is all of Unicode.
    pub sigma: Option<SymbolSet>,
    any_symbol: Expr,
    /// Whether a source has `Σ` or `¬`, and only patterns say what Σ is.
    is_sigma_guessed: bool,
}

impl Universe {
    pub(crate) fn operators(&self) -> Operators<'_> {
        Operators { sigma: &self.any_symbol, alphabet: &self.alphabet }
    }
}

/// A source with its ε-NFA.
#[derive(Debug)]
pub struct Program {
    /// The text.
    pub document: Document,
    /// What it says.
    pub content: Content,
    /// Its symbols.
    pub universe: Rc<Universe>,
    /// Its ε-NFA.
    pub nfa: Nfa,
}

impl Program {
    /// The classes that the automata run on.
    pub fn alphabet(&self) -> &Alphabet {
        &self.universe.alphabet
    }

    /// The expression, if the source is a pattern.
    pub fn expr(&self) -> Option<&Expr> {
        match &self.content {
            Content::Pattern(pattern) => Some(&pattern.expr),
            _ => None,
        }
    }

    /// The text of each member, if the source is a set.
    pub fn members(&self) -> Option<Vec<&str>> {
        let Content::Pattern(pattern) = &self.content else { return None };
        Some(
            pattern
                .members
                .as_ref()?
                .iter()
                .map(|span| &self.document.text[span.clone()])
                .collect(),
        )
    }

    /// The name of an NFA state: its own in an automaton file, and otherwise its number.
    pub fn state_name(&self, state: impl Id) -> String {
        match &self.content {
            Content::Automaton(automaton) => automaton.state_name(state.index()),
            _ => state.index().to_string(),
        }
    }

    /// Refuses a lexer, for a `command` that is about one language.
    pub fn require_language(&self, command: &str) -> Result<(), Error> {
        if !matches!(self.content, Content::Lexer(_)) {
            return Ok(());
        }
        let error =
            Diagnostic::error(format!("`{command}` needs a pattern or an automaton, not a lexer"));
        Err(self.error(
            error.help("pass one rule's pattern, or use `regc match` or `regc show` on the lexer"),
        ))
    }

    /// The symbols that an edge of its ε-NFA reads.
    pub fn mentioned_symbols(&self) -> SymbolSet {
        let mut is_read = vec![false; self.alphabet().class_count()];
        for (_, edge) in self.nfa.all_edges() {
            let Label::Set(set) = edge.label else { continue };
            self.alphabet().classes(set).iter().for_each(|class| is_read[class.index()] = true);
        }
        let classes = ClassId::first(is_read.len()).filter(|class| is_read[class.index()]);
        SymbolSet::union_of(classes.map(|class| self.alphabet().members(class)))
    }

    /// `string`, or the empty string for `ε` where that can mean nothing else.
    pub fn meant<'a>(&self, string: &'a [u8]) -> &'a [u8] {
        let is_textbook =
            !matches!(&self.content, Content::Pattern(pattern) if pattern.syntax == Syntax::Regex);
        let is_no_symbol =
            self.universe.sigma.as_ref().is_some_and(|sigma| !sigma.contains('ε'.into()));
        if string == "ε".as_bytes() && is_textbook && is_no_symbol { b"" } else { string }
    }

    /// A note if Σ was guessed, and has one symbol only or lacks one of those in `tried`.
    pub(crate) fn doubt_of_sigma(&self, tried: &[u8]) -> Option<Diagnostic> {
        let sigma = self.universe.sigma.as_ref().filter(|_| self.universe.is_sigma_guessed)?;
        let stranger = String::from_utf8_lossy(tried).chars().find(|&c| !sigma.contains(c.into()));
        (stranger.is_some() || sigma.len() == 1).then_some(())?;
        let symbols: Vec<_> =
            sigma.iter().take(13).filter_map(char::from_u32).map(text::escape_char).collect();
        let listed =
            if symbols.len() > 12 { symbols[..12].join(",") + ",…" } else { symbols.join(",") };
        let lack =
            stranger.map_or(String::new(), |c| format!(", so it lacks `{}`", text::escape_char(c)));
        let note = Diagnostic::note(format!(
            "Σ is taken to be {{{listed}}}, the symbols that the pattern mentions{lack}"
        ));
        Some(note.help("pass all of the alphabet, as in `--alphabet 01` or `--alphabet '[a-z]'`"))
    }

    /// The report that a limit was reached.
    pub fn refusal(&self, error: LimitError) -> Error {
        refusal(&self.document, &self.content, error)
    }

    /// The same for a DFA that could have been simulated, and whose groups may be `to_blame`.
    pub(crate) fn refusal_of_dfa(&self, error: LimitError, are_groups_to_blame: bool) -> Error {
        let mut diagnostic = refusal_diagnostic(&self.document, &self.content, error);
        if are_groups_to_blame {
            let cause = "the capture groups are to blame: the DFA without them fits, so `--api find` compiles";
            diagnostic.help.insert(0, cause.into());
        }
        if self.expr().is_some() && error.limit == regc_thompson::Limit::DfaStates {
            diagnostic.help.push("without `--dfa-only`, `--max-dfa-states` and `--kernel`, the NFA is simulated instead".into());
        }
        self.error(diagnostic)
    }

    /// An error in this source.
    pub fn error(&self, diagnostic: Diagnostic) -> Error {
        Error::new(&[diagnostic], Some(&self.document))
    }
}

fn refusal(document: &Document, content: &Content, error: LimitError) -> Error {
    Error::new(&[refusal_diagnostic(document, content, error)], Some(document))
}

/// Points at the part of the source that most likely made an automaton large.
fn refusal_diagnostic(document: &Document, content: &Content, error: LimitError) -> Diagnostic {
    let mut diagnostic = Diagnostic::from(error);
    let repeat = match content {
        Content::Pattern(pattern) => pattern.largest_repeat.clone(),
        Content::Lexer(lexer) => lexer
            .rules
            .iter()
            .filter_map(|rule| rule.largest_repeat.clone())
            .max_by_key(|repeat| repeat.0),
        Content::Automaton(_) => None,
    };
    match repeat.filter(|repeat| repeat.0 >= 5) {
        Some((_, span)) => {
            let cause = "this repetition is the likely cause: it is copied for each count, and each copy can double the DFA";
            diagnostic.help.insert(0, cause.into());
            diagnostic.span = Some(span);
        }
        None if !document.is_file => diagnostic.span = Some(0..document.text.len()),
        None => {}
    }
    diagnostic
}

/// Builds the ε-NFA of each of `sources`, whose sets are in `sets`.
pub(crate) fn link(
    mut sources: Vec<Source>,
    sets: SetTable,
    options: &Options,
    budget: &mut Budget,
) -> Result<Vec<Program>, Error> {
    let given = options.alphabet.as_deref().map(|text| read_alphabet(text, budget)).transpose()?;
    let sigma = given.clone().or_else(|| implied_sigma(&sources, &sets));
    if let Some(given) = &given {
        sources.iter_mut().try_for_each(|source| check_symbols(source, &sets, given))?;
    }
    let unit = unit(&mut sources, &sets, options)?;
    let universe = universe(&mut sources, sets, sigma, given.is_some(), unit, budget)
        .map_err(|error| refusal(&sources[0].document, &sources[0].content, error))?;
    let universe = Rc::new(universe);
    let operators = universe.operators();
    let link = |Source { document, content }| {
        let nfa = match &content {
            Content::Pattern(set) if set.members.is_some() => {
                thompson::build_set(&set.expr, &operators, budget)
            }
            Content::Pattern(pattern) => {
                let tag_count =
                    if options.wants(Api::Captures) { 2 * (pattern.group_count - 1) } else { 0 };
                thompson::build(&pattern.expr, tag_count, &operators, budget)
            }
            Content::Automaton(automaton) => automaton.nfa(&operators, budget),
            Content::Lexer(lexer) => lexer.nfa_of(|_| true, &operators, budget),
        };
        let nfa = nfa.map_err(|error| refusal(&document, &content, error))?;
        Ok(Program { document, content, universe: Rc::clone(&universe), nfa })
    };
    sources.into_iter().map(link).collect()
}

/// What the automata of `sources` read. Characters serve unless a match can hold a raw byte, or be
/// empty inside a character.
fn unit(sources: &mut [Source], sets: &SetTable, options: &Options) -> Result<Unit, Error> {
    if !options.bytes {
        return Ok(Unit::Char);
    }
    let mut has_boundary = |source: &mut Source| {
        let mut looks = LookSet::empty();
        for expr in source.content.exprs_mut() {
            expr.visit(&mut |expr| {
                if let Expr::Look(look) = expr {
                    looks.set_insert(*look);
                }
            });
        }
        looks.contains_word_unicode()
    };
    let with_boundary = sources.iter_mut().position(&mut has_boundary);
    // Without a boundary bytes serve as well, so the assertions need no closer look.
    let holds_inside = |look| {
        with_boundary.is_none() || Context::satisfies(look, Context::Invalid, Context::Invalid)
    };
    let is_empty_inside = |source: &Source| match &source.content {
        Content::Pattern(pattern) => pattern.expr.is_nullable_where(&holds_inside),
        _ => true,
    };
    // An error of a derived lexer can end inside a character.
    let is_derived = matches!(&sources[0].content, Content::Lexer(lexer) if lexer.is_derived());
    let last_whole = if is_derived { 0x7F } else { regc_thompson::INVALID };
    let has_raw_bytes =
        sets.sets().iter().any(|set| set.ranges().last().is_some_and(|range| range.1 > last_whole));
    if !(has_raw_bytes || options.searches() && sources.iter().any(is_empty_inside)) {
        return Ok(Unit::Char);
    }
    let Some(Source { document, content }) = with_boundary.map(|at| &sources[at]) else {
        return Ok(Unit::Byte);
    };
    let cause = if has_raw_bytes { "hold a raw byte" } else { "be empty inside a character" };
    let mut error = Diagnostic::error(format!(
        "a Unicode word boundary needs characters, but on bytes a match can {cause}"
    ));
    error.span = match content {
        Content::Pattern(pattern) => pattern.boundary.clone(),
        Content::Lexer(lexer) => lexer.rules.iter().find_map(|rule| rule.boundary.clone()),
        Content::Automaton(_) => None,
    };
    let help = r"write `(?-u:\b)` for an ASCII boundary, or match text and not bytes";
    Err(Error::new(&[error.help(help)], Some(document)))
}

fn universe(
    sources: &mut [Source],
    mut sets: SetTable,
    sigma: Option<SymbolSet>,
    restricts: bool,
    unit: Unit,
    budget: &mut Budget,
) -> Result<Universe, LimitError> {
    let mut looks = LookSet::empty();
    let mut uses_sigma = false;
    for expr in sources.iter_mut().flat_map(|source| source.content.exprs_mut()) {
        expr.visit(&mut |expr| match expr {
            Expr::Look(look) => looks.set_insert(*look),
            _ => uses_sigma |= matches!(expr, Expr::Sigma | Expr::Complement(_)),
        });
    }
    let mut any_symbol = Expr::Nothing;
    if uses_sigma || sigma.is_some() {
        any_symbol = Expr::Set(sets.intern(sigma.clone().unwrap_or(Unit::Char.all()), budget)?);
    }
    let mut exprs: Vec<_> = sources
        .iter_mut()
        .flat_map(|source| source.content.exprs_mut())
        .chain([&mut any_symbol])
        .collect();
    if let Some(sigma) = sigma.as_ref().filter(|_| restricts) {
        let mut inside = SetTable::default();
        let ids: Vec<SetId> = sets
            .sets()
            .iter()
            .map(|set| inside.intern(set.intersection(sigma), budget))
            .collect::<Result<_, _>>()?;
        exprs.iter_mut().for_each(|expr| expr.rename_sets(&|set| ids[set.index()]));
        sets = inside;
    }
    if unit == Unit::Byte {
        let mut bytes = SetTable::default();
        exprs.iter_mut().try_for_each(|expr| encode_as_bytes(expr, &sets, &mut bytes, budget))?;
        sets = bytes;
    }
    let sigma = sigma.filter(|sigma| {
        unit == Unit::Char || sigma.ranges().last().is_none_or(|range| range.1 < 0x80)
    });
    let alphabet = Alphabet::new(sets.sets(), unit, looks, budget)?;
    let has_automaton =
        sources.iter().any(|source| matches!(source.content, Content::Automaton(_)));
    Ok(Universe {
        alphabet,
        sets,
        sigma,
        any_symbol,
        is_sigma_guessed: uses_sigma && !restricts && !has_automaton,
    })
}

pub(crate) fn read_alphabet(text: &str, budget: &mut Budget) -> Result<SymbolSet, Error> {
    let is_class = text.len() > 2 && text.starts_with('[') && text.ends_with(']');
    if is_class {
        let document = Document { name: "--alphabet".into(), text: text.into(), is_file: false };
        return parse_class(text, budget).map_err(|error| Error::new(&[error], Some(&document)));
    }
    let chars: Vec<_> = text.chars().collect();
    let is_list = chars.len() > 2
        && chars.iter().skip(1).step_by(2).all(|c| matches!(c, ',' | ' '))
        || (text.starts_with('{') && text.ends_with('}') && text.contains(','))
        || (text.contains(", ") && text.split(", ").all(|item| item.chars().count() == 1));
    if text.is_empty() || is_list {
        let problem = if is_list {
            "looks like a list, but each of its characters would be a symbol"
        } else {
            "is empty"
        };
        let error = Diagnostic::error(format!("the alphabet {} {problem}", text::mention(text)));
        return Err(plain_error(error.help(
            "write the symbols side by side, as in `ab`, or as a class, as in `[a,b]` or `[0-9]`",
        )));
    }
    Ok(SymbolSet::from_ranges(chars.into_iter().map(|c| (c.into(), c.into()))))
}

/// Σ without `--alphabet`: all that the sources declare or mention, if one of them is an
/// automaton or in textbook syntax.
fn implied_sigma(sources: &[Source], sets: &SetTable) -> Option<SymbolSet> {
    let implies = sources.iter().any(|source| match &source.content {
        Content::Pattern(pattern) => pattern.syntax != Syntax::Regex,
        Content::Automaton(_) => true,
        Content::Lexer(_) => false,
    });
    implies.then(|| SymbolSet::union_of(sets.sets())).filter(|sigma| !sigma.is_empty())
}

/// Refuses a single symbol outside a given Σ. A class is only cut down to Σ.
fn check_symbols(source: &mut Source, sets: &SetTable, sigma: &SymbolSet) -> Result<(), Error> {
    let mut stranger = None;
    for expr in source.content.exprs_mut() {
        expr.visit(&mut |expr| {
            if let Expr::Set(set) = expr {
                stranger = stranger.or(sets
                    .get(*set)
                    .only()
                    .filter(|&symbol| !sigma.contains(symbol))
                    .and_then(char::from_u32));
            }
        });
    }
    let Some(c) = stranger else { return Ok(()) };
    let mut error = Diagnostic::error(format!("the symbol `{c}` is not in the alphabet"))
        .help("add it to `--alphabet`");
    if matches!(source.content, Content::Pattern(_)) {
        error.span = source.document.text.find(c).map(|at| at..at + c.len_utf8());
    }
    Err(Error::new(&[error], Some(&source.document)))
}
