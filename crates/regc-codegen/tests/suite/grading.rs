//! `regc grade`.

mod wrapping;

use serde_json::{Value, json};

use crate::support::{Scratch, regc, regc_command, run};

const REFERENCE: &str = "(0∪1)*01";
const MINIMAL: &str = "state,0,1\n->p,q,p\nq,q,r\n*r,q,p\n";

/// A class that has handed in `files`, each with its name and content.
fn class(files: &[(&str, &[u8])]) -> Scratch {
    let scratch = Scratch::new();
    for (name, content) in files {
        std::fs::create_dir_all(scratch.0.path().join("class").join(name).parent().unwrap())
            .unwrap();
        scratch.file(&format!("class/{name}"), content);
    }
    scratch
}

/// The grade of each of `answers`.
fn grades(reference: &str, answers: &[&str], flags: &[&str]) -> Vec<Value> {
    let names: Vec<_> = (0..answers.len()).map(|number| format!("{number:02}/hw.txt")).collect();
    let scratch = class(
        &names
            .iter()
            .zip(answers)
            .map(|(name, answer)| (&name[..], answer.as_bytes()))
            .collect::<Vec<_>>(),
    );
    let report = regc(
        [&["grade", reference, "--format=json", "--submissions", &scratch.path("class")], flags]
            .concat(),
    )
    .ok();
    serde_json::from_str(&report).unwrap()
}

fn verdicts(grades: &[Value]) -> Vec<&str> {
    grades.iter().map(|grade| grade["verdict"].as_str().unwrap()).collect()
}

#[test]
fn a_right_answer_is_correct_however_it_is_written() {
    let answers = [
        "(0+1)*01",
        " (0 + 1)* 0 1\r\n",
        "(0 u 1)^* .0.1",
        "# by Ann\nName: Ann\nL(M) = {0,1}*\n  01",
        "1*0+1(1*0+1)*",
        "(1*0+)+1",
        "^[01]*01$",
        "Σ*01",
        "(0+1+e)*01",
        MINIMAL,
        "start: p\naccept: r\np 0,1 p\np 0 q\nq 1 r\n",
        "<structure><type>re</type><expression>(0+1)*01</expression></structure>",
    ];
    for (grade, answer) in grades(REFERENCE, &answers, &[]).iter().zip(answers) {
        let expected = json!({"file": grade["file"], "verdict": "correct", "wrongly_accepts": null, "wrongly_rejects": null, "score": 1.0, "message": "Correct."});
        assert_eq!(*grade, expected, "{answer}");
    }
}

#[test]
fn a_wrong_answer_gets_its_shortest_mistakes_and_a_score_by_how_near_it_is() {
    let grades = grades(
        REFERENCE,
        &["(0+1)(0+1)*01", "(0∪1)*1", "(0∪1)*", "(a∪b)*ab", "(0∪1)*01∪0{50}"],
        &[],
    );
    assert_eq!(verdicts(&grades), ["wrong"; 5]);
    let mistakes: Vec<_> = grades
        .iter()
        .map(|grade| json!([grade["wrongly_accepts"], grade["wrongly_rejects"]]))
        .collect();
    assert_eq!(
        json!(mistakes),
        json!([[null, "01"], ["1", null], ["", null], ["ab", "01"], ["0".repeat(50), null]])
    );
    // The second agrees on none of the strings of length 1, and on half of those of the next 15 lengths.
    let scores: Vec<_> = grades.iter().map(|grade| grade["score"].as_f64().unwrap()).collect();
    assert_eq!(scores, [0.843, 0.421, 0.196, 0.0, 0.899]);
    assert_eq!(
        grades[0]["message"],
        "Read with `+` as union, your answer rejects \"01\", which is in the language."
    );
    assert!(
        grades[3]["message"].as_str().unwrap().starts_with("The alphabet does not have `a`, `b`. ")
    );
}

