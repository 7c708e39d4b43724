//! Emitted lexers against a naive longest-match oracle, and the API that parsers drive.

use fastrand::Rng;
use regc_codegen::{Builder, Kernel, Rule, Rules};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::differential::{LEVELS, at_level, with_kernel};
use crate::support::emitted::{Case, assert_agree, build_and_run};
use crate::support::oracle::with_plain_invalid_bytes;
use crate::support::random::{self, Grammar};
use crate::support::{Scratch, regc, root, setting};

const DEPTH: usize = 2;
const MODES: [&str; 2] = ["main", "inner"];

struct NaiveRule {
    matcher: PikeVM,
    /// The length of its trailing context.
    trail: usize,
    mode: usize,
    skip: bool,
    push: Option<usize>,
    pop: bool,
}

/// Tries every rule at every token.
fn naive_tokens(rules: &[NaiveRule], input: &[u8]) -> String {
    let (input, mut at, mut modes, mut tokens) =
        (with_plain_invalid_bytes(input), 0, vec![0], Vec::new());
    while at < input.len() {
        let end_of = |rule: &NaiveRule| {
            rule.matcher.find(
                &mut rule.matcher.create_cache(),
                Input::new(&input).range(at..).anchored(Anchored::Yes),
            )
        };
        let matches = rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| modes.last() == Some(&rule.mode))
            .filter_map(|(number, rule)| Some((number, end_of(rule)?.end())));
        let (token, end) = match matches.rev().max_by_key(|found| found.1) {
            None => (
                Some("Err(NoMatch)".into()),
                at + input[at..]
                    .utf8_chunks()
                    .next()
                    .unwrap()
                    .valid()
                    .chars()
                    .next()
                    .map_or(1, char::len_utf8),
            ),
            Some((number, end)) => {
                let rule = &rules[number];
                let token = match (rule.pop, rule.push) {
                    (true, None) if modes.len() == 1 => Some("Err(ModeUnderflow)".into()),
                    (false, Some(_)) if modes.len() > DEPTH => Some("Err(ModeOverflow)".into()),
                    (pop, push) => {
                        modes.truncate(modes.len() - usize::from(pop));
                        modes.extend(push);
                        (!rule.skip).then(|| format!("Ok(R{number})"))
                    }
                };
                (token, end - rule.trail)
            }
        };
        tokens.extend(token.map(|token| format!("({token}, {at}..{end})")));
        at = end;
    }
    format!("[{}]", tokens.join(", "))
}

fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (mut rules, mut naive, mode_count) =
        (Rules::new().mode_depth(DEPTH), Vec::new(), rng.usize(1..=2));
    for number in 0..rng.usize(2..7) {
        let grammar = Grammar { bytes: false, assertions: rng.u32(..4) == 0, lazy: false };
        let is_lazy = rng.u32(..6) == 0;
        let solid = random::pick(rng, &["a", "b", "c", "[ab]", "[^a]", "я", " ", r"\w"]);
        let middle = if is_lazy { "(?s:.)*?" } else { "" };
        let pattern = if rng.bool() {
            format!("{solid}{middle}{}", grammar.pattern(rng, 2))
        } else {
            format!("{}{middle}{solid}", grammar.pattern(rng, 2))
        };
        let trail = if rng.u32(..5) == 0 { random::pick(rng, &["a", "bc", " ", "é"]) } else { "" };
        let (mode, skip, pop) =
            (number % mode_count, rng.u32(..5) == 0, mode_count > 1 && rng.u32(..4) == 0);
        let push = (mode_count > 1 && rng.u32(..3) == 0).then(|| rng.usize(..2));

        let mut rule = Rule::pattern(format!("R{number}"), &pattern).modes([MODES[mode]]);
        rule = if trail.is_empty() { rule } else { rule.followed_by(trail) };
        rule = if skip { rule.skip() } else { rule };
        rule = if pop { rule.pop() } else { rule };
        rules = rules.rule(push.map_or(rule.clone(), |mode| rule.push(MODES[mode])));
        let config = PikeVM::config().match_kind(if is_lazy {
            MatchKind::LeftmostFirst
        } else {
            MatchKind::All
        });
        let matcher =
            PikeVM::builder().configure(config).build(&format!("{pattern}{trail}")).unwrap();
        naive.push(NaiveRule { matcher, trail: trail.len(), mode, skip, push, pop });
    }
    let kernel = [Kernel::Direct, Kernel::Direct, Kernel::Table, Kernel::Packed][rng.usize(..4)];
    let (name, planned) = (
        format!("{rules:?} ({kernel:?})"),
        at_level(Builder::lexer(rules), LEVELS[rng.usize(..2)]),
    );
    let builder = with_kernel(planned, Some(kernel));
    let expected = (0..20)
        .map(|number| random::input(rng, 2 + 3 * number))
        .map(|input| (input.clone(), naive_tokens(&naive, &input)))
        .collect();
    Case { name, builder, asker: "tokens", expected }
}

