//! The inputs of whole-input matching.

use fastrand::Rng;
use regc_codegen::internals::{Input, MinDfa, MinId, Program};

use crate::compiling::{Minimal, minimal};
use crate::job::{Haystack, Job, Workload};
use crate::rows;
use crate::task::Work;

const MIB: usize = 1 << 20;

/// A step of a walk through a DFA.
struct Step {
    c: char,
    to: MinId,
}

/// A random ASCII string of the language: one of about `length` bytes, if there is one.
fn walk(program: &Program, dfa: &MinDfa, length: usize, rng: &mut Rng) -> String {
    let ascii =
        |class| program.alphabet().members(class).iter().take_while(|&symbol| symbol < 0x80);
    let steps_from = |state: MinId| {
        let mut steps = Vec::new();
        for edge in dfa.edges(state) {
            steps.extend(
                ascii(edge.class).map(|symbol| Step { c: char::from(symbol as u8), to: edge.to }),
            );
        }
        steps
    };
    let can_go_on = |step: &Step| !dfa.edges(step.to).is_empty();
    let mut text = String::new();
    let mut state = dfa.start().expect("the language is not empty");
    while text.len() < length || !dfa.is_accepting(state) {
        // Symbols that do not end the walk come first, until it is long enough.
        let mut steps = steps_from(state);
        if text.len() < length && steps.iter().any(can_go_on) {
            steps.retain(can_go_on);
        }
        let Some(step) = rng.choice(&steps) else { break };
        text.push(step.c);
        state = step.to;
    }
    text
}

fn long(&rows::Long { pattern, pieces }: &rows::Long, rng: &mut Rng) -> Job {
    let Minimal { program, dfa } = minimal(Input::Pattern(pattern.into()));
    let mut input = if pieces.is_empty() { walk(&program, &dfa, MIB, rng) } else { String::new() };
    while input.len() < MIB {
        input += pieces[rng.usize(..pieces.len())];
    }
    Job::new(pattern, pattern, Work::Accepts, Haystack::whole(input.as_bytes()))
}

fn short(&rows::Short { name, pattern }: &rows::Short, rng: &mut Rng) -> Job {
    let Minimal { program, dfa } = minimal(Input::Pattern(pattern.into()));
    let walks = std::iter::repeat_with(|| walk(&program, &dfa, rng.usize(8..24), rng));
    // One input in eight is spoiled at its end.
    let lines: String = (0..10_000)
        .zip(walks.filter(|input| input.len() <= 64))
        .map(|(number, input)| input + if number % 8 == 0 { "~\n" } else { "\n" })
        .collect();
    Job::new(name, pattern, Work::Accepts, Haystack::lines(lines.as_bytes()))
}

pub fn workloads() -> [Workload; 2] {
    let rng = &mut Rng::with_seed(1);
    [
        ("accepts, 1 MiB", rows::LONG.iter().map(|row| long(row, rng)).collect()),
        ("accepts, short inputs", rows::SHORT.iter().map(|row| short(row, rng)).collect()),
    ]
    .map(|(kind, jobs)| Workload { kind: kind.into(), jobs })
}
