//! Regex syntax, which `regex-syntax` reads exactly as it does for the `regex` crate.
//!
//! A pattern passes through three forms: the syntax tree (`Ast`), the simplified tree that
//! `regex-syntax` translates it to (`Hir`), and an [`Expr`]. The `Hir` has no spans, and the
//! translation cannot be stopped when it exceeds the budget. So a [`Survey`] of the `Ast` first
//! collects the spans that messages need, and estimates what the translation will cost.

use regex_syntax::ast;
use regex_syntax::hir::{self, Hir, HirKind};

use super::regex_survey::Survey;
use super::{Options, Syntax, Target, ascii_case, hints, regex_errors};
use crate::symbols::RAW_BYTES;
use crate::{
    Assertion, Budget, Diagnostic, EmptyRound, Expr, Limit, LimitError, Repeat, Symbol, SymbolSet,
};

/// What `regex-syntax` allocates for a byte of pattern, at most.
const TREE_BYTES_PER_BYTE: usize = 200;
/// The steps of work that `regex-syntax` takes for a byte of pattern.
const STEPS_PER_BYTE: usize = 40;
/// The memory and the work to expand one named class, such as `\w`, into its ranges.
const BYTES_PER_NAMED_CLASS: usize = 8_000;
const STEPS_PER_NAMED_CLASS: usize = 2_000;

/// Parses one line. The spans of an error are relative to `text`.
pub(super) fn parse(text: &str, options: Options, target: &mut Target) -> Result<Expr, Diagnostic> {
    let ignores_case = options.ignore_case || options.ignore_ascii_case;
    if !ignores_case && !text.contains(regex_syntax::is_meta_character) {
        return Ok(literal(text.as_bytes(), target)?);
    }
    let Translation { hir, survey } = translate(text, options, target.budget)?;
    for group in survey.names {
        target.name_group(group)?;
    }
    if let Some(span) = survey.possessive.filter(|_| options.syntax == Syntax::Auto) {
        target.note(hints::nested_repeat(span));
    }
    if let Some(repeat) = survey.largest_repeat {
        target.saw_repeat(repeat.weight, repeat.span);
    }
    if hir.properties().look_set().contains_word_unicode() && target.pattern.boundary.is_none() {
        target.pattern.boundary = survey.boundary.map(|span| target.span_in_source(span));
    }
    let expr = lower(&hir, target)?;
    target.groups_before += survey.groups;
    Ok(expr)
}

/// Converts `hir` to an expression, and interns its sets.
pub(super) fn lower(hir: &Hir, target: &mut Target) -> Result<Expr, LimitError> {
    Ok(match hir.kind() {
        HirKind::Empty => Expr::Epsilon,
        HirKind::Literal(hir::Literal(bytes)) => literal(bytes, target)?,
        HirKind::Class(class) => {
            Expr::Set(target.sets.intern(SymbolSet::from_class(class), target.budget)?)
        }
        HirKind::Look(look) => Expr::Look(Assertion::Holds(*look)),
        HirKind::Repetition(repetition) => {
            let is_operand_nonempty =
                repetition.sub.properties().minimum_len().is_some_and(|length| length > 0);
            let repeat = Repeat {
                min: repetition.min,
                max: repetition.max,
                lazy: !repetition.greedy,
                is_operand_nonempty,
                empty_round: EmptyRound::AsInRegex,
            };
            Expr::Repeat(repeat, Box::new(lower(&repetition.sub, target)?))
        }
        HirKind::Capture(capture) => {
            let number = target.groups_before + capture.index as usize;
            target.pattern.group_count = target.pattern.group_count.max(number + 1);
            Expr::Group(number, Box::new(lower(&capture.sub, target)?))
        }
        HirKind::Concat(items) => Expr::Concat(lower_all(items, target)?),
        HirKind::Alternation(items) => Expr::Union(lower_all(items, target)?),
    })
}

fn lower_all(items: &[Hir], target: &mut Target) -> Result<Vec<Expr>, LimitError> {
    items.iter().map(|item| lower(item, target)).collect()
}

/// Returns the expression that matches just `bytes`. A byte that is not part of a UTF-8 character
/// becomes a raw byte.
pub(super) fn literal(bytes: &[u8], target: &mut Target) -> Result<Expr, LimitError> {
    let mut items = Vec::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let raw = chunk.invalid().iter().map(|&byte| RAW_BYTES + Symbol::from(byte));
        for symbol in chunk.valid().chars().map(Symbol::from).chain(raw) {
            items.push(Expr::Set(target.sets.intern(SymbolSet::single(symbol), target.budget)?));
        }
    }
    Ok(if items.is_empty() { Expr::Epsilon } else { Expr::joined(items, Expr::Concat) })
}

struct Translation<'a> {
    hir: Hir,
    survey: Survey<'a>,
}

/// Has `regex-syntax` parse and translate `text`, within the budget.
fn translate<'a>(
    text: &'a str,
    options: Options,
    budget: &mut Budget,
) -> Result<Translation<'a>, Diagnostic> {
    budget.fit(TREE_BYTES_PER_BYTE * text.len())?;
    budget.spend(STEPS_PER_BYTE * text.len())?;
    let mut ast = ast::parse::ParserBuilder::new()
        .nest_limit(budget.limits().get(Limit::Nesting) as u32)
        .build()
        .parse(text)
        .map_err(|error| regex_errors::from_parser(&error, budget))?;
    if options.ignore_ascii_case {
        ascii_case::fold(&mut ast);
    }
    let survey = Survey::of(&ast, text, options.ignore_case);
    // The translator cannot be interrupted, so it is paid for in advance.
    budget.fit(TREE_BYTES_PER_BYTE * text.len() + BYTES_PER_NAMED_CLASS * survey.named_classes)?;
    budget.spend(STEPS_PER_NAMED_CLASS * survey.named_classes + survey.class_steps)?;
    if survey.ignores_case {
        budget.spend(survey.symbols_to_fold)?;
    }
    let hir = hir::translate::TranslatorBuilder::new()
        .utf8(!options.bytes)
        .case_insensitive(options.ignore_case)
        .build()
        .translate(text, &ast)
        .map_err(|error| regex_errors::from_translator(&error))?;
    Ok(Translation { hir, survey })
}

/// Returns the simplified tree of `text`.
pub(super) fn to_hir(text: &str, options: Options, budget: &mut Budget) -> Result<Hir, Diagnostic> {
    Ok(translate(text, options, budget)?.hir)
}

/// Parses a class in regex syntax, such as `[0-9]` or `\w`, and returns its characters.
pub fn parse_class(text: &str, budget: &mut Budget) -> Result<SymbolSet, Diagnostic> {
    let hir = to_hir(text, Options::default(), budget)?;
    let set = match hir.kind() {
        HirKind::Class(class) => Some(SymbolSet::from_class(class)),
        // A class of one character is simplified to a literal.
        HirKind::Literal(hir::Literal(bytes)) => str::from_utf8(bytes)
            .ok()
            .and_then(|text| text.parse::<char>().ok())
            .map(SymbolSet::single),
        _ => None,
    };
    set.ok_or_else(|| {
        Diagnostic::error("this is not one class of characters")
            .at(0..text.len())
            .help("write a class such as `[0-9]`")
    })
}
