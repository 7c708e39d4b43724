//! Checking a [`LexerSpec`] and parsing its patterns, which gives a [`Lexer`].
//!
//! Rules from a file and rules from code both come through here, so they mean the same and get the
//! same errors. A check that fails adds its error and goes on with what is left. A method that
//! returns `None` has added an error, or follows one that was added before.

use hashbrown::HashSet;

use super::definitions::{Definitions, Home};
use super::enumeration::Enumeration;
use super::errors::{Errors, RULE_SHAPE};
use super::inheritance::Inheritance;
use super::modes::{self, EVERY_MODE, MAIN_MODE, Modes};
use super::spec::{Definition, IgnoreCase, LexerSpec, List, RuleSpec, Text};
use super::{Lexer, LexerRule, flex};
use crate::CollectVec;
use crate::identifier::identifier;
use crate::source::reading::Reading;
use crate::syntax::{self, Pattern, Syntax};
use crate::text::mention;
use crate::{Diagnostic, ErrorKind, Expr, Span};

/// Checks rules that were given in code. Their spans point into their listing.
pub(in crate::source) fn read(
    spec: &LexerSpec,
    reading: &mut Reading,
) -> Result<Lexer, Vec<Diagnostic>> {
    require_regex_syntax(reading)?;
    lexer(spec, Errors::default(), reading)
}

pub(super) fn require_regex_syntax(reading: &Reading) -> Result<(), Vec<Diagnostic>> {
    if reading.options.syntax == Syntax::Auto || reading.options.syntax.is_regex_like() {
        return Ok(());
    }
    let error = Diagnostic::error("the patterns of a lexer are in regex syntax");
    Err(vec![error.of_kind(ErrorKind::Options).help("drop `--syntax`")])
}

/// Checks `spec`. `errors` are those that were found while it was read.
pub(super) fn lexer(
    spec: &LexerSpec,
    mut errors: Errors,
    reading: &mut Reading,
) -> Result<Lexer, Vec<Diagnostic>> {
    let given = Definition::all_of(reading.options);
    let definitions = given.iter().chain(&spec.definitions);
    let definitions = Definitions::checked(definitions, Home::Lexer, reading, &mut errors);
    let mode_depth = modes::depth(spec.mode_depth.as_ref(), &mut errors);
    if spec.rules.iter().all(|rule| rule.is_variant_only) {
        let error = Diagnostic::error("the lexer has no rules").help(RULE_SHAPE);
        errors.push(Diagnostic { span: spec.rules_span.clone(), ..error });
    }
    // A rule may push a mode that only a later rule mentions, so the modes come first.
    let modes = modes_of(spec, &mut errors);
    let inheritance = Inheritance::checked(&spec.modes, &modes, reading.budget, &mut errors)
        .map_err(|error| vec![error.into()])?;
    let patterns = spec.rules.iter().flat_map(|rule| &rule.patterns).flat_map(|list| &list.items);
    reading.notes.extend(flex::hints(&patterns.collect_vec()));

    let names = HashSet::new();
    let mut checker = Checker { reading, errors, definitions, modes, inheritance, names };
    let rules = spec.rules.iter().filter_map(|rule| checker.rule(rule)).collect_vec();
    let Checker { reading, mut errors, modes, inheritance, .. } = checker;
    // A rule with an error is missing from `rules`, and with it what it says of the modes.
    if errors.is_empty() {
        modes.require_rules(&rules, &mut errors);
    }
    if errors.is_empty() {
        modes.note_missing_main(&spec.rules, &mut reading.notes);
        modes.note_unentered(&rules, |mode| inheritance.is_inherited(mode), &mut reading.notes);
    }
    let enumeration = Some(Enumeration::checked(spec, &mut errors));
    let modes = modes.variants(&mut errors);
    errors.finish(Lexer { rules, modes, mode_depth, enumeration })
}

/// Returns the modes that `spec` names. If its rules name only `*`, they are in `main`.
fn modes_of(spec: &LexerSpec, errors: &mut Errors) -> Modes {
    let mut modes = Modes::default();
    let mut every_mode = None;
    for rule in spec.rules.iter().filter(|rule| !rule.is_variant_only) {
        require_items(rule.modes.as_ref(), "mode", errors);
        for name in mode_names(rule) {
            if name.value == EVERY_MODE {
                every_mode.get_or_insert(name.span);
            } else {
                modes.add(&name);
            }
        }
    }
    if let Some(span) = every_mode.filter(|_| modes.count() == 0) {
        modes.add(&Text::implied(MAIN_MODE, span));
    }
    for mode in &spec.modes {
        modes.add(&mode.name);
    }
    modes
}

