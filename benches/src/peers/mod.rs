//! The other engines. Each gives no entrant for a task that it refuses.

mod fancy;
#[cfg(feature = "hyperscan")]
mod hyperscan;
#[cfg(feature = "pcre2")]
mod pcre2;
mod regex;
mod resharp;

use crate::job::{Job, NamedEntrant};
use crate::task::Entrant;

/// The peer whose answer to `job` counts: `regex`, or fancy-regex if the job is in its syntax.
pub fn oracle(job: &Job) -> Result<NamedEntrant<'_>, String> {
    let pieces = job.haystack.pieces();
    if job.is_fancy {
        let entrant = fancy::entrant(&job.task(), pieces)?;
        return Ok(NamedEntrant { name: "fancy-regex", entrant });
    }
    let entrant = regex::entrant(&job.task(), pieces).map_err(|error| error.to_string())?;
    Ok(NamedEntrant { name: "regex", entrant })
}

/// The peers besides the oracle that give `answer` for `job`. One that gives another did other work.
pub fn others(job: &Job, answer: usize) -> Vec<NamedEntrant<'_>> {
    let task = job.task();
    let pieces = || job.haystack.pieces();
    let checked = |entrant: Option<_>| {
        entrant.and_then(|mut entrant: Entrant| (entrant() == Some(answer)).then_some(entrant))
    };
    let entrants = [
        #[cfg(feature = "hyperscan")]
        ("Hyperscan", hyperscan::entrant(job, answer)),
        #[cfg(feature = "pcre2")]
        ("PCRE2", checked(pcre2::entrant(&task, pieces()))),
        ("RE#", checked(resharp::entrant(&task, pieces()))),
    ];
    entrants
        .into_iter()
        .filter_map(|(name, entrant)| Some(NamedEntrant { name, entrant: entrant? }))
        .collect()
}
