//! Reads a plain text line by line, and collects its statements.
//!
//! # Problem
//!
//! `statement` looks at one line, but the meaning of a line depends on those before it. An
//! expression may go on over several lines, `Answer:` may stand on the line above, and what follows
//! `Examples:` is no answer.
//!
//! # Idea
//!
//! A [`Reader`] carries that knowledge from line to line. A line that can only be the rest of the
//! last expression is appended to it. Any other line loses its declaration, its comment and its
//! labels, and goes to `statement`. The reader then raises or lowers the prominence of the line's
//! statements by what came before.
//!
//! # Example
//!
//! ```text
//! Name: Ann       skipped, because it says who wrote the file
//! Answer:         announces the next statement
//! (0+1)* |        a statement, which lacks an operand
//!   2             appended to it
//! Examples:       begins commentary
//! 01              a statement, but one that is only mentioned
//! ```
//!
//! # Invariants
//!
//! - The statements are in the order of the text, and only the last one can still grow.
//! - No statement in commentary is more than [`Prominence::Mentioned`].

use super::declaration::{self, DeclaredAlphabet};
use super::labels::Labelled;
use super::prose::{ANSWER_WORDS, COMMENTARY_HEADINGS, FIELDS, MODIFIERS, TITLE_ENDS, Vocabulary};
use super::statement::{self, Line, Link, Prominence, Statement};
use super::symbols::{Symbols, has_operator};
use super::{brackets, comments, delimiters, labels, phrases};

/// The fewest digits of a number that is taken for a student's, wherever it stands.
const SHORTEST_ID: usize = 5;
/// The fewest bytes of a horizontal rule such as `---`.
const SHORTEST_RULE: usize = 3;
/// The fewest bytes of a horizontal rule that could also be a string of symbols.
const SHORTEST_RULE_OF_SYMBOLS: usize = 5;

/// Something that is typed or pasted, and the one form of it that the later stages know.
struct Spelling {
    typed: &'static str,
    normal: &'static str,
}

const SPELLINGS: [Spelling; 12] = [
    Spelling { typed: "-->", normal: "→" },
    Spelling { typed: "->", normal: "→" },
    Spelling { typed: ":-", normal: ":" },
    Spelling { typed: "=>", normal: "⇒" },
    Spelling { typed: "<-", normal: "←" },
    Spelling { typed: "（", normal: "(" },
    Spelling { typed: "）", normal: ")" },
    Spelling { typed: "．", normal: "." },
    Spelling { typed: "：", normal: ":" },
    Spelling { typed: "\u{200B}", normal: "" },
    Spelling { typed: "✓", normal: "" },
    Spelling { typed: "✔", normal: "" },
];

/// The alphabet and the statements of a text.
#[derive(Default)]
pub(super) struct Contents {
    /// The first alphabet that it declares.
    pub(super) alphabet: Option<DeclaredAlphabet>,
    pub(super) statements: Vec<Statement>,
}

struct Reader<'a> {
    symbols: &'a Symbols,
    contents: Contents,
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
    is_in_commentary: bool,
    /// Whether `+` has served as a bullet, and so continues no union.
    has_plus_bullets: bool,
}

/// Reads `text`, which has no markup.
pub(super) fn read(text: &str, symbols: &Symbols) -> Contents {
    let mut reader = Reader {
        symbols,
        contents: Contents::default(),
        may_continue: false,
        open_brackets: 0,
        has_new_label: false,
        is_announced: false,
        modifier: None,
        is_in_commentary: false,
        has_plus_bullets: false,
    };
    let mut text = text.to_string();
    for Spelling { typed, normal } in SPELLINGS {
        if !symbols.can_spell(typed) {
            text = text.replace(typed, normal);
        }
    }
    for line in text.lines().map(str::trim) {
        reader.read_line(line);
    }
    reader.contents
}

