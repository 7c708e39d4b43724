//! Look-around, atomic groups and backreferences: against fancy-regex and a naive backtracker, in
//! each way that a plan can run them, and with the reads that they take.

use fastrand::Rng;
use regc_codegen::internals::{Compiler, Input, Interpreter, Options, simulated, swept};
use regc_codegen::{Api, Builder, Kernel, Limit, Syntax};

use crate::differential::with_kernel;
use crate::support::backtracker::{self, Generator, Pattern};
use crate::support::emitted::{Case, assert_agree, build_and_run};
use crate::support::oracle::Groups;
use crate::support::plans::{LEVELS, at_level, has, missing};
use crate::support::regc;
use crate::support::size::Size;

fn fancy(pattern: &str) -> Builder {
    Builder::pattern(pattern).syntax(Syntax::Fancy).api([Api::Find, Api::Captures])
}

/// A random pattern, with texts for it.
struct Sample {
    pattern: Pattern,
    source: String,
    texts: Vec<String>,
}

impl Sample {
    fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let pattern = Generator::pattern(rng, 2 + seed as u32 % 3, seed.is_multiple_of(7));
        let texts = (0..24).map(|number| backtracker::text(rng, 2 + number * 2 / 3)).collect();
        Self { source: pattern.tree.to_string(), pattern, texts }
    }

    fn case(&self, builder: Builder, asker: &'static str, answer: impl Fn(&str) -> String) -> Case {
        let expected = self.texts.iter().map(|text| (text.clone().into_bytes(), answer(text)));
        Case { name: self.source.clone(), builder, asker, expected: expected.collect() }
    }
}

/// The groups of all matches by fancy-regex, or `None` if it gives up.
fn by_fancy_regex(regex: &fancy_regex::Regex, text: &str) -> Option<Vec<Groups>> {
    let spans = |groups: fancy_regex::Captures<str>| {
        groups.iter().map(|group| Some(group?.range())).collect()
    };
    regex.captures_iter(text).map(|groups| groups.ok().map(spans)).collect()
}

/// What the driver's `search_text!` prints.
fn search_answer(groups: &[Groups], find_at: impl Fn(usize) -> Groups, text: &str) -> String {
    let spans: Vec<_> = groups.iter().map(|groups| groups[0].clone().unwrap()).collect();
    let starts = (0..=text.len().min(12)).filter(|&at| text.is_char_boundary(at));
    format!("{spans:?} {:?} {groups:?}", starts.flat_map(find_at).collect::<Vec<_>>())
}

/// The other tests rely on the backtracker, so this one shows that it means what fancy-regex does.
#[test]
fn the_backtracker_agrees_with_fancy_regex() {
    let seeds = 0..crate::support::setting("REGC_PATTERNS", 300);
    let mut differing = Vec::new();
    for Sample { pattern, source, texts } in seeds.clone().map(Sample::new) {
        let Ok(regex) = fancy_regex::Regex::new(&source) else {
            differing.push(format!("{source} is refused"));
            continue;
        };
        let differs = |text: &&String| by_fancy_regex(&regex, text) != Some(pattern.captures(text));
        differing.extend(texts.iter().find(differs).map(|text| format!("{source} on {text:?}")));
    }
    assert!(differing.is_empty(), "{}", differing.join("\n"));
}

in_two_sizes!(every_plan_agrees_with_the_backtracker);
fn every_plan_agrees_with_the_backtracker(size: Size) {
    let usual = Options {
        syntax: Syntax::Fancy,
        apis: vec![Api::Accepts, Api::Find, Api::Captures],
        ..Options::default()
    };
    let backtracking = Options { always_simulates: true, ..usual.clone() };
    let sweeping = Options { always_sweeps: true, ..backtracking.clone() };
    for seed in size.seeds(1_000) {
        let Sample { pattern, source, texts } = Sample::new(seed);
        for (way, options) in [&usual, &backtracking, &sweeping].into_iter().enumerate() {
            let mut compiler = Compiler::new(options.clone(), Default::default());
            let program = compiler.load_to_plan(&Input::Pattern(source.clone())).unwrap();
            let plan = compiler.plan(&program, None).unwrap();
            for text in &texts {
                let place = format!("seed {seed}, way {way}: {source} on {text:?}");
                let matches = Interpreter(&program).matches(&plan, text.as_bytes());
                assert_eq!(matches, pattern.captures(text), "{place}");
                let accepts = Interpreter(&program).decide(&plan, text.as_bytes());
                assert_eq!(accepts, Some(pattern.accepts(text)), "{place}");
            }
        }
    }
}

