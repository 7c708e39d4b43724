//! Hyperscan. It reports every end of a match and has no groups, so it gives no spans to compare.

use hyperscan::prelude::*;

use crate::job::{Job, Reports};
use crate::task::{Entrant, Work, sum_over};

/// The number of matches that `regex` finds.
fn matches(job: &Job) -> Option<usize> {
    let mut builder = regex::bytes::RegexBuilder::new(&job.alternation);
    let regex = builder.unicode(job.unicode).case_insensitive(job.ignore_case).build().ok()?;
    Some(job.haystack.pieces().iter().map(|piece| regex.find_iter(piece).count()).sum())
}

pub fn entrant(job: &Job, answer: usize) -> Option<Entrant<'_>> {
    let stops_at_first = matches!(job.work, Work::Accepts | Work::IsMatch);
    if job.reports == Reports::Nothing || !(stops_at_first || job.work == Work::Find) {
        return None;
    }
    let mut flags = CompileFlags::ALLOWEMPTY;
    flags.set(CompileFlags::CASELESS, job.ignore_case);
    flags.set(CompileFlags::SOM_LEFTMOST, job.reports == Reports::AllSpans);
    flags.set(CompileFlags::UTF8 | CompileFlags::UCP, job.unicode);
    let whole = [job.task().searched()];
    let patterns = if job.work == Work::Accepts { &whole[..] } else { &job.patterns };
    let patterns = patterns.iter().map(|pattern| Pattern::with_flags(pattern, flags).ok());
    let database: BlockDatabase =
        Patterns::from(patterns.collect::<Option<Vec<_>>>()?).build().ok()?;
    let scratch = database.alloc_scratch().ok()?;
    let mut entrant = sum_over(job.haystack.pieces(), move |piece| {
        let mut reports = 0;
        let scanned = database.scan(piece, &scratch, |_, _, _, _| {
            reports += 1;
            if stops_at_first { Matching::Terminate } else { Matching::Continue }
        });
        (scanned.is_ok() || stops_at_first && reports == 1).then_some(reports)
    });
    let reports = entrant()?;
    let does_the_work = match job.reports {
        _ if stops_at_first => reports == answer,
        Reports::AsManyEnds => Some(reports) == matches(job),
        _ => true,
    };
    does_the_work.then_some(entrant)
}
