//! Tells words from strings of symbols, and lists the words that say something about an expression.
//!
//! There is no dictionary. A token is a word if it has a vowel and a letter that exercises rarely
//! use as a symbol, or is on one of the lists here. So "ends" is a word, and `abba` is not.

use super::symbols::{Symbols, has_operator, is_letter_or_digit};

/// A list of lower-case words, with a space between them.
pub(super) struct Vocabulary(&'static str);

/// Words that homework has, and that the language of an exercise has not.
pub(super) const COURSE_WORDS: Vocabulary = Vocabulary(
    "answer ans solution regex regexp re expression regular language alphabet string strings \
     symbols ends ending starts starting begins contains containing accept accepts matches even odd \
     length substring followed zeros anything problem exercise question homework points pts \
     letters digits",
);
/// Words that announce the result.
pub(super) const ANSWER_WORDS: Vocabulary = Vocabulary(
    "answer ans solution sol soln final antwort lösung respuesta solución resposta réponse ответ",
);
/// Words that finish a title, as in "Homework 2 solutions".
pub(super) const TITLE_ENDS: Vocabulary = Vocabulary("solution solutions answer answers key");
/// Words that begin a last sentence.
const CONCLUSIONS: Vocabulary = Vocabulary("so thus hence therefore then");
/// Words that name an expression.
pub(super) const EXPRESSION_WORDS: Vocabulary = Vocabulary("regex regexp re r.e expression");
/// Words that say what something is.
pub(super) const COPULAS: Vocabulary = Vocabulary("is be it's get gives es é est ist");
/// Words after which a sentence only talks about its expression.
pub(super) const REASONS: Vocabulary = Vocabulary("because since as where which i.e meaning");
/// Words that put forward a further answer.
pub(super) const HEDGES: Vocabulary = Vocabulary(
    "alternative alternatively maybe perhaps possibly either guess attempt option otherwise \
     actually edit correction instead",
);
/// Words that put forward a further answer if they begin a line that ends in an expression.
pub(super) const FALLBACKS: Vocabulary = Vocabulary("also if else");
/// Words that number the answers, and do not describe them.
pub(super) const VERSIONS: Vocabulary = Vocabulary("try version variant");
/// Words for ε and ∅ that course syntax does not read.
pub(super) const EMPTINESS: Vocabulary = Vocabulary("empty nothing null");
/// Words that make another language of the expression beside them.
pub(super) const MODIFIERS: Vocabulary = Vocabulary(
    "minus except excluding but complement complemented reverse reversed reversal intersect \
     intersected intersection",
);
/// Words that change the language of an expression only if no punctuation sets them off from it.
pub(super) const CONNECTIVES: Vocabulary = Vocabulary(
    "not and then followed preceded without plus union star starred closure times twice repeated \
     concat concatenated dot with",
);
/// The first words of lines that tell who wrote a file, as in `Name: Ann`.
pub(super) const FIELDS: Vocabulary = Vocabulary(
    "name names student author id netid email date course class section group instructor \
     collaborators roll nombre nome",
);
/// The first words of commentary, as in `Examples: 01, 001`.
pub(super) const COMMENTARY_HEADINGS: Vocabulary = Vocabulary(
    "explanation reasoning justification proof why note notes comment description breakdown hint \
     example examples test tests accepts accepted rejects rejected matches work scratch",
);
/// Words that are written with the letters of [`USUAL_SYMBOLS`] alone.
const SHORT_WORDS: Vocabulary = Vocabulary("be by de");
/// Words that course syntax reads as ε.
pub(super) const EPSILON_NAMES: Vocabulary = Vocabulary("eps epsilon lambda");
/// The letters of exercises, and those written for union. `abc` and `aUb` are no words.
const USUAL_SYMBOLS: &str = "abcdeuvxyz";

/// The fewest words of a sentence that has none from a course.
const SHORTEST_SENTENCE: usize = 4;

impl Vocabulary {
    /// Whether `token` is one of the words, in any case and with any punctuation around it.
    pub(super) fn has(&self, token: &str) -> bool {
        let word = without_punctuation(token).to_lowercase();
        self.0.split(' ').any(|listed| listed == word)
    }
}

/// Whether `token` is the word "or".
pub(super) fn is_or(token: &str) -> bool {
    without_punctuation(token).eq_ignore_ascii_case("or")
}

/// Whether `word` is often the only one beside an expression.
pub(super) fn is_usual_alone(word: &str) -> bool {
    let vocabularies = [COURSE_WORDS, ANSWER_WORDS, HEDGES, CONCLUSIONS, COPULAS];
    word.starts_with(['(', '[']) || is_or(word) || vocabularies.iter().any(|it| it.has(word))
}

/// Returns `token` without the punctuation around it.
fn without_punctuation(token: &str) -> &str {
    token.trim_matches(|c| ",.;:!?\"'“”‘’()…-".contains(c))
}

/// Whether `token` looks like a word of a human language.
pub(super) fn is_word(token: &str) -> bool {
    let word = without_punctuation(token).to_lowercase();
    let is_letter = |c: char| is_letter_or_digit(c) && !c.is_ascii_digit();
    let is_spelled =
        without_punctuation(token).chars().all(|c| is_letter(c) || "'’-./".contains(c));
    let has_vowel = word.contains(|c: char| "aeiouy".contains(c) || !c.is_ascii());
    let has_unusual_letter = word.contains(|c| is_letter(c) && !USUAL_SYMBOLS.contains(c));
    let is_pronounceable = word.chars().count() > 1 && has_vowel && has_unusual_letter;
    is_spelled
        && !EPSILON_NAMES.has(token)
        && (is_pronounceable || SHORT_WORDS.has(token) || COURSE_WORDS.has(token))
}

/// Whether `token` is a word that cannot be a string of symbols.
pub(super) fn is_foreign_word(token: &str, symbols: &Symbols) -> bool {
    is_word(token)
        && without_punctuation(token).contains(|c: char| c.is_alphabetic() && !symbols.contains(c))
}

/// Whether `text` has prose, though its letters may all be symbols: it is a whole sentence, or has
/// several words and one of them is from a course.
pub(super) fn is_unmistakable(text: &str) -> bool {
    let words = || text.split_whitespace().filter(|token| is_word(token));
    let is_sentence = text.starts_with(char::is_uppercase) && !has_operator(text);
    is_sentence && words().count() >= SHORTEST_SENTENCE
        || words().count() > 1 && words().any(|word| COURSE_WORDS.has(word))
}
