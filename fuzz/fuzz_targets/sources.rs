//! Our own parsers: any bytes give a result or an error, and a table reads back to the same DFA.
//! The first byte picks the kind of source.

#![no_main]

use regc_codegen::internals::{Compiler, Content, File, Input, Labels, Options, Request, View};
use regc_codegen::{Limit, Stage, Syntax};

const KINDS: [(&str, Syntax); 12] = [
    ("re", Syntax::Auto),
    ("re", Syntax::Textbook),
    ("re", Syntax::Jflap),
    ("fa", Syntax::Auto),
    ("json", Syntax::Auto),
    ("jff", Syntax::Auto),
    ("toml", Syntax::Auto),
    ("re", Syntax::Course),
    ("csv", Syntax::Auto),
    ("dot", Syntax::Auto),
    ("att", Syntax::Auto),
    ("tex", Syntax::Auto),
];

fn file(extension: &str, content: &[u8]) -> Input {
    Input::File { name: format!("source.{extension}"), bytes: content.into() }
}

fn compiler(syntax: Syntax, work: u64) -> Compiler {
    let mut options = Options { syntax, ..Options::default() };
    options.limits.set(Limit::Work, work);
    Compiler::new(options, Default::default())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&kind, content)) = data.split_first() else { return };
    let (extension, syntax) = KINDS[usize::from(kind) % KINDS.len()];
    let mut first = compiler(syntax, 1);
    let Ok(program) = first.load(&file(extension, content)) else { return };
    if let Ok(plan) = first.plan(&program, None) {
        File::default().add(None, &program, &plan, &first.options);
    }

    let stage = [Stage::Nfa, Stage::Dfa, Stage::Min][content.len() % 3];
    let (Ok(stages), Ok(view)) =
        (first.stages(&program, false), View::new(&mut first, &program, Request::whole(stage)))
    else {
        return;
    };
    let Ok(table) = view.table(&Labels::new(&program), usize::MAX, &first.budget) else { return };
    if !matches!(program.content, Content::Lexer(_)) {
        let mut second = compiler(Syntax::Auto, 600);
        let copy = second.load(&file("fa", table.as_bytes())).unwrap();
        assert_eq!(
            second.stages(&copy, false).unwrap().min.state_count(),
            stages.min.state_count(),
            "{table}"
        );
    }
});
