//! `regc equiv`.

use regc_codegen::internals::{Origin, display, plain_error, spell_classes};
use regc_subset::compare;
use regc_thompson::Diagnostic;

use crate::Answer;
use crate::args::{Equiv, file_origin, pattern_origin};
use crate::terminal::{Session, require_language};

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
    let compiler = &mut session.compiler;
    let programs = compiler.load_all(&inputs)?;
    programs.iter().try_for_each(|program| require_language(program, "equiv"))?;
    let alphabet = programs[0].alphabet();
    let comparison = compare(
        [&programs[0].nfa, &programs[1].nfa],
        [true, !args.subset],
        alphabet,
        &mut compiler.budget,
    )
    .map_err(|error| {
        let larger =
            &programs[usize::from(programs[1].nfa.state_count() > programs[0].nfa.state_count())];
        larger.refusal(error)
    })?;

    let holds = comparison.only_in == [None, None];
    let mut text = match (holds, args.subset) {
        (true, false) => "equal\n",
        (true, true) => "subset: the second accepts all that the first accepts\n",
        (false, false) => "different\n",
        (false, true) => "not a subset\n",
    }
    .to_string();
    for (witness, side) in comparison
        .only_in
        .iter()
        .zip(["first", "second"])
        .take(if args.subset { 1 } else { 2 })
        .filter(|_| !holds)
    {
        let found = match (witness, comparison.cut_short) {
            (Some(witness), _) => display(&spell_classes(witness, alphabet)),
            (None, None) => "(none)".into(),
            (None, Some(error)) => format!("(none found within `{}`)", error.limit.flag()),
        };
        text += &format!("only in the {side}: {found}\n");
    }
    session.deliver(&text, None).map(|()| holds)
}
