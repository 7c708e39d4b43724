//! Lexer rules that are given in code.

use regc_codegen::{Builder, Error, Rule, Rules};

use crate::support::Scratch;

/// Text that a printer of TOML, or a reader of Markdown, could get wrong.
const ODD: [&str; 9] =
    ["'", "\"", "'''\"\"\"", "a\nb", "\r\n", "\\", "\\n\t\0", "é\u{2028}", "```\n[[token]]\n```"];

/// `text` as a TOML string in which every character is an escape.
fn toml_string(text: &str) -> String {
    let escapes: String = text.chars().map(|c| format!("\\U{:08X}", u32::from(c))).collect();
    format!("\"{escapes}\"")
}

fn assert_same_code(rules: Rules, toml: &str) {
    let scratch = Scratch::new();
    let from_file = Builder::file(scratch.file("rules.toml", toml)).generate().unwrap();
    assert_eq!(Builder::lexer(rules).generate().unwrap(), from_file);
}

fn error_of(rules: Rules) -> Error {
    Builder::lexer(rules).generate().unwrap_err()
}

#[test]
fn rules_and_the_equal_file_generate_the_same_code() {
    let rules = Rules::from_iter([
        Rule::variant("Eof"),
        Rule::literal("If", "if").ignore_ascii_case(),
        Rule::literals("Sign", ["+", "é"]).ignore_case(),
        Rule::patterns("Number", ["(?&number)", "0x(?&digit)+"]),
        Rule::pattern("Call", "[a-z]+").followed_by(r"\("),
        Rule::nested("Comment", "/*", "*/").skip(),
        Rule::literal("Open", "<").modes(["in_tag", "main"]).push("in_tag"),
        Rule::literal("Close", ">").modes(["in_tag"]).pop(),
        Rule::literal("Space", " ").modes(["*"]),
    ]);
    let rules = rules.define("number", "(?&digit)+").define("digit", "[0-9]");
    let rules = rules.inherit("outer", ["in_tag", "main"]).inherit("bare", [""; 0]);
    let toml = r#"
        mode_depth = 7
        derive = ["Display", "Default"]
        repr = "u16"
        define = { digit = '[0-9]', number = '(?&digit)+' }
        token = [
            { name = "Eof", rule = false },
            { name = "If", literal = "if", ignore_case = "ascii" },
            { name = "Sign", literal = ["+", "é"], ignore_case = true },
            { name = "Number", pattern = ['(?&number)', '0x(?&digit)+'] },
            { name = "Call", pattern = '[a-z]+', followed_by = '\(' },
            { name = "Comment", nested = ["/*", "*/"], skip = true },
            { name = "Open", literal = "<", mode = ["in_tag", "main"], push = "in_tag" },
            { name = "Close", literal = ">", mode = "in_tag", pop = true },
            { name = "Space", literal = " ", mode = "*" },
        ]
        [mode.outer]
        inherits = ["in_tag", "main"]
        [mode.bare]"#;
    assert_same_code(rules.mode_depth(7).derive("Display").derive("Default").repr("u16"), toml);
}

#[test]
fn odd_text_reaches_the_compiler_as_it_is() {
    for text in ODD {
        let pattern = format!("p{}(?&{text})", regex::escape(text));
        let opener = format!("n{text}");
        let rules = Rules::new()
            .define(text, "d")
            .rule(Rule::literal("L", text))
            .rule(Rule::pattern("P", &pattern))
            .rule(Rule::nested("N", &opener, text));
        let [text, pattern, opener] = [text, &pattern, &opener].map(toml_string);
        let toml = format!(
            "define = {{ {text} = 'd' }}
            token = [
                {{ name = 'L', literal = {text} }},
                {{ name = 'P', pattern = {pattern} }},
                {{ name = 'N', nested = [{opener}, {text}] }},
            ]"
        );
        assert_same_code(rules, &toml);
    }
}

