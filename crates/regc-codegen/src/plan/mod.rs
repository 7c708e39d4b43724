//! The plan: everything that is decided between the minimal DFA and the text.
//!
//! `choose` picks the kernels and says why. The other files work out what it picked. The emitter
//! only prints the result.

mod accepts;
mod arms;
mod barred;
mod boxes;
mod choose;
mod columns;
mod cover;
mod digrams;
mod encoding;
mod filter;
mod frequency;
mod grams;
mod judge;
mod keywords;
mod leaps;
mod prefixes;
mod probes;
mod reach;
mod recognizer;
mod scanner;
mod search;
mod shortcut;
mod span;
mod table;
mod template;
mod trie;
mod weighted;

pub(crate) use arms::{Arm, Direct, Dispatch, Outcome, Skip};
pub(crate) use barred::Barred;
pub(crate) use digrams::Digrams;
pub(crate) use filter::{Filter, LeadIn, Method};
use frequency::Text;
pub(crate) use keywords::Keywords;
pub(crate) use prefixes::ByteSet;
pub(crate) use probes::Test;
pub(crate) use reach::Reach;
pub(crate) use recognizer::{Lengths, Narrowing, Reader, Recognizer, Scalar, Vector};
pub(crate) use scanner::{Form, Scanner, Skim, surely_accepts};
pub(crate) use search::{Finder, Start};
pub(crate) use shortcut::Shortcut;
pub(crate) use span::Span;
pub(crate) use table::{Cells, Layout, Table};
pub(crate) use template::Template;
pub(crate) use trie::ClassMap;
use trie::Purpose;
pub(crate) use weighted::Weighted;

use regc_subset::{Policy, Sharing, product};
use regc_thompson::{Budget, Diagnostic, Expr, Id, Label, LimitError, Unit};

use crate::base::diagnostics::Error;
use crate::base::options::Options;
use crate::base::options::{Api, Kernel};
use crate::dfa::{MinDfa, minimal};
use crate::source::Content;
use crate::source::program::Program;

/// How one source runs.
#[derive(Debug, Default)]
pub struct Plan {
    pub(crate) accepts: Option<Recognizer>,
    pub(crate) shortcut: Option<Shortcut>,
    /// How the automata below read the input.
    pub(crate) symbols: Option<Symbols>,
    pub(crate) finder: Option<Finder>,
    pub(crate) groups: Option<Scanner>,
    pub(crate) lexer: Option<Scanner>,
    pub(crate) keywords: Option<Keywords>,
    /// What was chosen, and why.
    pub choices: Vec<Choice>,
}

/// One decision of the planner.
#[derive(Debug)]
pub struct Choice {
    /// What it is about.
    pub subject: &'static str,
    /// What was chosen.
    pub name: String,
    /// Why.
    pub reason: String,
}

/// The symbols of search, captures and lexers.
#[derive(Debug)]
pub(crate) struct Symbols {
    pub(crate) byte_classes: Cells,
    /// The classes beyond ASCII, or `None` if each byte is a symbol.
    pub(crate) wide: Option<ClassMap>,
    /// The length of the characters that are decoded in place, 2 or 3.
    pub(crate) usual_width: usize,
}

impl Plan {
    /// The DFA of a lexer, with all of its rules.
    pub(crate) fn lexer_dfa(&self) -> Option<&MinDfa> {
        let whole = self.keywords.as_ref().map(|keywords| &keywords.whole);
        whole.or(self.lexer.as_ref().map(|scanner| &scanner.dfa))
    }

    /// The size of the tables in the compiled program.
    pub fn table_bytes(&self) -> usize {
        let symbols = self.symbols.as_ref().map(|symbols| {
            symbols.byte_classes.bytes.len() + symbols.wide.as_ref().map_or(0, ClassMap::bytes)
        });
        let parts = [
            self.accepts.as_ref().map(Recognizer::table_bytes),
            self.shortcut.as_ref().map(Shortcut::table_bytes),
            self.finder.as_ref().map(Finder::table_bytes),
            self.groups.as_ref().map(Scanner::table_bytes),
            self.lexer.as_ref().map(Scanner::table_bytes),
            self.keywords.as_ref().map(Keywords::table_bytes),
            symbols,
        ];
        parts.into_iter().flatten().sum()
    }
}

/// What the parts of the planner share.
struct Planner<'a> {
    program: &'a Program,
    options: &'a Options,
    budget: &'a mut Budget,
    choices: Vec<Choice>,
}

