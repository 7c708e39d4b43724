//! A stack that is deep enough for the passes.

use regc_thompson::{Diagnostic, ErrorKind, Limit, Limits};

use crate::base::diagnostics::{Error, plain_error};

/// The bytes of stack for everything that does not recurse.
const BASE_STACK: usize = 4 << 20;
/// The bytes of stack for each level of nesting. The passes over expressions are recursive.
const STACK_PER_LEVEL: usize = 16 << 10;

/// Runs `work` on a thread that has enough stack for the nesting that `limits` allow.
pub fn with_stack<T: Send>(
    limits: &Limits,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let mut work = Some(work);
    let mut outcome = None;
    run_on_thread(limits, &mut || outcome = work.take().map(|work| work()))?;
    outcome.expect("the thread has done the work")
}

/// This is not generic, because rustc would compile all the code for a thread for each caller.
fn run_on_thread(limits: &Limits, work: &mut (dyn FnMut() + Send)) -> Result<(), Error> {
    let bytes = BASE_STACK + STACK_PER_LEVEL * limits.get(Limit::Nesting) as usize;
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new()
            .stack_size(bytes)
            .spawn_scoped(scope, work)
            .map_err(|error| {
                let message =
                    format!("cannot start a thread with {} MiB of stack: {error}", bytes >> 20);
                plain_error(
                    Diagnostic::error(message).of_kind(ErrorKind::Io).help("lower `--max-nesting`"),
                )
            })?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok(())
    })
}
