//! A lexer with its plan, and what several parts of its code need of them.

use regc_thompson::Alphabet;

use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::number_pattern;
use crate::emit::syntax::*;
use crate::plan::lexer::Lexing;
use crate::plan::scan::Form;
use crate::source::Lexer;

#[derive(Clone, Copy)]
pub(in crate::emit) struct Source<'a> {
    pub(in crate::emit) lexer: &'a Lexer,
    pub(in crate::emit) alphabet: &'a Alphabet,
    pub(in crate::emit) lexing: &'a Lexing,
}

impl<'a> Source<'a> {
    /// The code for the number of the start state, by the `mode` and the context before `at`.
    pub(super) fn entry(self) -> Expr {
        let mut terms = Vec::new();
        if self.lexer.modes.len() > 1 {
            terms.push(binary("mode as usize", "*", self.alphabet.contexts().len()));
        }
        if self.lexing.scanner.looks_behind() {
            terms.push(atom("context_before(input, at).unwrap_or(source.1)"));
        }
        joined("+", terms).unwrap_or_else(|| atom("0"))
    }

    /// The code for the end of the token whose match has a `label` and an `end`, if any rule has
    /// trailing context. The token of such a rule ends at its tag, which is in `head_end`.
    pub(super) fn end_without_context(self) -> Option<Expr> {
        let rules = (1..).zip(&self.lexer.rules);
        let with_context = rules.filter(|(_, rule)| rule.followed_by.is_some());
        let labels: Vec<_> = with_context.map(|(label, _)| label).collect();
        let has_context = || matches_("label", number_pattern(&labels));
        (!labels.is_empty()).then(|| if_else(has_context(), "head_end[0]", "end"))
    }

    /// Declares the automaton as a table, unless it is there, for code that takes single steps.
    pub(super) fn declare_table(self, scope: &mut Scope) -> DeclaredTable<'a> {
        let scanner = &self.lexing.scanner;
        match (&self.lexing.step_table, &scanner.form) {
            (Some(plan), _) => DeclaredTable::new(scope, "careful", scanner, plan),
            (None, Form::Table(plan)) => DeclaredTable::new(scope, "longest", scanner, plan),
            (None, _) => unreachable!("the planner gives a table to a lexer that needs one"),
        }
    }
}

/// The code for whether more input could change the match of a scan that is in `state`.
pub(super) fn wants_more(table: DeclaredTable, state: &str) -> Expr {
    table.wants_more(state).expect("the table of a lexer has this column")
}

/// `body`, after the declaration of `input` from `source` if it needs that.
pub(super) fn with_input(body: Block) -> Block {
    block![body.mentions("input").then(|| let_("input", "source.0")), body]
}
