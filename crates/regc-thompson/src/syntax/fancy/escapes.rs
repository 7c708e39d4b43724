//! The grammar of escapes, and of bracketed classes, which hold them.

use super::case::Case;
use super::classes::own_property;
use super::cursor::Cursor;
use super::references;
use super::tree::Node;
use crate::look::Look;
use crate::syntax::hints;
use crate::{Diagnostic, Marker, Repeat, SymbolSet};

/// The most digits in `\x{…}`.
const MOST_HEX_DIGITS: usize = 8;

/// An escape that stands for one symbol.
enum Item {
    /// A character, and how it is compared outside a class.
    Char(char, Case),
    /// A class in regex syntax.
    Class(String),
    /// The complement of a property that only fancy syntax has, as a class in regex syntax.
    OwnComplement(String),
}

/// Parses what follows the `\` at `start`, outside a class.
pub(super) fn escape(cursor: &mut Cursor, start: usize) -> Result<Node, Diagnostic> {
    if cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
        return references::numbered_backreference(cursor, start);
    }
    let letter = letter(cursor, start)?;
    cursor.findings.needs_fancy |= matches!(letter, 'Z' | 'K' | 'G');
    Ok(match letter {
        'A' => Node::Look(Look::Start),
        'z' => Node::Look(Look::End),
        'Z' => end_before_line_ends(cursor),
        'b' | 'B' | '<' | '>' => boundary(cursor, start, letter)?,
        'K' => Node::Marker(Marker::MatchStart, start..cursor.at),
        'G' => Node::Marker(Marker::SearchStart, start..cursor.at),
        'N' => cursor.class(start, ".", Case::Exact)?,
        'O' => cursor.class(start, "(?s:.)", Case::Exact)?,
        'R' => line_break(cursor),
        'k' if cursor.eat("<") => references::backreference(cursor, start, ">")?,
        'k' if cursor.eat("'") => references::backreference(cursor, start, "'")?,
        'g' if cursor.eat("<") => references::call(cursor, start, '>')?,
        'g' if cursor.eat("'") => references::call(cursor, start, '\'')?,
        'g' if matches!(cursor.peek(), Some('0'..='9')) => {
            references::numbered_call(cursor, start)?
        }
        'k' | 'g' => return Err(references::malformed(cursor, start)),
        _ => match item(cursor, start, letter)? {
            Item::Char(c, case) => Node::class(case.variants(c.into())),
            Item::Class(text) | Item::OwnComplement(text) => {
                cursor.class(start, &text, cursor.flags.case)?
            }
        },
    })
}

/// Reads the character after the `\` at `start`.
fn letter(cursor: &mut Cursor, start: usize) -> Result<char, Diagnostic> {
    cursor.bump().ok_or_else(|| {
        cursor.error(start, "the pattern ends in the middle of an escape", BACKSLASH_HELP)
    })
}

const BACKSLASH_HELP: &str = r"drop the `\`, or write `\\` for a backslash";

/// Returns the node for one of the characters of `members`.
fn one_of(members: &str) -> Node {
    Node::class(SymbolSet::from_ranges(members.chars().map(|c| (c.into(), c.into()))))
}

/// Returns `\Z`, which holds before any number of line ends at the end of the input.
fn end_before_line_ends(cursor: &Cursor) -> Node {
    let line_end = one_of(if cursor.flags.is_crlf { "\r\n" } else { "\n" });
    let line_ends = Node::Repeat(Repeat::greedy(0, None), Box::new(line_end));
    // The outer node keeps it from being taken for a look-ahead that was written as one.
    Node::Concat(vec![Node::followed_by(Node::Concat(vec![line_ends, Node::Look(Look::End)]))])
}

/// Returns `\R`, which never takes half of a `\r\n`.
fn line_break(cursor: &Cursor) -> Node {
    let beyond_ascii = if cursor.flags.is_unicode { "\u{85}\u{2028}\u{2029}" } else { "" };
    let single = one_of(&format!("\n\x0B\x0C\r{beyond_ascii}"));
    let pair = Node::Concat(vec![one_of("\r"), one_of("\n")]);
    Node::Atomic(Box::new(Node::Union(vec![pair, single])))
}

