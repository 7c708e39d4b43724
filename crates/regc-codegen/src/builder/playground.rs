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
//! A request may have a `syntax` and an `alphabet`. An answer has `messages`, and may have an
//! `error` beside or in place of the rest.

use regc_backend::base::diagnostics::{Error, plain_error};
use regc_backend::base::options::{FileKind, Options};
use regc_backend::base::text::excerpt;
use regc_backend::driver::Compiler;
use regc_backend::emit;
use regc_backend::source::program::Program;
use regc_backend::source::read::{Input, decoded};
use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, Limit, LimitError};
use serde_json::{Map, Value, json};

use crate::render::{Graph, Graphviz, jff, steps, svg};
use crate::theory::lesson::Lesson;
use crate::theory::{comparison, elimination, fragments, trace};
use crate::view::{Labels, Request, Stage, View};
use regc_thompson::source::kind;

/// The most states of a DFA that is drawn. An ε-NFA may have twice as many.
const MOST_DRAWN: usize = 64;
/// The most characters of the expression that shows how a pattern was read.
const LONGEST_READING: usize = 200;

type Answer = Map<String, Value>;

/// Returns the answer to `request`. `graphviz` gives what `dot -Tplain` prints for a graph, or
/// `None` if it cannot lay it out.
pub fn answer(request: &str, graphviz: &dyn Fn(&str) -> Option<String>) -> String {
    let request: Value = serde_json::from_str(request).unwrap_or_default();
    let compiler = Compiler::new(options(&request), Default::default());
    let mut server = Server { compiler, graphviz, answer: Answer::new() };
    if let Err(error) = server.serve(&request) {
        server.set("error", error.to_string());
    }
    let mut answer = server.answer;
    answer.insert("messages".into(), server.compiler.messages.into());
    Value::from(answer).to_string()
}

/// Returns the string under `key`, which is empty if the request has none.
fn text<'a>(request: &'a Value, key: &str) -> &'a str {
    request[key].as_str().unwrap_or_default()
}

fn options(request: &Value) -> Options {
    let syntax = match text(request, "syntax") {
        "regex" => Syntax::Regex,
        "fancy" => Syntax::Fancy,
        "textbook" => Syntax::Textbook,
        "jflap" => Syntax::Jflap,
        "course" => Syntax::Course,
        _ => Syntax::Auto,
    };
    let alphabet =
        Some(text(request, "alphabet")).filter(|text| !text.is_empty()).map(String::from);
    let mut options = Options { syntax, alphabet, keeps_shape: true, ..Options::default() };
    // These limits keep an answer within a second or two.
    options.limits.set(Limit::NfaStates, 100_000);
    options.limits.set(Limit::DfaStates, 50_000);
    options.limits.set(Limit::Memory, 128);
    options.limits.set(Limit::Work, 60);
    options.limits.set(Limit::Output, 8);
    options
}

/// Returns what was typed as an input. It is a pattern, unless it has several lines or is an
/// automaton.
fn input(text: &str) -> Input {
    match text.trim_end_matches('\n') {
        line if !line.contains('\n') && kind::of("", line).kind == FileKind::Pattern => {
            Input::Pattern(line.into())
        }
        _ => Input::File { name: "source".into(), bytes: text.into() },
    }
}

/// One request that is being answered.
struct Server<'a> {
    compiler: Compiler,
    graphviz: Graphviz<'a>,
    /// The answer so far. It is sent even if a later step fails.
    answer: Answer,
}

