//! *Habits*: the informal notations that students write beyond textbook syntax.
//!
//! # Problem
//!
//! Homework has `+`, `U` or a comma for union, `eps` for ε, `a^3`, LaTeX, and letters pasted in
//! mathematical italics. Course syntax must read all of these, and the other syntaxes should point
//! them out. But most of them are also ordinary symbols, or mean something else.
//!
//! # Idea
//!
//! [`Habits::at`] is the one place that recognizes a habit. It decides from the text on both sides
//! (a binary operator must stand between two operands) and from the alphabet, where that is known
//! (`e` is ε only if the alphabet has no `e`). The parser asks it at each token. Course syntax
//! takes the answer as the token's meaning, and the other syntaxes make a hint of it.
//!
//! # Example
//!
//! ```text
//! text     alphabet   reading
//! a+b      any        a∪b, since an operand follows the `+`
//! (ab)+    any        (ab)⁺, since none does
//! a+e      {a, b}     a∪ε
//! a+e      {a, e}     a∪e
//! {0,1}*   any        (0∪1)*
//! ```
//!
//! # Invariants
//!
//! - A habit covers at least one whole character, and ends on a character boundary.
//! - The answer depends only on the text and the position, not on the state of a parser.
//! - The order of the tests is their priority. Those after the test for the alphabet cannot take
//!   away a character that is known to be a symbol.

use super::brackets::class_length;
use super::tokens::Token;
use crate::CollectVec;

/// A LaTeX command, and the sign of textbook syntax that it stands for.
pub(super) struct LatexCommand {
    /// The command, with its backslash.
    pub(super) name: &'static str,
    /// A space for a command that only affects the layout.
    pub(super) sign: &'static str,
}

const fn command(name: &'static str, sign: &'static str) -> LatexCommand {
    LatexCommand { name, sign }
}

/// The commands that course syntax reads and that the other syntaxes point out.
pub(super) const LATEX: [LatexCommand; 16] = [
    command(r"\cup", "∪"),
    command(r"\bigcup", "∪"),
    command(r"\mid", "∪"),
    command(r"\cap", "∩"),
    command(r"\setminus", "∖"),
    command(r"\neg", "¬"),
    command(r"\varepsilon", "ε"),
    command(r"\epsilon", "ε"),
    command(r"\lambda", "λ"),
    command(r"\Lambda", "Λ"),
    command(r"\emptyset", "∅"),
    command(r"\varnothing", "∅"),
    command(r"\Sigma", "Σ"),
    command(r"\cdot", "·"),
    command(r"\circ", "∘"),
    command(r"\ast", "*"),
];
/// More commands that course syntax reads. The other syntaxes have their own meaning for them: in a
/// regex, `\star` is white space and `tar`.
///
/// The first command that matches is taken, so `\bigl` must come before `\big`.
const COURSE_LATEX: [LatexCommand; 33] = [
    command(r"\star", "*"),
    command(r"\vert", "∪"),
    command(r"\lor", "∪"),
    command(r"\vee", "∪"),
    command(r"\bigcap", "∩"),
    command(r"\land", "∩"),
    command(r"\wedge", "∩"),
    command(r"\smallsetminus", "∖"),
    command(r"\backslash", "∖"),
    command(r"\lnot", "¬"),
    command(r"\sim", "¬"),
    command(r"\bullet", "·"),
    command(r"\eps", "ε"),
    command(r"\empty", "∅"),
    command(r"\phi", "∅"),
    command(r"\varphi", "∅"),
    command(r"\Phi", "∅"),
    command(r"\sum", "Σ"),
    command(r"\{", "("),
    command(r"\}", ")"),
    command(r"\lbrace", "("),
    command(r"\rbrace", ")"),
    command(r"\left", " "),
    command(r"\right", " "),
    command(r"\bigl", " "),
    command(r"\bigr", " "),
    command(r"\big", " "),
    command(r"\Bigl", " "),
    command(r"\Bigr", " "),
    command(r"\Big", " "),
    command(r"\quad", " "),
    command(r"\,", " "),
    command(r"\;", " "),
];

/// The superscripts of 0 to 9, in that order.
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// What a habit stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// A token of textbook syntax.
    Sign(Token),
    /// An ordinary symbol, such as `a` for an italic `𝑎`.
    Symbol(char),
    /// An exponent. It is `None` where it is ambiguous, as in `a^21`, whose `1` may be a symbol.
    Power(Option<u32>),
}

