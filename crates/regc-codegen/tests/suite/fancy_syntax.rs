//! Fancy syntax: its trees, its meaning against fancy-regex, its refusals, and when it is chosen.

use regc_codegen::Api;
use regc_codegen::internals::{self, Compiler, Input, Interpreter};
use regc_thompson::syntax::{self, Options, Pattern, Syntax};
use regc_thompson::{Budget, Diagnostic, EmptyRound, Expr, Marker, SetTable, Side};

use crate::support::oracle::Groups;
use crate::support::{Scratch, all_strings, regc};

fn in_syntax(syntax: Syntax) -> Options {
    Options { syntax, ..Options::default() }
}

fn parse(text: &str, options: Options) -> Result<Pattern, Diagnostic> {
    syntax::parse(text, options, &mut SetTable::default(), &mut Budget::default())
}

/// Returns the expression of `text` in a short notation. `=v.n` is a `Store`, `?v.n` is a `Test`,
/// and a repetition is marked `E` for `Ends` and `F` for `Fails`.
fn tree(text: &str, options: Options) -> String {
    let mut sets = SetTable::default();
    let pattern = syntax::parse(text, options, &mut sets, &mut Budget::default()).unwrap();
    show(&pattern.expr, &sets)
}

fn show(expr: &Expr, sets: &SetTable) -> String {
    let operands: Vec<_> = expr.operands().iter().map(|operand| show(operand, sets)).collect();
    let inner = operands.join(" ");
    match expr {
        Expr::Epsilon => "ε".into(),
        Expr::Set(set) => {
            sets.get(*set).iter().map(|symbol| char::from_u32(symbol).unwrap_or('�')).collect()
        }
        Expr::Concat(_) => format!("<{inner}>"),
        Expr::Union(_) => format!("({})", operands.join("|")),
        Expr::Group(number, _) => format!("{number}:{inner}"),
        Expr::Atomic(_) => format!("atomic:{inner}"),
        Expr::LookAround(look, _) => {
            let side = if look.side == Side::Ahead { "ahead" } else { "behind" };
            format!("{}{side}:{inner}", if look.is_negated { "!" } else { "" })
        }
        Expr::Repeat(repeat, _) => {
            let max = repeat.max.map_or(String::new(), |max| max.to_string());
            let mark = match repeat.empty_round {
                EmptyRound::AsInRegex => "",
                EmptyRound::Ends => "E",
                EmptyRound::Fails => "F",
            };
            format!("{inner}{{{},{max}}}{mark}", repeat.min)
        }
        Expr::Marker(Marker::Store(to)) => format!("={}.{}", to.variable, to.value),
        Expr::Marker(Marker::Test(of)) => format!("?{}.{}", of.variable, of.value),
        other => format!("{other:?}"),
    }
}

#[test]
fn trees_are_flat_and_have_no_references() {
    let cases = [
        ["(?<!a)b(?:cd)e++", "<!behind:a b c d atomic:e{1,}>"],
        ["(?=abc|abd)|x|y", "(ahead:<a b cd>|xy)"],
        // Lifting `a?` would prefer `ab` to `a`.
        ["(?>a?a|a?b)", "atomic:(<a{0,1} a>|<a{0,1} b>)"],
        [r"(ab?)\1", "<1:<a (<b =0.2>|=0.1)> (<?0.1 a>|<?0.2 a b>)>"],
        [r"(?i)(a)\1", "<1:<Aa =0.1> ?0.1 Aa>"],
        [r"(?=(a+))\1", "atomic:1:a{1,}"],
        ["(a)?(?(1)b|c)", "<1:<a =0.1>{0,1} (<?0.1 b>|<?0.0 c>)>"],
        [r"(?(DEFINE)(?<x>a))(?&x)\g<1>", "<1:a 1:a>"],
        ["(?:a|)*(?!b)(?:c|)*", "<(a|ε){0,}E !ahead:b (c|ε){0,}F>"],
        ["(?:a|)*(?=b)", "<(a|ε){0,} ahead:b>"],
    ];
    for [pattern, expected] in cases {
        assert_eq!(tree(pattern, in_syntax(Syntax::Fancy)), expected, "{pattern}");
    }
}

#[test]
fn what_both_syntaxes_mean_alike_gets_the_same_expression() {
    let patterns = [
        r"(?i)ab|ac|k",
        r"(?m)^[^\s\S]*?(a|)*$",
        r"\b(?<n>x{2,3}){1}",
        r"(?-u)\xFF[a\x80]\B",
        "a|b|",
    ];
    for pattern in patterns {
        for ignore_ascii_case in [false, true] {
            let [regex, fancy] = [Syntax::Regex, Syntax::Fancy].map(|syntax| {
                let options = Options { bytes: true, ignore_ascii_case, ..in_syntax(syntax) };
                let parsed = parse(pattern, options).unwrap();
                let facts = (parsed.group_count, parsed.named_groups, parsed.boundary);
                format!("{:?} {facts:?} {:?}", parsed.expr, parsed.largest_repeat)
                    + &tree(pattern, options)
            });
            assert_eq!(regex, fancy, "{pattern}");
        }
    }
}