impl Server<'_> {
    fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.answer.insert(key.into(), value.into());
    }

    fn serve(&mut self, request: &Value) -> Result<(), Error> {
        let source = input(text(request, "source"));
        let text = match text(request, "ask") {
            "open" => {
                let bytes: Vec<u8> =
                    serde_json::from_value(request["bytes"].clone()).unwrap_or_default();
                decoded("file", &bytes, &self.compiler.budget)?.text
            }
            "lesson" => {
                let program = self.compiler.load(&source)?;
                return self.lesson(&program, text(request, "string").as_bytes());
            }
            "compare" => {
                let inputs = [source, input(text(request, "other"))];
                let verdict = comparison::verdict(&mut self.compiler, &inputs, false)?;
                self.set("holds", verdict.holds());
                verdict.text()
            }
            "rust" => {
                let mut file = emit::File::default();
                self.compiler.compile(&source, None, &mut file)?;
                file.finish()
            }
            format @ ("regex" | "svg" | "jff") => {
                let program = self.compiler.load(&source)?;
                self.export(&program, format, text(request, "stage"))?
            }
            _ => {
                let error = Diagnostic::error("this is no request");
                return Err(plain_error(error.help("give `ask` one of its values")));
            }
        };
        self.set("text", text);
        Ok(())
    }

    /// Returns `program` as an expression, or one `stage` of it as a picture or a JFLAP file.
    fn export(&mut self, program: &Program, format: &str, stage: &str) -> Result<String, Error> {
        program.require_language(format)?;
        if format == "regex" {
            return elimination::shortest_expression(&mut self.compiler, program);
        }
        let stage = match stage {
            "nfa" => Stage::Nfa,
            "dfa" => Stage::Dfa,
            _ => Stage::Min,
        };
        let view = View::new(&mut self.compiler, program, Request::whole(stage))?;
        let labels = Labels::new(program);
        let budget = &mut self.compiler.budget;
        if format == "jff" {
            return jff::write(&view, program, &labels, budget)
                .map_err(|error| program.error(error));
        }
        let graph = Graph::of_view(&view, &labels, false, budget)
            .map_err(|error| program.refusal(error))?;
        Ok(svg::file(&graph, self.graphviz))
    }

    /// Fills in the answer as far as the limits allow: the ε-NFA and its trace are there even if
    /// the DFA is too large.
    fn lesson(&mut self, program: &Program, string: &[u8]) -> Result<(), Error> {
        program.require_language("the playground")?;
        let labels = Labels::new(program);
        let string = program.meant(string);
        let refuse = |error| program.refusal(error);

        let spell = |expr| excerpt(&fragments::spelled(program, &labels, expr, 0), LONGEST_READING);
        self.set("reading", program.expr().map(spell));
        let nfa =
            View::of_nfa(program, 2 * MOST_DRAWN, &mut self.compiler.budget).map_err(refuse)?;
        let shown = self.automaton("nfa", &nfa, nfa.state_count, &labels).map_err(refuse)?;
        self.set("automata", json!({ "nfa": shown }));
        self.compiler.check_sigma(program, string);
        let trace = trace::trace(program, string, 4 * MOST_DRAWN, &mut self.compiler.budget)
            .map_err(refuse)?;
        self.set("trace", trace.report);
        self.set("accepts", trace.is_accepted);

        let stages = self.compiler.stages(program, true)?;
        let lesson =
            Lesson::new(program, &stages, MOST_DRAWN, &mut self.compiler.budget).map_err(refuse)?;
        self.answer["automata"]["dfa"] = self
            .automaton("dfa", &lesson.dfa, stages.dfa.state_count(), &labels)
            .map_err(refuse)?;
        self.answer["automata"]["min"] = self
            .automaton("min", &lesson.min, stages.min.state_count(), &labels)
            .map_err(refuse)?;
        let thompson = if is_whole(&nfa) {
            steps::thompson(&lesson, &mut self.compiler.budget).map_err(refuse)?
        } else {
            Vec::new()
        };
        self.set("thompson", thompson);
        self.set("subsets", steps::subsets(&lesson));
        self.set("rounds", steps::minimization(&lesson));
        self.set("run", steps::run(&lesson, string));
        Ok(())
    }

    /// Returns the entry of `automata` for `view`: its size, its table and, unless the view is cut,
    /// its picture.
    fn automaton(
        &mut self,
        id: &str,
        view: &View,
        state_count: usize,
        labels: &Labels,
    ) -> Result<Value, LimitError> {
        let budget = &mut self.compiler.budget;
        let graph =
            if is_whole(view) { Some(Graph::of_view(view, labels, false, budget)?) } else { None };
        // The page has no flags.
        let table =
            view.table(labels, MOST_DRAWN, budget)?.replace("; pass --full to see everything", "");
        let svg = graph.map(|graph| svg::picture(id, &graph, self.graphviz));
        Ok(json!({"states": state_count, "table": table, "svg": svg}))
    }
}

/// Whether `view` has a row for each state.
fn is_whole(view: &View) -> bool {
    view.rows.len() == view.state_count
}
