//! Look-around in lexers: against a naive backtracker, in each API, and what the compiler says of
//! it. `linear.rs` counts the reads.

use fastrand::Rng;
use regc_codegen::internals::{Compiler, Input, Interpreter, Options};
use regc_codegen::macros::{self, TokenRule};
use regc_codegen::{Api, Builder, Kernel, Rule, Rules, Syntax};

use crate::differential::with_kernel;
use crate::lexers::{buffered, lexer_of};
use crate::support::backtracker::{self, Generator, Pattern, Tree};
use crate::support::emitted::{Case, assert_agree, build_and_run, differences_after};
use crate::support::plans::{LEVELS, at_level, has, missing};
use crate::support::random::pick;
use crate::support::size::Size;
use crate::support::{Scratch, regc};

const MODES: [&str; 2] = ["main", "inner"];

/// A rule, for regc and for the oracle.
struct NaiveRule {
    head: Pattern,
    context: Option<Pattern>,
    /// Whether all its matches pass through a lazy quantifier, so that only the preferred one
    /// counts.
    is_lazy: bool,
    mode: usize,
    /// The mode that takes the place of the current one.
    next_mode: Option<usize>,
    is_skipped: bool,
}

/// A match of a [`NaiveRule`].
#[derive(Clone, Copy)]
struct Match {
    token_end: usize,
    /// The end of its trailing context.
    end: usize,
}

impl NaiveRule {
    fn plain(tree: Tree) -> Self {
        let head = Pattern { tree, group_count: 1 };
        Self { head, context: None, is_lazy: false, mode: 0, next_mode: None, is_skipped: false }
    }

    fn random(rng: &mut Rng, mode: usize, mode_count: usize) -> Self {
        let part = |rng: &mut Rng, depth| {
            let mut pattern = Generator::pattern(rng, depth, false);
            make_greedy(&mut pattern.tree);
            pattern
        };
        let solid = Tree::Class(pick(rng, &["a", "b", "[ab]", "[^a]", "я", r"\w", "."]));
        let is_lazy = rng.u32(..8) == 0;
        let depth = rng.u32(1..4);
        let Pattern { tree, group_count } = part(rng, depth);
        let mut items = match rng.u32(..4) {
            _ if is_lazy => vec![solid, repeat(".", 0, true), tree],
            0 => vec![solid, tree],
            1 => vec![tree, solid],
            2 => vec![look_around(rng, true), solid],
            _ => vec![Tree::Repeat { sub: Box::new(solid), min: 1, max: None, is_lazy: false }],
        };
        if rng.bool() {
            let is_behind = rng.u32(..4) == 0;
            items.push(look_around(rng, is_behind));
        }
        Self {
            head: Pattern { tree: Tree::Concat(items), group_count },
            context: (rng.u32(..6) == 0).then(|| part(rng, 1 + depth % 2)),
            is_lazy,
            mode,
            next_mode: (mode_count > 1 && rng.bool()).then(|| rng.usize(..mode_count)),
            is_skipped: rng.u32(..8) == 0,
        }
    }

    /// Returns its longest match at `at`, and of those the preferred one.
    fn match_at(&self, text: &str, at: usize) -> Option<Match> {
        let mut matches = Vec::new();
        for token_end in self.head.ends(text, at) {
            let ends = self
                .context
                .as_ref()
                .map_or(vec![token_end], |context| context.ends(text, token_end));
            matches.extend(ends.into_iter().map(|end| Match { token_end, end }));
        }
        matches.truncate(if self.is_lazy { 1 } else { usize::MAX });
        matches.into_iter().rev().max_by_key(|found| found.end)
    }
}

fn repeat(class: &'static str, min: usize, is_lazy: bool) -> Tree {
    Tree::Repeat { sub: Box::new(Tree::Class(class)), min, max: None, is_lazy }
}

/// A look-around of several symbols, which often has no bound.
fn look_around(rng: &mut Rng, is_behind: bool) -> Tree {
    let mut items: Vec<_> = (0..rng.usize(1..3))
        .map(|_| Tree::Class(pick(rng, &["a", "b", "c", " ", "[ab]"])))
        .collect();
    let near = match rng.u32(..5) {
        0 | 1 => repeat(pick(rng, &["a", "[ab]", r"\w", "."]), 0, false),
        2 => Tree::Mark(pick(rng, &[r"\b", r"\B"])),
        _ => Tree::Class(pick(rng, &["a", ".", "[^a]"])),
    };
    items.insert(if is_behind { items.len() } else { 0 }, near);
    Tree::Around { is_behind, is_negated: rng.u32(..3) == 0, sub: Box::new(Tree::Concat(items)) }
}

