//! The races of a workload, against `regex` and the other engines.

use std::io;

use crate::emitted::Emitted;
use crate::job::Workload;
use crate::peers;
use crate::report::{Report, Row};
use crate::texts::scratch;
use crate::timing::best_in_turns;

pub fn run(Workload { kind, jobs }: &Workload, report: &mut Report) -> io::Result<()> {
    let emitted = Emitted::new(jobs, &scratch(&format!("search-{}", report.rows.len()))?)?;
    for (index, job) in jobs.iter().enumerate() {
        let fault = |cause| io::Error::other(format!("{kind}, {}: {cause}", job.name));
        let mut regex = peers::regex::entrant(&job.task(), job.haystack.pieces())
            .map_err(|error| fault(error.to_string()))?;
        let answer = regex().expect("regex does not fail");
        let mut entrants: Vec<_> = emitted.entrants(index, &job.haystack).collect();
        for (level, entrant) in &mut entrants {
            if entrant() != Some(answer) {
                return Err(fault(format!("the {level} code and regex differ")));
            }
        }
        entrants.push(("regex", regex));
        entrants.extend(peers::others(job, answer));
        let (names, entrants): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
        let times = names.into_iter().zip(best_in_turns(entrants));
        report.add(
            Row::new(kind, &job.name).times(times).fact("bytes", job.haystack.text.len() as f64),
        );
    }
    Ok(())
}
