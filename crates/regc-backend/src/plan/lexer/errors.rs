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
//! What a look-ahead reads after its token is no part of an error. So if a rule has one, the table
//! is that of another DFA, in which every match stops at the end of its token.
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

use regc_subset::{AutomatonBuilder, Edge, Policy, ProgramId, VerdictId};
use regc_thompson::CollectVec;
use regc_thompson::{
    Budget, Id, Interner, Label, LimitError, Nfa, NfaBuilder, Rule, SymbolSet, byte_sequences,
};

use crate::dfa::{MinDfa, MinId, minimal, surely_accepts};
use crate::plan::Planning;
use crate::plan::scan::{Role, Scanner};
use crate::source::{Lexer, LexerRule};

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
    /// Plans the errors of `dfa`, which has all the rules of `lexer`.
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: &MinDfa,
    ) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let has_end_tag = lexer.rules.iter().map(LexerRule::has_end_tag).collect_vec();
        let dfa = if has_end_tag.contains(&true) {
            let nfa = without_waiting(&planning.program.nfa, planning.budget)?;
            &minimal(&nfa, alphabet, Policy::Longest, planning.budget)?
        } else {
            dfa
        };
        let is_never_entered = |state| {
            let mut accepts = dfa.verdict(state).accepts();
            surely_accepts(dfa, state, alphabet)
                && accepts.all(|id| !has_end_tag[dfa.actions().accepts[id.index()].rule.index()])
        };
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
        for entry in dfa.starts() {
            let mut renumber = |start| MinId::new(reached.intern(start));
            starts.push(entry.iter().map(|start| start.map(&mut renumber)).collect_vec());
        }
        let mut builder = AutomatonBuilder::default();
        let mut lead_bytes = Vec::new();
        while let Some(&state) = reached.values().get(lead_bytes.len()) {
            let edges = dfa.edges(state);
            let kept = edges.iter().filter(|edge| !is_never_entered(edge.to));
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
        let unmatched = builder.finish(starts, dfa.actions().clone());
        Ok(Self { scanner: Scanner::new(planning, Role::Errors, unmatched)?, lead_bytes })
    }
}

/// Returns a copy of `nfa` with no tags, in which a match accepts where it would begin to wait.
fn without_waiting(nfa: &Nfa, budget: &mut Budget) -> Result<Nfa, LimitError> {
    let mut copy = NfaBuilder::default();
    let mut rules = nfa.rules().iter().peekable();
    for state in nfa.states() {
        while let Some(&rule) = rules.next_if(|rule| rule.first_state == state) {
            copy.begin_rule(Rule { tag_count: 0, priority: None, ..rule });
        }
        copy.add_state(budget)?;
        if nfa.is_accepting(state) {
            copy.set_accepting(state);
        }
        for edge in nfa.edges(state) {
            match edge.label {
                _ if nfa.is_waiting(edge.to) => copy.set_accepting(state),
                Label::Tag(_) => copy.add_edge(state, Label::Epsilon, edge.to),
                label => copy.add_edge(state, label, edge.to),
            }
        }
    }
    copy.finish(nfa.entries().to_vec(), budget)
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
