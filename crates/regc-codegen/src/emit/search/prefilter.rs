//! The code of a prefilter.

use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{byte, byte_ranges};
use crate::emit::syntax::*;
use crate::emit::targets::Targets;
use crate::emit::vectors::VectorCall;
use crate::plan::search::prefilter::probes::{Probe, Probes};
use crate::plan::search::prefilter::teddy::{Teddy, Test};
use crate::plan::search::prefilter::{Filter, LeadIn, Method, Piece};
use crate::plan::tables::cells::Cells;

const HIT: &str = "fn hit(input: &[u8], at: usize) -> Option<usize>";

/// Declares what `filter` needs, and returns the code for the next range of positions from `at` on
/// that may begin a match.
pub(super) fn declare(scope: &mut Scope, filter: &Filter) -> Expr {
    let safe = safe_filter(scope, &filter.method);
    let is_probes = matches!(filter.method, Method::Probes(_));
    let hit = match &filter.teddy {
        Some(teddy) => {
            // Beside vector code, probes get the shortest inputs, and long ones only on old processors.
            let with_vectors =
                Targets::of_any(teddy.targets.iter().map(|target| target.architecture));
            let safe = match is_probes {
                true => block![
                    on_targets(with_vectors, return_("probes::find_near::<Probes>(input, at)")),
                    on_targets(Targets::ALL - with_vectors, value(safe)),
                ],
                false => safe.into(),
            };
            scope.declare(
                function(Signature::from(HIT).named("safe_hit"), safe).inline(Inline::Never),
            );
            inlined(HIT, block![vector_filter(scope, teddy), value("safe_hit(input, at)")])
        }
        None => function(HIT, safe).inline(if is_probes { Inline::Never } else { Inline::Hint }),
    };
    scope.declare(hit.doc("The first position from `at` on that passes the prefilter."));
    match filter.lead_in {
        LeadIn::Nothing => atom("hit(input, at).map(|found| found..found + 1)"),
        LeadIn::LineEnd => {
            if_else("at == 0", "Some(0..1)", "hit(input, at - 1).map(|found| found + 1..found + 2)")
        }
        LeadIn::Bytes { .. } => {
            let region = block![walk_back(scope, &filter.pieces), value("start..found + 1")];
            atom("hit(input, at)").method("map", [closure("found", region)])
        }
    }
}

/// The statements that walk back from `found` over each of `pieces`, to `start`.
fn walk_back(scope: &mut Scope, pieces: &[Piece]) -> Block {
    let mut walk = Block::default();
    let mut end = "found";
    for &(allowed, longest) in pieces {
        let cells = Cells::new((0..=255).map(|byte| usize::from(allowed.contains(byte))));
        let doc = "Whether each byte can be in a match before the part that the prefilter finds.";
        let is_allowed =
            binary(scope.by_byte("LEAD_IN", doc, &cells).cell("byte as usize"), "!=", 0u8);
        // A bound must be a `usize` on any target.
        let floor = match longest.filter(|&bytes| bytes < 1 << 15) {
            Some(bytes) => atom("at").method("max", [atom(end).method("saturating_sub", [bytes])]),
            None => atom("at"),
        };
        walk.push(let_(
            "start",
            call!("back_off::lead_in", closure("byte", is_allowed), "input", floor, end),
        ));
        end = "start";
    }
    walk
}

fn safe_filter(scope: &mut Scope, method: &Method) -> Expr {
    match method {
        Method::Probes(probes) => safe_probes(scope, probes),
        Method::LongRun { length, is_inside, ranges, wide } => {
            let find = generic("long_run::find", &[wide]);
            call!(find, *is_inside, byte_ranges(ranges), *length, "input", "at")
        }
        Method::PrefixHash { shape, map } => {
            let doc = "A bit for the hash of each way that a match can begin.";
            let map = scope.array("PREFIXES", doc, map).array;
            call!(
                "prefix_hash::find",
                borrow(map),
                format!("prefix_hash::{shape:?}"),
                "input",
                "at"
            )
        }
        Method::PairBuckets { classes, rows } => {
            let classes =
                scope.by_byte("PAIR_CLASSES", "The row of each first byte.", classes).array;
            let rows =
                scope.numbers("PAIR_ROWS", "The masks of the pairs of each row.", rows).array;
            let masks = call!("pair_buckets::masks", borrow(classes), borrow(rows));
            scope.declare(static_("PAIRS", "pair_buckets::Masks", masks));
            atom("pair_buckets::find(&PAIRS, input, at)")
        }
        Method::ShiftOr { symbols, wide } => {
            let rules_out = |byte| {
                let others = (0..).zip(symbols).filter(|(_, allowed)| !allowed.contains(byte));
                others.map(|(bit, _)| 1u64 << bit).sum()
            };
            let doc = "For each byte, the first symbols of a match that cannot have it.";
            let masks =
                scope.by_byte("RULED_OUT", doc, &Cells::words((0..=255).map(rules_out))).array;
            let find = if *wide { "shift_or::find_wide" } else { "shift_or::find" };
            call!(find, borrow(masks), symbols.len(), "input", "at")
        }
    }
}

