//! Checks of how a file is read. They run in this process, so a table of them is cheap.

use regc_codegen::internals::theory::comparison;
use regc_codegen::internals::{Compiler, Input, Options};

/// How a file compares with a pattern.
pub struct Reading {
    /// Whether the two have one language, or the error.
    pub is_equal: Result<bool, String>,
    pub warnings: String,
}

pub fn file(name: &str, content: impl AsRef<[u8]>) -> Input {
    Input::File { name: name.into(), bytes: content.as_ref().into() }
}

pub fn compare(first: Input, second: Input) -> Reading {
    let mut compiler = Compiler::new(Options::default(), Default::default());
    let verdict = comparison::verdict(&mut compiler, &[first, second], false);
    Reading {
        is_equal: verdict.map(|verdict| verdict.holds()).map_err(|error| error.to_string()),
        warnings: compiler.messages.concat(),
    }
}

/// Checks that `content` is told by itself and has the language of `pattern`, with no warning.
#[track_caller]
pub fn assert_reads_as(content: &str, pattern: &str) {
    let warnings = warnings_of(content, pattern);
    assert!(warnings.is_empty(), "{content}\n{warnings}");
}

/// The same, with a warning that has `words` in it.
#[track_caller]
pub fn assert_warns(content: &str, pattern: &str, words: &str) {
    let warnings = warnings_of(content, pattern);
    assert!(warnings.contains(words), "{content}\n{warnings}");
}

#[track_caller]
fn warnings_of(content: &str, pattern: &str) -> String {
    let Reading { is_equal, warnings } =
        compare(file("hw", content), Input::Pattern(pattern.into()));
    match is_equal {
        Ok(is_equal) => assert!(is_equal, "{content}\nis not {pattern}\n{warnings}"),
        Err(error) => panic!("{content}\n{error}"),
    }
    warnings
}

/// Checks that `content` is refused for `cause`, at a place where `culprit` begins.
#[track_caller]
pub fn assert_refused(content: &str, cause: &str, culprit: &str) {
    let reading = compare(file("hw", content), Input::Pattern("a".into()));
    let Err(error) = reading.is_equal else { panic!("{content}\nwas read\n{}", reading.warnings) };
    assert!(error.contains(cause) && error.contains("help: "), "{content}\n{error}");
    let place = regex::regex!(r"hw:(\d+):(\d+)").captures(&error).expect(&error);
    let [line, column] = [1, 2].map(|group| place[group].parse::<usize>().unwrap() - 1);
    let from_there: String = content.lines().nth(line).unwrap().chars().skip(column).collect();
    assert!(from_there.starts_with(culprit), "{content}\n{error}");
}

/// Checks that `content`, with a few characters changed, gives an automaton or a helpful error.
pub fn assert_survives_damage(content: &str, rounds: usize) {
    let signs = Vec::from_iter("\n\t ,;|(){}[]\"'\\<>-*=:#$%&.δ→é".chars());
    let rng = &mut fastrand::Rng::with_seed(content.len() as u64);
    for _ in 0..rounds {
        let mut chars = Vec::from_iter(content.chars());
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..chars.len() - 2);
            let sign = rng.choice(&signs).copied().filter(|_| rng.bool());
            chars.splice(at..at + rng.usize(..3), sign);
        }
        let damaged = String::from_iter(chars);
        let loaded =
            Compiler::new(Options::default(), Default::default()).load(&file("hw", &damaged));
        assert!(loaded.err().is_none_or(|error| error.to_string().contains("help: ")), "{damaged}");
    }
}
