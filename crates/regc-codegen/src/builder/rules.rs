//! Lexer rules given in code. They fill in the model that a lexer file is read into, so both are
//! checked and compiled by the same code.

use regc_thompson::source::spec::{
    Definition, IgnoreCase, LexerSpec, List, ModeSpec, RuleSpec, Text,
};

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
///
/// Nothing is checked until the lexer is compiled. An error then names the rule, and has its place
/// inside the string that was given:
///
/// ```
/// # use regc_codegen::{Builder, Rule, Rules};
/// let rules = Rules::new().rule(Rule::pattern("Number", "-?[0-9"));
/// let error = Builder::lexer(rules).generate().unwrap_err();
/// assert_eq!(error.source_name(), Some("rule 1 (`Number`), pattern"));
/// assert_eq!(error.span(), Some(2..3));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rules {
    spec: LexerSpec,
}

impl Rules {
    /// Creates an empty list of rules. A lexer needs at least one.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rules};
    /// let error = Builder::lexer(Rules::new()).generate().unwrap_err();
    /// assert_eq!(error.message(), "the lexer has no rules");
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets patterns refer to `pattern` as `(?&name)`.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::pattern("Hex", "0x(?&hex)+"));
    /// assert!(Builder::lexer(rules.clone()).generate().is_err());
    /// assert!(Builder::lexer(rules.define("hex", "[0-9a-f]")).generate().is_ok());
    /// ```
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.spec
            .definitions
            .push(Definition { name: Text::new(name), pattern: Text::new(pattern) });
        self
    }

    /// Adds a rule. The longest match wins, and the earlier rule wins a tie.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// // The keyword comes first, or `Name` would win on "if".
    /// let rules = Rules::new()
    ///     .rule(Rule::literal("If", "if"))
    ///     .rule(Rule::pattern("Name", "[a-z]+"));
    /// let source = Builder::lexer(rules).generate()?;
    /// assert!(source.contains("If,") && source.contains("Name,"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn rule(mut self, rule: Rule) -> Self {
        self.spec.rules.push(rule.spec);
        self
    }

    /// Declares `mode`, and gives it the rules of the modes `parents` after its own. Those of an
    /// earlier parent, with all that this inherits, come before those of a later one.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// // In a block, "end" is `End`, and every other word is a `Name`.
    /// let rules = Rules::from_iter([
    ///     Rule::pattern("Name", "[a-z]+"),
    ///     Rule::literal("Open", "{").push("block"),
    ///     Rule::literal("End", "end").modes(["block"]).pop(),
    /// ]);
    /// assert!(Builder::lexer(rules.inherit("block", ["main"])).generate()?.contains("Block,"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn inherit(
        mut self,
        mode: impl Into<String>,
        parents: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let inherits = Some(List::new(parents));
        self.spec.modes.push(ModeSpec { name: Text::new(mode), inherits });
        self
    }

    /// Sets how many modes can be pushed. The default is 64, and the most is 65,536.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::from_iter([
    ///     Rule::literal("Open", "(").push("main"),
    ///     Rule::literal("Close", ")").pop(),
    /// ]);
    /// assert!(Builder::lexer(rules.clone().mode_depth(1_000)).generate().is_ok());
    /// assert!(Builder::lexer(rules.mode_depth(100_000)).generate().is_err());
    /// ```
    pub fn mode_depth(mut self, depth: usize) -> Self {
        self.spec.mode_depth = Some(depth.into());
        self
    }

    /// Adds a derive macro to `Token`, by its path. `Display` is built in, and prints the name.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::literal("Plus", "+")).derive("serde::Serialize");
    /// assert!(Builder::lexer(rules).generate()?.contains("serde::Serialize"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.spec.derives.push(Text::new(path));
        self
    }

    /// Sets the integer type of `Token`, such as `u16`.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::literal("Plus", "+")).repr("u16");
    /// assert!(Builder::lexer(rules).generate()?.contains("#[repr(u16)]"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn repr(mut self, integer: impl Into<String>) -> Self {
        self.spec.repr = Some(Text::new(integer));
        self
    }

    pub(super) fn into_spec(self) -> Box<LexerSpec> {
        Box::new(self.spec)
    }
}

impl FromIterator<Rule> for Rules {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        rules.into_iter().fold(Self::new(), Self::rule)
    }
}

/// One rule of a lexer: a `[[token]]` of a lexer file. Its name becomes a variant of `Token`.
///
/// ```
/// use regc_codegen::{Builder, Rule, Rules};
///
/// let rules = Rules::from_iter([
///     Rule::literal("Quote", "\"").push("string"),
///     Rule::pattern("Text", r#"[^"]+"#).modes(["string"]),
///     Rule::literal("EndQuote", "\"").modes(["string"]).pop(),
/// ]);
/// assert!(Builder::lexer(rules).generate()?.contains("pub enum Mode"));
/// # Ok::<(), regc_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    spec: RuleSpec,
}

impl Rule {
    /// Creates the token `name`, for a pattern in regex syntax. It must not match the empty string.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let compiles = |rule| Builder::lexer(Rules::new().rule(rule)).generate().is_ok();
    /// assert!(compiles(Rule::pattern("Number", "[0-9]+")));
    /// assert!(!compiles(Rule::pattern("Number", "[0-9]*")));
    /// ```
    pub fn pattern(name: impl AsRef<str>, pattern: impl AsRef<str>) -> Self {
        Self::patterns(name, [pattern])
    }

