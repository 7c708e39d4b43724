//! Emitted lexers against a naive longest-match oracle, and the API that parsers drive.

use fastrand::Rng;
use regc_codegen::{Api, Builder, Kernel, Rule, Rules};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

use crate::differential::with_kernel;
use crate::support::emitted::{Case, assert_agree, build_and_run};
use crate::support::oracle::with_plain_invalid_bytes;
use crate::support::plans::{LEVELS, at_level, has};
use crate::support::random::{self, Grammar};
use crate::support::root;
use crate::support::size::Size;

const DEPTH: usize = 2;
const MODES: [&str; 5] = ["main", "inner", "third", "fourth", "*"];
/// The position of `*` in [`MODES`].
const EVERY_MODE: usize = 4;
const LAZY: &str = "(?s:.)*?";

struct NaiveRule {
    /// Its alternatives, of which the longest match counts.
    matchers: Vec<PikeVM>,
    /// The length of its trailing context.
    trail: usize,
    modes: Vec<usize>,
    skip: bool,
    push: Option<usize>,
    pop: bool,
}

/// The numbers of the rules of `mode`, and then of those that it inherits, with repetitions.
fn rules_of_mode(rules: &[NaiveRule], parents: &[Vec<usize>], mode: usize) -> Vec<usize> {
    let is_own =
        |&number: &usize| [mode, EVERY_MODE].iter().any(|mode| rules[number].modes.contains(mode));
    let inherited = parents[mode].iter().flat_map(|&parent| rules_of_mode(rules, parents, parent));
    (0..rules.len()).filter(is_own).chain(inherited).collect()
}

