//! Writes automata as JSON, with one state or transition on each line, and expressions as nested
//! objects.

use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_thompson::{Budget, Expr, LimitError};
use serde_json::{Value, json};

use super::append;
use crate::view::{Column, Labels, Row, View};

/// Returns `view` as a `.json` file.
pub fn automaton(view: &View, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let symbols: Vec<_> = view.columns.iter().map(|column| symbol(column, labels)).collect();
    let alphabet: Vec<_> = view
        .columns
        .iter()
        .zip(&symbols)
        .filter_map(|(column, symbol)| column.symbols().and(Some(symbol)))
        .collect();
    let starts: Vec<_> = view.rows.iter().filter(|row| row.is_start).map(|row| &row.name).collect();
    let start = if let [only] = starts[..] { json!(only) } else { json!(starts) };
    let transitions = view.rows.iter().flat_map(|row| {
        row.edges.iter().map(|edge| {
            json!({"from": row.name, "on": symbols[edge.column], "to": view.rows[edge.to].name})
        })
    });

    let mut text =
        format!("{{\n  \"alphabet\": {},\n  \"start\": {start},\n  \"states\": ", json!(alphabet));
    list(&mut text, view.rows.iter().map(state), budget)?;
    text += ",\n  \"transitions\": ";
    list(&mut text, transitions, budget)?;
    Ok(text + "\n}\n")
}

/// Returns what `column` reads: a character, a class, an assertion, or `null` for ε.
fn symbol(column: &Column, labels: &Labels) -> Value {
    match column {
        Column::Symbols(set) => {
            json!(labels.as_char(set).map_or_else(|| labels.class(set), String::from))
        }
        Column::Epsilon => Value::Null,
        Column::Look(look) => json!(labels.look(*look)),
    }
}

fn state(row: &Row) -> Value {
    let mut state = json!({"name": row.name, "accepting": row.is_accepting});
    let mut note = row.note.as_str();
    if let Some(subset) = &row.subset {
        state["subset"] = json!(subset);
        // The note may begin with the subset, which need not be repeated.
        if note.starts_with('{') {
            note = note.split_once("}; ").map_or("", |(_, rest)| rest);
        }
    }
    if !note.is_empty() {
        state["note"] = json!(note);
    }
    state
}

/// Appends an array with one of `items` on each line.
fn list(
    text: &mut String,
    items: impl Iterator<Item = Value>,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    text.push('[');
    for (number, item) in items.enumerate() {
        append(text, &format!("{}\n    {item}", if number > 0 { "," } else { "" }), budget)?;
    }
    append(text, "\n  ]", budget)
}

/// Returns the expression of a pattern, or those of a lexer's rules, as nested objects.
pub fn tree(program: &Program, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let mut node = |expr| node(expr, program, labels, budget);
    let value = if let Content::Lexer(lexer) = &program.content {
        let mut rules = Vec::new();
        for rule in &lexer.rules {
            let pattern = node(&rule.expr)?;
            let followed_by = rule.followed_by.as_ref().map(&mut node).transpose()?;
            rules.push(json!({"name": rule.name, "pattern": pattern, "followed_by": followed_by}));
        }
        Value::Array(rules)
    } else if let Some(expr) = program.expr() {
        node(expr)?
    } else {
        Value::Null
    };
    Ok(format!("{value}\n"))
}

fn node(
    expr: &Expr,
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<Value, LimitError> {
    const STEPS_PER_NODE: usize = 300;
    const BYTES_PER_NODE: usize = 600;
    budget.spend(STEPS_PER_NODE)?;
    budget.hold(BYTES_PER_NODE)?;
    let mut value = match expr {
        Expr::Set(set) => json!({"symbols": labels.class(program.universe.sets.get(*set))}),
        _ => json!({"operator": labels.operator(program, expr)}),
    };
    if !expr.operands().is_empty() {
        value["operands"] = expr
            .operands()
            .iter()
            .map(|operand| node(operand, program, labels, budget))
            .collect::<Result<_, _>>()?;
    }
    Ok(value)
}
