//! An automaton that is being read, with the checks that all formats share.

use super::{Automaton, Edge};
use crate::source::reading::Reading;
use crate::syntax::{self, Syntax};
use crate::text::{escape_char, mention};
use crate::{Diagnostic, Expr, Interner, Limit, Span, SymbolSet};

/// The most warnings and notes about one file.
pub(super) const MOST_WARNINGS: usize = 8;
/// About how many bytes a state takes, beside its name.
const BYTES_PER_STATE: usize = 60;

/// An [`Automaton`] that is being read.
pub(super) struct Draft<'a, 'b> {
    pub(super) reading: &'a mut Reading<'b>,
    pub(super) names: Interner<String>,
    /// The alphabet that the file declares, if it has done so.
    pub(super) alphabet: Option<SymbolSet>,
    /// The expression of each class and assertion so far, by its text, so that each is parsed once.
    parsed: hashbrown::HashMap<String, Expr>,
    pub(super) automaton: Automaton,
}

impl<'a, 'b> Draft<'a, 'b> {
    pub(super) fn new(reading: &'a mut Reading<'b>) -> Self {
        Self {
            reading,
            names: Interner::default(),
            alphabet: None,
            parsed: Default::default(),
            automaton: Automaton::default(),
        }
    }

    pub(super) fn has_state(&self, name: &str) -> bool {
        self.names.position(name).is_some()
    }

    /// Adds a state, which must be new.
    pub(super) fn declare(&mut self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        if self.has_state(name) {
            return Err(Diagnostic::error(format!("there is a state {} already", mention(name)))
                .at(span)
                .help("give each state a name of its own"));
        }
        self.reading.budget.check(Limit::NfaStates, self.names.values().len() as u64 + 1)?;
        self.reading.budget.hold(BYTES_PER_STATE + name.len())?;
        Ok(self.names.intern(name.into()))
    }

    /// Returns the state called `name`, which must be declared.
    pub(super) fn state(&self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        self.names.position(name).ok_or_else(|| missing_state(name, span))
    }

    /// Returns the state called `name`, which is added if it is new.
    pub(super) fn named(&mut self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        self.names.position(name).map_or_else(|| self.declare(name, span), Ok)
    }

    /// Adds a state called `name`. If that is taken, its offset in the file is appended: `q@120`.
    pub(super) fn declare_unique(
        &mut self,
        mut name: String,
        span: Span,
    ) -> Result<usize, Diagnostic> {
        while self.has_state(&name) {
            name += &format!("@{}", span.start);
        }
        self.declare(&name, span)
    }

    /// Keeps the first warning of each wording, and only a few in all.
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        let notes = &mut self.reading.notes;
        if notes.len() < MOST_WARNINGS
            && notes.iter().all(|earlier| earlier.message != warning.message)
        {
            notes.push(warning);
        }
    }

    /// Warns unless a state accepts. `how` says how this format marks one.
    pub(super) fn expect_accepting(&mut self, how: &str) {
        if self.automaton.accepting.is_empty() && !self.automaton.starts.is_empty() {
            self.warn(Diagnostic::warning("no state accepts, so the language is empty").help(how));
        }
    }

    pub(super) fn set_start(&mut self, state: usize) {
        self.automaton.starts.push(state);
    }

    pub(super) fn set_accepting(&mut self, state: usize) {
        self.automaton.accepting.push(state);
    }

    pub(super) fn add_edge(
        &mut self,
        from: usize,
        label: Expr,
        to: usize,
    ) -> Result<(), Diagnostic> {
        self.reading.budget.hold(2 * size_of::<Edge>())?;
        self.automaton.edges.push(Edge { from, label, to });
        Ok(())
    }

    /// Makes the symbols of `labels` the alphabet. Later symbols must be in it.
    pub(super) fn declare_alphabet(&mut self, labels: &[Expr]) {
        let sets = labels.iter().filter_map(|label| {
            if let Expr::Set(set) = label { Some(self.reading.sets.get(*set)) } else { None }
        });
        self.alphabet = Some(SymbolSet::union_of(sets));
    }

    /// Returns the label for the characters of `set`, which must be in the declared alphabet.
    pub(super) fn symbols(&mut self, set: SymbolSet, span: Span) -> Result<Expr, Diagnostic> {
        if let Some(outside) =
            self.alphabet.as_ref().and_then(|alphabet| set.without(alphabet).iter().next())
        {
            let symbol = char::from_u32(outside)
                .map_or("a raw byte".into(), |c| format!("the symbol `{}`", escape_char(c)));
            return Err(Diagnostic::error(format!("{symbol} is not in the alphabet"))
                .at(span)
                .help("add it to the alphabet, or correct the edge"));
        }
        Ok(Expr::Set(self.reading.sets.intern(set, self.reading.budget)?))
    }

    /// Returns the label for one character, or for a class or an assertion in regex syntax. A
    /// look-around of one class or one anchor is an assertion too.
    pub(super) fn label(&mut self, text: &str, span: Span) -> Result<Expr, Diagnostic> {
        if let Ok(c) = text.parse::<char>() {
            return self.symbols(SymbolSet::single(c), span);
        }
        if !self.parsed.contains_key(text) && text.starts_with(['[', '\\', '(']) {
            let options =
                syntax::Options { syntax: Syntax::RegexOrFancy, ..self.reading.regex_options() };
            let pattern = syntax::parse(text, options, self.reading.sets, self.reading.budget)
                .map_err(|error| error.at(span.clone()))?;
            self.parsed.insert(text.into(), pattern.expr);
        }
        match self.parsed.get(text) {
            Some(Expr::Set(set)) => self.symbols(self.reading.sets.get(*set).clone(), span),
            Some(look @ Expr::Look(_)) => Ok(look.clone()),
            Some(look @ Expr::LookAround(_, sub)) if matches!(**sub, Expr::Set(_) | Expr::Look(_)) => {
                Ok(look.clone())
            }
            _ => Err(Diagnostic::error(format!("{} is not one symbol", mention(text)))
                .at(span)
                .help("an edge reads one character or one class, such as `[0-9]`; a string needs a state after each character")),
        }
    }

    /// Returns the automaton, which must have a start state. `how_to_start` says how this format
    /// marks one.
    pub(super) fn finish(self, how_to_start: &str) -> Result<Automaton, Diagnostic> {
        if self.automaton.starts.is_empty() {
            let first_line = self.reading.text.find('\n').unwrap_or(self.reading.text.len());
            return Err(Diagnostic::error("the automaton has no start state")
                .at(0..first_line)
                .help(how_to_start));
        }
        Ok(Automaton { names: self.names.into_values(), ..self.automaton })
    }
}

pub(super) fn missing_state(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("there is no state {}", mention(name)))
        .at(span)
        .help("declare it, or correct the name")
}

/// Returns `text` with its leading `#` lines turned into spaces, for formats that have no such
/// comments.
pub(super) fn without_title(text: &str) -> String {
    let is_title = |line: &&str| line.trim_start().starts_with('#') || line.trim().is_empty();
    let length: usize = text.split_inclusive('\n').take_while(is_title).map(str::len).sum();
    blank(&text[..length]) + &text[length..]
}

/// Returns as many bytes of white space as `text` has, with the same lines, so that no offset
/// moves.
pub(super) fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