/// A habit at one position of a text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Habit {
    pub(super) meaning: Meaning,
    /// Its length in bytes.
    pub(super) length: usize,
    /// Whether the text is seldom meant in any other way, so that a syntax which does not accept
    /// the habit should warn of it.
    pub(super) is_distinctive: bool,
}

/// The words for a habit in a message.
pub(super) struct Description {
    /// What it means, such as "union".
    pub(super) meaning: String,
    /// How textbook syntax writes that, such as `∪`.
    pub(super) spelling: String,
}

impl Habit {
    fn distinctive(meaning: Meaning, length: usize) -> Self {
        Self { meaning, length, is_distinctive: true }
    }

    /// Creates a habit whose text is often meant in another way.
    fn ambiguous(meaning: Meaning, length: usize) -> Self {
        Self { meaning, length, is_distinctive: false }
    }

    pub(super) fn describe(self) -> Description {
        let description = |meaning: &str, spelling: &str| Description {
            meaning: meaning.into(),
            spelling: spelling.into(),
        };
        match self.meaning {
            Meaning::Symbol(c) => description(&format!("the symbol `{c}`"), &c.to_string()),
            Meaning::Power(count) => description("a power", &format!("{{{}}}", count.unwrap_or(2))),
            Meaning::Sign(Token::Union) => description("union", "∪"),
            Meaning::Sign(Token::Concat) => description("concatenation", "∘"),
            Meaning::Sign(Token::Epsilon) => description("the empty string", "ε"),
            Meaning::Sign(Token::Nothing) => description("the empty language", "∅"),
            Meaning::Sign(Token::Sigma) => description("any symbol", "Σ"),
            Meaning::Sign(Token::Star) => description("a star", "*"),
            Meaning::Sign(Token::RaisedPlus) => description("\"one or more\"", "⁺"),
            Meaning::Sign(Token::Close) => description("a parenthesis", ")"),
            Meaning::Sign(_) => description("a parenthesis", "("),
        }
    }
}

/// One character of a text, with the text around it.
#[derive(Clone, Copy)]
struct Position<'a> {
    /// The character as it is written.
    written: char,
    /// The character with an italic or a full-width form reduced to ASCII.
    plain: char,
    /// The text before the character.
    before: &'a str,
    /// The text from the character on.
    rest: &'a str,
    /// The text after the character.
    after: &'a str,
}

impl Position<'_> {
    fn is_between_operands(self) -> bool {
        ends_operand(self.before) && begins_operand(self.after)
    }

    /// Reads the character as `token`. That is distinctive if the character is beyond ASCII.
    fn sign(self, token: Token) -> Option<Habit> {
        let is_distinctive = !self.written.is_ascii();
        Some(Habit {
            meaning: Meaning::Sign(token),
            length: self.written.len_utf8(),
            is_distinctive,
        })
    }

    /// Reads the character as `token`, which is distinctive even in ASCII.
    fn distinctive_sign(self, token: Token) -> Option<Habit> {
        Some(Habit::distinctive(Meaning::Sign(token), self.written.len_utf8()))
    }
}

/// Recognizes the habits of one text.
pub(super) struct Habits<'a> {
    text: &'a str,
    /// Bit `n` is set if the ASCII character `n` is in the alphabet. It is 0 if that is not known.
    symbols: u128,
    /// Whether the alphabet is not known and the text has other capitals than `U`, which is then
    /// probably a letter too.
    has_capitals: bool,
    /// Whether the text has a lowercase letter. Its digits are then probably not symbols.
    has_letters: bool,
    /// Whether `+` means "one or more" even before an operand.
    plus_repeats: bool,
}

impl<'a> Habits<'a> {
    /// Prepares for `text`. The other arguments are those of [`Options`](super::Options).
    pub(super) fn new(text: &'a str, symbols: u128, plus_repeats: bool) -> Self {
        let has_capitals =
            symbols == 0 && text.contains(|c: char| c.is_ascii_uppercase() && c != 'U');
        let has_letters = text.contains(|c: char| c.is_ascii_lowercase());
        Self { text, symbols, has_capitals, has_letters, plus_repeats }
    }

    fn knows_alphabet(&self) -> bool {
        self.symbols != 0
    }

    /// Returns true if `c` is known to be in the alphabet.
    fn is_symbol(&self, c: char) -> bool {
        c.is_ascii() && self.symbols >> u32::from(c) & 1 == 1
    }