/// The case of one seed, which also picks the API and the plan.
fn random_case(seed: u64) -> Case {
    let sample = Sample::new(seed);
    let pattern = &sample.pattern;
    let rng = &mut Rng::with_seed(!seed);
    let builder = at_level(fancy(&sample.source), LEVELS[rng.usize(..4)]);
    if seed.is_multiple_of(5) {
        let accepts = |text: &str| pattern.accepts(text).to_string();
        return sample.case(builder.api([Api::Accepts]), "accepts", accepts);
    }
    let builder = match rng.u32(..8) {
        0 => simulated(builder, false),
        1 => swept(builder),
        2 => with_kernel(builder, Some(Kernel::Table)),
        3 => with_kernel(builder, Some(Kernel::Match)),
        _ => builder,
    };
    let search = |text: &str| {
        search_answer(&pattern.captures(text), |at| vec![pattern.find_at(text, at)], text)
    };
    if seed % 5 == 1 {
        return sample.case(builder.api([Api::Regex]), "search_by_regex", search);
    }
    sample.case(builder, "search_text", search)
}

in_two_sizes!(emitted_code_agrees_with_the_backtracker);
fn emitted_code_agrees_with_the_backtracker(size: Size) {
    for cases in size.batches(300, random_case) {
        assert_agree(&cases, false);
        if size.is_long() {
            let marks =
                ["history", "sweep", "backtrack: decides", "backtrack: a group", "tried: look"];
            assert_eq!(missing(cases.iter().map(|case| &case.builder), &marks), [""; 0]);
        }
    }
}

/// A case whose answers are those of fancy-regex.
fn fancy_case(pattern: &str, builder: Builder, texts: &[String]) -> Case {
    let regex = fancy_regex::Regex::new(pattern).unwrap();
    let answer = |text: &String| {
        let find_at = |at| vec![regex.find_from_pos(text, at).unwrap().map(|found| found.range())];
        let groups = by_fancy_regex(&regex, text).unwrap();
        (text.clone().into_bytes(), search_answer(&groups, find_at, text))
    };
    Case {
        name: pattern.into(),
        builder,
        asker: "search_text",
        expected: texts.iter().map(answer).collect(),
    }
}

#[test]
fn what_random_patterns_lack_agrees_with_fancy_regex() {
    let patterns = [
        // Rounds that read nothing.
        r"(a|b*)*(?=c)",
        r"(?:(?=(a))|b)+a",
        r"(?>(?:|a)*)b",
        r"(?:(?<= )(?:ab|c))*",
        r"(a?){2,}?(?!a)b",
        // Groups in a look-behind of variable length.
        r"(?<=(a+))b",
        r"(?<=(a+?))b",
        r"(?<=(a)|(cb))b",
        r"(?<=(\w+) (\w{1,2}))c",
        // Prefilters that look at the text of a look-around.
        r"(?<=€я|-)\w+",
        r"(?<=€)\w+(?=-)",
        r"\w+(?= ?€я)",
        // No automaton is small enough.
        r"(?=[ab]*a[ab]{18}[^ab])\w",
        r"(?<=a[ab]{18})(\w)",
        r"(?<!a.{20})(?=(.*)я)a",
    ];
    let rng = &mut Rng::with_seed(1);
    let texts: Vec<_> = (0..40).map(|number| backtracker::text(rng, 4 + 8 * number)).collect();
    let mut cases = Vec::new();
    for pattern in patterns {
        for builder in [fancy(pattern).simd(true), swept(fancy(pattern))] {
            cases.push(fancy_case(pattern, builder, &texts));
        }
    }
    let marks = ["probes: in a look-behind", "backtrack: decides", "history: all the text"];
    assert_eq!(missing(cases.iter().map(|case| &case.builder), &marks), [""; 0]);
    assert_agree(&cases, false);
}

