//! Chooses how a *scanner* runs: a DFA that looks for the end of a match, in a search or a lexer.
//!
//! # Problem
//!
//! A DFA can be printed as direct code or as a table. Direct code is usually faster, because the
//! processor predicts a branch but must wait for a load. It also costs rustc much more time, and a
//! program may have hundreds of patterns.
//!
//! # Idea
//!
//! The [`Role`] of a scanner says how much of the text it will read. One that reads only matches or
//! errors gets a table, and so does a strided search. For the others, [`Scanner::new`] takes the
//! first of these that fits:
//!
//! 1. direct code that is tuned for speed (`direct.rs`), if the load is [`Load::Heavy`];
//! 2. direct code that is kept small;
//! 3. a table (`table.rs`), which is packed if most of its cells would be empty.
//!
//! Direct code fits if the DFA is small and the estimate of rustc's time (`build_time.rs`) is
//! within the limit of the role. `--kernel` overrides the choice wherever that kernel is possible.
//!
//! # Example
//!
//! ```text
//! scanner                                  role          form
//! the search DFA of [a-z]+ing              Find          direct code
//! the reverse DFA of any pattern           Reverse       a table
//! a lexer with 1,000 states                Lexer         a table, perhaps packed
//! ```
//!
//! # Invariants
//!
//! - All forms of one DFA report the same matches, with the labels that [`label`] gives.
//! - A label is never 0, which stands for no match.
//! - The roles `Strided`, `Reverse` and `Errors` always get [`Form::Table`], whatever `--kernel`
//!   asks. The emitter relies on that.

mod build_time;
pub(crate) mod direct;
pub(crate) mod symbols;
pub(crate) mod table;
pub(super) mod tag_code;

use regc_subset::Accept;
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, Id, LimitError};

use self::direct::{Direct, Skip};
use self::table::ScanTable;
use super::Planning;
use super::outline::Choice;
use super::shape::{Alternative, Chosen, MAX_STRIDE_CELLS, SPARSE, Shape};
use crate::base::options::Kernel;
use crate::dfa::{MinDfa, surely_accepts};

/// The label of a match that began where its scan began.
pub(crate) const FROM_START: usize = 1;

/// The most states of direct code that `--kernel direct` can ask for.
const MOST_FORCED_DIRECT_STATES: usize = 2_000;
/// The largest DFA for which the planner considers direct code by itself, in states, in edges, and
/// in states times classes. These save the work of planning code that would be rejected.
const MOST_DIRECT_STATES: usize = 400;
const MOST_DIRECT_EDGES: usize = 30_000;
const MOST_DIRECT_CELLS: usize = 100_000;

/// Returns the number that a scan reports for the match `accept`.
///
/// ```text
/// lexer    1 + rule
/// search   1 + 2 * member   if the match is known to begin where the scan began
///          2 + 2 * member   if it may begin later
/// ```
///
/// `member` is the number of the pattern in a set, and 0 for a single pattern.
pub(crate) fn label(accept: &Accept) -> usize {
    let member = accept.members.first().copied().unwrap_or(0);
    FROM_START + accept.rule.index() + 2 * member + usize::from(!accept.from_start)
}

/// What a scanner is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Finds the end of a match from a candidate, and dies when no match is under way.
    Find(Load),
    /// Finds the end of a match in a strided search: the DFA runs on until it has a match, and
    /// takes several symbols in a step. See the runtime module `strided`.
    Strided,
    /// Runs backwards from the end of a match to find its start.
    Reverse,
    /// Runs from the start of a match, and records where its groups are.
    Captures(Load),
    /// Finds the end of a token, and its rule.
    Lexer,
    /// Finds the end of the text that a lexer reports as an error.
    Errors,
}

impl Role {
    /// Returns the load to plan direct code for, or `None` if this role always gets a table.
    fn direct_load(self) -> Option<Load> {
        match self {
            Self::Find(load) | Self::Captures(load) => Some(load),
            Self::Lexer => Some(Load::Heavy),
            Self::Strided | Self::Reverse | Self::Errors => None,
        }
    }

