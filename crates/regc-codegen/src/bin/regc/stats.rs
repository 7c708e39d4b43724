//! `regc stats`: the sizes of the automata, the plan, and the time of each stage.

use std::time::Duration;

use regc_codegen::internals::theory::properties::{incompleteness, nondeterminism};
use regc_codegen::internals::{Compiler, Content, OutlineRow, Plan, Program, align, flatten};
use serde_json::{Map, json};

use crate::Answer;
use crate::args::Stats;
use crate::terminal::Session;

pub fn stats(args: &Stats, session: &mut Session) -> Answer {
    let program = session.load_to_plan(&args.source.origin())?;
    let compiler = &mut session.compiler;
    // The sizes of the DFA are worth the whole budget, but a plan can do without it.
    let stages = match compiler.stages(&program, false) {
        Err(_) if compiler.options.may_simulate() && program.expr().is_some() => None,
        stages => Some(stages?),
    };
    compiler.budget.renew();
    let nfa_states = program.nfa_limit.is_none().then(|| program.nfa.state_count());
    let dfa_states = stages.as_ref().map(|stages| stages.dfa.state_count());
    let min_states = stages.as_ref().map(|stages| stages.min.state_count());
    let plan = compiler.plan(&program, stages)?;

    let size = |key, title, value| Size { key, title, value };
    let report = Report {
        sizes: vec![
            size("nfa_states", "ε-NFA states", nfa_states),
            size("dfa_states", "DFA states", dfa_states),
            size("min_states", "minimal states", min_states),
            size("classes", "classes", Some(program.alphabet().class_count())),
            size("table_bytes", "table bytes", Some(plan.table_bytes())),
        ],
        properties: vec![
            Property::check("deterministic", &program, nondeterminism),
            Property::check("complete", &program, incompleteness),
        ],
        plan: &plan,
        compiler,
    };
    let text = if args.json { report.json() } else { report.text() };
    session.print(&text)?;
    Ok(true)
}

struct Size {
    /// Its name in JSON.
    key: &'static str,
    /// Its name in text.
    title: &'static str,
    /// `None` if the automaton does not fit the limits.
    value: Option<usize>,
}

/// Something that an automaton file may be, such as deterministic.
struct Property {
    name: &'static str,
    /// `Err` says why the file lacks the property. `None` if the source is not an automaton.
    outcome: Option<Result<(), String>>,
}

impl Property {
    fn check(
        name: &'static str,
        program: &Program,
        violation: fn(&Program) -> Option<String>,
    ) -> Self {
        let is_automaton = matches!(program.content, Content::Automaton(_));
        Self { name, outcome: is_automaton.then(|| violation(program).map_or(Ok(()), Err)) }
    }
}

struct Report<'a> {
    sizes: Vec<Size>,
    properties: Vec<Property>,
    plan: &'a Plan,
    /// The compiler, which has timed the stages.
    compiler: &'a Compiler,
}

impl Report<'_> {
    fn json(&self) -> String {
        let mut object = Map::new();
        for size in &self.sizes {
            object.insert(size.key.into(), json!(size.value));
        }
        for property in &self.properties {
            object
                .insert(property.name.into(), json!(property.outcome.as_ref().map(Result::is_ok)));
        }
        let outline = self.plan.outline();
        let choices = flatten(&outline).into_iter().map(|OutlineRow { depth, choice }| {
            json!({
                "subject": choice.subject,
                "name": choice.name,
                "reason": choice.reason,
                "depth": depth,
            })
        });
        let times = self
            .compiler
            .timings
            .iter()
            .map(|timing| (timing.stage, milliseconds(timing.duration)));
        object.insert("kernel".into(), json!(outline.first().map(|choice| choice.name)));
        object.insert("plan".into(), choices.collect());
        object.insert("milliseconds".into(), times.collect());
        format!("{:#}\n", json!(object))
    }

    fn text(&self) -> String {
        let mut lines = Vec::new();
        for size in &self.sizes {
            let value = size.value.map_or("beyond the limits".into(), |value| value.to_string());
            lines.push(vec![size.title.into(), value]);
        }
        for property in &self.properties {
            let answer = match &property.outcome {
                None => continue,
                Some(Ok(())) => "yes".into(),
                Some(Err(reason)) => format!("no: {reason}"),
            };
            lines.push(vec![property.name.into(), answer]);
        }
        for OutlineRow { depth, choice } in flatten(&self.plan.outline()) {
            let subject = "  ".repeat(depth) + choice.subject;
            lines.push(vec![subject, format!("{}: {}", choice.name, choice.reason)]);
        }
        for timing in &self.compiler.timings {
            let time = format!("{:.3} ms", milliseconds(timing.duration));
            lines.push(vec![format!("time, {}", timing.stage), time]);
        }
        align(&lines)
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}
