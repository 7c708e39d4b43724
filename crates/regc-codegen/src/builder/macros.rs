//! For procedural macros, such as those of `regc-static`. Their expansions hold only automata, and
//! share one library with the kernels and the types.
//!
//! The library and the expansions must come from the same version of this crate.

use std::ops::Range;

pub use regc_thompson::source::TokenRule;
use regc_thompson::source::line_spans;
use regc_thompson::{Diagnostic, Span};

use super::origin::Origin;
use super::{Builder, What};
use crate::base::diagnostics::{Document, Error, render};
use crate::emit;
use crate::source::Content;
use crate::source::read::Input;

/// What the library may use.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Features {
    /// The crate `alloc`, which replacing needs.
    pub alloc: bool,
    /// The vector kernels, which an expansion with [`Builder::simd`] needs.
    pub simd: bool,
}

/// The source of the library: a module `runtime`, in which `re_text` and `re_bytes` have the public
/// types.
#[must_use]
pub fn runtime(features: Features) -> String {
    emit::host::runtime(features.alloc, features.simd)
}

/// The inside of a module that imports all of the library's `runtime`. It has `pub static REGEX` for
/// [`Api::Regex`](crate::Api::Regex), or `pub static REGEX_SET` for [`Builder::set`].
///
/// # Errors
///
/// As for [`Builder::generate`].
pub fn expand(builder: &Builder) -> Result<String, Error> {
    let mut file = emit::File::hosted();
    let builder = builder.clone().change(&|options| options.is_hosted = true);
    builder.run(false, |compiler, input| compiler.compile(input, None, &mut file))?;
    Ok(file.finish())
}

/// The bytes of the source that `error` is about. The source of a set is its members, with one byte
/// between them.
#[must_use]
pub fn place(error: &Error) -> Option<Range<usize>> {
    error.diagnostics.first()?.span.clone()
}

/// An error or a warning about a derived lexer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remark {
    /// The index of the rule that it is about, if there is one.
    pub rule: Option<usize>,
    /// The report, with the place inside that rule's pattern.
    pub text: String,
}

/// The automaton of a derived lexer. A match has the label of its rule, and the label 0 is no match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lexer {
    /// The inside of a module that imports all of the library's `runtime`. It has four functions:
    ///
    /// - `scan(&mut engine::LexerMemory, (input, 0, is_complete), at)` gives the label and the end of the
    ///   longest match, and a third number that is beyond the input if more input could change them.
    /// - `shortcut(&mut engine::LexerWindow, input, at)` gives that label and end sooner, or `None`.
    /// - `keyword(label, input, span, label as u32)` gives the label of the keyword that this match is,
    ///   and otherwise its own.
    /// - `error_end(input, at)` gives the end of the error at `at`.
    pub source: String,
    /// The label of each rule.
    pub labels: Vec<usize>,
    /// The rules that can never win.
    pub warnings: Vec<Remark>,
}

/// Compiles the rules of a derive, for `bytes` or for text, and with or without `simd`.
///
/// # Errors
///
/// If patterns are not valid or match the empty string, or if two rules tie.
pub fn lexer(rules: &[TokenRule], bytes: bool, simd: bool) -> Result<Lexer, Vec<Remark>> {
    let places: Vec<Span> = line_spans(rules.iter().map(|rule| &rule.pattern)).collect();
    let rule_at =
        |span: &Span| places.partition_point(|place| place.start <= span.start).checked_sub(1);
    let remark = |diagnostic: &Diagnostic| {
        let rule = diagnostic.span.as_ref().and_then(rule_at);
        let document = rule.map(|rule| Document {
            name: "pattern".into(),
            text: rules[rule].pattern.clone(),
            is_file: false,
        });
        // All of a pattern is what the attribute shows anyway.
        let inside =
            rule.zip(diagnostic.span.clone()).filter(|(rule, span)| *span != places[*rule]);
        let span = inside
            .map(|(rule, span)| span.start - places[rule].start..span.end - places[rule].start);
        Remark { rule, text: render(&Diagnostic { span, ..diagnostic.clone() }, document.as_ref()) }
    };
    let builder = Builder::new(What::One(Origin::Given(Input::Derived(rules.into()))))
        .bytes(bytes)
        .simd(simd);
    let compiled =
        builder.change(&|options| options.is_hosted = true).run(false, |compiler, input| {
            let (program, mut file) = (compiler.load(input)?, emit::File::hosted());
            let plan = compiler.plan(&program, None)?;
            file.add(None, &program, &plan, &compiler.options);
            // The rules are sorted by priority.
            let order: Vec<_> = match &program.content {
                Content::Lexer(lexer) => {
                    lexer.rules.iter().filter_map(|rule| rule_at(&rule.span)).collect()
                }
                _ => Vec::new(),
            };
            let mut labels = vec![0; rules.len()];
            (1..).zip(&order).for_each(|(label, &rule)| labels[rule] = label);
            let warnings = compiler.warnings.iter().map(remark).collect();
            Ok(Lexer { source: file.finish(), labels, warnings })
        });
    compiled.map_err(|error| error.diagnostics.iter().map(remark).collect())
}
