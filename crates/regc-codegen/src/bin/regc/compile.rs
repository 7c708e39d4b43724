//! `regc compile` and `regc stats`.

use regc_codegen::internals::{File, align, escape, flatten, is_current};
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
    let stages = compiler.stages(&program, false)?;
    let (dfa_states, min_states) = (stages.dfa.state_count(), stages.min.state_count());
    drop(stages.dfa);
    let plan = compiler.plan(&program, Some(stages.min))?;
    let sizes = [
        ("nfa_states", "ε-NFA states", program.nfa.state_count()),
        ("dfa_states", "DFA states", dfa_states),
        ("min_states", "minimal states", min_states),
        ("classes", "classes", program.alphabet().class_count()),
        ("table_bytes", "table bytes", plan.table_bytes()),
    ];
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
        object.insert("kernel".into(), json!(outline.first().map(|choice| choice.name)));
        object.insert("plan".into(), choices.collect());
        object.insert("milliseconds".into(), times.collect());
        format!("{:#}\n", json!(object))
    } else {
        let sizes = sizes.into_iter().map(|(_, name, size)| vec![name.into(), size.to_string()]);
        let choices = choices.map(|(depth, choice)| {
            vec!["  ".repeat(depth) + choice.subject, format!("{}: {}", choice.name, choice.reason)]
        });
        let times = times.map(|(stage, milliseconds)| {
            vec![format!("time, {stage}"), format!("{milliseconds:.3} ms")]
        });
        align(&sizes.chain(choices).chain(times).collect::<Vec<_>>())
    };
    session.print(&text).map(|()| true)
}