/// A byte that is no UTF-8 must act like `#`, which none of the patterns mentions. Only with `bytes`
/// may a class match it, so the others have no negated class.
#[test]
fn a_byte_that_is_no_character_is_one_that_the_pattern_does_not_mention() {
    let for_text = [r"(?<![ab])a(?![ab])", r"(?<!ab|c)(\w)(?!b+c)", r"(?<=\b[ab]+)(c)(?=(a*))"];
    let for_bytes = [r"(?<=a[^b]+)(.)(?!..c)", r"(?>[^a]+|a.)(?<!c.)", r"(?=(.{2})a).\b"];
    let rng = &mut Rng::with_seed(2);
    let mut text_of =
        |length| (0..length).map(|_| char::from(rng.choice(*b"aabbc #").unwrap())).collect();
    let texts: Vec<String> = (0..40).map(|number| text_of(4 * number)).collect();
    let builders = for_text
        .map(|pattern| (pattern, fancy(pattern)))
        .into_iter()
        .chain(for_bytes.map(|pattern| (pattern, fancy(&format!("(?-u){pattern}")).bytes(true))));
    let mut cases = Vec::new();
    for (pattern, builder) in builders {
        for builder in [builder.clone().simd(true), swept(builder)] {
            let mut case = Case { asker: "search", ..fancy_case(pattern, builder, &texts) };
            let bytes = case.expected.iter_mut().flat_map(|(input, _)| input);
            for byte in bytes.filter(|byte| **byte == b'#') {
                *byte = rng.choice([0xC3, 0xE2, 0xF0, 0xFF]).unwrap();
            }
            cases.push(case);
        }
    }
    assert_agree(&cases, false);
}

#[test]
fn too_many_strings_to_remember_are_blamed_on_the_references() {
    let pattern = r"([a-p])([a-p])([a-p])([a-p])([a-p])\5\4\3\2\1";
    let message = fancy(pattern).limit(Limit::Work, 10).generate().unwrap_err().to_string();
    assert!(message.contains("references to groups are the likely cause"), "{message}");
    assert!(message.contains("pattern:1:36") && message.contains("--max-work"), "{message}");
}

in_two_sizes!(sets_agree_with_the_backtracker);
fn sets_agree_with_the_backtracker(size: Size) {
    let case_of = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let members: Vec<_> =
            (0..1 + seed % 4).map(|_| Generator::pattern(rng, 2, false)).collect();
        let sources: Vec<_> = members.iter().map(|member| member.tree.to_string()).collect();
        let answer = |text: String| {
            let matching = (0..members.len()).filter(|&at| members[at].find_at(&text, 0).is_some());
            let firsts = members
                .iter()
                .enumerate()
                .filter_map(|(at, member)| Some((at, member.find_at(&text, 0)?)));
            let first = firsts.min_by_key(|(_, span)| span.start);
            let answer =
                format!("{} {:?} {first:?}", first.is_some(), matching.collect::<Vec<_>>());
            (text.into_bytes(), answer)
        };
        let builder = Builder::set(&sources).syntax(Syntax::Fancy);
        Case {
            name: format!("{sources:?}"),
            builder: if seed.is_multiple_of(3) { swept(builder) } else { builder },
            asker: "set_in_short",
            expected: (0..20).map(|number| answer(backtracker::text(rng, 2 + number))).collect(),
        }
    };
    for cases in size.batches(80, case_of) {
        assert_agree(&cases, false);
    }
}

#[test]
fn a_whole_input_needs_no_automaton_and_then_has_no_matcher() {
    let pattern = r"(?=[ab]*a[ab]{22}c)[abc]*";
    let outcome = regc(["compile", pattern]);
    assert!(outcome.stderr.contains("no `Matcher`"), "{}", outcome.stderr);
    assert!(!outcome.stdout.contains("Matcher"));
    let whole = fancy_regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
    let texts = ["a", "b"].map(|first| format!("ab{first}{}cab", "b".repeat(22)));
    let main = format!("fn main() {{ print!(\"{{:?}}\", {texts:?}.map(emitted::accepts)); }}");
    let expected = texts.map(|text| whole.is_match(&text).unwrap());
    assert_eq!(expected, [true, false]);
    assert_eq!(build_and_run(&outcome.ok(), &main, false, b"").ok(), format!("{expected:?}"));
}

#[test]
fn checkpoints_that_are_too_large_for_a_cursor_go_on_the_heap() {
    let pattern = r"(?=(a*)(b*)(c*)(.{0,30}))[ab]";
    let builder = swept(fancy(pattern));
    assert!(has(&builder, "alloc") && !has(&fancy(r"(?=(a*))a"), "alloc"));
    assert!(!fancy(r"(?=(a*))a").generate().unwrap().contains("extern crate alloc"));
    assert_agree(&[fancy_case(pattern, builder, &["aabc ba".into()])], false);
}

