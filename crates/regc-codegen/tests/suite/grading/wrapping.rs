//! What is written around answers and keys.

use regc_codegen::internals::theory::grading::{Assignment, Form, Grade};
use regc_codegen::internals::{Compiler, Input, Options};

const ENDS_IN_01: &str = "(0∪1)*01";

/// The assignment whose key is a file with `key`, or the error.
fn try_assignment(key: &str, options: Options, form: Option<Form>) -> Result<Assignment, String> {
    let file = Input::File { name: "key.txt".into(), bytes: key.into() };
    let mut compiler = Compiler::new(options, Default::default());
    Assignment::new(&mut compiler, file, form, None).map_err(|error| error.to_string())
}

fn grade(key: &str, answer: &str) -> Grade {
    match try_assignment(key, Options::default(), None) {
        Ok(assignment) => assignment.grade("hw.txt", answer.into()),
        Err(error) => Grade::unreadable(&error),
    }
}

/// Checks that each pair of a key and an answer gets `verdict`.
#[track_caller]
fn assert_all<'a>(verdict: &str, cases: impl IntoIterator<Item = (&'a str, &'a str)>) {
    let failure = |(key, answer)| {
        let grade = grade(key, answer);
        (grade.verdict.name() != verdict).then(|| format!("{key:?}, {answer:?}: {}", grade.message))
    };
    let failures: Vec<_> = cases.into_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "not {verdict}:\n{}", failures.join("\n"));
}

/// What keys and answers may both look like. `@` stands for the expression.
const UNMISTAKABLE: &[&str] = &[
    "1. @",
    "1) @",
    "1)@",
    "12. @",
    "1a) @",
    "1(a) @",
    "1.2. @",
    "(a) @",
    "a) @",
    "b. @",
    "(iii) @",
    "1. (b) @",
    "Q2: @",
    "Problem 1\n@",
    "Problem 1: @",
    "Question 2(b): @",
    "## Exercise 3\n\n@",
    "Exercise 1.18\n-------------\n@",
    "* @",
    "L = @",
    "L=@",
    "L_1 = @",
    "L_{2} = @",
    "L₁ = @",
    "L(M) = @",
    "R = @",
    "r = @",
    "R := @",
    "(a) L = @",
    "Answer: @",
    "Answer:\n@",
    "RE: @",
    "regex = @",
    "Regular expression: @",
    "Solution: L = @",
    "L = @.",
    "The regular expression is @.",
    "The answer is: @",
    "Σ = {0,1}\n@",
    "alphabet: 0, 1\n@",
    "@ over {0,1}",
    "@, where Σ = {0, 1}",
    "Σ = {0,1}; L = @",
    "@   # anything, then 01",
    "@ // ends in 01",
    "@ % ends in 01",
    "@ -- ends in 01",
    "@ (strings that end in 01)",
    "# all of 0* and more\n@",
    "Name: Ann Lee\nDate: 2024-10-01\n\n@",
    "All strings that end in 01:\n@",
    "Ends in 01: @",
    "Cadenas que terminan en 01\n@",
    "L = {w | w ends in 01} = @",
    "@ ; ends in 01",
    "@ - ends in 01",
    "L = \"@\"",
    "regex: /@/",
    "`@`",
    "Answer: `@`.",
    "```\n@\n```",
    "```regex\n@\n```",
    "**@**",
    "**Answer:** @",
    "**1.** `@`",
    "$@$",
    "$$@$$",
    "$L = @$.",
    r"\texttt{@}",
    "\\begin{enumerate}\n\\item[(a)] $@$\n\\end{enumerate}",
    "<!DOCTYPE html><html><head><title>HW 1</title></head><body><p>@</p></body></html>",
];

