//! Printing expressions, and the blocks and statements inside them.

use super::layout::{Layout, Written};
use super::precedence::{Precedence, needs_parentheses};
use super::{Printer, bytes};
use crate::emit::syntax::{Arm, Block, Expr, FieldValue, Statement};

impl Printer {
    pub(super) fn expr(self, out: &mut Layout, expr: &Expr) -> Written {
        match expr {
            Expr::Atom(text) => out.text(text),
            Expr::Bytes(bytes) => bytes::print(out, bytes),
            Expr::Call { function, arguments } => {
                out.text(function)?;
                self.arguments(out, arguments)
            }
            Expr::MethodCall { receiver, method, arguments } => {
                self.operand(out, receiver, Precedence::Postfix)?;
                out.texts(&[".", method])?;
                self.arguments(out, arguments)
            }
            Expr::Postfix { receiver, suffix } => {
                self.operand(out, receiver, Precedence::Postfix)?;
                out.text(suffix)
            }
            Expr::Index { array, index } => {
                self.operand(out, array, Precedence::Postfix)?;
                out.text("[")?;
                self.expr(out, index)?;
                out.text("]")
            }
            Expr::Prefix { operator, operand } => {
                out.text(operator)?;
                self.operand(out, operand, Precedence::Prefix)
            }
            Expr::Cast { value, type_name } => {
                self.operand(out, value, Precedence::Cast)?;
                out.texts(&[" as ", type_name])
            }
            Expr::Binary { operator, operands } => self.binary(out, operator, operands),
            Expr::Assign { place, operator, value } => {
                out.texts(&[place, " ", operator, " "])?;
                self.expr(out, value)
            }
            Expr::Tuple(elements) => self.tuple(out, elements),
            Expr::Array(elements) => {
                out.text("[")?;
                out.filled_list(elements, |out, element| self.expr(out, element))?;
                out.text("]")
            }
            Expr::Struct { name, fields } => self.struct_(out, name, fields),
            Expr::Closure { is_inlined, parameters, body } => {
                let attribute = if *is_inlined { "#[inline(always)] " } else { "" };
                out.texts(&[attribute, "|", parameters, "| "])?;
                self.closure_body(out, body)
            }
            Expr::Let { pattern, value } => {
                out.texts(&["let ", pattern, " = "])?;
                self.expr(out, value)
            }
            Expr::Jump { keyword, value: None } => out.text(keyword),
            Expr::Jump { keyword, value: Some(value) } => {
                out.texts(&[keyword, " "])?;
                self.expr(out, value)
            }
            Expr::If { condition, then, otherwise } => {
                self.if_(out, condition, then, otherwise.as_ref())
            }
            Expr::Match { value, arms } => self.match_(out, value, arms),
            Expr::Block { label: Some(label), body } => self.labelled_blocks(out, label, body),
            Expr::Block { label: None, body } => self.broken_block(out, body),
            Expr::Loop { label, body } => {
                if let Some(label) = label {
                    out.texts(&[label, ": "])?;
                }
                out.text("loop ")?;
                self.broken_block(out, body)
            }
            Expr::While { condition, body } => {
                out.text("while ")?;
                self.expr(out, condition)?;
                out.text(" ")?;
                self.broken_block(out, body)
            }
        }
    }

    /// Prints `expr`, in parentheses if it is looser than `least`.
    fn operand(self, out: &mut Layout, expr: &Expr, least: Precedence) -> Written {
        self.parenthesized_if(out, expr, Precedence::of(expr) < least)
    }

    fn parenthesized_if(self, out: &mut Layout, expr: &Expr, is_needed: bool) -> Written {
        if !is_needed {
            return self.expr(out, expr);
        }
        out.text("(")?;
        self.expr(out, expr)?;
        out.text(")")
    }

    /// Prints `operands` on one line, or with a new line before each operator.
    fn binary(self, out: &mut Layout, operator: &str, operands: &[Expr]) -> Written {
        let space = if operator.starts_with("..") { "" } else { " " };
        let print_operand = |out: &mut Layout, operand: &Expr, is_first: bool| {
            self.parenthesized_if(out, operand, needs_parentheses(operator, operand, is_first))
        };
        out.group(|out| {
            print_operand(out, &operands[0], true)?;
            out.indented(|out| {
                operands[1..].iter().try_for_each(|operand| {
                    out.soft_break(space)?;
                    out.texts(&[operator, space])?;
                    print_operand(out, operand, false)
                })
            })
        })
    }