/// Tries every rule at every token. `parents` has the modes that each mode inherits.
fn naive_tokens(rules: &[NaiveRule], parents: &[Vec<usize>], input: &[u8]) -> String {
    let input = with_plain_invalid_bytes(input);
    let mut at = 0;
    let mut modes = vec![0];
    let mut tokens = Vec::new();
    while at < input.len() {
        let end_of = |rule: &NaiveRule| {
            let search = Input::new(&input).range(at..).anchored(Anchored::Yes);
            let find = |matcher: &PikeVM| {
                Some(matcher.find(&mut matcher.create_cache(), search.clone())?.end())
            };
            rule.matchers.iter().filter_map(find).max()
        };
        let matches = rules_of_mode(rules, parents, modes[modes.len() - 1])
            .into_iter()
            .filter_map(|number| Some((number, end_of(&rules[number])?)));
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

/// One lexer, for regc and for the oracle.
struct Twins {
    rules: Rules,
    naive: Vec<NaiveRule>,
    mode_count: usize,
    parents: Vec<Vec<usize>>,
}

impl Twins {
    fn new(rng: &mut Rng) -> Self {
        Self {
            rules: Rules::new().mode_depth(DEPTH),
            naive: Vec::new(),
            mode_count: rng.usize(1..=2),
            parents: vec![Vec::new(); EVERY_MODE],
        }
    }

    /// Adds a rule, which has each kind of action and trailing context once in about `rarity` times.
    fn add(&mut self, rng: &mut Rng, pattern: &str, modes: Vec<usize>, rarity: u32) {
        self.add_as(rng, pattern, &[pattern.into()], modes, rarity);
    }

    /// The same for a `pattern` that the oracle knows as `alternatives`.
    fn add_as(
        &mut self,
        rng: &mut Rng,
        pattern: &str,
        alternatives: &[String],
        modes: Vec<usize>,
        rarity: u32,
    ) {
        let trail =
            if rng.u32(..rarity) == 0 { random::pick(rng, &["a", "bc", " ", "é"]) } else { "" };
        let skip = rng.u32(..rarity) == 0;
        let pop = self.mode_count > 1 && rng.u32(..rarity) == 0;
        let push =
            (self.mode_count > 1 && rng.u32(..rarity) < 2).then(|| rng.usize(..self.mode_count));

        let mut rule = Rule::pattern(format!("R{}", self.naive.len()), pattern)
            .modes(modes.iter().map(|&mode| MODES[mode]));
        rule = if trail.is_empty() { rule } else { rule.followed_by(trail) };
        rule = if skip { rule.skip() } else { rule };
        rule = if pop { rule.pop() } else { rule };
        self.rules =
            self.rules.clone().rule(push.map_or(rule.clone(), |mode| rule.push(MODES[mode])));
        let matcher = |pattern: &String| {
            let kind =
                if pattern.contains(LAZY) { MatchKind::LeftmostFirst } else { MatchKind::All };
            let config = PikeVM::config().match_kind(kind);
            PikeVM::builder().configure(config).build(&format!("(?:{pattern}){trail}")).unwrap()
        };
        self.naive.push(NaiveRule {
            matchers: alternatives.iter().map(matcher).collect(),
            trail: trail.len(),
            modes,
            skip,
            push,
            pop,
        });
    }

    fn case(self, rng: &mut Rng, input: impl Fn(&mut Rng, usize) -> Vec<u8>) -> Case {
        let kernel = [Kernel::Direct, Kernel::Direct, Kernel::Table, Kernel::Packed, Kernel::Match]
            [rng.usize(..5)];
        let name = format!("{:?} ({kernel:?})", self.rules);
        let builder =
            with_kernel(at_level(Builder::lexer(self.rules), LEVELS[rng.usize(..2)]), Some(kernel));
        let expected = (0..20)
            .map(|number| input(rng, 2 + 3 * number))
            .map(|input| (input.clone(), naive_tokens(&self.naive, &self.parents, &input)))
            .collect();
        let case = Case { name, builder, asker: "tokens", expected };
        if rng.u32(..4) == 0 { buffered(case) } else { case }
    }
}

/// `case`, in which a `BufferedStream` must give the tokens too.
pub fn buffered(case: Case) -> Case {
    Case { builder: case.builder.api([Api::Buffered]), asker: "buffered_tokens", ..case }
}

pub fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut twins = Twins::new(rng);
    for number in 0..rng.usize(2..7) {
        let grammar = Grammar { bytes: false, assertions: rng.u32(..4) == 0, lazy: false };
        let solid = random::pick(rng, &["a", "b", "c", "[ab]", "[^a]", "я", " ", r"\w"]);
        let middle = if rng.u32(..6) == 0 { LAZY } else { "" };
        let pattern = if rng.bool() {
            format!("{solid}{middle}{}", grammar.pattern(rng, 2))
        } else {
            format!("{}{middle}{solid}", grammar.pattern(rng, 2))
        };
        twins.add(rng, &pattern, vec![number % twins.mode_count], 5);
    }
    twins.case(rng, random::input)
}

/// A lexer whose rules have lazy and other alternatives, at several depths.
fn lazy_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut twins = Twins::new(rng);
    let grammar = Grammar { bytes: false, assertions: false, lazy: false };
    for number in 0..2 {
        let [head, tail] = [0; 2].map(|_| random::pick(rng, &["", "", "a", "(?:a|ab)", "[ab]?"]));
        let branch = |_| {
            let first = random::pick(rng, &["a", "b", "c", " "]);
            let last = grammar.pattern(rng, 1);
            format!("{first}{}{last}", if rng.bool() { LAZY } else { "" })
        };
        let branches: Vec<_> = (0..4).map(branch).collect();
        let pattern = format!(
            "{head}(?:({})|({})|(({})|({}))){tail}",
            branches[0], branches[1], branches[2], branches[3]
        );
        let alternatives: Vec<_> =
            branches.iter().map(|branch| format!("{head}{branch}{tail}")).collect();
        twins.add_as(rng, &pattern, &alternatives, vec![number % twins.mode_count], 6);
    }
    twins.case(rng, random::input)
}

