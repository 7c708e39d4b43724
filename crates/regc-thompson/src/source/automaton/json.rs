//! `.json` automata, in regc's shape (see `SHAPE`) or in that of Python's automata-lib:
//!
//! ```text
//! {"states": ["A"], "input_symbols": ["a"], "transitions": {"A": {"a": "A"}},
//!  "initial_state": "A", "final_states": ["A"]}
//! ```
//!
//! Keys may be in any case, and the parser takes comments and trailing commas.

use jsonc_parser::ast::{ObjectProp, Value};
use jsonc_parser::common::Ranged;

use super::{Automaton, Draft, is_epsilon, without_title};
use crate::source::reading::Reading;
use crate::text::mention;
use crate::{Diagnostic, Expr, Span};

const SHAPE: &str = r#"write {"start": "A", "states": [{"name": "A", "accepting": true}], "transitions": [{"from": "A", "on": "a", "to": "A"}]}"#;
const KEYS: &str = "the keys here are";
/// Keys that say nothing about the language.
const REMARKS: [&str; 6] = ["subset", "note", "title", "comment", "description", "$schema"];

/// Whether `text` begins as an object with a quoted key does, or as an array of such objects.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let text = text.trim_start();
    // `[{":]` is a class.
    let in_array = text.strip_prefix('[').filter(|_| text.matches("\":").nth(1).is_some());
    let members = in_array.unwrap_or(text).trim_start().strip_prefix('{');
    let key = members.and_then(|members| members.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(_, after)| after.trim_start().starts_with(':'))
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let text = without_title(reading.text);
    let parsed = jsonc_parser::parse_to_ast(&text, &Default::default(), &Default::default())
        .map_err(|error| {
            Diagnostic::error(format!("invalid JSON: {}", error.kind().to_string().to_lowercase()))
                .at(error.range().start..error.range().end)
                .help(SHAPE)
        })?;
    let root = parsed.value.ok_or_else(|| Diagnostic::error("the file is empty").help(SHAPE))?;
    let draft = Draft::new(reading);
    let has = |key: &str| field(&root, key).is_some();
    let has_rows = field(&root, "transitions").is_some_and(|rows| rows.as_object().is_some());
    let first_state = field(&root, "states").and_then(|states| array(states).ok()?.first());
    let has_named_states = first_state.is_some_and(|state| field(state, "name").is_some());
    if has("initial_state") || has("final_states") {
        let is_its_shape = has_rows && has("input_symbols");
        read_automata_lib(draft, &root).map_err(|error| of_shape(is_its_shape, error))
    } else {
        read_regc(draft, &root).map_err(|error| of_shape(has_named_states && !has_rows, error))
    }
}

/// Returns `error`. If it is about the shape of a file that is in neither of the two shapes that
/// regc reads, it is reworded to say that another tool wrote the file.
fn of_shape(is_known_shape: bool, error: Diagnostic) -> Diagnostic {
    let is_about_shape = error.help.iter().any(|help| help == SHAPE || help.starts_with(KEYS));
    if is_known_shape || !is_about_shape {
        return error;
    }
    let message =
        format!("this is another tool's JSON, which regc does not read: {}", error.message);
    Diagnostic { message, help: Vec::new(), ..error }
        .help("write the automaton as a transition table in plain text, or as JFLAP, TikZ or DOT")
        .help(format!("for regc's own JSON, {SHAPE}"))
}

/// Returns the value of `key`, in any case, if `value` is an object that has it.
fn field<'a, 'b>(value: &'a Value<'b>, key: &str) -> Option<&'a Value<'b>> {
    let is_it = |property: &&ObjectProp| property.name.as_str().eq_ignore_ascii_case(key);
    value.as_object()?.properties.iter().find(is_it).map(|property| &property.value)
}

