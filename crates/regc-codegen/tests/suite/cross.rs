//! The vector code of other architectures against the same oracles. `just cross` runs these.

use regc_codegen::{Builder, Kernel};

use crate::support::emitted::{Case, Machine, differences_on};
use crate::support::plans::{has, missing, record_level};
use crate::support::size::Size;
use crate::{differential, filters, kernels, lexers};

fn vectorized(case: Case) -> Case {
    Case { builder: case.builder.simd(true), ..case }
}

/// Cases for each runtime module that has the vectors of `level`.
fn cases(level: &str) -> Vec<Case> {
    let has_vectors = |builder: &Builder| has(builder, "teddy") || has(builder, "vector_skip");
    let searches = (differential::plan_cases(Size::Long).into_iter())
        .chain((0..12).map(filters::literals_case))
        .chain((0..60).map(|seed| differential::random_cases(seed).into_iter().next().unwrap()))
        .chain((0..8).map(lexers::run_case));
    let mut cases: Vec<_> =
        searches.map(vectorized).filter(|case| has_vectors(&case.builder)).collect();
    for case in kernels::planned_cases(Size::Long) {
        for kernel in [Kernel::Classify, Kernel::Shuffle] {
            let builder = case.builder.clone().kernel(kernel);
            if builder.generate().is_ok_and(|code| code.contains(&format!("{level}::run("))) {
                let name = format!("{} ({kernel:?})", case.name);
                let expected = case.expected.clone();
                cases.push(Case { name, builder, asker: case.asker, expected });
            }
        }
    }
    let modules = ["teddy", "vector_skip", "runs", "classify", "shuffle"];
    assert_eq!(missing(cases.iter().map(|case| &case.builder), &modules), [""; 0]);
    cases
}

/// `sabotage` replaces an instruction of `level`, which must show in the answers.
fn assert_agrees(architecture: &'static str, level: &str, sabotage: [&str; 2]) {
    let machine = Machine::Other(architecture);
    let cases = cases(level);
    let differences = differences_on(machine, |library| library, &cases, true);
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    let broken = |library: String| library.replace(sabotage[0], sabotage[1]);
    assert_eq!(differences_on(machine, broken, &cases[..1], false).len(), 1);
}

#[test]
#[ignore = "needs the tools of `just cross`"]
fn neon_agrees_with_the_oracles() {
    assert_agrees("aarch64", "neon", ["vtstq_u8(", "veorq_u8("]);
    record_level("NEON", Some("under qemu"));
}

#[test]
#[ignore = "needs the tools of `just cross`"]
fn simd128_agrees_with_the_oracles() {
    assert_agrees("wasm32", "simd128", ["u8x16_ne(", "u8x16_lt("]);
    record_level("WebAssembly's vectors", Some("in Node.js"));
}
