//! The plan of an automaton that looks for the end of a match: for search, captures or a lexer.

mod code;
pub(crate) mod direct;
pub(crate) mod symbols;
pub(crate) mod table;

use regc_subset::Accept;
use regc_thompson::{Alphabet, Id, LimitError};

use self::direct::{Direct, Skip};
use self::table::ScanTable;
use super::Planning;
use super::outline::Choice;
use super::shape::{Candidate, LEAP_CELLS, SPARSE, Shape};
use crate::base::options::Kernel;
use crate::dfa::{MinDfa, surely_accepts};

/// The label of a match that began where its scan began.
pub(crate) const FROM_START: usize = 1;

/// The most states of direct code that `--kernel` can ask for.
const MOST_DIRECT_STATES: usize = 2_000;
/// The most milliseconds that rustc is expected to take over direct code. A program has one lexer,
/// and may have hundreds of patterns.
const LEXER_BUILD_TIME: usize = 4_000;
const PATTERN_BUILD_TIME: usize = 400;
/// The same where it gains little: behind a filter, and with no long loop to skip through.
const LIGHT_BUILD_TIME: usize = 100;

/// What a scan reports for `accept`. For a lexer that is its rule from 1. For a search it is odd
/// unless the match began later than the scan, and counts the members of a set in twos.
pub(crate) fn label(accept: &Accept) -> usize {
    let member = accept.members.first().copied().unwrap_or(0);
    FROM_START + accept.rule.index() + 2 * member + usize::from(!accept.from_start)
}

/// What the automaton is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Find(Load),
    /// `Find` with a DFA that runs on until it has a match.
    Skim,
    Reverse,
    Captures(Load),
    Lexer,
    /// Finds the end of an error.
    Errors,
}

/// How much of a text the automaton is expected to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Load {
    /// A filter or an anchor keeps it from most, so its code is kept small.
    Light,
    Heavy,
}

#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) dfa: MinDfa,
    pub(crate) role: Role,
    pub(crate) form: Form,
    /// For each state, whether `is_match` stops on a match there that could grow. It may be empty.
    pub(crate) early_stops: Vec<bool>,
    kernel: Kernel,
    reason: String,
}

#[derive(Debug)]
pub(crate) enum Form {
    /// One `match` on the state and the symbol.
    Match(Direct),
    Direct(Direct),
    Table(Box<ScanTable>),
}

impl Scanner {
    pub(super) fn new(
        planning: &mut Planning,
        role: Role,
        dfa: MinDfa,
    ) -> Result<Self, LimitError> {
        let (alphabet, forced) = (planning.program.alphabet(), planning.options.kernel);
        let classes =
            if role == Role::Skim { table::skim_base(planning) } else { alphabet.class_count() };
        let shape = Shape { states: dfa.state_count(), classes, edges: dfa.edge_count() };
        let (load, most_time, why_a_table) = match role {
            Role::Skim => {
                (None, 0, "matches are rare, so a table with no branch on the text is quickest")
            }
            Role::Reverse => (None, 0, "it runs only over matches, so it is kept small"),
            Role::Errors => (None, 0, "it runs only over errors, so it is kept small"),
            Role::Lexer => {
                (Some(Load::Heavy), LEXER_BUILD_TIME, "rustc would take too long over direct code")
            }
            Role::Find(load) | Role::Captures(load) => {
                (Some(load), PATTERN_BUILD_TIME, "rustc would take too long over direct code")
            }
        };
        let is_small =
            shape.states <= 400 && shape.edges <= 30_000 && shape.states * classes <= 100_000;
        let may_be_code = match forced {
            Some(Kernel::Match) => true,
            Some(Kernel::Direct) => shape.states <= MOST_DIRECT_STATES,
            _ => is_small,
        };
        let is_quick = |direct: &Direct| {
            let gains_little = load == Some(Load::Light) && !direct.has_long_loops();
            direct.build_time(&dfa) <= if gains_little { LIGHT_BUILD_TIME } else { most_time }
        };
        let mut direct = load
            .filter(|_| may_be_code)
            .map(|load| Direct::new(planning, &dfa, load))
            .transpose()?;
        if load == Some(Load::Heavy) && direct.as_ref().is_some_and(|direct| !is_quick(direct)) {
            direct = Some(Direct::new(planning, &dfa, Load::Light)?);
        }
        let builds_quickly = direct.as_ref().is_some_and(is_quick);
        let candidates = [
            Candidate::new((), Kernel::Match, direct.is_some(), "").only_if(false),
            Candidate::new(
                (),
                Kernel::Direct,
                direct.is_some(),
                "as code, no step waits for a load",
            )
            .only_if(builds_quickly),
            Candidate::new(
                (),
                Kernel::Stride,
                role == Role::Skim && skim_stride(shape) > 1,
                why_a_table,
            ),
            Candidate::new((), Kernel::Packed, true, SPARSE).only_if(shape.is_sparse()),
            Candidate::new((), Kernel::Table, true, why_a_table),
        ];
        let ((), kernel, reason) =
            shape.choose(forced, &candidates).expect("the last candidate always fits");
        let form = match (kernel, direct) {
            (Kernel::Match, Some(direct)) => Form::Match(direct),
            (Kernel::Direct, Some(direct)) => Form::Direct(direct),
            _ => {
                let stride = if kernel == Kernel::Stride { skim_stride(shape) } else { 1 };
                let table = ScanTable::new(planning, &dfa, role, stride, kernel == Kernel::Packed)?;
                Form::Table(Box::new(table))
            }
        };
        Ok(Self { dfa, role, form, early_stops: Vec::new(), kernel, reason })
    }

