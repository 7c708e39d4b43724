//! The file of `--tests`: on each line a string, and then `accept` or `reject`.

use regc_backend::base::diagnostics::Error;
use regc_backend::source::program::Program;
use regc_backend::source::read::{Input, decoded};
use regc_thompson::{Budget, Diagnostic, SymbolSet};

use crate::theory::trace;

#[derive(Debug)]
pub(super) struct Test {
    pub(super) string: Vec<u8>,
    pub(super) is_accepted: bool,
}

/// Reads the tests in `file`. A test that `reference` fails is an error.
pub(super) fn read(
    file: &Input,
    reference: &Program,
    budget: &mut Budget,
) -> Result<Vec<Test>, Error> {
    let document = match file {
        Input::File { name, bytes } => decoded(name, bytes, budget)?,
        Input::Stdin(bytes) => decoded("stdin", bytes, budget)?,
        _ => return Ok(Vec::new()),
    };
    let symbols = reference.mentioned_symbols();
    let mut tests = Vec::new();
    let mut errors = Vec::new();
    let mut line_start = 0;
    for line in document.text.split_inclusive('\n') {
        let span = line_start..line_start + line.trim_end().len();
        line_start += line.len();
        let Some(test) = parse_test(line, &symbols) else {
            let is_heading = span.start == 0 && looks_like_heading(line);
            if !(line.trim().is_empty() || line.starts_with('#') || is_heading) {
                let error =
                    Diagnostic::error("this line does not end in `accept` or `reject`").at(span);
                errors.push(error.help("write `abba accept`; the empty string is `ε` or `\"\"`"));
            }
            continue;
        };
        let accepts = trace::accepts(reference, &test.string, budget)
            .map_err(|error| reference.refusal(error))?;
        if accepts != test.is_accepted {
            let verb = if accepts { "accepts" } else { "rejects" };
            let error = Diagnostic::error(format!("the reference {verb} this string"));
            errors.push(error.at(span).help("correct the test or the reference"));
        }
        tests.push(test);
    }
    if errors.is_empty() { Ok(tests) } else { Err(Error::new(&errors, Some(&document))) }
}

/// Returns whether `line` is like the `string,result` or `Input;Expected` of a spreadsheet.
fn looks_like_heading(line: &str) -> bool {
    line.to_lowercase().starts_with(['s', 'i']) && line.contains([',', ';', '\t'])
}

/// Parses a line such as `abba accept` or `"abba", rejected`. A comma or the like after the string,
/// and an `ε` or `λ`, keep their literal meaning if they are among the reference's `symbols`.
fn parse_test(line: &str, symbols: &SymbolSet) -> Option<Test> {
    let is_symbol = |c: char| symbols.contains(c.into());
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | ':');
    let line = line.trim();
    let (string, word) = line.split_at(line.trim_end_matches(|c| !is_gap(c)).len());
    let is_accepted = match word.trim_matches('"').to_lowercase().as_str() {
        "accept" | "accepts" | "accepted" => true,
        "reject" | "rejects" | "rejected" => false,
        _ => return None,
    };
    let string = string.strip_suffix(is_gap).unwrap_or(string).trim_end();
    let string = string.strip_suffix(|c| is_gap(c) && !is_symbol(c)).unwrap_or(string);
    let string = string.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(string);
    let is_epsilon = string.parse().is_ok_and(|c: char| matches!(c, 'ε' | 'λ') && !is_symbol(c));
    Some(Test { string: if is_epsilon { Vec::new() } else { string.into() }, is_accepted })
}
