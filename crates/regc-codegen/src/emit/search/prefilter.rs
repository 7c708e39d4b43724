//! Printing a filter.

use crate::emit::code::{byte, list, word_ranges};
use crate::emit::link::{elsewhere, on};
use crate::emit::scope::{ALWAYS, NEVER, Scope, method, on_target};
use crate::plan::search::prefilter::probes::{Probe, Probes};
use crate::plan::search::prefilter::teddy::{Teddy, Test};
use crate::plan::search::prefilter::{Filter, LeadIn, Method};
use crate::plan::tables::cells::Cells;

const FIND: &str = "(input: &[u8], at: usize) -> Option<usize>";

/// Declares what `filter` needs, and gives the code for the next positions from `at` on that may
/// begin a match.
pub(super) fn declare(scope: &mut Scope, filter: &Filter) -> String {
    let safe = safe_filter(scope, &filter.method);
    let head = "/// The first position from `at` on that passes the filter.";
    match &filter.teddy {
        Some(teddy) => {
            // Beside vector code, probes get the shortest inputs, and long ones only on old processors.
            let architectures = || teddy.targets.iter().map(|target| target.architecture);
            let safe = match filter.method {
                Method::Probes(_) => format!(
                    "#[cfg({})]\nreturn probes::find_near::<Probes>(input, at);\n#[cfg({})]\n{safe}",
                    on(architectures()),
                    elsewhere(architectures())
                ),
                _ => safe,
            };
            scope.function(NEVER, format!("fn safe_hit{FIND}"), safe);
            let tries = vector_filter(scope, teddy);
            scope.function(
                &format!("{head}\n{ALWAYS}"),
                format!("fn hit{FIND}"),
                tries + "safe_hit(input, at)",
            );
        }
        None => {
            let inline =
                if matches!(filter.method, Method::Probes(_)) { NEVER } else { "#[inline]" };
            scope.function(&format!("{head}\n{inline}"), format!("fn hit{FIND}"), safe);
        }
    }
    match filter.lead_in {
        LeadIn::Nothing => "hit(input, at).map(|found| found..found + 1)".into(),
        LeadIn::LineEnd => "if at == 0 { Some(0..1) } else { hit(input, at - 1).map(|found| found + 1..found + 2) }".into(),
        LeadIn::Bytes { .. } => {
            let (mut walk, mut end) = (String::new(), "found");
            for &(allowed, longest) in &filter.pieces {
                let cells = Cells::new((0..=255).map(|byte| usize::from(allowed.contains(byte))));
                let doc = "Whether each byte can be in a match before the part that the filter finds.";
                let table = scope.by_byte("LEAD_IN", doc, &cells, 256).cell("byte as usize");
                let floor = longest.filter(|&bytes| bytes < 1 << 15).map_or("at".into(), |bytes| format!("at.max({end}.saturating_sub({bytes}))"));
                walk += &format!("    let start = back_off::lead_in(|byte| {table} != 0, input, {floor}, {end});\n");
                end = "start";
            }
            format!("hit(input, at).map(|found| {{\n{walk}    start..found + 1\n}})")
        }
    }
}

fn safe_filter(scope: &mut Scope, method: &Method) -> String {
    match method {
        Method::Probes(probes) => safe_probes(scope, probes),
        Method::LongRun { length, is_inside, ranges, wide } => {
            format!(
                "long_run::find::<{wide}>({is_inside}, &{}, {length}, input, at)",
                word_ranges(ranges)
            )
        }
        Method::PrefixHash { shape, map } => {
            let map = scope
                .array("PREFIXES", "A bit for the hash of each way that a match can begin.", map)
                .path;
            format!("prefix_hash::find(&{map}, prefix_hash::{shape:?}, input, at)")
        }
        Method::PairBuckets { classes, rows } => {
            let classes =
                scope.by_byte("PAIR_CLASSES", "The row of each first byte.", classes, 256).path;
            let rows = scope.numbers("PAIR_ROWS", "The masks of the pairs of each row.", rows).path;
            scope.item(format!(
                "static PAIRS: pair_buckets::Masks = pair_buckets::masks(&{classes}, &{rows});"
            ));
            "pair_buckets::find(&PAIRS, input, at)".into()
        }
        Method::ShiftOr { symbols, wide } => {
            let rules_out = |byte| {
                (0..)
                    .zip(symbols)
                    .filter(|(_, allowed)| !allowed.contains(byte))
                    .map(|(bit, _)| 1u64 << bit)
                    .sum()
            };
            let doc = "For each byte, the first symbols of a match that cannot have it.";
            let masks =
                scope.by_byte("RULED_OUT", doc, &Cells::words((0..=255).map(rules_out)), 256).path;
            format!(
                "shift_or::{}(&{masks}, {}, input, at)",
                if *wide { "find_wide" } else { "find" },
                symbols.len()
            )
        }
    }
}

