//! The grammar of alternatives, repetitions and groups, by recursive descent.
//!
//! ```text
//! union  = concat ("|" concat)*
//! concat = (atom quantifier?)*
//! atom   = character | "." | "^" | "$" | escape | class | "(" opening union ")"
//! ```
//!
//! A `{` that begins no count is a character, and so is every `{` after a quantifier.

use super::case::Case;
use super::cursor::Cursor;
use super::tree::{Group, Node};
use super::{escapes, references};
use crate::look::Look;
use crate::syntax::CountedRepeat;
use crate::syntax::regex_survey::{GroupName, weight_of_word};
use crate::{Diagnostic, Limit, LookAround, Repeat, Side};

/// Parses the whole text.
pub(super) fn pattern(cursor: &mut Cursor) -> Result<Node, Diagnostic> {
    let node = union(cursor)?;
    let start = cursor.at;
    if cursor.eat(")") {
        let help = r"add `(` before it, or write `\)` for the character";
        return Err(cursor.error(start, "unopened group", help));
    }
    Ok(node)
}

fn union(cursor: &mut Cursor) -> Result<Node, Diagnostic> {
    let mut items = vec![concat(cursor)?];
    while cursor.eat("|") {
        items.push(concat(cursor)?);
    }
    Ok(if items.len() == 1 { items.swap_remove(0) } else { Node::Union(items) })
}

/// Parses up to a `|`, a `)` or the end.
fn concat(cursor: &mut Cursor) -> Result<Node, Diagnostic> {
    let mut items = Vec::new();
    loop {
        cursor.skip_layout()?;
        let start = cursor.at;
        let Some(first) = cursor.peek().filter(|c| !matches!(c, '|' | ')')) else { break };
        cursor.bump();
        let atom = if first == '(' { group(cursor, start)? } else { leaf(cursor, start, first)? };
        let item = quantified(cursor, start, atom)?;
        if item != Node::Empty {
            items.push(item);
        }
    }
    Ok(if items.len() > 1 { Node::Concat(items) } else { items.pop().unwrap_or(Node::Empty) })
}

/// Parses an atom that is no group, and whose `first` character has been read.
fn leaf(cursor: &mut Cursor, start: usize, first: char) -> Result<Node, Diagnostic> {
    let flags = cursor.flags;
    Ok(match first {
        '\\' => escapes::escape(cursor, start)?,
        '[' => escapes::bracketed(cursor, start)?,
        '.' if flags.dot_takes_all => cursor.class(start, "(?s:.)", Case::Exact)?,
        '.' if flags.is_crlf => cursor.class(start, "(?R:.)", Case::Exact)?,
        '.' => cursor.class(start, ".", Case::Exact)?,
        '^' if !flags.is_multi_line => Node::Look(Look::Start),
        '^' => Node::Look(if flags.is_crlf { Look::StartCRLF } else { Look::StartLF }),
        '$' if !flags.is_multi_line => Node::Look(Look::End),
        '$' => Node::Look(if flags.is_crlf { Look::EndCRLF } else { Look::EndLF }),
        '*' | '+' | '?' => return Err(nothing_to_repeat(cursor, start)),
        c => Node::class(cursor.case().variants(c.into())),
    })
}

fn nothing_to_repeat(cursor: &Cursor, start: usize) -> Diagnostic {
    let help = r"put what is repeated before it, or write `\` before it for the character";
    cursor.error(start, "repetition operator missing expression", help)
}

/// Applies the quantifier that comes next, if one does, to the `atom` that begins at `start`.
fn quantified(cursor: &mut Cursor, start: usize, atom: Node) -> Result<Node, Diagnostic> {
    cursor.skip_layout()?;
    let operator = cursor.at;
    let Some(mut repeat) = quantifier(cursor)? else {
        cursor.at = operator;
        return Ok(atom);
    };
    match atom {
        Node::Empty => return Err(nothing_to_repeat(cursor, operator)),
        Node::LookAround(..) | Node::Marker(..) | Node::HasMatched(_) | Node::Fail => {
            let help = "drop the quantifier; `(?:…|)` makes it optional";
            return Err(cursor.error(operator, "this repeats something that reads no text", help));
        }
        _ => {}
    }
    if cursor.text[operator..].starts_with('{') {
        note_count(cursor, start, operator, repeat, &atom);
    }
    cursor.skip_layout()?;
    repeat.lazy = cursor.eat("?") != cursor.flags.swaps_greed;
    let node = Node::Repeat(repeat, Box::new(atom));
    Ok(if cursor.eat("+") { Node::Atomic(Box::new(node)) } else { node })
}

