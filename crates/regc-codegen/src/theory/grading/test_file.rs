//! The file of `--tests`: on each line a string, and then `accept` or `reject`.

use regc_thompson::{Budget, Diagnostic};

use crate::base::diagnostics::Error;
use crate::source::program::Program;
use crate::source::read::{Input, decoded};
use crate::theory::trace;

#[derive(Debug)]
pub(super) struct Test {
    pub(super) string: Vec<u8>,
    pub(super) is_accepted: bool,
}

/// The tests in `file`, which `reference` must pass.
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
    let (mut tests, mut errors, mut end) = (Vec::new(), Vec::new(), 0);
    for line in document.text.split_inclusive('\n') {
        let span = end..end + line.trim_end().len();
        end += line.len();
        let Some((string, is_accepted)) = parts(line, |c| symbols.contains(c.into())) else {
            let is_heading = span.start == 0
                && line.to_lowercase().starts_with(['s', 'i'])
                && line.contains([',', ';', '\t']);
            if !(line.trim().is_empty() || line.starts_with('#') || is_heading) {
                let error =
                    Diagnostic::error("this line does not end in `accept` or `reject`").at(span);
                errors.push(error.help("write `abba accept`; the empty string is `ε` or `\"\"`"));
            }
            continue;
        };
        let is_epsilon = string
            .parse()
            .is_ok_and(|c: char| matches!(c, 'ε' | 'λ') && !symbols.contains(c.into()));
        let string = if is_epsilon { "" } else { string }.as_bytes();
        if trace::accepts(reference, string, budget).map_err(|error| reference.refusal(error))?
            != is_accepted
        {
            let error = Diagnostic::error(format!(
                "the reference {} this string",
                if is_accepted { "rejects" } else { "accepts" }
            ));
            errors.push(error.at(span).help("correct the test or the reference"));
        }
        tests.push(Test { string: string.into(), is_accepted });
    }
    if errors.is_empty() { Ok(tests) } else { Err(Error::new(&errors, Some(&document))) }
}

/// The string of `line`, and whether it is to be accepted. A comma or the like between the two is
/// dropped unless it `is_symbol`.
fn parts(line: &str, is_symbol: impl Fn(char) -> bool) -> Option<(&str, bool)> {
    let (line, is_gap) = (line.trim(), |c: char| c.is_whitespace() || matches!(c, ',' | ';' | ':'));
    let (string, word) = line.split_at(line.trim_end_matches(|c| !is_gap(c)).len());
    let is_accepted = match word.trim_matches('"').to_lowercase().as_str() {
        "accept" | "accepts" | "accepted" => true,
        "reject" | "rejects" | "rejected" => false,
        _ => return None,
    };
    let string = string.strip_suffix(is_gap).unwrap_or(string).trim_end();
    let string = string.strip_suffix(|c| is_gap(c) && !is_symbol(c)).unwrap_or(string);
    Some((
        string.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(string),
        is_accepted,
    ))
}
