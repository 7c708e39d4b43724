//! `regc match`.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use regc_codegen::Error;
use regc_codegen::internals::{
    Compiler, Content, Interpreter, Origin, Plan, Program, escape, plain_error, quote,
    quote_excerpt,
};
use regc_thompson::Diagnostic;

use crate::Answer;
use crate::args::Match;
use crate::terminal::Session;

pub fn run(args: &Match, session: &mut Session) -> Answer {
    let (origin, strings) = args.trial.split()?;
    if strings.is_empty() && matches!(origin, Origin::Stdin) {
        return Err(plain_error(
            Diagnostic::error("standard input cannot hold both the source and the strings")
                .help("pass the strings as arguments"),
        ));
    }
    let program = session.load(&origin)?;
    let compiler = &mut session.compiler;
    let is_lexer = matches!(program.content, Content::Lexer(_));
    let plan = compiler.plan(&program, None)?;
    session.settle();

    let (mut all, mut text) = (true, String::new());
    for string in &strings {
        all &= try_string(&program, &plan, string, &mut text, &mut session.compiler);
    }
    if strings.is_empty() {
        let (mut stdin, mut string) = (BufReader::new(io::stdin()), Vec::new());
        if stdin.fill_buf().map_err(unreadable)?.starts_with("\u{FEFF}".as_bytes()) {
            stdin.consume(3);
        }
        // A token may span lines, so a lexer gets all of the input.
        while 0 < if is_lexer {
            stdin.read_to_end(&mut string)
        } else {
            stdin.read_until(b'\n', &mut string)
        }
        .map_err(unreadable)?
        {
            let line =
                string.strip_suffix(b"\r\n").or(string.strip_suffix(b"\n")).filter(|_| !is_lexer);
            all &= try_string(
                &program,
                &plan,
                line.unwrap_or(&string),
                &mut text,
                &mut session.compiler,
            );
            string.clear();
            if stdin.buffer().is_empty() || text.len() > 1 << 16 {
                session.print(&std::mem::take(&mut text))?;
            }
        }
    }
    session.print(&text).map(|()| all)
}

fn unreadable(error: io::Error) -> Error {
    plain_error(
        Diagnostic::error(format!("cannot read standard input: {error}"))
            .help("pass the strings as arguments"),
    )
}

/// Appends what there is to say about `string`, and tells whether it passes.
fn try_string(
    program: &Program,
    plan: &Plan,
    string: &[u8],
    text: &mut String,
    compiler: &mut Compiler,
) -> bool {
    let string = program.meant(string);
    compiler.check_sigma(program, string);
    let piece = |span: &Range<usize>| format!("{span:?} {}", quote(&string[span.clone()]));
    let heading =
        |is_empty| format!("{} {}", if is_empty { "no match in" } else { "in" }, quote(string));
    let mut line = |line: String| *text += &(line + "\n");
    match (Interpreter(program).decide(plan, string), &program.content) {
        (Some(accepts), _) => {
            line(format!("{} {}", if accepts { "accept" } else { "reject" }, quote(string)));
            accepts
        }
        (None, Content::Lexer(_)) => {
            let (tokens, open) = Interpreter(program).tokens(plan, string);
            compiler.messages.extend(open.map(|mode| {
                format!(
                    "warning: the mode `{mode}` is still open at the end of {}",
                    quote_excerpt(string, 40)
                )
            }));
            for (token, span) in &tokens {
                line(token.as_ref().map_or_else(
                    |error| format!("error {}: {error}", piece(span)),
                    |name| format!("{name} {}", piece(span)),
                ));
            }
            tokens.iter().all(|token| token.0.is_ok())
        }
        _ if let Some(found) = Interpreter(program).members(plan, string) => {
            line(heading(found.is_empty()));
            let members = program.members().unwrap_or_default();
            found
                .iter()
                .for_each(|&number| line(format!("  {number}: {}", escape(members[number]))));
            !found.is_empty()
        }
        (None, content) => {
            let names = if let Content::Pattern(pattern) = content {
                &pattern.group_names[..]
            } else {
                &[]
            };
            let matches = Interpreter(program).matches(plan, string);
            line(heading(matches.is_empty()));
            for (number, span) in matches.iter().flat_map(|groups| groups.iter().enumerate()) {
                let name = names
                    .iter()
                    .find(|name| name.0 == number)
                    .map_or(String::new(), |name| format!(" ({})", escape(&name.1)));
                let found = span.as_ref().map_or("none".into(), piece);
                line(if number == 0 {
                    format!("  {found}")
                } else {
                    format!("    {number}{name}: {found}")
                });
            }
            !matches.is_empty()
        }
    }
}
