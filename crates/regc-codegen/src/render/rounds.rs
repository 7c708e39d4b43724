//! The rounds of minimization as text: the partitions, and the table of pairs.

use regc_subset::DfaId;
use regc_thompson::{Budget, Id, LimitError};

use crate::base::text::counted;
use crate::theory::lesson::Lesson;
use crate::theory::refinement::Refinement;
use crate::view::align;

/// The most states of a table of pairs, in an explanation that is cut.
const MOST_PAIRED: usize = 24;

/// What the short `names` stand for, where the tables do not use them.
pub(super) fn legend(lesson: &Lesson, names: &[String]) -> String {
    let states = DfaId::first(lesson.stages.dfa.state_count()).zip(names);
    let unknown = states.filter(|(state, name)| {
        !lesson.uses_letters() && lesson.subset(*state) != format!("{{{name}}}")
    });
    unknown.map(|(state, name)| format!("{name} = {}\n", lesson.subset(state))).collect()
}

/// The blocks of `round`.
pub(super) fn partition(refinement: &Refinement, round: usize, names: &[String]) -> String {
    let block = |members: &Vec<usize>| {
        format!(
            "{{{}}}",
            members.iter().map(|&state| &names[state][..]).collect::<Vec<_>>().join(",")
        )
    };
    refinement.blocks(round).iter().map(block).collect::<Vec<_>>().join(" ")
}

/// The triangle after `round`: for each pair the round that marks it, or else `unmarked`.
pub(super) fn triangle(
    refinement: &Refinement,
    round: usize,
    names: &[String],
    unmarked: &str,
) -> String {
    let row = |second: usize| {
        let cell = |first| {
            refinement
                .parted_in(first, second)
                .filter(|&own| own <= round)
                .map_or(unmarked.into(), |own| own.to_string())
        };
        [names[second].clone(), "|".into()].into_iter().chain((0..second).map(cell)).collect()
    };
    let foot = [String::new(), String::new()]
        .into_iter()
        .chain(names[..names.len() - 1].iter().cloned())
        .collect();
    align(&(1..names.len()).map(row).chain([foot]).collect::<Vec<_>>())
}

pub(super) fn has_triangle(lesson: &Lesson, names: &[String]) -> bool {
    names.len() > 1 && (lesson.most == usize::MAX || names.len() <= MOST_PAIRED)
}

/// All of it, with a blank line after it.
pub(super) fn write(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let Some(refinement) = &lesson.refinement else {
        return Ok("Pass --full to see the rounds of the partition.\n\n".into());
    };
    let (names, rounds) = (lesson.short_names(), refinement.rounds.len());
    let cells = names
        .len()
        .saturating_mul(rounds + if has_triangle(lesson, &names) { names.len() } else { 0 });
    budget.spend(cells.saturating_mul(20)).and(budget.fit(cells.saturating_mul(40)))?;
    let mut text = legend(lesson, &names);
    text.extend((!text.is_empty()).then_some('\n'));
    text += "Round 0 parts the accepting states from the others. Each later round parts two states\n\
        if a symbol leads them into different blocks of the round before.\n\n";
    text.extend(
        (0..rounds)
            .map(|round| format!("round {round}: {}\n", partition(refinement, round, &names))),
    );
    text += &format!(
        "round {rounds}: no change, with {}\n\n",
        counted(refinement.blocks(rounds - 1).len(), "block")
    );
    if has_triangle(lesson, &names) {
        text += "The table of pairs has the round that parts each, or = if none does:\n\n";
        text += &(triangle(refinement, rounds, &names, "=") + "\n");
    }
    Ok(text)
}