/// Parses the rest of a word boundary whose `letter` has been read.
fn boundary(cursor: &mut Cursor, start: usize, letter: char) -> Result<Node, Diagnostic> {
    let name = if letter.is_alphabetic() { boundary_name(cursor)? } else { None };
    let [unicode, ascii] = match (letter, name.as_deref()) {
        ('b', None) => [Look::WordUnicode, Look::WordAscii],
        ('B', None) => [Look::WordUnicodeNegate, Look::WordAsciiNegate],
        ('<', _) | ('b', Some("start}")) => [Look::WordStartUnicode, Look::WordStartAscii],
        ('>', _) | ('b', Some("end}")) => [Look::WordEndUnicode, Look::WordEndAscii],
        ('b', Some("start-half}")) => [Look::WordStartHalfUnicode, Look::WordStartHalfAscii],
        ('b', Some("end-half}")) => [Look::WordEndHalfUnicode, Look::WordEndHalfAscii],
        _ => {
            let help = r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`";
            return Err(cursor.error(start, "unrecognized word boundary", help));
        }
    };
    if !cursor.flags.is_unicode {
        return Ok(Node::Look(ascii));
    }
    cursor.findings.boundary.get_or_insert(start..cursor.at);
    Ok(Node::Look(unicode))
}

/// Reads the `{start}` of `\b{start}`, unless no brace or a count comes next. Returns what follows
/// the `{`, without layout.
fn boundary_name(cursor: &mut Cursor) -> Result<Option<String>, Diagnostic> {
    let before = cursor.at;
    cursor.skip_layout()?;
    let has_brace = cursor.eat("{");
    cursor.skip_layout()?;
    if !has_brace || matches!(cursor.peek(), Some('0'..='9' | ',')) {
        cursor.at = before;
        return Ok(None);
    }
    let mut name = String::new();
    while let Some(c) = cursor.bump() {
        name.push(c);
        if c == '}' {
            break;
        }
        cursor.skip_layout()?;
    }
    Ok(Some(name))
}

/// Parses the rest of an escape that may also stand in a class, and whose `letter` has been read.
fn item(cursor: &mut Cursor, start: usize, letter: char) -> Result<Item, Diagnostic> {
    let c = match letter {
        'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(Item::Class(format!(r"\{letter}"))),
        'h' => return Ok(Item::Class("[[:xdigit:]]".into())),
        'H' => return Ok(Item::Class("[[:^xdigit:]]".into())),
        'p' | 'P' => return property(cursor, start, letter == 'P'),
        'x' | 'u' | 'U' => return code(cursor, start, letter),
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        // Outside a class these have a meaning, and do not get here.
        'A' | 'B' | 'G' | 'K' | 'R' | 'k' | 'z' => letter,
        _ if letter.is_ascii_alphanumeric() => {
            let unknown = || cursor.error(start, "unrecognized escape sequence", BACKSLASH_HELP);
            return Err(hints::latex_command(cursor.text, start).unwrap_or_else(unknown));
        }
        _ => letter,
    };
    Ok(Item::Char(c, Case::Exact))
}

/// Parses the digits of `\x7F`, `\u007F`, `\U0000007F` or `\x{7F}`.
fn code(cursor: &mut Cursor, start: usize, letter: char) -> Result<Item, Diagnostic> {
    cursor.skip_layout()?;
    let has_braces = cursor.eat("{");
    let most_digits = match letter {
        'x' if !has_braces => 2,
        'u' if !has_braces => 4,
        _ => MOST_HEX_DIGITS,
    };
    let mut digits = String::new();
    loop {
        if has_braces {
            cursor.skip_layout()?;
        }
        if digits.len() == most_digits || !cursor.peek().is_some_and(|c| c.is_ascii_hexdigit()) {
            break;
        }
        digits.extend(cursor.bump());
    }
    let is_complete = if has_braces { cursor.eat("}") } else { digits.len() == most_digits };
    let code = u32::from_str_radix(&digits, 16).ok().filter(|_| is_complete);
    match code.and_then(char::from_u32) {
        Some(byte @ '\u{80}'..='\u{FF}') if letter == 'x' && !cursor.flags.is_unicode => {
            Ok(Item::Class(format!(r"\x{:02X}", u32::from(byte))))
        }
        Some(c) => Ok(Item::Char(c, cursor.case())),
        None => {
            let help = r"write a character as `\x7F` or `\u{10FFFF}`";
            Err(cursor.error(start, "this is not the code of a character", help))
        }
    }
}

/// Parses the name of `\pL`, `\p{Greek}` or `\p{^Greek}`.
fn property(cursor: &mut Cursor, start: usize, is_negated: bool) -> Result<Item, Diagnostic> {
    if !cursor.eat("{") {
        cursor.bump();
        return Ok(Item::Class(cursor.text[start..cursor.at].into()));
    }
    let is_negated = is_negated != cursor.eat("^");
    let name = cursor.eat_while(|c| c != '}').to_lowercase();
    if !cursor.eat("}") {
        return Err(cursor.error(start, "the name of this property has no end", "add `}`"));
    }
    let Some(own) = own_property(&name, cursor.flags.is_unicode) else {
        return Ok(Item::Class(format!(r"\{}{{{name}}}", if is_negated { 'P' } else { 'p' })));
    };
    Ok(if is_negated == own.is_complement {
        Item::Class(format!("[{}]", own.items))
    } else if matches!(&*name, "cntrl" | "word" | "cs") {
        Item::Class(format!("[^{}]", own.items))
    } else {
        Item::OwnComplement(format!("[^{}]", own.items))
    })
}

/// Parses what follows the `[` at `start`. White space in a class counts, even under `(?x)`.
pub(super) fn bracketed(cursor: &mut Cursor, start: usize) -> Result<Node, Diagnostic> {
    let mut text = String::new();
    open_bracket(cursor, &mut text);
    let mut depth = 1;
    let mut has_own_complement = false;
    while depth > 0 {
        let at = cursor.at;
        match cursor.bump() {
            Some('[') => {
                depth += 1;
                open_bracket(cursor, &mut text);
            }
            Some('\\') => match letter(cursor, at).and_then(|letter| item(cursor, at, letter))? {
                Item::Char(c, _) => {
                    regex_syntax::escape_into(c.encode_utf8(&mut [0; 4]), &mut text)
                }
                Item::Class(class) => text += &class,
                Item::OwnComplement(class) => {
                    // fancy-regex intersects these, where it unites all other items.
                    text += if has_own_complement { "&&" } else { "" };
                    text += &class;
                    has_own_complement = true;
                }
            },
            Some(c) => {
                depth -= usize::from(c == ']');
                text.push(c);
            }
            None => {
                let error = Diagnostic::error("unclosed character class").at(start..start + 1);
                return Err(error.help(r"add `]`, or write `\[` for the character"));
            }
        }
    }
    cursor.class(start, &text, cursor.flags.case)
}

/// Copies a `[` that has been read, with a `^` after it, and a `]` that is the first member.
fn open_bracket(cursor: &mut Cursor, text: &mut String) {
    text.push('[');
    text.extend(["^", "]"].into_iter().filter(|sign| cursor.eat(sign)));
}