/// What only the alphabet tells from symbols.
const OVER_AN_ALPHABET: &[&str] = &[
    "2.@",
    "(a)@",
    "1: @",
    "1 - @",
    "1.- @",
    "1a @",
    "#1 @",
    "[2] @",
    "Ex. 3 @",
    "1.\n@",
    "(1)\t@",
    "- @",
    "+ @",
    "• @",
    "> @",
    "### Answer: @",
    "x=@",
    "Ans:- @",
    "Ans.@",
    "R.E. = @",
    "∴ @",
    "（2）@",
    "2.1 @",
    "1. a. @",
    "1. @  # i.e. 01 at the end",
    "L = @\nThis is unlike L* in one way.",
    "L = {01, 001, 101, ...}\nRE = @",
    "L = {01, 001}\nR = @",
    "Note: I use + for union.\n@\nHere 1* is not needed.",
    "I tried 0*1. The answer is @.",
    "@\n\nExplanation of my answer:\n- 0*: not needed",
    "ans -> @",
    "=> @",
    "L = L(@)",
    "@.",
    "@;",
    "@ # 1",
    "@#suffix",
    "@ /* suffix */",
    "@(ends in 01)",
    "@ ✓",
    "@ <- my answer",
    "@ (5 points)",
    "@ (Σ = {0,1})",
    "@, i.e. anything and then 01",
    "@ because (0+1)* is any prefix",
    "I think it is @, since 1* is not enough.",
    "La expresión es @",
    "Ответ: @",
    "Ann Lee\n20231234\nCS 301, HW 2\n\n1. Give a regex for the strings that end in 01.\n@\nThanks!",
    "@\n20231234",
    "L = {w | w ends in 01}\nR = @",
    "L = { w ∈ {0,1}* : w ends with 01 } = @",
    "@\nThe part (0+1)* takes any prefix, and 01 ends it.",
    "@\nExamples:\n01\n1101",
    "@\nAccepts: 01, 001\nRejects: 0, 10",
    "@\nExplanation: 0* or 1* alone would miss some.",
    "First I tried\n0*1\nbut that fails.\nFinal answer: @",
    "~~0*1~~ @",
    "@\n@",
    "/@/",
    "/@/g",
    "/@/gi",
    "\"@\"",
    "'@'",
    "“@”",
    "regex = r\"@\";",
    "*@*",
    "__@__",
    "<p>@</p>",
    "<div class=\"a\"><p><b>1.</b>&nbsp;<code>@</code><br></p></div>",
    "<ol><li>@</li></ol><!-- 0* -->",
    r"\(@\)",
    r"\(L = @\)",
    "\\[\n@\n\\]",
    r"The language is \(@\).",
    r"\boxed{@}",
    r"\verb!@!",
    "\\documentclass{article}\n\\usepackage[utf8]{inputenc}\n\\begin{document}\n\\section*{Problem 1}\n\
     \\begin{align*}\nL &= @ \\\\\n\\end{align*} % done\n\\end{document}",
];

fn filled(templates: &[&str], expression: &str) -> Vec<String> {
    templates.iter().map(|template| template.replace('@', expression)).collect()
}

#[test]
fn wrapping_changes_no_verdict_of_an_answer() {
    let templates = [UNMISTAKABLE, OVER_AN_ALPHABET].concat();
    for (expression, verdict) in [
        ("(0+1)*01", "correct"),
        ("(0 ∪ 1)* 0 1", "correct"),
        ("1*0(0|11*0)*1", "correct"),
        ("(0+1)*1", "wrong"),
    ] {
        let answers = filled(&templates, expression);
        assert_all(verdict, answers.iter().map(|answer| (ENDS_IN_01, answer.as_str())));
    }
}

#[test]
fn wrapping_changes_no_meaning_of_a_key() {
    for expression in [ENDS_IN_01, "(0|1)*01", "(0 + 1)* 01"] {
        let keys = filled(UNMISTAKABLE, expression);
        assert_all("correct", keys.iter().map(|key| (key.as_str(), "1*0(0∪11*0)*1")));
    }
    let keys = filled(OVER_AN_ALPHABET, ENDS_IN_01);
    let keys: Vec<_> = keys.iter().map(|key| format!("Σ = {{0,1}}\n{key}")).collect();
    let is_one_line = |key: &&String| key.matches(ENDS_IN_01).count() == 1;
    assert_all("correct", keys.iter().filter(is_one_line).map(|key| (key.as_str(), "(0+1)*01")));
}

