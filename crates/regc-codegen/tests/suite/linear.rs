//! Iterating and lexing take linear time, and the guards that see to that change no answer.

use fastrand::Rng;
use regc_codegen::{Api, Builder, Kernel, Rule, Rules};

use crate::differential::{search_case, with_kernel};
use crate::lexers::{lexer_of, random_case};
use crate::support::emitted::{Case, build_and_run, differences_after, with_patience};
use crate::support::plans::has;
use crate::support::random::{self, Grammar};
use crate::support::setting;

/// A lexer with a rule for each pattern and its trailing context.
fn with_context(rules: &[(impl AsRef<str>, impl AsRef<str>)]) -> Builder {
    let rule = |(number, (head, context)): (usize, &(_, _))| {
        let (rule, context): (_, &str) =
            (Rule::pattern(format!("R{number}"), head), AsRef::as_ref(context));
        if context.is_empty() { rule } else { rule.followed_by(context) }
    };
    Builder::lexer(rules.iter().enumerate().map(rule).fold(Rules::new(), Rules::rule))
}

/// Sources with the code that drains them, a head, and a piece whose repeats make scans pile up.
fn hazards() -> Vec<(Builder, &'static str, &'static str, &'static str)> {
    let search = |pattern| Builder::pattern(pattern).api([Api::Find, Api::Captures]);
    let (find, captures, lex) = ("find_iter", "captures_iter", "tokens");
    let planned = [
        (search(".*[^A-Z]|[A-Z]"), find, "", "A"),
        (search("(.*)[^A-Z]|([A-Z])"), captures, "", "A"),
        (search("(?:aaa)*b|я*ю|"), find, "", "a"),
        (search(r"a(?:ba)*\b-|b"), find, "", "ab"),
        (search("a[ab]{20}.*z|x"), find, "", "ab"),
        (search("(.*)[^A-Z]|[A-Z]").api([Api::Regex]), "REGEX.captures_iter", "", "A"),
        (Builder::set([".*[^A-Z]", "[A-Z]"]), "REGEX_SET.find_iter", "", "A"),
        (lexer_of(&[r"/\*(?s:.)*?\*/", "/", r"\*", " "]), lex, "", "/* "),
        (lexer_of(&[r#""([^"\\]|\\.)*""#, "[a-z]+"]), lex, "\"", "\\\""),
        (lexer_of(&["я", "(яяя)*b"]), lex, "", "я"),
        (with_context(&[("a", "a*$")]), lex, "", "a"),
        (with_context(&[("a|aa", "(aaa)*$"), ("a", "a(aaa)*$"), ("a+", "b")]), lex, "", "a"),
        (with_context(&[(r"\w+", r"[\w ]*$"), (" ", "")]), lex, "", "я "),
    ];
    let with_table = |(builder, drain, head, piece): (Builder, _, _, _)| {
        (builder.kernel(Kernel::Table), drain, head, piece)
    };
    planned.clone().into_iter().chain(planned.map(with_table)).collect()
}

/// For each of the hazards, how many times more often `library` reads an input four times as long.
fn growth(library: &str) -> Vec<f64> {
    let counting = library.replace(" input.get(", " crate::counted(input).get(")
        + "pub static READS: core::sync::atomic::AtomicU64 = core::sync::atomic::AtomicU64::new(0);
        fn counted(input: &[u8]) -> &[u8] { READS.fetch_add(1, core::sync::atomic::Ordering::Relaxed); input }";
    let line = |(number, (_, drain, head, piece))| {
        format!(
            "let [short, long] = [2_000, 8_000].map(|count| {{
                emitted::m{number}::{drain}(&(String::from({head:?}) + &{piece:?}.repeat(count))).for_each(drop);
                emitted::READS.swap(0, std::sync::atomic::Ordering::Relaxed) as f64
            }});
            println!(\"{{}}\", long / short);"
        )
    };
    let main = format!(
        "fn main() {{ {} }}",
        hazards().into_iter().enumerate().map(line).collect::<String>()
    );
    build_and_run(&counting, &main, true, b"")
        .ok()
        .lines()
        .map(|line| line.parse().unwrap())
        .collect()
}

#[test]
fn reads_grow_with_the_input_and_with_its_square_without_the_guards() {
    let modules =
        hazards().into_iter().enumerate().map(|(number, each)| (format!("m{number}"), each.0));
    let library = Builder::modules(modules).generate().unwrap();
    let (guarded, unguarded) = (growth(&library), growth(&with_patience(&library, 1 << 30)));
    assert_eq!(guarded.len(), hazards().len());
    assert!(guarded.iter().all(|&growth| growth < 4.5), "{guarded:?}");
    // Short of 16 where one read covers a block, so that the reads around a skip still count.
    assert!(unguarded.iter().all(|&growth| growth > 8.0), "{unguarded:?}");
}

/// Runs the first `count` cases from the seeds that have `guard`, which takes over almost at once.
fn assert_impatient_guards_agree(case_of: impl Fn(u64) -> Case, guard: &str, count: u64) {
    let guarded = (setting("REGC_SEED", 0)..).map(case_of).filter(|case| has(&case.builder, guard));
    let cases: Vec<_> = guarded.take(setting("REGC_PATTERNS", count) as usize).collect();
    for (number, cases) in cases.chunks(40).enumerate() {
        let found =
            differences_after(|library| with_patience(&library, 1 + number % 2 * 3), cases, false);
        assert!(found.is_empty(), "{}", found.join("\n"));
    }
}

#[test]
fn guarded_searches_agree_with_regex() {
    let case_of = |seed: u64| {
        let (rng, bytes) = (&mut Rng::with_seed(seed), seed.is_multiple_of(5));
        let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
        let endless = random::pick(rng, &[".*", "[ab]+", "(?:[^c][^c])*", "(?s:.)*?"]);
        let [head, tail, other] = [1, 1, 2].map(|depth| grammar.pattern(rng, depth));
        let inputs: Vec<_> = (0..20).map(|number| random::input(rng, 2 + 4 * number)).collect();
        let case =
            search_case(&format!("{head}{endless}{tail}|{other}"), bytes, None, None, &inputs);
        Case { builder: with_kernel(case.builder, rng.bool().then_some(Kernel::Table)), ..case }
    };
    assert_impatient_guards_agree(case_of, "pike: linear", 80);
}

#[test]
fn guarded_lexers_agree_with_naive_longest_match() {
    assert_impatient_guards_agree(random_case, "backing_up", 80);
}

/// Tries every rule at every length, on ASCII.
fn naive_tokens(rules: &[(String, String)], input: &str) -> String {
    let whole =
        |(head, context): &(_, _)| regex::Regex::new(&format!("^({head})(?:{context})$")).unwrap();
    let (rules, mut at, mut tokens): (Vec<_>, _, _) =
        (rules.iter().map(whole).collect(), 0, Vec::new());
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

#[test]
fn trailing_context_agrees_with_naive_longest_match() {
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
        Case {
            name: format!("{rules:?} ({kernel:?})"),
            builder: with_kernel(with_context(&rules), kernel),
            asker: "tokens",
            expected: inputs
                .iter()
                .map(|input| (input.clone().into(), naive_tokens(&rules, input)))
                .collect(),
        }
    };
    assert_impatient_guards_agree(case_of, "looking_ahead", 60);
    assert_impatient_guards_agree(case_of, "backing_up", 40);
}
