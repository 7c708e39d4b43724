//! Iterating and lexing take linear time, and the guards that see to that change no answer.

use fastrand::Rng;
use regc_codegen::internals::table_driven;
use regc_codegen::{Api, Builder, Kernel, Rule, Rules};

use crate::differential::{search_case, with_kernel};
use crate::lexers::{buffered, lexer_of, random_case};
use crate::support::emitted::{Case, build_and_run, differences_after, with_max_overrun};
use crate::support::plans::has;
use crate::support::random::{self, Grammar};
use crate::support::setting;
use crate::support::size::Size;

/// A lexer with a rule for each pattern and its trailing context.
fn with_context(rules: &[(impl AsRef<str>, impl AsRef<str>)]) -> Builder {
    let rule = |(number, (head, context)): (usize, &(_, _))| {
        let rule = Rule::pattern(format!("R{number}"), head);
        let context: &str = AsRef::as_ref(context);
        if context.is_empty() { rule } else { rule.followed_by(context) }
    };
    Builder::lexer(rules.iter().enumerate().map(rule).fold(Rules::new(), Rules::rule))
}

/// A source, and an input on which its scans pile up.
#[derive(Clone)]
struct Hazard {
    builder: Builder,
    /// The code that reads all of `text` with the module `m`.
    drain: &'static str,
    /// The input is this, and then repeats of the `piece`.
    head: &'static str,
    piece: &'static str,
}

const FIND: &str = "m::find_iter(text).for_each(drop)";
const CAPTURES: &str = "m::captures_iter(text).for_each(drop)";
const LAST_GROUP: &str =
    "m::REGEX.captures_iter(text).for_each(|c| assert!(c.get(c.len() - 1).is_some()))";
const LAST_GROUP_IF_ANY: &str = "m::REGEX.captures_iter(text).for_each(|c| _ = c.get(c.len() - 1))";
const LEX: &str = "m::tokens(text).for_each(drop)";
const LEX_WITH_STATES: &str =
    "let mut lexer = m::tokens(text); while lexer.next().is_some() { _ = lexer.state() }";
const READ: &str = "m::read_tokens(Trickle(text.as_bytes())).for_each(drop)";
/// Two lexers take turns.
const READ_TWICE: &str =
    "m::read_tokens(text.as_bytes()).zip(m::read_tokens(Trickle(text.as_bytes()))).for_each(drop)";

fn hazard(builder: Builder, drain: &'static str, piece: &'static str) -> Hazard {
    Hazard { builder, drain, head: "", piece }
}

fn search(pattern: &str) -> Builder {
    Builder::pattern(pattern).api([Api::Find, Api::Captures])
}

/// Each of `hazards` as it is planned, and with a table.
fn with_tables(hazards: Vec<Hazard>) -> Vec<Hazard> {
    let with_table = |each: Hazard| Hazard { builder: each.builder.kernel(Kernel::Table), ..each };
    hazards.clone().into_iter().chain(hazards.into_iter().map(with_table)).collect()
}

