//! The rules of a derive, which are those of logos: a priority decides a tie, and no quantifier is lazy.

use std::cmp::Reverse;

use super::{Lexer, LexerRule};
use crate::source::reading::Reading;
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Span};

/// One attribute of a derived lexer.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TokenRule {
    /// What messages call it.
    pub name: String,
    /// In regex syntax.
    pub pattern: String,
    /// Of two matches of one length, the higher wins. By default it is 2 for each symbol of a shortest match.
    pub priority: Option<usize>,
    /// Whether its matches give no token.
    pub skip: bool,
}

/// Reads `rules`, whose patterns are at `places` in the text.
pub(in crate::source) fn read(
    rules: &[TokenRule],
    places: impl Iterator<Item = Span>,
    reading: &mut Reading,
) -> Result<Lexer, Vec<Diagnostic>> {
    let options = syntax::Options {
        syntax: Syntax::Regex,
        bytes: reading.options.bytes,
        ..Default::default()
    };
    let (mut read, mut errors) = (Vec::new(), Vec::new());
    for (rule, place) in rules.iter().zip(places) {
        let shifted = |span: Span| span.start + place.start..span.end + place.start;
        match syntax::parse(&rule.pattern, options, reading.sets, reading.budget) {
            Err(error) => errors.push(Diagnostic {
                span: Some(error.span.clone().map_or(place.clone(), shifted)),
                ..error
            }),
            Ok(pattern) if pattern.expr.is_nullable() => errors.push(super::empty_match(place)),
            Ok(pattern) => read.push(LexerRule {
                priority: Some(
                    rule.priority.unwrap_or(pattern.expr.length_bounds().0.saturating_mul(2)),
                ),
                expr: pattern.expr,
                largest_repeat: pattern.largest_repeat.map(|(count, span)| (count, shifted(span))),
                boundary: pattern.boundary.map(shifted),
                skip: rule.skip,
                modes: vec![0],
                ..LexerRule::named(rule.name.clone(), place)
            }),
        }
    }
    read.sort_by_key(|rule| Reverse(rule.priority));
    let lexer = Lexer { rules: read, modes: vec!["Main".into()], mode_depth: 0, enumeration: None };
    if errors.is_empty() { Ok(lexer) } else { Err(errors) }
}
