//! The pipeline against `regex`. The data is a byte of flags, a pattern, a line feed and an input.

#![no_main]

use regc_codegen::internals::{Compiler, File, Input, Interpreter, Options};
use regc_codegen::{Api, Limit, Syntax};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&flags, rest)) = data.split_first() else { return };
    let (pattern, input) = rest
        .iter()
        .position(|&byte| byte == b'\n')
        .map_or((rest, &[][..]), |end| (&rest[..end], &rest[end + 1..]));
    let Ok(pattern) = str::from_utf8(pattern) else { return };
    let (bytes, text) = (flags & 1 == 1, String::from_utf8_lossy(input));
    let input = if bytes { input } else { text.as_bytes() };

    let mut options = Options {
        syntax: Syntax::Regex,
        bytes,
        simd: flags & 2 == 2,
        apis: vec![Api::Captures],
        ..Options::default()
    };
    options.limits.set(Limit::Work, 2);
    let mut compiler = Compiler::new(options, Default::default());
    let program = match compiler.load(&Input::Pattern(pattern.into())) {
        Ok(program) => program,
        Err(error) => {
            let is_allowed = ["raise the limit", "Unicode word boundary"]
                .iter()
                .any(|reason| error.to_string().contains(reason));
            let is_valid = || {
                if bytes {
                    regex::bytes::Regex::new(pattern).is_ok()
                } else {
                    regex::Regex::new(pattern).is_ok()
                }
            };
            return assert!(is_allowed || !is_valid(), "{error}");
        }
    };
    let Ok(plan) = compiler.plan(&program, None) else { return };
    File::default().add(None, &program, &plan, &compiler.options);

    let expected: Result<Vec<Vec<_>>, _> = if bytes {
        regex::bytes::Regex::new(pattern).map(|regex| {
            regex
                .captures_iter(input)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect())
                .collect()
        })
    } else {
        regex::Regex::new(pattern).map(|regex| {
            regex
                .captures_iter(&text)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect())
                .collect()
        })
    };
    match expected {
        Err(regex::Error::CompiledTooBig(_)) => {}
        expected => assert_eq!(
            Interpreter(&program).matches(&plan, input),
            expected.unwrap(),
            "{pattern:?} on {}",
            input.escape_ascii()
        ),
    }
});
