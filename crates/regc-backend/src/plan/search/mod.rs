//! The plan of a search: where to try, which automaton finds the end of a match, what finds its
//! start, and what finds its groups.
//!
//! # Problem
//!
//! One DFA can find the end of the leftmost match, but it reads every byte, tells neither the start
//! nor the groups, and may be too large to build. A search is therefore put together from parts,
//! each chosen for the pattern.
//!
//! # Idea
//!
//! [`Search::new`] makes the choices in the order in which they depend on each other:
//!
//! | step | file | chooses |
//! |---|---|---|
//! | 1 | here, `relaxed.rs` | the anchored DFA, or a relaxed one if that is too large |
//! | 2 | `candidates.rs`, `prefilter/` | the positions at which an automaton is started |
//! | 3 | `forward.rs` | that automaton, and the way to the start of its matches |
//! | 4 | `groups.rs` | what finds the groups |
//! | 5 | `precheck.rs` | the tests that reject a whole input first |
//!
//! Steps 2 and 3 compare their options by `cost_model.rs`. `describe.rs` words the result for
//! `regc stats`. For a pattern with look-around, steps 1, 2 and 5 work on the pattern without it, and
//! `tries.rs` takes the place of steps 3 and 4. `table_driven.rs` has a simpler plan in place of all
//! this, for builds that are not optimized.
//!
//! # Example
//!
//! For `Mrs?\. [A-Z][a-z]+`, a prefilter looks for the `M` and other bytes near it. A try fails
//! within a few symbols, so the anchored DFA runs from each hit, and the hit is the start.
//!
//! # Invariants
//!
//! - No choice changes an answer. Each finds the leftmost-first matches.
//! - Finding all matches takes linear time. Where repeated scans could read the same text again and
//!   again, the search is guarded.
//! - `pike` is there whenever a part leaves work to the NFA.

mod automata;
pub(crate) mod candidates;
mod cost_model;
mod describe;
mod forward;
pub(crate) mod groups;
pub(crate) mod precheck;
pub(crate) mod prefilter;
pub(super) mod relaxed;
pub(crate) mod table_driven;
pub(crate) mod tries;

use regc_subset::{Policy, product};
use regc_thompson::look_around::{self, Extended};
use regc_thompson::{Alphabet, Assertion, Expr, LimitError, Neighbor, Nfa};

use self::automata::Automata;
use self::candidates::{Candidates, FirstBytes, MatchShape, ends_only_at_the_end};
use self::cost_model::CostModel;
pub(crate) use self::forward::Start;
use self::forward::{Expectation, Forward, RelaxedSearch};
use self::groups::{Groups, Setting};
use self::precheck::Precheck;
use self::prefilter::prefixes::Sets;
use self::tries::Tries;
use super::Planning;
use super::frequency::{Assertions, Text};
use super::scan::symbols::Symbols;
use super::scan::table::ScanTable;
use super::scan::{Form, Role, Scanner};
use super::simulation::Pike;
use crate::base::options::Api;
use crate::dfa::paths::longest_path;
use crate::dfa::{MinDfa, minimal, surely_accepts};
use crate::source::Content;
use crate::source::program::Program;

/// The least share of positions at which a match can begin, in a search whose matches cover the text.
const COVERING_MATCH_RATE: f64 = 0.99;

/// How the matches of one pattern are found.
#[derive(Debug)]
pub(crate) struct Search {
    pub(crate) symbols: Symbols,
    pub(crate) precheck: Precheck,
    pub(crate) candidates: Candidates,
    /// What a match can begin with, or `None` if it can be empty.
    pub(crate) first_bytes: Option<FirstBytes>,
    /// The automaton that runs from each candidate.
    pub(crate) forward: Scanner,
    pub(crate) start: Start,
    /// What finds the groups, if the API has them.
    pub(crate) groups: Option<Groups>,
    /// The simulation of the NFA, if the automata leave it any work.
    pub(crate) pike: Option<Pike>,
    /// Whether `pike` takes over after a long overrun of `forward`, which keeps a series linear.
    pub(crate) is_guarded: bool,
    /// Whether each match is expected to begin where the last has ended, as in a pattern that splits
    /// text into words. Such a search works like a lexer: it tests no first byte, is inlined into its
    /// caller, and decodes characters of three bytes with no call.
    pub(crate) covers_text: bool,
    /// Whether the API can ask only whether there is a match.
    has_is_match: bool,
}

