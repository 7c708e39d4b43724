//! The plan of a search: where to try, which automaton finds the end of a match, what finds its
//! start, and what finds its groups.

mod automata;
pub(crate) mod candidates;
pub(crate) mod groups;
pub(crate) mod precheck;
pub(crate) mod prefilter;
pub(super) mod relaxed;

use regc_subset::{Policy, product};
use regc_thompson::{Expr, Id, LimitError};

use self::automata::Automata;
use self::candidates::{Candidates, FirstBytes, ends_only_at_the_end, first_bytes};
use self::groups::{Groups, Setting};
use self::precheck::Precheck;
use self::prefilter::cost::{Odds, TRY_COST};
use self::prefilter::prefixes::Sets;
use self::prefilter::{Filter, Method};
use super::Planning;
use super::frequency::{Assertions, Text};
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::scan::table::{ScanTable, stride_base};
use super::scan::{Form, Load, Role, Scanner, longest_stride};
use super::shape::Shape;
use super::simulation::Pike;
use crate::base::options::{Api, Kernel};
use crate::dfa::overrun::{Overruns, Series};
use crate::dfa::paths::longest_path;
use crate::dfa::{MinDfa, minimal, surely_accepts};
use crate::source::Content;

/// The longest failure that is worth repeating from each candidate to save the search DFA.
const SHORT_FAILURE: usize = 48;
/// The share of positions with a match below which finding its start again costs little.
const RARE_MATCHES: f64 = 0.08;
/// The share of symbols that can begin a match from which its assertions matter more than they.
const COMMON_START: f64 = 0.3;
/// The symbols of a long match, and the share of positions with one below which most of the text is
/// in none, so that running back over the matches costs little.
const LONG_MATCH: usize = 10;
const SPARSE_LONG_MATCHES: f64 = 0.35;

#[derive(Debug)]
pub(crate) struct Search {
    pub(crate) symbols: Symbols,
    pub(crate) precheck: Precheck,
    pub(crate) candidates: Candidates,
    /// What a match can begin with, or `None` if it can be empty.
    pub(crate) first_bytes: Option<FirstBytes>,
    pub(crate) forward: Scanner,
    pub(crate) start: Start,
    pub(crate) groups: Option<Groups>,
    /// What the others leave to the NFA.
    pub(crate) pike: Option<Pike>,
    /// Whether `pike` takes over where `forward` reads far in vain, which keeps a series linear.
    pub(crate) is_guarded: bool,
    has_is_match: bool,
}

