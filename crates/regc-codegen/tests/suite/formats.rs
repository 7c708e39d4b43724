//! Automata as people save them.

use regc_codegen::internals::{Compiler, Input};
use regc_codegen::{Builder, FileKind};

use crate::support::{Outcome, Scratch, regc};

/// The strings over 0 and 1 that end in 1.
const LANGUAGE: &str = "(0∪1)*1";
/// Each is that language.
const FILES: [&str; 29] = [
    "start: p\naccept: q\np 0 p\np 1 q\nq 0 p\nq 1 q\n",
    "Exercise 3, by Ann\nStart state: p\nFinal states: {q}\nTransitions:\np 0,1 p\np 1 q\n",
    "Q = {p, q}\nΣ = {0, 1}\nq0 = p\nF = {q}\nδ(p, 0) = p, δ(p, 1) = {p, q}\nδ(q, 0) = ∅\n",
    "M = (Q, Σ, δ, s, F)\ns = p\nF = {q}\nδ = {(p,0,p), (p,1,p),\n ((p,1),q)}\n",
    "start: p\naccept: q\ndelta (p,0) -> p\n(p, 1) → p\nd(p,1)=q;\n",
    "start: p\naccept: q\np -0,1-> p\np --1--> q\n",
    "start: p\naccept: q\np, 0 -> p\np 1 -> p\np -> q : 1\n",
    "start: p\naccept: q\nfrom,symbol,to\np,0,p\np,1,p\np,1,q\n",
    "alphabet: 0 1\nstart: p\naccept: q\np Σ p\np 1 q\n",
    "state,0,1\n->p,p,q\n*q,p,q\n",
    "\u{FEFF}Sheet 1;;\r\n;;\r\n;0;1\r\n→p;p;q\r\n*q;p;q\r\n",
    "\"δ\",\"0\",\"1\"\n\"'->p\",\"p\",\"p, q\"\n\"*q\",\"\",\"\"\n",
    "state,0,1,start,accepting\np,p,q,yes,\nq,p,q,no,yes\n",
    "state,0,1,meaning\n->p,p,q,no 1 yet\n*q,p,q,ends in 1\n",
    "```dot\ndigraph { start -> p; q [shape=doublecircle]; p -> p [label=\"0,1\"]; p -> q [label=1] }\n```\n",
    ",,0,1\n->,p,p,q\n*,q,p,q\n",
    "\t0\t1\tε\n->p\tp\t{p,q}\t-\nq\t\t\tr\n*r\n",
    "# Answer\n\nMy table:\n\n| δ | 0 | 1 |\n|:--|---|---|\n| → `p` | `p` | `q` |\n| \\*q | p | **q** |\n\nThat is all.\n",
    "δ | 0 | 1\n--|---|--\n->p | p | q\n*q | p | q\n",
    "Exercise 2\n      0    1\n -> p  p    q\n  * q  p    q\n",
    "State | 0 1\n------+----\n>A | A B\nB* | A B\n",
    "start: p\naccept: q\n0 1\np {p} {p, q}\nq ∅ ∅\n",
    "start: p\naccept: q\n0 1 ε\np p q -\nq p q -\n",
    "// mine\ndigraph M { rankdir=LR; node [shape=doublecircle]; q; node [shape=circle];\n\"\" [shape=none]; \"\" -> p;\np -> p [label=\"0\\n1\"]; p -> r [label=<1>]; r -> q [label=\"&epsilon;\"] }",
    "strict digraph { start -> 0; 1 [peripheries=2, label=\"q₁\"]; edge [label=1]; {0 1} -> 1:n; 0, 1 -> 0 [label=0] }",
    "0 0 0\n0 0 1\n0 1 <eps>\n1 2 1\n2\n",
    "5\t5\t0\t0\n5\t5\t1\t1\n5\t6\t@0@\t@0@\n6\t7\t1\t1\t0.0\n7\t0.0\n",
    r#"{"states": ["p", "q", "r"], "input_symbols": ["0", "1"], "initial_state": "p", "final_states": ["r"],
        "transitions": {"p": {"0": ["p"], "1": ["p", "q"]}, "q": {"": ["r"]}, "r": {}}}"#,
    r#"<structure type="editor_panel"><structure type="fsa"><structure type="transition_set">
        <fsa_trans><input>0</input><from><id>4</id></from><to><id>4</id></to></fsa_trans>
        <fsa_trans><input>1</input><from><id>4</id></from><to><id>4</id></to></fsa_trans>
        <fsa_trans><input>1</input><from><id>4</id></from><to><id>2</id></to></fsa_trans></structure>
        <structure type="start_state"><state><name>p</name><id>4</id></state></structure>
        <structure type="state_set"><state><name>p</name><id>4</id></state><state><name>q</name><id>2</id></state></structure>
        <structure type="final_states"><state><name>q</name><id>2</id></state></structure></structure></structure>"#,
];

