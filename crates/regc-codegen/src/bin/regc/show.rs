//! `regc show`.

use regc_codegen::internals::render::{self, Graph};
use regc_codegen::internals::theory::elimination;
use regc_codegen::internals::{
    Compiler, Content, Labels, MOST_COLUMNS, Program, Request, View, expression_tree,
};
use regc_codegen::{Error, Stage};
use regc_subset::{Policy, Sharing};
use regc_thompson::Diagnostic;

use crate::args::{Automaton, Format, Show};
use crate::terminal::Session;
use crate::{Answer, graphviz};

/// The number of rows after which a table is cut.
const MOST_ROWS: usize = 200;

pub fn show(args: &Show, session: &mut Session) -> Answer {
    let program = session.load(&args.source.origin())?;
    let text = shown(args, &mut session.compiler, &program)?;
    session.deliver(&text, args.output.as_deref()).map(|()| true)
}

fn shown(args: &Show, compiler: &mut Compiler, program: &Program) -> Result<String, Error> {
    let stage = args.stage.unwrap_or(if args.all_subsets { Stage::Dfa } else { Stage::Min });
    check_options(args, stage, program)?;
    if args.format == Format::Regex && args.stage.is_none() && !args.all_subsets {
        elimination::shortest_expression(compiler, program)
    } else if stage == Stage::Ast && !holds_only_a_language(args.format) {
        show_tree(args, compiler, program)
    } else {
        show_automaton(args, stage, compiler, program)
    }
}

/// Returns whether `format` has no place for a tree, for rules or for the actions of a state.
fn holds_only_a_language(format: Format) -> bool {
    matches!(format, Format::Fa | Format::Jff | Format::Regex)
}

/// Refuses options that contradict each other, or do not suit `program`.
fn check_options(args: &Show, stage: Stage, program: &Program) -> Result<(), Error> {
    let is_language = holds_only_a_language(args.format);
    let conflict = match stage {
        Stage::Ast | Stage::Nfa | Stage::Min if args.all_subsets => {
            Some("`--all-subsets` shows the `dfa` stage")
        }
        Stage::Ast | Stage::Nfa if args.automaton.is_some() => {
            Some("`--automaton` has only the stages `dfa` and `min`")
        }
        _ if args.automaton.is_some() && is_language => {
            Some("`--automaton` has actions that this format cannot hold")
        }
        _ => None,
    };
    if args.automaton.is_some() && program.looks_around() {
        let error = Diagnostic::error(
            "`--automaton` cannot show the search for a pattern with look-around",
        );
        let help = "drop it for the automaton of the language; `regc stats --api find` describes the search";
        return Err(program.error(error.help(help)));
    }
    if let Some(conflict) = conflict {
        return Err(program.error(Diagnostic::error(conflict).help("drop one of the two options")));
    }
    if is_language || args.automaton.is_some() {
        program.require_language(if is_language { "this format" } else { "--automaton" })?;
    }
    Ok(())
}

/// Returns `most` if the output is a table that may be cut, and otherwise no limit.
fn limit(args: &Show, most: usize) -> usize {
    // A table that goes to a file is there to be read back.
    let is_cut = args.format == Format::Table && !args.full && args.output.is_none();
    if is_cut { most } else { usize::MAX }
}

fn show_tree(args: &Show, compiler: &mut Compiler, program: &Program) -> Result<String, Error> {
    // This also refuses an automaton, and a tree that is too large for any format.
    let text = expression_tree(program, limit(args, MOST_ROWS), &compiler.budget)?;
    let labels = Labels::new(program);
    match args.format {
        Format::Table => Ok(text),
        Format::Json => render::json::tree(program, &labels, &mut compiler.budget)
            .map_err(|error| program.refusal(error)),
        picture => draw(picture, &Graph::of_tree(program, &labels), program, compiler),
    }
}

fn show_automaton(
    args: &Show,
    stage: Stage,
    compiler: &mut Compiler,
    program: &Program,
) -> Result<String, Error> {
    let view = if args.all_subsets {
        View::of_all_subsets(compiler, program)?
    } else {
        View::new(compiler, program, request(args, stage, program))?
    };
    let labels = Labels::new(program);
    let budget = &mut compiler.budget;
    let refuse = |error| program.refusal(error);
    match args.format {
        Format::Table => view.table(&labels, limit(args, MOST_COLUMNS), budget).map_err(refuse),
        Format::Json => render::json::automaton(&view, &labels, budget).map_err(refuse),
        Format::Fa => render::fa::write(&view, &labels, budget).map_err(refuse),
        Format::Jff => render::jff::write(&view, program, &labels, budget)
            .map_err(|error| program.error(error)),
        Format::Regex => elimination::expression(&view, program, &labels, budget).map_err(refuse),
        picture => {
            let has_notes = args.automaton.is_some()
                || args.all_subsets
                || matches!(program.content, Content::Lexer(_));
            let graph = Graph::of_view(&view, &labels, has_notes, budget).map_err(refuse)?;
            draw(picture, &graph, program, compiler)
        }
    }
}

fn request(args: &Show, stage: Stage, program: &Program) -> Request {
    let policy = args.automaton.map(|automaton| match automaton {
        Automaton::Search => Policy::Search { persistent: false },
        Automaton::Reverse => Policy::Backward,
        Automaton::Captures => Policy::Captures(Sharing::Shared),
    });
    let is_expression = args.format == Format::Regex;
    // An expression has no assertions, and the minimal DFA has resolved them.
    let stage = if is_expression && program.nfa.has_assertions() { Stage::Min } else { stage };
    Request {
        stage,
        policy,
        max_rows: limit(args, MOST_ROWS),
        partial: args.partial || is_expression,
    }
}

fn draw(
    format: Format,
    graph: &Graph,
    program: &Program,
    compiler: &mut Compiler,
) -> Result<String, Error> {
    Ok(match format {
        Format::Mermaid => render::mermaid::write(graph),
        Format::Tikz => render::tikz::write(graph, &graphviz::positions),
        Format::Svg => {
            graphviz::svg(graph, &mut compiler.messages).map_err(|error| program.error(error))?
        }
        _ => render::dot::write(graph),
    })
}