/// Makes the quantifiers of `tree` greedy, but for those in look-arounds and atomic groups.
fn make_greedy(tree: &mut Tree) {
    match tree {
        Tree::Concat(items) | Tree::Union(items) => items.iter_mut().for_each(make_greedy),
        Tree::Repeat { sub, is_lazy, .. } => {
            *is_lazy = false;
            make_greedy(sub);
        }
        Tree::Group { sub, .. } => make_greedy(sub),
        _ => {}
    }
}

/// A random lexer, with texts for it.
struct Sample {
    rules: Vec<NaiveRule>,
    /// Whether the second mode inherits the rules of the first.
    inherits: bool,
    texts: Vec<String>,
}

impl Sample {
    fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mode_count = if seed % 4 == 1 { 2 } else { 1 };
        let count = rng.usize(2..5);
        let mut rules: Vec<_> = (0..count)
            .map(|number| NaiveRule::random(rng, number % mode_count, mode_count))
            .collect();
        if seed.is_multiple_of(4) {
            // Keywords and words, which the planner would like to take out of the automaton.
            rules.truncate(2);
            for word in [&["a", "b"][..], &["b", "a"], &["a", "a", "b"], &["c", "a"], &["b", "b"]] {
                let keyword = Tree::Concat(word.iter().copied().map(Tree::Class).collect());
                rules.insert(rng.usize(..=rules.len()), NaiveRule::plain(keyword));
            }
            rules.extend([r"\w", " "].map(|class| NaiveRule::plain(repeat(class, 1, false))));
        }
        let texts = (0..24).map(|number| backtracker::text(rng, 2 + number)).collect();
        Self { rules, inherits: seed % 8 == 1, texts }
    }

    fn toml(&self) -> String {
        let mut toml = String::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let NaiveRule { head, mode, is_skipped, .. } = rule;
            toml += &format!("[[token]]\nname = 'R{number}'\npattern = '{}'\n", head.tree);
            toml += &format!("mode = '{}'\nskip = {is_skipped}\n", MODES[*mode]);
            if let Some(context) = &rule.context {
                toml += &format!("followed_by = '{}'\n", context.tree);
            }
            if let Some(mode) = rule.next_mode {
                toml += &format!("pop = true\npush = '{}'\n", MODES[mode]);
            }
        }
        if self.inherits {
            toml += "[mode.inner]\ninherits = 'main'\n";
        }
        toml
    }

    /// Tries every rule at every token. It gives what the driver's `tokens!` prints.
    fn tokens(&self, text: &str) -> String {
        let mut at = 0;
        let mut mode = 0;
        let mut tokens = Vec::new();
        while let Some(next) = text[at..].chars().next() {
            let rules_of =
                |mode| self.rules.iter().enumerate().filter(move |(_, rule)| rule.mode == mode);
            let rules = rules_of(mode).chain(rules_of(if self.inherits { 0 } else { mode }));
            let matches =
                rules.filter_map(|(number, rule)| Some((number, rule.match_at(text, at)?)));
            let start = at;
            let Some((number, found)) = matches.rev().max_by_key(|(_, found)| found.end) else {
                at += next.len_utf8();
                tokens.push(format!("(Err(NoMatch), {start}..{at})"));
                continue;
            };
            at = found.token_end;
            mode = self.rules[number].next_mode.unwrap_or(mode);
            if !self.rules[number].is_skipped {
                tokens.push(format!("(Ok(R{number}), {start}..{at})"));
            }
        }
        format!("[{}]", tokens.join(", "))
    }
}

/// The case of `seed`, whose file is in `scratch`.
fn random_case(seed: u64, scratch: &Scratch) -> Case {
    let sample = Sample::new(seed);
    let rng = &mut Rng::with_seed(!seed);
    let path = scratch.file(&format!("{seed}.toml"), sample.toml());
    let builder = Builder::file(path).syntax(Syntax::Fancy).bytes(rng.u32(..4) == 0);
    let kernel = [
        None,
        Some(Kernel::Direct),
        Some(Kernel::Table),
        Some(Kernel::Packed),
        Some(Kernel::Match),
    ][rng.usize(..5)];
    let case = Case {
        name: format!("seed {seed} ({kernel:?})\n{}", sample.toml()),
        builder: with_kernel(at_level(builder, LEVELS[rng.usize(..2)]), kernel),
        asker: "tokens",
        expected: sample
            .texts
            .iter()
            .map(|text| (text.clone().into(), sample.tokens(text)))
            .collect(),
    };
    if rng.bool() { buffered(case) } else { case }
}

