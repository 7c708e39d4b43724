//! Direct code as a tree of statements, which is pruned before it is printed.

use crate::emit::code::Code;

/// The longest line that a block is put on.
const WIDTH: usize = 90;
/// The most blocks that are opened on one line.
const OPENINGS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(pub(super) &'static str, pub(super) Option<usize>);

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "'{}", self.0)?;
        self.1.map_or(Ok(()), |number| write!(f, "{number}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Jump {
    Break(Label),
    Continue(Label),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    /// One that does not jump.
    Plain(String),
    Comment(String),
    Jump(Jump),
    Block(Label, Vec<Statement>),
    /// It repeats by a `continue`. Only pruning lets the end of its body be reached.
    Loop(Label, Vec<Statement>),
    /// With its condition.
    If(&'static str, Vec<Statement>),
    /// With the pattern and the value that it repeats on.
    While(String, Vec<Statement>),
    /// With its patterns and their bodies. The last pattern takes what the others leave.
    Match(String, Vec<(String, Vec<Statement>)>),
    /// With the pattern and the value, and what happens if they do not match.
    LetElse(String, Vec<Statement>),
}

impl Statement {
    fn has(&self, jump: Jump) -> bool {
        match self {
            Self::Plain(_) | Self::Comment(_) => false,
            Self::Jump(own) => *own == jump,
            Self::Block(_, body)
            | Self::Loop(_, body)
            | Self::If(_, body)
            | Self::While(_, body)
            | Self::LetElse(_, body) => has(body, jump),
            Self::Match(_, arms) => arms.iter().any(|arm| has(&arm.1, jump)),
        }
    }

    fn is_simple(&self) -> bool {
        matches!(self, Self::Plain(_) | Self::Jump(_))
    }
}

fn has(body: &[Statement], jump: Jump) -> bool {
    body.iter().any(|statement| statement.has(jump))
}

/// `body` without what it does not need. Reaching its end is the same as any of `exits`.
pub(super) fn prune(body: Vec<Statement>, exits: &[Jump]) -> Vec<Statement> {
    let (mut pruned, count) = (Vec::new(), body.len());
    for (number, statement) in body.into_iter().enumerate() {
        let exits = if number + 1 == count { exits } else { &[] };
        match statement {
            Statement::Jump(jump) if exits.contains(&jump) => {}
            Statement::Block(label, body) => block(label, body, exits, &mut pruned),
            Statement::Loop(label, body) if !has(&body, Jump::Continue(label)) => {
                block(label, body, exits, &mut pruned)
            }
            Statement::Loop(label, body) => repetition(label, body, exits, &mut pruned),
            Statement::Match(value, arms) => choice(value, arms, exits, &mut pruned),
            other => pruned.push(other),
        }
    }
    pruned
}

/// A block begins as late as it can, and is left out if nothing leaves it.
fn block(label: Label, body: Vec<Statement>, exits: &[Jump], pruned: &mut Vec<Statement>) {
    let mut body = prune(body, &[exits, &[Jump::Break(label)]].concat());
    let mut first =
        body.iter().position(|statement| statement.has(Jump::Break(label))).unwrap_or(body.len());
    // A comment stays with what it describes.
    first -=
        usize::from(first < body.len() && matches!(body[..first], [.., Statement::Comment(_)]));
    let inside = body.split_off(first);
    pruned.extend(body);
    pruned.extend((!inside.is_empty()).then_some(Statement::Block(label, inside)));
}

/// A loop that repeats on one pattern becomes a `while let`.
fn repetition(label: Label, mut body: Vec<Statement>, exits: &[Jump], pruned: &mut Vec<Statement>) {
    let again = Jump::Continue(label);
    if let [Statement::Match(value, arms)] = &mut body[..]
        && let Some(at) = arms.iter().position(|arm| has(&arm.1, again))
        && arms[at].1.iter().all(Statement::is_simple)
        && arms[at].0 != "_"
        && !arms[at + 1..].iter().any(|arm| has(&arm.1, again))
    {
        let (pattern, repeated) = arms.remove(at);
        pruned.push(Statement::While(format!("{pattern} = {value}"), prune(repeated, &[again])));
        return block(label, body, exits, pruned);
    }
    pruned.push(Statement::Loop(label, prune(body, &[again])));
}

/// Arms that do what the last does are left to it, and a choice of one is none. Where one arm goes
/// on and the other jumps, the first becomes flat.
fn choice(
    value: String,
    mut arms: Vec<(String, Vec<Statement>)>,
    exits: &[Jump],
    pruned: &mut Vec<Statement>,
) {
    let Some(last) = arms.pop() else { return };
    arms.retain(|arm| arm.1 != last.1 || !last.0.starts_with('_'));
    let is_flat = |body: &[Statement]| match body {
        [steps @ .., Statement::Jump(jump)] => {
            exits.contains(jump) && steps.iter().all(Statement::is_simple)
        }
        _ => false,
    };
    let leaves = |body: &[Statement]| {
        matches!(body, [.., Statement::Jump(_)]) && body.iter().all(Statement::is_simple)
    };
    match &arms[..] {
        [] => {
            pruned.extend(
                last.0
                    .contains("width")
                    .then(|| Statement::Plain(format!("let {} = {value};", last.0))),
            );
            pruned.extend(prune(last.1, exits));
        }
        [only] if last.0 == "_" && is_flat(&only.1) && leaves(&last.1) && !is_flat(&last.1) => {
            let (mut pattern, body) = arms.remove(0);
            if pattern.contains(" | ") && !pattern.ends_with(')') {
                pattern = format!("({pattern})");
            }
            pruned.push(Statement::LetElse(format!("{pattern} = {value}"), last.1));
            pruned.extend(prune(body, exits));
        }
        _ => {
            let arms =
                arms.into_iter().chain([last]).map(|(pattern, body)| (pattern, prune(body, exits)));
            pruned.push(Statement::Match(value, arms.collect()));
        }
    }
}

pub(super) fn print(body: &[Statement], code: &mut Code) {
    let mut rest = body;
    while let [statement, others @ ..] = rest {
        rest = others;
        // A state of one line has its steps and its comment on that line.
        let (note, statement) = match (statement, rest) {
            (Statement::Comment(note), [next @ Statement::LetElse(..), others @ ..]) => {
                rest = others;
                (format!(" // {note}"), next)
            }
            _ => (String::new(), statement),
        };
        match statement {
            Statement::Comment(note) => code.line(format!("// {note}")),
            Statement::Plain(_) | Statement::Jump(_) => {
                let count = rest.iter().take_while(|next| next.is_simple()).count();
                let all: Vec<_> = [statement].into_iter().chain(&rest[..count]).cloned().collect();
                lines(&all).into_iter().for_each(|line| code.line(line));
                rest = &rest[count..];
            }
            Statement::LetElse(test, otherwise) => {
                let count = rest
                    .iter()
                    .take_while(
                        |next| matches!(next, Statement::Plain(text) if !text.starts_with("let ")),
                    )
                    .count();
                let steps: String =
                    lines(&rest[..count]).iter().map(|line| format!(" {line}")).collect();
                braced(&format!("let {test} else"), otherwise, &format!(";{steps}{note}"), code);
                rest = &rest[count..];
            }
            Statement::Block(label, body) => blocks(*label, body, code),
            Statement::Loop(label, body) => {
                let is_named = has(body, Jump::Break(*label)) || has(body, Jump::Continue(*label));
                braced(
                    &if is_named { format!("{label}: loop") } else { "loop".into() },
                    body,
                    "",
                    code,
                );
            }
            Statement::If(test, body) => braced(&format!("if {test}"), body, "", code),
            Statement::While(test, body) => braced(&format!("while let {test}"), body, "", code),
            Statement::Match(value, arms) => match &arms[..] {
                [(pattern, body), (_, otherwise)] if otherwise.is_empty() => {
                    let head = if pattern == "None" {
                        format!("if {value}.is_none()")
                    } else {
                        format!("if let {pattern} = {value}")
                    };
                    braced(&head, body, "", code);
                }
                _ => {
                    code.open(format!("match {value}"));
                    arms.iter().for_each(|(pattern, body)| {
                        braced(&format!("{pattern} =>"), body, "", code)
                    });
                    code.close();
                }
            },
        }
    }
}

/// Prints `head { body }` and `end`, on one line if that is short.
fn braced(head: &str, body: &[Statement], end: &str, code: &mut Code) {
    match body.iter().all(Statement::is_simple).then(|| lines(body)).as_deref() {
        Some([]) => code.line(format!("{head} {{}}{end}")),
        Some([line]) => code.line(format!("{head} {{ {line} }}{end}")),
        _ => {
            code.open(head);
            print(body, code);
            code.close_with(&format!("}}{end}"));
        }
    }
}

/// Prints a block. Those that begin with it are opened beside it, and share its indentation.
fn blocks(label: Label, mut body: &[Statement], code: &mut Code) {
    let (mut labels, mut tails) = (vec![label], Vec::new());
    while let [Statement::Block(label, inner), tail @ ..] = body {
        labels.push(*label);
        tails.push(tail);
        body = inner;
    }
    let openings: Vec<_> = labels
        .chunks(OPENINGS)
        .map(|line| line.iter().map(|label| format!("{label}:")).collect::<Vec<_>>().join(" { "))
        .collect();
    code.open(openings.join(" {\n"));
    print(body, code);
    for tail in tails.into_iter().rev() {
        code.reopen(&format!("}} // {}", labels.pop().unwrap_or(label)));
        print(tail, code);
    }
    code.close();
}

/// Statements that are simple, side by side.
fn lines(body: &[Statement]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for statement in body {
        let text = match statement {
            Statement::Jump(Jump::Break(label)) => format!("break {label};"),
            Statement::Jump(Jump::Continue(label)) => format!("continue {label};"),
            Statement::Plain(text) => text.clone(),
            _ => continue,
        };
        match lines.last_mut() {
            Some(line) if line.len() + text.len() < WIDTH => *line += &format!(" {text}"),
            _ => lines.push(text),
        }
    }
    lines
}
