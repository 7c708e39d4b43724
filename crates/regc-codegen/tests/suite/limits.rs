//! Huge sources get an answer or a short refusal, in a bounded address space.

use std::process::Command;

use crate::support::size::Size;
use crate::support::{Outcome, REGC, Scratch, regc, run};

/// Runs regc with at most `mib` of address space, where the system can enforce that.
fn capped(mib: usize, args: &[&str]) -> Outcome {
    if !cfg!(target_os = "linux") {
        return regc(args);
    }
    run(
        Command::new("sh")
            .args(["-c", &format!(r#"ulimit -v {}; exec "$@""#, mib * 1_024), "sh", REGC])
            .args(args),
        b"",
    )
}

#[track_caller]
fn assert_names_limit(outcome: Outcome, flag: &str) {
    let message = outcome.refused();
    assert!(message.contains(flag) && message.len() < 1_500, "{message}");
}

in_two_sizes!(what_must_compile_does);
fn what_must_compile_does(size: Size) {
    let scratch = Scratch::new();
    let out = scratch.path("out.rs");
    for word_count in size.sample(2, [10_000_u64, 100_000]) {
        let words: Vec<_> = (0..word_count)
            .map(|number| format!("{:x}", number.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 28))
            .collect();
        let list = scratch.file("words.re", words.join("|"));
        capped(2_048, &["compile", "--api=accepts,find,captures", "-o", &out, "-f", &list]).ok();
        assert_eq!(
            capped(2_048, &["match", "-f", &list, &words[777], "g"]).stdout,
            format!("accept \"{}\"\nreject \"g\"\n", words[777])
        );
    }
    capped(2_048, &["compile", "--api=accepts,find,captures", "-o", &out, r"\pL{1000}"]).ok();
    if !size.is_long() {
        return;
    }
    // Each DFA of these would take all the work that there is.
    for pattern in
        ["((a?){100}){100}b", "(?:[ab]?){20000}a[ab]{30}", r"(?:(?:(a)|b|\b)*?c?){3000}a.{30}"]
    {
        capped(2_048, &["compile", "--api=accepts,find,captures", pattern, "-o", &out]).ok();
    }
    capped(1_024, &["compile", "--dfa-only", "[ab]*a[ab]{19}", "-o", &out]).ok();
    assert!(
        capped(2_048, &["stats", "--json", "(a?){5000}a{5000}"])
            .ok()
            .contains("\"min_states\": 10001")
    );
}

#[test]
fn deep_sources_are_refused_at_the_nesting_limit() {
    let scratch = Scratch::new();
    let nested = |core: &str| "(".repeat(100_000) + core + &")".repeat(100_000);
    let chain: String =
        (0..5_000).map(|number| format!("d{number} = '(?&d{})'\n", number + 1)).collect();
    for text in [
        nested("a"),
        nested("a∪b"),
        format!("a{}", "*".repeat(200_000)),
        format!("b∪a{}", "*".repeat(200_000)),
        "¬".repeat(200_000) + "∅",
        ["a"; 50_000].join("∩"),
    ] {
        assert_names_limit(
            capped(1_024, &["compile", "-f", &scratch.file("deep.re", text)]),
            "--max-nesting",
        );
    }
    assert!(
        capped(1_024, &["compile", "-f", &scratch.file("deep.toml", format!("[define]\n{chain}"))])
            .refused()
            .contains("--max-nesting")
    );
    for (name, opener) in [("deep.json", "["), ("deep.jff", "<a>"), ("deep.toml", "a={")] {
        assert!(
            capped(1_024, &["compile", "-f", &scratch.file(name, opener.repeat(200_000))])
                .refused()
                .len()
                < 2_000
        );
    }
    // With the limit raised, the stack grows to match.
    let raised = scratch.file("raised.re", "(b|".repeat(3_000) + "a" + &")*".repeat(3_000));
    regc(["match", "--max-nesting=20000", "-f", &raised, "ab"]).ok();
}

#[test]
fn exponential_sources_are_refused_by_every_command() {
    let scratch = Scratch::new();
    assert_names_limit(
        capped(1_024, &["compile", "--dfa-only", "[ab]*a[ab]{40}"]),
        "--max-dfa-states",
    );
    assert_names_limit(capped(1_024, &["compile", "((a{1000}){1000}){1000}"]), "--max-nfa-states");
    assert_names_limit(
        capped(2_048, &["compile", "--dfa-only", "--api=captures", "(a?){5000}a{5000}"]),
        "--max-",
    );
    assert_names_limit(
        capped(2_048, &["show", "--stage=min", "--format=regex", "[ab]*a[ab]{8}"]),
        "--max-",
    );

    let pattern = "[ab]*a[ab]{40}";
    let lexer = scratch.file("a.toml", "[[token]]\nname = 'A'\npattern = '[ab]*a[ab]{40}'");
    let commands: [&[&str]; 10] = [
        &["compile", "--api=find", pattern],
        &["compile", "--api=captures", pattern],
        &["compile", "-f", &lexer],
        &["compile", "¬((a∪b)*a(a∪b){40})"],
        &["show", "--stage=dfa", pattern],
        &["stats", pattern],
        &["match", pattern, "a"],
        &["explain", pattern],
        &["equiv", pattern, pattern],
        &["examples", pattern],
    ];
    for command in commands {
        let message = regc([command, &["--max-dfa-states=5000"]].concat()).refused();
        assert!(
            message.contains("--max-dfa-states") && message.contains("this repetition"),
            "{message}"
        );
    }
}

#[test]
fn each_limit_has_its_flag() {
    let laughs: String =
        (0..60).map(|number| format!("d{} = '(?&d{number})(?&d{number})'\n", number + 1)).collect();
    let scratch = Scratch::new();
    assert!(
        capped(
            2_048,
            &["compile", "-f", &scratch.file("a.toml", format!("[define]\nd0 = 'ab'\n{laughs}"))]
        )
        .refused()
        .contains("--max-")
    );
    for flag in [
        "--max-nesting",
        "--max-nfa-states",
        "--max-dfa-states",
        "--max-memory",
        "--max-work",
        "--max-output",
    ] {
        assert_names_limit(regc(["compile", "--dfa-only", "([ab]*)a[ab]{15}", flag, "1"]), flag);
    }
}

#[test]
fn a_search_whose_tries_are_long_stays_linear() {
    // Tried from each position in turn, this would take 10¹¹ steps.
    let line = "ab".repeat(300_000) + " x";
    let found = run(
        &mut crate::support::regc_command(["match", "--api=find", "a[ab]{20}.*z|x"]),
        line.as_bytes(),
    )
    .ok();
    assert!(found.ends_with("\n  600001..600002 \"x\"\n"));
}