in_two_sizes!(the_interpreter_agrees_with_the_backtracker);
fn the_interpreter_agrees_with_the_backtracker(size: Size) {
    for seed in size.seeds(600) {
        let sample = Sample::new(seed);
        let options = Options { syntax: Syntax::Fancy, ..Options::default() };
        let mut compiler = Compiler::new(options, Default::default());
        let toml = sample.toml();
        let input = Input::File { name: "tokens.toml".into(), bytes: toml.clone().into() };
        let planned =
            compiler.load(&input).and_then(|program| Ok((compiler.plan(&program, None)?, program)));
        let (plan, program) = planned.unwrap_or_else(|error| panic!("seed {seed}\n{toml}{error}"));
        for text in &sample.texts {
            let mut tokens = Vec::new();
            for token in Interpreter(&program).tokens(&plan, text.as_bytes()).tokens {
                let name = token.name.map_or("Err(NoMatch)".into(), |name| format!("Ok({name})"));
                tokens.push(format!("({name}, {:?})", token.span));
            }
            let tokens = format!("[{}]", tokens.join(", "));
            assert_eq!(tokens, sample.tokens(text), "seed {seed} on {text:?}\n{toml}");
        }
    }
}

in_two_sizes!(emitted_lexers_agree_with_the_backtracker);
fn emitted_lexers_agree_with_the_backtracker(size: Size) {
    let scratch = Scratch::new();
    let mut unseen = vec!["history", "hashed", "runs", "backing_up", "looking_ahead"];
    for cases in size.batches(200, |seed| random_case(seed, &scratch)) {
        unseen = missing(cases.iter().map(|case| &case.builder), &unseen);
        for (number, cases) in cases.chunks(if size.is_long() { 34 } else { 10 }).enumerate() {
            // In two of three programs, the guards take over almost at once.
            let bytes = [1, 256, 3][number % 3];
            let eager = |library: String| {
                library
                    .replace("MAX_OVERRUN: usize = 256;", &format!("MAX_OVERRUN: usize = {bytes};"))
            };
            let found = differences_after(eager, cases, false);
            assert!(found.is_empty(), "{}", found.join("\n"));
        }
    }
    assert!(!size.is_long() || unseen.is_empty(), "{unseen:?}");
}

/// The case in which `builder` cuts `input` into tokens of these rules and texts.
fn by_hand(builder: Builder, input: &str, tokens: &[(usize, &str)]) -> Case {
    let mut at = 0;
    let mut expected = Vec::new();
    for (rule, text) in tokens {
        expected.push(format!("(Ok(R{rule}), {at}..{})", at + text.len()));
        at += text.len();
    }
    let expected = vec![(input.into(), format!("[{}]", expected.join(", ")))];
    buffered(Case { name: input.into(), builder, asker: "tokens", expected })
}

#[test]
fn a_look_ahead_adds_no_length_and_displaces_no_keyword() {
    let trailing = |head: &str, context: &str| {
        let rules = Rules::new().rule(Rule::pattern("R0", head).followed_by(context));
        Builder::lexer(rules.rule(Rule::pattern("R1", "[a-z]")))
    };
    let calls = lexer_of(&["if|in|else", r"[a-z]+(?= *\()", "[a-z]+", "[ (]"]);
    let ranges = lexer_of(&["if|in|else", "[a-z]+", r"[0-9]+\.(?!\.[0-9])", "[0-9. ]"]);
    assert!(has(&ranges, "hashed") && has(&ranges, "runs"));
    let nested =
        Rules::new().rule(Rule::nested("R0", "(", ")")).rule(Rule::pattern("R1", r"(?<=\)\))a"));
    let cases = [
        by_hand(lexer_of(&["a(?=bcd)", "ab", "[a-d]"]), "abcd", &[(1, "ab"), (2, "c"), (2, "d")]),
        by_hand(calls, "if (f (", &[(0, "if"), (3, " "), (3, "("), (1, "f"), (3, " "), (3, "(")]),
        by_hand(
            ranges,
            "in 1..2.",
            &[(0, "in"), (3, " "), (3, "1"), (3, "."), (3, "."), (2, "2.")],
        ),
        // The preferred split waits for its look-ahead, and the other is certain at once.
        by_hand(trailing("a(?=abc)|aa", "a?"), "aabc", &[(0, "a"), (1, "a"), (1, "b"), (1, "c")]),
        // The context has groups of its own.
        by_hand(trailing(r"(a)\1", r"(b)?(?(1)c|d)"), "aad", &[(0, "aa"), (1, "d")]),
        by_hand(
            lexer_of(&["(?<=ab)x.*?(?:yzz|y)", "."]),
            "abxyzy",
            &[(1, "a"), (1, "b"), (0, "xy"), (1, "z"), (1, "y")],
        ),
        by_hand(
            lexer_of(&[r"b(?<=ab\b)", "."]),
            "ab abb",
            &[(1, "a"), (0, "b"), (1, " "), (1, "a"), (1, "b"), (1, "b")],
        ),
        by_hand(
            Builder::lexer(nested.rule(Rule::literal("R2", "a"))),
            "(())a()a",
            &[(0, "(())"), (1, "a"), (0, "()"), (2, "a")],
        ),
    ];
    assert_agree(&cases, false);
}

