//! Regex syntax, read by `regex-syntax` exactly as the `regex` crate reads it.

use hashbrown::HashSet;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

use super::regex_errors::{self, span_of};
use super::{Options, Target, ascii_case};
use crate::symbols::RAW_BYTES;
use crate::{Budget, Diagnostic, Expr, Limit, LimitError, Repeat, Span, Symbol, SymbolSet};

/// What `regex-syntax` allocates for a byte of pattern, at most.
const TREE_BYTES_PER_BYTE: usize = 200;

/// Reads the lines of one pattern, whose groups are numbered through all of them.
pub(super) struct Reader {
    options: Options,
    groups_before: usize,
    names: HashSet<String>,
}

impl Reader {
    pub(super) fn new(options: Options) -> Self {
        Self { options, groups_before: 0, names: HashSet::new() }
    }

    pub(super) fn parse(&mut self, text: &str, target: &mut Target) -> Result<Expr, Diagnostic> {
        let ignores_case = self.options.ignore_case || self.options.ignore_ascii_case;
        if !ignores_case && !text.contains(regex_syntax::is_meta_character) {
            return Ok(literal(text.as_bytes(), target)?);
        }
        let (hir, survey) = translate(text, self.options, target.budget)?;
        for (number, name, span) in survey.names {
            if !self.names.insert(name.clone()) {
                return Err(Diagnostic::error("an earlier line has a group of this name")
                    .at(span)
                    .help("rename one of them"));
            }
            target.pattern.group_names.push((self.groups_before + number, name));
        }
        if let Some((count, span)) = survey.largest_repeat {
            target.saw_repeat(count, span);
        }
        if hir.properties().look_set().contains_word_unicode() && target.pattern.boundary.is_none()
        {
            target.pattern.boundary =
                survey.boundary.map(|span| span.start + target.offset..span.end + target.offset);
        }
        let expr = self.lower(&hir, target)?;
        self.groups_before += survey.groups;
        Ok(expr)
    }

    fn lower(&self, hir: &Hir, target: &mut Target) -> Result<Expr, LimitError> {
        Ok(match hir.kind() {
            HirKind::Empty => Expr::Epsilon,
            HirKind::Literal(bytes) => literal(&bytes.0, target)?,
            HirKind::Class(class) => {
                Expr::Set(target.sets.intern(SymbolSet::from_class(class), target.budget)?)
            }
            HirKind::Look(look) => Expr::Look(*look),
            HirKind::Repetition(repetition) => {
                let solid =
                    repetition.sub.properties().minimum_len().is_some_and(|length| length > 0);
                let repeat = Repeat {
                    min: repetition.min,
                    max: repetition.max,
                    lazy: !repetition.greedy,
                    solid,
                };
                Expr::Repeat(repeat, Box::new(self.lower(&repetition.sub, target)?))
            }
            HirKind::Capture(capture) => {
                let number = self.groups_before + capture.index as usize;
                target.pattern.group_count = target.pattern.group_count.max(number + 1);
                Expr::Group(number, Box::new(self.lower(&capture.sub, target)?))
            }
            HirKind::Concat(items) => Expr::Concat(self.lower_all(items, target)?),
            HirKind::Alternation(items) => Expr::Union(self.lower_all(items, target)?),
        })
    }

    fn lower_all(&self, items: &[Hir], target: &mut Target) -> Result<Vec<Expr>, LimitError> {
        items.iter().map(|item| self.lower(item, target)).collect()
    }
}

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

fn translate<'a>(
    text: &'a str,
    options: Options,
    budget: &mut Budget,
) -> Result<(Hir, Survey<'a>), Diagnostic> {
    budget.fit(TREE_BYTES_PER_BYTE * text.len())?;
    budget.spend(40 * text.len())?;
    let mut ast = ast::parse::ParserBuilder::new()
        .nest_limit(budget.limits().get(Limit::Nesting) as u32)
        .build()
        .parse(text)
        .map_err(|error| regex_errors::from_parser(&error, budget))?;
    if options.ignore_ascii_case {
        ascii_case::fold(&mut ast, &mut true);
    }
    let Ok(survey) =
        ast::visit(&ast, Survey { text, ignores_case: options.ignore_case, ..Survey::default() });
    // The translator cannot be interrupted, so it is paid for in advance.
    budget.fit(TREE_BYTES_PER_BYTE * text.len() + 8_000 * survey.named_classes)?;
    budget.spend(2_000 * survey.named_classes + survey.class_steps)?;
    if survey.ignores_case {
        budget.spend(survey.symbols_to_fold)?;
    }
    let hir = hir::translate::TranslatorBuilder::new()
        .utf8(!options.bytes)
        .case_insensitive(options.ignore_case)
        .build()
        .translate(text, &ast)
        .map_err(|error| regex_errors::from_translator(&error))?;
    Ok((hir, survey))
}

