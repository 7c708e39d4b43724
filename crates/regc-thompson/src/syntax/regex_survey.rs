//! One walk over a pattern's syntax tree, which collects what its translation would lose or hide.
//!
//! That is the spans of groups, repetitions and word boundaries, for messages, and an estimate of
//! the translation's cost. `regex-syntax` can take very long over a short pattern: it expands each
//! named class into hundreds of ranges, merges the items of a class one by one, and folds the case
//! of a class symbol by symbol. The estimates are rough, and are meant to err on the high side.

use regex_syntax::ast::{self, Ast};

use super::CountedRepeat;
use super::regex_errors::span_of;
use crate::Span;

/// The number of code points.
const ALL_SYMBOLS: usize = 0x11_0000;
/// The symbols and the ranges that a named class, such as `\w` or `\p{L}`, is taken to have.
const SYMBOLS_PER_NAMED_CLASS: usize = ALL_SYMBOLS / 4;
const RANGES_PER_NAMED_CLASS: usize = 1_000;

/// A repetition of a plain word weighs at most this, plus one for so many copies.
const WORD_BASE_WEIGHT: u32 = 5;
const WORD_COPIES_PER_WEIGHT: u32 = 16;

/// The name of a capture group.
pub(super) struct GroupName {
    /// The number of the group within its line, from 1.
    pub(super) number: usize,
    pub(super) name: String,
    pub(super) span: Span,
}

/// What the walk has found.
#[derive(Default)]
pub(super) struct Survey<'a> {
    text: &'a str,
    /// The number of capture groups.
    pub(super) groups: usize,
    pub(super) names: Vec<GroupName>,
    /// The first of the counted repetitions with the greatest weight.
    pub(super) largest_repeat: Option<CountedRepeat>,
    /// The first `+` that follows another quantifier, which in fancy syntax makes it possessive.
    pub(super) possessive: Option<Span>,
    /// The first word boundary.
    pub(super) boundary: Option<Span>,
    /// The number of named classes.
    pub(super) named_classes: usize,
    /// Whether any part of the pattern ignores case.
    pub(super) ignores_case: bool,
    /// The symbols whose case would be folded if the whole pattern ignored case.
    pub(super) symbols_to_fold: usize,
    /// The steps to build the bracketed classes, in which each item is merged into all before it.
    pub(super) class_steps: usize,
    /// The ranges that the current bracketed class may have so far.
    ranges_in_class: usize,
    /// The symbols that the current bracketed class may hold so far.
    symbols_in_class: usize,
}

impl<'a> Survey<'a> {
    /// Surveys `ast`, which was parsed from `text` and starts out under `(?i)` if `ignores_case`.
    pub(super) fn of(ast: &Ast, text: &'a str, ignores_case: bool) -> Self {
        let Ok(survey) = ast::visit(ast, Self { text, ignores_case, ..Self::default() });
        survey
    }

    fn saw_flags(&mut self, flags: &ast::Flags) {
        self.ignores_case |= flags.flag_state(ast::Flag::CaseInsensitive) == Some(true);
    }

    fn saw_named_class(&mut self, negated: bool) {
        self.named_classes += 1;
        self.ranges_in_class += RANGES_PER_NAMED_CLASS;
        self.symbols_in_class += if negated { ALL_SYMBOLS } else { SYMBOLS_PER_NAMED_CLASS };
    }

    fn saw_repetition(&mut self, repetition: &ast::Repetition) {
        use ast::RepetitionRange::{AtLeast, Bounded, Exactly};
        if repetition.op.kind == ast::RepetitionKind::OneOrMore
            && matches!(*repetition.ast, Ast::Repetition(_))
        {
            let start = repetition.op.span.start.offset;
            self.possessive.get_or_insert(start..start + 1);
        }
        let ast::RepetitionKind::Range(range) = &repetition.op.kind else { return };
        let (Exactly(count) | AtLeast(count) | Bounded(_, count)) = *range;
        let weight = weight_of(count, &repetition.ast);
        if self.largest_repeat.as_ref().is_none_or(|largest| weight > largest.weight) {
            let span = span_to_show(repetition, self.text);
            self.largest_repeat = Some(CountedRepeat { weight, span });
        }
    }

    fn saw_group(&mut self, group: &ast::Group) {
        self.groups += usize::from(group.is_capturing());
        match &group.kind {
            ast::GroupKind::CaptureName { name, .. } => self.names.push(GroupName {
                number: name.index as usize,
                name: name.name.clone(),
                span: span_of(&name.span),
            }),
            ast::GroupKind::NonCapturing(flags) => self.saw_flags(flags),
            ast::GroupKind::CaptureIndex(_) => {}
        }
    }

    /// Counts one folding of the current class, at a point where the translator would do that.
    fn fold_class(&mut self) {
        self.symbols_to_fold += self.symbols_in_class.min(ALL_SYMBOLS);
    }
}

impl ast::Visitor for Survey<'_> {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Self::Err> {
        // The items of a class are not nodes, so any node ends the class before it.
        self.ranges_in_class = 0;
        self.symbols_in_class = 0;
        match node {
            Ast::Flags(set) => self.saw_flags(&set.flags),
            Ast::ClassPerl(_) => self.named_classes += 1,
            Ast::ClassUnicode(_) => {
                self.saw_named_class(false);
                self.fold_class();
            }
            Ast::Assertion(assertion) => {
                use ast::AssertionKind::*;
                if !matches!(assertion.kind, StartLine | EndLine | StartText | EndText) {
                    self.boundary.get_or_insert(span_of(&assertion.span));
                }
            }
            Ast::Repetition(repetition) => self.saw_repetition(repetition),
            Ast::Group(group) => self.saw_group(group),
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
            ast::ClassSetItem::Perl(class) => self.saw_named_class(class.negated),
            ast::ClassSetItem::Ascii(class) if class.negated => self.saw_named_class(true),
            ast::ClassSetItem::Unicode(class) => {
                self.saw_named_class(class.is_negated());
                self.fold_class();
            }
            ast::ClassSetItem::Bracketed(class) => {
                self.fold_class();
                self.symbols_in_class += if class.negated { ALL_SYMBOLS } else { 0 };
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

/// Rates how likely `count` copies of `body` are to make an automaton huge. Copies of a plain word
/// weigh less, since their states only add up and never multiply.
fn weight_of(count: u32, body: &Ast) -> u32 {
    fn is_word(node: &Ast) -> bool {
        match node {
            Ast::Group(group) => is_word(&group.ast),
            Ast::Concat(concat) => concat.asts.iter().all(is_word),
            _ => matches!(node, Ast::Literal(_)),
        }
    }
    if is_word(body) { weight_of_word(count) } else { count }
}

/// Returns the weight of `count` copies of a plain word.
pub(super) fn weight_of_word(count: u32) -> u32 {
    count.min(WORD_BASE_WEIGHT + count / WORD_COPIES_PER_WEIGHT)
}

/// Returns the span that a message shows for a counted repetition.
///
/// Under `(?x)`, the span from the parser can include a comment after the count, which is cut off.
/// If the repetition has several lines, only its count is shown.
fn span_to_show(repetition: &ast::Repetition, text: &str) -> Span {
    let whole = span_of(&repetition.span);
    let count = span_of(&repetition.op.span);
    let end = text[count.clone()].find('}').map_or(count.end, |brace| count.start + brace + 1);
    let end = end + usize::from(text[end..count.end].starts_with('?'));
    if text[whole.start..end].contains('\n') { count.start..end } else { whole.start..end }
}
