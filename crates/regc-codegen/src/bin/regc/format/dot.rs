//! DOT, and SVG through Graphviz.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use regc_codegen::internals::excerpt;
use regc_thompson::Diagnostic;

use super::Graph;

/// How long Graphviz may take, and the most nodes that it is given.
const PATIENCE: Duration = Duration::from_secs(6);
const MOST_NODES: usize = 2_000;
const LAY_OUT_YOURSELF: &str =
    "write `--format dot` and run `dot -Tsvg` or `sfdp -Tsvg` on it yourself";

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn write(graph: &Graph) -> String {
    let mut text = match graph.is_tree {
        true => {
            "digraph {\n  ordering=out\n  node [shape=plain]\n  edge [arrowhead=none]\n".to_string()
        }
        false => {
            let shape = if graph
                .nodes
                .iter()
                .all(|node| node.label.chars().count() <= 4 && node.note.is_empty())
            {
                "circle"
            } else {
                "ellipse"
            };
            format!("digraph {{\n  rankdir=LR\n  node [shape={shape}]\n")
        }
    };
    for (number, node) in graph.nodes.iter().enumerate() {
        let note =
            if node.note.is_empty() { String::new() } else { format!(r"\n{}", escape(&node.note)) };
        text += &format!(
            "  s{number} [label=\"{}{note}\"{}]\n",
            escape(&node.label),
            if node.is_accepting { ", peripheries=2" } else { "" }
        );
        if node.is_start {
            text += &format!(
                "  start{number} [shape=none, label=\"\", width=0, height=0]\n  start{number} -> s{number}\n"
            );
        }
    }
    for edge in &graph.edges {
        text += &format!("  s{} -> s{} [label=\"{}\"]\n", edge.from, edge.to, escape(&edge.label));
    }
    text + "}\n"
}

pub fn svg(graph: &Graph) -> Result<String, Diagnostic> {
    if graph.nodes.len() > MOST_NODES {
        return Err(Diagnostic::error(format!(
            "a picture of {} nodes is too large to lay out",
            graph.nodes.len()
        ))
        .help(LAY_OUT_YOURSELF));
    }
    let spawned = Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let mut child = spawned.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Diagnostic::error("SVG needs Graphviz, and its `dot` command is not on the PATH")
            .help("install Graphviz (https://graphviz.org/download/), or use `--format dot`, `mermaid` or `tikz`"),
        _ => Diagnostic::error(format!("cannot run Graphviz's `dot`: {error}")).help(LAY_OUT_YOURSELF),
    })?;
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (source, (done, finished)) = (write(graph), mpsc::channel());
    let complaint = thread::spawn(move || read_all(stderr));
    thread::spawn(move || {
        // If `dot` stops reading, its exit status tells why.
        let _ = stdin.map(|mut stdin| stdin.write_all(source.as_bytes()));
        let _ = done.send(read_all(stdout));
    });
    let Ok(svg) = finished.recv_timeout(PATIENCE) else {
        let _ = child.kill().and_then(|()| child.wait());
        return Err(Diagnostic::error(format!(
            "Graphviz did not finish within {} s",
            PATIENCE.as_secs()
        ))
        .help(LAY_OUT_YOURSELF));
    };
    if child.wait().is_ok_and(|status| status.success()) {
        return Ok(svg);
    }
    Err(Diagnostic::error(format!(
        "Graphviz failed: {}",
        excerpt(complaint.join().unwrap_or_default().trim(), 200)
    ))
    .help(LAY_OUT_YOURSELF))
}

fn read_all(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into()
}
