//! Writes the constructions and a run as JSON steps, which `player.js` shows on the pictures.
//!
//! A step has a `text`, and the *marks* for each picture that it is about, under the keys `nfa`,
//! `dfa` and `min`. Marks have these keys:
//!
//! | key | value |
//! |---|---|
//! | `from`, `to` | The states that the step leaves and reaches |
//! | `edges` | The edges that it takes, each as `[from, to]` |
//! | `beside` | Edges that appear with the step, but are not taken |
//! | `blocks`, `names` | In minimization, the block and the short name of each state |

use regc_backend::base::text::display;
use regc_backend::interpret::{Interpreter, SpannedSymbol};
use regc_subset::DfaId;
use regc_thompson::{Budget, ClassId, Id, Label, LimitError, NfaId};
use serde_json::{Value, json};

use super::rounds;
use crate::theory::fragments::{Fragment, fragments};
use crate::theory::lesson::{Lesson, StepLine};
use crate::view::View;

/// The most symbols of a run.
const LONGEST_RUN: usize = 300;

/// How a step comes to its DFA state, unless it is the first step.
#[derive(Clone, Copy)]
struct Origin {
    /// The state that is left, or `None` for the dead state.
    state: Option<DfaId>,
    /// The class of the symbol that is read.
    class: ClassId,
}

/// Returns the steps of Thompson's construction, one for each subexpression.
pub(crate) fn thompson(lesson: &Lesson, budget: &mut Budget) -> Result<Vec<Value>, LimitError> {
    let mut steps = Vec::new();
    for Fragment { states, text, rule } in fragments(lesson.program, &lesson.labels, budget)? {
        // The edges that leave the last state belong to another fragment.
        let sources: Vec<_> = (*states.start()..*states.end()).collect();
        let edges = nfa_edges(lesson, &sources, |_| true);
        let marks = json!({"from": [], "to": Vec::from_iter(states), "edges": edges});
        steps.push(json!({"text": format!("{text}: {rule}"), "nfa": marks}));
    }
    Ok(steps)
}

/// Returns the steps of the subset construction: the start, and then one for each cell of the DFA.
pub(crate) fn subsets(lesson: &Lesson) -> Vec<Value> {
    let dead = lesson.stages.dfa.state_count();
    let mut steps = vec![json!({
        "text": lesson.start_line(),
        "nfa": nfa_marks(lesson, None, Some(DfaId::new(0))),
        "dfa": dfa_marks(None, 0, Some(dead)),
    })];
    for step in &lesson.steps {
        let StepLine { equation, remark } = lesson.step_line(step);
        let origin = Origin { state: Some(step.from), class: step.class };
        steps.push(json!({
            "text": format!("{equation}    {remark}").trim_end(),
            "nfa": nfa_marks(lesson, Some(origin), step.to),
            "dfa": dfa_marks(Some(step.from.index()), step.to.map_or(dead, Id::index), Some(dead)),
        }));
    }
    steps
}

/// Returns a step for each round of minimization, and one for the round that changes nothing. Each
/// also has a `detail`, with the table of pairs and the legend.
pub(crate) fn minimization(lesson: &Lesson) -> Vec<Value> {
    let Some(refinement) = &lesson.refinement else { return Vec::new() };
    let names = lesson.short_names();
    let last = refinement.rounds.len();
    let mut steps = Vec::new();
    for round in 0..=last {
        let why = match round {
            0 => "the accepting states are parted from the others",
            _ if round == last => "nothing changes, so each block is one state of the minimal DFA",
            _ => "two states are parted if a symbol leads them into different blocks",
        };
        let mut detail = String::new();
        if rounds::has_triangle(lesson, &names) {
            let unmarked = if round == last { "=" } else { "·" };
            let table = rounds::triangle(refinement, round, &names, unmarked);
            detail += &format!("The round that parts each pair:\n\n{table}\n");
        }
        detail += &rounds::legend(lesson, &names);
        let shown = round.min(last - 1);
        let partition = rounds::partition(refinement, shown, &names);
        let blocks = &refinement.rounds[shown];
        steps.push(json!({
            "text": format!("round {round}: {partition}\n{why}"),
            "detail": detail,
            "dfa": {"from": [], "to": [], "edges": [], "blocks": blocks, "names": names},
        }));
    }
    steps
}