in_two_sizes!(a_lazy_quantifier_ends_only_its_own_alternatives);
fn a_lazy_quantifier_ends_only_its_own_alternatives(size: Size) {
    let mut cases: Vec<_> = size.seeds(40).map(lazy_case).collect();
    let by_hand = [
        (r#"[0-9]+|[0-9]+\.[0-9]+|"(?s:.)*?""#, r#"1.5"a""b""#, &[3, 6, 9][..]),
        (r#""[^"]*"|""".*?""""#, r#""""a""""b""#, &[7, 10]),
        ("(?:a|ab|<.*?>)+;?", "abab;a<;><>;<>", &[5, 12, 14]),
        ("(?:a|ab|<.*?>){2,3}", "aabab<>a", &[5, 8]),
        ("x(?:<.*?>)?(?:a|ab)?", "xabx<><>", &[3, 6]),
    ];
    for (pattern, input, ends) in by_hand {
        let starts = [0].iter().chain(ends);
        let tokens: Vec<_> =
            starts.zip(ends).map(|(start, end)| format!("(Ok(R0), {start}..{end})")).collect();
        let expected =
            vec![(input[..ends[ends.len() - 1]].into(), format!("[{}]", tokens.join(", ")))];
        cases.push(Case {
            name: pattern.into(),
            builder: lexer_of(&[pattern]),
            asker: "tokens",
            expected,
        });
    }
    cases.chunks(120).for_each(|cases| assert_agree(cases, false));
}

/// A lexer with identifiers and with keywords, some of which cannot be told by their text alone.
fn keyword_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut twins = Twins::new(rng);
    let word = |rng: &mut Rng| -> String {
        let length = [1, 2, 2, 3, 3, 4, 7, 8, 15, 16, 17, 33][rng.usize(..12)];
        (0..length).map(|_| random::pick(rng, &["a", "b", "s", "k", "D", "_"])).collect()
    };
    let words: Vec<_> = (0..30).map(|_| word(rng)).collect();
    let all_modes = Vec::from_iter(0..twins.mode_count);
    let count = rng.usize(6..16);
    let flag = random::pick(rng, &["", "(?i)", "(?i)", "(?i-u)"]);
    for number in 0..count {
        let modes =
            if rng.u32(..8) > 0 { all_modes.clone() } else { vec![rng.usize(..twins.mode_count)] };
        // The second word may be that of another rule.
        let [first, second] =
            [number, rng.usize(..2 * count)].map(|word| format!("{flag}{}", words[word]));
        match rng.u32(..12) {
            _ if number == count - 2 => {
                let identifier =
                    random::pick(rng, &[r"[A-Za-z_]+", r"\w+", r"[A-z][\x00A-z\x7F]*", "[A-zſ]+"]);
                twins.add(rng, identifier, all_modes.clone(), 30)
            }
            0 => twins.add(rng, &format!(r"{first}\b"), modes, 12),
            1 | 2 => twins.add(rng, &format!("(?:{first}|{second})"), modes, 20),
            _ => twins.add(rng, &first, modes, 20),
        }
    }
    twins.add(rng, "[ ;]+", all_modes, 3);
    twins.case(rng, |rng, length| {
        let piece = |_| {
            let (from, to) =
                [("", ""), ("", ""), ("a", "A"), ("s", "ſ"), ("k", "\u{212A}"), ("_", "\x7F")]
                    [rng.usize(..6)];
            let word = &words[rng.usize(..2 * count)];
            let (same, changed) = word.split_at(rng.usize(..word.len()));
            same.to_string()
                + &changed.replace(from, to)
                + random::pick(rng, &[" ", " ", ";", "", "a ", "é ", "\0 "])
        };
        (0..length / 2).map(piece).collect::<String>().trim_end().into()
    })
}

in_two_sizes!(hashed_keywords_agree_with_naive_longest_match);
fn hashed_keywords_agree_with_naive_longest_match(size: Size) {
    for cases in size.batches(80, keyword_case) {
        let is_hashed = |case: &&Case| has(&case.builder, "hashed");
        assert!(4 * cases.iter().filter(is_hashed).count() >= cases.len());
        assert_agree(&cases, false);
    }
}

/// A lexer whose modes inherit, and in which many rules tie. A digit enters the mode of its number.
fn inheritance_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut twins = Twins { mode_count: rng.usize(2..=4), ..Twins::new(rng) };
    let count = twins.mode_count;
    // A mode inherits only from those before it in this order, so there is no cycle.
    let mut order = Vec::from_iter(0..count);
    rng.shuffle(&mut order);
    for (position, &mode) in order.iter().enumerate() {
        let mut parents = order[..position].to_vec();
        rng.shuffle(&mut parents);
        parents.truncate(rng.usize(1..=2));
        twins.parents[mode] = parents;
    }
    for (name, parents) in MODES.iter().zip(&twins.parents).take(count) {
        twins.rules = twins.rules.inherit(*name, parents.iter().map(|&parent| MODES[parent]));
    }
    // The keywords and the identifiers are in every mode, but not always in the same order.
    let root = order[0];
    let everywhere = |rng: &mut Rng| match rng.u32(..4) {
        0 => vec![EVERY_MODE],
        1 => vec![root, rng.usize(..count)],
        _ => vec![root],
    };
    let mut rules = Vec::new();
    let keyword_modes = everywhere(rng);
    rules.extend(["ab", "ba", "aab", "bb"].map(|word| (word, keyword_modes.clone())));
    rules.push(("[a-c]+", everywhere(rng)));
    for _ in 0..rng.usize(..5) {
        let pattern = random::pick(rng, &["c", "[bc]", "c+", "ca?", "[c ]", " +", "c(?s:.)*? "]);
        let modes = if rng.u32(..4) == 0 { everywhere(rng) } else { vec![rng.usize(..count)] };
        rules.insert(rng.usize(..=rules.len()), (pattern, modes));
    }
    for (pattern, modes) in rules {
        twins.add(rng, pattern, modes, if pattern.contains('b') { 200 } else { 6 });
    }
    for (mode, name) in MODES.iter().enumerate().take(count) {
        let switch = Rule::pattern(format!("R{}", twins.naive.len()), mode.to_string());
        twins.rules = twins.rules.rule(switch.modes(["*"]).pop().push(name));
        twins.naive.push(NaiveRule {
            matchers: vec![PikeVM::new(&mode.to_string()).unwrap()],
            trail: 0,
            modes: vec![EVERY_MODE],
            skip: false,
            push: Some(mode),
            pop: true,
        });
    }
    twins.case(rng, |rng, length| {
        let pieces = ["ab", "ba", "aab", "bb", "c", "c", "a", " ", " ", " ", "0", "1", "2", "3"];
        (0..length).map(|_| random::pick(rng, &pieces)).collect::<String>().into()
    })
}

