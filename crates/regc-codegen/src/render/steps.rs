//! The constructions and a run as steps, which `player.js` shows on the pictures.
//!
//! A step has a `text`. For each picture that it is about, it has the states that it leads `from` and
//! `to`, and the `edges` that it takes.

use regc_subset::DfaId;
use regc_thompson::{Budget, ClassId, Id, Label, LimitError, NfaId};
use serde_json::{Value, json};

use super::rounds;
use crate::base::text::display;
use crate::interpret::Interpreter;
use crate::theory::fragments::{Fragment, fragments};
use crate::theory::lesson::Lesson;
use crate::view::{Column, View};

/// The most symbols of a run.
const LONGEST_RUN: usize = 300;

fn numbers(states: &[NfaId]) -> Vec<usize> {
    states.iter().map(|state| state.index()).collect()
}

/// The marks on the ε-NFA for the move from one subset to another, on `class` or at the start.
fn on_nfa(
    lesson: &Lesson,
    from: Option<DfaId>,
    class: Option<ClassId>,
    to: Option<DfaId>,
) -> Value {
    let (nfa, alphabet) = (&lesson.program.nfa, lesson.program.alphabet());
    let [from, to] = [from, to].map(|state| {
        state.and_then(|state| lesson.subsets.get(state.index())).map_or(&[][..], Vec::as_slice)
    });
    let shown = |states: &[NfaId]| {
        states
            .iter()
            .copied()
            .filter(|state| state.index() < lesson.nfa.rows.len())
            .collect::<Vec<_>>()
    };
    let taken = |states: &[NfaId], is_taken: &dyn Fn(Label) -> bool| -> Vec<_> {
        let edges = shown(states)
            .into_iter()
            .flat_map(|state| nfa.edges(state).iter().map(move |edge| (state, edge)));
        edges
            .filter(|(_, edge)| is_taken(edge.label))
            .map(|(state, edge)| [state.index(), edge.to.index()])
            .collect()
    };
    let reads = |label| matches!((label, class), (Label::Set(set), Some(class)) if alphabet.classes(set).contains(&class));
    // The closure follows the ε-edges of the states that are reached, and of no others.
    let edges =
        [taken(from, &reads), taken(to, &|label| matches!(label, Label::Epsilon | Label::Tag(_)))]
            .concat();
    json!({"from": numbers(&shown(from)), "to": numbers(&shown(to)), "edges": edges})
}

/// The marks on a DFA for the move between two of its rows. The dead state brings its loop along.
fn on_dfa(from: Option<usize>, to: usize, dead: Option<usize>) -> Value {
    let edges: Vec<_> = from.map(|from| [from, to]).into_iter().collect();
    json!({"from": Vec::from_iter(from), "to": [to], "edges": edges, "beside": Vec::from_iter(dead.filter(|&dead| dead == to).map(|dead| [dead, dead]))})
}

pub(crate) fn thompson(lesson: &Lesson, budget: &mut Budget) -> Result<Vec<Value>, LimitError> {
    let step = |fragment: Fragment| {
        let (first, last) = fragment.states.clone().into_inner();
        let edges = (first..last).flat_map(|state| {
            lesson
                .program
                .nfa
                .edges(NfaId::new(state))
                .iter()
                .map(move |edge| [state, edge.to.index()])
        });
        let marks = json!({"from": [], "to": Vec::from_iter(fragment.states), "edges": Vec::from_iter(edges)});
        json!({"text": format!("{}: {}", fragment.text, fragment.rule), "nfa": marks})
    };
    Ok(fragments(lesson.program, &lesson.labels, budget)?.into_iter().map(step).collect())
}

pub(crate) fn subsets(lesson: &Lesson) -> Vec<Value> {
    let dead = lesson.stages.dfa.state_count();
    let start = json!({"text": lesson.start_line(), "nfa": on_nfa(lesson, None, None, Some(DfaId::new(0))), "dfa": on_dfa(None, 0, Some(dead))});
    let steps = lesson.steps.iter().map(|step| {
        let class = match &lesson.dfa.columns[step.column] {
            Column::Symbols(set) => Some(lesson.program.alphabet().class_of(set.ranges()[0].0)),
            _ => None,
        };
        json!({
            "text": lesson.step_line(step).join("    ").trim_end(),
            "nfa": on_nfa(lesson, Some(step.from), class, step.to),
            "dfa": on_dfa(Some(step.from.index()), step.to.map_or(dead, Id::index), Some(dead)),
        })
    });
    std::iter::once(start).chain(steps).collect()
}

/// Each of these also has the `blocks` and the short `names` of the states, and a `detail`.
pub(crate) fn minimization(lesson: &Lesson) -> Vec<Value> {
    let Some(refinement) = &lesson.refinement else { return Vec::new() };
    let (names, count) = (lesson.short_names(), refinement.rounds.len());
    let step = |round: usize| {
        let (shown, unmarked) = if round == count { (count - 1, "=") } else { (round, "·") };
        let why = match round {
            0 => "the accepting states are parted from the others",
            _ if round == count => "nothing changes, so each block is one state of the minimal DFA",
            _ => "two states are parted if a symbol leads them into different blocks",
        };
        let triangle = rounds::has_triangle(lesson, &names)
            .then(|| rounds::triangle(refinement, round, &names, unmarked));
        let triangle =
            triangle.map(|table| format!("The round that parts each pair:\n\n{table}\n"));
        json!({
            "text": format!("round {round}: {}\n{why}", rounds::partition(refinement, shown, &names)),
            "detail": triangle.unwrap_or_default() + &rounds::legend(lesson, &names),
            "dfa": {"from": [], "to": [], "edges": [], "blocks": refinement.rounds[shown], "names": names},
        })
    };
    (0..=count).map(step).collect()
}

/// The run of all three automata on `string`.
pub(crate) fn run(lesson: &Lesson, string: &[u8]) -> Vec<Value> {
    let (stages, mut steps) = (lesson.stages, Vec::new());
    let in_dfa = |state: Option<DfaId>| state.map_or(stages.dfa.state_count(), Id::index);
    let in_min = |state: Option<DfaId>| {
        state
            .and_then(|state| stages.merged[state.index()])
            .map_or(stages.min.state_count(), Id::index)
    };
    let label = |view: &View, row: usize| {
        view.rows
            .get(row)
            .map_or(if row < view.state_count { "…" } else { "∅" }, |row| &row.label)
            .to_string()
    };
    let mut push = |read: usize, from: Option<Option<DfaId>>, class, to: Option<DfaId>| {
        let text = format!(
            "after {}: {} in the DFA, {} in the minimal DFA",
            display(&string[..read]),
            label(&lesson.dfa, in_dfa(to)),
            label(&lesson.min, in_min(to))
        );
        steps.push(json!({
            "text": text,
            "nfa": on_nfa(lesson, from.flatten(), class, to),
            "dfa": on_dfa(from.map(in_dfa), in_dfa(to), None),
            "min": on_dfa(from.map(in_min), in_min(to), None),
        }));
    };
    let mut state = stages.dfa.start();
    push(0, None, None, state);
    for (symbol, span) in Interpreter(lesson.program).symbols(string).take(LONGEST_RUN) {
        let class = lesson.program.alphabet().class_of(symbol);
        let next = state.and_then(|state| stages.dfa.delta(state, class));
        push(span.end, Some(std::mem::replace(&mut state, next)), Some(class), next);
    }
    steps
}
