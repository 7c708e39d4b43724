//! Chooses what finds the capture groups of a match.
//!
//! # Problem
//!
//! A tagged DFA finds the groups in one pass, at nearly the speed of a search (Laurikari, "NFAs
//! with tagged transitions, their conversion to deterministic automata and application to regular
//! expressions", 2000). But it can be far larger than the DFA without groups. The Pike VM is small
//! for any pattern, and many times slower.
//!
//! # Idea
//!
//! The planner takes the first of these that is worth its size (see `plan/worth.rs`):
//!
//! 1. The tagged DFA in which threads share registers. It makes few moves, but has more states.
//! 2. The tagged DFA in which each thread has its own registers, with more moves and fewer states.
//! 3. The tagged DFA of the pattern without its large upper bounds, which are a common cause of a
//!    large DFA. Its answer holds for a match that is too short to have passed one of those bounds.
//!    Longer matches are left to the Pike VM.
//! 4. The Pike VM alone, in a second pass over the match that the search has found.
//!
//! A tagged DFA is anchored at the start of the match. The generated code tries it at the first
//! candidate before any search runs, so where matches are dense there is only one pass.
//!
//! # Example
//!
//! The DFA of `(.{1,200})-(.{1,100})` has to count from each `-`, and is far too large. That of
//! `(.+)-(.+)` has five states. In a match of up to 100 bytes, neither repeat can have run more
//! than 100 times, so such a match of the second pattern is that of the first, with the same
//! groups.
//!
//! # Invariants
//!
//! - Removing a bound only adds paths, and keeps the order of preference among the others. So if
//!   the preferred match without bounds is also a match with them, it is the preferred one there.
//! - [`Unbounded::longest`] is at most the lowest bound that was removed. A symbol has at least one
//!   byte, so comparing it with a length in bytes is safe.
//! - A pattern that can match the empty string gets no [`Unbounded`] DFA. The code that runs one
//!   does not handle empty matches.

use regc_subset::{Policy, Sharing};
use regc_thompson::CollectVec;
use regc_thompson::{Expr, LimitError, Nfa, Repeat, thompson};

use crate::plan::Planning;
use crate::plan::scan::{Form, Load, Role, Scanner};

/// The lowest upper bound that is removed. Most matches of a whole pattern are shorter than this.
const LARGE_BOUND: u32 = 50;
/// Takes the place of [`LARGE_BOUND`] in tests that force a simulation, so that small patterns
/// reach this code.
const LARGE_BOUND_IN_TESTS: u32 = 2;

/// What finds the groups of a match.
#[derive(Debug)]
pub(crate) enum Groups {
    /// This tagged DFA runs from the start of the match.
    Tagged(Box<Scanner>),
    /// The Pike VM runs over the span of the match, unless there is an [`Unbounded`] DFA and the
    /// match is short enough for it.
    SecondPass(Option<Unbounded>),
    /// The pattern has no groups but the match itself.
    None,
}

/// The tagged DFA of a pattern without its large upper bounds.
#[derive(Debug)]
pub(crate) struct Unbounded {
    pub(crate) scanner: Box<Scanner>,
    /// The length in bytes up to which a match of `scanner` is that of the pattern itself.
    pub(crate) longest: usize,
}

/// What has been decided for the rest of the search.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) load: Load,
    /// Whether even the DFA without groups is too large, so that the Pike VM finds the matches.
    pub(super) is_simulated: bool,
    /// Whether the search has a guard, and so has the Pike VM in any case.
    pub(super) is_guarded: bool,
    /// Whether a match can be empty.
    pub(super) can_be_empty: bool,
}