    /// Returns the reason that `regc stats` gives if a scanner of this role gets a table.
    fn reason_for_table(self) -> &'static str {
        match self {
            Self::Strided => "matches are rare, so a table with no branch on the text is quickest",
            Self::Reverse => "it runs only over matches, so it is kept small",
            Self::Errors => "it runs only over errors, so it is kept small",
            Self::Find(_) | Self::Captures(_) | Self::Lexer => {
                "rustc would take too long over direct code"
            }
        }
    }
}

/// How much of a text a scanner is expected to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Load {
    /// Little, because a prefilter or an anchor rules most of it out. Its code is kept small.
    Light,
    /// Much, so its code is tuned for speed.
    Heavy,
}

/// A DFA that looks for the end of a match, with the form in which it is printed.
#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) dfa: MinDfa,
    pub(crate) role: Role,
    pub(crate) form: Form,
    /// For each state, whether an earliest scan stops at a match there while a usual one reads on.
    /// It is empty unless [`Self::allow_earliest`] was called.
    pub(crate) early_stops: Vec<bool>,
    kernel: Kernel,
    /// Why `kernel` was chosen, for `regc stats`.
    reason: String,
}

/// How the transitions of a scanner are printed.
#[derive(Debug)]
pub(crate) enum Form {
    /// One `match` on the state and the symbol. It uses only the arms of the plan.
    Match(Direct),
    /// Direct code, in which each state is a place in the program.
    Direct(Direct),
    Table(Box<ScanTable>),
}

impl Scanner {
    /// Chooses the form of `dfa` for `role`, and builds its tables.
    pub(super) fn new(
        planning: &mut Planning,
        role: Role,
        dfa: MinDfa,
    ) -> Result<Self, LimitError> {
        let classes = if role == Role::Strided {
            table::stride_base(planning)
        } else {
            planning.program.alphabet().class_count()
        };
        let shape = Shape { states: dfa.state_count(), classes, edges: dfa.edge_count() };
        let direct = plan_direct_code(planning, &dfa, role, shape)?;
        let alternatives = alternatives(&dfa, role, shape, direct.as_ref());
        let Chosen { kernel, reason, .. } = shape
            .choose(planning.options.kernel, &alternatives)
            .expect("the last alternative always fits");
        let form = match (kernel, direct) {
            (Kernel::Match, Some(direct)) => Form::Match(direct),
            (Kernel::Direct, Some(direct)) => Form::Direct(direct),
            _ => {
                let stride = if kernel == Kernel::Stride { longest_stride(shape) } else { 1 };
                let table = ScanTable::new(planning, &dfa, role, stride, kernel == Kernel::Packed)?;
                Form::Table(Box::new(table))
            }
        };
        Ok(Self { dfa, role, form, early_stops: Vec::new(), kernel, reason })
    }

