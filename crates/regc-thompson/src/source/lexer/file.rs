//! Lexer files. Reading goes on after an error, so that all of them are reported at once.

use hashbrown::HashSet;
use toml::Spanned;
use toml::de::DeTable;

use super::definitions::{Definitions, Text};
use super::values::{Value, Values};
use super::{Enumeration, Lexer, LexerRule, empty_match, flex};
use crate::identifier::identifier;
use crate::source::reading::Reading;
use crate::syntax::{self, Pattern, Syntax};
use crate::text::mention;
use crate::{Diagnostic, Expr, Span};

const MAIN_MODE: &str = "main";
const DEFAULT_MODE_DEPTH: usize = 64;
const MOST_MODE_DEPTH: usize = 65_536;
const MOST_MODES: usize = 256;
const RULE_KEYS: [&str; 11] = [
    "name",
    "pattern",
    "literal",
    "skip",
    "ignore_case",
    "followed_by",
    "mode",
    "push",
    "pop",
    "nested",
    "rule",
];
const RULE_SHAPE: &str =
    "a rule is `[[token]]` with `name = \"Number\"` and `pattern = '[0-9]+'` or `literal = \"if\"`";

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Lexer, Vec<Diagnostic>> {
    if !matches!(reading.options.syntax, Syntax::Auto | Syntax::Regex) {
        return Err(vec![
            Diagnostic::error("the patterns of a lexer are in regex syntax")
                .of_kind(crate::ErrorKind::Options)
                .help("drop `--syntax`"),
        ]);
    }
    reading.budget.fit(60 * reading.text.len()).map_err(|error| vec![error.into()])?;
    let (root, errors) = DeTable::parse_recoverable(reading.text);
    if !errors.is_empty() {
        let help = |message: &str| match message.contains("escape") {
            true => {
                r"put a pattern in single quotes, where a backslash is an ordinary character: `pattern = '\d+'`"
            }
            false => RULE_SHAPE,
        };
        let convert = |error: &toml::de::Error| Diagnostic {
            span: error.span(),
            ..Diagnostic::error(format!("invalid TOML: {}", error.message()))
                .help(help(error.message()))
        };
        return Err(errors.iter().take(3).map(convert).collect());
    }
    let mut reader = Reader {
        reading,
        values: Values::default(),
        definitions: Definitions::default(),
        modes: Vec::new(),
        names: HashSet::new(),
    };
    let lexer = reader.lexer(root.get_ref());
    reader.values.0.sort_by_key(|error| error.span.as_ref().map(|span| span.start));
    if reader.values.0.is_empty() { Ok(lexer) } else { Err(reader.values.0) }
}

struct Reader<'a, 'b> {
    reading: &'a mut Reading<'b>,
    values: Values,
    definitions: Definitions,
    /// The modes that have rules, each with its first mention.
    modes: Vec<Text>,
    names: HashSet<String>,
}

impl Reader<'_, '_> {
    fn lexer(&mut self, root: &DeTable) -> Lexer {
        let [define, token, mode_depth, derive, repr] =
            self.values.fields(root, ["define", "token", "mode_depth", "derive", "repr"]);
        if let Some(define) = define {
            let table = define.get_ref().as_table().or_else(|| {
                self.values.fail(
                    "expected a table",
                    define.span(),
                    "write `[define]`, then `digit = '[0-9]'`",
                )
            });
            for (name, value) in table.into_iter().flatten() {
                let text = self
                    .values
                    .text(value)
                    .unwrap_or(Text { value: "_".into(), span: value.span() });
                self.definitions.define(name.get_ref().to_string(), text);
            }
            self.definitions.check_all(self.reading, &mut self.values.0);
        }
        let mode_depth = mode_depth.and_then(|value| {
            let depth = value
                .get_ref()
                .as_integer()
                .and_then(|depth| usize::from_str_radix(depth.as_str(), depth.radix()).ok());
            depth.filter(|&depth| depth <= MOST_MODE_DEPTH).or_else(|| {
                self.values.fail(
                    "this is no depth",
                    value.span(),
                    format!("write a number from 0 to {MOST_MODE_DEPTH}"),
                )
            })
        });

        let values =
            token.and_then(|token| token.get_ref().as_array()).map_or(&[][..], |array| array);
        let mut tables = Vec::new();
        for value in values {
            if let Some(table) = value
                .get_ref()
                .as_table()
                .or_else(|| self.values.fail("expected a table", value.span(), RULE_SHAPE))
            {
                let fields = self.values.fields(table, RULE_KEYS);
                let is_rule = fields[10].is_none() || self.values.flag(fields[10]);
                let modes =
                    if is_rule { self.mode_names(fields[6], value.span()) } else { Vec::new() };
                tables.push((value.span(), fields, modes, is_rule));
            }
        }
        if tables.len() == values.len() && tables.iter().all(|table| !table.3) {
            self.values.fail::<()>(
                "the lexer has no rules",
                token.map_or(0..0, Spanned::span),
                RULE_SHAPE,
            );
        }
        for mode in tables.iter().flat_map(|table| &table.2) {
            match self.mode(&mode.value) {
                None if self.modes.len() <= MOST_MODES => self.modes.insert(
                    if mode.value == MAIN_MODE { 0 } else { self.modes.len() },
                    mode.clone(),
                ),
                _ => {}
            }
        }
        let rules: Vec<_> = tables
            .into_iter()
            .filter_map(|(span, fields, modes, is_rule)| {
                if is_rule {
                    self.rule(span, fields, &modes)
                } else {
                    self.variant_only(span, fields)
                }
            })
            .collect();
        self.warn_of_unentered_modes(&rules);
        Lexer {
            enumeration: Some(Enumeration::read(derive, repr, values.len(), &mut self.values)),
            rules,
            modes: self.mode_variants(),
            mode_depth: mode_depth.unwrap_or(DEFAULT_MODE_DEPTH),
        }
    }

