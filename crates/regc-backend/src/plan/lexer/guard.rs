//! Decides whether a lexer needs a guard to stay linear, and which. `dfa/overrun.rs` has the tests.

use regc_thompson::{Diagnostic, Id, Nfa, NfaId, RuleId};

use crate::base::text::mention;
use crate::dfa::MinDfa;
use crate::dfa::overrun::{Overruns, Series};
use crate::dfa::paths::can_reach_cycle;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::lexer::looking_ahead::SHARED_SLOTS;
use crate::source::Lexer;

/// The work, in millions of steps, that may go into proving that a lexer needs no guard.
const GUARD_TEST_MILLION_STEPS: u64 = 20;
/// The same for the proof that a derived lexer has room for its scans. Without that it is refused.
const MEMORY_TEST_MILLION_STEPS: u64 = 100;

/// The test after a scan that turns to a slower scan with a memo if the overrun was long.
#[derive(Debug)]
pub(crate) struct Guard {
    pub(crate) memo: Memo,
    /// The labels of the scans whose overrun has no bound, with 0 for no match. The guard measures
    /// the overrun only after these.
    pub(crate) labels: Vec<usize>,
    /// The capacity that `looking_ahead` needs: one earlier scan for each state from which a scan
    /// can read on for ever, and one more.
    pub(super) most_scans: usize,
    /// A rule to blame, if the fixed memory of a derived lexer may be too small for its scans.
    rule_beyond_memory: Option<usize>,
}

/// The runtime module that a guard turns to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Memo {
    /// It remembers the states that lead to no match.
    BackingUp,
    /// It remembers whole scans. With trailing context or a look-ahead of unbounded length, a scan
    /// that reads far past its token may also succeed.
    LookingAhead,
}

impl Guard {
    /// Returns a guard, unless the scans of `dfa` are proved to take linear time without one.
    pub(super) fn if_needed(planning: &mut Planning, lexer: &Lexer, dfa: &MinDfa) -> Option<Self> {
        let reads_far = rules_that_read_far(lexer, &planning.program.nfa);
        let has_endless_context = |rule: RuleId| reads_far[rule.index()];
        let overruns = Overruns::new(dfa, planning.program.alphabet(), has_endless_context);
        let can_be_quadratic =
            planning.budget.attempt(usize::MAX, GUARD_TEST_MILLION_STEPS, |budget| {
                overruns.can_be_quadratic(Series::Tokens, budget)
            });
        if can_be_quadratic == Some(false) {
            return None;
        }
        let mut labels = vec![0];
        labels.extend(overruns.rules().iter().map(|rule| rule.index() + 1));
        let mut rule_beyond_memory = None;
        if lexer.is_derived() && overruns.has_endless_context() {
            let can_overflow =
                planning.budget.attempt(usize::MAX, MEMORY_TEST_MILLION_STEPS, |budget| {
                    overruns.can_stay_apart(SHARED_SLOTS, budget)
                });
            if can_overflow != Some(false) {
                rule_beyond_memory = reads_far.iter().position(|&reads_far| reads_far);
            }
        }
        Some(Self {
            memo: if overruns.has_endless_context() { Memo::LookingAhead } else { Memo::BackingUp },
            labels,
            most_scans: if lexer.is_derived() {
                SHARED_SLOTS
            } else {
                overruns.endless_count() + 1
            },
            rule_beyond_memory,
        })
    }

    /// Returns the error for a derived `lexer` that this guard could not keep linear.
    pub(in crate::plan) fn refusal(&self, lexer: &Lexer) -> Option<Diagnostic> {
        let rule = &lexer.rules[self.rule_beyond_memory?];
        let error = Diagnostic::error(format!(
            "{} looks ahead without a bound, and to stay linear this lexer may have to remember more than {} scans at once",
            mention(&rule.name),
            SHARED_SLOTS - 1
        ));
        let help = "bound the repeats in its look-ahead or atomic group, as in `{0,40}`, or use a lexer file, which has no such limit";
        Some(error.at(rule.span.clone()).help(help))
    }

    pub(super) fn outline(&self) -> Choice {
        match self.memo {
            Memo::BackingUp => {
                let reason = "it keeps lexing linear where scans read far past their tokens";
                Choice::new("guard", "backing_up", reason)
            }
            Memo::LookingAhead => {
                let reason = format!(
                    "it keeps lexing linear where trailing context is long; up to {} scans",
                    self.most_scans
                );
                Choice::new("guard", "looking_ahead", reason)
            }
        }
    }
}

/// Returns, for each rule, whether there is no bound on how far past its token a scan reads before
/// it accepts. For a look-ahead, that is so if the waiting states of `nfa` have a cycle.
fn rules_that_read_far(lexer: &Lexer, nfa: &Nfa) -> Vec<bool> {
    let mut reads_far = Vec::new();
    for rule in &lexer.rules {
        reads_far
            .push(rule.followed_by.iter().any(|context| context.length_bounds().max.is_none()));
    }
    if !nfa.has_waiting_states() {
        return reads_far;
    }
    let waits_for_ever = can_reach_cycle(nfa.state_count(), |state| {
        let targets = nfa.edges(NfaId::new(state)).iter().map(|edge| edge.to);
        targets.filter(|&target| nfa.is_waiting(target)).map(Id::index)
    });
    for state in nfa.states().filter(|state| waits_for_ever[state.index()]) {
        reads_far[nfa.rules()[nfa.rule_of(state).index()].owner.index()] = true;
    }
    reads_far
}