#[test]
fn markup_inside_an_expression_is_read() {
    let answers = [
        r"(0+1)\*01",
        r"\(0\|1\)\*01",
        r"\[01\]\*01",
        "/^(0|1)*01$/",
        "1. ^(0|1)*01$",
        "2)^[01]*01$",
        "1){0,1}*01",
        "(0+1)<sup>*</sup>01",
        "<p>(0 &cup; 1 &#x222A; &epsilon;)<sup>&lowast;</sup>01</p>",
        r"$(0+1)^\star 01$",
        r"$(0 \mid 1)^{\ast}\,01$",
        r"\[ \bigl(\texttt{0} \cup \texttt{1}\bigr)^{\star}~\mathtt{01} \]",
        r"$(0 \vert 1)^*\ 01 \quad \text{(ends in 01)}$",
        r"{\tt (0\textbar{}1)*01}",
        "$\\Sigma = \\{0, 1\\}$\n$\\Sigma^* 01$",
        "(0 or 1)*01",
        "(0+\n1)*01",
        "(0+1)*   # anything\n01       # the end",
        "(0+1)*001\n+ (0+1)*101 +\n01",
        "(0+1)*001 or (0+1)*101 or 01",
        "D = 0+1\nR = D*01",
        "D*01 where D = 0+1",
        "(0∪1)*01\n\n- `(0+1)*`: any prefix\n- `01`: the suffix",
        "bit = [01]\n{bit}*01",
        "R = R1 01\n  = (0+1)*01",
    ];
    assert_all("correct", answers.map(|answer| (ENDS_IN_01, answer)));
    let keys = [r"$(0 \cup 1)^* 01$", r"\((0+1)^\star 01\)", "(0+1)<sup>*</sup>01", "/^(0|1)*01$/"];
    assert_all("correct", keys.map(|key| (key, "(0∪1)*01")));
    assert_all("correct", [("L = (0∪1)*\n    01", "(0∪1)*01")]);
    let strings = ["01", "1. 01", "01.", "The answer is 01.", "The expression is 01", "L = {01}"];
    assert_all("correct", strings.map(|answer| ("01", answer)));
}

#[test]
fn what_may_be_symbols_is_not_stripped() {
    // The key, a right answer, and a key that the answer would fit if it were stripped.
    let cases = [
        ("ab*", "(a)(b)*", "b*∪a∅"),
        ("ab*", "(a) b*", "b*∪a∅"),
        ("ab*a", "(a) b* a", "b*a"),
        ("1(0∪1)*", "1.(0+1)*", "(0∪1)*"),
        ("1(0∪1)*", "1 . (0+1)*", "(0∪1)*"),
        ("1(0∪1)*0", "1. (0+1)*. 0", "(0∪1)*0"),
        ("1(0∪1)*", "1 (0+1)*", "(0∪1)*"),
        ("a*b", "a* (b)", "a*∪b∅"),
        ("a*b", "a*\n(b)", "a*∪b∅"),
        ("0*#1*", "0* # 1*", "0*∪#1∅"),
        ("#0*", "# 0*", "0*∪#∅"),
        ("/a*/∪∅", "/a*/", "a*∪/∅"),
        ("a*//b∪∅", "a* // b", "a*∪/b∅"),
        ("a=b*", "a = b*", "b*∪a=∅"),
        ("<b>a*∪∅", "<b>a*", "a*∪<b>∅"),
        ("\"a*\"", "\"a*\"", "a*∪\"∅"),
        (r"a\*", r"a\*", r"a*∪\*∅"),
        ("1*%0", "1* % 0", "1*∪%0∅"),
        ("-1*", "- 1*", "1*∪-∅"),
        (r"1*\.", "1*.", r"1*∪\.∅"),
    ];
    assert_all("correct", cases.map(|(key, answer, _)| (key, answer)));
    assert_all("wrong", cases.map(|(_, answer, key)| (key, answer)));
    assert_all("correct", [("0*#1*", "1. 0*#1*  # zeros, then ones"), ("a=b*", "L = a=b*")]);
}

#[test]
fn a_number_that_the_alphabet_can_spell_goes_by_its_spacing() {
    let labelled = [
        "(a) (a+b)*abb",
        "(a) (a + b)* abb",
        "a. (a+b)*abb",
        "(b)\n(a+b)*abb",
        "(a) `(a + b)* a b b`",
    ];
    assert_all("correct", labelled.map(|answer| ("(a∪b)*abb", answer)));
    assert_all("correct", [("a(a∪b)*b", "(a) (a+b)*b")]);
    assert_all("wrong", [("1(0∪1)*", "1. (0+1)*")]);
    let message = grade(ENDS_IN_01, "1.(0+1)*01").message;
    assert!(message.contains("`1.` was read as part of the expression"), "{message}");
}

