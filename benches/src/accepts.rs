//! The inputs of whole-input matching.

use fastrand::Rng;
use regc_codegen::internals::{Input, MinDfa, MinId, Program};

use crate::compiling::minimal;
use crate::job::{Haystack, Job, Workload};
use crate::rows;
use crate::task::Work;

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

fn long(&(pattern, pieces): &(&str, &[&str]), rng: &mut Rng) -> Job {
    let (program, dfa) = minimal(Input::Pattern(pattern.into()));
    let mut input = if pieces.is_empty() { walk(&program, &dfa, MIB, rng) } else { String::new() };
    while input.len() < MIB {
        input += pieces[rng.usize(..pieces.len())];
    }
    Job::new(pattern, pattern, Work::Accepts, Haystack::whole(input.as_bytes()))
}

fn short(&(name, pattern): &(&str, &str), rng: &mut Rng) -> Job {
    let (program, dfa) = minimal(Input::Pattern(pattern.into()));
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