/// Returns the steps of all three automata on `string`: the start, and then one for each symbol.
pub(crate) fn run(lesson: &Lesson, string: &[u8]) -> Vec<Value> {
    let dfa = &lesson.stages.dfa;
    let mut state = dfa.start();
    let mut steps = vec![run_step(lesson, b"", None, state)];
    for SpannedSymbol { symbol, span } in
        Interpreter(lesson.program).symbols(string).take(LONGEST_RUN)
    {
        let class = lesson.program.alphabet().class_of(symbol);
        let origin = Origin { state, class };
        state = state.and_then(|state| dfa.delta(state, class));
        steps.push(run_step(lesson, &string[..span.end], Some(origin), state));
    }
    steps
}

/// Returns the step of a run that has `read` a prefix of its string, and is then in the state `to`.
fn run_step(lesson: &Lesson, read: &[u8], origin: Option<Origin>, to: Option<DfaId>) -> Value {
    let stages = lesson.stages;
    // In a view, the dead state has the number after the last live one.
    let dfa_row = |state: Option<DfaId>| state.map_or(stages.dfa.state_count(), Id::index);
    let min_row = |state: Option<DfaId>| {
        let merged = state.and_then(|state| stages.merged[state.index()]);
        merged.map_or(stages.min.state_count(), Id::index)
    };
    let text = format!(
        "after {}: {} in the DFA, {} in the minimal DFA",
        display(read),
        row_label(&lesson.dfa, dfa_row(to)),
        row_label(&lesson.min, min_row(to))
    );
    json!({
        "text": text,
        "nfa": nfa_marks(lesson, origin, to),
        "dfa": dfa_marks(origin.map(|origin| dfa_row(origin.state)), dfa_row(to), None),
        "min": dfa_marks(origin.map(|origin| min_row(origin.state)), min_row(to), None),
    })
}

/// Returns the label of `row`, which may have been cut, or be a dead state that is not shown.
fn row_label(view: &View, row: usize) -> &str {
    match view.rows.get(row) {
        Some(row) => &row.label,
        None if row < view.state_count => "…",
        None => "∅",
    }
}

/// Returns the marks on the ε-NFA for a step from the subset of `origin` to that of `to`.
fn nfa_marks(lesson: &Lesson, origin: Option<Origin>, to: Option<DfaId>) -> Value {
    let from = drawn_members(lesson, origin.and_then(|origin| origin.state));
    let to = drawn_members(lesson, to);
    let mut edges = Vec::new();
    if let Some(Origin { class, .. }) = origin {
        let alphabet = lesson.program.alphabet();
        let reads_class =
            |label| matches!(label, Label::Set(set) if alphabet.classes(set).contains(&class));
        edges = nfa_edges(lesson, &from, reads_class);
    }
    // The closure follows the ε-edges of the states that are reached, and of no others.
    edges.extend(nfa_edges(lesson, &to, |label| matches!(label, Label::Epsilon | Label::Tag(_))));
    json!({"from": from, "to": to, "edges": edges})
}

/// Returns the NFA states in the subset of `state` that the picture has.
fn drawn_members(lesson: &Lesson, state: Option<DfaId>) -> Vec<usize> {
    let Some(subset) = state.and_then(|state| lesson.subsets.get(state.index())) else {
        return Vec::new();
    };
    let members = subset.iter().map(|member| member.index());
    members.filter(|&member| member < lesson.nfa.rows.len()).collect()
}

/// Returns the edges of the NFA states `sources` whose label `is_taken`.
fn nfa_edges(lesson: &Lesson, sources: &[usize], is_taken: impl Fn(Label) -> bool) -> Vec<Value> {
    let mut edges = Vec::new();
    for &from in sources {
        for edge in lesson.program.nfa.edges(NfaId::new(from)) {
            if is_taken(edge.label) {
                edges.push(json!([from, edge.to.index()]));
            }
        }
    }
    edges
}

/// Returns the marks on a DFA for a step between two of its rows. No step expands the `dead` row,
/// so its loop appears as soon as it is reached.
fn dfa_marks(from: Option<usize>, to: usize, dead: Option<usize>) -> Value {
    let edges = from.map_or(json!([]), |from| json!([[from, to]]));
    let beside = if dead == Some(to) { json!([[to, to]]) } else { json!([]) };
    json!({"from": from.as_slice(), "to": [to], "edges": edges, "beside": beside})
}