    fn mode(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.value == name)
    }

    fn mode_names(&mut self, value: Option<&Value>, rule_span: Span) -> Vec<Text> {
        value.map_or_else(
            || vec![Text { value: MAIN_MODE.into(), span: rule_span }],
            |value| self.values.texts(value, "mode"),
        )
    }

    /// The variant of each mode: its name in upper camel case.
    fn mode_variants(&mut self) -> Vec<String> {
        let mut variants = Vec::new();
        for (number, mode) in self.modes.clone().into_iter().enumerate() {
            let capitalize = |word: &str| {
                word.chars()
                    .enumerate()
                    .map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
                    .collect::<String>()
            };
            let variant =
                identifier(&mode.value.split(['_', '-']).map(capitalize).collect::<String>())
                    .filter(|variant| !variants.contains(variant));
            variants.extend(match variant {
                _ if number == MOST_MODES => self.values.fail(format!("there are more than {MOST_MODES} modes"), mode.span, "merge some of them"),
                None => self.values.fail(format!("{} cannot name a mode", mention(&mode.value)), mode.span, "use ASCII letters, digits and `_`, and let it differ from the other modes in more than case"),
                variant => variant,
            });
        }
        variants
    }

    fn warn_of_unentered_modes(&mut self, rules: &[LexerRule]) {
        for (number, mode) in self.modes.iter().enumerate().skip(1) {
            if self.values.0.is_empty() && rules.iter().all(|rule| rule.push != Some(number)) {
                let note =
                    Diagnostic::note(format!("no rule pushes the mode {}", mention(&mode.value)))
                        .at(mode.span.clone());
                self.reading
                    .notes
                    .push(note.help("only a parser can enter it, with `set_mode` or `push_mode`"));
            }
        }
    }

    /// The rule called `name`, which matches nothing yet.
    fn named(&mut self, name: Option<&Value>, span: Span) -> Option<LexerRule> {
        let name =
            name.or_else(|| self.values.fail("this rule has no `name`", span, RULE_SHAPE))?;
        let name = self.values.text(name)?;
        Some(LexerRule { variant: self.variant(&name)?, ..LexerRule::named(name.value, name.span) })
    }

    fn variant_only(&mut self, span: Span, fields: [Option<&Value>; 11]) -> Option<LexerRule> {
        for (key, value) in RULE_KEYS.iter().zip(fields).take(10).skip(1) {
            let message = format!("a variant with `rule = false` has no use for `{key}`");
            value.and_then(|value| {
                self.values.fail::<()>(message, value.span(), "drop one of the two")
            });
        }
        self.named(fields[0], span)
    }

    fn rule(
        &mut self,
        span: Span,
        fields: [Option<&Value>; 11],
        modes: &[Text],
    ) -> Option<LexerRule> {
        let [name, pattern, literal, skip, ignore_case, followed_by, _, push, pop, nested, _] =
            fields;
        let (skip, pop, options) =
            (self.values.flag(skip), self.values.flag(pop), self.case(ignore_case));
        let rule = self.named(name, span.clone());
        let push = push.and_then(|push| self.pushed_mode(push));
        let context = followed_by.and_then(|value| self.values.text(value));
        let context = context.and_then(|text| {
            self.definitions.parse(&text, options, self.reading, &mut self.values.0)
        });

        let ends = nested.and_then(|ends| {
            self.opener_and_closer(ends, [pattern, literal, ignore_case, followed_by])
        });
        if nested.or(pattern).or(literal).is_none() {
            return self.values.fail(
                "this rule has neither `pattern` nor `literal`",
                span,
                RULE_SHAPE,
            );
        }
        let mut texts = |value: Option<&Value>, noun| {
            value.map_or(Vec::new(), |value| self.values.texts(value, noun))
        };
        let (patterns, mut literals) = (texts(pattern, "pattern"), texts(literal, "literal"));
        literals.extend(ends.iter().map(|[opener, _]| opener.clone()));
        patterns.iter().for_each(|pattern| self.note_quotes(pattern));
        let escaped =
            literals.iter().map(|text| Text { value: escape(&text.value), ..text.clone() });
        let parsed: Vec<_> = patterns
            .iter()
            .cloned()
            .chain(escaped)
            .map(|text| self.token_pattern(&text, options))
            .collect();
        let parsed: Vec<_> = parsed.into_iter().collect::<Option<_>>()?;
        Some(LexerRule {
            text: patterns
                .iter()
                .chain(&literals)
                .map(|text| &text.value[..])
                .collect::<Vec<_>>()
                .join(" or "),
            largest_repeat: parsed
                .iter()
                .filter_map(|each| each.largest_repeat.clone())
                .max_by_key(|repeat| repeat.0),
            boundary: parsed.iter().chain(&context).find_map(|each| each.boundary.clone()),
            expr: Expr::joined(parsed.into_iter().map(|each| each.expr).collect(), Expr::Union),
            followed_by: context.map(|context| context.expr),
            modes: modes.iter().filter_map(|mode| self.mode(&mode.value)).collect(),
            nested: ends.map(|ends| ends.map(|end| end.value)),
            skip,
            push,
            pop,
            ..rule?
        })
    }

    fn token_pattern(&mut self, text: &Text, options: syntax::Options) -> Option<Pattern> {
        let pattern = self.definitions.parse(text, options, self.reading, &mut self.values.0)?;
        if pattern.expr.is_nullable() {
            self.values.0.push(empty_match(text.span.clone()));
            return None;
        }
        Some(pattern)
    }

    fn note_quotes(&mut self, pattern: &Text) {
        if let Some(help) = flex::quoted_text(&pattern.value) {
            let note =
                Diagnostic::note("the quotes are part of this pattern").at(pattern.span.clone());
            self.reading.notes.push(note.help(help));
        }
    }

    /// How a rule with this `ignore_case` is parsed.
    fn case(&mut self, value: Option<&Value>) -> syntax::Options {
        let mut options = syntax::Options {
            syntax: Syntax::Regex,
            bytes: self.reading.options.bytes,
            ..Default::default()
        };
        match value.map(|value| (value.get_ref().as_str(), value.span())) {
            Some((Some(kind), _)) if kind.eq_ignore_ascii_case("ascii") => {
                options.ignore_ascii_case = true
            }
            Some((Some(_), span)) => {
                self.values.fail::<()>(
                    "this is no way to ignore case",
                    span,
                    r#"write `true` without quotes, or `"ascii"`"#,
                );
            }
            _ => options.ignore_case = self.values.flag(value),
        }
        options
    }

    fn pushed_mode(&mut self, push: &Value) -> Option<usize> {
        let push = self.values.text(push)?;
        let known: Vec<_> = self.modes.iter().take(10).map(|mode| mention(&mode.value)).collect();
        let help = format!("give a rule this `mode`, or push one of {}", known.join(", "));
        self.mode(&push.value).or_else(|| {
            self.values.fail(format!("there is no mode {}", mention(&push.value)), push.span, help)
        })
    }

    /// The value of `nested`, which goes with none of the `others`.
    fn opener_and_closer(
        &mut self,
        ends: &Value,
        others: [Option<&Value>; 4],
    ) -> Option<[Text; 2]> {
        for other in others.into_iter().flatten() {
            let help =
                "its two ends are exact text, and are all that it matches; use modes for more";
            self.values.fail::<()>("this does not go with `nested`", other.span(), help);
        }
        let texts = <[Text; 2]>::try_from(self.values.texts(ends, "opener")).ok();
        texts.filter(|texts| texts.iter().all(|text| !text.value.is_empty())).or_else(|| {
            self.values.fail(
                "expected an opener and a closer",
                ends.span(),
                r#"write `nested = ["/*", "*/"]`"#,
            )
        })
    }

    fn variant(&mut self, name: &Text) -> Option<String> {
        let (shown, span) = (mention(&name.value), name.span.clone());
        if !self.names.insert(name.value.clone()) {
            return self.values.fail(
                format!("there is a rule {shown} already"),
                span,
                "rename one of them, or give one rule both, as in `pattern = ['…', '…']`",
            );
        }
        let help = "a name becomes a Rust variant: ASCII letters, digits and `_`, not a digit first, and not `Self`, `self`, `super` or `crate`";
        identifier(&name.value)
            .or_else(|| self.values.fail(format!("{shown} cannot name a token"), span, help))
    }
}

/// The pattern that matches exactly `literal`.
fn escape(literal: &str) -> String {
    literal
        .chars()
        .flat_map(|c| {
            (c.is_ascii_punctuation() && !matches!(c, '<' | '>'))
                .then_some('\\')
                .into_iter()
                .chain([c])
        })
        .collect()
}