impl Search {
    pub(super) fn new(planning: &mut Planning) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let determinized = determinized_file(planning)?;
        let nfa = determinized.as_ref().unwrap_or(&planning.program.nfa);
        let automata = &mut Automata::new(nfa);
        let Anchored { dfa: anchored, relaxed } = Anchored::new(planning, nfa)?;

        let first_bytes = FirstBytes::of(&anchored, alphabet);
        let model = cost_model(&anchored, first_bytes.as_ref(), alphabet);
        let sets = &mut Sets::new(&planning.program.universe.sets, alphabet.unit());
        let ends_input = ends_only_at_the_end(nfa, alphabet, planning.budget)?;
        let extended = planning.program.expr().and_then(with_neighbors);
        let shape = MatchShape { anchored: &anchored, extended: extended.as_ref(), ends_input };
        let candidates = Candidates::new(planning, automata, shape, sets, model)?;

        let expected = Expectation::new(planning, &anchored, &candidates, model);
        let Forward { scanner: mut forward, start, candidates, is_guarded } = match relaxed {
            Some(relaxed) => Forward::relaxed(planning, relaxed, candidates.value, expected)?,
            None => Forward::exact(planning, automata, anchored, candidates.value, expected)?,
        };
        let is_simulated = matches!(start, Start::Simulated(_));
        let has_is_match = planning.options.wants(Api::Find) || planning.options.wants(Api::Set);
        if has_is_match && !is_simulated {
            forward.allow_earliest(alphabet);
        }
        if is_guarded {
            forward.use_run_cache();
        }

