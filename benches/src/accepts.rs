//! Whole-input matching against `regex`.

use fastrand::Rng;
use regc_codegen::internals::{MinDfa, MinId, Program};

use crate::compiling::minimal;
use crate::generated::{self, Entry};
use crate::report::{Report, Table, code, ratio};
use crate::rows;
use crate::timing::race;

const MIB: usize = 1 << 20;

/// A random ASCII string of the language: one of about `length` bytes, if there is one.
fn walk(program: &Program, dfa: &MinDfa, length: usize, rng: &mut Rng) -> String {
    let ascii =
        |class| program.alphabet().members(class).iter().take_while(|&symbol| symbol < 0x80);
    let options = |state: MinId| {
        dfa.edges(state)
            .iter()
            .flat_map(|edge| ascii(edge.class).map(|symbol| (char::from(symbol as u8), edge.to)))
            .collect::<Vec<_>>()
    };
    let (mut text, mut state) = (String::new(), dfa.start().expect("the language is not empty"));
    while text.len() < length || !dfa.is_accepting(state) {
        // Symbols that do not end the walk come first, until it is long enough.
        let mut choices = options(state);
        if text.len() < length && choices.iter().any(|choice| !dfa.edges(choice.1).is_empty()) {
            choices.retain(|choice| !dfa.edges(choice.1).is_empty());
        }
        let Some(&(c, next)) = rng.choice(&choices) else { break };
        text.push(c);
        state = next;
    }
    text
}

/// The seconds of `regex`, and the ratios of the safe and the SIMD code.
fn against_regex(pattern: &str, entries: [Entry; 2], inputs: &[&str]) -> (f64, [f64; 2]) {
    let regex = regex::Regex::new(&format!("^(?:{pattern})$")).expect("the row is valid");
    let peer = || inputs.iter().filter(|input| regex.is_match(input)).count();
    assert!(2 * peer() > inputs.len(), "most inputs of {pattern} must match");
    let times = race(
        pattern,
        [&peer as &dyn Fn() -> usize, &|| entries[0](inputs), &|| entries[1](inputs)],
    );
    (times[0], [times[0] / times[1], times[0] / times[2]])
}

pub fn run(report: &mut Report) {
    let rng = &mut Rng::with_seed(1);
    let mut table = Table::new(
        "`accepts` on 1 MiB",
        &["pattern", "states", "input", "regex GB/s", "safe", "`--simd`"],
    );
    for (&(pattern, pieces), &entries) in rows::LONG.iter().zip(generated::LONG) {
        let (program, dfa) = minimal(regc_codegen::internals::Input::Pattern(pattern.into()));
        let mut input =
            if pieces.is_empty() { walk(&program, &dfa, MIB, rng) } else { String::new() };
        while input.len() < MIB {
            input += pieces[rng.usize(..pieces.len())];
        }
        let (time, [safe, simd]) = against_regex(pattern, entries, &[&input]);
        let script = match input.chars().max() {
            Some('\u{800}'..) => "Chinese",
            Some('\u{400}'..) => "Cyrillic",
            Some('\u{80}'..) => "Latin",
            _ => "ASCII",
        };
        let states = dfa.state_count();
        table.row([
            code(pattern),
            states.to_string(),
            script.into(),
            format!("{:.2}", input.len() as f64 / time / 1e9),
            ratio(safe),
            ratio(simd),
        ]);
        report.bar("accepts on 1 MiB, against regex", pattern, [safe, simd]);
        if states <= 10 {
            report.least("`accepts`, up to 10 states, safe", 4.0, safe);
        }
        match states {
            ..=10 if program.alphabet().class_count() <= 4 => {
                report.least("`accepts`, up to 10 states and 4 classes, `--simd`", 10.0, simd)
            }
            ..=64 => report.least("`accepts`, up to 64 states, `--simd`", 3.0, simd),
            _ => {}
        }
        if states > 10 {
            report.least("`accepts`, more than 10 states, safe", 1.3, safe);
        }
    }
    report.add(table);

    let mut table = Table::new(
        "`accepts` on short inputs",
        &["pattern", "mean bytes", "regex ns", "safe", "`--simd`"],
    );
    for (&(name, pattern), &entries) in rows::SHORT.iter().zip(generated::SHORT) {
        let (program, dfa) = minimal(regc_codegen::internals::Input::Pattern(pattern.into()));
        let short_walks = std::iter::repeat_with(|| walk(&program, &dfa, rng.usize(8..24), rng))
            .filter(|input| input.len() <= 64);
        // One input in eight is spoiled at its end.
        let inputs: Vec<_> = short_walks
            .take(10_000)
            .enumerate()
            .map(|(number, input)| input + if number % 8 == 0 { "~" } else { "" })
            .collect();
        let (time, [safe, simd]) =
            against_regex(pattern, entries, &inputs.iter().map(String::as_str).collect::<Vec<_>>());
        let bytes = inputs.iter().map(String::len).sum::<usize>() / inputs.len();
        table.row([
            name.into(),
            bytes.to_string(),
            format!("{:.0}", time / inputs.len() as f64 * 1e9),
            ratio(safe),
            ratio(simd),
        ]);
        report.bar("accepts on short inputs, against regex", name, [safe, simd]);
        report.least("`accepts` on short inputs, safe and `--simd`", 3.0, safe.min(simd));
    }
    report.add(table);
}