/// The constant `OFFSETS` for these probes.
fn offsets<T>(tests: &[(usize, T)], gate: Option<usize>) -> String {
    format!(
        "const OFFSETS: (usize, usize) = ({}, {});",
        tests[tests.len() - 1].0,
        tests[gate.unwrap_or(0)].0
    )
}

/// Declares the type `name` for `tests`, of which `gate` has its loads aligned.
pub(super) fn probe_type(scope: &mut Scope, name: &str, tests: &[Probe], gate: Option<usize>) {
    let distance = |(number, (offset, ranges)): (usize, &Probe)| {
        let at = if *offset == 0 {
            format!("inputs[{number}][at]")
        } else {
            format!("inputs[{number}][at + {offset}]")
        };
        let gaps = ranges.iter().map(|range| {
            format!("probes::gap({at}, {}, {})", byte(*range.start()), byte(*range.end()))
        });
        gaps.reduce(|least, gap| format!("{least}.min({gap})")).unwrap_or("1".into())
    };
    let body = tests.iter().enumerate().map(distance).collect::<Vec<_>>().join("\n    | ");
    scope.implement(
        "probes::Probes",
        name,
        &[
            offsets(tests, gate),
            format!("const COUNT: usize = {};", tests.len()),
            format!(
                "const HAS_NEIGHBOURS: bool = {};",
                tests.windows(2).any(|pair| pair[0].0 + 1 == pair[1].0)
            ),
            method("distance(inputs: [&[u8]; 4], at: usize) -> u8", body),
        ],
    );
}

fn safe_probes(scope: &mut Scope, Probes { tests, gate }: &Probes) -> String {
    probe_type(scope, "Probes", tests, *gate);
    gate.iter().for_each(|&gate| probe_type(scope, "RareProbe", &tests[gate..=gate], None));
    let skip = if gate.is_some() { "skip_gated::<RareProbe, Probes>" } else { "skip::<Probes>" };
    format!("probes::find::<Probes>({ALWAYS} |rest: &[u8]| probes::{skip}(rest), input, at)")
}

/// Declares what `teddy` needs, and gives the statements that try it.
fn vector_filter(scope: &mut Scope, Teddy { tests, targets }: &Teddy) -> String {
    let (mut bytes, mut halves) = (Vec::new(), String::new());
    for (offset, test) in tests {
        match test {
            Test::Byte(only) => bytes.push(format!("({offset}, {})", byte(*only))),
            Test::Halves(low, high) => {
                halves += &format!("\n    ({offset}, {}, {}),", list(low), list(high))
            }
        }
    }
    halves += if halves.is_empty() { "" } else { "\n" };
    let members = [
        offsets(tests, None),
        format!("const BYTES: &'static [(usize, u8)] = &{};", list(bytes)),
        format!("const HALVES: &'static [(usize, [u8; 16], [u8; 16])] = &[{halves}];"),
    ];
    scope.implement("teddy::Teddy", "Buckets", &members);
    let work = "teddy::find::<Buckets, _>(vector, input, at)";
    let reach = tests[tests.len() - 1].0;
    targets
        .iter()
        .map(|&target| {
            on_target(target, &(reach + target.level.least_load).to_string(), "at", work, "answer")
        })
        .collect()
}
