//! The ways in which a submitted file may be meant.

use regc_thompson::syntax::Syntax;
use regc_thompson::{Budget, SymbolSet};

use crate::base::options::{FileKind, Options};
use crate::source::read::{Input, decoded};
use crate::source::{foreign, kind};

pub(super) struct Candidate {
    pub(super) input: Input,
    pub(super) options: Options,
    /// What the offsets of an error are into.
    pub(super) text: String,
    /// How it is read, where that needs saying.
    pub(super) how: &'static str,
}

/// Those of the file `name`, the likeliest first, or why there is none. `symbols` is Σ.
pub(super) fn candidates(
    name: &str,
    bytes: Vec<u8>,
    given: &Options,
    symbols: Option<&SymbolSet>,
) -> Result<Vec<Candidate>, String> {
    let budget = Budget::new(given.limits, Default::default());
    budget.fit(8 * bytes.len()).map_err(|_| "it is too large")?;
    if let Some(foreign) = foreign::of(name, &bytes) {
        return Err(foreign.reason());
    }
    let text = decoded(name, &bytes, &budget).ok().map(|document| document.text);
    let text = text.filter(|text| {
        !text.contains('\0') && !text.starts_with("%PDF") && !text.starts_with(r"{\rtf")
    });
    let text = text.ok_or("it is not plain text in UTF-8; hand in a text file or a JFLAP file")?;
    let options = |syntax, from| Options {
        syntax,
        from,
        expected_symbols: symbols.cloned(),
        ..given.clone()
    };
    let from = match kind::of(name, &text) {
        _ if text.trim().is_empty() => return Err("it is empty".into()),
        (FileKind::Lexer, _) => {
            return Err("it holds lexer rules, and no expression or automaton".into());
        }
        (FileKind::Pattern, Some(_)) if text.trim().contains('\n') => FileKind::Fa,
        (from, _) => from,
    };
    if from != FileKind::Pattern {
        let input = Input::File { name: name.into(), bytes };
        return Ok(vec![Candidate {
            input,
            options: options(Syntax::Auto, Some(from)),
            text,
            how: "",
        }]);
    }
    let (text, whole) = (expression(&text), text);
    let candidate = |text: String, options, how| Candidate {
        input: Input::Pattern(text.clone()),
        options,
        text,
        how,
    };
    let (course, has_plus) = (options(Syntax::Course, None), text.contains(['+', '＋']));
    let mut candidates = vec![candidate(
        text.clone(),
        course.clone(),
        if has_plus { "with `+` as union" } else { "" },
    )];
    if has_plus {
        candidates.push(candidate(
            text.clone(),
            Options { plus_repeats: true, ..course },
            "with `+` as \"one or more\"",
        ));
    }
    // What looks like a name, or like the end of a sentence, may be symbols.
    if text != whole.trim()
        && symbols.is_some_and(|symbols| "=:;#%/".chars().any(|c| symbols.contains(c.into())))
    {
        candidates.push(candidate(whole.replace('\n', " "), options(Syntax::Course, None), ""));
    }
    if text.is_ascii() && text.contains(['\\', '.', '^', '$', '?', '[', '{', '|']) {
        candidates.push(candidate(
            text.split_whitespace().collect(),
            options(Syntax::Regex, None),
            "as a programmer's regex",
        ));
    }
    Ok(candidates)
}

/// The expression in `text`: without comments, without what names it as in `L = …`, and on one line.
fn expression(text: &str) -> String {
    let is_remark = |line: &str| {
        let key = line.split_once(':').map(|parts| parts.0.trim().to_lowercase());
        ["#", "//", "%", "```"].iter().any(|mark| line.starts_with(mark))
            || key.is_some_and(|key| {
                ["name", "student", "author", "id", "student id", "date", "course"].contains(&&*key)
            })
    };
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !is_remark(line)).collect();
    let text = lines.join(" ");
    let is_label = |label: &str| {
        let label = label.trim().trim_end_matches(|c| "(MRLAr)".contains(c) && label.contains('('));
        label.len() < 40
            && text.trim_start().starts_with(char::is_alphabetic)
            && label.chars().all(|c| c.is_alphanumeric() || " _.".contains(c))
    };
    let mut rest = text.trim();
    while let Some((_, value)) =
        rest.split_once(['=', ':']).filter(|parts| is_label(parts.0) && !parts.1.trim().is_empty())
    {
        rest = value.trim();
    }
    rest.trim_matches('`').trim_end_matches(';').trim().into()
}