    /// Prints `(arguments)`. If only the last is long and has brackets of its own, it alone is
    /// broken, as in `run(input, |at| {` … `})`.
    fn arguments(self, out: &mut Layout, arguments: &[Expr]) -> Written {
        let print_argument = |out: &mut Layout, argument: &Expr| self.expr(out, argument);
        out.text("(")?;
        if let [leading @ .., last] = arguments
            && !out.is_flat()
            && ends_in_brackets(last, leading.is_empty())
            && out.try_flat(|out| {
                leading.iter().try_for_each(|argument| self.expr(out, argument).and(out.text(", ")))
            })
        {
            self.expr(out, last)?;
        } else {
            out.list(arguments, "", print_argument)?;
        }
        out.text(")")
    }

    fn tuple(self, out: &mut Layout, elements: &[Expr]) -> Written {
        out.text("(")?;
        match elements {
            [only] => self.expr(out, only).and(out.text(","))?,
            _ => out.filled_list(elements, |out, element| self.expr(out, element))?,
        }
        out.text(")")
    }

    fn closure_body(self, out: &mut Layout, body: &Expr) -> Written {
        if out.is_flat() || ends_in_brackets(body, false) {
            return self.expr(out, body);
        }
        if out.try_flat(|out| self.expr(out, body)) {
            return Ok(());
        }
        out.text("{")?;
        out.indented(|out| out.hard_break().and(self.expr(out, body)))?;
        out.hard_break()?;
        out.text("}")
    }

    fn struct_(self, out: &mut Layout, name: &str, fields: &[FieldValue]) -> Written {
        out.texts(&[name, " {"])?;
        out.group(|out| {
            out.indented(|out| {
                for (number, field) in fields.iter().enumerate() {
                    out.soft_break(" ")?;
                    self.field_value(out, field)?;
                    let may_end_in_comma = !out.is_flat() && !matches!(field, FieldValue::Base(_));
                    if number + 1 < fields.len() || may_end_in_comma {
                        out.text(",")?;
                    }
                }
                Ok(())
            })?;
            out.soft_break(" ")
        })?;
        out.text("}")
    }

    fn field_value(self, out: &mut Layout, field: &FieldValue) -> Written {
        match field {
            FieldValue::Named { name, value: Expr::Atom(text) } if text == name => out.text(name),
            FieldValue::Named { name, value } => {
                out.texts(&[name, ": "])?;
                self.expr(out, value)
            }
            FieldValue::Base(base) => {
                out.text("..")?;
                self.expr(out, base)
            }
        }
    }

    /// Prints an `if`. Only a choice between two values may stand on one line.
    fn if_(
        self,
        out: &mut Layout,
        condition: &Expr,
        then: &Block,
        otherwise: Option<&Block>,
    ) -> Written {
        let print = |out: &mut Layout, print_branch: &dyn Fn(&mut Layout, &Block) -> Written| {
            out.text("if ")?;
            let line = out.line_id();
            self.expr(out, condition)?;
            // The brace gets a line of its own after operands that took one each.
            let is_chain = matches!(condition, Expr::Binary { .. });
            if !is_chain || out.line_id() == line { out.text(" ") } else { out.hard_break() }?;
            print_branch(out, then)?;
            let Some(otherwise) = otherwise else { return Ok(()) };
            out.text(" else ")?;
            match &otherwise.statements[..] {
                [
                    Statement::Value(Expr::If { condition, then, otherwise })
                    | Statement::Expr(Expr::If { condition, then, otherwise }),
                ] => self.if_(out, condition, then, otherwise.as_ref()),
                _ => print_branch(out, otherwise),
            }
        };
        if then.only_value().and(otherwise.and_then(Block::only_value)).is_some() {
            out.group(|out| print(out, &|out, branch| self.block(out, branch)))
        } else {
            print(out, &|out, branch| self.broken_block(out, branch))
        }
    }

    fn match_(self, out: &mut Layout, value: &Expr, arms: &[Arm]) -> Written {
        out.text("match ")?;
        self.expr(out, value)?;
        out.text(" {")?;
        out.indented(|out| {
            arms.iter().try_for_each(|arm| out.hard_break().and_then(|()| self.arm(out, arm)))
        })?;
        out.hard_break()?;
        out.text("}")
    }

