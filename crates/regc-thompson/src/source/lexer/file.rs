//! Lexer files: from TOML to a [`LexerSpec`].
//!
//! This module checks only what is peculiar to a file: the syntax of TOML, the keys and the types
//! of their values. A value with an error is left out or replaced by a harmless one, so that the
//! checks of the lexer itself can run too, and all errors are reported at once.

use toml::de::DeTable;

use super::Lexer;
use super::check;
use super::errors::{Errors, RULE_SHAPE};
use super::spec::{Definition, IgnoreCase, LexerSpec, List, Located, ModeSpec, RuleSpec, Text};
use super::values::{Value, Values};
use crate::CollectVec;
use crate::order;
use crate::source::reading::Reading;
use crate::{Diagnostic, Span};

/// The bytes of memory that the tree of TOML may need for each byte of the file.
const TREE_BYTES_PER_BYTE: usize = 60;
/// The most errors of syntax that are reported. Later ones tend to follow from the first.
const MOST_SYNTAX_ERRORS: usize = 3;
/// The help for an error in the outline of a mode.
const MODE_SHAPE: &str = r#"write `[mode.NAME]`, then `inherits = "main"`"#;
const RULE_KEYS: [&str; 11] = [
    "name",
    "pattern",
    "literal",
    "skip",
    "ignore_case",
    "followed_by",
    "mode",
    "push",
    "pop",
    "nested",
    "rule",
];

/// Reads and checks a lexer file.
pub(in crate::source) fn read(reading: &mut Reading) -> Result<Lexer, Vec<Diagnostic>> {
    check::require_regex_syntax(reading)?;
    let file = reading.text;
    reading.budget.fit(TREE_BYTES_PER_BYTE * file.len()).map_err(|error| vec![error.into()])?;
    let (root, errors) = DeTable::parse_recoverable(file);
    if !errors.is_empty() {
        return Err(errors.iter().take(MOST_SYNTAX_ERRORS).map(syntax_error).collect_vec());
    }
    let mut values = Values { file, errors: Errors::default() };
    let spec = lexer(root.get_ref(), &mut values);
    check::lexer(&spec, values.errors, reading)
}

fn syntax_error(error: &toml::de::Error) -> Diagnostic {
    let help = if error.message().contains("escape") {
        r"put a pattern in single quotes, where a backslash is an ordinary character: `pattern = '\d+'`"
    } else {
        RULE_SHAPE
    };
    let diagnostic = Diagnostic::error(format!("invalid TOML: {}", error.message())).help(help);
    Diagnostic { span: error.span(), ..diagnostic }
}

fn lexer(root: &DeTable, values: &mut Values) -> LexerSpec {
    let [define, token, mode, mode_depth, derive, repr] =
        values.fields(root, ["define", "token", "mode", "mode_depth", "derive", "repr"]);
    let tables = token.and_then(|token| token.get_ref().as_array()).map_or(&[][..], |array| array);
    LexerSpec {
        definitions: define.map(|define| definitions(define, values)).unwrap_or_default(),
        modes: mode.map(|mode| modes(mode, values)).unwrap_or_default(),
        mode_depth: mode_depth.map(depth),
        rules: tables.iter().map(|table| rule(table, values)).collect_vec(),
        rules_span: Some(token.map_or(0..0, Value::span)),
        derives: derive.map(|paths| values.list(paths).items).unwrap_or_default(),
        repr: repr.and_then(|repr| values.text(repr)),
    }
}

/// Converts the table `[define]`.
fn definitions(define: &Value, values: &mut Values) -> Vec<Definition> {
    let Some(table) = define.get_ref().as_table() else {
        let help = "write `[define]`, then `digit = '[0-9]'`";
        values.errors.add("expected a table", define.span(), help);
        return Vec::new();
    };
    let mut definitions = Vec::new();
    for (name, value) in table {
        // A definition that is no string still exists, so that its uses give no more errors.
        let pattern = values.text(value).unwrap_or_else(|| Text::implied("_", value.span()));
        definitions
            .push(Definition { name: Text::implied(&**name.get_ref(), name.span()), pattern });
    }
    definitions
}

/// Converts the tables `[mode.NAME]`, in the order of the file.
fn modes(mode: &Value, values: &mut Values) -> Vec<ModeSpec> {
    let Some(tables) = mode.get_ref().as_table() else {
        values.errors.add("expected a table for each mode", mode.span(), MODE_SHAPE);
        return Vec::new();
    };
    let mut modes = Vec::new();
    for (name, value) in tables {
        let Some(table) = value.get_ref().as_table() else {
            values.errors.add("expected a table", value.span(), MODE_SHAPE);
            continue;
        };
        let [inherits] = values.fields(table, ["inherits"]);
        modes.push(ModeSpec {
            name: Text::implied(&**name.get_ref(), name.span()),
            inherits: inherits.map(|value| values.list(value)),
        });
    }
    order::sort_by_key(&mut modes, |mode| mode.name.span.start);
    modes
}

/// Converts `mode_depth`. What is no natural number becomes a depth that the check refuses.
fn depth(value: &Value) -> Located<usize> {
    let integer = value.get_ref().as_integer();
    let depth = integer.and_then(|depth| usize::from_str_radix(depth.as_str(), depth.radix()).ok());
    Located { value: depth.unwrap_or(usize::MAX), span: value.span() }
}

/// Converts one `[[token]]`.
fn rule(value: &Value, values: &mut Values) -> RuleSpec {
    let span = value.span();
    let Some(table) = value.get_ref().as_table() else {
        values.errors.add("expected a table", span.clone(), RULE_SHAPE);
        return unreadable_rule(span);
    };
    let [name, pattern, literal, skip, ignore_case, followed_by, mode, push, pop, nested, is_rule] =
        values.fields(table, RULE_KEYS);
    if name.is_none() {
        values.errors.add("this rule has no `name`", span.clone(), RULE_SHAPE);
    }
    RuleSpec {
        name: name.and_then(|value| values.text(value)),
        is_variant_only: is_rule.is_some_and(|value| !values.flag(value).value),
        patterns: pattern.map(|value| values.list(value)),
        literals: literal.map(|value| values.list(value)),
        nested: nested.map(|value| values.list(value)),
        followed_by: followed_by.and_then(|value| values.text(value)),
        ignore_case: ignore_case.map(|value| case(value, values)),
        skip: skip.map(|value| values.flag(value)),
        modes: mode.map(|value| values.list(value)),
        push: push.and_then(|value| values.text(value)),
        pop: pop.map(|value| values.flag(value)),
        span,
    }
}

/// Returns a rule to take the place of one that has its error already. It gives no further one.
fn unreadable_rule(span: Span) -> RuleSpec {
    let lost = List { items: Vec::new(), span: span.clone(), has_lost_items: true };
    RuleSpec { patterns: Some(lost.clone()), modes: Some(lost), span, ..RuleSpec::default() }
}

/// Converts `ignore_case`, which is a Boolean or `"ascii"`.
fn case(value: &Value, values: &mut Values) -> Located<IgnoreCase> {
    let case = match value.get_ref().as_str() {
        Some(word) if word.eq_ignore_ascii_case("ascii") => IgnoreCase::Ascii,
        Some(_) => {
            let help = r#"write `true` without quotes, or `"ascii"`"#;
            values.errors.add("this is no way to ignore case", value.span(), help);
            IgnoreCase::No
        }
        None if values.flag(value).value => IgnoreCase::Unicode,
        None => IgnoreCase::No,
    };
    Located { value: case, span: value.span() }
}