in_two_sizes!(inherited_rules_agree_with_naive_longest_match);
fn inherited_rules_agree_with_naive_longest_match(size: Size) {
    for cases in size.batches(100, inheritance_case) {
        assert!(cases.iter().any(|case| has(&case.builder, "hashed")));
        assert_agree(&cases, false);
    }
}

#[test]
fn a_keyword_that_is_inherited_loses_to_the_identifier_of_the_mode() {
    let keywords = ["if", "in", "else"].map(|word| Rule::literal(word.to_uppercase(), word));
    let rules = Rules::from_iter(keywords)
        .rule(Rule::pattern("Name", "[a-z]+").modes(["main", "field"]))
        .rule(Rule::literal("Dot", ".").push("field"))
        .inherit("field", ["main"]);
    let tokens = "[(Ok(IF), 0..2), (Ok(Dot), 2..3), (Ok(Name), 3..5)]";
    let expected = vec![("if.if".into(), tokens.into())];
    let builder = Builder::lexer(rules);
    assert_agree(&[Case { name: "field".into(), builder, asker: "tokens", expected }], false);
}

/// A lexer of words, white space and signs, some of which longer tokens begin with.
pub fn run_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let mut twins = Twins::new(rng);
    let all_modes = Vec::from_iter(0..twins.mode_count);
    let others = [
        "=",
        "==",
        "=a",
        ";",
        ";é",
        "-",
        "->",
        "[0-9]+",
        r"[0-9]+\.[0-9]+",
        r"\n+",
        "ab",
        "a+;",
        r"e\b",
        "(?m)^b",
        "t[a-z]*=",
        "[a-z]+-",
        "E[a-z]?",
        " +-",
        r"\x00+",
        r#""[^"]*""#,
        "[;=]",
        "é+",
    ];
    for _ in 0..rng.usize(2..12) {
        let pattern = random::pick(rng, &others);
        let mode = rng.usize(..twins.mode_count);
        twins.add(rng, pattern, vec![mode], 10);
    }
    let words = random::pick(rng, &["[a-z]+", r"\w+", "[A-Za-z_][A-Za-z0-9_]*", r"[a-z\x00]+"]);
    twins.add(rng, words, all_modes.clone(), 30);
    let spaces = random::pick(rng, &[" +", r"\s+", r"[ \n]+", " "]);
    twins.add(rng, spaces, all_modes, 8);
    twins.case(rng, |rng, length| {
        let pieces = [
            "a", "b", "e", "t", "E", "1", " ", " ", "\n", "=", ";", "-", ">", ".", "é", "\"", "\0",
            "_",
        ];
        // Some runs end near the edge of a block, or beyond it.
        let piece = |_| {
            random::pick(rng, &pieces).repeat(if rng.u32(..25) == 0 {
                rng.usize(55..70)
            } else {
                1
            })
        };
        (0..2 * length).map(piece).collect::<String>().into()
    })
}

