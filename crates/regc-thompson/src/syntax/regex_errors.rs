//! Converts the errors of `regex-syntax` into diagnostics, and adds a suggestion to each.

use regex_syntax::{ast, hir};

use super::hints;
use crate::{Budget, Diagnostic, ErrorKind, Limit, Span};

/// Converts an error in the form of a pattern, such as an unclosed group.
pub(super) fn from_parser(error: &ast::Error, budget: &Budget) -> Diagnostic {
    use ast::ErrorKind::*;
    let span = span_of(error.span());
    if let Some(latex) = hints::latex_command(error.pattern(), span.start) {
        return latex;
    }
    let help = match error.kind() {
        NestLimitExceeded(_) => return Diagnostic::from(budget.exceeded(Limit::Nesting)).at(span),
        UnsupportedLookAround | UnsupportedBackreference => FANCY_HELP,
        GroupUnclosed => r"add `)`, or write `\(` for the character",
        GroupUnopened => r"add `(` before it, or write `\)` for the character",
        ClassUnclosed => r"add `]`, or write `\[` for the character",
        ClassRangeInvalid | RepetitionCountInvalid => "put the lower bound first",
        ClassRangeLiteral => r"write `\-` for a hyphen",
        RepetitionMissing => {
            r"put what is repeated before it, or write `\` before it for the character"
        }
        RepetitionCountDecimalEmpty | RepetitionCountUnclosed | DecimalEmpty => {
            r"write `{3}`, `{3,}` or `{3,5}`, or `\{` for the character"
        }
        DecimalInvalid => "use a smaller count",
        EscapeUnrecognized | EscapeUnexpectedEof | ClassEscapeInvalid => {
            r"drop the `\`, or write `\\` for a backslash"
        }
        EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit => {
            r"write a character as `\x7F` or `\u{10FFFF}`"
        }
        GroupNameDuplicate { .. } => "rename one of the groups",
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => {
            "write `(?<name>…)`, where the name starts with a letter or `_`"
        }
        FlagUnrecognized
        | FlagDanglingNegation
        | FlagUnexpectedEof
        | FlagDuplicate { .. }
        | FlagRepeatedNegation { .. } => {
            "write `(?i)`, `(?-u)` or `(?i:…)`; the flags are i, m, s, R, U, u and x"
        }
        _ => SYNTAX_REFERENCE,
    };
    Diagnostic::error(error.kind().to_string()).at(span).help(help)
}

/// Converts an error in the meaning of a well-formed pattern, such as an unknown property.
pub(super) fn from_translator(error: &hir::Error) -> Diagnostic {
    use hir::ErrorKind::*;
    let help = match error.kind() {
        InvalidUtf8 => "pass `--bytes` to match raw bytes, or drop `(?-u)`",
        UnicodeNotAllowed => "drop `(?-u)`, or wrap this part in `(?u:…)`",
        UnicodePropertyNotFound | UnicodePropertyValueNotFound => {
            r"name a category, script or property, as in `\p{Lu}`, `\p{Greek}` or `\p{XID_Start}`"
        }
        _ => SYNTAX_REFERENCE,
    };
    let kind =
        if *error.kind() == InvalidUtf8 { ErrorKind::InvalidUtf8 } else { ErrorKind::Source };
    Diagnostic::error(error.kind().to_string()).of_kind(kind).at(span_of(error.span())).help(help)
}

/// The suggestion for a look-around or a backreference.
pub(super) const FANCY_HELP: &str =
    "pass `--syntax fancy`, which has look-around, and backreferences to groups of few strings";

/// The suggestion for an error that has no better one.
const SYNTAX_REFERENCE: &str =
    "the syntax is that of the `regex` crate: https://docs.rs/regex/latest/regex/#syntax";

/// Converts a span of `regex-syntax`, which also has lines and columns, to a range of bytes.
pub(super) fn span_of(span: &ast::Span) -> Span {
    span.start.offset..span.end.offset
}
