//! The keys of a lexer file that shape its tokens, and the API that editors drive.

use fastrand::Rng;
use regc_codegen::{Builder, Rule, Rules};

use crate::lexers::{buffered, fixture, lexer_of};
use crate::support::emitted::{Case, assert_agree, build_and_run};
use crate::support::plans::has;
use crate::support::{Scratch, all_strings, regc};

fn case(rules: impl IntoIterator<Item = Rule>, expected: Vec<(Vec<u8>, String)>) -> Case {
    let rules: Rules = rules.into_iter().collect();
    Case { name: format!("{rules:?}"), builder: Builder::lexer(rules), asker: "tokens", expected }
}

#[test]
fn a_nested_token_ends_at_its_own_closer() {
    let ends = [["ab", "ba"], ["a", "a"], ["aa", "a"], ["ab", "abb"]];
    let naive = |[opener, closer]: [&str; 2], text: &str| {
        let mut tokens = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let start = at;
            let mut depth = usize::from(text[at..].starts_with(opener));
            let mut token = if depth == 0 { "Err(NoMatch)" } else { "Ok(Nest)" };
            at += if depth == 0 { 1 } else { opener.len() };
            while depth > 0 && at < text.len() {
                let here = [(opener, depth + 1), (closer, depth - 1)]
                    .into_iter()
                    .filter(|end| text[at..].starts_with(end.0));
                let (end, after) = here.max_by_key(|end| end.0.len()).unwrap_or(("-", depth));
                at += end.len();
                depth = after;
            }
            token = if depth > 0 { "Err(Unclosed)" } else { token };
            tokens.push(format!("({token}, {start}..{at})"));
        }
        (text.into(), format!("[{}]", tokens.join(", ")))
    };
    let inputs = all_strings(&["a", "b"], 9);
    let cases = ends.map(|ends| {
        case(
            [Rule::nested("Nest", ends[0], ends[1])],
            inputs.iter().map(|text| naive(ends, text)).collect(),
        )
    });
    assert_agree(&cases.map(buffered), false);
}

#[test]
fn a_rule_has_several_patterns_and_may_fold_only_ascii() {
    let rules = [
        Rule::variant("Eof"),
        Rule::literals("Select", ["select", "é"]).ignore_ascii_case(),
        Rule::patterns("Other", ["[^a-cſ ](?-i:x)", "(?x) [[:lower:]--q] ! # a comment"])
            .ignore_ascii_case(),
    ];
    let expected = [
        ("SeLect", "[(Ok(Select), 0..6)]"),
        (
            "ſelect",
            "[(Err(NoMatch), 0..2), (Err(NoMatch), 2..3), (Err(NoMatch), 3..4), (Err(NoMatch), 4..5), (Err(NoMatch), 5..6), (Err(NoMatch), 6..7)]",
        ),
        ("éÉ", "[(Ok(Select), 0..2), (Err(NoMatch), 2..4)]"),
        ("SxK!", "[(Ok(Other), 0..2), (Ok(Other), 2..4)]"),
        ("Bx", "[(Err(NoMatch), 0..1), (Err(NoMatch), 1..2)]"),
        ("dX", "[(Err(NoMatch), 0..1), (Err(NoMatch), 1..2)]"),
        ("Q!", "[(Err(NoMatch), 0..1), (Err(NoMatch), 1..2)]"),
    ];
    assert_agree(
        &[case(rules, expected.map(|(input, tokens)| (input.into(), tokens.into())).into())],
        false,
    );
}

#[test]
fn hundreds_of_keywords_in_any_case_leave_the_automaton() {
    let rng = &mut Rng::with_seed(0);
    let words: Vec<String> =
        (0..700).map(|number| (0..3 + number % 23).map(|_| rng.lowercase()).collect()).collect();
    let text = words.join(" ").to_uppercase().replace("SA", "ſa");
    let mut at = 0;
    let token = |(number, word): (usize, &str)| {
        at += word.len() + 1;
        let first = words.iter().position(|other| *other == words[number]).unwrap();
        format!("(Ok(K{first}), {}..{})", at - word.len() - 1, at - 1)
    };
    let tokens =
        format!("[{}]", text.split(' ').enumerate().map(token).collect::<Vec<_>>().join(", "));
    let cases = [r"\w+", "[a-zA-Z]+"].map(|name| {
        let keywords = words
            .iter()
            .enumerate()
            .map(|(number, word)| Rule::literal(format!("K{number}"), word).ignore_case());
        let rules =
            keywords.chain([Rule::pattern("Name", name), Rule::literal("Space", " ").skip()]);
        case(rules, vec![(text.clone().into(), tokens.clone())])
    });
    assert!(cases.iter().all(
        |case| has(&case.builder, "hashed") && case.builder.generate().unwrap().len() < 200_000
    ));
    assert_agree(&cases, false);
}

