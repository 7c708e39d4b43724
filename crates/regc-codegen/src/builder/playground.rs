//! The back end of the playground. It uses no clock, thread or file, so it runs as WebAssembly.
//!
//! A request and its answer are JSON objects. The page and this crate must have the same version.
//!
//! | `ask` | other keys | answer |
//! |---|---|---|
//! | `open` | `bytes` | `text`, decoded as regc decodes a file |
//! | `lesson` | `source`, `string` | `reading`, `automata`, the steps `thompson`, `subsets`, `rounds` and `run`, `accepts`, `trace` |
//! | `compare` | `source`, `other` | `holds`, `text` |
//! | `rust`, `regex` | `source` | `text` |
//! | `svg`, `jff` | `source`, `stage` | `text` |
//!
//! A request may have a `syntax` and an `alphabet`. An answer has `messages`, and may have an `error`
//! beside or in place of the rest.

use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, Limit};
use serde_json::{Map, Value, json};

use crate::base::diagnostics::{Error, plain_error};
use crate::base::options::{FileKind, Options};
use crate::base::text::excerpt;
use crate::driver::Compiler;
use crate::emit;
use crate::render::{Graph, Graphviz, jff, steps, svg};
use crate::source::kind;
use crate::source::program::Program;
use crate::source::read::{Input, decoded};
use crate::theory::lesson::Lesson;
use crate::theory::{comparison, elimination, fragments, trace};
use crate::view::{Labels, Request, Stage, View};

/// The most states of a DFA that is drawn. An ε-NFA may have twice as many.
const MOST_DRAWN: usize = 64;
/// What keeps an answer within a second or two.
const LIMITS: [(Limit, u64); 5] = [
    (Limit::NfaStates, 100_000),
    (Limit::DfaStates, 50_000),
    (Limit::Memory, 128),
    (Limit::Work, 60),
    (Limit::Output, 8),
];

type Answer = Map<String, Value>;

/// The answer to `request`. `graphviz` gives what `dot -Tplain` prints for a graph, or `None`.
pub fn answer(request: &str, graphviz: &dyn Fn(&str) -> Option<String>) -> String {
    let request: Value = serde_json::from_str(request).unwrap_or_default();
    let (mut compiler, mut answer) =
        (Compiler::new(options(&request), Default::default()), Answer::new());
    if let Err(error) = serve(&request, &mut compiler, graphviz, &mut answer) {
        answer.insert("error".into(), error.to_string().into());
    }
    answer.insert("messages".into(), compiler.messages.into());
    Value::from(answer).to_string()
}

fn text<'a>(request: &'a Value, key: &str) -> &'a str {
    request[key].as_str().unwrap_or_default()
}

fn options(request: &Value) -> Options {
    let syntax = match text(request, "syntax") {
        "regex" => Syntax::Regex,
        "textbook" => Syntax::Textbook,
        "jflap" => Syntax::Jflap,
        "course" => Syntax::Course,
        _ => Syntax::Auto,
    };
    let alphabet =
        Some(text(request, "alphabet")).filter(|text| !text.is_empty()).map(String::from);
    let mut options = Options { syntax, alphabet, keeps_shape: true, ..Options::default() };
    LIMITS.into_iter().for_each(|(limit, value)| options.limits.set(limit, value));
    options
}

/// What is typed is a pattern, unless it has several lines or is an automaton.
fn input(text: &str) -> Input {
    match text.trim_end_matches('\n') {
        line if !line.contains('\n') && kind::of("", line).kind == FileKind::Pattern => {
            Input::Pattern(line.into())
        }
        _ => Input::File { name: "source".into(), bytes: text.into() },
    }
}

fn serve(
    request: &Value,
    compiler: &mut Compiler,
    graphviz: Graphviz,
    answer: &mut Answer,
) -> Result<(), Error> {
    let source = input(text(request, "source"));
    let text = match text(request, "ask") {
        "open" => {
            let bytes: Vec<u8> =
                serde_json::from_value(request["bytes"].clone()).unwrap_or_default();
            decoded("file", &bytes, &compiler.budget)?.text
        }
        "lesson" => {
            let program = compiler.load(&source)?;
            return lesson(
                compiler,
                &program,
                text(request, "string").as_bytes(),
                graphviz,
                answer,
            );
        }
        "compare" => {
            let verdict =
                comparison::verdict(compiler, &[source, input(text(request, "other"))], false)?;
            answer.insert("holds".into(), verdict.holds().into());
            verdict.text()
        }
        "rust" => {
            let mut file = emit::File::default();
            compiler.compile(&source, None, &mut file)?;
            file.finish()
        }
        format @ ("regex" | "svg" | "jff") => {
            let program = compiler.load(&source)?;
            saved(compiler, &program, [format, text(request, "stage")], graphviz)?
        }
        _ => {
            return Err(plain_error(
                Diagnostic::error("this is no request").help("give `ask` one of its values"),
            ));
        }
    };
    answer.insert("text".into(), text.into());
    Ok(())
}

