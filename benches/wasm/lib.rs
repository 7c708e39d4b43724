//! The frame of the WebAssembly package. `JOBS`, which the benchmark writes, has the rows.

mod jobs;
mod peer;
mod task;

use task::{Entrant, Task};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The host times the entrants of a job, by calls of `run`.
    safe fn race(entrants: *mut Entrant<'static>, count: usize);
}

/// It has a task, a text, the spans of its pieces as pairs of `u32`, and regc's entrants.
type Job = (Task<'static>, &'static [u8], &'static [u8], [Enter; 2]);
type Enter = fn(Vec<&'static [u8]>) -> Entrant<'static>;

#[unsafe(no_mangle)]
extern "C" fn race_all() {
    for (task, text, spans, [safe, simd]) in jobs::JOBS {
        let offset = |bytes: &[u8]| u32::from_le_bytes(bytes.try_into().unwrap()) as usize;
        let pieces: Vec<_> =
            spans.chunks(8).map(|span| &text[offset(&span[..4])..offset(&span[4..])]).collect();
        let mut entrants =
            [safe(pieces.clone()), simd(pieces.clone()), peer::entrant(task, pieces).unwrap()];
        race(entrants.as_mut_ptr(), entrants.len());
    }
}

/// # Safety
/// `entrants` is what `race` is being called with, and `index` is below its count.
#[unsafe(no_mangle)]
unsafe extern "C" fn run(entrants: *mut Entrant<'static>, index: usize) -> usize {
    // SAFETY: `race_all` keeps the entrants alive, and does not touch them during the call.
    unsafe { (*entrants.add(index))() }.unwrap()
}
