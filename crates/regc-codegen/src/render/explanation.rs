//! The explanation as text.

use regc_subset::{DfaId, EpsilonClosure, path_to};
use regc_thompson::{Budget, ClassId, Id, Interner, LimitError};

use crate::base::text::display;
use crate::base::text::{counted, excerpt};
use crate::dfa::paths::spell_classes;
use crate::dfa::{MinDfa, MinId};
use crate::source::Content;
use crate::theory::lesson::Lesson;
use crate::view::{Column, View, align, quote_name};

/// The states of the minimal DFA whose pairs are listed in an explanation that is cut.
const MOST_COMPARED: usize = 12;

/// The four sections of `lesson`.
pub fn write(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let sections = [
        ("The ε-NFA", automaton(lesson, budget)?),
        ("The ε-closures", closures(lesson, budget)?),
        ("The subset construction", construction(lesson, budget)?),
        ("Minimization", minimization(lesson, budget)?),
    ];
    Ok((1..)
        .zip(sections)
        .map(|(number, (title, body))| format!("{number}. {title}\n\n{body}"))
        .collect::<Vec<_>>()
        .join("\n"))
}

fn table(lesson: &Lesson, view: &View, budget: &Budget) -> Result<String, LimitError> {
    view.table(&lesson.labels, lesson.most_columns(), budget)
}

fn cut_note(total: usize, shown: usize, noun: &str) -> String {
    if total <= shown {
        String::new()
    } else {
        format!("… and {}; pass --full to see everything\n", counted(total - shown, noun))
    }
}

fn automaton(lesson: &Lesson, budget: &Budget) -> Result<String, LimitError> {
    let (program, nfa) = (lesson.program, &lesson.program.nfa);
    let origin = match program.content {
        Content::Pattern(_) => format!(
            "Thompson's construction on {} gives",
            excerpt(program.document.text.trim_end(), 200)
        ),
        _ => "The file gives".into(),
    };
    let symbols = lesson.nfa.columns.iter().filter_map(|column| {
        if let Column::Symbols(set) = column { Some(lesson.labels.short(set)) } else { None }
    });
    let mut symbols: Vec<_> = symbols.take(lesson.most.saturating_add(1)).collect();
    symbols.iter_mut().skip(lesson.most).for_each(|last| *last = "…".into());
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
        budget.spend(10 * states.len()).and(budget.hold(16 * states.len().min(lesson.most)))?;
        text += &format!("E({}) = {}\n", row.label, lesson.set(states));
    }
    Ok(text + &cut_note(nfa.state_count(), lesson.nfa.rows.len(), "more state"))
}

fn construction(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let dfa = &lesson.stages.dfa;
    let mut lines = Vec::new();
    for step in &lesson.steps {
        let line = lesson.step_line(step);
        budget.spend(10 * line[0].len()).and(budget.hold(4 * line[0].len()))?;
        lines.push(line.to_vec());
    }
    let accepting = dfa.states().take(lesson.most).filter(|&state| dfa.is_accepting(state));
    let accepting: Vec<_> = accepting
        .map(|state| {
            if lesson.uses_letters() {
                format!("  {} = {}\n", lesson.name(state), lesson.subset(state))
            } else {
                format!("  {}\n", lesson.subset(state))
            }
        })
        .collect();
    let criterion = if lesson.program.nfa.has_assertions() {
        "that reach a state of F at the end of the input"
    } else {
        "that hold a state of F"
    };
    Ok(format!(
        "δ(S, a) is the ε-closure of the states that an a-edge leads to from S.\n\n{}\n\n{}{}\nThe accepting subsets are those {criterion}:\n\n{}\n{}",
        lesson.start_line(),
        align(&lines),
        cut_note(dfa.state_count(), lesson.most, "more subset"),
        if accepting.is_empty() { "  none of these\n".into() } else { accepting.concat() },
        table(lesson, &lesson.dfa, budget)?,
    ))
}

