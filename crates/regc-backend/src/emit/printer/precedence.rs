//! Which operands need parentheses.

use crate::emit::syntax::Expr;
use crate::emit::syntax::words::literal_end;

/// How tightly an expression holds together, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// A closure, a jump, an assignment, or anything that ends in a block.
    Statement,
    Range,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
    /// A name, a literal, a call, an index or a field.
    Postfix,
}

impl Precedence {
    fn of_operator(operator: &str) -> Option<Self> {
        Some(match operator {
            ".." | "..=" => Self::Range,
            "||" => Self::Or,
            "&&" => Self::And,
            "==" | "!=" | "<" | "<=" | ">" | ">=" => Self::Comparison,
            "|" => Self::BitOr,
            "^" => Self::BitXor,
            "&" => Self::BitAnd,
            "<<" | ">>" => Self::Shift,
            "+" | "-" => Self::Sum,
            "*" | "/" | "%" => Self::Product,
            "as" => Self::Cast,
            _ => return None,
        })
    }

    pub(super) fn of(expr: &Expr) -> Self {
        match expr {
            Expr::Atom(text) => Self::of_atom(text),
            Expr::Call { .. }
            | Expr::MethodCall { .. }
            | Expr::Postfix { .. }
            | Expr::Index { .. }
            | Expr::Tuple(_)
            | Expr::Array(_)
            | Expr::Struct { .. } => Self::Postfix,
            Expr::Prefix { .. } | Expr::Bytes(_) => Self::Prefix,
            Expr::Cast { .. } => Self::Cast,
            Expr::Binary { operator, .. } => Self::of_operator(operator).unwrap_or(Self::Statement),
            _ => Self::Statement,
        }
    }

    /// The precedence of the loosest operator of `text` that is outside all brackets and literals.
    /// As in rustfmt's style, a binary operator other than a range has a space on both sides.
    fn of_atom(text: &str) -> Self {
        if text.starts_with('|') || text.starts_with("if ") || text.starts_with("match ") {
            return Self::Statement;
        }
        let has_prefix = text.starts_with(['&', '*', '!', '-']);
        let mut loosest = if has_prefix { Self::Prefix } else { Self::Postfix };
        let bytes = text.as_bytes();
        let mut depth = 0;
        let mut at = 0;
        while at < bytes.len() {
            match bytes[at..] {
                [b'"', ..] | [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => {
                    at = literal_end(bytes, at);
                    continue;
                }
                [b'(' | b'[' | b'{', ..] => depth += 1,
                [b')' | b']' | b'}', ..] => depth -= 1,
                [b'.', b'.', ..] if depth == 0 => loosest = loosest.min(Self::Range),
                [b' ', ..] if depth == 0 => {
                    let token = text[at + 1..].split(' ').next().unwrap_or_default();
                    loosest = loosest.min(Self::of_operator(token).unwrap_or(loosest));
                }
                _ => {}
            }
            at += 1;
        }
        loosest
    }
}

/// Whether `operand` needs parentheses beside the binary `operator`.
pub(super) fn needs_parentheses(operator: &str, operand: &Expr, is_first: bool) -> bool {
    let outer = Precedence::of_operator(operator).unwrap_or(Precedence::Postfix);
    let inner = Precedence::of(operand);
    let is_bitwise = (Precedence::BitOr..=Precedence::Shift).contains(&outer);
    match inner {
        // Rust would read the `<` as the start of the type's arguments.
        Precedence::Cast => is_first && operator.starts_with('<'),
        // Operators group from the left, and comparisons not at all.
        _ if inner == outer => !is_first || outer == Precedence::Comparison,
        // Few readers know how bit operators rank, and clippy asks for the parentheses.
        _ if is_bitwise => inner < Precedence::Cast,
        _ => inner < outer,
    }
}
