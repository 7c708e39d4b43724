//! The printer's rules. `tests/suite` compiles and runs what it prints.

use super::Printer;
use crate::emit::syntax::*;

fn print(item: Item) -> String {
    Printer { inlines_in_debug_builds: true }.print(&[item])
}

/// `expr` as the value of a constant, without the rest of that item.
fn print_expr(expr: Expr) -> String {
    let text = print(const_("X", "T", expr));
    text.strip_prefix("const X: T = ").unwrap().strip_suffix(";\n").unwrap().into()
}

#[test]
fn parentheses_keep_the_meaning_of_the_tree() {
    let cases = [
        (binary(binary("a", "+", "b"), "*", "c"), "(a + b) * c"),
        (binary("a + b", "*", "c[i + 1]"), "(a + b) * c[i + 1]"),
        (binary("a - b", "-", "c - d"), "a - b - (c - d)"),
        (binary("a || b", "&&", "c == d"), "(a || b) && c == d"),
        (binary("a == b", "==", "c"), "(a == b) == c"),
        (binary(binary("a", ">>", "b % 64"), "&", 1u8), "(a >> (b % 64)) & 1"),
        (binary(atom("a").cast("usize"), "<", "b"), "(a as usize) < b"),
        (binary("a + 1", "..", if_else("b", "c", "d")), "a + 1..(if b { c } else { d })"),
        (atom("a + b").cast("u8").cast("usize"), "(a + b) as u8 as usize"),
        (atom("*a").method("max", ["b + 1"]), "(*a).max(b + 1)"),
        (atom("0..n").method_without_arguments("rev"), "(0..n).rev()"),
        (not(r#"f(" + ", b'(', "..")"#), r#"!f(" + ", b'(', "..")"#),
        (borrow(r#""a + b""#), r#"&"a + b""#),
    ];
    for (expr, expected) in cases {
        assert_eq!(print_expr(expr), expected);
    }
}

#[test]
fn a_group_is_broken_only_if_it_does_not_fit() {
    let long = "x".repeat(85);
    assert_eq!(print_expr(call!("f", "a", call!("g", "b"))), "f(a, g(b))");
    assert_eq!(
        print_expr(call!("f", &long, call!("g", "b"))),
        format!("f(\n    {long},\n    g(b),\n)")
    );
    assert_eq!(
        print_expr(call!("f", "a", closure("b", &long))),
        format!("f(a, |b| {{\n    {long}\n}})")
    );
}

#[test]
fn a_table_fills_its_lines() {
    let text = print_expr(array(1_000..1_040u32));
    let lines: Vec<_> = text.lines().collect();
    let counts: Vec<_> = lines.iter().map(|line| line.matches(',').count()).collect();
    // After 4 columns of indentation, 16 numbers and their separators fill a line.
    assert_eq!(counts, [0, 16, 16, 8, 0]);
    assert!(lines.iter().all(|line| line.len() <= 100 && !line.ends_with(' ')));
}

#[test]
fn a_comment_never_takes_code_with_it() {
    let body = block![comment("why"), jump("break")];
    let arms = [arm(0, body), arm("_", block![assign("a", 1u8), jump("break")])];
    assert_eq!(
        print_expr(match_("a", arms)),
        "match a {\n    0 => {\n        // why\n        break;\n    }\n    _ => { a = 1; break; }\n}"
    );
}

#[test]
fn an_unused_parameter_gets_an_underscore() {
    let signature = "fn f<T: Fn(u8) -> u8>(a: (u8, u8), mut b: [u8; 2], at: T, c: u8) -> u8";
    let body = block![comment("b"), value(r#"a.0 + x.at + g("c")"#)];
    let text = print(function(signature, body));
    let expected = "fn f<T: Fn(u8) -> u8>(a: (u8, u8), mut _b: [u8; 2], _at: T, _c: u8) -> u8 {";
    assert_eq!(text.lines().next(), Some(expected));
}
