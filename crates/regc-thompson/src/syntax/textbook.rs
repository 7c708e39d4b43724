//! Textbook, JFLAP and course syntax: a recursive-descent parser.
//!
//! The three syntaxes share this grammar, in which each rule is a method of [`Parser`]:
//!
//! ```text
//! union         = product ("∪" product)*
//! product       = concatenation (("∩" | "∖") concatenation)*
//! concatenation = complement ("∘"? complement)*
//! complement    = "¬"* postfix
//! postfix       = atom ("*" | "+" | "⁺" | "?" | count)*
//! atom          = "(" union ")" | "ε" | "∅" | "Σ" | class | escape | symbol
//! ```
//!
//! They differ only in which token a piece of text is, and [`Parser::reinterpret`] decides that.
//! White space is skipped.

use super::habits::{Habits, Meaning};
use super::tokens::{Lexer, Token};
use super::{Options, Syntax, Target, class_length, hints, parse_class};
use crate::CollectVec;
use crate::{Diagnostic, Expr, Limit, Repeat, Span, SymbolSet};

/// Parses `text`. If the syntax was chosen by `auto`, what makes sense only in regex syntax, such
/// as `.` or `\d`, is an error and not a symbol.
pub(super) fn parse(text: &str, options: Options, target: &mut Target) -> Result<Expr, Diagnostic> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        token: None,
        meaning: None,
        previous: 0..0,
        open_groups: 0,
        habits: Habits::new(text, options.symbols, options.plus_repeats),
        guessed: options.syntax == Syntax::Auto,
        target,
    };
    parser.advance();
    let tree = parser.union()?;
    match parser.token {
        None => Ok(tree.expr),
        Some(_) => Err(parser
            .error("this `)` closes no group")
            .help(r"add `(` before it, or write `\)` for the character")),
    }
}

/// Returns true if `c` is an ordinary symbol in textbook syntax.
pub(super) fn is_plain(c: char) -> bool {
    Token::of(c) == Token::Symbol
}

/// An expression with its height, which the nesting limit bounds.
struct Tree {
    expr: Expr,
    height: usize,
}

/// The bounds of a repetition.
struct Count {
    min: u32,
    max: Option<u32>,
}

impl Count {
    /// Parses what is between the braces of `{m}`, `{m,}` or `{m,n}`.
    fn parse(text: &str) -> Option<Self> {
        // `u32::from_str` would accept a leading `+`.
        let number = |text: &str| text.trim().parse::<u32>().ok().filter(|_| !text.contains('+'));
        let Some((min, max)) = text.split_once(',') else {
            let count = number(text)?;
            return Some(Self { min: count, max: Some(count) });
        };
        let max = if max.trim().is_empty() { None } else { Some(number(max)?) };
        Some(Self { min: number(min)?, max })
    }
}

struct Parser<'a, 'b> {
    /// Its span is that of the current token.
    lexer: Lexer<'a>,
    /// The current token, which has not been consumed yet. `None` is the end of the text.
    token: Option<Token>,
    /// What the current token stands for, if it is a habit that this syntax accepts.
    meaning: Option<Meaning>,
    /// The span of the token before the current one.
    previous: Span,
    /// The number of groups around the current token, which bounds the parser's own recursion.
    open_groups: usize,
    habits: Habits<'a>,
    /// Whether the syntax was chosen by `auto`, and not by the user.
    guessed: bool,
    target: &'a mut Target<'b>,
}

type Parsed = Result<Tree, Diagnostic>;

impl Parser<'_, '_> {
    /// Consumes the current token, and moves to the next one that is not white space.
    fn advance(&mut self) {
        self.previous = self.lexer.span();
        loop {
            self.token = self.lexer.next().map(|token| self.reinterpret(token));
            if self.token != Some(Token::Space) {
                return;
            }
        }
    }

