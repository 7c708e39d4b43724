//! The `regc` command. `args` parses the command line, `terminal` does the input and output, and
//! each other module holds a command or a part of one.

mod args;
mod compile;
mod equiv;
mod grade;
mod graphviz;
mod lessons;
mod matching;
mod reports;
mod show;
mod stats;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use regc_codegen::Error;
use regc_codegen::internals::with_stack;

use args::{Cli, Command};
use terminal::Session;

/// The outcome of a command. The exit status is 0 for `Ok(true)`, 1 for `Ok(false)` (rejected,
/// different or stale), and 2 for an error.
type Answer = Result<bool, Error>;

fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    // The parsed arguments do not keep the order of `-f` and the patterns, which `equiv` needs.
    let file_comes_first = matches.subcommand().is_some_and(|(name, matches)| {
        name == "equiv" && matches.index_of("file") < matches.index_of("patterns")
    });
    let options = command.options();
    let limits = options.limits;
    let answer = with_stack(&limits, || {
        let session = &mut Session::new(options);
        let answer = run(command, file_comes_first, session);
        session.flush_messages();
        answer
    });
    match answer {
        Ok(yes) => ExitCode::from(u8::from(!yes)),
        Err(error) => {
            terminal::report(&error.to_string());
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, file_comes_first: bool, session: &mut Session) -> Answer {
    match command {
        Command::Compile(args) => compile::compile(&args, session),
        Command::Show(args) => show::show(&args, session),
        Command::Stats(args) => stats::stats(&args, session),
        Command::Match(args) => matching::run(&args, session),
        Command::Trace(args) => lessons::trace(&args, session),
        Command::Explain(args) => lessons::explain(&args, session),
        Command::Equiv(args) => equiv::equiv(&args, file_comes_first, session),
        Command::Grade(args) => grade::grade(&args, session),
        Command::Examples(args) => lessons::examples(&args, session),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "regc", &mut script);
            session.print(&String::from_utf8_lossy(&script)).map(|()| true)
        }
    }
}
