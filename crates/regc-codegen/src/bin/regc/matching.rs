//! `regc match`: runs the plan on strings with the interpreter, and prints what it finds.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use regc_codegen::Error;
use regc_codegen::internals::{
    Content, Interpreter, Lexed, LexedToken, Origin, Plan, Program, escape, plain_error, quote,
    quote_excerpt,
};
use regc_thompson::Diagnostic;
use regc_thompson::syntax::NamedGroup;

use crate::Answer;
use crate::args::{Match, Operands};
use crate::terminal::Session;

/// The most bytes of output that are held back while more input is at hand.
const MOST_BUFFERED: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Tries the strings of the command line, or else standard input. The answer is whether every one
/// passes: it is accepted, has a match, or has no error among its tokens.
pub fn run(args: &Match, session: &mut Session) -> Answer {
    let Operands { origin, strings } = args.operands.split()?;
    if strings.is_empty() && matches!(origin, Origin::Stdin) {
        return Err(plain_error(
            Diagnostic::error("standard input cannot hold both the source and the strings")
                .help("pass the strings as arguments"),
        ));
    }
    let program = session.load_to_plan(&origin)?;
    let plan = session.compiler.plan(&program, None)?;
    session.flush_messages();

    let mut matcher =
        Matcher { program: &program, plan: &plan, session, output: String::new(), all_pass: true };
    if strings.is_empty() {
        matcher.try_standard_input()?;
    }
    for string in strings {
        matcher.try_string(string);
    }
    matcher.flush()?;
    Ok(matcher.all_pass)
}

struct Matcher<'a> {
    program: &'a Program,
    plan: &'a Plan,
    session: &'a mut Session,
    /// The lines that have not been printed yet.
    output: String,
    all_pass: bool,
}

impl Matcher<'_> {
    /// Tries each line. A token may span lines, so a lexer gets all of the input as one string.
    fn try_standard_input(&mut self) -> Result<(), Error> {
        let is_lexer = matches!(self.program.content, Content::Lexer(_));
        let mut stdin = BufReader::new(io::stdin());
        if stdin.fill_buf().map_err(unreadable)?.starts_with(BYTE_ORDER_MARK) {
            stdin.consume(BYTE_ORDER_MARK.len());
        }
        let mut string = Vec::new();
        loop {
            string.clear();
            let read = if is_lexer {
                stdin.read_to_end(&mut string)
            } else {
                stdin.read_until(b'\n', &mut string)
            };
            if read.map_err(unreadable)? == 0 {
                return Ok(());
            }
            self.try_string(if is_lexer { &string } else { without_line_end(&string) });
            // Someone who types the lines must see each answer before the next read blocks.
            if stdin.buffer().is_empty() || self.output.len() > MOST_BUFFERED {
                self.flush()?;
            }
        }
    }

    fn try_string(&mut self, string: &[u8]) {
        let string = self.program.meant(string);
        self.session.compiler.check_sigma(self.program, string);
        let interpreter = Interpreter(self.program);
        let passes = if let Some(accepts) = interpreter.decide(self.plan, string) {
            self.line(format!("{} {}", if accepts { "accept" } else { "reject" }, quote(string)));
            accepts
        } else if matches!(self.program.content, Content::Lexer(_)) {
            self.list_tokens(string)
        } else if let Some(members) = interpreter.members(self.plan, string) {
            self.list_members(string, &members)
        } else {
            self.list_matches(string)
        };
        self.all_pass &= passes;
    }

    /// Lists the tokens of `string`, and returns whether none is an error.
    fn list_tokens(&mut self, string: &[u8]) -> bool {
        let Lexed { tokens, open_mode } = Interpreter(self.program).tokens(self.plan, string);
        if let Some(mode) = open_mode {
            self.session.compiler.messages.push(format!(
                "warning: the mode `{mode}` is still open at the end of {}",
                quote_excerpt(string, 40)
            ));
        }
        for LexedToken { name: token, span } in &tokens {
            let piece = piece(string, span);
            self.line(match token {
                Ok(name) => format!("{name} {piece}"),
                Err(error) => format!("error {piece}: {error}"),
            });
        }
        tokens.iter().all(|token| token.name.is_ok())
    }

    /// Lists the members of a set that are `matching`, and returns whether there are any.
    fn list_members(&mut self, string: &[u8], matching: &[usize]) -> bool {
        self.heading(string, !matching.is_empty());
        let patterns = self.program.members().unwrap_or_default();
        for &number in matching {
            self.line(format!("  {number}: {}", escape(patterns[number])));
        }
        !matching.is_empty()
    }

    /// Lists the matches in `string` with their groups, and returns whether there are any.
    fn list_matches(&mut self, string: &[u8]) -> bool {
        let matches = Interpreter(self.program).matches(self.plan, string);
        self.heading(string, !matches.is_empty());
        for groups in &matches {
            for (number, span) in groups.iter().enumerate() {
                let piece = span.as_ref().map_or("none".into(), |span| piece(string, span));
                if number == 0 {
                    self.line(format!("  {piece}"));
                } else {
                    self.line(format!("    {}: {piece}", self.group_label(number)));
                }
            }
        }
        !matches.is_empty()
    }

    /// Returns the number of a group, with its name if it has one.
    fn group_label(&self, number: usize) -> String {
        if let Content::Pattern(pattern) = &self.program.content
            && let Some(NamedGroup { name, .. }) =
                pattern.named_groups.iter().find(|group| group.number == number)
        {
            return format!("{number} ({})", escape(name));
        }
        number.to_string()
    }

    fn heading(&mut self, string: &[u8], has_match: bool) {
        self.line(format!("{} {}", if has_match { "in" } else { "no match in" }, quote(string)));
    }

    fn line(&mut self, line: String) {
        self.output += &line;
        self.output.push('\n');
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.session.print(&std::mem::take(&mut self.output))
    }
}

/// Writes a span and its text, as in `2..4 "ab"`.
fn piece(string: &[u8], span: &Range<usize>) -> String {
    format!("{span:?} {}", quote(&string[span.clone()]))
}

fn without_line_end(line: &[u8]) -> &[u8] {
    line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line)
}

fn unreadable(error: io::Error) -> Error {
    plain_error(
        Diagnostic::error(format!("cannot read standard input: {error}"))
            .help("pass the strings as arguments"),
    )
}
