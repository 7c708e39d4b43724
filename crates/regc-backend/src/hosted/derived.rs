//! The automaton of a derive, with its errors and warnings told by rule.

use regc_thompson::CollectVec;
use regc_thompson::source::{TokenRule, line_spans};
use regc_thompson::{Diagnostic, ErrorKind, Span};

use super::request::run;
use crate::base::diagnostics::{Document, Error};
use crate::base::options::Options;
use crate::driver::Compiler;
use crate::emit;
use crate::source::Content;
use crate::source::read::Input;

/// An error or a warning about a derived lexer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remark {
    /// The index of the rule that it is about, if there is one.
    pub rule: Option<usize>,
    /// The report, with the place inside that rule's pattern.
    pub text: String,
    /// As [`Error::kind`].
    pub kind: ErrorKind,
    /// As [`Error::message`].
    pub message: String,
    /// As [`Error::line`], inside the rule's pattern. It is `None` if all of the pattern is meant.
    pub line: Option<usize>,
    /// As [`Error::snippet`]. It is `None` whenever `line` is.
    pub snippet: Option<String>,
    /// As [`Error::help`].
    pub help: Vec<String>,
}

/// The automaton of a derived lexer. A match has the label of its rule, and the label 0 is no
/// match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lexer {
    /// The inside of a module that imports all of the library's `runtime`. It has these functions:
    ///
    /// - `scan(&mut engine::LexerMemory, (input, 0, is_complete), at)` gives the label and the end
    ///   of the longest match, and a third number that is beyond the input if more input could
    ///   change them. The 0 is the mode, of which a derive has only one.
    /// - `shortcut(&mut engine::LexerWindow, input, at)` gives that label and end sooner, or
    ///   `None`.
    /// - `keyword(label, input, span, label as u32)` gives the label of the keyword that this match
    ///   is, and otherwise its last argument.
    /// - `error_end(input, at)` gives the end of the error at `at`.
    /// - `error_end_with(&mut engine::LexerMemory, input, at)` gives the same. Unlike `error_end`,
    ///   it does not read the input from its start for a look-behind with no bound.
    pub source: String,
    /// The label of each rule.
    pub labels: Vec<usize>,
    /// The rules that can never win, and those with an anchor or a lazy quantifier that misleads.
    pub warnings: Vec<Remark>,
}

/// Compiles the rules of a derive, for `bytes` or for text, and with or without `simd`.
///
/// # Errors
///
/// If patterns are not valid or match the empty string, or if two rules tie.
pub fn lexer(rules: &[TokenRule], bytes: bool, simd: bool) -> Result<Lexer, Vec<Remark>> {
    let patterns = Patterns::new(rules);
    let options = Options { bytes, simd, is_hosted: true, ..Options::default() };
    run(&options, &mut |compiler| compile_lexer(compiler, &Input::Derived(rules.into()), &patterns))
        .map_err(|error| patterns.remarks(error.diagnostics()))
}

fn compile_lexer(
    compiler: &mut Compiler,
    input: &Input,
    patterns: &Patterns,
) -> Result<Lexer, Error> {
    let program = compiler.load_to_plan(input)?;
    let plan = compiler.plan(&program, None)?;
    let mut file = emit::File::hosted();
    file.add(None, &program, &plan, &compiler.options);

    // The reader sorted the rules by priority, and a label is a position in that order, from 1.
    let mut labels = vec![0; patterns.rules.len()];
    if let Content::Lexer(lexer) = &program.content {
        let sorted = lexer.rules.iter().filter_map(|rule| patterns.rule_at(&rule.span));
        for (label, rule) in (1..).zip(sorted) {
            labels[rule] = label;
        }
    }
    Ok(Lexer { source: file.finish(), labels, warnings: patterns.remarks(&compiler.warnings) })
}

/// The rules of a derive. The compiler sees their patterns as one text, with a line end between
/// them, and this maps its spans back to the rules.
struct Patterns<'a> {
    rules: &'a [TokenRule],
    /// Where the pattern of each rule is in that text.
    places: Vec<Span>,
}

impl<'a> Patterns<'a> {
    fn new(rules: &'a [TokenRule]) -> Self {
        Self { rules, places: line_spans(rules.iter().map(|rule| &rule.pattern)).collect_vec() }
    }

    /// Returns the index of the rule in whose pattern `span` begins.
    fn rule_at(&self, span: &Span) -> Option<usize> {
        self.places.partition_point(|place| place.start <= span.start).checked_sub(1)
    }

    fn remarks(&self, diagnostics: &[Diagnostic]) -> Vec<Remark> {
        diagnostics.iter().map(|diagnostic| self.remark(diagnostic.clone())).collect_vec()
    }

    fn remark(&self, mut diagnostic: Diagnostic) -> Remark {
        let span = diagnostic.span.take();
        let rule = span.as_ref().and_then(|span| self.rule_at(span));
        // A span of the whole pattern is dropped, because rustc shows the attribute anyway.
        if let (Some(rule), Some(span)) = (rule, span)
            && span != self.places[rule]
        {
            let start = self.places[rule].start;
            diagnostic.span = Some(span.start - start..span.end - start);
        }
        let document = rule.map(|rule| Document::argument("pattern", &self.rules[rule].pattern));
        // An `Error` keeps the severity of its diagnostic, so it can describe a warning too.
        let report = Error::new(&[diagnostic], document.as_ref());
        Remark {
            rule,
            text: report.to_string(),
            kind: report.kind(),
            message: report.message().into(),
            line: report.line(),
            snippet: report.snippet(),
            help: report.help().map(String::from).collect_vec(),
        }
    }
}