#[test]
fn the_form_can_be_required() {
    let answers = [
        "ab*∪∅",
        "start: p\naccept: q\np a q\nq b q\n",
        ",a,b\n->p,q,d\n*q,d,q\nd,d,d\n",
        ",a,b\n->p,q,d\n*q,e,q\nd,d,d\ne,e,e\n",
        ",a,b\n->p,q,\n*q,,r\n*r,,q\n",
        ",a,b\n->p,q,\n*q,,q\nlost,p,p\n",
        "start: p\naccept: q\np a q r\nq b q\nr b q\n",
        "start: p\naccept: q\np a r\nr ε q\nq b q\n",
    ];
    for (form, fitting) in [("expression", 0..1), ("nfa", 1..8), ("dfa", 1..6), ("minimal", 1..3)] {
        let grades = grades("ab*", &answers, &["--require", form]);
        let expected: Vec<_> = (0..8)
            .map(|number| if fitting.contains(&number) { "correct" } else { "wrong-kind" })
            .collect();
        assert_eq!(verdicts(&grades), expected, "{form}");
        assert!(
            grades.iter().all(|grade| (grade["score"] == 1.0) == (grade["verdict"] == "correct"))
        );
    }
}

#[test]
fn a_bad_submission_never_stops_the_run() {
    let deep = "(".repeat(5_000);
    let answers = [
        "",
        "(0+1",
        "I did not have time",
        "%PDF-1.4\0",
        "[[token]]\nname = 'A'",
        "p 0 q\nq 1 p\n",
        &deep,
        "(0+1)*01∪((0+1)*01∩(0+1)*0(0+1){40})",
        REFERENCE,
    ];
    let grades = grades(REFERENCE, &answers, &["--max-work=3"]);
    assert_eq!(verdicts(&grades), [&["unreadable"; 8][..], &["correct"]].concat());
    for (grade, cause) in grades.iter().zip([
        "empty",
        "unclosed group",
        "no expression",
        "plain text",
        "lexer",
        "no start state",
        "too large",
        "too large",
    ]) {
        let message = grade["message"].as_str().unwrap();
        assert!(
            message.contains(cause) && !message.contains("--") && !message.contains('\n'),
            "{message}"
        );
    }
}

#[test]
fn tests_are_counted_and_must_agree_with_the_reference() {
    let scratch = Scratch::new();
    let tests =
        scratch.file("tests.txt", "# some\n01 accept\nε reject\n1,Reject\n\"101\"\taccept\n");
    let grade = &grades(REFERENCE, &["(0∪1)*1"], &["--tests", &tests])[0];
    assert_eq!([&grade["tests_passed"], &grade["tests"]], [3, 4]);
    assert!(grade["message"].as_str().unwrap().ends_with("It fails 1 of the 4 tests: \"1\"."));
    let tests = scratch.file("tests.txt", "0 accept\n01\n");
    let message = regc(["grade", REFERENCE, "--tests", &tests, "--submissions", &tests]).refused();
    assert!(
        message.contains("the reference rejects") && message.contains("does not end in"),
        "{message}"
    );
}