    /// Returns the habit that begins at the byte offset `at`, if there is one.
    pub(super) fn at(&self, at: usize) -> Option<Habit> {
        let (before, rest) = self.text.split_at(at);
        let written = rest.chars().next()?;
        let after = &rest[written.len_utf8()..];
        let here = Position { written, plain: plain(written), before, rest, after };
        let c = here.plain;
        let is_plain = written == c;
        if matches!(c, '(' | '{')
            && let Some(length) = empty_pair(rest)
        {
            let token = if c == '(' { Token::Epsilon } else { Token::Nothing };
            return Some(Habit::ambiguous(Meaning::Sign(token), length));
        }
        match c {
            '+' if self.is_symbol(c) && !ends_operand(before) => {
                Some(Habit::ambiguous(Meaning::Symbol(c), written.len_utf8()))
            }
            '+' if !self.plus_repeats && begins_operand(after) => here.sign(Token::Union),
            '+' => here.sign(Token::RaisedPlus),
            '^' if is_plain && ends_operand(before) && !self.is_symbol(c) => self.exponent(after),
            '\\' if self.is_set_minus(here) => here.sign(Token::Difference),
            '\\' if is_plain => latex(rest),
            '[' if self.is_group(rest) => here.distinctive_sign(Token::Open),
            '{' if !(ends_operand(before) && self.is_count(before, after)) => {
                here.sign(Token::Open)
            }
            '(' if !is_plain => here.sign(Token::Open),
            ')' if !is_plain => here.sign(Token::Close),
            '|' if !is_plain => here.sign(Token::Union),
            '*' if !is_plain => here.sign(Token::Star),
            _ => self.epsilon_name(before, rest).or_else(|| {
                if self.is_symbol(c) { look_alike(written) } else { self.of_non_symbol(here) }
            }),
        }
    }

    /// Returns the habit of a character that is not known to be in the alphabet.
    fn of_non_symbol(&self, here: Position) -> Option<Habit> {
        // If the alphabet is known, the character is certainly no symbol, so even a letter is free
        // to be an operator.
        let is_free = self.knows_alphabet();
        match here.plain {
            ']' | '}' => here.sign(Token::Close),
            ',' if here.is_between_operands() => here.sign(Token::Union),
            '.' if here.is_between_operands() => here.sign(Token::Concat),
            // The dollar signs around LaTeX's mathematics.
            '$' => here.sign(Token::Space),
            '!' => here.sign(Token::Epsilon),
            'U' if !self.has_capitals && here.is_between_operands() => {
                here.distinctive_sign(Token::Union)
            }
            'u' | 'v' | 'V' | '/' if is_free && here.is_between_operands() => {
                here.sign(Token::Union)
            }
            '&' if is_free && here.is_between_operands() => here.sign(Token::Intersection),
            '-' if is_free && here.is_between_operands() => here.sign(Token::Difference),
            '~' if is_free && begins_operand(here.after) => here.sign(Token::Complement),
            'o' if is_free && is_or(here) => {
                Some(Habit::ambiguous(Meaning::Sign(Token::Union), "or".len()))
            }
            'e' | 'E' if is_free => here.sign(Token::Epsilon),
            '∨' | '⊔' | '⋁' => here.sign(Token::Union),
            '•' | '∙' | '◦' | '○' => here.sign(Token::Concat),
            '∈' | '∊' | 'є' | 'Є' | 'ℇ' | 'Ɛ' | '𝛆' | '𝛜' | '𝛌' => {
                here.sign(Token::Epsilon)
            }
            'φ' | 'ϕ' | 'Φ' | '𝜑' | '𝜙' | 'ф' => here.sign(Token::Nothing),
            'Ʃ' | '𝛴' | '𝚺' => here.sign(Token::Sigma),
            '✱' | '★' | '⁎' | '﹡' => here.sign(Token::Star),
            c if RAISED_DIGITS.contains(c) => Some(superscript(here.rest)),
            _ => look_alike(here.written),
        }
    }

    /// Returns true if the backslash `here` is that of `A \ B`, and does not escape a space.
    fn is_set_minus(&self, here: Position) -> bool {
        let is_spaced = here.before.ends_with(' ') && here.after.starts_with(' ');
        self.knows_alphabet() && !self.is_symbol(' ') && is_spaced && here.is_between_operands()
    }

