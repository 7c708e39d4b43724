//! Reading a plain text line by line, with what one line tells about the next.

use super::declaration::{self, DeclaredAlphabet};
use super::labels::Labelled;
use super::prose::{ANSWER_WORDS, ASIDES, FIELDS, MODIFIERS, TITLE_ENDS, Vocabulary};
use super::statement::{self, Line, Link, Standing, Statement};
use super::symbols::{Symbols, has_operator};
use super::{chunks, delimiters, labels, remarks, runs};

/// The fewest digits of a number that is taken for a student's, wherever it stands.
const SHORTEST_ID: usize = 5;
/// The fewest bytes of a line that is drawn across the page, and of one that could be a string.
const SHORTEST_RULE: usize = 3;
const SHORTEST_RULE_OF_SYMBOLS: usize = 5;

/// What is typed or pasted, and the one form of it that the readers of a line know.
const SPELLINGS: [(&str, &str); 12] = [
    ("-->", "→"),
    ("->", "→"),
    (":-", ":"),
    ("=>", "⇒"),
    ("<-", "←"),
    ("（", "("),
    ("）", ")"),
    ("．", "."),
    ("：", ":"),
    ("\u{200B}", ""),
    ("✓", ""),
    ("✔", ""),
];

/// All that a text says.
#[derive(Default)]
pub(super) struct Found {
    /// The first alphabet that it declares.
    pub(super) alphabet: Option<DeclaredAlphabet>,
    pub(super) statements: Vec<Statement>,
}

struct Reader<'a> {
    symbols: &'a Symbols,
    found: Found,
    /// Whether no label and no prose came after the last statement, so that it may go on.
    may_continue: bool,
    /// How many brackets the last statement has left open.
    open_brackets: usize,
    /// Whether a label came after the last statement.
    has_new_label: bool,
    /// Whether the last line ended in something like `Answer:`.
    is_announced: bool,
    /// The last line, if it ended in something like `complement of:`.
    modifier: Option<String>,
    /// Whether the lines are under a heading such as `Examples:`.
    is_in_aside: bool,
    /// Whether `+` has served as a bullet, and so continues no union.
    has_plus_bullets: bool,
}

/// Reads `text`, which has no markup.
pub(super) fn read(text: &str, symbols: &Symbols) -> Found {
    let mut reader = Reader {
        symbols,
        found: Found::default(),
        may_continue: false,
        open_brackets: 0,
        has_new_label: false,
        is_announced: false,
        modifier: None,
        is_in_aside: false,
        has_plus_bullets: false,
    };
    let spellings = SPELLINGS.into_iter().filter(|(typed, _)| !symbols.spells(typed));
    let text = spellings.fold(text.to_string(), |text, (typed, known)| text.replace(typed, known));
    for line in text.lines().map(str::trim) {
        reader.read_line(line);
    }
    reader.found
}