#[test]
fn groups_and_variables_are_numbered_through_all_lines() {
    let options = Options { lines: true, ..Options::default() };
    assert_eq!(
        tree("(a)\\1\n(b)++\n(c)\\1", options),
        "(<1:<a =0.1> ?0.1 a>|2:b{1,}{1,}|<3:<c =1.1> ?1.1 c>)"
    );
}

/// Checks the groups of all matches in every text of up to four of `symbols`.
fn assert_agrees_with_fancy_regex(pattern: &str, symbols: &[&str]) {
    let oracle = fancy_regex::Regex::new(pattern).unwrap();
    let options = internals::Options {
        syntax: Syntax::Fancy,
        apis: vec![Api::Captures],
        ..Default::default()
    };
    let mut compiler = Compiler::new(options, Default::default());
    let program = compiler.load_to_plan(&Input::Pattern(pattern.into())).unwrap();
    let plan = compiler.plan(&program, None).unwrap();
    let mut has_matched = false;
    for text in all_strings(symbols, 4) {
        let expected: Vec<Groups> = oracle
            .captures_iter(text.as_str())
            .map(|groups| groups.unwrap().iter().map(|group| Some(group?.range())).collect())
            .collect();
        has_matched |= !expected.is_empty();
        let found = Interpreter(&program).matches(&plan, text.as_bytes());
        assert_eq!(found, expected, "{pattern} on {text:?}");
    }
    assert!(has_matched, "{pattern}");
}

#[test]
fn spellings_mean_what_they_do_in_fancy_regex() {
    let patterns = [
        "a{|{,a|a{,2}",
        "a{1}{",
        r"a\Z",
        r"(?R)a\Z",
        r"\R\N?\O",
        r"\h\H",
        r"[\e\b\h]\x{7B}?",
        "(?x) a (?#b) + # c\n [ {]",
        r"\p{^Alnum}[\p{Graph}]",
        r"[\P{Alnum}\P{Blank}]",
        r"(?U)a+\b{end-half}",
        r"(?~a\n)",
        "a(*FAIL)|(?'n' )(?<n>a)",
    ];
    for pattern in patterns {
        assert_agrees_with_fancy_regex(pattern, &["a", "{", "\n", "\r", " "]);
    }
}

#[test]
fn references_mean_what_they_do_in_fancy_regex() {
    let patterns = [
        r"(a|ab?)(b??)\2\1",
        r"(?<x>[ab])(?P=x)|(A)\k<-1>",
        r"(?i:([ab]))\1",
        r"([aAb])(?i:\1)",
        r"((a|b)\2?)\1",
        r"((?>a|ab)b?)\1",
        r"(?:\1A|([ab]))+",
        r"(a|\1\b|b)+",
        r"(?=.(a|b))\1",
        r"(?:(?=\1?([ab])).)+",
        r"(?<=([ab])A*)\1",
        r"(?<=(a)|(b))(?(1)A|\2)",
        r"(?!(a|b)\1)..",
        r"(a)?(?(1)b|A)",
        r"(?(ab?)b|.)",
        r"(?((?<=a))b|A)",
        r"([ab])\g<1>\1",
        r"(a*)*(b+)+",
        // A second round would read `a`, but the first is empty and ends the repetition.
        r"(?:\1a|())+",
        r"\Ga|b\KA",
    ];
    for pattern in patterns {
        assert_agrees_with_fancy_regex(pattern, &["a", "b", "A"]);
    }
}

#[test]
fn a_refusal_names_the_construct_and_its_place() {
    // Each has the pattern, the text at the error's place, and a part of its message.
    let cases = [
        [r"(\w+) \1", r"\1", "more than 16 strings"],
        [r"([a-q])\k<1>", r"\k<1>", "more than 16 strings"],
        [r"(?i:([a-i]))\1", r"\1", "more than 16 strings"],
        [r"(a|b\1)+", r"\1", "more than 16 strings"],
        [r"((?:a?){12})\1", r"\1", "more than 256 ways"],
        [r"(?=([a-g])([a-g])([a-g]))x\1\2\3", r"\3", "256 combinations"],
        [r"(?<=([ab]).+)\1", r"\1", "several ways"],
        [r"(a\g<1>?b)", r"\g<1>", "recursive"],
        [r"a\g<0>?", r"\g<0>", "recursive"],
        [r"(a)\2", r"\2", "no group"],
        [r"(?<n>a)(?<n>b)\g<n>", r"\g<n>", "several groups"],
        [r"(?=a\K)", r"\K", "inside a look-around"],
        [r"(a\K)(?=\g<1>)", r"\K", "inside a look-around"],
        [r"(?<=(?=\G)a)", r"\G", "inside a look-behind"],
        ["a(*SKIP)", "(*SKIP)", "only `(*FAIL)`"],
        ["(?=a)*", "*", "reads no text"],
        ["a{3,2}", "{3,2}", "must be <="],
        [r"a[b\p{Klingon}]", r"[b\p{Klingon}]", "not found"],
        ["é(?=a", "(", "unclosed group"],
    ];
    for [pattern, place, message] in cases {
        let error = parse(pattern, in_syntax(Syntax::Fancy)).unwrap_err();
        assert_eq!(&pattern[error.span.clone().unwrap()], place, "{pattern}");
        assert!(error.message.contains(message) && !error.help.is_empty(), "{pattern}: {error:?}");
    }
    for pattern in [r"([a-p])\1", r"(?i)([a-p])\1"] {
        assert!(parse(pattern, in_syntax(Syntax::Fancy)).is_ok(), "{pattern}");
    }
}

