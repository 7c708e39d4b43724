//! The conventions of the command line: exit status, streams, files and colour.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::support::{Scratch, regc, regc_command, run};

#[test]
fn match_reads_lines_and_its_status_is_its_answer() {
    let lines = |input: &[u8]| run(&mut regc_command(["match", "(ab)*"]), input);
    assert_eq!(
        lines(b"\xEF\xBB\xBFab\r\n\nabab").ok(),
        "accept \"ab\"\naccept \"\"\naccept \"abab\"\n"
    );
    let rejected = lines(b"ab\n\xFF\n");
    assert_eq!((rejected.status, &*rejected.stdout), (1, "accept \"ab\"\nreject \"\\xFF\"\n"));
    assert_eq!(regc(["match", "(a∪b)*", "ε"]).ok(), "accept \"\"\n");
    assert_eq!(run(&mut regc_command(["match", "-f", "-", "b"]), b"a\nb\n").ok(), "accept \"b\"\n");
}

#[test]
fn an_output_file_is_replaced_only_by_something_new_and_whole() {
    let scratch = Scratch::new();
    let out = scratch.path("out.rs");
    let compile =
        |pattern: &str, more: &[&str]| regc([&["compile", pattern, "-o", &out], more].concat());
    assert_eq!(compile("a", &["--check"]).status, 1);
    assert!(!fs::exists(&out).unwrap());
    assert_eq!(compile("a", &[]).ok(), "");
    let first = fs::read_to_string(&out).unwrap();
    assert_eq!(first, regc(["compile", "a"]).ok());

    fs::File::options()
        .write(true)
        .open(&out)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    compile("a", &[]).ok();
    compile("a", &["--check"]).ok();
    compile("(", &[]).refused();
    assert_eq!(compile("b", &["--check"]).status, 1);
    assert_eq!(
        (fs::metadata(&out).unwrap().modified().unwrap(), fs::read_to_string(&out).unwrap()),
        (std::time::UNIX_EPOCH, first)
    );
    assert_eq!(fs::read_dir(scratch.0.path()).unwrap().count(), 1);
    assert!(
        regc(["compile", "a", "-o", &scratch.path("absent/out.rs")])
            .refused()
            .contains("cannot write")
    );
}

