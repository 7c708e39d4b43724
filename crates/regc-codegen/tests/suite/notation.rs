//! Expressions as students write them: course syntax reads them, and the others say something.

use crate::support::regc;

/// What is written, and what it means.
const HABITS: [(&str, &str); 24] = [
    ("(0+1)*01", "(0∪1)*01"),
    ("a+b", "a∪b"),
    ("(a + b)+", "(a∪b)⁺"),
    ("(0U1)*", "(0∪1)*"),
    ("(a|b)* abb", "(a∪b)*abb"),
    ("(a∪b)³", "(a∪b){3}"),
    ("a¹²∪b", "a{12}∪b"),
    ("(a|b)^3", "(a∪b){3}"),
    ("a^{10}b^*", "a{10}b*∪∅"),
    ("a^+|b", "a⁺∪b"),
    ("[(a∪b)a]*", "((a∪b)a)*"),
    ("[a+b]*a", "(a∪b)*a"),
    ("{0,1}*1{0,1}", "(0∪1)*1(0∪1)"),
    ("a∨b", "a∪b"),
    ("a•b", "a∘b"),
    ("(a∪eps)b", "(a∪ε)b"),
    ("(a|lambda)b", "(a∪ε)b"),
    ("(a∪∈)b", "(a∪ε)b"),
    ("a∪φ", "a∪∅"),
    ("(𝑎∪𝑏)∗", "(a∪b)*"),
    ("𝐚𝟎ℎ*", "a0h*∪∅"),
    ("（a｜b）＊", "(a∪b)*"),
    (r"$\left(a \cup b\right)^{*} \cdot \varepsilon$", "(a∪b)*"),
    ("(a∪b).a", "(a∪b)a"),
];

#[test]
fn course_syntax_reads_each_habit_and_auto_never_misreads_one_in_silence() {
    for (written, meant) in HABITS {
        let outcome = regc(["equiv", "--syntax=course", written, meant]);
        assert_eq!(
            (outcome.stdout, outcome.stderr),
            ("equal\n".into(), String::new()),
            "{written}"
        );
        assert!(regc(["stats", written]).stderr.contains("--syntax course"), "{written}");
        let compared = regc(["equiv", written, meant]);
        assert!(
            compared.status != 1 || compared.stderr.contains("the two are equal if the first"),
            "{written}: {compared:?}"
        );
    }
}

#[test]
fn a_known_alphabet_tells_symbols_from_signs() {
    for (alphabet, written, meant) in [
        ("ab", "(a u b)e", "[ab]"),
        ("ACGU", "AUG+C", "A[U]G∪C"),
        ("01", "0^21", "001"),
        ("ab", "a^12", "a{12}"),
        ("01", "0{0,1}", "00∪01"),
        ("+.1", "+1.1", "[+]1[.]1"),
        ("ab", "(a or b)* - a* & ~b", "((a∪b)*∖a*)∩¬b"),
        ("ab", r"\bigl(a \lor b\bigr)^\star \ \phi", "(a∪b)*"),
        ("ab-&", "a-b&a", "a[-]b[&]a"),
    ] {
        regc(["equiv", "--syntax=course", "--alphabet", alphabet, written, meant]).ok();
    }
    assert!(regc(["stats", "--syntax=course", "0^21"]).refused().contains("where this power ends"));
    assert!(regc(["stats", "--syntax=course", r"\d"]).refused().contains("regex syntax"));
}

#[test]
fn patterns_keep_their_meaning_and_plain_ones_get_no_note() {
    for (pattern, string) in
        [("(0+1)*01", "00101"), ("(a∪b)³", "a³"), ("a∪φ", "φ"), ("(0U1)*", "0U1"), ("a∪eps", "eps")]
    {
        regc(["match", pattern, string]).ok();
    }
    for pattern in [
        "a+b+",
        "(a|b)+c",
        r"\d+x",
        "[a-z]+@[a-z]+",
        "^a+b$",
        "GET|PUT",
        "foo bar",
        "hello+world",
        "[+*]1",
        "steps*",
        "(ab∪aba)*",
        "AUG∪C",
    ] {
        assert_eq!(regc(["stats", pattern]).stderr, "", "{pattern}");
    }
    assert_eq!(regc(["equiv", "a*b", "b"]).stderr, "");
}

#[test]
fn what_is_printed_in_course_syntax_reads_back() {
    let pattern = r"[e][p][s]∪a[U]b∪a[,]b∪[φ][𝑎]∪[!]";
    let shown = regc(["show", "--syntax=course", "--format=regex", pattern]).ok();
    regc(["equiv", "--syntax=course", pattern, shown.trim_end()]).ok();
}

#[test]
fn a_guessed_alphabet_is_pointed_out() {
    let note = |args: &[&str]| regc([args, &["--syntax=textbook"]].concat()).stderr;
    assert!(note(&["match", "Σ*1Σ*", "010"]).contains("Σ is taken to be {1}"));
    assert!(
        note(&["trace", "Σ*ab", "cab"])
            .contains("{a,b}, the symbols that the pattern mentions, so it lacks `c`")
    );
    assert_eq!(
        note(&["match", "Σ*ab", "aab"])
            + &note(&["match", "--alphabet=01", "Σ*1Σ*", "010"])
            + &note(&["match", "a*", "b"]),
        ""
    );
}

#[test]
fn explain_keeps_the_shape_of_a_plain_regex() {
    let body = |pattern: &str| regc(["explain", pattern]).ok().replace(pattern, "");
    assert_eq!(body("(0|1)*01"), body("(0∪1)*01"));
    assert_eq!(body("ab|ac?"), body("ab∪ac?"));
    // A lazy `+?` is no optional repeat.
    assert!(body("a+?").contains("The minimal DFA has 2 states"));
}

#[test]
fn rejected_examples_prefer_the_symbols_of_the_pattern() {
    assert_eq!(regc(["examples", "--rejected", "-n6", "(0|1)*01"]).ok(), "ε\n0\n1\n00\n10\n11\n");
    assert_eq!(regc(["examples", "--rejected", "-n3", "0+"]).ok(), "ε\na\nb\n");
}

#[test]
fn the_shortest_expression_of_the_stages_is_shown() {
    for pattern in ["(a∪b)*a(a∪b)(a∪b)", "(a∪b∪aa∪ab)*"] {
        let length = |flags: &[&str]| {
            regc([&["show", "--format=regex", pattern], flags].concat()).ok().chars().count()
        };
        let each = ["--stage=nfa", "--stage=dfa", "--stage=min"].map(|stage| length(&[stage]));
        assert!(
            each[0] != each[2] && Some(length(&[])) == each.into_iter().min(),
            "{pattern}: {each:?}"
        );
    }
}