#[test]
fn a_token_has_its_name_and_what_the_file_asks_for() {
    let rules = |last| {
        [Rule::variant("Eof"), Rule::literal("type", "t"), Rule::literal(last, "a")]
            .into_iter()
            .collect::<Rules>()
    };
    let asking = rules("A")
        .derive("Display")
        .derive("Default")
        .derive("std::hash::Hash")
        .derive("Own")
        .repr("u16");
    let modules = Builder::modules([
        ("asking", Builder::lexer(asking)),
        ("plain", Builder::lexer(rules("ALL"))),
    ]);
    // A bare name is looked up where the output is included. With no crate for a macro, one of Rust's stands in.
    let library = modules.generate().unwrap().replacen(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]",
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]",
        1,
    );
    let library = format!("use core::cmp::PartialOrd as Own;\n{library}");
    let main = r#"use emitted::{asking::Token, plain}; fn main() {
        const NAMES: [&str; 2] = [Token::ALL[1].name(), plain::Token::ALL.name()];
        assert!(Token::Eof < Token::A);
        print!("{NAMES:?} {:>4} {} {:?}", Token::default(), size_of::<Token>(), plain::Token::ALL_);
    }"#;
    assert_eq!(
        build_and_run(&library, main, false, b"").ok(),
        r#"["type", "ALL"]  Eof 2 [Eof, type, ALL]"#
    );
}

#[test]
fn an_editor_can_lex_again_from_a_state() {
    let modules = [
        ("template", fixture("template.toml")),
        ("comments", lexer_of(&[r"/\*(?s:.)*?\*/", "(?s:.)"])),
    ];
    let main = r#"use emitted::{comments, template::*};
    fn main() {
        let text = "é\n\"x${ y\n}\" z";
        let mut lexer = str_tokens(text);
        let mut states = vec![(0, lexer.state())];
        while let Some((_, span)) = lexer.next() {
            assert_eq!((lexer.slice(), lexer.remainder()), (&text[span.clone()], &text[span.end..]));
            states.push((lexer.offset(), lexer.state()));
        }
        for (number, &(offset, mut state)) in states.iter().enumerate() {
            lexer.restore(offset, state);
            let next = lexer.next();
            let step = state.step(&text[offset..], true);
            assert_eq!(next.map_or(Step::End, |(token, span)| Step::Token(token, span.start - offset..span.end - offset)), step);
            assert!(states.get(number + 1).is_none_or(|after| after.1 == state && after.1 == lexer.state()));
        }
        assert!(states.iter().any(|state| state.1.mode() == Mode::String && state.1 != states[0].1));
        for offset in [15, 3, 0, 9, 8, 2, 12, 99, 1] {
            let before = &text.as_bytes()[..offset.min(text.len())];
            let line = before.rsplit(|&byte| byte == b'\n').next().unwrap();
            let expected = (before.split(|&byte| byte == b'\n').count(), String::from_utf8_lossy(line).chars().count() + 1);
            assert_eq!((lexer.line_column(offset), line_column(text, offset)), (expected, expected));
        }
        let mut stream = Stream::new();
        stream.set_mode(Mode::String);
        assert_eq!(stream.step("a b", true), Step::Token(Ok(Token::Text), 0..3));

        // A comment that was never closed may be so after an edit, in place or in a copy.
        let mut text = format!("/* /*{}..", "x".repeat(300)).into_bytes();
        let mut stream = comments::Stream::new();
        (0..3).for_each(|at| _ = stream.step(&text[at..], true));
        let closed = comments::Step::Token(Ok(comments::Token::R0), 0..304);
        assert_eq!({ stream }.step([&text[3..305], b"*/"].concat(), true), closed);
        text[305..].copy_from_slice(b"*/");
        assert_eq!({ stream }.step(&text[3..], true), closed);
    }"#;
    build_and_run(&Builder::modules(modules).generate().unwrap(), main, false, b"").ok();
}

#[test]
fn match_reports_a_mode_that_is_still_open() {
    let scratch = Scratch::new();
    let rules = "[[token]]\nname = 'Open'\nliteral = '('\npush = 'inner'\n[[token]]\nname = 'Close'\nliteral = ')'\nmode = 'inner'\npop = true";
    let messages = |input| regc(["match", "-f", &scratch.file("a.toml", rules), input]).stderr;
    assert_eq!(
        [messages("()"), messages("()(")],
        ["", "warning: the mode `Inner` is still open at the end of \"()(\"\n"]
    );
}
