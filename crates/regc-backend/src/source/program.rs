//! A source with its ε-NFA, which is what all later passes start from.

use std::rc::Rc;

use regc_thompson::CollectVec;
use regc_thompson::source::Source;
use regc_thompson::syntax::Pattern;
use regc_thompson::{
    Alphabet, Budget, ClassId, Diagnostic, Expr, Id, Label, Limit, LimitError, Nfa, SetTable,
    SymbolSet, look_around,
};

pub use super::sigma::read_alphabet;
pub use super::universe::Universe;
use super::{Content, refusal, refusal_diagnostic};
use crate::base::diagnostics::{Document, Error};
use crate::base::options::{Api, Options};
use crate::base::text;

/// The most symbols of Σ that a note lists.
const MOST_LISTED: usize = 12;

/// A source with its ε-NFA.
#[derive(Debug)]
pub struct Program {
    /// The text.
    pub document: Document,
    /// What the text says.
    pub content: Content,
    /// The symbols, which the programs of one command share.
    pub universe: Rc<Universe>,
    /// The ε-NFA. If the source [looks around](Self::looks_around), it is that of whole inputs.
    pub nfa: Nfa,
    /// The limit that the ε-NFA of a pattern with look-around has exceeded, if it was loaded only to
    /// be planned. `nfa` then ignores the look-arounds, and so accepts too much.
    pub nfa_limit: Option<LimitError>,
}

/// What a source is loaded for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// To work on its ε-NFA.
    Language,
    /// To be planned, which can do without the ε-NFA of a pattern with look-around.
    Plan,
}

/// The work, in millions of steps, that may go into an ε-NFA which a plan can do without, and the
/// states that the DFA for its look-behinds may have.
const OPTIONAL_NFA_MILLION_STEPS: u64 = 10;
const OPTIONAL_HISTORY_STATES: usize = 2_000;

/// Builds the ε-NFA of each of `sources` over one alphabet. Their sets of symbols are in `sets`.
pub(crate) fn link(
    mut sources: Vec<Source>,
    sets: SetTable,
    options: &Options,
    need: Need,
    budget: &mut Budget,
) -> Result<Vec<Program>, Error> {
    let universe = Rc::new(Universe::of(&mut sources, sets, options, budget)?);
    let mut programs = Vec::new();
    for Source { document, content } in sources {
        let built = build_nfa(&content, &universe, options, need, budget);
        let BuiltNfa { nfa, nfa_limit } =
            built.map_err(|error| refusal(&document, &content, error))?;
        programs.push(Program {
            document,
            content,
            universe: Rc::clone(&universe),
            nfa,
            nfa_limit,
        });
    }
    Ok(programs)
}

/// The fields of a [`Program`] with these names.
struct BuiltNfa {
    nfa: Nfa,
    nfa_limit: Option<LimitError>,
}

fn build_nfa(
    content: &Content,
    universe: &Universe,
    options: &Options,
    need: Need,
    budget: &mut Budget,
) -> Result<BuiltNfa, LimitError> {
    let captures = options.wants(Api::Captures);
    let operators = &universe.operators();
    let is_optional = need == Need::Plan && options.may_simulate();
    let pattern = match content {
        Content::Pattern(pattern) if is_optional && pattern.looks_around() => pattern,
        _ => {
            return Ok(BuiltNfa {
                nfa: content.nfa(captures, operators, budget)?,
                nfa_limit: None,
            });
        }
    };
    let mut limit = budget.exceeded(Limit::Work);
    let exact = budget.attempt(OPTIONAL_HISTORY_STATES, OPTIONAL_NFA_MILLION_STEPS, |budget| {
        content.nfa(captures, operators, budget).inspect_err(|error| limit = *error)
    });
    if let Some(nfa) = exact {
        return Ok(BuiltNfa { nfa, nfa_limit: None });
    }
    let relaxed = Pattern { expr: look_around::relaxed(&pattern.expr), ..pattern.clone() };
    let nfa = Content::Pattern(relaxed).nfa(captures, operators, budget)?;
    Ok(BuiltNfa { nfa, nfa_limit: Some(limit) })
}

impl Program {
    /// Returns true if it is a pattern that cannot be searched for by its ε-NFA.
    pub fn looks_around(&self) -> bool {
        matches!(&self.content, Content::Pattern(pattern) if pattern.looks_around())
    }

