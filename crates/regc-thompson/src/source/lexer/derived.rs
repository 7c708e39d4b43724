//! The rules of `#[derive(Logos)]`. They mean what they do to logos: a priority decides a tie, and
//! no quantifier is lazy.

use std::cmp::Reverse;

use super::edges::names_input_edge;
use super::errors::Errors;
use super::{Lexer, LexerRule};
use crate::order;
use crate::source::reading::Reading;
use crate::syntax;
use crate::syntax::CountedRepeat;
use crate::{Diagnostic, Span};

/// One attribute of a derived lexer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TokenRule {
    /// What messages call it.
    pub name: String,
    /// Its pattern, in regex syntax.
    pub pattern: String,
    /// Of two matches of one length, that with the higher priority wins. By default it is 2 for
    /// each symbol of a shortest match.
    pub priority: Option<usize>,
    /// Whether its matches give no token.
    pub skip: bool,
}

/// Reads `rules`, whose patterns are at `places` in the text. The result has them in the order of
/// their priorities, highest first.
pub(in crate::source) fn read(
    rules: &[TokenRule],
    places: impl Iterator<Item = Span>,
    reading: &mut Reading,
) -> Result<Lexer, Vec<Diagnostic>> {
    let options = reading.regex_options();
    let mut checked = Vec::new();
    let mut errors = Errors::default();
    for (rule, place) in rules.iter().zip(places) {
        match syntax::parse(&rule.pattern, options, reading.sets, reading.budget) {
            Err(error) if error.span.is_some() => errors.push(error.shifted(place.start)),
            Err(error) => errors.push(error.at(place)),
            Ok(pattern) if pattern.expr.is_nullable() => errors.add_empty_match(place),
            Ok(pattern) => checked.push(lexer_rule(rule, pattern, place)),
        }
    }
    order::sort_by_key(&mut checked, |rule| Reverse(rule.priority));
    let modes = vec!["Main".into()];
    errors.finish(Lexer { rules: checked, modes, mode_depth: 0, enumeration: None })
}

/// Joins `rule` with its parsed `pattern`, which is at `place` in the text.
fn lexer_rule(rule: &TokenRule, pattern: syntax::Pattern, place: Span) -> LexerRule {
    let shifted = |span: Span| span.start + place.start..span.end + place.start;
    let shortest = pattern.expr.length_bounds().min;
    LexerRule {
        priority: Some(rule.priority.unwrap_or(shortest.saturating_mul(2))),
        expr: pattern.expr,
        largest_repeat: pattern
            .largest_repeat
            .map(|repeat| CountedRepeat { span: shifted(repeat.span), ..repeat }),
        boundary: pattern.boundary.map(shifted),
        names_input_edge: names_input_edge(&rule.pattern),
        skip: rule.skip,
        ..LexerRule::named(rule.name.clone(), place).in_only_mode()
    }
}