    /// Lets a scan stop at the first match, if its caller is earliest.
    pub(super) fn allow_earliest(&mut self, alphabet: &Alphabet) {
        let (dfa, mut seen) = (&self.dfa, vec![false; self.dfa.state_count()]);
        self.early_stops = seen.clone();
        let mut pending: Vec<_> = dfa.starts().iter().flatten().flatten().copied().collect();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut seen[state.index()], true) {
                continue;
            }
            let follows_match =
                |class| dfa.verdict(state).before(alphabet.context_of(class)).is_some();
            for edge in dfa.edges(state) {
                self.early_stops[state.index()] |= follows_match(edge.class);
            }
            if !surely_accepts(dfa, state, alphabet) {
                pending.extend(dfa.edges(state).iter().map(|edge| edge.to));
            }
        }
    }

    /// Lets a scan leap over a run that an earlier one has read in vain.
    pub(super) fn allow_leaps(&mut self) {
        if let Form::Direct(direct) = &mut self.form {
            direct.allow_leaps(&self.dfa);
        }
    }

    /// The loops that do so.
    pub(crate) fn leaping_loops(&self) -> &[Skip] {
        if let Form::Direct(direct) = &self.form { &direct.leaping } else { &[] }
    }

    /// Whether a earliest caller makes a difference to it.
    pub(crate) fn can_stop_early(&self) -> bool {
        self.early_stops.contains(&true)
    }

    /// Whether the start state depends on the symbol before.
    pub(crate) fn looks_behind(&self) -> bool {
        self.dfa.starts().iter().any(|row| row.iter().any(|start| *start != row[0]))
    }

    /// The positions that a match reports besides its end.
    pub(crate) fn tag_count(&self) -> usize {
        self.dfa.actions().accepts.iter().map(|accept| accept.tags.len()).max().unwrap_or(0)
    }

    pub(super) fn outline(&self) -> Choice {
        let subject = match self.role {
            Role::Find(_) | Role::Skim => "find",
            Role::Reverse => "reverse",
            Role::Captures(_) => "captures",
            Role::Lexer => "lexer",
            Role::Errors => "errors",
        };
        let choice = Choice::new(subject, self.kernel.name(), &self.reason);
        match &self.form {
            Form::Match(_) => choice,
            Form::Direct(direct) => {
                choice.sized(direct.table_bytes()).with(direct.outline(&self.dfa))
            }
            Form::Table(table) => choice.sized(table.bytes()),
        }
    }
}

/// The bytes in a step of a search that skims.
pub(super) fn skim_stride(shape: Shape) -> u32 {
    [4, 2].into_iter().find(|&stride| shape.fits_stride(stride, LEAP_CELLS)).unwrap_or(1)
}
