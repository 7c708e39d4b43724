//! Lexer files. Reading goes on after an error, so that all of them are reported at once.

use hashbrown::HashSet;
use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, Expr, Span};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::definitions::{Definitions, Text};
use super::{Lexer, LexerRule};
use crate::base::identifier::identifier;
use crate::base::text::mention;
use crate::source::Reading;

type Value<'a> = Spanned<DeValue<'a>>;

const MAIN_MODE: &str = "main";
const DEFAULT_MODE_DEPTH: usize = 64;
const MOST_MODE_DEPTH: usize = 65_536;
const MOST_MODES: usize = 256;
const RULE_KEYS: [&str; 9] =
    ["name", "pattern", "literal", "skip", "ignore_case", "followed_by", "mode", "push", "pop"];
const RULE_SHAPE: &str =
    "a rule is `[[token]]` with `name = \"Number\"` and `pattern = '[0-9]+'` or `literal = \"if\"`";

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Lexer, Vec<Diagnostic>> {
    if matches!(reading.options.syntax, Syntax::Textbook | Syntax::Jflap) {
        return Err(vec![
            Diagnostic::error("the patterns of a lexer are in regex syntax")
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
        errors: Vec::new(),
        definitions: Definitions::default(),
        modes: Vec::new(),
        names: HashSet::new(),
    };
    let lexer = reader.lexer(root.get_ref());
    reader.errors.sort_by_key(|error| error.span.as_ref().map(|span| span.start));
    if reader.errors.is_empty() { Ok(lexer) } else { Err(reader.errors) }
}

struct Reader<'a, 'b> {
    reading: &'a mut Reading<'b>,
    errors: Vec<Diagnostic>,
    definitions: Definitions,
    /// The modes that have rules, each with its first mention.
    modes: Vec<Text>,
    names: HashSet<String>,
}

impl Reader<'_, '_> {
    fn fail<T>(
        &mut self,
        message: impl Into<String>,
        span: Span,
        help: impl Into<String>,
    ) -> Option<T> {
        self.errors.push(Diagnostic::error(message).at(span).help(help));
        None
    }

    /// The value of each of `keys`, in any case.
    fn fields<'v, 't, const N: usize>(
        &mut self,
        table: &'v DeTable<'t>,
        keys: [&str; N],
    ) -> [Option<&'v Value<'t>>; N] {
        let mut found = [None; N];
        for (key, value) in table {
            let problem =
                match keys.iter().position(|known| known.eq_ignore_ascii_case(key.get_ref())) {
                    Some(at) if found[at].replace(value).is_none() => continue,
                    Some(_) => "repeated",
                    None => "unknown",
                };
            self.fail::<()>(
                format!("{problem} key {}", mention(key.get_ref())),
                key.span(),
                format!("the keys here are `{}`", keys.join("`, `")),
            );
        }
        found
    }

    fn text(&mut self, value: &Value) -> Option<Text> {
        let text =
            value.get_ref().as_str().map(|text| Text { value: text.into(), span: value.span() });
        text.or_else(|| self.fail("expected a string", value.span(), "put it in quotes"))
    }

    fn flag(&mut self, value: Option<&Value>) -> bool {
        let read = |value: &Value| {
            value.get_ref().as_bool().or_else(|| {
                self.fail(
                    "expected a Boolean",
                    value.span(),
                    "write `true` or `false`, without quotes",
                )
            })
        };
        value.and_then(read).unwrap_or(false)
    }

    fn lexer(&mut self, root: &DeTable) -> Lexer {
        let [define, token, mode_depth] = self.fields(root, ["define", "token", "mode_depth"]);
        if let Some(define) = define {
            let table = define.get_ref().as_table().or_else(|| {
                self.fail(
                    "expected a table",
                    define.span(),
                    "write `[define]`, then `digit = '[0-9]'`",
                )
            });
            for (name, value) in table.into_iter().flatten() {
                let text =
                    self.text(value).unwrap_or(Text { value: "_".into(), span: value.span() });
                self.definitions.define(name.get_ref().to_string(), text);
            }
            self.definitions.check_all(self.reading, &mut self.errors);
        }
        let mode_depth = mode_depth.and_then(|value| {
            let depth = value
                .get_ref()
                .as_integer()
                .and_then(|depth| usize::from_str_radix(depth.as_str(), depth.radix()).ok());
            depth.filter(|&depth| depth <= MOST_MODE_DEPTH).or_else(|| {
                self.fail(
                    "this is no depth",
                    value.span(),
                    format!("write a number from 0 to {MOST_MODE_DEPTH}"),
                )
            })
        });

        let values =
            token.and_then(|token| token.get_ref().as_array()).map_or(&[][..], |array| array);
        if values.is_empty() {
            self.fail::<()>(
                "the lexer has no rules",
                token.map_or(0..0, Spanned::span),
                RULE_SHAPE,
            );
        }
        let mut tables = Vec::new();
        for value in values {
            if let Some(table) = value
                .get_ref()
                .as_table()
                .or_else(|| self.fail("expected a table", value.span(), RULE_SHAPE))
            {
                let fields = self.fields(table, RULE_KEYS);
                tables.push((value.span(), fields, self.mode_names(fields[6], value.span())));
            }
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
            .filter_map(|(span, fields, modes)| self.rule(span, fields, &modes))
            .collect();
        self.warn_of_unentered_modes(&rules);
        Lexer {
            rules,
            modes: self.mode_variants(),
            mode_depth: mode_depth.unwrap_or(DEFAULT_MODE_DEPTH),
        }
    }

    fn mode(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.value == name)
    }

    fn mode_names(&mut self, value: Option<&Value>, rule_span: Span) -> Vec<Text> {
        let Some(value) = value else {
            return vec![Text { value: MAIN_MODE.into(), span: rule_span }];
        };
        let values = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
        if values.is_empty() {
            self.fail::<()>(
                "this rule is in no mode",
                value.span(),
                "name at least one, or drop `mode`",
            );
        }
        values.iter().filter_map(|value| self.text(value)).collect()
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
                _ if number == MOST_MODES => self.fail(format!("there are more than {MOST_MODES} modes"), mode.span, "merge some of them"),
                None => self.fail(format!("{} cannot name a mode", mention(&mode.value)), mode.span, "use ASCII letters, digits and `_`, and let it differ from the other modes in more than case"),
                variant => variant,
            });
        }
        variants
    }

    fn warn_of_unentered_modes(&mut self, rules: &[LexerRule]) {
        for (number, mode) in self.modes.iter().enumerate().skip(1) {
            if self.errors.is_empty() && rules.iter().all(|rule| rule.push != Some(number)) {
                let note =
                    Diagnostic::note(format!("no rule pushes the mode {}", mention(&mode.value)))
                        .at(mode.span.clone());
                self.reading
                    .notes
                    .push(note.help("only a parser can enter it, with `set_mode` or `push_mode`"));
            }
        }
    }

    fn rule(
        &mut self,
        span: Span,
        fields: [Option<&Value>; 9],
        modes: &[Text],
    ) -> Option<LexerRule> {
        let [name, pattern, literal, skip, ignore_case, followed_by, _, push, pop] = fields;
        let (skip, ignore_case, pop) = (self.flag(skip), self.flag(ignore_case), self.flag(pop));
        let name = name
            .or_else(|| self.fail("this rule has no `name`", span.clone(), RULE_SHAPE))
            .and_then(|name| self.text(name));
        let variant = name.as_ref().and_then(|name| self.variant(name));
        let push = push.and_then(|push| self.text(push)).and_then(|push| {
            let known: Vec<_> =
                self.modes.iter().take(10).map(|mode| mention(&mode.value)).collect();
            let help = format!("give a rule this `mode`, or push one of {}", known.join(", "));
            self.mode(&push.value).or_else(|| {
                self.fail(format!("there is no mode {}", mention(&push.value)), push.span, help)
            })
        });
        let written = match (pattern, literal) {
            (Some(value), None) | (None, Some(value)) => self.text(value),
            (Some(_), Some(literal)) => self.fail(
                "this rule has both `pattern` and `literal`",
                literal.span(),
                "keep one of them",
            ),
            (None, None) => {
                self.fail("this rule has neither `pattern` nor `literal`", span, RULE_SHAPE)
            }
        };
        let context = followed_by.and_then(|value| self.text(value));
        let mut parse =
            |text: &Text| self.definitions.parse(text, ignore_case, self.reading, &mut self.errors);
        let followed_by = context.and_then(|text| parse(&text)).map(|context| context.expr);
        let written = written?;
        let parsed = if literal.is_some() {
            parse(&Text { value: escape(&written.value), ..written.clone() })
        } else {
            parse(&written)
        }?;
        if Expr::is_nullable(&parsed.expr) {
            let help = "a token must consume something: write `+` for `*`, or drop the `?` or the empty alternative";
            return self.fail("this rule matches the empty string", written.span, help);
        }
        let (name, modes) =
            (name?, modes.iter().filter_map(|mode| self.mode(&mode.value)).collect());
        let largest_repeat = parsed.largest_repeat;
        Some(LexerRule {
            name: name.value,
            span: name.span,
            variant: variant?,
            expr: parsed.expr,
            followed_by,
            text: written.value,
            largest_repeat,
            boundary: parsed.boundary,
            skip,
            modes,
            push,
            pop,
        })
    }

    fn variant(&mut self, name: &Text) -> Option<String> {
        let (shown, span) = (mention(&name.value), name.span.clone());
        if !self.names.insert(name.value.clone()) {
            return self.fail(
                format!("there is a rule {shown} already"),
                span,
                "rename one of them, or join their patterns with `|`",
            );
        }
        let help = "a name becomes a Rust variant: ASCII letters, digits and `_`, not a digit first, and not `Self`, `self`, `super` or `crate`";
        identifier(&name.value)
            .or_else(|| self.fail(format!("{shown} cannot name a token"), span, help))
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