impl Groups {
    pub(super) fn new(
        planning: &mut Planning,
        nfa: &Nfa,
        setting: Setting,
    ) -> Result<Self, LimitError> {
        if nfa.rules()[0].tag_count == 0 {
            return Ok(Self::None);
        }
        let exact =
            if setting.is_simulated { None } else { exact_scanner(planning, nfa, setting.load)? };
        let wants_unbounded = match &exact {
            // A guard has put the Pike VM into the output already. So the small DFA without bounds
            // needs nothing more, and is preferred to an exact one that is too large for code.
            Some(scanner) => setting.is_guarded && matches!(scanner.form, Form::Table(_)),
            None => true,
        };
        if wants_unbounded
            && !setting.can_be_empty
            && let Some(unbounded) = Unbounded::new(planning, nfa)?
        {
            return Ok(Self::SecondPass(Some(unbounded)));
        }
        Ok(match exact {
            Some(scanner) => Self::Tagged(Box::new(scanner)),
            None => Self::SecondPass(None),
        })
    }
}

/// Plans the tagged DFA of the pattern itself, or returns `None` if it is too large.
fn exact_scanner(
    planning: &mut Planning,
    nfa: &Nfa,
    load: Load,
) -> Result<Option<Scanner>, LimitError> {
    let mut dfa = planning.attempt(nfa, Policy::Captures(Sharing::Shared));
    if dfa.is_none() {
        dfa = planning
            .needed(nfa, Policy::Captures(Sharing::Private))
            .inspect_err(|_| planning.are_groups_to_blame = true)?;
    }
    dfa.map(|dfa| Scanner::new(planning, Role::Captures(load), dfa)).transpose()
}

impl Unbounded {
    /// Returns `None` if the pattern has no bound to remove, or if its DFA is still too large.
    fn new(planning: &mut Planning, nfa: &Nfa) -> Result<Option<Self>, LimitError> {
        let Some(expr) = planning.program.expr() else { return Ok(None) };
        let large_bound =
            if planning.options.always_simulates { LARGE_BOUND_IN_TESTS } else { LARGE_BOUND };
        let mut remover = BoundRemover { large_bound, lowest_removed: u32::MAX };
        let expr = remover.rewrite(expr);
        if remover.lowest_removed == u32::MAX {
            return Ok(None);
        }
        let operators = planning.program.universe.operators();
        let nfa = thompson::build(&expr, nfa.rules()[0].tag_count, &operators, planning.budget)?;
        let Some(dfa) = planning.attempt(&nfa, Policy::Captures(Sharing::Shared)) else {
            return Ok(None);
        };
        let scanner = Box::new(Scanner::new(planning, Role::Captures(Load::Light), dfa)?);
        // The output compares this with a `usize`, which may have only 16 bits.
        let longest = remover.lowest_removed.min(u16::MAX.into()) as usize;
        Ok(Some(Self { scanner, longest }))
    }
}

/// Removes the large upper bounds of an expression.
struct BoundRemover {
    /// The lowest bound that counts as large.
    large_bound: u32,
    /// The lowest bound that has been removed so far, or `u32::MAX` if none has.
    lowest_removed: u32,
}

impl BoundRemover {
    /// Returns `expr` without the large bounds on repeats of a single symbol.
    ///
    /// Other repeats, and all that is inside them, stay as they are, because a loop whose body can
    /// match the empty string has an order of preference of its own. A bound also stays if the
    /// lower one is more than half of it, since removing it would save few states.
    fn rewrite(&mut self, expr: &Expr) -> Expr {
        match expr {
            Expr::Concat(items) => Expr::Concat(self.rewrite_items(items)),
            Expr::Union(items) => Expr::Union(self.rewrite_items(items)),
            Expr::Group(number, sub) => Expr::Group(*number, Box::new(self.rewrite(sub))),
            // An optional part is no loop.
            Expr::Repeat(repeat @ Repeat { max: Some(1), .. }, sub) => {
                Expr::Repeat(*repeat, Box::new(self.rewrite(sub)))
            }
            Expr::Repeat(repeat @ Repeat { min, max: Some(max), .. }, sub)
                if *max >= self.large_bound && max / 2 >= *min && matches!(**sub, Expr::Set(_)) =>
            {
                self.lowest_removed = self.lowest_removed.min(*max);
                let mut endless = *repeat;
                endless.max = None;
                Expr::Repeat(endless, sub.clone())
            }
            other => other.clone(),
        }
    }

    fn rewrite_items(&mut self, items: &[Expr]) -> Vec<Expr> {
        items.iter().map(|item| self.rewrite(item)).collect_vec()
    }
}
