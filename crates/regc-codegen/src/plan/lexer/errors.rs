//! The automaton that tells where an error of a derived lexer ends.
//!
//! # Problem
//!
//! Where no rule matches, a derived lexer must report the same span as logos. That span ends at the
//! first *byte* with which no token can go on, or in text at the end of the character that this
//! byte is inside. The lexer's own scan cannot tell that position: its automaton reads whole
//! characters, and may have lost its keywords.
//!
//! # Idea
//!
//! After an error, the text is read again by a table of the DFA with all the rules. A scan that
//! found no match never entered a state that accepts whatever follows, so the table leaves those
//! states out, and with them most of the DFA.
//!
//! The table dies on a character, where logos dies on a byte. If logos would have accepted the
//! first byte of that character, the character belongs to the error. So each state also has the set
//! of the UTF-8 lead bytes with which it can go on.
//!
//! # Example
//!
//! ```text
//! rule: "aé", where é is C3 A9
//!
//! input   error   why
//! ab      0..1    The token cannot go on with `b`.
//! aя      0..1    Nor with D1, the first byte of я.
//! aè      0..3    It goes on with C3, and fails inside è (C3 A8).
//! ```
//!
//! # Invariants
//!
//! - `lead_bytes` has one mask for each state of `scanner.dfa`, in the same order.
//! - The automaton has no match. Only where it dies is of interest.

use regc_subset::{AutomatonBuilder, Edge, ProgramId, VerdictId};
use regc_thompson::{Id, Interner, LimitError, SymbolSet, byte_sequences};

use crate::dfa::{MinDfa, MinId, surely_accepts};
use crate::plan::Planning;
use crate::plan::scan::{Role, Scanner};

/// The lowest byte that begins a character of several bytes. There are 64 from here on.
const FIRST_LEAD_BYTE: u8 = 0xC0;

/// The plan of the function `error_end` of a derived lexer.
#[derive(Debug)]
pub(crate) struct Errors {
    /// The part of the DFA that a scan without a match can reach.
    pub(crate) scanner: Scanner,
    /// For each of its states, the lead bytes of the characters on which the whole DFA has an edge.
    /// Bit `n` stands for the byte `0xC0 + n`.
    pub(crate) lead_bytes: Vec<u64>,
}

impl Errors {
    /// Plans the errors of `dfa`, which has all the rules. A derived lexer has only one mode.
    pub(super) fn new(planning: &mut Planning, dfa: &MinDfa) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let mut lead_bytes_by_class = vec![0; alphabet.class_count()];
        if planning.reads_utf8 {
            for (class, mask) in lead_bytes_by_class.iter_mut().enumerate() {
                *mask = lead_bytes_of(alphabet.members(Id::new(class)));
            }
        }

        // A breadth-first search. The interner is its queue, and gives the states their new
        // numbers.
        let mut reached = Interner::default();
        let mut starts = Vec::new();
        for start in &dfa.starts()[0] {
            starts.push(start.map(|start| MinId::new(reached.intern(start))));
        }
        let mut builder = AutomatonBuilder::default();
        let mut lead_bytes = Vec::new();
        while let Some(&state) = reached.values().get(lead_bytes.len()) {
            let edges = dfa.edges(state);
            let kept = edges.iter().filter(|edge| !surely_accepts(dfa, edge.to, alphabet));
            let renumbered = kept.map(|edge| Edge {
                class: edge.class,
                to: MinId::new(reached.intern(edge.to)),
                program: ProgramId::EMPTY,
            });
            builder.push_state(VerdictId::REJECT, renumbered, planning.budget)?;

            let mut mask = 0;
            for edge in edges {
                mask |= lead_bytes_by_class[edge.class.index()];
            }
            lead_bytes.push(mask);
        }
        let unmatched = builder.finish(vec![starts], dfa.actions().clone());
        Ok(Self { scanner: Scanner::new(planning, Role::Errors, unmatched)?, lead_bytes })
    }
}

/// Returns the mask of the first bytes of those `characters` that are not ASCII.
fn lead_bytes_of(characters: &SymbolSet) -> u64 {
    let mut mask = 0;
    for sequence in byte_sequences(characters) {
        let (low, high) = sequence[0];
        for lead in low.max(FIRST_LEAD_BYTE)..=high {
            mask |= 1 << (lead - FIRST_LEAD_BYTE);
        }
    }
    mask
}
