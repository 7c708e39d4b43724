//! The `regex` crate, which is also the oracle. The WebAssembly package shares this file.

use crate::task::{Entrant, Task, Work, sum_over, weight};

/// The entrant for `$task`, with the types for strings or for bytes.
macro_rules! entrant {
    ($builder:ty, $task:expr, $pieces:expr) => {{
        let regex = <$builder>::new(&$task.searched())
            .unicode($task.unicode)
            .case_insensitive($task.ignore_case)
            .size_limit(1 << 30)
            .build()?;
        // The quickest way to groups: one set of locations, used again for each match.
        let mut locations = regex.capture_locations();
        let work = $task.work;
        match work {
            Work::Accepts | Work::IsMatch => {
                sum_over($pieces, move |piece| Some(regex.is_match(piece).into()))
            }
            Work::Find => sum_over($pieces, move |piece| {
                let weights = regex.find_iter(piece).map(|found| weight(found.range()));
                Some(weights.fold(0, usize::wrapping_add))
            }),
            Work::FirstCaptures | Work::Captures => sum_over($pieces, move |piece| {
                let mut at = 0;
                let mut last_end = None;
                let mut sum = 0usize;
                while at <= piece.len()
                    && let Some(found) = regex.captures_read_at(&mut locations, piece, at)
                {
                    at = found.end() + usize::from(found.is_empty());
                    if last_end.replace(found.end()) != Some(found.end()) {
                        let groups = (0..locations.len()).filter_map(|group| locations.get(group));
                        sum = groups
                            .map(|(start, end)| weight(start..end))
                            .fold(sum, usize::wrapping_add);
                    }
                    if work == Work::FirstCaptures {
                        break;
                    }
                }
                Some(sum)
            }),
        }
    }};
}

pub fn entrant<'a>(task: &Task, pieces: Vec<&'a [u8]>) -> Result<Entrant<'a>, regex::Error> {
    let strings: Result<Vec<_>, _> = pieces.iter().map(|piece| str::from_utf8(piece)).collect();
    Ok(match strings {
        Ok(strings) if task.unicode => entrant!(regex::RegexBuilder, task, strings),
        _ => entrant!(regex::bytes::RegexBuilder, task, pieces),
    })
}