        let mut groups = None;
        if planning.options.wants(Api::Captures) {
            let can_be_empty = first_bytes.is_none();
            let setting = Setting { load: expected.load, is_simulated, is_guarded, can_be_empty };
            groups = Some(Groups::new(planning, nfa, setting)?);
        }
        let needs_pike =
            is_guarded || is_simulated || matches!(groups, Some(Groups::SecondPass(_)));
        let pike = if needs_pike { Some(Pike::new(planning, nfa)?) } else { None };
        let before = extended.as_ref().and_then(|extended| extended.before.as_ref());
        let precheck = match planning.program.expr() {
            Some(expr) => Precheck::new(expr, before, sets, &candidates, ends_input, model.text),
            None => Precheck::default(),
        };
        let covers_text = matches!(candidates, Candidates::Everywhere)
            && first_bytes.is_some()
            && !is_simulated
            && model.match_rate >= COVERING_MATCH_RATE;
        Ok(Self {
            symbols: Symbols { inlines_three_bytes: covers_text, ..Symbols::new(planning) },
            covers_text,
            precheck,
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

    /// Plans the search for `program`, a pattern with look-around. `planning` is that of the
    /// [pattern without it](Program::without_look_around).
    pub(super) fn by_tries(planning: &mut Planning, program: &Program) -> Result<Self, LimitError> {
        let relaxed = planning.program;
        let (Some(expr), Some(relaxed_expr)) = (program.expr(), relaxed.expr()) else {
            unreachable!("only a pattern looks around")
        };
        let alphabet = program.alphabet();
        let Anchored { dfa: anchored, relaxed: fallback } = Anchored::new(planning, &relaxed.nfa)?;
        let first_bytes = FirstBytes::of(&anchored, alphabet);
        let model = cost_model(&anchored, first_bytes.as_ref(), alphabet);
        let sets = &mut Sets::new(&program.universe.sets, alphabet.unit());
        let extended = Extended { after: relaxed_expr.clone(), ..look_around::extended(expr) };
        // A scan back from the end of the input would have to be repeated after each failed try.
        let shape =
            MatchShape { anchored: &anchored, extended: Some(&extended), ends_input: false };
        let candidates =
            Candidates::new(planning, &mut Automata::new(&relaxed.nfa), shape, sets, model)?;

        let load = Expectation::new(planning, &anchored, &candidates, model).load;
        let candidates = candidates.value;
        let setting = tries::Setting { load, is_single: candidates.is_single() };
        let tries::Planned { mut tries, exact } = tries::plan(planning, program, expr, setting)?;
        let mut forward = Scanner::new(planning, Role::Find(load), exact.unwrap_or(anchored))?;
        let has_long_failures =
            longest_path(&forward.dfa, |state| !surely_accepts(&forward.dfa, state, alphabet))
                .is_none();
        if tries.graph.is_some() && !setting.is_single && first_bytes.is_some() && has_long_failures
        {
            let dfa = match fallback {
                Some(fallback) => Some(fallback.dfa),
                None => planning.attempt(&relaxed.nfa, Policy::Earliest { persistent: false }),
            };
            tries.relaxed_search =
                dfa.map(|dfa| Scanner::new(planning, Role::Find(load), dfa)).transpose()?;
        }
        let has_is_match = planning.options.wants(Api::Find);
        // A match with a tag has its end only in that tag.
        if has_is_match && tries.is_exact && forward.tag_count() == 0 {
            forward.allow_earliest(alphabet);
        }
        let ends_input = ends_only_at_the_end(&relaxed.nfa, alphabet, planning.budget)?;
        Ok(Self {
            symbols: Symbols::new(planning),
            precheck: Precheck::new(relaxed_expr, None, sets, &candidates, ends_input, model.text),
            candidates,
            first_bytes,
            forward,
            start: Start::Tries(Box::new(tries)),
            groups: None,
            pike: None,
            is_guarded: false,
            covers_text: false,
            has_is_match,
        })
    }

    /// Returns the plan of its tries, if the pattern has look-around.
    pub(crate) fn tries(&self) -> Option<&Tries> {
        if let Start::Tries(tries) = &self.start { Some(tries) } else { None }
    }

    /// Returns whether a match can be empty.
    pub(crate) fn can_be_empty(&self) -> bool {
        self.tries().map_or(self.first_bytes.is_none(), |tries| tries.can_be_empty)
    }

    /// Returns whether `pike` finds some or all of the matches.
    pub(crate) fn simulates(&self) -> bool {
        self.is_guarded || matches!(self.start, Start::Simulated(_))
    }

    /// Returns whether `is_match` can do less work than `find` does.
    pub(crate) fn has_earliest_mode(&self) -> bool {
        let reads_back = matches!(self.start, Start::Reverse(_))
            || matches!(self.candidates, Candidates::InputEnd(_));
        self.has_is_match && (self.forward.can_stop_early() || reads_back || self.simulates())
    }

    /// Returns the table of `forward` if that is a relaxed DFA with no prefilter before it. Such a
    /// table restarts itself when it dies, and so reads the text with no branch.
    pub(crate) fn restarting_table(&self) -> Option<&ScanTable> {
        match (&self.start, &self.candidates, &self.forward.form) {
            (Start::Simulated(_), Candidates::Everywhere, Form::Table(table))
                if self.first_bytes.is_some() =>
            {
                Some(table)
            }
            _ => None,
        }
    }
}

fn cost_model(
    anchored: &MinDfa,
    first_bytes: Option<&FirstBytes>,
    alphabet: &Alphabet,
) -> CostModel {
    let text = Text::for_matches_of(anchored, alphabet);
    CostModel {
        text,
        first_bytes: first_bytes.map(FirstBytes::bytes),
        match_rate: text.match_chance(anchored, alphabet, Assertions::Hold),
    }
}

/// Returns `expr` with the symbols that it requires beside a match, if it requires any.
fn with_neighbors(expr: &Expr) -> Option<Extended> {
    let requires_symbol = |node: &Expr| {
        matches!(node, Expr::Look(Assertion::Neighbor(Neighbor { is_negated: false, .. })))
    };
    expr.contains(&requires_symbol).then(|| look_around::extended(expr))
}

/// Returns the DFA of the source, in the form of an NFA, if the source is an automaton file. Such a
/// file has no order of preference among its paths, and its DFA prefers the longest match.
fn determinized_file(planning: &mut Planning) -> Result<Option<Nfa>, LimitError> {
    let program = planning.program;
    if !matches!(program.content, Content::Automaton(_)) {
        return Ok(None);
    }
    product(&program.nfa, &program.nfa, true, program.alphabet(), planning.budget).map(Some)
}

/// The anchored DFA, from which the planner learns how matches begin.
struct Anchored {
    dfa: MinDfa,
    /// If the DFA of the pattern is too large, `dfa` is a relaxed one, and this is its search DFA.
    relaxed: Option<RelaxedSearch>,
}

impl Anchored {
    fn new(planning: &mut Planning, nfa: &Nfa) -> Result<Self, LimitError> {
        if let Some(dfa) = planning.needed(nfa, Policy::Anchored)? {
            return Ok(Self { dfa, relaxed: None });
        }
        if let Some(expr) = planning.program.expr()
            && let Some(relaxed) = relaxed::relax(planning, expr)?
        {
            let search = RelaxedSearch { dfa: relaxed.search, description: relaxed.description };
            return Ok(Self { dfa: relaxed.anchored, relaxed: Some(search) });
        }
        // Nothing can stand in for the DFA, so it may take the whole budget.
        let dfa = minimal(nfa, planning.program.alphabet(), Policy::Anchored, planning.budget)?;
        Ok(Self { dfa, relaxed: None })
    }
}
