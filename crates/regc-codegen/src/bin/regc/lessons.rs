//! `regc examples`, `regc trace` and `regc explain`.

use regc_codegen::internals::plain_error;
use regc_codegen::internals::render::{explanation, html};
use regc_codegen::internals::theory::lesson::Lesson;
use regc_codegen::internals::theory::{examples, trace};
use regc_thompson::Diagnostic;

use crate::args::{Examples, Explain, Operands, Trace};
use crate::terminal::Session;
use crate::{Answer, graphviz};

/// The steps and the configurations at which a trace is cut.
const MOST_STEPS: usize = 200;
/// The states of each automaton at which an explanation is cut.
const MOST_STATES: usize = 64;

pub fn examples(args: &Examples, session: &mut Session) -> Answer {
    let program = session.load(&args.source.origin())?;
    program.require_language("examples")?;
    let compiler = &mut session.compiler;
    let dfa = compiler.stages(&program, false)?.min;
    let strings =
        examples::shortest(&program, &dfa, args.count, args.rejected, &mut compiler.budget)
            .map_err(|error| program.refusal(error))?;
    if strings.is_empty() && args.count > 0 {
        compiler.messages.push(format!(
            "note: {} string is accepted",
            if args.rejected { "over this alphabet, every" } else { "no" }
        ));
    }
    session.deliver(&strings.concat(), None).map(|()| true)
}

pub fn trace(args: &Trace, session: &mut Session) -> Answer {
    let Operands { origin, strings } = args.operands.split()?;
    let [string] = strings[..] else {
        return Err(plain_error(
            Diagnostic::error("`trace` follows one string")
                .help("pass it after the source; `''` is the empty string"),
        ));
    };
    let program = session.load(&origin)?;
    program.require_language("trace")?;
    let most = if args.full { usize::MAX } else { MOST_STEPS };
    let string = program.meant(string);
    session.compiler.check_sigma(&program, string);
    let budget = &mut session.compiler.budget;
    let trace =
        trace::trace(&program, string, most, budget).map_err(|error| program.refusal(error))?;
    session.deliver(&trace.report, None)?;
    Ok(trace.is_accepted)
}

pub fn explain(args: &Explain, session: &mut Session) -> Answer {
    let program = session.load(&args.source.origin())?;
    program.require_language("explain")?;
    let compiler = &mut session.compiler;
    let stages = compiler.stages(&program, true)?;
    let most = if args.full { usize::MAX } else { MOST_STATES };
    let budget = &mut compiler.budget;
    let written = Lesson::new(&program, &stages, most, budget).and_then(|lesson| {
        if args.html {
            html::page(&lesson, &graphviz::positions, budget)
        } else {
            explanation::write(&lesson, budget)
        }
    });
    let written = written.map_err(|error| program.refusal(error))?;
    session.deliver(&written, args.output.as_deref()).map(|()| true)
}