fn compared(name: &str, content: &str, rest: &[&str]) -> Outcome {
    let scratch = Scratch::new();
    regc([&["equiv", "-f", &scratch.file(name, content)], rest].concat())
}

#[track_caller]
fn assert_is(name: &str, content: &str, pattern: &str, warning: &str) {
    let outcome = compared(name, content, &["--", pattern]);
    let is_as_said = if warning.is_empty() {
        outcome.stderr.is_empty()
    } else {
        outcome.stderr.contains(warning)
    };
    assert!(
        outcome.status == 0 && is_as_said,
        "{name}:\n{content}\n{}{}",
        outcome.stderr,
        outcome.stdout
    );
}

#[test]
fn each_format_is_told_by_its_content() {
    for (content, name) in
        FILES.into_iter().flat_map(|content| ["hw.txt", "hw.fa", "hw"].map(|name| (content, name)))
    {
        assert_is(name, content, LANGUAGE, "");
    }
}

#[test]
fn damaged_files_get_an_answer_or_an_error() {
    for (seed, content) in FILES.into_iter().enumerate() {
        let rng = &mut fastrand::Rng::with_seed(seed as u64);
        for _ in 0..300 {
            let mut chars: Vec<_> = content.chars().collect();
            for _ in 0..rng.usize(1..4) {
                let at = rng.usize(..chars.len() - 2);
                let other = rng.choice(Vec::from_iter("\n\t ,;|(){}[]\"'\\<>-*=:#δ→é".chars()));
                chars.splice(at..at + rng.usize(..3), other.filter(|_| rng.bool()));
            }
            let file = Input::File { name: "hw".into(), bytes: String::from_iter(chars).into() };
            let loaded = Compiler::new(Default::default(), Default::default()).load(&file);
            assert!(
                loaded.err().is_none_or(|error| error.to_string().contains("help: ")),
                "{file:?}"
            );
        }
    }
}

#[test]
fn what_could_be_read_otherwise_keeps_its_meaning() {
    assert_is("words.txt", "start:\nfinal\n", "start:|final", "");
    assert_is("words.csv", "ab\ncd\n", "ab|cd", "");
    assert_is("a.fa", "start: S\naccept: F\nS = Q\nQ = F\nF : F\n", "==:*", "");
    assert_is("a.fa", "start: 0\naccept: 1\n1 0 1\n0 0 0\n0 1 1\n", "0*10*", "");
    assert_is("a.fa", "start: s\naccept: b\ns a b\n0 0 0\n", "a", "");
    assert_is("a.fa", "start: (p)\naccept: ->\n(p) ( d\nd ( (p) ->\n", r"(\(\()+", "");
    assert_is("a.fa", "alphabet: Σ a\nstart: p\naccept: q\np Σ q\n", "[Σ]", "");
}

#[test]
fn doubt_and_slips_get_a_warning() {
    assert_is(
        "hw.txt",
        "p a q\nq b p\n",
        "p a q|q b p",
        "looks like an automaton with no start state",
    );
    assert_is("a.fa", "start: p\naccept: q\np a b q\n", "a", "put a comma between the two");
    assert_is("a.fa", "start: q0\naccept: q1\nq0 a q1\nq1 b qO\n", "a", "it differs from `q0`");
    assert_is("a.fa", "start: p\naccept: q\np Σ q\n", "[Σ]", "is not any symbol");
    assert_is("a.csv", ",a\n->p,p\n", "∅", "no state accepts");
    assert_is("a.att", "0 1 0\n1\n", "0", "takes it for ε");
    for (name, content, cause) in [
        ("a.csv", ",a,b\np,p,q\n*q,p,q\n", "no start state"),
        ("a.csv", ",a,b\n->p,p,Q\n*q,p,q\n", "there is no state `Q`"),
        ("a.fa", "  a b\n->p p q\n*q p\n", "no row with a name and 2 cells"),
        ("a.csv", ",a,other\n->p,p,q\n*q,p,q\n", "`other` is not one symbol"),
        ("a.dot", "digraph { s [shape=point]; s -> p; p -> q }", "no label"),
        ("a.att", "0 1 a b\n1\n", "transducer"),
    ] {
        let message = compared(name, content, &["a"]).refused();
        assert!(message.contains(cause), "{content}\n{message}");
    }
}