/// Reads regc's shape, which has a list of states and a list of transitions.
fn read_regc(mut draft: Draft, root: &Value) -> Result<Automaton, Diagnostic> {
    let [alphabet, start, states, transitions] =
        fields(root, ["alphabet", "start", "states", "transitions"])?;

    if let Some(alphabet) = alphabet {
        declare_alphabet(&mut draft, alphabet)?;
    }
    for state in array(required(states, "states", root)?)? {
        let [name, accepting] = fields(state, ["name", "accepting"])?;
        let name = required(name, "name", state)?;
        let state = draft.declare(string(name)?, span(name))?;
        match accepting {
            Some(Value::BooleanLit(flag)) if flag.value => draft.set_accepting(state),
            Some(Value::BooleanLit(_)) | None => {}
            Some(other) => return Err(expected("`true` or `false`", other)),
        }
    }
    if let Some(start) = start.filter(|start| !matches!(start, Value::NullKeyword(_))) {
        for name in one_or_more(start) {
            draft.set_start(state(&draft, name)?);
        }
    }
    for transition in array(required(transitions, "transitions", root)?)? {
        let [from, on, to] = fields(transition, ["from", "on", "to"])?;
        let from = state(&draft, required(from, "from", transition)?)?;
        let label = label_of_on(&mut draft, required(on, "on", transition)?)?;
        for name in one_or_more(required(to, "to", transition)?) {
            draft.add_edge(from, label.clone(), state(&draft, name)?)?;
        }
    }
    draft.finish(r#"name it, as in `"start": "A"`"#)
}

/// Returns the label for the value of `on`. Only `null` is ε, since `"ε"` may be a symbol.
fn label_of_on(draft: &mut Draft, on: &Value) -> Result<Expr, Diagnostic> {
    if matches!(on, Value::NullKeyword(_)) {
        return Ok(Expr::Epsilon);
    }
    let symbol = string(on)?;
    if draft.alphabet.is_none() && is_epsilon(symbol) {
        let warning = Diagnostic::warning("this is read as a symbol, not as the empty string")
            .at(span(on))
            .help("write `null` for ε, or list the symbol under `alphabet`");
        draft.reading.notes.push(warning);
    }
    draft.label(symbol, span(on)).map_err(|error| error.help("an ε-edge has `\"on\": null`"))
}

fn declare_alphabet(draft: &mut Draft, symbols: &Value) -> Result<(), Diagnostic> {
    let mut labels = Vec::new();
    for symbol in array(symbols)? {
        labels.push(draft.label(string(symbol)?, span(symbol))?);
    }
    draft.declare_alphabet(&labels);
    Ok(())
}

/// Returns the state called `name`, which must be declared.
fn state(draft: &Draft, name: &Value) -> Result<usize, Diagnostic> {
    draft.state(string(name)?, span(name))
}

/// Reads automata-lib's shape, whose transitions are an object of rows, each an object of cells.
fn read_automata_lib(mut draft: Draft, root: &Value) -> Result<Automaton, Diagnostic> {
    let [states, symbols, transitions, start, accepting, _] = fields(
        root,
        [
            "states",
            "input_symbols",
            "transitions",
            "initial_state",
            "final_states",
            "allow_partial",
        ],
    )?;
    if let Some(symbols) = symbols {
        declare_alphabet(&mut draft, symbols)?;
    }
    for name in array(required(states, "states", root)?)? {
        draft.declare(string(name)?, span(name))?;
    }
    draft.set_start(state(&draft, required(start, "initial_state", root)?)?);
    for name in one_or_more(required(accepting, "final_states", root)?) {
        draft.set_accepting(state(&draft, name)?);
    }
    for row in properties(required(transitions, "transitions", root)?)? {
        let from = draft.state(row.name.as_str(), span(&row.name))?;
        for cell in properties(&row.value)? {
            let is_listed = |text: &str| {
                text.parse().is_ok_and(|c: char| {
                    draft.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(c.into()))
                })
            };
            let label = match cell.name.as_str() {
                text if text.is_empty() || is_epsilon(text) && !is_listed(text) => Expr::Epsilon,
                text => draft.label(text, span(&cell.name))?,
            };
            for name in one_or_more(&cell.value) {
                draft.add_edge(from, label.clone(), state(&draft, name)?)?;
            }
        }
    }
    draft.finish("name it under `initial_state`")
}

fn properties<'a, 'b>(value: &'a Value<'b>) -> Result<&'a [ObjectProp<'b>], Diagnostic> {
    value
        .as_object()
        .map(|object| &object.properties[..])
        .ok_or_else(|| expected("an object", value))
}

fn span(node: &impl Ranged) -> Span {
    node.range().start..node.range().end
}

fn expected(what: &str, actual: &Value) -> Diagnostic {
    Diagnostic::error(format!("expected {what}")).at(span(actual)).help(SHAPE)
}

/// Returns the value of each of `keys`, in any case. Another key is an error, because it may be a
/// misspelling.
fn fields<'a, 'b, const N: usize>(
    value: &'a Value<'b>,
    keys: [&str; N],
) -> Result<[Option<&'a Value<'b>>; N], Diagnostic> {
    let mut values = [None; N];
    for property in properties(value)? {
        let key = property.name.as_str().to_lowercase();
        let problem = match keys.iter().position(|name| *name == key) {
            Some(at) if values[at].replace(&property.value).is_some() => "repeated",
            None if !REMARKS.contains(&&*key) => "unknown",
            _ => continue,
        };
        let help = format!("{KEYS} `{}`, each at most once", keys.join("`, `"));
        return Err(Diagnostic::error(format!("{problem} key {}", mention(&key)))
            .at(span(&property.name))
            .help(help));
    }
    Ok(values)
}

fn required<'a, 'b>(
    field: Option<&'a Value<'b>>,
    key: &str,
    object: &Value,
) -> Result<&'a Value<'b>, Diagnostic> {
    field.ok_or_else(|| {
        Diagnostic::error(format!("this object has no `{key}`")).at(span(object)).help(SHAPE)
    })
}

fn array<'a, 'b>(value: &'a Value<'b>) -> Result<&'a [Value<'b>], Diagnostic> {
    value.as_array().map(|array| &array.elements[..]).ok_or_else(|| expected("an array", value))
}

fn one_or_more<'a, 'b>(value: &'a Value<'b>) -> &'a [Value<'b>] {
    array(value).unwrap_or(std::slice::from_ref(value))
}

/// Returns a name or a symbol, which may be written as a number.
fn string<'a>(value: &'a Value) -> Result<&'a str, Diagnostic> {
    match value {
        Value::StringLit(string) => Ok(&string.value),
        Value::NumberLit(number) => Ok(number.value),
        _ => Err(expected("a string", value)),
    }
}
