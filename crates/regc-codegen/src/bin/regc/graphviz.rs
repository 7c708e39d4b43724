//! Runs Graphviz's `dot`, if it is installed.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use regc_codegen::internals::excerpt;
use regc_codegen::internals::render::{Graph, dot, svg};
use regc_thompson::Diagnostic;

/// How long Graphviz may take.
const TIMEOUT: Duration = Duration::from_secs(6);
/// The most nodes that Graphviz is given.
const MOST_NODES: usize = 2_000;
const INSTALL: &str = "install Graphviz (https://graphviz.org/download/)";
const LAY_OUT_YOURSELF: &str =
    "write `--format dot` and run `dot -Tsvg` or `sfdp -Tsvg` on it yourself";

/// Returns the picture of `graph`. Without Graphviz, an automaton gets the layout in one row, and
/// `messages` get a note.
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

/// Returns the positions for the DOT `source`, if Graphviz is installed and finds them in time.
pub fn positions(source: &str) -> Option<String> {
    run("-Tplain", source.into()).ok()?
}

/// Returns what `dot` prints in `format`, or `None` if it is not installed.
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
    let stdin = child.stdin.take();
    let stdout = child.stdout.take();
    let stderr = child.stderr.take();
    // The pipes can block, so other threads serve them while this one watches the time.
    let (done, finished) = mpsc::channel();
    let complaint = thread::spawn(move || read_all(stderr));
    thread::spawn(move || {
        if let Some(mut stdin) = stdin {
            // If `dot` stops reading, its exit status tells why.
            let _ = stdin.write_all(source.as_bytes());
        }
        let _ = done.send(read_all(stdout));
    });
    let Ok(printed) = finished.recv_timeout(TIMEOUT) else {
        let _ = child.kill().and_then(|()| child.wait());
        return Err(Diagnostic::error(format!(
            "Graphviz did not finish within {} s",
            TIMEOUT.as_secs()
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
    if let Some(mut pipe) = pipe {
        let _ = pipe.read_to_end(&mut bytes);
    }
    String::from_utf8_lossy(&bytes).into()
}