impl Reader<'_> {
    fn read_line(&mut self, line: &str) {
        let Some(declaration) = declaration::find(line) else { return self.read_part(line) };
        self.found.alphabet.get_or_insert(declaration.alphabet);
        let before_comment = remarks::without_comment(line, self.symbols);
        self.read_part(declaration.before);
        if before_comment.len() > declaration.before.len() {
            self.read_part(declaration.after.trim_start());
        }
    }

    /// Reads a line, or what a declaration has left of one.
    fn read_part(&mut self, line: &str) {
        let code = remarks::without_comment(line, self.symbols);
        if self.is_continuation(code) {
            return self.append(code);
        }
        let labelled = self.without_labels(line);
        let rest = remarks::without_comment(labelled.rest, self.symbols);
        self.has_new_label |= labelled.has_label;
        self.has_plus_bullets |= labelled.has_label && line.starts_with('+');
        let is_title = labelled.has_label && self.is_end_of_title(rest);
        if rest.is_empty() || is_title || is_rule(rest, self.symbols) || self.is_field(rest) {
            return;
        }
        let modified = self.modifier.take().map(|words| format!("{words} {rest}"));
        let rest = modified.as_deref().unwrap_or(rest);
        let mut line = statement::read(rest, self.symbols);
        if line.statements.is_empty() && awaits_expression(&line.words) {
            self.modifier = Some(rest.trim_end_matches(':').into());
        }
        if let (Some(label), Some(first)) = (labelled.doubtful, line.statements.first_mut()) {
            first.literal = Some(format!("{label} {}", first.text));
        }
        // `#1 …` and `## …` may be comments as well as labels, so they count only for want of better.
        let may_be_comment = code.is_empty();
        let is_aside =
            self.note_headings(rest, &line) || may_be_comment && !line.statements.is_empty();
        self.take(line, is_aside);
    }

    /// `line` without its labels. A lone `(b)` below an expression is none, unless that has one too.
    fn without_labels<'a>(&self, line: &'a str) -> Labelled<'a> {
        let labelled = labels::strip(line, self.symbols);
        let is_operand = labelled.rest.is_empty()
            && self.symbols.spells(line.trim_matches(['(', ')', '.']))
            && chunks::open_brackets(1, line) == 1;
        let follows_bare_expression =
            self.may_continue && self.found.statements.last().is_some_and(|last| !last.has_label);
        if is_operand && follows_bare_expression {
            return Labelled { rest: line, has_label: false, doubtful: None };
        }
        labelled
    }

    /// Whether `code` can only be the rest of the last statement.
    fn is_continuation(&self, code: &str) -> bool {
        let last = self.found.statements.last();
        let Some(last) = last.filter(|_| self.may_continue && !self.has_new_label) else {
            return false;
        };
        let Some(first_word) = code.split_whitespace().next() else { return false };
        let is_bullet = self.has_plus_bullets && first_word == "+";
        let begins_with_change = code.starts_with(char::is_lowercase)
            && (MODIFIERS.has(first_word) || first_word == "followed");
        self.open_brackets > 0
            || runs::awaits_operand(&last.text)
            || runs::lacks_first_operand(code) && !is_bullet
            || begins_with_change
    }

    /// Adds `code` to the last statement.
    fn append(&mut self, code: &str) {
        let Some(last) = self.found.statements.last_mut() else { return };
        let bare = delimiters::strip(code, self.symbols);
        for text in [&mut last.text].into_iter().chain(&mut last.literal) {
            text.push(' ');
            text.push_str(&bare.text);
        }
        self.open_brackets = chunks::open_brackets(self.open_brackets, code);
    }

    /// Whether `rest` is what a label has left of a title. With a colon it announces an answer.
    fn is_end_of_title(&self, rest: &str) -> bool {
        let may_be_string = self.symbols.is_known() && self.symbols.spells(rest);
        !may_be_string
            && !rest.contains(':')
            && rest.split_whitespace().all(|word| TITLE_ENDS.has(word))
    }

    /// Whether `line` is like `Student ID: 1001`.
    fn is_field(&self, line: &str) -> bool {
        self.is_headed_by(line, &FIELDS) && !line.contains('*')
    }

    /// Whether `line` is a word of `vocabulary`, or has one among the first two words before a colon.
    fn is_headed_by(&self, line: &str, vocabulary: &Vocabulary) -> bool {
        let (heading, value) = line.split_once(':').unwrap_or((line, ""));
        let is_heading = line.contains(':') || !line.contains(char::is_whitespace);
        let is_string = if self.symbols.is_known() {
            self.symbols.spells(heading)
        } else {
            !heading.starts_with(char::is_uppercase) || value.starts_with(|c| c != ' ')
        };
        is_heading
            && !is_string
            && !has_operator(heading)
            && heading.split_whitespace().take(2).any(|word| vocabulary.has(word))
    }

    /// Keeps track of the parts that talk about the answer, and tells whether `line` is in one.
    fn note_headings(&mut self, text: &str, line: &Line) -> bool {
        if self.is_headed_by(text, &ASIDES) {
            // What comes before any expression may still be followed by the answer.
            let last = self.found.statements.last();
            self.is_in_aside |= last.is_some_and(|last| last.standing >= Standing::Stated);
            return true;
        }
        let is_announced = |statement: &Statement| statement.standing == Standing::Announced;
        let is_announcement = line.statements.is_empty() && line.ends_with(&ANSWER_WORDS);
        if is_announcement || line.statements.iter().any(is_announced) {
            self.is_in_aside = false;
        }
        self.is_in_aside
    }

    fn take(&mut self, line: Line, is_aside: bool) {
        let is_bare = line.words.is_empty() && !self.has_new_label;
        let ends_in_prose = !line.last_words().is_empty();
        let announces_next = line.ends_with(&ANSWER_WORDS) && !is_aside;
        for (index, mut statement) in line.statements.into_iter().enumerate() {
            let is_whole_line = index == 0 && is_bare && statement.name.is_none();
            if is_whole_line && self.may_continue && !self.is_signature(&statement) {
                statement.link = Link::NextLine;
                statement.standing = statement.standing.max(Standing::Stated);
            }
            if is_aside {
                statement.standing = statement.standing.min(Standing::Mentioned);
            } else if self.is_announced && statement.standing == Standing::Stated {
                statement.standing = Standing::Announced;
            }
            statement.has_label = self.has_new_label;
            let is_example = statement.is_described && !has_operator(&statement.text);
            self.may_continue = statement.standing >= Standing::Asserted && !is_example;
            self.open_brackets = chunks::open_brackets(0, &statement.text);
            self.is_announced = false;
            self.has_new_label = false;
            self.found.statements.push(statement);
        }
        if ends_in_prose {
            self.may_continue = false;
            self.is_announced = announces_next;
        }
    }

    /// Whether a `statement` below an expression is a student's number, and no more of that.
    fn is_signature(&self, statement: &Statement) -> bool {
        let digits = statement.text.matches(|c: char| c.is_ascii_digit()).count();
        statement.standing == Standing::Stray && digits >= SHORTEST_ID
    }
}

/// Whether `words` end as `the complement of` does, and so change an expression on the next line.
fn awaits_expression(words: &[&str]) -> bool {
    matches!(words, [.., change, last] if MODIFIERS.has(change) && last.trim_end_matches(':') == "of")
}

/// Whether `line` only decorates the page, as `-----` does.
fn is_rule(line: &str, symbols: &Symbols) -> bool {
    let shortest = if symbols.spells(line) { SHORTEST_RULE_OF_SYMBOLS } else { SHORTEST_RULE };
    let is_drawn = line.len() >= shortest && line.chars().all(|c| "-=_*~#─━ ".contains(c));
    is_drawn || ["*/", "∎", "□"].contains(&line) && !symbols.spells(line)
}