#[test]
fn languages_with_look_around_can_be_compared_and_listed() {
    let equiv = |left, right| regc(["equiv", "--syntax", "fancy", left, right]).status;
    assert_eq!(equiv("(?=.*a)(?!.*bb)[ab]{2}", "aa|ab|ba"), 0);
    assert_eq!(equiv("(?>a|ab)c?", "ac?"), 0);
    assert_eq!(equiv("[ab]*(?<=ab)", "[ab]*ab"), 0);
    assert_eq!(equiv(r"([ab])c*\1", "ac*a|bc*b"), 0);
    assert_eq!(equiv("a*+a", "a+"), 1);
    assert!(regc(["examples", "(?!ab)[ab]{2}"]).ok().contains("ba"));
}

/// A pattern whose tries read far, and the piece that its input repeats.
struct Hazard {
    pattern: &'static str,
    piece: &'static str,
    /// What the input ends with.
    tail: &'static str,
}

const HAZARDS: [Hazard; 10] = [
    Hazard { pattern: r"\d{1,3}(?=(?:\d{3})*(?!\d))", piece: "1", tail: "" },
    Hazard { pattern: r"a(?=[^z]*z)", piece: "aя", tail: "z" },
    Hazard { pattern: r"a(?!(?:aa|я)*z)", piece: "a", tail: "" },
    Hazard { pattern: r"(?=((?:aa?)+))", piece: "a", tail: "" },
    Hazard { pattern: r"(?<=((?:aa?)+))a", piece: "a", tail: "" },
    Hazard { pattern: r"(?:(?=((?:aa?)+))a)+", piece: "a", tail: "" },
    Hazard { pattern: r"(?:ab|a|b)++(?=c|ad)", piece: "ab", tail: "" },
    Hazard { pattern: r"(?=(?:a|a|b)*a[ab]{18}c)\w", piece: "ab", tail: "" },
    Hazard { pattern: r"(?<!c[ab]{18}a(?:a|b)*)(?=(?:..)*$)\w", piece: "ab", tail: "" },
    Hazard { pattern: r"(?<=b(?:(?=(?:a|a)*$)a)*)(a)(?=(.))", piece: "a", tail: "" },
];

#[test]
fn reads_grow_with_the_input_and_with_its_square_without_the_sweeps() {
    const LENGTHS: [usize; 2] = [2_000, 8_000];
    let modules =
        HAZARDS.iter().enumerate().map(|(at, hazard)| (format!("m{at}"), fancy(hazard.pattern)));
    let library = Builder::modules(modules).generate().unwrap();
    assert!(library.contains("+ SLACK)") && !library.contains("extern crate alloc"));
    let library = library
        .replace(" input.get(", " crate::counted(input).get(")
        .replace("+ SLACK)", "+ SLACK + crate::MORE_SLACK.load(crate::Relaxed))")
        + "use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
        pub static MORE_SLACK: AtomicU64 = AtomicU64::new(0);
        pub static READS: AtomicU64 = AtomicU64::new(0);
        fn counted(input: &[u8]) -> &[u8] { READS.store(READS.load(Relaxed) + 1, Relaxed); input }";
    let block = |(number, Hazard { piece, tail, .. }): (usize, &Hazard)| {
        format!(
            "for count in {LENGTHS:?} {{
                let text = {piece:?}.repeat(count) + {tail:?};
                std::hint::black_box(emitted::m{number}::captures_iter(&text).count());
                println!(\"{{}}\", emitted::READS.swap(0, Relaxed));
            }}"
        )
    };
    let blocks: Vec<_> = HAZARDS.iter().enumerate().map(block).collect();
    let main = format!(
        "use std::sync::atomic::Ordering::Relaxed;
        fn main() {{ {} emitted::MORE_SLACK.store(1 << 40, Relaxed); {} }}",
        blocks.concat(),
        blocks[0],
    );
    let printed = build_and_run(&library, &main, true, b"").ok();
    let reads: Vec<f64> = printed.lines().map(|line| line.parse().unwrap()).collect();
    let growth: Vec<_> = reads.chunks(2).map(|pair| pair[1] / pair[0]).collect();
    let (unguarded, guarded) = growth.split_last().unwrap();
    assert_eq!(guarded.len(), HAZARDS.len());
    // Four times the input has two more bits in its length, and so one more sweep for each layer.
    assert!(guarded.iter().all(|growth| (2.0..5.5).contains(growth)), "{guarded:?}");
    assert!(*unguarded > 15.0, "{unguarded}");
}
