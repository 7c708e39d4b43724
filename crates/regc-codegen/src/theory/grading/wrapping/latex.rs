//! Turns LaTeX into plain text.
//!
//! `\item $\texttt{a}^* \cup b$` becomes the line `*  a^* \cup b`. The commands for signs, such as
//! `\cup`, stay, because course syntax reads them.
//!
//! A programmer's regex has `$`, `\(` and `\[` too. So these delimit a formula only if they come
//! in pairs, and either the alphabet lacks the character or the text has other signs of LaTeX.

use super::prose;
use super::symbols::Symbols;
use regc_thompson::source::with_plain_macros_expanded;

/// The commands that only style their argument.
const STYLES: &str = "text texttt textbf textit textrm textsf textnormal emph underline mbox fbox \
                      boxed mathtt mathbf mathit mathrm mathsf mathcal mathbb mathbin mathord \
                      boldsymbol ensuremath operatorname";
/// The commands that go with their argument, and end a line.
const STRUCTURE: &str = "begin end documentclass usepackage title author date section subsection \
                         subsubsection paragraph label tag vspace";
/// The commands that strike their argument out.
const STRIKES: &str = "sout st cancel xcancel bcancel";
/// The commands that have no argument, and end a line.
const BREAKS: &str = "par newline maketitle newpage medskip bigskip smallskip";
/// The commands that have no argument, and are space or a change of font.
const LAYOUT: &str = "quad qquad noindent displaystyle centering hfill nonumber small large Large \
                      tt bf it rm ttfamily bfseries";
/// What only LaTeX has. A programmer's regex has backslashes, `^` and `$` too.
const SIGNATURES: [&str; 15] = [
    r"\begin{",
    r"\item",
    r"\text",
    r"\math",
    r"\cup",
    r"\mid",
    r"\star",
    r"\ast",
    r"\Sigma",
    r"\boxed",
    r"\verb",
    r"\overline",
    r"\section",
    r"\quad",
    r"\left(",
];

/// Returns the character that the command `name` stands for.
fn character_of(name: &str) -> Option<char> {
    match name {
        "textbar" => Some('|'),
        "textasteriskcentered" => Some('*'),
        "textasciicircum" => Some('^'),
        "dots" | "ldots" => Some('…'),
        "Rightarrow" | "implies" => Some('⇒'),
        _ => None,
    }
}

/// Returns `text` without its markup, or `None` if it is not LaTeX.
pub(super) fn to_text(text: &str, symbols: &Symbols) -> Option<String> {
    let has_signature = SIGNATURES.iter().any(|signature| text.contains(signature));
    let is_superscript = |(at, _): (usize, &str)| {
        text[at + 1..].starts_with(['*', '{']) && !text[..at].ends_with('[')
    };
    let is_certain = has_signature || text.match_indices('^').any(is_superscript);
    let (preamble, body) = text.split_once(r"\begin{document}").unwrap_or(("", text));
    let mut plain = with_plain_macros_expanded(preamble, body);
    if !symbols.contains('$') || has_signature {
        plain = without_delimiters(&plain, "$$", "$$", symbols);
        plain = without_delimiters(&plain, "$", "$", symbols);
    }
    if !symbols.contains('[') || is_certain {
        plain = without_delimiters(&plain, r"\[", r"\]", symbols);
    }
    if !symbols.contains('(') || is_certain {
        plain = without_delimiters(&plain, r"\(", r"\)", symbols);
    }
    (has_signature || plain != text).then(|| Converter::convert(&plain, symbols))
}

/// Returns `text` without each pair of `open` and `close` that begins a word. A space takes the
/// place of `open`, and sets the formula off from a label.
fn without_delimiters(text: &str, open: &str, close: &str, symbols: &Symbols) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after_open)) = rest.split_once(open) {
        plain += before;
        rest = after_open;
        let begins_word = plain.chars().next_back().is_none_or(can_precede_formula);
        if !begins_word {
            plain += open;
            continue;
        }
        let Some((formula, after)) = rest.split_once(close) else {
            plain += open;
            break;
        };
        let is_line_end = |c: Option<char>| c.is_none_or(|c| c == '\n');
        let is_alone = is_line_end(first_visible(plain.chars().rev()))
            && is_line_end(first_visible(after.chars()));
        if open == r"\[" && after.starts_with(|c: char| !c.is_whitespace() && !".,".contains(c)) {
            // Markdown escapes the brackets of a class in the same way.
            plain += open;
            continue;
        } else if open == r"\(" && !is_alone && is_one_expression(formula, symbols) {
            // These may be parentheses that Markdown has escaped, and do no harm otherwise.
            plain += &format!(" ({formula})");
        } else {
            plain += &format!(" {formula}");
        }
        rest = after;
    }
    plain + rest
}