    /// Returns what the lexer's latest `token` means in this syntax.
    ///
    /// If a habit begins there and the syntax accepts it, the token is extended over the whole
    /// habit. If the syntax does not, a distinctive habit gets a warning.
    fn reinterpret(&mut self, token: Token) -> Token {
        let syntax = self.target.pattern.syntax;
        let span = self.lexer.span();
        // Under `auto`, a `^` would otherwise be an error, so it is safe to read it as a power.
        let accepts_habit = syntax == Syntax::Course || self.guessed && self.lexer.slice() == "^";
        let habit = self.habits.at(span.start);
        self.meaning = habit.filter(|_| accepts_habit).map(|habit| habit.meaning);
        match habit {
            Some(habit) if accepts_habit => self.lexer.bump(habit.length - span.len()),
            Some(habit) if habit.is_distinctive => {
                self.target.note(hints::ignored_habit(self.lexer.source(), span.start, habit))
            }
            _ => {}
        }
        match (self.meaning, token) {
            (Some(Meaning::Sign(sign)), _) => sign,
            (Some(Meaning::Symbol(_)), _) => Token::Symbol,
            (Some(Meaning::Power(_)), _) => Token::OpenCount,
            (None, Token::Plus) if syntax == Syntax::Jflap => Token::Union,
            (None, Token::Symbol) if syntax == Syntax::Jflap && self.lexer.slice() == "!" => {
                Token::Epsilon
            }
            _ => token,
        }
    }

