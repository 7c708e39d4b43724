//! Ignoring the case of ASCII letters alone, for which regex syntax has no flag. Each letter gets
//! its twin in the syntax tree, so a negated class leaves both out.

use regex_syntax::ast::{self, Ast, ClassAsciiKind, ClassSet, ClassSetItem};

/// Rewrites `node`. `is_on` is whether case is ignored before it, which the flag `i` changes.
pub(super) fn fold(node: &mut Ast, is_on: &mut bool) {
    let after =
        |flags: &ast::Flags, is_on| flags.flag_state(ast::Flag::CaseInsensitive).unwrap_or(is_on);
    match node {
        Ast::Flags(set) => *is_on = after(&set.flags, *is_on),
        Ast::Literal(literal) if *is_on && literal.c.is_ascii_alphabetic() => {
            let (span, mut item) = (literal.span, ClassSetItem::Literal((**literal).clone()));
            fold_item(&mut item);
            *node = Ast::class_bracketed(ast::ClassBracketed {
                span,
                negated: false,
                kind: ClassSet::Item(item),
            });
        }
        Ast::ClassBracketed(class) if *is_on => fold_set(&mut class.kind),
        Ast::Repetition(repetition) => fold(&mut repetition.ast, is_on),
        Ast::Group(group) => {
            let mut inside = group.flags().map_or(*is_on, |flags| after(flags, *is_on));
            fold(&mut group.ast, &mut inside);
        }
        Ast::Alternation(items) => items.asts.iter_mut().for_each(|item| fold(item, is_on)),
        Ast::Concat(items) => items.asts.iter_mut().for_each(|item| fold(item, is_on)),
        _ => {}
    }
}

fn fold_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => fold_item(item),
        ClassSet::BinaryOp(operation) => {
            [&mut operation.lhs, &mut operation.rhs].into_iter().for_each(|side| fold_set(side))
        }
    }
}

fn fold_item(item: &mut ClassSetItem) {
    let members = match item {
        ClassSetItem::Literal(literal) => literal.c..=literal.c,
        ClassSetItem::Range(range) => range.start.c..=range.end.c,
        ClassSetItem::Ascii(class)
            if matches!(class.kind, ClassAsciiKind::Lower | ClassAsciiKind::Upper) =>
        {
            return class.kind = ClassAsciiKind::Alpha;
        }
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind),
        ClassSetItem::Union(union) => return union.items.iter_mut().for_each(fold_item),
        _ => return,
    };
    let span = *item.span();
    let twin = |letter: u8| {
        ClassSetItem::Literal(ast::Literal {
            span,
            kind: ast::LiteralKind::Verbatim,
            c: (letter ^ 0x20).into(),
        })
    };
    let letters =
        (b'A'..=b'z').filter(|&byte| byte.is_ascii_alphabetic() && members.contains(&byte.into()));
    let items = letters.map(twin).chain([item.clone()]).collect();
    *item = ClassSetItem::Union(ast::ClassSetUnion { span, items });
}
