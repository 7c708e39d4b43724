//! The compiler itself, against regex-automata and re2c.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use regc_codegen::internals::{Compiler, Input, Interpreter, MinDfa, Options, Program, Stages};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, MatchKind};

use crate::report::{Report, Row};
use crate::texts::{Texts, root, scratch};
use crate::timing::best;

/// A source with its DFAs.
pub struct Compiled {
    pub program: Program,
    pub stages: Stages,
}

pub fn compile(input: Input) -> Compiled {
    let mut compiler = Compiler::new(Options::default(), Default::default());
    let program = compiler.load(&input).expect("the row is valid");
    let stages = compiler.stages(&program, false).expect("the row fits the limits");
    Compiled { program, stages }
}

/// A source with only its minimal DFA.
pub struct Minimal {
    pub program: Program,
    pub dfa: MinDfa,
}

pub fn minimal(input: Input) -> Minimal {
    let Compiled { program, stages } = compile(input);
    Minimal { program, dfa: stages.min }
}

/// A pattern that the compilers race on.
struct Case {
    name: String,
    pattern: String,
    /// Whether re2c reads it, once its literals are quoted.
    has_re2c_form: bool,
}

fn cases(words: &[&str]) -> [Case; 6] {
    let omissions: Vec<_> = ('a'..='p')
        .map(|omitted| format!("[{}]*", ('a'..='p').filter(|&c| c != omitted).collect::<String>()))
        .collect();
    let unnamed = |pattern: &str, has_re2c_form| Case {
        name: pattern.into(),
        pattern: pattern.into(),
        has_re2c_form,
    };
    [
        unnamed("[ab]*a[ab]{15}", true),
        unnamed("[xyz]*x[xyz]{14}", true),
        Case {
            name: "strings that omit one of 16 letters".into(),
            pattern: omissions.join("|"),
            has_re2c_form: true,
        },
        Case {
            name: format!("{} words", words.len()),
            pattern: words.join("|"),
            has_re2c_form: false,
        },
        unnamed(r"\w{20}", false),
        unnamed(r"\w{50}", false),
    ]
}

pub fn race_peers(texts: &Texts, report: &mut Report) -> io::Result<()> {
    let words: Vec<_> = texts.get("words").lines().collect();
    let folder = scratch("compiling")?;
    let regc = root().join("target/release/regc");
    // A report keeps the rows of one kind together.
    let mut in_process_rows = Vec::new();
    let mut stats_rows = Vec::new();
    let mut compile_rows = Vec::new();
    for Case { name, pattern, has_re2c_form } in cases(&words) {
        let ours = best(|| minimal(Input::Pattern(pattern.clone())));
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .minimize(false);
        let theirs = best(|| dense::Builder::new().configure(config.clone()).build(&pattern).ok());
        assert_agreement(&ours.result, &theirs.result.expect("the row is valid"), words[0]);
        let row = |kind, seconds, peer, peer_seconds| {
            Row::new(kind, &name)
                .times([("regc", seconds), (peer, peer_seconds)])
                .fact("states", ours.result.dfa.state_count() as f64)
        };
        in_process_rows.push(row(
            "pattern to minimal DFA",
            ours.seconds,
            "regex-automata",
            theirs.seconds,
        ));

        fs::write(folder.join("pattern.re"), &pattern)?;
        if let Some(seconds) = time_process(&regc, &["stats", "-f", "pattern.re"], &folder) {
            stats_rows.push(row(
                "regc stats, as a process",
                seconds,
                "regex-automata",
                theirs.seconds,
            ));
        }
        if has_re2c_form {
            fs::write(folder.join("pattern.re2c"), re2c_source(&pattern))?;
            let re2c_args = ["--lang", "rust", "pattern.re2c", "-o", "re2c.rs"];
            let regc_args = ["compile", "--dfa-only", "-f", "pattern.re", "-o", "regc.rs"];
            if let Some(re2c_seconds) = time_process(Path::new("re2c"), &re2c_args, &folder)
                && let Some(seconds) = time_process(&regc, &regc_args, &folder)
            {
                compile_rows.push(row("regc compile, as a process", seconds, "re2c", re2c_seconds));
            }
        }
    }
    for row in in_process_rows.into_iter().chain(stats_rows).chain(compile_rows) {
        report.add(row);
    }
    Ok(())
}

/// Checks that the two DFAs agree on a few strings. `word` is one of the word list.
fn assert_agreement(ours: &Minimal, theirs: &impl Automaton, word: &str) {
    let probes = [
        "",
        "abcdefghijklmnop",
        "abbbbbbbbbbbbbbb",
        "bbbbbbbbbbbbbbbb",
        word,
        &word[1..],
        &"я".repeat(20),
        &"é9".repeat(25),
    ];
    for probe in probes {
        let input = regex_automata::Input::new(probe).anchored(Anchored::Yes);
        let end = theirs.try_search_fwd(&input).ok().flatten().map(|found| found.offset());
        let accepts = Interpreter(&ours.program).accepts(&ours.dfa, probe.as_bytes());
        assert_eq!(accepts, end == Some(probe.len()), "{probe}");
    }
}

fn re2c_source(pattern: &str) -> String {
    let pattern = pattern.replace("*a", "*\"a\"").replace("*x", "*\"x\"");
    format!(
        "/*!re2c\nre2c:yyfill:enable = 0;\n{pattern} {{ return true; }}\n* {{ return false; }}\n*/\n"
    )
}

/// Returns the best time of a program in seconds, or `None` if it is absent or refuses.
fn time_process(program: &Path, args: &[&str], folder: &Path) -> Option<f64> {
    let run = best(|| {
        Command::new(program)
            .args(args)
            .current_dir(folder)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
    });
    run.result.is_ok_and(|status| status.success()).then_some(run.seconds)
}
