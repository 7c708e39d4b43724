//! `regc compile`.

use regc_codegen::internals::{File, escape, is_current};

use crate::Answer;
use crate::args::Compile;
use crate::terminal::Session;

/// Writes the Rust source. With `--check`, the answer is whether the output file is up to date.
pub fn compile(args: &Compile, session: &mut Session) -> Answer {
    let mut file = File::default();
    let input = session.read(&args.source.origin())?;
    session.compiler.compile(&input, None, &mut file)?;
    let source = file.finish();
    match &args.output {
        Some(path) if args.check => {
            let is_current = is_current(path, &source)?;
            if !is_current {
                let name = escape(&path.to_string_lossy());
                session.compiler.messages.push(format!(
                    "note: {name} is stale or missing; run the same command without `--check`"
                ));
            }
            Ok(is_current)
        }
        path => session.deliver(&source, path.as_deref()).map(|()| true),
    }
}