    /// Prints an arm. A short one stays on its line, so that a state's arms read as a table.
    fn arm(self, out: &mut Layout, arm: &Arm) -> Written {
        out.texts(&[&arm.pattern, " => "])?;
        match arm.body.only_value() {
            Some(value) => self.expr(out, value).and(out.text(","))?,
            None => out.group(|out| self.block(out, &arm.body))?,
        }
        arm.comment.as_ref().map_or(Ok(()), |comment| out.texts(&[" // ", comment]))
    }

    /// Prints a labelled block.
    ///
    /// Direct code has one such block for each state that is jumped to, all nested at their start.
    /// Those are opened side by side and share one indentation, which would otherwise grow with
    /// the number of states. A comment on each closing brace tells which block ends there.
    fn labelled_blocks(self, out: &mut Layout, label: &str, body: &Block) -> Written {
        struct Nested<'a> {
            label: &'a str,
            /// The statements between the end of this block and the end of the one around it.
            followers: &'a [Statement],
        }
        let mut nested = Vec::new();
        let mut innermost = &body.statements[..];
        while let [Statement::Expr(Expr::Block { label: Some(label), body }), followers @ ..] =
            innermost
        {
            nested.push(Nested { label, followers });
            innermost = &body.statements;
        }

        out.texts(&[label, ": {"])?;
        for Nested { label, .. } in &nested {
            if !out.try_flat(|out| out.texts(&[" ", label, ": {"])) {
                out.hard_break()?;
                out.texts(&[label, ": {"])?;
            }
        }
        out.indented(|out| {
            self.statements(out, innermost)?;
            for Nested { label, followers } in nested.iter().rev() {
                out.hard_break()?;
                out.outdented(|out| out.texts(&["} // ", label]))?;
                self.statements(out, followers)?;
            }
            Ok(())
        })?;
        out.hard_break()?;
        out.text("}")
    }

    /// Prints `{ block }` with each statement on a line of its own.
    pub(super) fn broken_block(self, out: &mut Layout, block: &Block) -> Written {
        if out.is_flat() && !block.is_empty() {
            return out.hard_break();
        }
        self.block(out, block)
    }

    /// Prints `{ block }`, on one line if the group around it is flat.
    fn block(self, out: &mut Layout, block: &Block) -> Written {
        if block.is_empty() {
            return out.text("{}");
        }
        out.text("{")?;
        out.indented(|out| self.statements(out, &block.statements))?;
        out.soft_break(" ")?;
        out.text("}")
    }

    fn statements(self, out: &mut Layout, statements: &[Statement]) -> Written {
        for statement in statements {
            out.soft_break(" ")?;
            self.statement(out, statement)?;
        }
        Ok(())
    }

    fn statement(self, out: &mut Layout, statement: &Statement) -> Written {
        match statement {
            Statement::Let { pattern, value, otherwise } => {
                out.texts(&["let ", pattern])?;
                if let Some(value) = value {
                    out.text(" = ")?;
                    self.expr(out, value)?;
                }
                if let Some(otherwise) = otherwise {
                    out.text(" else ")?;
                    out.group(|out| self.block(out, otherwise))?;
                }
                out.text(";")
            }
            Statement::Expr(expr) => {
                self.expr(out, expr)?;
                out.text(if ends_in_block(expr) { "" } else { ";" })
            }
            Statement::Value(expr) => self.expr(out, expr),
            Statement::Item(item) => self.item(out, item),
            // A comment would take the rest of a flat line with it.
            Statement::Comment(_) if out.is_flat() => out.hard_break(),
            Statement::Comment(text) => out.texts(&["// ", text]),
            Statement::OnTargets { targets, statement } => {
                out.texts(&["#[cfg(", &targets.condition(), ")]"])?;
                out.hard_break()?;
                self.statement(out, statement)
            }
        }
    }
}

/// Whether `expr` needs no semicolon as a statement.
fn ends_in_block(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::If { .. }
            | Expr::Match { .. }
            | Expr::Block { .. }
            | Expr::Loop { .. }
            | Expr::While { .. }
    )
}

/// Whether `expr` can be broken inside its last brackets, while its beginning stays where it is.
/// A call counts only if it `is_only_argument`.
fn ends_in_brackets(expr: &Expr, is_only_argument: bool) -> bool {
    match expr {
        Expr::Array(_) | Expr::Bytes(_) | Expr::Struct { .. } | Expr::Closure { .. } => true,
        Expr::Match { .. } | Expr::Block { .. } | Expr::If { .. } => true,
        Expr::Prefix { operand, .. } => ends_in_brackets(operand, is_only_argument),
        Expr::Call { .. } | Expr::Tuple(_) => is_only_argument,
        _ => false,
    }
}