#[test]
fn stripping_makes_no_wrong_answer_right() {
    let answers = [
        "@\n(0+1)*1",
        "(0+1)*\n@",
        "(0+1)*1\n\n@",
        "1. @\n2. (0+1)*1",
        "L1 = (0+1)*\nL2 = @",
        "Answer: @\nAnswer: 0*",
        "Answer: @\n(0+1)*10",
        "@ or 01",
        "@ (or maybe 0*1)",
        "@ ; 0*1",
        "@ = 0*1",
        "@\nOr perhaps it is (0+1)*",
        "@\nAlternatively, 0*1 works.",
        "It is either @ or (0+1)*1.",
        "(0+1)*  # first guess\n@ # second guess",
        "- `@`\n- `0*1`",
        "Try 1: (0+1)*\nTry 2: @",
        "@ or the empty string",
        "@ with length 3",
        "@\nIf that is wrong, use (0+1)*1",
        "@ minus 001",
        "@ - 001",
        "@ followed by 1",
        "@\nfollowed by 1",
        "the complement of @",
        "not @",
        "@ 2",
        "@ abc",
        "@\n2",
        "2 @",
        "-@",
        "@ # 1*",
        "Σ = {0}\nΣ*01",
        "Σ = {0,1,2}\nΣ*01",
    ];
    let answers = filled(&answers, "(0+1)*01");
    assert_all("wrong", answers.iter().map(|answer| (ENDS_IN_01, answer.as_str())));
    assert_all("wrong", [("(a∪b)*", "/(a|b)*/i"), ("(a∪b)*", "(c)(a+b)*")]);
    let no_answers = ["1.", "Answer:", "# (0+1)*01", "<p></p>", "Problem 1\nI do not know."];
    assert_all("unreadable", no_answers.map(|answer| (ENDS_IN_01, answer)));
}

#[test]
fn a_set_of_strings_is_no_count() {
    let answers = ["{0,1}*{01}", "{0,1}*{0}{1}", r"$\{0,1\}^*\{01\}$", "(0/1)*01"];
    assert_all("correct", answers.map(|answer| (ENDS_IN_01, answer)));
    let others = [("0*1", "{0}*{1}"), ("(0∪1)*1(0∪1)", "{0,1}*{10,11}"), ("0{10}", "0{10}")];
    assert_all("correct", others);
    assert_all("wrong", [("(0∪1)*", "{0,1}*{01}")]);
}

#[test]
fn what_comes_before_an_answer_is_not_a_second_one() {
    let answers = [
        "1\n(0+1)*01",
        "10/11\n(0+1)*01",
        "Ann Lee\n1001101\n(0+1)*01",
        "q0 = q0 0 + ε\nq1 = q0 1\nRE = (0+1)*01",
        r"\sout{$0^*1$} $(0+1)^*01$",
        r"\newcommand{\union}{\cup}\def\any{(0\union 1)}\begin{document}$\any^*01$\end{document}",
    ];
    assert_all("correct", answers.map(|answer| (ENDS_IN_01, answer)));
    let keys = ["Homework 2 Solutions\n(0|1)*01", "(0|1)*01  (also accept (0*1*)*01)"];
    assert_all("correct", keys.map(|key| (key, "(0+1)*01")));
    assert_all("correct", [("1(0∪1)*", "1\n(0+1)*")]);
    assert_all("wrong", [(ENDS_IN_01, "1 or (0+1)*01")]);
}

#[test]
fn an_answer_that_is_taken_back_or_complemented_is_not_correct() {
    for answer in [
        "Answer: (0+1)*01\nActually no, it should be (0+1)*1",
        "(0+1)*01\nEdit: I changed my answer to 0*1",
        "Complement of:\n(0+1)*01",
        r#"<span style="text-decoration: overline">(0+1)*01</span>"#,
    ] {
        assert_ne!(grade(ENDS_IN_01, answer).verdict.name(), "correct", "{answer}");
    }
}

#[test]
fn a_declared_alphabet_is_what_sigma_stands_for() {
    let declarations = [
        "Σ = {a,b,c}",
        "Let Σ={a, b, c}.",
        "Sigma: a b c",
        "Alphabet: a-c",
        "alphabet = abc",
        "Σ = (a+b+c)",
        "Σ = {'a', …, 'c'}",
        "Strings over the alphabet {a,b,c}",
        "# over {a,b,c}",
    ];
    for declaration in declarations {
        let text = format!("{declaration}\nΣ*a");
        assert_all("correct", [(text.as_str(), "(a+b+c)*a"), ("(a∪b∪c)*a", &text)]);
        assert_all("wrong", [(text.as_str(), "(a+b)*a")]);
    }
}