#[test]
fn a_look_behind_reads_invalid_and_raw_bytes() {
    let case = |builder, input: &[u8], tokens: &str| {
        let expected = vec![(input.into(), tokens.into())];
        buffered(Case {
            name: input.escape_ascii().to_string(),
            builder,
            asker: "tokens",
            expected,
        })
    };
    let cases = [
        case(
            lexer_of(&["(?<=a.)b", "[abя]"]),
            b"a\x8Fba\xD1\x8Fb",
            "[(Ok(R1), 0..1), (Err(NoMatch), 1..2), (Ok(R1), 2..3), (Ok(R1), 3..4), (Ok(R1), 4..6), (Ok(R0), 6..7)]",
        ),
        case(
            lexer_of(&[r"(?<=(?-u:\xFF)я)b(?!(?-u:\xFE\xFE))", "[bя]"]).bytes(true),
            b"\xFF\xD1\x8Fb\xFEb",
            "[(Err(NoMatch), 0..1), (Ok(R1), 1..3), (Ok(R0), 3..4), (Err(NoMatch), 4..5), (Ok(R1), 5..6)]",
        ),
    ];
    assert_agree(&cases, false);
}

#[test]
fn a_state_has_the_text_before_it_and_a_stream_waits_only_while_it_must() {
    let patterns = ["(?<=#.*)x", "y(?!ab)", "(?s)."];
    let library = Builder::modules([
        ("text", lexer_of(&patterns).api([Api::Reader])),
        ("raw", lexer_of(&["(?<=я€)x", "x"]).bytes(true)),
    ]);
    let main = r##"use emitted::text::{Step, Stream, Token::*, read_tokens, tokens};
    fn main() {
        let text = "x#ax\nx";
        let mut lexer = tokens(text);
        let states: Vec<_> = std::iter::from_fn(|| lexer.next().map(|_| lexer.state())).collect();
        assert!(states[0] != states[2] && states[2] == states[3] && states[0] == states[5]);
        assert_eq!(states[2].clone().step("x", true), Step::Token(Ok(R0), 0..1));
        assert_eq!(states[4].clone().step("x", true), Step::Token(Ok(R2), 0..1));

        // Whatever the state that it is given, a lexer sees its own text.
        lexer.restore(3, Stream::new());
        assert_eq!((lexer.state(), lexer.next()), (states[2], Some((Ok(R0), 3..4))));
        let mut lexer = tokens(text);
        lexer.advance(3);
        assert_eq!((lexer.state(), lexer.next()), (states[2], Some((Ok(R0), 3..4))));

        let long = format!("#{}x", "a".repeat(30_000));
        assert_eq!(read_tokens(long.as_bytes()).last().unwrap().unwrap().0, Ok(R0));

        assert_eq!(Stream::new().step("ya", false), Step::NeedMore(0));
        assert_eq!(Stream::new().step("ya", true), Step::Token(Ok(R1), 0..1));
        assert_eq!(Stream::new().step("yb", false), Step::Token(Ok(R1), 0..1));
        assert_eq!(Stream::new().step("yab", false), Step::Token(Ok(R2), 0..1));

        for bytes in 0..6 {
            let mut lexer = emitted::raw::tokens("я€x");
            lexer.advance(bytes);
            println!("{:?}", lexer.last().unwrap());
        }
    }"##;
    let printed = build_and_run(&library.generate().unwrap(), main, false, b"").ok();
    assert_eq!(Vec::from_iter(printed.lines()), ["(Ok(R0), 5..6)"; 6]);
}

