//! `Builder::define`, against the same sources with their definitions written out.

use regc_codegen::{Api, Builder, Error, ErrorKind, Rule, Rules, Stage, Syntax};

use crate::support::Scratch;

fn with_parts(builder: Builder) -> Builder {
    builder.define("pair", "(?&bit),(?&bit)").define("bit", "0|1")
}

fn assert_same_dfa(defined: Builder, written_out: Builder) {
    assert_eq!(defined.show(Stage::Min).unwrap(), written_out.show(Stage::Min).unwrap());
}

/// The name of the text that `error` is in, its line and column, and its message.
fn summary(error: &Error) -> String {
    let name = error.source_name().unwrap();
    format!("{name}:{}:{}: {}", error.line().unwrap(), error.column().unwrap(), error.message())
}

fn errors_of(builder: Builder) -> Vec<String> {
    builder.generate().unwrap_err().errors().map(|error| summary(&error)).collect()
}

#[test]
fn a_reference_means_its_definition_as_a_group() {
    for [definition, pattern, written_out] in [
        ["a|b", "(?&d)+c", "[ab]+c"],
        ["(?i)a", "(?&d)b", "[aA]b"],
        ["a b", "(?xi) (?&d) c", "(?i)a bc"],
        ["a(?x) b # comment", "(?&d) c", "ab c"],
        ["(?x:a )b", "(?&d)c", "abc"],
        ["(?x)a(?-x) #", "(?&d)c", "a #c"],
        ["a", "(?x) # (?&other) [ (\n (?&d)", "a"],
        ["a", "((?x) b )#(?&d)", "b#a"],
        ["a", "(?x)(?-x:#(?&d))#(?&other)", "#a"],
        ["a", r"[(?&d)]\\(?&d)", r"[()?&d]\\a"],
        ["a", r"(\(?&d)", r"\(?&d"],
        ["a", "(?<d>b)(?<own>c)(?&d)(?&own)(?&1)", "bcacb"],
        ["ε", "(?&d)", r"\x{3B5}"],
    ] {
        let defined = Builder::pattern(pattern).define("d", definition);
        assert_same_dfa(defined, Builder::pattern(written_out));
    }
}

#[test]
fn a_cycle_is_told_from_the_same_name_each_time() {
    let cycle =
        || Builder::pattern("(?&b)").define("b", "(?&c)").define("c", "(?&a)").define("a", "(?&b)");
    for _ in 0..20 {
        let errors = errors_of(cycle());
        assert!(matches!(&errors[..], [only] if only.contains("a → b → c → a")), "{errors:?}");
    }
}

#[test]
fn definitions_serve_sets_files_lexers_and_modules() {
    let scratch = Scratch::new();
    let file = |name, text: &str| Builder::file(scratch.file(name, text));
    assert_same_dfa(
        with_parts(file("lines.txt", "a(?&pair)\n\nb\n")),
        Builder::pattern("a[01],[01]|b"),
    );
    assert_same_dfa(
        with_parts(file("one.txt", "(?x) a\n (?&bit) # b\n")),
        Builder::pattern("a[01]"),
    );
    let automaton = file("loop.fa", "start: p\naccept: p\np a p\n");
    assert_same_dfa(with_parts(automaton.clone()), automaton);
    assert_same_dfa(with_parts(Builder::pattern("(a∪ε)b")), Builder::pattern("(a∪ε)b"));

    let lexer = |pattern| Builder::lexer(Rules::from_iter([Rule::pattern("A", pattern)]));
    assert_same_dfa(with_parts(lexer("(?&pair)")), lexer("[01],[01]"));
    let toml = "define.two = '(?&bit){2}'\n[[token]]\nname = 'A'\npattern = '(?&two)'";
    assert_same_dfa(with_parts(file("rules.toml", toml)), lexer("[01]{2}"));

    let modules = |bit: &str| {
        let one = Builder::pattern(format!("{bit}+")).api([Api::Regex]);
        Builder::modules([("one", one), ("many", Builder::set(["a", bit]))])
    };
    let defined = with_parts(modules("(?&bit)")).generate().unwrap();
    assert_eq!(defined, modules("(?-x:0|1)").generate().unwrap());
}

#[test]
fn each_mistake_is_reported_once_at_its_place() {
    let faulty = Builder::set(["(?&a)(?&b)(?&c)", "x(?&none)(?&none)"])
        .define("a", "x[z-a]")
        .define("b", "(?&c)")
        .define("c", "(?&b)(?&b)")
        .define("a2", "x")
        .define("a2", "y");
    let expected = [
        "set:2:2: there is no definition `none`",
        "definition `a`:1:3: invalid character class range, the start must be <= the end",
        "definition `c`:1:1: the definitions form a cycle: b → c → b",
        "definition `a2`, name:1:1: there is a definition `a2` already",
    ];
    assert_eq!(errors_of(faulty), expected);
    assert_eq!(
        errors_of(with_parts(Builder::pattern("(?&bit)("))),
        ["pattern:1:8: unclosed group"]
    );

    let lexer = Builder::lexer(Rules::from_iter([Rule::pattern("A", "(?&d)")]).define("d", "a"));
    assert_eq!(errors_of(lexer.clone().define("e", "(")), ["definition `e`:1:1: unclosed group"]);
    let twice = "definition `d`, name:1:1: there is a definition `d` already";
    assert_eq!(errors_of(lexer.define("d", "b")), [twice]);
}

#[test]
fn what_cannot_take_a_definition_is_refused() {
    let textbook = with_parts(Builder::pattern("(?&bit)")).syntax(Syntax::Textbook);
    assert_eq!(textbook.generate().unwrap_err().kind(), ErrorKind::Options);

    let scratch = Scratch::new();
    let lines = Builder::file(scratch.file("lines.txt", "a\n(?&d)\n")).define("d", "b\nc");
    let error = lines.generate().unwrap_err();
    assert_eq!(error.line(), Some(2));
    assert!(error.message().contains("has a line end"), "{error}");
}

#[test]
fn definitions_that_double_reach_a_limit_once() {
    let mut builder = Builder::pattern("(?&d60)").define("d0", "ab");
    for number in 0..60 {
        builder = builder.define(format!("d{}", number + 1), format!("(?&d{number})(?&d{number})"));
    }
    let error = builder.limit(regc_codegen::Limit::Memory, 8).generate().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(error.errors().count(), 1);
}
