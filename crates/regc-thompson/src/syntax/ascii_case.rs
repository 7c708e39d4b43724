//! Ignores the case of ASCII letters only, for which regex syntax has no flag.
//!
//! The syntax tree is rewritten before `regex-syntax` translates it: wherever a letter is written,
//! its other case is added. So `a` becomes `[Aa]`, and `[^a-c]` becomes `[^ABCa-c]`. Doing this
//! before a class is negated is what makes the class exclude both cases.

use regex_syntax::ast::{self, Ast, ClassAsciiKind, ClassSet, ClassSetItem};

use crate::CollectVec;

/// The bit in which the two cases of an ASCII letter differ.
const CASE_BIT: u8 = 0x20;

/// Rewrites `ast` so that it ignores the case of ASCII letters, except under `(?-i)`.
pub(super) fn fold(ast: &mut Ast) {
    fold_node(ast, &mut true);
}

/// Rewrites `node`. `is_on` tells whether case is ignored where the node begins. A flag such as
/// `(?-i)` updates it for the rest of the enclosing group.
fn fold_node(node: &mut Ast, is_on: &mut bool) {
    match node {
        Ast::Flags(set) => *is_on = is_on_after(&set.flags, *is_on),
        Ast::Literal(literal) if *is_on && literal.c.is_ascii_alphabetic() => {
            let span = literal.span;
            let mut item = ClassSetItem::Literal((**literal).clone());
            fold_item(&mut item);
            *node = Ast::class_bracketed(ast::ClassBracketed {
                span,
                negated: false,
                kind: ClassSet::Item(item),
            });
        }
        Ast::ClassBracketed(class) if *is_on => fold_set(&mut class.kind),
        Ast::Repetition(repetition) => fold_node(&mut repetition.ast, is_on),
        Ast::Group(group) => {
            let mut inside = group.flags().map_or(*is_on, |flags| is_on_after(flags, *is_on));
            fold_node(&mut group.ast, &mut inside);
        }
        Ast::Alternation(items) => fold_nodes(&mut items.asts, is_on),
        Ast::Concat(items) => fold_nodes(&mut items.asts, is_on),
        _ => {}
    }
}

fn fold_nodes(nodes: &mut [Ast], is_on: &mut bool) {
    for node in nodes {
        fold_node(node, is_on);
    }
}

/// Returns whether case is ignored after `flags`, given whether it is before them.
fn is_on_after(flags: &ast::Flags, is_on: bool) -> bool {
    flags.flag_state(ast::Flag::CaseInsensitive).unwrap_or(is_on)
}

fn fold_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => fold_item(item),
        ClassSet::BinaryOp(operation) => {
            fold_set(&mut operation.lhs);
            fold_set(&mut operation.rhs);
        }
    }
}

/// Adds to `item` the other case of each ASCII letter in it.
fn fold_item(item: &mut ClassSetItem) {
    let members = match item {
        ClassSetItem::Literal(literal) => literal.c..=literal.c,
        ClassSetItem::Range(range) => range.start.c..=range.end.c,
        ClassSetItem::Ascii(class)
            if matches!(class.kind, ClassAsciiKind::Lower | ClassAsciiKind::Upper) =>
        {
            class.kind = ClassAsciiKind::Alpha;
            return;
        }
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind),
        ClassSetItem::Union(union) => {
            for item in &mut union.items {
                fold_item(item);
            }
            return;
        }
        _ => return,
    };
    let span = *item.span();
    let other_case = |letter: u8| {
        ClassSetItem::Literal(ast::Literal {
            span,
            kind: ast::LiteralKind::Verbatim,
            c: (letter ^ CASE_BIT).into(),
        })
    };
    let letters =
        (b'A'..=b'z').filter(|&byte| byte.is_ascii_alphabetic() && members.contains(&byte.into()));
    let items = letters.map(other_case).chain([item.clone()]).collect_vec();
    *item = ClassSetItem::Union(ast::ClassSetUnion { span, items });
}