/// The constant `OFFSETS` for these probes.
fn offsets<T>(tests: &[(usize, T)], gate: Option<usize>) -> Item {
    const_(
        "OFFSETS",
        "(usize, usize)",
        tuple([tests[tests.len() - 1].0, tests[gate.unwrap_or(0)].0]),
    )
}

/// Declares the type `name` for `tests`, of which `gate` has its loads aligned.
pub(super) fn declare_probe_type(
    scope: &mut Scope,
    name: &str,
    tests: &[Probe],
    gate: Option<usize>,
) {
    let distance = |(number, (offset, ranges)): (usize, &Probe)| {
        let position = if *offset == 0 { atom("at") } else { binary("at", "+", *offset) };
        let probed = atom("inputs").index(number).index(position);
        let gaps = ranges
            .iter()
            .map(|range| call!("probes::gap", &probed, byte(*range.start()), byte(*range.end())));
        gaps.reduce(|least, gap| least.method("min", [gap])).unwrap_or_else(|| atom("1"))
    };
    let distance = joined("|", tests.iter().enumerate().map(distance)).unwrap_or_else(|| atom("0"));
    let members = [
        offsets(tests, gate),
        const_("COUNT", "usize", tests.len()),
        const_("HAS_NEIGHBOURS", "bool", tests.windows(2).any(|pair| pair[0].0 + 1 == pair[1].0)),
        inlined("fn distance(inputs: [&[u8]; 4], at: usize) -> u8", distance),
    ];
    scope.implement("probes::Probes", name, members);
}

fn safe_probes(scope: &mut Scope, Probes { tests, gate }: &Probes) -> Expr {
    declare_probe_type(scope, "Probes", tests, *gate);
    if let Some(gate) = *gate {
        declare_probe_type(scope, "RareProbe", &tests[gate..=gate], None);
    }
    let skip = if gate.is_some() {
        "probes::skip_gated::<RareProbe, Probes>"
    } else {
        "probes::skip::<Probes>"
    };
    call!(
        "probes::find::<Probes>",
        inlined_closure("rest: &[u8]", call!(skip, "rest")),
        "input",
        "at"
    )
}

/// Declares what `teddy` needs, and returns the statements that try it.
fn vector_filter(scope: &mut Scope, Teddy { tests, targets }: &Teddy) -> Block {
    let mut bytes = Vec::new();
    let mut halves = Vec::new();
    for (offset, test) in tests {
        match test {
            Test::Byte(only) => bytes.push(tuple(exprs![*offset, byte(*only)])),
            Test::Halves(low, high) => {
                halves.push(tuple(exprs![*offset, array(*low), array(*high)]))
            }
        }
    }
    let members = [
        offsets(tests, None),
        const_("BYTES", "&'static [(usize, u8)]", borrow(array(bytes))),
        const_("HALVES", "&'static [(usize, [u8; 16], [u8; 16])]", borrow(array(halves))),
    ];
    scope.implement("teddy::Teddy", "Buckets", members);
    let reach = tests[tests.len() - 1].0;
    let attempt = |&target: &crate::runtime::arch::Target| {
        let call = VectorCall {
            least_input: (reach + target.level.least_load).into(),
            variable: "at",
            work: atom("teddy::find::<Buckets, _>(vector, input, at)"),
            result: atom("answer"),
        };
        call.attempt(target)
    };
    targets.iter().map(attempt).collect()
}