fn minimization(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let (min, merged) = (&lesson.stages.min, &lesson.stages.merged);
    let shown = min.state_count().min(lesson.most);
    // The members of each state that is shown, and last those of the dead state.
    let mut members = vec![Vec::new(); shown + 1];
    for state in DfaId::first(merged.len()) {
        if let Some(group) = merged[state.index()]
            .map_or(Some(shown), |to| Some(to.index()).filter(|&to| to < shown))
        {
            members[group].push(state);
        }
    }
    let list = |states: &[DfaId]| {
        let names: Vec<_> = states
            .iter()
            .filter(|state| state.index() < lesson.subsets.len())
            .take(lesson.most)
            .map(|&state| lesson.name(state))
            .collect();
        names
            .iter()
            .map(String::as_str)
            .chain((names.len() < states.len()).then_some("…"))
            .collect::<Vec<_>>()
            .join(", ")
    };

    let mut text = super::rounds::write(lesson, budget)?;
    if !members[shown].is_empty() {
        text += &format!(
            "No string is accepted from {}: that is the dead state ∅, which is not counted.\n",
            list(&members[shown])
        );
    }
    let merges = merged.iter().flatten().count() > min.state_count();
    text += if merges {
        "States from which the same strings are accepted are merged:\n\n"
    } else {
        "No two states accept the same strings, so none are merged.\n"
    };
    let groups = members[..shown]
        .iter()
        .zip(&lesson.min.rows)
        .filter(|(states, row)| merges || list(states) != row.label);
    text += &align(
        &groups
            .map(|(states, row)| {
                vec![
                    row.label.clone(),
                    if states.len() > 1 { "merges" } else { "is" }.into(),
                    list(states),
                ]
            })
            .collect::<Vec<_>>(),
    );
    text += &cut_note(min.state_count(), shown, "more state");

    let compared = if lesson.most == usize::MAX { shown } else { shown.min(MOST_COMPARED) };
    let mut lines = Vec::new();
    for (first, second) in
        (0..compared).flat_map(|first| (first + 1..compared).map(move |second| (first, second)))
    {
        let (suffix, accepter) = distinguish(min, [first, second].map(MinId::new), budget)?;
        let suffix = excerpt(
            &display(&spell_classes(&suffix, lesson.program.alphabet())),
            lesson.most.saturating_mul(2),
        );
        budget.hold(300 + 2 * suffix.len())?;
        let names = [first, second].map(|state| lesson.min.label(state));
        lines.push(vec![
            format!("{} ≠ {}", names[0], names[1]),
            suffix,
            format!("accepted only from {}", names[accepter]),
        ]);
    }
    if !lines.is_empty() {
        text += &format!("\nA suffix tells each remaining pair apart:\n\n{}", align(&lines));
        text += &cut_note(min.state_count(), compared, "more state");
    }
    Ok(format!(
        "{text}\nThe minimal DFA has {}, without ∅:\n\n{}",
        counted(min.state_count(), "state"),
        table(lesson, &lesson.min, budget)?
    ))
}

/// A shortest string that is accepted from just one of two states of a minimal DFA, and from which.
fn distinguish(
    dfa: &MinDfa,
    states: [MinId; 2],
    budget: &mut Budget,
) -> Result<(Vec<ClassId>, usize), LimitError> {
    let mut pairs = Interner::starting_with(states.map(Some));
    let mut parents: Vec<Option<(usize, ClassId)>> = vec![None];
    for next in 0.. {
        let pair = pairs.values()[next];
        let accepts = pair.map(|state| state.is_some_and(|state| dfa.is_accepting(state)));
        if accepts[0] != accepts[1] {
            return Ok((path_to(next, |node| parents[node]), usize::from(accepts[1])));
        }
        let mut classes: Vec<_> = pair
            .iter()
            .flatten()
            .flat_map(|&state| dfa.edges(state))
            .map(|edge| edge.class)
            .collect();
        classes.sort_unstable();
        budget.spend(20 * classes.len()).and(budget.fit(60 * parents.len()))?;
        for class in classes {
            let successors = pair.map(|state| dfa.delta(state?, class));
            if successors[0] != successors[1] && pairs.intern(successors) == parents.len() {
                parents.push(Some((next, class)));
            }
        }
    }
    unreachable!("two states of a minimal DFA differ on some string")
}