/// The errors, or else the warnings, of a derive with these patterns and priorities.
fn remarks(rules: &[(&str, usize)]) -> Result<String, String> {
    let rule = |(number, &(pattern, priority)): (usize, &(&str, usize))| {
        let mut rule = TokenRule::default();
        rule.name = format!("R{number}");
        rule.pattern = pattern.into();
        rule.priority = Some(priority);
        rule
    };
    let text =
        |remarks: Vec<macros::Remark>| remarks.into_iter().map(|remark| remark.text).collect();
    let rules: Vec<_> = rules.iter().enumerate().map(rule).collect();
    macros::lexer(&rules, false, false).map(|lexer| text(lexer.warnings)).map_err(text)
}

#[test]
fn ties_and_hidden_rules_are_found_with_the_text_around_them() {
    let tie = remarks(&[("(?<=xy)a(?=bc)", 2), ("a", 2)]).unwrap_err();
    assert!(tie.contains(r#"`R0` and `R1` both match in "abc" after "xy""#), "{tie}");
    assert_eq!(remarks(&[("a(?=bc)", 2), ("a(?!bc)", 2)]), Ok(String::new()));
    assert_eq!(remarks(&[("(?<=ab)c", 2), ("(?<!ab)c", 2)]), Ok(String::new()));
    assert_eq!(remarks(&[("a(?=bc)", 3), ("a", 2)]), Ok(String::new()));

    for pattern in ["(?<=xy)a(?=bc)", "(?<=y)a(?=b)"] {
        let hidden = remarks(&[(pattern, 2), ("a", 3)]).unwrap();
        assert!(hidden.contains(r#"`R1` hides it, for example on "ab"#), "{hidden}");
        assert!(hidden.contains("y\"\n"), "{hidden}");
    }
    let impossible = remarks(&[("a(?=bc)(?!b)", 2), ("b", 2)]).unwrap();
    assert!(impossible.contains("it matches no input"), "{impossible}");
}

#[test]
fn what_a_lexer_cannot_do_is_refused_with_the_way_out() {
    assert_eq!(remarks(&[("a(?=(?:a{15})*b)", 2)]), Ok(String::new()));
    let refusal = remarks(&[("b", 2), ("a(?=(?:a{16})*b)", 2)]).unwrap_err();
    assert!(
        refusal.contains("`R1` looks ahead without a bound") && refusal.contains("lexer file"),
        "{refusal}"
    );
    assert!(has(&lexer_of(&["a(?=(?:a{16})*b)"]), "looking_ahead"));
    // These have twenty states in which a scan can read on for ever, but no text leads to two of
    // them.
    let quotes: Vec<_> = ('b'..='u').map(|letter| format!("{letter}<[^<>]*>{letter}")).collect();
    let mut rules: Vec<_> = quotes.iter().map(|pattern| (&pattern[..], 2)).collect();
    rules.push(("a(?=a*b)", 2));
    assert_eq!(remarks(&rules), Ok(String::new()));

    for pattern in [r"(?=a)a\Kb", r"(?=a)\Ga", "(?=ab)", r"(a+)\1"] {
        let error = lexer_of(&[pattern]).generate().unwrap_err();
        assert!(error.line().is_some() && error.help().next().is_some(), "{error}");
    }
}

#[test]
fn the_command_line_shows_the_history() {
    let scratch = Scratch::new();
    let rule = |name, mode, pattern| {
        format!("[[token]]\nname = '{name}'\nmode = '{mode}'\npattern = '{pattern}'\n")
    };
    let toml = rule("A", "main", "[ab]")
        + "push = 'inner'\n"
        + &rule("C", "inner", "(?<=ab)c(?!de)")
        + &rule("B", "inner", "b");
    let path = scratch.file("tokens.toml", toml);
    let shown = regc(["show", "-f", &path]).ok();
    for note in
        ["start of Main\n", r#"start of Inner as after """#, r#"start of Inner as after "ab""#]
    {
        assert!(shown.contains(note), "{shown}");
    }
    for stage in ["ast", "nfa", "dfa"] {
        assert!(!regc(["show", "--stage", stage, "-f", &path]).ok().is_empty());
    }
    assert!(regc(["stats", "-f", &path]).ok().contains("reads up to 2 symbols before a scan"));
    assert_eq!(
        regc(["match", "-f", &path, "abc"]).stdout,
        "A 0..1 \"a\"\nB 1..2 \"b\"\nC 2..3 \"c\"\n"
    );
}
