//! The races of a workload, against `regex` or fancy-regex, and the other engines.

use std::io;

use crate::emitted::Emitted;
use crate::job::{NamedEntrant, Workload};
use crate::peers;
use crate::report::Report;
use crate::texts::scratch;
use crate::timing::best_in_turns;

pub fn run(Workload { kind, jobs }: &Workload, report: &mut Report) -> io::Result<()> {
    let emitted = Emitted::new(jobs, &scratch(&format!("search-{}", report.rows.len()))?)?;
    for (index, job) in jobs.iter().enumerate() {
        let fault = |cause| io::Error::other(format!("{kind}, {}: {cause}", job.name));
        let mut oracle = peers::oracle(job).map_err(fault)?;
        let answer = (oracle.entrant)().ok_or_else(|| fault(format!("{} fails", oracle.name)))?;
        let mut entrants: Vec<_> = emitted.entrants(index, &job.haystack).collect();
        for NamedEntrant { name, entrant } in &mut entrants {
            if entrant() != Some(answer) {
                return Err(fault(format!("the {name} code and {} differ", oracle.name)));
            }
        }
        entrants.push(oracle);
        entrants.extend(peers::others(job, answer));
        let seconds = best_in_turns(entrants.iter_mut().map(|named| &mut *named.entrant).collect());
        report.add(job.row(kind, entrants.iter().map(|named| named.name).zip(seconds)));
    }
    Ok(())
}