/// How the start of a match is found.
#[derive(Debug)]
pub(crate) enum Start {
    /// `forward` is anchored, and is tried at each candidate, for this reason.
    Tried(&'static str),
    /// `forward` only rules text out, by what is described here, and `pike` finds the matches.
    Simulated(&'static str),
    /// Every match begins where its scan began.
    Known,
    /// Every match has this many symbols.
    Length(usize),
    /// This automaton runs back from the end.
    Reverse(Box<Scanner>),
}

impl Search {
    pub(super) fn new(planning: &mut Planning) -> Result<Self, LimitError> {
        let (nfa, alphabet) = (&planning.program.nfa, planning.program.alphabet());
        // An automaton file has no order of preference. Its DFA prefers the longest match.
        let is_automaton = matches!(planning.program.content, Content::Automaton(_));
        let deterministic =
            is_automaton.then(|| product(nfa, nfa, true, alphabet, planning.budget)).transpose()?;
        let automata = &mut Automata::new(deterministic.as_ref().unwrap_or(nfa));

        let (anchored, relaxed) =
            match (planning.needed(automata.nfa, Policy::Anchored)?, planning.program.expr()) {
                (Some(anchored), _) => (anchored, None),
                (None, expr) => {
                    match expr.map(|expr| relaxed::relax(planning, expr)).transpose()?.flatten() {
                        Some(relaxed) => {
                            (relaxed.anchored, Some((relaxed.search, relaxed.description)))
                        }
                        None => (
                            minimal(automata.nfa, alphabet, Policy::Anchored, planning.budget)?,
                            None,
                        ),
                    }
                }
            };
        let (first_bytes, text) =
            (first_bytes(&anchored, alphabet), Text::for_matches_of(&anchored, alphabet));
        let odds = Odds {
            text,
            first_bytes: first_bytes.as_ref().map(FirstBytes::bytes),
            matches: text.match_chance(&anchored, alphabet, Assertions::Hold),
        };
        let sets = &mut Sets::new(&planning.program.universe.sets, alphabet.unit());
        let ends_input = ends_only_at_the_end(automata.nfa, alphabet, planning.budget)?;
        let (mut candidates, cost) =
            Candidates::new(planning, automata, &anchored, sets, ends_input, odds)?;
        let (odds, cost) = wary_of_assertions(planning, &anchored, &candidates, odds, cost);
        let load = candidates.load(cost);
        let mut is_guarded = relaxed.is_none() && needs_guard(planning, &candidates, &anchored);
        let (mut forward, start) = if let Some((dfa, description)) = relaxed {
            (Scanner::new(planning, Role::Find(load), dfa)?, Start::Simulated(description))
        } else if let Some(skimming) = skimmer(planning, automata, odds, cost)? {
            candidates = Candidates::Everywhere;
            skimming
        } else {
            restarting(planning, automata, &candidates, load, anchored, &mut is_guarded)?
        };
        let is_simulated = matches!(start, Start::Simulated(_));
        let has_is_match = planning.options.wants(Api::Find) || planning.options.wants(Api::Set);
        if has_is_match && !is_simulated {
            forward.allow_earliest(alphabet);
        }
        if is_guarded {
            forward.use_run_cache();
        }
        let setting =
            Setting { load, is_simulated, is_guarded, can_be_empty: first_bytes.is_none() };
        let wants_groups = planning.options.wants(Api::Captures);
        let groups =
            wants_groups.then(|| Groups::new(planning, automata.nfa, setting)).transpose()?;
        let needs_pike =
            is_guarded || is_simulated || matches!(groups, Some(Groups::SecondPass(_)));
        let pike = needs_pike.then(|| Pike::new(planning, automata.nfa)).transpose()?;
        let precheck = (planning.program.expr())
            .map(|expr| Precheck::new(expr, sets, &candidates, ends_input, text));
        Ok(Self {
            symbols: Symbols::new(planning),
            precheck: precheck.unwrap_or_default(),
            candidates,
            first_bytes,
            forward,
            start,
            groups,
            pike,
            is_guarded,
            has_is_match,
        })
    }

    /// Whether `pike` finds some or all of the matches.
    pub(crate) fn simulates(&self) -> bool {
        self.is_guarded || matches!(self.start, Start::Simulated(_))
    }

    /// Whether `is_match` can do less than `find` does.
    pub(crate) fn has_earliest_mode(&self) -> bool {
        let reads_back = matches!(self.start, Start::Reverse(_))
            || matches!(self.candidates, Candidates::InputEnd(_));
        self.has_is_match && (self.forward.can_stop_early() || reads_back || self.simulates())
    }

    /// The table of `forward`, if it rules text out with no filter before it and so restarts itself.
    pub(crate) fn restarting_table(&self) -> Option<&ScanTable> {
        match (&self.start, &self.candidates, &self.forward.form) {
            (Start::Simulated(_), Candidates::Everywhere, Form::Table(table)) => {
                self.first_bytes.is_some().then_some(table)
            }
            _ => None,
        }
    }

    pub(super) fn outline(&self) -> Vec<Choice> {
        let start = |name, reason: &str| Choice::new("match start", name, reason);
        let start = match &self.start {
            Start::Tried(reason) => start("tried", reason),
            Start::Simulated(what) => start(
                "relaxed",
                &format!("the DFA would be too large, so one for {what} rules text out"),
            )
            .with(
                self.restarting_table()
                    .map(|_| Choice::new("run", "restarting", "with no branch on the text")),
            ),
            Start::Known => start("known", "every match begins where the automaton was started"),
            Start::Length(_) => start("length", "all matches have one length"),
            Start::Reverse(reverse) => {
                start("reverse", "a match can begin while an earlier try is still alive")
                    .with([reverse.outline()])
            }
        };
        let mut filter = self.candidates.outline();
        filter.table_bytes += self
            .first_bytes
            .as_ref()
            .map_or(0, |first| if first.needs_next() { 8 * 256 } else { 256 });
        let pike = |subject, why| self.pike.as_ref().map(|pike| pike.outline(subject, why));
        let simulation = match self.start {
            Start::Simulated(_) => pike("matches", "it runs where that cannot"),
            _ if self.is_guarded => {
                pike("guard", "it keeps the search linear where scans read far in vain")
            }
            _ => None,
        };
        let groups = self.groups.as_ref().and_then(|groups| match groups {
            Groups::Tagged(scanner) => Some(scanner.outline()),
            Groups::SecondPass(unbounded) => {
                let first = unbounded.iter().map(|unbounded| {
                    let reason = format!(
                        "a DFA without the large bounds answers for matches of up to {} bytes",
                        unbounded.longest
                    );
                    Choice::new("first", "unbounded", reason).with([unbounded.scanner.outline()])
                });
                let why =
                    "a DFA with the groups would be too large, so a second pass reads the match";
                pike("captures", why).map(|pike| pike.with(first))
            }
            Groups::None => Some(Choice::new("captures", "none", "the pattern has no groups")),
        });
        let mut find = self
            .forward
            .outline()
            .with(self.precheck.outline())
            .with([filter, start])
            .with(simulation)
            .with([self.symbols.outline()]);
        find.table_bytes += self.pike.as_ref().map_or(0, Pike::table_bytes);
        [find].into_iter().chain(groups).collect()
    }
}

/// Whether iterating over the matches of `anchored` could take quadratic time.
fn needs_guard(planning: &mut Planning, candidates: &Candidates, anchored: &MinDfa) -> bool {
    let alphabet = planning.program.alphabet();
    let test = |budget: &mut _| {
        Overruns::new(anchored, alphabet, |_| false).can_pile_up(Series::Matches, budget)
    };
    !matches!(candidates, Candidates::InputStart | Candidates::InputEnd(_))
        && planning.budget.attempt(usize::MAX, 20, test).unwrap_or(true)
}

/// An automaton that is started anew at each candidate, and the way to the start of its matches.
fn restarting(
    planning: &mut Planning,
    automata: &mut Automata,
    candidates: &Candidates,
    load: Load,
    anchored: MinDfa,
    is_guarded: &mut bool,
) -> Result<(Scanner, Start), LimitError> {
    const POLICY: Policy = Policy::Search { persistent: false };
    let alphabet = planning.program.alphabet();
    let longest_failure =
        longest_path(&anchored, |state| !surely_accepts(&anchored, state, alphabet));
    let fails_early = longest_failure.is_some_and(|length| length <= SHORT_FAILURE);
    let tried_because = match candidates {
        Candidates::InputStart | Candidates::InputEnd(_) => Some("there is only one candidate"),
        // Many positions of a long run pass, and each try would read the rest of it again.
        Candidates::Filtered(Filter { method: Method::LongRun { .. }, .. }) => None,
        Candidates::Filtered(_) if fails_early => {
            Some("the filter leaves few candidates, and each fails early")
        }
        _ if fails_early && planning.options.kernel == Some(Kernel::Match) => {
            Some("each try fails early")
        }
        _ => None,
    };
    if tried_because.is_none()
        && let Some(dfa) = planning.attempt(automata.nfa, POLICY)
        && let Some(start) = start(planning, automata, &dfa)?
    {
        return Ok((Scanner::new(planning, Role::Find(load), dfa)?, start));
    }
    // Tries that can fail after any distance pile up even where no match is found.
    *is_guarded |= tried_because.is_none() && longest_failure.is_none();
    let reason = tried_because.unwrap_or(
        "the search DFA would be too large, so the anchored one runs from each candidate",
    );
    Ok((Scanner::new(planning, Role::Find(load), anchored)?, Start::Tried(reason)))
}

/// `odds` and the `cost` of `candidates` again, for where a match could begin at most symbols. There
/// its assertions do not mostly hold.
fn wary_of_assertions(
    planning: &Planning,
    anchored: &MinDfa,
    candidates: &Candidates,
    odds: Odds,
    cost: f64,
) -> (Odds, f64) {
    if !odds.first_bytes.is_some_and(|first| odds.text.symbol_chance(first) > COMMON_START) {
        return (odds, cost);
    }
    let (shortest, longest) = planning.program.expr().map_or((0, None), Expr::length_bounds);
    let matches =
        || odds.text.match_chance(anchored, planning.program.alphabet(), Assertions::AtRandom);
    match candidates {
        Candidates::Everywhere => {
            let mut matches = matches();
            // Of the many positions where a long match could begin, only the first is reported.
            if shortest >= LONG_MATCH && matches < SPARSE_LONG_MATCHES {
                matches /= shortest as f64;
            }
            let odds = Odds { matches, ..odds };
            (odds, odds.plain_cost())
        }
        // Where the start of a match is costly to find, shift-or is still better than a skim.
        _ if candidates.come_in_runs() && longest == Some(shortest) => {
            let matches = matches();
            (Odds { matches, ..odds }, cost + TRY_COST * (odds.matches - matches).max(0.0))
        }
        _ => (odds, cost),
    }
}

/// The search DFA that runs on until a match, if it beats a search of `cost` cycles for a byte.
fn skimmer(
    planning: &mut Planning,
    automata: &mut Automata,
    odds: Odds,
    cost: f64,
) -> Result<Option<(Scanner, Start)>, LimitError> {
    let cost = cost - odds.reverse_cost();
    let skim_cost = |states, classes| {
        0.5 + 5.0 / f64::from(longest_stride(Shape { states, classes, edges: 0 }))
    };
    let is_forced = planning.options.kernel == Some(Kernel::Stride);
    let is_promising =
        planning.options.kernel.is_none() && odds.matches < RARE_MATCHES && cost > skim_cost(1, 1);
    if (is_forced || is_promising)
        && let Some(dfa) = planning.attempt(automata.nfa, Policy::Search { persistent: true })
        && (is_forced || skim_cost(dfa.state_count(), stride_base(planning)) < cost)
        && let Some(start) = start(planning, automata, &dfa)?
    {
        return Ok(Some((Scanner::new(planning, Role::Strided, dfa)?, start)));
    }
    Ok(None)
}

/// The way to the start of a match of the search DFA `dfa`, if one fits.
fn start(
    planning: &mut Planning,
    automata: &mut Automata,
    dfa: &MinDfa,
) -> Result<Option<Start>, LimitError> {
    let begins_later = |state| {
        dfa.verdict(state).accepts().any(|accept| !dfa.actions().accepts[accept.index()].from_start)
    };
    Ok(match planning.program.expr().map(Expr::length_bounds) {
        _ if !dfa.states().any(begins_later) => Some(Start::Known),
        Some((min, Some(max))) if min == max => Some(Start::Length(min)),
        _ => {
            let reverse =
                automata.reverse(planning).map(|dfa| Scanner::new(planning, Role::Reverse, dfa));
            reverse.transpose()?.map(|reverse| Start::Reverse(Box::new(reverse)))
        }
    })
}