/// Reads `*`, `+`, `?` or a count. If it returns `None`, the cursor is anywhere.
fn quantifier(cursor: &mut Cursor) -> Result<Option<Repeat>, Diagnostic> {
    let start = cursor.at;
    match cursor.bump() {
        Some('*') => return Ok(Some(Repeat::greedy(0, None))),
        Some('+') => return Ok(Some(Repeat::greedy(1, None))),
        Some('?') => return Ok(Some(Repeat::greedy(0, Some(1)))),
        Some('{') => {}
        _ => return Ok(None),
    }
    let bound = |cursor: &mut Cursor| {
        cursor.skip_layout()?;
        let number = cursor.number();
        cursor.skip_layout().map(|()| number)
    };
    let min = bound(cursor)?;
    let has_comma = cursor.eat(",");
    let max = if has_comma { bound(cursor)? } else { min };
    if (min.is_none() && !has_comma) || !cursor.eat("}") {
        return Ok(None);
    }
    let narrow = |count| {
        u32::try_from(count)
            .map_err(|_| cursor.error(start, "this count is too large", "use a smaller count"))
    };
    let repeat = Repeat::greedy(narrow(min.unwrap_or(0))?, max.map(narrow).transpose()?);
    if repeat.max.is_some_and(|max| max < repeat.min) {
        let message = "invalid repetition count range, the start must be <= the end";
        return Err(cursor.error(start, message, "put the lower bound first"));
    }
    Ok(Some(repeat))
}

/// Records the counted repetition that has just been read, if it outweighs all those before it.
fn note_count(cursor: &mut Cursor, start: usize, operator: usize, repeat: Repeat, atom: &Node) {
    let is_word = !atom.contains(&|node| match node {
        Node::Class(symbols) => symbols.only().is_none(),
        _ => !matches!(node, Node::Concat(_) | Node::Group(..)),
    });
    let count = repeat.max.unwrap_or(repeat.min);
    let weight = if is_word { weight_of_word(count) } else { count };
    if cursor.findings.largest_repeat.as_ref().is_none_or(|largest| weight > largest.weight) {
        let start = if cursor.text[start..cursor.at].contains('\n') { operator } else { start };
        cursor.findings.largest_repeat = Some(CountedRepeat { weight, span: start..cursor.at });
    }
}

/// What the text after a `(` says that the group is.
enum Opening {
    Plain,
    Capture(usize),
    LookAround(LookAround),
    Atomic,
    /// `(?~…)`.
    Absent,
    /// `(?(DEFINE)…)`.
    Definitions,
    /// `(?(`.
    Conditional,
    /// Something that has been read with its `)`, such as `(?i)` or `(?P=name)`.
    Whole(Node),
}

/// Parses what follows the `(` at `start`.
fn group(cursor: &mut Cursor, start: usize) -> Result<Node, Diagnostic> {
    let outer_flags = cursor.flags;
    let opening = opening(cursor, start)?;
    if let Opening::Whole(node) = opening {
        return Ok(node);
    }
    cursor.depth += 1;
    if let Err(error) = cursor.budget.check(Limit::Nesting, cursor.depth) {
        return Err(Diagnostic::from(error).at(start..cursor.at));
    }
    let is_conditional = matches!(opening, Opening::Conditional);
    let body = if is_conditional { conditional(cursor, start)? } else { union(cursor)? };
    close(cursor, start)?;
    cursor.depth -= 1;
    cursor.flags = outer_flags;
    Ok(match opening {
        Opening::Capture(number) => Node::Group(Group { number, is_called: false }, Box::new(body)),
        Opening::LookAround(look) => Node::LookAround(look, Box::new(body)),
        Opening::Atomic => Node::Atomic(Box::new(body)),
        Opening::Definitions => Node::Definitions(Box::new(body)),
        Opening::Absent => {
            let any = cursor.class(start, "(?s:.)", Case::Exact)?;
            let look = LookAround { side: Side::Ahead, is_negated: true };
            let step = Node::Concat(vec![Node::LookAround(look, Box::new(body)), any]);
            Node::Repeat(Repeat::greedy(0, None), Box::new(step))
        }
        Opening::Plain | Opening::Conditional | Opening::Whole(_) => body,
    })
}

/// Reads the `)` of the `(` at `start`.
fn close(cursor: &mut Cursor, start: usize) -> Result<(), Diagnostic> {
    if cursor.eat(")") { Ok(()) } else { Err(unclosed(start)) }
}

fn unclosed(start: usize) -> Diagnostic {
    Diagnostic::error("unclosed group")
        .at(start..start + 1)
        .help(r"add `)`, or write `\(` for the character")
}

fn opening(cursor: &mut Cursor, start: usize) -> Result<Opening, Diagnostic> {
    cursor.skip_layout()?;
    if let Some(opening) = fancy_opening(cursor, start)? {
        cursor.findings.needs_fancy = true;
        return Ok(opening);
    }
    if cursor.eat("?<") || cursor.eat("?P<") {
        name_next_group(cursor, start, '>')?;
    } else if cursor.eat("?'") {
        name_next_group(cursor, start, '\'')?;
    } else if cursor.eat("?") {
        return flags(cursor, start);
    }
    cursor.findings.groups += 1;
    Ok(Opening::Capture(cursor.findings.groups))
}

