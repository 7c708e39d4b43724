//! Transition tables with the markup of LaTeX, the titles of courses, and the quoting of CSV.

use crate::support::reading::{
    assert_reads_as, assert_refused, assert_survives_damage, assert_warns,
};

const ENDS_IN_1: &str = "[01]*1";

/// Each is that language.
const IN_LATEX: [&str; 12] = [
    r"| $\delta$ | $0$ | $1$ |
|---|---|---|
| $\rightarrow q_0$ | $q_0$ | $\{q_0, q_1\}$ |
| $\star q_1$ | $\emptyset$ | $\varnothing$ |",
    r"| | 0 | 1 | $\varepsilon$ |
|---|---|---|---|
| $\to$ $q_{0}$ | $\{q_0\}$ | ${q_0,q_1}$ | $\phi$ |
| $q_1$ | $\{\}$ | - | \{$q_2$\} |
| $q_2^*$ | {} | | |",
    r"state,\texttt{0},\texttt{1}
\to p,p,\{p,q\}
\ast q,\emptyset,\emptyset",
    r#"state,0,1
"$\rightarrow p$",p,"$\{p,q\}$"
"${}^{\ast}q$",,"#,
    r"             0      1
$\to q_0$    $q_0$  $q_1$
$^*q_1$      $q_0$  $q_1$",
    r"| | 0 | 1 |
| \(\Rightarrow\) **q$_0$** | q$_0$ | \(q_1\) |
| \(q_1^{\star}\) | \(q_0\) | \(q_1\) |",
    "| | 0 | 1 | &epsilon; |\n|-|-|-|-|\n| &rarr; p | p | q | &empty; |\n| &ast;q | p | q | |",
    r"\begin{tabular}{r|cc} % the answer
  $\delta$ & 0 & 1 \\ \hline
  $\to q_0$ & $q_0$ & $q_1$ \\[2pt]
% $\to q_9$ & $q_0$ & $q_1$ \\
  $*q_1$ & $q_0$
         & $q_1$
\end{tabular}",
    r"\documentclass{article}
\newcommand{\q}[1]{q_{#1}}
\begin{document}
\begin{tabular}{ll} Name & Ann \\ Course & Automata \end{tabular}
\begin{tabular}{|cc|c|c|}\toprule
  \multicolumn{2}{c}{\multirow{2}{*}{\textbf{State}}} & \multicolumn{2}{c}{Input} \\ \cline{3-4}
  & & \textbf{0} & \textbf{1} \\ \midrule
  $\rightarrow$ & $\q0$ & $\q{0}$ & $\q1$ \\
  $\ast$ & $\q1$ & $\q0$ & $\q1$ \\ \bottomrule
\end{tabular}
\end{document}",
    r"\[ \begin{array}{c|cc} & 0 & 1 \\ \hline p & \{ p \} & \{p, q\} \\ q & \emptyset & \emptyset \end{array} \]
Start state: $p$.
$F = \{q\}$",
    r"$Q = \{q_0, q_1\}$
$\Sigma = \{0, 1\}$
$s = q_0$
$F = \{q_1\}$
$\delta(q_0, 0) = q_0$, $\delta(q_0, 1) = \{q_0, q_1\}$",
    "state,0,1\n->p,p,q\nq^*,p,q",
];

#[test]
fn latex_is_read_as_it_prints() {
    for table in IN_LATEX {
        assert_reads_as(table, ENDS_IN_1);
        assert_survives_damage(table, 60);
    }
    assert_reads_as(
        r"\begin{tabular}{ccc} & \# & \$ \\ $\to p$ & q & q \\ *q & -- & -- \end{tabular}",
        "[#$]",
    );
}

#[test]
fn the_signs_of_latex_stay_symbols_in_plain_files() {
    assert_reads_as("start: p\naccept: q\nδ(p,$)=q, δ(q,$)=q\n", r"\$+");
    assert_reads_as("start: $p$\naccept: p\n$p$ \\{ p\np \\} p\n", r"\{\}*");
    assert_reads_as("δ | a\n→ $p$ | p\n* p | ∅\n", "a");
    assert_reads_as("state,$,\\{\n->p,q,q\n*q,-,-\n", r"[${]");
}

#[test]
fn the_markup_of_markdown_is_no_mark_and_hides_none() {
    let with = |first: &str, second: &str, below: &str| {
        format!(
            "| δ | 0 | 1 |\n|---|---|---|\n| {first} | A | B |\n| {second} | A | B |\n\n{below}"
        )
    };
    for table in [
        with("→ *A*", r"\* *B*", ""),
        with("→ ***A***", "* *B*", ""),
        with("*A*", "*B*", "start: A\naccept: B"),
        with("→A", "B", "**Accept states:** B"),
        with("A", "B", "- Start state: A\n- **Accept states**: B"),
        "state,0,1,type\n->A,A,B,not final\nB,A,B,final".into(),
        "state,0,1,final?\n->A,A,B,❌\nB,A,B,✅".into(),
    ] {
        assert_reads_as(&table, ENDS_IN_1);
    }
}

#[test]
fn an_error_points_into_the_latex() {
    let table = "| | a |\n| $\\rightarrow q_{0}$ | $q_0$ |\n| $\\star q_1$ | $\\{q_1, q_7\\}$ |";
    assert_refused(table, "there is no state `q_7`", "q_7");
    let tabular = r"\begin{tabular}{cc} & a \\ p & q \\ *q & p \end{tabular}";
    assert_refused(tabular, "no start state", "");
    assert_refused(&format!("{tabular}\n {tabular}"), "second transition table", r"\begin");
}

fn with_second_column(title: &str) -> String {
    format!("| state | a | {title} |\n|-|-|-|\n| ->p | p | q |\n| *q | - | - |\n")
}

#[test]
fn the_usual_titles_name_their_symbols() {
    let for_epsilon = [
        "ε-move",
        "ε-moves",
        "ϵ moves",
        "epsilon",
        "Epsilon Transitions",
        "λ-transitions",
        "lambda_move",
        "e-moves",
        "E-transition",
        "∈-move",
        "eps",
        "ε (epsilon)",
        "null moves",
        "empty string",
        r"$\varepsilon$-moves",
        r"\lambda",
        "δ(q, ε)",
        "on ε",
        "Input ε",
    ];
    for title in for_epsilon {
        assert_reads_as(&with_second_column(title), "a*");
    }
    let for_b = [
        "input b",
        "Input = b",
        "on b",
        "x=b",
        "δ(q,b)",
        r"$\delta(q, b)$",
        "Next state for input b",
        "Next State (b)",
        "next state (x = b)",
        "b-transition",
        "next_b",
        "'b'",
        r"\texttt{b}",
    ];
    for title in for_b {
        assert_reads_as(&with_second_column(title), "a*b");
    }
    assert_reads_as(&with_second_column("#"), "a*#");
    assert_reads_as(&with_second_column("b, #"), "a*[b#]");
    assert_reads_as(&with_second_column(r"\|"), r"a*\|");
    assert_reads_as("state,a,b # a comment\n->p,p,q\n*q,-,-\n", "a*b");
    assert_reads_as("state a ε-move\n->p p q\n*q - -\n", "a*");
    assert_warns(&with_second_column("e"), "a*e", "is not the empty string");
}

#[test]
fn a_column_that_holds_states_is_never_dropped() {
    for title in ["other", "ab", "inputs", "else", "0/1"] {
        assert_refused(&with_second_column(title), "holds states", title);
    }
    for (table, culprit) in [
        ("state,a,jump\n->p,p,-\nq,r,∅\n*r,-,\"{p,q}\"\n", "jump"),
        ("state,digit,letter\n->p,p,q\n*q,q,p\n", "digit"),
        ("state a jump\n->p p q\n*q - -\n", "jump"),
        ("state,a,\"\"\n->p,p,q\n*q,-,-\n", "q"),
        ("state,,a\n->p,q,p\n*q,-,-\n", "q,p"),
    ] {
        assert_refused(table, "holds states", culprit);
    }
    assert_warns("state,a,note\n->p,q,first\n*q,r,last\nr,r,p\n", "a", "as remarks");
    assert_reads_as("state,a,note,more\n->p,q,go to q,\n*q,-,done,-\n", "a");
}

#[test]
fn a_column_of_closures_is_checked_and_gives_no_moves() {
    for title in ["ε-closure", "ECLOSE", "ε*", "E(q)", r"$\epsilon$-closure"] {
        let table = format!("state;a;ε;{title}\n->p;p;q;{{p,q,r}}\nq;-;r;q,r\n*r;-;-;r\n");
        assert_reads_as(&table, "a*");
    }
    assert_refused(&with_second_column("ε-closure"), "not what the ε-moves give", "ε-closure");
}

#[test]
fn fields_are_quoted_as_in_rfc_4180() {
    for (title, pattern) in [
        (r#""""""#, "\""),
        (r#"",""#, ","),
        (r#"" ""#, r"\x20"),
        (r#""b,""""#, "[b\"]"),
        (r#""""b""""#, "b"),
        ("\"\n\"", r"\n"),
        ("','", ","),
        ("{", r"\{"),
    ] {
        assert_reads_as(&format!("state,{title},a\n->p,q,p\n*q,-,-\n"), &format!("a*{pattern}"));
    }
    let table = "state,0,1,note\n->p,p,\"p,\nq\"\"\",\"says \"\"no, not yet\"\"\"\n\"*q\"\"\",,,\"two\nlines\"\n";
    assert_reads_as(table, ENDS_IN_1);
    assert_survives_damage(table, 100);
}
