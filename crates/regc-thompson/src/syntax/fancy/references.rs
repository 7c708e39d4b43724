//! The grammar of what mentions a group: backreferences, conditions and calls.
//!
//! The first reading of a text does not know the groups that are still to come, so it checks only
//! the form of a mention. The second finds the group.

use super::cursor::Cursor;
use super::tree::{Node, Reference};
use crate::Diagnostic;

/// How a group is mentioned.
enum Mention<'a> {
    Number(usize),
    Name(&'a str),
    /// `-1` is the group that was opened last, and `+1` is the next.
    Relative(isize),
}

impl<'a> Mention<'a> {
    fn of(text: &'a str) -> Self {
        if text.starts_with(['+', '-']) {
            text.parse().map_or(Self::Name(text), Self::Relative)
        } else {
            text.parse().map_or(Self::Name(text), Self::Number)
        }
    }
}

/// What a group is mentioned for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// To ask what it has matched.
    Test,
    Call,
}

/// Parses the number of `\1`, whose `\` is at `start`.
pub(super) fn numbered_backreference(
    cursor: &mut Cursor,
    start: usize,
) -> Result<Node, Diagnostic> {
    let mention = digits(cursor);
    as_backreference(cursor, start, mention)
}

/// Parses the name or number of a backreference, and the `end` after it.
pub(super) fn backreference(
    cursor: &mut Cursor,
    start: usize,
    end: &str,
) -> Result<Node, Diagnostic> {
    let mention = word(cursor, start, end)?;
    as_backreference(cursor, start, mention)
}

fn as_backreference(
    cursor: &mut Cursor,
    start: usize,
    mention: Mention,
) -> Result<Node, Diagnostic> {
    Ok(Node::Backreference(resolve(cursor, start, mention, Role::Test)?, cursor.case()))
}

/// Parses the `1)`, `<name>)` or `'name')` of a condition on a group, if that comes next.
pub(super) fn condition(cursor: &mut Cursor, start: usize) -> Result<Option<Node>, Diagnostic> {
    let end = if cursor.eat("<") {
        ">)"
    } else if cursor.eat("'") {
        "')"
    } else if matches!(cursor.peek(), Some('0'..='9' | '+' | '-')) {
        ")"
    } else {
        return Ok(None);
    };
    let mention = word(cursor, start, end)?;
    Ok(Some(Node::HasMatched(resolve(cursor, start, mention, Role::Test)?)))
}

/// Parses the number of `\g1`.
pub(super) fn numbered_call(cursor: &mut Cursor, start: usize) -> Result<Node, Diagnostic> {
    let mention = digits(cursor);
    Ok(Node::Call(resolve(cursor, start, mention, Role::Call)?))
}

/// Parses the name or number of a called group, and the `end` after it.
pub(super) fn call(cursor: &mut Cursor, start: usize, end: char) -> Result<Node, Diagnostic> {
    let text = cursor.eat_while(|c| c != end);
    if cursor.bump().is_none() || text.is_empty() {
        return Err(malformed(cursor, start));
    }
    Ok(Node::Call(resolve(cursor, start, Mention::of(text), Role::Call)?))
}

fn digits<'a>(cursor: &mut Cursor<'a>) -> Mention<'a> {
    Mention::of(cursor.eat_while(|c| c.is_ascii_digit()))
}

/// Reads a word or a number with a sign, and the `end` after it.
fn word<'a>(cursor: &mut Cursor<'a>, start: usize, end: &str) -> Result<Mention<'a>, Diagnostic> {
    let first = cursor.at;
    _ = cursor.eat("+") || cursor.eat("-");
    let is_empty = cursor.eat_while(|c| c.is_alphanumeric() || c == '_').is_empty();
    let text = &cursor.text[first..cursor.at];
    if is_empty || !cursor.eat(end) {
        return Err(malformed(cursor, start));
    }
    Ok(Mention::of(text))
}

/// Returns the error for a reference that breaks off.
pub(super) fn malformed(cursor: &Cursor, start: usize) -> Diagnostic {
    let help = r"write its name or number in brackets, as in `\k<name>`, `\g<1>` or `(?(1)…)`";
    cursor.error(start, "this does not say which group is meant", help)
}

/// Finds the group of the mention that has been read since `start`.
fn resolve(
    cursor: &mut Cursor,
    start: usize,
    mention: Mention,
    role: Role,
) -> Result<Reference, Diagnostic> {
    cursor.findings.has_numbered_reference |= matches!(mention, Mention::Number(_));
    cursor.findings.needs_fancy = true;
    let span = start..cursor.at;
    cursor.findings.reference.get_or_insert(span.clone());
    let Some(whole) = cursor.whole else { return Ok(Reference { group: 0, span }) };
    let opened = cursor.findings.groups;
    let group = match mention {
        Mention::Number(number) => Some(number),
        Mention::Name(name) => {
            let group = whole.numbers.get(name).copied();
            if whole.shared_names.contains(name) && (role == Role::Call || group > Some(opened)) {
                return Err(cursor.error(
                    start,
                    "several groups have this name",
                    "rename all but one",
                ));
            }
            group
        }
        Mention::Relative(0) => None,
        Mention::Relative(offset) => opened.checked_add_signed(offset + isize::from(offset < 0)),
    };
    // Only a call can mean group 0, the whole pattern.
    let least = usize::from(role == Role::Test);
    let group = group.filter(|group| (least..=whole.groups).contains(group)).ok_or_else(|| {
        let message = format!("`{}` refers to no group of the pattern", &cursor.text[span.clone()]);
        let help = if cursor.text[span.clone()].starts_with("(?&") {
            "correct the name; a definition serves only the `patterns!`, builder or lexer that it is in"
        } else {
            r"groups are numbered from 1; for a character by its code, write `\x00`"
        };
        cursor.error(start, message, help)
    })?;
    Ok(Reference { group, span })
}
