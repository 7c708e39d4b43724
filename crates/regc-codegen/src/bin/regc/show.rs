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

/// The rows at which a table is cut.
const MOST_ROWS: usize = 200;

pub fn show(args: &Show, session: &mut Session) -> Answer {
    let program = session.load(&args.source.origin())?;
    let text = shown(args, &mut session.compiler, &program)?;
    session.deliver(&text, args.output.as_deref()).map(|()| true)
}

fn shown(args: &Show, compiler: &mut Compiler, program: &Program) -> Result<String, Error> {
    let stage = args.stage.unwrap_or(if args.all_subsets { Stage::Dfa } else { Stage::Min });
    let is_language = matches!(args.format, Format::Fa | Format::Jff | Format::Regex);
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
    if let Some(conflict) = conflict {
        return Err(program.error(Diagnostic::error(conflict).help("drop one of the two options")));
    }
    if is_language || args.automaton.is_some() {
        program.require_language(if is_language { "this format" } else { "--automaton" })?;
    }
    if args.format == Format::Regex && args.stage.is_none() && !args.all_subsets {
        return elimination::shortest_expression(compiler, program);
    }
    // A table that goes to a file is there to be read back.
    let is_cut = args.format == Format::Table && !args.full && args.output.is_none();
    let (max_rows, max_columns) =
        if is_cut { (MOST_ROWS, MOST_COLUMNS) } else { (usize::MAX, usize::MAX) };
    let (labels, refuse) = (Labels::new(program), |error| program.refusal(error));

    if stage == Stage::Ast && !is_language {
        let tree = expression_tree(program, max_rows, &compiler.budget)?;
        return match args.format {
            Format::Table => Ok(tree),
            Format::Json => {
                render::json::tree(program, &labels, &mut compiler.budget).map_err(refuse)
            }
            picture => draw(picture, &Graph::of_tree(program, &labels), program, compiler),
        };
    }
    let policy = args.automaton.map(|automaton| match automaton {
        Automaton::Search => Policy::Search { persistent: false },
        Automaton::Reverse => Policy::Backward,
        Automaton::Captures => Policy::Captures(Sharing::Shared),
    });
    // An expression has no assertions, and the minimal DFA has resolved them.
    let stage = if args.format == Format::Regex && program.nfa.has_assertions() {
        Stage::Min
    } else {
        stage
    };
    let request =
        Request { stage, policy, max_rows, partial: args.partial || args.format == Format::Regex };
    let view = if args.all_subsets {
        View::of_all_subsets(compiler, program)?
    } else {
        View::new(compiler, program, request)?
    };
    let budget = &mut compiler.budget;
    match args.format {
        Format::Table => view.table(&labels, max_columns, budget).map_err(refuse),
        Format::Json => render::json::automaton(&view, &labels, budget).map_err(refuse),
        Format::Fa => render::fa::write(&view, &labels, budget).map_err(refuse),
        Format::Jff => {
            render::jff::write(&view, &labels, budget).map_err(|error| program.error(error))
        }
        Format::Regex => elimination::expression(&view, program, &labels, budget).map_err(refuse),
        picture => {
            let has_notes = policy.is_some()
                || args.all_subsets
                || matches!(program.content, Content::Lexer(_));
            let graph = Graph::of_view(&view, &labels, has_notes, budget).map_err(refuse)?;
            draw(picture, &graph, program, compiler)
        }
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
