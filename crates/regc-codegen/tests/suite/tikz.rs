//! TikZ pictures as homework draws them.

use crate::support::reading::{
    assert_reads_as, assert_refused, assert_survives_damage, assert_warns,
};
use crate::support::{Scratch, regc};

/// A picture with the start `p`, the accepting state `q`, and a state `r`.
fn with(statements: &str) -> String {
    format!(
        r"\begin{{tikzpicture}}[->, >=stealth', shorten >=1pt, auto]
  \node[state, initial] (p) {{$q_0$}};
  \node[state, accepting] (q) [right of=p] {{$q_1$}};
  \node (r) [state, below=2cm of p] at ($(p)+(0,-1)$) {{$q_2$}};
{statements}
\end{{tikzpicture}}"
    )
}

#[test]
fn paths_join_the_states_that_tikz_joins() {
    for (statements, pattern) in [
        (
            r"\path (p) edge node {a} (q) edge [bend left] node [swap] {b} (r) (r) edge node {c} (q);",
            "a|bc",
        ),
        (r"\draw (p) to node {a} (r) to [out=0, in=90] node {b} (q);", "ab"),
        (r"\draw (p) -- node {a} (r) -- (q) node [midway] {b};", "ab"),
        (r"\path (p) edge (q) node {a} edge [loop above] node {b} ();", "b*a"),
        (
            r"\path (p) edge [loop left] node {a} (q) (p) edge node {b} node [below] {c} (q);",
            "a*[bc]",
        ),
        (r#"\draw (p) edge ["a"] (r) (r) edge ["{$b,c$}"' near end, bend left] (q);"#, "a[bc]"),
        (r"\draw (p) to [edge label=a] (r) (r) edge [edge node={node [sloped] {b}}] (q);", "ab"),
        (r"\path (q) edge [<-] node {a} (p);", "a"),
        (r"\draw [<->] (p) -- node {a} (q);", "a(aa)*"),
        (
            r"\path [{Stealth[length=2mm]}-] (q) edge node {a} (p) edge [-latex] node {b} (p);",
            "a(ba)*",
        ),
        (r"\draw (q) -- node {a} (p) [arrows=<-];", "a"),
        (r"\draw (p.north) -- ++(0,1) -| node [pos=.25] {a} ([xshift=2pt]q.90);", "a"),
        (r"\coordinate (m) at (1,1); \draw (p) to (m) node {a} to (q);", "a"),
        (r"\draw (p) .. controls +(1,1) and (2,1) .. node {a} (q);", "a"),
        (
            r"\begin{scope}[<-] \draw (q) to node {a} (p); \end{scope} \draw (q) to node {b} (q);",
            "ab*",
        ),
        (r"\tikzset{back/.style={<-, red}} {[back] \draw (q) to node {a} (p);}", "a"),
        (
            r"\path [every edge/.append style={<-}] (q) edge node {a} (p); \path (q) edge node {b} (q);",
            "ab*",
        ),
        (r"\node [state, double] (t) {} edge [<-] node {a} (p) edge node {b} (q);", "ab?"),
        (r"\draw (-1,0) -- (r); \draw (r) edge node {a} (q);", "a"),
        (r"\draw [<-] (r) -- node [above] {start} ++(-1,0); \draw (r) edge node {a} (q);", "a"),
        (r"\node (in) {}; \path (in) edge (r) (r) edge node {a} (q);", "a"),
        ("% \\draw (p) edge node {b} (q);\n\\draw (p) % (r)\n edge node {\\%} (q);;", "%"),
        (
            r"\path (p) -- (q) coordinate [midway] (m); \node at (m) {M}; \path (p) edge node {a} (q) edge [draw=none] (r);",
            "a",
        ),
    ] {
        let picture = with(&format!(r"\path (p) edge node {{$\varepsilon$}} (p); {statements}"));
        assert_reads_as(&picture, pattern);
        assert_survives_damage(&picture, 20);
    }
}

#[test]
fn labels_are_read_as_they_print() {
    for (label, pattern) in [
        ("$0,1$", "[01]"),
        ("0, 1", "[01]"),
        ("$0$, $1$", "[01]"),
        (r"$0{,}\,1$", "[01]"),
        (r"$\{a, b\}$", "[ab]"),
        (r"$a \mid b$", "[ab]"),
        (r"\(a \cup b\)", "[ab]"),
        (r"$\varepsilon$", "()"),
        (r"$\lambda, a$", "a?"),
        (r"\texttt{a},\texttt b", "[ab]"),
        (r"\small{\tt a,b}", "[ab]"),
        (r"$\mathtt{0},\text{\textbf{1}}$", "[01]"),
        (r"\textcolor{red}{a}", "a"),
        (r"a\\[2pt]b", "[ab]"),
        (r"$\substack{0\\1}$", "[01]"),
        (r"\begin{tabular}{c} a \\ b \end{tabular}", "[ab]"),
        (r"$0, 1, \dots, 9$", "[0-9]"),
        ("a--z", "[a-z]"),
        (r"$\#, \$$", "[#$]"),
        (r"\verb|_|", "_"),
        (",", ","),
    ] {
        assert_reads_as(&with(&format!(r"\path (p) edge node {{{label}}} (q);")), pattern);
    }
}

const DOCUMENT: &str = r"\documentclass{article}
\usepackage{tikz} \usetikzlibrary{automata, positioning}
\newcommand{\sym}[1]{\texttt{#1}} \def\zero{\sym{0}} \let\e\varepsilon
\tikzset{->, initial text=$ $, every state/.style={thick, fill=gray!10},
  my state/.style={state, fill=#1}, goal/.style={my state=green, accepting by double}}
\tikzstyle{first}=[state, initial by arrow] \tikzstyle{accepting}=[fill=red]
\begin{document}
\section*{Problem 1} It accepts 50\% of all strings, those that end in $1$.
\iffalse \begin{tikzpicture} \fill (0,0); \end{tikzpicture} \fi
% \begin{tikzpicture}
\begin{figure}[h] \centering \begin{tikzpicture} \small
  \matrix [column sep=1cm] { \node[first] (1) {$A$}; & \node[my state=blue] (2) {$A$}; \\ };
  \node[goal] at (4, 0) (last one) {$\{B, C\}$};
  \draw (1) edge[loop above] node{\zero, \sym1} (1) edge node{\sym{1}} (2)
        (2) edge node{$\e$} (last one);
\end{tikzpicture} \caption{Mine} \end{figure}
\end{document}
\begin{tikzpicture}";

/// As the Finite State Machine Designer exports it. The second arc is drawn against its direction.
const BY_POSITION: &str = r"\begin{tikzpicture}[scale=0.2]
\tikzstyle{every node}+=[inner sep=0pt]
\draw [black] (20,-25) circle (3);
\draw (20,-25) node {$q_0$};
\draw [black] (40,-25) circle (3);
\draw [black] (40,-25) circle (2.4);
\draw [black] (12,-25) -- (17,-25);
\fill [black] (17,-25) -- (16.2,-24.5) -- (16.2,-25.5);
\draw [black] (18.677,-22.32) arc (234:-54:2.25);
\draw (20,-17.75) node [above] {$0,\mbox{ }1$};
\fill [black] (21.32,-22.32) -- (22.2,-21.97) -- (21.39,-21.38);
\draw [black] (37.4,-26.5) arc (-60:-120:14.8);
\fill [black] (37.4,-26.5) -- (36.5,-26.4) -- (36.9,-27.3);
\draw (30,-29) node [below] {$1$};
\end{tikzpicture}";

const WITHOUT_THE_LIBRARY: &str = r"Here is my answer:
```latex
\begin{tikzpicture}[every node/.style={circle, draw}, every edge/.style={draw, ->}]
\node[draw=none] (s) {start}; \node (a) {a}; \node[double distance=1pt] (b) {b};
\path (s) edge (a) (a) edge[loop] node[draw=none] {0,1} () edge node[draw=none] {1} (b);
\end{tikzpicture}
```";

const BARE: &str = r"\node[initial left, state] (a) {};
\node[state with output, accepting right] (b) {$b$ \nodepart{lower} $1$};
\path (a) edge [loop below] node {0,1} (a) edge node {1} (b);";

#[test]
fn a_picture_is_found_with_its_styles_and_macros() {
    for content in [DOCUMENT, BY_POSITION, WITHOUT_THE_LIBRARY, BARE] {
        assert_reads_as(content, "[01]*1");
        assert_survives_damage(content, 100);
    }
}

#[test]
fn what_could_lose_an_edge_is_refused_at_its_place() {
    for (statements, cause, culprit) in [
        (r"\foreach \i in {p,r} \draw (\i) edge node {a} (q);", r"`\foreach`", r"\foreach"),
        (r"\path foreach \i in {p,r} { (\i) edge node {a} (q) };", "`foreach`", "foreach"),
        (r"\myedge{p}{a}{q}", r"`\myedge`", r"\myedge"),
        (r"\draw (p) edge node {a} (r); (r) edge node {b} (q);", "`(`", "(r) edge"),
        (r"\draw (p) edge node {a} (r) \draw (r) edge node {b} (q);", "with `;`", r"\draw (r)"),
        (r"\draw (p) edge (q); \node at (1,1) {a};", "no label", "edge"),
        (r"\draw (p) edge node {a} (t);", "no node `t`", "t)"),
        (r"\draw (p) edge node {a} (2,0);", "does not join two states", "edge"),
        (r"\path (p) to node {a} (q);", "not drawn", "to"),
        (r"\draw (r) -- ++(1,0);", "neither an edge", "--"),
        (r"\node (n) {a trap}; \draw (n) -- (r);", "neither an edge", "--"),
        (r"\draw (r) circle (4mm);", "`circle`", "circle"),
        (r"\draw (p) edge node {$a b$} (q);", "`ab` is not one symbol", "$a"),
        (r"\draw (p) edge node {[0,1]} (q);", "not one symbol", "[0"),
        (r"\draw (p) edge node {$\b$} (q);", r"what `\b` prints", r"$\b"),
        (r"\draw (p) edge node {$a, \epsilon \to X$} (q);", "a stack", "$a"),
        (r"\draw (p) edge node {$\begin{bmatrix}0\\1\end{bmatrix}$} (q);", "prints", "$"),
        (r#"\draw (p) edge ["0,1"] (q);"#, "in braces", "\"0"),
        (r"\draw (p) edge node {a (q);", "never closed", "{a"),
        (r"\tikzset{x/.style={x}} \node[x] {};", "defined by itself", "x]"),
        (r"\def\x{\x\x} \draw (p) edge node {\x} (q);", "too deeply", r"\x}"),
        (r"\end{tikzpicture} \begin{tikzpicture}", "a second picture", r"\begin"),
        (&"{".repeat(10_000), "too deeply", "{"),
    ] {
        assert_refused(&with(statements), cause, culprit);
    }
}

#[test]
fn a_guess_gets_a_warning() {
    for (statements, pattern, warning) in [
        (
            r"\node[state, final] (t) {}; \draw (p) edge node {a} (t);",
            "a",
            "`final` as `accepting`",
        ),
        (r"\draw[-] (p) edge node {a} (q);", "a", "no arrowhead"),
        (r"\node[state] (q) {}; \draw (p) edge node {a} (q);", "∅", "no edge touches"),
        (r"\draw (p) edge node {a,b} (q) (q) edge node {$\Sigma$} ();", "[ab]+", "reading `Σ`"),
        (r"\draw (p) edge node {$0,2,\dots,8$} (q);", "[028…]", "`…` is a symbol"),
        (r"\draw (p) edge node {a, e} (q);", "a|e", "is not the empty string"),
    ] {
        assert_warns(&with(statements), pattern, warning);
    }
    let table = r"\begin{tabular}{cc} & b \\ $\to p$ & q \\ *q & p \end{tabular}";
    assert_warns(
        &(with(r"\draw (p) edge node {a} (q);") + table),
        "a",
        "and not the transition table",
    );
}

#[test]
fn a_given_alphabet_explains_sigma_and_e() {
    let scratch = Scratch::new();
    let picture = scratch.file("a.txt", with(r"\draw (p) edge node {$\Sigma$} (q);"));
    let outcome = regc(["equiv", "--from=tikz", "--alphabet=xy", "-f", &picture, "x|y"]);
    assert_eq!(outcome.stderr, "");
    outcome.ok();
    let picture = scratch.file("b.txt", with(r"\draw (p) edge node {x, e} (q);"));
    let outcome = regc(["equiv", "--alphabet=xy", "-f", &picture, "x?"]);
    assert!(outcome.stderr.contains("reading `e` as the empty string"), "{outcome:?}");
    outcome.ok();
}
