//! `regc equiv`.

use regc_codegen::internals::theory::comparison;
use regc_codegen::internals::{Origin, plain_error};
use regc_thompson::Diagnostic;
use serde_json::json;

use crate::Answer;
use crate::args::{Equiv, file_origin, pattern_origin};
use crate::terminal::Session;

/// Compares the two sources. `file_comes_first` tells their order if one is a file and one a
/// pattern.
pub fn equiv(args: &Equiv, file_comes_first: bool, session: &mut Session) -> Answer {
    let patterns = args.patterns.iter().cloned().map(pattern_origin);
    let files = args.file.iter().map(|path| file_origin(path));
    let origins: Vec<_> = if file_comes_first {
        files.chain(patterns).collect()
    } else {
        patterns.chain(files).collect()
    };
    if origins.len() != 2 || origins.iter().all(|origin| matches!(origin, Origin::Stdin)) {
        let error = Diagnostic::error(
            "`equiv` compares two sources, of which one at most is standard input",
        );
        return Err(plain_error(
            error.help("pass two patterns, two files with `-f` before each, or one of each"),
        ));
    }
    let inputs = [session.read(&origins[0])?, session.read(&origins[1])?];
    let verdict = comparison::verdict(&mut session.compiler, &inputs, args.subset)?;
    let text = if args.json {
        let [first, second] =
            verdict.only_in.each_ref().map(|string| string.as_deref().map(String::from_utf8_lossy));
        let object = json!({
            if args.subset { "subset" } else { "equal" }: verdict.holds(),
            "only_in_first": first,
            "only_in_second": second,
            "cut_short": verdict.cut_short.is_some(),
            "holds_with": verdict.holds_with,
        });
        format!("{object:#}\n")
    } else {
        verdict.text()
    };
    session.deliver(&text, None).map(|()| verdict.holds())
}
