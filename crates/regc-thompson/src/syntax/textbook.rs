//! Textbook, JFLAP and course syntax: a recursive-descent parser over the logos lexer.

use logos::{Lexer, Logos};

use super::habits::{Habits, Meaning};
use super::token_lexer::Token;
use super::{Options, Syntax, Target, class_length, hints, parse_class};
use crate::{Diagnostic, Expr, Limit, Repeat, Span, SymbolSet};

/// Parses `text`. If the syntax was guessed, what only makes sense as regex is an error.
pub(super) fn parse(text: &str, options: Options, target: &mut Target) -> Result<Expr, Diagnostic> {
    let mut parser = Parser {
        lexer: Token::lexer(text),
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

/// Whether `c` stands for itself.
pub(super) fn is_plain(c: char) -> bool {
    Token::lexer(c.encode_utf8(&mut [0; 4])).next() == Some(Ok(Token::Symbol))
}

/// An expression with its height, which the nesting limit bounds.
struct Tree {
    expr: Expr,
    height: usize,
}

struct Parser<'a, 'b> {
    lexer: Lexer<'a, Token>,
    token: Option<Token>,
    /// What the token stands for, if it is a habit that is read.
    meaning: Option<Meaning>,
    previous: Span,
    open_groups: usize,
    habits: Habits<'a>,
    guessed: bool,
    target: &'a mut Target<'b>,
}

type Parsed = Result<Tree, Diagnostic>;

impl Parser<'_, '_> {
    fn advance(&mut self) {
        self.previous = self.lexer.span();
        loop {
            self.token =
                self.lexer.next().map(|token| self.as_meant(token.unwrap_or(Token::Symbol)));
            if self.token != Some(Token::Space) {
                return;
            }
        }
    }

    /// What the lexer's last `token` is in this syntax.
    fn as_meant(&mut self, token: Token) -> Token {
        let (syntax, span) = (self.target.pattern.syntax, self.lexer.span());
        // A guess refuses a bare `^`, so there it can mean nothing else.
        let is_read = syntax == Syntax::Course || self.guessed && self.lexer.slice() == "^";
        let habit = self.habits.at(span.start);
        self.meaning = habit.filter(|_| is_read).map(|habit| habit.meaning);
        match habit {
            Some(habit) if is_read => self.lexer.bump(habit.length - span.len()),
            Some(habit) if habit.is_telling => {
                self.target.note(hints::unread(self.lexer.source(), span.start, habit))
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

    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == Some(token);
        if found {
            self.advance();
        }
        found
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.lexer.span())
    }

    fn check_depth(&self, depth: usize) -> Result<(), Diagnostic> {
        let checked = self.target.budget.check(Limit::Nesting, depth as u64);
        checked.map_err(|error| Diagnostic::from(error).at(self.previous.clone()))
    }

    /// The tree of `expr`, whose tallest operand has the height `below`.
    fn node(&self, expr: Expr, below: usize) -> Parsed {
        self.check_depth(below + 1)?;
        Ok(Tree { expr, height: below + 1 })
    }

    fn list(&self, mut items: Vec<Tree>, join: fn(Vec<Expr>) -> Expr) -> Parsed {
        if items.len() == 1 {
            return Ok(items.swap_remove(0));
        }
        let below = items.iter().map(|item| item.height).max().unwrap_or(0);
        self.node(join(items.into_iter().map(|item| item.expr).collect()), below)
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
            left = self
                .node(operator(Box::new([left.expr, right.expr])), left.height.max(right.height))?;
        }
    }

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
        let operand = self.postfix()?;
        (0..count).try_fold(operand, |tree, _| {
            self.node(Expr::Complement(Box::new(tree.expr)), tree.height)
        })
    }

    fn postfix(&mut self) -> Parsed {
        let start = self.lexer.span().start;
        let mut tree = self.atom()?;
        loop {
            let operator = self.token;
            let (min, max) = match operator {
                Some(Token::Star) => (0, None),
                Some(Token::Question) => (0, Some(1)),
                Some(Token::Plus) if self.previous.end < self.lexer.span().start => {
                    return Err(self
                        .error("a `+` with space before it looks like a union")
                        .help(PLUS_HELP));
                }
                Some(Token::Plus | Token::RaisedPlus) => (1, None),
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

    /// Reads the rest of `{m}`, `{m,}` or `{m,n}`, after an operand that begins at `operand_start`.
    fn count(&mut self, operand_start: usize) -> Result<(u32, Option<u32>), Diagnostic> {
        if let Some(Meaning::Power(count)) = self.meaning {
            let count = count.ok_or_else(|| {
                self.error("it is not clear where this power ends")
                    .help("put the exponent in braces, as in `a^{12}` or `a^{1}2`")
            })?;
            self.target.saw_repeat(count, operand_start..self.lexer.span().end);
            return Ok((count, Some(count)));
        }
        let number = |text: &str| text.trim().parse::<u32>().ok().filter(|_| !text.contains('+'));
        let inside = self.lexer.remainder().split_once('}').map(|(inside, _)| inside);
        let bounds = inside.and_then(|inside| match inside.split_once(',') {
            None => Some((number(inside)?, number(inside))),
            Some((min, max)) if max.trim().is_empty() => Some((number(min)?, None)),
            Some((min, max)) => Some((number(min)?, Some(number(max)?))),
        });
        let (Some(inside), Some((min, max))) = (inside, bounds) else {
            return Err(self.error("this `{` begins no count").help(BRACE_HELP));
        };
        self.lexer.bump(inside.len() + 1);
        if max.is_some_and(|max| max < min) {
            return Err(self
                .error("the lower bound is above the upper one")
                .help("put the lower bound first"));
        }
        self.target.saw_repeat(max.unwrap_or(min), operand_start..self.lexer.span().end);
        Ok((min, max))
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

    fn class(&mut self) -> Result<SymbolSet, Diagnostic> {
        let start = self.lexer.span().start;
        let length = class_length(&self.lexer.source()[start..]).ok_or_else(|| {
            self.error("unclosed character class").help(r"add `]`, or write `\[` for the character")
        })?;
        self.lexer.bump(length - 1);
        parse_class(self.lexer.slice(), self.target.budget).map_err(|error| error.shifted(start))
    }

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
        let is_doubtful =
            self.target.pattern.syntax != Syntax::Course && self.habits.at(at).is_none();
        if c == 'U' && is_doubtful && hints::is_spaced(self.lexer.source(), at) {
            self.target.note(hints::letter_u(at));
        }
        Ok(c)
    }

    fn regex_only(&self, textbook_way: &str) -> Diagnostic {
        self.error(format!(
            "`{}` is regex syntax, but this pattern is in textbook syntax",
            self.lexer.slice()
        ))
        .help("pass `--syntax regex` and write `|` for union")
        .help(format!("or {textbook_way}"))
    }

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
