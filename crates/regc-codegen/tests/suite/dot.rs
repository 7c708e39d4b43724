//! DOT, read as Graphviz reads it.

use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::support::reading::{
    assert_reads_as, assert_refused, assert_survives_damage, assert_warns, compare, file,
};
use crate::support::{has_tool, run, setting};

/// A digraph with the start `p` and the accepting state `q`.
fn with(statements: &str) -> String {
    format!("digraph G {{ s [shape=point]; q [shape=doublecircle]; s -> p;\n{statements}\n}}")
}

/// Statements, each with the language that they give.
const STATEMENTS: [(&str, &str); 27] = [
    ("q -> p [label=a, dir=back]", "a"),
    ("p -> q [label=a dir=both]", "a(aa)*"),
    ("q -> p [label=a; dir=both; arrowhead=none]", "a"),
    ("edge [dir=back] q -> p [label=a] q -> p [label=b][dir=forward]", "a(ba)*"),
    ("{ edge [dir=back] q -> p [label=a] } q -> p [label=b]", "a(ba)*"),
    ("subgraph x { edge [label=a] } edge [label=b] subgraph x { p -> q } q -> q", "ab*"),
    ("subgraph x { p r } subgraph x {} -> q [label=a]", "a"),
    ("p -> q [key=k, label=a] p -> q [key=k, label=b] p -> q [label=c]", "b|c"),
    ("p:e -> r:port:n -> {q t} [label=a]", "aa"),
    ("p -> { r -> q [label=b] } [label=a]", "ab?"),
    ("NODE [shape=doublecircle] Edge [label=a] p -> r SubGraph { r -> q }", "aa?"),
    ("p -> r [label=a] node [shape=doublecircle] r -> q [label=b]", "ab"),
    ("p -> r [label=a] r [shape=doublecircle, peripheries=1] p [peripheries=3]", "()"),
    (r#"p -> q [label="&#x3b5;, &#97;"] q -> q [label="&alpha;,&amp;"]"#, "a?[α&]*"),
    (r#""p" -> <q> [label="a," + /* and */ "b"]"#, "a|b"),
    ("p -> \"\\\nq\" [label=\"a,\\\nb\"]", "a|b"),
    (r#"p -> q [label="a\lb\r\H"]"#, "[abq]"),
    (r#"p -> q [label="\""] p -> q [label="\\"] p -> q [label="a,#"]"#, r##"["\\a#]"##),
    ("p -> q [label=<<i>a</i>, &lt;<br/><b>&#x62;</b><!-- c -->>]", "[a<b]"),
    ("p -> q [label=<<table><tr><td>a</td><td>b</td></tr></table>>]", "a|b"),
    ("/*/ p -> q [label=a] */ p -> q [label=b] // q -> q [label=c]\n# q -> p", "b"),
    ("p -> q [label=a] q -> s [style=invis] q -> p [label=b, style=\"invis\"]", "a"),
    (r#"p -> q [label="a | b"] q -> q [xlabel="0-3, x, ..., z"]"#, "[ab][0-3x-z]*"),
    (r#"p -> q [label="$\lambda$"] q -> q [label="$"]"#, r"\$*"),
    ("p -> -1.5 -> .5 -> q [label=1]", "111"),
    ("r -> t [dir=back] t [shape=none] r -> q [label=a]", "a"),
    ("p -> r [label=a] r [label=\"\", shape=doublecircle]", "a"),
];

#[test]
fn statements_mean_what_graphviz_draws() {
    for (statements, pattern) in STATEMENTS {
        assert_reads_as(&with(statements), pattern);
        assert_survives_damage(&with(statements), 20);
    }
    let twice = "p -> q [label=a] edge [label=c] p -> q [label=b] p -> q";
    assert_reads_as(&format!("STRICT {}", with(twice)), "b");
    assert_reads_as(&format!("My answer:\n```dot\n{}\n```\nThat is all.", with(twice)), "[abc]");
    let undirected =
        "strict graph { edge [dir=forward] start -- p -- q; q -- p [label=a]; q [peripheries=2] }";
    assert_reads_as(undirected, "a");
}

#[test]
fn what_is_no_automaton_is_refused_at_its_place() {
    for (statements, cause, culprit) in [
        ("p -> q [label=a, dir=none]", "no direction", "p -> q"),
        ("p -- q [label=a]", "`->` in a `digraph`", "--"),
        ("p -> 1a [label=a]", "as one name", "1a"),
        ("p -> node [label=a]", "expected a node", "node"),
        (r#"p -> q [label="a" + b]"#, "a string after `+`", "b"),
        (r#"p -> q [label="a, ε → X"]"#, "no list of symbols", "\"a"),
        (r#"p -> q [label="0 / 1"]"#, "no list of symbols", "\"0"),
        (r#"p -> q [label="a, ,"]"#, "no list of symbols", "\"a"),
        (r#"p -> q [label="&nosuch;"]"#, "not one symbol", "\"&"),
        ("} digraph {", "a second graph", "digraph"),
    ] {
        assert_refused(&with(statements), cause, culprit);
    }
    assert_refused("graph { start -- p; p -- q [label=a] }", "no direction", "p -- q");
    assert_refused(&with(&"{".repeat(10_000)), "fewer subgraphs", "{");
    assert_warns(&with("p -> q [label=a] p [Shape=doublecircle]"), "a", "ignores `Shape`");
    assert_warns(&with("p -> q [label=a] {p} [shape=doublecircle]"), "a", "after braces");
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Writes random statements.
struct Generator {
    rng: Rng,
    edge_sign: &'static str,
    /// Graphviz lets a key break the rule of a strict graph, but only from inside a subgraph.
    has_keys: bool,
}

impl Generator {
    fn statements(&mut self, depth: u32) -> String {
        let count = if depth == 0 { self.rng.usize(4..9) } else { self.rng.usize(..3) };
        let statement = |_| self.statement(depth) + pick(&mut self.rng, &[";", "\n", " /* - */ "]);
        (0..count).map(statement).collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let shape = pick(&mut self.rng, &["[shape=circle]", "[shape=doublecircle]"]);
        match self.rng.u32(..9) {
            0 => format!("Node {shape}"),
            1 => format!("EDGE [{}]", self.edge_attribute()),
            2 => format!("{} {shape}", self.node()),
            3 => self.operand(depth),
            _ => {
                let operands: Vec<_> =
                    (0..self.rng.usize(2..4)).map(|_| self.operand(depth)).collect();
                let own: Vec<_> = (0..self.rng.usize(..3)).map(|_| self.edge_attribute()).collect();
                format!("{} [{}]", operands.join(self.edge_sign), own.join(", "))
            }
        }
    }

    fn operand(&mut self, depth: u32) -> String {
        if depth < 2 && self.rng.u32(..4) == 0 {
            let head = pick(&mut self.rng, &["", "subgraph ", "subgraph x ", "SUBGRAPH y "]);
            return format!("{head}{{ {} }}", self.statements(depth + 1));
        }
        self.node()
    }

    fn node(&mut self) -> String {
        let id =
            pick(&mut self.rng, &["p", "\"p\"", "q", "<q>", "rr", r#""r" + "r""#, "t", "u", "7"]);
        id.to_string() + pick(&mut self.rng, &["", "", "", ":n"])
    }

    fn edge_attribute(&mut self) -> &'static str {
        let labels =
            ["label=a", "label=\"b\"", r#"label="c," + "d""#, "label=<f>", "label=\"\\\ng\""];
        match self.rng.u32(..6) {
            0 => pick(&mut self.rng, &["dir=back", "dir=both", "dir=forward"]),
            1 if self.has_keys => pick(&mut self.rng, &["key=1", "key=2"]),
            _ => pick(&mut self.rng, &labels),
        }
    }
}

fn random_graph(seed: u64) -> String {
    let is_strict = seed.is_multiple_of(3);
    let is_directed = !seed.is_multiple_of(4);
    let edge_sign = if is_directed { " -> " } else { " -- " };
    let mut generator = Generator { rng: Rng::with_seed(seed), edge_sign, has_keys: !is_strict };
    format!(
        "{}{} {{ edge [dir=forward] s [shape=point] s{edge_sign}p; edge [label=z]\n{} }}\n",
        if is_strict { "strict " } else { "" },
        if is_directed { "digraph" } else { "graph" },
        generator.statements(0)
    )
}

/// What `dot` prints for each of `graphs` in `format`.
fn from_graphviz(graphs: &[String], format: &str) -> Vec<String> {
    let output = run(Command::new("dot").arg(format), graphs.concat().as_bytes()).ok();
    let each: Vec<_> = output.split_inclusive("\n}\n").map(String::from).collect();
    assert_eq!(each.len(), graphs.len());
    each
}

/// A `.fa` file of the nodes and edges that Graphviz lists in JSON, which no code of regc has seen.
fn as_edges(json: &str) -> String {
    let graph: Value = serde_json::from_str(json).unwrap();
    let mut text = String::from("start: p\n");
    let objects = graph["objects"].as_array().unwrap();
    let name = |id: &Value| objects[id.as_u64().unwrap() as usize]["name"].as_str().unwrap();
    for node in objects.iter().filter(|object| object["shape"] == "doublecircle") {
        text += &format!("accept: {}\n", name(&node["_gvid"]));
    }
    for edge in graph["edges"].as_array().unwrap().iter().filter(|edge| name(&edge["tail"]) != "s")
    {
        let [tail, head] = ["tail", "head"].map(|end| name(&edge[end]));
        let label = edge["label"].as_str().unwrap();
        if edge["dir"] != "back" {
            text += &format!("{tail} {label} {head}\n");
        }
        if edge["dir"] != "forward" {
            text += &format!("{head} {label} {tail}\n");
        }
    }
    text
}

#[track_caller]
fn assert_same(graph: &str, name: &str, oracle: &str) {
    let reading = compare(file("hw.dot", graph), file(name, oracle));
    assert_eq!(reading.is_equal, Ok(true), "{graph}\n{oracle}");
}

#[test]
fn graphs_have_the_language_of_what_graphviz_makes_of_them() {
    if !has_tool("dot", "-V") {
        return;
    }
    let written = STATEMENTS.map(|(statements, _)| with(statements) + "\n");
    for (graph, canonical) in written.iter().zip(from_graphviz(&written, "-Tcanon")) {
        assert_same(graph, "canon.dot", &canonical);
    }
    let random: Vec<_> = (0..setting("REGC_GRAPHS", 150)).map(random_graph).collect();
    // With subgraphs that share nodes, `-Tcanon` can print a graph that Graphviz itself reads
    // otherwise. So each of the two is compared with what Graphviz lists for it.
    for graphs in [&random, &from_graphviz(&random, "-Tcanon")] {
        for (graph, json) in graphs.iter().zip(from_graphviz(graphs, "-Tdot_json")) {
            assert_same(graph, "listed.fa", &as_edges(&json));
        }
    }
}