/// What is needed to check one rule after another.
struct Checker<'a, 'b> {
    reading: &'a mut Reading<'b>,
    errors: Errors,
    definitions: Definitions<'a>,
    modes: Modes,
    inheritance: Inheritance,
    /// The names of the rules so far.
    names: HashSet<String>,
}

impl Checker<'_, '_> {
    fn rule(&mut self, spec: &RuleSpec) -> Option<LexerRule> {
        let named = spec.name.as_ref().and_then(|name| self.named(name));
        if spec.is_variant_only {
            self.refuse_keys_of_variant(spec);
            return named;
        }
        let options = self.syntax_options(spec);
        let push =
            spec.push.as_ref().and_then(|mode| self.modes.required(mode, "push", &mut self.errors));
        let context = spec.followed_by.as_ref().and_then(|text| self.parse(text, options));
        let nested = spec.nested.as_ref().and_then(|ends| self.nested_ends(ends, spec));
        if spec.nested.is_none() && spec.patterns.is_none() && spec.literals.is_none() {
            let message = "this rule has neither `pattern` nor `literal`";
            self.errors.add(message, spec.span.clone(), RULE_SHAPE);
            return None;
        }

        let patterns = require_items(spec.patterns.as_ref(), "pattern", &mut self.errors);
        let literals = require_items(spec.literals.as_ref(), "literal", &mut self.errors);
        // The automaton matches only the opener. The generated code then looks for its closer.
        let literals = literals.iter().chain(nested.map(|ends| ends.opener)).collect_vec();
        let parsed = self.alternatives(patterns, &literals, options)?;

        let written = patterns.iter().chain(literals).map(|text| &text.value[..]).collect_vec();
        let repeats = parsed.iter().filter_map(|pattern| pattern.largest_repeat.clone());
        let own_modes = self.modes.numbers(&mode_names(spec));
        let ranks = self.inheritance.ranks(&own_modes, self.reading.budget);
        let ranks = ranks.map_err(|error| self.errors.push(error.into())).ok()?;
        let mut texts = patterns.iter().chain(&spec.followed_by);
        Some(LexerRule {
            text: written.join(" or "),
            largest_repeat: repeats.max_by_key(|repeat| repeat.weight),
            boundary: parsed.iter().chain(&context).find_map(|pattern| pattern.boundary.clone()),
            expr: Expr::joined(
                parsed.into_iter().map(|pattern| pattern.expr).collect_vec(),
                Expr::Union,
            ),
            followed_by: context.map(|context| context.expr),
            names_input_edge: texts.any(|text| self.definitions.names_input_edge(text)),
            nested: nested.map(|ends| [ends.opener.value.clone(), ends.closer.value.clone()]),
            skip: spec.skip.as_ref().is_some_and(|skip| skip.value),
            push,
            pop: spec.pop.as_ref().is_some_and(|pop| pop.value),
            ..named?.ranked(ranks)
        })
    }

    /// Returns the rule called `name`, which matches nothing yet.
    fn named(&mut self, name: &Text) -> Option<LexerRule> {
        let shown = mention(&name.value);
        let span = name.span.clone();
        if !self.names.insert(name.value.clone()) {
            let help = "rename one of them, or give one rule both, as in `pattern = ['…', '…']`";
            self.errors.add(format!("there is a rule {shown} already"), span, help);
            return None;
        }
        let Some(variant) = identifier(&name.value) else {
            let help = "a name becomes a Rust variant: ASCII letters, digits and `_`, not a digit first, and not `Self`, `self`, `super` or `crate`";
            self.errors.add(format!("{shown} cannot name a token"), span, help);
            return None;
        };
        Some(LexerRule { variant, ..LexerRule::named(name.value.clone(), span) })
    }

    /// Adds an error for each key of a rule that is only a variant, other than its name.
    fn refuse_keys_of_variant(&mut self, spec: &RuleSpec) {
        let mut refuse = |key: &str, span: Option<&Span>| {
            if let Some(span) = span {
                let message = format!("a variant with `rule = false` has no use for `{key}`");
                self.errors.add(message, span.clone(), "drop one of the two");
            }
        };
        refuse("pattern", spec.patterns.as_ref().map(|list| &list.span));
        refuse("literal", spec.literals.as_ref().map(|list| &list.span));
        refuse("skip", spec.skip.as_ref().map(|flag| &flag.span));
        refuse("ignore_case", spec.ignore_case.as_ref().map(|case| &case.span));
        refuse("followed_by", spec.followed_by.as_ref().map(|text| &text.span));
        refuse("mode", spec.modes.as_ref().map(|list| &list.span));
        refuse("push", spec.push.as_ref().map(|text| &text.span));
        refuse("pop", spec.pop.as_ref().map(|flag| &flag.span));
        refuse("nested", spec.nested.as_ref().map(|list| &list.span));
    }