#[test]
fn what_grows_without_bound_meets_a_limit() {
    let doubling: String = (1..60).map(|group| format!(r"(\g<{group}>\g<{group}>)")).collect();
    let patterns = [
        "(?=".repeat(50_000),
        format!("(a){doubling}"),
        format!("{}a{}", "(?(".repeat(60), ")b|c)".repeat(60)),
        r"(a{4000000000})\1".into(),
    ];
    for pattern in patterns {
        let outcome = regc(["compile", "--syntax", "fancy", &pattern[..pattern.len().min(90_000)]]);
        assert!(outcome.refused().contains("raise the limit"));
    }
}

#[test]
fn fancy_syntax_is_chosen_only_for_what_regex_syntax_lacks() {
    for syntax in [Syntax::Auto, Syntax::RegexOrFancy] {
        let chosen = |pattern| parse(pattern, in_syntax(syntax)).map(|parsed| parsed.syntax).ok();
        for pattern in ["a(?=b)", "(?<!λ)a", "(?>a)", r"(a)\1", r"a{,2}\Z", r"a\Kb"] {
            assert_eq!(chosen(pattern), Some(Syntax::Fancy), "{pattern}");
        }
        for pattern in ["a++", r"[(?=]\\1", "(?x)a # (?=b)"] {
            assert_eq!(chosen(pattern), Some(Syntax::Regex), "{pattern}");
        }
        assert_eq!(chosen("a{,2}"), None);
    }
    for pattern in ["a(?=b)", r"(a)\1", "(?>a)", "a{,2}"] {
        let error = parse(pattern, in_syntax(Syntax::Regex)).unwrap_err();
        assert!(error.help.concat().contains("--syntax fancy"), "{pattern}");
    }
}

#[test]
fn a_nested_repeat_gets_a_note_only_if_the_syntax_was_guessed() {
    let notes = |pattern, syntax| parse(pattern, in_syntax(syntax)).unwrap().notes;
    let guessed = notes(r"\d{1,3}+", Syntax::Auto);
    assert_eq!(guessed[0].span, Some(7..8));
    assert!(guessed[0].help[0].contains("--syntax fancy"));
    assert_eq!(notes(r"\d{1,3}+", Syntax::Regex), []);
    assert_eq!(notes(r"\d{1,3}+(?!x)", Syntax::Auto), []);
}

#[test]
fn each_member_of_a_set_has_its_own_syntax_and_no_marker() {
    let set = |text, members| {
        let sets = &mut SetTable::default();
        let pattern =
            syntax::parse_set(text, members, Options::default(), sets, &mut Budget::default())?;
        Ok::<_, Diagnostic>(
            pattern.expr.members().map(|member| show(member, sets)).collect::<Vec<_>>(),
        )
    };
    let members = set("a++(?!b) a++", vec![0..8, 9..12]).unwrap();
    assert_eq!(members, ["<atomic:a{1,} !ahead:b>", "a{1,}{1,}"]);
    assert_eq!(set(r"a b\Kc", vec![0..1, 2..6]).unwrap_err().span, Some(3..5));
}

#[test]
fn a_lexer_refuses_markers_empty_matches_and_numbers_that_pasting_would_change() {
    let scratch = Scratch::new();
    let compile = |pattern: &str| {
        let rules =
            format!("[define]\ntwin = '([ab])\\1'\n[[token]]\nname = 'A'\npattern = '{pattern}'\n");
        regc(["compile", "-f", &scratch.file("rules.toml", rules)])
    };
    compile("x(?&twin)(?!y)").ok();
    assert!(compile("(x)(?&twin)").refused().contains("by its number"));
    assert!(compile(r"\Ga").refused().contains("lexer rule"));
    assert!(compile("(?=a)").refused().contains("empty"));
}

#[test]
fn assertions_on_edges_read_back() {
    let scratch = Scratch::new();
    for pattern in [r"a*(?!\S)\s?b?", "[a-c0]*(?<=[a-z])x", r"a(?!\z)b?"] {
        let table = regc(["show", "--stage", "nfa", "--format", "fa", pattern]).ok();
        assert!(table.contains("(?"), "{table}");
        regc(["equiv", "-f", &scratch.file("copy.fa", table), pattern]).ok();
    }
    let edges: String =
        (0..70).map(|code| format!("p (?=\\u{{{:x}}}) q\n", 0x100 + code)).collect();
    let file = scratch.file("many.fa", format!("start: p\naccept: q\n{edges}"));
    assert!(regc(["compile", "-f", &file]).refused().contains("too many kinds"));
}
