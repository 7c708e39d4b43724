//! The root of the WebAssembly package, which races the jobs of one workload.
//!
//! `src/wasm.rs` copies this file into a scratch folder with the same layout as `benches/`, and
//! writes the real `jobs.rs` beside it.

mod jobs;
#[path = "../src/peers/regex.rs"]
mod peer;
#[path = "../src/task.rs"]
pub mod task;

use std::ffi::c_void;

use task::{Entrant, Task};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The host times the entrants of a job. It only passes their address back to `run`.
    safe fn race(entrants: *mut c_void, count: usize);
}

/// Makes one of regc's entrants for the pieces of a text.
type NewEntrant = fn(Vec<&'static [u8]>) -> Entrant<'static>;

struct Job {
    task: Task<'static>,
    text: &'static [u8],
    /// The start and the end of each piece of the text, as little-endian `u32`s.
    spans: &'static [u8],
    safe: NewEntrant,
    simd: NewEntrant,
}

impl Job {
    fn pieces(&self) -> Vec<&'static [u8]> {
        let offset = |bytes: &[u8]| u32::from_le_bytes(bytes.try_into().unwrap()) as usize;
        self.spans
            .chunks(8)
            .map(|span| &self.text[offset(&span[..4])..offset(&span[4..])])
            .collect()
    }
}

#[unsafe(no_mangle)]
extern "C" fn race_all() {
    for job in jobs::JOBS {
        let pieces = job.pieces();
        let mut entrants = [
            (job.safe)(pieces.clone()),
            (job.simd)(pieces.clone()),
            peer::entrant(&job.task, pieces).unwrap(),
        ];
        race(entrants.as_mut_ptr().cast(), entrants.len());
    }
}

/// # Safety
/// `entrants` is what `race` is being called with, and `index` is below its count.
#[unsafe(no_mangle)]
unsafe extern "C" fn run(entrants: *mut Entrant<'static>, index: usize) -> usize {
    // SAFETY: `race_all` keeps the entrants alive, and does not touch them during the call.
    unsafe { (*entrants.add(index))() }.unwrap()
}