    /// Returns how the patterns of a rule are parsed.
    fn syntax_options(&self, spec: &RuleSpec) -> syntax::Options {
        let case = spec.ignore_case.as_ref().map_or(IgnoreCase::No, |case| case.value);
        syntax::Options {
            ignore_case: case == IgnoreCase::Unicode,
            ignore_ascii_case: case == IgnoreCase::Ascii,
            ..self.reading.regex_options()
        }
    }

    /// Checks `ends`, the value of `nested` in the rule `spec`.
    fn nested_ends<'s>(&mut self, ends: &'s List, spec: &RuleSpec) -> Option<NestedEnds<'s>> {
        let conflicts = [
            spec.patterns.as_ref().map(|list| &list.span),
            spec.literals.as_ref().map(|list| &list.span),
            spec.ignore_case.as_ref().map(|case| &case.span),
            spec.followed_by.as_ref().map(|text| &text.span),
        ];
        for span in conflicts.into_iter().flatten() {
            let help =
                "its two ends are exact text, and are all that it matches; use modes for more";
            self.errors.add("this does not go with `nested`", span.clone(), help);
        }
        if let [opener, closer] = require_items(Some(ends), "opener", &mut self.errors)
            && !opener.value.is_empty()
            && !closer.value.is_empty()
        {
            return Some(NestedEnds { opener, closer });
        }
        let help = r#"write `nested = ["/*", "*/"]`"#;
        self.errors.add("expected an opener and a closer", ends.span.clone(), help);
        None
    }

    /// Parses all the alternatives of a rule, even after one of them has failed.
    fn alternatives(
        &mut self,
        patterns: &[Text],
        literals: &[&Text],
        options: syntax::Options,
    ) -> Option<Vec<Pattern>> {
        let mut parsed = Vec::new();
        for pattern in patterns {
            parsed.push(self.alternative(pattern, options));
        }
        for literal in literals {
            parsed.push(self.alternative(&pattern_of_literal(literal), options));
        }
        parsed.into_iter().collect()
    }

    /// Parses a pattern that must consume something.
    fn alternative(&mut self, text: &Text, options: syntax::Options) -> Option<Pattern> {
        let pattern = self.parse(text, options)?;
        if pattern.expr.is_nullable() {
            self.errors.add_empty_match(text.span.clone());
            return None;
        }
        Some(pattern)
    }

    fn parse(&mut self, text: &Text, options: syntax::Options) -> Option<Pattern> {
        self.definitions.parse(text, options, self.reading, &mut self.errors)
    }
}

/// The delimiters of a token that nests. Neither is empty.
#[derive(Clone, Copy)]
struct NestedEnds<'a> {
    opener: &'a Text,
    closer: &'a Text,
}

/// Returns the items of `list`. If it is given, it must have at least one `noun`.
fn require_items<'a>(list: Option<&'a List>, noun: &str, errors: &mut Errors) -> &'a [Text] {
    let Some(list) = list else { return &[] };
    if list.items.is_empty() && !list.has_lost_items {
        let help = "name at least one, or drop the key";
        errors.add(format!("this rule has no {noun}"), list.span.clone(), help);
    }
    &list.items
}

/// Returns the names of the modes in which `rule` applies.
fn mode_names(rule: &RuleSpec) -> Vec<Text> {
    match &rule.modes {
        Some(list) => list.items.clone(),
        None => vec![Text::implied(MAIN_MODE, rule.span.clone())],
    }
}

/// Returns the pattern that matches exactly `literal`.
fn pattern_of_literal(literal: &Text) -> Text {
    let mut pattern = String::new();
    for c in literal.value.chars() {
        // `\<` and `\>` would be word boundaries.
        if c.is_ascii_punctuation() && !matches!(c, '<' | '>') {
            pattern.push('\\');
        }
        pattern.push(c);
    }
    if pattern == literal.value {
        literal.clone()
    } else {
        Text::implied(pattern, literal.span.clone())
    }
}
