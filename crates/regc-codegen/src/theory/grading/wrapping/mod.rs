//! Finds the expressions in a key or a submission, without their *wrapping*: the labels, prose,
//! comments and markup that are written around them.
//!
//! # Problem
//!
//! People hand in `` 1a) L = `(0+1)*01`  # ends in 01 ``, and mean `(0+1)*01`. But nearly every
//! character of the wrapping can be a symbol: `(a) b*` may be the answer `b*` to part (a), or the
//! expression `ab*`. Stripping too little fails a right answer, and too much passes a wrong one.
//!
//! # Idea
//!
//! The alphabet decides. What cannot be spelled with its [`Symbols`] is wrapping if it has the
//! shape of a label, a comment or markup. What can be spelled is wrapping only in a shape that
//! nobody gives to an expression. There are four stages:
//!
//! 1. `html`, `latex` and `markdown` turn markup into plain text.
//! 2. `lines` removes the `declaration` of an alphabet, `comments` and `labels` from each line.
//! 3. `statement` splits the rest into `names`, `prose` and expressions, by way of `phrases`, and
//!    removes the `delimiters` of each expression.
//! 4. `selection` tells the answers from the work that leads to them and the explanations.
//!
//! | word | meaning |
//! |---|---|
//! | label | A bullet or a number before an expression, such as `-`, `1a)` or `Problem 2` |
//! | name | What an expression is set equal to, such as `L` or `Answer` |
//! | foreign | Of a letter or a digit: not a symbol of the alphabet |
//! | token | A piece of a line between white space |
//! | phrase | Tokens in a row that are all prose, or none of which is |
//! | clause | A piece of a line between `=`, `:`, `;` and arrows |
//! | statement | An expression, with what the text around it says about it |
//! | prominence | How plainly a statement is put forward as the answer |
//! | commentary | The lines under a heading such as `Examples:`, which talk about the answer |
//!
//! # Example
//!
//! Over the alphabet {0, 1}:
//!
//! ```text
//! the text      1a) L = `(0+1)*01`  # ends in 01
//!               where (0+1)* is any prefix
//! stage 1       1a) L =  (0+1)*01   # ends in 01
//! stage 2       L =  (0+1)*01
//! stage 3       (0+1)*01, which is named L and stands by itself
//!               (0+1)*, which a sentence mentions
//! stage 4       (0+1)*01
//! ```
//!
//! # Invariants
//!
//! - The result depends on the text and the symbols alone, and never on what would be correct.
//! - Every expression that is put forward as an answer is in the result, so guessing twice gains
//!   nothing.
//! - Words that change an expression, as in `a* followed by b`, stay part of it.
//! - The work draws on no budget, so the length of the text is bounded.

mod brackets;
mod comments;
mod declaration;
mod delimiters;
mod html;
mod labels;
mod latex;
mod lines;
mod markdown;
mod names;
mod phrases;
mod prose;
mod selection;
mod statement;
mod symbols;

pub(super) use self::declaration::DeclaredAlphabet;
pub(super) use self::delimiters::unquoted;
pub(super) use self::labels::possible_label;
pub(super) use self::selection::{Answer, Expression, TooLong};
pub(super) use self::symbols::Symbols;

/// The most bytes of a text. An answer with its explanation has a hundredth of that.
const LONGEST_TEXT: usize = 100_000;

/// A text without its wrapping.
pub(super) struct Unwrapped {
    /// The alphabet that it declares.
    pub(super) alphabet: Option<DeclaredAlphabet>,
    /// The answers that it gives, in order.
    pub(super) answers: Vec<Answer>,
    /// Whether it had LaTeX or superscripts of HTML, which no programmer's regex has.
    pub(super) is_typeset: bool,
}

/// Strips the wrapping from `text`, whose expressions are over `symbols` or a declared alphabet.
pub(super) fn unwrap(text: &str, symbols: &Symbols) -> Result<Unwrapped, TooLong> {
    if text.len() > LONGEST_TEXT {
        return Err(TooLong);
    }
    let unwrapped = unwrap_over(text, symbols)?;
    let Some(alphabet) = unwrapped.alphabet else { return Ok(unwrapped) };
    // With the alphabet known, more can be told from symbols.
    let again = unwrap_over(text, &symbols.with_declared(alphabet.symbols()))?;
    Ok(Unwrapped { alphabet: Some(alphabet), ..again })
}

/// Runs the four stages once.
fn unwrap_over(text: &str, symbols: &Symbols) -> Result<Unwrapped, TooLong> {
    let has_superscripts = text.contains("<sup>");
    let text = html::to_text(text, symbols);
    let from_latex = latex::to_text(&text, symbols);
    let is_typeset = has_superscripts || from_latex.is_some();
    let text = markdown::to_text(&from_latex.unwrap_or(text), symbols);
    let contents = lines::read(&text, symbols);
    let answers = selection::answers(contents.statements, symbols)?;
    Ok(Unwrapped { alphabet: contents.alphabet, answers, is_typeset })
}
