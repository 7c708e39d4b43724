//! The parts of an `Error`, as a program gets them.

use regc_codegen::macros::{self, TokenRule};
use regc_codegen::{Api, Builder, Error, ErrorKind, Kernel, Limit, Rule, Rules, Stage, Syntax};

use crate::support::Scratch;

fn error_of(builder: &Builder) -> Error {
    builder.generate().unwrap_err()
}

#[test]
fn each_error_has_its_kind() {
    let pattern = Builder::pattern;
    let lexer = |pattern| Builder::lexer(Rules::new().rule(Rule::pattern("A", pattern)));
    let scratch = Scratch::new();
    let automaton = Builder::file(scratch.file("a.fa", "start: p\naccept: p\np a p\n"));
    let cases = [
        (ErrorKind::Source, pattern("(a")),
        (ErrorKind::Source, lexer("a*")),
        (ErrorKind::Source, Builder::file(scratch.file("a.json", "{"))),
        (ErrorKind::InvalidUtf8, pattern(r"(?-u:\xFF)")),
        (ErrorKind::InvalidUtf8, lexer(r"(?-u:\xFF)")),
        (ErrorKind::Limit, pattern("((a))").limit(Limit::Nesting, 1)),
        (ErrorKind::Limit, pattern("a{99}").limit(Limit::NfaStates, 9)),
        (ErrorKind::Limit, pattern("a{99}").limit(Limit::DfaStates, 9)),
        (ErrorKind::Limit, pattern("a{99}").api([Api::Find]).limit(Limit::DfaStates, 9)),
        (ErrorKind::Limit, pattern("a").limit(Limit::Output, 0)),
        (ErrorKind::Options, pattern("a").api([Api::Reader])),
        (ErrorKind::Options, pattern("a{99}").kernel(Kernel::Shift)),
        (ErrorKind::Options, pattern("a").alphabet("a,b")),
        (ErrorKind::Options, pattern("a").alphabet("[b-a]")),
        (ErrorKind::Options, Builder::set(["a"]).api([Api::Captures])),
        (ErrorKind::Options, automaton.clone().api([Api::Set])),
        (ErrorKind::Options, lexer("a").syntax(Syntax::Textbook)),
        (ErrorKind::Options, Builder::modules([("a b", pattern("a"))])),
        (ErrorKind::Io, Builder::file(scratch.path("missing"))),
    ];
    for (kind, builder) in cases {
        let error = error_of(&builder);
        assert_eq!(error.kind(), kind, "{error}");
    }
    assert_eq!(automaton.show(Stage::Ast).unwrap_err().kind(), ErrorKind::Options);
    let unwritten = pattern("a").write_to(scratch.path("missing/a.rs")).unwrap_err();
    assert_eq!(unwritten.kind(), ErrorKind::Io);
    assert_eq!(unwritten.source_name(), None);
    assert_eq!((unwritten.span(), unwritten.line(), unwritten.snippet()), (None, None, None));
}

#[test]
fn the_parts_of_an_error_make_its_report() {
    let scratch = Scratch::new();
    let path = scratch.file("patterns", "a\r\n".repeat(10) + "é(b\r\n");
    let error = error_of(&Builder::file(&path).syntax(Syntax::Regex));
    assert_eq!(error.source_name(), Some(&path[..]));
    assert_eq!((error.span(), error.line(), error.column()), (Some(22..23), Some(11), Some(2)));
    assert_eq!(macros::place(&error), error.span());

    let help: String = error.help().map(|help| format!("\n   = help: {help}")).collect();
    let snippet = error.snippet().unwrap();
    let report = format!("error: {}\n  --> {path}:11:2\n{snippet}{help}", error.message());
    assert_eq!(error.to_string(), report);
    assert_eq!(format!("{error:?}"), format!("\n{report}"));
}

#[test]
fn a_message_is_one_safe_line() {
    let error = error_of(&Builder::pattern(r"a\n").syntax(Syntax::Regex).alphabet("ab"));
    assert_eq!(error.message(), r"the symbol `\n` is not in the alphabet");
}

#[test]
fn every_error_can_be_reached_though_the_report_is_cut() {
    let rule = |number| format!("[[token]]\nname = 'R{number}'\npattern = '('\n");
    let scratch = Scratch::new();
    let path = scratch.file("rules.toml", (0..25).map(rule).collect::<String>());
    let error = error_of(&Builder::file(path));
    assert!(error.to_string().ends_with("note: 5 more messages not shown"));
    let lines: Vec<_> = error.errors().map(|error| error.line().unwrap()).collect();
    assert_eq!(lines, Vec::from_iter((1..=25).map(|rule| 3 * rule)));
    let first = error.errors().next().unwrap();
    assert!(error.to_string().starts_with(&format!("{first}\n\n")));
    assert_eq!(first.errors().count(), 1);
}

#[test]
fn an_error_can_cross_threads_and_panics() {
    fn check<T: Send + Sync + Clone + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    check::<Error>();
}

#[test]
fn a_remark_has_the_parts_of_its_text() {
    let rules = ["a", "b(c", "d*"].map(|pattern| {
        let mut rule = TokenRule::default();
        rule.pattern = pattern.into();
        rule
    });
    let remarks = macros::lexer(&rules, false, false).unwrap_err();
    let [inside, whole] = &remarks[..] else { panic!("{remarks:?}") };
    assert_eq!((inside.rule, inside.line, inside.kind), (Some(1), Some(1), ErrorKind::Source));
    let snippet = inside.snippet.as_ref().unwrap();
    let help = &inside.help[0];
    let text = format!("error: {}\n --> pattern:1:2\n{snippet}\n  = help: {help}", inside.message);
    assert_eq!(inside.text, text);
    assert_eq!((whole.rule, whole.line, &whole.snippet), (Some(2), None, &None));
}