impl Reader<'_> {
    fn read_line(&mut self, line: &str) {
        let Some(declaration) = declaration::find(line) else { return self.read_part(line) };
        self.contents.alphabet.get_or_insert(declaration.alphabet);
        let before_comment = comments::without_comment(line, self.symbols);
        self.read_part(declaration.before);
        if before_comment.len() > declaration.before.len() {
            self.read_part(declaration.after.trim_start());
        }
    }

    /// Reads a line, or what a declaration has left of one.
    fn read_part(&mut self, line: &str) {
        let content = comments::without_comment(line, self.symbols);
        if self.is_continuation(content) {
            return self.append(content);
        }
        let labelled = self.without_labels(line);
        let rest = comments::without_comment(labelled.rest, self.symbols);
        self.has_new_label |= labelled.has_label;
        self.has_plus_bullets |= labelled.has_label && line.starts_with('+');
        let is_title = labelled.has_label && self.is_end_of_title(rest);
        if rest.is_empty()
            || is_title
            || is_horizontal_rule(rest, self.symbols)
            || self.is_field(rest)
        {
            return;
        }
        let modified = self.modifier.take().map(|words| format!("{words} {rest}"));
        let rest = modified.as_deref().unwrap_or(rest);
        let mut line = statement::read(rest, self.symbols);
        if line.statements.is_empty() && awaits_expression(&line.words) {
            self.modifier = Some(rest.trim_end_matches(':').into());
        }
        if let Some(label) = labelled.doubtful
            && let Some(first) = line.statements.first_mut()
        {
            first.literal = Some(format!("{label} {}", first.text));
        }
        // `#1 …` and `## …` may be comments as well as labels, so they count only if there is no
        // better answer.
        let may_be_comment = content.is_empty();
        let is_commentary =
            self.note_headings(rest, &line) || may_be_comment && !line.statements.is_empty();
        self.add_statements(line, is_commentary);
    }

    /// Removes the labels of `line`. A lone `(b)` below an expression is an operand and no label,
    /// unless that expression has a label too.
    fn without_labels<'a>(&self, line: &'a str) -> Labelled<'a> {
        let labelled = labels::strip(line, self.symbols);
        let is_operand = labelled.rest.is_empty()
            && self.symbols.can_spell(line.trim_matches(['(', ')', '.']))
            && brackets::open_brackets(1, line) == 1;
        let follows_bare_expression = self.may_continue
            && self.contents.statements.last().is_some_and(|last| !last.has_label);
        if is_operand && follows_bare_expression {
            return Labelled { rest: line, has_label: false, doubtful: None };
        }
        labelled
    }

    /// Whether `content` can only be the rest of the last statement.
    fn is_continuation(&self, content: &str) -> bool {
        let last = self.contents.statements.last();
        let Some(last) = last.filter(|_| self.may_continue && !self.has_new_label) else {
            return false;
        };
        let Some(first_word) = content.split_whitespace().next() else { return false };
        let is_bullet = self.has_plus_bullets && first_word == "+";
        let begins_with_change = content.starts_with(char::is_lowercase)
            && (MODIFIERS.has(first_word) || first_word == "followed");
        self.open_brackets > 0
            || phrases::awaits_operand(&last.text)
            || phrases::lacks_first_operand(content) && !is_bullet
            || begins_with_change
    }

    /// Adds `content` to the last statement.
    fn append(&mut self, content: &str) {
        let Some(last) = self.contents.statements.last_mut() else { return };
        let bare = delimiters::strip(content, self.symbols);
        for text in [&mut last.text].into_iter().chain(&mut last.literal) {
            text.push(' ');
            text.push_str(&bare.text);
        }
        self.open_brackets = brackets::open_brackets(self.open_brackets, content);
    }

    /// Whether `rest` is what a label has left of a title. With a colon it announces an answer.
    fn is_end_of_title(&self, rest: &str) -> bool {
        let may_be_string = self.symbols.is_known() && self.symbols.can_spell(rest);
        !may_be_string
            && !rest.contains(':')
            && rest.split_whitespace().all(|word| TITLE_ENDS.has(word))
    }

    /// Whether `line` is like `Student ID: 1001`.
    fn is_field(&self, line: &str) -> bool {
        self.is_headed_by(line, &FIELDS) && !line.contains('*')
    }

    /// Whether `line` is a word of `vocabulary`, or has one among its first two words and a colon
    /// after them.
    fn is_headed_by(&self, line: &str, vocabulary: &Vocabulary) -> bool {
        let (heading, value) = line.split_once(':').unwrap_or((line, ""));
        let is_heading = line.contains(':') || !line.contains(char::is_whitespace);
        let is_string = if self.symbols.is_known() {
            self.symbols.can_spell(heading)
        } else {
            !heading.starts_with(char::is_uppercase) || value.starts_with(|c| c != ' ')
        };
        is_heading
            && !is_string
            && !has_operator(heading)
            && heading.split_whitespace().take(2).any(|word| vocabulary.has(word))
    }

    /// Notes where commentary begins and ends, and returns whether `line` is commentary.
    fn note_headings(&mut self, text: &str, line: &Line) -> bool {
        if self.is_headed_by(text, &COMMENTARY_HEADINGS) {
            // What comes before any expression may still be followed by the answer.
            let last = self.contents.statements.last();
            self.is_in_commentary |= last.is_some_and(|last| last.prominence >= Prominence::Stated);
            return true;
        }
        let is_announced = |statement: &Statement| statement.prominence == Prominence::Announced;
        let is_announcement = line.statements.is_empty() && line.ends_with(&ANSWER_WORDS);
        if is_announcement || line.statements.iter().any(is_announced) {
            self.is_in_commentary = false;
        }
        self.is_in_commentary
    }

    /// Adds the statements of `line`, with their links and prominence adjusted to the lines before.
    fn add_statements(&mut self, line: Line, is_commentary: bool) {
        let is_bare = line.words.is_empty() && !self.has_new_label;
        let ends_in_prose = !line.last_words().is_empty();
        let announces_next = line.ends_with(&ANSWER_WORDS) && !is_commentary;
        for (index, mut statement) in line.statements.into_iter().enumerate() {
            let is_whole_line = index == 0 && is_bare && statement.name.is_none();
            if is_whole_line && self.may_continue && !self.is_student_number(&statement) {
                statement.link = Link::NextLine;
                statement.prominence = statement.prominence.max(Prominence::Stated);
            }
            if is_commentary {
                statement.prominence = statement.prominence.min(Prominence::Mentioned);
            } else if self.is_announced && statement.prominence == Prominence::Stated {
                statement.prominence = Prominence::Announced;
            }
            statement.has_label = self.has_new_label;
            let is_example = statement.is_described && !has_operator(&statement.text);
            self.may_continue = statement.prominence >= Prominence::Asserted && !is_example;
            self.open_brackets = brackets::open_brackets(0, &statement.text);
            self.is_announced = false;
            self.has_new_label = false;
            self.contents.statements.push(statement);
        }
        if ends_in_prose {
            self.may_continue = false;
            self.is_announced = announces_next;
        }
    }

    /// Whether a `statement` below an expression is a student's number, and so does not continue
    /// it.
    fn is_student_number(&self, statement: &Statement) -> bool {
        let digits = statement.text.matches(|c: char| c.is_ascii_digit()).count();
        statement.prominence == Prominence::Foreign && digits >= SHORTEST_ID
    }
}

/// Whether `words` end as `the complement of` does, and so change an expression on the next line.
fn awaits_expression(words: &[&str]) -> bool {
    matches!(words, [.., change, last] if MODIFIERS.has(change) && last.trim_end_matches(':') == "of")
}

/// Whether `line` only decorates the page, as `-----` does.
fn is_horizontal_rule(line: &str, symbols: &Symbols) -> bool {
    let shortest = if symbols.can_spell(line) { SHORTEST_RULE_OF_SYMBOLS } else { SHORTEST_RULE };
    let is_drawn = line.len() >= shortest && line.chars().all(|c| "-=_*~#─━ ".contains(c));
    is_drawn || ["*/", "∎", "□"].contains(&line) && !symbols.can_spell(line)
}
