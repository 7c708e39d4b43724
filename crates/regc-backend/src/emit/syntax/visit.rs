//! Walking the tree, and the questions that are answered by a walk.

use super::tree::{Block, Expr, FieldValue, Item, ItemKind, Statement};
use super::words::words;
use crate::emit::targets::Targets;

/// A leaf of the tree that can refer to an item or a variable. Comments, attributes and the names
/// that are being declared cannot.
#[derive(Clone, Copy, Debug)]
pub(in crate::emit) enum Leaf<'a> {
    /// An atom, a pattern, a type or a pasted item.
    Code(&'a str),
    /// The function of a call.
    Function(&'a str),
    /// The left side of an assignment.
    Place(&'a str),
    Bytes(&'a [u8]),
}

impl Item {
    /// Calls `visit` with each leaf, and with the targets that it is compiled for.
    pub(in crate::emit) fn visit_leaves<'a>(&'a self, mut visit: impl FnMut(Leaf<'a>, Targets)) {
        Walk { visit: &mut visit, targets: Targets::ALL }.item(self);
    }
}

impl Block {
    /// Whether the block reads or writes the variable `name`. Shadowing is not taken into account.
    pub(in crate::emit) fn mentions(&self, name: &str) -> bool {
        any_leaf(|walk| walk.block(self), |leaf| leaf_mentions(leaf, name))
    }

    /// Whether the block assigns to the variable `name`.
    pub(in crate::emit) fn assigns(&self, name: &str) -> bool {
        let is_assignment = |leaf| matches!(leaf, Leaf::Place(_)) && leaf_mentions(leaf, name);
        any_leaf(|walk| walk.block(self), is_assignment)
    }
}

impl Expr {
    /// Whether the expression reads or writes the variable `name`.
    pub(in crate::emit) fn mentions(&self, name: &str) -> bool {
        any_leaf(|walk| walk.expr(self), |leaf| leaf_mentions(leaf, name))
    }
}

/// Whether any leaf passes `test`, in the part of the tree that `walk_over` walks.
fn any_leaf<'a>(
    walk_over: impl FnOnce(&mut Walk<'a, '_>),
    test: impl Fn(Leaf<'a>) -> bool,
) -> bool {
    let mut is_found = false;
    let mut visit = |leaf, _| is_found = is_found || test(leaf);
    walk_over(&mut Walk { visit: &mut visit, targets: Targets::ALL });
    is_found
}

fn leaf_mentions(leaf: Leaf, name: &str) -> bool {
    let (Leaf::Code(code) | Leaf::Function(code) | Leaf::Place(code)) = leaf else { return false };
    words(code).any(|word| word.text == name && !word.is_member() && !word.after.starts_with("::"))
}

struct Walk<'a, 'v> {
    visit: &'v mut dyn FnMut(Leaf<'a>, Targets),
    /// The targets that the `#[cfg]`s around the current node leave.
    targets: Targets,
}

impl<'a> Walk<'a, '_> {
    fn leaf(&mut self, leaf: Leaf<'a>) {
        (self.visit)(leaf, self.targets);
    }

    fn code(&mut self, code: &'a str) {
        self.leaf(Leaf::Code(code));
    }

    fn item(&mut self, item: &'a Item) {
        match &item.kind {
            ItemKind::Function { signature, body } => {
                self.code(&signature.generics);
                for code in signature.parameters.iter().chain(&signature.return_type) {
                    self.code(code);
                }
                self.block(body);
            }
            ItemKind::Constant { type_name, value, .. } => {
                self.code(type_name);
                self.expr(value);
            }
            ItemKind::TypeAlias { target, .. } => self.code(target),
            ItemKind::Struct { fields, .. } => {
                fields.iter().for_each(|field| self.code(&field.type_name));
            }
            ItemKind::Impl { trait_path, type_name, members } => {
                trait_path.iter().chain([type_name]).for_each(|code| self.code(code));
                members.iter().for_each(|member| self.item(member));
            }
            ItemKind::Module { items, .. } => items.iter().for_each(|item| self.item(item)),
            ItemKind::Pasted { code, .. } => self.code(code),
            ItemKind::Use { .. }
            | ItemKind::Enum { .. }
            | ItemKind::ExternCrate(_)
            | ItemKind::MacroRules { .. }
            | ItemKind::MacroCall { .. } => {}
        }
    }

    fn block(&mut self, block: &'a Block) {
        block.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Let { pattern, value, otherwise } => {
                self.code(pattern);
                self.exprs(value);
                if let Some(otherwise) = otherwise {
                    self.block(otherwise);
                }
            }
            Statement::Expr(expr) | Statement::Value(expr) => self.expr(expr),
            Statement::Item(item) => self.item(item),
            Statement::Comment(_) => {}
            Statement::OnTargets { targets, statement } => {
                let outer = self.targets;
                self.targets = outer & *targets;
                self.statement(statement);
                self.targets = outer;
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Atom(code) => self.code(code),
            Expr::Bytes(bytes) => self.leaf(Leaf::Bytes(bytes)),
            Expr::Call { function, arguments } => {
                self.leaf(Leaf::Function(function));
                self.exprs(arguments);
            }
            Expr::MethodCall { receiver, arguments, .. } => {
                self.expr(receiver);
                self.exprs(arguments);
            }
            Expr::Postfix { receiver: operand, .. } | Expr::Prefix { operand, .. } => {
                self.expr(operand);
            }
            Expr::Index { array, index } => self.exprs([&**array, index]),
            Expr::Cast { value, type_name } => {
                self.expr(value);
                self.code(type_name);
            }
            Expr::Binary { operands, .. } | Expr::Tuple(operands) | Expr::Array(operands) => {
                self.exprs(operands);
            }
            Expr::Assign { place, value, .. } => {
                self.leaf(Leaf::Place(place));
                self.expr(value);
            }
            Expr::Struct { name, fields } => {
                self.code(name);
                for FieldValue::Named { value, .. } | FieldValue::Base(value) in fields {
                    self.expr(value);
                }
            }
            Expr::Closure { parameters: pattern, body: value, .. }
            | Expr::Let { pattern, value } => {
                self.code(pattern);
                self.expr(value);
            }
            Expr::If { condition, then, otherwise } => {
                self.expr(condition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.block(branch));
            }
            Expr::Match { value, arms } => {
                self.expr(value);
                for arm in arms {
                    self.code(&arm.pattern);
                    self.block(&arm.body);
                }
            }
            Expr::Block { body, .. } | Expr::Loop { body, .. } => self.block(body),
            Expr::While { condition, body } => {
                self.expr(condition);
                self.block(body);
            }
            Expr::Jump { value, .. } => self.exprs(value.as_deref()),
        }
    }
}