/// Those that only a guard keeps linear.
fn guarded_hazards(size: Size) -> Vec<Hazard> {
    let comments = lexer_of(&[r"/\*(?s:.)*?\*/", "/", r"\*", " "]);
    let strings = lexer_of(&[r#""([^"\\]|\\.)*""#, "[a-z]+"]);
    let many_groups = format!("(a){}(?:.*Z)?", "()".repeat(25));
    let thirds = [("a|aa", "(aaa)*$"), ("a", "a(aaa)*$"), ("a+", "b")];
    let hazards = with_tables(vec![
        hazard(search(".*[^A-Z]|[A-Z]"), FIND, "A"),
        hazard(search("(.*)[^A-Z]|([A-Z])"), CAPTURES, "A"),
        hazard(search("(?:aaa)*b|я*ю|"), FIND, "a"),
        hazard(search(r"a(?:ba)*\b-|b"), FIND, "ab"),
        hazard(search("a[ab]{20}.*z|x"), FIND, "ab"),
        hazard(
            search("(.*)[^A-Z]|[A-Z]").api([Api::Regex]),
            "m::REGEX.captures_iter(text).for_each(drop)",
            "A",
        ),
        hazard(
            Builder::set([".*[^A-Z]", "[A-Z]"]),
            "m::REGEX_SET.find_iter(text).for_each(drop)",
            "A",
        ),
        hazard(comments.clone(), LEX, "/* "),
        Hazard { head: "\"", ..hazard(strings.clone(), LEX, "\\\"") },
        hazard(lexer_of(&["я", "(яяя)*b"]), LEX, "я"),
        hazard(with_context(&[("a", "a*$")]), LEX, "a"),
        hazard(with_context(&thirds), LEX, "a"),
        hazard(with_context(&[(r"\w+", r"[\w ]*$"), (" ", "")]), LEX, "я "),
    ]);
    let mut hazards = size.sample(5, hazards);
    hazards.extend([
        hazard(search(&many_groups).api([Api::Regex]), LAST_GROUP, "a"),
        hazard(table_driven(search(&many_groups).api([Api::Regex])), LAST_GROUP, "a"),
        hazard(table_driven(search("(.*)[^A-Z]|[A-Z]").api([Api::Regex])), LAST_GROUP_IF_ANY, "A"),
        hazard(table_driven(search("(a)*b|$").api([Api::Regex])), LAST_GROUP_IF_ANY, "a"),
        hazard(comments.api([Api::Reader]), READ_TWICE, "/* "),
        Hazard { head: "\"", ..hazard(strings.api([Api::Reader]), READ, "\\\"") },
        hazard(with_context(&thirds).api([Api::Reader]), READ, "a"),
        hazard(lexer_of(&["a(?=(?:aaa)*$)", "a(?!a*b)"]), LEX, "a"),
        hazard(lexer_of(&["(?<=^.*)я(?=.*b)"]).api([Api::Reader]), READ_TWICE, "яa"),
        hazard(lexer_of(&["(?>(?:ab)+c|a)", "b"]), LEX, "ab"),
    ]);
    hazards
}

/// Those that are linear with no guard: one long token that arrives byte by byte, a look-behind
/// with no bound, and then letters that only keywords have.
fn other_hazards() -> Vec<Hazard> {
    let nested = Builder::lexer(Rules::new().rule(Rule::nested("Comment", "/*", "*/")));
    let keywords = ["select", "set", "skip", "as", "ask", "key", "like", "is", "case"];
    let keywords = keywords.map(|word| Rule::literal(word.to_uppercase(), word).ignore_case());
    let keywords =
        Builder::lexer(keywords.into_iter().chain([Rule::pattern("Name", "[a-zA-Z]+")]).collect());
    assert!(has(&keywords, "hashed"));
    let in_comment = lexer_of(&["(?<=#.*)x", "[a-w]+", " +"]);
    vec![
        hazard(lexer_of(&["(?:ab|я)+"]).api([Api::Reader]), READ, "abя"),
        hazard(nested.api([Api::Reader]), READ, "/* "),
        Hazard { head: "#", ..hazard(in_comment.clone(), LEX_WITH_STATES, "word я ") },
        Hazard { head: "#", ..hazard(in_comment.api([Api::Reader]), READ_TWICE, "word я ") },
        hazard(keywords, LEX, "ſ"),
    ]
}

/// The repeats of a piece in the shorter input, and in the longer.
const LENGTHS: [usize; 2] = [2_000, 8_000];

/// The code of `hazards`, which counts its reads in `READS`. Its guards wait for `MAX_OVERRUN`.
fn counting_library(hazards: &[Hazard]) -> String {
    let module = |(number, each): (usize, &Hazard)| (format!("m{number}"), each.builder.clone());
    let library = Builder::modules(hazards.iter().enumerate().map(module)).generate().unwrap();
    let library = library
        .replace(" input.get(", " crate::counted(input).get(")
        .replace("&input[open.at..]", "&crate::counted(input)[open.at..]")
        .replace("letter(&input[", "letter(&crate::counted(input)[")
        .replace("else if input[at] < 0x80", "else if crate::counted(input)[at] < 0x80")
        .replace("WORK_PER_BYTE, input", "crate::allowed(WORK_PER_BYTE), input")
        .replace("failure_memo::MAX_OVERRUN", "failure_memo::max_overrun()")
        .replace("> MAX_OVERRUN", "> max_overrun()")
        .replace(
            "const MAX_OVERRUN: usize = 256;",
            "fn max_overrun() -> usize { crate::MAX_OVERRUN.load(crate::Relaxed) }",
        );
    library
        + "use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
        pub static MAX_OVERRUN: AtomicUsize = AtomicUsize::new(0);
        pub static READS: AtomicUsize = AtomicUsize::new(0);
        fn allowed(work: u64) -> u64 { work * (MAX_OVERRUN.load(Relaxed) / 256) as u64 }
        fn counted(input: &[u8]) -> &[u8] { READS.store(READS.load(Relaxed) + 1, Relaxed); input }"
}

/// The program that prints the reads for each hazard and length, first with guards and then
/// without.
fn counting_program(hazards: &[Hazard]) -> String {
    let block = |(number, Hazard { drain, head, piece, .. }): (usize, &Hazard)| {
        format!(
            "for count in {LENGTHS:?} {{
                use emitted::m{number} as m;
                let text = &(String::from({head:?}) + &{piece:?}.repeat(count))[..];
                {drain};
                println!(\"{{}}\", emitted::READS.swap(0, Relaxed));
            }}"
        )
    };
    let blocks: String = hazards.iter().enumerate().map(block).collect();
    format!(
        "use std::sync::atomic::Ordering::Relaxed;
        /// Gives one byte at a time.
        struct Trickle<'a>(&'a [u8]);
        impl std::io::Read for Trickle<'_> {{
            fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {{ self.0.read(&mut buffer[..1]) }}
        }}
        fn main() {{
            for limit in [256, 1 << 30] {{
                emitted::MAX_OVERRUN.store(limit, Relaxed);
                {blocks}
            }}
        }}"
    )
}

