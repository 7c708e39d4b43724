//! The statements that the states of a scanner are made of, where they are code and not a table.
//!
//! They work on these variables, which [`Steps::frame`] declares:
//!
//! | variable | holds |
//! |---|---|
//! | `at` | the position of the next symbol |
//! | `last` | the label and the end of the last match |
//! | `registers` | the registers of a tagged DFA, as a tuple, which needs no bounds checks |

use regc_subset::{AcceptId, ProgramId, Source};
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, Id};

use crate::base::text::quote_excerpt;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, MinId, surely_accepts};
use crate::emit::syntax::*;
use crate::plan::scan::{FROM_START, Role, Scanner, label};

/// The most characters of the input that the comment on a state shows.
const MOST_EXAMPLE_SHOWN: usize = 32;

/// Where a scan that wants the earliest match stops in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EarlyStop {
    /// On entering it, since it matches whatever follows.
    OnEntry,
    /// Where it records a match, which depends on the next symbol.
    OnMatch,
}

pub(super) struct Steps<'a> {
    pub(super) dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    paths: ShortestPaths<MinId>,
    early_stops: &'a [bool],
    has_tags: bool,
    is_lexer: bool,
}

impl<'a> Steps<'a> {
    pub(super) fn new(scanner: &'a Scanner, alphabet: &'a Alphabet) -> Self {
        Self {
            dfa: &scanner.dfa,
            alphabet,
            paths: ShortestPaths::new(&scanner.dfa),
            early_stops: &scanner.early_stops,
            has_tags: scanner.tag_count() > 0,
            is_lexer: scanner.role == Role::Lexer,
        }
    }

    /// A shortest input that leads to `state`, in quotes.
    pub(super) fn example(&self, state: MinId) -> String {
        quote_excerpt(&spell_classes(&self.paths.to(state), self.alphabet), MOST_EXAMPLE_SHOWN)
    }

    /// The assignments that record `accept` as the last match.
    pub(super) fn record(&self, accept: Option<AcceptId>) -> Vec<Expr> {
        let Some(accept) = accept else { return Vec::new() };
        let accept = &self.dfa.actions().accepts[accept.index()];
        let mut steps = record_label(label(accept));
        for (tag, &source) in accept.tags.iter().enumerate() {
            steps.push(assign(format!("tags[{tag}]"), read(source)));
        }
        steps
    }

    /// The assignments that record a match for an earliest scan, to which all labels are alike.
    pub(super) fn record_any(&self) -> Vec<Expr> {
        record_label(FROM_START)
    }

    pub(super) fn early_stop(&self, state: MinId) -> Option<EarlyStop> {
        if self.early_stops.get(state.index()) != Some(&true) {
            None
        } else if surely_accepts(self.dfa, state, self.alphabet) {
            Some(EarlyStop::OnEntry)
        } else {
            Some(EarlyStop::OnMatch)
        }
    }

    /// The assignments to registers that an edge with this `program` makes.
    pub(super) fn moves(&self, program: ProgramId) -> Vec<Expr> {
        if !self.has_tags {
            return Vec::new();
        }
        let moves = self.dfa.actions().programs[program.index()].iter();
        moves.map(|step| assign(register(step.to), read(step.from))).collect_vec()
    }

    /// What a lexer does when the input ends in a state that could go on: it stops one beyond the
    /// end, which tells its caller that more input could change the token.
    pub(super) fn ask_for_more(&self) -> Option<Expr> {
        self.is_lexer.then(|| add_assign("at", 1u8))
    }

    /// `code` between the declarations of its variables and the result of the scan.
    ///
    /// The variables are references, because rustc warns of an assignment to a plain variable that
    /// a later one always overwrites.
    pub(super) fn frame(&self, code: Block) -> Block {
        let mut body = Block::default();
        if self.has_tags && code.mentions("registers") {
            let unset = vec!["usize::MAX"; self.dfa.actions().register_count];
            body.push(let_("registers", borrow_mut(tuple(unset))));
        }
        let no_match = scan_result(0u8, "at", "at");
        if code.mentions("last") {
            let last = let_("last", borrow_mut(no_match));
            let result = struct_("scan::Scan", [field("stop", "at"), fields_of("*last")]);
            block![body, last, code, value(result)]
        } else {
            block![body, code, value(no_match)]
        }
    }
}

/// The code for a `scan::Scan`.
pub(in crate::emit) fn scan_result(
    label: impl Into<Expr>,
    end: impl Into<Expr>,
    stop: impl Into<Expr>,
) -> Expr {
    struct_("scan::Scan", [field("label", label), field("end", end), field("stop", stop)])
}

fn record_label(label: usize) -> Vec<Expr> {
    vec![assign("last.label", label), assign("last.end", "at")]
}

fn register(number: usize) -> String {
    format!("registers.{number}")
}

fn read(source: Source) -> Expr {
    match source {
        Source::Here => atom("at"),
        Source::Register(number) => atom(register(number)),
    }
}
