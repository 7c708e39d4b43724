//! Writes a lesson as text, in four sections: the ε-NFA, its ε-closures, the subset construction
//! and minimization.

use regc_backend::base::text::{counted, display, excerpt};
use regc_backend::dfa::paths::spell_classes;
use regc_backend::dfa::{MinDfa, MinId};
use regc_backend::source::Content;
use regc_subset::{DfaId, EpsilonClosure, path_to};
use regc_thompson::{Budget, ClassId, Id, Interner, LimitError};

use crate::theory::lesson::{Lesson, StepLine};
use crate::view::{Column, View, abridged, align, cut_note, quote_name};

/// The most states of the minimal DFA whose pairs are listed, in an explanation that is cut.
const MOST_COMPARED: usize = 12;

/// Returns the text of `lesson`.
pub fn write(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let sections = [
        format!("1. The ε-NFA\n\n{}", automaton(lesson, budget)?),
        format!("2. The ε-closures\n\n{}", closures(lesson, budget)?),
        format!("3. The subset construction\n\n{}", construction(lesson, budget)?),
        format!("4. Minimization\n\n{}", minimization(lesson, budget)?),
    ];
    Ok(sections.join("\n"))
}

fn table(lesson: &Lesson, view: &View, budget: &Budget) -> Result<String, LimitError> {
    view.table(&lesson.labels, lesson.most_columns(), budget)
}

/// Writes the ε-NFA as the textbook's five-tuple, with its table.
fn automaton(lesson: &Lesson, budget: &Budget) -> Result<String, LimitError> {
    let program = lesson.program;
    let nfa = &program.nfa;
    let origin = match program.content {
        Content::Pattern(_) => format!(
            "Thompson's construction on {} gives",
            excerpt(program.document.text.trim_end(), 200)
        ),
        _ => "The file gives".into(),
    };
    let sets = lesson.nfa.columns.iter().filter_map(Column::symbols);
    let symbols = abridged(sets.map(|set| lesson.labels.short(set)), lesson.most);
    let sigma = if program.universe.sigma.is_some() {
        ""
    } else {
        "all of Unicode, of which the edges read "
    };
    let start = match nfa.entries()[0][..] {
        [only] => format!("s = {}", quote_name(&program.state_name(only))),
        ref several => format!("s = any of {}", lesson.set(several)),
    };
    let accepting: Vec<_> = nfa.states().filter(|&state| nfa.is_accepting(state)).collect();
    Ok(format!(
        "{origin} N = (Q, Σ, δ, s, F), where\n\nQ = {}\nΣ = {sigma}{{{}}}\n{start}\nF = {}\n\n{}",
        lesson.set(&nfa.states().collect::<Vec<_>>()),
        symbols.join(","),
        lesson.set(&accepting),
        table(lesson, &lesson.nfa, budget)?,
    ))
}

fn closures(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let nfa = &lesson.program.nfa;
    let mut text =
        "E(q) is the set of states that ε-edges lead to from q, with q itself.\n".to_string();
    if nfa.has_assertions() {
        text += "An assertion is crossed later, when the symbols on both of its sides are known.\n";
    }
    text.push('\n');
    let mut closure = EpsilonClosure::new(nfa);
    for (state, row) in nfa.states().zip(&lesson.nfa.rows) {
        let states = closure.of([state], None);
        budget.spend(10 * states.len())?;
        budget.hold(16 * states.len().min(lesson.most))?;
        text += &format!("E({}) = {}\n", row.label, lesson.set(states));
    }
    Ok(text + &cut_note(nfa.state_count(), lesson.nfa.rows.len(), "more state"))
}

/// Writes each step of the subset construction, the accepting subsets, and the table of the DFA.
fn construction(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let mut lines = Vec::new();
    for step in &lesson.steps {
        let StepLine { equation, remark } = lesson.step_line(step);
        budget.spend(10 * equation.len())?;
        budget.hold(4 * equation.len())?;
        lines.push(vec![equation, remark]);
    }
    let mut text =
        "δ(S, a) is the ε-closure of the states that an a-edge leads to from S.\n\n".to_string();
    text += &format!("{}\n\n{}", lesson.start_line(), align(&lines));
    text += &cut_note(lesson.stages.dfa.state_count(), lesson.most, "more subset");
    text += &format!("\n{}\n", accepting_subsets(lesson));
    Ok(text + &table(lesson, &lesson.dfa, budget)?)
}

fn accepting_subsets(lesson: &Lesson) -> String {
    let dfa = &lesson.stages.dfa;
    let mut list = String::new();
    for state in dfa.states().take(lesson.most).filter(|&state| dfa.is_accepting(state)) {
        let name = if lesson.uses_letters() { lesson.name(state) + " = " } else { String::new() };
        list += &format!("  {name}{}\n", lesson.subset(state));
    }
    if list.is_empty() {
        list += "  none of these\n";
    }
    let criterion = if lesson.program.nfa.has_assertions() {
        "that reach a state of F at the end of the input"
    } else {
        "that hold a state of F"
    };
    format!("The accepting subsets are those {criterion}:\n\n{list}")
}