in_two_sizes!(reads_grow_with_the_input_and_with_its_square_without_the_guards);
fn reads_grow_with_the_input_and_with_its_square_without_the_guards(size: Size) {
    let mut hazards = guarded_hazards(size);
    let guarded_count = hazards.len();
    hazards.extend(other_hazards());
    let printed =
        build_and_run(&counting_library(&hazards), &counting_program(&hazards), true, b"");
    let reads: Vec<f64> = printed.ok().lines().map(|line| line.parse().unwrap()).collect();
    let growth: Vec<_> = reads.chunks(2).map(|pair| pair[1] / pair[0]).collect();
    assert_eq!(growth.len(), 2 * hazards.len());

    let (guarded, unguarded) = growth.split_at(hazards.len());
    assert!(guarded.iter().all(|growth| (2.0..4.5).contains(growth)), "{guarded:?}");
    // Short of 16 where one read covers a block, so that the reads around a skip still count.
    assert!(unguarded[..guarded_count].iter().all(|&growth| growth > 8.0), "{unguarded:?}");
    // No keyword begins with `ſſ`, so none is looked for beyond that.
    let reads_of_letter = reads[reads.len() - 1] / LENGTHS[1] as f64;
    assert!(reads_of_letter < 8.0, "{reads_of_letter}");
}

#[test]
fn a_new_table_driven_search_has_an_allowance_for_its_own_text_only() {
    let builder = table_driven(search("[a-z]+0|!").api([Api::Regex]));
    let main = r#"use std::sync::atomic::Ordering::Relaxed;
        fn main() {
            emitted::MAX_OVERRUN.store(256, Relaxed);
            let text = ("a".repeat(999) + "!").repeat(100);
            let mut at = 0;
            while let Some(found) = emitted::m0::REGEX.find_at(&text, at) { at = found.end() }
            print!("{}", emitted::READS.load(Relaxed) / text.len());
        }"#;
    let library = counting_library(&[hazard(builder, "", "")]);
    let reads_of_byte: usize = build_and_run(&library, main, false, b"").ok().parse().unwrap();
    // Trying each letter of a word would read a byte 500 times.
    assert!((1..50).contains(&reads_of_byte), "{reads_of_byte}");
}

/// Runs the first `count` cases from the seeds that have `guard`, which takes over almost at once.
fn assert_eager_guards_agree(case_of: impl Fn(u64) -> Case, guard: &str, count: u64) {
    let guarded = (setting("REGC_SEED", 0)..).map(case_of).filter(|case| has(&case.builder, guard));
    let cases: Vec<_> = guarded.take(count as usize).collect();
    for (number, cases) in cases.chunks(40).enumerate() {
        let found = differences_after(
            |library| with_max_overrun(&library, 1 + number % 2 * 3),
            cases,
            false,
        );
        assert!(found.is_empty(), "{}", found.join("\n"));
    }
}