    /// Reads a `^` and its exponent, as in `^*`, `^3` or `^{12}`. `after` follows the `^`.
    fn exponent(&self, after: &str) -> Option<Habit> {
        let enclosed = after.strip_prefix(['{', '(']).and_then(|rest| rest.split_once(['}', ')']));
        let written = match enclosed {
            Some((inside, _)) => &after[..inside.len() + "{}".len()],
            None => self.bare_exponent(after)?,
        };
        let exponent = enclosed.map_or(written, |(inside, _)| inside.trim());
        let meaning = match exponent {
            "*" | "∗" | "⋆" | "★" | r"\ast" | r"\star" => Meaning::Sign(Token::Star),
            "+" => Meaning::Sign(Token::RaisedPlus),
            // `u32::from_str` would accept a leading `+`.
            _ if exponent.starts_with('+') => return None,
            _ => {
                let count: u32 = exponent.parse().ok()?;
                let is_clear = enclosed.is_some() || self.knows_alphabet() || exponent.len() == 1;
                Meaning::Power(is_clear.then_some(count))
            }
        };
        Some(Habit::distinctive(meaning, "^".len() + written.len()))
    }

    /// Returns the exponent without brackets that `text` begins with: a command for a star, a
    /// number up to the first further digit that is a symbol, or else one character.
    fn bare_exponent<'t>(&self, text: &'t str) -> Option<&'t str> {
        if let Some(star) = [r"\ast", r"\star"].into_iter().find(|star| text.starts_with(star)) {
            return Some(star);
        }
        let first = text.chars().next()?;
        let mut length = first.len_utf8();
        if first.is_ascii_digit() {
            let is_more = |&c: &char| c.is_ascii_digit() && !self.is_symbol(c);
            length += text[length..].chars().take_while(is_more).count();
        }
        Some(&text[..length])
    }

    /// Reads a name of ε at the start of `rest`, if it is a word of its own and the alphabet cannot
    /// spell it.
    fn epsilon_name(&self, before: &str, rest: &str) -> Option<Habit> {
        // A `U` beside the name is a union, as in `aUeps`.
        let is_letter = |c: char| c.is_ascii_alphabetic() && c != 'U';
        let name = ["epsilon", "eps", "lambda"].into_iter().find(|name| {
            rest.get(..name.len()).is_some_and(|word| word.eq_ignore_ascii_case(name))
                && !rest[name.len()..].starts_with(is_letter)
        })?;
        if before.ends_with(is_letter) || name.chars().all(|c| self.is_symbol(c)) {
            return None;
        }
        Some(Habit::distinctive(Meaning::Sign(Token::Epsilon), name.len()))
    }

    /// Returns true if the square brackets that `rest` begins with are parentheses around an
    /// expression, as in `[a+b]`, and not a class.
    fn is_group(&self, rest: &str) -> bool {
        let inside = class_length(rest).map_or("", |length| &rest[1..length - 1]);
        let is_operator =
            |c: char| !self.is_symbol(c) && matches!(c, ')' | '∪' | '|' | '+' | '*' | '∗');
        let suggests_class = |c: char| c.is_ascii_punctuation() && !"()[]|+*,{}".contains(c);
        // An operator needs an operand before it, so the first character does not count.
        inside.chars().skip(1).any(is_operator)
            && inside.contains(char::is_alphanumeric)
            && !inside.contains(suggests_class)
    }

    /// Returns true if the `{` between `before` and `after` opens a count, and not a set such as
    /// `{0,1}` or `{01}`.
    fn is_count(&self, before: &str, after: &str) -> bool {
        let inside = after.split_once('}').map_or(after, |(inside, _)| inside);
        let items = inside.split(',').map(str::trim).collect_vec();
        let is_member = |item: &&str| item.parse().is_ok_and(|c| self.is_symbol(c));
        let is_binary = !self.knows_alphabet() && !self.has_letters && items == ["0", "1"];
        let is_set =
            items.len() > 2 || (items.len() == 2 && items.iter().all(is_member)) || is_binary;
        let is_numeric = items.concat().chars().all(|c| c.is_ascii_digit());
        is_numeric && !is_set && !self.is_set_of_strings(before, &items)
    }

    /// Returns true if the digits of `items` may be symbols, and nobody would write them as a
    /// count: `{1}`, `{01}`, or anything after a star.
    fn is_set_of_strings(&self, before: &str, items: &[&str]) -> bool {
        let may_be_symbol = |c: char| {
            if self.knows_alphabet() {
                self.is_symbol(c)
            } else {
                !self.has_letters && "01".contains(c)
            }
        };
        let is_string = |item: &&str| !item.is_empty() && item.chars().all(may_be_symbol);
        let has_leading_zero = items.iter().any(|item| item.len() > 1 && item.starts_with('0'));
        let follows_star = before.trim_end().ends_with(['*', '∗']);
        items.iter().all(is_string)
            && (has_leading_zero || follows_star || matches!(items, ["0" | "1"]))
    }
}

