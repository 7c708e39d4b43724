//! The code for a call into a runtime module that the plan holds as data.
//!
//! Each function here returns an expression, and declares the tables and types that it names.

use regc_thompson::CollectVec;

use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{byte, byte_ranges};
use crate::emit::syntax::*;
use crate::plan::search::prefilter::call::{
    Call, Generic, Member, Operator, Table, TableForm, UnitType, Value,
};

/// Returns the call of a prefilter in safe code, for its next hit in `input` from `at` on.
pub(super) fn next_hit(scope: &mut Scope, call: &Call) -> Expr {
    extended_call(scope, call, None, &["input", "at"])
}

/// Returns the call of a prefilter in vector code, with the level of the variable `vector`.
pub(super) fn next_hit_by_vectors(scope: &mut Scope, call: &Call) -> Expr {
    extended_call(scope, call, Some("_"), &["vector", "input", "at"])
}

/// Returns `call`, with a `last_generic` and `last_arguments` after those that it holds.
fn extended_call(
    scope: &mut Scope,
    call: &Call,
    last_generic: Option<&str>,
    last_arguments: &[&str],
) -> Expr {
    let mut generics = call.generics.iter().map(|it| generic_argument(scope, it)).collect_vec();
    generics.extend(last_generic.map(String::from));
    let mut path = format!("{}::{}", call.module, call.function);
    if !generics.is_empty() {
        path += &format!("::<{}>", generics.join(", "));
    }
    let mut arguments = expressions(scope, &call.arguments);
    arguments.extend(last_arguments.iter().copied().map(atom));
    call_with(path, arguments)
}

fn generic_argument(scope: &mut Scope, generic: &Generic) -> String {
    match generic {
        Generic::Bool(flag) => flag.to_string(),
        Generic::Type(unit_type) => {
            declare_type(scope, unit_type);
            unit_type.name.into()
        }
    }
}

fn declare_type(scope: &mut Scope, unit_type: &UnitType) {
    if scope.has(unit_type.name) {
        return;
    }
    let mut members = Vec::new();
    for member in &unit_type.members {
        members.push(match member {
            Member::Constant { name, type_name, value } => {
                const_(*name, *type_name, expression(scope, value))
            }
            Member::Function { signature, body } => inlined(*signature, expression(scope, body)),
        });
    }
    scope.implement(unit_type.implements, unit_type.name, members);
}

fn expressions(scope: &mut Scope, values: &[Value]) -> Vec<Expr> {
    values.iter().map(|value| expression(scope, value)).collect_vec()
}

fn expression(scope: &mut Scope, value: &Value) -> Expr {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::Number(number) => (*number).into(),
        Value::Byte(number) => atom(byte(*number)),
        Value::Ranges(ranges) => byte_ranges(ranges),
        Value::Array(elements) => array(expressions(scope, elements)),
        Value::Slice(elements) => borrow(array(expressions(scope, elements))),
        Value::Struct { path, fields } => {
            struct_(*path, fields.iter().map(|it| field(it.name, expression(scope, &it.value))))
        }
        Value::Table(table) => borrow(declare_table(scope, table)),
        Value::Computed { name, type_name, call, .. } => {
            let initializer = extended_call(scope, call, None, &[]);
            scope.declare(static_(*name, *type_name, initializer));
            borrow(*name)
        }
        Value::Call(call) => extended_call(scope, call, None, &[]),
        Value::Parameter(name) => atom(*name),
        Value::Operation(operator, operands) => {
            let operands = expressions(scope, operands).into_iter();
            let joined = operands.reduce(|left, right| operation(left, *operator, right));
            joined.expect("an operation has an operand")
        }
    }
}

fn operation(left: Expr, operator: Operator, right: Expr) -> Expr {
    match operator {
        Operator::Add => binary(left, "+", right),
        Operator::Or => binary(left, "|", right),
        Operator::Min => left.method("min", [right]),
        Operator::Index => left.index(right),
    }
}

/// Declares `table`, and returns the expression for its array.
fn declare_table(scope: &mut Scope, table: &Table) -> Expr {
    let Table { name, doc, form, cells } = table;
    let access = match form {
        TableForm::ByByte => scope.by_byte(name, doc, cells),
        TableForm::Bytes => scope.array(name, doc, cells),
        TableForm::Numbers => scope.numbers(name, doc, cells),
    };
    access.array
}