#[test]
fn from_decides() {
    compared("a.fa", "a\nb\n", &["--from=pattern", "a|b"]).ok();
    let numbers = "start: 0\naccept: 2\n0 1 2\n0 0 1 2\n1 1 1 1\n2 1 1 1\n";
    assert!(compared("a.fa", numbers, &["0*2"]).stderr.contains("--from table"));
    compared("a.fa", numbers, &["--from=table", "0*2"]).ok();
    assert!(compared("a.txt", "abc\n", &["--from=dot", "a"]).refused().contains("invalid DOT"));
    let scratch = Scratch::new();
    let builder = Builder::file(scratch.file("a.json", "a\nb\n"));
    assert!(builder.generate().is_err() && builder.from(FileKind::Pattern).generate().is_ok());
}

fn with_label(label: &str) -> String {
    let states =
        r#"<state id="7" name="q"><initial/></state><state id="30" name="q"><final/></state>"#;
    format!(
        "<structure><type>fa</type>{states}<transition><from>7</from><to>30</to>{label}</transition></structure>"
    )
}

#[test]
fn jflap_labels_are_read_as_jflap_runs_them() {
    assert_is("a.jff", &with_label(""), "()", "");
    for (label, pattern, warning) in [
        ("", "()", ""),
        ("ab", "ab", ""),
        ("&lt;", "<", ""),
        ("[0-9]", "[0-9]", ""),
        ("[[-[]", r"\[", ""),
        ("[a-zA-Z]", "[a-z]", "the range from `a` to `z`"),
        ("[abd]", "[a-d]", "the range from `a` to `d`"),
        ("x[0-3]", "[0-3]", "the range from `0` to `3`"),
        ("[9-0]", "∅", "the range from `9` to `0`"),
        ("[", r"\[", "cannot run"),
        (r"[\u{0}-\u{60}]", r"[\x00-\x60]", "cannot run"),
        ("a,b", "a,b", "--jflap-commas"),
        ("a+b", r"a\+b", "one string of 3"),
        ("a|b", r"a\|b", "one string of 3"),
        ("0..9", r"0\.\.9", "one string of 4"),
        ("0-9", "0-9", "one string of 3"),
    ] {
        assert_is("a.jff", &with_label(&format!("<read>{label}</read>")), pattern, warning);
    }
}

#[test]
fn only_what_jflap_runs_alike_is_written() {
    let written = |args: &[&str]| regc([&["show", "--format=jff"], args].concat());
    assert!(written(&["a[^b]"]).refused().contains("--alphabet"));
    for (args, labels) in [
        (&["--alphabet=ab", "a[^b]", "--partial"][..], &["a", "a"][..]),
        (&[r"a\[b"], &["a", "[[-[]", "b"]),
        (&[r"[\t𝑎-𝑏x-z]"], &["&#9;", "[x-z]", "𝑎", "𝑏"]),
    ] {
        let text = written(args).ok();
        let found: Vec<_> = regex::regex!("<read>(.*)</read>")
            .captures_iter(&text)
            .map(|read| read[1].to_string())
            .collect();
        assert_eq!(found, labels);
    }
}

