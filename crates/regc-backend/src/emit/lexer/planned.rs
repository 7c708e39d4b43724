//! A lexer with its plan, and what several parts of its code need of them.

use regc_thompson::Alphabet;

use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::number_pattern;
use crate::emit::syntax::*;
use crate::plan::lexer::Lexing;
use crate::plan::scan::Form;
use crate::source::Lexer;

/// All that the code of a lexer is made from.
#[derive(Clone, Copy)]
pub(in crate::emit) struct PlannedLexer<'a> {
    pub(in crate::emit) lexer: &'a Lexer,
    pub(in crate::emit) alphabet: &'a Alphabet,
    pub(in crate::emit) lexing: &'a Lexing,
}

impl<'a> PlannedLexer<'a> {
    /// The code for the number of the start state. It depends on the `mode`, on the entry `past`
    /// that the history has selected, and on the context before `at`, in that order of
    /// significance.
    pub(super) fn entry(self) -> Expr {
        let contexts = self.alphabet.contexts().len();
        let mut terms = Vec::new();
        if self.lexer.modes.len() > 1 {
            terms.push(binary("mode as usize", "*", self.lexing.entries_per_mode * contexts));
        }
        if self.lexing.history.is_some() {
            terms.push(binary("past", "*", contexts));
        }
        if self.lexing.scanner.looks_behind() {
            terms.push(self.context());
        }
        joined("+", terms).unwrap_or_else(|| atom("0"))
    }

    /// The code for the context of the symbol before `at`, which may be in an earlier chunk.
    pub(super) fn context(self) -> Expr {
        let mut before_input = atom("source.context");
        if self.lexing.history.is_some() {
            before_input = binary(before_input, "%", self.alphabet.contexts().len());
        }
        call!("context_before", "input", "at").method("unwrap_or", [before_input])
    }

    /// The code for the end of the token whose match has a `label` and an `end`, if any rule has
    /// trailing context or a look-ahead. The token of such a rule, its *head*, ends at the tag that
    /// the scan has written to `head_end`.
    pub(super) fn end_without_context(self) -> Option<Expr> {
        let mut labels = Vec::new();
        for (label, rule) in (1..).zip(&self.lexer.rules) {
            if rule.has_end_tag() {
                labels.push(label);
            }
        }
        if labels.is_empty() {
            return None;
        }
        Some(if_else(matches_("label", number_pattern(&labels)), "head_end[0]", "end"))
    }

    /// Declares the automaton as a table, unless it is there, for code that takes single steps.
    pub(super) fn declare_table(self, scope: &mut Scope) -> DeclaredTable<'a> {
        let scanner = &self.lexing.scanner;
        match (&self.lexing.step_table, &scanner.form) {
            (Some(plan), _) => DeclaredTable::new(scope, "stepwise", scanner, plan),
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
    block![body.mentions("input").then(|| let_("input", "source.input")), body]
}
