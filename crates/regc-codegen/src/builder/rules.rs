//! Lexer rules given in code. They are written out as a lexer file, so both kinds are checked and
//! reported by the same code.

use std::fmt::Write;

/// The rules of a lexer, for [`Builder::lexer`](crate::Builder::lexer).
///
/// ```
/// use regc_codegen::{Builder, Rule, Rules};
///
/// let rules = Rules::new()
///     .define("digit", "[0-9]")
///     .rule(Rule::pattern("Number", "(?&digit)+"))
///     .rule(Rule::literal("Plus", "+"))
///     .rule(Rule::pattern("Space", r"\s+").skip());
/// assert!(Builder::lexer(rules).generate()?.contains("pub enum Token"));
/// # Ok::<(), regc_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rules {
    mode_depth: Option<usize>,
    derives: Vec<String>,
    repr: Option<String>,
    definitions: Vec<(String, String)>,
    rules: Vec<Rule>,
}

impl Rules {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets patterns refer to `pattern` as `(?&name)`.
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.definitions.push((name.into(), pattern.into()));
        self
    }

    /// Adds a rule. The longest match wins, and the earlier rule wins a tie.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rules.push(rule);
        self
    }

    /// How many modes can be pushed. The default is 64.
    pub fn mode_depth(mut self, depth: usize) -> Self {
        self.mode_depth = Some(depth);
        self
    }

    /// Adds a derive macro to `Token`, by its path. `Display` is built in, and prints the name.
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.derives.push(path.into());
        self
    }

    /// The integer type of `Token`, such as `u16`.
    pub fn repr(mut self, integer: impl Into<String>) -> Self {
        self.repr = Some(integer.into());
        self
    }

    pub(crate) fn to_toml(&self) -> String {
        let mut toml =
            self.mode_depth.map_or(String::new(), |depth| format!("mode_depth = {depth}\n"));
        if !self.derives.is_empty() {
            let _ = writeln!(toml, "derive = {}", array(&self.derives));
        }
        toml.extend(self.repr.iter().map(|repr| format!("repr = {}\n", string(repr))));
        toml += "[define]\n";
        for (name, pattern) in &self.definitions {
            let _ = writeln!(toml, "{} = {}", string(name), string(pattern));
        }
        for rule in &self.rules {
            toml += "[[token]]\n";
            for (key, value) in &rule.keys {
                let _ = writeln!(toml, "{key} = {value}");
            }
        }
        toml
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        rules.into_iter().fold(Self::new(), Self::rule)
    }
}

/// One rule of a lexer: a `[[token]]` of a lexer file.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    keys: Vec<(&'static str, String)>,
}

impl Rule {
    /// The token `name`, for a pattern in regex syntax.
    pub fn pattern(name: impl AsRef<str>, pattern: impl AsRef<str>) -> Self {
        Self::variant_with(name.as_ref(), "pattern", string(pattern.as_ref()))
    }

    /// The token `name`, for exactly this text.
    pub fn literal(name: impl AsRef<str>, text: impl AsRef<str>) -> Self {
        Self::variant_with(name.as_ref(), "literal", string(text.as_ref()))
    }

    /// The token `name`, for any of several patterns.
    pub fn patterns(
        name: impl AsRef<str>,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        Self::variant_with(name.as_ref(), "pattern", array(patterns))
    }

    /// The token `name`, for exactly one of several texts.
    pub fn literals(
        name: impl AsRef<str>,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        Self::variant_with(name.as_ref(), "literal", array(texts))
    }

    /// The token `name`, from `opener` to its own `closer`.
    pub fn nested(name: impl AsRef<str>, opener: impl AsRef<str>, closer: impl AsRef<str>) -> Self {
        Self::variant_with(name.as_ref(), "nested", array([opener.as_ref(), closer.as_ref()]))
    }

    /// The variant `name`, which no input produces.
    pub fn variant(name: impl AsRef<str>) -> Self {
        Self::variant_with(name.as_ref(), "rule", "false".into())
    }

    fn variant_with(name: &str, key: &'static str, value: String) -> Self {
        Self { keys: vec![("name", string(name)), (key, value)] }
    }

    fn with(mut self, key: &'static str, value: String) -> Self {
        self.keys.retain(|known| known.0 != key);
        self.keys.push((key, value));
        self
    }

    /// Matches are consumed and not yielded.
    pub fn skip(self) -> Self {
        self.with("skip", "true".into())
    }

    /// Upper and lower case are alike.
    pub fn ignore_case(self) -> Self {
        self.with("ignore_case", "true".into())
    }

    /// The same for the letters of ASCII alone.
    pub fn ignore_ascii_case(self) -> Self {
        self.with("ignore_case", string("ascii"))
    }

    /// The rule matches only before `pattern`, which counts for the longest match and is not consumed.
    pub fn followed_by(self, pattern: impl AsRef<str>) -> Self {
        self.with("followed_by", string(pattern.as_ref()))
    }

    /// The modes in which the rule applies. The default is `main`.
    pub fn modes(self, modes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.with("mode", array(modes))
    }

    /// A match enters `mode`.
    pub fn push(self, mode: impl AsRef<str>) -> Self {
        self.with("push", string(mode.as_ref()))
    }

    /// A match returns to the mode before. With [`push`](Self::push), it replaces the current mode.
    pub fn pop(self) -> Self {
        self.with("pop", "true".into())
    }
}

fn array(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let items: Vec<_> = texts.into_iter().map(|text| string(text.as_ref())).collect();
    format!("[{}]", items.join(", "))
}

/// `text` as a TOML string, without escapes where that is possible.
fn string(text: &str) -> String {
    if !text.contains(|c: char| c == '\'' || c.is_control()) {
        return format!("'{text}'");
    }
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        c if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        c => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