    /// Marks the states in which an earliest scan, such as that of `is_match`, needs a test to stop
    /// at its first match.
    ///
    /// Those are the states that have a match and an edge after it. Such a scan never gets past a
    /// state that matches whatever follows, so the states that lie only behind one need no test.
    pub(super) fn allow_earliest(&mut self, alphabet: &Alphabet) {
        let dfa = &self.dfa;
        self.early_stops = vec![false; dfa.state_count()];
        let mut is_seen = vec![false; dfa.state_count()];
        let mut pending = dfa.starts().iter().flatten().flatten().copied().collect_vec();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state.index()], true) {
                continue;
            }
            let follows_match =
                |class| dfa.verdict(state).before(alphabet.context_of(class)).is_some();
            self.early_stops[state.index()] =
                dfa.edges(state).iter().any(|edge| follows_match(edge.class));
            if !surely_accepts(dfa, state, alphabet) {
                pending.extend(dfa.edges(state).iter().map(|edge| edge.to));
            }
        }
    }

    /// Lets a scan skip a run of bytes that an earlier scan has overrun, by the runtime module
    /// `run_cache`. Only direct code can do so.
    pub(super) fn use_run_cache(&mut self) {
        if let Form::Direct(direct) = &mut self.form {
            direct.use_run_cache(&self.dfa);
        }
    }

    /// Returns the self-loops that consult the run cache. It knows a loop by its index here.
    pub(crate) fn cached_loops(&self) -> &[Skip] {
        if let Form::Direct(direct) = &self.form { &direct.cached_loops } else { &[] }
    }

    /// Returns true if an earliest scan can stop sooner than a usual one.
    pub(crate) fn can_stop_early(&self) -> bool {
        self.early_stops.contains(&true)
    }

    /// Returns true if the start state depends on the symbol before the scan.
    pub(crate) fn looks_behind(&self) -> bool {
        self.dfa.starts().iter().any(|row| row.iter().any(|start| *start != row[0]))
    }

    /// Returns the most positions that a match reports besides its end.
    pub(crate) fn tag_count(&self) -> usize {
        self.dfa.actions().accepts.iter().map(|accept| accept.tags.len()).max().unwrap_or(0)
    }

    pub(super) fn outline(&self) -> Choice {
        let subject = match self.role {
            Role::Find(_) | Role::Strided => "find",
            Role::Reverse => "reverse",
            Role::Captures(_) => "captures",
            Role::Lexer => "lexer",
            Role::Errors => "errors",
        };
        let choice = Choice::new(subject, self.kernel.name(), &self.reason);
        match &self.form {
            Form::Match(_) => choice,
            Form::Direct(direct) => {
                let milliseconds = build_time::estimate_ms(direct, &self.dfa);
                let reason = format!("about {milliseconds} ms of rustc");
                let estimate = Choice::new("build time", "estimate", reason);
                choice.sized(direct.table_bytes()).with(direct.outline()).with([estimate])
            }
            Form::Table(table) => choice.sized(table.bytes()),
        }
    }
}

/// Plans direct code for `dfa`, unless its role or its size rules that out. The result may still be
/// too slow to build.
fn plan_direct_code(
    planning: &mut Planning,
    dfa: &MinDfa,
    role: Role,
    shape: Shape,
) -> Result<Option<Direct>, LimitError> {
    let Some(load) = role.direct_load() else { return Ok(None) };
    let is_small_enough = match planning.options.kernel {
        Some(Kernel::Match) => true,
        Some(Kernel::Direct) => shape.states <= MOST_FORCED_DIRECT_STATES,
        _ => {
            shape.states <= MOST_DIRECT_STATES
                && shape.edges <= MOST_DIRECT_EDGES
                && shape.states * shape.classes <= MOST_DIRECT_CELLS
        }
    };
    if !is_small_enough {
        return Ok(None);
    }
    let direct = Direct::new(planning, dfa, load)?;
    if load == Load::Heavy && !build_time::is_acceptable(&direct, dfa, role) {
        // The smaller code of a light load may still be within the limit.
        return Direct::new(planning, dfa, Load::Light).map(Some);
    }
    Ok(Some(direct))
}

/// Returns the kernels that a scanner can have, in order of preference.
fn alternatives(
    dfa: &MinDfa,
    role: Role,
    shape: Shape,
    direct: Option<&Direct>,
) -> [Alternative<()>; 5] {
    let builds_quickly = direct.is_some_and(|direct| build_time::is_acceptable(direct, dfa, role));
    let can_stride = role == Role::Strided && longest_stride(shape) > 1;
    [
        Alternative::new((), Kernel::Match, direct.is_some(), "").only_if(false),
        Alternative::new((), Kernel::Direct, direct.is_some(), "as code, no step waits for a load")
            .only_if(builds_quickly),
        Alternative::new((), Kernel::Stride, can_stride, role.reason_for_table()),
        Alternative::new((), Kernel::Packed, true, SPARSE).only_if(shape.is_sparse()),
        Alternative::new((), Kernel::Table, true, role.reason_for_table()),
    ]
}

/// Returns the most bytes that a step of a strided search can take, with a table that still fits in
/// the processor's cache: 4, 2 or 1.
pub(super) fn longest_stride(shape: Shape) -> u32 {
    [4, 2].into_iter().find(|&stride| shape.fits_stride(stride, MAX_STRIDE_CELLS)).unwrap_or(1)
}