/// Runs `script` in `scratch`, with `regc` as a function.
#[cfg(unix)]
fn shell(scratch: &Scratch, script: &str) -> crate::support::Outcome {
    let script = format!(r#"regc() {{ "$0" "$@"; }}; {script}"#);
    let mut shell = std::process::Command::new("sh");
    run(shell.args(["-c", &script, crate::support::REGC]).current_dir(scratch.0.path()), b"")
}

#[cfg(unix)]
#[test]
fn an_open_file_is_written_where_its_owner_left_off() {
    let scratch = Scratch::new();
    let code = regc(["compile", "a"]).ok();
    for script in [
        "echo old > log; regc compile a -o /dev/stdout >> log; echo new >> log",
        "{ echo old; regc compile a -o /dev/stdout; echo new; } > log",
        "echo old > log; regc compile a -o /dev/stderr 2>> log; echo new >> log",
        "echo old > log; regc compile a -o /dev/fd/5 5>> log; echo new >> log",
        "ln -s /dev/stdout link; { echo old; regc compile a -o link; echo new; } > log",
    ] {
        let log = shell(&scratch, &format!("{script}; cat log")).ok();
        assert!(log == format!("old\n{code}new\n"), "{script}");
    }
}

#[cfg(unix)]
#[test]
fn a_source_is_never_overwritten() {
    let scratch = Scratch::new();
    let source = scratch.file("p.re", "ab");
    shell(&scratch, "ln -s p.re soft; ln p.re hard").ok();
    for command in ["compile", "show", "explain"] {
        for files in
            ["p.re -o p.re", "p.re -o ./soft", "soft -o p.re", "p.re -o hard", "- -o p.re < p.re"]
        {
            let message = shell(&scratch, &format!("regc {command} -f {files}")).refused();
            assert!(message.contains("it is the source"), "{message}");
        }
    }
    let file = regc_codegen::Builder::file(&source);
    for builder in [file.clone(), regc_codegen::Builder::modules([("a", file)])] {
        assert!(builder.write_to(&source).unwrap_err().to_string().contains("it is the source"));
    }
    assert_eq!(fs::read_to_string(&source).unwrap(), "ab");
}

#[cfg(unix)]
#[test]
fn links_and_read_only_files_are_respected() {
    let scratch = Scratch::new();
    let code = regc(["compile", "a"]).ok();
    let script = "mkdir in; ln -s ../new.rs in/b; ln -s in/b a; regc compile a -o a; test -L a -a -L in/b && cat new.rs";
    assert!(shell(&scratch, script).ok() == code);
    assert!(
        shell(&scratch, "ln -s x y; ln -s y x; regc compile a -o x").refused().contains("circle")
    );
    shell(&scratch, "chmod a-w new.rs; regc compile a -o new.rs").ok();
    assert!(shell(&scratch, "regc compile b -o a").refused().contains("read-only"));
    assert!(fs::read_to_string(scratch.path("new.rs")).unwrap() == code);
}

#[cfg(unix)]
#[test]
fn an_interrupt_or_a_failed_write_leaves_no_partial_file() {
    use std::process::Command;

    let scratch = Scratch::new();
    let out = scratch.file("out.rs", "old");
    let files = || fs::read_dir(scratch.0.path()).unwrap().count();
    let limited = run(
        Command::new("sh").args([
            "-c",
            r#"ulimit -f 1; exec "$@""#,
            "sh",
            crate::support::REGC,
            "compile",
            "a",
            "-o",
            &out,
        ]),
        b"",
    );
    assert!(limited.refused().contains("cannot write"));
    assert_eq!((files(), &*fs::read_to_string(&out).unwrap()), (1, "old"));

    // The signal is sent once the temporary file is there, or else when all is over.
    let mut child = regc_command(["compile", "--dfa-only", "[ab]*a[ab]{18}", "-o", &out])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while files() == 1
        && fs::metadata(&out).unwrap().len() == 3
        && child.try_wait().unwrap().is_none()
    {}
    run(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), b"");
    child.wait().unwrap();
    assert_eq!(files(), 1);
    assert!(fs::read_to_string(&out).unwrap().ends_with("\n}\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_progress_and_colour_unless_no_color_is_set() {
    if crate::support::has_tool("script", "--version") {
        let on_terminal = |line: &str| {
            run(
                std::process::Command::new("script")
                    .args(["-qec", line, "/dev/null"])
                    .env("TERM", "xterm")
                    .env_remove("NO_COLOR"),
                b"",
            )
            .stdout
        };
        let regc = crate::support::REGC;
        let shown = on_terminal(&format!("'{regc}' stats --dfa-only '[ab]*a[ab]{{40}}'"));
        assert!(shown.contains("\rworking: ") && shown.contains("\x1B["), "{shown}");
        let plain = on_terminal(&format!("NO_COLOR=1 '{regc}' stats '('"));
        assert!(plain.contains("error") && !plain.contains('\x1B'), "{plain}");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = regc_command(["compile", "--dfa-only", "[ab]*a[ab]{14}"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn stats_count_states_without_the_dead_one() {
    for (pattern, states) in [("∅", 0), ("(ab∪aba)*", 4), (r"\w{50}", 51)] {
        let stats: serde_json::Value =
            serde_json::from_str(&regc(["stats", "--json", pattern]).ok()).unwrap();
        assert_eq!(stats["min_states"], states);
        assert!(
            stats["dfa_states"].as_u64() >= Some(states)
                && stats["nfa_states"].is_u64()
                && stats["kernel"].is_string()
        );
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    for command in [
        "compile",
        "show",
        "stats",
        "match",
        "trace",
        "explain",
        "equiv",
        "examples",
        "completions",
    ] {
        assert!(regc([command, "--help"]).ok().contains(&format!("Examples:\n  regc {command}")));
        assert!(
            ["bash", "zsh", "fish"]
                .iter()
                .all(|shell| regc(["completions", shell]).ok().contains(command))
        );
    }
    for wrong in [
        &["compile"][..],
        &["equiv", "a"],
        &["trace", "a"],
        &["compile", "a", "--check"],
        &["compile", "a", "--max-work=0"],
    ] {
        regc(wrong).refused();
    }
}

#[test]
fn svg_without_graphviz_is_plain_and_says_so() {
    let show = |stage| run(regc_command(["show", "--format=svg", stage, "a"]).env("PATH", ""), b"");
    let plain = show("--stage=min");
    assert!(plain.stderr.contains("install Graphviz") && plain.ok().starts_with("<svg xmlns"));
    assert!(show("--stage=ast").refused().contains("install Graphviz"));
}

#[test]
fn huge_tables_are_cut_with_a_note() {
    for args in [&["show"][..], &["show", "--stage=dfa"], &["explain"], &["explain", "--html"]] {
        let text = regc([args, &["[ab]*a[ab]{12}"]].concat()).ok();
        assert!(text.contains("--full") && text.len() < 200_000, "{args:?}");
    }
    assert_eq!(regc(["show", "--full", "[ab]*a[ab]{12}"]).ok().lines().count(), 1 + 8_192);
}
