//! RE#. It finds the longest match, and so does the same work only where that is the preferred one.

use resharp::{Regex, RegexOptions, UnicodeMode};

use crate::task::{Entrant, Task, Work, sum_over, weight};

pub fn entrant<'a>(task: &Task, pieces: Vec<&'a [u8]>) -> Option<Entrant<'a>> {
    let options = RegexOptions::default()
        .unicode(if task.unicode { UnicodeMode::Full } else { UnicodeMode::Ascii })
        .case_insensitive(task.ignore_case)
        .multiline(false);
    let regex = Regex::with_options(&task.searched(), options).ok()?;
    match task.work {
        Work::Accepts | Work::IsMatch => {
            Some(sum_over(pieces, move |piece| regex.is_match(piece).ok().map(usize::from)))
        }
        Work::Find => Some(sum_over(pieces, move |piece| {
            let matches = regex.find_all(piece).ok()?;
            Some(matches.iter().map(|found| weight(found.start..found.end)).sum())
        })),
        Work::FirstCaptures | Work::Captures => None,
    }
}
