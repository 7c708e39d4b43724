//! The searches that are timed, and how each cost follows from their times.

use std::collections::BTreeMap;

use regc_codegen::Kernel;

use crate::Result;
use crate::program::{Program, Search};
use crate::texts::{EVENTS, quiet, with_events, word_list};

/// The bytes in a step of the strided search, which are the most that a small DFA gets.
const STRIDE: f64 = 4.0;
/// The mean lengths of the two kinds of lead-in that are walked back over.
const SHORT_LEAD_IN: usize = 4;
const LONG_LEAD_IN: usize = 12;

/// Cycles, by the name of their constant.
type Costs = BTreeMap<&'static str, f64>;

pub fn searches() -> Vec<Search> {
    let factors = word_list(24).replace('|', "..|") + "..|[0-9]+not..|you...";
    vec![
        Search::new("plain", r"#\b", "none").with(|it| it.kernel(Kernel::Match)),
        Search::new("empty", "#*", "none"),
        Search::new("stepping", "[a-z]{8}", "stride").with(|it| it.kernel(Kernel::Stride)),
        Search::new("strided", "#[a-z]{3}", "length").with(|it| it.kernel(Kernel::Stride)),
        Search::new("reversed", "#[a-z]{3,4}", "reverse").with(|it| it.kernel(Kernel::Stride)),
        Search::new("one_byte", r"#\b", "probes: testing 1 byte at the start"),
        Search::new("two_bytes", "[#~]", "probes: testing 1 byte"),
        Search::new("one_range", "[#-%]", "probes: testing 1 byte"),
        Search::new("two_probes", "ts", "probes: testing 2 bytes"),
        Search::new("lead_in", r"[a-z]+#\b", "probes: testing 1 byte inside"),
        Search::new("teddy_byte", "#", "teddy: testing 1 byte").with(|it| it.simd(true)),
        Search::new("teddy_nibbles", "[#~]", "teddy: testing 1 byte").with(|it| it.simd(true)),
        Search::new("narrow", "[a-z]{8,13}", "shift_or"),
        Search::new("wide", r"\p{L}{8,13}", "shift_or"),
        Search::new("run_of_one_range", "[^,]{40,}", "long_run"),
        Search::new("run_of_three_ranges", "[^,;!]{40,}", "long_run"),
        Search::new("pairs", &factors, "pair_buckets"),
        Search::new("sparse_hash", &word_list(100), "prefix_hash: testing the hash of 4 bytes at"),
        Search::new("dense_hash", &word_list(400), "prefix_hash: testing the hash of 4 bytes at"),
    ]
}

/// Measures every cost that can be. `table` gives the value of a constant, for where a time also
/// holds a cost that cannot be measured by itself.
pub fn measure(program: &Program, table: impl Fn(&str) -> Result<f64>) -> Result<Costs> {
    let mut costs = Costs::new();
    measure_loops(program, table, &mut costs)?;
    measure_events(program, &mut costs)?;
    Ok(costs)
}

/// Times the loops, on text in which nothing is found.
fn measure_loops(
    program: &Program,
    table: impl Fn(&str) -> Result<f64>,
    costs: &mut Costs,
) -> Result<()> {
    let per_byte_of =
        |name, text: &str| -> Result<f64> { Ok(program.cycles(name, text)? / text.len() as f64) };
    let text = quiet('a'..='m');
    let per_byte = |name| per_byte_of(name, &text);

    costs.insert("PLAIN_LOOP", per_byte("plain")?);
    costs.insert("EMPTY_MATCH_LOOP", per_byte("empty")?);
    costs.insert("STRIDED_STEP", (per_byte("stepping")? - table("STRIDED_LOOP")?) * STRIDE);

    let one_byte = per_byte("one_byte")?;
    let byte = per_byte("two_bytes")? - one_byte;
    let load = per_byte("two_probes")? - one_byte - byte;
    costs.insert("PROBE_BYTE", byte);
    costs.insert("PROBE_RANGE", per_byte("one_range")? - one_byte + byte);
    costs.insert("PROBE_LOAD", load);
    costs.insert("PROBES_LOOP", one_byte - load - byte);
    costs.insert("TEDDY_BYTE", per_byte("teddy_byte")?);
    costs.insert("TEDDY_NIBBLES", per_byte("teddy_nibbles")?);

    costs.insert("SHIFT_OR_LOOP", per_byte("narrow")?);
    costs.insert("SHIFT_OR_WIDE_LOOP", per_byte_of("wide", &quiet('а'..='я'))?);
    let one_range = per_byte("run_of_one_range")?;
    let range = (per_byte("run_of_three_ranges")? - one_range) / 2.0;
    costs.insert("LONG_RUN_RANGE", range);
    costs.insert("LONG_RUN_LOOP", one_range - range);
    costs.insert("PAIR_BUCKETS_LOOP", per_byte("pairs")?);

    // These words are too short for a stride, so each byte is a sample. On a text of one letter
    // no sample collides, which would be another cost.
    let one_letter = quiet('a'..='a');
    let hash_loop = table("PREFIX_HASH_LOOP")?;
    costs.insert("PREFIX_HASH_SPARSE_SAMPLE", per_byte_of("sparse_hash", &one_letter)? - hash_loop);
    costs.insert("PREFIX_HASH_DENSE_SAMPLE", per_byte_of("dense_hash", &one_letter)? - hash_loop);
    Ok(())
}

/// Times the events: what each adds to the time for a text of the same length with none.
fn measure_events(program: &Program, costs: &mut Costs) -> Result<()> {
    let per_event = |name, text: &str| -> Result<f64> {
        let without_events = program.cycles(name, &" ".repeat(text.len()))?;
        Ok((program.cycles(name, text)? - without_events) / EVENTS as f64)
    };

    // A `#` before a space is a hit and a candidate, but no match of `#\b`.
    // The plain loop has a mispredicted exit of its own, which counts here as part of the start.
    // Where that is dearer than the exit of a prefilter, the second cost cannot be told apart.
    let failures = with_events(|_| "#".into());
    let failed_start = per_event("plain", &failures)?;
    let failed_hit = per_event("one_byte", &failures)?;
    costs.insert("FAILED_START", failed_start);
    costs.insert("PREFILTER_EXIT", failed_hit - failed_start);

    let walk = |mean_length: usize| -> Result<f64> {
        let text = with_events(|rng| "a".repeat(rng.usize(1..2 * mean_length)) + "#");
        Ok(per_event("lead_in", &text)? - failed_hit)
    };
    let short_walk = walk(SHORT_LEAD_IN)?;
    let per_byte = (walk(LONG_LEAD_IN)? - short_walk) / (LONG_LEAD_IN - SHORT_LEAD_IN) as f64;
    costs.insert("WALK_BACK_BYTE", per_byte);
    costs.insert("WALK_BACK", short_walk - per_byte * SHORT_LEAD_IN as f64);

    // Both patterns find these matches, but only one must read back for their starts. A stray `#`
    // keeps a match from beginning where its scan did.
    let matches = with_events(|rng| format!("# #{}", "a".repeat(rng.usize(3..=4))));
    let reverse_scan = per_event("reversed", &matches)? - per_event("strided", &matches)?;
    costs.insert("REVERSE_SCAN", reverse_scan);
    Ok(())
}
