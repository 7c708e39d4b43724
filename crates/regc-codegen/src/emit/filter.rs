//! Printing a filter.

use super::code::{byte, byte_pairs, list, word_ranges};
use super::{Emitter, X86};
use crate::plan::{Cells, Filter, LeadIn, Method, Test};
use crate::runtime::Module;

impl Emitter<'_> {
    /// Declares what `filter` needs, and gives the body of `Search::filter`.
    pub(super) fn filter(&mut self, filter: &Filter) -> String {
        let mut body = format!("let find = |at| {};\n", self.safe_filter(&filter.method));
        if let Some(buckets) = &filter.buckets {
            self.uses(Module::Buckets);
            let probe = |(offset, test): &(usize, Test)| match test {
                Test::Byte(only) => format!("({offset}, buckets::Test::Byte({})),", byte(*only)),
                Test::Halves(low, high) => {
                    format!("({offset}, buckets::Test::Halves({}, {})),", list(low), list(high))
                }
            };
            self.probes(
                &format!("#[cfg({X86})]\nimpl buckets::Buckets"),
                "buckets::Test",
                buckets.tests.iter().map(probe),
                buckets.gate,
            );
            body += &format!(
                "#[cfg({X86})]\nlet find = |at| buckets::find::<Self>({}, find, input, at);\n",
                self.max_level()
            );
        }
        body + &match filter.lead_in {
            LeadIn::Nothing => "find(at).map(|found| found..found + 1)".into(),
            LeadIn::LineEnd => {
                "if at == 0 { Some(0..1) } else { find(at - 1).map(|found| found + 1..found + 2) }"
                    .into()
            }
            LeadIn::Bytes { allowed, longest } => {
                let cells = Cells::new((0..=255).map(|byte| usize::from(allowed.contains(byte))));
                self.array(
                    "LEAD_IN",
                    "Whether each byte can be in a match before the part that the filter finds.",
                    &cells,
                );
                let ranges = word_ranges(&filter.lead_in.word_ranges());
                let longest = longest
                    .filter(|&bytes| bytes < 1 << 15)
                    .map_or("usize::MAX".into(), |bytes| bytes.to_string());
                format!(
                    "find(at).map(|found| search::lead_in(|byte| LEAD_IN[byte as usize] != 0, &{ranges}, {longest}, input, at, found))"
                )
            }
        }
    }

    fn safe_filter(&mut self, method: &Method) -> String {
        match method {
            Method::Probes(probes) => {
                self.uses(Module::Probes);
                let lines = probes
                    .tests
                    .iter()
                    .map(|(offset, ranges)| format!("({offset}, &{}),", byte_pairs(ranges)));
                self.probes("impl probes::Probes", "&'static [(u8, u8)]", lines, probes.gate);
                "probes::find::<Self>(input, at)".into()
            }
            Method::Stretch { length, is_inside, ranges, wide } => {
                self.uses(Module::Stretch);
                format!(
                    "stretch::find::<{wide}>({is_inside}, &{}, {length}, input, at)",
                    word_ranges(ranges)
                )
            }
            Method::Grams { length, map } => {
                self.uses(Module::Grams);
                self.array("GRAMS", "A bit for the hash of each way that a match can begin.", map);
                format!("grams::find(&GRAMS, {length}, input, at)")
            }
            Method::Sieve { symbols, wide } => {
                self.uses(Module::Sieve);
                let rules_out = |byte| {
                    (0..)
                        .zip(symbols)
                        .filter(|(_, allowed)| !allowed.contains(byte))
                        .map(|(bit, _)| 1u64 << bit)
                        .sum()
                };
                let masks: Vec<_> = (0..=255).map(rules_out).collect();
                self.masks(
                    "SIEVE",
                    "For each byte, the first symbols of a match that cannot have it.",
                    &masks,
                );
                format!("sieve::find::<{wide}>(&SIEVE, {}, input, at)", symbols.len())
            }
        }
    }

    fn probes(
        &mut self,
        head: &str,
        test_type: &str,
        lines: impl Iterator<Item = String>,
        gate: Option<usize>,
    ) {
        let lines: String = lines.map(|line| format!("    {line}\n")).collect();
        self.code.function(
            format!("{head} for Machine"),
            format!("const PROBES: &'static [(usize, {test_type})] = &[\n{lines}];\nconst GATE: Option<usize> = {gate:?};"),
        );
    }
}