/// Reads an opening that regex syntax has no counterpart of, if one comes next.
fn fancy_opening(cursor: &mut Cursor, start: usize) -> Result<Option<Opening>, Diagnostic> {
    let look = |side, is_negated| Opening::LookAround(LookAround { side, is_negated });
    Ok(Some(if cursor.eat("?=") {
        look(Side::Ahead, false)
    } else if cursor.eat("?!") {
        look(Side::Ahead, true)
    } else if cursor.eat("?<=") {
        look(Side::Behind, false)
    } else if cursor.eat("?<!") {
        look(Side::Behind, true)
    } else if cursor.eat("?>") {
        Opening::Atomic
    } else if cursor.eat("?~|") {
        let message = "of the absent operators, fancy syntax has only `(?~…)`";
        return Err(cursor.error(start, message, "write `(?:(?!absent).)*`"));
    } else if cursor.eat("?~") {
        Opening::Absent
    } else if cursor.eat("?(DEFINE)") {
        Opening::Definitions
    } else if cursor.eat("?(") {
        Opening::Conditional
    } else if cursor.eat("?P=") {
        Opening::Whole(references::backreference(cursor, start, ")")?)
    } else if cursor.eat("?P>") || cursor.eat("?&") {
        Opening::Whole(references::call(cursor, start, ')')?)
    } else {
        return Ok(verb(cursor, start)?.map(Opening::Whole));
    }))
}

/// Reads the `*FAIL)` of `(*FAIL)`, if that comes next.
fn verb(cursor: &mut Cursor, start: usize) -> Result<Option<Node>, Diagnostic> {
    if ["*ACCEPT)", "*COMMIT)", "*PRUNE)", "*SKIP)"].iter().any(|verb| cursor.eat(verb)) {
        let message = "of the verbs that control backtracking, fancy syntax has only `(*FAIL)`";
        return Err(cursor.error(start, message, "use an atomic group or a look-around"));
    }
    Ok((cursor.eat("*FAIL)") || cursor.eat("*F)")).then_some(Node::Fail))
}

/// Reads a name up to `end`, and gives it to the group that opens at `start`.
fn name_next_group(cursor: &mut Cursor, start: usize, end: char) -> Result<(), Diagnostic> {
    let name_start = cursor.at;
    let name = cursor.eat_while(|c| c != end);
    let span = name_start..cursor.at;
    if cursor.bump().is_none() || name.is_empty() {
        let message = "the name of this group is empty or has no end";
        return Err(cursor.error(start, message, "write `(?<name>…)`"));
    }
    let number = cursor.findings.groups + 1;
    if cursor.findings.numbers.insert(name.into(), number).is_some() {
        cursor.findings.shared_names.insert(name.into());
    }
    cursor.findings.names.push(GroupName { number, name: name.into(), span });
    Ok(())
}

/// Reads the rest of `(?i)` or `(?i:`, and sets the flags.
fn flags(cursor: &mut Cursor, start: usize) -> Result<Opening, Diagnostic> {
    let first = cursor.at;
    let mut is_on = true;
    loop {
        cursor.skip_layout()?;
        let at = cursor.at;
        let so_far = &cursor.text[first..at];
        match cursor.bump().ok_or_else(|| unclosed(start))? {
            'i' => cursor.flags.case = if is_on { Case::Unicode } else { Case::Exact },
            'm' => cursor.flags.is_multi_line = is_on,
            's' => cursor.flags.dot_takes_all = is_on,
            'R' => cursor.flags.is_crlf = is_on,
            'U' => cursor.flags.swaps_greed = is_on,
            'x' => cursor.flags.is_verbose = is_on,
            'u' => cursor.flags.is_unicode = is_on,
            '-' if is_on => is_on = false,
            ')' if !matches!(so_far, "" | "-") => return Ok(Opening::Whole(Node::Empty)),
            ':' if so_far != "-" => return Ok(Opening::Plain),
            _ => {
                let help =
                    "write `(?i)`, `(?-u)` or `(?i:…)`; the flags are i, m, s, R, U, u and x";
                return Err(cursor.error(at, "unrecognized flag", help));
            }
        }
    }
}

/// Parses what is between the `(?(` at `start` and its last `)`.
fn conditional(cursor: &mut Cursor, start: usize) -> Result<Node, Diagnostic> {
    let condition_start = cursor.at - 1;
    let condition = if let Some(test) = references::condition(cursor, condition_start)? {
        test
    } else if let Some(fail) = verb(cursor, condition_start)? {
        fail
    } else if cursor.eat("?") {
        let help = "put a look-around in parentheses of its own, as in `(?((?=a))b|c)`";
        return Err(cursor.error(condition_start, "a condition cannot begin with `?`", help));
    } else {
        let expression = union(cursor)?;
        close(cursor, condition_start)?;
        expression
    };
    let branches_start = cursor.at;
    let yes = concat(cursor)?;
    let no = if cursor.eat("|") { union(cursor)? } else { Node::Empty };
    if cursor.at == branches_start && !matches!(condition, Node::HasMatched(_)) {
        let help = "write `(?(condition)yes|no)`";
        return Err(cursor.error(start, "nothing depends on this condition", help));
    }
    // A condition without branches must hold.
    let is_bare = yes == Node::Empty && no == Node::Empty;
    Ok(if is_bare { condition } else { Node::Conditional(Box::new([condition, yes, no])) })
}