    /// Creates the token `name`, for exactly this text.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules, Stage};
    /// let dfa = |rule| Builder::lexer(Rules::new().rule(rule)).show(Stage::Min);
    /// assert_eq!(dfa(Rule::literal("Power", "**"))?, dfa(Rule::pattern("Power", r"\*\*"))?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn literal(name: impl AsRef<str>, text: impl AsRef<str>) -> Self {
        Self::literals(name, [text])
    }

    /// Creates the token `name`, for any of several patterns.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules, Stage};
    /// let dfa = |rule| Builder::lexer(Rules::new().rule(rule)).show(Stage::Min);
    /// assert_eq!(dfa(Rule::patterns("Run", ["a+", "b+"]))?, dfa(Rule::pattern("Run", "a+|b+"))?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn patterns(
        name: impl AsRef<str>,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut rule = Self::named(name.as_ref());
        rule.spec.patterns = Some(List::new(patterns));
        rule
    }

    /// Creates the token `name`, for exactly one of several texts.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules, Stage};
    /// let dfa = |rule| Builder::lexer(Rules::new().rule(rule)).show(Stage::Min);
    /// assert_eq!(dfa(Rule::literals("Or", ["||", "or"]))?, dfa(Rule::pattern("Or", r"\|\||or"))?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn literals(
        name: impl AsRef<str>,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut rule = Self::named(name.as_ref());
        rule.spec.literals = Some(List::new(texts));
        rule
    }

    /// Creates the token `name`, which reaches from `opener` to the `closer` that balances it.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::nested("Comment", "/*", "*/"));
    /// assert!(Builder::lexer(rules).generate()?.contains("Unclosed"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn nested(name: impl AsRef<str>, opener: impl AsRef<str>, closer: impl AsRef<str>) -> Self {
        let mut rule = Self::named(name.as_ref());
        rule.spec.nested = Some(List::new([opener.as_ref(), closer.as_ref()]));
        rule
    }

    /// Creates the variant `name`, which no input produces. A parser may have a use for it.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::from_iter([Rule::literal("Plus", "+"), Rule::variant("EndOfFile")]);
    /// assert!(Builder::lexer(rules).generate()?.contains("EndOfFile,"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn variant(name: impl AsRef<str>) -> Self {
        let mut rule = Self::named(name.as_ref());
        rule.spec.is_variant_only = true;
        rule
    }

    fn named(name: &str) -> Self {
        let mut spec = RuleSpec::default();
        spec.name = Some(Text::new(name));
        Self { spec }
    }

    /// Makes the lexer consume the matches of this rule without yielding a token.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let source = |rule| Builder::lexer(Rules::new().rule(rule)).generate();
    /// let space = Rule::pattern("Space", " +");
    /// assert_ne!(source(space.clone().skip())?, source(space)?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn skip(mut self) -> Self {
        self.spec.skip = Some(true.into());
        self
    }

    /// Makes upper and lower case alike, as `(?i)` does.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules, Stage};
    /// let dfa = |rule| Builder::lexer(Rules::new().rule(rule)).show(Stage::Min);
    /// assert_eq!(dfa(Rule::literal("E", "é").ignore_case())?, dfa(Rule::pattern("E", "[éÉ]"))?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn ignore_case(mut self) -> Self {
        self.spec.ignore_case = Some(IgnoreCase::Unicode.into());
        self
    }

    /// Makes upper and lower case alike for the letters of ASCII alone.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules, Stage};
    /// let dfa = |rule| Builder::lexer(Rules::new().rule(rule)).show(Stage::Min);
    /// // `ignore_case` would match the Kelvin sign too.
    /// let rule = Rule::literal("K", "k").ignore_ascii_case();
    /// assert_eq!(dfa(rule)?, dfa(Rule::pattern("K", "[kK]"))?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn ignore_ascii_case(mut self) -> Self {
        self.spec.ignore_case = Some(IgnoreCase::Ascii.into());
        self
    }

    /// Makes the rule match only before `pattern`, which counts for the longest match and is not
    /// consumed.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// // In "f(x)", `f` is a call, and the parenthesis is the next token.
    /// let rules = Rules::from_iter([
    ///     Rule::pattern("Name", "[a-z]+"),
    ///     Rule::pattern("Call", "[a-z]+").followed_by(r"\("),
    ///     Rule::literals("Parenthesis", ["(", ")"]),
    /// ]);
    /// assert!(Builder::lexer(rules).generate()?.contains("Call,"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn followed_by(mut self, pattern: impl AsRef<str>) -> Self {
        self.spec.followed_by = Some(Text::new(pattern.as_ref()));
        self
    }

    /// Sets the modes in which the rule applies. The default is `main`, and `*` stands for all.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::pattern("Space", " +").modes(["main", "in_tag"]));
    /// assert!(Builder::lexer(rules).generate()?.contains("InTag"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn modes(mut self, modes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.spec.modes = Some(List::new(modes));
        self
    }

    /// Makes a match enter `mode`, in which some rule must apply. [`Rule`] has a whole example.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::new().rule(Rule::literal("Open", "<").push("tag"));
    /// let error = Builder::lexer(rules).generate().unwrap_err();
    /// assert_eq!(error.message(), "there is no mode `tag`");
    /// ```
    pub fn push(mut self, mode: impl AsRef<str>) -> Self {
        self.spec.push = Some(Text::new(mode.as_ref()));
        self
    }

    /// Makes a match return to the mode before. With [`push`](Self::push), it replaces the current
    /// mode.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::from_iter([
    ///     Rule::literal("Open", "<").push("tag"),
    ///     Rule::literal("Close", ">").modes(["tag"]).pop(),
    /// ]);
    /// assert!(Builder::lexer(rules).generate()?.contains("Tag,"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn pop(mut self) -> Self {
        self.spec.pop = Some(true.into());
        self
    }
}
