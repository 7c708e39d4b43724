//! fancy-regex, which takes the place of `regex` for a pattern with look-around, also as the oracle.

use fancy_regex::{Captures, RegexBuilder};

use crate::task::{Entrant, Task, Work, sum_over, weight};

pub fn entrant<'a>(task: &Task, pieces: Vec<&'a [u8]>) -> Result<Entrant<'a>, String> {
    let strings: Result<Vec<_>, _> = pieces.into_iter().map(str::from_utf8).collect();
    let strings = strings.map_err(|error| error.to_string())?;
    let regex = RegexBuilder::new(&task.searched())
        .case_insensitive(task.ignore_case)
        .backtrack_limit(usize::MAX)
        .build()
        .map_err(|error| error.to_string())?;
    let weight_of = |groups: Captures<str>| -> usize {
        groups.iter().flatten().map(|group| weight(group.range())).sum()
    };
    let work = task.work;
    Ok(sum_over(strings, move |piece| match work {
        Work::Accepts | Work::IsMatch => regex.is_match(piece).ok().map(usize::from),
        Work::Find => regex.find_iter(piece).map(|found| Some(weight(found.ok()?.range()))).sum(),
        Work::FirstCaptures => Some(regex.captures(piece).ok()?.map_or(0, weight_of)),
        Work::Captures => regex.captures_iter(piece).map(|groups| groups.ok().map(weight_of)).sum(),
    }))
}
