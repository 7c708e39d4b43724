//! Running Graphviz.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use regc_codegen::internals::excerpt;
use regc_codegen::internals::render::{Graph, dot, svg};
use regc_thompson::Diagnostic;

/// How long Graphviz may take, and the most nodes that it is given.
const PATIENCE: Duration = Duration::from_secs(6);
const MOST_NODES: usize = 2_000;
const INSTALL: &str = "install Graphviz (https://graphviz.org/download/)";
const LAY_OUT_YOURSELF: &str =
    "write `--format dot` and run `dot -Tsvg` or `sfdp -Tsvg` on it yourself";

/// The picture of `graph`. Without Graphviz, an automaton gets the plain layout and a note.
pub fn svg(graph: &Graph, messages: &mut Vec<String>) -> Result<String, Diagnostic> {
    if graph.node_count() > MOST_NODES {
        return Err(Diagnostic::error(format!(
            "a picture of {} nodes is too large to lay out",
            graph.node_count()
        ))
        .help(LAY_OUT_YOURSELF));
    }
    match run("-Tsvg", dot::write(graph))? {
        Some(svg) => Ok(svg),
        None if graph.is_tree() => Err(Diagnostic::error(
            "the picture of a tree needs Graphviz, and its `dot` command is not on the PATH",
        )
        .help(format!("{INSTALL}, or use `--format dot`, `mermaid` or `tikz`"))),
        None => {
            messages.push(format!(
                "note: all states are drawn in one row; for a better picture, {INSTALL}"
            ));
            Ok(svg::file(graph, &|_| None))
        }
    }
}

/// The positions for the graph `source`, if Graphviz is there and finds them in time.
pub fn positions(source: &str) -> Option<String> {
    run("-Tplain", source.into()).ok()?
}

/// What `dot` prints in `format`, or `None` if it is not installed.
fn run(format: &str, source: String) -> Result<Option<String>, Diagnostic> {
    let spawned = Command::new("dot")
        .arg(format)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let mut child = match spawned {
        Ok(child) => child,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => {
            return Err(Diagnostic::error(format!("cannot run Graphviz's `dot`: {error}"))
                .help(LAY_OUT_YOURSELF));
        }
    };
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (done, finished) = mpsc::channel();
    let complaint = thread::spawn(move || read_all(stderr));
    thread::spawn(move || {
        // If `dot` stops reading, its exit status tells why.
        let _ = stdin.map(|mut stdin| stdin.write_all(source.as_bytes()));
        let _ = done.send(read_all(stdout));
    });
    let Ok(printed) = finished.recv_timeout(PATIENCE) else {
        let _ = child.kill().and_then(|()| child.wait());
        return Err(Diagnostic::error(format!(
            "Graphviz did not finish within {} s",
            PATIENCE.as_secs()
        ))
        .help(LAY_OUT_YOURSELF));
    };
    if child.wait().is_ok_and(|status| status.success()) {
        return Ok(Some(printed));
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