/// The characters of a class in regex syntax, such as `[0-9]` or `\w`.
pub fn parse_class(text: &str, budget: &mut Budget) -> Result<SymbolSet, Diagnostic> {
    let (hir, _) = translate(text, Options::default(), budget)?;
    let set = match hir.kind() {
        HirKind::Class(class) => Some(SymbolSet::from_class(class)),
        HirKind::Literal(bytes) => str::from_utf8(&bytes.0)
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

/// How likely `count` copies of `body` are to make an automaton huge. Those of a plain word only add up.
fn weight_of(count: u32, body: &Ast) -> u32 {
    fn is_word(node: &Ast) -> bool {
        match node {
            Ast::Group(group) => is_word(&group.ast),
            Ast::Concat(concat) => concat.asts.iter().all(is_word),
            _ => matches!(node, Ast::Literal(_)),
        }
    }
    if is_word(body) { count.min(5 + count / 16) } else { count }
}

/// The place of a counted repetition. Under `(?x)` that is without the comment after it, and only
/// the count if it has several lines.
fn place_of(repetition: &ast::Repetition, text: &str) -> Span {
    let (whole, count) = (span_of(&repetition.span), span_of(&repetition.op.span));
    let end = text[count.clone()].find('}').map_or(count.end, |brace| count.start + brace + 1);
    let end = end + usize::from(text[end..count.end].starts_with('?'));
    if text[whole.start..end].contains('\n') { count.start..end } else { whole.start..end }
}

/// What only the syntax tree knows: places, and what translating it will cost.
#[derive(Default)]
struct Survey<'a> {
    text: &'a str,
    groups: usize,
    names: Vec<(usize, String, Span)>,
    largest_repeat: Option<(u32, Span)>,
    boundary: Option<Span>,
    named_classes: usize,
    ignores_case: bool,
    symbols_to_fold: usize,
    /// Each item of a bracketed class is merged into all those before it.
    class_steps: usize,
    ranges_in_class: usize,
    /// The symbols that the current bracketed class may hold.
    symbols_in_class: usize,
}

impl Survey<'_> {
    const ALL_SYMBOLS: usize = 0x11_0000;

    fn flags(&mut self, flags: &ast::Flags) {
        self.ignores_case |= flags.flag_state(ast::Flag::CaseInsensitive) == Some(true);
    }

    fn named_class(&mut self, negated: bool) {
        self.named_classes += 1;
        self.ranges_in_class += 1_000;
        self.symbols_in_class += if negated { Self::ALL_SYMBOLS } else { Self::ALL_SYMBOLS / 4 };
    }

    fn fold_class(&mut self) {
        self.symbols_to_fold += self.symbols_in_class.min(Self::ALL_SYMBOLS);
    }
}

impl ast::Visitor for Survey<'_> {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Self::Err> {
        (self.ranges_in_class, self.symbols_in_class) = (0, 0);
        match node {
            Ast::Flags(set) => self.flags(&set.flags),
            Ast::ClassPerl(_) => self.named_classes += 1,
            Ast::ClassUnicode(_) => {
                self.named_class(false);
                self.fold_class();
            }
            Ast::Assertion(assertion) => {
                use ast::AssertionKind::*;
                if !matches!(assertion.kind, StartLine | EndLine | StartText | EndText) {
                    self.boundary.get_or_insert(span_of(&assertion.span));
                }
            }
            Ast::Repetition(repetition) => {
                use ast::RepetitionRange::*;
                if let ast::RepetitionKind::Range(
                    Exactly(count) | AtLeast(count) | Bounded(_, count),
                ) = repetition.op.kind
                    && let weight = weight_of(count, &repetition.ast)
                    && self.largest_repeat.as_ref().is_none_or(|largest| weight > largest.0)
                {
                    self.largest_repeat = Some((weight, place_of(repetition, self.text)));
                }
            }
            Ast::Group(group) => {
                self.groups += usize::from(group.is_capturing());
                match &group.kind {
                    ast::GroupKind::CaptureName { name, .. } => {
                        self.names.push((
                            name.index as usize,
                            name.name.clone(),
                            span_of(&name.span),
                        ));
                    }
                    ast::GroupKind::NonCapturing(flags) => self.flags(flags),
                    ast::GroupKind::CaptureIndex(_) => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, node: &Ast) -> Result<(), Self::Err> {
        if matches!(node, Ast::ClassBracketed(_)) {
            self.fold_class();
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ast::ClassSetItem) -> Result<(), Self::Err> {
        self.ranges_in_class += 1;
        self.class_steps += self.ranges_in_class / 2;
        match item {
            ast::ClassSetItem::Range(range) => {
                self.symbols_in_class += range.end.c as usize - range.start.c as usize
            }
            ast::ClassSetItem::Perl(class) => self.named_class(class.negated),
            ast::ClassSetItem::Ascii(class) if class.negated => self.named_class(true),
            ast::ClassSetItem::Unicode(class) => {
                self.named_class(class.is_negated());
                self.fold_class();
            }
            ast::ClassSetItem::Bracketed(class) => {
                self.fold_class();
                self.symbols_in_class += if class.negated { Self::ALL_SYMBOLS } else { 0 };
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_binary_op_post(
        &mut self,
        _: &ast::ClassSetBinaryOp,
    ) -> Result<(), Self::Err> {
        self.fold_class();
        Ok(())
    }
}
