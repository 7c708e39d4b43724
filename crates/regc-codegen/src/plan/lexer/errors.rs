//! Where an error of a derived lexer ends. In logos that is at the first byte with which no token can
//! go on, or at the end of the character that this byte is inside.

use regc_subset::{AutomatonBuilder, Edge, ProgramId, VerdictId};
use regc_thompson::{Id, Interner, LimitError, byte_sequences};

use crate::dfa::{MinDfa, MinId, surely_accepts};
use crate::plan::Planning;
use crate::plan::scan::{Role, Scanner};

#[derive(Debug)]
pub(crate) struct Errors {
    /// The states that a scan without a match can reach.
    pub(crate) scanner: Scanner,
    /// For each of them, a bit for each byte from 0xC0 on that begins a character with which it goes on.
    pub(crate) leads: Vec<u64>,
}

impl Errors {
    pub(super) fn new(planning: &mut Planning, dfa: &MinDfa) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let leads_of = |class| {
            let sequences = byte_sequences(alphabet.members(Id::new(class))).into_iter();
            let leads = sequences.flat_map(|sequence| sequence[0].0..=sequence[0].1);
            leads.filter(|&lead| lead >= 0xC0).fold(0u64, |all, lead| all | 1 << (lead % 64))
        };
        let by_class: Vec<_> = (0..alphabet.class_count())
            .map(|class| if planning.reads_utf8 { leads_of(class) } else { 0 })
            .collect();
        let (mut kept, mut part, mut leads) =
            (Interner::default(), AutomatonBuilder::default(), Vec::new());
        let starts = vec![
            dfa.starts()[0]
                .iter()
                .map(|start| start.map(|start| MinId::new(kept.intern(start))))
                .collect(),
        ];
        while let Some(&state) = kept.values().get(leads.len()) {
            let edges =
                dfa.edges(state).iter().filter(|edge| !surely_accepts(dfa, edge.to, alphabet));
            let edges = edges.map(|edge| Edge {
                class: edge.class,
                to: MinId::new(kept.intern(edge.to)),
                program: ProgramId::EMPTY,
            });
            part.push_state(VerdictId::REJECT, edges, planning.budget)?;
            leads.push(
                dfa.edges(state).iter().fold(0, |all, edge| all | by_class[edge.class.index()]),
            );
        }
        let scanner =
            Scanner::new(planning, Role::Errors, part.finish(starts, dfa.actions().clone()))?;
        Ok(Self { scanner, leads })
    }
}