in_two_sizes!(runs_agree_with_naive_longest_match);
fn runs_agree_with_naive_longest_match(size: Size) {
    for cases in size.batches(60, run_case) {
        assert!(2 * cases.iter().filter(|case| has(&case.builder, "runs")).count() >= cases.len());
        assert_agree(&cases, false);
    }
}

in_two_sizes!(random_lexers_agree_with_naive_longest_match);
fn random_lexers_agree_with_naive_longest_match(size: Size) {
    size.batches(120, random_case).for_each(|cases| assert_agree(&cases, false));
}

#[test]
fn a_hidden_rule_with_trailing_context_leaves_a_table_whole() {
    let rules = Rules::new()
        .rule(Rule::pattern("Word", "[a-z]+"))
        .rule(Rule::pattern("Hidden", "a").followed_by("bc"));
    let cases = [Kernel::Table, Kernel::Packed].map(|kernel| Case {
        name: format!("{kernel:?}"),
        builder: Builder::lexer(rules.clone()).kernel(kernel),
        asker: "tokens",
        expected: vec![(
            "abc!ab".into(),
            "[(Ok(Word), 0..3), (Err(NoMatch), 3..4), (Ok(Word), 4..6)]".into(),
        )],
    });
    assert_agree(&cases, false);
}

/// A lexer with a rule for each of `patterns`.
pub fn lexer_of(patterns: &[&str]) -> Builder {
    let rule = |(number, pattern)| Rule::pattern(format!("R{number}"), pattern);
    Builder::lexer(patterns.iter().enumerate().map(rule).fold(Rules::new(), Rules::rule))
}

pub fn fixture(name: &str) -> Builder {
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
fn only_a_lexer_whose_scans_can_be_quadratic_gets_a_guard() {
    let is_guarded = |patterns: &[&str]| has(&lexer_of(patterns), "backing_up");
    assert!(is_guarded(&["a", "a*b"]) && is_guarded(&["ab", "(ab)+c"]));
    assert!(is_guarded(&[r"/\*(?s:.)*?\*/", "/", r"\*"]) && is_guarded(&[r#""([^"\\]|\\.)*""#]));
    assert!(!is_guarded(&["//.*", "/"]) && !is_guarded(&["a", "ab*c", "b"]));
    assert!(!is_guarded(&["not", "not +in", " +"]));
}