/// Whether JFLAP 7 accepts `input` with the file `jff`. It takes no ε-closure after a range.
fn jflap_accepts(jff: &str, input: &str) -> bool {
    let transition = regex::regex!("<from>(.*)</from><to>(.*)</to><read>(.*)</read>");
    let transitions: Vec<[&str; 3]> =
        transition.captures_iter(jff).map(|found| found.extract().1).collect();
    let marked = |mark: &str| -> Vec<&str> {
        let lines = jff.lines().filter(|line| line.contains(mark));
        lines.map(|line| line.split('"').nth(1).unwrap()).collect()
    };
    let close = |states: &mut Vec<_>| {
        while let Some([_, to, _]) = transitions.iter().find(|[from, to, read]| {
            read.is_empty() && states.contains(from) && !states.contains(to)
        }) {
            states.push(*to);
        }
    };
    let mut states = marked("<initial/>");
    close(&mut states);
    for symbol in input.chars() {
        let mut after_range = Vec::new();
        let mut after_symbol = Vec::new();
        for [_, to, read] in transitions.iter().filter(|[from, ..]| states.contains(from)) {
            match Vec::from_iter(read.chars())[..] {
                ['[', low, '-', high, ']'] if (low..=high).contains(&symbol) => {
                    after_range.push(*to)
                }
                [only] if only == symbol && only != '[' => after_symbol.push(*to),
                _ => {}
            }
        }
        close(&mut after_symbol);
        states = [after_symbol, after_range].concat();
    }
    marked("<final/>").iter().any(|state| states.contains(state))
}

#[test]
fn jflap_runs_a_range_before_an_empty_transition() {
    for (pattern, accepted, rejected, has_range) in [
        ("[0-9]*x", "409x", "40", false),
        (r"\[*x", "[[x", "[", true),
        ("[A-z]*0", "A[z0", "A[", true),
        ("[一-龥]*x", "中文x", "中", true),
    ] {
        let jff = regc(["show", "--stage=nfa", "--format=jff", pattern]).ok();
        assert!(jflap_accepts(&jff, accepted) && !jflap_accepts(&jff, rejected), "{jff}");
        assert_eq!(jff.contains("<read>["), has_range, "{jff}");
        assert_is("a.jff", &jff, pattern, "");
    }
    let then_empty = "<read>[0-9]</read></transition><transition><from>30</from><to>7</to>";
    assert_is("a.jff", &with_label(then_empty), "[0-9]+", "right after a range");
}

#[test]
fn jflap_expressions_and_regular_grammars_are_read() {
    let expression = |text: &str| {
        format!("<structure><type>re</type><expression>{text}</expression></structure>")
    };
    assert_is("a.jff", &expression("(0+1)*1+!"), "(0∪1)*1∪ε", "");
    assert_is("a.jff", &expression("a|b"), r"a\|b", "as a symbol");
    let grammar = |rules: &str| {
        let rule = |rule: &str| {
            format!(
                "<production><left>{}</left><right>{}</right></production>",
                &rule[..1],
                &rule[2..]
            )
        };
        format!(
            "<structure><type>grammar</type>{}</structure>",
            rules.split(' ').map(rule).collect::<String>()
        )
    };
    assert_is("a.jff", &grammar("T>0T T>1T T>10A A>B B>"), "(0∪1)*10", "");
    assert_is("a.jff", &grammar("S>A10 A>A0 A>A1 A>ab"), "ab(0∪1)*10", "");
    assert_is("a.jff", &grammar("S>aB S>b"), "b", "`B` has no production");
    for rules in ["S>aSb S>", "S>aA A>Sb A>"] {
        assert!(compared("a.jff", &grammar(rules), &["a"]).refused().contains("not regular"));
    }
}

#[test]
fn stats_and_equiv_answer_in_json() {
    let scratch = Scratch::new();
    let json =
        |args: &[&str]| serde_json::from_str::<serde_json::Value>(&regc(args).stdout).unwrap();
    for (content, expected) in [
        (FILES[0], [true, true]),
        (FILES[1], [false, false]),
        ("start: p\naccept: q\np a q\n", [true, false]),
        ("start: p\naccept: p\np a p\np ε p\n", [false, true]),
    ] {
        let stats = json(&["stats", "--json", "-f", &scratch.file("a.fa", content)]);
        assert_eq!([&stats["deterministic"], &stats["complete"]], expected, "{content}");
    }
    let expected = serde_json::json!({"equal": false, "only_in_first": "ab", "only_in_second": "a", "cut_short": false, "holds_with": "--syntax course"});
    assert_eq!(json(&["equiv", "--json", "a+b", "a|b"]), expected);
    assert_eq!(json(&["equiv", "--json", "--subset", "a", "a*"])["subset"], true);
}
