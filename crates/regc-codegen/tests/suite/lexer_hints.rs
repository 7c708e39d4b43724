//! The warnings and notes on lexer rules that do not mean what they seem to, and their silence on
//! those that do.

use regc_codegen::internals::{Compiler, Input, Options};
use regc_codegen::macros::{self, TokenRule};

/// All that is said of the lexer file `toml`, which must open.
fn messages(toml: &str) -> String {
    let mut compiler = Compiler::new(Options::default(), Default::default());
    let input = Input::File { name: "tokens.toml".into(), bytes: toml.into() };
    let planned = compiler.load(&input).and_then(|program| compiler.plan(&program, None));
    planned.unwrap_or_else(|error| panic!("{toml}\n{error}"));
    compiler.messages.concat()
}

fn of_pattern(pattern: &str) -> String {
    messages(&format!("[[token]]\nname = 'R'\npattern = '{pattern}'\n"))
}

/// The warnings of a derive that has only `pattern`.
fn of_derive(pattern: &str) -> String {
    let mut rule = TokenRule::default();
    rule.name = "R".into();
    rule.pattern = pattern.into();
    let lexer = macros::lexer(&[rule], false, false).unwrap();
    lexer.warnings.into_iter().map(|remark| remark.text).collect()
}

#[test]
fn an_anchor_for_one_line_gets_a_warning() {
    let first = "the rule `R` can only match on the first line";
    let last = "the rule `R` can only match on the last line";
    let cases = [
        ("^#.*", first),
        (r"^\s*#.*$", first),
        ("(?i)(^a|^b)+", first),
        (r"^\\A", first),
        ("^#(?!ab).*", first),
        ("//.*|^#.*", "an alternative of the rule `R` can only match on the first line"),
        ("#.*$", last),
        (r#""[^"\n]*$"#, last),
    ];
    for (pattern, expected) in cases {
        for said in [of_pattern(pattern), of_derive(pattern)] {
            assert!(said.contains(expected) && said.contains("`(?m)`"), "{pattern}: {said}");
            assert_eq!(said.matches("warning").count(), 1, "{said}");
        }
    }
    let rule = "[[token]]\nname = 'R'\npattern = 'a+'\nfollowed_by";
    assert!(messages(&format!("{rule} = '$'")).contains(last));
    assert_eq!(messages(&format!(r"{rule} = '\n|$'")), "");
}

#[test]
fn an_anchor_that_is_meant_gets_none() {
    let patterns = [
        "(?m)^#.*$",
        r"\A#!.*",
        r"#.*\z",
        r"(?:^|\n)#.*",
        r"^#|\n#",
        r"#.*(?:\n|$)",
        r#""[^"]*$"#,
        "[^#$]",
        r"\^\$",
        "(?!^)a",
        "^?a",
    ];
    for pattern in patterns {
        assert_eq!(of_pattern(pattern) + &of_derive(pattern), "", "{pattern}");
    }
    let rule = "[[token]]\nname = 'R'\npattern = '(?&start)#'";
    assert_eq!(messages(&format!("[define]\nstart = '\\A'\n{rule}")), "");
    assert_ne!(messages(&format!("[define]\nstart = '^'\n{rule}")), "");
}

#[test]
fn a_derive_warns_of_a_lazy_quantifier_that_would_end_a_token_sooner() {
    let cases = [
        (r#"<.*?>"#, r#""<>>""#),
        ("a+?", r#""aa""#),
        ("(?U)a{1,3}", r#""aa""#),
        ("x|ab??", r#""ab""#),
        ("a+?(?=ab|b)", r#""aab""#),
        ("(?<=xy)a+?", r#""aa" after "xy""#),
    ];
    for (pattern, example) in cases {
        let said = of_derive(pattern);
        assert!(said.contains("acts as a greedy one") && said.contains(example), "{said}");
        assert_eq!(of_pattern(pattern), "", "{pattern}");
    }
    for pattern in ["(?><.*?>)", "a(?=.*?bc)", "a{3}?", r#""[^"]*?""#, r"#.*?\n", r"a\*?"] {
        assert_eq!(of_derive(pattern), "", "{pattern}");
    }
}

#[test]
fn a_slash_gets_a_hint_where_it_looks_like_trailing_context() {
    let like_flex = [
        r"[a-z]+/\(",
        r"if/[ \t]*\(",
        r#"[0-9]+/"..""#,
        r#"[0-9]+/"px""#,
        r"[0-9]+/\.\.",
        r"[0-9]+\./[^.]",
        r"[0-9]+/[a-z]",
        r"end/\n",
        r"\w+/\s*:",
    ];
    for pattern in like_flex {
        assert!(of_pattern(pattern).contains("to `followed_by`"), "{pattern}");
    }
    let ordinary = [
        "//.*",
        "a/b",
        "/",
        "/=",
        r"\+/-",
        "[*/]",
        r"/\*(?s:.)*?\*/",
        r"\s*/\*",
        r"\*/\s*",
        "</[a-z]+>",
        "<[a-z]+ */>",
        "<br/>",
        "[0-9]+/[0-9]+",
        "[0-9]+/[0-9]",
        r"\d+\s*/\s*\d+",
        r"\d+/\d+/\d+",
        "[a-z]+/[a-z]+",
        "[a-z]+(/[a-z]+)*",
        "[a-z]+/",
        "[a-z]+/?",
        "[a-z]+/.*",
        r"\.\./[^/]+",
        r"https?://\S+",
        r"mod|/|%",
        r"[a-z]+\/\(",
        "I/O",
    ];
    for pattern in ordinary {
        assert_eq!(of_pattern(pattern), "", "{pattern}");
    }
    let beside_a_habit =
        "token = [{ name = 'A', pattern = 'ab/cd' }, { name = 'B', pattern = '<<EOF>>' }]";
    assert!(messages(beside_a_habit).contains("move `cd` to `followed_by`"));
}

#[test]
fn the_end_of_file_of_flex_is_text() {
    assert!(of_pattern("<<EOF>>").contains("not the end of the input"));
    assert_eq!(of_pattern("<<EOF"), "");
    assert_eq!(messages("[[token]]\nname = 'R'\nliteral = '<<EOF>>'"), "");
}

#[test]
fn a_rule_is_hidden_only_if_it_loses_in_every_mode() {
    let lexer = |modes: &str| {
        messages(&format!(
            "mode.inner.inherits = 'main'
            token = [
                {{ name = 'Name', pattern = '[a-z]+' }},
                {{ name = 'Open', literal = '(', push = 'inner' }},
                {{ name = 'If', literal = 'if', mode = {modes} }},
            ]"
        ))
    };
    assert_eq!(lexer("'inner'") + &lexer("'*'") + &lexer("['main', 'inner']"), "");
    assert!(lexer("'main'").contains("move it above `Name`"));
}

#[test]
fn a_mode_that_is_only_inherited_needs_no_push() {
    let rules =
        "token = [{ name = 'A', literal = 'a' }, { name = 'B', literal = 'b', mode = 'base' }]";
    assert!(messages(rules).contains("no rule pushes the mode `base`"));
    assert_eq!(messages(&format!("mode.main.inherits = 'base'\n{rules}")), "");
}

#[test]
fn a_rule_of_every_mode_makes_no_main_beside_other_modes() {
    let rules = "token = [
        { name = 'Open', literal = '(', mode = '*', push = 'inner' },
        { name = 'Close', literal = ')', mode = 'inner', pop = true },
    ]";
    assert!(messages(rules).contains("the lexer begins in the mode `inner`"));
    assert_eq!(messages(&format!("{rules}\n[mode.main]")), "");
    assert_eq!(messages("token = [{ name = 'A', literal = 'a', mode = '*', push = 'main' }]"), "");
}
