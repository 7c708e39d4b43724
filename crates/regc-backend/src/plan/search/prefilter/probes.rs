//! The prefilter `probes`: tests of a few bytes at fixed offsets, in safe code.
//!
//! # Problem
//!
//! A *probe* tests whether the byte at one offset is in a few ranges. Each probe makes hits rarer
//! and the loop slower, so the planner must choose how many to make, and where.
//!
//! # Idea
//!
//! The paths of the site are merged into one set of bytes for each offset. Offsets are then picked
//! greedily: the next is the one for which the cost of the test plus that of the remaining hits is
//! lowest. The first probe, the first two, and so on are each a proposal, and the cost of a hit at
//! the site decides between them.
//!
//! If one probe is very rare, it becomes a *gate*: the others are made only on the blocks of text
//! in which it passes.
//!
//! # Example
//!
//! ```text
//! [0-9]:[ap]m    offset   0       1     2           3
//!                ranges   0-9     :     a, p        m
//! ```
//!
//! The `:` is rare and takes one comparison, so it is picked first.
//!
//! # Invariants
//!
//! - The ranges of a probe cover every byte that any path has at its offset.
//! - Every offset lies within the shortest path, so a probe never reads beyond a match.

use std::ops::RangeInclusive;

use regc_thompson::CollectVec;

use super::call::{Call, Generic, Member, Operator, UnitType, Value};
use super::correlation::{Correlation, MAX_PROBES, joint_hit_rate, prose_factor};
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use crate::base::text::counted;
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::cheapest_by;
use crate::plan::tables::bytes::{ByteSet, Path, shortest, union_at};

/// The most ranges of one probe.
const MAX_RANGES: usize = 4;
/// The chance of a probe below which most blocks fail it, so that the branch on it is predicted.
const MAX_GATE_CHANCE: f64 = 0.0011;

/// The test that the byte at `offset` is one of `bytes`.
#[derive(Clone, Copy)]
struct Probe {
    offset: usize,
    bytes: ByteSet,
}

/// One or more probes that are made together.
pub(super) struct Probes {
    /// In the order of their offsets.
    probes: Vec<Probe>,
    pub(super) estimate: Estimate,
}

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    let choices = choices(site.paths, site.text, site.is_inside_match());
    choices.iter().map(|probes| probes.proposal(site.text)).collect_vec()
}

/// Returns the best choice of one probe for `paths`, of two, and so on.
pub(super) fn choices(paths: &[Path], text: Text, is_inside_match: bool) -> Vec<Probes> {
    let merged: Path = (0..shortest(paths))
        .map(|offset| with_few_ranges(union_at(paths, offset), text))
        .collect_vec();
    let correlation = Correlation::new(text, std::slice::from_ref(&merged), is_inside_match);
    let mut offsets: Vec<usize> = Vec::new();
    let mut loop_cost = costs::PROBES_LOOP;
    // The product of the chances of the probes so far.
    let mut product = 1.0;
    let mut choices = Vec::new();
    while offsets.len() < MAX_PROBES {
        let chance_at =
            |offset: usize| correlation.pass_chance(merged[offset], &merged, offset, &offsets);
        let unused = (0..merged.len()).filter(|offset| !offsets.contains(offset));
        let best = cheapest_by(unused, |&offset| {
            test_cost(merged[offset]) + costs::PROBE_CHOICE_HIT * product * chance_at(offset)
        });
        let Some(offset) = best.map(|best| best.value) else { break };
        loop_cost += test_cost(merged[offset]);
        product *= chance_at(offset);
        offsets.push(offset);
        offsets.sort_unstable();
        choices.push(Probes {
            probes: offsets
                .iter()
                .map(|&offset| Probe { offset, bytes: merged[offset] })
                .collect_vec(),
            estimate: Estimate { loop_cost, hit_rate: joint_hit_rate(product, offsets.len()) },
        });
    }
    choices
}

/// Returns the cycles for a byte that a probe for `bytes` adds to the loop.
fn test_cost(bytes: ByteSet) -> f64 {
    let comparison = |range: &RangeInclusive<u8>| {
        if range.len() == 1 { costs::PROBE_BYTE } else { costs::PROBE_RANGE }
    };
    costs::PROBE_LOAD + bytes.ranges().iter().map(comparison).sum::<f64>()
}