/// Returns true if the word "or" begins `here`, with spaces around it and between two operands.
fn is_or(here: Position) -> bool {
    here.before.ends_with(' ')
        && ends_operand(here.before)
        && here.rest.strip_prefix("or ").is_some_and(begins_operand)
}

/// Reads the superscript digits that `rest` begins with as a power.
fn superscript(rest: &str) -> Habit {
    let mut count = 0u32;
    let mut length = 0;
    for c in rest.chars() {
        let Some(digit) = RAISED_DIGITS.chars().position(|raised| raised == c) else { break };
        count = count.saturating_mul(10).saturating_add(digit as u32);
        length += c.len_utf8();
    }
    Habit::distinctive(Meaning::Power(Some(count)), length)
}

/// Returns the ASCII character that `c` is a mathematical or a full-width form of, or else `c`.
fn plain(c: char) -> char {
    const LETTERS: u32 = 26;
    let offset_from = |first: char| u32::from(c) - u32::from(first);
    let ascii = match c {
        // One style after another (bold, italic, …), each with A to Z and then a to z.
        '\u{1D400}'..='\u{1D6A3}' => match offset_from('\u{1D400}') % (2 * LETTERS) {
            capital @ ..LETTERS => u32::from('A') + capital,
            small => u32::from('a') + small - LETTERS,
        },
        // One style after another, each with 0 to 9.
        '\u{1D7CE}'..='\u{1D7FF}' => u32::from('0') + offset_from('\u{1D7CE}') % 10,
        // The full-width forms of `!` to `~`.
        '\u{FF01}'..='\u{FF5E}' => u32::from('!') + offset_from('\u{FF01}'),
        // Unicode has the italic h outside its block, as Planck's constant.
        'ℎ' => u32::from('h'),
        _ => return c,
    };
    char::from_u32(ascii).unwrap_or(c)
}

/// Reads `c` as the ASCII symbol that it is a form of, if it is such a form.
fn look_alike(c: char) -> Option<Habit> {
    let symbol = plain(c);
    (symbol != c).then(|| Habit::distinctive(Meaning::Symbol(symbol), c.len_utf8()))
}

/// Reads the LaTeX command that `rest` begins with, if it is a known one.
fn latex(rest: &str) -> Option<Habit> {
    let command =
        LATEX.iter().chain(&COURSE_LATEX).find(|command| rest.starts_with(command.name))?;
    let token = Token::of(command.sign.chars().next()?);
    Some(Habit::ambiguous(Meaning::Sign(token), command.name.len()))
}

/// Returns the length of the `()` or `{}` that `rest` begins with, with any white space inside.
fn empty_pair(rest: &str) -> Option<usize> {
    let after = rest.strip_prefix(['(', '{'])?.trim_start().strip_prefix([')', '}'])?;
    Some(rest.len() - after.len())
}

/// Returns true if `before` ends with an operand: not with nothing, an opening bracket or an
/// operator that needs something to its right.
fn ends_operand(before: &str) -> bool {
    before.trim_end().chars().next_back().is_some_and(|c| !"([{|∪∨,¬∩∖∘·^".contains(plain(c)))
}

/// Returns true if `after` begins with an operand: not with nothing, a closing bracket or an
/// operator that needs something to its left.
fn begins_operand(after: &str) -> bool {
    let is_operator =
        |c: char| ")]}*∗+?|∪∨^⁺,.$∩∖∘·•".contains(plain(c)) || RAISED_DIGITS.contains(c);
    let after = after.trim_start();
    let operators = [r"\cup", r"\mid", r"\vert", r"\cap", r"\right", r"\bigr", r"\cdot", r"\circ"];
    after.starts_with(|c| !is_operator(c))
        && !operators.iter().any(|command| after.starts_with(command))
}
