//! Constructors of statements and blocks.

use super::tree::{Block, Expr, Item, Statement};
use crate::emit::targets::Targets;

/// `let pattern = value;`
pub(in crate::emit) fn let_(pattern: impl Into<String>, value: impl Into<Expr>) -> Statement {
    Statement::Let { pattern: pattern.into(), value: Some(value.into()), otherwise: None }
}

/// `let pattern = value else { otherwise };`
pub(in crate::emit) fn let_else(
    pattern: impl Into<String>,
    value: impl Into<Expr>,
    otherwise: impl Into<Block>,
) -> Statement {
    let otherwise = Some(otherwise.into());
    Statement::Let { pattern: pattern.into(), value: Some(value.into()), otherwise }
}

/// `let pattern;`
pub(in crate::emit) fn let_unassigned(pattern: impl Into<String>) -> Statement {
    Statement::Let { pattern: pattern.into(), value: None, otherwise: None }
}

/// The last part of a block, which gives the block its value.
pub(in crate::emit) fn value(expr: impl Into<Expr>) -> Statement {
    Statement::Value(expr.into())
}

/// `// text`
pub(in crate::emit) fn comment(text: impl Into<String>) -> Statement {
    Statement::Comment(text.into())
}

/// `statement` under the `#[cfg]` of `targets`.
pub(in crate::emit) fn on_targets(targets: Targets, statement: impl Into<Statement>) -> Statement {
    Statement::OnTargets { targets, statement: Box::new(statement.into()) }
}

impl From<Expr> for Statement {
    fn from(expr: Expr) -> Self {
        Self::Expr(expr)
    }
}

impl Block {
    /// This block with `part` at its end.
    pub(in crate::emit) fn and(mut self, part: impl Part) -> Self {
        self.push(part);
        self
    }

    /// Adds `part` at the end.
    pub(in crate::emit) fn push(&mut self, part: impl Part) {
        part.add_to(self);
    }

    pub(in crate::emit) fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    /// The value of a block that has nothing else.
    pub(in crate::emit) fn only_value(&self) -> Option<&Expr> {
        match &self.statements[..] {
            [Statement::Value(expr)] => Some(expr),
            _ => None,
        }
    }
}

/// What `block!` and [`Block::push`] take.
pub(in crate::emit) trait Part {
    fn add_to(self, block: &mut Block);
}

impl Part for Statement {
    fn add_to(self, block: &mut Block) {
        block.statements.push(self);
    }
}

impl Part for Expr {
    fn add_to(self, block: &mut Block) {
        block.statements.push(Statement::Expr(self));
    }
}

impl Part for Item {
    fn add_to(self, block: &mut Block) {
        block.statements.push(Statement::Item(self.into()));
    }
}

impl Part for Block {
    fn add_to(mut self, block: &mut Block) {
        block.statements.append(&mut self.statements);
    }
}

impl<T: Part> Part for Option<T> {
    fn add_to(self, block: &mut Block) {
        if let Some(part) = self {
            part.add_to(block);
        }
    }
}

impl<T: Part> FromIterator<T> for Block {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), Self::and)
    }
}

/// The block whose value is `expr`. What has no value, such as a jump, becomes a statement.
impl From<Expr> for Block {
    fn from(expr: Expr) -> Self {
        match expr {
            Expr::Block { label: None, body } => body,
            Expr::Jump { .. } | Expr::Assign { .. } => Self::default().and(expr),
            _ => Self::default().and(value(expr)),
        }
    }
}

impl From<&str> for Block {
    fn from(text: &str) -> Self {
        Expr::from(text).into()
    }
}

impl From<String> for Block {
    fn from(text: String) -> Self {
        Expr::from(text).into()
    }
}

/// `block` as an expression, with braces only if it has statements.
impl From<Block> for Expr {
    fn from(mut block: Block) -> Self {
        match block.statements.pop() {
            Some(Statement::Value(expr)) if block.is_empty() => expr,
            last => Self::Block { label: None, body: block.and(last) },
        }
    }
}
