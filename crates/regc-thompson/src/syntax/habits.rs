//! What students write beyond textbook syntax. Course syntax reads it, and the others point it out.

use super::brackets::class_length;
use super::token_lexer::Token;

pub(super) const LATEX: [(&str, &str); 16] = [
    (r"\cup", "∪"),
    (r"\bigcup", "∪"),
    (r"\mid", "∪"),
    (r"\cap", "∩"),
    (r"\setminus", "∖"),
    (r"\neg", "¬"),
    (r"\varepsilon", "ε"),
    (r"\epsilon", "ε"),
    (r"\lambda", "λ"),
    (r"\Lambda", "Λ"),
    (r"\emptyset", "∅"),
    (r"\varnothing", "∅"),
    (r"\Sigma", "Σ"),
    (r"\cdot", "·"),
    (r"\circ", "∘"),
    (r"\ast", "*"),
];
/// More commands that course syntax reads. The other syntaxes have their own meaning for them: to a
/// regex, `\star` is a space and `tar`. A command comes before those that it begins with.
const COURSE_LATEX: [(&str, &str); 33] = [
    (r"\star", "*"),
    (r"\vert", "∪"),
    (r"\lor", "∪"),
    (r"\vee", "∪"),
    (r"\bigcap", "∩"),
    (r"\land", "∩"),
    (r"\wedge", "∩"),
    (r"\smallsetminus", "∖"),
    (r"\backslash", "∖"),
    (r"\lnot", "¬"),
    (r"\sim", "¬"),
    (r"\bullet", "·"),
    (r"\eps", "ε"),
    (r"\empty", "∅"),
    (r"\phi", "∅"),
    (r"\varphi", "∅"),
    (r"\Phi", "∅"),
    (r"\sum", "Σ"),
    (r"\{", "("),
    (r"\}", ")"),
    (r"\lbrace", "("),
    (r"\rbrace", ")"),
    (r"\left", " "),
    (r"\right", " "),
    (r"\bigl", " "),
    (r"\bigr", " "),
    (r"\big", " "),
    (r"\Bigl", " "),
    (r"\Bigr", " "),
    (r"\Big", " "),
    (r"\quad", " "),
    (r"\,", " "),
    (r"\;", " "),
];
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Sign(Token),
    Symbol(char),
    /// `None` for `^21`, whose last digit may be a symbol.
    Power(Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Habit {
    pub(super) meaning: Meaning,
    pub(super) length: usize,
    /// Whether it is seldom meant in any other way.
    pub(super) is_telling: bool,
}

impl Habit {
    /// What it means, and how textbook syntax spells that.
    pub(super) fn described(self) -> (String, String) {
        let (name, spelling) = match self.meaning {
            Meaning::Symbol(c) => return (format!("the symbol `{c}`"), c.into()),
            Meaning::Power(count) => {
                return ("a power".into(), format!("{{{}}}", count.unwrap_or(2)));
            }
            Meaning::Sign(Token::Union) => ("union", "∪"),
            Meaning::Sign(Token::Concat) => ("concatenation", "∘"),
            Meaning::Sign(Token::Epsilon) => ("the empty string", "ε"),
            Meaning::Sign(Token::Nothing) => ("the empty language", "∅"),
            Meaning::Sign(Token::Sigma) => ("any symbol", "Σ"),
            Meaning::Sign(Token::Star) => ("a star", "*"),
            Meaning::Sign(Token::RaisedPlus) => ("\"one or more\"", "⁺"),
            Meaning::Sign(Token::Close) => ("a parenthesis", ")"),
            Meaning::Sign(_) => ("a parenthesis", "("),
        };
        (name.into(), spelling.into())
    }
}

/// The habits of one text.
pub(super) struct Habits<'a> {
    text: &'a str,
    /// A bit for each character of ASCII that is known to be a symbol; 0 if the alphabet is not known.
    symbols: u128,
    /// Whether `U` is a letter among others.
    has_capitals: bool,
    has_letters: bool,
    plus_repeats: bool,
}