in_two_sizes!(guarded_searches_agree_with_regex);
fn guarded_searches_agree_with_regex(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let bytes = seed.is_multiple_of(5);
        let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
        let endless = random::pick(rng, &[".*", "[ab]+", "(?:[^c][^c])*", "(?s:.)*?"]);
        let [head, tail, other] = [1, 1, 2].map(|depth| grammar.pattern(rng, depth));
        let inputs: Vec<_> = (0..20).map(|number| random::input(rng, 2 + 4 * number)).collect();
        let case =
            search_case(&format!("{head}{endless}{tail}|{other}"), bytes, None, None, &inputs);
        Case { builder: with_kernel(case.builder, rng.bool().then_some(Kernel::Table)), ..case }
    };
    assert_eager_guards_agree(case_of, "pike: linear", size.count(80));
}

in_two_sizes!(guarded_lexers_agree_with_naive_longest_match);
fn guarded_lexers_agree_with_naive_longest_match(size: Size) {
    assert_eager_guards_agree(random_case, "backing_up", size.count(80));
}

#[test]
fn a_guarded_scan_can_begin_inside_a_character() {
    let library = lexer_of(&["[aя]", "[aя]*b"]).bytes(true).generate().unwrap();
    // Only the longer input has an overrun that turns the guard on.
    let main = r#"fn main() {
        for count in [5, 400] {
            let text = "я".repeat(count);
            let mut tokens = emitted::tokens(&text);
            tokens.next();
            tokens.advance(1);
            println!("{:?}", tokens.take(2).collect::<Vec<_>>());
        }
    }"#;
    let printed = build_and_run(&library, main, false, b"").ok();
    assert_eq!(Vec::from_iter(printed.lines()), ["[(Err(NoMatch), 3..4), (Ok(R0), 4..6)]"; 2]);
}

/// Tries every rule at every length, on ASCII.
fn naive_tokens(rules: &[(String, String)], input: &str) -> String {
    let whole =
        |(head, context): &(_, _)| regex::Regex::new(&format!("^({head})(?:{context})$")).unwrap();
    let rules: Vec<_> = rules.iter().map(whole).collect();
    let mut at = 0;
    let mut tokens = Vec::new();
    while at < input.len() {
        let token_of = |end| {
            let head = |(number, rule): (usize, &regex::Regex)| {
                Some((format!("Ok(R{number})"), rule.captures(&input[at..end])?[1].len()))
            };
            rules.iter().enumerate().find_map(head)
        };
        let (token, length) =
            (at + 1..=input.len()).rev().find_map(token_of).unwrap_or(("Err(NoMatch)".into(), 1));
        tokens.push(format!("({token}, {at}..{})", at + length));
        at += length;
    }
    format!("[{}]", tokens.join(", "))
}

in_two_sizes!(trailing_context_agrees_with_naive_longest_match);
fn trailing_context_agrees_with_naive_longest_match(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let rule = |_| {
            let head = random::pick(
                rng,
                &["a", "[ab]", "a|aa", "aa|a", "[ab]{1,3}", "a+", "ab?", "b", "(?:ab)+", "[ab]+c"],
            );
            let middle = random::pick(
                rng,
                &[
                    "",
                    "a*",
                    "[ab]*",
                    "(?:[ab][ab])*",
                    "(?:[ab]{3})+",
                    "b[ab]*a",
                    "a?b",
                    "[ab]{1,2}",
                    "",
                ],
            );
            (
                head.to_string(),
                middle.to_string() + random::pick(rng, &["", "c", "c", "bb", "c[ab]*"]),
            )
        };
        let rules: Vec<_> = (0..1 + seed % 4).map(rule).collect();
        let input = |length| {
            (0..length)
                .map(|_| random::pick(rng, &["a", "a", "aaa", "ab", "b", "ab", "c"]))
                .collect()
        };
        let inputs: Vec<String> = (1..25).map(input).collect();
        let kernel = [None, Some(Kernel::Table), Some(Kernel::Packed)][seed as usize % 3];
        let case = Case {
            name: format!("{rules:?} ({kernel:?})"),
            builder: with_kernel(with_context(&rules), kernel),
            asker: "tokens",
            expected: inputs
                .iter()
                .map(|input| (input.clone().into(), naive_tokens(&rules, input)))
                .collect(),
        };
        if seed.is_multiple_of(5) { buffered(case) } else { case }
    };
    assert_eager_guards_agree(case_of, "looking_ahead", size.count(60));
    assert_eager_guards_agree(case_of, "backing_up", size.count(40));
}
