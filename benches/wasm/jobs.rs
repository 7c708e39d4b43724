//! An empty list of jobs, with which `lib.rs` is linted. `src/wasm.rs` writes the real one.

pub static JOBS: &[crate::Job] = &[];