impl<'a> Habits<'a> {
    pub(super) fn new(text: &'a str, symbols: u128, plus_repeats: bool) -> Self {
        let has_capitals =
            symbols == 0 && text.contains(|c: char| c.is_ascii_uppercase() && c != 'U');
        let has_letters = text.contains(|c: char| c.is_ascii_lowercase());
        Self { text, symbols, has_capitals, has_letters, plus_repeats }
    }

    fn is_symbol(&self, c: char) -> bool {
        c.is_ascii() && self.symbols >> u32::from(c) & 1 == 1
    }

    /// The habit that begins at `at`.
    pub(super) fn at(&self, at: usize) -> Option<Habit> {
        let (before, rest) = self.text.split_at(at);
        let written = rest.chars().next()?;
        let (c, after) = (plain(written), &rest[written.len_utf8()..]);
        let sign = |token, is_telling: bool| {
            let is_telling = is_telling || !written.is_ascii();
            Some(Habit { meaning: Meaning::Sign(token), length: written.len_utf8(), is_telling })
        };
        let is_between = || ends_operand(before) && begins_operand(after);
        let is_stranger = self.symbols != 0 && !self.is_symbol(c);
        match c {
            '+' if self.is_symbol(c) && !ends_operand(before) => Some(Habit {
                meaning: Meaning::Symbol(c),
                length: written.len_utf8(),
                is_telling: false,
            }),
            '+' if !self.plus_repeats && begins_operand(after) => sign(Token::Union, false),
            '+' => sign(Token::RaisedPlus, false),
            '^' if written == c && ends_operand(before) && !self.is_symbol(c) => self.raised(after),
            '\\' if self.is_set_minus(before, after) => sign(Token::Difference, false),
            '\\' if written == c => latex(rest),
            '(' | '{' if let Some(length) = empty_pair(rest) => {
                let token = if c == '(' { Token::Epsilon } else { Token::Nothing };
                Some(Habit { meaning: Meaning::Sign(token), length, is_telling: false })
            }
            '[' if self.is_group(rest) => sign(Token::Open, true),
            '{' if !(ends_operand(before) && self.is_count(before, after)) => {
                sign(Token::Open, false)
            }
            '(' if written != c => sign(Token::Open, true),
            ')' if written != c => sign(Token::Close, true),
            '|' if written != c => sign(Token::Union, true),
            '*' if written != c => sign(Token::Star, true),
            _ if let Some(word) = self.word(before, rest) => Some(word),
            _ if self.is_symbol(c) => look_alike(written),
            ']' | '}' => sign(Token::Close, false),
            ',' if is_between() => sign(Token::Union, false),
            '.' if is_between() => sign(Token::Concat, false),
            '$' => sign(Token::Space, false),
            '!' => sign(Token::Epsilon, false),
            'U' if !self.has_capitals && is_between() => sign(Token::Union, true),
            'u' | 'v' | 'V' | '/' if is_stranger && is_between() => sign(Token::Union, false),
            '&' if is_stranger && is_between() => sign(Token::Intersection, false),
            '-' if is_stranger && is_between() => sign(Token::Difference, false),
            '~' if is_stranger && begins_operand(after) => sign(Token::Complement, false),
            'o' if self.is_or(before, rest) => Some(Habit {
                meaning: Meaning::Sign(Token::Union),
                length: "or".len(),
                is_telling: false,
            }),
            'e' | 'E' if is_stranger => sign(Token::Epsilon, false),
            '∨' | '⊔' | '⋁' => sign(Token::Union, true),
            '•' | '∙' | '◦' | '○' => sign(Token::Concat, true),
            '∈' | '∊' | 'є' | 'Є' | 'ℇ' | 'Ɛ' | '𝛆' | '𝛜' | '𝛌' => {
                sign(Token::Epsilon, true)
            }
            'φ' | 'ϕ' | 'Φ' | '𝜑' | '𝜙' | 'ф' => sign(Token::Nothing, true),
            'Ʃ' | '𝛴' | '𝚺' => sign(Token::Sigma, true),
            '✱' | '★' | '⁎' | '﹡' => sign(Token::Star, true),
            _ if RAISED_DIGITS.contains(c) => {
                let digits =
                    rest.chars().map_while(|c| RAISED_DIGITS.chars().position(|digit| digit == c));
                let count = digits.fold(0u32, |count, digit| {
                    count.saturating_mul(10).saturating_add(digit as u32)
                });
                let length =
                    rest.len() - rest.trim_start_matches(|c| RAISED_DIGITS.contains(c)).len();
                Some(Habit { meaning: Meaning::Power(Some(count)), length, is_telling: true })
            }
            _ => look_alike(written),
        }
    }

