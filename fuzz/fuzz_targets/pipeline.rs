//! The pipeline against `regex`. The data is a byte of flags, a pattern, a line feed and an input.
//!
//! A pattern in fancy syntax is checked against itself: its usual plan must agree with the sweeps.
//! fancy-regex is no oracle for arbitrary patterns, on some of which it panics or is wrong.

#![no_main]

use std::ops::Range;

use regc_codegen::internals::{Compiler, File, Input, Interpreter, Options};
use regc_codegen::{Api, Error, Limit, Syntax};

// The bits of the flags.
const BYTES: u8 = 1;
const SIMD: u8 = 2;
const FANCY: u8 = 4;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&flags, rest)) = data.split_first() else { return };
    let mut parts = rest.splitn(2, |&byte| byte == b'\n');
    let Ok(pattern) = str::from_utf8(parts.next().unwrap_or_default()) else { return };
    let input = parts.next().unwrap_or_default();
    let bytes = flags & BYTES != 0;
    let text = String::from_utf8_lossy(input);
    let input = if bytes { input } else { text.as_bytes() };

    let mut options = Options {
        syntax: Syntax::Regex,
        bytes,
        simd: flags & SIMD != 0,
        apis: vec![Api::Captures],
        ..Options::default()
    };
    options.limits.set(Limit::Work, 2);
    if flags & FANCY != 0 {
        let usual = Options { syntax: Syntax::Fancy, ..options };
        let sweeping = Options { always_simulates: true, always_sweeps: true, ..usual.clone() };
        let both = [usual, sweeping].map(|options| matches_by_regc(pattern, options, input));
        if let [Some(usual), Some(sweeping)] = both {
            assert_eq!(usual, sweeping, "{pattern:?} on {}", input.escape_ascii());
        }
        return;
    }
    let mut compiler = Compiler::new(options, Default::default());
    let program = match compiler.load(&Input::Pattern(pattern.into())) {
        Ok(program) => program,
        Err(error) => return assert!(may_refuse(pattern, bytes, &error), "{error}"),
    };
    let Ok(plan) = compiler.plan(&program, None) else { return };
    File::default().add(None, &program, &plan, &compiler.options);

    let expected =
        if bytes { matches_in_bytes(pattern, input) } else { matches_in_text(pattern, &text) };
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

/// Returns whether regc may refuse `pattern` with `error`: for a documented reason, or because
/// `regex` refuses it too.
fn may_refuse(pattern: &str, bytes: bool, error: &Error) -> bool {
    let message = error.to_string();
    if message.contains("raise the limit") || message.contains("Unicode word boundary") {
        return true;
    }
    if bytes {
        regex::bytes::Regex::new(pattern).is_err()
    } else {
        regex::Regex::new(pattern).is_err()
    }
}

/// The span of each group of one match.
type Groups = Vec<Option<Range<usize>>>;

/// Returns the matches of `pattern`, or `None` if it is refused.
fn matches_by_regc(pattern: &str, options: Options, input: &[u8]) -> Option<Vec<Groups>> {
    let mut compiler = Compiler::new(options, Default::default());
    let program = compiler.load_to_plan(&Input::Pattern(pattern.into())).ok()?;
    let plan = compiler.plan(&program, None).ok()?;
    File::default().add(None, &program, &plan, &compiler.options);
    Some(Interpreter(&program).matches(&plan, input))
}

fn matches_in_bytes(pattern: &str, input: &[u8]) -> Result<Vec<Groups>, regex::Error> {
    let spans =
        |groups: regex::bytes::Captures| groups.iter().map(|group| Some(group?.range())).collect();
    Ok(regex::bytes::Regex::new(pattern)?.captures_iter(input).map(spans).collect())
}

fn matches_in_text(pattern: &str, text: &str) -> Result<Vec<Groups>, regex::Error> {
    let spans = |groups: regex::Captures| groups.iter().map(|group| Some(group?.range())).collect();
    Ok(regex::Regex::new(pattern)?.captures_iter(text).map(spans).collect())
}