#[test]
fn reports_keep_names_as_text_and_leave_out_what_is_no_submission() {
    let scratch = class(&[
        ("=1+1.txt", b"(0|1)*1"),
        ("007", b"\xFF\xFE\xFD"),
        (".DS_Store", b"x"),
        ("key.csv", MINIMAL.as_bytes()),
    ]);
    let grade = |args: &[&str]| {
        let mut command = regc_command([&["grade", "-f", "key.csv"], args].concat());
        run(command.current_dir(scratch.path("class")), b"")
    };
    let csv = grade(&["--format=csv", "--submissions", "=1+1.txt", "007"]).ok();
    let lines: Vec<_> = csv.lines().collect();
    assert!(
        lines[1].starts_with(r#""'=1+1.txt",wrong,"""1""",,0.421,"Your"#)
            && lines[2].starts_with(r#""'007",unreadable,,,0,"#),
        "{csv}"
    );
    for _ in 0..2 {
        let outcome = grade(&["--format=gradescope", "--submissions", ".", "-o", "results.json"]);
        assert_eq!(
            outcome.stderr,
            "2 submissions: 0 correct, 1 wrong, 0 wrong-kind, 1 unreadable\n"
        );
    }
    let results: Value =
        serde_json::from_slice(&std::fs::read(scratch.path("class/results.json")).unwrap())
            .unwrap();
    assert_eq!(
        json!([results["score"], results["tests"][0]["status"], results["tests"][0]["max_score"]]),
        json!([0.421, "failed", 1])
    );
    grade(&["--submissions", "007", "-o", "007"]).refused();
    grade(&["--submissions", "nowhere"]).refused();
}

/// The `results.json` of a student who has handed in `files`, and where `path` is graded.
fn gradescope(files: &[(&str, &[u8])], path: &str) -> Value {
    let scratch = class(files);
    let path = scratch.path(path);
    let report = regc(["grade", REFERENCE, "--format=gradescope", "--submissions", &path]).ok();
    serde_json::from_str(&report).unwrap()
}

#[test]
fn gradescope_counts_the_best_answer_once() {
    let right = REFERENCE.as_bytes();
    let results = gradescope(&[("a", b"0*1"), ("b", right), ("c", right), ("d", b"")], "class");
    assert_eq!(results["score"], 1.0);
    let [test] = &results["tests"].as_array().unwrap()[..] else { panic!("{results}") };
    assert!(test["name"].as_str().unwrap().ends_with('b'), "{test}");
    assert_eq!(test["status"], "passed");
    assert_eq!(test["output"], "Correct. This is the best of your 4 files.");
}

#[test]
fn a_file_that_is_named_twice_is_graded_once() {
    let scratch = class(&[("a.txt", b"0*")]);
    let paths = [scratch.path("class"), scratch.path("class/./a.txt")];
    let outcome = regc(["grade", REFERENCE, "--submissions", &paths[0], &paths[1]]);
    assert!(outcome.stderr.starts_with("1 submission:"), "{outcome:?}");
}

#[test]
fn gradescope_gets_a_report_when_nothing_is_handed_in() {
    for (file, path, cause) in [
        ("hw.txt", "nowhere", "No answer was submitted"),
        ("submission_metadata.json", "class", "No answer was submitted"),
        ("hw.txt", "class", "it is empty"),
    ] {
        let results = gradescope(&[(file, b"")], path);
        assert_eq!(results["score"], 0.0);
        assert!(results["tests"][0]["output"].as_str().unwrap().contains(cause), "{results}");
    }
}

#[test]
fn litter_is_no_answer_even_if_it_is_named() {
    let litter = [
        "submission_metadata.yml",
        "ann/metadata.yml",
        "ann/THUMBS.DB",
        "ann/~$hw.docx",
        "__MACOSX/ann/hw.txt",
    ];
    let mut files = litter.map(|name| (name, REFERENCE.as_bytes())).to_vec();
    files.push(("ann/hw.txt", b"0*1"));
    let scratch = class(&files);
    let named = scratch.path("class/submission_metadata.yml");
    let outcome = regc(["grade", REFERENCE, "--submissions", &scratch.path("class"), &named]);
    assert_eq!(outcome.stderr, "1 submission: 0 correct, 1 wrong, 0 wrong-kind, 0 unreadable\n");
}

#[test]
fn a_class_that_speaks_for_another_reading_of_the_key_brings_a_warning() {
    let stderr = |key: &str, answers: [&str; 4]| {
        let names = ["a", "b", "c", "d"];
        let files: Vec<_> = names.into_iter().zip(answers.map(str::as_bytes)).collect();
        let scratch = class(&files);
        regc(["grade", key, "--submissions", &scratch.path("class")]).stderr
    };
    let answers = ["(0|1)*01", "(0+1)*01", MINIMAL, "(0∪1)*1"];
    for (key, flag) in [
        ("(0+1)*01", "`--syntax course`"),
        (".*01", "`--alphabet 01`"),
        ("/(0|1)*01/", "`--alphabet 01`"),
    ] {
        let stderr = stderr(key, answers);
        let warning = stderr.split_once("warning: the key may be misread").expect(&stderr).1;
        assert!(warning.contains("with 3 if it is read") && warning.contains(flag), "{stderr}");
    }
    // The class is right about the key as it is read, or is simply wrong.
    for answers in [["00*1", "0+1", "0*01", "0|1"], ["0*", "1*", "01", "0|1"]] {
        assert!(!stderr("0+1", answers).contains("misread"), "{answers:?}");
    }
}

#[test]
fn only_grade_strips_a_key_and_it_says_so() {
    let scratch = class(&[("hw.txt", b"(0+1)*01")]);
    let key = scratch.file("key.txt", "L = (0∪1)*01\n");
    let folder = scratch.path("class");
    let stderr =
        |args: &[&str]| regc([&["grade"], args, &["--submissions", &folder]].concat()).stderr;
    for source in [&["-f", &key][..], &["L = (0∪1)*01"]] {
        let stripped = stderr(source);
        assert!(stripped.contains("reading the key as `(0∪1)*01`"), "{stripped}");
        assert!(stripped.contains("1 correct"), "{stripped}");
        assert!(stderr(&[source, &["--from=pattern"]].concat()).contains("0 correct"));
    }
    regc(["match", "-f", &key, "L=01"]).ok();
}