    /// Whether a backslash is that of `A \ B`, and escapes no space.
    fn is_set_minus(&self, before: &str, after: &str) -> bool {
        let is_spaced = before.ends_with(' ') && after.starts_with(' ');
        let is_between = || ends_operand(before) && begins_operand(after);
        self.symbols != 0 && !self.is_symbol(' ') && is_spaced && is_between()
    }

    /// Whether `rest` begins with the word "or" between operands, and the alphabet cannot spell that.
    fn is_or(&self, before: &str, rest: &str) -> bool {
        let is_word = before.ends_with(' ') && rest.strip_prefix("or ").is_some_and(begins_operand);
        self.symbols != 0 && !self.is_symbol('o') && is_word && ends_operand(before)
    }

    /// What `after` a `^` is raised.
    fn raised(&self, after: &str) -> Option<Habit> {
        let enclosed = after.strip_prefix(['{', '(']).and_then(|rest| rest.split_once(['}', ')']));
        let (exponent, length) = match enclosed {
            Some((inside, _)) => (inside.trim(), inside.len() + 2),
            None => {
                let first = after.chars().next()?;
                let more = after[first.len_utf8()..].chars().take_while(|&c| {
                    first.is_ascii_digit() && c.is_ascii_digit() && !self.is_symbol(c)
                });
                let command = [r"\ast", r"\star"].into_iter().find(|star| after.starts_with(star));
                let length = command.map_or_else(|| first.len_utf8() + more.count(), str::len);
                (&after[..length], length)
            }
        };
        let meaning = match exponent {
            "*" | "∗" | "⋆" | "★" | r"\ast" | r"\star" => Meaning::Sign(Token::Star),
            "+" => Meaning::Sign(Token::RaisedPlus),
            _ if exponent.starts_with('+') => return None,
            _ => {
                let is_clear = enclosed.is_some() || self.symbols != 0 || exponent.len() == 1;
                Meaning::Power(Some(exponent.parse().ok()?).filter(|_| is_clear))
            }
        };
        Some(Habit { meaning, length: 1 + length, is_telling: true })
    }

    /// A name of ε that stands alone at the start of `rest`.
    fn word(&self, before: &str, rest: &str) -> Option<Habit> {
        let is_letter = |c: char| c.is_ascii_alphabetic() && c != 'U';
        let name = ["epsilon", "eps", "lambda"].into_iter().find(|name| {
            rest.get(..name.len()).is_some_and(|word| word.eq_ignore_ascii_case(name))
                && !rest[name.len()..].starts_with(is_letter)
        })?;
        (!before.ends_with(is_letter) && !name.chars().all(|c| self.is_symbol(c))).then_some(
            Habit { meaning: Meaning::Sign(Token::Epsilon), length: name.len(), is_telling: true },
        )
    }

    /// Whether the brackets that `rest` begins with hold an expression, and no class.
    fn is_group(&self, rest: &str) -> bool {
        let inside = class_length(rest).map_or("", |length| &rest[1..length - 1]);
        let is_operator = |(at, c): (usize, char)| {
            !self.is_symbol(c) && at > 0 && matches!(c, ')' | '∪' | '|' | '+' | '*' | '∗')
        };
        let is_odd = |c: char| c.is_ascii_punctuation() && !"()[]|+*,{}".contains(c);
        inside.char_indices().any(is_operator)
            && inside.contains(char::is_alphanumeric)
            && !inside.contains(is_odd)
    }

