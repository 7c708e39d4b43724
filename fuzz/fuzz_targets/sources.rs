//! Our own parsers: any bytes give a result or an error, and a table reads back to the same DFA.
//! The first byte picks the kind of source.

#![no_main]

use regc_codegen::internals::{Compiler, Content, File, Input, Labels, Options, Request, View};
use regc_codegen::{Limit, Stage, Syntax};

/// A kind of source: the extension of its file, and the syntax that it is read in.
struct Kind {
    extension: &'static str,
    syntax: Syntax,
}

const KINDS: [Kind; 13] = [
    Kind { extension: "re", syntax: Syntax::Auto },
    Kind { extension: "re", syntax: Syntax::Textbook },
    Kind { extension: "re", syntax: Syntax::Jflap },
    Kind { extension: "fa", syntax: Syntax::Auto },
    Kind { extension: "json", syntax: Syntax::Auto },
    Kind { extension: "jff", syntax: Syntax::Auto },
    Kind { extension: "toml", syntax: Syntax::Auto },
    Kind { extension: "re", syntax: Syntax::Course },
    Kind { extension: "csv", syntax: Syntax::Auto },
    Kind { extension: "dot", syntax: Syntax::Auto },
    Kind { extension: "att", syntax: Syntax::Auto },
    Kind { extension: "tex", syntax: Syntax::Auto },
    Kind { extension: "re", syntax: Syntax::Fancy },
];

fn file(extension: &str, content: &[u8]) -> Input {
    Input::File { name: format!("source.{extension}"), bytes: content.into() }
}

/// Returns a compiler that may take `work` million steps.
fn compiler(syntax: Syntax, work: u64) -> Compiler {
    let mut options = Options { syntax, ..Options::default() };
    options.limits.set(Limit::Work, work);
    Compiler::new(options, Default::default())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&kind, content)) = data.split_first() else { return };
    let Kind { extension, syntax } = KINDS[usize::from(kind) % KINDS.len()];
    let mut first = compiler(syntax, 1);
    let Ok(program) = first.load(&file(extension, content)) else { return };
    if let Ok(plan) = first.plan(&program, None) {
        File::default().add(None, &program, &plan, &first.options);
    }

    let stage = [Stage::Nfa, Stage::Dfa, Stage::Min][content.len() % 3];
    let stages = first.stages(&program, false);
    let view = View::new(&mut first, &program, Request::whole(stage));
    let Ok(stages) = stages else { return };
    let Ok(view) = view else { return };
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