fn minimization(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let mut text = super::rounds::write(lesson, budget)?;
    text += &merges(lesson);
    text += &distinguishing_suffixes(lesson, budget)?;
    let size = counted(lesson.stages.min.state_count(), "state");
    text += &format!("\nThe minimal DFA has {size}, without ∅:\n\n");
    Ok(text + &table(lesson, &lesson.min, budget)?)
}

/// Says which states of the DFA are dead, and which make up each state of the minimal DFA.
fn merges(lesson: &Lesson) -> String {
    let min = &lesson.stages.min;
    let merged = &lesson.stages.merged;
    let shown = min.state_count().min(lesson.most);
    let mut dead_states = Vec::new();
    let mut members = vec![Vec::new(); shown];
    for state in DfaId::first(merged.len()) {
        match merged[state.index()] {
            None => dead_states.push(state),
            Some(into) if into.index() < shown => members[into.index()].push(state),
            Some(_) => {}
        }
    }

    let mut text = String::new();
    if !dead_states.is_empty() {
        text += &format!(
            "No string is accepted from {}: that is the dead state ∅, which is not counted.\n",
            state_list(lesson, &dead_states)
        );
    }
    let has_merges = merged.iter().flatten().count() > min.state_count();
    text += if has_merges {
        "States from which the same strings are accepted are merged:\n\n"
    } else {
        "No two states accept the same strings, so none are merged.\n"
    };
    let mut lines = Vec::new();
    for (states, row) in members.iter().zip(&lesson.min.rows) {
        let list = state_list(lesson, states);
        // Without merges, a line is needed only for a state that changes its name.
        if has_merges || list != row.label {
            let verb = if states.len() > 1 { "merges" } else { "is" };
            lines.push(vec![row.label.clone(), verb.into(), list]);
        }
    }
    text + &align(&lines) + &cut_note(min.state_count(), shown, "more state")
}

/// Lists those of `states` that the lesson has introduced, and `…` for the others.
fn state_list(lesson: &Lesson, states: &[DfaId]) -> String {
    let introduced = states.iter().filter(|state| state.index() < lesson.subsets.len());
    let mut names: Vec<_> = introduced.take(lesson.most).map(|&state| lesson.name(state)).collect();
    if names.len() < states.len() {
        names.push("…".into());
    }
    names.join(", ")
}

/// Shows that no more states can be merged, by a suffix for each pair of minimal states.
fn distinguishing_suffixes(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let min = &lesson.stages.min;
    let most = if lesson.most == usize::MAX { usize::MAX } else { lesson.most.min(MOST_COMPARED) };
    let compared = min.state_count().min(most);
    let mut lines = Vec::new();
    for first in 0..compared {
        for second in first + 1..compared {
            let witness = distinguish(min, MinId::new(first), MinId::new(second), budget)?;
            let suffix = display(&spell_classes(&witness.suffix, lesson.program.alphabet()));
            let suffix = excerpt(&suffix, lesson.most.saturating_mul(2));
            budget.hold(300 + 2 * suffix.len())?;
            lines.push(vec![
                format!("{} ≠ {}", lesson.min.label(first), lesson.min.label(second)),
                suffix,
                format!("accepted only from {}", lesson.min.label(witness.accepted_from.index())),
            ]);
        }
    }
    if lines.is_empty() {
        return Ok(String::new());
    }
    let cut = cut_note(min.state_count(), compared, "more state");
    Ok(format!("\nA suffix tells each remaining pair apart:\n\n{}{cut}", align(&lines)))
}

/// A string that is accepted from just one of two states.
struct Witness {
    suffix: Vec<ClassId>,
    accepted_from: MinId,
}

/// Returns a shortest witness for two different states of a minimal DFA, by a breadth-first search
/// over pairs of states. In a pair, `None` is the dead state.
fn distinguish(
    dfa: &MinDfa,
    first: MinId,
    second: MinId,
    budget: &mut Budget,
) -> Result<Witness, LimitError> {
    // The interner numbers the pairs as they are found, and so is also the queue.
    let mut pairs = Interner::starting_with([Some(first), Some(second)]);
    // For each pair, the pair and the class that it was reached by, as `path_to` takes them.
    let mut parents = vec![None];
    for current in 0.. {
        let pair = pairs.values()[current];
        let accepts = pair.map(|state| state.is_some_and(|state| dfa.is_accepting(state)));
        if accepts[0] != accepts[1] {
            let suffix = path_to(current, |number| parents[number]);
            return Ok(Witness { suffix, accepted_from: if accepts[0] { first } else { second } });
        }
        let edges = pair.iter().flatten().flat_map(|&state| dfa.edges(state));
        let mut classes: Vec<_> = edges.map(|edge| edge.class).collect();
        classes.sort_unstable();
        budget.spend(20 * classes.len())?;
        budget.fit(60 * parents.len())?;
        for class in classes {
            let successors = pair.map(|state| dfa.delta(state?, class));
            if successors[0] != successors[1] && pairs.intern(successors) == parents.len() {
                parents.push(Some((current, class)));
            }
        }
    }
    unreachable!("two states of a minimal DFA differ on some string")
}