impl Planner<'_> {
    fn chose(&mut self, subject: &'static str, name: impl Into<String>, reason: impl Into<String>) {
        self.choices.push(Choice { subject, name: name.into(), reason: reason.into() });
    }

    /// Plans a helper of the main automaton, whose own choices are not reported.
    fn unreported<T>(&mut self, plan: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.choices.len();
        let planned = plan(self);
        self.choices.truncate(count);
        planned
    }

    fn plan(&mut self, min: Option<MinDfa>) -> Result<Plan, LimitError> {
        let mut plan = Plan::default();
        match (min, &self.program.content) {
            (Some(min), Content::Lexer(lexer)) => {
                let (dfa, keywords) = self.keywords(lexer, min)?;
                (plan.lexer, plan.keywords) =
                    (Some(self.scanner(choose::Role::Lexer, dfa)?), keywords);
            }
            (Some(min), _) => {
                let recognizer = self.recognizer(min)?;
                (plan.shortcut, plan.accepts) = (self.shortcut(&recognizer)?, Some(recognizer));
            }
            (None, _) => {}
        }
        // An automaton file has no order of preference. Its DFA prefers the longest match.
        let (nfa, alphabet) = (&self.program.nfa, self.program.alphabet());
        let is_automaton =
            self.options.searches() && matches!(self.program.content, Content::Automaton(_));
        let deterministic =
            is_automaton.then(|| product(nfa, nfa, true, alphabet, self.budget)).transpose()?;
        let nfa = deterministic.as_ref().unwrap_or(nfa);
        if self.options.searches() {
            plan.finder = Some(self.finder(nfa)?);
        }
        if self.options.wants(Api::Captures) {
            let shared = self.budget.attempt(20_000, 60, |budget| {
                minimal(nfa, alphabet, Policy::Captures(Sharing::Shared), budget)
            });
            let dfa = shared.map_or_else(
                || minimal(nfa, alphabet, Policy::Captures(Sharing::Private), self.budget),
                Ok,
            )?;
            plan.groups = Some(self.scanner(choose::Role::Captures, dfa)?);
        }
        if plan.finder.is_some() || plan.lexer.is_some() {
            plan.symbols = Some(self.symbols(plan.finder.as_ref()));
        }
        plan.choices = std::mem::take(&mut self.choices);
        Ok(plan)
    }

    /// Whether search and lexers read characters. Bytes can stand in for them if nothing beyond ASCII matches or is told apart, and no
    /// empty match could fall between them.
    fn reads_utf8(&self) -> bool {
        let alphabet = self.program.alphabet();
        let nullable = self.program.expr().map_or(self.options.searches(), Expr::is_nullable);
        let beyond_ascii = alphabet.class_of(0x80);
        let matches_beyond = |label| matches!(label, Label::Set(set) if alphabet.classes(set).binary_search(&beyond_ascii).is_ok());
        alphabet.unit() == Unit::Char
            && (nullable
                || alphabet.runs().last().is_some_and(|run| run.0 > 0x80)
                || self.program.nfa.all_edges().any(|(_, edge)| matches_beyond(edge.label)))
    }

    fn symbols(&self, finder: Option<&Finder>) -> Symbols {
        let (alphabet, is_utf8) = (self.program.alphabet(), self.reads_utf8());
        let needs_three =
            |finder: &Finder| !frequency::can_match_below(0x800, finder.anchored_dfa(), alphabet);
        Symbols {
            usual_width: if is_utf8 && finder.is_some_and(needs_three) { 3 } else { 2 },
            byte_classes: Cells::new(
                (0..256).map(|byte| {
                    alphabet.class_of(if is_utf8 { byte & 0x7F } else { byte }).index()
                }),
            ),
            wide: is_utf8.then(|| ClassMap::new(alphabet, Purpose::Speed, |class| class.index())),
        }
    }
}

/// Plans `program`. `min` is its lexer DFA, or its whole-input DFA if `accepts` is wanted.
pub(crate) fn plan(
    program: &Program,
    min: Option<MinDfa>,
    options: &Options,
    budget: &mut Budget,
) -> Result<Plan, Error> {
    if matches!(program.content, Content::Lexer(_)) && !options.apis.is_empty() {
        return Err(program.error(
            Diagnostic::error("a lexer has an API of its own, `tokens`").help("drop `--api`"),
        ));
    }
    let plan = Planner { program, options, budget, choices: Vec::new() }
        .plan(min)
        .map_err(|error| program.refusal(error))?;
    match options.kernel {
        Some(kernel) if plan.choices.iter().all(|choice| choice.name != kernel.name()) => {
            let needs = match kernel {
                Kernel::Shift => "`--api accepts`, at most 10 states and at most 63 classes",
                Kernel::Stride => "few states and classes, and no lexer",
                Kernel::Classify => "`--api accepts`, `--simd`, at most 10 states and few classes",
                Kernel::Shuffle => "`--api accepts`, `--simd` and at most 63 states",
                _ => "`--api find`, `--api captures` or a lexer, and at most 2,000 states",
            };
            let error = Diagnostic::error(format!(
                "the `{}` kernel does not fit: it needs {needs}",
                kernel.name()
            ));
            Err(program.error(
                error.help(
                    "drop `--kernel`; `regc stats` shows the sizes and what the planner picks",
                ),
            ))
        }
        _ => Ok(plan),
    }
}