    /// Consumes the current token and returns true, if it is `token`.
    fn eat(&mut self, token: Token) -> bool {
        let is_next = self.token == Some(token);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Creates an error at the current token.
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.lexer.span())
    }

    fn check_depth(&self, depth: usize) -> Result<(), Diagnostic> {
        let checked = self.target.budget.check(Limit::Nesting, depth as u64);
        checked.map_err(|error| Diagnostic::from(error).at(self.previous.clone()))
    }

    /// Wraps `expr`, whose tallest operand has `operand_height`, and checks the nesting limit.
    fn node(&self, expr: Expr, operand_height: usize) -> Parsed {
        self.check_depth(operand_height + 1)?;
        Ok(Tree { expr, height: operand_height + 1 })
    }

    /// Combines `items` by `join`, unless there is only one.
    fn list(&self, mut items: Vec<Tree>, join: fn(Vec<Expr>) -> Expr) -> Parsed {
        if items.len() == 1 {
            return Ok(items.swap_remove(0));
        }
        let tallest = items.iter().map(|item| item.height).max().unwrap_or(0);
        self.node(join(items.into_iter().map(|item| item.expr).collect_vec()), tallest)
    }

    fn union(&mut self) -> Parsed {
        let mut items = vec![self.product()?];
        while self.eat(Token::Union) {
            items.push(self.product()?);
        }
        self.list(items, Expr::Union)
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.concatenation()?;
        loop {
            let operator = match self.token {
                Some(Token::Intersection) => Expr::Intersection,
                Some(Token::Difference) => Expr::Difference,
                _ => return Ok(left),
            };
            self.advance();
            let right = self.concatenation()?;
            let operand_height = left.height.max(right.height);
            left = self.node(operator(Box::new([left.expr, right.expr])), operand_height)?;
        }
    }

    /// Returns true if the current token can begin an operand.
    fn at_operand(&self) -> bool {
        use Token::*;
        matches!(
            self.token,
            Some(Complement | Epsilon | Nothing | Sigma | OpenClass | Open | Backslash | Symbol)
        )
    }

    fn concatenation(&mut self) -> Parsed {
        let mut items = vec![self.complement()?];
        while self.eat(Token::Concat) || self.at_operand() {
            items.push(self.complement()?);
        }
        self.list(items, Expr::Concat)
    }

    fn complement(&mut self) -> Parsed {
        let mut count = 0;
        while self.eat(Token::Complement) {
            count += 1;
        }
        let mut tree = self.postfix()?;
        for _ in 0..count {
            tree = self.node(Expr::Complement(Box::new(tree.expr)), tree.height)?;
        }
        Ok(tree)
    }

    fn postfix(&mut self) -> Parsed {
        let start = self.lexer.span().start;
        let mut tree = self.atom()?;
        loop {
            let operator = self.token;
            let Count { min, max } = match operator {
                Some(Token::Star) => Count { min: 0, max: None },
                Some(Token::Question) => Count { min: 0, max: Some(1) },
                Some(Token::Plus) if self.previous.end < self.lexer.span().start => {
                    return Err(self
                        .error("a `+` with space before it looks like a union")
                        .help(PLUS_HELP));
                }
                Some(Token::Plus | Token::RaisedPlus) => Count { min: 1, max: None },
                Some(Token::OpenCount) => self.count(start)?,
                _ => return Ok(tree),
            };
            self.advance();
            if operator == Some(Token::Plus) && self.at_operand() {
                let warning = Diagnostic::warning("this `+` means \"one or more\", not union");
                self.target.note(warning.at(self.previous.clone()).help(PLUS_HELP));
            }
            tree = self
                .node(Expr::Repeat(Repeat::greedy(min, max), Box::new(tree.expr)), tree.height)?;
        }
    }

    /// Extends the current token over the rest of `{m}`, `{m,}` or `{m,n}`, unless it is a power
    /// such as `^3`, and returns the bounds. The repeated operand begins at `operand_start`.
    fn count(&mut self, operand_start: usize) -> Result<Count, Diagnostic> {
        if let Some(Meaning::Power(count)) = self.meaning {
            let count = count.ok_or_else(|| {
                self.error("it is not clear where this power ends")
                    .help("put the exponent in braces, as in `a^{12}` or `a^{1}2`")
            })?;
            self.target.saw_repeat(count, operand_start..self.lexer.span().end);
            return Ok(Count { min: count, max: Some(count) });
        }
        let malformed = || self.error("this `{` begins no count").help(BRACE_HELP);
        let (inside, _) = self.lexer.remainder().split_once('}').ok_or_else(malformed)?;
        let Count { min, max } = Count::parse(inside).ok_or_else(malformed)?;
        self.lexer.bump(inside.len() + 1);
        if max.is_some_and(|max| max < min) {
            return Err(self
                .error("the lower bound is above the upper one")
                .help("put the lower bound first"));
        }
        self.target.saw_repeat(max.unwrap_or(min), operand_start..self.lexer.span().end);
        Ok(Count { min, max })
    }

    fn atom(&mut self) -> Parsed {
        let expr = match self.token {
            Some(Token::Open) => return self.group(),
            Some(Token::Epsilon) => Expr::Epsilon,
            Some(Token::Nothing) => Expr::Nothing,
            Some(Token::Sigma) => Expr::Sigma,
            Some(token @ (Token::OpenClass | Token::Backslash | Token::Symbol)) => {
                let set = match token {
                    Token::OpenClass => self.class()?,
                    Token::Backslash => SymbolSet::single(self.escape()?),
                    _ => SymbolSet::single(self.symbol()?),
                };
                Expr::Set(self.target.sets.intern(set, self.target.budget)?)
            }
            _ => return Err(self.missing_operand()),
        };
        self.advance();
        Ok(Tree { expr, height: 0 })
    }

    fn group(&mut self) -> Parsed {
        let open = self.lexer.span();
        if self.lexer.remainder().starts_with('?') {
            self.lexer.bump(1);
            return Err(
                self.regex_only("drop the `?`, which `--syntax textbook` has no use for here")
            );
        }
        self.advance();
        self.open_groups += 1;
        self.check_depth(self.open_groups)?;
        let tree = self.union()?;
        self.open_groups -= 1;
        if !self.eat(Token::Close) {
            return Err(Diagnostic::error("unclosed group")
                .at(open)
                .help(r"add `)`, or write `\(` for the character"));
        }
        Ok(tree)
    }

    /// Extends the current token, a `[`, over the whole class, and parses that as regex syntax.
    fn class(&mut self) -> Result<SymbolSet, Diagnostic> {
        let start = self.lexer.span().start;
        let length = class_length(&self.lexer.source()[start..]).ok_or_else(|| {
            self.error("unclosed character class").help(r"add `]`, or write `\[` for the character")
        })?;
        self.lexer.bump(length - 1);
        parse_class(self.lexer.slice(), self.target.budget).map_err(|error| error.shifted(start))
    }

    /// Extends the current token, a backslash, over the next character, and returns that.
    fn escape(&mut self) -> Result<char, Diagnostic> {
        if let Some(latex) = hints::latex_command(self.lexer.source(), self.lexer.span().start) {
            return Err(latex);
        }
        let Some(c) = self.lexer.remainder().chars().next() else {
            return Err(self
                .error(r"nothing follows this `\`")
                .help(r"write `\\` for a backslash"));
        };
        self.lexer.bump(c.len_utf8());
        if (self.guessed || self.target.pattern.syntax == Syntax::Course)
            && c.is_ascii_alphanumeric()
        {
            return Err(self.regex_only(&format!("pass `--syntax textbook` to read it as `{c}`")));
        }
        Ok(c)
    }

    /// Returns the symbol that the current token stands for.
    fn symbol(&mut self) -> Result<char, Diagnostic> {
        if let Some(Meaning::Symbol(c)) = self.meaning {
            return Ok(c);
        }
        let c = self.lexer.slice().chars().next().unwrap_or_default();
        let at = self.lexer.span().start;
        if self.guessed && matches!(c, '.' | '^' | '$') {
            return Err(self.regex_only(&format!(
                "write `\\{c}` or pass `--syntax textbook` to match a `{c}`"
            )));
        }
        // A `U` that is a habit has had its warning from `reinterpret`.
        let may_warn = self.target.pattern.syntax != Syntax::Course && self.habits.at(at).is_none();
        if c == 'U' && may_warn && hints::is_spaced(self.lexer.source(), at) {
            self.target.note(hints::letter_u(at));
        }
        Ok(c)
    }

    /// Creates the error for a current token that makes sense only in regex syntax. `textbook_way`
    /// tells how to stay in textbook syntax.
    fn regex_only(&self, textbook_way: &str) -> Diagnostic {
        let rest = &self.lexer.source()[self.lexer.span().start..];
        let needs_fancy =
            ["(?=", "(?!", "(?<=", "(?<!", "(?>"].iter().any(|open| rest.starts_with(open));
        let syntax = if needs_fancy { "fancy" } else { "regex" };
        self.error(format!(
            "`{}` is regex syntax, but this pattern is in textbook syntax",
            self.lexer.slice()
        ))
        .help(format!("pass `--syntax {syntax}` and write `|` for union"))
        .help(format!("or {textbook_way}"))
    }

    /// Creates the error for a current token that stands where an operand must.
    fn missing_operand(&self) -> Diagnostic {
        let sign = self.lexer.slice();
        match self.token {
            Some(Token::OpenCount) if sign == "{" => {
                self.error("this `{` follows no expression").help(BRACE_HELP)
            }
            Some(_) => self
                .error(format!("expected an expression before `{sign}`"))
                .help(format!("write `ε` for the empty string, or `\\{sign}` for the character")),
            None if self.previous.is_empty() => {
                self.error("the pattern is empty").help("write `ε` for the empty string")
            }
            None => Diagnostic::error(format!(
                "expected an expression after `{}`",
                &self.lexer.source()[self.previous.clone()]
            ))
            .at(self.previous.clone())
            .help("add one, or write `ε` for the empty string"),
        }
    }
}

const PLUS_HELP: &str =
    "pass `--syntax jflap` or `--syntax course` if `+` means union; write `⁺` for \"one or more\"";
const BRACE_HELP: &str = r"write `a{3}`, `a{3,}` or `a{3,5}` for a count, `(a∪b)` for a set (or pass `--syntax course`), or `\{` for the character";
