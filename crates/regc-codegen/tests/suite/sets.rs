//! `--api set` against the `regex` crate.

use fastrand::Rng;
use regc_codegen::internals::simulated;
use regc_codegen::{Builder, Syntax};
use regex_automata::{meta, util::syntax};

use crate::support::emitted::{Case, assert_agree};
use crate::support::plans::{LEVELS, at_level, missing};
use crate::support::random::{self, Grammar};
use crate::support::size::Size;
use crate::support::{Scratch, regc};

fn case(members: &[String], bytes: bool, inputs: &[Vec<u8>]) -> Case {
    let union = meta::Regex::builder()
        .syntax(syntax::Config::new().utf8(!bytes))
        .configure(meta::Config::new().utf8_empty(!bytes).nfa_size_limit(None))
        .build_many(members)
        .unwrap();
    let text_set =
        (!bytes).then(|| regex::RegexSetBuilder::new(members).size_limit(1 << 28).build().unwrap());
    let bytes_set = bytes.then(|| regex::bytes::RegexSet::new(members).unwrap());
    let ask = |input: &Vec<u8>| {
        let text = String::from_utf8_lossy(input);
        let (input, answers) = match (&text_set, &bytes_set) {
            (Some(set), _) => (text.as_bytes(), probe_set!(set, &text[..])),
            (_, set) => (&input[..], probe_set!(set.as_ref().unwrap(), &input[..])),
        };
        let found: Vec<_> = union
            .find_iter(input)
            .map(|found| (found.pattern().as_usize(), found.range()))
            .collect();
        (input.to_vec(), format!("{answers} {found:?}"))
    };
    Case {
        name: format!("{:.400} (bytes: {bytes})", format!("{members:?}")),
        builder: Builder::set(members).syntax(Syntax::Regex).bytes(bytes),
        asker: if bytes { "bytes_set" } else { "text_set" },
        expected: inputs.iter().map(ask).collect(),
    }
}

fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let bytes = seed.is_multiple_of(4);
    let grammar = Grammar { bytes, assertions: rng.bool(), lazy: true };
    // Members that begin with a rare byte get a filter.
    let head = random::pick(rng, &["", "", "0", "[0k]"]);
    let members: Vec<_> = (0..seed % 7)
        .map(|_| head.to_string() + &grammar.pattern(rng, 2) + &grammar.pattern(rng, 1))
        .collect();
    let inputs: Vec<_> = (0..20).map(|number| random::input(rng, 1 + 3 * number)).collect();
    let case = case(&members, bytes, &inputs);
    let planned = at_level(case.builder, LEVELS[rng.usize(..4)]);
    let builder = if rng.bool() { simulated(planned, rng.bool()) } else { planned };
    Case { builder, ..case }
}

in_two_sizes!(random_sets_agree_with_regex);
fn random_sets_agree_with_regex(size: Size) {
    for cases in size.batches(70, random_case) {
        if size.is_long() {
            let builders = cases.iter().map(|case| &case.builder);
            assert_eq!(missing(builders, &["probes", "checked", "simulated"]), [""; 0]);
        }
        assert_agree(&cases, false);
    }
}

in_two_sizes!(hundreds_of_members_agree_with_regex);
fn hundreds_of_members_agree_with_regex(size: Size) {
    let rng = &mut Rng::with_seed(0);
    let words: Vec<String> =
        (0..300).map(|_| (0..rng.usize(2..7)).map(|_| rng.lowercase()).collect()).collect();
    let word = |rng: &mut Rng| &words[rng.usize(..words.len())];
    let shapes = [
        "A",
        r"\bA\b",
        "A.*B",
        r"^\s*A",
        r"(?i)A\s+B$",
        r"(\w+)-A",
        "A.{0,40}B.{9}",
        r"(?:A|B)\d{2,}",
    ];
    let members: Vec<_> = (0..300)
        .map(|_| random::pick(rng, &shapes).replace('A', word(rng)).replace('B', word(rng)))
        .collect();
    let mut piece =
        |_| word(rng).clone() + random::pick(rng, &["", " ", " ", "-", "12", "я", "\n"]);
    let inputs: Vec<_> =
        (0..80).map(|count| (0..count * 3).map(&mut piece).collect::<String>().into()).collect();
    let inputs = size.sample(10, inputs);
    let cases = [case(&members, false, &inputs), case(&words, false, &inputs)];
    assert_eq!(missing([&cases[0].builder], &["checked", "simulated"]), [""; 0]);
    assert_eq!(missing([&cases[1].builder], &["overlapping", "checked"]), ["checked"]);
    assert_agree(&cases, false);
}

#[test]
fn each_line_of_a_file_is_a_member() {
    let scratch = Scratch::new();
    let file =
        scratch.file("kinds.re", "# The kinds\r\n(?x) (?<n>\\d) +\r\n\r\n(?<n>[a-z])$\r\n^#\r\n");
    assert_eq!(
        regc(["match", "--api=set", "-f", &file, "1a"]).ok(),
        "in \"1a\"\n  0: (?x) (?<n>\\d) +\n  1: (?<n>[a-z])$\n"
    );
    assert_eq!(regc(["match", "--api=set", "-f", &file, "-"]).status, 1);
    assert!(regc(["compile", "--api=set,captures", "-f", &file]).refused().contains("no groups"));
    assert!(
        regc(["compile", "--api=set", "-f", &scratch.file("bad.re", "a\nb(\n")])
            .refused()
            .contains("bad.re:2:2")
    );
    assert!(
        regc(["compile", "--api=set", "-f", &scratch.file("a.fa", "")])
            .refused()
            .contains("only patterns")
    );
}
