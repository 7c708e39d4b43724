//! Prefilters: quick tests that skip text in which no match can begin.
//!
//! # Problem
//!
//! An automaton takes a few cycles for each byte, and dozens whenever it is started where no match
//! begins. A test for a few bytes that every match has can be fifty times as fast. There are many
//! such tests, each can be applied at several places of a pattern, and the best depends on how
//! common the bytes are.
//!
//! # Idea
//!
//! 1. `choose.rs` lists the *sites* of the pattern, which are the places at which a prefilter could
//!    look. A [`Site`] holds what is known of the text there.
//! 2. Each prefilter is a file with a function `propose`, which turns a site into any number of
//!    [`Proposal`]s. A proposal states the cost of its loop, its hit rate, and as data the call
//!    into the runtime module of the same name.
//! 3. `weigh.rs` adds the cost of the hits, and the cheapest proposal of all sites wins.
//!
//! The one list of prefilters is in `runtime/search/prefilter/mod.rs`. It declares their modules
//! here too. Neither the rest of the planner nor the emitter asks which prefilter was chosen.
//!
//! # Example
//!
//! `[a-z]+ing` has a site at its start, and one before `ing`. At the second, `probes` proposes to
//! test for one, two or three of those letters. From a hit, the search walks back over the
//! *lead-in*, here the letters before it, and starts the automaton there.
//!
//! ```text
//! he was singing
//!         ^ the hit
//!        ^ the candidate
//! ```
//!
//! # Invariants
//!
//! - A prefilter may pass a position that belongs to no match, but must pass the position of its
//!   site in every match. So a choice made here never changes an answer.
//! - A lead-in allows every byte that a match can have before the site, so the walk back never
//!   stops after the start of a match.

pub(crate) mod call;
pub(super) mod choose;
mod correlation;
mod factors;
pub(super) mod later;
pub(crate) mod lead_in;
pub(super) mod prefixes;
pub(crate) mod proposal;
mod site;
mod weigh;

use self::lead_in::{LeadIn, Stretch};
use self::proposal::Proposal;
use self::site::Site;
use crate::plan::outline::Choice;
use crate::runtime::search::prefilter::with_prefilters;

/// Declares the module of each row of the list of prefilters, and `PREFILTERS`.
macro_rules! declare_prefilters {
    ({} $($(#[$runtime_only:meta])* $name:ident $(, needs $operations:ident)?;)*) => {
        $(mod $name;)*

        /// The function `propose` of each prefilter.
        const PREFILTERS: &[fn(&Site) -> Vec<Proposal>] = &[$($name::propose),*];
    };
}
with_prefilters! { declare_prefilters; }

/// The prefilter that was chosen for a search.
#[derive(Debug)]
pub(crate) struct Prefilter {
    /// The test in safe code, which runs on any processor.
    pub(crate) safe: Proposal,
    /// A test for the same site in vector code. It runs in place of `safe` if the processor has the
    /// instructions and the input is long enough.
    pub(crate) vector: Option<Proposal>,
    pub(crate) lead_in: LeadIn,
    /// For a lead-in of bytes, the stretches that are walked back over, in the order of the walk.
    pub(crate) walk_back: Vec<Stretch>,
}

impl Prefilter {
    /// Returns whether the hits come in clusters, as the letters of a word do.
    pub(super) fn has_clustered_hits(&self) -> bool {
        self.safe.has_clustered_hits
            && self.vector.is_none()
            && matches!(self.lead_in, LeadIn::Nothing)
    }

    /// Returns whether it tests many positions at once, so that a short input takes a few steps.
    pub(super) fn is_vectorized(&self) -> bool {
        self.vector.is_some() || self.safe.is_auto_vectorized
    }

    pub(super) fn outline(&self) -> Choice {
        let place = match self.lead_in {
            LeadIn::Nothing => "at the start of a match",
            LeadIn::LineEnd => "around the start of a line",
            LeadIn::Behind { .. } => "in a look-behind",
            LeadIn::Bytes(_) => "inside a match",
        };
        let describe = |subject, proposal: &Proposal| {
            let reason = format!("testing {} {place} rules out most text", proposal.description);
            Choice::new(subject, proposal.call.module, reason).sized(proposal.call.table_bytes())
        };
        match &self.vector {
            Some(vector) => describe("filter", vector).with([describe("otherwise", &self.safe)]),
            None => describe("filter", &self.safe),
        }
    }
}