    /// Returns the pattern with no look-around, and with the text that one at its end requires. The
    /// text at the start of every match begins with a match of that. It has no tags for groups.
    pub(crate) fn without_look_around(&self, budget: &mut Budget) -> Result<Self, LimitError> {
        let Content::Pattern(pattern) = &self.content else {
            unreachable!("only a pattern looks around")
        };
        let relax = |expr| look_around::extended(expr).after;
        let expr = match pattern.members {
            Some(_) => Expr::set_of(pattern.expr.members().map(relax)),
            None => relax(&pattern.expr),
        };
        let content = Content::Pattern(Pattern { expr, ..pattern.clone() });
        Ok(Self {
            document: self.document.clone(),
            nfa: content.nfa(false, &self.universe.operators(), budget)?,
            content,
            universe: Rc::clone(&self.universe),
            nfa_limit: None,
        })
    }

    /// Returns the classes that the automata run on.
    pub fn alphabet(&self) -> &Alphabet {
        &self.universe.alphabet
    }

    /// Returns the expression, if the source is a pattern.
    pub fn expr(&self) -> Option<&Expr> {
        match &self.content {
            Content::Pattern(pattern) => Some(&pattern.expr),
            _ => None,
        }
    }

    /// Returns the text of each member, if the source is a set.
    pub fn members(&self) -> Option<Vec<&str>> {
        let Content::Pattern(pattern) = &self.content else { return None };
        let spans = pattern.members.as_ref()?;
        Some(spans.iter().map(|span| &self.document.text[span.clone()]).collect_vec())
    }

    /// Returns the name that an automaton file gives to an NFA state, or else the state's number.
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

    /// Returns the symbols that some edge of the ε-NFA reads.
    pub fn mentioned_symbols(&self) -> SymbolSet {
        let mut is_read = vec![false; self.alphabet().class_count()];
        for (_, edge) in self.nfa.all_edges() {
            let Label::Set(set) = edge.label else { continue };
            for class in self.alphabet().classes(set) {
                is_read[class.index()] = true;
            }
        }
        let classes = ClassId::first(is_read.len()).filter(|class| is_read[class.index()]);
        SymbolSet::union_of(classes.map(|class| self.alphabet().members(class)))
    }

    /// Returns the input that a user means by typing `string`. That is `string` itself, except
    /// that `ε` is the empty string where it can mean nothing else.
    pub fn meant<'a>(&self, string: &'a [u8]) -> &'a [u8] {
        let is_textbook =
            !matches!(&self.content, Content::Pattern(pattern) if pattern.syntax.is_regex_like());
        let is_no_symbol =
            self.universe.sigma.as_ref().is_some_and(|sigma| !sigma.contains('ε'.into()));
        if string == "ε".as_bytes() && is_textbook && is_no_symbol { b"" } else { string }
    }

    /// Returns a note if Σ was guessed, and has only one symbol or lacks one of those in `tried`.
    pub(crate) fn doubt_of_sigma(&self, tried: &[u8]) -> Option<Diagnostic> {
        let sigma = self.universe.sigma.as_ref().filter(|_| self.universe.is_sigma_guessed)?;
        let missing = String::from_utf8_lossy(tried).chars().find(|&c| !sigma.contains(c.into()));
        let consequence = match missing {
            Some(c) => format!(", so it lacks `{}`", text::escape_char(c)),
            None if sigma.len() == 1 => String::new(),
            None => return None,
        };
        let first_symbols = sigma.iter().take(MOST_LISTED + 1).filter_map(char::from_u32);
        let mut symbols = first_symbols.map(text::escape_char).collect_vec();
        if let Some(surplus) = symbols.get_mut(MOST_LISTED) {
            *surplus = "…".into();
        }
        let note = Diagnostic::note(format!(
            "Σ is taken to be {{{}}}, the symbols that the pattern mentions{consequence}",
            symbols.join(",")
        ));
        Some(note.help("pass all of the alphabet, as in `--alphabet 01` or `--alphabet '[a-z]'`"))
    }

    /// Returns the error that says that a limit was reached.
    pub fn refusal(&self, error: LimitError) -> Error {
        refusal(&self.document, &self.content, error)
    }

    /// Like [`refusal`](Self::refusal), for a DFA of the generated code. It also says if the
    /// capture groups made that DFA too large, and that the NFA could be simulated instead.
    pub(crate) fn refusal_of_dfa(&self, error: LimitError, are_groups_to_blame: bool) -> Error {
        let mut diagnostic = refusal_diagnostic(&self.document, &self.content, error);
        if are_groups_to_blame {
            let cause = "the capture groups are to blame: the DFA without them fits, so `--api find` compiles";
            diagnostic.help.insert(0, cause.into());
        }
        if self.expr().is_some() && error.limit == Limit::DfaStates {
            let way_out = "without `--dfa-only`, `--max-dfa-states` and `--kernel`, the NFA is simulated instead";
            diagnostic.help.push(way_out.into());
        }
        self.error(diagnostic)
    }

    /// Returns `diagnostic`, whose span is in this source, as an error.
    pub fn error(&self, diagnostic: Diagnostic) -> Error {
        Error::new(&[diagnostic], Some(&self.document))
    }
}