    /// Whether a `{` between `before` and `after` opens a count, and no set such as `{0,1}` or `{01}`.
    fn is_count(&self, before: &str, after: &str) -> bool {
        let inside = after.split_once('}').map_or(after, |parts| parts.0);
        let items: Vec<_> = inside.split(',').map(str::trim).collect();
        let is_member = |item: &&str| item.parse().is_ok_and(|c| self.is_symbol(c));
        let is_binary = self.symbols == 0 && !self.has_letters && items == ["0", "1"];
        let is_set =
            items.len() > 2 || items.len() == 2 && items.iter().all(is_member) || is_binary;
        let is_numeric = items.concat().chars().all(|c| c.is_ascii_digit());
        is_numeric && !is_set && !self.is_set_of_strings(before, &items)
    }

    /// Whether the digits of `items` may be symbols, and nobody would write them as a count: `{1}`,
    /// `{01}`, or any after a star.
    fn is_set_of_strings(&self, before: &str, items: &[&str]) -> bool {
        let may_be_symbol = |c: char| match self.symbols {
            0 => !self.has_letters && "01".contains(c),
            _ => self.is_symbol(c),
        };
        let is_string = |item: &&str| !item.is_empty() && item.chars().all(may_be_symbol);
        let has_leading_zero = items.iter().any(|item| item.len() > 1 && item.starts_with('0'));
        let follows_star = before.trim_end().ends_with(['*', '∗']);
        items.iter().all(is_string)
            && (has_leading_zero || follows_star || matches!(items, ["0" | "1"]))
    }
}

/// The character of ASCII that `c` is a mathematical or a wide form of, or else `c`.
fn plain(c: char) -> char {
    let code = u32::from(c);
    let ascii = match c {
        '\u{1D400}'..='\u{1D6A3}' => match (code - 0x1D400) % 52 {
            letter @ ..26 => 0x41 + letter,
            letter => 0x61 + letter - 26,
        },
        '\u{1D7CE}'..='\u{1D7FF}' => 0x30 + (code - 0x1D7CE) % 10,
        '\u{FF01}'..='\u{FF5E}' => code - 0xFEE0,
        'ℎ' => 0x68,
        _ => code,
    };
    char::from_u32(ascii).unwrap_or(c)
}

fn look_alike(c: char) -> Option<Habit> {
    (plain(c) != c).then(|| Habit {
        meaning: Meaning::Symbol(plain(c)),
        length: c.len_utf8(),
        is_telling: true,
    })
}

fn latex(rest: &str) -> Option<Habit> {
    let (command, sign) =
        LATEX.iter().chain(&COURSE_LATEX).find(|(command, _)| rest.starts_with(command))?;
    let token = <Token as logos::Logos>::lexer(sign).next()?.ok()?;
    Some(Habit { meaning: Meaning::Sign(token), length: command.len(), is_telling: false })
}

/// The length of `()` or `{}` at the start of `rest`.
fn empty_pair(rest: &str) -> Option<usize> {
    let after = rest.strip_prefix(['(', '{'])?.trim_start().strip_prefix([')', '}'])?;
    Some(rest.len() - after.len())
}

fn ends_operand(before: &str) -> bool {
    before.trim_end().chars().next_back().is_some_and(|c| !"([{|∪∨,¬∩∖∘·^".contains(plain(c)))
}

fn begins_operand(after: &str) -> bool {
    let is_operator =
        |c: char| ")]}*∗+?|∪∨^⁺,.$∩∖∘·•".contains(plain(c)) || RAISED_DIGITS.contains(c);
    let after = after.trim_start();
    let operators = [r"\cup", r"\mid", r"\vert", r"\cap", r"\right", r"\bigr", r"\cdot", r"\circ"];
    after.starts_with(|c| !is_operator(c))
        && !operators.iter().any(|command| after.starts_with(command))
}
