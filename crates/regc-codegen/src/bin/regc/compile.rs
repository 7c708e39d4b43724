//! `regc compile` and `regc stats`.

use regc_codegen::internals::theory::properties::{incompleteness, nondeterminism};
use regc_codegen::internals::{Content, File, align, escape, flatten, is_current};
use serde_json::{Map, json};

use crate::Answer;
use crate::args::{Compile, Stats};
use crate::terminal::Session;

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

pub fn stats(args: &Stats, session: &mut Session) -> Answer {
    let program = session.load(&args.source.origin())?;
    let compiler = &mut session.compiler;
    // The sizes of the DFA are worth the whole budget, but a plan can do without it.
    let stages = match compiler.stages(&program, false) {
        Err(_) if compiler.options.may_simulate() && program.expr().is_some() => None,
        stages => Some(stages?),
    };
    compiler.budget.renew();
    let counts = stages.as_ref().map(|stages| (stages.dfa.state_count(), stages.min.state_count()));
    let plan = compiler.plan(&program, stages)?;
    let sizes = [
        ("nfa_states", "ε-NFA states", Some(program.nfa.state_count())),
        ("dfa_states", "DFA states", counts.map(|counts| counts.0)),
        ("min_states", "minimal states", counts.map(|counts| counts.1)),
        ("classes", "classes", Some(program.alphabet().class_count())),
        ("table_bytes", "table bytes", Some(plan.table_bytes())),
    ];
    // Why an automaton file is not so, if it is not.
    let is_automaton = matches!(program.content, Content::Automaton(_));
    let properties =
        [("deterministic", nondeterminism as fn(&_) -> _), ("complete", incompleteness)]
            .map(|(key, reason)| (key, is_automaton.then(|| reason(&program))));
    let times =
        compiler.timings.iter().map(|(stage, time)| (*stage, time.as_micros() as f64 / 1e3));

    let outline = plan.outline();
    let choices = flatten(&outline).into_iter();

    let text = if args.json {
        let mut object: Map<_, _> =
            sizes.into_iter().map(|(key, _, size)| (key.into(), json!(size))).collect();
        let choices = choices.map(|(depth, choice)| {
            json!({"subject": choice.subject, "name": choice.name, "reason": choice.reason, "depth": depth})
        });
        object.extend(
            properties
                .map(|(key, reason)| (key.into(), json!(reason.map(|reason| reason.is_none())))),
        );
        object.insert("kernel".into(), json!(outline.first().map(|choice| choice.name)));
        object.insert("plan".into(), choices.collect());
        object.insert("milliseconds".into(), times.collect());
        format!("{:#}\n", json!(object))
    } else {
        let sizes = sizes.into_iter().map(|(_, name, size)| {
            vec![name.into(), size.map_or("beyond the limits".into(), |size| size.to_string())]
        });
        let choices = choices.map(|(depth, choice)| {
            vec!["  ".repeat(depth) + choice.subject, format!("{}: {}", choice.name, choice.reason)]
        });
        let times = times.map(|(stage, milliseconds)| {
            vec![format!("time, {stage}"), format!("{milliseconds:.3} ms")]
        });
        let properties = properties.into_iter().filter_map(|(key, reason)| {
            Some(vec![key.into(), reason?.map_or("yes".into(), |reason| format!("no: {reason}"))])
        });
        align(&sizes.chain(properties).chain(choices).chain(times).collect::<Vec<_>>())
    };
    session.print(&text).map(|()| true)
}