/// Returns a superset of `bytes` with at most `MAX_RANGES` ranges, by filling the rarest gaps.
fn with_few_ranges(mut bytes: ByteSet, text: Text) -> ByteSet {
    loop {
        let ranges = bytes.ranges();
        let gaps = ranges.windows(2).map(|pair| ByteSet::of(*pair[0].end() + 1..*pair[1].start()));
        match cheapest_by(gaps, |&gap| text.chance(gap)) {
            Some(rarest) if ranges.len() > MAX_RANGES => bytes = bytes | rarest.value,
            _ => return bytes,
        }
    }
}

impl Probes {
    fn proposal(&self, text: Text) -> Proposal {
        let gate = self.gate(text);
        let probes = probe_type("Probes", &self.probes, gate.unwrap_or(self.probes[0]));
        let call =
            match gate {
                Some(gate) => Call::new("probes", "find_gated")
                    .generic(probes)
                    .generic(probe_type("RareProbe", &[gate], gate)),
                None => Call::new("probes", "find").generic(probes),
            };
        Proposal {
            compact_call: Some(self.compact_call("Probes")),
            is_auto_vectorized: true,
            prose_factor: prose_factor(self.probes.iter().map(|probe| probe.bytes), text),
            ..Proposal::new(counted(self.probes.len(), "byte"), self.estimate, call)
        }
    }

    /// Returns the call that suits short inputs. It names the type of the probes `type_name`.
    pub(super) fn compact_call(&self, type_name: &'static str) -> Call {
        let probes = probe_type(type_name, &self.probes, self.probes[0]);
        Call::new("probes", "find_near").generic(probes)
    }

    /// Returns the first probe that is rare enough to be a gate for the others.
    fn gate(&self, text: Text) -> Option<Probe> {
        if self.probes.len() == 1 {
            return None;
        }
        self.probes.iter().copied().find(|probe| text.mixed_chance(probe.bytes) < MAX_GATE_CHANCE)
    }
}

/// Returns a type that implements the runtime's trait `Probes`. The loads of the probe `aligned`
/// will not straddle cache lines.
fn probe_type(name: &'static str, probes: &[Probe], aligned: Probe) -> Generic {
    let max_offset = probes[probes.len() - 1].offset;
    let has_neighbours = probes.windows(2).any(|pair| pair[0].offset + 1 == pair[1].offset);
    let distances = probes.iter().enumerate().map(|(index, probe)| distance(index, probe));
    let constant = |name, type_name, value| Member::Constant { name, type_name, value };
    let members = vec![
        constant("MAX_OFFSET", "usize", Value::Number(max_offset)),
        constant("ALIGNED_OFFSET", "usize", Value::Number(aligned.offset)),
        constant("COUNT", "usize", Value::Number(probes.len())),
        constant("HAS_NEIGHBOURS", "bool", Value::Bool(has_neighbours)),
        Member::Function {
            signature: "fn distance(inputs: [&[u8]; 4], at: usize) -> u8",
            body: Value::Operation(Operator::Or, distances.collect_vec()),
        },
    ];
    Generic::Type(UnitType { name, implements: "probes::Probes", members })
}

/// Returns the code for a number that is zero if the probe with this `index` passes: the least
/// distance of `inputs[index][at + offset]` from any of its ranges.
fn distance(index: usize, probe: &Probe) -> Value {
    let mut position = Value::Parameter("at");
    if probe.offset > 0 {
        position = Value::Operation(Operator::Add, vec![position, Value::Number(probe.offset)]);
    }
    let operands = vec![Value::Parameter("inputs"), Value::Number(index), position];
    let byte = Value::Operation(Operator::Index, operands);
    let mut gaps = Vec::new();
    for range in probe.bytes.ranges() {
        let gap = Call::new("probes", "gap")
            .argument(byte.clone())
            .argument(Value::Byte(*range.start()))
            .argument(Value::Byte(*range.end()));
        gaps.push(Value::Call(gap));
    }
    if gaps.is_empty() { Value::Number(1) } else { Value::Operation(Operator::Min, gaps) }
}