fn saved(
    compiler: &mut Compiler,
    program: &Program,
    [format, stage]: [&str; 2],
    graphviz: Graphviz,
) -> Result<String, Error> {
    program.require_language(format)?;
    if format == "regex" {
        return elimination::shortest_expression(compiler, program);
    }
    let stage =
        [("nfa", Stage::Nfa), ("dfa", Stage::Dfa)].into_iter().find(|known| known.0 == stage);
    let view =
        View::new(compiler, program, Request::whole(stage.map_or(Stage::Min, |known| known.1)))?;
    let (labels, budget) = (Labels::new(program), &mut compiler.budget);
    if format == "jff" {
        return jff::write(&view, program, &labels, budget).map_err(|error| program.error(error));
    }
    Ok(svg::file(
        &Graph::of_view(&view, &labels, false, budget).map_err(|error| program.refusal(error))?,
        graphviz,
    ))
}

/// Fills in `answer` as far as the limits allow: the ε-NFA is there even if the DFA is too large.
fn lesson(
    compiler: &mut Compiler,
    program: &Program,
    string: &[u8],
    graphviz: Graphviz,
    answer: &mut Answer,
) -> Result<(), Error> {
    program.require_language("the playground")?;
    let (labels, string, refuse) =
        (Labels::new(program), program.meant(string), |error| program.refusal(error));
    let automaton = |id: &str, view: &View, count: usize, compiler: &mut Compiler| {
        let is_whole = view.rows.len() == view.state_count;
        let graph = is_whole
            .then(|| Graph::of_view(view, &labels, false, &mut compiler.budget))
            .transpose()
            .map_err(refuse)?;
        let table = view
            .table(&labels, MOST_DRAWN, &compiler.budget)
            .map_err(refuse)?
            .replace("; pass --full to see everything", "");
        Ok::<_, Error>(
            json!({"states": count, "table": table, "svg": graph.map(|graph| svg::picture(id, &graph, graphviz))}),
        )
    };
    let reading =
        program.expr().map(|expr| excerpt(&fragments::spelled(program, &labels, expr, 0), 200));
    answer.insert("reading".into(), reading.into());
    let nfa = View::of_nfa(program, 2 * MOST_DRAWN, &mut compiler.budget).map_err(refuse)?;
    answer.insert(
        "automata".into(),
        json!({"nfa": automaton("nfa", &nfa, nfa.state_count, compiler)?}),
    );
    compiler.check_sigma(program, string);
    let trace::Trace { report: trace, is_accepted: accepts } =
        trace::trace(program, string, 4 * MOST_DRAWN, &mut compiler.budget).map_err(refuse)?;
    answer.extend([("trace".into(), trace.into()), ("accepts".into(), accepts.into())]);

    let stages = compiler.stages(program, true)?;
    let lesson = Lesson::new(program, &stages, MOST_DRAWN, &mut compiler.budget).map_err(refuse)?;
    answer["automata"]["dfa"] = automaton("dfa", &lesson.dfa, stages.dfa.state_count(), compiler)?;
    answer["automata"]["min"] = automaton("min", &lesson.min, stages.min.state_count(), compiler)?;
    let is_drawn = nfa.rows.len() == nfa.state_count;
    let thompson = if is_drawn {
        steps::thompson(&lesson, &mut compiler.budget).map_err(refuse)?
    } else {
        Vec::new()
    };
    let steps = [
        ("thompson", thompson),
        ("subsets", steps::subsets(&lesson)),
        ("rounds", steps::minimization(&lesson)),
        ("run", steps::run(&lesson, string)),
    ];
    answer.extend(steps.map(|(key, steps)| (key.into(), steps.into())));
    Ok(())
}