#[test]
fn random_lexers_agree_with_naive_longest_match() {
    let first = setting("REGC_SEED", 0);
    let seeds: Vec<_> = (first..first + setting("REGC_PATTERNS", 120)).collect();
    seeds.chunks(120).for_each(|seeds| {
        assert_agree(&seeds.iter().map(|&seed| random_case(seed)).collect::<Vec<_>>(), false)
    });
}

fn fixture(name: &str) -> Builder {
    Builder::file(root().join("fixtures/lexers").join(name))
}

#[test]
fn the_fixtures_lex_as_their_rules_say() {
    let case = |name: &str, input: &str, expected: &str| Case {
        name: name.into(),
        builder: fixture(name),
        asker: "tokens",
        expected: vec![(input.into(), expected.into())],
    };
    let cases = [
        case(
            "rust-like.toml",
            "fn été /* a /* b */ c */ fnord // d",
            "[(Ok(Fn), 0..2), (Ok(Identifier), 3..8), (Ok(Identifier), 27..32)]",
        ),
        case(
            "rust-like.toml",
            "1..2 'a 'b'",
            "[(Ok(Number), 0..1), (Ok(Operator), 1..3), (Ok(Number), 3..4), (Ok(Lifetime), 5..7), (Ok(Char), 8..11)]",
        ),
        case(
            "template.toml",
            "f  (`a` `b`",
            "[(Ok(Call), 0..1), (Ok(Paren), 3..4), (Ok(Raw), 4..7), (Ok(Raw), 8..11)]",
        ),
        case(
            "template.toml",
            "END ends #\n#a",
            "[(Ok(End), 0..3), (Ok(Name), 4..8), (Err(NoMatch), 9..10), (Ok(Heading), 11..13)]",
        ),
        case(
            "template.toml",
            r#""${"${""#,
            "[(Ok(OpenQuote), 0..1), (Ok(Insert), 1..3), (Ok(OpenQuote), 3..4), (Ok(Insert), 4..6), (Err(ModeOverflow), 6..7)]",
        ),
    ];
    assert_agree(&cases, false);
}

#[test]
fn a_parser_can_drive_a_lexer_and_a_huge_token_needs_no_stack() {
    let library =
        Builder::modules([("template", fixture("template.toml")), ("json", fixture("json.toml"))])
            .generate()
            .unwrap();
    let main = r#"use emitted::{json, template::*};
    fn main() {
        let mut lexer = tokens("a <é> b\"");
        lexer.next();
        assert_eq!((lexer.offset(), lexer.remainder(), lexer.mode()), (1, " <é> b\"".as_bytes(), Mode::Main));
        lexer.advance(3);
        assert_eq!(lexer.offset(), 5);
        assert_eq!(lexer.clone().next(), Some((Err(LexError::NoMatch), 5..6)));
        lexer.push_mode(Mode::String).unwrap();
        assert_eq!(lexer.next(), Some((Ok(Token::Text), 5..8)));
        assert_eq!((lexer.pop_mode(), lexer.pop_mode()), (Ok(()), Err(LexError::ModeUnderflow)));
        lexer.advance(usize::MAX);
        assert_eq!(lexer.next(), None);
        assert_eq!(line_column("a\r\néb", 5), (2, 2));

        assert_eq!(json::Stream::new().step(" 12", false), json::Step::NeedMore(1));
        assert_eq!(json::Stream::new().step(" ,", false), json::Step::Token(Ok(json::Token::Comma), 1..2));

        let huge = ["\"", &"abcdefg\\n ".repeat(10_000_000), "\""].concat();
        let lex = move || json::tokens(&huge).collect::<Vec<_>>();
        let lexed = std::thread::Builder::new().stack_size(64 << 10).spawn(lex).unwrap().join().unwrap();
        assert_eq!(lexed, [(Ok(json::Token::String), 0..100_000_002)]);
    }"#;
    build_and_run(&library, main, false, b"").ok();
}

#[test]
fn only_a_real_quadratic_input_is_warned_of() {
    let scratch = Scratch::new();
    let warns = |patterns: &[&str]| {
        let rules: String = patterns
            .iter()
            .enumerate()
            .map(|(number, pattern)| {
                format!("[[token]]\nname = 'R{number}'\npattern = '{pattern}'\n")
            })
            .collect();
        let outcome = regc(["compile", "-f", &scratch.file("rules.toml", rules)]);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        outcome.stderr.contains("quadratic")
    };
    assert!(
        warns(&["a", "a*b"]) && warns(&[r"/\*(?s:.)*?\*/", "/", r"\*"]) && warns(&["ab", "(ab)+c"])
    );
    assert!(
        !warns(&["//.*", "/"]) && !warns(&["a", "ab*c", "b"]) && !warns(&["not", "not +in", " +"])
    );
    for name in ["json.toml", "rust-like.toml", "template.toml"] {
        assert_eq!(
            regc(["compile", "-f", root().join("fixtures/lexers").join(name).to_str().unwrap()])
                .stderr,
            ""
        );
    }
}
