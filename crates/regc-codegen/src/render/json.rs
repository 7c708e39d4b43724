//! JSON, with one state or transition on each line.

use regc_thompson::{Budget, Expr, LimitError};
use serde_json::{Value, json};

use super::append;
use crate::source::Content;
use crate::source::program::Program;
use crate::view::{Column, Labels, View};

/// `view` as a `.json` file.
pub fn automaton(view: &View, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let on = |column: &Column| match column {
        Column::Symbols(set) => {
            json!(labels.as_char(set).map_or_else(|| labels.class(set), String::from))
        }
        Column::Epsilon => Value::Null,
        Column::Look(look) => json!(Labels::look(*look)),
    };
    let columns: Vec<_> = view.columns.iter().map(on).collect();
    let alphabet: Vec<_> = view
        .columns
        .iter()
        .zip(&columns)
        .filter(|(column, _)| matches!(column, Column::Symbols(_)))
        .map(|(_, on)| on)
        .collect();
    let starts: Vec<_> = view.rows.iter().filter(|row| row.is_start).map(|row| &row.name).collect();
    let start = if let [only] = starts[..] { json!(only) } else { json!(starts) };

    let states = view.rows.iter().map(|row| {
        let mut state = json!({"name": row.name, "accepting": row.is_accepting});
        if let Some(subset) = &row.subset {
            state["subset"] = json!(subset);
        }
        // A note may begin with the subset, which has its own key.
        let note = if row.subset.is_some() && row.note.starts_with('{') {
            row.note.split_once("}; ").map_or("", |parts| parts.1)
        } else {
            &row.note
        };
        if !note.is_empty() {
            state["note"] = json!(note);
        }
        state
    });
    let edges = view.rows.iter().flat_map(|row| row.edges.iter().map(move |edge| (row, edge)));
    let transitions = edges.map(|(row, &(column, to))| json!({"from": row.name, "on": columns[column], "to": view.rows[to].name}));

    let mut text =
        format!("{{\n  \"alphabet\": {},\n  \"start\": {start},\n  \"states\": ", json!(alphabet));
    list(&mut text, states, budget)?;
    text += ",\n  \"transitions\": ";
    list(&mut text, transitions, budget)?;
    Ok(text + "\n}\n")
}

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

/// The expression of a pattern, or those of a lexer's rules.
/// The expression of `program` as nested objects.
pub fn tree(program: &Program, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let mut node = |expr| node(expr, program, labels, budget);
    let value = match &program.content {
        Content::Lexer(lexer) => {
            let rules = lexer.rules.iter().map(|rule| {
                Ok(json!({"name": rule.name, "pattern": node(&rule.expr)?, "followed_by": rule.followed_by.as_ref().map(&mut node).transpose()?}))
            });
            rules.collect::<Result<_, LimitError>>()?
        }
        _ => program.expr().map(node).transpose()?.unwrap_or_default(),
    };
    Ok(format!("{value}\n"))
}

fn node(
    expr: &Expr,
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<Value, LimitError> {
    budget.spend(300).and(budget.hold(600))?;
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