/// Returns the first of `chars` that is not a space, unless it comes after very many.
fn first_visible(chars: impl Iterator<Item = char>) -> Option<char> {
    const DEEPEST_INDENTATION: usize = 40;
    chars.take(DEEPEST_INDENTATION).find(|&c| c != ' ')
}

fn can_precede_formula(c: char) -> bool {
    c.is_whitespace() || "=:({].".contains(c)
}

fn is_one_expression(formula: &str, symbols: &Symbols) -> bool {
    !formula.contains(['=', ':', '\n'])
        && !formula.split_whitespace().any(|token| prose::is_foreign_word(token, symbols))
}

/// Rewrites commands in one pass.
struct Converter<'a> {
    rest: &'a str,
    plain: String,
    /// For each open brace, the text that replaces the brace that closes it.
    closers: Vec<&'static str>,
}

impl Converter<'_> {
    fn convert(text: &str, symbols: &Symbols) -> String {
        let mut converter = Converter { rest: text, plain: String::new(), closers: Vec::new() };
        let is_layout = |c| !symbols.is_known() || !symbols.contains(c);
        while let Some(c) = converter.next_char() {
            match c {
                '\\' => converter.command(),
                '{' => converter.group(),
                '}' => converter.plain += converter.closers.pop().unwrap_or("}"),
                '~' if is_layout(c) => converter.plain.push(' '),
                '&' if converter.is_at_alignment() => converter.plain.push(' '),
                _ => converter.plain.push(c),
            }
        }
        converter.plain
    }

    fn next_char(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Skips `prefix` if it comes next, and returns whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Whether the `&` that was just read aligns the lines of an equation.
    fn is_at_alignment(&self) -> bool {
        first_visible(self.rest.chars()) == Some('=')
            || matches!(first_visible(self.plain.chars().rev()), None | Some('=' | '\n'))
    }

    /// Handles an open brace, which is dropped if it only limits a font, as in `{\tt 01}`.
    fn group(&mut self) {
        let is_font = [r"\tt", r"\bf", r"\it ", r"\rm"].iter().any(|it| self.rest.starts_with(it));
        if is_font { self.open("", "") } else { self.open("{", "}") }
    }

    fn open(&mut self, opener: &str, closer: &'static str) {
        self.plain += opener;
        self.closers.push(closer);
    }

    /// Handles what follows a backslash.
    fn command(&mut self) {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &self.rest[..self.rest.len() - after.len()];
        self.rest = after;
        let is_in = |names: &str| names.split(' ').any(|listed| listed == name);
        match name {
            "" => self.escaped_character(),
            "item" | "part" | "question" => self.item(),
            "verb" => self.verbatim(),
            "overline" | "bar" if self.eat("{") => self.open("(¬(", "))"),
            "textsuperscript" if self.eat("{") => self.open("^{", "}"),
            _ if is_in(STRIKES) && self.skip_argument('{', '}') => {}
            _ if is_in(STYLES) && self.eat("{") => self.open("", ""),
            _ if is_in(STYLES) || is_in(LAYOUT) => self.plain.push(' '),
            _ if is_in(BREAKS) => self.plain.push('\n'),
            _ if is_in(STRUCTURE) => {
                self.eat("*");
                while self.skip_argument('[', ']') || self.skip_argument('{', '}') {}
                self.plain.push('\n');
            }
            _ => {
                // An empty group only ends the name. Course syntax would take it for ∅.
                let ending = if self.eat("{}") { " " } else { "" };
                match character_of(name) {
                    Some(character) => self.plain.push(character),
                    None => self.plain += &format!("\\{name}{ending}"),
                }
            }
        }
    }

    fn escaped_character(&mut self) {
        match self.next_char() {
            Some('\\' | '\n') => self.plain.push('\n'),
            Some(' ' | ',' | ';' | ':' | '!') => self.plain.push(' '),
            other => self.plain.extend(['\\'].into_iter().chain(other)),
        }
    }

    /// Writes a bullet for `\item` and its label.
    fn item(&mut self) {
        self.skip_argument('[', ']');
        self.plain += "\n* ";
    }

    fn verbatim(&mut self) {
        let Some(delimiter) = self.next_char() else { return };
        let (content, rest) = self.rest.split_once(delimiter).unwrap_or((self.rest, ""));
        self.plain += content;
        self.rest = rest;
    }

    /// Skips an argument between `open` and `close`, and tells whether there was one.
    fn skip_argument(&mut self, open: char, close: char) -> bool {
        if !self.rest.starts_with(open) {
            return false;
        }
        let mut depth = 0usize;
        while let Some(c) = self.next_char() {
            depth += usize::from(c == open);
            depth -= usize::from(c == close);
            if depth == 0 {
                break;
            }
        }
        true
    }
}
