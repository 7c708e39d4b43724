//! Writes the rounds of minimization as text: the partitions, and the triangular table of pairs.
//!
//! Throughout, `names` are those of [`Lesson::short_names`].

use regc_backend::base::text::counted;
use regc_subset::DfaId;
use regc_thompson::{Budget, Id, LimitError};

use crate::theory::lesson::Lesson;
use crate::theory::refinement::Refinement;
use crate::view::align;

/// The most states of a table of pairs, in an explanation that is cut.
const MOST_PAIRED: usize = 24;

/// Returns a line such as `A = {q0,q1}` for each of `names` that the tables do not explain.
pub(super) fn legend(lesson: &Lesson, names: &[String]) -> String {
    let mut text = String::new();
    for (state, name) in DfaId::first(lesson.stages.dfa.state_count()).zip(names) {
        if !lesson.uses_letters() && lesson.subset(state) != format!("{{{name}}}") {
            text += &format!("{name} = {}\n", lesson.subset(state));
        }
    }
    text
}

/// Writes the blocks of `round`, as in `{A,B} {C}`.
pub(super) fn partition(refinement: &Refinement, round: usize, names: &[String]) -> String {
    let block = |members: &Vec<usize>| {
        format!(
            "{{{}}}",
            members.iter().map(|&state| &names[state][..]).collect::<Vec<_>>().join(",")
        )
    };
    refinement.blocks(round).iter().map(block).collect::<Vec<_>>().join(" ")
}

/// Writes the table of pairs as it is after `round`. A cell has the round that separated its two
/// states, or else `unmarked`.
pub(super) fn triangle(
    refinement: &Refinement,
    round: usize,
    names: &[String],
    unmarked: &str,
) -> String {
    let mut lines = Vec::new();
    for (second, name) in names.iter().enumerate().skip(1) {
        let mut line = vec![name.clone(), "|".into()];
        for first in 0..second {
            line.push(match refinement.separating_round(first, second) {
                Some(separating) if separating <= round => separating.to_string(),
                _ => unmarked.into(),
            });
        }
        lines.push(line);
    }
    let mut footer = vec![String::new(), String::new()];
    footer.extend_from_slice(&names[..names.len() - 1]);
    lines.push(footer);
    align(&lines)
}

/// Returns whether the table of pairs is shown.
pub(super) fn has_triangle(lesson: &Lesson, names: &[String]) -> bool {
    names.len() > 1 && (lesson.most == usize::MAX || names.len() <= MOST_PAIRED)
}

/// Writes the legend, the rounds and the table of pairs, and then a blank line.
pub(super) fn write(lesson: &Lesson, budget: &mut Budget) -> Result<String, LimitError> {
    let Some(refinement) = &lesson.refinement else {
        return Ok("Pass --full to see the rounds of the partition.\n\n".into());
    };
    let names = lesson.short_names();
    let rounds = refinement.rounds.len();
    let triangle_rows = if has_triangle(lesson, &names) { names.len() } else { 0 };
    let cells = names.len().saturating_mul(rounds + triangle_rows);
    budget.spend(cells.saturating_mul(20))?;
    budget.fit(cells.saturating_mul(40))?;

    let mut text = legend(lesson, &names);
    if !text.is_empty() {
        text.push('\n');
    }
    text += "Round 0 parts the accepting states from the others. Each later round parts two states\n\
        if a symbol leads them into different blocks of the round before.\n\n";
    for round in 0..rounds {
        text += &format!("round {round}: {}\n", partition(refinement, round, &names));
    }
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