#[test]
fn an_error_has_its_place_in_the_pattern_whatever_comes_before() {
    for text in ODD {
        let before = regex::escape(text);
        let rules = [Rule::literal("A", text), Rule::pattern("B", format!("{before}(b"))];
        let error = error_of(Rules::from_iter(rules));
        assert_eq!(error.source_name(), Some("rule 2 (`B`), pattern"), "{error}");
        assert_eq!(error.span(), Some(before.len()..before.len() + 1), "{error}");
        assert_eq!(error.line(), Some(1 + text.matches('\n').count()), "{error}");
    }
}

#[test]
fn an_odd_name_is_refused_and_stays_on_its_line() {
    for name in ODD.into_iter().chain([""]) {
        let error = error_of(Rules::new().rule(Rule::literal(name, "a")));
        assert!(error.message().ends_with("cannot name a token"), "{error}");
        assert_eq!(error.span(), Some(0..name.len()));
        assert_eq!(error.to_string().lines().count(), 6, "{error}");
    }
}

#[test]
fn a_report_has_the_rule_the_place_the_cause_and_the_way_out() {
    let error = error_of(Rules::new().rule(Rule::patterns("Quote", ["a", "'\"[b"])));
    let expected = r#"error: unclosed character class
 --> rule 1 (`Quote`), pattern 2:1:3
  |
1 | '"[b
  |   ^
  = help: add `]`, or write `\[` for the character"#;
    assert_eq!(error.to_string(), expected);
}

#[test]
fn each_mistake_is_found_where_it_was_made() {
    let a = || Rule::literal("A", "a");
    let one = |rule| Rules::new().rule(rule);
    let cases = [
        (Rules::new(), "rules: the lexer has no rules"),
        (one(a()).rule(a()), "rule 2 (`A`), name: there is a rule `A` already"),
        (one(Rule::patterns("A", [""; 0])), "rule 1 (`A`), pattern: this rule has no pattern"),
        (one(Rule::literal("A", "")), "rule 1 (`A`), literal: this rule matches the empty"),
        (one(Rule::pattern("A", "(?&d)")), "rule 1 (`A`), pattern: there is no definition `d`"),
        (one(Rule::nested("A", "(", "")), "rule 1 (`A`), nested: expected an opener and"),
        (one(Rule::nested("A", "(", ")").ignore_case()), "rule 1 (`A`), ignore_case: this does"),
        (one(a().followed_by("(")), "rule 1 (`A`), followed_by: unclosed group"),
        (one(a().modes([""; 0])), "rule 1 (`A`), mode: this rule has no mode"),
        (one(a().modes(["main", "a b"])), "rule 1 (`A`), mode 2: `a b` cannot name a mode"),
        (one(a().push("b")), "rule 1 (`A`), push: there is no mode `b`"),
        (one(a().push("*")), "rule 1 (`A`), push: there is no mode `*`"),
        (one(a()).inherit("b", ["c"]), "mode `b`, inherits: there is no mode `c`"),
        (one(a()).inherit("b", [""; 0]), "mode `b`: the mode `b` has no rules"),
        (one(a()).inherit("*", ["main"]), "mode `*`: `*` cannot name a mode"),
        (one(a()).inherit("main", ["main"]), "mode `main`, inherits: the modes inherit in a"),
        (
            one(a()).inherit("b", ["c"]).inherit("c", ["main", "d"]).inherit("d", ["c"]),
            "mode `d`, inherits: the modes inherit in a cycle: c → d → c",
        ),
        (one(a()).rule(Rule::variant("V").skip()), "rule 2 (`V`), skip: a variant with"),
        (one(a()).define("d", "("), "definition `d`: unclosed group"),
        (one(a()).define("d", "(?&d)"), "definition `d`: the definitions form a cycle: d → d"),
        (one(a()).define("d", "a").define("d", "b"), "definition `d`, name: there is a definition"),
        (one(a()).mode_depth(usize::MAX), "mode_depth: this is no depth"),
        (one(a()).derive("A, B"), "derive: `A, B` is no path of a derive macro"),
        (one(a()).repr("f32"), "repr: `f32` is no `repr`"),
    ];
    for (rules, expected) in cases {
        let error = error_of(rules);
        let summary = format!("{}: {}", error.source_name().unwrap(), error.message());
        assert!(summary.starts_with(expected) && error.errors().count() == 1, "{error}");
        assert!(error.help().next().is_some(), "{error}");
    }
}