#[test]
fn a_key_without_wrapping_keeps_its_meaning() {
    let cases = [
        ("0+1", "00*1"),
        ("# A title\n0+1", "00*1"),
        ("a+\nb+\nab", "aa*∪bb*∪ab"),
        ("a|\nb", "a∪b∪ε"),
        ("key=[01]", "key=0∪key=1"),
        ("x = 1", r"x\x20=\x201"),
        ("1.0", r"1[^\n]0"),
        ("0.", r"0[^\n]"),
        ("1 (a|b)", r"1\x20[ab]"),
        (r"/\*a*\*/", "[/][*]a*[*][/]"),
        (r"\(a*\)", "[(]a*[)]"),
        (r"\(\*[^*]\*\)", "[(][*][^*][*][)]"),
        ("## [ab]", r"[#][#]\x20(a|b)"),
        ("===\na+", "[=][=][=]∪aa*"),
        ("<p>a*</p>", "[<]p>a*[<]/p>"),
        ("^a$|^b$", "a+b"),
        ("the (cat|dog) is big", r"the\x20(dog|cat)\x20is\x20big"),
        ("(?x) a  # the first\n b", "ab"),
    ];
    assert_all("correct", cases);
}

#[test]
fn a_key_with_several_expressions_is_refused() {
    let error = try_assignment("1. 0*1\n2. 1*0", Options::default(), None).unwrap_err();
    assert!(error.contains("several expressions: `0*1` and `1*0`"), "{error}");
}

#[test]
fn a_message_says_what_was_graded() {
    let message = grade(ENDS_IN_01, "1. (0+1)*1  # odd").message;
    assert!(message.ends_with("Your answer was taken to be `(0+1)*1`."), "{message}");
    let message = grade(ENDS_IN_01, "(0+1)*01\n0*1").message;
    assert!(
        message.ends_with("2 answers, and each must be right; this is about `0*1`."),
        "{message}"
    );
    let message = grade(ENDS_IN_01, "[^2]*01").message;
    assert!(message.starts_with("Your answer allows symbols that the alphabet"), "{message}");
}

#[test]
fn only_regular_operators_make_an_expression() {
    let options = Options { alphabet: Some("01".into()), ..Options::default() };
    let assignment = try_assignment(ENDS_IN_01, options, Some(Form::Expression)).unwrap();
    for (answer, operator) in [
        ("¬(¬(Σ*01))", "complement"),
        ("~~(Σ*01)", "complement"),
        (r"\neg\lnot(Σ*01)", "complement"),
        (r"$\overline{\overline{\Sigma^*01}}$", "complement"),
        ("Σ*01 ∩ Σ*", "intersection"),
        ("(Σ*⋂Σ*)01", "intersection"),
        (r"Σ*01 \cap Σ*", "intersection"),
        ("Σ*01 & Σ*", "intersection"),
        ("Σ*01 ∖ 1", "difference"),
        (r"Σ*01 \setminus 1", "difference"),
        (r"Σ*01 \ 1", "difference"),
        ("Σ*01 - 1", "difference"),
    ] {
        let grade = assignment.grade("hw.txt", answer.into());
        assert_eq!(grade.verdict.name(), "wrong-kind", "{answer}: {}", grade.message);
        assert!(grade.message.contains(operator), "{answer}: {}", grade.message);
    }
    for answer in ["Σ*01", "Σ = {0,1}\nΣ*01", "[01]*0{1}1", "(1*0⁺)⁺1"] {
        assert_eq!(assignment.grade("hw.txt", answer.into()).message, "Correct.", "{answer}");
    }
}

#[test]
fn no_mixture_of_wrappings_makes_a_panic() {
    let templates = [UNMISTAKABLE, OVER_AN_ALPHABET].concat();
    let texts: Vec<Vec<char>> =
        filled(&templates, "(é∪1)*").iter().map(|text| text.chars().collect()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut fragment = || {
        let text = &texts[random.usize(..texts.len())];
        let start = random.usize(..text.len());
        text[start..random.usize(start..=text.len())].iter().collect::<String>()
    };
    let assignment = try_assignment(ENDS_IN_01, Options::default(), None).unwrap();
    for _ in 0..500 {
        let text = [fragment(), fragment(), fragment()].concat();
        let message = assignment.grade("hw.txt", text.clone().into()).message;
        assert!(!message.contains('\n'), "{text:?}: {message}");
        let _ = try_assignment(&text, Options::default(), None);
    }
}
